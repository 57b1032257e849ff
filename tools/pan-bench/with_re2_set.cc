// RE2::Set, line by line. It builds its DFA while it scans, and only a new set forgets that.
#include "re2_common.h"

#include <re2/set.h>

#include <cstdio>
#include <memory>

namespace
{

struct set_state {
    RE2::Options options;
    std::vector<std::string> patterns;
    pattern_fate *fates = nullptr;
    std::unique_ptr<RE2::Set> set; // null once it has been used
    re2_numbering numbering;
};

bool compile(set_state *state)
{
    state->set = std::make_unique<RE2::Set>(state->options, RE2::UNANCHORED);
    state->numbering.ids.clear();
    auto add = [state](const std::string &text) { return state->set->Add(text, nullptr) >= 0; };
    for (uint32_t i = 0; i < state->patterns.size(); i++) {
        if (add_pattern(state->patterns[i], &state->fates[i], add)) {
            state->numbering.ids.push_back(i);
        }
    }
    return state->set->Compile();
}

void *build(const workload *work, const void * /* settings */, engine_facts *facts)
{
    auto state = std::make_unique<set_state>();
    state->options = re2_options(work);
    state->patterns = re2_patterns(work);
    state->fates = facts->fates;
    size_t heap_before = heap_in_use();
    if (!compile(state.get())) {
        snprintf(facts->note, NOTE_SIZE, "the set is too large");
        return nullptr;
    }
    facts->learns = true;
    facts->bytes = heap_in_use() - heap_before;
    snprintf(facts->note, NOTE_SIZE, "bytes leave out the DFA cache%s",
             work->row.utf8 ? "; \\w and \\b know only ASCII" : "");
    return state.release();
}

bool begin(void *opaque)
{
    auto *state = static_cast<set_state *>(opaque);
    return state->set || compile(state);
}

bool scan(void *opaque, const batch *todo)
{
    auto *state = static_cast<set_state *>(opaque);
    bool complete = true;
    for (size_t line = todo->from; line < todo->to; line++) {
        RE2::Set::ErrorInfo error{};
        state->set->Match(line_of(todo, line), &state->numbering.indices, &error);
        complete &= error.kind == RE2::Set::kNoError;
        complete &= state->numbering.settle(todo, line, state->fates);
    }
    return complete;
}

void end(void *state, engine_facts * /* facts */)
{
    static_cast<set_state *>(state)->set.reset();
}

void destroy(void *state)
{
    delete static_cast<set_state *>(state);
}

} // namespace

const engine_calls re2_set_calls = {build, begin, scan, end, destroy};
