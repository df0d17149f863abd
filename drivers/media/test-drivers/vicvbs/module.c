// SPDX-License-Identifier: GPL-2.0
/* The emulated television board: the module, and the lifetime of a board's nodes. */

#include <linux/debugfs.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "dsp/kernel.h"
#include "swnode.h"
#include "vicvbs.h"

static char *board_names[8];
static unsigned int num_board_names;
module_param_array_named(board, board_names, charp, &num_board_names, 0444);
MODULE_PARM_DESC(board, "Shipped boards to make, such as ntsc,multi");

static bool simd = true;
module_param(simd, bool, 0444);
MODULE_PARM_DESC(simd, "Use AVX2 or NEON if the CPU has it (default: yes)");

struct dentry *vicvbs_debugfs;
struct workqueue_struct *vicvbs_workqueue;

static void free_nodes(struct kref *ref)
{
	struct vicvbs *dev = container_of(ref, struct vicvbs, ref);

	if (dev->main.m2m)
		v4l2_m2m_release(dev->main.m2m);
	vicvbs_player_free(&dev->sub.player);
	kvfree(dev);
}

void vicvbs_put(struct vicvbs *dev)
{
	kref_put(&dev->ref, free_nodes);
}

/* Files may stay open, but from here on nothing that they do reaches a chip. */
static void remove_nodes(struct vicvbs *dev)
{
	down_write(&dev->gate);
	WRITE_ONCE(dev->gone, true);
	vicvbs_main_unregister(dev);
	vicvbs_sub_unregister(dev);
	vicvbs_node_unregister(&dev->vbi.node);
	for (unsigned int id = 0; id < TVBOARD_NUM_PATHS; id++)
		vicvbs_controls_free(&dev->paths[id]);
	up_write(&dev->gate);
	vicvbs_put(dev);
}

static int add_nodes(struct vicvbs *dev)
{
	int ret = vicvbs_wire_paths(dev) ?: vicvbs_controls_init(dev, &dev->paths[TVBOARD_MAIN]) ?:
		  vicvbs_main_register(dev);

	if (ret || !vicvbs_has_sub(dev))
		return ret;
	return vicvbs_controls_init(dev, &dev->paths[TVBOARD_SUB]) ?: vicvbs_sub_register(dev) ?:
	       vicvbs_vbi_register(dev);
}

static void set_nodes(struct tvboard *board, struct vicvbs *dev)
{
	mutex_lock(&board->lock);
	board->priv = dev;
	mutex_unlock(&board->lock);
}

static int board_start(struct tvboard *board)
{
	struct vicvbs *dev = kvzalloc(sizeof(*dev), GFP_KERNEL);
	int ret;

	if (!dev)
		return -ENOMEM;

	kref_init(&dev->ref);
	init_rwsem(&dev->gate);
	dev->board = board;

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

static const struct tvboard_ops board_ops = {
	.start = board_start,
	.stop = board_stop,
	.source_changed = board_source_changed,
};

static int board_probe(struct platform_device *pdev)
{
	return devm_tvboard_register(&pdev->dev, &board_ops);
}

static const struct of_device_id board_of_match[] = {
	{ .compatible = "tvchips,vicvbs" },
	{ }
};
MODULE_DEVICE_TABLE(of, board_of_match);

static struct platform_driver board_driver = {
	.probe = board_probe,
	.driver = {
		.name = VICVBS_NAME,
		.of_match_table = board_of_match,
		.groups = vicvbs_swnode_groups,
	},
};

static struct platform_driver *const drivers[] = { &vicvbs_bus_driver, &board_driver };

static void remove_boards(void)
{
	platform_unregister_drivers(drivers, ARRAY_SIZE(drivers));
	vicvbs_swnode_delete_all();
}

static int __init add_boards(void)
{
	int ret = platform_register_drivers(drivers, ARRAY_SIZE(drivers));

	for (unsigned int i = 0; !ret && i < num_board_names; i++) {
		ret = vicvbs_swnode_new(board_names[i]);
		if (ret)
			remove_boards();
	}
	return ret;
}

static void free_shared(void)
{
	debugfs_remove(vicvbs_debugfs);
	destroy_workqueue(vicvbs_workqueue);
}

static int __init vicvbs_init(void)
{
	int ret;

	simd = simd && tvchips_has_simd();
	dsp_use_simd = simd;

	/* Unbound, so that open files run side by side; frozen before the chips are suspended. */
	vicvbs_workqueue = alloc_workqueue(VICVBS_NAME, WQ_UNBOUND | WQ_FREEZABLE, 0);
	if (!vicvbs_workqueue)
		return -ENOMEM;

	vicvbs_debugfs = debugfs_create_dir(VICVBS_NAME, NULL);
	ret = add_boards();
	if (ret)
		free_shared();
	return ret;
}
module_init(vicvbs_init);

static void __exit vicvbs_exit(void)
{
	remove_boards();
	free_shared();
}
module_exit(vicvbs_exit);

MODULE_DESCRIPTION("Emulated boards of Toshiba analog-video chips");
MODULE_LICENSE("GPL");
