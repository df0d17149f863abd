// SPDX-License-Identifier: GPL-2.0
/*
 * Analog multiplexers, which GPIOs switch.
 *
 * The kernel's own driver for "video-mux" cannot serve here: it waits for a
 * sub-device behind each input, and a connector has none.
 */

#include <linux/gpio/consumer.h>
#include <linux/of.h>

#include "internal.h"
#include "load/load.h"

#define LINES		"mux-gpios"

/* In the second cell of a GPIO */
#define CELL_ACTIVE_LOW	BIT(0)

/* The node that names the lines: the multiplexer's own, or the "gpio-mux" that it refers to. */
static struct fwnode_handle *get_holder(struct tvboard *board, struct tvboard_part *mux)
{
	struct fwnode_handle *holder;

	if (!fwnode_property_present(mux->fwnode, "mux-controls"))
		return fwnode_handle_get(mux->fwnode);

	holder = fwnode_find_reference(mux->fwnode, "mux-controls", 0);
	if (!IS_ERR(holder) && tvboard_is_compatible(holder, "gpio-mux"))
		return holder;

	fwnode_handle_put(holder);
	return ERR_PTR(tvboard_refuse(board, mux->fwnode, "mux-controls must name a gpio-mux"));
}

/* Counts the lines, and finds those that are pins of the board's own chips. */
int tvboard_mux_read(struct tvboard *board, struct tvboard_part *mux)
{
	struct fwnode_handle *holder = get_holder(board, mux);
	struct fwnode_reference_args args;

	if (IS_ERR(holder))
		return PTR_ERR(holder);

	while (mux->num_lines < TVBOARD_MAX_LINES &&
	       !fwnode_property_get_reference_args(holder, LINES, "#gpio-cells", 0, mux->num_lines,
						   &args)) {
		struct tvboard_line *line = &mux->lines[mux->num_lines++];

		line->chip = tvboard_find_part(board, args.fwnode);
		line->active_low = args.nargs > 1 && args.args[1] & CELL_ACTIVE_LOW;
		fwnode_handle_put(args.fwnode);
	}
	fwnode_handle_put(holder);

	if (BIT(mux->num_lines) < mux->output)
		return tvboard_refuse(board, mux->fwnode,
				      LINES " gives %u lines, which cannot choose among %u inputs",
				      mux->num_lines, mux->output);
	return 0;
}

static struct gpio_desc *get_line(struct tvboard *board, struct tvboard_part *mux,
				  struct fwnode_handle *holder, unsigned int index)
{
	const struct tvboard_part *chip = mux->lines[index].chip;

	if (is_of_node(holder))
		return fwnode_gpiod_get_index(holder, "mux", index, GPIOD_OUT_LOW, mux->name);

	/* A chip's GPIO controller has the name of its sub-device. */
	return tvboard_description_gpio(board->dev, holder, LINES, index,
					chip && chip->sd ? chip->sd->name : NULL);
}

/* A chip's pin exists only while its driver is bound, so lines are held only while all are. */
int tvboard_mux_get(struct tvboard *board, struct tvboard_part *mux)
{
	struct fwnode_handle *holder = get_holder(board, mux);
	int ret = PTR_ERR_OR_ZERO(holder);

	for (unsigned int i = 0; !ret && i < mux->num_lines; i++) {
		struct gpio_desc *gpio = get_line(board, mux, holder, i);

		if (IS_ERR(gpio))
			ret = dev_err_probe(board->dev, PTR_ERR(gpio),
					    "%pfw: cannot get line %u of " LINES "\n", holder, i);
		else
			mux->lines[i].gpio = gpio;
	}
	fwnode_handle_put(holder);
	return ret;
}

void tvboard_mux_put(struct tvboard_part *mux)
{
	for (unsigned int i = 0; i < mux->num_lines; i++) {
		if (mux->lines[i].gpio)
			gpiod_put(mux->lines[i].gpio);
		mux->lines[i].gpio = NULL;
	}
}

/* Setting the direction reports a bus error on every kernel; setting the value does not. */
int tvboard_mux_select(struct tvboard_part *mux, unsigned int port)
{
	int ret = 0;

	for (unsigned int i = 0; !ret && i < mux->num_lines; i++)
		ret = gpiod_direction_output(mux->lines[i].gpio, port >> i & 1);
	return ret;
}
