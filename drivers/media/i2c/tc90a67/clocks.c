// SPDX-License-Identifier: GPL-2.0
/* Toshiba TC90A67: the clocks at the XI, CKP and CKC pins */

#include <linux/clk.h>
#include <linux/property.h>

#include "tc90a67.h"

/**
 * struct tc90a67_clock - a clock input
 * @name:	its entry in "clock-names"
 * @hz:		the rates that the pin takes; the second may be 0
 * @ppm:	by how much a clock may differ from them
 * @wanted:	the rates in words
 */
struct tc90a67_clock {
	const char *name;
	u32 hz[2];
	u32 ppm;
	const char *wanted;
};

/*
 * The subcarriers are made from the crystal. The other two clocks follow a line
 * rate, and get the tolerance that the datasheet gives for the chip's own VCO.
 */
static const struct tc90a67_clock tc90a67_clocks[] = {
	{ "xi", { 42000000 }, 100, "42 MHz" },
	{ "ckp", { 24000000, 48000000 }, 100000, "24 or 48 MHz" },
	{ "ckc", { 24000000 }, 100000, "24 MHz" },
};

static bool tc90a67_clock_fits(const struct tc90a67_clock *input, unsigned long rate)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(input->hz) && input->hz[i]; i++) {
		u32 margin = input->hz[i] / 1000000 * input->ppm;

		if (rate >= input->hz[i] - margin && rate <= input->hz[i] + margin)
			return true;
	}

	return false;
}

static int tc90a67_get_clock(struct device *dev, const struct tc90a67_clock *input)
{
	struct clk *clk = devm_clk_get_optional_enabled(dev, input->name);

	if (IS_ERR(clk))
		return dev_err_probe(dev, PTR_ERR(clk), "cannot get clock %s\n", input->name);
	if (!tc90a67_clock_fits(input, clk_get_rate(clk)))
		return dev_err_probe(dev, -EINVAL, "clock %s has %lu Hz, but the pin takes %s\n",
				     input->name, clk_get_rate(clk), input->wanted);

	return 0;
}

/* Checks the clocks that firmware names, and keeps them running while the driver is bound. */
int tc90a67_get_clocks(struct device *dev)
{
	const char *names[ARRAY_SIZE(tc90a67_clocks)];
	int count, ret;

	if (!device_property_present(dev, "clocks"))
		return 0;

	count = fwnode_property_read_string_array(dev_fwnode(dev), "clock-names", names,
						  ARRAY_SIZE(names));
	if (count <= 0)
		return dev_err_probe(dev, -EINVAL, "clocks needs clock-names\n");

	for (int i = 0; i < count; i++) {
		const struct tc90a67_clock *input = NULL;

		for (unsigned int j = 0; j < ARRAY_SIZE(tc90a67_clocks); j++)
			if (!strcmp(names[i], tc90a67_clocks[j].name))
				input = &tc90a67_clocks[j];
		if (!input)
			return dev_err_probe(dev, -EINVAL, "clock %s is not xi, ckp or ckc\n",
					     names[i]);

		ret = tc90a67_get_clock(dev, input);
		if (ret)
			return ret;
	}

	return 0;
}
