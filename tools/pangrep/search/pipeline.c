/*
 * The thread that owns an input reads it into a ring of blocks, and takes them through the stages
 * of match/block.h. Scanning and rendering are jobs that any thread may run.
 *
 * Invariant: written <= arranged <= read, and blocks are arranged and written in that order. The
 * output is therefore the same for any number of threads.
 */
#include "search/pipeline.h"

#include "base/console.h"
#include "match/scan.h"
#include "output/failures.h"
#include "output/render.h"

#include <stdatomic.h>
#include <stdlib.h>

enum {
    SLOTS_PER_THREAD = 4, /* enough that helpers have work while the owner is busy with a job */
    MAX_SLOTS = 128,
    MIN_SHARED_BYTES = 32 * 1024, /* a smaller block is done before another thread could wake */
    MIN_SHARED_LINES = 64
};

/* A block this large holds a very long line. It goes through alone, and keeps no memory. */
#define OVERSIZE_BYTES ((size_t)4 << 20)

struct slot {
    job task; /* first, so that a job is its slot */
    pipeline *owner;
    block work;
    bool wanted; /* it was arranged, not skipped */
};

static slot *slot_at(const pipeline *line_up, uint64_t index)
{
    return &line_up->self->slots[index % line_up->self->slot_count];
}

bool pipeline_is_finished(const pipeline *line_up)
{
    return atomic_load(&line_up->finished) || order_is_stopped(line_up->place.team->output);
}

static void run_scan(job *task, size_t thread)
{
    slot *entry = (slot *)task;
    if (!pipeline_is_finished(entry->owner)) {
        scan_block(&entry->owner->place.team->workers[thread].engine, &entry->work);
    }
}

static void run_render(job *task, size_t thread)
{
    slot *entry = (slot *)task;
    pipeline *line_up = entry->owner;
    render_block(&line_up->place.team->workers[thread].engine, line_up->named, &entry->work, NULL);
}

static void start_job(pipeline *line_up, slot *entry, void (*run)(job *, size_t), bool share)
{
    entry->task.run = run;
    if (share && line_up->self->slot_count > 1) {
        pool_submit(line_up->place.team->threads, &entry->task);
    } else {
        run(&entry->task, line_up->place.thread);
        atomic_store(&entry->task.done, true);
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

void pipeline_open_groups(pipeline *line_up, bool shown)
{
    if (line_up->settings->context && !line_up->opened_groups) {
        turn_open_groups(line_up->place.mine, shown);
        line_up->opened_groups = true;
    }
}

static void arrange_next(pipeline *line_up)
{
    slot *entry = slot_at(line_up, line_up->arranged++);
    block *work = &entry->work;
    pool_await(line_up->place.team->threads, line_up->place.thread, &entry->task);
    entry->wanted = !pipeline_is_finished(line_up) && !check_for_loss(line_up, work) &&
                    !check_for_new_encoding(line_up, work);
    if (!entry->wanted) {
        return;
    }
    arrange_block(&line_up->arranging, work);
    atomic_store(&line_up->finished, line_up->arranging.finished);
    if (line_up->settings->report != REPORT_LINES || work->lines.count == 0) {
        return;
    }
    pipeline_open_groups(line_up, true);
    if (work->input.length < OVERSIZE_BYTES) {
        start_job(line_up, entry, run_render, work->lines.count >= MIN_SHARED_LINES);
    } else if (turn_await(line_up->place.mine)) {
        render_block(&line_up->self->engine, line_up->named, work, line_up->place.mine);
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
    slot *entry = slot_at(line_up, line_up->written++);
    block *work = &entry->work;
    pool_await(line_up->place.team->threads, line_up->place.thread, &entry->task);
    if (entry->wanted && !check_for_loss(line_up, work)) {
        turn_write(line_up->place.mine, work->output.data, work->output.length);
        if (line_up->place.is_live && work->output.length > 0) {
            console_flush();
        }
        if (work->failures.count > 0 && turn_await(line_up->place.mine)) {
            report_failures(line_up->place.team->search, line_up->named->name, work);
            line_up->gave_up = true;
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

void pipeline_drain(pipeline *line_up)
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

void pipeline_push(pipeline *line_up)
{
    slot *entry = slot_at(line_up, line_up->read);
    const chunk *in = &entry->work.input;
    size_t length = in->length;
    if (length >= OVERSIZE_BYTES) {
        pipeline_drain(line_up);
    }
    line_up->read++;
    entry->owner = line_up;
    bool is_all = in->offset == 0 && line_up->text->ended;
    start_job(line_up, entry, run_scan, length >= MIN_SHARED_BYTES && !is_all);
    (length >= OVERSIZE_BYTES ? pipeline_drain : advance)(line_up);
}

chunk *pipeline_next_chunk(const pipeline *line_up)
{
    return &slot_at(line_up, line_up->read)->work.input;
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

void pipeline_start(pipeline *line_up, const station *place, const heading *named,
                    const file_source *file, source *text)
{
    worker *self = &place->team->workers[place->thread];
    const query *search = place->team->search;
    if (self->slots == NULL) {
        prepare_worker(self, search);
    }
    *line_up = (pipeline){.place = *place,
                          .settings = search->settings,
                          .self = self,
                          .named = named,
                          .file = file,
                          .text = text,
                          .arranging = arranger_new(search->settings, self->input_counts),
                          .reread_from = NO_OFFSET};
}

void pipeline_free_slots(worker *self)
{
    for (size_t i = 0; i < self->slot_count; i++) {
        block_free(&self->slots[i].work);
    }
    free(self->slots);
}
