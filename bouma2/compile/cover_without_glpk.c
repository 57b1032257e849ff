/* In a build without GLPK the greedy cover is final. */
#include "compile/cover.h"

void b2_cover_improve(b2_cover_core *core, b2_cover_part *parts, size_t count, double budget)
{
    (void)core;
    (void)parts;
    (void)count;
    (void)budget;
}
