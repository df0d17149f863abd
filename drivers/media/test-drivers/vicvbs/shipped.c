// SPDX-License-Identifier: GPL-2.0
/* The shipped boards: their .dts files are compiled in, and loaded as any other description. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/device.h>
#include <linux/string.h>
#include <media/tvchips/tvboard.h>

#include "shipped.h"

struct shipped_board {
	const char *name;
	const u8 *blob;
	size_t size;
};

#include "shipped-boards.h"

int vicvbs_shipped_new(const char *name)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(shipped_boards); i++) {
		const struct shipped_board *board = &shipped_boards[i];

		if (sysfs_streq(name, board->name))
			return tvboard_load(board->blob, board->size, board->name);
	}

	pr_err("no board is called \"%.*s\"; there are" SHIPPED_NAMES "\n",
	       (int)strcspn(name, "\n"), name);
	return -EINVAL;
}

static ssize_t new_board_store(struct device_driver *driver, const char *name, size_t count)
{
	return vicvbs_shipped_new(name) ?: count;
}
static DRIVER_ATTR_WO(new_board);

static ssize_t delete_board_store(struct device_driver *driver, const char *name, size_t count)
{
	return tvboard_unload(name) ?: count;
}
static DRIVER_ATTR_WO(delete_board);

static ssize_t boards_show(struct device_driver *driver, char *text)
{
	int len = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(shipped_boards); i++)
		len += sysfs_emit_at(text, len, "%s\n", shipped_boards[i].name);
	return len;
}
static DRIVER_ATTR_RO(boards);

static struct attribute *shipped_attrs[] = {
	&driver_attr_new_board.attr,
	&driver_attr_delete_board.attr,
	&driver_attr_boards.attr,
	NULL
};

static const struct attribute_group shipped_group = { .attrs = shipped_attrs };

const struct attribute_group *vicvbs_shipped_groups[] = { &shipped_group, NULL };
