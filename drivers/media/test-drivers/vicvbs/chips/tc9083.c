// SPDX-License-Identifier: GPL-2.0
/* Model of the TC9083: picture-in-picture from a decoded picture. */

#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <media/tvchips/tc9083-regs.h>

#include "../dsp/inset.h"
#include "chip.h"

#define ONE			65536
#define MEMORY_BITS		6
#define ROW_WORDS		42

/* A word more than is shown is stored on either side. */
#define SPARE_DOTS		DSP_WORD_DOTS

/* Dots are shown at 9 MHz: two of them are three pixels. */
#define DOT			(3 * ONE / 2)
#define DOTS_TO_PIXELS(dots)	((dots) * 3 / 2)

/* From the picture's top or bottom to an untrimmed sub-picture, in rows of a field */
#define MARGIN_ROWS_525		16
#define MARGIN_ROWS_625		20

/* What one step of a register moves */
#define V_STEP_ROWS		2
#define WR_STEP_DOTS		2
#define YSHW_STEP_DOTS		4
#define YSC_STEP_DOTS		2

#define CODE			(DSP_PIXEL_WHITE / 219)
#define COLOUR(y, cb, cr)	{ ((y) - 16) * CODE, ((cb) - 128) * CODE, ((cr) - 128) * CODE }

enum { PIN_HDCN_NS };

static const struct chip_pin tc9083_pins[] = {
	[PIN_HDCN_NS] = { .property = "toshiba,hdcn-width-ns", .def = TC9083_HDCN_NS },
};

/* &chip.bus */
enum {
	BUS_MODE_SENT,		/* no trim has been in time since the mode was sent */
	BUS_MODE_US,
	BUS_TRIMS,		/* the H and V bytes of each of the four corners */
};

/**
 * struct tc9083_mode - a size and a pair of line standards
 * @shape:	the vertical filter
 * @lines:	lines taken from a field
 * @rows:	rows shown in a field
 * @dots:	dots shown in a row, which span the sub-picture's 720 pixels
 */
struct tc9083_mode {
	const struct dsp_vshape *shape;
	u16 lines;
	u16 rows;
	u16 dots;
};

/* By MPAL and SPAL */
static const struct tc9083_mode tc9083_ninths[2][2] = {
	{ { &dsp_vshape_3, 228, 74, 160 }, { &dsp_vshape_3_5, 268, 74, 160 } },
	{ { &dsp_vshape_2_5, 210, 84, 160 }, { &dsp_vshape_3, 252, 84, 160 } },
};

static const struct tc9083_mode tc9083_sixteenths[2] = {
	{ &dsp_vshape_4, 228, 56, 120 }, { &dsp_vshape_4, 252, 60, 120 },
};

/* The datasheet names the colours only. These are those of 75% colour bars. */
static const struct dsp_colour tc9083_colours[] = {
	[TC9083_COLOR_GREEN] = COLOUR(112, 72, 58),
	[TC9083_COLOR_CYAN] = COLOUR(131, 156, 44),
	[TC9083_COLOR_RED] = COLOUR(65, 100, 212),
};

/* Pixels and rows of a main field. They may lie outside it. */
struct tc9083_area {
	int left;
	int right;
	int top;
	int bottom;
};

/**
 * struct tc9083 - the chip at work
 * @inset:	filters and field memory
 * @mode:	size and standards
 * @words:	words stored of a row
 * @first_line:	the first row taken from the sub-picture's upper field
 * @first_row:	the first stored row that is shown
 * @one_field:	the standards differ, so only the upper field is stored
 * @last_field:	the memory that was written last
 * @picture:	where the sub-picture is
 * @ys:		where Ys is high; beyond @picture that is the frame
 * @frame:	the frame's colour
 * @back:	the no-programme colour
 */
struct tc9083 {
	struct dsp_inset inset;
	const struct tc9083_mode *mode;
	unsigned int words;
	unsigned int first_line;
	unsigned int first_row;
	bool one_field;
	bool last_field;
	struct tc9083_area picture;
	struct tc9083_area ys;
	struct dsp_colour frame;
	struct dsp_colour back;
};

static void tc9083_reset(struct chip *chip)
{
	static const u16 presets[] = { 0xc0, 0x02, 0x60, 0x00, 0x00, 0x00, 0x57, 0x98, 0xb2 };

	memcpy(chip->config.regs, presets, sizeof(presets));
}

static void tc9083_check_timing(struct chip *chip, u8 sub)
{
	bool is_625 = tvchip_field_get(chip->config.regs, TC9083_MPAL);
	u32 wait = is_625 ? TC9083_TRIM_WAIT_625_US : TC9083_TRIM_WAIT_525_US;

	if (sub == TC9083_SUB_MODE) {
		chip->bus[BUS_MODE_SENT] = true;
		chip->bus[BUS_MODE_US] = chip->now_us;
	} else if (sub == TC9083_SUB_TRIM && chip->bus[BUS_MODE_SENT]) {
		if (chip->now_us - chip->bus[BUS_MODE_US] >= wait)
			chip->bus[BUS_MODE_SENT] = false;
		else if (is_625)
			chip->violation = "sub-address 0x20 less than 24 ms after 0x10";
		else
			chip->violation = "sub-address 0x20 less than 20 ms after 0x10";
	}
}

/* A trim goes to the corner that is selected, and comes back with it. */
static void tc9083_keep_trim(struct chip *chip, u8 sub)
{
	u16 *regs = chip->config.regs;
	u32 *kept = &chip->bus[BUS_TRIMS + tvchip_field_get(regs, TC9083_POS)];

	if (sub == TC9083_SUB_TRIM) {
		*kept = tvchip_field_get(regs, TC9083_H) << 8 | tvchip_field_get(regs, TC9083_V);
	} else {
		tvchip_field_set(regs, TC9083_H, *kept >> 8);
		tvchip_field_set(regs, TC9083_V, *kept);
	}
}

static void tc9083_check_state(struct chip *chip, u8 sub)
{
	const u16 *regs = chip->config.regs;
	bool sixteenth = tvchip_field_get(regs, TC9083_SIZE_16);
	int width = sixteenth ? DOTS_TO_PIXELS(tc9083_sixteenths[0].dots) : TC9083_NINTH_PIXELS;
	int left = tc9083_window_left(tvchip_field_get(regs, TC9083_POS), width,
				      tvchip_field_get_signed(regs, TC9083_H));

	if (sixteenth && tvchip_field_get(regs, TC9083_SPAL) != tvchip_field_get(regs, TC9083_MPAL))
		chip->violation = "size 1/16 with different line standards";
	else if (sub == TC9083_SUB_TRIM && left < tc9083_least_left(chip->config.pins[PIN_HDCN_NS]))
		chip->violation = "the window starts too soon after sync";
}

static bool tc9083_write(struct chip *chip, const u8 *bytes, unsigned int len)
{
	static const u8 fixed_mask[TC9083_NUM_REGS] = { 0x06, 0x1f, 0x0e, 0, 0, 0x03, 0, 0, 0x01 };
	static const u8 fixed_bits[TC9083_NUM_REGS] = { 0, 0x02 };
	u16 *regs = chip->config.regs;

	if (!len || bytes[0] == TC9083_SUB_NONE)
		return true;

	if (bytes[0] % TC9083_SUB_MODE || bytes[0] > TC9083_SUB_YS) {
		chip->violation = "no such sub-address";
		return true;
	}

	for (unsigned int i = 1; i < len && i <= TC9083_GROUP; i++) {
		unsigned int reg = TC9083_FIRST_REG(bytes[0]) + i - 1;

		if ((bytes[i] & fixed_mask[reg]) != fixed_bits[reg])
			chip->violation = "wrong fixed bits";
		if (reg == TC9083_CDATA_REG && tvchip_field_get(regs, TC9083_BACKC))
			reg = TC9083_BACK_REG;
		regs[reg] = bytes[i];
	}

	tc9083_keep_trim(chip, bytes[0]);
	tc9083_check_state(chip, bytes[0]);
	tc9083_check_timing(chip, bytes[0]);
	if (len <= TC9083_GROUP)
		chip->violation = "short write: a sub-address takes three bytes";
	else if (len > 1 + TC9083_GROUP)
		chip->violation = "long write: a sub-address takes three bytes";

	return true;
}

/* The top two bits of each component. Black is all zeros, so the differences are signed. */
static struct dsp_colour tc9083_variable_colour(u16 cdata)
{
	const int step = 64 * CODE, lowest = -DSP_PIXEL_CHROMA / 2;
	const u16 regs[] = { [TC9083_CDATA_REG] = cdata };

	return (struct dsp_colour) {
		.y = tvchip_field_get(regs, TC9083_CDATA_Y) * step,
		.cb = max(tvchip_field_get_signed(regs, TC9083_CDATA_BY) * step, lowest),
		.cr = max(tvchip_field_get_signed(regs, TC9083_CDATA_RY) * step, lowest),
	};
}

/* The area taken lies in the middle of the sub-picture, and the area shown in its middle. */
static void tc9083_latch_source(struct stage *stage)
{
	bool main_625 = stage_field(stage, TC9083_MPAL), sub_625 = stage_field(stage, TC9083_SPAL);
	int early = ((int)stage_field(stage, TC9083_WR) - TC9083_WR_NONE) * -WR_STEP_DOTS;
	const struct tc9083_mode *mode = &tc9083_ninths[main_625][sub_625];
	struct tc9083 *pip = stage->state;
	s32 step;

	pip->one_field = main_625 != sub_625;
	if (stage_field(stage, TC9083_SIZE_16) && !pip->one_field)
		mode = &tc9083_sixteenths[main_625];

	pip->mode = mode;
	pip->words = (mode->dots + 2 * SPARE_DOTS) / DSP_WORD_DOTS;
	pip->first_line = (dsp_field_rows(!sub_625) - mode->lines) / 2;
	pip->first_row = (2 * mode->lines / mode->shape->half_lines - mode->rows) / 2;

	step = DSP_ROW_WIDTH * ONE / mode->dots;
	dsp_inset_set_source(&pip->inset, (step - ONE) / 2 - (SPARE_DOTS + early) * step, step,
			     pip->words);
}

static void tc9083_latch_picture(struct stage *stage)
{
	bool main_625 = stage_field(stage, TC9083_MPAL);
	unsigned int corner = stage_field(stage, TC9083_POS);
	int delay = (int)stage_field(stage, TC9083_YCDEL) - TC9083_YCDEL_NONE;
	int top = main_625 ? MARGIN_ROWS_625 : MARGIN_ROWS_525;
	struct tc9083 *pip = stage->state;
	int width = DOTS_TO_PIXELS(pip->mode->dots), height = pip->mode->rows;
	int left = tc9083_window_left(corner, width,
				      tvchip_field_get_signed(stage->config.regs, TC9083_H));

	if (corner & TC9083_POS_BOTTOM)
		top = (int)dsp_field_rows(!main_625) - top - height;
	top -= tvchip_field_get_signed(stage->config.regs, TC9083_V) * V_STEP_ROWS;

	pip->picture = (struct tc9083_area) { left, left + width, top, top + height };
	dsp_inset_set_display(&pip->inset, left * ONE + (DOT - ONE) / 2 - SPARE_DOTS * DOT, DOT,
			      pip->words, delay * DOT);
}

static void tc9083_latch_ys(struct stage *stage)
{
	int side = (int)stage_field(stage, TC9083_YSHW) - TC9083_YSHW_NO_FRAME;
	int rows = (int)stage_field(stage, TC9083_YSVW) - TC9083_YSVW_NO_FRAME;
	int shift = (int)stage_field(stage, TC9083_YSC) - TC9083_YSC_PRESET;
	struct tc9083 *pip = stage->state;

	side *= DOTS_TO_PIXELS(YSHW_STEP_DOTS);
	shift *= DOTS_TO_PIXELS(YSC_STEP_DOTS);

	/* YSDEL counts half dots. The switch acts from the next pixel on. */
	shift += DIV_ROUND_UP(stage_field(stage, TC9083_YSDEL) * DOT / 2, ONE);

	pip->ys = (struct tc9083_area) {
		.left = max(pip->picture.left + shift - side, 0),
		.right = min(pip->picture.right + shift + side, DSP_ROW_WIDTH),
		.top = pip->picture.top - rows,
		.bottom = pip->picture.bottom + rows,
	};
}

static void tc9083_latch(struct stage *stage)
{
	unsigned int colour = stage_field(stage, TC9083_COLOR);
	struct tc9083 *pip = stage->state;

	tc9083_latch_source(stage);
	tc9083_latch_picture(stage);
	tc9083_latch_ys(stage);

	pip->back = tc9083_variable_colour(stage->config.regs[TC9083_BACK_REG]);
	if (colour == TC9083_COLOR_VARIABLE)
		pip->frame = tc9083_variable_colour(stage->config.regs[TC9083_CDATA_REG]);
	else
		pip->frame = tc9083_colours[colour];
}

static void tc9083_row(struct stage *stage, struct dsp_row *row)
{
	bool lower = dsp_field_is_lower(row->field, row->is_60hz);
	struct tc9083 *pip = stage->state;
	unsigned int line = row->row - pip->first_line;
	int stored;

	if (stage_field(stage, TC9083_STILL) || (lower && pip->one_field))
		return;

	if (lower)
		line -= dsp_vshape_interlace(pip->mode->shape);
	if (line >= pip->mode->lines)
		return;

	stored = dsp_inset_take(&pip->inset, pip->mode->shape, line, row);
	if (stored < 0)
		return;

	dsp_inset_quantise(&pip->inset, pip->words, MEMORY_BITS);
	dsp_inset_write(&pip->inset, lower, stored * ROW_WORDS, pip->words);
	pip->last_field = lower;
}

/* The chip holds one field, so a still, like a converted picture, is the same in both. */
static void tc9083_show(const struct stage *stage, const struct dsp_row *main,
			struct chip_insert *insert)
{
	const struct tc9083 *pip = stage->state;
	unsigned int stored = main->row - pip->picture.top + pip->first_row;
	bool field = dsp_field_is_lower(main->field, main->is_60hz);

	if (pip->one_field || stage_field(stage, TC9083_STILL))
		field = pip->last_field;

	dsp_inset_read(&pip->inset, &insert->dots, field, stored * ROW_WORDS, 0, pip->words);
	dsp_inset_show(&pip->inset, &insert->dots, &insert->pixels);
}

static bool tc9083_overlay(const struct stage *stage, const struct dsp_row *main,
			   struct chip_insert *insert)
{
	const struct tc9083 *pip = stage->state;
	const struct tc9083_area *picture = &pip->picture, *ys = &pip->ys;
	struct dsp_row *pixels = &insert->pixels;

	if (!stage_field(stage, TC9083_ON) || main->row < ys->top || main->row >= ys->bottom ||
	    ys->left >= ys->right)
		return false;

	insert->left = ys->left;
	insert->right = ys->right;
	/* The outputs, pins 38 to 40, have no matrix. */
	insert->yuv = true;

	if (main->row < picture->top || main->row >= picture->bottom) {
		dsp_row_paint(pixels, ys->left, ys->right, pip->frame);
		return true;
	}

	if (stage_field(stage, TC9083_BACK))
		dsp_row_paint(pixels, picture->left, picture->right, pip->back);
	else
		tc9083_show(stage, main, insert);
	dsp_row_paint(pixels, ys->left, picture->left, pip->frame);
	dsp_row_paint(pixels, picture->right, ys->right, pip->frame);

	return true;
}

const struct chip_model tc9083_model = {
	.name = "tc9083",
	.compatible = "toshiba,tc9083",
	.addresses = { 0x17 },
	.num_regs = TC9083_BACK_REG + 1,
	.pins = tc9083_pins,
	.num_pins = ARRAY_SIZE(tc9083_pins),
	.power = { .supplies = 2, .has_reset = true },
	.input = CHIP_SIGNAL_ROWS,
	.output = CHIP_SIGNAL_INSERT,
	.state_size = sizeof(struct tc9083),
	.reset = tc9083_reset,
	.write = tc9083_write,
	.init = tc9083_latch,
	.latch = tc9083_latch,
	.row = tc9083_row,
	.overlay = tc9083_overlay,
};
