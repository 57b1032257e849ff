/* No map back to the sources is kept. To place an error, the rule is expanded again as far as the
 * byte in question, and the stack of scopes is then the chain of names. */
#include "rules/scope.h"

#include <stdio.h>

/* Names and comments are read but not written, so the size of the result does not bound the time.
 */
#define MAX_WORK (8 * (size_t)PAN_MAX_PATTERN_LENGTH)

static void put_link(pan_output *chain, pan_chars name)
{
    pan_put_text(chain, chain->bytes.count > 0 ? " -> " : "");
    pan_put_chars(chain, name);
}

static void put_chain(pan_output *chain, const pan_scope *inner)
{
    if (inner->parent != NULL) {
        put_chain(chain, inner->parent);
        put_link(chain, pan_entry_name(&inner->entry));
    }
}

void pan_stop_before(pan_expander *self, const pan_scope *here, const char *place,
                     const char *reason, pan_chars name)
{
    if (!pan_is_going(self)) {
        return;
    }
    pan_expansion *result = self->result;
    result->stopped = true;
    snprintf(result->reason, sizeof result->reason, "%s%s%.*s", reason, name.length > 0 ? ": " : "",
             (int)name.length, name.bytes);
    result->definition = here->parent != NULL ? here->entry : (pan_entry){0};
    result->offset = (size_t)(place - here->entry.text);
    put_chain(&result->chain, here);
    if (name.length > 0) {
        put_link(&result->chain, name);
    }
    pan_put_chars(&result->chain, (pan_chars){"", 1});
}

void pan_stop(pan_expander *self, const pan_scope *here, const char *place, const char *reason)
{
    pan_stop_before(self, here, place, reason, (pan_chars){"", 0});
}

void pan_account(pan_expander *self, const pan_scope *here, const char *start, size_t written)
{
    size_t read = (size_t)(here->in.at - start);
    size_t count = self->out->bytes.count;
    self->result->work += read + count - written;
    if (count > self->sought) {
        bool copied = count - written == read && self->sought >= written;
        pan_stop(self, here, start + (copied ? self->sought - written : 0), "");
    } else if (count > PAN_MAX_PATTERN_LENGTH || self->result->work > MAX_WORK) {
        pan_stop(self, here, start, "the expansion is longer than the limit of 1048576 bytes");
    }
}
