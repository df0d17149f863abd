// SPDX-License-Identifier: GPL-2.0
/* A path's batches of lines, the tasks that work on them, and the order of those tasks. */

#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "../dsp/fir.h"
#include "pipeline.h"

/* In the ring: a power of two, so that the batches' numbers may wrap. */
#define BATCHES			(DSP_COMB3D_LEAD / PIPELINE_LINES)

/* The 3D separator may also give up the two lines that it held back from the batch before. */
#define MAX_SLOTS		(PIPELINE_LINES + 2)

/* More than the longest field has batches */
#define STRIPES			32

#define CACHE_LINE		64

#define FILTERS			(BIT(PIPELINE_MAX_PHASES) - BIT(PIPELINE_FILTER))

/* Lines that the 3D comb separates in one call */
#define SEPARATE_LINES		4

/**
 * struct slot - a line between two phases
 * @y:		its luma or composite samples
 * @c:		its chroma
 * @line:	the line, which points to them
 */
struct slot {
	struct dsp_buf y;
	struct dsp_buf c;
	struct dsp_line line;
};

/**
 * struct batch - some lines in a row
 * @slots:	the lines
 * @jobs:	the 3D comb's work on each of them
 * @splits:	its work on the lines that it stored meanwhile
 * @has_job:	a bit for each of @jobs that is in use
 * @num_slots:	how many lines
 * @num_splits:	how many splits
 * @end:	how it ends
 */
struct batch {
	struct slot slots[MAX_SLOTS];
	struct dsp_comb3d_job jobs[MAX_SLOTS];
	struct dsp_comb3d_split splits[PIPELINE_LINES];
	u32 has_job;
	unsigned int num_slots;
	unsigned int num_splits;
	struct pipeline_end end;
};

/**
 * struct progress - what the choice of tasks must know of a batch that has been filled
 * @stripe:	where it lies in its field
 * @unclaimed:	a bit for each of the comb's phases that it needs, and no thread has begun
 * @unfinished:	a bit for each of them that it needs, and no thread has finished
 * @pauses:	a bit for each phase that must wait after it until the leader has released it
 */
struct progress {
	u8 stripe;
	u8 unclaimed;
	u8 unfinished;
	u16 pauses;
};

/**
 * struct outlet - where the lines of the fill or of a filter go
 * @stage:	stands behind the phase's last stage
 * @filter:	the filter's chip
 * @batch:	takes the lines
 * @count:	how many it has taken
 * @gap_start:	the first sample of the next line that need not be copied, as a job will write it
 * @gap_end:	the sample after the last
 */
struct outlet {
	struct stage stage;
	struct stage *filter;
	struct batch *batch;
	unsigned int count;
	unsigned int gap_start;
	unsigned int gap_end;
} __aligned(64);

/**
 * struct pipeline - a path's lines in flight
 * @outlets:	by phase
 * @inlet:	its next stages are those that the leader plays to
 * @fill:	gives the lines
 * @path:	for @fill
 * @comb:	the 3D comb
 * @num_threads:	with the leader
 * @num_phases:	without the leader's
 * @done:	for each phase, the first batch that it is not done with
 * @played:	the first batch that the leader has not played; no other thread reads it
 * @released:	the first batch whose event the leader has not dealt with
 * @busy:	a bit for each serial phase that a thread is at work on
 * @recent_jobs:	a bit for each of the last eight batches to be filled, set if it had a job
 * @owners:	the thread that last separated each stripe
 * @progress:	of each of @batches
 * @batches:	the ring
 * @spares:	bands to lend to @comb
 * @work:	a work area of @comb for each thread
 */
struct pipeline {
	struct outlet outlets[PIPELINE_MAX_PHASES];
	struct stage inlet;
	pipeline_fill_t fill;
	struct path *path;
	const struct dsp_comb3d *comb;
	unsigned int num_threads;
	unsigned int num_phases;
	u32 done[PIPELINE_MAX_PHASES] __aligned(64);
	u32 played;
	u32 released;
	unsigned int busy;
	u8 recent_jobs;
	u8 owners[STRIPES];
	struct progress progress[BATCHES];
	struct batch batches[BATCHES];
	struct dsp_bands spares[DSP_COMB3D_SPARES];
	struct dsp_comb3d_work work[];
};

/* Asks for samples that another CPU may have written, well before they are needed. */
static void prefetch_samples(const s16 *samples, unsigned int count)
{
	for (unsigned int i = 0; samples && i < count; i += CACHE_LINE / sizeof(*samples))
		__builtin_prefetch(samples + i);
}

/* Returns line @index, and asks for the next. */
static const struct dsp_line *line_of(const struct batch *batch, unsigned int index)
{
	if (index + 2 < batch->num_slots)
		__builtin_prefetch(&batch->slots[index + 2].line);
	if (index + 1 < batch->num_slots) {
		const struct dsp_line *next = &batch->slots[index + 1].line;

		prefetch_samples(next->y, next->span);
		prefetch_samples(next->c, next->span);
	}
	return &batch->slots[index].line;
}

/* Copies the margins too, and what earlier lines left behind this one: a stage may read both. */
static const s16 *keep_plane(const struct outlet *outlet, struct dsp_buf *buf, const s16 *samples)
{
	s16 *kept = dsp_samples_of(buf);

	if (!samples || samples == kept)
		return samples;
	dsp_call(dsp_copy, kept - DSP_MARGIN, samples - DSP_MARGIN, DSP_MARGIN + outlet->gap_start);
	dsp_call(dsp_copy, kept + outlet->gap_end, samples + outlet->gap_end,
		 DSP_MAX_SPAN + DSP_MARGIN - outlet->gap_end);
	return kept;
}

static void outlet_line(struct stage *stage, const struct dsp_line *line)
{
	struct outlet *outlet = stage->state;
	struct slot *slot = &outlet->batch->slots[outlet->count++];
	struct dsp_line kept = *line;

	kept.y = keep_plane(outlet, &slot->y, line->y);
	kept.c = keep_plane(outlet, &slot->c, line->c);
	slot->line = kept;
	outlet->gap_start = 0;
	outlet->gap_end = 0;
}

static const struct chip_model outlet_model = {
	.name = "outlet",
	.input = CHIP_SIGNAL_LINES,
	.line = outlet_line,
};

void pipeline_serve(struct pipeline *pipeline, struct dsp_comb3d *comb)
{
	pipeline->comb = comb;
	dsp_comb3d_lend(comb, pipeline->spares);
}

void pipeline_defer_split(struct pipeline *pipeline, const struct dsp_comb3d_split *split)
{
	struct batch *batch = pipeline->outlets[PIPELINE_FILL].batch;

	batch->splits[batch->num_splits++] = *split;
}

void pipeline_defer_job(struct pipeline *pipeline, const struct dsp_comb3d_job *job)
{
	struct outlet *outlet = &pipeline->outlets[PIPELINE_FILL];
	const struct dsp_comb3d *comb = pipeline->comb;

	outlet->batch->jobs[outlet->count] = *job;
	outlet->batch->has_job |= BIT(outlet->count);
	outlet->gap_start = round_up(comb->first, DSP_BLOCK);
	outlet->gap_end = round_down(comb->first + 4 * comb->cells, DSP_BLOCK);
}

static void fill(struct pipeline *pipeline, struct batch *batch)
{
	struct outlet *outlet = &pipeline->outlets[PIPELINE_FILL];

	outlet->batch = batch;
	outlet->count = 0;
	batch->has_job = 0;
	batch->num_splits = 0;
	batch->end = pipeline->fill(pipeline->path);
	batch->num_slots = outlet->count;
}

static void split(struct pipeline *pipeline, const struct batch *batch, unsigned int thread)
{
	for (unsigned int i = 0; i < batch->num_splits; i++) {
		if (i + 1 < batch->num_splits)
			prefetch_samples(batch->splits[i + 1].samples, 4 * pipeline->comb->cells);
		dsp_comb3d_split_line(pipeline->comb, &batch->splits[i], &pipeline->work[thread]);
	}
}

static bool separate(struct pipeline *pipeline, struct batch *batch, struct pipeline_task *task)
{
	unsigned int end = min(task->line + SEPARATE_LINES, batch->num_slots);

	for (unsigned int i = task->line; i < end; i++) {
		const struct dsp_comb3d *comb = pipeline->comb;
		struct slot *slot = &batch->slots[i];

		if (!(batch->has_job & BIT(i)))
			continue;
		prefetch_samples(batch->jobs[i].samples, 4 * comb->cells);
		prefetch_samples(slot->y.s + comb->first, 4 * comb->cells);
		prefetch_samples(slot->c.s + comb->first, 4 * comb->cells);
		dsp_comb3d_separate(comb, &batch->jobs[i], dsp_samples_of(&slot->y),
				    dsp_samples_of(&slot->c), &pipeline->work[task->thread]);
	}
	task->line = end;
	return batch->has_job >> end;
}

/* A chip gives at most one line for each that it takes, so the batch can take them back. */
static void filter(struct outlet *outlet, struct batch *batch)
{
	outlet->batch = batch;
	outlet->count = 0;
	for (unsigned int i = 0; i < batch->num_slots; i++)
		outlet->filter->model->line(outlet->filter, &batch->slots[i].line);
	batch->num_slots = outlet->count;
}

bool pipeline_work(struct pipeline *pipeline, struct pipeline_task *task)
{
	struct batch *batch = &pipeline->batches[task->batch % BATCHES];

	switch (task->phase) {
	case PIPELINE_FILL:
		fill(pipeline, batch);
		return false;
	case PIPELINE_SPLIT:
		split(pipeline, batch, task->thread);
		return false;
	case PIPELINE_SEPARATE:
		return separate(pipeline, batch, task);
	default:
		filter(&pipeline->outlets[task->phase], batch);
		return false;
	}
}

struct pipeline_end pipeline_play(struct pipeline *pipeline)
{
	const struct batch *batch = &pipeline->batches[pipeline->played++ % BATCHES];

	for (unsigned int i = 0; i < batch->num_slots; i++)
		stage_emit_line(&pipeline->inlet, line_of(batch, i));
	return batch->end;
}

static bool is_serial(unsigned int phase)
{
	return phase == PIPELINE_FILL || phase >= PIPELINE_FILTER;
}

/* The fill goes on until the ring is full, and starts again when that is half empty. */
static bool can_fill(const struct pipeline *pipeline, const struct pipeline_task *last)
{
	u32 in_ring = pipeline->done[PIPELINE_FILL] - pipeline->released;

	/* While the 3D comb keeps one thread of two busy, the other keeps the fill in its cache. */
	if (pipeline->num_threads == 2 && pipeline->recent_jobs && last->thread != PIPELINE_LEADER)
		return false;
	return last->phase == PIPELINE_FILL ? in_ring < BATCHES : in_ring <= BATCHES / 2;
}

static bool can_claim_serial(const struct pipeline *pipeline, const struct pipeline_task *last,
			     unsigned int phase)
{
	u32 next = pipeline->done[phase];

	if (pipeline->busy & BIT(phase))
		return false;
	if (next != pipeline->released &&
	    pipeline->progress[(next - 1) % BATCHES].pauses & BIT(phase))
		return false;
	if (phase == PIPELINE_FILL)
		return can_fill(pipeline, last);
	return next != pipeline->done[phase - 1];
}

/* A thread goes on with the phase that it did last if it can, since its cache has the state. */
static bool find_serial(const struct pipeline *pipeline, struct pipeline_task *task)
{
	int phase = task->phase;

	if (!is_serial(phase) || !can_claim_serial(pipeline, task, phase))
		for (phase = pipeline->num_phases - 1; phase >= 0; phase--)
			if (is_serial(phase) && can_claim_serial(pipeline, task, phase))
				break;
	if (phase < 0)
		return false;
	task->phase = phase;
	task->batch = pipeline->done[phase];
	return true;
}

/* Finds the oldest batch that is ready for @phase; if @own, among the thread's own stripes. */
static bool find_parallel(const struct pipeline *pipeline, struct pipeline_task *task,
			  unsigned int phase, bool own)
{
	for (u32 number = pipeline->done[phase]; number != pipeline->done[phase - 1]; number++) {
		const struct progress *progress = &pipeline->progress[number % BATCHES];

		if (progress->unclaimed & BIT(phase) &&
		    (!own || pipeline->owners[progress->stripe] == task->thread)) {
			task->phase = phase;
			task->batch = number;
			return true;
		}
	}
	return false;
}

/*
 * Serial phases come first, since more threads cannot make up for time that they lose. The comb
 * reads the same stripe of five fields, and CPUs may have no cache in common. So a thread keeps
 * to the stripes that it separated last, and takes another's only if it would be idle.
 */
static bool find_task(const struct pipeline *pipeline, struct pipeline_task *task)
{
	return find_serial(pipeline, task) ||
	       find_parallel(pipeline, task, PIPELINE_SPLIT, true) ||
	       find_parallel(pipeline, task, PIPELINE_SEPARATE, true) ||
	       find_parallel(pipeline, task, PIPELINE_SEPARATE, false) ||
	       find_parallel(pipeline, task, PIPELINE_SPLIT, false);
}

bool pipeline_has_task(const struct pipeline *pipeline, unsigned int thread)
{
	struct pipeline_task task = { .thread = thread, .phase = PIPELINE_SEPARATE };

	return find_task(pipeline, &task);
}

bool pipeline_claim(struct pipeline *pipeline, struct pipeline_task *task)
{
	struct progress *progress;

	if (!find_task(pipeline, task))
		return false;

	progress = &pipeline->progress[task->batch % BATCHES];
	if (is_serial(task->phase))
		pipeline->busy |= BIT(task->phase);
	else
		progress->unclaimed &= ~BIT(task->phase);
	if (task->phase == PIPELINE_SEPARATE)
		pipeline->owners[progress->stripe] = task->thread;
	task->line = 0;
	return true;
}

/* A chip gets its registers from the leader between fields, and so cannot run on into the next. */
static struct progress first_progress(const struct batch *batch)
{
	u8 needed = (batch->num_splits ? BIT(PIPELINE_SPLIT) : 0) |
		    (batch->has_job ? BIT(PIPELINE_SEPARATE) : 0);

	return (struct progress){
		.stripe = batch->end.line / PIPELINE_LINES % STRIPES,
		.unclaimed = needed,
		.unfinished = needed,
		.pauses = (batch->end.pause ? BIT(PIPELINE_FILL) : 0) |
			  (batch->end.event == PATH_FIELD ? FILTERS : 0),
	};
}

static void pass_finished(struct pipeline *pipeline, unsigned int phase)
{
	u32 *done = &pipeline->done[phase];

	while (*done != pipeline->done[phase - 1] &&
	       !(pipeline->progress[*done % BATCHES].unfinished & BIT(phase)))
		(*done)++;
}

void pipeline_complete(struct pipeline *pipeline, const struct pipeline_task *task)
{
	struct progress *progress = &pipeline->progress[task->batch % BATCHES];

	if (task->phase == PIPELINE_FILL) {
		const struct batch *batch = &pipeline->batches[task->batch % BATCHES];

		*progress = first_progress(batch);
		pipeline->recent_jobs = pipeline->recent_jobs << 1 | (batch->has_job ? 1 : 0);
	}
	if (is_serial(task->phase)) {
		pipeline->busy &= ~BIT(task->phase);
		pipeline->done[task->phase]++;
	} else {
		progress->unfinished &= ~BIT(task->phase);
	}

	pass_finished(pipeline, PIPELINE_SPLIT);
	pass_finished(pipeline, PIPELINE_SEPARATE);
}

void pipeline_release(struct pipeline *pipeline)
{
	pipeline->released = pipeline->played;
}

bool pipeline_can_play(const struct pipeline *pipeline)
{
	return pipeline->done[pipeline->num_phases - 1] != pipeline->released;
}

size_t pipeline_size(unsigned int threads)
{
	return sizeof(struct pipeline) + threads * sizeof(struct dsp_comb3d_work);
}

/* The leader reads status words in mid-field, so a chip that has any stays with it. */
static bool is_filter(const struct stage *stage)
{
	return stage && !stage->sibling && stage->model->output == CHIP_SIGNAL_LINES &&
	       !stage->model->num_status;
}

/* Puts @outlet behind @source. Returns the stage that was there. */
static struct stage *divert(struct stage *source, struct outlet *outlet)
{
	struct stage *next = source->next;

	outlet->stage = (struct stage){ .model = &outlet_model, .state = outlet };
	source->next = &outlet->stage;
	return next;
}

struct pipeline *pipeline_init(void *memory, unsigned int threads, struct stage *separator,
			       pipeline_fill_t fill, struct path *path)
{
	struct pipeline *pipeline = memory;
	struct stage *next = divert(separator, &pipeline->outlets[PIPELINE_FILL]);

	pipeline->fill = fill;
	pipeline->path = path;
	pipeline->num_threads = threads;

	for (pipeline->num_phases = PIPELINE_FILTER; is_filter(next); pipeline->num_phases++) {
		struct outlet *outlet = &pipeline->outlets[pipeline->num_phases];

		outlet->filter = next;
		next = divert(next, outlet);
	}
	pipeline->inlet.next = next;
	return pipeline;
}
