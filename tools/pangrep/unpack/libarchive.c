/* Loaded once, by whichever thread comes first, and never unloaded. */
#include "unpack/libarchive.h"

#include <dlfcn.h>
#include <locale.h>
#include <pthread.h>
#include <stdbool.h>
#include <string.h>

static void *library;
static libarchive functions;
static bool is_complete;
static locale_t utf8_locale;

/* ISO C has no cast from what dlsym returns to a pointer to a function. */
static bool find(void *function, const char *name)
{
    void *address = dlsym(library, name);
    memcpy(function, &address, sizeof(address));
    return address != NULL;
}

static void load(void)
{
    library = dlopen(LIBARCHIVE_SONAME, RTLD_LAZY);
    is_complete = library != NULL;
#define FIND(name) is_complete = is_complete && find(&functions.name, "archive_" #name);
    LIBARCHIVE_FUNCTIONS(FIND)
    utf8_locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
}

const libarchive *libarchive_load(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    return is_complete ? &functions : NULL;
}

void libarchive_enable(struct archive *handle, const char *function)
{
    int (*enable)(struct archive *) = NULL;
    if (find(&enable, function)) {
        enable(handle);
    }
}

int libarchive_next_header(struct archive *handle, struct archive_entry **entry, const char **name)
{
    locale_t before = uselocale(utf8_locale);
    int status = functions.read_next_header(handle, entry);
    *name =
        status == ARCHIVE_OK || status == ARCHIVE_WARN ? functions.entry_pathname(*entry) : NULL;
    uselocale(before);
    return status;
}
