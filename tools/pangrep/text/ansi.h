/* The layer that drops terminal escapes: colours, cursor moves, titles and links. */
#ifndef PANGREP_ANSI_H
#define PANGREP_ANSI_H

#include "input/source.h"

source *source_strip_ansi(source *below, char separator);

#endif
