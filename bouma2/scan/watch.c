#include "scan/watch.h"

/* A hit or a visit takes up to as long as this many bytes take the automaton. */
#define BYTES_PER_WORK 3U

/* Finding out that a flood goes on is dear, so the automaton's stretch takes this many times as
 * long as that did. */
#define STRETCH_FACTOR 8U

/* The automaton may spend one part in this many of what a flood would cost on building itself. */
#define CREDIT_DIVISOR 2U

/* Real input has hard parts, after which a stretch would be wasted. So easy input puts by one part
 * in this many of its lead over the automaton, up to a limit, and hard input spends that first. */
#define SAVINGS_DIVISOR 2U
#define MAX_SAVINGS 524288U

/* Below this many hits for each match, the contour check costs more than it spares. */
#define HITS_PER_MATCH_FOR_CONTOURS 2U

b2_verdict b2_watch_judge(b2_watch *watch)
{
    b2_verdict verdict = {watch->hits < watch->matches * HITS_PER_MATCH_FOR_CONTOURS, 0};
    b2_watch next = {0};
    size_t time = watch->work * BYTES_PER_WORK;
    if (time <= watch->bytes) {
        next.savings =
            b2_min(watch->savings + (watch->bytes - time) / SAVINGS_DIVISOR, MAX_SAVINGS);
    } else if (time - watch->bytes <= watch->savings) {
        next.savings = watch->savings - (time - watch->bytes);
    } else {
        next.remaining = time * STRETCH_FACTOR;
        next.severity = time / b2_max(watch->bytes, 1);
        verdict.credit = (int64_t)(watch->work / CREDIT_DIVISOR);
    }
    *watch = next;
    return verdict;
}

int64_t b2_watch_credit(const b2_watch *watch, size_t bytes)
{
    return (int64_t)(bytes * watch->severity / BYTES_PER_WORK / CREDIT_DIVISOR);
}
