/* Reading a mapped page past the end of its file raises SIGBUS. The handler finds the view in a
 * fixed table, puts zeros in place of the rest of it, and returns, so the reader needs no jump out
 * of the library. Invariant: an entry's `data` is set only while the mapping exists. */
#include "input/view.h"

#include <signal.h>
#include <stdatomic.h>
#include <sys/mman.h>
#include <unistd.h>

/* A few for each thread. When all are taken, files are read instead. */
enum {
    MAX_VIEWS = 256
};

struct view {
    _Atomic(char *) data;
    atomic_size_t length; /* 0 while the entry is free */
    atomic_size_t sound_length;
    size_t holders;
};

static view views[MAX_VIEWS];
static size_t page_size;

static bool patch_view(view *mapped, const char *address)
{
    char *data = atomic_load(&mapped->data);
    size_t length = atomic_load(&mapped->length);
    size_t offset = (uintptr_t)address - (uintptr_t)data;
    if (data == NULL || offset >= length) {
        return false;
    }
    offset -= offset % page_size;
    size_t sound = atomic_load(&mapped->sound_length);
    while (offset < sound && !atomic_compare_exchange_weak(&mapped->sound_length, &sound, offset)) {
    }
    return mmap(data + offset, length - offset, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED,
                -1, 0) != MAP_FAILED;
}

static void on_bus_error(int number, siginfo_t *details, void *context)
{
    (void)context;
    for (size_t i = 0; i < MAX_VIEWS; i++) {
        if (patch_view(&views[i], details->si_addr)) {
            return;
        }
    }
    signal(number, SIG_DFL);
    raise(number);
}

void view_catch_faults(void)
{
    struct sigaction action = {.sa_sigaction = on_bus_error, .sa_flags = SA_SIGINFO};
    page_size = (size_t)sysconf(_SC_PAGESIZE);
    sigaction(SIGBUS, &action, NULL);
}

static view *claim_entry(size_t length)
{
    for (size_t i = 0; i < MAX_VIEWS; i++) {
        size_t unused = 0;
        if (atomic_compare_exchange_strong(&views[i].length, &unused, length)) {
            return &views[i];
        }
    }
    return NULL;
}

view *view_map(int descriptor, uint64_t offset, size_t length)
{
    view *mapped = claim_entry(length);
    if (mapped == NULL) {
        return NULL;
    }
    char *data = mmap(NULL, length, PROT_READ, MAP_SHARED, descriptor, (off_t)offset);
    if (data == MAP_FAILED) {
        atomic_store(&mapped->length, 0);
        return NULL;
    }
    madvise(data, length, MADV_SEQUENTIAL);
    mapped->holders = 1;
    atomic_store(&mapped->sound_length, length);
    atomic_store(&mapped->data, data);
    return mapped;
}

const char *view_data(const view *mapped)
{
    return atomic_load(&mapped->data);
}

void view_hold(view *mapped)
{
    mapped->holders++;
}

void view_release(view *mapped)
{
    if (mapped != NULL && --mapped->holders == 0) {
        munmap(atomic_exchange(&mapped->data, NULL), atomic_load(&mapped->length));
        atomic_store(&mapped->length, 0);
    }
}

bool view_lost_before(const view *mapped, const char *end)
{
    return atomic_load(&mapped->sound_length) < (size_t)(end - view_data(mapped));
}
