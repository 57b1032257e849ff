/* In a build without GLPK the greedy cover is final. */
#include "compile/cover_glpk.h"

void b2_cover_improve(b2_cover_residue *residue, b2_cover_part *parts, size_t count, double budget)
{
    (void)residue;
    (void)parts;
    (void)count;
    (void)budget;
}
