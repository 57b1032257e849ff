/* Each allocation fails in turn, with so little room that states are forgotten on the way. */
#include "support/check.h"

#include "base/hash.h"
#include "harness.h"
#include "proof/failing_allocator.h"

static const char record[] =
    "a line of more than forty bytes, with ab12 at example.org: \xD0\xB6\xD1\x83\xD0\xBA \xE9 x\n";

static bool screen_all(pan_screen *screen, const char *line, uint64_t *digest)
{
    pan_passed_list passed;
    if (!pan_screen_run(screen, (const uint8_t *)line, strlen(line), false, &passed)) {
        return false;
    }
    for (size_t i = 0; i < passed.count; i++) {
        *digest = pan_mix(*digest, 2 * passed.items[i].member + passed.items[i].sure);
    }
    return true;
}

static scenario_end screen_scenario(uint64_t *digest)
{
    const pan_source sources[] = {source_of("\\b\\w{3}\\b", PAN_UTF8 | PAN_UCP),
                                  source_of("^a.*z", 0), source_of("([a-z]+\\.){1,5}org", 0),
                                  source_of("(.)\\1|[a-z]{2,9}\\d", PAN_CASELESS)};
    pan_automata *automata = NULL;
    pan_screen *screen = NULL;
    bool done = false;
    if (WITH_RETRY(automata, NULL, pan_automata_new(3000)) != NULL &&
        WITH_RETRY(screen, NULL, pan_screen_new(automata, sources, COUNT_OF(sources))) != NULL) {
        (void)WITH_RETRY(done, false, screen_all(screen, record, digest));
    }
    pan_screen_free(screen);
    pan_automata_free(automata);
    return done ? SCENARIO_FINISHED : SCENARIO_OUT_OF_MEMORY;
}

/* Long enough for both kinds of review. One that fails changes no answer. */
static scenario_end review_scenario(uint64_t *digest)
{
    const pan_source sources[] = {source_of("a.{7}z", 0), source_of("b.{7}y", 0),
                                  source_of("[a-d]", 0), source_of("c.{7}x", 0)};
    pan_automata *automata = NULL;
    pan_screen *screen = NULL;
    bool done =
        WITH_RETRY(automata, NULL, pan_automata_new(PAN_USUAL_STATE_BYTES)) != NULL &&
        WITH_RETRY(screen, NULL, pan_screen_new(automata, sources, COUNT_OF(sources))) != NULL;
    random_source random = {1};
    for (size_t count = 0; done && count < 200; count++) {
        char line[100] = {0};
        for (size_t at = 0; at + 1 < sizeof line; at++) {
            line[at] = "abcdxyz"[random_below(&random, at == 90 ? 7 : 4)];
        }
        (void)WITH_RETRY(done, false, screen_all(screen, line, digest));
    }
    pan_screen_free(screen);
    pan_automata_free(automata);
    return done ? SCENARIO_FINISHED : SCENARIO_OUT_OF_MEMORY;
}

static bool find_all(pan_finder *finder, uint64_t *digest)
{
    uint64_t sum = 0;
    pan_span spans[3] = {{0, 0}};
    size_t attempt = 0;
    pan_find_result result = pan_finder_open(finder, (const uint8_t *)record, strlen(record), 0);
    while (result == PAN_FIND_FOUND &&
           (result = pan_finder_next(finder, spans[0].end, &attempt)) == PAN_FIND_FOUND &&
           (result = pan_finder_match(finder, attempt, true, spans, 3)) == PAN_FIND_FOUND) {
        sum = pan_mix(pan_mix(sum, spans[0].end), spans[1].start + spans[2].end);
    }
    *digest = sum;
    return result != PAN_FIND_NO_MEMORY;
}

static scenario_end finder_scenario(uint64_t *digest)
{
    const pan_source source =
        source_of("(\\w|\\w\\w|x*)+(?>(\\d)*)[^ ]", PAN_UTF8 | PAN_UCP | PAN_LONGEST);
    pan_automata *automata = NULL;
    pan_finder *finder = NULL;
    bool done = false;
    if (WITH_RETRY(automata, NULL, pan_automata_new(2000)) != NULL &&
        WITH_RETRY(finder, NULL, pan_finder_new(automata, &source)) != NULL) {
        (void)WITH_RETRY(done, false, find_all(finder, digest));
    }
    pan_finder_free(finder);
    pan_automata_free(automata);
    return done ? SCENARIO_FINISHED : SCENARIO_OUT_OF_MEMORY;
}

static void screens(void **state)
{
    (void)state;
    fail_each_allocation(screen_scenario);
    fail_each_allocation(review_scenario);
}

static void finders(void **state)
{
    (void)state;
    fail_each_allocation(finder_scenario);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(screens), cmocka_unit_test(finders)};
    return run_test_group(tests);
}
