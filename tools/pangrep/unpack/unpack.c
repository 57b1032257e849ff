/* Invariant: whatever is known to be packed is either opened or reported, never searched as it is.
 */
#include "unpack/unpack.h"

#include "unpack/archive.h"
#include "unpack/decompress.h"

/* A compressed log in a compressed tar in a zip takes four. An archive can hold itself. */
#define MAX_LAYERS 8
#define AS_TEXT(number) #number
#define TOO_DEEP(limit) "the data is nested deeper than the limit of " AS_TEXT(limit) " layers"

typedef struct {
    unpack_mode mode;
    part_fn on_part;
    void *context;
} unpacker;

static bool unpack_part(const unpacker *job, part whole, int layers);

static bool tell_problem(const unpacker *job, part whole, const char *problem)
{
    whole.stream = NULL;
    whole.problem = problem;
    return job->on_part(job->context, &whole);
}

static bool unpack_member(const unpacker *job, part whole, const archive_member *member, int layers)
{
    buffer name = {0};
    if (member->name != NULL) {
        buffer_add_text(&name, whole.name);
        buffer_add_byte(&name, '{');
        buffer_add_text(&name, member->name);
        buffer_add_byte(&name, '}');
        whole.name = buffer_text(&name);
        whole.in_archive = true;
    }
    whole.stream = member->stream;
    bool going = member->problem != NULL ? tell_problem(job, whole, member->problem)
                                         : unpack_part(job, whole, layers);
    buffer_free(&name);
    return going;
}

static bool unpack_archive(const unpacker *job, part whole, const container_format *format,
                           int layers)
{
    if (job->mode == UNPACK_AND_COUNT && !whole.among_several && !format->is_one_stream) {
        whole.among_several = archive_has_several(whole.stream, format);
    }
    archive_reader *reader = archive_open(whole.stream, format);
    bool going = true;
    bool is_empty = true;
    for (archive_member member; going && archive_next(reader, &member); is_empty = false) {
        going = unpack_member(job, whole, &member, layers);
        source_close(member.stream, NULL);
    }
    if (going && archive_error(reader) != NULL) {
        going = tell_problem(job, whole, archive_error(reader));
    } else if (is_empty) {
        whole.stream = source_open_memory(NULL, 0);
        going = job->on_part(job->context, &whole);
        source_close(whole.stream, NULL);
    }
    archive_close(reader);
    return going;
}

/* A program that carries a zip is searched as it is, and then inside. */
static bool give_plain(const unpacker *job, part whole)
{
    const container_format *carried = format_after_program(whole.stream);
    whole.among_several |= carried != NULL;
    bool going = job->on_part(job->context, &whole);
    whole.is_unpacked = true;
    return going && (carried == NULL || unpack_archive(job, whole, carried, 1));
}

static bool unpack_part(const unpacker *job, part whole, int layers)
{
    source *packed = whole.stream;
    whole.stream = source_decompress(packed);
    const container_format *format = whole.stream == packed ? format_detect(packed) : NULL;
    if (whole.stream == packed && format == NULL) {
        return give_plain(job, whole);
    }
    whole.is_unpacked = true;
    bool going = layers == MAX_LAYERS ? tell_problem(job, whole, TOO_DEEP(MAX_LAYERS))
                 : format == NULL     ? unpack_part(job, whole, layers + 1)
                                      : unpack_archive(job, whole, format, layers + 1);
    source_close(whole.stream, packed);
    return going;
}

void unpack(source *stream, const char *name, unpack_mode mode, part_fn on_part, void *context)
{
    part whole = {.stream = stream, .name = name};
    if (mode == UNPACK_NOTHING) {
        on_part(context, &whole);
    } else {
        unpack_part(&(unpacker){mode, on_part, context}, whole, 0);
    }
}
