// SPDX-License-Identifier: GPL-2.0
/* The emulated television board: the module and its drivers. */

#include <linux/debugfs.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <media/tvchips/compat.h>

#include "bus/bus.h"
#include "dsp/kernel.h"
#include "nodes/nodes.h"
#include "player/threads.h"
#include "shipped.h"

static char *board_names[8];
static unsigned int num_board_names;
module_param_array_named(board, board_names, charp, &num_board_names, 0444);
MODULE_PARM_DESC(board, "Shipped boards to make, such as ntsc,multi");

static bool simd = true;
module_param(simd, bool, 0444);
MODULE_PARM_DESC(simd, "Use SSSE3, AVX2 or NEON if the CPU has it (default: yes)");

static char cpu_mask[16];
module_param_string(cpu_mask, cpu_mask, sizeof(cpu_mask), 0444);
MODULE_PARM_DESC(cpu_mask, "The highest instruction set to use: " DSP_LEVEL_NAMES);

module_param_named(threads, vicvbs_thread_count, uint, 0644);
MODULE_PARM_DESC(threads, "Threads for each new stream, at most 16 (default: 0, one for each CPU)");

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
	vicvbs_threads_exit();
}

/* Fills the table of kernels, and leaves the parameters saying what is in use. */
static int __init choose_kernels(void)
{
	unsigned int mask = *cpu_mask ? dsp_cpu_mask(cpu_mask) : DSP_ALL_LEVELS;

	if (!mask) {
		pr_err(KBUILD_MODNAME ": cpu_mask is '%s', not " DSP_LEVEL_NAMES "\n", cpu_mask);
		return -EINVAL;
	}
	if (!simd)
		mask = BIT(DSP_LEVEL_SCALAR);
	if (!tvchips_has_ssse3())
		mask &= ~BIT(DSP_LEVEL_SSSE3);
	if (!tvchips_has_avx2())
		mask &= ~BIT(DSP_LEVEL_AVX2);
	if (!tvchips_has_neon())
		mask &= ~BIT(DSP_LEVEL_NEON);

	dsp_kernels_init(&dsp_kernels, mask);
	simd = dsp_needs_fpu();
	strscpy(cpu_mask, dsp_level_name(dsp_kernels.level), sizeof(cpu_mask));
	return 0;
}

static int __init vicvbs_init(void)
{
	int ret;

	ret = choose_kernels();
	if (ret)
		return ret;

	ret = vicvbs_threads_init();
	if (ret)
		return ret;

	ret = vicvbs_nodes_init();
	if (ret) {
		vicvbs_threads_exit();
		return ret;
	}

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
