// SPDX-License-Identifier: GPL-2.0
/* Builds the shipped boards from software nodes, by tables made from their .dts files. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "swnode.h"

#define MAX_BOARDS	16
#define PREFIX		"tvchips,"

/* @parent and @remote are indices. Node 0 is the root, so 0 is no @remote. */
struct shipped_node {
	const char *name;
	unsigned int parent;
	unsigned int remote;
	const struct property_entry *properties;
};

struct shipped_board {
	const char *name;
	const struct shipped_node *nodes;
	unsigned int num_nodes;
};

#include "shipped-boards.h"

/* Software nodes are known by their addresses, so each board needs its own. */
struct node {
	struct software_node swnode;
	struct software_node_ref_args remote;
	struct property_entry endpoint[2];
	struct platform_device *pdev;
};

struct board {
	struct list_head list;
	const struct shipped_board *shipped;
	char root_name[24];
	unsigned int num_registered;
	struct node nodes[];
};

/* Protects the list, newest first, and the counts. */
static DEFINE_MUTEX(boards_lock);
static LIST_HEAD(boards);
static unsigned int num_boards, serial;

static int register_node(struct board *board, unsigned int index)
{
	const struct shipped_node *shipped = &board->shipped->nodes[index];
	struct node *node = &board->nodes[index];

	node->swnode.name = index ? shipped->name : board->root_name;
	node->swnode.parent = index ? &board->nodes[shipped->parent].swnode : NULL;
	node->swnode.properties = shipped->properties;
	if (shipped->remote) {
		const struct software_node *remote = &board->nodes[shipped->remote].swnode;

		node->remote = SOFTWARE_NODE_REFERENCE(remote);
		node->endpoint[0] = PROPERTY_ENTRY_REF_ARRAY_LEN("remote-endpoint",
								 &node->remote, 1);
		node->swnode.properties = node->endpoint;
	}
	return software_node_register(&node->swnode);
}

/* Makes a device of @node if its compatible string names @driver. */
static int add_device(struct node *node, const char *driver)
{
	struct platform_device *pdev;
	const char *compatible;
	int ret;

	if (fwnode_property_read_string(software_node_fwnode(&node->swnode), "compatible",
					&compatible) ||
	    !str_has_prefix(compatible, PREFIX) || strcmp(compatible + strlen(PREFIX), driver))
		return 0;

	pdev = platform_device_alloc(driver, PLATFORM_DEVID_AUTO);
	if (!pdev)
		return -ENOMEM;

	ret = device_add_software_node(&pdev->dev, &node->swnode) ?: platform_device_add(pdev);
	if (ret) {
		device_remove_software_node(&pdev->dev);
		platform_device_put(pdev);
		return ret;
	}
	node->pdev = pdev;
	return pdev->dev.driver ? 0 : -ENODEV;
}

static void destroy(struct board *board)
{
	for (unsigned int i = board->num_registered; i--;) {
		struct platform_device *pdev = board->nodes[i].pdev;

		if (!pdev)
			continue;
		platform_device_del(pdev);
		device_remove_software_node(&pdev->dev);
		platform_device_put(pdev);
	}
	for (unsigned int i = board->num_registered; i--;)
		software_node_unregister(&board->nodes[i].swnode);
	list_del(&board->list);
	num_boards--;
	kvfree(board);
}

static int populate(struct board *board)
{
	static const char *const drivers[] = { "vicvbs-i2c", "vicvbs" };
	unsigned int count = board->shipped->num_nodes;
	int ret;

	for (; board->num_registered < count; board->num_registered++) {
		ret = register_node(board, board->num_registered);
		if (ret)
			return ret;
	}
	for (unsigned int d = 0; d < ARRAY_SIZE(drivers); d++) {
		for (unsigned int i = 0; i < count; i++) {
			ret = add_device(&board->nodes[i], drivers[d]);
			if (ret)
				return ret;
		}
	}
	return 0;
}

static int create(const struct shipped_board *shipped)
{
	struct board *board;
	int ret;

	if (num_boards == MAX_BOARDS) {
		pr_err("there are %u boards already\n", MAX_BOARDS);
		return -ENOSPC;
	}

	board = kvzalloc(struct_size(board, nodes, shipped->num_nodes), GFP_KERNEL);
	if (!board)
		return -ENOMEM;

	board->shipped = shipped;
	snprintf(board->root_name, sizeof(board->root_name), "vicvbs-%u", serial++);
	list_add(&board->list, &boards);
	num_boards++;
	ret = populate(board);
	if (ret)
		destroy(board);
	return ret;
}

int vicvbs_swnode_new(const char *name)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(shipped_boards); i++) {
		int ret;

		if (!sysfs_streq(name, shipped_boards[i].name))
			continue;
		mutex_lock(&boards_lock);
		ret = create(&shipped_boards[i]);
		mutex_unlock(&boards_lock);
		return ret;
	}

	pr_err("no board is called \"%.*s\"; there are" SHIPPED_NAMES "\n",
	       (int)strcspn(name, "\n"), name);
	return -EINVAL;
}

void vicvbs_swnode_delete_all(void)
{
	struct board *board, *next;

	mutex_lock(&boards_lock);
	list_for_each_entry_safe(board, next, &boards, list)
		destroy(board);
	mutex_unlock(&boards_lock);
}

static ssize_t new_board_store(struct device_driver *driver, const char *name, size_t count)
{
	return vicvbs_swnode_new(name) ?: count;
}
static DRIVER_ATTR_WO(new_board);

static ssize_t delete_board_store(struct device_driver *driver, const char *name, size_t count)
{
	ssize_t ret = -ENODEV;
	struct board *board;

	mutex_lock(&boards_lock);
	list_for_each_entry(board, &boards, list) {
		if (sysfs_streq(name, board->shipped->name)) {
			destroy(board);
			ret = count;
			break;
		}
	}
	mutex_unlock(&boards_lock);
	return ret;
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

static struct attribute *swnode_attrs[] = {
	&driver_attr_new_board.attr,
	&driver_attr_delete_board.attr,
	&driver_attr_boards.attr,
	NULL
};

static const struct attribute_group swnode_group = { .attrs = swnode_attrs };

const struct attribute_group *vicvbs_swnode_groups[] = { &swnode_group, NULL };
