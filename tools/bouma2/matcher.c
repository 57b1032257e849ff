/* Gathers the words of -e and -f, in order, and builds their matcher. Empty lines are skipped. */
#include "matcher.h"

#include <ctype.h>
#include <err.h>
#include <inttypes.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "words.h"

void check_status(bouma2_status status, const char *subject)
{
    if (status < 0) {
        errx(EXIT_TROUBLE, "%s: %s", subject, bouma2_status_text(status));
    }
}

int write_to_file(void *file, const void *bytes, size_t length)
{
    return fwrite(bytes, 1, length, file) != length;
}

bouma2_stats *stats_from_file(const char *path)
{
    bouma2_stats *stats = NULL;
    if (!path) {
        check_status(bouma2_stats_new(&stats), "statistics");
        return stats;
    }
    byte_span contents = read_whole_file(path);
    bouma2_status status = bouma2_stats_load(contents.data, contents.length, &stats);
    free(contents.data);
    check_status(status, path);
    return stats;
}

static void add_word(bouma2_builder *builder, const options *chosen, word_list *words,
                     byte_span spelling, const char *origin, size_t line)
{
    byte_span word = {allocate(spelling.length + 1, 1), spelling.length};
    memcpy(word.data, spelling.data, spelling.length);
    if (!chosen->raw) {
        word_unescape(&word);
    }
    bouma2_status status =
        bouma2_builder_add(builder, word.data, word.length, (uint32_t)words->count,
                           chosen->caseless ? BOUMA2_CASELESS : 0);
    free(word.data);
    if (status == BOUMA2_ERROR_LIMIT) {
        errx(EXIT_TROUBLE, "%s:%zu: past a limit: %u bytes a word, %u words, or %u bytes in all",
             origin, line, BOUMA2_MAX_WORD_LENGTH, BOUMA2_MAX_WORDS, BOUMA2_MAX_TOTAL_LENGTH);
    }
    check_status(status, origin);
    if (words->count == words->capacity) {
        words->capacity = words->capacity * 2 + 1;
        words->spellings = reallocate(words->spellings, words->capacity, sizeof(byte_span));
    }
    words->spellings[words->count++] = spelling;
}

static bool ends_in_blank(byte_span line)
{
    return line.length > 0 && isblank((unsigned char)line.data[line.length - 1]);
}

static bool is_not_utf8(byte_span line)
{
    return mbstowcs(NULL, line.data, 0) == (size_t)-1;
}

static void warn_of_first(const text_file *file, const char *path, bool (*suspect)(byte_span),
                          const char *message)
{
    for (size_t i = 0; i < file->count; i++) {
        if (suspect(file->lines[i])) {
            warnx("%s:%zu: warning: %s", path, i + 1, message);
            return;
        }
    }
}

/* Words are exact bytes, but these are more often an editor's doing than their author's. */
static void warn_of_likely_slips(const text_file *file, const char *path)
{
    warn_of_first(file, path, ends_in_blank,
                  "the blank at the end is part of the word; if it is meant, write it as \\xHH");
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    if (utf8) {
        locale_t before = uselocale(utf8);
        warn_of_first(file, path, is_not_utf8,
                      "not UTF-8, and searched for byte by byte; convert the file, or write \\xHH");
        uselocale(before);
        freelocale(utf8);
    }
}

static void add_source(bouma2_builder *builder, const options *chosen, word_list *words,
                       word_source source)
{
    if (!source.is_file) {
        if (*source.text == '\0') {
            errx(EXIT_TROUBLE, "-e: a word cannot be empty");
        }
        byte_span spelling = {(char *)source.text, strlen(source.text)};
        add_word(builder, chosen, words, spelling, "-e", words->count + 1);
        return;
    }
    text_file *file = &words->files[words->file_count++];
    *file = text_file_read(source.text);
    if (!chosen->raw) {
        warn_of_likely_slips(file, source.text);
    }
    size_t earlier_words = words->count;
    for (size_t i = 0; i < file->count; i++) {
        if (file->lines[i].length > 0) {
            add_word(builder, chosen, words, file->lines[i], source.text, i + 1);
        }
    }
    if (words->count == earlier_words) {
        warnx("%s: warning: no words", source.text);
    }
}

static void set_options(bouma2_builder *builder, const options *chosen)
{
    bouma2_kernel kernel = (bouma2_kernel)chosen->build[BOUMA2_OPTION_KERNEL].value;
    if (kernel != BOUMA2_KERNEL_AUTO && !bouma2_kernel_available(kernel)) {
        check_status(BOUMA2_ERROR_KERNEL, bouma2_kernel_name(kernel));
    }
    for (int option = 0; option < BUILD_OPTIONS; option++) {
        const char *name = chosen->build[option].name;
        uint64_t value = chosen->build[option].value;
        if (name && bouma2_builder_set(builder, (bouma2_option)option, value) != BOUMA2_OK) {
            errx(EXIT_TROUBLE, "--%s cannot be %" PRIu64 "; try --help", name, value);
        }
    }
}

bouma2_matcher *matcher_from_options(const options *chosen, word_list *words)
{
    bouma2_builder *builder = NULL;
    check_status(bouma2_builder_new(&builder), "building");
    set_options(builder, chosen);
    bouma2_stats *stats = chosen->stats_path ? stats_from_file(chosen->stats_path) : NULL;
    check_status(bouma2_builder_set_stats(builder, stats), "building");
    *words = (word_list){.files = allocate(chosen->source_count, sizeof(text_file))};
    for (size_t i = 0; i < chosen->source_count; i++) {
        add_source(builder, chosen, words, chosen->sources[i]);
    }
    bouma2_matcher *matcher = NULL;
    check_status(bouma2_build(builder, &matcher), "building");
    bouma2_builder_free(builder);
    bouma2_stats_free(stats);
    return matcher;
}

void word_list_free(word_list *words)
{
    for (size_t i = 0; i < words->file_count; i++) {
        text_file_free(&words->files[i]);
    }
    free(words->files);
    free(words->spellings);
}
