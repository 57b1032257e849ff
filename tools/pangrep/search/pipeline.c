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
#include "match/scan.h"
#include "output/failures.h"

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

typedef struct pipeline pipeline;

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
    file_source *file; /* NULL unless the input is a regular file */
    bool is_live;      /* a pipe: its results show at once, even if it never makes us wait */
    arranger arranging;
    uint64_t read;
    uint64_t arranged;
    uint64_t written;
    atomic_bool finished; /* no further block is wanted */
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
    place->wanted = !is_finished(line_up) && !check_for_loss(line_up, work);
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
        if (line_up->is_live && work->output.length > 0) {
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

static bool before_waiting(void *context, bool idle)
{
    pipeline *line_up = context;
    drain(line_up);
    console_flush();
    if (idle) {
        console_progress_pause();
    }
    return !is_finished(line_up);
}

static void search_stream(pipeline *line_up, source *stream)
{
    reader lines;
    reader_start(&lines, stream, line_up->settings->separator,
                 line_up->settings->binary != BINARY_AS_TEXT);
    while (!is_finished(line_up)) {
        slot *place = slot_at(line_up, line_up->read);
        if (!reader_next(&lines, &place->work.input)) {
            chunk_release(&place->work.input);
            break;
        }
        size_t length = place->work.input.length;
        if (length >= OVERSIZE_BYTES) {
            drain(line_up);
        }
        line_up->read++;
        place->owner = line_up;
        bool is_whole_file =
            line_up->file != NULL && line_up->file->status.st_size == (off_t)length;
        start_job(line_up, place, run_scan, length >= MIN_SHARED_BYTES && !is_whole_file);
        (length >= OVERSIZE_BYTES ? drain : advance)(line_up);
    }
    drain(line_up);
    reader_finish(&lines);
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

static void complain(pipeline *line_up, const char *problem)
{
    line_up->trouble = true;
    if (!line_up->settings->no_messages && turn_await(line_up->mine)) {
        console_complain("%s: %s", line_up->named->name, problem);
    }
}

static const char *reason_not_to_search(const pipeline *line_up, const source *stream)
{
    /* Lines written to the file would be found again, without end. */
    bool feeds_back = line_up->file != NULL && line_up->settings->report == REPORT_LINES &&
                      line_up->settings->max_count > 1 && console_writes_to(&line_up->file->status);
    return feeds_back ? "input file is also the output" : stream->error;
}

static void finish_stream(pipeline *line_up, const input *item, source *stream)
{
    const arranger *state = &line_up->arranging;
    if (line_up->shrank) {
        complain(line_up, FILE_SHRANK_MESSAGE);
    } else if (stream->error != NULL && !state->finished) {
        complain(line_up, stream->error);
    }
    if (state->binary_matched) {
        open_groups(line_up, false);
    }
    /* Whoever reads standard input after us goes on after the last line that -m allowed. */
    if (item->is_stdin && state->finished && source_as_regular_file(stream) != NULL) {
        uint64_t size = (uint64_t)line_up->file->status.st_size - line_up->file->origin;
        bool resumable = state->selected == line_up->settings->max_count;
        file_seek(line_up->file,
                  resumable && state->selected_to < size ? state->selected_to : size);
    }
}

static void prepare_worker(worker *self, const query *search)
{
    size_t threads = search->settings->threads;
    self->slot_count = threads == 1 ? 1 : threads * SLOTS_PER_THREAD;
    self->slot_count = self->slot_count < MAX_SLOTS ? self->slot_count : MAX_SLOTS;
    self->slots = allocate_zeroed(self->slot_count, sizeof(slot));
    if (search->settings->report == REPORT_RULE_COUNTS) {
        self->input_counts = allocate_zeroed(search->wanted.rules.count, sizeof(uint64_t));
        self->totals.rule_counts = allocate_zeroed(search->wanted.rules.count, sizeof(uint64_t));
    }
}

bool search_input(const crew *team, size_t thread, turn *mine, const input *item, heading *named,
                  outcome *result)
{
    const options *settings = team->search->settings;
    worker *self = &team->workers[thread];
    if (self->slots == NULL) {
        prepare_worker(self, team->search);
    }
    pipeline line_up = {.team = team,
                        .settings = settings,
                        .thread = thread,
                        .self = self,
                        .mine = mine,
                        .named = named,
                        .arranging = arranger_new(settings, self->input_counts)};
    source *stream =
        settings->processes
            ? source_open_memory(item->content.data, item->content.length)
            : source_open_file(item->is_stdin ? NULL : item->path, before_waiting, &line_up);
    line_up.file = source_as_regular_file(stream);
    line_up.is_live = item->may_wait && line_up.file == NULL;
    named->number_width = number_width(&line_up);
    const char *refusal = reason_not_to_search(&line_up, stream);
    if (refusal != NULL) {
        complain(&line_up, refusal);
    } else {
        stream = settings->no_decompress ? stream : source_decompress(stream);
        stream = settings->no_decode ? stream : source_decode(stream, settings->encoding);
        search_stream(&line_up, stream);
        finish_stream(&line_up, item, stream);
    }
    source_close(stream);
    arranger_finish(&line_up.arranging, self->totals.rule_counts);
    *result =
        (outcome){line_up.arranging.selected, line_up.arranging.binary_matched, line_up.trouble};
    return refusal == NULL;
}

void pipeline_free_slots(worker *self)
{
    for (size_t i = 0; i < self->slot_count; i++) {
        block *work = &self->slots[i].work;
        for (size_t k = 0; k < work->failures.count; k++) {
            free(work->failures.items[k].reason);
        }
        free(work->failures.items);
        free(work->lines.items);
        free(work->rules.items);
        buffer_free(&work->input.storage);
        buffer_free(&work->unzeroed);
        buffer_free(&work->earlier);
        buffer_free(&work->output);
    }
    free(self->slots);
}
