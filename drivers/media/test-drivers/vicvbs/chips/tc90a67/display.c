// SPDX-License-Identifier: GPL-2.0
/* Model of the TC90A67: from the field memory to the outputs and Ys. */

#include <linux/kernel.h>
#include <linux/minmax.h>

#include "tc90a67.h"

#define ONE			65536
#define CODE			(DSP_PIXEL_WHITE / 219)

/* A line is 1536 clocks at PHC = 0, and each step adds two. */
#define HALF_LINE_CLOCKS	768
#define FRAME_CLOCKS		4
#define Y_DELAY_CLOCKS		4

/* With the wrong polarity the chip counts from a sync pulse's trailing edge. */
#define HSYNC_CLOCKS		113
#define VSYNC_ROWS		3

/* The first pixel whose centre is at or after @position, within the row. */
static int pixel_at(s32 position)
{
	return clamp((position + ONE - 1) >> 16, 0, DSP_ROW_WIDTH);
}

/* MTXCR counts in 1/64 of B-Y's weight, and the other two in 1/32. */
static struct dsp_dac make_dac(const struct stage *stage)
{
	bool rgb = stage_field(stage, TC90A67_RGBON);
	int bright = rgb ? tc90a67_signed(stage, TC90A67_BRTRGB) : 0;

	return (struct dsp_dac){
		.rgb = rgb,
		.r_cr = DSP_DAC_B_CB * stage_field(stage, TC90A67_MTXCR) / 64,
		.g_cr = DSP_DAC_B_CB * stage_field(stage, TC90A67_MTXCG2) / 32,
		.g_cb = DSP_DAC_B_CB * stage_field(stage, TC90A67_MTXCG1) / 32,
		.b_cb = DSP_DAC_B_CB,
		.offset = {
			(bright + tc90a67_signed(stage, TC90A67_YGOS)) * CODE,
			(bright + tc90a67_signed(stage, TC90A67_BOS)) * CODE,
			(bright + tc90a67_signed(stage, TC90A67_ROS)) * CODE,
		},
	};
}

/* The frame's registers are the upper four bits of the DACs. */
static struct dsp_colour frame_colour(const struct stage *stage)
{
	int g = (16 * (int)stage_field(stage, TC90A67_FRAMEYG) - 16) * CODE;
	int b = (16 * (int)stage_field(stage, TC90A67_FRAMEB) - 16) * CODE;
	int r = (16 * (int)stage_field(stage, TC90A67_FRAMER) - 16) * CODE;
	int y = (r * DSP_Y_FROM_R + g * DSP_Y_FROM_G + b * DSP_Y_FROM_B) >> 15;

	if (!stage_field(stage, TC90A67_RGBON))
		return (struct dsp_colour){ g, b - (128 - 16) * CODE, r - (128 - 16) * CODE };
	return (struct dsp_colour){
		y, (b - y) * DSP_CB_FROM_BY >> 15, (r - y) * DSP_CR_FROM_RY >> 15
	};
}

void tc90a67_display_setup(struct stage *stage)
{
	struct tc90a67 *pip = stage->state;
	struct tc90a67_display *d = &pip->display;
	bool is_50hz = pip->main_50hz;
	const u32 *pins = stage->config.pins;
	int divider = HALF_LINE_CLOCKS + tc90a67_signed(stage, TC90A67_PHC);
	int pmds = stage_field(stage, TC90A67_PMDFIX) ? stage_field(stage, TC90A67_PMDS) : 0;
	s32 clock = ONE * 9 / 16 * HALF_LINE_CLOCKS / divider;
	s32 half_dot = ONE / 64 * tc90a67_half_dot(pmds) * HALF_LINE_CLOCKS / divider;
	int halves = 8 * stage_field(stage, TC90A67_PHW) + stage_field(stage, TC90A67_PHW0);
	int first = stage_field(stage, TC90A67_PHS) * TC90A67_PHS_CLOCKS;
	s32 ys = ((int)stage_field(stage, TC90A67_YSDLY) - 1) * clock;
	s32 frame = stage_field(stage, TC90A67_FRAMEW) * FRAME_CLOCKS * clock;
	int y_delay = ((int)stage_field(stage, TC90A67_YDLY1) - 1) * Y_DELAY_CLOCKS +
		      stage_field(stage, TC90A67_TYDLY);
	s32 start, end;

	if (stage_field(stage, TC90A67_WHINV) != pins[TC90A67_PIN_PHD_LOW])
		first += HSYNC_CLOCKS;
	start = first * clock - tc90a67_pixel_origin(is_50hz) * ONE;
	end = start + halves * half_dot;

	d->left = pixel_at(start + ys);
	d->right = min(pixel_at(end + ys), d->left + DSP_DAC_MAX_PIXELS);
	d->inner_left = frame ? pixel_at(start + frame) : d->left;
	d->inner_right = frame ? pixel_at(end - frame) : d->right;
	d->words = DIV_ROUND_UP(halves, 2 * DSP_WORD_DOTS);
	dsp_inset_set_display(&pip->inset, start + half_dot, 2 * half_dot, d->words,
			      y_delay * clock);

	d->rows = stage_field(stage, is_50hz ? TC90A67_PVWP : TC90A67_PVWN);
	d->top = stage_field(stage, is_50hz ? TC90A67_PVSP : TC90A67_PVSN) -
		 tc90a67_pvs_origin(is_50hz);
	if (stage_field(stage, TC90A67_WVINV) != pins[TC90A67_PIN_PVD_HIGH])
		d->top += VSYNC_ROWS;

	d->dac = make_dac(stage);
	d->frame = frame_colour(stage);
}

/* Pictures follow one another in the memory. Side by side, each gives HSPL words of a row. */
static void read_row(const struct stage *stage, struct dsp_dots *dots, unsigned int field, int row)
{
	const struct tc90a67 *pip = stage->state;
	unsigned int pitch = stage_field(stage, TC90A67_HSPL), words = pip->display.words;
	unsigned int address = stage_field(stage, TC90A67_RADOS) + row * pitch;
	unsigned int rows = tc90a67_picture_rows(stage_field(stage, TC90A67_VWS), pip->main_50hz);
	unsigned int run = pitch && !stage_field(stage, TC90A67_TATEON) ? pitch : words;

	for (unsigned int at = 0; at < words; at += run, address += rows * pitch)
		dsp_inset_read(&pip->inset, dots, field, address, at, min(run, words - at));
}

bool tc90a67_overlay(const struct stage *stage, const struct dsp_row *main,
		     struct chip_insert *insert)
{
	const struct tc90a67 *pip = stage->state;
	const struct tc90a67_display *d = &pip->display;
	int row = main->row - d->top, frame = stage_field(stage, TC90A67_FRAMEW);
	unsigned int field = main->field == stage_field(stage, TC90A67_PFLDREV);

	if (!stage_field(stage, TC90A67_RON) || !stage->config.pins[TC90A67_PIN_PIPEN] ||
	    row < 0 || row >= d->rows || d->left >= d->right)
		return false;

	insert->left = d->left;
	insert->right = d->right;
	insert->yuv = !d->dac.rgb;
	if (row < frame || row >= d->rows - frame) {
		dsp_row_paint(&insert->pixels, d->left, d->right, d->frame);
		return true;
	}

	read_row(stage, &insert->dots, tc90a67_single_field(stage) ? 0 : field, row);
	dsp_inset_show(&pip->inset, &insert->dots, &insert->pixels);
	dsp_call(dsp_dac, &insert->pixels, d->left, d->right, &d->dac);
	dsp_row_paint(&insert->pixels, d->left, d->inner_left, d->frame);
	dsp_row_paint(&insert->pixels, d->inner_right, d->right, d->frame);
	return true;
}
