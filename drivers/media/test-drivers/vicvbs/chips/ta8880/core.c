// SPDX-License-Identifier: GPL-2.0
/* Model of the TA8880: its bus, its sync section, and the way of a line through it. */

#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/ta8880.h>

#include "ta8880.h"

/* Horizontal phase spans 2.5 us each way. */
#define H_PHASE_STEP_NS		160

/* Separation starts early enough for the filters behind it, and for SECAM's carrier. */
#define SEPARATE_FROM_NS	4500

static u32 crystal_bit(u32 hz)
{
	if (hz == TA8880_PAL_M_HZ)
		return TA8880_HAS_PAL_M;
	return hz == TA8880_PAL_N_HZ ? TA8880_HAS_PAL_N : 0;
}

static const struct chip_pin ta8880_pins[] = {
	[TA8880_PIN_MN_XTAL] = { .property = "toshiba,mn-crystal" },
	[TA8880_PIN_MN_XTAL_HZ] = { .property = "toshiba,mn-crystal-hz", .entry = crystal_bit },
	[TA8880_PIN_DIFFERENCES] = { .property = "toshiba,color-difference-output" },
	[TA8880_PIN_BLACK_STRETCH] = {
		.property = "toshiba,black-stretch-microvolt",
		.name = "Board Decoder Black Stretch mV", .id = V4L2_CID_TA8880_PIN_BLACK_STRETCH,
		.min = 2100, .max = 4200, .step = 50, .scale = 1000,
	},
	[TA8880_PIN_GAMMA] = {
		.property = "toshiba,gamma-microvolt", .def = 5000000,
		.name = "Board Decoder Gamma mV", .id = V4L2_CID_TA8880_PIN_GAMMA,
		.min = 2500, .max = 5000, .step = 20, .scale = 1000,
	},
	[TA8880_PIN_DC_RESTORATION] = {
		.property = "toshiba,dc-restoration-percent", .def = 100,
		.name = "Board Decoder DC Restoration", .id = V4L2_CID_TA8880_PIN_DC_RESTORATION,
		.min = 50, .max = 100,
	},
	[TA8880_PIN_ACL] = {
		.name = "Board Decoder ACL mV", .id = V4L2_CID_TA8880_PIN_ACL,
		.min = 1500, .max = 2500, .step = 10, .def = TA8880_OPEN_PIN_MV,
	},
	[TA8880_PIN_ABL] = {
		.name = "Board Decoder ABL mV", .id = V4L2_CID_TA8880_PIN_ABL,
		.min = 1000, .max = 3000, .step = 10, .def = TA8880_OPEN_PIN_MV,
	},
	[TA8880_PIN_BYPASSED] = { .property = "toshiba,sharpness-bypassed" },
	[TA8880_PIN_MUTE] = { .name = "Board Decoder Mute Level", .id = V4L2_CID_TA8880_PIN_MUTE },
	[TA8880_PIN_BLANKING] = {
		.name = "Board Decoder Blanking Input", .id = V4L2_CID_TA8880_PIN_BLANKING,
	},
};

/* &chip.bus */
enum { BUS_PONRES };

static void ta8880_reset(struct chip *chip)
{
	static const u16 power_on[TA8880_NUM_REGS] = {
		0x40, 0x40, 0x40, 0x40, 0x20, 0x10, 0x40, 0x10, 0x88, 0x00,
	};

	memcpy(chip->config.regs, power_on, sizeof(power_on));
	tvchip_field_set(chip->status, TA8880_STATUS_XTAL, TA8880_XTAL_443);
	chip->bus[BUS_PONRES] = 1;
}

/* Data bytes go to the sub-address and those after it. */
static bool ta8880_write(struct chip *chip, const u8 *bytes, unsigned int len)
{
	if (len == 1)
		chip->violation = "a sub-address without data";
	for (unsigned int i = 1; i < len; i++) {
		unsigned int reg = bytes[0] + i - 1;

		if (reg >= TA8880_NUM_REGS) {
			chip->violation = "a sub-address over 0x09";
			return false;
		}
		chip->config.regs[reg] = bytes[i];
		if (reg == tvchip_field_reg(TA8880_TEST) &&
		    tvchip_field_get(chip->config.regs, TA8880_TEST))
			chip->violation = "a factory test mode";
	}
	return true;
}

static bool ta8880_read(struct chip *chip, u8 *bytes, unsigned int len)
{
	u16 status = chip->status[0];

	if (!len)
		return true;
	tvchip_field_set(&status, TA8880_STATUS_PONRES, chip->bus[BUS_PONRES]);
	chip->bus[BUS_PONRES] = 0;
	memset(bytes, 0xff, len);
	bytes[0] = status;
	if (len > 1)
		chip->violation = "a read of more than the one status byte";
	return true;
}

static void ta8880_init(struct stage *stage)
{
	struct ta8880 *chip = stage->state;

	dsp_resampler_init(&chip->resampler);
	dsp_afc_init(&chip->afc, stage->stream);
	dsp_vertical_init(&chip->vertical, stage->stream);
	ta8880_chroma_init(stage);
	chip->stale = true;
}

/* The sync section's settings. The others wait for the chip's own next field. */
static void ta8880_latch(struct stage *stage)
{
	unsigned int mode = stage_field(stage, TA8880_VERTICAL_MODE);
	struct ta8880 *chip = stage->state;

	chip->afc.fast = stage_field(stage, TA8880_AFC);
	chip->vertical.deaf = mode == TA8880_VERTICAL_RESERVED;
	chip->vertical.fixed = mode == TA8880_VERTICAL_312 ? DSP_FIELD_50HZ :
			       mode == TA8880_VERTICAL_262 ? DSP_FIELD_60HZ : 0;
	chip->stale = true;
}

static bool has_setup(const struct stage *stage)
{
	const struct ta8880 *chip = stage->state;

	if (!chip->vertical.place.is_60hz || stage->setup == CHIP_SETUP_NONE)
		return false;
	return stage->setup == CHIP_SETUP_7_5 || !chip->chroma.system ||
	       chip->chroma.xtal != TA8880_XTAL_443;
}

/* Works out what holds for the rest of the field. */
static void prepare(struct stage *stage, const struct dsp_line *line)
{
	struct ta8880 *chip = stage->state;
	bool is_60hz = chip->vertical.place.is_60hz;
	s32 ns = (0x10 - (s32)stage_field(stage, TA8880_H_PHASE)) * H_PHASE_STEP_NS;

	chip->shift = dsp_time(stage->stream, ns);
	chip->black = has_setup(stage) ? DSP_WHITE_525 * 3 / 40 : 0;
	chip->white = (is_60hz ? DSP_WHITE_525 : DSP_WHITE_625) - chip->black;
	dsp_resampler_tune(&chip->resampler, dsp_grid(line, 0, is_60hz).step);
	ta8880_chroma_prepare(stage, line->period);
	ta8880_video_prepare(stage);
	chip->stale = false;
}

static void output(struct stage *stage, struct dsp_row *row)
{
	if (!row)
		return;
	ta8880_output(stage, row);
	stage_emit_row(stage, row);
}

static void begin_field(struct stage *stage)
{
	struct ta8880 *chip = stage->state;

	output(stage, dsp_delay_line_flush(&chip->delay_line));
	ta8880_chroma_identify(stage, chip->sync_lines > 64);
	tvchip_field_set(stage->status, TA8880_STATUS_60HZ, chip->vertical.place.is_60hz);
	chip->sync_lines = 0;
	chip->stale = true;
}

static void slide_plane(s16 *plane, int width, int by)
{
	int kept = max(width - abs(by), 0);

	if (kept)
		memmove(plane + max(by, 0), plane + max(-by, 0), kept * sizeof(*plane));
	memset(by > 0 ? plane : plane + kept, 0, (width - kept) * sizeof(*plane));
}

/* Moves a row right by @pairs of pixels, as an oscillator far out of phase shows it. */
static void slide(struct dsp_row *row, int pairs)
{
	slide_plane(row->y, DSP_ROW_WIDTH, 2 * pairs);
	slide_plane(row->cb, DSP_ROW_WIDTH / 2, pairs);
	slide_plane(row->cr, DSP_ROW_WIDTH / 2, pairs);
}

static void decode(struct stage *stage, const struct dsp_line *line, s32 phase, unsigned int number)
{
	struct ta8880 *chip = stage->state;
	const struct dsp_place *place = &chip->vertical.place;
	struct dsp_row *row = dsp_delay_line_input(&chip->delay_line);
	enum dsp_system system = chip->chroma.system;
	const s16 *y = line->y, *c = line->c;
	struct dsp_grid grid;

	grid = dsp_grid(line, (chip->afc.pulling ? line->edge : phase) + chip->shift,
			place->is_60hz);
	if (!c && system) {
		dsp_separate(&chip->separator, system == DSP_SYSTEM_SECAM ?
			     dsp_samples(stage->stream, SEPARATE_FROM_NS) :
			     (grid.first >> 16) - 2 * DSP_DEMOD_LEAD);
		y = dsp_samples_of(&chip->separator.y);
		c = dsp_samples_of(&chip->separator.c);
	}
	row->row = number;
	row->field = place->field;
	row->is_60hz = place->is_60hz;
	row->standard = place->standard;
	row->locked = line->flags & DSP_LINE_LOCKED;
	row->colour = row->locked && system;
	ta8880_video_row(stage, row, y, grid);
	ta8880_chroma_row(stage, row, line, c, grid);
	if (chip->afc.pulling)
		slide(row, (line->edge - phase) / (s32)(2 * grid.step));

	if (system == DSP_SYSTEM_PAL)
		row = dsp_delay_line_push(&chip->delay_line, DSP_CARRIES_SWUNG);
	else if (system == DSP_SYSTEM_SECAM)
		row = dsp_delay_line_push(&chip->delay_line, chip->chroma.secam.red ?
					  DSP_CARRIES_CR : DSP_CARRIES_CB);
	output(stage, row);
	if (number + 1 == dsp_field_rows(place->is_60hz))
		output(stage, dsp_delay_line_flush(&chip->delay_line));
}

static void take_line(struct stage *stage, const struct dsp_line *line)
{
	struct ta8880 *chip = stage->state;
	const struct dsp_place *place = &chip->vertical.place;
	unsigned int rows, number;
	s32 phase;

	phase = dsp_afc_step(&chip->afc, line);
	if (dsp_vertical_step(&chip->vertical, line->flags))
		begin_field(stage);
	chip->sync_lines += !!(line->flags & DSP_LINE_LOCKED);
	if (chip->stale)
		prepare(stage, line);

	/* A later vertical pulse moves the picture up. */
	rows = dsp_field_rows(place->is_60hz);
	number = place->line - place->top;
	if (ta8880_chroma_line(stage, line, number < rows - 8))
		prepare(stage, line);
	number -= stage_field(stage, TA8880_V_PHASE);
	if (number < rows)
		decode(stage, line, phase, number);
}

static void ta8880_line(struct stage *stage, const struct dsp_line *line)
{
	struct ta8880 *chip = stage->state;

	if (line->c) {
		const struct dsp_line *held;

		/* A separator ahead of the chip may have been passing composite on. */
		while ((held = dsp_separator_drain(&chip->separator)))
			take_line(stage, held);
		take_line(stage, line);
		return;
	}
	dsp_separator_push(&chip->separator, line);
	while ((line = dsp_separator_pull(&chip->separator)))
		take_line(stage, line);
}

const struct chip_model ta8880_model = {
	.name = "ta8880",
	.compatible = "toshiba,ta8880",
	.addresses = { 0x44, 0x45 },
	.num_regs = TA8880_NUM_REGS,
	.num_status = 1,
	.pins = ta8880_pins,
	.num_pins = ARRAY_SIZE(ta8880_pins),
	.input = CHIP_SIGNAL_LINES,
	.output = CHIP_SIGNAL_ROWS,
	.has_insert = true,
	.state_size = sizeof(struct ta8880),
	.reset = ta8880_reset,
	.write = ta8880_write,
	.read = ta8880_read,
	.init = ta8880_init,
	.latch = ta8880_latch,
	.line = ta8880_line,
	.settled = ta8880_chroma_settled,
};
