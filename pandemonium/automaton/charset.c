/* A probe is the pattern's leading settings and then the text of one class. It is compiled when
 * the first character is asked about, so ASCII text never pays for Unicode. */
#include "automaton/charset.h"

#include <stdlib.h>

#include "base/utf8.h"

enum {
    NEXT_LINE = 0x85,
    LINE_SEPARATOR = 0x2028,
    PARAGRAPH_SEPARATOR = 0x2029
};

void pan_prober_release(pan_prober *prober)
{
    for (size_t i = 0; i < prober->compiled.count; i++) {
        pan_regex_free(prober->compiled.items[i].regex);
    }
    free(prober->compiled.items);
    free(prober->spelling.items);
    pan_pool_release(&prober->probes);
    pan_runner_free(prober->runner);
    pan_folds_release(&prober->folds);
}

size_t pan_prober_bytes(const pan_prober *prober)
{
    size_t bytes = pan_pool_bytes(&prober->probes) + pan_array_bytes(&prober->compiled) +
                   prober->spelling.capacity + prober->folds.cased.capacity +
                   pan_runner_bytes(prober->runner);
    for (size_t i = 0; i < prober->compiled.count; i++) {
        bytes += pan_regex_bytes(prober->compiled.items[i].regex);
    }
    return bytes;
}

static bool is_utf(const pan_charset_origin *origin)
{
    return (origin->tree->options & GRAMMAR_UTF) != 0;
}

static bool add_probe(const pan_charset_origin *origin, const void *text, size_t length,
                      uint32_t options, uint32_t *probe)
{
    static const char spaced_classes[] = "(?xx)";
    pan_prober *prober = origin->prober;
    pan_bytes *spelling = &prober->spelling;
    unsigned flags = (options & GRAMMAR_CASELESS ? PAN_CASELESS : 0U) |
                     (options & GRAMMAR_DOTALL ? PAN_DOTALL : 0U) |
                     (options & GRAMMAR_UTF ? PAN_UTF8 : 0U) |
                     (options & GRAMMAR_UCP ? PAN_UCP : 0U);
    spelling->count = 0;
    if (!pan_append(spelling, &flags, sizeof flags) ||
        !pan_append(spelling, origin->source->text, origin->tree->body) ||
        !pan_append(spelling, spaced_classes,
                    options & GRAMMAR_EXTENDED_MORE ? strlen(spaced_classes) : 0) ||
        !pan_append(spelling, text, length) || !pan_reserve(&prober->compiled, 1) ||
        !pan_intern(&prober->probes, spelling->items, spelling->count, probe)) {
        return false;
    }
    if (*probe == prober->compiled.count) {
        prober->compiled.items[prober->compiled.count++] = (pan_probe){NULL};
    }
    return true;
}

static bool ask(pan_prober *prober, uint32_t probe, pan_subject character, bool *has)
{
    pan_regex **regex = &prober->compiled.items[probe].regex;
    if (prober->runner == NULL) {
        prober->runner = pan_runner_new(UINT32_MAX, SIZE_MAX);
    }
    if (*regex == NULL) {
        const pan_interned *entry = &prober->probes.strings.items[probe];
        const uint8_t *spelling = prober->probes.bytes.items + entry->offset;
        pan_source source = {.text = spelling + sizeof source.flags,
                             .length = entry->length - sizeof source.flags};
        pan_error error;
        memcpy(&source.flags, spelling, sizeof source.flags);
        (void)pan_source_compile(&source, PAN_REGEX_INTERPRET, regex, &error);
    }
    if (prober->runner == NULL || *regex == NULL) {
        return false;
    }
    pan_run_result result = pan_regex_run(prober->runner, *regex, character, 0, false);
    *has = result == PAN_RUN_MATCH;
    return *has || result == PAN_RUN_NO_MATCH;
}

/* Asks about the bytes from `first` up that are characters, and leaves wide ones for later. */
static bool fill_by_probe(const pan_charset_origin *origin, const void *text, size_t length,
                          uint32_t options, unsigned first, pan_charset *set)
{
    uint32_t probe = 0;
    if (!add_probe(origin, text, length, options, &probe)) {
        return false;
    }
    for (unsigned byte = first; byte < (is_utf(origin) ? PAN_FIRST_HIGH : 256); byte++) {
        uint8_t subject = (uint8_t)byte;
        bool has = false;
        if (!ask(origin->prober, probe, (pan_subject){&subject, 1}, &has)) {
            return false;
        }
        set->narrow.bits[byte >> 6] &= ~((uint64_t)!has << (byte & 63));
        set->narrow.bits[byte >> 6] |= (uint64_t)has << (byte & 63);
    }
    if (is_utf(origin)) {
        set->wide = PAN_WIDE_PROBED;
        set->probe = probe;
    }
    set->final_newline = pan_set_has(&set->narrow, '\n');
    return true;
}

static bool is_word_edge(const uint8_t *text, size_t length)
{
    return length == strlen("[[:<:]]") &&
           (memcmp(text, "[[:<:]]", length) == 0 || memcmp(text, "[[:>:]]", length) == 0);
}

bool pan_charset_of_class(const pan_charset_origin *origin, const grammar_node *node,
                          pan_charset *set)
{
    const grammar_class *known = node->set;
    const uint8_t *text = origin->source->text + node->start;
    size_t length = node->end - node->start;
    if (is_word_edge(text, length)) {
        return pan_charset_of_words(origin, set);
    }
    *set = (pan_charset){.final_newline = grammar_class_has(known, '\n')};
    memcpy(set->narrow.bits, known->members, sizeof set->narrow.bits / (is_utf(origin) ? 2 : 1));
    bool settled =
        known->high == GRAMMAR_HIGH_NONE ||
        (is_utf(origin) ? known->high == GRAMMAR_HIGH_ALL : !(origin->tree->options & GRAMMAR_UCP));
    if (known->exact && settled) {
        set->wide =
            is_utf(origin) && known->high == GRAMMAR_HIGH_ALL ? PAN_WIDE_ALL : PAN_WIDE_NONE;
        return true;
    }
    return fill_by_probe(origin, text, length, node->options, known->exact ? PAN_FIRST_HIGH : 0,
                         set);
}

static pan_charset charset_of_list(const pan_cases *list, bool utf)
{
    pan_charset set = {0};
    size_t listed = 0;
    for (size_t i = 0; i < list->count; i++) {
        if (list->members[i] < PAN_FIRST_HIGH || !utf) {
            pan_set_add(&set.narrow, list->members[i]);
        } else {
            set.listed[listed++] = list->members[i];
            set.wide = PAN_WIDE_LISTED;
        }
    }
    set.final_newline = pan_set_has(&set.narrow, '\n');
    return set;
}

bool pan_charset_of_literal(const pan_charset_origin *origin, uint32_t character, uint32_t options,
                            pan_charset *set)
{
    bool caseless = (options & GRAMMAR_CASELESS) != 0;
    bool unicode_cases = caseless && (options & (GRAMMAR_UTF | GRAMMAR_UCP));
    pan_cases cases = {1, {character}};
    if (character < PAN_FIRST_HIGH && caseless && pan_is_letter(character)) {
        uint32_t small = character | PAN_CASE_BIT;
        cases = (pan_cases){2, {small ^ PAN_CASE_BIT, small}};
        if (unicode_cases && is_utf(origin) && (small == 'k' || small == 's')) {
            cases.members[cases.count++] = small == 'k' ? PAN_KELVIN_SIGN : PAN_LONG_S;
        }
    } else if (character >= PAN_FIRST_HIGH && unicode_cases && !is_utf(origin)) {
        return pan_charset_of_rare_literal(origin, character, options, set);
    } else if (character >= PAN_FIRST_HIGH && unicode_cases &&
               !pan_cases_of(&origin->prober->folds, character, &cases)) {
        return false;
    }
    *set = charset_of_list(&cases, is_utf(origin));
    return true;
}

bool pan_charset_of_rare_literal(const pan_charset_origin *origin, uint32_t character,
                                 uint32_t options, pan_charset *set)
{
    if (character < PAN_FIRST_HIGH || !(options & GRAMMAR_CASELESS)) {
        return pan_charset_of_literal(origin, character, options, set);
    }
    uint8_t text[PAN_UTF8_MAX] = {(uint8_t)character};
    size_t length = is_utf(origin) ? pan_utf8_encode(character, text) : 1;
    bool has_ascii_cases = character == PAN_KELVIN_SIGN || character == PAN_LONG_S;
    *set = (pan_charset){0};
    return fill_by_probe(origin, text, length, options, has_ascii_cases ? 0 : PAN_FIRST_HIGH, set);
}

bool pan_charset_of_words(const pan_charset_origin *origin, pan_charset *set)
{
    uint32_t options = origin->tree->options & (GRAMMAR_UTF | GRAMMAR_UCP);
    *set = (pan_charset){.narrow = PAN_WORD_BYTES};
    return !(options & GRAMMAR_UCP) ||
           fill_by_probe(origin, "\\w", strlen("\\w"), options, PAN_FIRST_HIGH, set);
}

pan_charset pan_charset_of_everything(bool utf)
{
    uint64_t high = utf ? 0 : UINT64_MAX;
    return (pan_charset){.narrow = {{UINT64_MAX, UINT64_MAX, high, high}},
                         .wide = utf ? PAN_WIDE_ALL : PAN_WIDE_NONE,
                         .final_newline = true};
}

pan_charset pan_charset_of_vertical_spaces(bool utf)
{
    pan_cases list = {utf ? 7 : 5,
                      {'\n', '\v', '\f', '\r', NEXT_LINE, LINE_SEPARATOR, PARAGRAPH_SEPARATOR}};
    return charset_of_list(&list, utf);
}

bool pan_charset_has_wide(pan_prober *prober, const pan_charset *set, uint32_t character, bool *has)
{
    if (set->wide == PAN_WIDE_PROBED) {
        uint8_t bytes[PAN_UTF8_MAX];
        size_t length = pan_utf8_encode(character, bytes);
        return ask(prober, set->probe, (pan_subject){bytes, length}, has);
    }
    *has = set->wide == PAN_WIDE_ALL;
    for (size_t i = 0; i < PAN_MAX_CASES && set->listed[i] != 0; i++) {
        *has |= set->listed[i] == character;
    }
    return true;
}
