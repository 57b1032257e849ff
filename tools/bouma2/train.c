/* train. A failure, in reading or in writing, leaves an earlier statistics file as it was. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "input.h"
#include "matcher.h"
#include "train.h"

static void learn(void *stats, const char *chunk, size_t length)
{
    check_status(bouma2_stats_learn(stats, chunk, length), "training");
}

static bool save_directly(const bouma2_stats *stats, const char *path, const char *mode)
{
    FILE *file = fopen(path, mode);
    if (!file) {
        return false;
    }
    bool written = bouma2_stats_save(stats, write_to_file, file) == BOUMA2_OK;
    return fclose(file) == 0 && written;
}

/* Links, devices and pipes are written through, since a rename would replace them. */
static bool save(const bouma2_stats *stats, const char *path)
{
    struct stat existing;
    if (lstat(path, &existing) == 0 && !S_ISREG(existing.st_mode)) {
        bool saved = save_directly(stats, path, "wb");
        if (!saved) {
            warn("%s", path);
        }
        return saved;
    }
    char *draft = NULL;
    if (asprintf(&draft, "%s.%ld.part", path, (long)getpid()) < 0) {
        errx(EXIT_TROUBLE, "out of memory");
    }
    bool saved = save_directly(stats, draft, "wbx") && rename(draft, path) == 0;
    if (!saved) {
        warn("%s", path);
        remove(draft);
    }
    free(draft);
    return saved;
}

static void refuse_to_overwrite_input(const options *chosen)
{
    struct stat output;
    if (stat(chosen->output_path, &output) != 0 || !S_ISREG(output.st_mode)) {
        return;
    }
    for (char *const *path = input_names(chosen->files); *path; path++) {
        struct stat input;
        int failed = strcmp(*path, "-") == 0 ? fstat(STDIN_FILENO, &input) : stat(*path, &input);
        if (!failed && input.st_dev == output.st_dev && input.st_ino == output.st_ino) {
            errx(EXIT_TROUBLE, "%s: the output is also an input", chosen->output_path);
        }
    }
}

int run_train(const options *chosen)
{
    if (chosen->output_path) {
        refuse_to_overwrite_input(chosen);
    } else if (isatty(STDOUT_FILENO)) {
        errx(EXIT_TROUBLE, "statistics are binary: give -o FILE, or redirect the output");
    }
    bouma2_stats *stats = stats_from_file(chosen->stats_path);
    bool fine = true;
    for (char *const *path = input_names(chosen->files); *path; path++) {
        fine &= input_read(*path, learn, stats);
    }
    if (fine && chosen->output_path) {
        fine = save(stats, chosen->output_path);
    } else if (fine) {
        check_status(bouma2_stats_save(stats, write_to_file, stdout), "saving");
    }
    bouma2_stats_free(stats);
    return fine ? EXIT_SUCCESS : EXIT_TROUBLE;
}
