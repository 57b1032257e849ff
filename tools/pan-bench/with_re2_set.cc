// RE2::Set, line by line. It builds its DFA while it scans, and gets memory enough to keep all of
// it, so that every pass but the first is warm. Patterns that it refuses are left out.
extern "C" {
#include "engine.h"
}

#include <malloc.h>
#include <re2/re2.h>
#include <re2/set.h>

#include <cstdio>
#include <memory>
#include <vector>

namespace
{

constexpr int64_t ample_memory = int64_t{8} << 30;

struct set_state {
    std::unique_ptr<RE2::Set> set;
    std::vector<size_t> ids; // by index in the set
};

size_t heap_in_use()
{
    struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

void *build(const workload *job, const void * /* settings */, engine_facts *facts)
{
    size_t heap_before = heap_in_use();
    RE2::Options options;
    options.set_encoding(job->row.utf8 ? RE2::Options::EncodingUTF8 : RE2::Options::EncodingLatin1);
    options.set_max_mem(ample_memory);
    options.set_log_errors(false);
    auto state = std::make_unique<set_state>();
    state->set = std::make_unique<RE2::Set>(options, RE2::UNANCHORED);
    for (size_t i = 0; i < job->patterns.count; i++) {
        byte_span pattern = job->patterns.lines[i];
        if (state->set->Add({pattern.data, pattern.length}, nullptr) < 0) {
            facts->fates[i] = PATTERN_REFUSED;
        } else {
            state->ids.push_back(i);
        }
    }
    if (!state->set->Compile()) {
        snprintf(facts->note, NOTE_SIZE, "the set is too large");
        return nullptr;
    }
    facts->warms_up = true;
    facts->bytes = heap_in_use() - heap_before;
    snprintf(facts->note, NOTE_SIZE, "bytes leave out the DFA cache%s",
             job->row.utf8 ? "; \\w and \\b know only ASCII" : "");
    return state.release();
}

bool scan(void *opaque, byte_span input, uint64_t *counts)
{
    const auto *state = static_cast<set_state *>(opaque);
    bool complete = true;
    std::vector<int> matched;
    byte_span line;
    for (size_t offset = 0; next_line(input, &offset, &line);) {
        RE2::Set::ErrorInfo error{};
        state->set->Match({line.data, line.length}, &matched, &error);
        complete &= error.kind == RE2::Set::kNoError;
        for (int index : matched) {
            counts[state->ids[static_cast<size_t>(index)]]++;
        }
    }
    return complete;
}

void finish(void *state, engine_facts * /* facts */)
{
    delete static_cast<set_state *>(state);
}

} // namespace

const engine_calls re2_set_calls = {build, scan, finish};
