/* The builder's fields, which tests reach into to choose between two forms of one kernel. */
#ifndef BOUMA2_COMPILE_BUILDER_H
#define BOUMA2_COMPILE_BUILDER_H

#include "matcher.h"

struct bouma2_builder {
    b2_words words;
    b2_settings settings;
    const bouma2_stats *stats;
};

#endif
