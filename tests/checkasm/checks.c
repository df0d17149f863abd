// SPDX-License-Identifier: GPL-2.0
/*
 * A check for each kernel, in the order of dsp/kernel-list.h. Samples take any value,
 * also where the signal has limits; parameters keep to what the kernel's header allows.
 */

#include <linux/kernel.h>

#include "checkasm.h"
#include "dsp/clamp.h"
#include "dsp/comb.h"
#include "dsp/comb3d.h"
#include "dsp/curve.h"
#include "dsp/dac.h"
#include "dsp/demod.h"
#include "dsp/denoise.h"
#include "dsp/detail.h"
#include "dsp/dropout.h"
#include "dsp/fir.h"
#include "dsp/inset.h"
#include "dsp/luma.h"
#include "dsp/maths.h"
#include "dsp/memory.h"
#include "dsp/motion.h"
#include "dsp/pack.h"
#include "dsp/recursive.h"
#include "dsp/resample.h"
#include "dsp/samples.h"
#include "dsp/scaler.h"
#include "dsp/secam.h"
#include "dsp/separator.h"
#include "dsp/vfilter.h"

/* The samples of an NTSC line, as the kernels get them */
#define LINE	928

/* A multiple of @block. */
static unsigned int length(unsigned int block, unsigned int most)
{
	if (timing)
		return round_down(min(most, LINE), block);
	return block * pick(1, most / block);
}

/* @count values, with @margin more on either side. They are aligned only in timing mode. */
static s16 *values(enum role role, size_t count, size_t margin, int low, int high)
{
	size_t total = count + 2 * margin;
	s16 *start = arena_take(role, total * sizeof(*start), timing ? 0 : 2 * pick(0, 31));

	fill(start, total, low, high);
	return start + margin;
}

static const s16 *input(size_t count)
{
	return values(INPUT, count, DSP_MARGIN, S16_MIN, S16_MAX);
}

/* It has values too, for the kernels that work in place. */
static s16 *output(size_t count)
{
	return values(OUTPUT, count, 0, S16_MIN, S16_MAX);
}

/* A row of a buffer, which may start at any address. */
static u8 *bytes(enum role role, size_t count)
{
	u8 *start = arena_take(role, count, timing ? 0 : pick(0, 63));

	for (size_t i = 0; i < count; i++)
		start[i] = pick(0, 255);
	return start;
}

static void *object(enum role role, size_t size)
{
	return arena_take(role, size, 0);
}

static struct dsp_row *pixel_row(enum role role)
{
	struct dsp_row *row = object(role, sizeof(*row));

	fill(row->y, DSP_ROW_WIDTH, S16_MIN, S16_MAX);
	fill(row->cb, DSP_ROW_CHROMA, S16_MIN, S16_MAX);
	fill(row->cr, DSP_ROW_CHROMA, S16_MIN, S16_MAX);
	return row;
}

/* A coefficient. vec_mul() allows -32768 for only one operand, and that is the sample. */
static s16 factor(void)
{
	return pick(-S16_MAX, S16_MAX);
}

static void factors(s16 *out, size_t count)
{
	for (size_t i = 0; i < count; i++)
		out[i] = factor();
}

void dsp_unpack_y16_check(void)
{
	unsigned int n = timing ? LINE : pick(DSP_BLOCK, DSP_MAX_WIDTH);
	const u8 *in = bytes(INPUT, 2 * n);
	s16 *out = output(n);

	for_each_call(dsp_unpack_y16)
		dsp_call(dsp_unpack_y16, out, in, n);
}

void dsp_unpack_grey_check(void)
{
	unsigned int n = timing ? LINE : pick(DSP_BLOCK, DSP_MAX_WIDTH);
	const u8 *in = bytes(INPUT, n);
	s16 *out = output(n);

	for_each_call(dsp_unpack_grey)
		dsp_call(dsp_unpack_grey, out, in, n);
}

void dsp_apply_levels_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *out = output(n);
	const s16 *in = input(n);
	struct dsp_levels levels;

	levels.zero = pick(0, S16_MAX);
	levels.shift = pick(0, 6);
	levels.low = pick(-S16_MAX, 0) >> levels.shift;
	levels.high = pick(0, S16_MAX) >> levels.shift;
	levels.gain = factor();
	for_each_call(dsp_apply_levels)
		dsp_call(dsp_apply_levels, out, in, n, &levels);
}

void dsp_comb_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *y = output(n), *c = output(n);
	const s16 *above = input(n), *centre = input(n), *below = input(n);
	struct dsp_comb_scratch *scratch = object(SCRATCH, sizeof(*scratch));

	for_each_call(dsp_comb)
		dsp_call(dsp_comb, y, c, above, centre, below, n, scratch);
}

void dsp_comb_band_pass_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *y = output(n), *c = output(n);
	const s16 *centre = input(n);

	for_each_call(dsp_comb_band_pass)
		dsp_call(dsp_comb_band_pass, y, c, centre, n);
}

static struct dsp_comb3d_work *comb3d_work(bool pal)
{
	struct dsp_comb3d_work *work = object(SCRATCH, sizeof(*work));

	work->cells = pal ? DSP_MAX_CELLS : DSP_MAX_CELLS - DSP_CELL_BLOCK;
	work->turn = pal && pick(0, 1) ? -1 : 1;
	return work;
}

static struct dsp_bands *comb3d_bands(enum role role, unsigned int cells)
{
	struct dsp_bands *bands = object(role, sizeof(*bands));

	for (int row = 0; row < ARRAY_SIZE(bands->rows); row++)
		fill(bands->rows[row].s, cells, S16_MIN, S16_MAX);
	return bands;
}

void dsp_comb3d_split_check(void)
{
	bool pal = pick(0, 1);
	struct dsp_comb3d_work *work = comb3d_work(pal);
	struct dsp_bands *bands = comb3d_bands(OUTPUT, work->cells);
	const s16 *line = input(4 * work->cells);
	s16 sin = pal * factor(), cos = pal * factor();

	for_each_call(dsp_comb3d_split)
		dsp_call(dsp_comb3d_split, bands, line, sin, cos, work);
}

void dsp_comb3d_run_check(void)
{
	bool pal = pick(0, 1), ahead = pick(0, 1), fitted = pick(0, 1);
	const struct dsp_network *network = &dsp_networks[pal][ahead];
	struct dsp_comb3d_work *work = comb3d_work(pal);
	s16 *y = output(4 * work->cells), *c = output(4 * work->cells);
	const s16 *line = input(4 * work->cells);
	s16 *weights = object(INPUT, 2 * DSP_COMB3D_WEIGHTS * sizeof(*weights));
	int count = 0;

	for (int layer = 0; layer < DSP_COMB3D_LAYERS; layer++)
		count += (network->sizes[layer] + 1) * network->sizes[layer + 1];
	for (int i = 0; i < count; i++) {
		weights[2 * i] = fitted ? network->weights[i] : factor();
		weights[2 * i + 1] = weights[2 * i];
	}
	for (unsigned int i = 0; i < network->num_places; i++) {
		work->bands[i] = comb3d_bands(INPUT, work->cells);
		work->slips[i] = i ? pick(-4, 4) : 0;
	}
	for_each_call(dsp_comb3d_run)
		dsp_call(dsp_comb3d_run, y, c, line, network, weights, work);
}

void dsp_add_curve_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *out = output(n);
	const s16 *in = input(n), *detail = input(n);
	bool chroma = pick(0, 1);
	struct dsp_curve curve;

	curve.inner = factor();
	curve.knee = pick(0, DSP_Y_MAX);
	curve.outer = factor();
	curve.reach = pick(0, DSP_Y_MAX);
	for_each_call(dsp_add_curve)
		dsp_call(dsp_add_curve, out, in, detail, n, &curve, chroma);
}

void dsp_limit_chroma_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *samples = output(n);

	for_each_call(dsp_limit_chroma)
		dsp_call(dsp_limit_chroma, samples, n);
}

void dsp_dac_check(void)
{
	unsigned int left = pick(0, DSP_ROW_WIDTH - 1);
	unsigned int right = pick(left + 1, min(left + DSP_DAC_MAX_PIXELS, DSP_ROW_WIDTH));
	struct dsp_row *row = pixel_row(OUTPUT);
	struct dsp_dac dac = { .rgb = pick(0, 1) };

	dac.r_cr = factor();
	dac.g_cr = factor();
	dac.g_cb = factor();
	dac.b_cb = factor();
	factors(dac.offset, ARRAY_SIZE(dac.offset));
	for_each_call(dsp_dac)
		dsp_call(dsp_dac, row, left, right, &dac);
}

void dsp_demodulate_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_DEMOD_MAX);
	struct dsp_demod *demod = object(OUTPUT, sizeof(*demod));
	const s16 *in = input(2 * n);
	struct dsp_matrix matrix = { .shift = pick(0, 7) };

	for (int k = 0; k < 4; k++)
		factors(demod->carrier[k], n);
	factors(demod->lowpass.taps, DSP_DEMOD_REACH + 1);
	factors(matrix.m[0], 2);
	factors(matrix.m[1], 2);
	demod->step = DSP_QUARTER_TURN + pick(0, 1);
	for_each_call(dsp_demodulate)
		dsp_call(dsp_demodulate, demod, in, n, &matrix);
}

void dsp_denoise_measure_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_ROW_WIDTH);
	const s16 *pixels = input(n), *last = input(n);
	struct dsp_denoise_row *row = object(OUTPUT, sizeof(*row));
	struct dsp_denoise_work *work = object(SCRATCH, sizeof(*work));

	for_each_call(dsp_denoise_measure)
		dsp_call(dsp_denoise_measure, row, pixels, last, n, work);
}

void dsp_denoise_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_ROW_WIDTH);
	s16 *pixels = output(n);
	struct dsp_denoise_work *work = object(SCRATCH, sizeof(*work));
	int noise = pick(DSP_DENOISE_MIN, DSP_DENOISE_MAX);
	const struct dsp_denoise_row *rows[3];
	bool spatial = pick(0, 1);

	for (int i = 0; i < 3; i++) {
		struct dsp_denoise_row *row = object(INPUT, sizeof(*row));
		const s16 *now = input(n), *last = input(n);

		dsp_denoise_measure_scalar(row, now, last, n, work);
		rows[i] = row;
	}
	for_each_call(dsp_denoise)
		dsp_call(dsp_denoise, pixels, rows, noise, spatial, n, work);
}

void dsp_detail_bandpass_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *out = output(n);
	const s16 *c = input(n);

	for_each_call(dsp_detail_bandpass)
		dsp_call(dsp_detail_bandpass, out, c, n);
}

void dsp_detail_cancel_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *out = output(n);
	const s16 *c = input(n);
	int limit = pick(0, DSP_C_MAX);

	for_each_call(dsp_detail_cancel)
		dsp_call(dsp_detail_cancel, out, c, limit, n);
}

void dsp_detail_luma_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *out = output(n);
	const s16 *y = input(n);
	int quarters = pick(0, 4);

	for_each_call(dsp_detail_luma)
		dsp_call(dsp_detail_luma, out, y, quarters, n);
}

void dsp_detail_chroma_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *out = output(n);
	const s16 *c = input(n), *y = input(n);
	int edge = pick(0, DSP_Y_MAX), halves = pick(0, 4);

	for_each_call(dsp_detail_chroma)
		dsp_call(dsp_detail_chroma, out, c, y, edge, halves, n);
}

void dsp_detail_mix_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *out = output(n);
	const s16 *y = input(n), *c = input(n);

	for_each_call(dsp_detail_mix)
		dsp_call(dsp_detail_mix, out, y, c, n);
}

void dsp_detail_return_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *out = output(n);
	const s16 *y = input(n), *c = input(n), *filtered = input(n);

	for_each_call(dsp_detail_return)
		dsp_call(dsp_detail_return, out, y, c, filtered, n);
}

void dsp_dropout_find_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	struct dsp_dropout *dropout = object(OUTPUT, sizeof(*dropout));
	int white = pick(DSP_WHITE_625, DSP_WHITE_525);
	const s16 *y = input(n);
	s32 *result = object(OUTPUT, sizeof(s32));

	fill(dropout->lines, n, 0, 4);
	for_each_call(dsp_dropout_find)
		result[0] = dsp_call(dsp_dropout_find, dropout, y, white, n);
}

void dsp_dropout_conceal_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *samples = output(n);
	const s16 *delayed = input(n);
	struct dsp_dropout *dropout = object(INPUT, sizeof(*dropout));

	fill(dropout->pulse, n, -1, 0);
	for_each_call(dsp_dropout_conceal)
		dsp_call(dsp_dropout_conceal, dropout, samples, delayed, n);
}

void dsp_fir_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *out = output(n);
	const s16 *in = input(n);
	struct dsp_fir fir = { .reach = pick(0, DSP_FIR_MAX_REACH) };
	int spacing = pick(1, 2);

	for (unsigned int k = 0; k <= fir.reach; k += spacing)
		fir.taps[k] = factor();
	for_each_call(dsp_fir)
		dsp_call(dsp_fir, out, in, n, &fir);
}

void dsp_scale_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *out = output(n);
	const s16 *in = input(n);
	s16 gain = factor(), offset = pick(-DSP_SCALE_MAX / 2, DSP_SCALE_MAX / 2);

	for_each_call(dsp_scale)
		dsp_call(dsp_scale, out, in, n, gain, offset);
}

void dsp_subtract_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *out = output(n);
	const s16 *a = input(n), *b = input(n);

	for_each_call(dsp_subtract)
		dsp_call(dsp_subtract, out, a, b, n);
}

void dsp_blend_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *out = output(n);
	const s16 *above = input(n), *centre = input(n), *below = input(n);

	for_each_call(dsp_blend)
		dsp_call(dsp_blend, out, above, centre, below, n);
}

void dsp_dot_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	const s16 *a = input(n), *b = input(n);
	s32 *result = object(OUTPUT, sizeof(s32));

	for_each_call(dsp_dot)
		result[0] = dsp_call(dsp_dot, a, b, n);
}

void dsp_mean_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *out = output(n);
	const s16 *a = input(n), *b = input(n);

	for_each_call(dsp_mean)
		dsp_call(dsp_mean, out, a, b, n);
}

void dsp_copy_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *out = output(n);
	const s16 *in = input(n);

	for_each_call(dsp_copy)
		dsp_call(dsp_copy, out, in, n);
}

void dsp_fill_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *out = output(n);
	s16 value = pick(S16_MIN, S16_MAX);

	for_each_call(dsp_fill)
		dsp_call(dsp_fill, out, value, n);
}

void dsp_inset_round_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_ROW_WIDTH);
	s16 *dots = output(n);
	int low = -(pick(16, 128) << DSP_PIXEL_SHIFT), step = 1 << pick(0, DSP_PIXEL_SHIFT + 3);

	for_each_call(dsp_inset_round)
		dsp_call(dsp_inset_round, dots, n, low, step);
}

void dsp_bend_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_ROW_WIDTH);
	s16 *y = output(n);
	struct dsp_knees knees;

	knees.black = factor();
	knees.stretch = factor();
	factors(knees.white, 2);
	factors(knees.compress, 2);
	for_each_call(dsp_bend)
		dsp_call(dsp_bend, y, n, &knees);
}

void dsp_core_detail_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_ROW_WIDTH);
	s16 *out = output(n);
	const s16 *in = input(n);
	s16 limit = pick(0, S16_MAX);

	for_each_call(dsp_core_detail)
		dsp_call(dsp_core_detail, out, in, n, limit);
}

void dsp_sharpen_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_ROW_WIDTH);
	s16 *out = output(n);
	const s16 *in = input(n);
	s16 gain = factor();

	for_each_call(dsp_sharpen)
		dsp_call(dsp_sharpen, out, in, n, gain);
}

void dsp_limit_white_check(void)
{
	struct dsp_row *row = pixel_row(OUTPUT);
	s16 limit = pick(0, S16_MAX);

	for_each_call(dsp_limit_white)
		dsp_call(dsp_limit_white, row, limit);
}

void dsp_memory_shift_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *out = output(n);
	const s16 *in = input(n);
	int fraction = pick(0, 32767);

	for_each_call(dsp_memory_shift)
		dsp_call(dsp_memory_shift, out, in, fraction, n);
}

void dsp_memory_correlate_check(void)
{
	const s16 *now = input(DSP_MEMORY_GATE), *stored = input(DSP_MEMORY_GATE);
	s32 *sums = object(OUTPUT, 2 * sizeof(*sums));

	for_each_call(dsp_memory_correlate)
		dsp_call(dsp_memory_correlate, now, stored, &sums[0], &sums[1]);
}

void dsp_memory_turn_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *out = output(n);
	const s16 *in = input(n);
	int cos = factor(), sin = factor();

	for_each_call(dsp_memory_turn)
		dsp_call(dsp_memory_turn, out, in, cos, sin, n);
}

/* The detectors, as a line of @n samples has left them. */
static struct dsp_motion *motion_after_line(enum role role, unsigned int n)
{
	struct dsp_motion *motion = object(role, sizeof(*motion));
	const s16 *in = input(n), *delayed = input(n);

	dsp_motion_luma_scalar(motion, in, delayed, n);
	dsp_motion_chroma_scalar(motion, in, delayed, true, n);
	return motion;
}

void dsp_motion_luma_check(void)
{
	unsigned int n = length(DSP_MOTION_BLOCK, DSP_MAX_SPAN);
	const s16 *in = input(n), *delayed = input(n);
	struct dsp_motion *motion = motion_after_line(OUTPUT, n);

	for_each_call(dsp_motion_luma)
		dsp_call(dsp_motion_luma, motion, in, delayed, n);
}

void dsp_motion_chroma_check(void)
{
	unsigned int n = length(DSP_MOTION_BLOCK, DSP_MAX_SPAN);
	const s16 *in = input(n), *delayed = input(n);
	struct dsp_motion *motion = motion_after_line(OUTPUT, n);
	bool inverts = pick(0, 1);

	for_each_call(dsp_motion_chroma)
		dsp_call(dsp_motion_chroma, motion, in, delayed, inverts, n);
}

void dsp_motion_count_check(void)
{
	unsigned int n = length(DSP_MOTION_BLOCK, DSP_MAX_SPAN);
	struct dsp_motion *motion = motion_after_line(INPUT, n);
	int level = pick(0, 1024);
	s32 *result = object(OUTPUT, sizeof(s32));

	for_each_call(dsp_motion_count)
		result[0] = dsp_call(dsp_motion_count, motion, level, n);
}

void dsp_motion_gain_check(void)
{
	unsigned int n = length(DSP_MOTION_BLOCK, DSP_MAX_SPAN);
	s16 *gain = output(n);
	struct dsp_motion *motion = motion_after_line(OUTPUT, n);
	struct dsp_motion_rule rule = { .wide = pick(0, 1) };
	int k = pick(0, DSP_K_ONE - 1);

	rule.luma.offset = pick(0, 1024);
	rule.luma.step = pick(2, 256);
	rule.chroma.offset = pick(0, 1) ? pick(0, 1024) : DSP_MOTION_NEVER;
	rule.chroma.step = pick(2, 256);
	rule.cross_motion = pick(0, 1024);
	rule.cross_color = pick(0, DSP_C_MAX);
	for_each_call(dsp_motion_gain)
		dsp_call(dsp_motion_gain, motion, &rule, gain, k, n);
}

void dsp_pack_check(void)
{
	const struct dsp_row *row = pixel_row(INPUT);
	s16 *packed = output(DSP_PACKED_WIDTH);

	for_each_call(dsp_pack)
		dsp_call(dsp_pack, packed, row);
}

void dsp_write_yuyv_check(void)
{
	u8 *out = bytes(OUTPUT, 2 * DSP_ROW_WIDTH);
	const s16 *packed = input(DSP_PACKED_WIDTH);

	for_each_call(dsp_write_yuyv)
		dsp_call(dsp_write_yuyv, out, packed);
}

void dsp_write_uyvy_check(void)
{
	u8 *out = bytes(OUTPUT, 2 * DSP_ROW_WIDTH);
	const s16 *packed = input(DSP_PACKED_WIDTH);

	for_each_call(dsp_write_uyvy)
		dsp_call(dsp_write_uyvy, out, packed);
}

void dsp_write_luma_check(void)
{
	u8 *out = bytes(OUTPUT, DSP_ROW_WIDTH);
	const s16 *packed = input(DSP_PACKED_WIDTH);

	for_each_call(dsp_write_luma)
		dsp_call(dsp_write_luma, out, packed);
}

void dsp_write_chroma_check(void)
{
	u8 *out = bytes(OUTPUT, DSP_ROW_WIDTH);
	const s16 *near = input(DSP_PACKED_WIDTH), *far = input(DSP_PACKED_WIDTH);

	for_each_call(dsp_write_chroma)
		dsp_call(dsp_write_chroma, out, near, far);
}

void dsp_write_rgb_check(void)
{
	unsigned int size = pick(3, 4);
	u8 *out = bytes(OUTPUT, size * DSP_ROW_WIDTH);
	const s16 *packed = input(DSP_PACKED_WIDTH);
	s16 *work = object(SCRATCH, 2 * DSP_PACKED_WIDTH * sizeof(*work));
	bool blue_first = pick(0, 1);

	for_each_call(dsp_write_rgb)
		dsp_call(dsp_write_rgb, out, packed, work, size, blue_first);
}

void dsp_write_deep_check(void)
{
	u8 *out = bytes(OUTPUT, 4 * DSP_ROW_WIDTH);
	const struct dsp_row *row = pixel_row(INPUT);
	s16 *work = object(SCRATCH, 2 * DSP_PACKED_WIDTH * sizeof(*work));
	unsigned int bits = pick(10, 14);

	for_each_call(dsp_write_deep)
		dsp_call(dsp_write_deep, out, row, work, bits);
}

void dsp_recurse_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *out = output(n);
	const s16 *in = input(n), *delayed = input(n);
	int k = pick(0, DSP_K_ONE - 1), limit = pick(0, S16_MAX);

	for_each_call(dsp_recurse)
		dsp_call(dsp_recurse, out, in, delayed, k, limit, n);
}

void dsp_recurse_adaptive_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *out = output(n);
	const s16 *in = input(n), *delayed = input(n);
	const s16 *k = values(INPUT, n, 0, 0, DSP_K_ONE - 1);
	int limit = pick(0, S16_MAX);

	for_each_call(dsp_recurse_adaptive)
		dsp_call(dsp_recurse_adaptive, out, in, delayed, k, limit, n);
}

void dsp_resample_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_ROW_WIDTH);
	struct dsp_resampler *resampler = object(INPUT, sizeof(*resampler));
	const s16 *in = input(3 * n / 2 + 2 * DSP_BLOCK);
	struct dsp_grid grid = { .first = pick(0, 8 * 65536) };
	s16 *out = output(n);

	/* The steps of NTSC and PAL have code of their own. */
	if (pick(0, 1))
		grid.step = pick(0, 1) ? 910 * 65536 / 858 : 1135 * 65536 / 864;
	else
		grid.step = pick(58982, 98304);
	dsp_resampler_init(resampler);
	dsp_resampler_tune(resampler, grid.step);
	for_each_call(dsp_resample)
		dsp_call(dsp_resample, out, in, n, grid, resampler);
}

void dsp_pack_y16_check(void)
{
	unsigned int n = timing ? LINE : pick(DSP_BLOCK, DSP_MAX_WIDTH);
	u8 *out = bytes(OUTPUT, 2 * n);
	const s16 *in = input(n);
	int offset = pick(0, 65535), shift = pick(1, 4);

	for_each_call(dsp_pack_y16)
		dsp_call(dsp_pack_y16, out, in, n, offset, shift);
}

void dsp_scaler_halve_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_DEMOD_MAX);
	const s16 *in = input(2 * n);
	s16 *out = output(n);

	for_each_call(dsp_scaler_halve)
		dsp_call(dsp_scaler_halve, out, in, n);
}

void dsp_scaler_weigh_check(void)
{
	struct dsp_scale scale = { .outputs = length(1, DSP_SCALER_MAX_OUT) };
	struct dsp_scaler *scaler = object(INPUT, sizeof(*scaler));
	s16 *out = output(round_up(scale.outputs, DSP_BLOCK));
	const s16 *in = input(DSP_MAX_SPAN);

	scale.inputs = length(1, DSP_MAX_SPAN);
	scale.start = pick(-65536, 4 * 65536);
	scale.step = pick(32768, 2 * 65536 - 1);
	dsp_scaler_set(scaler, &scale);
	for_each_call(dsp_scaler_weigh)
		dsp_call(dsp_scaler_weigh, scaler, out, in);
}

void dsp_shelf_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_DEMOD_MAX);
	s16 *out = output(n);
	const s16 *in = input(n);
	struct dsp_half *work = object(SCRATCH, sizeof(*work));
	struct dsp_shelf shelf;

	factors(shelf.near, ARRAY_SIZE(shelf.near));
	factors(shelf.far, ARRAY_SIZE(shelf.far));
	shelf.feedback = factor();
	shelf.direct = factor();
	for_each_call(dsp_shelf)
		dsp_call(dsp_shelf, out, in, dsp_half(work), n, &shelf);
}

void dsp_discriminate_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_DEMOD_MAX);
	s16 *out = output(n);
	const s16 *x = input(n), *y = input(n);
	s16 rest = factor();

	for_each_call(dsp_discriminate)
		dsp_call(dsp_discriminate, out, x, y, n, rest);
}

void dsp_median_comb_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *y = output(n), *c = output(n);
	const s16 *composite = input(n);
	const s16 *band[3];

	for (int i = 0; i < 3; i++)
		band[i] = input(n);
	for_each_call(dsp_median_comb)
		dsp_call(dsp_median_comb, y, c, composite, band, n);
}

void dsp_vfilter_weigh_check(void)
{
	unsigned int n = length(DSP_BLOCK, DSP_MAX_SPAN);
	s16 *sum = output(n);
	const s16 *in = input(n);
	int weight = pick(0, S16_MAX), next_weight = pick(0, 1) ? pick(0, S16_MAX) : 0;
	bool first = pick(0, 1);

	for_each_call(dsp_vfilter_weigh)
		dsp_call(dsp_vfilter_weigh, sum, in, n, weight, next_weight, first);
}
