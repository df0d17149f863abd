// SPDX-License-Identifier: GPL-2.0
/* How root loads and removes descriptions: /dev/tvboard, and two files in sysfs. */

#include <linux/capability.h>
#include <linux/fs.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "../internal.h"
#include "dtb.h"
#include "load.h"

static int load_open(struct inode *inode, struct file *file)
{
	return capable(CAP_SYS_ADMIN) ? stream_open(inode, file) : -EPERM;
}

/* One write is one description. sysfs would cut it into pages, and could not tell its end. */
static ssize_t load_write(struct file *file, const char __user *data, size_t size, loff_t *position)
{
	/* One byte too many is enough for the parser to name the limit. */
	size_t taken = min_t(size_t, size, DTB_MAX_BYTES + 1);
	void *blob = vmemdup_user(data, taken);
	int ret;

	if (IS_ERR(blob))
		return PTR_ERR(blob);
	ret = tvboard_load(blob, taken, NULL);
	kvfree(blob);
	return ret ?: (ssize_t)size;
}

static const struct file_operations load_fops = {
	.owner = THIS_MODULE,
	.open = load_open,
	.write = load_write,
};

struct miscdevice tvboard_load_device = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = KBUILD_MODNAME,
	.fops = &load_fops,
	.mode = 0600,
};

static ssize_t delete_board_store(struct device_driver *driver, const char *name, size_t count)
{
	return tvboard_unload(name) ?: count;
}
static DRIVER_ATTR_WO(delete_board);

static ssize_t loaded_show(struct device_driver *driver, char *text)
{
	return tvboard_list_loaded(text);
}
static DRIVER_ATTR_RO(loaded);

static struct attribute *load_attrs[] = {
	&driver_attr_delete_board.attr,
	&driver_attr_loaded.attr,
	NULL
};

static const struct attribute_group load_group = { .attrs = load_attrs };

const struct attribute_group *tvboard_load_groups[] = { &load_group, NULL };
