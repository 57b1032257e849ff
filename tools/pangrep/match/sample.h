/* Typical input, for the library to plan by. With it the rules are planned once, before the search;
 * without it each thread plans them again as it learns. */
#ifndef PANGREP_SAMPLE_H
#define PANGREP_SAMPLE_H

#include "cli/options.h"

/* Leaves `sample` empty unless one of the first operands is a large regular file. */
void sample_input(const options *settings, buffer *sample);

#endif
