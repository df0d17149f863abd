// SPDX-License-Identifier: GPL-2.0
/* Loads a description only to hear what the modules say of it, with dummies for real hardware. */
#include "board.h"
#include "kernel/log.h"

/* Every address answers, and reads as zero. */
static int dummy_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int num)
{
	for (int i = 0; i < num; i++)
		if (msgs[i].flags & I2C_M_RD)
			memset(msgs[i].buf, 0, msgs[i].len);
	return num;
}

static u32 dummy_functionality(struct i2c_adapter *adapter)
{
	return U32_MAX;
}

static int dummy_set_line(struct gpio_chip *chip, unsigned int offset, int value)
{
	return 0;
}

static const struct i2c_algorithm dummy_algorithm = { dummy_transfer, dummy_functionality };

static void remove_adapter(void *adapter)
{
	i2c_del_adapter(adapter);
}

static int add_adapter(struct device *dev, unsigned int number)
{
	struct i2c_adapter *adapter = devm_kzalloc(dev, sizeof(*adapter), GFP_KERNEL);

	if (!adapter)
		return -ENOMEM;
	adapter->algo = &dummy_algorithm;
	snprintf(adapter->name, sizeof(adapter->name), ENGINE_DUMMY_ADAPTER, number);
	return i2c_add_adapter(adapter) ?: devm_add_action_or_reset(dev, remove_adapter, adapter);
}

static int dummies_probe(struct platform_device *pdev)
{
	static struct gpio_chip lines = {
		.label = ENGINE_DUMMY_GPIO, .ngpio = U16_MAX, .direction_output = dummy_set_line,
	};
	int ret = devm_gpiochip_add_data(&pdev->dev, &lines, NULL);

	for (unsigned int i = 0; !ret && i < ENGINE_DUMMY_ADAPTERS; i++)
		ret = add_adapter(&pdev->dev, i);
	return ret;
}

static struct platform_driver dummies_driver = { .probe = dummies_probe, .driver.name = "dummies" };

int engine_try(const void *blob, size_t size,
	       void (*log)(void *context, int priority, const char *message), void *context)
{
	const struct platform_device_info info = { .name = dummies_driver.driver.name };
	struct log_sink sink = { log, context, .by_node = true };
	struct platform_device *dummies;
	int ret;

	ret = driver_find("vicvbs", &platform_bus_type) ? 0 : engine_init(NULL);
	if (ret)
		return ret;
	if (!driver_find(info.name, &platform_bus_type))
		platform_driver_register(&dummies_driver);
	dummies = platform_device_register_full(&info);
	if (IS_ERR(dummies))
		return PTR_ERR(dummies);

	log_swap(&sink);
	ret = tvboard_load(blob, size, NULL);
	if (!ret)
		WARN_ON(tvboard_unload(ENGINE_TRIAL_SOURCE));
	log_swap(&sink);
	platform_device_unregister(dummies);
	return ret;
}
