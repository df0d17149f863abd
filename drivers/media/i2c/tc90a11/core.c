// SPDX-License-Identifier: GPL-2.0
/* Toshiba TC90A11 multi-system digital noise reducer */

#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/module.h>
#include <linux/property.h>

#include "tc90a11.h"

/* Both subcarriers; these are the standards that have frame NR. */
#define TC90A11_STD_NTSC	(V4L2_STD_NTSC | V4L2_STD_NTSC_443)

static const u16 tc90a11_fixed[TC90A11_NUM_REGS] = TC90A11_FIXED_ONES;

/* Of a set of standards, the first that is listed here counts. */
static const struct tc90a11_standard {
	v4l2_std_id std;
	enum tc90a11_carrier carrier;
} tc90a11_standards[] = {
	{ V4L2_STD_NTSC, TC90A11_CARRIER_NTSC },
	{ V4L2_STD_PAL, TC90A11_CARRIER_443 },
	{ V4L2_STD_PAL_M, TC90A11_CARRIER_PAL_M },
	{ V4L2_STD_NTSC_443, TC90A11_CARRIER_443 },
	{ V4L2_STD_PAL_60, TC90A11_CARRIER_443 },
	{ V4L2_STD_MN & V4L2_STD_625_50, TC90A11_CARRIER_PAL_N },	/* and PAL-Nc */
	{ V4L2_STD_SECAM, TC90A11_CARRIER_443 },
};

#define TC90A11_STD_PAL	(V4L2_STD_ALL & ~(TC90A11_STD_NTSC | V4L2_STD_SECAM))
#define TC90A11_STD_443	(V4L2_STD_ALL & ~V4L2_STD_MN)

/*
 * The datasheet's standards table: each bit, and the standards for which it is 1.
 * PAL-M, PAL-N and PAL-60 are its PAL column with their own field rate and subcarrier.
 * The rows that choose the clock are left to tc90a11_derive_clock().
 */
static const struct tc90a11_standard_bit {
	u16 field;
	v4l2_std_id std;
} tc90a11_standard_bits[] = {
	{ TC90A11_PLL_443, V4L2_STD_NTSC_443 | V4L2_STD_SECAM },
	{ TC90A11_DEMOD_OFF, V4L2_STD_SECAM },
	{ TC90A11_PAL, TC90A11_STD_PAL },
	{ TC90A11_BPF_OFF, V4L2_STD_SECAM },
	{ TC90A11_50HZ, V4L2_STD_625_50 },
	{ TC90A11_FSC_443, TC90A11_STD_443 },
	{ TC90A11_MOD_OFF, V4L2_STD_SECAM },
	{ TC90A11_BURST_NTSC, V4L2_STD_NTSC_443 },
};

static const struct tc90a11_standard *tc90a11_standard(struct tvchip *chip)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(tc90a11_standards); i++)
		if (chip->std & tc90a11_standards[i].std)
			return &tc90a11_standards[i];

	return &tc90a11_standards[0];
}

/* PAL's clock can come only from the VCXO, and SECAM's only from the PLL. */
static bool tc90a11_fits_pll(struct tvchip *chip, const struct tc90a11_standard *standard)
{
	return !(standard->std & TC90A11_STD_PAL) && to_tc90a11(chip)->pll & BIT(standard->carrier);
}

static bool tc90a11_fits_vcxo(struct tvchip *chip, const struct tc90a11_standard *standard)
{
	return !(standard->std & V4L2_STD_SECAM) && to_tc90a11(chip)->vcxo & BIT(standard->carrier);
}

static bool tc90a11_uses_vcxo(struct tvchip *chip)
{
	return !tc90a11_fits_pll(chip, tc90a11_standard(chip));
}

/* SECAM's frequency-modulated chroma passes the chip untouched. */
static bool tc90a11_has_chroma(struct tvchip *chip)
{
	return !(tc90a11_standard(chip)->std & V4L2_STD_SECAM);
}

static bool tc90a11_is_enabled(struct tvchip *chip)
{
	return tvchip_value(chip, V4L2_CID_TC90A11_ENABLE);
}

/* The chip does not filter a signal that it is told is non-standard. */
static bool tc90a11_has_ynr(struct tvchip *chip)
{
	return tc90a11_is_enabled(chip) &&
	       tvchip_value(chip, V4L2_CID_TC90A11_SIGNAL_TYPE) != V4L2_TC90A11_SIGNAL_NON_STANDARD;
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
	return tc90a11_has_ynr(chip) && (tc90a11_standard(chip)->std & TC90A11_STD_NTSC) &&
	       !tc90a11_in_line_mode(chip);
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
	if (!tc90a11_has_ynr(chip))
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
		    .active = tc90a11_is_enabled),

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

	TVCHIP_BOOL(V4L2_CID_TC90A11_BURST_GATE_MONITOR, "DNR Burst Gate Monitor",
		    TC90A11_TEST_GATE_OFF, 0, .inverted = true, .active = tc90a11_uses_vcxo),
	TVCHIP_INT(V4L2_CID_TC90A11_BURST_GATE_OFFSET, "DNR Burst Gate Offset", TVCHIP_NO_FIELD,
		   -64, 63, 0, .active = tc90a11_uses_vcxo),
	TVCHIP_BOOL(V4L2_CID_TC90A11_MOTION_DISPLAY, "DNR Motion Display", TC90A11_TEST_MOTION, 0,
		    .active = tc90a11_has_ynr),
	TVCHIP_REWRITE(V4L2_CID_TC90A11_REWRITE, "DNR Rewrite Registers"),
};

static void tc90a11_derive_clock(struct tvchip *chip, u16 *regs)
{
	bool monitor = tvchip_value(chip, V4L2_CID_TC90A11_BURST_GATE_MONITOR);
	bool vcxo = tc90a11_uses_vcxo(chip);

	tvchip_field_set(regs, TC90A11_CLOCK_FSC, !vcxo);
	tvchip_field_set(regs, TC90A11_VCXO_OFF, !vcxo);
	tvchip_field_set(regs, TC90A11_PLL_OFF, vcxo);
	if (vcxo && (tc90a11_standard(chip)->std & TC90A11_STD_NTSC))
		tvchip_field_set(regs, TC90A11_BURST_NTSC, 1);

	tvchip_field_set(regs, TC90A11_TEST_GATE_1, monitor);
	tvchip_field_set(regs, TC90A11_TEST_GATE_2, monitor);
	tvchip_field_set(regs, TC90A11_TEST_GATE_3, monitor);
}

/* Makes a timing later by @ns and @clocks. A step is a clock, of four times the subcarrier. */
static void tc90a11_delay(struct tvchip *chip, u16 *regs, unsigned int field, int ns, int clocks)
{
	int khz = 4 * tc90a11_carrier_hz(tc90a11_standard(chip)->carrier) / 1000;
	int code = tvchip_field_get(regs, field) + DIV_ROUND_CLOSEST(ns * khz, 1000000) + clocks;

	tvchip_field_set(regs, field, clamp(code, 0, (1 << tvchip_field_width(field)) - 1));
}

static int tc90a11_derive(struct tvchip *chip, u16 *regs)
{
	s32 delay = tvchip_value(chip, V4L2_CID_TC90A11_CHROMA_DELAY);
	v4l2_std_id std = tc90a11_standard(chip)->std;
	struct tc90a11 *dnr = to_tc90a11(chip);

	for (unsigned int i = 0; i < ARRAY_SIZE(tc90a11_standard_bits); i++)
		tvchip_field_set(regs, tc90a11_standard_bits[i].field,
				 !!(std & tc90a11_standard_bits[i].std));
	tc90a11_derive_clock(chip, regs);

	tc90a11_delay(chip, regs, TC90A11_SYNC_TIMING, dnr->luma_ns, 0);
	tc90a11_delay(chip, regs, TC90A11_BLNK_DELAY, dnr->blnk_ns, 0);
	tc90a11_delay(chip, regs, TC90A11_BURST_GATE, dnr->chroma_ns,
		      tvchip_value(chip, V4L2_CID_TC90A11_BURST_GATE_OFFSET));
	tvchip_field_set(regs, TC90A11_TEST_MOTION_RESULT,
			 tvchip_field_get(regs, TC90A11_TEST_MOTION));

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
	u8 bytes[] = { TC90A11_FIRST_REG + first, regs[first] };
	int ret;

	if (!to_tc90a11(chip)->no_ack)
		return i2c_smbus_write_byte_data(chip->client, bytes[0], bytes[1]);

	ret = i2c_transfer_buffer_flags(chip->client, (char *)bytes, sizeof(bytes),
					I2C_M_IGNORE_NAK);

	return min(ret, 0);
}

static const struct tvchip_desc tc90a11_desc = {
	.size = sizeof(struct tc90a11),
	.function = MEDIA_ENT_F_PROC_VIDEO_ISP,
	.i2c_funcs = I2C_FUNC_SMBUS_WRITE_BYTE_DATA,
	.supplies = { "vdd", "avdd" },
	.reset_us = 1000,
	.num_regs = TC90A11_NUM_REGS,
	.first_address = TC90A11_FIRST_REG,
	.fixed = tc90a11_fixed,
	.interlock = TC90A11_DELAYS,
	.interlock_key = TC90A11_C_DELAY_MODE,
	.ctrls = tc90a11_ctrls,
	.num_ctrls = ARRAY_SIZE(tc90a11_ctrls),
	.tvnorms = V4L2_STD_ALL,
	.gpio_name = "SW_CONT",
	.gpio_field = TC90A11_SW_CONT,
	.write = tc90a11_write,
	.derive = tc90a11_derive,
};

/* The standards that the board has a clock for */
static v4l2_std_id tc90a11_tvnorms(struct tvchip *chip)
{
	v4l2_std_id tvnorms = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(tc90a11_standards); i++)
		if (tc90a11_fits_pll(chip, &tc90a11_standards[i]) ||
		    tc90a11_fits_vcxo(chip, &tc90a11_standards[i]))
			tvnorms |= tc90a11_standards[i].std;

	return tvnorms;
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
	int ret;

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	ret = tc90a11_read_board(to_tc90a11(chip)) ?: tc90a11_set_defaults(chip);
	if (ret)
		return ret;

	chip->tvnorms = tc90a11_tvnorms(chip);

	ret = devm_tvchip_register(chip);
	if (ret == -ENXIO || ret == -EREMOTEIO)
		dev_err(&client->dev, "pin 76 only receives: does ACK, pin 77, reach SDA?\n");

	return ret;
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
