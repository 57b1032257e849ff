/* The options that say how to search leave --record-start alone, as it says what the input is like.
 */
#include "match/rule_set.h"

#include <stdlib.h>

pattern_syntax syntax_of_role(rule_role role, const options *settings)
{
    return role == ROLE_RECORD_START ? SYNTAX_PERL : settings->syntax;
}

pattern_syntax syntax_of_rule(const rule_set *list, size_t index, const options *settings)
{
    return pan_rule_name(list->rules, index).length > 0 ? SYNTAX_PERL
                                                        : syntax_of_role(list->role, settings);
}

unsigned flags_of_role(rule_role role, const options *settings)
{
    unsigned text = settings->bytes ? 0 : PAN_UTF8 | (settings->ascii ? PAN_ASCII_CASE : PAN_UCP);
    unsigned search = (settings->ignore_case ? PAN_CASELESS : 0) |
                      (settings->whole_word ? PAN_WHOLE_WORD : 0) |
                      (settings->whole_line ? PAN_WHOLE_LINE : 0);
    return role == ROLE_RECORD_START ? text : text | search;
}

void rule_add_label(buffer *out, const rule_set *list, size_t index)
{
    pan_chars name = pan_rule_name(list->rules, index);
    if (name.length == 0) {
        buffer_add_number(out, index + 1, 0);
    }
    for (size_t i = 0; i < name.length; i++) {
        /* A tab or NUL in a name would shift the fields of the output. */
        buffer_add_byte(out, (char)((unsigned char)name.bytes[i] < ' ' ? ' ' : name.bytes[i]));
    }
}

void rule_set_free(rule_set *list)
{
    pan_fields_free(list->fields);
    pan_set_free(list->set);
    pan_rules_free(list->rules);
    for (size_t i = 0; i < list->texts.count; i++) {
        buffer_free(&list->texts.items[i]);
    }
    free(list->texts.items);
    free(list->facts);
}
