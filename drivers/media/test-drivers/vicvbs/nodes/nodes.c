// SPDX-License-Identifier: GPL-2.0
/* Which nodes a board has, and when. */

#include "aliases.h"
#include "budget.h"
#include "live.h"
#include "m2m.h"
#include "node.h"
#include "nodes.h"
#include "picture.h"
#include "raw-vbi.h"
#include "sub.h"

static struct workqueue_struct *workqueue;

/* Files may stay open, but from here on nothing that they do reaches a chip. */
static void remove_nodes(struct vicvbs *dev)
{
	struct vicvbs_node *node;

	/* This comes first, to end the wait of any call that holds the gate for a fence. */
	WRITE_ONCE(dev->gone, true);
	down_write(&dev->gate);
	list_for_each_entry(node, &dev->nodes, link)
		vicvbs_node_unregister(node);
	for (unsigned int id = 0; id < TVBOARD_NUM_PATHS; id++)
		vicvbs_controls_free(&dev->controls[id]);
	vicvbs_aliases_free(&dev->aliases);
	up_write(&dev->gate);
	vicvbs_put(dev);
}

static int add_controls(struct vicvbs *dev, enum tvboard_path id)
{
	return vicvbs_controls_init(&dev->controls[id], &dev->paths[id], &dev->aliases);
}

static int add_live_nodes(struct vicvbs *dev)
{
	struct vicvbs_live *live = vicvbs_live_register(dev);

	if (IS_ERR(live))
		return PTR_ERR(live);
	return vicvbs_picture_register(live) ?: vicvbs_raw_vbi_register(live);
}

/* The order here is that of the nodes' numbers. */
static int add_nodes(struct vicvbs *dev)
{
	int ret = vicvbs_wire_paths(dev->board, dev->paths) ?: add_controls(dev, TVBOARD_MAIN) ?:
		  vicvbs_m2m_register(dev);

	if (!ret && dev->paths[TVBOARD_SUB].connector)
		ret = add_controls(dev, TVBOARD_SUB) ?: vicvbs_sub_register(dev);
	if (!ret && dev->paths[TVBOARD_MAIN].plan.end == PATH_END_PICTURE)
		ret = add_live_nodes(dev);
	return ret;
}

static void set_nodes(struct tvboard *board, struct vicvbs *dev)
{
	mutex_lock(&board->lock);
	board->priv = dev;
	mutex_unlock(&board->lock);
}

static int board_start(struct tvboard *board)
{
	struct vicvbs *dev = vicvbs_alloc(board, workqueue);
	int ret;

	if (!dev)
		return -ENOMEM;

	/* No node can be opened before all are there. */
	down_write(&dev->gate);
	ret = add_nodes(dev);
	if (ret)
		dev->gone = true;
	else
		set_nodes(board, dev);
	up_write(&dev->gate);

	if (ret)
		remove_nodes(dev);
	return ret;
}

static void board_stop(struct tvboard *board)
{
	struct vicvbs *dev = board->priv;

	set_nodes(board, NULL);
	remove_nodes(dev);
}

static void board_source_changed(struct tvboard *board, enum tvboard_path id)
{
	if (board->priv)
		vicvbs_source_changed(board->priv, id);
}

const struct tvboard_ops vicvbs_board_ops = {
	.start = board_start,
	.stop = board_stop,
	.source_changed = board_source_changed,
};

int __init vicvbs_nodes_init(void)
{
	vicvbs_budget_init();

	/* Unbound, so that open files run side by side; frozen before the chips are suspended. */
	workqueue = alloc_workqueue(KBUILD_MODNAME, WQ_UNBOUND | WQ_FREEZABLE, 0);
	return workqueue ? 0 : -ENOMEM;
}

void vicvbs_nodes_exit(void)
{
	destroy_workqueue(workqueue);
	vicvbs_budget_exit();
}
