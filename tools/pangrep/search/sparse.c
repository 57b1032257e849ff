/* Where NUL ends a line, a hole is a run of empty lines, and all but those that could be context
 * are alike. Elsewhere it is inside one line, which matches the same with fewer zeros. */
#include "search/sparse.h"

#include "match/scan.h"

/* More than any count in a pattern, and than anything that judges a file by its look. */
#define LEAST_KEPT SOURCE_CHUNK
/* Inside a line that may be printed. A smaller hole costs little, and is printed whole. */
#define LEAST_IN_SHOWN_LINE ((uint64_t)16 << 20)

static bool holes_are_lines(const options *settings)
{
    return nul_ends_lines(settings) || (settings->separator == '\0' && !has_records(settings));
}

bool plan_holes(holes *plan, matcher *engine, bool is_plain)
{
    const options *settings = engine->search->settings;
    bool shows_lines = settings->report == REPORT_LINES;
    uint64_t context = settings->before > settings->after ? settings->before : settings->after;
    *plan = (holes){.kept = LEAST_KEPT};
    if (settings->separator == '\0') {
        plan->kept += context;
        bool needs_each = shows_lines || settings->report == REPORT_RULE_COUNTS;
        return is_plain && !has_records(settings) && !(needs_each && selects_empty_lines(engine));
    }
    plan->least = settings->binary == BINARY_AS_TEXT && shows_lines ? LEAST_IN_SHOWN_LINE : 0;
    return is_plain || settings->report != REPORT_COUNTS || !holes_are_lines(settings) ||
           !selects_empty_lines(engine);
}

uint64_t count_with_holes(uint64_t selected, const holes *known, matcher *engine)
{
    const options *settings = engine->search->settings;
    if (known->last == NULL || selected == 0 || settings->report != REPORT_COUNTS ||
        !holes_are_lines(settings) || !selects_empty_lines(engine)) {
        return selected;
    }
    selected += known->last->total;
    return selected < settings->max_count ? selected : settings->max_count;
}
