/* Invariant: no plain text is taken for an archive, and a pipe of text is not kept waiting. */
#include "unpack/formats.h"

#include "input/file.h"
#include "unpack/zip_end.h"

#include <ctype.h>
#include <unistd.h>

enum {
    TAR_HEADER_BYTES = 512,
    TAR_SUM_AT = 148,
    TAR_SUM_BYTES = 8,
    CPIO_DIGITS = 76 /* in the shortest header */
};

static bool peek_header(source *stream, size_t length)
{
    source_peek(stream, 1);
    size_t available = source_available(stream);
    if (available > 0 && available < length && source_ahead(stream)[available - 1] != '\n') {
        source_peek(stream, length);
    }
    return source_available(stream) >= length;
}

/* The oldest form has no magic number, but all have a checksum. */
static bool is_tar(source *stream)
{
    if (!peek_header(stream, TAR_HEADER_BYTES)) {
        return false;
    }
    const uint8_t *header = (const uint8_t *)source_ahead(stream);
    const uint8_t *digit = header + TAR_SUM_AT;
    const uint8_t *end = digit + TAR_SUM_BYTES;
    unsigned stated = 0;
    while (digit < end && *digit == ' ') {
        digit++;
    }
    for (; digit < end && *digit >= '0' && *digit <= '7'; digit++) {
        stated = stated * 8 + (unsigned)(*digit - '0');
    }
    if (stated == 0 || memchr(header, '\0', TAR_HEADER_BYTES) == NULL) {
        return false;
    }
    unsigned sum = 0;
    for (size_t i = 0; i < TAR_HEADER_BYTES; i++) {
        sum += i - TAR_SUM_AT < TAR_SUM_BYTES ? ' ' : header[i];
    }
    return sum == stated;
}

static bool is_cpio(source *stream)
{
    bool plausible = peek_header(stream, TAR_HEADER_BYTES / 2);
    for (size_t i = 0; plausible && i < CPIO_DIGITS; i++) {
        plausible = isxdigit((uint8_t)source_ahead(stream)[i]);
    }
    return plausible && memchr(source_ahead(stream), '\0', TAR_HEADER_BYTES / 2) != NULL;
}

/* The third byte is the width of its codes, and a flag. */
static bool is_compress(source *stream)
{
    unsigned width = peek_header(stream, 3) ? (uint8_t)source_ahead(stream)[2] & 0x7FU : 0;
    return width >= 9 && width <= 16;
}

#define MAGIC(text) .magic = (text), .magic_length = sizeof(text) - 1
#define FORMAT(name) .enabler = "archive_read_support_format_" name
#define FILTER(name) .enabler = "archive_read_support_filter_" name, .is_one_stream = true

static const container_format FORMATS[] = {
    {"zip", FORMAT("zip"), MAGIC("PK\3\4"), .is_lone_zip = true},
    {"zip", FORMAT("zip"), MAGIC(ZIP_END_MAGIC), .is_lone_zip = true},
    {"zip", FORMAT("zip"), MAGIC("PK\7\10PK"), .is_lone_zip = true},
    {"7z", FORMAT("7zip"), MAGIC("7z\xBC\xAF\x27\x1C"), .needs_seeking = true},
    {"cpio", FORMAT("cpio"), MAGIC("07070"), .confirm = is_cpio},
    {"deb", FORMAT("ar"), MAGIC("!<arch>\ndebian-binary")},
    {"compress", FILTER("compress"), MAGIC("\x1F\x9D"), .confirm = is_compress},
    {"lzip", FILTER("lzip"), MAGIC("LZIP\1")},
    {"lz4", FILTER("lz4"), MAGIC("\x02\x21\x4C\x18")}, /* its legacy form */
    {"rar", MAGIC("Rar!\x1A\x07")},
    {"cab", MAGIC("MSCF\0\0\0\0")},
    {"rpm", MAGIC("\xED\xAB\xEE\xDB")},
    {"xar", MAGIC("xar!\0")},
    {"lzop", MAGIC("\x89LZO\0")},
    {"lrzip", MAGIC("LRZI\0")},
    {"snappy", MAGIC("\xFF\x06\0\0sNaPpY")},
    {"tar", FORMAT("tar"), MAGIC(""), .confirm = is_tar},
};

const container_format *format_detect(source *stream)
{
    for (const container_format *format = FORMATS; format < FORMATS + COUNT_OF(FORMATS); format++) {
        if (source_starts_with(stream, format->magic, format->magic_length) &&
            (format->confirm == NULL || format->confirm(stream))) {
            return format;
        }
    }
    return NULL;
}

static bool is_program(source *stream)
{
    /* Scripts; Windows and Unix programs; Java modules; browser extensions. */
    static const char *const starts[] = {"#!", "MZ", "\177ELF", "JM\1", "Cr24"};
    bool found = false;
    for (size_t i = 0; !found && i < COUNT_OF(starts); i++) {
        found = source_starts_with(stream, starts[i], strlen(starts[i]));
    }
    return found;
}

const container_format *format_after_program(source *stream)
{
    static const container_format carried_zip = {"zip", FORMAT("zip")};
    const file_source *file = source_as_regular_file(stream);
    char end[ZIP_END_BYTES];
    bool has_zip = file != NULL && file->status.st_size > ZIP_END_BYTES && is_program(stream) &&
                   pread(file->descriptor, end, sizeof(end),
                         file->status.st_size - ZIP_END_BYTES) == ZIP_END_BYTES &&
                   memcmp(end, ZIP_END_MAGIC, 4) == 0;
    return has_zip ? &carried_zip : NULL;
}
