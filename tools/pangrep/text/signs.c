/*
 * Two bytes of ASCII read as one Chinese character in UTF-16, so most bytes are valid either way.
 * The signs are in what is around them: UTF-16 has NUL beside its ASCII and its line ends, and
 * binary data has control characters and broken surrogates.
 */
#include "text/signs.h"

#include "encodings.h"

enum {
    ESCAPE = 0x1B,
    MARK = 0xFEFF,
    SWAPPED_MARK = 0xFFFE,
    FIRST_LOW_SURROGATE = 0xDC00,
    FIRST_PRIVATE = 0xE000,
    LAST_PRIVATE = 0xF8FF,
    MIN_ASCII_UNITS = 4, /* fewer could be one-letter names between NULs */
    MAX_STRETCH = 512,   /* no UTF-16 looks like 8-bit text for so long */
    BYTES_PER_STRAY = 8, /* Latin-1 has few letters outside ASCII */
    SHORT_STRETCH = 8,
    LONG_STRETCH = 32,
    RESUMING_UNITS = 4,
    MIN_ROWS = 4 /* kana, Gurmukhi or a repeated character have fewer high bytes */
};

static size_t at_most(size_t length, size_t limit)
{
    return length < limit ? length : limit;
}

static bool is_control(uint32_t character)
{
    return character < ' ' && character != ESCAPE && (character < '\a' || character > '\r');
}

static bool is_plain(uint32_t character)
{
    return character < 0x7F && !is_control(character);
}

uint32_t pair_at(const uint8_t *bytes, size_t length, byte_order order)
{
    uint32_t high = unit_at(bytes, order);
    uint32_t low = length < 4 ? 0 : unit_at(bytes + 2, order);
    bool is_pair = pan_is_surrogate(high) && high < FIRST_LOW_SURROGATE && pan_is_surrogate(low) &&
                   low >= FIRST_LOW_SURROGATE;
    return is_pair ? 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF)) : 0;
}

static size_t count_strays(const uint8_t *bytes, size_t length)
{
    size_t strays = 0;
    for (size_t at = 0; at < length; at += pan_utf8_step(bytes + at, length - at)) {
        strays += pan_utf8_length(bytes + at, length - at) == 0;
    }
    return strays;
}

/* How far the bytes go without a control character. A CR counts as one, unless LF may follow. */
static size_t text_run(const uint8_t *bytes, size_t length)
{
    size_t at = 0;
    while (at < length && !is_control(bytes[at]) &&
           (bytes[at] != '\r' || at + 1 == length || bytes[at + 1] == '\n')) {
        at++;
    }
    return at;
}

static bool is_utf8_text(const uint8_t *bytes, size_t length)
{
    return text_run(bytes, length) == length && count_strays(bytes, length) == 0;
}

static size_t after_last_lf(const uint8_t *bytes, size_t length)
{
    const uint8_t *end = memrchr(bytes, '\n', length);
    return end == NULL ? 0 : (size_t)(end - bytes) + 1;
}

typedef struct {
    size_t units;
    size_t plain; /* of ASCII, with line ends */
    size_t line_feeds;
    size_t crlfs;
    size_t faults;  /* what no text has */
    size_t unusual; /* private characters */
    size_t nul_runs;
} unit_counts;

/* With `one_line`, it stops after the first LF, and as soon as that line cannot be text. */
static unit_counts count_units(const uint8_t *bytes, size_t length, byte_order order, bool one_line)
{
    unit_counts counts = {0};
    uint32_t previous = ' ';
    size_t end = at_most(length, SIGN_REACH);
    bool is_over = false;
    for (size_t at = 0; at + 2 <= end && !is_over; at += 2) {
        uint32_t unit = unit_at(bytes + at, order);
        if (pair_at(bytes + at, length - at, order) != 0) {
            at += 2;
        } else if (unit == 0) {
            counts.nul_runs += previous != 0;
        } else {
            counts.faults += is_control(unit) || unit > SWAPPED_MARK ||
                             (pan_is_surrogate(unit) && at + 4 <= length);
        }
        counts.units += unit != 0;
        counts.plain += is_plain(unit);
        counts.line_feeds += unit == '\n';
        counts.crlfs += unit == '\n' && previous == '\r';
        counts.unusual += unit >= FIRST_PRIVATE && unit <= LAST_PRIVATE;
        is_over = one_line && (unit == '\n' || counts.faults > 0 || counts.nul_runs > 1);
        previous = unit;
    }
    return counts;
}

static bool is_utf32(const uint8_t *bytes, size_t length, byte_order order)
{
    size_t valid = 0;
    size_t units = at_most(length, SIGN_REACH) / 4;
    for (const uint8_t *at = bytes; at < bytes + 4 * units; at += 4) {
        uint32_t first = unit_at(at, order);
        uint32_t second = unit_at(at + 2, order);
        uint32_t unit = order == ORDER_BIG ? first << 16 | second : second << 16 | first;
        valid += unit <= PAN_LAST_CHARACTER && !is_control(unit);
    }
    return 2 * valid >= units;
}

bool mark_is_true(const uint8_t *bytes, size_t length, size_t unit, byte_order order)
{
    if (unit == 4) {
        return is_utf32(bytes, length, order);
    }
    unit_counts all = count_units(bytes, length, order, false);
    size_t odd = all.faults + all.unusual + (all.nul_runs > all.plain ? all.nul_runs : 0);
    /* What follows a sound first line may be 8-bit text. */
    unit_counts first = count_units(bytes, length, order, true);
    return 2 * odd <= all.plain || (first.crlfs > 0 && first.faults == 0);
}

/* NUL after text is common in binary data, and "ab" NUL LF is a whole line of UTF-16BE. */
static bool starts_utf16(const uint8_t *bytes, size_t length, byte_order order, bool is_likely)
{
    unit_counts first = count_units(bytes, length, order, true);
    if (first.faults > 0 || first.nul_runs > (first.line_feeds == 0) || first.plain == 0) {
        return false;
    }
    if (is_likely || first.crlfs > 0) {
        return first.line_feeds > 0 || 2 * first.plain > first.units;
    }
    unit_counts all = count_units(bytes, length, order, false);
    if (all.faults > 0 || (all.nul_runs > 0 && all.line_feeds == 0)) {
        return false;
    }
    bool is_latin = 4 * first.plain > 3 * first.units && all.plain >= MIN_ASCII_UNITS;
    bool is_other_script = first.line_feeds > 0 && !is_utf8_text(bytes, 2 * first.units - 2) &&
                           all.nul_runs == 0 && all.unusual == 0 && all.plain >= 2;
    return is_latin || is_other_script;
}

static byte_order order_of_mark(const uint8_t *bytes, size_t length)
{
    uint32_t unit = length < 2 ? 0 : unit_at(bytes, ORDER_LITTLE);
    return unit == MARK ? ORDER_LITTLE : unit == SWAPPED_MARK ? ORDER_BIG : ORDER_NONE;
}

/* ASCII in the wrong order reads as rare Chinese characters, so the order with more ASCII wins. */
static byte_order order_at(const uint8_t *bytes, size_t length, byte_order earlier)
{
    unit_counts little = count_units(bytes, length, ORDER_LITTLE, true);
    unit_counts big = count_units(bytes, length, ORDER_BIG, true);
    byte_order order =
        big.plain * little.units > little.plain * big.units ? ORDER_BIG : ORDER_LITTLE;
    return starts_utf16(bytes, length, order, order == earlier) ? order : ORDER_NONE;
}

utf16_start find_utf16(const uint8_t *bytes, size_t length, size_t nul, byte_order earlier)
{
    size_t floor = nul - at_most(nul, SIGN_REACH);
    for (size_t at = floor; at < nul; at++) {
        byte_order order = order_of_mark(bytes + at, length - at);
        size_t line = order == ORDER_NONE ? 0 : floor + after_last_lf(bytes + floor, at - floor);
        if (order != ORDER_NONE && is_utf8_text(bytes + line, at - line) &&
            starts_utf16(bytes + at + 2, length - at - 2, order, true)) {
            return (utf16_start){order, at};
        }
    }
    size_t line = floor + after_last_lf(bytes + floor, nul - floor);
    /* The byte of LF may be half of a character, or of the first line end. */
    if (floor == 0 && line > 0 && !is_utf8_text(bytes, line < SHORT_STRETCH ? nul - 1 : line)) {
        byte_order order = order_at(bytes, length, ORDER_NONE);
        if (order != ORDER_NONE && count_units(bytes, length, order, true).units * 2 > nul) {
            return (utf16_start){order, 0};
        }
    }
    bool is_line_start = line > floor || floor == 0;
    return (utf16_start){
        is_line_start ? order_at(bytes + line, length - line, earlier) : ORDER_NONE, line};
}

/* The number of different high bytes, if these bytes are UTF-16. */
static size_t count_rows(const uint8_t *bytes, size_t length, byte_order order)
{
    bool seen[UINT8_MAX + 1] = {false};
    size_t rows = 0;
    for (size_t at = order == ORDER_LITTLE; at < length; at += 2) {
        rows += !seen[bytes[at]];
        seen[bytes[at]] = true;
    }
    return rows;
}

static bool is_line_end(uint8_t byte)
{
    return byte == '\n' || byte == '\r';
}

/* In Gurmukhi and Malayalam every other byte is LF or CR. */
static bool opens_like_text(const uint8_t *bytes, size_t length, byte_order order)
{
    size_t at = 0;
    while (at < length && is_line_end(bytes[at])) {
        at++;
    }
    if (at == length) {
        return length == 1 || (order == ORDER_LITTLE && bytes[0] == '\r');
    }
    bool is_wide = at + 1 < length && !is_line_end(bytes[at + 1]);
    return at == 0 ? is_wide
                   : is_wide && at + 3 < length && !is_line_end(bytes[at + 2]) &&
                         !is_line_end(bytes[at + 3]);
}

static bool resumes_with_ascii(const uint8_t *bytes, size_t length, byte_order order)
{
    unit_counts next = count_units(bytes, at_most(length, 2 * RESUMING_UNITS), order, false);
    return next.plain > 1 && next.plain == at_most(length / 2, RESUMING_UNITS);
}

/* For bytes that have no control character, and whose last LF is before `lines`. */
static bool is_eight_bit(const uint8_t *bytes, size_t length, size_t run, size_t lines,
                         byte_order order)
{
    bool is_open = run == MAX_STRETCH || run == length;
    size_t text = is_open ? run : lines;
    if (text == 0 || !opens_like_text(bytes, text, order)) {
        return false;
    }
    if (lines > 1 &&
        (bytes[lines - 2] == '\r' || order_of_mark(bytes + lines, length - lines) != ORDER_NONE)) {
        return true;
    }
    size_t strays = count_strays(bytes, text);
    size_t rows = count_rows(bytes, text, order);
    /* A common character can end in the byte of LF only where the low byte comes last. */
    bool is_misfit = text % 2 == 1 || (lines == text && order == ORDER_LITTLE);
    if (strays > text / BYTES_PER_STRAY) {
        return false;
    }
    if (is_open) {
        return is_misfit || rows >= MIN_ROWS;
    }
    bool is_long = strays == 0 && text >= LONG_STRETCH && rows >= 2 * MIN_ROWS;
    return is_long ||
           (resumes_with_ascii(bytes + lines, length - lines, order) &&
            (is_misfit || (text >= 2 * SHORT_STRETCH && rows > MIN_ROWS + 1 && strays == 0)));
}

verdict judge_stretch(const uint8_t *bytes, size_t length, byte_order order, bool is_all)
{
    size_t run = text_run(bytes, at_most(length, MAX_STRETCH));
    if (run == length && run < MAX_STRETCH && !is_all) {
        return UNDECIDED;
    }
    bool ends_in_wide_lf = order == ORDER_LITTLE && run % 2 == 1 && run < length && bytes[run] == 0;
    size_t lines = after_last_lf(bytes, run - ends_in_wide_lf);
    if (lines > 0 && run < MAX_STRETCH && length < lines + 2 * RESUMING_UNITS && !is_all) {
        return UNDECIDED;
    }
    return is_eight_bit(bytes, length, run, lines, order) ? EIGHT_BIT_TEXT : STILL_UTF16;
}
