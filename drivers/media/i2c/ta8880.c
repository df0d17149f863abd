// SPDX-License-Identifier: GPL-2.0
/* Toshiba TA8880 PAL/NTSC/SECAM video, chroma and sync processor */

#include <linux/module.h>
#include <linux/property.h>
#include <linux/ta8880.h>
#include <media/tvchips/ta8880-regs.h>
#include <media/tvchips/tvchip.h>

/* Midway between the lowest sharpness (-1 dB) and the centre (+1.5 dB). */
#define TA8880_SHARPNESS_FLAT	16

/* PAL-M, PAL-N and PAL-Nc; and the last two, which share a crystal */
#define TA8880_STD_MN		(V4L2_STD_MN & ~V4L2_STD_NTSC)
#define TA8880_STD_N		(TA8880_STD_MN & ~V4L2_STD_PAL_M)

/**
 * struct ta8880 - the driver's state
 * @chip:	the helper's
 * @bypassed:	the board's luma delay line is matched to the chip without its sharpness circuit
 * @differences: the board takes the picture from the colour-difference pins, not from RGB
 * @ident:	the last colour system that the chip found
 * @subcarrier:	the frequency of the crystal that it last used, in Hz, or 0
 */
struct ta8880 {
	struct tvchip chip;
	bool bypassed;
	bool differences;
	enum ta8880_system ident;
	u32 subcarrier;
};

static struct ta8880 *to_ta8880(struct tvchip *chip)
{
	return container_of(chip, struct ta8880, chip);
}

static const struct ta8880_standard {
	v4l2_std_id std;
	enum ta8880_system system;
	enum ta8880_xtal xtal;
} ta8880_standards[] = {
	{ V4L2_STD_PAL | V4L2_STD_PAL_60, TA8880_SYSTEM_PAL, TA8880_XTAL_443 },
	{ TA8880_STD_MN, TA8880_SYSTEM_PAL, TA8880_XTAL_MN },
	{ V4L2_STD_NTSC, TA8880_SYSTEM_NTSC, TA8880_XTAL_358 },
	{ V4L2_STD_NTSC_443, TA8880_SYSTEM_NTSC, TA8880_XTAL_443 },
	{ V4L2_STD_SECAM, TA8880_SYSTEM_SECAM, TA8880_XTAL_443 },
};

static const char * const ta8880_sharpness_modes[] = { "Auto", "Off", "On" };
static const char * const ta8880_mutes[] = { "Off", "RGB", "Y", "Y and C" };
static const char * const ta8880_backs[] = { "Off", "White", "Red", "Blue" };
static const char * const ta8880_vertical_modes[] = { "Auto", "Fixed 312.5 H", "Fixed 262.5 H" };
static const char * const ta8880_afc_currents[] = { "350 uA", "700 uA" };
static const char * const ta8880_searches[] = { "4 Fields", "8 Fields" };
static const char * const ta8880_pn_gates[] = { "Normal", "+0.5 us" };
static const char * const ta8880_pn_amplitudes[] = { "0 dB", "-1 dB" };
static const char * const ta8880_secam_gates[] = { "Normal", "-0.5 us" };
static const char * const ta8880_secam_amplitudes[] = { "-1.8 dB", "-1 dB", "0 dB", "+1 dB" };
static const char * const ta8880_secam_idents[] = { "Line", "Line and Field" };
static const char * const ta8880_idents[] = { "Unknown", "PAL", "NTSC", "SECAM" };
static const char * const ta8880_bells[] = {
	"-140 kHz", "-105 kHz", "-70 kHz", "-35 kHz", "0 kHz", "+35 kHz", "+70 kHz", "+105 kHz",
};

static const u16 ta8880_vertical_codes[] = {
	TA8880_VERTICAL_AUTO, TA8880_VERTICAL_312, TA8880_VERTICAL_262,
};

/* The circuit delays luma by 125 ns against colour, so its gain must not switch it. */
static bool ta8880_has_sharpness(struct tvchip *chip)
{
	s32 mode = tvchip_value(chip, V4L2_CID_TA8880_SHARPNESS_MODE);

	return mode == V4L2_TA8880_SHARPNESS_AUTO ? !to_ta8880(chip)->bypassed :
						    mode == V4L2_TA8880_SHARPNESS_ON;
}

/* The video and matrix sections lie between the colour-difference pins and the RGB outputs. */
static bool ta8880_has_rgb(struct tvchip *chip)
{
	return !to_ta8880(chip)->differences;
}

static bool ta8880_shows_sharpness(struct tvchip *chip)
{
	return ta8880_has_rgb(chip) && ta8880_has_sharpness(chip);
}

static bool ta8880_has_ntsc(struct tvchip *chip)
{
	return chip->std & (V4L2_STD_NTSC | V4L2_STD_NTSC_443);
}

static bool ta8880_has_pal_or_ntsc(struct tvchip *chip)
{
	return chip->std & ~V4L2_STD_SECAM;
}

static bool ta8880_has_secam(struct tvchip *chip)
{
	return chip->std & V4L2_STD_SECAM;
}

static int ta8880_get_ident(struct tvchip *chip, struct v4l2_ctrl *ctrl)
{
	int ret = tvchip_read_status(chip);

	ctrl->val = to_ta8880(chip)->ident;

	return ret;
}

static int ta8880_get_subcarrier(struct tvchip *chip, struct v4l2_ctrl *ctrl)
{
	int ret = tvchip_read_status(chip);

	ctrl->val = to_ta8880(chip)->subcarrier;

	return ret;
}

static const struct tvchip_ctrl ta8880_ctrls[] = {
	TVCHIP_INT(V4L2_CID_BRIGHTNESS, NULL, TA8880_BRIGHTNESS, 0, 255, 128,
		   .active = ta8880_has_rgb),
	TVCHIP_INT(V4L2_CID_CONTRAST, NULL, TA8880_UNICOLOR, 0, 127, 64, .active = ta8880_has_rgb),
	TVCHIP_INT(V4L2_CID_SATURATION, NULL, TA8880_COLOR, 0, 127, 64, .active = ta8880_has_rgb),
	TVCHIP_INT(V4L2_CID_HUE, NULL, TA8880_TINT, -64, 63, 0,
		   .offset = 64, .active = ta8880_has_ntsc),
	TVCHIP_INT(V4L2_CID_SHARPNESS, NULL, TA8880_SHARPNESS, 0, 63, TA8880_SHARPNESS_FLAT,
		   .active = ta8880_shows_sharpness),
	TVCHIP_INT(V4L2_CID_COLORFX, NULL, TA8880_BW, V4L2_COLORFX_NONE, V4L2_COLORFX_BW,
		   V4L2_COLORFX_NONE),
	TVCHIP_MENU(V4L2_CID_TA8880_SHARPNESS_MODE, "Decoder Sharpness Mode", TVCHIP_NO_FIELD,
		    ta8880_sharpness_modes, V4L2_TA8880_SHARPNESS_AUTO, .active = ta8880_has_rgb),
	TVCHIP_BOOL(V4L2_CID_TA8880_YNR, "Decoder YNR", TA8880_YNR, 0, .active = ta8880_has_rgb),
	TVCHIP_BOOL(V4L2_CID_TA8880_WHITE_PEAK_LIMITER, "Decoder White Peak Limiter",
		    TA8880_WPL_OFF, 0, .inverted = true, .active = ta8880_has_rgb),
	TVCHIP_MENU(V4L2_CID_TA8880_MUTE, "Decoder Mute", TA8880_MUTE, ta8880_mutes, 0,
		    .active = ta8880_has_rgb),
	TVCHIP_BOOL(V4L2_CID_TA8880_BLANKING, "Decoder Blanking", TA8880_BLK_OFF, 1,
		    .inverted = true, .active = ta8880_has_rgb),
	TVCHIP_MENU(V4L2_CID_TA8880_BLUE_BACK, "Decoder Blue Back", TA8880_BLUE_BACK,
		    ta8880_backs, 0, .active = ta8880_has_rgb),
	TVCHIP_INT(V4L2_CID_TA8880_H_PHASE, "Decoder H Phase", TA8880_H_PHASE, -16, 15, 0,
		   .offset = 16),
	TVCHIP_INT(V4L2_CID_TA8880_V_PHASE, "Decoder V Phase", TA8880_V_PHASE, 0, 7, 0),
	TVCHIP_MENU(V4L2_CID_TA8880_VERTICAL_MODE, "Decoder Vertical Mode", TA8880_VERTICAL_MODE,
		    ta8880_vertical_modes, 0, .codes = ta8880_vertical_codes),
	TVCHIP_MENU(V4L2_CID_TA8880_AFC_CURRENT, "Decoder AFC Current", TA8880_AFC,
		    ta8880_afc_currents, 0),
	TVCHIP_MENU(V4L2_CID_TA8880_SEARCH_PERIOD, "Decoder Search Period", TA8880_SEARCH,
		    ta8880_searches, 0),
	TVCHIP_MENU(V4L2_CID_TA8880_PN_GATE, "Decoder PAL/NTSC Gate", TA8880_PN_GP,
		    ta8880_pn_gates, 0, .active = ta8880_has_pal_or_ntsc),
	TVCHIP_MENU(V4L2_CID_TA8880_PN_AMPLITUDE, "Decoder PAL/NTSC Amplitude", TA8880_PN_AMPLITUDE,
		    ta8880_pn_amplitudes, 0, .active = ta8880_has_pal_or_ntsc),
	TVCHIP_MENU(V4L2_CID_TA8880_SECAM_GATE, "Decoder SECAM Gate", TA8880_S_GP,
		    ta8880_secam_gates, 0, .active = ta8880_has_secam),
	TVCHIP_MENU(V4L2_CID_TA8880_SECAM_AMPLITUDE, "Decoder SECAM Amplitude",
		    TA8880_SECAM_AMPLITUDE, ta8880_secam_amplitudes, 2, .active = ta8880_has_secam),
	TVCHIP_MENU(V4L2_CID_TA8880_SECAM_IDENT, "Decoder SECAM Ident", TA8880_S_ID,
		    ta8880_secam_idents, 0, .active = ta8880_has_secam),
	TVCHIP_MENU(V4L2_CID_TA8880_SECAM_BELL, "Decoder SECAM Bell Offset", TA8880_BELL_F0,
		    ta8880_bells, 4, .active = ta8880_has_secam),
	TVCHIP_INT(V4L2_CID_TA8880_SECAM_BLACK_RY, "Decoder SECAM Black R-Y", TA8880_SECAM_BLACK_RY,
		   -8, 7, 0, .offset = 8, .active = ta8880_has_secam),
	TVCHIP_INT(V4L2_CID_TA8880_SECAM_BLACK_BY, "Decoder SECAM Black B-Y", TA8880_SECAM_BLACK_BY,
		   -8, 7, 0, .offset = 8, .active = ta8880_has_secam),
	TVCHIP_MENU(V4L2_CID_TA8880_IDENT, "Decoder Ident Output", TVCHIP_NO_FIELD, ta8880_idents,
		    V4L2_TA8880_IDENT_UNKNOWN, .get = ta8880_get_ident,
		    .flags = V4L2_CTRL_FLAG_READ_ONLY | V4L2_CTRL_FLAG_VOLATILE),
	TVCHIP_INT(V4L2_CID_TA8880_SUBCARRIER, "Decoder Subcarrier Output", TVCHIP_NO_FIELD,
		   0, TA8880_443_HZ, TA8880_443_HZ, .get = ta8880_get_subcarrier,
		   .flags = V4L2_CTRL_FLAG_READ_ONLY | V4L2_CTRL_FLAG_VOLATILE),
	TVCHIP_REWRITE(V4L2_CID_TA8880_REWRITE, "Decoder Rewrite Registers"),
};

/* Forces the colour system if @std holds only one, and then the crystal if that is one too. */
static void ta8880_derive_standard(v4l2_std_id std, u16 *regs)
{
	unsigned long systems = 0, xtals = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(ta8880_standards); i++) {
		if (std & ta8880_standards[i].std) {
			systems |= BIT(ta8880_standards[i].system);
			xtals |= BIT(ta8880_standards[i].xtal);
		}
	}

	if (!is_power_of_2(systems))
		return;

	tvchip_field_set(regs, TA8880_COLOR_SYSTEM, __ffs(systems));
	if (is_power_of_2(xtals))
		tvchip_field_set(regs, TA8880_XTAL_MODE, __ffs(xtals));
}

static int ta8880_derive(struct tvchip *chip, u16 *regs)
{
	tvchip_field_set(regs, TA8880_SHARPNESS_OFF, !ta8880_has_sharpness(chip));
	ta8880_derive_standard(chip->std, regs);

	return 0;
}

/* A board with both crystals for pin 44 chooses between them by the field rate. */
static u32 ta8880_xtal_hz(struct tvchip *chip, enum ta8880_xtal xtal, v4l2_std_id rate)
{
	v4l2_std_id fitted = chip->tvnorms & TA8880_STD_MN;

	if (xtal == TA8880_XTAL_443)
		return TA8880_443_HZ;
	if (xtal == TA8880_XTAL_358)
		return TA8880_358_HZ;
	if (xtal != TA8880_XTAL_MN || !fitted)
		return 0;
	if (fitted == TA8880_STD_MN)
		fitted &= rate;

	return fitted & V4L2_STD_PAL_M ? TA8880_PAL_M_HZ : TA8880_PAL_N_HZ;
}

/* The chip has no flag for sync: no signal and a monochrome one read alike. */
static int ta8880_read_status(struct tvchip *chip, struct tvchip_signal *signal)
{
	int ret = i2c_smbus_read_byte(chip->client);
	unsigned int system, xtal;
	u16 status = ret;

	if (ret < 0)
		return ret;

	system = tvchip_field_get(&status, TA8880_STATUS_SYSTEM);
	xtal = tvchip_field_get(&status, TA8880_STATUS_XTAL);

	signal->was_reset = tvchip_field_get(&status, TA8880_STATUS_PONRES);
	signal->std = tvchip_field_get(&status, TA8880_STATUS_60HZ) ? V4L2_STD_525_60 :
								      V4L2_STD_625_50;
	to_ta8880(chip)->subcarrier = ta8880_xtal_hz(chip, xtal, signal->std);
	if (system == TA8880_SYSTEM_NONE)
		signal->status = V4L2_IN_ST_NO_COLOR | V4L2_IN_ST_COLOR_KILL;
	else
		to_ta8880(chip)->ident = system;

	/* A combination that has no name, such as NTSC at 50 Hz, leaves the field rate. */
	for (unsigned int i = 0; i < ARRAY_SIZE(ta8880_standards); i++) {
		const struct ta8880_standard *standard = &ta8880_standards[i];

		if (standard->system == system && (signal->std & standard->std) &&
		    (standard->xtal == xtal || system == TA8880_SYSTEM_SECAM))
			signal->std &= standard->std;
	}

	return 0;
}

static const struct tvchip_desc ta8880_desc = {
	.size = sizeof(struct ta8880),
	.function = MEDIA_ENT_F_ATV_DECODER,
	.has_insert = true,
	.i2c_funcs = I2C_FUNC_SMBUS_READ_BYTE | I2C_FUNC_SMBUS_WRITE_BYTE_DATA,
	.supplies = { "logic", "hvcc", "vcc" },
	.num_regs = TA8880_NUM_REGS,
	.ctrls = ta8880_ctrls,
	.num_ctrls = ARRAY_SIZE(ta8880_ctrls),
	.tvnorms = V4L2_STD_ALL,
	.write = tvchip_write_byte,
	.derive = ta8880_derive,
	.read_status = ta8880_read_status,
};

/* Pin 44 has either crystals for PAL-M and PAL-N or the strap that enables SECAM. */
static int ta8880_parse_crystals(struct tvchip *chip)
{
	static const char name[] = "toshiba,mn-crystal-hz";
	struct device *dev = &chip->client->dev;
	v4l2_std_id fitted = 0;
	u32 hz[2];
	int count;

	if (device_property_present(dev, name)) {
		count = device_property_count_u32(dev, name);
		if (count < 1 || count > ARRAY_SIZE(hz) ||
		    device_property_read_u32_array(dev, name, hz, count))
			return dev_err_probe(dev, -EINVAL, "%s needs one or two values\n", name);

		for (int i = 0; i < count; i++) {
			if (hz[i] != TA8880_PAL_M_HZ && hz[i] != TA8880_PAL_N_HZ)
				return dev_err_probe(dev, -EINVAL, "%s: %u is neither %u nor %u\n",
						     name, hz[i], TA8880_PAL_M_HZ, TA8880_PAL_N_HZ);
			fitted |= hz[i] == TA8880_PAL_M_HZ ? V4L2_STD_PAL_M : TA8880_STD_N;
		}
	} else if (device_property_read_bool(dev, "toshiba,mn-crystal")) {
		fitted = TA8880_STD_MN;
	}

	chip->tvnorms &= ~TA8880_STD_MN | fitted;
	if (fitted)
		chip->tvnorms &= ~V4L2_STD_SECAM;

	return 0;
}

/* Nothing that enters at the external RGB pins reaches the colour-difference pins. */
static int ta8880_parse_output(struct tvchip *chip)
{
	static const char name[] = "toshiba,color-difference-output";
	struct device *dev = &chip->client->dev;
	struct fwnode_handle *insert;

	to_ta8880(chip)->differences = device_property_read_bool(dev, name);
	if (!to_ta8880(chip)->differences)
		return 0;

	insert = fwnode_graph_get_endpoint_by_id(dev_fwnode(dev), TVCHIP_PAD_INSERT, 0,
						 FWNODE_GRAPH_ENDPOINT_NEXT);
	fwnode_handle_put(insert);
	if (insert)
		return dev_err_probe(dev, -EINVAL, "with %s, the RGB input cannot be shown\n",
				     name);

	return 0;
}

static int ta8880_probe(struct i2c_client *client)
{
	struct tvchip *chip = devm_tvchip_alloc(client, &ta8880_desc);
	int ret;

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	ret = ta8880_parse_crystals(chip);
	if (ret)
		return ret;

	ret = ta8880_parse_output(chip);
	if (ret)
		return ret;

	to_ta8880(chip)->bypassed = device_property_read_bool(&client->dev,
							      "toshiba,sharpness-bypassed");

	return devm_tvchip_register(chip);
}

static const struct of_device_id ta8880_of_match[] = {
	{ .compatible = "toshiba,ta8880" },
	{ }
};
MODULE_DEVICE_TABLE(of, ta8880_of_match);

static const struct i2c_device_id ta8880_id[] = {
	{ .name = "ta8880" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, ta8880_id);

static struct i2c_driver ta8880_driver = {
	.driver = {
		.name = "ta8880",
		.of_match_table = ta8880_of_match,
		.pm = pm_sleep_ptr(&tvchip_pm_ops),
	},
	TVCHIPS_I2C_PROBE(ta8880_probe),
	.id_table = ta8880_id,
};
module_i2c_driver(ta8880_driver);

MODULE_DESCRIPTION("Toshiba TA8880 PAL/NTSC/SECAM decoder driver");
MODULE_LICENSE("GPL");
