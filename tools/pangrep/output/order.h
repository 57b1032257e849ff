/* Keeps the results of inputs in the order of the inputs, whichever thread finishes first. Each
 * input takes a turn; what it writes before its turn has come is held, up to a bound. */
#ifndef PANGREP_ORDER_H
#define PANGREP_ORDER_H

#include "base/buffer.h"
#include "base/pool.h"

typedef struct order order;
typedef struct turn turn;

/* `separator`, which may be empty, goes between the groups of lines of different inputs. */
order *order_new(pool *threads, const buffer *separator);
void order_free(order *queue);

/* Once stopped, later turns write nothing, and their searches may end. */
bool order_is_stopped(const order *queue);

/* Each number from 0 on must be begun once. It waits while too many earlier turns are open. */
turn *order_begin(order *queue, uint64_t number, size_t thread);

/* Waits until all earlier turns have ended. False if the output was stopped meanwhile. */
bool turn_await(turn *mine);

/* Says that the first group of a file or member comes next. Without `shown`, the group is left out,
 * but still is separated from later ones. */
void turn_open_groups(turn *mine, bool shown);
void turn_write(turn *mine, const char *data, size_t length);

/* With `stop`, no later turn is shown. The turn must not be used again. */
void turn_end(turn *mine, bool stop);

#endif
