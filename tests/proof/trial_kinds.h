/* The families of trials. Each hands its trials to a runner, and returns how many failed. */
#ifndef TESTS_PROOF_TRIAL_KINDS_H
#define TESTS_PROOF_TRIAL_KINDS_H

#include "trial.h"

typedef bool (*trial_runner)(const trial *tried, trial_tally *tally);

/* A family stops after this many failures, which are most likely of one fault. */
#define ENOUGH_FAILURES 4U

/* Each case as a set of its own, with its subjects and some near misses. */
size_t try_cases_alone(case_list *cases, trial_runner run, trial_tally *tally);

#define LIST(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Every regex of up to `size` atoms and operators, over every string of up to `length`
 * characters. The lists end with NULL. */
typedef struct {
    const char *const *atoms;
    const char *const *wrappers; /* "%s" stands for a smaller regex */
    const char *const *characters;
    size_t size, length;
    unsigned flags;
} small_world;

size_t try_small_world(const small_world *world, trial_runner run, trial_tally *tally);

typedef struct {
    size_t most_patterns;
    size_t subjects; /* for each pattern */
    size_t scan_length;
    unsigned flags;   /* that every pattern has */
    bool related;     /* patterns share their beginnings and ends, as the rules of one program do */
    bool plain_words; /* patterns are all literal */
    bool long_subjects; /* many attempts are joined into subjects of thousands of bytes */
} random_family;

size_t try_random_sets(const random_family *family, seed_range seeds, trial_runner run,
                       trial_tally *tally);

/* Prints the tally. False if few answers had hits, or many had to be excused. */
bool tally_is_convincing(const trial_tally *tally);

#endif
