#include "oracle.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include "facts.h"
#include "narrowing.h"

/* Low, so that patterns which backtrack badly are found out quickly and left out of a trial. */
#define MATCH_LIMIT 20000U

struct oracle {
    size_t number;
    text pattern; /* as compiled */
    uint32_t options;
    bool unfit; /* plain PCRE2 has no way to ask this */
    pattern_facts facts;
    bool longest;  /* the pattern then ends with a callout, which sees every way to match */
    bool narrowed; /* under PAN_ASCII_CASE */
    narrowing map;
    text narrow; /* the latest record */
    size_t *narrow_origins;
    size_t narrow_capacity;
    pcre2_code *codes[ORACLE_ENGINES];
    pcre2_match_data *found;
    pcre2_match_context *limits;
};

static void add_words(hit_list *list, const void *words, size_t count)
{
    list->words = grow_array(list->words, &list->capacity, list->count + count, sizeof(size_t));
    if (count > 0) {
        memcpy(list->words + list->count, words, count * sizeof(size_t));
    }
    list->count += count;
}

void hit_list_add(hit_list *list, size_t pattern, const pan_span *spans, size_t span_count)
{
    add_words(list, (size_t[]){pattern, span_count}, 2);
    add_words(list, spans, 2 * span_count);
}

void hit_list_add_hit(hit_list *list, const size_t *hit)
{
    add_words(list, hit, hit_size(hit));
}

bool hit_list_equal(const hit_list *first, const hit_list *second)
{
    return first->count == second->count &&
           (first->count == 0 ||
            memcmp(first->words, second->words, first->count * sizeof(size_t)) == 0);
}

void hit_list_free(hit_list *list)
{
    free(list->words);
    *list = (hit_list){0};
}

/* 0 unless a valid character starts here. */
static size_t character_length(const uint8_t *bytes, size_t available)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8) {
        return bytes[0] < 0x80;
    }
    size_t length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    uint32_t character = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (i == available || bytes[i] >> 6 != 2) {
            return 0;
        }
        character = character << 6 | (bytes[i] & 0x3FU);
    }
    bool surrogate = character >= 0xD800 && character <= 0xDFFF;
    return character < smallest[length] || character > 0x10FFFF || surrogate ? 0 : length;
}

static uint32_t windows_1252(uint8_t byte)
{
    static const uint16_t from_0x80[] = {
        0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021, 0x2C6,  0x2030, 0x160,
        0x2039, 0x152,  0x8D,   0x17D,  0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};
    return byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

reading reading_of(const text *bytes, bool hide_cr)
{
    reading record = {.bytes = bytes,
                      .origins = zeroed_array(3 * bytes->length + 1, sizeof(size_t))};
    record.ends_with_hidden_cr =
        hide_cr && bytes->length > 0 && bytes->bytes[bytes->length - 1] == '\r';
    text_clear(&record.utf8);
    for (size_t offset = 0; offset < bytes->length;) {
        const uint8_t *next = (const uint8_t *)bytes->bytes + offset;
        size_t start = record.utf8.length;
        size_t length = character_length(next, bytes->length - offset);
        if (length == 0) {
            text_add_character(&record.utf8, windows_1252(*next), true);
        }
        text_add(&record.utf8, next, length);
        for (size_t i = 0; start + i < record.utf8.length; i++) {
            record.origins[start + i] = offset + (length == 0 ? 0 : i);
        }
        offset += length == 0 ? 1 : length;
    }
    record.origins[record.utf8.length] = bytes->length;
    return record;
}

void reading_free(reading *record)
{
    text_free(&record->utf8);
    free(record->origins);
}

static pcre2_code *compile(const text *pattern, uint32_t options)
{
    int error = 0;
    size_t offset = 0;
    return pcre2_compile((PCRE2_SPTR)pattern->bytes, pattern->length, options, &error, &offset,
                         NULL);
}

static void spell_pattern(const pattern_case *source, text *out)
{
    reading pattern = reading_of(&source->pattern, false);
    const text *spelling = (source->flags & PAN_UTF8) ? &pattern.utf8 : &source->pattern;
    text_clear(out);
    for (size_t i = 0; i < spelling->length; i++) {
        uint8_t byte = (uint8_t)spelling->bytes[i];
        if ((source->flags & PAN_LITERAL) && byte < 0x80 && !isalnum(byte)) {
            text_add_string(out, "\\");
        }
        text_add(out, &byte, 1);
    }
    reading_free(&pattern);
}

/* Puts the body of the pattern in a group. It may end within \Q, or within a comment that only a
 * newline ends: CR, LF or NUL. */
static void enclose(oracle *judge, const char *before, const char *after)
{
    text opening = {0};
    text_format(&opening, "%s(?:", before);
    text_splice(&judge->pattern, judge->facts.body, 0, &opening);
    text_free(&opening);
    size_t length = judge->pattern.length;
    text_format(&judge->pattern, "\\E)%s", after);
    pcre2_code *code = NULL;
    for (size_t i = 0; (code = compile(&judge->pattern, judge->options)) == NULL && i < 2; i++) {
        text newline = {0};
        text_add(&newline, i == 0 ? "\r\n" : "", i == 0 ? 2 : 1);
        text_splice(&judge->pattern, length, 0, &newline);
        text_free(&newline);
    }
    pcre2_code_free(code);
}

/* Puts the edges of a whole line or word around the pattern, but not around its recursions. */
static void surround(oracle *judge, bool whole_line)
{
    static const char *const edges[2][2][2] = {
        {{"(?<!\\w)", "(?!\\w)"}, {"(?(R)|(?<!\\w))", "(?(R)|(?!\\w))"}},
        {{"\\A", "\\z"}, {"(?(R)|\\A)", "(?(R)|\\z)"}}};
    /* (*ACCEPT) jumps over the last edge, and a group named R changes what (?(R) asks. */
    judge->unfit |= judge->facts.has_accept ||
                    memmem(judge->pattern.bytes, judge->pattern.length, "<R>", 3) != NULL ||
                    memmem(judge->pattern.bytes, judge->pattern.length, "'R'", 3) != NULL;
    const char *const *pair = edges[whole_line][judge->facts.has_call];
    enclose(judge, pair[0], pair[1]);
}

static void confine_case(oracle *judge)
{
    judge->narrowed = !judge->facts.ucp && judge->facts.spells_out_high_characters &&
                      narrowing_for(&judge->pattern, &judge->map);
    judge->unfit |= !judge->narrowed;
    if (judge->narrowed) {
        narrow_text(&judge->map, &judge->pattern, &judge->narrow, NULL);
        text_clear(&judge->pattern);
        text_add(&judge->pattern, judge->narrow.bytes, judge->narrow.length);
        judge->options &= ~PCRE2_UTF;
    }
}

static void ask_for_longest(oracle *judge)
{
    judge->longest = judge->facts.plainly_regular;
    judge->unfit |= !judge->longest;
    judge->options |= PCRE2_NO_AUTO_POSSESS;
    enclose(judge, "", "(?C1)");
}

static const pcre2_code *code_for(oracle *judge, oracle_engine engine)
{
    if (judge->codes[engine] == NULL) {
        /* With verbs, the start-of-match optimisations are documented to change the answer. */
        uint32_t unoptimised = PCRE2_NO_AUTO_POSSESS | PCRE2_NO_DOTSTAR_ANCHOR |
                               (judge->facts.has_verb ? 0 : PCRE2_NO_START_OPTIMIZE);
        judge->codes[engine] = compile(
            &judge->pattern, judge->options | (engine == ORACLE_UNOPTIMISED ? unoptimised : 0));
        if (engine == ORACLE_JIT) {
            pcre2_jit_compile(judge->codes[engine], PCRE2_JIT_COMPLETE);
        }
    }
    return judge->codes[engine];
}

oracle *oracle_new(const pattern_case *source, size_t number)
{
    oracle *judge = zeroed_array(1, sizeof *judge);
    unsigned flags = source->flags & ~((source->flags & PAN_LITERAL) ? PAN_EXTENDED : 0);
    judge->number = number;
    judge->options = pcre2_options_of(flags);
    spell_pattern(source, &judge->pattern);
    bool valid = learn_facts(&judge->pattern, judge->options, &judge->facts);
    if (valid && (flags & PAN_ASCII_CASE) && (judge->facts.utf || judge->facts.ucp)) {
        confine_case(judge);
    }
    if (valid && (flags & (PAN_WHOLE_LINE | PAN_WHOLE_WORD))) {
        surround(judge, flags & PAN_WHOLE_LINE);
    }
    if (valid && (flags & PAN_LONGEST)) {
        ask_for_longest(judge);
    }
    if (!valid || code_for(judge, ORACLE_INTERPRETER) == NULL) {
        oracle_free(judge);
        return NULL;
    }
    judge->found = pcre2_match_data_create_from_pattern(judge->codes[ORACLE_INTERPRETER], NULL);
    judge->limits = pcre2_match_context_create(NULL);
    pcre2_set_match_limit(judge->limits, MATCH_LIMIT);
    return judge;
}

void oracle_free(oracle *judge)
{
    if (judge == NULL) {
        return;
    }
    for (size_t i = 0; i < ORACLE_ENGINES; i++) {
        pcre2_code_free(judge->codes[i]);
    }
    pcre2_match_data_free(judge->found);
    pcre2_match_context_free(judge->limits);
    text_free(&judge->pattern);
    text_free(&judge->narrow);
    free(judge->narrow_origins);
    free(judge);
}

bool oracle_is_plainly_regular(const oracle *judge)
{
    return judge->facts.plainly_regular;
}

bool oracle_agrees_on_groups(const oracle *judge, const pan_set *set)
{
    const pcre2_code *code = judge->codes[ORACLE_INTERPRETER];
    uint32_t names = 0;
    uint32_t entry_size = 0;
    const uint8_t *entry = NULL;
    pcre2_pattern_info(code, PCRE2_INFO_NAMECOUNT, &names);
    pcre2_pattern_info(code, PCRE2_INFO_NAMEENTRYSIZE, &entry_size);
    pcre2_pattern_info(code, PCRE2_INFO_NAMETABLE, &entry);
    for (; names > 0; names--, entry += entry_size) {
        const char *name = pan_group_name(set, judge->number, (size_t)entry[0] << 8 | entry[1]);
        if (name == NULL || strcmp(name, (const char *)entry + 2) != 0) {
            return false;
        }
    }
    return pan_group_count(set, judge->number) + 1 == pcre2_get_ovector_count(judge->found);
}

/* A record as one pattern sees it. */
typedef struct {
    const uint8_t *bytes;
    size_t length;
    const size_t *origins; /* NULL if the bytes are the record's own */
    bool utf8;
} view;

static view view_of(oracle *judge, const reading *record)
{
    bool hidden = record->ends_with_hidden_cr && !judge->facts.names_cr;
    if (!judge->narrowed) {
        bool utf8 = judge->facts.utf;
        const text *seen = utf8 ? &record->utf8 : record->bytes;
        return (view){(const uint8_t *)seen->bytes, seen->length - hidden,
                      utf8 ? record->origins : NULL, utf8};
    }
    size_t *origins = judge->narrow_origins = grow_array(
        judge->narrow_origins, &judge->narrow_capacity, record->utf8.length + 1, sizeof(size_t));
    narrow_text(&judge->map, &record->utf8, &judge->narrow, origins);
    for (size_t i = 0; i <= judge->narrow.length; i++) {
        origins[i] = record->origins[origins[i]];
    }
    return (view){(const uint8_t *)judge->narrow.bytes, judge->narrow.length - hidden, origins,
                  false};
}

typedef struct {
    bool surveying; /* every way to match is refused, so that PCRE2 tries them all */
    size_t end;     /* the furthest */
} farthest;

static int see_end(pcre2_callout_block *block, void *context)
{
    farthest *best = context;
    if (best->surveying && block->current_position > best->end) {
        best->end = block->current_position;
    }
    return best->surveying || block->current_position != best->end;
}

/* After a match: of the longest from the same start, the one that PCRE2 comes to first. */
static int lengthen(oracle *judge, oracle_engine engine, const view *subject)
{
    const size_t *offsets = pcre2_get_ovector_pointer(judge->found);
    size_t start = offsets[0];
    farthest best = {true, offsets[1]};
    int result = PCRE2_ERROR_NOMATCH;
    pcre2_set_callout(judge->limits, see_end, &best);
    for (size_t i = 0; i < 2 && result == PCRE2_ERROR_NOMATCH; i++, best.surveying = false) {
        result = pcre2_match(code_for(judge, engine), subject->bytes, subject->length, start,
                             PCRE2_ANCHORED | PCRE2_NO_UTF_CHECK, judge->found, judge->limits);
    }
    pcre2_set_callout(judge->limits, NULL, NULL);
    return result;
}

/* The text is valid. With its own check on, PCRE2 10.42 also cuts the text before `from` too short
 * for a \b in a lookbehind. */
static int search(oracle *judge, oracle_engine engine, const view *subject, size_t from,
                  uint32_t options, hit_list *hits)
{
    int result = pcre2_match(code_for(judge, engine), subject->bytes, subject->length, from,
                             options | PCRE2_NO_UTF_CHECK, judge->found, judge->limits);
    result = result > 0 && judge->longest ? lengthen(judge, engine, subject) : result;
    if (result > 0) {
        const size_t *offsets = pcre2_get_ovector_pointer(judge->found);
        size_t spans = pcre2_get_ovector_count(judge->found);
        add_words(hits, (size_t[]){judge->number, spans}, 2);
        for (size_t i = 0; i < 2 * spans; i++) {
            size_t offset = i < 2 * (size_t)result ? offsets[i] : PAN_UNSET;
            /* \K, called from a lookahead, can put the start after the end. */
            offset = i == 0 && offset > offsets[1] ? offsets[1] : offset;
            bool mapped = offset != PAN_UNSET && subject->origins != NULL;
            add_words(hits, mapped ? &subject->origins[offset] : &offset, 1);
        }
    }
    return result;
}

static size_t character_start(const view *subject, size_t offset)
{
    while (subject->utf8 && offset < subject->length && subject->bytes[offset] >> 6 == 2) {
        offset++;
    }
    return offset;
}

static size_t step_forward(const oracle *judge, const view *subject, size_t offset)
{
    if (judge->facts.pairs_crlf && offset + 1 < subject->length &&
        memcmp(subject->bytes + offset, "\r\n", 2) == 0) {
        return offset + 2;
    }
    return character_start(subject, offset + 1);
}

/* \K, called from a lookaround, can make a match that is not empty and yet takes no character. */
static bool stands_still(const oracle *judge)
{
    const size_t *offsets = pcre2_get_ovector_pointer(judge->found);
    return offsets[0] != offsets[1] && offsets[1] <= pcre2_get_startchar(judge->found);
}

/* After an empty match: a non-empty one at the same place, or else a search from the next. */
bool oracle_all_matches(oracle *judge, oracle_engine engine, const reading *record, hit_list *hits)
{
    if (judge->unfit) {
        return false;
    }
    view subject = view_of(judge, record);
    const size_t *offsets = pcre2_get_ovector_pointer(judge->found);
    uint32_t options = 0;
    for (size_t from = 0; from <= subject.length;) {
        int result = search(judge, engine, &subject, from, options, hits);
        if (result > 0 && stands_still(judge)) {
            from = step_forward(judge, &subject, offsets[1]);
            options = 0;
        } else if (result > 0) {
            from = offsets[1];
            options = offsets[0] == from ? PCRE2_NOTEMPTY_ATSTART | PCRE2_ANCHORED : 0;
        } else if (result == PCRE2_ERROR_NOMATCH && options != 0) {
            from = step_forward(judge, &subject, from);
            options = 0;
        } else {
            return result == PCRE2_ERROR_NOMATCH;
        }
    }
    return true;
}

bool oracle_next_nonempty(oracle *judge, oracle_engine engine, const reading *record, size_t from,
                          pending_match *next)
{
    view subject = view_of(judge, record);
    const size_t *offsets = pcre2_get_ovector_pointer(judge->found);
    size_t start = judge->narrowed ? 0 : from;
    while (subject.origins != NULL && start <= subject.length && subject.origins[start] < from) {
        start++;
    }
    next->hit.count = 0;
    for (start = character_start(&subject, start); start <= subject.length;
         start = step_forward(judge, &subject, offsets[1])) {
        int result = search(judge, engine, &subject, start, 0, &next->hit);
        if (result < 0) {
            return result == PCRE2_ERROR_NOMATCH;
        }
        /* \K, called from a lookbehind, can give again a match that has been reported. */
        if (offsets[0] < offsets[1] && next->hit.words[3] > from) {
            size_t attempt = pcre2_get_startchar(judge->found);
            next->attempt = subject.origins != NULL ? subject.origins[attempt] : attempt;
            break;
        }
        next->hit.count = 0;
    }
    return true;
}
