/* Outlines spell each character in its usual bytes. A record with a stray or a rare case may
 * match without holding those, so it is harvested again as it reads, and PCRE2 is asked about every
 * pattern that turns up and can be affected. This only ever adds candidates. */
#include <string.h>

#include "scan/scratch.h"
#include "match/sweep.h"

static uint32_t usual_case(const pan_outlines *outlines, uint32_t character)
{
    for (size_t i = 0; i < outlines->rare_cases.count; i++) {
        if (outlines->rare_cases.items[i].rare == character) {
            return outlines->rare_cases.items[i].usual;
        }
    }
    return character;
}

static pan_bits find_rare_cases(pan_block *block, uint64_t *out)
{
    const pan_set *set = block->set;
    pan_bits leads = pan_class_bits(block, set->rare_bytes[0], 0);
    if (leads == NULL ||
        pan_shift_and(block, out, leads, 1, pan_class_bits(block, set->rare_bytes[1], 0)) == NULL) {
        return NULL;
    }
    uint64_t any = 0;
    for (size_t word = 0; word < block->words && !block->failed; word++) {
        for (uint64_t bits = out[word]; bits != 0; bits &= bits - 1) {
            size_t at = 64 * word + (size_t)__builtin_ctzll(bits) - 1;
            uint32_t character = 0;
            pan_utf8_decode(block->text + at, block->length - at, &character);
            if (usual_case(&set->outlines, character) == character) {
                out[word] ^= bits & (0 - bits);
            }
        }
        any |= out[word];
    }
    return any != 0 ? out : NULL;
}

static pan_bits find_strays(const pan_block *block, uint64_t *out)
{
    pan_bits odd = NULL;
    for (size_t at = 0; at < block->length; at++) {
        /* A separator above ASCII can cut a character, so then each record is checked alone. */
        const uint8_t *cut = block->separator >= (int)PAN_FIRST_HIGH
                                 ? memchr(block->text + at, block->separator, block->length - at)
                                 : NULL;
        size_t end = cut != NULL ? (size_t)(cut - block->text) : block->length;
        at += pan_utf8_valid_prefix(block->text + at, end - at);
        if (at < end) {
            if (odd == NULL) {
                odd = memset(out, 0, block->words * sizeof *out);
            }
            pan_set_bit(out, at);
        }
    }
    return odd;
}

static uint64_t *register_if_not_ascii(pan_block *block)
{
    pan_block_make_room(block);
    return pan_high_bits(block) != NULL ? pan_block_register(block, PAN_REGISTER_CALLER) : NULL;
}

pan_bits pan_records_with_strays(pan_block *block)
{
    uint64_t *out = block->set->outlines.strays_matter ? register_if_not_ascii(block) : NULL;
    return out != NULL ? pan_records_of(block, out, find_strays(block, out)) : NULL;
}

pan_bits pan_records_with_rare_cases(pan_block *block)
{
    uint64_t *out = block->set->outlines.rare_cases.count > 0 ? register_if_not_ascii(block) : NULL;
    return out != NULL ? pan_records_of(block, out, find_rare_cases(block, out)) : NULL;
}

static void suspect(pan_scratch *scratch, uint32_t pattern)
{
    pan_pattern_state *state = &scratch->states[pattern];
    uint64_t looked_at = 2 * scratch->record.serial;
    if ((scratch->set->patterns.items[pattern].traits & scratch->record.odd) && !state->disabled &&
        state->stamp != looked_at + 1) {
        state->counters[PAN_COUNTER_CANDIDATES] += state->stamp != looked_at;
        pan_add_candidate(scratch, (pan_candidate){.pattern = pattern});
    }
}

static int on_fragment(void *context, uint32_t id, uint64_t start, uint64_t end)
{
    (void)start;
    (void)end;
    pan_scratch *scratch = context;
    suspect(scratch, scratch->tuning.routing->triggers.items[id].pattern);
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

static bool harvest_again(pan_scratch *scratch)
{
    pan_tuning *tuning = &scratch->tuning;
    pan_subject text = {0};
    if ((tuning->second_core == NULL &&
         bouma2_scratch_new(tuning->routing->matcher, &tuning->second_core) != BOUMA2_OK) ||
        !pan_valid_text(scratch, &text) || !fold(&scratch->set->outlines, text, &scratch->folded)) {
        return false;
    }
    (void)bouma2_scan(tuning->second_core, text.text, text.length, on_fragment, scratch);
    if (scratch->folded.count != text.length) {
        (void)bouma2_scan(tuning->second_core, scratch->folded.items, scratch->folded.count,
                          on_fragment, scratch);
    }
    return true;
}

void pan_take_second_look(pan_scratch *scratch)
{
    const pan_routing *routing = scratch->tuning.routing;
    for (size_t i = 0; i < routing->swept.count; i++) {
        suspect(scratch, routing->swept.items[i]);
    }
    if (routing->matcher != NULL && !harvest_again(scratch)) {
        scratch->status = PAN_ERROR_MEMORY;
    }
}
