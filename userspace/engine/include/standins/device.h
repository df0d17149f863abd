/* SPDX-License-Identifier: GPL-2.0 */
/* The driver model: devices, drivers, managed resources and the platform bus. */
#ifndef STANDINS_DEVICE_H
#define STANDINS_DEVICE_H

#include "list.h"
#include "property.h"
#include "sync.h"

struct device_driver;

/**
 * struct bus_type - a kind of bus
 * @match:	says whether @driver is the one for @dev
 * @probe:	calls the probe function of &device.driver
 */
struct bus_type {
	bool (*match)(struct device *dev, const struct device_driver *driver);
	int (*probe)(struct device *dev);
};

struct device {
	char name[32];
	const struct bus_type *bus;
	struct device *parent;
	struct fwnode_handle *fwnode;
	void *of_node;
	struct device_driver *driver;
	void *driver_data;
	void (*release)(struct device *dev);

	struct kref ref;
	struct mutex lock; /* held while a driver is bound or unbound */
	struct list_head link;
	struct list_head resources;
	bool deferred;
};

struct dev_pm_ops {
	int (*suspend)(struct device *dev);
	int (*resume)(struct device *dev);
};

#define SYSTEM_SLEEP_PM_OPS(down, up)	.suspend = (down), .resume = (up),
#define pm_sleep_ptr(ops)		(ops)

struct device_driver {
	const char *name;
	const struct bus_type *bus;
	struct module *owner;
	const struct of_device_id *of_match_table;
	const struct dev_pm_ops *pm;
	struct list_head link;
};

struct attribute {
	const char *name;
};

struct attribute_group {
	struct attribute **attrs;
};

struct driver_attribute {
	struct attribute attr;
	ssize_t (*show)(struct device_driver *driver, char *text);
	ssize_t (*store)(struct device_driver *driver, const char *text, size_t count);
};

#define DRIVER_ATTR_RO(n)	struct driver_attribute driver_attr_##n = { { #n }, n##_show }
#define DRIVER_ATTR_WO(n) \
	struct driver_attribute driver_attr_##n = { { #n }, NULL, n##_store }

#define dev_name(dev)				((const char *)(dev)->name)
#define dev_get_drvdata(dev)			((dev)->driver_data)
#define dev_set_drvdata(dev, data)		((dev)->driver_data = (data))
#define device_set_node(dev, node)		((dev)->fwnode = (node))
#define device_lock(dev)			mutex_lock(&(dev)->lock)
#define device_unlock(dev)			mutex_unlock(&(dev)->lock)
#define device_lock_assert(dev)			((void)(dev))
#define device_disable_async_suspend(dev)	((void)(dev))
#define wait_for_device_probe()			((void)0)

/* Every driver is registered before the first device. Probing is synchronous. */
void driver_register(struct device_driver *driver);
struct device_driver *driver_find(const char *name, const struct bus_type *bus);
void device_register(struct device *dev);
void device_unregister(struct device *dev);
bool device_is_registered(struct device *dev);
int device_attach(struct device *dev);
void device_release_driver(struct device *dev);
struct device *get_device(struct device *dev);
void put_device(struct device *dev);
struct device *bus_find_device(const struct bus_type *bus, struct device *start, const void *data,
			       int (*match)(struct device *dev, const void *data));
struct device *bus_find_device_by_fwnode(const struct bus_type *bus,
					 const struct fwnode_handle *node);

int devm_add_action_or_reset(struct device *dev, void (*action)(void *data), void *data);
void *devm_kzalloc(struct device *dev, size_t size, int flags);
char *__printf(3, 4) devm_kasprintf(struct device *dev, int flags, const char *format, ...);

#define devm_kstrdup(dev, text, flags)	devm_kasprintf(dev, flags, "%s", text)

/* No adapter is ever plugged in, so there is nothing to be told of. */
struct notifier_block {
	int (*notifier_call)(struct notifier_block *block, unsigned long action, void *data);
};

enum { NOTIFY_DONE, BUS_NOTIFY_ADD_DEVICE, BUS_NOTIFY_REMOVED_DEVICE };

#define bus_register_notifier(bus, block)		((void)(block), 0)
#define bus_unregister_notifier(bus, block)		((void)(block))
#define bus_for_each_dev(bus, start, data, function)	((void)(function))

#define PLATFORM_DEVID_AUTO	(-2)

struct platform_device {
	struct device dev;
	const char *name;
};

struct platform_device_info {
	const char *name;
	int id;
	struct fwnode_handle *fwnode;
};

struct platform_driver {
	int (*probe)(struct platform_device *pdev);
	struct device_driver driver;
};

extern const struct bus_type platform_bus_type;

void platform_driver_register(struct platform_driver *driver);
struct platform_device *platform_device_register_full(const struct platform_device_info *info);
void platform_device_unregister(struct platform_device *pdev);

#endif
