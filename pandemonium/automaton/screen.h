/* A screen says which of its patterns match a record, in time linear in the record. It takes any
 * valid pattern: what is not regular is read as something that matches more. */
#ifndef PAN_AUTOMATON_SCREEN_H
#define PAN_AUTOMATON_SCREEN_H

#include "automaton/automata.h"
#include "automaton/passed.h"
#include "regex/source.h"

typedef struct pan_screen pan_screen;

/* Ascending by member, each at most once. Valid until the screen's next run. */
typedef struct {
    const pan_passed *items;
    size_t count;
} pan_passed_list;

/* The array is copied; the texts must outlive the screen. NULL if memory runs out. */
pan_screen *pan_screen_new(pan_automata *automata, const pan_source *members, size_t count);

/* Accepts NULL. */
void pan_screen_free(pan_screen *screen);

/* `text` is the raw record, strays and all. With `one_is_enough` the list may be cut short once it
 * has a sure member, which need not be the lowest. A regular member is sure, unless it has an
 * atomic group or a possessive repeat, or has a large count and is not the only member. False if
 * memory runs out; the screen stays usable. */
bool pan_screen_run(pan_screen *screen, const uint8_t *text, size_t length, bool one_is_enough,
                    pan_passed_list *passed);

/* Counted since the screen was made, in units of about a nanosecond. */
typedef struct {
    uint64_t running;
    uint64_t building; /* of steps and states: it dies down, unless the states are too many */
} pan_automaton_work;

pan_automaton_work pan_screen_work(const pan_screen *screen);

#endif
