// SPDX-License-Identifier: GPL-2.0
/* The module, and the driver of boards without capture hardware. */

#include <linux/miscdevice.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include "internal.h"
#include "load/load.h"

static int tvboard_probe(struct platform_device *pdev)
{
	return devm_tvboard_register(&pdev->dev, &tvboard_caption_ops);
}

static const struct of_device_id tvboard_of_match[] = {
	{ .compatible = TVBOARD_REAL },
	{ }
};
MODULE_DEVICE_TABLE(of, tvboard_of_match);

static struct platform_driver tvboard_driver = {
	.probe = tvboard_probe,
	.driver = {
		.name = "tvboard",
		.of_match_table = tvboard_of_match,
		.groups = tvboard_load_groups,
	},
};

static struct platform_driver *const drivers[] = { &tvboard_adapter_driver, &tvboard_driver };

static int __init tvboard_init(void)
{
	int ret;

	ret = tvboard_load_init();
	if (ret)
		return ret;

	ret = tvboard_adapters_watch();
	if (ret)
		goto err_load;

	ret = platform_register_drivers(drivers, ARRAY_SIZE(drivers));
	if (ret)
		goto err_unwatch;

	ret = misc_register(&tvboard_load_device);
	if (ret)
		goto err_drivers;
	return 0;

err_drivers:
	platform_unregister_drivers(drivers, ARRAY_SIZE(drivers));
err_unwatch:
	tvboard_adapters_unwatch();
err_load:
	tvboard_load_exit();
	return ret;
}
module_init(tvboard_init);

static void __exit tvboard_exit(void)
{
	misc_deregister(&tvboard_load_device);
	platform_unregister_drivers(drivers, ARRAY_SIZE(drivers));
	tvboard_adapters_unwatch();
	tvboard_load_exit();
}
module_exit(tvboard_exit);

MODULE_DESCRIPTION("Media device of a television board that firmware describes");
MODULE_LICENSE("GPL");
