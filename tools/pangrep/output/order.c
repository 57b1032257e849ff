/* Invariant: only the thread that holds turn number `current` writes results. When that turn ends,
 * the same thread writes out those that ended while waiting, and so hands on the right. */
#include "output/order.h"

#include "base/console.h"

#include <stdatomic.h>
#include <stdlib.h>

/* How far threads may run ahead of one slow input, in inputs and in bytes of results. */
enum {
    MAX_OPEN_TURNS = 512
};
#define MAX_HELD_BYTES ((size_t)16 << 20)

struct turn {
    order *queue;
    uint64_t number;
    size_t thread;
    buffer held;
    bool has_groups;
    bool opens_groups;
    bool groups_shown;
    bool stops;
    bool ended; /* guarded by the pool's lock */
};

struct order {
    pool *threads;
    const buffer *separator;
    atomic_uint_fast64_t current; /* changes under the pool's lock */
    atomic_size_t held_bytes;
    atomic_bool stopped;
    bool had_groups;
    turn turns[MAX_OPEN_TURNS];
};

order *order_new(pool *threads, const buffer *separator)
{
    order *queue = allocate_zeroed(1, sizeof(*queue));
    queue->threads = threads;
    queue->separator = separator;
    return queue;
}

void order_free(order *queue)
{
    free(queue);
}

bool order_is_stopped(const order *queue)
{
    return atomic_load(&queue->stopped);
}

static bool has_room(const void *context)
{
    const turn *wanted = context;
    return wanted->number - atomic_load(&wanted->queue->current) < MAX_OPEN_TURNS;
}

static bool is_current(const void *context)
{
    const turn *mine = context;
    return mine->number == atomic_load(&mine->queue->current);
}

turn *order_begin(order *queue, uint64_t number, size_t thread)
{
    pool_wait(queue->threads, thread, has_room, &(turn){.queue = queue, .number = number});
    turn *mine = &queue->turns[number % MAX_OPEN_TURNS];
    mine->queue = queue;
    mine->number = number;
    mine->thread = thread;
    mine->has_groups = false;
    return mine;
}

static void write_unless_stopped(const order *queue, const char *data, size_t length)
{
    if (!order_is_stopped(queue)) {
        console_write(data, length);
    }
}

static void release_held(turn *current)
{
    order *queue = current->queue;
    if (current->opens_groups) {
        if (queue->had_groups && current->groups_shown) {
            write_unless_stopped(queue, queue->separator->data, queue->separator->length);
        }
        queue->had_groups = true;
        current->opens_groups = false;
    }
    write_unless_stopped(queue, current->held.data, current->held.length);
    atomic_fetch_sub(&queue->held_bytes, current->held.length);
    buffer_free(&current->held);
}

bool turn_await(turn *mine)
{
    pool_wait(mine->queue->threads, mine->thread, is_current, mine);
    release_held(mine);
    return !order_is_stopped(mine->queue);
}

void turn_open_groups(turn *mine, bool shown)
{
    if (!mine->has_groups) {
        mine->has_groups = mine->opens_groups = true;
        mine->groups_shown = shown;
    } else if (shown) {
        turn_write(mine, mine->queue->separator->data, mine->queue->separator->length);
    }
}

void turn_write(turn *mine, const char *data, size_t length)
{
    order *queue = mine->queue;
    if (length == 0) {
        return;
    }
    if (!is_current(mine) && atomic_load(&queue->held_bytes) + length <= MAX_HELD_BYTES) {
        atomic_fetch_add(&queue->held_bytes, length);
        buffer_add(&mine->held, data, length);
    } else if (turn_await(mine)) {
        console_write(data, length);
    }
}

static bool mark_ended(void *context)
{
    turn *mine = context;
    mine->ended = true;
    return is_current(mine);
}

/* True if the next turn has ended already. */
static bool pass_on(void *context)
{
    turn *current = context;
    order *queue = current->queue;
    if (current->stops) {
        atomic_store(&queue->stopped, true);
    }
    current->ended = false;
    return queue->turns[(atomic_fetch_add(&queue->current, 1) + 1) % MAX_OPEN_TURNS].ended;
}

void turn_end(turn *mine, bool stop)
{
    order *queue = mine->queue;
    uint64_t number = mine->number;
    mine->stops = stop;
    for (bool ours = pool_update(queue->threads, mark_ended, mine); ours; number++) {
        turn *current = &queue->turns[number % MAX_OPEN_TURNS];
        release_held(current);
        ours = pool_update(queue->threads, pass_on, current);
    }
}
