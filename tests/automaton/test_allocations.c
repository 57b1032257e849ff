/* Each allocation fails in turn, with so little room that states are forgotten on the way. */
#include "support/check.h"

#include "automaton/panels.h"
#include "base/hash.h"
#include "harness.h"
#include "proof/failing_allocator.h"

static const char record[] =
    "a line of more than forty bytes, with ab12 at example.org: \xD0\xB6\xD1\x83\xD0\xBA \xE9 x\n";

static bool screen_all(pan_screen *screen, uint64_t *digest)
{
    pan_passed_list passed;
    if (!pan_screen_run(screen, (const uint8_t *)record, strlen(record), false, &passed)) {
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
        (void)WITH_RETRY(done, false, screen_all(screen, digest));
    }
    pan_screen_free(screen);
    pan_automata_free(automata);
    return done ? SCENARIO_FINISHED : SCENARIO_OUT_OF_MEMORY;
}

static bool read_by_all(pan_panels *panels, const char *line, pan_tally *tally)
{
    *tally =
        (pan_tally){.items = tally->items, .record = tally->record + 1, .length = strlen(line)};
    for (size_t i = 0; i < panels->list.count; i++) {
        pan_panel *panel = panels->list.items[i];
        pan_subject subject = {(const uint8_t *)line, tally->length};
        if (!pan_panel_begin(panel) || !pan_panel_read(panel, subject, subject.length, tally)) {
            return false;
        }
    }
    return true;
}

static size_t most_panels;

/* A division, long before it is due. One that fails changes no answer. */
static scenario_end review_scenario(uint64_t *digest)
{
    char line[400] = "abc--xyz abc--zyx";
    random_source random = {1};
    for (size_t at = strlen(line); at + 1 < sizeof line; at++) {
        line[at] = "abc"[random_below(&random, 3)];
    }
    const pan_source sources[] = {source_of("a.{4}z", 0), source_of("b.{4}y", 0),
                                  source_of("c.{4}x", 0)};
    pan_passed passed[COUNT_OF(sources)];
    pan_tally tally = {.items = passed};
    pan_panels panels = {.roster = {NULL, sources, COUNT_OF(sources)}};
    bool done = WITH_RETRY(panels.roster.automata, NULL, pan_automata_new(SIZE_MAX)) != NULL;
    if (done && WITH_RETRY(done, false, pan_panels_fill(&panels))) {
        (void)WITH_RETRY(done, false, read_by_all(&panels, line, &tally));
    }
    if (done) {
        panels.list.items[0]->review.due_states = 0;
        pan_panels_review(&panels);
        most_panels = pan_max(most_panels, panels.list.count);
        (void)WITH_RETRY(done, false, read_by_all(&panels, line, &tally));
    }
    for (size_t i = 0; i < tally.count; i++) {
        *digest |= 1U << passed[i].member;
    }
    pan_panels_release(&panels);
    pan_automata_free(panels.roster.automata);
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
    assert_true(most_panels > 1);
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
