/* The rows of the benchmark, in the order in which they are printed. */
#include "engine.h"

#include "own_sets.h"

#define WHOLE JOB_BIT(JOB_WORDS_WHOLE)

#define BOUMA2_ROW(name, jobs, traits, ...)                                                        \
    {                                                                                              \
        name, NULL, jobs, ENGINE_OURS | (traits), &bouma2_calls, &(const bouma2_settings)          \
        {                                                                                          \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }
#define PANDEMONIUM_ROW(name, jobs, traits, ...)                                                   \
    {                                                                                              \
        name, NULL, jobs, ENGINE_OURS | (traits), &pandemonium_calls,                              \
            &(const pandemonium_settings)                                                          \
        {                                                                                          \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }
#define VECTORSCAN_ROW(name, way_name, jobs, traits, way)                                          \
    {                                                                                              \
        name, name "/" way_name, jobs, ENGINE_CACHED | (traits), &vectorscan_calls,                \
            &(const vectorscan_settings)                                                           \
        {                                                                                          \
            way, ((traits)&ENGINE_AVX2) != 0                                                       \
        }                                                                                          \
    }
#define FILTERED_ROW(way_name, way)                                                                \
    {                                                                                              \
        "filtered-re2", "filtered-re2/" way_name, REGEX_JOBS, ENGINE_CACHED | ENGINE_SLOW,         \
            &filtered_re2_calls, &(const filtered_way)                                             \
        {                                                                                          \
            way                                                                                    \
        }                                                                                          \
    }

const engine engines[] = {
    BOUMA2_ROW("bouma2", WORD_JOBS, 0, .kernel = BOUMA2_KERNEL_AUTO),
    VECTORSCAN_ROW("vectorscan", "literals", WORD_JOBS, 0, VECTORSCAN_LITERALS),
    VECTORSCAN_ROW("vectorscan", "escaped", WORD_JOBS, ENGINE_OPTIONAL,
                   VECTORSCAN_ESCAPED_LITERALS),
    {"aho-corasick", NULL, WORD_JOBS, ENGINE_PLAIN, &aho_corasick_calls, NULL},
    BOUMA2_ROW("bouma2-avx2", WORD_JOBS, ENGINE_AVX2, .kernel = BOUMA2_KERNEL_AVX2),
    VECTORSCAN_ROW("vectorscan-avx2", "literals", WORD_JOBS, ENGINE_AVX2, VECTORSCAN_LITERALS),
    VECTORSCAN_ROW("vectorscan-avx2", "escaped", WORD_JOBS, ENGINE_AVX2 | ENGINE_OPTIONAL,
                   VECTORSCAN_ESCAPED_LITERALS),
    BOUMA2_ROW("bouma2-portable", WHOLE, 0, .kernel = BOUMA2_KERNEL_PORTABLE),
    BOUMA2_ROW("bouma2-trained", WHOLE, 0, .learns = true),
    BOUMA2_ROW("bouma2-fewest", WHOLE, 0, .cost = BOUMA2_COST_FEWEST_MOTIFS),
    BOUMA2_ROW("bouma2-rare-in-words", WHOLE, 0, .cost = BOUMA2_COST_RARE_IN_WORDS),
    BOUMA2_ROW("bouma2-rare-in-input", WHOLE, 0, .cost = BOUMA2_COST_RARE_IN_INPUT, .learns = true),
    BOUMA2_ROW("bouma2-conditional", WHOLE, 0, .cost = BOUMA2_COST_CONDITIONAL, .learns = true),
    BOUMA2_ROW("paper-fewest", WHOLE, 0, .cost = BOUMA2_COST_FEWEST_MOTIFS, .as_in_paper = true),
    BOUMA2_ROW("paper-rare-in-words", WHOLE, 0, .cost = BOUMA2_COST_RARE_IN_WORDS,
               .as_in_paper = true),
    BOUMA2_ROW("paper-rare-in-input", WHOLE, 0, .cost = BOUMA2_COST_RARE_IN_INPUT,
               .as_in_paper = true, .learns = true),

    PANDEMONIUM_ROW("pandemonium", REGEX_JOBS, 0, 0),
    VECTORSCAN_ROW("vectorscan", "lines", REGEX_JOBS, 0, VECTORSCAN_LINES),
    VECTORSCAN_ROW("vectorscan", "buffer", JOB_BIT(JOB_BUFFER), ENGINE_OPTIONAL, VECTORSCAN_BUFFER),
    {"re2-set", NULL, REGEX_JOBS, ENGINE_SLOW, &re2_set_calls, NULL},
    FILTERED_ROW("re2", FILTERED_THEN_RE2),
    FILTERED_ROW("pcre2", FILTERED_THEN_PCRE2),
    {"pcre2-loop", NULL, REGEX_JOBS, ENGINE_PLAIN | ENGINE_SLOW, &pcre2_loop_calls, NULL},
    {"limit", NULL, CAPTURE_JOBS, 0, &limit_calls, NULL},
    PANDEMONIUM_ROW("pandemonium-mode-all", JOB_BIT(JOB_CLASSIFY), 0, .mode_all = true),
    PANDEMONIUM_ROW("pandemonium-many", CALL_JOBS, 0, .many = true),
    PANDEMONIUM_ROW("pandemonium-tuned", JOB_BIT(JOB_BUFFER), 0, .tuned = true, .effort = 0),
    PANDEMONIUM_ROW("pandemonium-solved", JOB_BIT(JOB_BUFFER), 0, .tuned = true, .effort = 100),
    PANDEMONIUM_ROW("pandemonium-avx2", CALL_JOBS, ENGINE_AVX2, .avx2 = true),
    VECTORSCAN_ROW("vectorscan-avx2", "lines", REGEX_JOBS, ENGINE_AVX2 | ENGINE_OPTIONAL,
                   VECTORSCAN_LINES),
};

const size_t engine_count = sizeof engines / sizeof *engines;

bool engine_runs_here(const engine *candidate)
{
    return !(candidate->traits & ENGINE_AVX2) || bouma2_kernel_available(BOUMA2_KERNEL_AVX2);
}
