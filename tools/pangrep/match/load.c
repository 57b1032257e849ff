/* Gathers rules from arguments, files and folders, in the order given. Rule files are opened as
 * inputs are, so they may be compressed or start with a byte-order mark. */
#include "match/rule_set.h"

#include "base/console.h"
#include "encodings.h"
#include "input/source.h"
#include "input/traversal.h"

#include <stdlib.h>
#include <unistd.h>

/* A thousand times the largest rule sets in use; a log given to -f by mistake is refused. */
#define MAX_FILE_BYTES ((size_t)1 << 30)

static void read_whole(source *stream, buffer *text)
{
    for (size_t got = 1; got > 0 && text->length <= MAX_FILE_BYTES; text->length += got) {
        buffer_reserve(text, SOURCE_CHUNK);
        got = source_read(stream, text->data + text->length, SOURCE_CHUNK);
    }
    if (text->length > MAX_FILE_BYTES) {
        source_fail(stream, "the file is larger than the limit of 1 GiB for rules");
    }
}

/* Read as UTF-8, such a file would give rules that never match. */
static bool is_unmarked_utf16(const buffer *text)
{
    size_t nuls[2] = {0, 0};
    if (memchr(text->data, '\0', text->length) == NULL) {
        return false;
    }
    for (size_t i = 0; i < text->length; i++) {
        nuls[i % 2] += text->data[i] == '\0';
    }
    bool has_line_end = memmem(text->data, text->length, "\n\0", 2) != NULL ||
                        memmem(text->data, text->length, "\0\n", 2) != NULL;
    bool one_sided = nuls[0] == 0 || nuls[1] == 0;
    return text->length % 2 == 0 && one_sided &&
           (has_line_end || (text->length > 2 && nuls[0] + nuls[1] == text->length / 2));
}

static bool is_utf8(const buffer *text)
{
    for (size_t at = 0, step = 0; at < text->length; at += step) {
        step = pan_utf8_length(text->data + at, text->length - at);
        if (step == 0) {
            return false;
        }
    }
    return !is_unmarked_utf16(text);
}

/* Returns the source that holds any error. --encoding is meant for the input, so it applies to
 * rules only if they cannot be UTF-8. */
static source *read_rule_text(const input *file, const options *settings, buffer *text)
{
    source *stream = source_open_file(file->is_stdin ? NULL : file->path, NULL, NULL);
    stream = source_decode(source_decompress(stream), NULL);
    read_whole(stream, text);
    if (stream->error == NULL && settings->encoding != NULL && !is_utf8(text)) {
        source_close(stream);
        stream = source_decode(source_open_memory(text->data, text->length), settings->encoding);
        text->length = 0;
        read_whole(stream, text);
    }
    if (is_unmarked_utf16(text)) {
        source_fail(stream, "this looks like UTF-16 without a byte-order mark; save it as UTF-8");
    }
    return stream;
}

static bool ends_unseen(const rule *entry)
{
    const char *end = entry->text + entry->length;
    return (entry->length > 0 && (end[-1] == ' ' || end[-1] == '\t' || end[-1] == '\0')) ||
           (entry->length > 1 && memcmp(end - 2, "\xC2\xA0", 2) == 0);
}

/* In a list of words a blank at the end is mostly a slip, and makes the word miss. It may be meant,
 * and GNU grep takes it silently, so only a person at a terminal is told, once for each file. */
static void note_unseen_ends(const rule_array *rules, size_t first)
{
    while (first < rules->count && !ends_unseen(&rules->items[first])) {
        first++;
    }
    if (first < rules->count && isatty(STDERR_FILENO)) {
        console_complain("%s:%zu: note: this word ends in a blank, which is part of the search",
                         rules->items[first].origin, rules->items[first].line);
    }
}

static bool load_file(rule_set *loaded, const input *file, rule_form form, const options *settings)
{
    buffer name = {0};
    buffer text = {0};
    buffer_add_text(&name, file->is_stdin ? "(standard input)" : file->path);
    rule_text_options reading = {.origin = buffer_text(&name),
                                 .first_line = 1,
                                 .form = form,
                                 .keep_empty_lines = settings->whole_line,
                                 .keep_cr = settings->keep_cr};
    source *stream = read_rule_text(file, settings, &text);
    bool sound = stream->error == NULL;
    size_t first = loaded->rules.count;
    if (sound) {
        rules_read(&loaded->rules, text.data, text.length, &reading);
    } else {
        console_complain("%s: %s", reading.origin, stream->error);
    }
    if (form == RULE_FORM_PLAIN && settings->syntax == SYNTAX_FIXED) {
        note_unseen_ends(&loaded->rules, first);
    }
    source_close(stream);
    ARRAY_PUSH(loaded->storage, name);
    ARRAY_PUSH(loaded->storage, text);
    return sound;
}

static bool load_path(rule_set *loaded, const rule_source *given, const options *settings)
{
    static const traversal_options folders = {.directories = DIRECTORIES_RECURSE,
                                              .follow_links = true,
                                              .sorted = true,
                                              .skip_hidden = true};
    traversal *tree = traversal_new(&given->text, 1, &folders);
    bool sound = true;
    for (input file; traversal_next(tree, &file); input_free(&file)) {
        if (file.problem != NULL) {
            console_complain("%s: %s", file.path, file.problem);
            sound = sound && file.problem_is_warning;
        } else if (!load_file(loaded, &file, given->form, settings)) {
            sound = false;
        }
    }
    traversal_free(tree);
    return sound;
}

bool rule_set_load(rule_set *loaded, const rule_source_array *sources, const options *settings)
{
    rule_text_options arguments = {.first_line = 1, .form = RULE_FORM_ARGUMENT};
    bool sound = true;
    for (size_t i = 0; i < sources->count; i++) {
        const rule_source *given = &sources->items[i];
        if (given->form == RULE_FORM_ARGUMENT) {
            arguments.origin = sources == &settings->vetoes ? "--not" : "-e";
            arguments.first_line +=
                rules_read(&loaded->rules, given->text, strlen(given->text), &arguments);
        } else if (!load_path(loaded, given, settings)) {
            sound = false;
        }
    }
    return sound;
}

void rule_set_free(rule_set *loaded)
{
    pan_set_free(loaded->set);
    for (size_t i = 0; i < loaded->storage.count; i++) {
        buffer_free(&loaded->storage.items[i]);
    }
    free(loaded->storage.items);
    free(loaded->rules.items);
}
