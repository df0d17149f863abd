// SPDX-License-Identifier: GPL-2.0
/* Toshiba TC90A67 picture-in-picture controller with PAL/NTSC decoder and caption slicer */

#include <linux/delay.h>
#include <linux/minmax.h>
#include <linux/module.h>
#include <linux/property.h>

#include "tc90a67.h"

#define TC90A67_STD	(V4L2_STD_ALL & ~V4L2_STD_SECAM)

/* The dividers' presets, which give 24 MHz at either line rate */
#define TC90A67_CHLOADN_24MHZ	0xfe
#define TC90A67_CHLOADP_24MHZ	0xf9

#define TC90A67_MAX_LEVEL	63
#define TC90A67_CCDL_LINE	13

/* A frame at 50 Hz and a little. The datasheet does not say how long clearing takes. */
#define TC90A67_CLEAR_MS	45

/* Black at 7.5 IRE costs 0.68 dB of gain: these many steps, and then codes of offset. */
#define TC90A67_SETUP_CONTRAST	9
#define TC90A67_SETUP_OFFSET	(-18)

/* Of the run-in's seven cycles. Fewer turn up in picture content too easily. */
#define TC90A67_MIN_RUN_IN	5

static const v4l2_std_id tc90a67_carriers[] = {
	[TC90A67_CARRIER_PAL_N] = V4L2_STD_625_50 & ~(V4L2_STD_PAL | V4L2_STD_SECAM),
	[TC90A67_CARRIER_PAL_M] = V4L2_STD_PAL_M,
	[TC90A67_CARRIER_NTSC] = V4L2_STD_NTSC,
	[TC90A67_CARRIER_443] = V4L2_STD_PAL | V4L2_STD_PAL_60 | V4L2_STD_NTSC_443,
};

static const char * const tc90a67_sizes[] = { "1/9", "1/16", "1/36" };
static const char * const tc90a67_h_reductions[] = { "Auto", "1/3", "1/4", "1/6", "1/8" };
static const char * const tc90a67_v_reductions[] = { "Auto", "1/3", "1/4", "1/5", "1/6" };
static const char * const tc90a67_clocks[] = { "Auto", "12 MHz", "9 MHz", "18 MHz", "16 MHz" };
static const char * const tc90a67_arrangements[] = { "Horizontal", "Vertical" };
static const char * const tc90a67_backs[] = { "Black", "Blue 1", "Blue 2", "Blue 3" };
static const char * const tc90a67_frames[] = { "Off", "Narrow", "Medium", "Wide" };
static const char * const tc90a67_gains[] = { "1.5", "2" };
static const char * const tc90a67_bands[] = { "High", "Low" };
static const char * const tc90a67_traps[] = { "Auto", "4.43 MHz", "3.58 MHz" };
static const char * const tc90a67_outputs[] = { "YUV", "RGB" };
static const char * const tc90a67_searches[] = { "4.43 MHz, NTSC", "PAL-N, PAL-M, NTSC" };
static const char * const tc90a67_periods[] = { "1 Field", "2 Fields", "3 Fields", "4 Fields" };
static const char * const tc90a67_rates[] = { "Auto", "50 Hz", "60 Hz" };
static const char * const tc90a67_setups[] = { "Auto", "0 IRE", "7.5 IRE" };
static const char * const tc90a67_strobes[] = {
	"Off", "6 Fields", "10 Fields", "14 Fields", "18 Fields", "22 Fields", "26 Fields",
	"30 Fields", "34 Fields", "38 Fields", "42 Fields", "46 Fields", "50 Fields", "54 Fields",
	"58 Fields",
};

static const char * const tc90a67_caption_modes[] = {
	"Auto", "Auto Without Feedback", "Fixed", "Auto from Field 1", "Auto from Field 2",
};

/* Neighbouring fields that one menu sets together */
#define TC90A67_TRAP		TVCHIP_FIELD(0x00, 14, 13)	/* TRAPFIX, TRAP358 */
#define TC90A67_SLICE_MODE	TVCHIP_FIELD(0x17, 2, 0)	/* FLDSEL, SELPLOOP, SLVFIX */
#define TC90A67_MAIN_RATE	TVCHIP_FIELD(0x19, 9, 8)	/* F60, F50 */

static const u16 tc90a67_trap_codes[] = { 0, 2, 3 };
static const u16 tc90a67_caption_codes[] = { 1, 3, 2, 4, 0 };

static bool tc90a67_has_rgb(struct tvchip *chip)
{
	return tvchip_value(chip, V4L2_CID_TC90A67_OUTPUT);
}

static bool tc90a67_has_ntsc(struct tvchip *chip)
{
	return chip->std & (V4L2_STD_NTSC | V4L2_STD_NTSC_443);
}

static bool tc90a67_has_size(struct tvchip *chip)
{
	return !tvchip_value(chip, V4L2_CID_TC90A67_WIDTH) &&
	       !tvchip_value(chip, V4L2_CID_TC90A67_HEIGHT);
}

static bool tc90a67_has_frame(struct tvchip *chip)
{
	return tvchip_value(chip, V4L2_CID_TC90A67_FRAME_WIDTH);
}

static bool tc90a67_has_525_lines(struct tvchip *chip)
{
	return chip->std & V4L2_STD_525_60;
}

static int tc90a67_get_killed(struct tvchip *chip, struct v4l2_ctrl *ctrl)
{
	int ret = tvchip_read_status(chip);

	ctrl->val = !!(chip->signal.status & V4L2_IN_ST_COLOR_KILL);

	return ret;
}

#define PIP_INT(id, name, ...)	TVCHIP_INT(V4L2_CID_TC90A67_##id, "PIP " name, __VA_ARGS__)
#define PIP_BOOL(id, name, ...)	TVCHIP_BOOL(V4L2_CID_TC90A67_##id, "PIP " name, __VA_ARGS__)
#define PIP_MENU(id, name, ...)	TVCHIP_MENU(V4L2_CID_TC90A67_##id, "PIP " name, __VA_ARGS__)

static const struct tvchip_ctrl tc90a67_ctrls[] = {
	TVCHIP_INT(V4L2_CID_BRIGHTNESS, NULL, TC90A67_BRTRGB, -32, 31, 0,
		   .active = tc90a67_has_rgb),
	TVCHIP_INT(V4L2_CID_CONTRAST, NULL, TC90A67_CTRT, 0, 31, 0),
	TVCHIP_INT(V4L2_CID_SATURATION, NULL, TC90A67_CLVL, -16, 15, 0),
	TVCHIP_INT(V4L2_CID_HUE, NULL, TC90A67_HUE, -128, 127, 0, .active = tc90a67_has_ntsc),
	TVCHIP_INT(V4L2_CID_SHARPNESS, NULL, TC90A67_YPKGG, 0, 3, 0),
	TVCHIP_INT(V4L2_CID_HFLIP, NULL, TC90A67_SELREV, 0, 1, 0),

	PIP_BOOL(ENABLE, "Enable", TC90A67_RON, 0),
	PIP_MENU(SIZE, "Size", TVCHIP_NO_FIELD, tc90a67_sizes, 0, .active = tc90a67_has_size),
	PIP_INT(LEFT, "Left", TVCHIP_NO_FIELD, -1, 719, V4L2_TC90A67_PLACE_AUTO),
	PIP_INT(TOP, "Top", TVCHIP_NO_FIELD, -1, 575, V4L2_TC90A67_PLACE_AUTO),
	PIP_INT(WIDTH, "Width", TVCHIP_NO_FIELD, 0, 720, V4L2_TC90A67_LENGTH_AUTO),
	PIP_INT(HEIGHT, "Height", TVCHIP_NO_FIELD, 0, 576, V4L2_TC90A67_LENGTH_AUTO),
	PIP_MENU(H_REDUCTION, "Horizontal Reduction", TVCHIP_NO_FIELD, tc90a67_h_reductions, 0),
	PIP_MENU(V_REDUCTION, "Vertical Reduction", TVCHIP_NO_FIELD, tc90a67_v_reductions, 0),
	PIP_MENU(READ_CLOCK, "Read Clock", TVCHIP_NO_FIELD, tc90a67_clocks, 0),
	PIP_BOOL(CONVERSION, "50/60 Conversion", TC90A67_OFF2527, 1, .inverted = true),
	PIP_INT(SOURCE_H_OFFSET, "Source H Offset", TVCHIP_NO_FIELD, -128, 127, 0),
	PIP_INT(SOURCE_V_OFFSET, "Source V Offset", TVCHIP_NO_FIELD, -100, 100, 0),

	PIP_INT(PICTURES, "Pictures", TC90A67_MSNUM, 1, TC90A67_MAX_PICTURES, 1, .offset = -1),
	PIP_MENU(ARRANGEMENT, "Arrangement", TC90A67_TATEON, tc90a67_arrangements, 0),
	PIP_INT(LIVE_PICTURE, "Live Picture", TVCHIP_NO_FIELD, 1, TC90A67_MAX_PICTURES, 1),
	PIP_BOOL(MULTI_STROBE, "Multi-Strobe", TC90A67_MSON, 0),
	PIP_MENU(STROBE, "Strobe", TC90A67_STRO, tc90a67_strobes, 0),
	PIP_BOOL(STILL, "Still", TVCHIP_NO_FIELD, 0),
	PIP_BOOL(SINGLE_FIELD, "Single Field", TC90A67_MF, 0),
	PIP_INT(WRITE_PAGE, "Write Page", TVCHIP_NO_FIELD, 0, TC90A67_MAX_PICTURES - 1, 0),
	PIP_INT(READ_PAGE, "Read Page", TVCHIP_NO_FIELD, 0, TC90A67_MAX_PICTURES - 1, 0),
	PIP_BOOL(MEMORY_CLEAR, "Memory Clear", TC90A67_DRAMCLRN, 0),
	PIP_BOOL(BLUE_BACK, "Blue Back", TC90A67_BBACK, 0),
	PIP_MENU(BACK_COLOR, "Back Color", TC90A67_BLEVEL, tc90a67_backs, 2),

	PIP_MENU(FRAME_WIDTH, "Frame Width", TC90A67_FRAMEW, tc90a67_frames, 0),
	PIP_INT(FRAME_YG, "Frame Y/G", TC90A67_FRAMEYG, 0, 15, 8, .active = tc90a67_has_frame),
	PIP_INT(FRAME_R, "Frame R-Y/R", TC90A67_FRAMER, 0, 15, 8, .active = tc90a67_has_frame),
	PIP_INT(FRAME_B, "Frame B-Y/B", TC90A67_FRAMEB, 0, 15, 8, .active = tc90a67_has_frame),
	PIP_INT(YS_DELAY, "Ys Delay", TC90A67_YSDLY, -1, 2, 0, .offset = 1),
	PIP_INT(Y_DELAY, "Y Delay", TC90A67_YDLY1, -1, 2, 0, .offset = 1),
	PIP_INT(Y_FINE_DELAY, "Y Fine Delay", TC90A67_TYDLY, 0, 3, 0),
	PIP_MENU(Y_GAIN, "Y Gain", TC90A67_SELGAIN, tc90a67_gains, 0),
	PIP_MENU(Y_FILTER, "Y Filter Band", TC90A67_YLPFS, tc90a67_bands, 0),
	PIP_MENU(PEAKING_BAND, "Peaking Band", TC90A67_YPKGS, tc90a67_bands, 0),
	PIP_INT(CHROMA_FILTER, "Chroma Filter", TC90A67_CLPF, 0, 5, 0),
	PIP_MENU(TRAP, "Chroma Trap", TC90A67_TRAP, tc90a67_traps, 0, .codes = tc90a67_trap_codes),
	PIP_INT(HUE_BIAS, "R-Y Phase", TC90A67_HUEBIAS, 0, 63, 0, .active = tc90a67_has_ntsc),

	PIP_MENU(OUTPUT, "Output Format", TC90A67_RGBON, tc90a67_outputs, 1),
	/* BT.601's 0.791, 0.403 and 0.194 for colour differences of equal range */
	PIP_INT(MATRIX_R, "Matrix R from R-Y", TC90A67_MTXCR, 0, 63, 51, .active = tc90a67_has_rgb),
	PIP_INT(MATRIX_G_RY, "Matrix G from R-Y", TC90A67_MTXCG2, 0, 31, 13,
		.active = tc90a67_has_rgb),
	PIP_INT(MATRIX_G_BY, "Matrix G from B-Y", TC90A67_MTXCG1, 0, 31, 6,
		.active = tc90a67_has_rgb),
	PIP_INT(OFFSET_YG, "Offset Y/G", TC90A67_YGOS, -32, 31, 0),
	PIP_INT(OFFSET_R, "Offset R-Y/R", TC90A67_ROS, -16, 15, 0),
	PIP_INT(OFFSET_B, "Offset B-Y/B", TC90A67_BOS, -16, 15, 0),

	PIP_INT(ACC_PAL, "ACC Level PAL", TC90A67_ACCPAL, 0, 127, 58),
	PIP_INT(ACC_NTSC, "ACC Level NTSC", TC90A67_ACCNTSC, 0, 127, 81),
	PIP_INT(KILLER_LEVEL, "Killer Level", TC90A67_KILON, 0, TC90A67_MAX_LEVEL - 1, 12),
	PIP_INT(KILLER_HYSTERESIS, "Killer Hysteresis", TVCHIP_NO_FIELD, 1, TC90A67_MAX_LEVEL, 8),
	PIP_INT(NTSC_LEVEL, "NTSC Detect Level", TC90A67_NTSON, 0, TC90A67_MAX_LEVEL - 1, 12),
	PIP_INT(NTSC_HYSTERESIS, "NTSC Detect Hysteresis", TVCHIP_NO_FIELD, 1, TC90A67_MAX_LEVEL,
		8),
	PIP_INT(PAL_IDENT, "PAL Ident Sensitivity", TC90A67_PIDREF, 0, 127, 118),
	PIP_MENU(SEARCH, "Color Search", TVCHIP_NO_FIELD, tc90a67_searches, 0),
	PIP_MENU(SEARCH_PERIOD, "Search Period", TC90A67_FSSTM, tc90a67_periods, 2),
	PIP_MENU(MAIN_RATE, "Main Field Rate", TC90A67_MAIN_RATE, tc90a67_rates, 0),
	PIP_BOOL(MAIN_FIELD_REVERSE, "Main Field Reverse", TC90A67_PFLDREV, 0, .inverted = true),
	PIP_BOOL(SUB_FIELD_REVERSE, "Sub Field Reverse", TC90A67_CFLDREV, 0),

	PIP_MENU(CAPTION_MODE, "Caption Slice Mode", TC90A67_SLICE_MODE, tc90a67_caption_modes, 0,
		 .codes = tc90a67_caption_codes),
	PIP_INT(CAPTION_LEVEL, "Caption Slice Level", TC90A67_SSLV, 0, 63, 32),
	PIP_INT(CAPTION_LINE, "Caption Line", TC90A67_CCDL, TC90A67_CCDL_LINE,
		TC90A67_CCDL_LINE + 15, 21, .offset = -TC90A67_CCDL_LINE),
	PIP_INT(CAPTION_START_HIGH, "Caption Start Bit High", TC90A67_CCDSBH, 0, 31, 12),
	PIP_INT(CAPTION_START_LOW, "Caption Start Bit Low", TC90A67_CCDSBL, 0, 31, 4),

	PIP_MENU(BLACK_SETUP, "Black Set-up", TVCHIP_NO_FIELD, tc90a67_setups, 0,
		 .active = tc90a67_has_525_lines),
	PIP_BOOL(COLOR_KILLED, "Color Killed", TVCHIP_NO_FIELD, 0, .get = tc90a67_get_killed,
		 .flags = V4L2_CTRL_FLAG_READ_ONLY | V4L2_CTRL_FLAG_VOLATILE),
	TVCHIP_REWRITE(V4L2_CID_TC90A67_REWRITE, "PIP Rewrite Registers"),
};

/* Searches no further than the standard allows, and forces the field rate if it has only one. */
static void tc90a67_derive_standard(struct tvchip *chip, u16 *regs)
{
	const unsigned long mn = BIT(TC90A67_CARRIER_PAL_N) | BIT(TC90A67_CARRIER_PAL_M);
	enum tc90a67_search search = TC90A67_SEARCH_443_NTSC;
	unsigned long carriers = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(tc90a67_carriers); i++)
		if (chip->std & tc90a67_carriers[i])
			carriers |= BIT(i);

	if (carriers == BIT(TC90A67_CARRIER_NTSC)) {
		search = TC90A67_SEARCH_NTSC;
	} else if (is_power_of_2(carriers)) {
		search = TC90A67_SEARCH_FIXED;
		tvchip_field_set(regs, TC90A67_FSSEL, __ffs(carriers));
	} else if ((carriers & mn) && (!(carriers & BIT(TC90A67_CARRIER_443)) ||
				       tvchip_value(chip, V4L2_CID_TC90A67_SEARCH))) {
		search = TC90A67_SEARCH_N_M_NTSC;
	}

	tvchip_field_set(regs, TC90A67_FSMO, search);
	tvchip_field_set(regs, TC90A67_SUB_F60, !(chip->std & V4L2_STD_625_50));
	tvchip_field_set(regs, TC90A67_SUB_F50, !(chip->std & V4L2_STD_525_60));
}

/* The upper threshold of a detector, which the chip needs to be above the lower one. */
static unsigned int tc90a67_upper(struct tvchip *chip, u32 level, u32 hysteresis)
{
	return min(tvchip_value(chip, level) + tvchip_value(chip, hysteresis), TC90A67_MAX_LEVEL);
}

static bool tc90a67_has_setup(struct tvchip *chip)
{
	s32 setup = tvchip_value(chip, V4L2_CID_TC90A67_BLACK_SETUP);

	if (tc90a67_sub_is_50hz(chip))
		return false;
	if (setup != V4L2_TC90A67_BLACK_SETUP_AUTO)
		return setup == V4L2_TC90A67_BLACK_SETUP_7_5_IRE;

	return to_tc90a67(chip)->sub_setup && chip->std != V4L2_STD_NTSC_M_JP;
}

/* Lowers a signed field by up to -@change, and returns what did not fit. */
static int tc90a67_lower(u16 *regs, unsigned int field, int change)
{
	int wanted = tvchip_field_get_signed(regs, field) + change;
	int value = max(wanted, -(1 << (tvchip_field_width(field) - 1)));

	tvchip_field_set(regs, field, value);

	return wanted - value;
}

static void tc90a67_raise_acc(u16 *regs, unsigned int field)
{
	unsigned int level = DIV_ROUND_CLOSEST(tvchip_field_get(regs, field) * 40, 37);

	tvchip_field_set(regs, field, min(level, 127U));
}

/* The chip clamps at blanking, so black is brought down with its own gains and offsets. */
static void tc90a67_derive_setup(u16 *regs)
{
	unsigned int contrast = tvchip_field_get(regs, TC90A67_CTRT);
	int rest;

	tvchip_field_set(regs, TC90A67_CTRT,
			 TC90A67_SETUP_CONTRAST + contrast * (31 - TC90A67_SETUP_CONTRAST) / 31);
	tc90a67_raise_acc(regs, TC90A67_ACCNTSC);
	tc90a67_raise_acc(regs, TC90A67_ACCPAL);

	/* The back colour has no set-up, and passes the same offsets. */
	if (tvchip_field_get(regs, TC90A67_DRAMCLRN) ||
	    (tvchip_field_get(regs, TC90A67_BBACK) && !tvchip_field_get(regs, TC90A67_STRO)))
		return;

	if (!tvchip_field_get(regs, TC90A67_RGBON)) {
		tc90a67_lower(regs, TC90A67_YGOS, TC90A67_SETUP_OFFSET);
		return;
	}

	/* What brightness has no room for goes to all three outputs alike. */
	rest = max(tc90a67_lower(regs, TC90A67_BRTRGB, TC90A67_SETUP_OFFSET), -16);
	tc90a67_lower(regs, TC90A67_YGOS, rest);
	tc90a67_lower(regs, TC90A67_ROS, rest);
	tc90a67_lower(regs, TC90A67_BOS, rest);
}

static int tc90a67_derive(struct tvchip *chip, u16 *regs)
{
	if (tvchip_value(chip, V4L2_CID_TC90A67_STILL))
		tvchip_field_set(regs, TC90A67_STRO, TC90A67_STRO_STILL);

	tvchip_field_set(regs, TC90A67_KILOFF, tc90a67_upper(chip, V4L2_CID_TC90A67_KILLER_LEVEL,
							     V4L2_CID_TC90A67_KILLER_HYSTERESIS));
	tvchip_field_set(regs, TC90A67_NTSOFF, tc90a67_upper(chip, V4L2_CID_TC90A67_NTSC_LEVEL,
							     V4L2_CID_TC90A67_NTSC_HYSTERESIS));
	tc90a67_derive_standard(chip, regs);
	tc90a67_derive_window(chip, regs);
	if (tc90a67_has_setup(chip))
		tc90a67_derive_setup(regs);

	if (to_tc90a67(chip)->clearing) {
		tvchip_field_set(regs, TC90A67_BLEVEL, 0);
		tvchip_field_set(regs, TC90A67_DRAMCLRN, 1);
	}

	return 0;
}

/* The memory is DRAM, and a part of it may be shown before any picture is written there. */
static int tc90a67_start(struct tvchip *chip)
{
	struct tc90a67 *pip = to_tc90a67(chip);
	int ret;

	pip->clearing = true;
	ret = tvchip_update(chip);
	pip->clearing = false;
	if (ret)
		return ret;

	msleep(TC90A67_CLEAR_MS);

	return tvchip_update(chip);
}

static int tc90a67_write(struct tvchip *chip, const u16 *regs, unsigned int first)
{
	return i2c_smbus_write_word_swapped(chip->client, TC90A67_FIRST_SUBADDRESS + first,
					    regs[first]);
}

/* Reads the word of @status that holds @field. The chip needs a STOP after the sub-address. */
static int tc90a67_read(struct tvchip *chip, u16 *status, unsigned int field)
{
	unsigned int word = tvchip_field_reg(field);
	u8 subaddress = word;
	__be16 value;
	int ret;

	ret = i2c_master_send(chip->client, &subaddress, sizeof(subaddress));
	if (ret < 0)
		return ret;

	ret = i2c_master_recv(chip->client, (char *)&value, sizeof(value));
	if (ret < 0)
		return ret;

	status[word] = be16_to_cpu(value);

	return 0;
}

/* The window depends on the sub-picture's field rate, and the levels on its system. */
static int tc90a67_follow(struct tvchip *chip, bool is_50hz, bool has_setup)
{
	struct tc90a67 *pip = to_tc90a67(chip);
	int ret;

	if (pip->sub_50hz == is_50hz && pip->sub_setup == has_setup)
		return 0;

	swap(pip->sub_50hz, is_50hz);
	swap(pip->sub_setup, has_setup);
	ret = tvchip_update(chip);
	if (ret) {
		pip->sub_50hz = is_50hz;
		pip->sub_setup = has_setup;
	}

	return ret;
}

static int tc90a67_read_status(struct tvchip *chip, struct tvchip_signal *signal)
{
	const v4l2_std_id ntsc = V4L2_STD_NTSC | V4L2_STD_NTSC_443;
	u16 status[TC90A67_NUM_STATUS];
	int ret = tc90a67_read(chip, status, TC90A67_STATUS_NOSIG);
	v4l2_std_id colour;
	bool is_50hz;

	if (ret)
		return ret;

	if (tvchip_field_get(status, TC90A67_STATUS_NOSIG))
		signal->status |= V4L2_IN_ST_NO_SIGNAL;
	if (tvchip_field_get(status, TC90A67_STATUS_PDUNLOCK))
		signal->status |= V4L2_IN_ST_NO_H_LOCK;
	if (tvchip_field_get(status, TC90A67_STATUS_CNOVPN))
		signal->status |= V4L2_IN_ST_NO_V_LOCK;
	else if (!tvchip_field_get(status, TC90A67_STATUS_CVMD525))
		signal->status |= V4L2_IN_ST_NO_STD_LOCK;
	if (tvchip_field_get(status, TC90A67_STATUS_CKIL))
		signal->status |= V4L2_IN_ST_NO_COLOR | V4L2_IN_ST_COLOR_KILL;

	if (signal->status & (V4L2_IN_ST_NO_SIGNAL | V4L2_IN_ST_NO_V_LOCK))
		return 0;

	is_50hz = !tvchip_field_get(status, TC90A67_STATUS_CVDET60);
	signal->std = TC90A67_STD & (is_50hz ? V4L2_STD_625_50 : V4L2_STD_525_60);

	/* A combination that has no name, such as NTSC at 50 Hz, leaves the field rate. */
	colour = tc90a67_carriers[tvchip_field_get(status, TC90A67_STATUS_BCF)] &
		 (tvchip_field_get(status, TC90A67_STATUS_PALDET) ? ~ntsc : ntsc);
	if (!(signal->status & V4L2_IN_ST_NO_COLOR) && (signal->std & colour))
		signal->std &= colour;

	return tc90a67_follow(chip, is_50hz, signal->std & (V4L2_STD_NTSC_M | V4L2_STD_PAL_M));
}

static void tc90a67_log_status(struct tvchip *chip)
{
	u16 status[TC90A67_NUM_STATUS];

	tc90a67_log_window(chip);

	if (!chip->powered || tc90a67_read(chip, status, TC90A67_STATUS_SLV) ||
	    tc90a67_read(chip, status, TC90A67_STATUS_CCDDATA) ||
	    tc90a67_read(chip, status, TC90A67_STATUS_PNOVPN))
		return;

	if (tvchip_field_get(status, TC90A67_STATUS_PNOVPN))
		v4l2_info(&chip->sd, "Main picture: no vertical sync\n");
	else
		v4l2_info(&chip->sd, "Main picture: %u Hz, %sstandard\n",
			  tvchip_field_get(status, TC90A67_STATUS_PVDET60) ? 60 : 50,
			  tvchip_field_get(status, TC90A67_STATUS_PVMD525) ? "" : "non-");

	v4l2_info(&chip->sd, "Caption: %04x, level %u, %u run-in cycles, %s start bit%s%s\n",
		  tvchip_field_get(status, TC90A67_STATUS_CCDDATA),
		  tvchip_field_get(status, TC90A67_STATUS_SLV),
		  tvchip_field_get(status, TC90A67_STATUS_CRIN),
		  tvchip_field_get(status, TC90A67_STATUS_SBDET) ? "a" : "no",
		  tvchip_field_get(status, TC90A67_STATUS_BEDGE) ? ", near front edges" : "",
		  tvchip_field_get(status, TC90A67_STATUS_AEDGE) ? ", near back edges" : "");
}

static unsigned int tc90a67_caption_line(struct tvchip *chip)
{
	return tvchip_field_get(chip->regs, TC90A67_CCDL) + TC90A67_CCDL_LINE;
}

/* The chip holds the last line that it sliced, so this sets &v4l2_sliced_vbi_data.field. */
static int tc90a67_g_vbi_data(struct tvchip *chip, struct v4l2_sliced_vbi_data *data)
{
	u16 status[TC90A67_NUM_STATUS];
	unsigned int bits;
	int ret;

	ret = tc90a67_read(chip, status, TC90A67_STATUS_CFIELD);
	if (ret)
		return ret;

	data->id = 0;
	data->field = tvchip_field_get(status, TC90A67_STATUS_CFIELD) ==
		      tvchip_field_get(chip->regs, TC90A67_CFLDREV);
	data->line = tc90a67_caption_line(chip);
	if (!tvchip_field_get(status, TC90A67_STATUS_CRI3DET) ||
	    !tvchip_field_get(status, TC90A67_STATUS_SBDET) ||
	    tvchip_field_get(status, TC90A67_STATUS_CRIN) < TC90A67_MIN_RUN_IN)
		return 0;

	ret = tc90a67_read(chip, status, TC90A67_STATUS_CCDDATA);
	if (ret)
		return ret;

	bits = tvchip_field_get(status, TC90A67_STATUS_CCDDATA);
	data->id = V4L2_SLICED_CAPTION_525;
	data->data[0] = bits & 0xff;
	data->data[1] = bits >> 8;

	return 0;
}

static const u16 tc90a67_fixed[TC90A67_NUM_REGS] = TC90A67_FIXED_ONES;

static const struct tvchip_desc tc90a67_desc = {
	.size = sizeof(struct tc90a67),
	.function = MEDIA_ENT_F_ATV_DECODER,
	.has_main = true,
	.has_enable = true,
	.i2c_funcs = I2C_FUNC_I2C | I2C_FUNC_SMBUS_WRITE_WORD_DATA,
	.supplies = { "vdd", "avdd" },
	.reset_us = 1000,
	.num_regs = TC90A67_NUM_REGS,
	.first_address = TC90A67_FIRST_SUBADDRESS,
	.wide = true,
	.fixed = tc90a67_fixed,
	.ctrls = tc90a67_ctrls,
	.num_ctrls = ARRAY_SIZE(tc90a67_ctrls),
	.tvnorms = TC90A67_STD,
	.write = tc90a67_write,
	.derive = tc90a67_derive,
	.start = tc90a67_start,
	.read_status = tc90a67_read_status,
	.log_status = tc90a67_log_status,
	.update_state = tc90a67_update_state,
	.get_selection = tc90a67_get_selection,
	.set_selection = tc90a67_set_selection,
	.g_vbi_data = tc90a67_g_vbi_data,
	.caption_line = tc90a67_caption_line,
};

static int tc90a67_probe(struct i2c_client *client)
{
	static const struct {
		const char *property;
		u16 field;
	} flags[] = {
		{ "toshiba,phd-active-low", TC90A67_WHINV },
		{ "toshiba,pvd-active-high", TC90A67_WVINV },
		{ "toshiba,cfield-odd-high", TC90A67_SUB_WS262 },
		{ "toshiba,pfield-odd-high", TC90A67_MAIN_WS262 },
	};
	struct tvchip *chip = devm_tvchip_alloc(client, &tc90a67_desc);
	int ret;

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	ret = tc90a67_get_clocks(&client->dev);
	if (ret)
		return ret;

	tvchip_field_set(chip->fixed, TC90A67_CHLOADN, TC90A67_CHLOADN_24MHZ);
	tvchip_field_set(chip->fixed, TC90A67_CHLOADP, TC90A67_CHLOADP_24MHZ);
	for (unsigned int i = 0; i < ARRAY_SIZE(flags); i++)
		tvchip_field_set(chip->fixed, flags[i].field,
				 device_property_read_bool(&client->dev, flags[i].property));

	return devm_tvchip_register(chip);
}

static const struct of_device_id tc90a67_of_match[] = {
	{ .compatible = "toshiba,tc90a67" },
	{ }
};
MODULE_DEVICE_TABLE(of, tc90a67_of_match);

static const struct i2c_device_id tc90a67_id[] = {
	{ .name = "tc90a67" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, tc90a67_id);

static struct i2c_driver tc90a67_driver = {
	.driver = {
		.name = "tc90a67",
		.of_match_table = tc90a67_of_match,
		.pm = pm_sleep_ptr(&tvchip_pm_ops),
	},
	TVCHIPS_I2C_PROBE(tc90a67_probe),
	.id_table = tc90a67_id,
};
module_i2c_driver(tc90a67_driver);

MODULE_DESCRIPTION("Toshiba TC90A67 picture-in-picture controller driver");
MODULE_LICENSE("GPL");
