/* What stands between all occurrences and the caller: bounds, leftmost-longest, then repeats. */
#ifndef BOUMA2_SCAN_SELECTOR_H
#define BOUMA2_SCAN_SELECTOR_H

#include "gate.h"
#include "scan/leftmost.h"

/* Where a scan sends its occurrences. */
typedef struct {
    bouma2_match_fn on_match;
    void *context;
    uint64_t origin; /* added to every offset */
    b2_gate *gate;   /* the one that they come to in the end, or NULL */
} b2_sink;

typedef struct {
    b2_gate gate;
    b2_leftmost leftmost;
} b2_selector;

B2_INLINE bool b2_selects(const bouma2_matcher *matcher)
{
    return matcher->settings.leftmost_longest || matcher->words.terms != NULL;
}

/* Takes a zeroed object. False if out of memory. */
bool b2_selector_init(b2_selector *selector, const bouma2_matcher *matcher);
void b2_selector_release(b2_selector *selector);
size_t b2_selector_bytes(const b2_selector *selector);

/* The sink that leads to this callback, for a buffer at `origin`. */
b2_sink b2_selector_open(b2_selector *selector, bouma2_match_fn on_match, void *context,
                         uint64_t origin);

/* Ends the input: reports what was held back if `go_on`, and forgets all. False if the callback
 * stopped, now or before. */
bool b2_selector_close(b2_selector *selector, bool go_on);

#endif
