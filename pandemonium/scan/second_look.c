/* Outlines spell each character in its usual bytes. An unusual record may match without holding
 * those, so the core searches it again as it reads, and every pattern that turns up and can be
 * affected is searched for. This only ever adds candidates. */
#include "scan/second_look.h"

typedef struct {
    pan_second_look *look;
    const pan_plan *plan;
    unsigned unusual;
} inquiry;

void pan_second_look_open(pan_second_look *look)
{
    const pan_outlines *outlines = &look->catalog->outlines;
    pan_byte_set firsts = {0};
    pan_byte_set seconds = {0};
    look->doubts.strays = outlines->strays_matter;
    look->doubts.pairs = outlines->rare_cases.count > 0;
    for (size_t i = 0; i < outlines->rare_cases.count; i++) {
        uint8_t encoded[PAN_UTF8_MAX] = {0};
        pan_utf8_encode(outlines->rare_cases.items[i].rare, encoded);
        pan_set_add(&firsts, encoded[0]);
        pan_set_add(&seconds, encoded[1]);
    }
    look->doubts.first_bytes = pan_nibbles_of(&firsts);
    look->doubts.second_bytes = pan_nibbles_of(&seconds);
}

static uint32_t usual_case(const pan_outlines *outlines, uint32_t character)
{
    for (size_t i = 0; i < outlines->rare_cases.count; i++) {
        if (outlines->rare_cases.items[i].rare == character) {
            return outlines->rare_cases.items[i].usual;
        }
    }
    return character;
}

static bool has_rare_case(const pan_second_look *look, pan_subject text)
{
    pan_doubts pairs = look->doubts;
    pairs.strays = false;
    for (size_t at = 0, second = 0; at < text.length; at += second) {
        second = look->kernel->find_doubt(text.text + at, text.length - at, &pairs);
        if (second == SIZE_MAX) {
            break;
        }
        uint32_t character = 0;
        pan_utf8_decode(text.text + at + second - 1, text.length - at - second + 1, &character);
        if (usual_case(&look->catalog->outlines, character) != character) {
            return true;
        }
    }
    return false;
}

unsigned pan_how_unusual(const pan_second_look *look, pan_subject record)
{
    bool strays =
        look->doubts.strays && pan_utf8_valid_prefix(record.text, record.length) < record.length;
    return (strays ? PAN_TRAIT_STRAYS : 0U) |
           (look->doubts.pairs && has_rare_case(look, record) ? PAN_TRAIT_RARE_CASES : 0U);
}

static void suspect(const inquiry *about, uint32_t pattern)
{
    pan_candidate *candidate =
        about->look->catalog->patterns.items[pattern].traits & about->unusual
            ? pan_candidate_for(about->look->candidates, pattern, PAN_ANYWHERE)
            : NULL;
    if (candidate != NULL && candidate->verdict != PAN_YES) {
        pan_settle(about->look->candidates, candidate, PAN_MAYBE);
    }
}

static int on_fragment(void *context, uint32_t id, uint64_t start, uint64_t end)
{
    (void)start;
    (void)end;
    const inquiry *about = context;
    suspect(about, about->plan->triggers.items[id].pattern);
    return 0;
}

/* A usual case is never longer than a rare one. */
static bool fold(const pan_outlines *outlines, pan_subject text, pan_bytes *folded)
{
    folded->count = 0;
    if (!pan_reserve(folded, text.length)) {
        return false;
    }
    for (size_t at = 0; at < text.length;) {
        uint32_t character = 0;
        at += pan_utf8_decode(text.text + at, text.length - at, &character);
        character = character < PAN_FIRST_HIGH ? character : usual_case(outlines, character);
        folded->count += pan_utf8_encode(character, folded->items + folded->count);
    }
    return true;
}

static bool search_as_it_reads(inquiry *about, pan_course *course, const pan_record *record)
{
    pan_bytes *folded = &about->look->folded;
    pan_subject text = {0};
    if ((course->second_core == NULL &&
         bouma2_scratch_new(course->plan->matcher, &course->second_core) != BOUMA2_OK) ||
        !pan_make_valid(about->look->valid, record, &text) ||
        !fold(&about->look->catalog->outlines, text, folded)) {
        return false;
    }
    (void)bouma2_scan(course->second_core, text.text, text.length, on_fragment, about);
    if (folded->count != text.length) {
        (void)bouma2_scan(course->second_core, folded->items, folded->count, on_fragment, about);
    }
    return true;
}

void pan_take_second_look(pan_second_look *look, pan_course *course, const pan_record *record)
{
    const pan_plan *plan = course->plan;
    inquiry about = {look, plan, record->unusual};
    /* A screen reads the record as PCRE2 does. */
    for (size_t i = plan->screened; i < plan->unsighted.count; i++) {
        suspect(&about, plan->unsighted.items[i]);
    }
    if (plan->matcher != NULL && !search_as_it_reads(&about, course, record)) {
        look->candidates->failed = true;
    }
}
