// SPDX-License-Identifier: GPL-2.0
/* Model of the TC90A67: its bus protocol, its timing, its status and its caption slicer. */

#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/tc90a67.h>

#include "tc90a67.h"

/* Row 0 is line 23. The chip prepares each field at line 13, the earliest that CCDL can name. */
#define FIELD_ROW	(13 - 23)

/* One step of the ADC, whose 256 span 1.32 V, in a signal of 1 V */
#define ADC_STEP	74

/* The memory is taken to be cleared in one field. */
#define CLEAR_US	20000

/* &chip.bus */
enum {
	BUS_SUBADDRESS,
	BUS_CLEAR_US,	/* when DRAMCLRN was set */
};

/* The bus map's presets */
static const u16 tc90a67_presets[TC90A67_NUM_REGS] = {
	0x0800, 0x0000, 0x624a, 0x005c, 0x2b99, 0x0083, 0x190a, 0x0312, 0x4000, 0x0000,
	0xc800, 0x0000, 0xc58a, 0x0000, 0x4000, 0x0004, 0xfef9, 0x1d51, 0x0614, 0x0a0c,
	0x0076, 0x0f21, 0x8184, 0xc005, 0xa800, 0x6000,
};

static const u16 tc90a67_fixed_ones[TC90A67_NUM_REGS] = TC90A67_FIXED_ONES;

/* The bits that must be written as 0 or as 1 */
static const u16 tc90a67_fixed_bits[TC90A67_NUM_REGS] = {
	[0x00] = 0x8000, [0x01] = 0xc000, [0x07] = 0x0200, [0x08] = 0x6000, [0x09] = 0xe000,
	[0x0b] = 0xc000, [0x0f] = 0x20f8, [0x11] = 0xc000, [0x12] = 0xc000, [0x13] = 0xc000,
	[0x14] = 0xff80, [0x15] = 0xffc0, [0x17] = 0xfff8, [0x18] = 0xf03e, [0x19] = 0xe0ff,
};

static const struct chip_pin tc90a67_pins[] = {
	[TC90A67_PIN_PHD_LOW] = { .property = "toshiba,phd-active-low" },
	[TC90A67_PIN_PVD_HIGH] = { .property = "toshiba,pvd-active-high" },
	[TC90A67_PIN_PIPEN] = {
		.name = "Board PIP Enable Pin", .id = V4L2_CID_TC90A67_PIN_PIPEN, .def = 1,
	},
};

static void set_no_signal(u16 *status)
{
	tvchip_field_set(status, TC90A67_STATUS_NOSIG, 1);
	tvchip_field_set(status, TC90A67_STATUS_CNOVPN, 1);
	tvchip_field_set(status, TC90A67_STATUS_PNOVPN, 1);
	tvchip_field_set(status, TC90A67_STATUS_CKIL, 1);
	tvchip_field_set(status, TC90A67_STATUS_PDUNLOCK, 1);
}

static void tc90a67_reset(struct chip *chip)
{
	memcpy(chip->config.regs, tc90a67_presets, sizeof(tc90a67_presets));
	set_no_signal(chip->status);
}

/* The rule, if any, that register @reg breaks. */
static const char *broken_rule(const u16 *regs, unsigned int reg)
{
	if ((regs[reg] & tc90a67_fixed_bits[reg]) != tc90a67_fixed_ones[reg])
		return "a fixed bit has the wrong value";
	if (reg == tvchip_field_reg(TC90A67_KILON) &&
	    tvchip_field_get(regs, TC90A67_KILON) >= tvchip_field_get(regs, TC90A67_KILOFF))
		return "KILON is not below KILOFF";
	if (reg == tvchip_field_reg(TC90A67_NTSON) &&
	    tvchip_field_get(regs, TC90A67_NTSON) >= tvchip_field_get(regs, TC90A67_NTSOFF))
		return "NTSON is not below NTSOFF";
	if (reg == tvchip_field_reg(TC90A67_MSNUM) &&
	    tvchip_field_get(regs, TC90A67_MSNUM) >= TC90A67_MAX_PICTURES)
		return "MSNUM asks for more than six pictures";
	return NULL;
}

static void store(struct chip *chip, unsigned int reg, u16 value)
{
	u16 *regs = chip->config.regs;

	if (!tvchip_field_get(regs, TC90A67_DRAMCLRN))
		chip->bus[BUS_CLEAR_US] = chip->now_us;
	else if (chip->now_us - chip->bus[BUS_CLEAR_US] >= CLEAR_US)
		chip->config.cleared = true;
	regs[reg] = value;
}

static bool tc90a67_write(struct chip *chip, const u8 *bytes, unsigned int len)
{
	unsigned int reg;

	if (!len)
		return true;

	chip->bus[BUS_SUBADDRESS] = bytes[0];
	reg = bytes[0] - TC90A67_FIRST_SUBADDRESS;
	if (bytes[0] < TC90A67_NUM_STATUS) {
		if (len > 1)
			chip->violation = "a status word cannot be written";
	} else if (reg >= TC90A67_NUM_REGS) {
		chip->violation = "no register has this sub-address";
	} else if (len != 3) {
		chip->violation = "a write is a sub-address and two bytes";
	} else {
		store(chip, reg, bytes[1] << 8 | bytes[2]);
		chip->violation = broken_rule(chip->config.regs, reg);
	}
	return true;
}

/* Nothing drives SDA beyond a status word. */
static bool tc90a67_read(struct chip *chip, u8 *bytes, unsigned int len)
{
	if (chip->restarted) {
		chip->violation = "a read must follow a STOP";
		return false;
	}
	memset(bytes, 0xff, len);
	if (chip->bus[BUS_SUBADDRESS] >= TC90A67_NUM_STATUS) {
		chip->violation = "only the status words can be read";
		return true;
	}
	if (len > 2)
		chip->violation = "a status word has two bytes";
	for (unsigned int i = 0; i < min(len, 2U); i++)
		bytes[i] = chip->status[chip->bus[BUS_SUBADDRESS]] >> (i ? 0 : 8);
	return true;
}

static void tc90a67_init(struct stage *stage)
{
	struct tc90a67 *pip = stage->state;

	set_no_signal(stage->status);
	/* Until a main picture is seen, it is like the sub-picture. */
	tvchip_field_set(stage->status, TC90A67_STATUS_PVDET60, stage->stream->lines == 525);
	pip->sslv = -1;
	tc90a67_colour_init(stage);
	tc90a67_writer_init(stage);
}

static bool main_is_50hz(const struct stage *stage)
{
	return tc90a67_is_50hz(stage, TC90A67_MAIN_F60, TC90A67_MAIN_F50,
			       tvchip_field_get(stage->status, TC90A67_STATUS_PVDET60));
}

static void scramble(s16 *values, unsigned int count, int offset, u32 *seed)
{
	for (unsigned int i = 0; i < count; i++) {
		*seed = *seed * 1664525 + 1013904223;
		values[i] = ((int)(*seed >> 24) - offset) * (1 << DSP_PIXEL_SHIFT);
	}
}

/* Until it has been cleared, the memory holds any codes at all. */
static void latch_memory(struct stage *stage)
{
	struct tc90a67 *pip = stage->state;
	u32 seed = 1;

	if (pip->scrambled == !stage->config.cleared)
		return;
	pip->scrambled = !pip->scrambled;

	memset(pip->inset.memory, 0, sizeof(pip->inset.memory));
	for (unsigned int field = 0; pip->scrambled && field < 2; field++) {
		scramble(pip->inset.memory[field].y, DSP_INSET_WORDS * DSP_WORD_DOTS, 16, &seed);
		scramble(pip->inset.memory[field].cb, DSP_INSET_WORDS, 128, &seed);
		scramble(pip->inset.memory[field].cr, DSP_INSET_WORDS, 128, &seed);
	}
}

static void tc90a67_latch(struct stage *stage)
{
	struct tc90a67 *pip = stage->state;

	if (pip->sslv != stage_field(stage, TC90A67_SSLV)) {
		pip->sslv = stage_field(stage, TC90A67_SSLV);
		pip->slice_level = pip->sslv * ADC_STEP;
	}
	pip->main_50hz = main_is_50hz(stage);
	tc90a67_colour_latch(stage);
	latch_memory(stage);
	tc90a67_writer_back(stage);
	tc90a67_display_setup(stage);
}

/* The level at which this field is sliced. */
static int slice_level(struct stage *stage, bool first_field)
{
	struct tc90a67 *pip = stage->state;
	int found = max(dsp_caption_level(&pip->caption), 0);
	bool automatic = stage_field(stage, TC90A67_SLVFIX);
	int level;

	if (stage_field(stage, TC90A67_SELPLOOP)) {
		level = pip->sslv * ADC_STEP;
		return automatic ? (level + 7 * found) / 8 : level;
	}
	if (!automatic && first_field != stage_field(stage, TC90A67_FLDSEL))
		return pip->slice_level;

	/* A line without a run-in says nothing about the next one's. */
	level = (pip->slice_level + 7 * found) / 8;
	if (dsp_caption_slice(&pip->caption, found, 0, DSP_CAPTION_TICKS).run_in >= 3)
		pip->slice_level = level;
	return automatic ? level : pip->slice_level;
}

static void slice_caption(struct stage *stage, const struct dsp_line *line)
{
	bool first_field = line->place.field == stage_field(stage, TC90A67_CFLDREV);
	struct tc90a67 *pip = stage->state;
	struct dsp_caption caption;
	u16 *status = stage->status;
	int level;

	dsp_caption_sample(&pip->caption, line);
	level = slice_level(stage, first_field);
	caption = dsp_caption_slice(&pip->caption, level,
				    stage_field(stage, TC90A67_CCDSBL) * DSP_CAPTION_BIT_TICKS / 4,
				    stage_field(stage, TC90A67_CCDSBH));

	tvchip_field_set(status, TC90A67_STATUS_CRI3DET, caption.run_in >= 3);
	tvchip_field_set(status, TC90A67_STATUS_CRIN, min(caption.run_in, 15U));
	tvchip_field_set(status, TC90A67_STATUS_CFIELD, first_field);
	tvchip_field_set(status, TC90A67_STATUS_SBDET, caption.start_bit);
	tvchip_field_set(status, TC90A67_STATUS_AEDGE, caption.near_back);
	tvchip_field_set(status, TC90A67_STATUS_BEDGE, caption.near_front);
	tvchip_field_set(status, TC90A67_STATUS_SLV, min((level + ADC_STEP / 2) / ADC_STEP, 127));
	tvchip_field_set(status, TC90A67_STATUS_CCDDATA, caption.data);
}

static void begin_field(struct stage *stage, const struct dsp_line *line)
{
	bool locked = line->flags & DSP_LINE_LOCKED;
	struct tc90a67 *pip = stage->state;
	u16 *status = stage->status;

	pip->sub_50hz = tc90a67_is_50hz(stage, TC90A67_SUB_F60, TC90A67_SUB_F50,
					line->place.is_60hz);
	tvchip_field_set(status, TC90A67_STATUS_NOSIG, !locked);
	tvchip_field_set(status, TC90A67_STATUS_PDUNLOCK, !locked);
	tvchip_field_set(status, TC90A67_STATUS_CNOVPN, !line->place.locked);
	tvchip_field_set(status, TC90A67_STATUS_CVMD525,
			 line->place.locked && line->place.standard);
	tvchip_field_set(status, TC90A67_STATUS_CVDET60, line->place.is_60hz);

	tc90a67_colour_field(stage);
	tc90a67_writer_field(stage, line);
}

static void tc90a67_line(struct stage *stage, const struct dsp_line *line)
{
	int row = line->place.line - line->place.top;
	struct tc90a67 *pip = stage->state;
	/* At 60 Hz the second field's line 21 is line 284, which is one row further down. */
	int caption_row = FIELD_ROW + stage_field(stage, TC90A67_CCDL) +
			  (line->place.is_60hz && line->place.field);

	if (line->flags & DSP_LINE_RESTART)
		tc90a67_writer_restart(stage);
	if (row == FIELD_ROW)
		begin_field(stage, line);
	if (row == caption_row)
		slice_caption(stage, line);
	/* VCHIP, pin 43, is high on line 23. */
	if (row == 0)
		stage->pulsed = true;
	dsp_burst_line(&pip->colour.burst, line, line->y,
		       row >= 0 && row < dsp_field_rows(line->place.is_60hz));
	if (row >= FIELD_ROW)
		tc90a67_writer_line(stage, line, row);
}

static void tc90a67_follow(struct stage *stage, const struct chip_raster *main)
{
	struct tc90a67 *pip = stage->state;

	tvchip_field_set(stage->status, TC90A67_STATUS_PNOVPN, !main->locked);
	tvchip_field_set(stage->status, TC90A67_STATUS_PVMD525, main->locked && main->standard);
	tvchip_field_set(stage->status, TC90A67_STATUS_PVDET60, main->is_60hz);
	if (pip->main_50hz != main_is_50hz(stage))
		tc90a67_latch(stage);
}

const struct chip_model tc90a67_model = {
	.name = "tc90a67",
	.compatible = "toshiba,tc90a67",
	.addresses = { 0x17 },
	.num_regs = TC90A67_NUM_REGS,
	.num_status = TC90A67_NUM_STATUS,
	.pins = tc90a67_pins,
	.num_pins = TC90A67_NUM_PINS,
	.power = { .supplies = 2, .has_reset = true },
	.input = CHIP_SIGNAL_LINES,
	.output = CHIP_SIGNAL_INSERT,
	.state_size = sizeof(struct tc90a67),
	.reset = tc90a67_reset,
	.write = tc90a67_write,
	.read = tc90a67_read,
	.init = tc90a67_init,
	.latch = tc90a67_latch,
	.line = tc90a67_line,
	.overlay = tc90a67_overlay,
	.follow = tc90a67_follow,
	.settled = tc90a67_colour_settled,
};
