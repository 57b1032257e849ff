#include "task.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
#include <time.h>

enum {
    SECOND_NS = 1000000000,
    SIGNAL_CHECK_NS = SECOND_NS / 20
};

typedef struct running {
    task work;
    sem_t done;
    struct running *next;
} running;

/* Under the GIL. A thread never cleans up after itself, as Python may have been finalized. */
static running *abandoned;

static void *run_thread(void *context)
{
    running *started = context;
    started->work.run(started->work.context);
    sem_post(&started->done);
    return NULL;
}

static void forget(running *ended)
{
    sem_destroy(&ended->done);
    free(ended);
}

static void abandon(running *started)
{
    if (started->work.cancelled != NULL) {
        atomic_store(started->work.cancelled, true);
    }
    Py_XINCREF(started->work.needs[0]);
    Py_XINCREF(started->work.needs[1]);
    started->next = abandoned;
    abandoned = started;
}

static void release_those_ended(void)
{
    /* Dropping a reference can run any Python code, so the list is taken away first. */
    running *next = abandoned;
    abandoned = NULL;
    while (next != NULL) {
        running *one = next;
        next = one->next;
        if (sem_trywait(&one->done) != 0) {
            one->next = abandoned;
            abandoned = one;
            continue;
        }
        if (one->work.release != NULL) {
            one->work.release(one->work.context);
        }
        Py_XDECREF(one->work.needs[0]);
        Py_XDECREF(one->work.needs[1]);
        forget(one);
    }
}

static bool ends_soon(running *started)
{
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += SIGNAL_CHECK_NS;
    until.tv_sec += until.tv_nsec / SECOND_NS;
    until.tv_nsec %= SECOND_NS;
    PyThreadState *state = PyEval_SaveThread();
    bool ended = sem_timedwait(&started->done, &until) == 0;
    PyEval_RestoreThread(state);
    return ended;
}

static running *start(const task *work)
{
    running *started = malloc(sizeof *started);
    if (started == NULL) {
        return NULL;
    }
    started->work = *work;
    sem_init(&started->done, 0, 0);
    pthread_t thread;
    if (pthread_create(&thread, NULL, run_thread, started) != 0) {
        forget(started);
        return NULL;
    }
    pthread_detach(thread);
    return started;
}

bool task_run(const task *work)
{
    release_those_ended();
    running *started = start(work);
    if (started == NULL) {
        /* Without a thread, Ctrl-C has to wait. */
        PyThreadState *state = PyEval_SaveThread();
        work->run(work->context);
        PyEval_RestoreThread(state);
        return true;
    }
    while (!ends_soon(started)) {
        if (PyErr_CheckSignals() != 0) {
            abandon(started);
            return false;
        }
    }
    forget(started);
    return true;
}
