/* Every step runs, so that one run reports all faults. */
#include "match/query.h"

#include "match/advice.h"
#include "match/compile.h"
#include "match/load.h"

bool query_prepare(query *search, const options *settings)
{
    const rule_source_array *sources[ROLE_COUNT] = {&settings->rules, &settings->vetoes,
                                                    &settings->record_starts};
    *search = (query){.settings = settings};
    bool sound = true;
    for (rule_role role = 0; role < ROLE_COUNT; role++) {
        rule_set *list = &search->lists[role];
        if (sources[role]->count == 0) {
            continue;
        }
        if (!rule_set_load(list, role, sources[role], settings)) {
            if (settings->definitions.count > 0) {
                return false; /* a missing file of definitions would fault every rule */
            }
            sound = false;
        }
        if (rule_set_compile(list, settings)) {
            warn_of_dialects(list, settings);
            search->mentions |= list->mentions;
        } else {
            sound = false;
        }
    }
    return sound;
}

void query_free(query *search)
{
    for (rule_role role = 0; role < ROLE_COUNT; role++) {
        rule_set_free(&search->lists[role]);
    }
}
