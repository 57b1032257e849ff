#include "oracle.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

/* Low, so that patterns which backtrack badly are found out quickly and left out of a trial. */
#define MATCH_LIMIT 20000U

struct oracle {
    size_t number;
    text pattern; /* as compiled */
    uint32_t options;
    bool unfit;         /* plain PCRE2 has no way to ask this */
    grammar_tree facts; /* has no nodes */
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

static grammar_tree facts_of(const text *pattern, uint32_t options)
{
    grammar_arena *arena = grammar_arena_new();
    grammar_tree tree;
    if (arena == NULL || !grammar_parse(arena, pattern->bytes, pattern->length, options, &tree)) {
        abort();
    }
    grammar_arena_free(arena);
    tree.root = NULL;
    return tree;
}

/* Puts the edges of a whole line or word around the pattern, but not around its recursions. The
 * pattern may end within \Q, or within a comment that only a newline ends. */
static void surround(oracle *judge, bool whole_line)
{
    bool calls = judge->facts.features & GRAMMAR_HAS_CALL;
    const char *guard = calls ? "(?(R)|" : "";
    const char *unguard = calls ? ")" : "";
    text opening = {0};
    text_format(&opening, "%s%s%s(?:", guard, whole_line ? "\\A" : "(?<!\\w)", unguard);
    /* (*ACCEPT) jumps over the last edge, and a group named R changes what (?(R) asks. */
    judge->unfit = (judge->facts.features & GRAMMAR_HAS_ACCEPT) ||
                   memmem(judge->pattern.bytes, judge->pattern.length, "<R>", 3) != NULL ||
                   memmem(judge->pattern.bytes, judge->pattern.length, "'R'", 3) != NULL;
    text_splice(&judge->pattern, judge->facts.body, 0, &opening);
    text_free(&opening);
    size_t length = judge->pattern.length;
    text_format(&judge->pattern, "\\E)%s%s%s", guard, whole_line ? "\\z" : "(?!\\w)", unguard);
    pcre2_code *code = compile(&judge->pattern, judge->options);
    if (code == NULL) {
        text newline = {0};
        text_add(&newline, "\r\n", judge->facts.newline == GRAMMAR_NEWLINE_NUL ? 3 : 2);
        text_splice(&judge->pattern, length, 0, &newline);
        text_free(&newline);
    }
    pcre2_code_free(code);
}

static const pcre2_code *code_for(oracle *judge, oracle_engine engine)
{
    if (judge->codes[engine] == NULL) {
        /* With verbs, the start-of-match optimisations are documented to change the answer. */
        bool has_verb = judge->facts.features & GRAMMAR_HAS_VERB;
        uint32_t unoptimised = PCRE2_NO_AUTO_POSSESS | PCRE2_NO_DOTSTAR_ANCHOR |
                               (has_verb ? 0 : PCRE2_NO_START_OPTIMIZE);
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
    judge->facts = facts_of(&judge->pattern, grammar_options_of(flags & ~PAN_LITERAL));
    if (code_for(judge, ORACLE_INTERPRETER) != NULL &&
        (flags & (PAN_WHOLE_LINE | PAN_WHOLE_WORD))) {
        pcre2_code_free(judge->codes[ORACLE_INTERPRETER]);
        judge->codes[ORACLE_INTERPRETER] = NULL;
        surround(judge, flags & PAN_WHOLE_LINE);
    }
    if (code_for(judge, ORACLE_INTERPRETER) == NULL) {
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
    free(judge);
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
    const size_t *origins; /* NULL in byte mode */
} view;

static view view_of(const oracle *judge, const reading *record)
{
    bool utf8 = judge->facts.options & GRAMMAR_UTF;
    const text *seen = utf8 ? &record->utf8 : record->bytes;
    bool hidden = record->ends_with_hidden_cr && !(judge->facts.features & GRAMMAR_HAS_CR);
    return (view){(const uint8_t *)seen->bytes, seen->length - hidden,
                  utf8 ? record->origins : NULL};
}

/* The text is valid. With its own check on, PCRE2 10.42 also cuts the text before `from` too short
 * for a \b in a lookbehind. */
static int search(oracle *judge, oracle_engine engine, const view *subject, size_t from,
                  uint32_t options, hit_list *hits)
{
    int result = pcre2_match(code_for(judge, engine), subject->bytes, subject->length, from,
                             options | PCRE2_NO_UTF_CHECK, judge->found, judge->limits);
    if (result > 0) {
        const size_t *offsets = pcre2_get_ovector_pointer(judge->found);
        size_t spans = pcre2_get_ovector_count(judge->found);
        add_words(hits, (size_t[]){judge->number, spans}, 2);
        for (size_t i = 0; i < 2 * spans; i++) {
            size_t offset = i < 2 * (size_t)result ? offsets[i] : PAN_UNSET;
            bool mapped = offset != PAN_UNSET && subject->origins != NULL;
            add_words(hits, mapped ? &subject->origins[offset] : &offset, 1);
        }
    }
    return result;
}

static size_t character_start(const view *subject, size_t offset)
{
    while (subject->origins != NULL && offset < subject->length &&
           subject->bytes[offset] >> 6 == 2) {
        offset++;
    }
    return offset;
}

static size_t step_forward(const oracle *judge, const view *subject, size_t offset)
{
    grammar_newline newline = judge->facts.newline;
    bool pairs = newline == GRAMMAR_NEWLINE_CRLF || newline == GRAMMAR_NEWLINE_ANYCRLF ||
                 newline == GRAMMAR_NEWLINE_ANY;
    if (pairs && offset + 1 < subject->length && memcmp(subject->bytes + offset, "\r\n", 2) == 0) {
        return offset + 2;
    }
    return character_start(subject, offset + 1);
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
        if (result > 0) {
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
    size_t start = from;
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
        if (offsets[0] < offsets[1]) {
            size_t attempt = pcre2_get_startchar(judge->found);
            next->attempt = subject.origins != NULL ? subject.origins[attempt] : attempt;
            break;
        }
        next->hit.count = 0;
    }
    return true;
}
