/* pangrep's readers of POSIX syntax and of text in any encoding are safe on any bytes, come to an
 * end, and leave plain lines as they are. */
#include <string.h>

#include "fuzzer.h"
#include "rules/posix.h"
#include "text/text.h"

enum {
    EXTENDED = 1,
    UTF8 = 2,
    MULTILINE = 4,
    CASELESS = 8,
    STRIP_ANSI = 16,
    KEEP_MARKS = 32,
    ENCODING_UNIT = 64
};

static void check_translation(const char *pattern, size_t length, unsigned choices)
{
    posix_dialect dialect = {choices & EXTENDED, choices & UTF8, choices & MULTILINE,
                             choices & CASELESS};
    buffer translated = {0};
    size_t offset = 0;
    const char *problem = posix_translate(pattern, length, dialect, &translated, &offset);
    insist(problem == NULL || (*problem != '\0' && offset <= length));
    buffer_free(&translated);
}

typedef struct {
    source stream;
    const char *data;
    size_t left;
    size_t step;
} dripper;

static size_t drip(source *self, char *into, size_t room)
{
    dripper *from = (dripper *)self;
    size_t length = from->left < from->step ? from->left : from->step;
    insist(room >= length);
    memcpy(into, from->data, length);
    from->data += length;
    from->left -= length;
    return length;
}

static bool is_plain(const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (text[i] != '\n' && (text[i] < ' ' || text[i] > '~')) {
            return false;
        }
    }
    return true;
}

static void check_text(const char *data, size_t length, unsigned choices, size_t step)
{
    static const char *const encodings[] = {NULL, NULL, "UTF-16LE", "UTF-16BE"};
    text_options options = {.encoding = encodings[choices / ENCODING_UNIT],
                            .keep_marks = choices & KEEP_MARKS,
                            .strip_ansi = choices & STRIP_ANSI,
                            .separator = '\n'};
    dripper *bytes = source_new(sizeof(*bytes), NULL, drip, NULL);
    bytes->data = data;
    bytes->left = length;
    bytes->step = step;
    source *text = text_open(&bytes->stream, &options, NULL);
    source_fill_all(text, SIZE_MAX);
    insist(bytes->left == 0 && source_available(text) <= 3 * length);
    if (options.encoding == NULL && is_plain(data, length)) {
        insist(source_available(text) == length && memcmp(source_ahead(text), data, length) == 0);
    }
    source_close(text, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size >= 2) {
        check_translation((const char *)data + 2, size - 2, data[0]);
        check_text((const char *)data + 2, size - 2, data[0], data[1] + 1U);
    }
    return 0;
}
