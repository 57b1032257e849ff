/* One lock guards the queue and whatever threads wait for. Invariant: `working` counts the started
 * threads that have not yet returned from `work`; only they submit jobs or start threads. */
#include "base/pool.h"

#include "base/buffer.h"

#include <sched.h>
#include <stdlib.h>

/* A quarter of the usual size, so that many threads fit under a cap on address space. */
#define STACK_BYTES ((size_t)2 << 20)

/* Together they take about as long as falling asleep and being woken. */
enum {
    TRIES_BEFORE_SLEEP = 200
};

typedef struct {
    pool *owner;
    pthread_t handle;
    cpu_set_t cores; /* all that it may use, once it runs; empty if unknown */
} member;

struct pool {
    pthread_mutex_t lock;
    pthread_cond_t queued;  /* wakes threads that only serve */
    pthread_cond_t changed; /* wakes threads in pool_wait */
    job *first;
    job *last;
    member *members;
    atomic_size_t max_threads;
    atomic_size_t started;
    size_t working;
    size_t idle;
    void (*work)(void *context, size_t thread);
    void *context;
};

void lock_briefly_held(pthread_mutex_t *lock)
{
    for (int tries = 0; tries < TRIES_BEFORE_SLEEP; tries++) {
        if (pthread_mutex_trylock(lock) == 0) {
            return;
        }
        sched_yield();
    }
    pthread_mutex_lock(lock);
}

pool *pool_new(size_t max_threads, void (*work)(void *context, size_t thread), void *context)
{
    pool *threads = allocate_zeroed(1, sizeof(*threads));
    pthread_mutex_init(&threads->lock, NULL);
    pthread_cond_init(&threads->queued, NULL);
    pthread_cond_init(&threads->changed, NULL);
    threads->members = allocate_zeroed(max_threads, sizeof(member));
    threads->max_threads = max_threads;
    threads->started = 1;
    threads->working = 1;
    threads->work = work;
    threads->context = context;
    return threads;
}

void pool_free(pool *threads)
{
    pthread_cond_destroy(&threads->changed);
    pthread_cond_destroy(&threads->queued);
    pthread_mutex_destroy(&threads->lock);
    free(threads->members);
    free(threads);
}

/* Called, and returns, with the lock held. */
static void run_first_job(pool *threads, size_t thread)
{
    job *task = threads->first;
    threads->first = task->next;
    pthread_mutex_unlock(&threads->lock);
    task->run(task, thread);
    lock_briefly_held(&threads->lock);
    atomic_store(&task->done, true);
    pthread_cond_broadcast(&threads->changed);
}

static void work_then_serve(pool *threads, size_t thread)
{
    threads->work(threads->context, thread);
    lock_briefly_held(&threads->lock);
    threads->working--;
    while (threads->working > 0) {
        if (threads->first != NULL) {
            run_first_job(threads, thread);
        } else {
            threads->idle++;
            pthread_cond_wait(&threads->queued, &threads->lock);
            threads->idle--;
        }
    }
    pthread_cond_broadcast(&threads->queued);
    pthread_mutex_unlock(&threads->lock);
}

static void *thread_main(void *argument)
{
    member *self = argument;
    sched_setaffinity(0, sizeof(self->cores), &self->cores);
    work_then_serve(self->owner, (size_t)(self - self->owner->members));
    return NULL;
}

void pool_run(pool *threads)
{
    work_then_serve(threads, 0);
    for (size_t i = 1; i < threads->started; i++) {
        pthread_join(threads->members[i].handle, NULL);
    }
}

/* Linux may queue a new thread behind its creator for milliseconds, while other cores are idle. */
static void start_on_another_core(member *added, pthread_attr_t *attributes)
{
    int current = sched_getcpu();
    if (current >= 0 && sched_getaffinity(0, sizeof(added->cores), &added->cores) == 0) {
        cpu_set_t others = added->cores;
        CPU_CLR((size_t)current, &others);
        if (CPU_COUNT(&others) > 0) {
            pthread_attr_setaffinity_np(attributes, sizeof(others), &others);
        }
    }
}

static void start_thread(pool *threads)
{
    pthread_attr_t attributes;
    if (threads->started == threads->max_threads || pthread_attr_init(&attributes) != 0) {
        return;
    }
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    member *added = &threads->members[threads->started];
    added->owner = threads;
    start_on_another_core(added, &attributes);
    if (pthread_create(&added->handle, &attributes, thread_main, added) == 0) {
        threads->started++;
        threads->working++;
    } else {
        threads->max_threads = threads->started;
    }
    pthread_attr_destroy(&attributes);
}

void pool_grow(pool *threads)
{
    if (threads->started < threads->max_threads) {
        lock_briefly_held(&threads->lock);
        start_thread(threads);
        pthread_mutex_unlock(&threads->lock);
    }
}

void pool_submit(pool *threads, job *task)
{
    lock_briefly_held(&threads->lock);
    task->next = NULL;
    atomic_store(&task->done, false);
    if (threads->first == NULL) {
        /* A lone job is left to its submitter: small inputs wake nobody. */
        threads->first = task;
    } else {
        threads->last->next = task;
        if (threads->idle > 0) {
            pthread_cond_signal(&threads->queued);
        } else {
            start_thread(threads);
        }
        pthread_cond_broadcast(&threads->changed);
    }
    threads->last = task;
    pthread_mutex_unlock(&threads->lock);
}

static bool job_is_done(const void *task)
{
    return atomic_load(&((const job *)task)->done);
}

void pool_await(pool *threads, size_t thread, const job *task)
{
    pool_wait(threads, thread, job_is_done, task);
}

bool pool_update(pool *threads, bool (*step)(void *context), void *context)
{
    lock_briefly_held(&threads->lock);
    bool result = step(context);
    pthread_cond_broadcast(&threads->changed);
    pthread_mutex_unlock(&threads->lock);
    return result;
}

void pool_wait(pool *threads, size_t thread, bool (*ready)(const void *context),
               const void *context)
{
    if (ready(context)) {
        return;
    }
    lock_briefly_held(&threads->lock);
    while (!ready(context)) {
        if (threads->first != NULL) {
            run_first_job(threads, thread);
        } else {
            pthread_cond_wait(&threads->changed, &threads->lock);
        }
    }
    pthread_mutex_unlock(&threads->lock);
}
