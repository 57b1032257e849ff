#include "pandemonium/harness.h"

#include <stdio.h>
#include <string.h>

/* What does not fit is dropped; `hits` still counts it. */
static int append(void *context, const void *bytes, size_t length)
{
    transcript *seen = context;
    if (length < sizeof seen->text - seen->length) {
        memcpy(seen->text + seen->length, bytes, length);
        seen->length += length;
        seen->text[seen->length] = '\0';
    }
    return 0;
}

static void append_text(transcript *seen, const char *text)
{
    append(seen, text, strlen(text));
}

static void append_number(transcript *seen, const char *prefix, uint64_t number)
{
    char text[32];
    (void)snprintf(text, sizeof text, "%s%llu", prefix, (unsigned long long)number);
    append_text(seen, text);
}

pan_action transcribe(void *context, const pan_hit *hit)
{
    transcript *seen = context;
    append_number(seen, seen->hits++ > 0 ? " " : "", hit->pattern);
    append_number(seen, "@", hit->record_offset);
    if (hit->record_number != 0) {
        append_number(seen, "#", hit->record_number);
    }
    for (size_t i = 0; i < hit->span_count; i++) {
        if (hit->spans[i].start == PAN_UNSET) {
            append_text(seen, "[-");
        } else {
            append_number(seen, "[", hit->spans[i].start);
            append_number(seen, ",", hit->spans[i].end);
        }
        append_text(seen, ")");
    }
    append_text(seen, hit->gave_up != NULL ? "!" : "");
    return seen->answer;
}

pan_builder *builder_of(const char *const *patterns, unsigned flags)
{
    pan_builder *builder = NULL;
    require(pan_builder_new(&builder) == PAN_OK);
    for (uint32_t i = 0; patterns[i] != NULL; i++) {
        require(pan_builder_add(builder, patterns[i], strlen(patterns[i]), 100 + i, flags, NULL) ==
                PAN_OK);
    }
    return builder;
}

pan_builder *builder_with_fillers(const char *const *patterns, unsigned flags)
{
    pan_builder *builder = builder_of(patterns, flags);
    for (uint32_t i = 0; i < FILLERS; i++) {
        char word[32];
        int length = snprintf(word, sizeof word, "filler%u.", (unsigned)i);
        require(pan_builder_add(builder, word, (size_t)length, 0, flags | PAN_LITERAL, NULL) ==
                PAN_OK);
    }
    return builder;
}

rig rig_from(pan_builder *builder)
{
    rig made = {0};
    require(pan_build(builder, &made.set) == PAN_OK);
    pan_builder_free(builder);
    require(pan_scratch_new(made.set, &made.scratch) == PAN_OK);
    return made;
}

rig rig_of(const char *const *patterns, unsigned flags)
{
    return rig_from(builder_of(patterns, flags));
}

void rig_free(rig *used)
{
    pan_scratch_free(used->scratch);
    pan_set_free(used->set);
}

static transcript *restart(rig *used)
{
    used->seen = (transcript){.answer = used->seen.answer};
    return &used->seen;
}

const char *scan(rig *used, const char *text, pan_mode mode)
{
    used->status = pan_scan(used->scratch, text, strlen(text), mode, transcribe, restart(used));
    return used->seen.text;
}

const char *match(rig *used, const char *text, pan_mode mode)
{
    used->status = pan_match(used->scratch, text, strlen(text), mode, transcribe, restart(used));
    return used->seen.text;
}

const char *explain(rig *used, size_t pattern)
{
    require(pan_explain(used->set, pattern, append, restart(used)) == PAN_OK);
    return used->seen.text;
}

const char *explain_scratch(rig *used, size_t pattern)
{
    require(pan_scratch_explain(used->scratch, pattern, append, restart(used)) == PAN_OK);
    return used->seen.text;
}

uint64_t counter(const rig *used, pan_counter which)
{
    return pan_scratch_counter(used->scratch, PAN_ALL_PATTERNS, which);
}

char *repeated(const char *piece, size_t times, const char *tail)
{
    char *text = malloc(strlen(piece) * times + strlen(tail) + 1);
    require(text != NULL);
    char *end = text;
    for (size_t i = 0; i < times; i++) {
        end = stpcpy(end, piece);
    }
    stpcpy(end, tail);
    return text;
}
