/*
 * The thread that owns an input reads it into a ring of blocks, and takes them through the stages
 * of match/block.h. Scanning and rendering are jobs that any thread may run.
 *
 * Invariant: written <= arranged <= read, and blocks are arranged and written in that order. The
 * output is therefore the same for any number of threads.
 */
#include "search/pipeline.h"

#include "base/console.h"
#include "match/arrange.h"
#include "match/records.h"
#include "match/scan.h"
#include "output/failures.h"
#include "output/render.h"
#include "rules/mentions.h"
#include "search/sparse.h"

#include <stdatomic.h>
#include <stdlib.h>

enum {
    SLOTS_PER_THREAD = 4, /* enough that helpers have work while the owner is busy with a job */
    MAX_SLOTS = 128,
    MIN_SHARED_BYTES = 32 * 1024, /* a smaller block is done before another thread could wake */
    MIN_SHARED_LINES = 64,
    UNKNOWN_SIZE_WIDTH = 19 /* for -T: the digits of the largest offset */
};

/* A block this large holds a very long line. It goes through alone, and keeps no memory. */
#define OVERSIZE_BYTES ((size_t)4 << 20)

struct slot {
    job task; /* first, so that a job is its slot */
    pipeline *owner;
    block work;
    bool wanted; /* it was arranged, not skipped */
};

struct pipeline {
    const crew *team;
    const options *settings;
    size_t thread;
    worker *self;
    turn *mine;
    heading *named;
    const station *place;
    const part *found;
    file_source *file; /* NULL unless the part is a regular file */
    source *text;
    holes sparse;
    reader lines;
    arranger arranging;
    uint64_t read;
    uint64_t arranged;
    uint64_t written;
    atomic_bool finished; /* no further block is wanted */
    uint64_t reread_from; /* NO_OFFSET, or the mapped block at which the encoding may change */
    bool opened_groups;
    bool shrank;
    bool trouble;
};

static slot *slot_at(const pipeline *line_up, uint64_t index)
{
    return &line_up->self->slots[index % line_up->self->slot_count];
}

static bool is_finished(const pipeline *line_up)
{
    return atomic_load(&line_up->finished) || order_is_stopped(line_up->team->output);
}

static void run_scan(job *task, size_t thread)
{
    slot *place = (slot *)task;
    if (!is_finished(place->owner)) {
        scan_block(&place->owner->team->workers[thread].engine, &place->work);
    }
}

static void run_render(job *task, size_t thread)
{
    slot *place = (slot *)task;
    pipeline *line_up = place->owner;
    render_block(&line_up->team->workers[thread].engine, line_up->named, &place->work, NULL);
}

static void start_job(pipeline *line_up, slot *place, void (*run)(job *, size_t), bool share)
{
    place->task.run = run;
    if (share && line_up->self->slot_count > 1) {
        pool_submit(line_up->team->threads, &place->task);
    } else {
        run(&place->task, line_up->thread);
        atomic_store(&place->task.done, true);
    }
}

/* Pages that the file has lost read as zeros, and so does the rest of its new last page. */
static bool check_for_loss(pipeline *line_up, const block *work)
{
    const chunk *in = &work->input;
    if (in->mapped != NULL && (view_lost_before(in->mapped, in->data + in->length) ||
                               (work->first_nul != NO_OFFSET &&
                                file_shrank_below(line_up->file, in->offset + in->length)))) {
        line_up->shrank = true;
        atomic_store(&line_up->finished, true);
        return true;
    }
    return false;
}

static bool check_for_new_encoding(pipeline *line_up, const block *work)
{
    const chunk *in = &work->input;
    if (line_up->reread_from == NO_OFFSET && in->mapped != NULL && work->first_nul != NO_OFFSET &&
        !text_keeps_plain(line_up->text, in->data, in->length,
                          (size_t)(work->first_nul - in->offset))) {
        line_up->reread_from = in->offset;
    }
    return line_up->reread_from != NO_OFFSET;
}

static void open_groups(pipeline *line_up, bool shown)
{
    if (line_up->settings->context && !line_up->opened_groups) {
        turn_open_groups(line_up->mine, shown);
        line_up->opened_groups = true;
    }
}

static void arrange_next(pipeline *line_up)
{
    slot *place = slot_at(line_up, line_up->arranged++);
    block *work = &place->work;
    pool_await(line_up->team->threads, line_up->thread, &place->task);
    place->wanted = !is_finished(line_up) && !check_for_loss(line_up, work) &&
                    !check_for_new_encoding(line_up, work);
    if (!place->wanted) {
        return;
    }
    arrange_block(&line_up->arranging, work);
    atomic_store(&line_up->finished, line_up->arranging.finished);
    if (line_up->settings->report != REPORT_LINES || work->lines.count == 0) {
        return;
    }
    open_groups(line_up, true);
    if (work->input.length < OVERSIZE_BYTES) {
        start_job(line_up, place, run_render, work->lines.count >= MIN_SHARED_LINES);
    } else if (turn_await(line_up->mine)) {
        render_block(&line_up->self->engine, line_up->named, work, line_up->mine);
    }
}

static void count_progress(pipeline *line_up, const block *work)
{
    const chunk *in = &work->input;
    tally *totals = &line_up->self->totals;
    totals->bytes += in->length;
    totals->lines +=
        work->separators + (work->text[in->length - 1] != line_up->settings->separator);
    double fraction = -1;
    if (line_up->file != NULL && line_up->file->status.st_size > 0) {
        uint64_t done = in->mapped != NULL ? in->offset + in->length : line_up->file->position;
        fraction = (double)done / (double)line_up->file->status.st_size;
    }
    console_progress(in->length, fraction);
}

static void write_next(pipeline *line_up)
{
    if (line_up->written == line_up->arranged) {
        arrange_next(line_up);
    }
    slot *place = slot_at(line_up, line_up->written++);
    block *work = &place->work;
    pool_await(line_up->team->threads, line_up->thread, &place->task);
    if (place->wanted && !check_for_loss(line_up, work)) {
        turn_write(line_up->mine, work->output.data, work->output.length);
        if (line_up->place->is_live && work->output.length > 0) {
            console_flush();
        }
        if (work->failures.count > 0 && turn_await(line_up->mine)) {
            report_failures(line_up->team->search, line_up->named->name, work);
            line_up->trouble = true;
        }
        count_progress(line_up, work);
    }
    work->output.length = 0;
    if (work->input.length >= OVERSIZE_BYTES) {
        buffer_free(&work->output);
        buffer_free(&work->unzeroed);
    }
    chunk_release(&work->input);
}

static void drain(pipeline *line_up)
{
    while (line_up->written < line_up->read) {
        write_next(line_up);
    }
}

static bool is_done(const pipeline *line_up, uint64_t index)
{
    return atomic_load(&slot_at(line_up, index)->task.done);
}

/* Moves on whatever is ready, and waits only if the ring is full. */
static void advance(pipeline *line_up)
{
    while (line_up->arranged < line_up->read && is_done(line_up, line_up->arranged)) {
        arrange_next(line_up);
    }
    while (line_up->read - line_up->written == line_up->self->slot_count ||
           (line_up->written < line_up->arranged && is_done(line_up, line_up->written))) {
        write_next(line_up);
    }
}

/* Takes the chunk that is in the next slot. */
static void start_block(pipeline *line_up)
{
    slot *place = slot_at(line_up, line_up->read);
    chunk *in = &place->work.input;
    size_t length = in->length;
    in->gaps = text_is_plain(line_up->text, line_up->found->stream) ? line_up->sparse.last : NULL;
    if (length >= OVERSIZE_BYTES) {
        drain(line_up);
    }
    line_up->read++;
    place->owner = line_up;
    bool is_all = in->offset == 0 && line_up->text->ended;
    start_job(line_up, place, run_scan, length >= MIN_SHARED_BYTES && !is_all);
    (length >= OVERSIZE_BYTES ? drain : advance)(line_up);
}

static chunk *next_chunk(const pipeline *line_up)
{
    return &slot_at(line_up, line_up->read)->work.input;
}

bool station_before_waiting(void *context, bool idle)
{
    const station *place = context;
    pipeline *line_up = place->current;
    if (line_up != NULL) {
        if (idle && has_records(line_up->settings) &&
            reader_take_lines(&line_up->lines, next_chunk(line_up))) {
            start_block(line_up);
        }
        drain(line_up);
    }
    console_flush();
    if (idle) {
        console_progress_pause();
    }
    /* The rest of an archive is wanted even when this member is done with. */
    return line_up == NULL || !is_finished(line_up) ||
           (line_up->found->in_archive && line_up->settings->report != REPORT_NOTHING);
}

static void search_mapped(pipeline *line_up)
{
    reader *lines = &line_up->lines;
    while (!is_finished(line_up) && line_up->reread_from == NO_OFFSET &&
           reader_next_mapped(lines, line_up->file, next_chunk(line_up))) {
        start_block(line_up);
    }
    drain(line_up);
    reader_resume(lines, line_up->file,
                  line_up->reread_from == NO_OFFSET ? lines->offset : line_up->reread_from);
    line_up->reread_from = NO_OFFSET;
}

static void search_text(pipeline *line_up)
{
    const options *settings = line_up->settings;
    source *bytes = line_up->found->stream;
    bool is_plain = text_is_plain(line_up->text, bytes);
    bool may_have_holes =
        line_up->file != NULL ? file_is_sparse(line_up->file) : line_up->found->in_archive;
    if (may_have_holes && plan_holes(&line_up->sparse, &line_up->self->engine, is_plain)) {
        bytes->holes = &line_up->sparse;
    }
    line_up->lines = reader_new(
        line_up->text,
        (cutting){.separator = settings->separator,
                  .cut_at_nul = nul_ends_lines(settings),
                  .drops_last_mark = !settings->text.no_decode &&
                                     (line_up->team->search->mentions & MENTIONS_MARK) == 0,
                  .is_unpacked = line_up->found->is_unpacked,
                  .last_record = has_records(settings) ? find_last_record : NULL,
                  .context = &line_up->self->engine});
    if (line_up->file != NULL && is_plain) {
        search_mapped(line_up);
    }
    while (!is_finished(line_up) && reader_next(&line_up->lines, next_chunk(line_up))) {
        start_block(line_up);
    }
    drain(line_up);
    reader_finish(&line_up->lines);
    bytes->holes = NULL;
}

static size_t number_width(const pipeline *line_up)
{
    if (!line_up->settings->initial_tab || line_up->file == NULL) {
        return line_up->settings->initial_tab ? UNKNOWN_SIZE_WIDTH : 0;
    }
    size_t width = 1;
    for (off_t largest = line_up->file->status.st_size + line_up->settings->line_numbers;
         largest >= 10; largest /= 10) {
        width++;
    }
    return width;
}

void station_complain(const station *place, const char *name, const char *text, bool is_trouble)
{
    place->team->workers[place->thread].totals.trouble |= is_trouble;
    if (!place->team->search->settings->no_messages && turn_await(place->mine)) {
        console_complain("%s: %s", name, text);
    }
}

static void finish_text(pipeline *line_up)
{
    const arranger *state = &line_up->arranging;
    const char *error = line_up->shrank   ? FILE_SHRANK_MESSAGE
                        : state->finished ? NULL
                                          : line_up->text->error;
    if (error != NULL) {
        station_complain(line_up->place, line_up->named->name, error, true);
        line_up->trouble = true;
    }
    if (state->binary_matched) {
        open_groups(line_up, false);
    }
    /* Whoever reads standard input after us goes on after the last line that -m allowed. */
    if (line_up->place->item->is_stdin && state->finished && line_up->file != NULL &&
        text_is_plain(line_up->text, line_up->found->stream)) {
        uint64_t size = (uint64_t)line_up->file->status.st_size - line_up->file->origin;
        uint64_t after =
            state->selected_to + skipped_before(line_up->sparse.last, state->selected_to);
        bool resumable = state->selected == line_up->settings->max_count;
        file_seek(line_up->file, resumable && after < size ? after : size);
    }
}

static source *open_text(const pipeline *line_up)
{
    text_options how = line_up->settings->text;
    unsigned mentions = line_up->team->search->mentions;
    how.keep_marks = (mentions & MENTIONS_MARK) != 0;
    how.keep_nul = (mentions & MENTIONS_NUL) != 0;
    how.keep_cr |= (mentions & MENTIONS_CR) != 0;
    const char *note = NULL;
    source *text = text_open(line_up->found->stream, &how, &note);
    if (note != NULL) {
        station_complain(line_up->place, line_up->named->name, note, false);
    }
    return text;
}

static void prepare_worker(worker *self, const query *search)
{
    size_t threads = search->settings->threads;
    self->slot_count = threads == 1 ? 1 : threads * SLOTS_PER_THREAD;
    self->slot_count = self->slot_count < MAX_SLOTS ? self->slot_count : MAX_SLOTS;
    self->slots = allocate_zeroed(self->slot_count, sizeof(slot));
    if (search->settings->report == REPORT_RULE_COUNTS) {
        self->input_counts = allocate_zeroed(search->lists[ROLE_WANTED].count, sizeof(uint64_t));
        self->totals.rule_counts =
            allocate_zeroed(search->lists[ROLE_WANTED].count, sizeof(uint64_t));
    }
}

outcome search_part(station *place, const part *found, heading *named)
{
    const crew *team = place->team;
    const options *settings = team->search->settings;
    worker *self = &team->workers[place->thread];
    if (self->slots == NULL) {
        prepare_worker(self, team->search);
    }
    pipeline line_up = {.team = team,
                        .settings = settings,
                        .thread = place->thread,
                        .self = self,
                        .mine = place->mine,
                        .named = named,
                        .place = place,
                        .found = found,
                        .file = source_as_regular_file(found->stream),
                        .arranging = arranger_new(settings, self->input_counts),
                        .reread_from = NO_OFFSET};
    named->number_width = number_width(&line_up);
    line_up.text = open_text(&line_up);
    place->current = &line_up;
    search_text(&line_up);
    place->current = NULL;
    finish_text(&line_up);
    source_close(line_up.text, found->stream);
    arranger_finish(&line_up.arranging, self->totals.rule_counts);
    self->totals.trouble |= line_up.trouble;
    outcome result = {count_with_holes(line_up.arranging.selected, &line_up.sparse, &self->engine),
                      line_up.arranging.binary_matched, line_up.trouble};
    holes_free(&line_up.sparse);
    return result;
}

void pipeline_free_slots(worker *self)
{
    for (size_t i = 0; i < self->slot_count; i++) {
        block_free(&self->slots[i].work);
    }
    free(self->slots);
}
