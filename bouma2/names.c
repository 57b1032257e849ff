/* The public enumerations as text. */
#include "bouma2.h"

const char *bouma2_version(void)
{
    return BOUMA2_VERSION_TEXT;
}

const char *bouma2_status_text(bouma2_status status)
{
    switch (status) {
    case BOUMA2_OK:
        return "success";
    case BOUMA2_STOPPED:
        return "stopped by the callback";
    case BOUMA2_ERROR_MEMORY:
        return "out of memory";
    case BOUMA2_ERROR_ARGUMENT:
        return "invalid argument";
    case BOUMA2_ERROR_LIMIT:
        return "past a limit: 1 MiB a word, 16,777,216 words, 1 GiB of words in all";
    case BOUMA2_ERROR_KERNEL:
        return "this build or processor does not have that kernel";
    case BOUMA2_ERROR_MISUSE:
        return "the scratch or stream is in use, or belongs to another matcher";
    case BOUMA2_ERROR_FORMAT:
        return "not Bouma2 statistics, or damaged";
    case BOUMA2_ERROR_VERSION:
        return "statistics written by a later release";
    case BOUMA2_ERROR_UNSUPPORTED:
        return "not possible with a leftmost-longest matcher";
    }
    return "unknown status";
}

const char *bouma2_kernel_name(bouma2_kernel kernel)
{
    static const char *const names[] = {"auto", "portable", "avx2", "avx512", "neon"};
    return (size_t)kernel < sizeof names / sizeof *names ? names[kernel] : NULL;
}

const char *bouma2_cost_name(bouma2_cost cost)
{
    static const char *const names[] = {"scan-time", "fewest", "rare-in-words", "rare-in-input",
                                        "conditional"};
    return (size_t)cost < sizeof names / sizeof *names ? names[cost] : NULL;
}
