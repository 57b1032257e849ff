/* A line that holds a rule or a grok definition. */
#ifndef PAN_RULES_ENTRY_H
#define PAN_RULES_ENTRY_H

#include <pandemonium_rules.h>
#include <stdbool.h>

typedef enum {
    PAN_FLAW_NONE,
    PAN_FLAW_TOO_LONG,
    PAN_FLAW_NOT_NAMED,
    PAN_FLAW_UNCLOSED,
    PAN_FLAW_BRACES,
    PAN_FLAW_UNKNOWN_FLAG,
    PAN_FLAW_NOT_COLUMNS,
    PAN_FLAW_NOT_DEFINITION,
    PAN_FLAW_TOO_MUCH_GROK,
    PAN_FLAW_GROK /* expanding it again gives the details */
} pan_flaw;

/* Small, as there may be millions. Offsets count from `text`. */
typedef struct {
    const char *text; /* without its line end */
    const char *origin;
    uint32_t length;
    uint32_t line;
    uint32_t name_start, name_length;
    uint32_t pattern_start; /* of a line that cannot be read, the place of the flaw */
    uint32_t pattern_length;
    uint32_t expansion; /* its number plus 1, or 0 */
    uint16_t flags;
    uint8_t flaw;
    bool is_compact : 1; /* its expansion */
    bool verbatim : 1;   /* a rule that is not expanded, or a definition that is not Ruby's */
} pan_entry;

static inline pan_chars pan_entry_name(const pan_entry *entry)
{
    return (pan_chars){entry->text + entry->name_start, entry->name_length};
}

static inline pan_chars pan_entry_pattern(const pan_entry *entry)
{
    return (pan_chars){entry->text + entry->pattern_start, entry->pattern_length};
}

#endif
