/* The rows of the benchmark, in the order in which they are printed. */
#include "engine.h"

#include <bouma2.h>

#define BOUMA2_ROW(name, ...)                                                                      \
    {                                                                                              \
        name, KIND_LITERAL, true, &bouma2_calls, &(const bouma2_settings){__VA_ARGS__}, NULL,      \
    }
#define VECTORSCAN_ROW(way_name, kind, way)                                                        \
    {                                                                                              \
        "vectorscan", kind, false, &vectorscan_calls, &(const vectorscan_way){way},                \
            "vectorscan/" way_name,                                                                \
    }

const engine engines[] = {
    BOUMA2_ROW("bouma2", .kernel = BOUMA2_KERNEL_AUTO),
    VECTORSCAN_ROW("literals", KIND_LITERAL, VECTORSCAN_LITERALS),
    VECTORSCAN_ROW("escaped", KIND_LITERAL, VECTORSCAN_ESCAPED_LITERALS),
    {"aho-corasick", KIND_LITERAL, false, &aho_corasick_calls, NULL, NULL},
    BOUMA2_ROW("bouma2-avx2", .kernel = BOUMA2_KERNEL_AVX2),
    BOUMA2_ROW("bouma2-portable", .kernel = BOUMA2_KERNEL_PORTABLE),
    BOUMA2_ROW("bouma2-trained", .learns = true),
    BOUMA2_ROW("bouma2-fewest", .cost = BOUMA2_COST_FEWEST_MOTIFS),
    BOUMA2_ROW("bouma2-rare-in-words", .cost = BOUMA2_COST_RARE_IN_WORDS),
    BOUMA2_ROW("bouma2-rare-in-input", .cost = BOUMA2_COST_RARE_IN_INPUT, .learns = true),
    BOUMA2_ROW("bouma2-conditional", .cost = BOUMA2_COST_CONDITIONAL, .learns = true),
    BOUMA2_ROW("paper-fewest", .cost = BOUMA2_COST_FEWEST_MOTIFS, .as_in_paper = true),
    BOUMA2_ROW("paper-rare-in-words", .cost = BOUMA2_COST_RARE_IN_WORDS, .as_in_paper = true),
    BOUMA2_ROW("paper-rare-in-input", .cost = BOUMA2_COST_RARE_IN_INPUT, .as_in_paper = true,
               .learns = true),

    {"pandemonium", KIND_REGEX, true, &pandemonium_calls, NULL, NULL},
    VECTORSCAN_ROW("lines", KIND_REGEX, VECTORSCAN_LINES),
    VECTORSCAN_ROW("buffer", KIND_REGEX, VECTORSCAN_BUFFER),
    {"re2-set", KIND_REGEX, false, &re2_set_calls, NULL, NULL},
    {"pcre2-loop", KIND_REGEX, false, &pcre2_loop_calls, NULL, NULL},
};

const size_t engine_count = sizeof engines / sizeof *engines;

bool engine_runs_here(const engine *candidate)
{
    const bouma2_settings *settings = candidate->settings;
    return candidate->calls != &bouma2_calls || settings->kernel == BOUMA2_KERNEL_AUTO ||
           bouma2_kernel_available((bouma2_kernel)settings->kernel);
}
