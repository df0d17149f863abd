// SPDX-License-Identifier: GPL-2.0
/* The TC90A11's two recursive loops, with their motion detectors and dropout switch. */

#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/string.h>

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

/* The V-PLL loses its lock after two of the longest fields without a vertical pulse. */
#define V_HOLD_LINES		704

/* The binding's limit on the board's delays */
#define MAX_DELAY_NS		3500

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
	loop->doc = stage_field(stage, doc) && stage_field(stage, TC90A11_LINE_NR);
	loop->rule.wide = stage_field(stage, TC90A11_MOTION_WIDE);
}

struct dsp_run tc90a11_picture(const struct dsp_stream *stream, bool is_50hz)
{
	int first = dsp_samples(stream, is_50hz ? PICTURE_50HZ_NS : PICTURE_60HZ_NS);
	int count = round_up(dsp_samples(stream, PICTURE_LENGTH_NS), DSP_MOTION_BLOCK);

	return (struct dsp_run){ first, first + count };
}

/*
 * The chip times its window and its burst gate from CSYNC. Returns the samples by which timing
 * @field makes one of them late for the input whose delay is @pin.
 */
static int timing_error(const struct stage *stage, unsigned int field, enum tc90a11_pin pin)
{
	const u32 *pins = stage->config.pins;
	int ns = min_t(u32, pins[pin], MAX_DELAY_NS) -
		 min_t(u32, pins[TC90A11_PIN_SYNC_DELAY], MAX_DELAY_NS);
	int delay = ns < 0 ? -dsp_samples(stage->stream, -ns) : dsp_samples(stage->stream, ns);

	return clamp((int)stage_field(stage, field) - delay, 0, 2 * TC90A11_TIMING_CENTER - 1) -
	       TC90A11_TIMING_CENTER;
}

static void latch_window(struct tc90a11_nr *nr, const struct stage *stage)
{
	struct dsp_run picture = tc90a11_picture(stage->stream, nr->is_50hz);
	struct dsp_extent *window = &nr->window;

	window->first = picture.first +
			timing_error(stage, TC90A11_SYNC_TIMING, TC90A11_PIN_LUMA_DELAY);
	window->count = picture.end - picture.first;
	window->gate = dsp_samples(stage->stream, BURST_GATE_NS);
	if (!stage_field(stage, TC90A11_CLOCK_FSC))
		window->gate += timing_error(stage, TC90A11_BURST_GATE, TC90A11_PIN_CHROMA_DELAY);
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

static void follow_raster(struct tc90a11_nr *nr, const struct dsp_line *line, bool vsync)
{
	if (line->flags & DSP_LINE_RESTART || !(line->flags & DSP_LINE_LOCKED)) {
		dsp_memory_forget(&nr->y.memory);
		dsp_memory_forget(&nr->c.memory);
	}
	if (line->place.line < nr->last_line) {
		dsp_memory_next_field(&nr->y.memory);
		dsp_memory_next_field(&nr->c.memory);
		nr->pal_slip = false;
	}
	nr->last_line = line->place.line;
	nr->odd = !nr->odd;

	if (vsync && !nr->vsync)
		nr->v_hold = V_HOLD_LINES;
	else if (nr->v_hold)
		nr->v_hold--;
	nr->vsync = vsync;
}

static bool is_standard(const struct tc90a11_nr *nr, const struct dsp_place *place)
{
	if (nr->signal >= TC90A11_SIGNAL_STANDARD)
		return nr->signal == TC90A11_SIGNAL_STANDARD;
	return nr->v_hold && place->locked && place->standard && place->is_60hz != nr->is_50hz;
}

/**
 * struct pass - what holds for one line in both loops
 * @stage:	the chip
 * @board:	the board's circuits
 * @row:	its picture row
 * @filter:	the signal allows noise reduction
 * @dropout:	the pulses on DOC, or NULL
 * @changed:	the line's average starts anew
 */
struct pass {
	struct stage *stage;
	const struct tc90a11_circuits *board;
	int row;
	bool filter;
	const struct dsp_dropout *dropout;
	bool changed;
};

static void compare_luma(struct tc90a11_nr *nr, struct pass *pass, const struct dsp_line *line)
{
	const struct dsp_extent *window = &nr->window;
	struct tc90a11_loop *y = &nr->y;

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
	pass->changed = pass->board->watch(pass->stage, &nr->motion, y->rule.luma.offset,
					   window->count);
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

/* Makes the window of the line that @loop is building from @in, and stores that line. */
static void run_loop(struct tc90a11_nr *nr, struct tc90a11_loop *loop, const struct pass *pass,
		     const struct dsp_line *line, const s16 *in)
{
	s16 *out = dsp_samples_of(loop->memory.spare) + nr->window.first;
	unsigned int count = nr->window.count, depth = 0;

	nr->judged = loop->delayed && pass->filter && loop->k;
	if (nr->judged) {
		struct dsp_motion_rule rule = loop->rule;
		int k = loop->k;

		depth = min_t(unsigned int, loop->stored->depth, TC90A11_K_MAX);
		pass->board->steer(pass->stage, line, depth, &rule, &k);
		dsp_call(dsp_motion_gain, &nr->motion, &rule, nr->gain.s, k, count);
		dsp_call(dsp_recurse_adaptive, out, in, loop->delayed, nr->gain.s, loop->limit,
			 count);
	} else {
		dsp_call(dsp_copy, out, in, count);
	}

	if (loop->delayed && pass->dropout && loop->doc)
		dsp_call(dsp_dropout_conceal, pass->dropout, out, loop->delayed, count);
	dsp_memory_store(&loop->memory, pass->row, line, nr->odd, pass->changed ? 1 : depth + 1);
	dsp_memory_prefetch(dsp_memory_find(&loop->memory, nr->mode, pass->row + 1), line->span);
}

/* Takes every line, and points @line at the result. */
void tc90a11_nr_line(struct tc90a11_nr *nr, struct stage *stage, struct dsp_line *line,
		     const struct tc90a11_inputs *inputs)
{
	const struct dsp_extent *window = &nr->window;
	struct pass pass = { .stage = stage, .board = stage->circuits, .row = tc90a11_row(line) };
	bool doc = nr->y.doc || nr->c.doc;
	const s16 *y, *c;

	follow_raster(nr, line, inputs->vsync);
	pass.filter = (nr->y.k || nr->c.k) && is_standard(nr, &line->place);
	nr->judged = false;

	/* The memory's timing comes from CSYNC. */
	if (pass.row < 0 || !inputs->csync || !(pass.filter || doc)) {
		nr->stale = true;
		return;
	}

	if (doc)
		pass.dropout = pass.board->doc(stage, line, window);
	compare_luma(nr, &pass, line);
	y = tc90a11_redirect(&line->y, nr->y.memory.spare, line, window);

	if (line->c && (nr->c.k || nr->c.doc)) {
		compare_chroma(nr, &pass, line);
		c = tc90a11_redirect(&line->c, nr->c.memory.spare, line, window);
		run_loop(nr, &nr->c, &pass, line, c);
		if (nr->mode == TC90A11_MODE_FRAME && nr->y.k)
			y = pass.board->luma(stage, y, c, line->c + window->first, window->count);
	}
	run_loop(nr, &nr->y, &pass, line, y);
}
