/* Listing a folder takes as long as searching several files, so one thread lists ahead while the
 * others take from a queue. Invariant: inputs are numbered in the order of the traversal. */
#include "search/feed.h"

#include "base/pool.h"
#include "tree/processes.h"

#include <stdlib.h>

enum {
    BATCH_INPUTS = 32,
    QUEUE_INPUTS = 2 * BATCH_INPUTS
};

struct feed {
    pthread_mutex_t listing; /* guards the two sources; taken before `taking` */
    traversal *tree;
    DIR *processes;
    pthread_mutex_t taking; /* guards the rest */
    input queue[QUEUE_INPUTS];
    uint64_t listed;
    uint64_t taken;
    bool is_exhausted;
};

feed *feed_new(const options *settings)
{
    DIR *processes = settings->processes ? processes_open() : NULL;
    if (settings->processes && processes == NULL) {
        return NULL;
    }
    feed *inputs = allocate_zeroed(1, sizeof(*inputs));
    pthread_mutex_init(&inputs->listing, NULL);
    pthread_mutex_init(&inputs->taking, NULL);
    inputs->processes = processes;
    inputs->tree = traversal_new(settings->operands, settings->operand_count, &settings->folders);
    return inputs;
}

void feed_free(feed *inputs)
{
    for (; inputs->taken < inputs->listed; inputs->taken++) {
        input_free(&inputs->queue[inputs->taken % QUEUE_INPUTS]);
    }
    if (inputs->processes != NULL) {
        closedir(inputs->processes);
    }
    traversal_free(inputs->tree);
    pthread_mutex_destroy(&inputs->taking);
    pthread_mutex_destroy(&inputs->listing);
    free(inputs);
}

/* Called with `listing` held, and lets go of it. */
static void list_more(feed *inputs)
{
    lock_briefly_held(&inputs->taking);
    bool goes_on = !inputs->is_exhausted && inputs->listed - inputs->taken <= BATCH_INPUTS;
    pthread_mutex_unlock(&inputs->taking);
    for (size_t i = 0; goes_on && i < BATCH_INPUTS; i++) {
        input next;
        bool found = inputs->processes != NULL ? processes_next(inputs->processes, &next)
                                               : traversal_next(inputs->tree, &next);
        lock_briefly_held(&inputs->taking);
        if (found) {
            inputs->queue[inputs->listed++ % QUEUE_INPUTS] = next;
        }
        inputs->is_exhausted =
            !found || (inputs->processes == NULL && !traversal_may_have_more(inputs->tree));
        goes_on = !inputs->is_exhausted;
        pthread_mutex_unlock(&inputs->taking);
    }
    pthread_mutex_unlock(&inputs->listing);
}

bool feed_take(feed *inputs, input *next, uint64_t *number, bool *may_have_more)
{
    lock_briefly_held(&inputs->taking);
    while (!inputs->is_exhausted && inputs->listed - inputs->taken < BATCH_INPUTS) {
        bool is_empty = inputs->listed == inputs->taken;
        if (!is_empty && pthread_mutex_trylock(&inputs->listing) != 0) {
            break;
        }
        pthread_mutex_unlock(&inputs->taking);
        if (is_empty) {
            lock_briefly_held(&inputs->listing);
        }
        list_more(inputs);
        lock_briefly_held(&inputs->taking);
    }
    bool found = inputs->taken < inputs->listed;
    if (found) {
        *number = inputs->taken++;
        *next = inputs->queue[*number % QUEUE_INPUTS];
    }
    *may_have_more = inputs->taken < inputs->listed || !inputs->is_exhausted;
    pthread_mutex_unlock(&inputs->taking);
    return found;
}
