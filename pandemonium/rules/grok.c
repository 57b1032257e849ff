/* Generated group names are _grok12 for field 12, and _grok_3_1 for a private group. A name that
 * the user starts so is replaced too, so none is ever mistaken. */
#include "rules/grok.h"

#include <stdlib.h>

#define RESERVED "_grok"

enum {
    LONGEST_GROUP_NAME = 32 /* PCRE2's limit before 10.44 */
};

void pan_grok_release(pan_grok *grok)
{
    pan_pool_release(&grok->names);
    pan_pool_release(&grok->fields);
    free(grok->definitions.items);
}

pan_entry *pan_grok_definition(pan_grok *grok, pan_chars name)
{
    uint32_t number = 0;
    if (!pan_intern(&grok->names, name.bytes, name.length, &number) ||
        (number >= grok->definitions.count && !pan_push(&grok->definitions, (pan_entry){0}))) {
        return NULL;
    }
    return number < grok->definitions.count ? &grok->definitions.items[number] : NULL;
}

static bool is_group_name(pan_chars name)
{
    pan_cursor in = pan_cursor_on(name);
    return name.length <= LONGEST_GROUP_NAME && !pan_sees_one_of(&in, PAN_DIGITS) &&
           !pan_sees(&in, RESERVED) &&
           pan_take_run(&in, PAN_NAME_BYTES, SIZE_MAX).length == name.length;
}

void pan_put_field_group(pan_grok *grok, pan_output *out, pan_chars name, pan_field_type type)
{
    if (type == PAN_FIELD_TEXT && is_group_name(name)) {
        pan_put_chars(out, name);
        return;
    }
    pan_output key = {0};
    pan_put_chars(&key, (pan_chars){&(char){(char)type}, 1});
    pan_put_chars(&key, name);
    pan_put_chars(&key, (pan_chars){"", 1});
    uint32_t number = 0;
    out->failed |=
        key.failed || !pan_intern(&grok->fields, key.bytes.items, key.bytes.count, &number);
    free(key.bytes.items);
    pan_put_text(out, RESERVED);
    pan_put_decimal(out, number);
}

void pan_put_private_group(pan_output *out, size_t use, size_t group)
{
    pan_put_text(out, RESERVED "_");
    pan_put_decimal(out, use);
    pan_put_text(out, "_");
    pan_put_decimal(out, group);
}

pan_field pan_field_of_group_name(const pan_grok *grok, const char *group_name)
{
    if (!grok->is_on || strncmp(group_name, RESERVED, strlen(RESERVED)) != 0) {
        return (pan_field){group_name, PAN_FIELD_TEXT};
    }
    const char *digits = group_name + strlen(RESERVED);
    size_t number = strtoul(digits, NULL, 10);
    if (*digits == '_' || number >= grok->fields.strings.count) {
        return (pan_field){*digits == '_' ? NULL : group_name, PAN_FIELD_TEXT};
    }
    const uint8_t *key = grok->fields.bytes.items + grok->fields.strings.items[number].offset;
    return (pan_field){(const char *)key + 1, (pan_field_type)key[0]};
}
