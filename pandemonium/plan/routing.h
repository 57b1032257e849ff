/* A routing sends each pattern one of two ways: its fragments are harvested by the core and each
 * hit is walked, or its outline is swept over every block. Any routing gives the same answers, so
 * a scratch may replace the set's with one that suits its input. */
#ifndef PAN_PLAN_ROUTING_H
#define PAN_PLAN_ROUTING_H

#include "bouma2.h"
#include "pandemonium.h"
#include "plan/fragments.h"

/* A word of the core. Its id there is its index. */
typedef struct {
    uint32_t pattern;
    uint32_t before, after; /* nodes at which the walks start */
    uint16_t guards[2];     /* by direction: the set that holds the byte beyond the word, if any */
    uint8_t traits;         /* the first eight of the pattern's */
    uint8_t least_length;   /* of a record that it matches, in PAN_LENGTH_UNITs */
    uint16_t reach; /* a search may start this far before the word; PAN_FAR: only from the start */
} pan_trigger;

#define PAN_FAR UINT16_MAX
#define PAN_LENGTH_UNIT 8U
#define PAN_NO_WORDS UINT32_MAX

typedef struct {
    bouma2_matcher *matcher; /* NULL if nothing is harvested */
    PAN_ARRAY(pan_trigger) triggers;
    pan_pool guards;           /* of pan_byte_sets; the first holds all bytes */
    PAN_ARRAY(uint32_t) swept; /* in rule order */
    pan_rates rates;
    uint32_t shortest; /* word that the core is given; PAN_NO_WORDS: it is not used */
    uint64_t shuffle;

} pan_routing;

/* Fills a zeroed routing, which must be released even after a failure. The sample may be empty. */
pan_status pan_route(const pan_set *set, const uint8_t *sample, size_t length, uint64_t shuffle,
                     pan_routing *routing);

pan_chooser pan_routing_chooser(const pan_set *set, const pan_routing *routing);

/* Whether a pattern with an outline is harvested; if so, the chooser holds its fragments. */
bool pan_is_harvested(const pan_set *set, const pan_routing *routing, size_t pattern,
                      pan_chooser *chooser);

size_t pan_routing_bytes(const pan_routing *routing);
void pan_routing_release(pan_routing *routing);

#endif
