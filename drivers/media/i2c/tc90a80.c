// SPDX-License-Identifier: GPL-2.0
/* Toshiba TC90A80 NTSC 3-line comb filter, line noise reducer and skew corrector */

#include <linux/clk.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/tc90a80.h>
#include <media/tvchips/tc90a80-regs.h>
#include <media/tvchips/tvchip.h>

static const char * const tc90a80_functions[] = { "Y/C Separation", "Noise Reduction" };
static const char * const tc90a80_c_delays[] = {
	"-210 ns", "-140 ns", "-70 ns", "0 ns", "+70 ns", "+140 ns", "+210 ns",
};

static const char * const tc90a80_ranges[] = { "2 Vp-p", "1 Vp-p" };
static const char * const tc90a80_cnr_gains[] = { "Off", "0.5", "0.625", "0.75" };
static const char * const tc90a80_yeq_gains[] = { "Off", "0.125", "0.25", "0.5" };
static const char * const tc90a80_yeq_frequencies[] = { "4.77 MHz", "3.58 MHz" };

/* The first figure holds at the higher Y-EQ frequency. */
static const char * const tc90a80_yeq_limits[] = {
	"Off", "2 or 4 LSB", "4 or 8 LSB", "8 or 14 LSB",
};

/* The datasheet gives codes 1 and 2 the same gain. */
static const char * const tc90a80_vemph_gains[] = {
	"Off", "0.25", "0.25 (Code 2)", "0.5", "0.75", "1.0", "1.25", "1.5",
};

static const char * const tc90a80_ynr_gains[] = {
	"Off", "0.125", "0.25", "0.375", "0.5", "0.625", "0.75", "0.875",
};

static const char * const tc90a80_ynr_modes[] = { "YNR-W", "YNR-N", "YCOMB-W", "YCOMB-N" };

static const char * const tc90a80_nr_limits[] = {
	"1 LSB", "3 LSB", "5 LSB", "7 LSB", "9 LSB", "11 LSB", "13 LSB", "15 LSB",
};

static const char * const tc90a80_vemph_limits[] = {
	"4 LSB", "8 LSB", "12 LSB", "16 LSB", "20 LSB", "24 LSB", "28 LSB", "32 LSB",
};

static const char * const tc90a80_vemph_corings[] = { "Off", "1 LSB", "2 LSB", "3 LSB" };

static const u16 tc90a80_c_delay_codes[] = { 3, 2, 1, 0, 5, 6, 7 };

static bool tc90a80_separates(struct tvchip *chip)
{
	return tvchip_value(chip, V4L2_CID_TC90A80_FUNCTION) == V4L2_TC90A80_FUNCTION_SEPARATION;
}

/* The skew corrector takes the line memories from YNR and CNR. */
static bool tc90a80_has_line_nr(struct tvchip *chip)
{
	return !tc90a80_separates(chip) && !tvchip_value(chip, V4L2_CID_TC90A80_SKEW_CORRECTION);
}

static const struct tvchip_ctrl tc90a80_ctrls[] = {
	TVCHIP_MENU(V4L2_CID_TC90A80_FUNCTION, "Comb Function", TC90A80_FUNCTION,
		    tc90a80_functions, V4L2_TC90A80_FUNCTION_SEPARATION),
	TVCHIP_BOOL(V4L2_CID_TC90A80_SKEW_CORRECTION, "Comb Skew Correction", TC90A80_SKEW, 0),
	TVCHIP_MENU(V4L2_CID_TC90A80_C_DELAY, "Comb C Delay", TC90A80_C_DELAY, tc90a80_c_delays, 3,
		    .codes = tc90a80_c_delay_codes),
	TVCHIP_MENU(V4L2_CID_TC90A80_OUTPUT_RANGE, "Comb Output Range", TC90A80_D_RANGE,
		    tc90a80_ranges, 0),
	TVCHIP_BOOL(V4L2_CID_TC90A80_YC_MIX, "Comb Y/C Mix", TC90A80_YC_MIX, 0),
	TVCHIP_MENU(V4L2_CID_TC90A80_CNR_GAIN, "Comb CNR Gain", TC90A80_CNR_GAIN,
		    tc90a80_cnr_gains, 0),
	TVCHIP_MENU(V4L2_CID_TC90A80_CNR_LIMIT, "Comb CNR Limit", TC90A80_CNR_LIMIT,
		    tc90a80_nr_limits, 3),
	TVCHIP_BOOL(V4L2_CID_TC90A80_CNR_CORRELATION, "Comb CNR Correlation", TC90A80_CNR_CORR_OFF,
		    1, .inverted = true, .active = tc90a80_has_line_nr),
	TVCHIP_MENU(V4L2_CID_TC90A80_YEQ_GAIN, "Comb Y-EQ Gain", TC90A80_YEQ_GAIN,
		    tc90a80_yeq_gains, 0),
	TVCHIP_MENU(V4L2_CID_TC90A80_YEQ_FREQUENCY, "Comb Y-EQ Frequency", TC90A80_YEQ_F0_LOW,
		    tc90a80_yeq_frequencies, 0),
	TVCHIP_MENU(V4L2_CID_TC90A80_Y_NOISE_CANCELLER, "Comb Y Noise Canceller", TC90A80_YEQ_LIMIT,
		    tc90a80_yeq_limits, 0),
	TVCHIP_MENU(V4L2_CID_TC90A80_VEMPH_GAIN, "Comb V-Emph Gain", TC90A80_VEMPH_GAIN,
		    tc90a80_vemph_gains, 0, .active = tc90a80_separates),
	TVCHIP_MENU(V4L2_CID_TC90A80_VEMPH_LIMIT, "Comb V-Emph Limit", TC90A80_VEMPH_NL,
		    tc90a80_vemph_limits, 3, .active = tc90a80_separates),
	TVCHIP_MENU(V4L2_CID_TC90A80_VEMPH_CORING, "Comb V-Emph Coring", TC90A80_VEMPH_CORE,
		    tc90a80_vemph_corings, 1, .active = tc90a80_separates),
	TVCHIP_MENU(V4L2_CID_TC90A80_YNR_GAIN, "Comb YNR Gain", TVCHIP_NO_FIELD,
		    tc90a80_ynr_gains, 0, .active = tc90a80_has_line_nr),
	TVCHIP_MENU(V4L2_CID_TC90A80_YNR_LIMIT, "Comb YNR Limit", TVCHIP_NO_FIELD,
		    tc90a80_nr_limits, 2, .active = tc90a80_has_line_nr),
	TVCHIP_MENU(V4L2_CID_TC90A80_YNR_MODE, "Comb YNR Mode", TVCHIP_NO_FIELD,
		    tc90a80_ynr_modes, TC90A80_YNR_W, .active = tc90a80_has_line_nr),
	TVCHIP_BOOL(V4L2_CID_TC90A80_YNR_CORRELATION, "Comb YNR Correlation", TC90A80_YNR_CORR_OFF,
		    1, .inverted = true, .active = tc90a80_has_line_nr),
	TVCHIP_REWRITE(V4L2_CID_TC90A80_REWRITE, "Comb Rewrite Registers"),
};

/* For noise reduction, DATA4 holds YNR in place of the vertical enhancer. */
static int tc90a80_derive(struct tvchip *chip, u16 *regs)
{
	if (tc90a80_separates(chip))
		return 0;

	tvchip_field_set(regs, TC90A80_YNR_GAIN, tvchip_value(chip, V4L2_CID_TC90A80_YNR_GAIN));
	tvchip_field_set(regs, TC90A80_YNR_LIMIT, tvchip_value(chip, V4L2_CID_TC90A80_YNR_LIMIT));
	tvchip_field_set(regs, TC90A80_YNR_MODE, tvchip_value(chip, V4L2_CID_TC90A80_YNR_MODE));

	return 0;
}

/* There is no sub-address, so DATA1 goes out in its place. */
static int tc90a80_write(struct tvchip *chip, const u16 *regs, unsigned int first)
{
	const u8 rest[] = { regs[1], regs[2], regs[3] };

	return i2c_smbus_write_i2c_block_data(chip->client, regs[0], sizeof(rest), rest);
}

static const struct tvchip_desc tc90a80_desc = {
	.function = MEDIA_ENT_F_PROC_VIDEO_PIXEL_ENC_CONV,
	.input_switch = V4L2_CID_TC90A80_FUNCTION,
	.has_clock = true,
	.i2c_funcs = I2C_FUNC_SMBUS_WRITE_I2C_BLOCK,
	/* One for all its supply pins, which may never differ by more than 0.4 V */
	.supplies = { "vdd" },
	.reset_us = 10,
	.num_regs = TC90A80_NUM_REGS,
	.group = TC90A80_NUM_REGS,
	.ctrls = tc90a80_ctrls,
	.num_ctrls = ARRAY_SIZE(tc90a80_ctrls),
	.tvnorms = V4L2_STD_NTSC,
	.gpio_name = "MODE1",
	.gpio_field = TC90A80_MODE1,
	.write = tc90a80_write,
	.derive = tc90a80_derive,
};

#ifndef TVCHIPS_IN_TREE
static const char * const tc90a80_pin_supplies[] = { "avdd", "pllvdd", "dvdd", "dramvdd" };

#endif
static int tc90a80_parse_clock(struct tvchip *chip)
{
	struct device *dev = &chip->client->dev;
	u32 hz = chip->clk ? clk_get_rate(chip->clk) : TC90A80_FSC_HZ;

#ifndef TVCHIPS_IN_TREE
	/* An older tree has the rate in the chip's own node. */
	if (!chip->clk && device_property_present(dev, "clock-frequency") &&
	    device_property_read_u32(dev, "clock-frequency", &hz))
		hz = 0;

#endif
	for (unsigned int code = 0; code < BIT(tvchip_field_width(TC90A80_INPUT_CLOCK)); code++) {
		if (tc90a80_clock_locks(hz, code)) {
			tvchip_field_set(chip->fixed, TC90A80_INPUT_CLOCK, code);
			return 0;
		}
	}

	return dev_err_probe(dev, -EINVAL, "a clock of %u Hz is not 1, 2, 4 or 8 times %u Hz\n",
			     hz, TC90A80_FSC_HZ);
}

/* An S-Video connector can only be wired to YIN and CIN; a property covers other sources. */
static bool tc90a80_has_yc_input(struct device *dev)
{
	struct fwnode_handle *endpoint, *source;
	bool svideo;

	if (device_property_read_bool(dev, "toshiba,yc-input"))
		return true;

	endpoint = fwnode_graph_get_endpoint_by_id(dev_fwnode(dev), TVCHIP_PAD_INPUT, 0,
						   FWNODE_GRAPH_ENDPOINT_NEXT);
	if (!endpoint)
		return false;

	source = fwnode_graph_get_remote_port_parent(endpoint);
	svideo = fwnode_property_match_string(source, "compatible", "svideo-connector") >= 0;
	fwnode_handle_put(source);
	fwnode_handle_put(endpoint);

	return svideo;
}

static int tc90a80_probe(struct i2c_client *client)
{
	struct tvchip *chip = devm_tvchip_alloc(client, &tc90a80_desc);
	struct device *dev = &client->dev;
	int ret;

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	ret = tc90a80_parse_clock(chip);
	if (ret)
		return ret;

	tvchip_field_set(chip->fixed, TC90A80_KILLER_HIGH,
			 device_property_read_bool(dev, "toshiba,killer-high"));
	tvchip_field_set(chip->fixed, TC90A80_SYNC_OUT_PV,
			 device_property_read_bool(dev, "toshiba,sync-out-pv"));

	if (!chip->input_switch && tc90a80_has_yc_input(dev)) {
		struct v4l2_ctrl *function = tvchip_find(chip, V4L2_CID_TC90A80_FUNCTION);
		const s32 nr = V4L2_TC90A80_FUNCTION_NOISE_REDUCTION;

		ret = v4l2_ctrl_modify_range(function, function->minimum, function->maximum, 0, nr);
		if (!ret)
			ret = v4l2_ctrl_s_ctrl(function, nr);
		if (ret)
			return ret;
	}

#ifndef TVCHIPS_IN_TREE
	ret = devm_tvchip_hold_supplies(chip, tc90a80_pin_supplies,
					ARRAY_SIZE(tc90a80_pin_supplies));
	if (ret)
		return ret;

#endif
	return devm_tvchip_register(chip);
}

static const struct of_device_id tc90a80_of_match[] = {
	{ .compatible = "toshiba,tc90a80" },
	{ }
};
MODULE_DEVICE_TABLE(of, tc90a80_of_match);

static const struct i2c_device_id tc90a80_id[] = {
	{ .name = "tc90a80" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, tc90a80_id);

static struct i2c_driver tc90a80_driver = {
	.driver = {
		.name = "tc90a80",
		.of_match_table = tc90a80_of_match,
		.pm = pm_sleep_ptr(&tvchip_pm_ops),
	},
	TVCHIPS_I2C_PROBE(tc90a80_probe),
	.id_table = tc90a80_id,
};
module_i2c_driver(tc90a80_driver);

MODULE_DESCRIPTION("Toshiba TC90A80 NTSC comb filter driver");
MODULE_LICENSE("GPL");
