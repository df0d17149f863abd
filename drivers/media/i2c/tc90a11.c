// SPDX-License-Identifier: GPL-2.0
/* Toshiba TC90A11 multi-system digital noise reducer */

#include <linux/module.h>
#include <linux/property.h>
#include <linux/tc90a11.h>
#include <media/tvchips/tc90a11-regs.h>
#include <media/tvchips/tvchip.h>

/* Both subcarriers; these are the standards that have frame NR. */
#define TC90A11_STD_NTSC	(V4L2_STD_NTSC | V4L2_STD_NTSC_443)

/**
 * struct tc90a11 - the driver's state
 * @chip:	the helper's
 * @line_timing: TC90A11_MEMORY_TIMING for line NR; the fixed image has the other
 * @no_filter:	the board wants the chroma band-pass bypassed in every standard
 */
struct tc90a11 {
	struct tvchip chip;
	u32 line_timing;
	bool no_filter;
};

static const u16 tc90a11_fixed[TC90A11_NUM_REGS] = TC90A11_FIXED_ONES;

/* Of a set of standards, the first that is listed here counts. */
static const v4l2_std_id tc90a11_standards[] = {
	V4L2_STD_NTSC,
	V4L2_STD_PAL,
	V4L2_STD_PAL_M,
	V4L2_STD_NTSC_443,
	V4L2_STD_PAL_60,
	V4L2_STD_MN & V4L2_STD_625_50,	/* PAL-N and PAL-Nc */
	V4L2_STD_SECAM,
};

#define TC90A11_STD_PAL	(V4L2_STD_ALL & ~(TC90A11_STD_NTSC | V4L2_STD_SECAM))
#define TC90A11_STD_443	(V4L2_STD_ALL & ~V4L2_STD_MN)

/*
 * The datasheet's standards table: each bit, and the standards for which it is 1.
 * PAL-M, PAL-N and PAL-60 are its PAL column with their own field rate and subcarrier.
 */
static const struct tc90a11_standard_bit {
	u16 field;
	v4l2_std_id std;
} tc90a11_standard_bits[] = {
	{ TC90A11_PLL_443, V4L2_STD_NTSC_443 | V4L2_STD_SECAM },
	{ TC90A11_DEMOD_OFF, V4L2_STD_SECAM },
	{ TC90A11_PAL, TC90A11_STD_PAL },
	{ TC90A11_BPF_OFF, V4L2_STD_SECAM },
	{ TC90A11_CLOCK_FSC, ~TC90A11_STD_PAL },
	{ TC90A11_VCXO_OFF, ~TC90A11_STD_PAL },
	{ TC90A11_PLL_OFF, TC90A11_STD_PAL },
	{ TC90A11_50HZ, V4L2_STD_625_50 },
	{ TC90A11_FSC_443, TC90A11_STD_443 },
	{ TC90A11_MOD_OFF, V4L2_STD_SECAM },
	{ TC90A11_BURST_NTSC, V4L2_STD_NTSC_443 },
};

static v4l2_std_id tc90a11_standard(struct tvchip *chip)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(tc90a11_standards); i++)
		if (chip->std & tc90a11_standards[i])
			return tc90a11_standards[i];

	return tc90a11_standards[0];
}

/* SECAM's frequency-modulated chroma passes the chip untouched. */
static bool tc90a11_has_chroma(struct tvchip *chip)
{
	return !(tc90a11_standard(chip) & V4L2_STD_SECAM);
}

static bool tc90a11_has_ynr(struct tvchip *chip)
{
	return tvchip_value(chip, V4L2_CID_TC90A11_ENABLE);
}

static bool tc90a11_has_cnr(struct tvchip *chip)
{
	return tc90a11_has_ynr(chip) && tc90a11_has_chroma(chip);
}

static bool tc90a11_in_line_mode(struct tvchip *chip)
{
	return tvchip_value(chip, V4L2_CID_TC90A11_LINE_MODE);
}

static bool tc90a11_has_frame_mode(struct tvchip *chip)
{
	return (tc90a11_standard(chip) & TC90A11_STD_NTSC) && !tc90a11_in_line_mode(chip);
}

static bool tc90a11_has_luma_motion(struct tvchip *chip)
{
	return tc90a11_has_ynr(chip) && tvchip_value(chip, V4L2_CID_TC90A11_LUMA_MOTION_DETECT);
}

static bool tc90a11_has_y_motion(struct tvchip *chip)
{
	return tc90a11_has_cnr(chip) && tvchip_value(chip, V4L2_CID_TC90A11_CHROMA_Y_MOTION_DETECT);
}

static bool tc90a11_has_c_motion(struct tvchip *chip)
{
	return tc90a11_has_cnr(chip) && tvchip_value(chip, V4L2_CID_TC90A11_CHROMA_C_MOTION_DETECT);
}

static bool tc90a11_has_chroma_dropout(struct tvchip *chip)
{
	return tc90a11_has_chroma(chip) && tc90a11_in_line_mode(chip);
}

static bool tc90a11_has_cancel(struct tvchip *chip)
{
	return tc90a11_has_chroma(chip) && tvchip_value(chip, V4L2_CID_TC90A11_CHROMA_CANCEL);
}

static bool tc90a11_has_chroma_detail(struct tvchip *chip)
{
	return tc90a11_has_chroma(chip) && tvchip_value(chip, V4L2_CID_TC90A11_CHROMA_DETAIL);
}

static int tc90a11_get_mode(struct tvchip *chip, struct v4l2_ctrl *ctrl)
{
	if (tvchip_field_get(chip->regs, TC90A11_NR_OFF))
		ctrl->val = V4L2_TC90A11_MODE_OFF;
	else if (tvchip_field_get(chip->regs, TC90A11_LINE_NR))
		ctrl->val = V4L2_TC90A11_MODE_LINE;
	else if (tvchip_field_get(chip->regs, TC90A11_FIELD_NR))
		ctrl->val = V4L2_TC90A11_MODE_FIELD;
	else
		ctrl->val = V4L2_TC90A11_MODE_FRAME;

	return 0;
}

static const char * const tc90a11_modes[] = { "Off", "Line", "Field", "Frame" };
static const char * const tc90a11_signals[] = { "Auto", "Standard", "Non-Standard" };
static const char * const tc90a11_slopes[] = { "Steep", "Middle", "Gentle" };
static const char * const tc90a11_luma_details[] = { "Off", "0.25", "0.5", "1.0" };
static const char * const tc90a11_chroma_details[] = { "Off", "0.5", "1.0", "1.5", "2.0" };
static const char * const tc90a11_edges[] = { "Low", "High" };
static const s64 tc90a11_cancel_limits[] = { 2, 4, 8, 16 };

static const u16 tc90a11_signal_codes[] = {
	TC90A11_SIGNAL_AUTO, TC90A11_SIGNAL_STANDARD, TC90A11_SIGNAL_NON_STANDARD,
};

static const u16 tc90a11_cancel_codes[] = {
	TC90A11_CNC_2, TC90A11_CNC_4, TC90A11_CNC_8, TC90A11_CNC_16,
};

static const u16 tc90a11_chroma_detail_codes[] = { 0, 0, 1, 2, 3 };

static const struct tvchip_ctrl tc90a11_ctrls[] = {
	TVCHIP_BOOL(V4L2_CID_TC90A11_ENABLE, "DNR Enable", TC90A11_NR_OFF, 1, .inverted = true),
	TVCHIP_BOOL(V4L2_CID_TC90A11_FRAME_MODE, "DNR Frame Mode", TC90A11_FIELD_NR, 1,
		    .inverted = true, .active = tc90a11_has_frame_mode),
	TVCHIP_BOOL(V4L2_CID_TC90A11_LINE_MODE, "DNR Line Mode", TC90A11_LINE_NR, 0),
	TVCHIP_MENU(V4L2_CID_TC90A11_ACTIVE_MODE, "DNR Active Mode", TVCHIP_NO_FIELD,
		    tc90a11_modes, V4L2_TC90A11_MODE_FRAME, .get = tc90a11_get_mode,
		    .flags = V4L2_CTRL_FLAG_READ_ONLY | V4L2_CTRL_FLAG_VOLATILE),
	TVCHIP_MENU(V4L2_CID_TC90A11_SIGNAL_TYPE, "DNR Signal Type", TC90A11_SIGNAL,
		    tc90a11_signals, V4L2_TC90A11_SIGNAL_AUTO, .codes = tc90a11_signal_codes,
		    .active = tc90a11_has_ynr),

	TVCHIP_INT(V4L2_CID_TC90A11_LUMA_STRENGTH, "DNR Luma Strength", TC90A11_YNR_K,
		   0, TC90A11_K_MAX, 12, .active = tc90a11_has_ynr),
	TVCHIP_INT(V4L2_CID_TC90A11_LUMA_LIMIT, "DNR Luma Limit", TC90A11_YNR_LIMIT,
		   0, 15, 15, .active = tc90a11_has_ynr),
	TVCHIP_INT(V4L2_CID_TC90A11_CHROMA_STRENGTH, "DNR Chroma Strength", TC90A11_CNR_K,
		   0, TC90A11_K_MAX, 12, .active = tc90a11_has_cnr),
	TVCHIP_INT(V4L2_CID_TC90A11_CHROMA_LIMIT, "DNR Chroma Limit", TC90A11_CNR_LIMIT,
		   0, 15, 15, .active = tc90a11_has_cnr),

	TVCHIP_BOOL(V4L2_CID_TC90A11_LUMA_MOTION_DETECT, "DNR Luma Motion Detect",
		    TC90A11_YNR_Y_DETECT_OFF, 1, .inverted = true, .active = tc90a11_has_ynr),
	TVCHIP_INT(V4L2_CID_TC90A11_LUMA_MOTION_OFFSET, "DNR Luma Motion Offset",
		   TC90A11_YNR_Y_OFFSET, 0, 15, 5, .active = tc90a11_has_luma_motion),
	TVCHIP_MENU(V4L2_CID_TC90A11_LUMA_MOTION_SLOPE, "DNR Luma Motion Slope",
		    TC90A11_YNR_Y_SLOPE, tc90a11_slopes, V4L2_TC90A11_SLOPE_MIDDLE,
		    .active = tc90a11_has_luma_motion),
	TVCHIP_BOOL(V4L2_CID_TC90A11_CHROMA_Y_MOTION_DETECT, "DNR Chroma Y Motion Detect",
		    TC90A11_CNR_Y_DETECT_OFF, 1, .inverted = true, .active = tc90a11_has_cnr),
	TVCHIP_INT(V4L2_CID_TC90A11_CHROMA_Y_MOTION_OFFSET, "DNR Chroma Y Motion Offset",
		   TC90A11_CNR_Y_OFFSET, 0, 15, 5, .active = tc90a11_has_y_motion),
	TVCHIP_MENU(V4L2_CID_TC90A11_CHROMA_Y_MOTION_SLOPE, "DNR Chroma Y Motion Slope",
		    TC90A11_CNR_Y_SLOPE, tc90a11_slopes, V4L2_TC90A11_SLOPE_MIDDLE,
		    .active = tc90a11_has_y_motion),
	TVCHIP_BOOL(V4L2_CID_TC90A11_CHROMA_C_MOTION_DETECT, "DNR Chroma C Motion Detect",
		    TC90A11_CNR_C_DETECT_OFF, 1, .inverted = true, .active = tc90a11_has_cnr),
	TVCHIP_INT(V4L2_CID_TC90A11_CHROMA_C_MOTION_OFFSET, "DNR Chroma C Motion Offset",
		   TC90A11_CNR_C_OFFSET, 0, 15, 6, .active = tc90a11_has_c_motion),
	TVCHIP_MENU(V4L2_CID_TC90A11_CHROMA_C_MOTION_SLOPE, "DNR Chroma C Motion Slope",
		    TC90A11_CNR_C_SLOPE, tc90a11_slopes, V4L2_TC90A11_SLOPE_MIDDLE,
		    .active = tc90a11_has_c_motion),
	TVCHIP_BOOL(V4L2_CID_TC90A11_WIDE_MOTION, "DNR Wide Motion", TC90A11_MOTION_WIDE, 1,
		    .active = tc90a11_has_ynr),
	TVCHIP_INT(V4L2_CID_TC90A11_CROSS_COLOR_MOTION, "DNR Cross-Color Motion Level",
		   TC90A11_CROSS_MOTION, 0, 15, 5, .active = tc90a11_has_c_motion),
	TVCHIP_INT(V4L2_CID_TC90A11_CROSS_COLOR_CHROMA, "DNR Cross-Color Chroma Level",
		   TC90A11_CROSS_CHROMA, 0, 15, 2, .active = tc90a11_has_c_motion),

	TVCHIP_BOOL(V4L2_CID_TC90A11_LUMA_DROPOUT, "DNR Luma Dropout Compensation",
		    TC90A11_Y_DOC, 1, .active = tc90a11_in_line_mode),
	TVCHIP_BOOL(V4L2_CID_TC90A11_CHROMA_DROPOUT, "DNR Chroma Dropout Compensation",
		    TC90A11_C_DOC, 1, .active = tc90a11_has_chroma_dropout),

	TVCHIP_BOOL(V4L2_CID_TC90A11_CHROMA_CANCEL, "DNR Chroma Noise Cancel", TC90A11_CNC_ON, 0,
		    .active = tc90a11_has_chroma),
	TVCHIP_INT_MENU(V4L2_CID_TC90A11_CHROMA_CANCEL_LIMIT, "DNR Chroma Noise Cancel Limit",
			TC90A11_CNC_LIMIT, tc90a11_cancel_limits, 0, .codes = tc90a11_cancel_codes,
			.active = tc90a11_has_cancel),
	TVCHIP_MENU(V4L2_CID_TC90A11_LUMA_DETAIL, "DNR Luma Detail", TC90A11_Y_DETAIL,
		    tc90a11_luma_details, 0),
	TVCHIP_MENU(V4L2_CID_TC90A11_CHROMA_DETAIL, "DNR Chroma Detail", TC90A11_C_DETAIL,
		    tc90a11_chroma_details, 0, .codes = tc90a11_chroma_detail_codes,
		    .active = tc90a11_has_chroma),
	TVCHIP_MENU(V4L2_CID_TC90A11_CHROMA_DETAIL_EDGE, "DNR Chroma Detail Edge Level",
		    TC90A11_C_DETAIL_HIGH_EDGE, tc90a11_edges, 0,
		    .active = tc90a11_has_chroma_detail),
	TVCHIP_INT(V4L2_CID_TC90A11_CHROMA_DELAY, "DNR Chroma Delay", TVCHIP_NO_FIELD, -3, 3, 0),
	TVCHIP_BOOL(V4L2_CID_TC90A11_OSD_MUTE, "DNR OSD Color Mute", TC90A11_C_MUTE_OFF, 1,
		    .inverted = true),
	TVCHIP_BOOL(V4L2_CID_TC90A11_PSEUDO_SYNC_MUTE, "DNR Pseudo Sync Color Mute",
		    TC90A11_PVPH_OFF, 1, .inverted = true),
};

static int tc90a11_derive(struct tvchip *chip, u16 *regs)
{
	struct tc90a11 *dnr = container_of(chip, struct tc90a11, chip);
	s32 delay = tvchip_value(chip, V4L2_CID_TC90A11_CHROMA_DELAY);
	v4l2_std_id std = tc90a11_standard(chip);

	for (unsigned int i = 0; i < ARRAY_SIZE(tc90a11_standard_bits); i++)
		tvchip_field_set(regs, tc90a11_standard_bits[i].field,
				 !!(std & tc90a11_standard_bits[i].std));

	if (dnr->no_filter)
		tvchip_field_set(regs, TC90A11_BPF_OFF, 1);

	/* What the chip cannot do stays off the bus; its control is shown inactive. */
	if (!(std & TC90A11_STD_NTSC))
		tvchip_field_set(regs, TC90A11_FIELD_NR, 1);
	if (!tc90a11_has_chroma_dropout(chip))
		tvchip_field_set(regs, TC90A11_C_DOC, 0);
	if (!tc90a11_has_chroma(chip)) {
		tvchip_field_set(regs, TC90A11_CNR_K, 0);
		tvchip_field_set(regs, TC90A11_CNC_ON, 0);
	}
	tvchip_field_set(regs, TC90A11_C_DETAIL_OFF, !tc90a11_has_chroma_detail(chip));

	if (tc90a11_in_line_mode(chip))
		tvchip_field_set(regs, TC90A11_MEMORY_TIMING, dnr->line_timing);
	else
		tvchip_field_set(regs, TC90A11_Y_DOC, 0);

	tvchip_field_set(regs, TC90A11_C_DELAY_MODE, delay > 0);
	tvchip_field_set(regs, delay > 0 ? TC90A11_C_DELAY : TC90A11_Y_DELAY, abs(delay));

	return 0;
}

static int tc90a11_write(struct tvchip *chip, const u16 *regs, unsigned int first)
{
	return i2c_smbus_write_byte_data(chip->client, TC90A11_FIRST_REG + first, regs[first]);
}

static const struct tvchip_desc tc90a11_desc = {
	.size = sizeof(struct tc90a11),
	.function = MEDIA_ENT_F_PROC_VIDEO_PIXEL_FORMATTER,
	.i2c_funcs = I2C_FUNC_SMBUS_WRITE_BYTE_DATA,
	.supplies = { "vdd", "avdd" },
	.reset_us = 1000,
	.num_regs = TC90A11_NUM_REGS,
	.fixed = tc90a11_fixed,
	.ctrls = tc90a11_ctrls,
	.num_ctrls = ARRAY_SIZE(tc90a11_ctrls),
	.tvnorms = V4L2_STD_ALL,
	.gpio_name = "SW_CONT",
	.gpio_field = TC90A11_SW_CONT,
	.write = tc90a11_write,
	.derive = tc90a11_derive,
};

/* Properties that hold the code of a field */
static const struct tc90a11_timing {
	const char *property;
	u16 field;
	u8 max;
	u8 def;
} tc90a11_timings[] = {
	{ "toshiba,memory-timing", TC90A11_MEMORY_TIMING, 63, TC90A11_TIMING_FIELD },
	{ "toshiba,sync-timing", TC90A11_SYNC_TIMING, 127, TC90A11_TIMING_CENTER },
	{ "toshiba,burst-gate", TC90A11_BURST_GATE, 127, TC90A11_TIMING_CENTER },
	{ "toshiba,blnk-delay", TC90A11_BLNK_DELAY, 31, 0 },
	{ "toshiba,v-mask-start", TC90A11_V_MASK_START, 1, 0 },
	{ "toshiba,v-mask-end", TC90A11_V_MASK_END, TC90A11_V_MASK_LATE, TC90A11_V_MASK_LATE },
};

static const struct tc90a11_timing tc90a11_line_timing = {
	"toshiba,line-memory-timing", TC90A11_MEMORY_TIMING, 63, TC90A11_TIMING_LINE,
};

/* Returns the code or an error. */
static int tc90a11_read_timing(struct device *dev, const struct tc90a11_timing *timing)
{
	u32 code;

	if (!device_property_present(dev, timing->property))
		return timing->def;
	if (device_property_read_u32(dev, timing->property, &code) || code > timing->max)
		return dev_err_probe(dev, -EINVAL, "%s must be a number from 0 to %u\n",
				     timing->property, timing->max);

	return code;
}

static int tc90a11_read_memory(struct device *dev, u16 *regs)
{
	static const char * const parts[] = { "upd42280", "msm518221" };
	const char *part = "";
	int code;

	if (!device_property_present(dev, "toshiba,memory-type"))
		return 0;

	device_property_read_string(dev, "toshiba,memory-type", &part);
	code = match_string(parts, ARRAY_SIZE(parts), part);
	if (code < 0)
		return dev_err_probe(dev, code, "toshiba,memory-type must be %s or %s\n",
				     parts[0], parts[1]);

	tvchip_field_set(regs, TC90A11_MEMORY_OKI, code);

	return 0;
}

static int tc90a11_read_board(struct tc90a11 *dnr)
{
	struct device *dev = &dnr->chip.client->dev;
	bool composite = device_property_read_bool(dev, "toshiba,composite-output");
	u16 *regs = dnr->chip.fixed;
	int code;

	dnr->no_filter = device_property_read_bool(dev, "toshiba,chroma-filter-bypass");
	tvchip_field_set(regs, TC90A11_YC_MIX, composite);
	tvchip_field_set(regs, TC90A11_C_DAC_ON, !composite);
	tvchip_field_set(regs, TC90A11_Y_DAC_ON,
			 !device_property_read_bool(dev, "toshiba,y-dac-inverted"));

	for (unsigned int i = 0; i < ARRAY_SIZE(tc90a11_timings); i++) {
		code = tc90a11_read_timing(dev, &tc90a11_timings[i]);
		if (code < 0)
			return code;
		tvchip_field_set(regs, tc90a11_timings[i].field, code);
	}

	code = tc90a11_read_timing(dev, &tc90a11_line_timing);
	if (code < 0)
		return code;
	dnr->line_timing = code;

	return tc90a11_read_memory(dev, regs);
}

static int tc90a11_set_defaults(struct tvchip *chip)
{
	struct v4l2_ctrl *enable = v4l2_ctrl_find(&chip->hdl, V4L2_CID_TC90A11_ENABLE);

	if (!device_property_read_bool(&chip->client->dev, "toshiba,noise-reduction-off"))
		return 0;

	return v4l2_ctrl_modify_range(enable, 0, 1, 1, 0) ?: v4l2_ctrl_s_ctrl(enable, 0);
}

static int tc90a11_probe(struct i2c_client *client)
{
	struct tvchip *chip = devm_tvchip_alloc(client, &tc90a11_desc);

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	return tc90a11_read_board(container_of(chip, struct tc90a11, chip)) ?:
	       tc90a11_set_defaults(chip) ?: devm_tvchip_register(chip);
}

static const struct of_device_id tc90a11_of_match[] = {
	{ .compatible = "toshiba,tc90a11" },
	{ }
};
MODULE_DEVICE_TABLE(of, tc90a11_of_match);

static const struct i2c_device_id tc90a11_id[] = {
	{ .name = "tc90a11" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, tc90a11_id);

static struct i2c_driver tc90a11_driver = {
	.driver = {
		.name = "tc90a11",
		.of_match_table = tc90a11_of_match,
		.pm = pm_sleep_ptr(&tvchip_pm_ops),
	},
	TVCHIPS_I2C_PROBE(tc90a11_probe),
	.id_table = tc90a11_id,
};
module_i2c_driver(tc90a11_driver);

MODULE_DESCRIPTION("Toshiba TC90A11 digital noise reducer driver");
MODULE_LICENSE("GPL");
