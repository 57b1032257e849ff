// What the two engines that use RE2 share. It is C++.
#ifndef PAN_BENCH_RE2_COMMON_H
#define PAN_BENCH_RE2_COMMON_H

#include <malloc.h>
#include <re2/re2.h>

#include <string>
#include <vector>

extern "C" {
#include "engine.h"
#include "peer_patterns.h"
}

// RE2 gets memory enough to keep every state of its DFAs.
inline RE2::Options re2_options(const workload *work)
{
    RE2::Options options;
    options.set_encoding(work->row.utf8 ? RE2::Options::EncodingUTF8
                                        : RE2::Options::EncodingLatin1);
    options.set_max_mem(int64_t{8} << 30);
    options.set_log_errors(false);
    options.set_never_capture(true);
    return options;
}

inline std::vector<std::string> re2_patterns(const workload *work)
{
    text_file plain = regexes_for_peers(&work->patterns);
    std::vector<std::string> patterns;
    patterns.reserve(plain.count);
    for (size_t i = 0; i < plain.count; i++) {
        patterns.emplace_back(plain.lines[i].data, plain.lines[i].length);
    }
    text_file_free(&plain);
    return patterns;
}

// Offers `add` a pattern, and if that fails its loosened form. The fate keeps the outcome for the
// next trial.
template <typename adder>
bool add_pattern(const std::string &pattern, pattern_fate *fate, adder add)
{
    if (*fate == PATTERN_EXACT && !add(pattern)) {
        *fate = PATTERN_APPROXIMATED;
    }
    if (*fate == PATTERN_APPROXIMATED) {
        std::string loose(pattern.size(), '\0');
        loose.resize(loosen_regex(pattern.c_str(), pattern.size(), loose.data()));
        *fate = add(loose) ? PATTERN_APPROXIMATED : PATTERN_REFUSED;
    }
    return *fate != PATTERN_REFUSED;
}

inline size_t heap_in_use()
{
    struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

// The patterns that RE2 took, and a line's candidates among them.
struct re2_numbering {
    std::vector<uint32_t> ids; // by RE2's index
    std::vector<int> indices;  // RE2 fills this in for each line
    std::vector<uint32_t> candidates;

    bool settle(const batch *todo, size_t line, const pattern_fate *fates)
    {
        if (indices.empty()) {
            return true;
        }
        candidates.clear();
        for (int index : indices) {
            candidates.push_back(ids[static_cast<size_t>(index)]);
        }
        return settle_candidates(todo, line, candidates.data(), candidates.size(), fates);
    }
};

inline re2::StringPiece line_of(const batch *todo, size_t line)
{
    return {static_cast<const char *>(todo->half->starts[line]), todo->half->lengths[line]};
}

#endif
