// SPDX-License-Identifier: GPL-2.0
/* The driver model and the platform bus. */
#include <standins/all.h>

/* Something to undo when a device's driver goes. */
struct resource {
	struct list_head link;
	void (*action)(void *data);
	void *data;
};

static LIST_HEAD(drivers);
static LIST_HEAD(devices);
static DEFINE_MUTEX(devices_lock);

void driver_register(struct device_driver *driver)
{
	list_add_tail(&driver->link, &drivers);
}

struct device_driver *driver_find(const char *name, const struct bus_type *bus)
{
	struct device_driver *driver;

	list_for_each_entry(driver, &drivers, link)
		if (driver->bus == bus && !strcmp(driver->name, name))
			return driver;
	return NULL;
}

int devm_add_action_or_reset(struct device *dev, void (*action)(void *data), void *data)
{
	struct resource *resource = kzalloc(sizeof(*resource), GFP_KERNEL);

	if (!resource) {
		action(data);
		return -ENOMEM;
	}
	resource->action = action;
	resource->data = data;
	list_add(&resource->link, &dev->resources);
	return 0;
}

void *devm_kzalloc(struct device *dev, size_t size, int flags)
{
	void *memory = kzalloc(size, flags);

	return !memory || devm_add_action_or_reset(dev, free, memory) ? NULL : memory;
}

char *devm_kasprintf(struct device *dev, int flags, const char *format, ...)
{
	va_list args;
	char *text;
	int length;

	va_start(args, format);
	length = vasprintf(&text, format, args);
	va_end(args);
	return length < 0 || devm_add_action_or_reset(dev, free, text) ? NULL : text;
}

static void unbind(struct device *dev)
{
	struct resource *resource, *next;

	list_for_each_entry_safe(resource, next, &dev->resources, link) {
		list_del(&resource->link);
		resource->action(resource->data);
		kfree(resource);
	}
	dev->driver = NULL;
	dev->driver_data = NULL;
}

/* Returns 1 if @dev has a driver afterwards. */
int device_attach(struct device *dev)
{
	struct device_driver *driver;
	int ret;

	list_for_each_entry(driver, &drivers, link) {
		if (dev->driver || driver->bus != dev->bus || !dev->bus->match(dev, driver))
			continue;
		dev->driver = driver;
		ret = dev->bus->probe(dev);
		dev->deferred = ret == -EPROBE_DEFER;
		if (ret)
			unbind(dev);
	}
	return !!dev->driver;
}

void device_release_driver(struct device *dev)
{
	if (dev->driver)
		unbind(dev);
}

void device_register(struct device *dev)
{
	kref_init(&dev->ref);
	mutex_init(&dev->lock);
	INIT_LIST_HEAD(&dev->resources);

	mutex_lock(&devices_lock);
	list_add_tail(&dev->link, &devices);
	mutex_unlock(&devices_lock);
	device_attach(dev);
}

bool device_is_registered(struct device *dev)
{
	return !list_empty(&dev->link);
}

void device_unregister(struct device *dev)
{
	device_release_driver(dev);
	mutex_lock(&devices_lock);
	list_del(&dev->link);
	mutex_unlock(&devices_lock);
	put_device(dev);
}

struct device *get_device(struct device *dev)
{
	kref_get(&dev->ref);
	return dev;
}

static void release(struct kref *ref)
{
	struct device *dev = container_of(ref, struct device, ref);

	if (dev->release)
		dev->release(dev);
}

void put_device(struct device *dev)
{
	if (dev)
		kref_put(&dev->ref, release);
}

/* Gives a reference to the first device on @bus that comes after @start and matches. */
struct device *bus_find_device(const struct bus_type *bus, struct device *start, const void *data,
			       int (*match)(struct device *dev, const void *data))
{
	struct device *dev, *found = NULL;

	mutex_lock(&devices_lock);
	list_for_each_entry(dev, &devices, link) {
		if (!start && dev->bus == bus && match(dev, data)) {
			found = get_device(dev);
			break;
		}
		if (dev == start)
			start = NULL;
	}
	mutex_unlock(&devices_lock);
	return found;
}

static int has_fwnode(struct device *dev, const void *node)
{
	return dev->fwnode == node;
}

struct device *bus_find_device_by_fwnode(const struct bus_type *bus,
					 const struct fwnode_handle *node)
{
	return bus_find_device(bus, NULL, node, has_fwnode);
}

static bool platform_match(struct device *dev, const struct device_driver *driver)
{
	return !strcmp(container_of(dev, struct platform_device, dev)->name, driver->name);
}

static int platform_probe(struct device *dev)
{
	struct platform_driver *driver = container_of(dev->driver, struct platform_driver, driver);

	return driver->probe(container_of(dev, struct platform_device, dev));
}

const struct bus_type platform_bus_type = { platform_match, platform_probe };

void platform_driver_register(struct platform_driver *driver)
{
	driver->driver.bus = &platform_bus_type;
	driver_register(&driver->driver);
}

static int is_deferred(struct device *dev, const void *unused)
{
	return dev->deferred;
}

/* A bus may have been waiting for the GPIO lines of a later one, and so may a chip. */
static void retry_deferred(const struct bus_type *bus)
{
	struct device *dev = NULL;

	while ((dev = bus_find_device(bus, dev, NULL, is_deferred))) {
		device_attach(dev);
		put_device(dev);
	}
}

static void platform_release(struct device *dev)
{
	kfree(container_of(dev, struct platform_device, dev));
}

struct platform_device *platform_device_register_full(const struct platform_device_info *info)
{
	struct platform_device *pdev = kzalloc(sizeof(*pdev), GFP_KERNEL);
	static unsigned int next_id;

	if (!pdev)
		return ERR_PTR(-ENOMEM);

	pdev->name = info->name;
	snprintf(pdev->dev.name, sizeof(pdev->dev.name), "%s.%u.auto", info->name, next_id++);
	pdev->dev.bus = &platform_bus_type;
	pdev->dev.fwnode = info->fwnode;
	pdev->dev.release = platform_release;
	device_register(&pdev->dev);
	retry_deferred(&platform_bus_type);
	retry_deferred(&i2c_bus_type);
	return pdev;
}

void platform_device_unregister(struct platform_device *pdev)
{
	if (pdev)
		device_unregister(&pdev->dev);
}
