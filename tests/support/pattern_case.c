/* Lists of cases, and their flags as each party spells them. */
#include "pattern_case.h"

#include <stdlib.h>
#include <string.h>

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

static const struct {
    char letter;
    unsigned flag;
    uint32_t grammar_option, pcre2_option;
} spellings[] = {
    {'i', PAN_CASELESS, GRAMMAR_CASELESS, PCRE2_CASELESS},
    {'m', PAN_MULTILINE, GRAMMAR_MULTILINE, PCRE2_MULTILINE},
    {'s', PAN_DOTALL, GRAMMAR_DOTALL, PCRE2_DOTALL},
    {'x', PAN_EXTENDED, GRAMMAR_EXTENDED, PCRE2_EXTENDED},
    {'u', PAN_UTF8, GRAMMAR_UTF, PCRE2_UTF},
    {'p', PAN_UCP, GRAMMAR_UCP, PCRE2_UCP},
    {'J', PAN_DUPLICATE_NAMES, 0, PCRE2_DUPNAMES},
    {'F', PAN_LITERAL, GRAMMAR_PLAIN_TEXT, 0},
    {'w', PAN_WHOLE_WORD, 0, 0},
    {'l', PAN_WHOLE_LINE, 0, 0},
    {'a', PAN_ASCII_CASE, 0, 0},
    {'L', PAN_LONGEST, 0, 0},
};

pattern_case *case_list_add(case_list *list, const void *pattern, size_t length, unsigned flags)
{
    list->items = grow_array(list->items, &list->capacity, list->count + 1, sizeof(pattern_case));
    pattern_case *added = &list->items[list->count++];
    text_add(&added->pattern, pattern, length);
    added->flags = flags;
    return added;
}

void case_list_free(case_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        text_free(&list->items[i].pattern);
        text_list_free(&list->items[i].subjects);
    }
    free(list->items);
    *list = (case_list){0};
}

unsigned flags_from_letters(const char *letters)
{
    unsigned flags = 0;
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        flags |= strchr(letters, spellings[i].letter) != NULL ? spellings[i].flag : 0;
    }
    return flags;
}

void print_flags(FILE *stream, unsigned flags)
{
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        if (flags & spellings[i].flag) {
            fputc(spellings[i].letter, stream);
        }
    }
}

bool pcre2_accepts(const char *pattern)
{
    int error = 0;
    size_t offset = 0;
    pcre2_code *code =
        pcre2_compile((PCRE2_SPTR)pattern, strlen(pattern), 0, &error, &offset, NULL);
    pcre2_code_free(code);
    return code != NULL;
}

bool pcre2_has_loose_braces(void)
{
    /* A repeat of nothing is refused, and text is not. */
    return !pcre2_accepts("{,1}");
}

uint32_t grammar_options_of(unsigned flags)
{
    uint32_t options = pcre2_has_loose_braces() ? GRAMMAR_LOOSE_BRACES : 0;
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        options |= (flags & spellings[i].flag) ? spellings[i].grammar_option : 0;
    }
    return options;
}

uint32_t pcre2_options_of(unsigned flags)
{
    uint32_t options = 0;
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        options |= (flags & spellings[i].flag) ? spellings[i].pcre2_option : 0;
    }
    return options;
}

seed_range test_seeds(uint64_t usual)
{
    const char *setting = getenv("PAN_SEEDS");
    if (setting == NULL) {
        return (seed_range){1, 1 + usual};
    }
    char *rest = NULL;
    uint64_t first = strtoull(setting, &rest, 10);
    return (seed_range){first, first + (*rest == ',' ? strtoull(rest + 1, NULL, 10) : 1)};
}
