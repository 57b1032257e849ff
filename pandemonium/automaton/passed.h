/* What a screen says of a member that it lets through. */
#ifndef PAN_AUTOMATON_PASSED_H
#define PAN_AUTOMATON_PASSED_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint32_t member;    /* its index among the sources */
    bool sure;          /* else it may match, and a search must say */
    uint32_t least_end; /* of its matches, if it is regular */
} pan_passed;

#endif
