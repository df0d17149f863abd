// SPDX-License-Identifier: GPL-2.0
/*
 * Model of the TC90A67: from the composite input to the field memory.
 *
 * The chip filters each line and then reduces vertically. All of that is linear,
 * so the model takes the vertical filter first and runs the rest once a row.
 */

#include <linux/string.h>

#include "../../dsp/maths.h"
#include "tc90a67.h"

#define DEMOD_CUTOFF_HZ		1300000
#define TRAP_HALF_WIDTH_HZ	700000
#define TRAP_REACH		6
#define MEMORY_BITS		8

/* Samples taken on either side of the dots, for the trap and the decimator */
#define LEAD			32

/* The ACC references at which colours are true: the presets */
#define ACC_PAL			58
#define ACC_NTSC		81

/* Steps of the gain registers, in 1/65536: 2.5/31 dB, 6/15 dB and -6/16 dB */
#define CONTRAST_STEP		66147
#define COLOUR_STEP_UP		68625
#define COLOUR_STEP_DOWN	62767

static const struct dsp_vshape *const shapes[] = {
	[5] = &dsp_vshape_2_5, [6] = &dsp_vshape_3, [7] = &dsp_vshape_3_5,
	[8] = &dsp_vshape_4, [10] = &dsp_vshape_5, [12] = &dsp_vshape_6,
};

void tc90a67_writer_init(struct stage *stage)
{
	struct tc90a67 *pip = stage->state;

	dsp_demod_init(&pip->writer.demod, stage->stream, DEMOD_CUTOFF_HZ);
}

/* However often a stream's first frame is played, the strobe counts from the last time. */
void tc90a67_writer_restart(struct stage *stage)
{
	struct tc90a67 *pip = stage->state;

	pip->writer.frames = 0;
	pip->writer.strobed = 0;
	pip->writer.filled = false;
}

static u32 apply_steps(u32 gain, u32 step, unsigned int count)
{
	while (count--)
		gain = ((u64)gain * step + 32768) >> 16;
	return gain;
}

static void set_gains(struct stage *stage, struct tc90a67 *pip)
{
	const struct tc90a67_colour *colour = &pip->colour;
	struct tc90a67_writer *w = &pip->writer;
	u32 white = pip->sub_50hz ? DSP_WHITE_625 : DSP_WHITE_525;
	u32 gain = DSP_PIXEL_WHITE * DSP_UNITY / white;
	int level = tc90a67_signed(stage, TC90A67_CLVL);
	u32 bias = 0;

	gain = apply_steps(gain, CONTRAST_STEP, stage_field(stage, TC90A67_CTRT));
	if (stage_field(stage, TC90A67_SELGAIN))
		gain = gain * 4 / 3;
	w->luma_gain = 2 * gain;

	gain = dsp_burst_gain(&colour->burst);
	gain = colour->pal ? gain * stage_field(stage, TC90A67_ACCPAL) / ACC_PAL :
			     gain * stage_field(stage, TC90A67_ACCNTSC) / ACC_NTSC;
	gain = apply_steps(gain, level < 0 ? COLOUR_STEP_DOWN : COLOUR_STEP_UP, abs(level));
	w->axes = dsp_axes_standard(white);
	for (int i = 0; i < 2; i++)
		w->axes.gain[i] = (u64)w->axes.gain[i] * gain / DSP_UNITY;

	if (!colour->pal) {
		w->axes.hue = tc90a67_signed(stage, TC90A67_HUE) * (DSP_DEGREES(45) / 128);
		bias = stage_field(stage, TC90A67_HUEBIAS) * (DSP_DEGREES(45) / 63);
	}
	/* A V of one is 0.709 times as much Cr as a U of one is Cb. */
	w->bias[0] = dsp_sin(bias) * 709 / 1000;
	w->bias[1] = dsp_cos(bias);
}

/*
 * The datasheet gives no responses. The trap is all-pass less a band-pass. On the
 * dots, the low luma band is (1 2 1) / 4; peaking adds (-1 2 -1) / 4, which peaks
 * at half the dot rate, or (-1 0 2 0 -1) / 4, which peaks at a quarter of it. The
 * six chroma filters go in equal steps from flat to (1 2 1) / 4.
 */
static void set_filters(struct stage *stage, struct tc90a67 *pip)
{
	static const s16 peaking_gains[] = { 0, 1024, 2048, 4096 };
	int peaking = peaking_gains[stage_field(stage, TC90A67_YPKGG)];
	int side = min(stage_field(stage, TC90A67_CLPF), 5U) * 8192 / 5;
	enum tc90a67_carrier carrier = pip->colour.carrier;
	struct tc90a67_writer *w = &pip->writer;
	int taps[5] = { 16384 + 2 * peaking };

	if (stage_field(stage, TC90A67_TRAPFIX))
		carrier = stage_field(stage, TC90A67_TRAP358) ? TC90A67_CARRIER_NTSC :
								TC90A67_CARRIER_443;
	else if (!pip->colour.on)
		carrier = pip->sub_50hz ? TC90A67_CARRIER_443 : TC90A67_CARRIER_NTSC;
	dsp_fir_bandpass(&w->trap, TRAP_REACH,
			 dsp_phase_step(stage->stream, tc90a67_subcarrier(carrier)),
			 dsp_phase_step(stage->stream, TRAP_HALF_WIDTH_HZ));
	for (int i = 0; i <= TRAP_REACH; i++)
		w->trap.taps[i] = (i ? 0 : 32768) - w->trap.taps[i];

	taps[1 + stage_field(stage, TC90A67_YPKGS)] = -peaking;
	w->luma_filter.reach = 4;
	for (int i = 0; i < 4; i++)
		w->luma_filter.taps[i] = stage_field(stage, TC90A67_YLPFS) ?
			(taps[abs(i - 1)] + 2 * taps[i] + taps[i + 1]) / 4 : taps[i];

	w->chroma_filter = (struct dsp_fir){ .taps = { 32767 - 2 * side, side }, .reach = 2 };
}

static void set_geometry(struct stage *stage, struct tc90a67 *pip, const struct dsp_line *line)
{
	/* The presets give 1526 and 1536 clocks a line. */
	u32 clocks = 2034 - 2 * stage_field(stage, pip->sub_50hz ? TC90A67_CHLOADP :
								   TC90A67_CHLOADN);
	u32 dot_clocks = tc90a67_write_clocks(stage_field(stage, TC90A67_HWS));
	u32 first = TC90A67_CHS_ORIGIN + stage_field(stage, TC90A67_CHS) * TC90A67_CHS_CLOCKS +
		    dot_clocks / 2;
	u32 words = stage_field(stage, TC90A67_HSPL);
	struct tc90a67_writer *w = &pip->writer;
	u32 sample_clock, start, step, end;

	/* A tenth of a sample in a line is not worth new weights. */
	if (abs((s32)(line->period - w->period)) > 65536 / 10)
		w->period = line->period;
	sample_clock = w->period / clocks;
	start = first * sample_clock;
	step = dot_clocks * sample_clock;
	end = min_t(u32, ((start + words * DSP_WORD_DOTS * step) >> 16) + LEAD, w->period >> 16);

	w->from = (start >> 16) - LEAD;
	w->count = round_up(end - w->from, 2 * DSP_BLOCK);
	start -= w->from * 65536;
	dsp_scaler_set(&pip->inset.shrink[0], &(struct dsp_scale){
		.inputs = w->count,
		.outputs = words * DSP_WORD_DOTS,
		.start = start,
		.step = step,
	});
	dsp_scaler_set(&pip->inset.shrink[1], &(struct dsp_scale){
		.inputs = w->count / 2,
		.outputs = words,
		.start = (start + step * 3 / 2) / 2,
		.step = step * DSP_WORD_DOTS / 2,
	});
}

static unsigned int picture_rows(const struct stage *stage, const struct tc90a67 *pip)
{
	return tc90a67_picture_rows(stage_field(stage, TC90A67_VWS), pip->main_50hz);
}

static unsigned int picture_words(const struct stage *stage, const struct tc90a67 *pip)
{
	return picture_rows(stage, pip) * stage_field(stage, TC90A67_HSPL);
}

static unsigned int picture_address(const struct stage *stage, const struct tc90a67 *pip,
				    unsigned int picture)
{
	return stage_field(stage, TC90A67_WADOS) + picture * picture_words(stage, pip);
}

static bool has_back(const struct stage *stage)
{
	return stage_field(stage, TC90A67_DRAMCLRN) ||
	       (stage_field(stage, TC90A67_BBACK) && !stage_field(stage, TC90A67_STRO));
}

/* The back colour needs no input. Its blues are a third, two thirds and all of full blue. */
void tc90a67_writer_back(struct stage *stage)
{
	int blue = stage_field(stage, TC90A67_BLEVEL);
	struct tc90a67 *pip = stage->state;
	unsigned int address = 0, end = DSP_INSET_WORDS;

	if (!has_back(stage))
		return;
	if (!stage_field(stage, TC90A67_DRAMCLRN)) {
		address = picture_address(stage, pip, stage_field(stage, TC90A67_PIPNUM));
		end = address + picture_words(stage, pip);
	}

	dsp_dots_fill(&pip->inset.dots, 0, DSP_INSET_ROW_WORDS,
		      (struct dsp_colour){ blue * 533, blue * 2389, blue * -389 });
	for (; address < end; address += DSP_INSET_ROW_WORDS)
		for (unsigned int field = 0; field < 2; field++)
			dsp_inset_write(&pip->inset, field, address,
					min_t(unsigned int, end - address, DSP_INSET_ROW_WORDS));
}

/* The memories that @field goes into. Strobe code n holds for 4n + 2 fields. */
static unsigned int strobe(struct stage *stage, struct tc90a67_writer *w, unsigned int field)
{
	unsigned int code = stage_field(stage, TC90A67_STRO);

	if (has_back(stage))
		return 0;
	if (!tc90a67_single_field(stage)) {
		w->frames = 0;
		return BIT(field);
	}
	if (field || (code == TC90A67_STRO_STILL && w->filled))
		return 0;
	if (w->frames) {
		w->frames = min(w->frames - 1, 2 * code);
		return 0;
	}
	w->frames = code == TC90A67_STRO_STILL ? 0 : 2 * code;
	return BIT(0) | BIT(1);
}

/* Lines by which @field starts late, so that it interlaces with the other where it is shown. */
static unsigned int interlace(const struct stage *stage, const struct tc90a67 *pip,
			      unsigned int field)
{
	if (tc90a67_single_field(stage) || !dsp_field_is_lower(field, !pip->main_50hz))
		return 0;
	return dsp_vshape_interlace(pip->writer.shape) + (pip->sub_50hz != pip->main_50hz);
}

void tc90a67_writer_field(struct stage *stage, const struct dsp_line *line)
{
	unsigned int field = line->place.field ^ stage_field(stage, TC90A67_CFLDREV);
	unsigned int picture = stage_field(stage, TC90A67_PIPNUM);
	struct tc90a67 *pip = stage->state;
	struct tc90a67_writer *w = &pip->writer;

	w->memories = strobe(stage, w, field);
	if (!w->memories)
		return;
	w->filled = true;

	if (stage_field(stage, TC90A67_MSON)) {
		picture = w->strobed % (stage_field(stage, TC90A67_MSNUM) + 1);
		w->strobed = picture + 1;
	}
	w->address = picture_address(stage, pip, picture);
	w->rows = picture_rows(stage, pip);
	w->shape = shapes[tc90a67_half_lines(stage_field(stage, TC90A67_VWS),
					     !stage_field(stage, TC90A67_OFF2527), pip->main_50hz,
					     pip->sub_50hz)];
	w->first_row = stage_field(stage, pip->sub_50hz ? TC90A67_CVSP : TC90A67_CVSN) -
		       tc90a67_cvs_origin(pip->sub_50hz) + interlace(stage, pip, field);

	set_gains(stage, pip);
	set_filters(stage, pip);
	set_geometry(stage, pip, line);
	dsp_demod_tune(&w->demod, pip->colour.burst.step);
}

/* Decimates one plane, and filters that into @dots. */
static void reduce(struct tc90a67 *pip, const struct dsp_scaler *scaler,
		   const struct dsp_fir *filter, const s16 *in, struct dsp_buf *dots)
{
	unsigned int count = scaler->scale.outputs;
	struct dsp_buf *raw = &pip->writer.raw;

	dsp_scaler_run(scaler, raw->s, in, pip->inset.dots.work);
	dsp_buf_extend(raw, count, 4);
	dsp_call(dsp_fir, dots->s, dsp_samples_of(raw), round_up(count, DSP_BLOCK), filter);
}

static void reduce_luma(struct tc90a67 *pip, const s16 *y, unsigned int words)
{
	struct tc90a67_writer *w = &pip->writer;
	s16 *dots = pip->inset.dots.y.s;

	dsp_call(dsp_fir, w->trapped.s, y, w->count, &w->trap);
	reduce(pip, &pip->inset.shrink[0], &w->luma_filter, w->trapped.s, &pip->inset.dots.y);
	dsp_call(dsp_scale, dots, dots, round_up(words * DSP_WORD_DOTS, DSP_BLOCK), w->luma_gain,
		 0);
}

static void reduce_chroma(struct tc90a67 *pip, const s16 *cb, const s16 *cr, unsigned int words)
{
	struct tc90a67_writer *w = &pip->writer;
	struct dsp_dots *dots = &pip->inset.dots;

	if (!cb) {
		memset(dots->cb.s, 0, words * sizeof(s16));
		memset(dots->cr.s, 0, words * sizeof(s16));
		return;
	}
	reduce(pip, &pip->inset.shrink[1], &w->chroma_filter, cb, &dots->cb);
	reduce(pip, &pip->inset.shrink[1], &w->chroma_filter, cr, &dots->cr);
	for (unsigned int i = 0; w->bias[0] && i < words; i++)
		dots->cr.s[i] = (dots->cr.s[i] * w->bias[1] - dots->cb.s[i] * w->bias[0]) >> 15;
}

static void mirror(s16 *dots, unsigned int count)
{
	for (unsigned int i = 0; i < count / 2; i++) {
		s16 dot = dots[i];

		dots[i] = dots[count - 1 - i];
		dots[count - 1 - i] = dot;
	}
}

static void store_row(struct stage *stage, struct tc90a67 *pip, unsigned int row,
		      unsigned int words)
{
	struct dsp_inset *inset = &pip->inset;

	if (stage_field(stage, TC90A67_SELREV)) {
		mirror(inset->dots.y.s, words * DSP_WORD_DOTS);
		mirror(inset->dots.cb.s, words);
		mirror(inset->dots.cr.s, words);
	}
	dsp_inset_quantise(inset, words, MEMORY_BITS);
	for (unsigned int field = 0; field < 2; field++)
		if (pip->writer.memories & BIT(field))
			dsp_inset_write(inset, field, pip->writer.address + row * words, words);
}

void tc90a67_writer_line(struct stage *stage, const struct dsp_line *line, int row)
{
	struct tc90a67 *pip = stage->state;
	struct tc90a67_writer *w = &pip->writer;
	struct dsp_vfilter *vertical = pip->inset.vertical;
	unsigned int words = pip->inset.shrink[1].scale.outputs;
	const s16 *y, *cb = NULL, *cr = NULL;
	struct dsp_window window = { w->from + (line->edge >> 16), w->count / 2 };
	int taken = row - w->first_row;
	u16 shift = line->edge;

	if (!w->memories || !words || taken < 0 || 2 * taken >= w->rows * w->shape->half_lines)
		return;

	y = dsp_vfilter_add(&vertical[0], w->shape, taken, line->y + window.from, w->count, shift);
	if (pip->colour.on) {
		dsp_demod_line(&w->demod, line->y, &window, &pip->colour.burst, &w->axes);
		cb = dsp_vfilter_add(&vertical[1], w->shape, taken, dsp_half(&w->demod.out[0]),
				     window.count, shift / 2);
		cr = dsp_vfilter_add(&vertical[2], w->shape, taken, dsp_half(&w->demod.out[1]),
				     window.count, shift / 2);
	}
	if (!y)
		return;

	reduce_luma(pip, y, words);
	reduce_chroma(pip, cb, cr, words);
	store_row(stage, pip, dsp_vshape_row(w->shape, taken), words);
}
