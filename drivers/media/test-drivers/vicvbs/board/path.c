// SPDX-License-Identifier: GPL-2.0
/* A path: the board's input amplifier and sync separator, and the stages behind them. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "../dsp/sync.h"
#include "../dsp/vertical.h"
#include "circuits.h"
#include "digitiser.h"
#include "marks.h"
#include "parts.h"
#include "path.h"
#include "pipeline.h"
#include "sampler.h"
#include "tap.h"

#define LINES_PER_STEP		12
#define HEAVY_LINES_PER_STEP	4

/* The line of a field by which its data lines have passed every stage. */
#define VBI_END			26

/**
 * struct path - one stream on its way
 * @sync:	cuts it into lines
 * @vertical:	finds their places
 * @marks:	the dropouts that the buffers have marked
 * @samples:	the buffer in hand, or NULL if that is blank
 * @row:	the next row of it to take
 * @locked_lines:	lines of it that had a signal
 * @start:	its position in the stream
 * @had_signal:	the buffer before it had a signal
 * @fields:	fields so far, up to a few
 * @plan:	the wiring; from here on the members outlast path_rewind()
 * @input:	the format of a buffer
 * @stream:	what that says of the stream
 * @connector:	stands for the connector: its next stage is the first
 * @stages:	the plan's stages, then the one for its end
 * @latched:	which of them have been given registers
 * @lines_per_step:	as many as may hold the FPU
 * @tap:	takes the data lines, or NULL
 * @expected:	the encoding that path_read() will be asked for
 * @pipeline:	spreads the work over threads, or NULL
 * @played_row:	@row as it was after the lines that the last step has played
 */
struct path {
	struct dsp_sync sync;
	struct dsp_vertical vertical;
	struct marks marks;
	const u8 *samples;
	unsigned int row;
	unsigned int locked_lines;
	u32 start;
	bool had_signal;
	unsigned int fields;
	struct path_plan plan;
	struct path_format input;
	struct dsp_stream stream;
	struct stage connector;
	struct stage stages[PATH_MAX_STAGES + 1];
	unsigned long latched;
	unsigned int lines_per_step;
	struct tap *tap;
	enum path_encoding expected;
	struct pipeline *pipeline;
	unsigned int played_row;
} __aligned(64);

static const struct chip_model *end_model(const struct path_plan *plan)
{
	if (plan->end == PATH_END_NONE)
		return NULL;
	return plan->end == PATH_END_PICTURE ? &digitiser_model : &sampler_model;
}

static struct stage *end_stage(struct path *path)
{
	return &path->stages[path->plan.num_stages];
}

/* Stage @index of the plan, or the end's after the last. */
static const struct chip_model *model_at(const struct path_plan *plan, unsigned int index)
{
	return index < plan->num_stages ? plan->stages[index].model : end_model(plan);
}

static bool has_stage(const struct path *path, const struct stage *stage)
{
	return stage <= &path->stages[path->plan.num_stages] && stage->model;
}

size_t path_size(const struct path_plan *plan)
{
	size_t size = sizeof(struct path);

	for (unsigned int i = 0; i <= plan->num_stages && model_at(plan, i); i++)
		size += board_state_size(model_at(plan, i));
	return size;
}

static void attach(struct stage *source, struct stage *stage)
{
	struct stage **link = &source->next;

	while (*link)
		link = &(*link)->sibling;
	*link = stage;
}

bool path_has_separator(const struct path_plan *plan)
{
	return plan->num_stages && plan->stages[0].model == &yc_separator_model;
}

bool path_can_spread(const struct path_plan *plan)
{
	for (unsigned int i = 1; i < plan->num_stages; i++)
		if (plan->stages[i].source == PATH_CONNECTOR)
			return false;
	return path_has_separator(plan) && plan->stages[0].source == PATH_CONNECTOR;
}

/* The source of stage @index of the plan, or of the end after the last. */
static int source_at(const struct path_plan *plan, int index)
{
	if (index < plan->num_stages)
		return plan->stages[index].source;

	while (--index >= 0 && plan->stages[index].source == PATH_UNFED)
		;
	return index < 0 ? PATH_CONNECTOR : index;
}

/* All that comes before &path.plan, and the stages' states, are zero. */
static void begin_stream(struct path *path)
{
	path->row = path->stream.lines;
	path->played_row = path->row;
	dsp_sync_init(&path->sync, &path->stream, path->plan.svideo);
	dsp_vertical_init(&path->vertical, &path->stream);

	for (struct stage *stage = path->stages; has_stage(path, stage); stage++)
		if (stage->model->init)
			stage->model->init(stage);
}

struct path *path_init(void *memory, const struct path_plan *plan,
		       const struct path_format *input)
{
	struct path *path = memory;
	u8 *state = (u8 *)(path + 1);

	path->plan = *plan;
	path->input = *input;
	path->stream.width = input->width;
	path->stream.svideo = plan->svideo;
	path->stream.lines = input->height < 625 ? 525 : 625;
	/* 525 lines come 30000 / 1001 times a second, and 625 lines 25 times. */
	path->stream.rate = input->height < 625 ? DIV_ROUND_CLOSEST(input->width * 2250000, 143) :
						  input->width * 15625;
	path->lines_per_step = LINES_PER_STEP;
	path->expected = PATH_Y216;

	for (unsigned int i = 0; i <= plan->num_stages && model_at(plan, i); i++) {
		int source = source_at(plan, i);
		struct stage *stage = &path->stages[i];

		stage->model = model_at(plan, i);
		stage->stream = &path->stream;
		stage->state = state;
		state += board_state_size(stage->model);
		board_attach_circuits(stage);
		if (source == PATH_UNFED)
			continue;
		attach(source == PATH_CONNECTOR ? &path->connector : &path->stages[source], stage);
		if (stage->model->heavy)
			path->lines_per_step = HEAVY_LINES_PER_STEP;
	}
	begin_stream(path);
	return path;
}

void path_rewind(struct path *path)
{
	struct stage *stage;

	memset(path, 0, offsetof(struct path, plan));
	for (stage = path->stages; has_stage(path, stage); stage++) {
		memset(stage->state, 0, board_state_size(stage->model));
		memset(stage->status, 0, sizeof(stage->status));
	}
	begin_stream(path);
	if (path->pipeline)
		yc_separator_spread(&path->stages[0], path->pipeline);
	path_expect(path, path->expected);

	for (stage = path->stages; has_stage(path, stage); stage++) {
		if (path->latched & BIT(stage - path->stages) && stage->model->latch)
			stage->model->latch(stage);
		/* An inset is told of the main picture only when that changes. */
		if (!stage->model->follow)
			stage->raster = (struct chip_raster){ };
		else if (stage->raster.known)
			stage->model->follow(stage, &stage->raster);
	}
}

struct stage *path_stage(struct path *path, unsigned int index)
{
	return &path->stages[index];
}

bool path_lags(const struct path *path, unsigned int index, const struct chip_config *config,
	       enum chip_setup setup)
{
	const struct stage *stage = &path->stages[index];

	return !(path->latched & BIT(index)) || setup != stage->setup ||
	       memcmp(&stage->config, config, sizeof(*config));
}

bool path_latch(struct path *path, unsigned int index, const struct chip_config *config,
		enum chip_setup setup)
{
	struct stage *stage = &path->stages[index];

	if (!path_lags(path, index, config, setup))
		return false;
	path->latched |= BIT(index);
	stage->config = *config;
	stage->setup = setup;
	if (stage->model->latch)
		stage->model->latch(stage);
	return true;
}

static bool has_news(const struct stage *stage)
{
	return stage->insert && stage->insert->model->follow && stage->raster.known &&
	       memcmp(&stage->raster, &stage->insert->raster, sizeof(stage->raster));
}

bool path_insets_lag(const struct path *path)
{
	for (unsigned int i = 0; i < path->plan.num_stages; i++)
		if (has_news(&path->stages[i]))
			return true;
	return false;
}

void path_lead_insets(const struct path *path)
{
	for (unsigned int i = 0; i < path->plan.num_stages; i++) {
		const struct stage *stage = &path->stages[i];

		if (!has_news(stage))
			continue;
		stage->insert->raster = stage->raster;
		stage->insert->model->follow(stage->insert, &stage->raster);
	}
}

u32 path_position(const struct path *path)
{
	return dsp_sync_position(&path->sync);
}

unsigned int path_rows_taken(const struct path *path)
{
	return path->played_row;
}

/* With look-ahead, a buffer's result is made of the samples of the buffer before. */
static bool is_a_buffer_late(const struct path *path)
{
	for (unsigned int i = 0; i < path->plan.num_stages; i++)
		if (path->stages[i].model == &yc_separator_model &&
		    path->plan.stages[i].source != PATH_UNFED &&
		    yc_separator_looks_ahead(&path->stages[i]))
			return true;
	return false;
}

void path_feed(struct path *path, const void *samples, bool again)
{
	u32 before = path->start;

	if (again)
		dsp_sync_restart(&path->sync);
	path->start = path_position(path);
	path->had_signal = path_has_signal(path);
	if (end_model(&path->plan) == &sampler_model)
		sampler_begin(end_stage(path), is_a_buffer_late(path) ? before : path->start,
			      &path->input);
	marks_begin(&path->marks, path->input.encoding == PATH_Y16 ? samples : NULL);
	path->samples = samples;
	path->row = 0;
	path->played_row = 0;
	path->locked_lines = 0;
}

/* Gives the sync separator the next row. The padding row of a .tbc frame is left out. */
static bool push_row(struct path *path)
{
	static const u8 blank[DSP_MAX_SPAN] __aligned(64);
	const struct path_format *input = &path->input;
	const u8 *y;

	if (path->row == path->stream.lines)
		return false;
	if (!path->samples) {
		path->row++;
		marks_take(&path->marks, path_position(path), NULL, input->width);
		dsp_sync_push(&path->sync, blank, blank, true);
		return true;
	}
	y = path->samples + path->row++ * input->stride;
	marks_take(&path->marks, path_position(path), y, input->width);
	dsp_sync_push(&path->sync, y, path->plan.svideo ? y + input->height * input->stride : NULL,
		      input->encoding == PATH_GREY);
	return true;
}

/* Emits up to @count lines from the connector, and stops at an event. */
static enum path_event cut_lines(struct path *path, unsigned int count)
{
	for (unsigned int i = 0; i < count; i++) {
		struct dsp_line line;
		bool new_field;

		while (!dsp_sync_next(&path->sync, &line))
			if (!push_row(path))
				return PATH_DONE;
		new_field = dsp_vertical_step(&path->vertical, line.flags);
		line.place = path->vertical.place;
		marks_give(&path->marks, &line, path_position(path));
		path->locked_lines += !!(line.flags & DSP_LINE_LOCKED);
		if (path->tap)
			tap_line(path->tap, &line);
		stage_emit_line(&path->connector, &line);
		if (new_field) {
			path->fields = min(path->fields + 1, 255U);
			return PATH_FIELD;
		}
		if (line.place.line == VBI_END)
			return PATH_VBI;
	}
	return PATH_BUSY;
}

/* The caller reads and clears the tap at PATH_VBI. */
static struct pipeline_end fill_batch(struct path *path)
{
	enum path_event event = cut_lines(path, PIPELINE_LINES);

	return (struct pipeline_end){
		.event = event,
		.row = path->row,
		.line = path->vertical.place.line,
		.pause = event == PATH_DONE || (event == PATH_VBI && path->tap),
	};
}

struct pipeline *path_spread(struct path *path, void *memory, unsigned int threads)
{
	path->pipeline = pipeline_init(memory, threads, &path->stages[0], fill_batch, path);
	yc_separator_spread(&path->stages[0], path->pipeline);
	return path->pipeline;
}

enum path_event path_step(struct path *path)
{
	struct pipeline_end end;

	if (path->pipeline) {
		end = pipeline_play(path->pipeline);
	} else {
		end.event = cut_lines(path, path->lines_per_step);
		end.row = path->row;
	}
	path->played_row = end.row;
	if (end.event == PATH_DONE && path->plan.end == PATH_END_PICTURE)
		digitiser_drain(end_stage(path));
	return end.event;
}

bool path_settled(const struct path *path)
{
	for (unsigned int i = 0; i < path->plan.num_stages; i++) {
		const struct stage *stage = &path->stages[i];

		if (path->plan.stages[i].source != PATH_UNFED && stage->model->settled &&
		    !stage->model->settled(stage))
			return false;
	}
	return path->fields >= 3;
}

void path_tap(struct path *path, struct tap *tap)
{
	path->tap = tap;
}

void path_expect(struct path *path, enum path_encoding encoding)
{
	path->expected = encoding;
	if (path->plan.end == PATH_END_PICTURE)
		digitiser_expect(end_stage(path), encoding);
}

u32 path_frames(const struct path *path)
{
	if (path->plan.end != PATH_END_PICTURE)
		return 0;
	return digitiser_frames(&path->stages[path->plan.num_stages]);
}

bool path_is_60hz(const struct path *path)
{
	return path->vertical.place.is_60hz;
}

bool path_has_signal(const struct path *path)
{
	return path->locked_lines > path->stream.lines / 2U;
}

struct path_verdict path_verdict(struct path *path)
{
	if (path->plan.end == PATH_END_PICTURE)
		return digitiser_verdict(end_stage(path));
	return (struct path_verdict){
		.sync = is_a_buffer_late(path) ? path->had_signal : path_has_signal(path),
	};
}

unsigned int path_read(struct path *path, const struct path_format *output, void *buffer,
		       unsigned int row)
{
	if (path->plan.end == PATH_END_PICTURE)
		return digitiser_read(end_stage(path), output, buffer, row);
	return sampler_read(end_stage(path), output, path->plan.end == PATH_END_SVIDEO, buffer,
			    row);
}
