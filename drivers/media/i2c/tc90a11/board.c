// SPDX-License-Identifier: GPL-2.0
/* Toshiba TC90A11: how the board is wired, from firmware. */

#include <linux/property.h>

#include "tc90a11.h"

#define TC90A11_MAX_DELAY_NS	3500
#define TC90A11_MAX_BLNK_NS	1750

#define TC90A11_PLL_CARRIERS	(BIT(TC90A11_CARRIER_NTSC) | BIT(TC90A11_CARRIER_443))
#define TC90A11_ALL_CARRIERS	(BIT(TC90A11_NUM_CARRIERS) - 1)

/* Leaves @value alone if the property is absent. */
static int tc90a11_read_number(struct device *dev, const char *name, int min, int max, int *value)
{
	u32 cell;

	if (!device_property_present(dev, name))
		return 0;
	if (device_property_read_u32(dev, name, &cell) || (s32)cell < min || (s32)cell > max)
		return dev_err_probe(dev, -EINVAL, "%s must be a number from %d to %d\n", name, min,
				     max);

	*value = cell;

	return 0;
}

/* Sets @field to the place of the property's string in @choices, which end with NULL. */
static int tc90a11_read_choice(struct tvchip *chip, const char *name, const char * const *choices,
			       unsigned int field)
{
	struct device *dev = &chip->client->dev;
	const char *text = "";
	int code;

	if (!device_property_present(dev, name))
		return 0;

	device_property_read_string(dev, name, &text);
	code = match_string(choices, -1, text);
	if (code < 0)
		return dev_err_probe(dev, code, "%s cannot be \"%s\"\n", name, text);

	tvchip_field_set(chip->fixed, field, code);

	return 0;
}

static int tc90a11_read_carriers(struct device *dev, const char *name, unsigned int possible,
				 unsigned int *carriers)
{
	int count = device_property_count_u32(dev, name);
	u32 hz[TC90A11_NUM_CARRIERS];

	if (!device_property_present(dev, name))
		return 0;
	if (count < 1 || count > TC90A11_NUM_CARRIERS ||
	    device_property_read_u32_array(dev, name, hz, count))
		return dev_err_probe(dev, -EINVAL, "%s must be a list of subcarriers\n", name);

	for (int i = 0; i < count; i++) {
		if (!(tc90a11_carrier_bit(hz[i]) & possible))
			return dev_err_probe(dev, -EINVAL, "%s cannot have %u Hz\n", name, hz[i]);
		*carriers |= tc90a11_carrier_bit(hz[i]);
	}

	return 0;
}

static int tc90a11_read_clocks(struct tc90a11 *dnr)
{
	struct device *dev = &dnr->chip.client->dev;
	int ret;

	ret = tc90a11_read_carriers(dev, "toshiba,pll-subcarrier-hz", TC90A11_PLL_CARRIERS,
				    &dnr->pll) ?:
	      tc90a11_read_carriers(dev, "toshiba,vcxo-subcarrier-hz", TC90A11_ALL_CARRIERS,
				    &dnr->vcxo);
	if (ret || dnr->pll || dnr->vcxo)
		return ret;

#ifdef TVCHIPS_IN_TREE
	return dev_err_probe(dev, -EINVAL, "neither the PLL nor the VCXO has a subcarrier\n");
#else
	dev_warn(dev, "no toshiba,{pll,vcxo}-subcarrier-hz: assuming that every clock is fitted\n");
	dnr->pll = TC90A11_PLL_CARRIERS;
	dnr->vcxo = TC90A11_ALL_CARRIERS;

	return 0;
#endif
}

static int tc90a11_read_delays(struct tc90a11 *dnr)
{
	struct device *dev = &dnr->chip.client->dev;
	const int most = TC90A11_MAX_DELAY_NS;
	int sync_ns = 0, offset = 0;
	int ret;

	ret = tc90a11_read_number(dev, "toshiba,sync-delay-ns", 0, most, &sync_ns) ?:
	      tc90a11_read_number(dev, "toshiba,luma-delay-ns", 0, most, &dnr->luma_ns) ?:
	      tc90a11_read_number(dev, "toshiba,chroma-delay-ns", 0, most, &dnr->chroma_ns) ?:
	      tc90a11_read_number(dev, "toshiba,blnk-lead-ns", 0, TC90A11_MAX_BLNK_NS,
				  &dnr->blnk_ns) ?:
	      tc90a11_read_number(dev, "toshiba,memory-offset-clocks", -TC90A11_TIMING_LINE,
				  TC90A11_TIMING_MAX - TC90A11_TIMING_FIELD, &offset);
	if (ret)
		return ret;

	dnr->luma_ns -= sync_ns;
	dnr->chroma_ns -= sync_ns;
	dnr->line_timing = TC90A11_TIMING_LINE + offset;
	tvchip_field_set(dnr->chip.fixed, TC90A11_MEMORY_TIMING, TC90A11_TIMING_FIELD + offset);
	tvchip_field_set(dnr->chip.fixed, TC90A11_SYNC_TIMING, TC90A11_TIMING_CENTER);
	tvchip_field_set(dnr->chip.fixed, TC90A11_BURST_GATE, TC90A11_TIMING_CENTER);

	return 0;
}

#ifndef TVCHIPS_IN_TREE
/* Older trees hold the codes of these fields. */
static int tc90a11_read_codes(struct tc90a11 *dnr)
{
	static const struct {
		const char *property;
		u16 field;
		u8 max;
	} codes[] = {
		{ "toshiba,memory-timing", TC90A11_MEMORY_TIMING, TC90A11_TIMING_MAX },
		{ "toshiba,sync-timing", TC90A11_SYNC_TIMING, 127 },
		{ "toshiba,burst-gate", TC90A11_BURST_GATE, 127 },
		{ "toshiba,blnk-delay", TC90A11_BLNK_DELAY, 31 },
		{ "toshiba,v-mask-start", TC90A11_V_MASK_START, 1 },
		{ "toshiba,v-mask-end", TC90A11_V_MASK_END, TC90A11_V_MASK_LATE },
	};
	struct device *dev = &dnr->chip.client->dev;

	for (unsigned int i = 0; i < ARRAY_SIZE(codes); i++) {
		int code = tvchip_field_get(dnr->chip.fixed, codes[i].field);
		int ret = tc90a11_read_number(dev, codes[i].property, 0, codes[i].max, &code);

		if (ret)
			return ret;
		tvchip_field_set(dnr->chip.fixed, codes[i].field, code);
	}

	return tc90a11_read_number(dev, "toshiba,line-memory-timing", 0, TC90A11_TIMING_MAX,
				   &dnr->line_timing);
}

#endif
int tc90a11_read_board(struct tc90a11 *dnr)
{
	static const char * const memories[] = { "upd42280", "msm518221", NULL };
	static const char * const starts[] = { "early", "late", NULL };
	static const char * const ends[] = { "early", "center", "late", NULL };
	struct tvchip *chip = &dnr->chip;
	struct device *dev = &chip->client->dev;
	bool composite = device_property_read_bool(dev, "toshiba,composite-output");
	int ret;

	dnr->no_filter = device_property_read_bool(dev, "toshiba,chroma-filter-bypass");
	dnr->no_ack = device_property_read_bool(dev, "toshiba,no-ack");
	if (dnr->no_ack && !i2c_check_functionality(chip->client->adapter,
						    I2C_FUNC_I2C | I2C_FUNC_PROTOCOL_MANGLING))
		return dev_err_probe(dev, -EOPNOTSUPP, "the adapter cannot do without an ACK\n");

	tvchip_field_set(chip->fixed, TC90A11_YC_MIX,
			 composite != device_property_read_bool(dev, "toshiba,yc-mix-inverted"));
	tvchip_field_set(chip->fixed, TC90A11_C_DAC_ON, !composite);
	tvchip_field_set(chip->fixed, TC90A11_Y_DAC_ON,
			 !device_property_read_bool(dev, "toshiba,y-dac-inverted"));
	tvchip_field_set(chip->fixed, TC90A11_V_MASK_END, TC90A11_V_MASK_LATE);

	ret = tc90a11_read_clocks(dnr) ?: tc90a11_read_delays(dnr) ?:
	      tc90a11_read_choice(chip, "toshiba,memory-type", memories, TC90A11_MEMORY_OKI) ?:
	      tc90a11_read_choice(chip, "toshiba,vcxo-hold-start", starts, TC90A11_V_MASK_START) ?:
	      tc90a11_read_choice(chip, "toshiba,vcxo-hold-end", ends, TC90A11_V_MASK_END);
#ifndef TVCHIPS_IN_TREE
	if (!ret)
		ret = tc90a11_read_codes(dnr);
#endif

	return ret;
}
