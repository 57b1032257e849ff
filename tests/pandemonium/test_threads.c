/* One set, a scratch for each thread: each compiles its own regexes, and retunes on its own. */
#include <pthread.h>

#include "pandemonium/harness.h"

enum {
    THREADS = 4,
    LINES = 2000
};

typedef struct {
    rig used;
    const char *text;
} worker;

static void *work(void *argument)
{
    worker *self = argument;
    self->used.status = pan_scratch_new(self->used.set, &self->used.scratch);
    if (self->used.status == PAN_OK) {
        scan(&self->used, self->text, PAN_MODE_ALL);
    }
    pan_scratch_free(self->used.scratch);
    return NULL;
}

static void threads_share_a_set(void **state)
{
    (void)state;
    pan_builder *builder =
        builder_of(PATTERNS("user (\\w+) \\1", "\\d{4}", "(?i)kelvin", "absent"), UNICODE);
    assert_int_equal(pan_builder_set(builder, PAN_OPTION_SHUFFLE, 1), PAN_OK);
    rig shared = rig_from(builder);
    char *text = repeated("user amy amy 2024 \u212Aelvin\nuser amy bo\n", LINES, "");
    pthread_t threads[THREADS];
    worker workers[THREADS];
    for (size_t i = 0; i < THREADS; i++) {
        workers[i] = (worker){.used.set = shared.set, .text = text};
        require(pthread_create(&threads[i], NULL, work, &workers[i]) == 0);
    }
    for (size_t i = 0; i < THREADS; i++) {
        require(pthread_join(threads[i], NULL) == 0);
        assert_int_equal(workers[i].used.status, PAN_OK);
        assert_int_equal(workers[i].used.seen.hits, 3 * LINES);
    }
    free(text);
    rig_free(&shared);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_share_a_set),
    };
    return run_test_group(tests);
}
