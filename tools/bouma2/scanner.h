/* Scans one input after another, and may re-tune its matcher on the way. */
#ifndef BOUMA2_CLI_SCANNER_H
#define BOUMA2_CLI_SCANNER_H

#include "options.h"

typedef struct scanner scanner;

/* Takes over the matcher. The callback's result is ignored. */
scanner *scanner_new(bouma2_matcher *matcher, const options *chosen, bouma2_match_fn on_match,
                     void *context);
void scanner_free(scanner *scan);

/* Offsets count from the start of this file. False, after a message, if it could not be read. */
bool scanner_run(scanner *scan, const char *path);

/* Since the matcher was last tuned. */
uint64_t scanner_counter(const scanner *scan, bouma2_counter counter);

#endif
