// SPDX-License-Identifier: GPL-2.0
/* Reads from an emulated bus's node which circuits stand beside its chips. */

#include <linux/property.h>

#include "../board/circuits.h"
#include "bus.h"

#define OSD_BOX		"tvchips,tc90a11-osd-box"
#define OSD_BOX_CELLS	4

static int find_word(const struct board_circuits *circuits, const char *word)
{
	for (unsigned int i = 0; i < circuits->num_pins; i++)
		if (circuits->words[i] && !strcmp(circuits->words[i], word))
			return i;
	return -EINVAL;
}

static int read_list(struct device *dev, const struct board_circuits *circuits, u32 *levels)
{
	struct fwnode_handle *node = dev_fwnode(dev);
	const char *name = circuits->property, *words[CHIP_MAX_PINS];
	int count;

	if (!fwnode_property_present(node, name))
		return 0;
	count = fwnode_property_read_string_array(node, name, words, ARRAY_SIZE(words));
	if (count < 1)
		return dev_err_probe(dev, -EINVAL, "%pfw: %s must list circuits, or be \"none\"\n",
				     node, name);

	for (unsigned int i = 0; i < circuits->num_pins; i++)
		if (circuits->words[i])
			levels[i] = 0;
	if (count == 1 && !strcmp(words[0], "none"))
		return 0;

	for (int i = 0; i < count; i++) {
		int pin = find_word(circuits, words[i]);

		if (pin < 0)
			return dev_err_probe(dev, pin, "%pfw: %s has no circuit \"%s\"\n", node,
					     name, words[i]);
		levels[pin] = 1;
	}
	return 0;
}

static int read_osd_box(struct device *dev, u32 *levels)
{
	const struct chip_pin *pins = dnr_circuits.pins + dnr_osd_box;
	u32 *box = levels + dnr_osd_box;
	bool valid;

	if (!device_property_present(dev, OSD_BOX))
		return 0;

	valid = device_property_count_u32(dev, OSD_BOX) == OSD_BOX_CELLS &&
		!device_property_read_u32_array(dev, OSD_BOX, box, OSD_BOX_CELLS);
	for (unsigned int i = 0; i < OSD_BOX_CELLS; i++)
		valid = valid && box[i] <= pins[i].max;
	if (!valid)
		return dev_err_probe(dev, -EINVAL,
				     "%pfw: %s must be left, top, width and height, within %ux%u\n",
				     dev_fwnode(dev), OSD_BOX, pins[0].max, pins[1].max);
	return 0;
}

int vicvbs_bus_read_circuits(struct device *dev, struct chip *chip)
{
	const struct board_circuits *circuits = board_circuits_of(chip->model);
	u32 *levels = chip->config.pins + chip->model->num_pins;
	int ret;

	if (!circuits)
		return 0;
	ret = read_list(dev, circuits, levels);
	if (ret)
		return ret;
	return circuits == &dnr_circuits ? read_osd_box(dev, levels) : 0;
}
