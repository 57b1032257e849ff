// FilteredRE2, line by line. Vectorscan's literal matcher finds its atoms, and the patterns that
// pass go to RE2 or to PCRE2's JIT.
#include "re2_common.h"

extern "C" {
#include "vectorscan_database.h"
}

#include <re2/filtered_re2.h>

#include <algorithm>
#include <clocale>
#include <cstdio>
#include <cwctype>
#include <memory>

namespace
{

constexpr int shortest_atom = 3;

// Atoms are in lower case, and Vectorscan's literals fold only ASCII. This folds the characters of
// two bytes, which cover the Latin, Greek and Cyrillic scripts.
class case_folder
{
  public:
    case_folder()
    {
        locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
        for (wint_t code = 0; code < codes; code++) {
            wint_t folded = unicode ? towlower_l(code, unicode) : code;
            lower[code] = static_cast<uint16_t>(folded >= 0x80 && folded < codes ? folded : code);
        }
        if (unicode) {
            freelocale(unicode);
        }
    }

    static bool begins_pair(char byte)
    {
        return (byte & 0xe0) == 0xc0;
    }

    re2::StringPiece fold(re2::StringPiece line)
    {
        copy.assign(line.data(), line.size());
        char *text = copy.data();
        for (size_t i = 0; i + 1 < line.size(); i++) {
            if (begins_pair(text[i])) {
                unsigned code = lower[(text[i] & 0x1f) << 6 | (text[i + 1] & 0x3f)];
                text[i] = static_cast<char>(0xc0 | code >> 6);
                text[++i] = static_cast<char>(0x80 | (code & 0x3f));
            }
        }
        return copy;
    }

  private:
    static constexpr wint_t codes = 0x800;
    uint16_t lower[codes] = {};
    std::string copy;
};

struct filter_state {
    filtered_way way = FILTERED_THEN_RE2;
    RE2::Options options;
    std::vector<std::string> patterns;
    pattern_fate *fates = nullptr;
    std::unique_ptr<re2::FilteredRE2> filter; // null once its DFAs have been used
    re2_numbering numbering;
    std::vector<std::string> atoms;    // sorted, so that the cache's key is always the same
    std::vector<int> atom_numbers;     // the filter's number for each
    hs_database_t *database = nullptr; // null if there are no atoms
    hs_scratch_t *scratch = nullptr;
    std::unique_ptr<case_folder> folder; // null if no atom needs it
    std::vector<int> found_atoms;

    ~filter_state()
    {
        hs_free_scratch(scratch);
        hs_free_database(database);
    }
};

bool compile_filter(filter_state *state)
{
    state->filter = std::make_unique<re2::FilteredRE2>(shortest_atom);
    state->numbering.ids.clear();
    auto add = [state](const std::string &text) {
        int index = 0;
        return state->filter->Add(text, state->options, &index) == RE2::NoError;
    };
    for (uint32_t i = 0; i < state->patterns.size(); i++) {
        if (add_pattern(state->patterns[i], &state->fates[i], add)) {
            state->numbering.ids.push_back(i);
        }
    }
    if (state->numbering.ids.empty()) {
        return false;
    }
    std::vector<std::string> atoms;
    state->filter->Compile(&atoms);
    state->atoms = atoms;
    std::sort(state->atoms.begin(), state->atoms.end());
    state->atom_numbers.resize(atoms.size());
    for (size_t i = 0; i < atoms.size(); i++) {
        auto place = std::lower_bound(state->atoms.begin(), state->atoms.end(), atoms[i]);
        state->atom_numbers[static_cast<size_t>(place - state->atoms.begin())] =
            static_cast<int>(i);
    }
    return true;
}

// Adds the database's time and size to the facts.
bool compile_atoms(const workload *work, filter_state *state, engine_facts *facts)
{
    std::vector<byte_span> spans;
    for (std::string &atom : state->atoms) {
        spans.push_back({atom.data(), atom.size()});
        if (work->row.utf8 && !state->folder &&
            std::any_of(atom.begin(), atom.end(), case_folder::begins_pair)) {
            state->folder = std::make_unique<case_folder>();
        }
    }
    text_file words = {nullptr, spans.data(), spans.size()};
    database_recipe recipe = {&words, SYNTAX_LITERALS, HS_FLAG_CASELESS | HS_FLAG_SINGLEMATCH,
                              false};
    // The literal interface refuses a word that begins with NUL.
    text_file escaped = words_as_regexes(&words);
    if (state->atoms.front()[0] == '\0') {
        recipe.patterns = &escaped;
        recipe.syntax = SYNTAX_ESCAPED_WORDS;
    }
    std::vector<pattern_fate> fates(spans.size(), PATTERN_EXACT);
    engine_facts atom_facts = {};
    atom_facts.fates = fates.data();
    state->database = vectorscan_database(&recipe, work->cache_folder, &atom_facts);
    text_file_free(&escaped);
    facts->compile_seconds += atom_facts.compile_seconds;
    facts->compile_is_stored = atom_facts.compile_is_stored;
    facts->bytes += atom_facts.bytes;
    snprintf(facts->note, NOTE_SIZE, "%s", atom_facts.note);
    return state->database && hs_alloc_scratch(state->database, &state->scratch) == HS_SUCCESS;
}

void *build(const workload *work, const void *settings, engine_facts *facts)
{
    auto state = std::make_unique<filter_state>();
    state->way = *static_cast<const filtered_way *>(settings);
    state->options = re2_options(work);
    state->patterns = re2_patterns(work);
    state->fates = facts->fates;
    size_t heap_before = heap_in_use();
    double started = processor_seconds();
    if (!compile_filter(state.get())) {
        snprintf(facts->note, NOTE_SIZE, "RE2 takes none of the patterns");
        return nullptr;
    }
    facts->compile_seconds = processor_seconds() - started;
    facts->bytes = heap_in_use() - heap_before;
    if (!state->atoms.empty() && !compile_atoms(work, state.get(), facts)) {
        return nullptr;
    }
    facts->learns = state->way == FILTERED_THEN_RE2;
    snprintf(facts->note, NOTE_SIZE, "%zu atoms, then %s", state->atoms.size(),
             facts->learns ? "RE2" : "PCRE2");
    return state.release();
}

bool begin(void *opaque)
{
    auto *state = static_cast<filter_state *>(opaque);
    return state->filter || compile_filter(state);
}

int note_atom(unsigned id, unsigned long long /* start */, unsigned long long /* end */,
              unsigned /* flags */, void *context)
{
    auto *state = static_cast<filter_state *>(context);
    state->found_atoms.push_back(state->atom_numbers[id]);
    return 0;
}

bool find_atoms(filter_state *state, re2::StringPiece line)
{
    state->found_atoms.clear();
    if (state->folder) {
        line = state->folder->fold(line);
    }
    return !state->database ||
           hs_scan(state->database, line.data(), static_cast<unsigned>(line.size()), 0,
                   state->scratch, note_atom, state) == HS_SUCCESS;
}

bool scan(void *opaque, const batch *todo)
{
    auto *state = static_cast<filter_state *>(opaque);
    re2_numbering &numbering = state->numbering;
    // A caller can skip lines without atoms, unless some pattern needs none.
    state->filter->AllPotentials({}, &numbering.indices);
    bool needs_atoms = numbering.indices.empty();
    // RE2's first match is the answer only if PCRE2 can refute none.
    pattern_fate *fates_end = state->fates + state->patterns.size();
    bool exact = std::find(state->fates, fates_end, PATTERN_APPROXIMATED) == fates_end;
    bool complete = true;
    for (size_t line = todo->from; line < todo->to; line++) {
        complete &= find_atoms(state, line_of(todo, line));
        if (needs_atoms && state->found_atoms.empty()) {
            continue;
        }
        if (state->way == FILTERED_THEN_PCRE2) {
            state->filter->AllPotentials(state->found_atoms, &numbering.indices);
            complete &= numbering.settle(todo, line, nullptr);
            continue;
        }
        if (todo->job == JOB_CLASSIFY && exact) {
            int first = state->filter->FirstMatch(line_of(todo, line), state->found_atoms);
            numbering.indices.assign(first >= 0 ? 1 : 0, first);
        } else {
            state->filter->AllMatches(line_of(todo, line), state->found_atoms, &numbering.indices);
        }
        complete &= numbering.settle(todo, line, state->fates);
    }
    return complete;
}

void end(void *opaque, engine_facts * /* facts */)
{
    auto *state = static_cast<filter_state *>(opaque);
    if (state->way == FILTERED_THEN_RE2) {
        state->filter.reset();
    }
}

void destroy(void *state)
{
    delete static_cast<filter_state *>(state);
}

} // namespace

const engine_calls filtered_re2_calls = {build, begin, scan, end, destroy};
