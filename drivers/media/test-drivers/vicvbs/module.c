// SPDX-License-Identifier: GPL-2.0
/* The emulated television board: the module and its drivers. */

#include <linux/debugfs.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <media/tvchips/compat.h>

#include "bus/bus.h"
#include "dsp/kernel.h"
#include "nodes/nodes.h"
#include "shipped.h"

static char *board_names[8];
static unsigned int num_board_names;
module_param_array_named(board, board_names, charp, &num_board_names, 0444);
MODULE_PARM_DESC(board, "Shipped boards to make, such as ntsc,multi");

static bool simd = true;
module_param(simd, bool, 0444);
MODULE_PARM_DESC(simd, "Use AVX2 or NEON if the CPU has it (default: yes)");

struct dentry *vicvbs_debugfs;

static int board_probe(struct platform_device *pdev)
{
	return devm_tvboard_register(&pdev->dev, &vicvbs_board_ops);
}

static const struct of_device_id board_of_match[] = {
	{ .compatible = TVBOARD_EMULATED },
	{ }
};
MODULE_DEVICE_TABLE(of, board_of_match);

static struct platform_driver board_driver = {
	.probe = board_probe,
	.driver = {
		.name = KBUILD_MODNAME,
		.of_match_table = board_of_match,
		.groups = vicvbs_shipped_groups,
	},
};

static struct platform_driver *const drivers[] = { &vicvbs_bus_driver, &board_driver };

static void remove_boards(void)
{
	platform_unregister_drivers(drivers, ARRAY_SIZE(drivers));
	tvboard_unload_emulated();
}

static int __init add_boards(void)
{
	int ret = platform_register_drivers(drivers, ARRAY_SIZE(drivers));

	for (unsigned int i = 0; !ret && i < num_board_names; i++) {
		ret = vicvbs_shipped_new(board_names[i]);
		if (ret)
			remove_boards();
	}
	return ret;
}

static void free_shared(void)
{
	debugfs_remove(vicvbs_debugfs);
	vicvbs_nodes_exit();
}

static int __init vicvbs_init(void)
{
	int ret;

	simd = simd && tvchips_has_simd();
	dsp_use_simd = simd;

	ret = vicvbs_nodes_init();
	if (ret)
		return ret;

	vicvbs_debugfs = debugfs_create_dir(KBUILD_MODNAME, NULL);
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
