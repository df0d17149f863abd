// SPDX-License-Identifier: GPL-2.0
/*
 * The 3D Y/C separator. Each line of NTSC or PAL goes through the 3D comb if the
 * fields around it allow that, and otherwise through the 2D one. Any other signal is
 * passed on as it is, for the decoder's own separator.
 */

#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/vicvbs.h>

#include "../dsp/comb3d.h"
#include "../dsp/separator.h"
#include "parts.h"
#include "pipeline.h"

/* Samples at a line's start that hold sync alone */
#define SYNC_TIP		64

/* Fields without its bursts after which a signal is passed on again */
#define HOLD_FIELDS		2

enum { PIN_LOOK_AHEAD };

/**
 * struct yc_separator - the state
 * @comb:	the 3D comb, whose memories also delay the signal
 * @flat:	the 2D comb, which holds the lines being separated and the result
 * @work:	for @comb, unless there is a @pipeline
 * @pipeline:	does the splits and jobs of @comb, or NULL
 * @burst:	identifies the system
 * @delay:	lines by which the stream is held back to look ahead
 * @started:	there has been a line
 * @last_line:	place of the last line to come out of the delay
 * @fields:	fields that have, up to a few
 * @hold:	fields for which the signal is still separated
 */
struct yc_separator {
	struct dsp_comb3d comb;
	struct dsp_separator flat;
	struct dsp_comb3d_work work;
	struct pipeline *pipeline;
	struct dsp_burst burst;
	int delay;
	bool started;
	unsigned int last_line;
	unsigned int fields;
	unsigned int hold;
};

static void yc_separator_init(struct stage *stage)
{
	struct yc_separator *s = stage->state;

	dsp_comb3d_init(&s->comb, stage->stream);
	if (s->comb.hz)
		dsp_burst_tune(&s->burst, stage->stream, s->comb.hz);
}

void yc_separator_spread(struct stage *stage, struct pipeline *pipeline)
{
	struct yc_separator *s = stage->state;

	s->pipeline = pipeline;
	pipeline_serve(pipeline, &s->comb);
}

/*
 * A change within a stream would drop or repeat a frame. A pipeline relies on there being none:
 * it calls this while another thread is in yc_separator_line().
 */
static void yc_separator_latch(struct stage *stage)
{
	struct yc_separator *s = stage->state;

	if (!s->started)
		s->delay = stage->config.pins[PIN_LOOK_AHEAD] ? stage->stream->lines : 0;
}

bool yc_separator_looks_ahead(const struct stage *stage)
{
	const struct yc_separator *s = stage->state;

	return s->delay;
}

static void store(struct yc_separator *s, const struct dsp_line *line)
{
	struct dsp_comb3d_split split;

	if (!dsp_comb3d_push(&s->comb, line, &split))
		return;
	if (s->pipeline)
		pipeline_defer_split(s->pipeline, &split);
	else
		dsp_comb3d_split_line(&s->comb, &split, &s->work);
}

static void separate_picture(struct yc_separator *s, s16 *y, s16 *c)
{
	struct dsp_comb3d_job job;

	if (!dsp_comb3d_gather(&s->comb, s->delay + s->flat.ahead, &job))
		dsp_separate(&s->flat, s->comb.first);
	else if (s->pipeline)
		pipeline_defer_job(s->pipeline, &job);
	else
		dsp_comb3d_separate(&s->comb, &job, y, c, &s->work);
}

/* @line is the one that the 2D comb has just given. */
static void separate(struct stage *stage, const struct dsp_line *line)
{
	struct yc_separator *s = stage->state;
	s16 *y = dsp_samples_of(&s->flat.y), *c = dsp_samples_of(&s->flat.c);
	int count = line->span + 3 * DSP_COMB_LEAD;
	struct dsp_line out = *line;

	dsp_call(dsp_copy, y - 2 * DSP_COMB_LEAD, line->y - 2 * DSP_COMB_LEAD, count);
	dsp_call(dsp_fill, c - 2 * DSP_COMB_LEAD, 0, count);
	dsp_call(dsp_comb_band_pass, y + SYNC_TIP, c + SYNC_TIP, line->y + SYNC_TIP,
		 round_up(s->comb.first - SYNC_TIP, DSP_BLOCK));
	if (line->place.line >= line->place.top)
		separate_picture(s, y, c);
	out.y = y;
	out.c = c;
	stage_emit_line(stage, &out);
}

static void identify(struct stage *stage, const struct dsp_line *line)
{
	struct yc_separator *s = stage->state;
	enum dsp_system system = s->comb.pal ? DSP_SYSTEM_PAL : DSP_SYSTEM_NTSC;
	const struct dsp_place *place = &line->place;
	unsigned int row = place->line - place->top;

	if (place->line < s->last_line) {
		dsp_burst_field(&s->burst);
		if (s->burst.system == system && s->burst.level > 16 * DSP_BURST / 8)
			s->hold = HOLD_FIELDS;
		else if (s->hold)
			s->hold--;
		s->fields = min(s->fields + 1, 255U);
		dsp_separator_tune(&s->flat, stage->stream, system, s->comb.hz, line->period);
	}
	s->last_line = place->line;
	dsp_burst_line(&s->burst, line, line->y, row < dsp_field_rows(place->is_60hz) - 8);
}

static void yc_separator_line(struct stage *stage, const struct dsp_line *line)
{
	struct yc_separator *s = stage->state;
	const struct dsp_line *held;

	if (!s->started)
		s->started = true;
	store(s, line);
	if (s->delay)
		line = dsp_comb3d_line(&s->comb, s->delay);
	if (!line)
		return;
	if (s->comb.hz)
		identify(stage, line);

	if (s->hold) {
		dsp_separator_push(&s->flat, line);
		while ((held = dsp_separator_pull(&s->flat)))
			separate(stage, held);
	} else {
		while ((held = dsp_separator_drain(&s->flat)))
			stage_emit_line(stage, held);
		stage_emit_line(stage, line);
	}
}

static bool yc_separator_settled(const struct stage *stage)
{
	const struct yc_separator *s = stage->state;

	return !s->comb.hz || s->fields > 2;
}

static const struct chip_pin yc_separator_pins[] = {
	[PIN_LOOK_AHEAD] = {
		.name = "Board Look-Ahead Frames", .id = V4L2_CID_VICVBS_LOOK_AHEAD, .max = 1,
	},
};

const struct chip_model yc_separator_model = {
	.name = "yc-separator",
	.compatible = "tvchips,yc-separator",
	.pins = yc_separator_pins,
	.num_pins = ARRAY_SIZE(yc_separator_pins),
	.input = CHIP_SIGNAL_LINES,
	.output = CHIP_SIGNAL_LINES,
	.heavy = true,
	.state_size = sizeof(struct yc_separator),
	.init = yc_separator_init,
	.latch = yc_separator_latch,
	.line = yc_separator_line,
	.settled = yc_separator_settled,
};
