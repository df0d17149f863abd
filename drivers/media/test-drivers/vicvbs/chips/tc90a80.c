// SPDX-License-Identifier: GPL-2.0
/*
 * Model of the Toshiba TC90A80.
 *
 * YCS:  YCIN -> comb -> Y -> vertical enhancer -> Y-EQ and canceller -+
 *                    -> C -> canceller -------------------------------+-> skew, C delay,
 * NR:   YIN ----------------> YNR --------------> Y-EQ and canceller -+   gain, mixer
 *       CIN -> band-pass ---> CNR, or canceller ----------------------+
 */

#include <linux/kernel.h>
#include <media/tvchips/tc90a80-regs.h>

#include "../dsp/comb.h"
#include "../dsp/curve.h"
#include "../dsp/fir.h"
#include "../dsp/maths.h"
#include "../dsp/skew.h"
#include "tc90a80.h"

/* One step of the 8-bit converters: 1.33 V / 256, where 1 V is 140 IRE. */
#define LSB		74
#define EIGHTHS(n)	((n) * DSP_CURVE_ONE / 8)
#define LEAD		DSP_COMB_LEAD

enum tc90a80_pin {
	PIN_CLOCK,
};

static const struct chip_pin tc90a80_pins[] = {
	[PIN_CLOCK] = { .property = "clock-frequency", .def = TC90A80_FSC_HZ },
};

/* The datasheet has no taps. Each filter is the shortest that meets the figures given. */

/* (1 1 2 1 1) / 6: nulls at 3.58 and 4.77 MHz; -0.56 dB at 629 kHz sets YNR-N's depth. */
static const struct dsp_fir low_band = { { 10923, 5461, 5461 }, 2 };

/* (-1 -2 6 -2 -1) / 9 peaks at 4.77 MHz, (-1 0 2 0 -1) / 4 at 3.58: 0.75 and 0.94 at 3 MHz. */
static const struct dsp_fir high_bands[] = {
	{ { 21846, -7282, -3641 }, 2 },
	{ { 16384, 0, -8192 }, 2 },
};

/* (-1 -4 10 -4 -1) / 16, two samples apart: -0.02 dB at 0.5 MHz from fsc, -2.5 at 1.8 MHz. */
static const struct dsp_fir chroma_band = { { 20480, 0, -8192, 0, -2048 }, 4 };

/* (-1 2 -1) / 4, four samples apart: nothing at fsc, everything at 1.8 MHz from it. */
static const struct dsp_fir chroma_sides = { { 16384, 0, 0, 0, -8192 }, 4 };

static const struct dsp_curve plain_sum = { .outer = DSP_CURVE_ONE, .reach = DSP_Y_MAX };
static const struct dsp_curve less_half = { .outer = -DSP_CURVE_ONE / 2, .reach = DSP_Y_MAX };

/**
 * struct tc90a80 - the chip at work on one stream
 * @comb:	the line memories in YCS mode, and the outputs in either mode
 * @y_memories:	this line and the last for YNR
 * @c_memories:	likewise for CNR
 * @detail:	work space
 * @band:	work space
 * @below_chroma:	the vertical enhancer's band
 * @skew:	the skew detector
 * @vemph:	the curves of the blocks; those that are off have no slope
 * @ynr:	see @vemph
 * @yeq:	see @vemph
 * @cnr:	see @vemph; it serves the chroma canceller too
 * @inputs:	what the board gives during this line
 * @turn:	index of this line in @y_memories and @c_memories
 * @c_delay:	in samples
 * @locked:	the PLL runs at the stream's rate, so the memories hold one line
 * @killer:	KIPVIN says killer
 * @pv:		KIPVIN says pseudo-V
 * @line_cnr:	@cnr works between lines
 */
struct tc90a80 {
	struct dsp_comb comb;
	struct dsp_line_memory y_memories[2];
	struct dsp_line_memory c_memories[2];
	struct dsp_buf detail;
	struct dsp_buf band;
	struct dsp_fir below_chroma;
	struct dsp_skew skew;
	struct dsp_curve vemph;
	struct dsp_curve ynr;
	struct dsp_curve yeq;
	struct dsp_curve cnr;
	struct tc90a80_inputs inputs;
	unsigned int turn;
	int c_delay;
	bool locked;
	bool killer;
	bool pv;
	bool line_cnr;
};

static bool tc90a80_write(struct chip *chip, const u8 *bytes, unsigned int len)
{
	/* The address alone is how a bus is scanned. */
	if (len && len < TC90A80_NUM_REGS) {
		chip->violation = "a message must have all four data bytes";
	} else if (len) {
		for (unsigned int i = 0; i < TC90A80_NUM_REGS; i++)
			chip->config.regs[i] = bytes[i];
		if (len > TC90A80_NUM_REGS)
			chip->violation = "a message has more than four data bytes";
	}
	return len <= TC90A80_NUM_REGS;
}

static void tc90a80_init(struct stage *stage)
{
	struct tc90a80 *chip = stage->state;

	/* Half amplitude at 1.2 MHz, which keeps what is left of chroma out of the detail. */
	dsp_fir_lowpass(&chip->below_chroma, 8, dsp_phase_step(stage->stream, 1200000));
}

static bool is_on(const struct dsp_curve *curve)
{
	return curve->inner || curve->outer;
}

/* Takes @gain of a difference up to the limit. With correlation on, none of twice that. */
static struct dsp_curve reducer(int gain, unsigned int limit_code, bool correlation)
{
	int limit = (2 * limit_code + 1) * LSB;

	return (struct dsp_curve){ -gain, limit, correlation ? gain : 0, limit };
}

static struct dsp_curve vemph_curve(const struct stage *stage)
{
	static const u8 eighths[] = { 0, 2, 2, 4, 6, 8, 10, 12 };

	return (struct dsp_curve){
		.knee = stage_field(stage, TC90A80_VEMPH_CORE) * LSB,
		.outer = EIGHTHS(eighths[stage_field(stage, TC90A80_VEMPH_GAIN)]),
		.reach = (stage_field(stage, TC90A80_VEMPH_NL) + 1) * 4 * LSB,
	};
}

static struct dsp_curve ynr_curve(const struct stage *stage)
{
	/* In 32nds of the gain: YCOMB does not recurse, and has the typical depths with these. */
	static const u8 shares[] = {
		[TC90A80_YNR_W] = 32, [TC90A80_YNR_N] = 32,
		[TC90A80_YCOMB_W] = 12, [TC90A80_YCOMB_N] = 15,
	};

	return reducer(EIGHTHS(stage_field(stage, TC90A80_YNR_GAIN)) / 32 *
		       shares[stage_field(stage, TC90A80_YNR_MODE)],
		       stage_field(stage, TC90A80_YNR_LIMIT),
		       !stage_field(stage, TC90A80_YNR_CORR_OFF));
}

/* One level is both the canceller's limit and the equaliser's coring. */
static struct dsp_curve yeq_curve(const struct stage *stage)
{
	static const u8 levels[2][4] = { { 0, 2, 4, 8 }, { 0, 4, 8, 14 } };
	static const u8 eighths[] = { 0, 1, 2, 4 };
	int level = levels[stage_field(stage, TC90A80_YEQ_F0_LOW)]
			  [stage_field(stage, TC90A80_YEQ_LIMIT)];

	return (struct dsp_curve){
		.inner = level ? -DSP_CURVE_ONE : 0,
		.knee = level * LSB,
		.outer = EIGHTHS(eighths[stage_field(stage, TC90A80_YEQ_GAIN)]),
		.reach = DSP_Y_MAX,
	};
}

static struct dsp_curve cnr_curve(const struct stage *stage, bool between_lines)
{
	static const u8 eighths[] = { 0, 4, 5, 6 };

	return reducer(EIGHTHS(eighths[stage_field(stage, TC90A80_CNR_GAIN)]),
		       stage_field(stage, TC90A80_CNR_LIMIT),
		       between_lines && !stage_field(stage, TC90A80_CNR_CORR_OFF));
}

/* The datasheet's table of functions. */
static void tc90a80_latch(struct stage *stage)
{
	bool nr = stage_field(stage, TC90A80_FUNCTION) == TC90A80_FUNCTION_NR;
	unsigned int c_delay = stage_field(stage, TC90A80_C_DELAY);
	bool skew = stage_field(stage, TC90A80_SKEW);
	struct tc90a80 *chip = stage->state;
	const struct dsp_curve off = {};
	bool memories;

	chip->locked = tc90a80_clock_locks(stage->stream->rate / 4, 0) &&
		       tc90a80_clock_locks(stage->config.pins[PIN_CLOCK],
					   stage_field(stage, TC90A80_INPUT_CLOCK));
	memories = chip->locked && !chip->killer;

	chip->line_cnr = nr && !skew;
	chip->vemph = memories && !nr ? vemph_curve(stage) : off;
	chip->ynr = memories && chip->line_cnr ? ynr_curve(stage) : off;
	chip->cnr = chip->killer || (chip->line_cnr && !memories) ? off :
		    cnr_curve(stage, chip->line_cnr);
	chip->yeq = yeq_curve(stage);
	chip->c_delay = c_delay & 4 ? c_delay & 3 : -c_delay;

	/* A memory that is not being written would be out of date at its next use. */
	if (nr)
		dsp_ring_forget(&chip->comb.lines);
	if (!is_on(&chip->ynr))
		chip->y_memories[chip->turn].line.y = NULL;
	if (!chip->line_cnr || !is_on(&chip->cnr))
		chip->c_memories[chip->turn].line.y = NULL;
	if (!skew)
		chip->skew = (struct dsp_skew){};
}

/* Takes the board's inputs for @line. The Pulse M/H bit says which level of KIPVIN is which. */
static void read_pins(struct stage *stage, const struct dsp_line *line)
{
	const struct tc90a80_circuits *board = stage->circuits;
	bool killer_high = stage_field(stage, TC90A80_KILLER_HIGH);
	struct tc90a80 *chip = stage->state;
	bool was_killed = chip->killer;

	chip->inputs = board->drive(stage, line);
	chip->killer = chip->inputs.kipvin == (killer_high ? TC90A80_HIGH : TC90A80_MIDDLE);
	chip->pv = chip->inputs.kipvin == (killer_high ? TC90A80_MIDDLE : TC90A80_HIGH);
	if (chip->killer != was_killed)
		tc90a80_latch(stage);
}

/* These return @out, so that a block that is off costs no copy. */
static const s16 *add_curve(s16 *out, const s16 *in, const s16 *detail,
			    const struct dsp_line *line, const struct dsp_curve *curve, bool chroma)
{
	dsp_call(dsp_add_curve, out - LEAD, in - LEAD, detail - LEAD, line->span + LEAD, curve,
		 chroma);
	return out;
}

static const s16 *filter(struct dsp_buf *buf, const s16 *in, const struct dsp_line *line,
			 const struct dsp_fir *fir)
{
	s16 *out = dsp_samples_of(buf);

	dsp_call(dsp_fir, out - LEAD, in - LEAD, line->span + LEAD, fir);
	return out;
}

static const s16 *subtract(struct dsp_buf *buf, const s16 *a, const s16 *b,
			   const struct dsp_line *line)
{
	s16 *out = dsp_samples_of(buf);

	dsp_call(dsp_subtract, out - LEAD, a - LEAD, b - LEAD, line->span + LEAD);
	return out;
}

static const s16 *silence(struct dsp_buf *buf, const struct dsp_line *line)
{
	s16 *out = dsp_samples_of(buf);

	dsp_call(dsp_fill, out - LEAD, 0, line->span + LEAD);
	return out;
}

/* Adds the low band of the line's difference from the mean of its neighbours. */
static void enhance_vertical(struct tc90a80 *chip, struct dsp_line *line)
{
	const s16 *above = chip->comb.above ?: chip->comb.below;
	const s16 *below = chip->comb.below ?: chip->comb.above;
	s16 *mean = dsp_samples_of(&chip->detail);
	const s16 *detail;

	if (!above)
		return;

	dsp_call(dsp_blend, mean - LEAD, above - LEAD, below - LEAD, above - LEAD,
		 line->span + LEAD);
	/* The neighbours hold this line's chroma, inverted. */
	detail = subtract(&chip->detail, line->y, mean, line);
	detail = subtract(&chip->detail, detail, line->c, line);
	detail = filter(&chip->band, detail, line, &chip->below_chroma);
	line->y = add_curve(dsp_samples_of(&chip->comb.y), line->y, detail, line, &chip->vemph,
			    false);
}

/* Replaces @line by the one before it, separated. Returns false for a stream's first. */
static bool separate(struct stage *stage, struct dsp_line *line)
{
	struct tc90a80 *chip = stage->state;
	const struct dsp_line *middle = dsp_comb_push(&chip->comb, line, stage->stream->width);

	if (!middle)
		return false;

	*line = *middle;
	read_pins(stage, line);
	if (chip->killer) {
		line->c = silence(&chip->comb.c, line);
		return true;
	}

	dsp_comb_separate(&chip->comb, !chip->locked || stage_field(stage, TC90A80_SKEW));
	line->y = dsp_samples_of(&chip->comb.y);
	line->c = dsp_samples_of(&chip->comb.c);
	if (is_on(&chip->vemph) && !chip->inputs.bypass)
		enhance_vertical(chip, line);
	return true;
}

/* Stores @samples in this line's memory. Returns the last line's, if they are to be used. */
static const s16 *recall(struct stage *stage, struct dsp_line_memory *memories,
			 const struct dsp_line *line, const s16 *samples)
{
	struct tc90a80 *chip = stage->state;

	dsp_line_memory_store(&memories[chip->turn], line, samples);
	if (chip->inputs.bypass)
		return NULL;
	return dsp_line_memory_align(&memories[chip->turn], &memories[!chip->turn],
				     stage->stream->width);
}

/* YNR recurses, by leaving its result in the memory; YCOMB does not. */
static void reduce_luma(struct stage *stage, struct dsp_line *line)
{
	unsigned int mode = stage_field(stage, TC90A80_YNR_MODE);
	struct tc90a80 *chip = stage->state;
	const s16 *last = recall(stage, chip->y_memories, line, line->y);
	struct dsp_buf *out = &chip->comb.y;
	const s16 *detail;

	if (!last)
		return;

	detail = subtract(&chip->detail, line->y, last, line);
	if (mode == TC90A80_YNR_N || mode == TC90A80_YCOMB_N)
		detail = filter(&chip->band, detail, line, &low_band);
	if (mode == TC90A80_YNR_W || mode == TC90A80_YNR_N)
		out = &chip->y_memories[chip->turn].samples;
	line->y = add_curve(dsp_samples_of(out), line->y, detail, line, &chip->ynr, false);
}

/* Chroma inverts from line to line, so what does not repeat is the sum. */
static void reduce_chroma(struct stage *stage, struct dsp_line *line)
{
	struct tc90a80 *chip = stage->state;
	const s16 *last = recall(stage, chip->c_memories, line, line->c);
	const s16 *detail;

	if (!last)
		return;

	detail = add_curve(dsp_samples_of(&chip->detail), line->c, last, line, &plain_sum, true);
	line->c = add_curve(dsp_samples_of(&chip->c_memories[chip->turn].samples), line->c, detail,
			    line, &chip->cnr, true);
}

static void reduce_noise(struct stage *stage, struct dsp_line *line)
{
	struct tc90a80 *chip = stage->state;

	read_pins(stage, line);

	/* Overshoot in the filter must not take chroma out of its range. */
	if (line->c) {
		line->c = filter(&chip->comb.c, line->c, line, &chroma_band);
		dsp_call(dsp_limit_chroma, dsp_samples_of(&chip->comb.c) - LEAD, line->span + LEAD);
	} else {
		line->c = silence(&chip->comb.c, line);
	}

	chip->turn = !chip->turn;
	if (is_on(&chip->ynr))
		reduce_luma(stage, line);
	if (chip->line_cnr && is_on(&chip->cnr))
		reduce_chroma(stage, line);
}

/* The detector needs pulses on CSYNCIN, and stops during PV. */
static void correct_skew(struct stage *stage, struct dsp_line *line)
{
	const struct tc90a80_circuits *board = stage->circuits;
	struct tc90a80 *chip = stage->state;
	bool stepped = dsp_skew_correct(&chip->skew, line, stage->stream->width,
					chip->pv || !chip->inputs.csync);

	if (board->inverts(stage, line, stepped))
		line->c = subtract(&chip->comb.c, silence(&chip->detail, line), line->c, line);
}

/* HDPVOUT, pin 17, repeats CSYNCIN. In skew correction it gives HD, and PV if Sync Out says so. */
static void drive_hdpvout(const struct stage *stage, struct dsp_line *line)
{
	const struct tc90a80 *chip = stage->state;
	bool vertical = chip->inputs.csync && line->flags & DSP_LINE_BROAD;

	if (stage_field(stage, TC90A80_SKEW))
		vertical = chip->pv && stage_field(stage, TC90A80_SYNC_OUT_PV);

	line->flags &= ~(DSP_LINE_HD | DSP_LINE_VD);
	line->flags |= (chip->inputs.csync ? DSP_LINE_HD : 0) | (vertical ? DSP_LINE_VD : 0);
}

static void tc90a80_line(struct stage *stage, const struct dsp_line *in)
{
	struct tc90a80 *chip = stage->state;
	s16 *y = dsp_samples_of(&chip->comb.y), *c = dsp_samples_of(&chip->comb.c);
	struct dsp_line out = *in, *line = &out;
	const s16 *detail;

	if (stage_field(stage, TC90A80_FUNCTION) == TC90A80_FUNCTION_NR)
		reduce_noise(stage, line);
	else if (!separate(stage, line))
		return;

	if (is_on(&chip->yeq)) {
		detail = filter(&chip->band, line->y, line,
				&high_bands[stage_field(stage, TC90A80_YEQ_F0_LOW)]);
		line->y = add_curve(y, line->y, detail, line, &chip->yeq, false);
	}
	if (!chip->line_cnr && is_on(&chip->cnr)) {
		detail = filter(&chip->band, line->c, line, &chroma_sides);
		line->c = add_curve(c, line->c, detail, line, &chip->cnr, true);
	}
	if (stage_field(stage, TC90A80_SKEW) && chip->locked)
		correct_skew(stage, line);
	if (stage_field(stage, TC90A80_D_RANGE)) {
		line->y = add_curve(y, line->y, line->y, line, &less_half, false);
		line->c = add_curve(c, line->c, line->c, line, &less_half, true);
	}
	if (chip->c_delay) {
		c = dsp_samples_of(&chip->band);
		dsp_call(dsp_copy, c - LEAD, line->c - LEAD - chip->c_delay, line->span + LEAD);
		line->c = c;
	}
	if (stage_field(stage, TC90A80_YC_MIX)) {
		line->y = add_curve(y, line->y, line->c, line, &plain_sum, false);
		/* COUT is mute. */
		line->c = chip->inputs.takes_mix ? NULL : silence(&chip->comb.c, line);
	}
	drive_hdpvout(stage, line);
	stage_emit_line(stage, line);
}

const struct chip_model tc90a80_model = {
	.name = "tc90a80",
	.compatible = "toshiba,tc90a80",
	.addresses = { 0x5a },
	.num_regs = TC90A80_NUM_REGS,
	.pins = tc90a80_pins,
	.num_pins = ARRAY_SIZE(tc90a80_pins),
	.power = { .supplies = 4, .tied = true, .has_reset = true, .reset_high = true },
	.input = CHIP_SIGNAL_LINES,
	.output = CHIP_SIGNAL_LINES,
	.input_switch = TC90A80_FUNCTION,
	.output_pin = TC90A80_MODE1,
	.state_size = sizeof(struct tc90a80),
	.write = tc90a80_write,
	.init = tc90a80_init,
	.latch = tc90a80_latch,
	.line = tc90a80_line,
};
