/*
 * Threads that start only when there is work for them, and a queue of small jobs.
 *
 * A thread that waits runs queued jobs meanwhile, so one thread is always enough to finish. Jobs
 * themselves never wait. Threads are numbered from 0, the one that calls pool_run.
 */
#ifndef PANGREP_POOL_H
#define PANGREP_POOL_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

/* Takes a lock that is mostly free again before a sleep would end. */
void lock_briefly_held(pthread_mutex_t *lock);

typedef struct pool pool;

typedef struct job {
    void (*run)(struct job *self, size_t thread);
    struct job *next;
    atomic_bool done;
} job;

/* Each thread runs `work` once, then serves the queue until all threads have returned from it. */
pool *pool_new(size_t max_threads, void (*work)(void *context, size_t thread), void *context);
void pool_run(pool *threads);
void pool_free(pool *threads);

/* Starts one more thread, if the maximum and the system allow it. */
void pool_grow(pool *threads);

void pool_submit(pool *threads, job *task);
void pool_await(pool *threads, size_t thread, const job *task);

/* Calls `step` under the pool's lock, and returns its result. Waiting threads then look again. */
bool pool_update(pool *threads, bool (*step)(void *context), void *context);

/* Returns once `ready` holds. It may read only atomic values, which pool_update changes. */
void pool_wait(pool *threads, size_t thread, bool (*ready)(const void *context),
               const void *context);

#endif
