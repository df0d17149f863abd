// SPDX-License-Identifier: GPL-2.0
/* Toshiba TC9083 picture-in-picture controller */

#include <linux/delay.h>
#include <linux/ktime.h>
#include <linux/minmax.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/tc9083.h>
#include <media/tvchips/tc9083-regs.h>
#include <media/tvchips/tvchip.h>

/*
 * A trim goes to the corner that is selected, so it is sent again after a
 * move. A copy of the corner, in bits of the image that are not sent, sees to it.
 */
#define TC9083_TRIM_CORNER	TVCHIP_FIELD(3, 9, 8)

#define TC9083_MAX_HDCN_NS	12000

/**
 * struct tc9083 - the driver's state
 * @chip:	the helper's
 * @trim_after:	the time before which TC9083_SUB_TRIM must not be sent
 * @least_left:	the first pixel at which the window may start
 */
struct tc9083 {
	struct tvchip chip;
	ktime_t trim_after;
	int least_left;
};

static const char * const tc9083_sizes[] = { "1/9", "1/16" };
static const char * const tc9083_corners[] = {
	"Top Left", "Top Right", "Bottom Left", "Bottom Right",
};

static const char * const tc9083_frame_widths[] = { "None", "4 Dots", "8 Dots" };
static const char * const tc9083_frame_heights[] = { "None", "1 Line", "2 Lines" };
static const char * const tc9083_colors[] = { "Green", "Cyan", "Red", "Variable" };
static const char * const tc9083_y_delays[] = { "-1 Dot", "0 Dots", "+1 Dot", "+2 Dots" };
static const char * const tc9083_write_positions[] = { "-4 Dots", "-2 Dots", "0 Dots", "+2 Dots" };
static const char * const tc9083_ys_delays[] = { "0 Dots", "0.5 Dots", "1 Dot", "1.5 Dots" };

static bool tc9083_same_lines(struct tvchip *chip)
{
	return tvchip_std_is_50hz(chip->std) == tvchip_main_is_50hz(chip);
}

/* The frame's colour is seen wherever Ys reaches beyond the picture. */
static bool tc9083_has_frame(struct tvchip *chip)
{
	return tvchip_value(chip, V4L2_CID_TC9083_FRAME_WIDTH) ||
	       tvchip_value(chip, V4L2_CID_TC9083_FRAME_HEIGHT) ||
	       tvchip_value(chip, V4L2_CID_TC9083_YS_DELAY) ||
	       tvchip_value(chip, V4L2_CID_TC9083_YS_CENTER) != TC9083_YSC_PRESET;
}

static bool tc9083_variable_frame(struct tvchip *chip)
{
	return tc9083_has_frame(chip) &&
	       tvchip_value(chip, V4L2_CID_TC9083_FRAME_COLOR) == TC9083_COLOR_VARIABLE;
}

static bool tc9083_no_program(struct tvchip *chip)
{
	return tvchip_value(chip, V4L2_CID_TC9083_NO_PROGRAM);
}

static bool tc9083_has_program(struct tvchip *chip)
{
	return !tc9083_no_program(chip);
}

#define TC9083_CORNER_TRIM(axis, corner, name, min, max)				\
	TVCHIP_INT(V4L2_CID_TC9083_CORNER_##axis##_TRIM(corner),			\
		   "PIP Inset " name " " #axis " Trim", TVCHIP_NO_FIELD, min, max, 0)

/* The defaults are the chip's presets. */
static const struct tvchip_ctrl tc9083_ctrls[] = {
	TVCHIP_BOOL(V4L2_CID_TC9083_ENABLE, "PIP Inset Enable", TC9083_ON, 0),
	TVCHIP_MENU(V4L2_CID_TC9083_SIZE, "PIP Inset Size", TC9083_SIZE_16, tc9083_sizes, 0,
		    .active = tc9083_same_lines),
	TVCHIP_MENU(V4L2_CID_TC9083_CORNER, "PIP Inset Corner", TC9083_POS, tc9083_corners,
		    TC9083_POS_BOTTOM | TC9083_POS_RIGHT),
	TVCHIP_INT(V4L2_CID_TC9083_H_TRIM, "PIP Inset H Trim", TVCHIP_NO_FIELD, -128, 127, 0),
	TVCHIP_INT(V4L2_CID_TC9083_V_TRIM, "PIP Inset V Trim", TVCHIP_NO_FIELD, -64, 63, 0),
	TVCHIP_BOOL(V4L2_CID_TC9083_STILL, "PIP Inset Still", TC9083_STILL, 0),
	TVCHIP_MENU(V4L2_CID_TC9083_FRAME_WIDTH, "PIP Inset Frame Width", TC9083_YSHW,
		    tc9083_frame_widths, 1, .offset = TC9083_YSHW_NO_FRAME),
	TVCHIP_MENU(V4L2_CID_TC9083_FRAME_HEIGHT, "PIP Inset Frame Height", TC9083_YSVW,
		    tc9083_frame_heights, 2, .offset = TC9083_YSVW_NO_FRAME),
	TVCHIP_MENU(V4L2_CID_TC9083_FRAME_COLOR, "PIP Inset Frame Color", TC9083_COLOR,
		    tc9083_colors, TC9083_COLOR_GREEN, .active = tc9083_has_frame),
	TVCHIP_INT(V4L2_CID_TC9083_FRAME_Y, "PIP Inset Frame Y", TC9083_CDATA_Y, 0, 3, 0,
		   .active = tc9083_variable_frame),
	TVCHIP_INT(V4L2_CID_TC9083_FRAME_RY, "PIP Inset Frame R-Y", TC9083_CDATA_RY, -2, 1, 0,
		   .active = tc9083_variable_frame),
	TVCHIP_INT(V4L2_CID_TC9083_FRAME_BY, "PIP Inset Frame B-Y", TC9083_CDATA_BY, -2, 1, 0,
		   .active = tc9083_variable_frame),
	TVCHIP_BOOL(V4L2_CID_TC9083_NO_PROGRAM, "PIP Inset No Program", TC9083_BACK, 0),
	TVCHIP_INT(V4L2_CID_TC9083_NO_PROGRAM_Y, "PIP Inset No Program Y",
		   TC9083_BACK_CDATA(TC9083_CDATA_Y), 0, 3, 0, .active = tc9083_no_program),
	TVCHIP_INT(V4L2_CID_TC9083_NO_PROGRAM_RY, "PIP Inset No Program R-Y",
		   TC9083_BACK_CDATA(TC9083_CDATA_RY), -2, 1, 0, .active = tc9083_no_program),
	TVCHIP_INT(V4L2_CID_TC9083_NO_PROGRAM_BY, "PIP Inset No Program B-Y",
		   TC9083_BACK_CDATA(TC9083_CDATA_BY), -2, 1, 0, .active = tc9083_no_program),
	TVCHIP_MENU(V4L2_CID_TC9083_Y_DELAY, "PIP Inset Y Delay", TC9083_YCDEL, tc9083_y_delays,
		    TC9083_YCDEL_NONE, .active = tc9083_has_program),
	TVCHIP_MENU(V4L2_CID_TC9083_WRITE_POSITION, "PIP Inset Write Position", TC9083_WR,
		    tc9083_write_positions, TC9083_WR_NONE, .active = tc9083_has_program),
	TVCHIP_MENU(V4L2_CID_TC9083_YS_DELAY, "PIP Inset Ys Delay", TC9083_YSDEL,
		    tc9083_ys_delays, 0),
	TVCHIP_INT(V4L2_CID_TC9083_YS_CENTER, "PIP Inset Ys Center", TC9083_YSC, 0, 127,
		   TC9083_YSC_PRESET),
	TC9083_CORNER_TRIM(H, 0, "Top Left", -128, 127),
	TC9083_CORNER_TRIM(V, 0, "Top Left", -64, 63),
	TC9083_CORNER_TRIM(H, 1, "Top Right", -128, 127),
	TC9083_CORNER_TRIM(V, 1, "Top Right", -64, 63),
	TC9083_CORNER_TRIM(H, 2, "Bottom Left", -128, 127),
	TC9083_CORNER_TRIM(V, 2, "Bottom Left", -64, 63),
	TC9083_CORNER_TRIM(H, 3, "Bottom Right", -128, 127),
	TC9083_CORNER_TRIM(V, 3, "Bottom Right", -64, 63),
	TVCHIP_REWRITE(V4L2_CID_TC9083_REWRITE, "PIP Inset Rewrite Registers"),
};

/* The limit is that of the larger window, so that a change of size never breaks it. */
static void tc9083_derive_trim(struct tvchip *chip, u16 *regs)
{
	struct tc9083 *pip = container_of(chip, struct tc9083, chip);
	unsigned int corner = tvchip_field_get(regs, TC9083_POS);
	int h = tvchip_value(chip, V4L2_CID_TC9083_H_TRIM) +
		tvchip_value(chip, V4L2_CID_TC9083_CORNER_H_TRIM(corner));
	int v = tvchip_value(chip, V4L2_CID_TC9083_V_TRIM) +
		tvchip_value(chip, V4L2_CID_TC9083_CORNER_V_TRIM(corner));

	h = clamp(h, -128, 127);
	while (tc9083_window_left(corner, TC9083_NINTH_PIXELS, h) < pip->least_left)
		h++;

	tvchip_field_set(regs, TC9083_H, h);
	tvchip_field_set(regs, TC9083_V, clamp(v, -64, 63));
	tvchip_field_set(regs, TC9083_TRIM_CORNER, corner);
}

static int tc9083_derive(struct tvchip *chip, u16 *regs)
{
	tvchip_field_set(regs, TC9083_SPAL, tvchip_std_is_50hz(chip->std));
	tvchip_field_set(regs, TC9083_MPAL, tvchip_main_is_50hz(chip));
	tc9083_derive_trim(chip, regs);

	/* The standards follow the signals, so 1/16 has to give way rather than refuse them. */
	if (!tc9083_same_lines(chip))
		tvchip_field_set(regs, TC9083_SIZE_16, 0);

	return 0;
}

static int tc9083_write(struct tvchip *chip, const u16 *regs, unsigned int first)
{
	struct tc9083 *pip = container_of(chip, struct tc9083, chip);
	bool back = first == TC9083_BACK_REG;
	u8 sub = back ? TC9083_SUB_TRIM : TC9083_SUB_MODE * (first / TC9083_GROUP + 1);
	u8 data[TC9083_GROUP];
	int ret;

	for (unsigned int i = 0; i < TC9083_GROUP; i++)
		data[i] = regs[TC9083_FIRST_REG(sub) + i];
	if (back) {
		data[1] |= tvchip_field_mask(TC9083_BACKC);
		data[2] = regs[TC9083_BACK_REG];
	}

	if (sub == TC9083_SUB_TRIM) {
		s64 wait = ktime_us_delta(pip->trim_after, ktime_get());

		if (wait >= 0)
			usleep_range(wait + 1, wait + USEC_PER_MSEC);
	}

	ret = i2c_smbus_write_i2c_block_data(chip->client, sub, sizeof(data), data);

	/*
	 * The longer wait also covers a change of standard. It runs after a failure too,
	 * when the chip may have taken a part of the message.
	 */
	if (sub == TC9083_SUB_MODE)
		pip->trim_after = ktime_add_us(ktime_get(), TC9083_TRIM_WAIT_625_US);

	return ret;
}

static const struct tvchip_desc tc9083_desc = {
	.size = sizeof(struct tc9083),
	.function = MEDIA_ENT_F_PROC_VIDEO_SCALER,
	.decoded_input = true,
	.has_main = true,
	.i2c_funcs = I2C_FUNC_SMBUS_WRITE_I2C_BLOCK,
	.supplies = { "vdd", "avdd" },
	.reset_us = 1000,
	/* The no-programme colour counts as a message of its own. */
	.num_regs = TC9083_NUM_REGS + TC9083_GROUP,
	.num_hidden = TC9083_GROUP,
	.group = TC9083_GROUP,
	.first_address = TC9083_SUB_MODE,
	.address_step = TC9083_SUB_TRIM - TC9083_SUB_MODE,
	.interlock = TC9083_SIZE_16,
	.interlock_key = TC9083_LINES,
	.ctrls = tc9083_ctrls,
	.num_ctrls = ARRAY_SIZE(tc9083_ctrls),
	.tvnorms = V4L2_STD_ALL,
	.std = V4L2_STD_525_60,
	.write = tc9083_write,
	.derive = tc9083_derive,
};

static int tc9083_probe(struct i2c_client *client)
{
	struct tvchip *chip = devm_tvchip_alloc(client, &tc9083_desc);
	u32 hdcn_ns = TC9083_HDCN_NS;

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	device_property_read_u32(&client->dev, "toshiba,hdcn-width-ns", &hdcn_ns);
	if (hdcn_ns > TC9083_MAX_HDCN_NS)
		return dev_err_probe(&client->dev, -EINVAL, "toshiba,hdcn-width-ns is over %u\n",
				     TC9083_MAX_HDCN_NS);
	container_of(chip, struct tc9083, chip)->least_left = tc9083_least_left(hdcn_ns);

	tvchip_field_set(chip->fixed, TC9083_FIXED_ONE, 1);
	tvchip_field_set(chip->fixed, TC9083_CLAMPS,
			 device_property_read_bool(&client->dev, "toshiba,external-clamp"));

	return devm_tvchip_register(chip);
}

static const struct of_device_id tc9083_of_match[] = {
	{ .compatible = "toshiba,tc9083" },
	{ }
};
MODULE_DEVICE_TABLE(of, tc9083_of_match);

static const struct i2c_device_id tc9083_id[] = {
	{ .name = "tc9083" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, tc9083_id);

static struct i2c_driver tc9083_driver = {
	.driver = {
		.name = "tc9083",
		.of_match_table = tc9083_of_match,
		.pm = pm_sleep_ptr(&tvchip_pm_ops),
	},
	TVCHIPS_I2C_PROBE(tc9083_probe),
	.id_table = tc9083_id,
};
module_i2c_driver(tc9083_driver);

MODULE_DESCRIPTION("Toshiba TC9083 picture-in-picture controller driver");
MODULE_LICENSE("GPL");
