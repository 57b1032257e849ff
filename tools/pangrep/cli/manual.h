/* The texts made from the table of options. Each is appended to `out`. */
#ifndef PANGREP_MANUAL_H
#define PANGREP_MANUAL_H

#include "base/buffer.h"

#define USAGE_LINE "Usage: pangrep [OPTION]... PATTERN [FILE]...\n"

void write_help(buffer *out);
void write_man_page(buffer *out);

#endif
