// SPDX-License-Identifier: GPL-2.0
/* The TC90A11's two recursive loops, with their motion detectors and dropout switch. */

#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "../../dsp/detail.h"
#include "../../dsp/fir.h"
#include "../../dsp/maths.h"
#include "../../dsp/recursive.h"
#include "tc90a11.h"

/*
 * The datasheet counts the steps of each setting and gives no scale. These let
 * the offsets cover noise of up to 6 IRE rms, and the limiter any dot crawl.
 */
#define K_STEP			(DSP_K_ONE / (TC90A11_K_MAX + 1))
#define LIMIT_STEP		(2 * TC90A11_LSB)
#define OFFSET_STEP		(TC90A11_LSB / 3)
#define SLOPE_STEP		(TC90A11_LSB / 6)
#define CROSS_COLOR_STEP	(4 * TC90A11_LSB)

/* &dsp_line.noise for each unit of the Y detector's level on noise alone, with a margin */
#define NOISE_SCALE		72

/* Times after the sync edge */
#define BURST_GATE_NS		5600
#define PICTURE_60HZ_NS		8950
#define PICTURE_50HZ_NS		9550
#define PICTURE_LENGTH_NS	53400

void tc90a11_nr_init(struct tc90a11_nr *nr)
{
	dsp_memory_init(&nr->y.memory);
	dsp_memory_init(&nr->c.memory);
}

static struct dsp_motion_curve read_curve(const struct stage *stage, unsigned int off,
					  unsigned int offset, unsigned int slope)
{
	return (struct dsp_motion_curve) {
		.offset = stage_field(stage, off) ? DSP_MOTION_NEVER :
			  stage_field(stage, offset) * OFFSET_STEP,
		.step = SLOPE_STEP << min_t(int, stage_field(stage, slope), TC90A11_SLOPE_GENTLE),
	};
}

static void latch_loop(struct tc90a11_loop *loop, const struct stage *stage, unsigned int k,
		       unsigned int limit, unsigned int doc)
{
	loop->k = min_t(int, stage_field(stage, k), TC90A11_K_MAX) * K_STEP;
	loop->limit = stage_field(stage, limit) * LIMIT_STEP;
	if (stage_field(stage, TC90A11_NR_OFF) || !loop->limit)
		loop->k = 0;
	loop->doc = stage_field(stage, doc) && stage_field(stage, TC90A11_LINE_NR) &&
		    stage->config.pins[TC90A11_PIN_DOC];
	loop->rule.wide = stage_field(stage, TC90A11_MOTION_WIDE);
}

static void latch_window(struct tc90a11_nr *nr, const struct stage *stage)
{
	const struct dsp_stream *stream = stage->stream;
	struct dsp_extent *window = &nr->window;

	window->first = dsp_samples(stream, nr->is_50hz ? PICTURE_50HZ_NS : PICTURE_60HZ_NS) +
			(int)stage_field(stage, TC90A11_SYNC_TIMING) - TC90A11_TIMING_CENTER;
	window->count = round_up(dsp_samples(stream, PICTURE_LENGTH_NS), DSP_MOTION_BLOCK);
	window->gate = dsp_samples(stream, BURST_GATE_NS);
	if (!stage_field(stage, TC90A11_CLOCK_FSC))
		window->gate += (int)stage_field(stage, TC90A11_BURST_GATE) - TC90A11_TIMING_CENTER;
	window->late = (int)stage_field(stage, TC90A11_MEMORY_TIMING) -
		       (nr->mode == TC90A11_MODE_LINE ? TC90A11_TIMING_LINE : TC90A11_TIMING_FIELD);
}

void tc90a11_nr_latch(struct tc90a11_nr *nr, const struct stage *stage, bool demodulating)
{
	struct dsp_motion_rule *rule = &nr->c.rule;

	if (stage_field(stage, TC90A11_LINE_NR))
		nr->mode = TC90A11_MODE_LINE;
	else
		nr->mode = stage_field(stage, TC90A11_FIELD_NR) ? TC90A11_MODE_FIELD :
								  TC90A11_MODE_FRAME;
	nr->signal = stage_field(stage, TC90A11_SIGNAL);
	nr->is_50hz = stage_field(stage, TC90A11_50HZ);
	nr->pal = stage_field(stage, TC90A11_PAL);
	nr->inverts = !nr->pal && !stage_field(stage, TC90A11_FSC_443);
	latch_window(nr, stage);

	latch_loop(&nr->y, stage, TC90A11_YNR_K, TC90A11_YNR_LIMIT, TC90A11_Y_DOC);
	nr->y.rule.luma = read_curve(stage, TC90A11_YNR_Y_DETECT_OFF, TC90A11_YNR_Y_OFFSET,
				     TC90A11_YNR_Y_SLOPE);
	nr->y.rule.chroma = (struct dsp_motion_curve){ DSP_MOTION_NEVER, SLOPE_STEP };

	latch_loop(&nr->c, stage, TC90A11_CNR_K, TC90A11_CNR_LIMIT, TC90A11_C_DOC);
	rule->luma = read_curve(stage, TC90A11_CNR_Y_DETECT_OFF, TC90A11_CNR_Y_OFFSET,
				TC90A11_CNR_Y_SLOPE);
	rule->chroma = read_curve(stage, TC90A11_CNR_C_DETECT_OFF, TC90A11_CNR_C_OFFSET,
				  TC90A11_CNR_C_SLOPE);
	rule->cross_motion = stage_field(stage, TC90A11_CROSS_MOTION) * OFFSET_STEP;
	rule->cross_color = stage_field(stage, TC90A11_CROSS_CHROMA) * CROSS_COLOR_STEP;

	if (!demodulating) {
		nr->c.k = 0;
		nr->c.doc = false;
	}
	/* Only NTSC has frame NR. */
	if (nr->mode == TC90A11_MODE_FRAME && (nr->is_50hz || nr->pal)) {
		nr->y.k = 0;
		nr->c.k = 0;
	}

	/*
	 * A separator ahead of the chip leaves fine luma in C. Frame CNR takes it
	 * out as cross-colour, and the model, unlike the chip, can add it to Y
	 * again. From an S-Video source that would bring nothing but chroma noise.
	 */
	nr->give_back = stage->config.pins[TC90A11_PIN_RETURN] && !stage->stream->svideo &&
			nr->mode == TC90A11_MODE_FRAME && nr->y.k;
}

/*
 * Points @plane of @line at @buf, which gets all that lies outside @window.
 * Returns the old window, from which the caller then makes the new one.
 */
const s16 *tc90a11_redirect(const s16 **plane, struct dsp_buf *buf, const struct dsp_line *line,
			    const struct dsp_extent *window)
{
	int end = window->first + window->count, last = line->span + TC90A11_MARGIN;
	s16 *out = dsp_samples_of(buf);
	const s16 *in = *plane;

	dsp_call(dsp_copy, out - TC90A11_MARGIN, in - TC90A11_MARGIN,
		 round_up(TC90A11_MARGIN + window->first, DSP_BLOCK));
	if (end < last)
		dsp_call(dsp_copy, out + end, in + end, round_up(last - end, DSP_BLOCK));
	*plane = out;
	return in + window->first;
}

static void follow_raster(struct tc90a11_nr *nr, const struct dsp_line *line)
{
	if (line->flags & DSP_LINE_RESTART || !(line->flags & DSP_LINE_LOCKED)) {
		dsp_memory_forget(&nr->y.memory);
		dsp_memory_forget(&nr->c.memory);
		nr->balance = 0;
		nr->panning = false;
	}
	if (line->place.line < nr->last_line) {
		dsp_memory_next_field(&nr->y.memory);
		dsp_memory_next_field(&nr->c.memory);
		nr->pal_slip = false;
		nr->panning = nr->balance > 0;
		nr->balance = 0;
	}
	nr->last_line = line->place.line;
	nr->odd = !nr->odd;
}

static bool is_standard(const struct tc90a11_nr *nr, const struct dsp_place *place)
{
	if (nr->signal >= TC90A11_SIGNAL_STANDARD)
		return nr->signal == TC90A11_SIGNAL_STANDARD;
	return place->locked && place->standard && place->is_60hz != nr->is_50hz;
}

/**
 * struct pass - what holds for one line in both loops
 * @row:	its picture row
 * @filter:	the signal allows noise reduction
 * @dropout:	the DOC pin pulses in this line
 * @changed:	most of the line has moved
 */
struct pass {
	int row;
	bool filter;
	bool dropout;
	bool changed;
};

static void compare_luma(struct tc90a11_nr *nr, struct pass *pass, const struct dsp_line *line)
{
	const struct dsp_extent *window = &nr->window;
	struct tc90a11_loop *y = &nr->y;
	int moving;

	y->stored = dsp_memory_find(&y->memory, nr->mode,
				    pass->row - (nr->mode == TC90A11_MODE_LINE));
	y->delayed = y->stored ? dsp_memory_read_luma(&y->memory, y->stored, line, window,
						      y->scratch.s) : NULL;
	if (!y->delayed || !pass->filter) {
		/* Without the Y detector, CNR would be blind too. */
		pass->filter = false;
		nr->stale = true;
		return;
	}

	/* The detectors average across lines: start them afresh after a gap. */
	if (nr->stale)
		memset(&nr->motion, 0, offsetof(struct dsp_motion, cells));
	nr->stale = false;
	dsp_call(dsp_motion_luma, &nr->motion, line->y + window->first, y->delayed, window->count);

	moving = dsp_call(dsp_motion_count, &nr->motion, y->rule.luma.offset, window->count);
	pass->changed = moving > window->count / 2;
	nr->balance += moving - (int)window->count / 3;
}

/*
 * PAL needs a stored line whose R-Y has the same sign. If the same row of the
 * last field has not, take the one above or below by turns, so that colours do
 * not creep up or down the picture.
 */
static const struct dsp_stored *find_chroma(const struct tc90a11_nr *nr, int row)
{
	const struct dsp_memory *memory = &nr->c.memory;
	const struct dsp_stored *stored;

	if (nr->mode == TC90A11_MODE_LINE)
		return dsp_memory_find(memory, 0, row - 1 - nr->pal);

	stored = dsp_memory_find(memory, nr->mode, row);
	if (stored && nr->pal && (stored->odd ^ nr->odd ^ nr->pal_slip))
		return dsp_memory_find(memory, nr->mode, memory->field & 2 ? row + 1 : row - 1);
	return stored;
}

static void compare_chroma(struct tc90a11_nr *nr, const struct pass *pass,
			   const struct dsp_line *line)
{
	enum dsp_burst_match match = DSP_BURST_MISSING;
	struct tc90a11_loop *c = &nr->c;

	c->stored = find_chroma(nr, pass->row);
	if (c->stored)
		match = dsp_memory_read_chroma(&c->memory, c->stored, line, &nr->window,
					       c->scratch.s);
	if (match == DSP_BURST_OPPOSITE)
		nr->pal_slip = !nr->pal_slip;

	/* One pair of PAL bursts cannot show that the lines are of a kind. */
	c->delayed = NULL;
	if (match == DSP_BURST_STEADY || (match == DSP_BURST_FIRST && !nr->pal))
		c->delayed = c->scratch.s;

	if (c->delayed && pass->filter && c->rule.chroma.offset != DSP_MOTION_NEVER)
		dsp_call(dsp_motion_chroma, &nr->motion, line->c + nr->window.first, c->delayed,
			 nr->inverts, nr->window.count);
}

/*
 * When the whole picture moves, its faint parts move too, below the offset.
 * Then only as much of a difference is let pass as the noise on sync explains.
 */
static void tighten(struct dsp_motion_curve *curve, const struct dsp_line *line)
{
	int noise = line->noise / NOISE_SCALE;

	if (curve->offset == DSP_MOTION_NEVER || curve->offset <= noise)
		return;
	curve->step = max(curve->step * noise / curve->offset, 2);
	curve->offset = noise;
}

/* Makes the window of the line that @loop is building from @in, and stores that line. */
static void run_loop(struct tc90a11_nr *nr, struct tc90a11_loop *loop, const struct pass *pass,
		     const struct dsp_line *line, const s16 *in)
{
	s16 *out = dsp_samples_of(loop->memory.spare) + nr->window.first;
	unsigned int count = nr->window.count, depth = 0;

	nr->judged = loop->delayed && pass->filter && loop->k;
	if (nr->judged) {
		struct dsp_motion_rule rule = loop->rule;

		if (nr->panning)
			tighten(&rule.luma, line);
		/* While the memory fills, weigh all that it has seen alike. */
		depth = min_t(unsigned int, loop->stored->depth, TC90A11_K_MAX);
		dsp_call(dsp_motion_gain, &nr->motion, &rule, nr->gain.s,
			 min_t(int, loop->k, DSP_K_ONE * depth / (depth + 1)), count);
		dsp_call(dsp_recurse_adaptive, out, in, loop->delayed, nr->gain.s, loop->limit,
			 count);
	} else {
		dsp_call(dsp_copy, out, in, count);
	}

	if (loop->delayed && pass->dropout && loop->doc)
		dsp_call(dsp_dropout_conceal, &nr->dropout, out, loop->delayed, count);
	dsp_memory_store(&loop->memory, pass->row, line, nr->odd, pass->changed ? 1 : depth + 1);
	dsp_memory_prefetch(dsp_memory_find(&loop->memory, nr->mode, pass->row + 1), line->span);
}

/* Takes every line, and points @line at the result. */
void tc90a11_nr_line(struct tc90a11_nr *nr, struct dsp_line *line)
{
	const struct dsp_extent *window = &nr->window;
	struct pass pass = {
		.row = tc90a11_row(line),
		.filter = (nr->y.k || nr->c.k) && is_standard(nr, &line->place),
	};
	bool doc = nr->y.doc || nr->c.doc;
	const s16 *y, *c;

	follow_raster(nr, line);
	nr->judged = false;
	if (pass.row < 0 || !(pass.filter || doc)) {
		nr->stale = true;
		return;
	}

	if (doc)
		pass.dropout = dsp_call(dsp_dropout_find, &nr->dropout, line->y + window->first,
					line->place.is_60hz ? DSP_WHITE_525 : DSP_WHITE_625,
					window->count);
	compare_luma(nr, &pass, line);
	y = tc90a11_redirect(&line->y, nr->y.memory.spare, line, window);

	if (line->c && (nr->c.k || nr->c.doc)) {
		compare_chroma(nr, &pass, line);
		c = tc90a11_redirect(&line->c, nr->c.memory.spare, line, window);
		run_loop(nr, &nr->c, &pass, line, c);
		if (nr->give_back) {
			dsp_call(dsp_detail_return, nr->c.scratch.s, y, c, line->c + window->first,
				 window->count);
			y = nr->c.scratch.s;
		}
	}
	run_loop(nr, &nr->y, &pass, line, y);
}
