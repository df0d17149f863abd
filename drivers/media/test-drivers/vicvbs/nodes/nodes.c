// SPDX-License-Identifier: GPL-2.0
/* Which nodes a board has, and when. */

#include "aliases.h"
#include "budget.h"
#include "feed.h"
#include "m2m.h"
#include "node.h"
#include "nodes.h"
#include "overlay.h"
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
	cancel_work_sync(&dev->switched);
	if (dev->live)
		vicvbs_live_stop(dev->live);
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
	int ret;

	ret = vicvbs_live_create(dev);
	if (!ret)
		ret = vicvbs_feeds_register(dev->live);
	if (!ret)
		ret = vicvbs_picture_register(dev->live);
	if (!ret)
		ret = vicvbs_raw_vbi_register(dev->live);
	if (!ret && dev->paths[TVBOARD_MAIN].rgb.connector)
		ret = vicvbs_overlay_register(dev);
	return ret;
}

/* The order here is that of the nodes' numbers. */
static int add_nodes(struct vicvbs *dev)
{
	int ret = vicvbs_wire_paths(dev->board, dev->paths) ?: add_controls(dev, TVBOARD_MAIN) ?:
		  vicvbs_m2m_register(dev);

	if (!ret && tvboard_connector(dev->board, TVBOARD_SUB))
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

static void update_controls(struct work_struct *work)
{
	struct vicvbs *dev = container_of(work, struct vicvbs, switched);

	vicvbs_sources_update(&dev->controls[TVBOARD_MAIN].sources);
}

static int board_start(struct tvboard *board)
{
	struct vicvbs *dev = vicvbs_alloc(board, workqueue);
	int ret;

	if (!dev)
		return -ENOMEM;

	INIT_WORK(&dev->switched, update_controls);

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

/* The buffers of the mem2mem node are laid out for one kind of connector. */
static int board_may_switch(struct tvboard *board, const struct tvboard_part *connector)
{
	struct vicvbs *dev = board->priv;

	if (!dev)
		return -EBUSY;
	if (connector->kind == board->connector[TVBOARD_MAIN]->kind)
		return 0;
	return atomic_read(&dev->layout_users) ? -EBUSY : 0;
}

static void board_switched(struct tvboard *board)
{
	struct vicvbs *dev = board->priv;
	struct vicvbs_node *node;

	list_for_each_entry(node, &dev->nodes, link)
		if (node->vdev.tvnorms)
			WRITE_ONCE(node->vdev.tvnorms, tvboard_tvnorms(board, node->path->id));
	if (dev->live)
		vicvbs_live_wake(dev->live);
	queue_work(dev->workqueue, &dev->switched);
}

const struct tvboard_ops vicvbs_board_ops = {
	.start = board_start,
	.stop = board_stop,
	.source_changed = board_source_changed,
	.may_switch = board_may_switch,
	.switched = board_switched,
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
