// SPDX-License-Identifier: GPL-2.0
/* Makes the buses and boards of a description, all or none, and removes them. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/completion.h>
#include <linux/kmod.h>
#include <linux/kref.h>
#include <linux/module.h>
#include <linux/security.h>
#include <linux/slab.h>

#include "../internal.h"
#include "load.h"

#define MAX_LOADED	16
#define MAX_UNITS	32

/* How long removal waits for an emulated bus, which stays while its i2c-dev node is open. */
#define LINGER_MS	1000

/**
 * struct kind - a kind of node that becomes a device
 * @compatible:	its compatible string
 * @driver:	the name of its driver
 * @is_bus:	its children are chips; otherwise it is a board
 * @emulated:	its driver is in the module vicvbs
 */
struct kind {
	const char *compatible;
	const char *driver;
	bool is_bus;
	bool emulated;
};

static const struct kind kinds[] = {
	{ TVBOARD_EMULATED_I2C, "vicvbs-i2c", .is_bus = true, .emulated = true },
	{ TVBOARD_NAMED_I2C, "tvboard-i2c", .is_bus = true },
	{ TVBOARD_EMULATED, "vicvbs", .emulated = true },
	{ TVBOARD_REAL, "tvboard" },
};

/**
 * struct unit - a bus or a board
 * @loaded:	its description
 * @kind:	its kind
 * @fwnode:	its node
 * @name:	a board's name
 * @pdev:	its device, once that is made
 * @removal:	removes an emulated bus
 * @removed:	it has done so
 */
struct unit {
	struct loaded *loaded;
	const struct kind *kind;
	struct fwnode_handle *fwnode;
	char name[TVBOARD_NAME_SIZE];
	struct platform_device *pdev;
	struct work_struct removal;
	struct completion removed;
};

/**
 * struct loaded - a description and its devices
 * @link:	its place in the list
 * @ref:	one for the list, and one for each bus that is being removed
 * @root:	the description
 * @source:	the name of its file or of the shipped board, or empty
 * @shipped:	it may be there several times, and waits for drivers that are not loaded
 * @num_units:	how many devices it has
 * @units:	the buses, then the boards, and then one without a kind
 */
struct loaded {
	struct list_head link;
	struct kref ref;
	struct fwnode_handle *root;
	const char *source;
	bool shipped;
	unsigned int num_units;
	struct unit units[MAX_UNITS + 1];
};

/*
 * Protects the list, which has the newest first, and the making of devices. That can
 * take seconds, so a program that waits for the lock can be killed.
 */
static DEFINE_MUTEX(loaded_lock);
static LIST_HEAD(loaded_list);

/* Counts those too that are off the list and wait for a bus. */
static atomic_t num_loaded;
static struct workqueue_struct *removals;

static const struct kind *kind_of(struct fwnode_handle *fwnode)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(kinds); i++)
		if (tvboard_is_compatible(fwnode, kinds[i].compatible))
			return &kinds[i];
	return NULL;
}

static void release(struct kref *ref)
{
	struct loaded *loaded = container_of(ref, struct loaded, ref);

	fwnode_handle_put(loaded->root);
	kvfree(loaded);
	atomic_dec(&num_loaded);
}

static bool may_linger(const struct unit *unit)
{
	return unit->pdev && unit->kind->is_bus && unit->kind->emulated;
}

static void remove_bus(struct work_struct *work)
{
	struct unit *unit = container_of(work, struct unit, removal);

	platform_device_unregister(unit->pdev);
	complete_all(&unit->removed);
	kref_put(&unit->loaded->ref, release);
}

/* The boards are gone when this returns. finish_removal() must follow, without the lock. */
static void start_removal(struct loaded *loaded)
{
	for (unsigned int i = loaded->num_units; i--;) {
		struct unit *unit = &loaded->units[i];

		if (may_linger(unit)) {
			kref_get(&loaded->ref);
			get_device(&unit->pdev->dev);
			queue_work(removals, &unit->removal);
		} else {
			platform_device_unregister(unit->pdev);
		}
	}
}

static int is_child_of(struct device *dev, const void *parent)
{
	return dev->parent == parent;
}

/* An adapter waits for its users only once it is off the I2C bus, so the time counts from then. */
static bool wait_for_bus(struct unit *unit)
{
	while (tvboard_i2c_has(&unit->pdev->dev, is_child_of))
		wait_for_completion_timeout(&unit->removed, 1);
	return wait_for_completion_timeout(&unit->removed, msecs_to_jiffies(LINGER_MS));
}

static void finish_removal(struct loaded *loaded)
{
	for (struct unit *unit = loaded->units; unit->kind; unit++) {
		if (!may_linger(unit))
			continue;
		if (!wait_for_bus(unit))
			pr_notice("%pfw: the bus is in use, and goes when it is closed\n",
				  unit->fwnode);
		put_device(&unit->pdev->dev);
	}
	kref_put(&loaded->ref, release);
}

static int check_chips(struct fwnode_handle *bus)
{
	struct fwnode_handle *chip;

	fwnode_for_each_child_node(bus, chip) {
		const char *type = tvboard_chip_type(chip);
		int ret;

		if (!tvboard_gets_client(chip))
			continue;
		ret = tvboard_check_resources(chip);
		if (ret) {
			fwnode_handle_put(chip);
			return ret;
		}
		if (type && !driver_find(type, &i2c_bus_type))
			request_module(I2C_MODULE_PREFIX "%s", type);
	}
	return 0;
}

static int add_unit(struct loaded *loaded, struct fwnode_handle *fwnode, const struct kind *kind)
{
	struct unit *unit;

	if (loaded->num_units == MAX_UNITS)
		return description_refuse(fwnode, "more than %u buses and boards", MAX_UNITS);
	if (!driver_find(kind->driver, &platform_bus_type))
		return description_refuse(fwnode, "it needs the module vicvbs");

	unit = &loaded->units[loaded->num_units++];
	unit->loaded = loaded;
	unit->kind = kind;
	unit->fwnode = fwnode;
	INIT_WORK(&unit->removal, remove_bus);
	init_completion(&unit->removed);
	if (kind->is_bus)
		return check_chips(fwnode);

	strscpy(unit->name, tvboard_node_label(fwnode), sizeof(unit->name));
	if (!*unit->name || strpbrk(unit->name, "\t\n"))
		return description_refuse(fwnode, "its label must be a line of text");
	return 0;
}

/*
 * A description of real hardware gives drivers devices and properties as a device tree
 * does, which a locked-down kernel forbids. An emulated board reaches no hardware.
 */
static int check_lockdown(struct fwnode_handle *node)
{
	while ((node = tvboard_description_next(node))) {
		if (!tvboard_is_compatible(node, TVBOARD_NAMED_I2C) &&
		    !tvboard_is_compatible(node, TVBOARD_NAMED_GPIO))
			continue;
		if (!security_locked_down(LOCKDOWN_DEVICE_TREE))
			return 0;
		pr_err("%pfw: the kernel is locked down, and takes only emulated boards\n", node);
		return -EPERM;
	}
	return 0;
}

static int find_units(struct loaded *loaded)
{
	struct fwnode_handle *node;
	bool has_board = false;
	int ret;

	ret = check_lockdown(loaded->root);
	if (ret)
		return ret;

	for (const struct kind *kind = kinds; kind < kinds + ARRAY_SIZE(kinds); kind++) {
		for (node = loaded->root; (node = tvboard_description_next(node));) {
			if (!strcmp(fwnode_get_name(node), "__overlay__"))
				return description_refuse(node, "an overlay cannot be loaded");
			if (kind_of(node) != kind)
				continue;
			ret = add_unit(loaded, node, kind);
			if (ret)
				return ret;
			has_board |= !kind->is_bus;
		}
	}
	if (has_board)
		return 0;
	pr_err("no board: no node is a tvchips,vicvbs or a tvchips,tvboard\n");
	return -EINVAL;
}

static int is_board_named(struct device *dev, const void *name)
{
	/* Only the nodes of a device tree are sure to stay, and loaded boards are in the list. */
	const struct kind *kind = dev->of_node ? kind_of(dev_fwnode(dev)) : NULL;

	return kind && !kind->is_bus &&
	       !strncasecmp(tvboard_name(dev), name, TVBOARD_NAME_SIZE - 1);
}

static struct unit *find_board(struct loaded *loaded, const char *name)
{
	struct unit *unit;

	for (unit = loaded->units; unit->kind; unit++)
		if (!unit->kind->is_bus && !strcasecmp(unit->name, name))
			return unit;
	return NULL;
}

static bool name_is_taken(struct unit *unit)
{
	struct loaded *other;
	struct device *twin;

	list_for_each_entry(other, &loaded_list, link)
		if (find_board(other, unit->name))
			return true;
	twin = bus_find_device(&platform_bus_type, NULL, unit->name, is_board_named);
	put_device(twin);
	return twin || find_board(unit->loaded, unit->name) != unit;
}

/* Users tell boards apart by name, so only copies of a shipped one may share theirs. */
static int check_names(struct loaded *loaded)
{
	struct loaded *other;
	struct unit *unit;

	list_for_each_entry(other, &loaded_list, link) {
		if (*loaded->source && !strcmp(other->source, loaded->source)) {
			pr_err("it is loaded already: unload it first\n");
			return -EEXIST;
		}
	}
	for (unit = loaded->units; unit->kind; unit++) {
		if (!unit->kind->is_bus && name_is_taken(unit)) {
			pr_err("%pfw: there is a board called %s already: give it another label\n",
			       unit->fwnode, unit->name);
			return -EEXIST;
		}
	}
	return 0;
}

/* One by one, also where drivers probe asynchronously, so that their numbers are in order. */
static int add_devices(struct loaded *loaded)
{
	struct unit *unit;

	for (unit = loaded->units; unit->kind; unit++) {
		const struct platform_device_info info = {
			.name = unit->kind->driver,
			.id = PLATFORM_DEVID_AUTO,
			.fwnode = unit->fwnode,
		};
		struct platform_device *pdev;

		pdev = platform_device_register_full(&info);
		if (IS_ERR(pdev))
			return PTR_ERR(pdev);
		unit->pdev = pdev;
		wait_for_device_probe();
	}
	return 0;
}

static bool waits_for_adapter(struct fwnode_handle *bus)
{
	return tvboard_is_compatible(bus, TVBOARD_NAMED_I2C) && tvboard_adapter_is_absent(bus);
}

static bool chip_may_come(struct loaded *loaded, struct fwnode_handle *chip)
{
	struct fwnode_handle *bus = fwnode_get_parent(chip);
	const char *type = tvboard_chip_type(chip);
	bool waits = waits_for_adapter(bus);

	fwnode_handle_put(bus);
	return waits || (loaded->shipped && type && !driver_find(type, &i2c_bus_type));
}

/* driver_override can give the device to a driver whose data are not ours. */
static bool has_own_driver(const struct unit *unit)
{
	const struct device_driver *driver = unit->pdev->dev.driver;

	return driver && !strcmp(driver->name, unit->kind->driver);
}

/* Such a bus is reported itself, and its chips are not to blame. */
static bool is_on_failed_bus(struct loaded *loaded, struct fwnode_handle *chip)
{
	struct fwnode_handle *bus = fwnode_get_parent(chip);

	fwnode_handle_put(bus);
	for (struct unit *unit = loaded->units; unit->kind; unit++)
		if (unit->fwnode == bus)
			return !READ_ONCE(unit->pdev->dev.driver);
	return false;
}

/* Whether a device is at work, or waits only for what may come later. It has logged why not. */
static bool is_sound(struct unit *unit)
{
	struct device *dev = &unit->pdev->dev;
	struct tvboard_part *part;
	struct tvboard *board;
	bool sound = true;

	device_lock_assert(dev);
	if (!has_own_driver(unit)) {
		sound = waits_for_adapter(unit->fwnode);
		if (!sound && unit->kind->is_bus)
			pr_err("%pfw: missing bus: its driver has not bound\n", unit->fwnode);
		return sound;
	}
	if (unit->kind->is_bus)
		return true;

	board = tvboard_of(dev);
	tvboard_for_each_part(board, part) {
		if (tvboard_is_missing(part) && !chip_may_come(unit->loaded, part->fwnode)) {
			if (!is_on_failed_bus(unit->loaded, part->fwnode))
				tvboard_report_missing(board, part);
			sound = false;
		}
	}
	return sound;
}

/* Goes on after a wrong board, so that one try names all that is wrong. */
static int populate(struct loaded *loaded)
{
	struct unit *unit;
	int ret;

	ret = (loaded->shipped ? 0 : check_names(loaded)) ?: add_devices(loaded);
	if (ret)
		return ret;

	for (unit = loaded->units; unit->kind; unit++) {
		device_lock(&unit->pdev->dev);
		if (!is_sound(unit))
			ret = -ENODEV;
		device_unlock(&unit->pdev->dev);
	}
	return ret;
}

static struct loaded *read_description(const void *blob, size_t size, const char *shipped)
{
	struct loaded *loaded = kvzalloc(sizeof(*loaded), GFP_KERNEL);
	int ret;

	if (!loaded)
		return ERR_PTR(-ENOMEM);

	kref_init(&loaded->ref);
	if (atomic_inc_return(&num_loaded) > MAX_LOADED) {
		pr_err("there are %u boards already\n", MAX_LOADED);
		ret = -ENOSPC;
	} else {
		loaded->root = tvboard_description_new(blob, size);
		ret = PTR_ERR_OR_ZERO(loaded->root) ?: find_units(loaded);
	}
	if (ret) {
		kref_put(&loaded->ref, release);
		return ERR_PTR(ret);
	}

	loaded->shipped = shipped;
	loaded->source = shipped ?: "";
	if (!shipped)
		fwnode_property_read_string(loaded->root, "tvchips,source", &loaded->source);
	return loaded;
}

/**
 * tvboard_load() - make the boards that a flattened device tree describes
 * @blob: the tree, which is copied
 * @size: its size
 * @shipped: NULL, or the name of a board of vicvbs, valid until tvboard_unload_emulated()
 *
 * Return: 0 once each board has its nodes or waits for an adapter. After an error,
 * which has been logged, nothing is left.
 */
int tvboard_load(const void *blob, size_t size, const char *shipped)
{
	struct loaded *loaded = read_description(blob, size, shipped);
	int ret;

	if (IS_ERR(loaded))
		return PTR_ERR(loaded);

	if (mutex_lock_killable(&loaded_lock)) {
		kref_put(&loaded->ref, release);
		return -EINTR;
	}
	ret = populate(loaded);
	if (ret)
		start_removal(loaded);
	else
		list_add(&loaded->link, &loaded_list);
	mutex_unlock(&loaded_lock);

	if (ret)
		finish_removal(loaded);
	return ret;
}
EXPORT_SYMBOL_GPL(tvboard_load);

/* Removes the newest description that has a unit which matches, and drops the lock. */
static int unload(bool (*matches)(const struct unit *unit, const char *name), const char *name)
{
	struct loaded *loaded;
	struct unit *unit;

	lockdep_assert_held(&loaded_lock);
	list_for_each_entry(loaded, &loaded_list, link) {
		for (unit = loaded->units; unit->kind; unit++) {
			if (!matches(unit, name))
				continue;
			list_del(&loaded->link);
			start_removal(loaded);
			mutex_unlock(&loaded_lock);
			finish_removal(loaded);
			return 0;
		}
	}
	mutex_unlock(&loaded_lock);
	return -ENODEV;
}

static void unload_all(bool (*matches)(const struct unit *unit, const char *name))
{
	do
		mutex_lock(&loaded_lock);
	while (!unload(matches, NULL));
}

static bool is_named(const struct unit *unit, const char *name)
{
	const char *source = unit->loaded->source;

	return !unit->kind->is_bus &&
	       (sysfs_streq(name, unit->name) || (*source && sysfs_streq(name, source)) ||
		sysfs_streq(name, dev_name(&unit->pdev->dev)));
}

static bool is_emulated(const struct unit *unit, const char *name)
{
	return unit->kind->emulated || unit->loaded->shipped;
}

static bool is_any(const struct unit *unit, const char *name)
{
	return true;
}

/*
 * Removes the newest description that has this source, or a board of this name. The name
 * of a board's device tells copies of a shipped board apart.
 */
int tvboard_unload(const char *name)
{
	if (mutex_lock_killable(&loaded_lock))
		return -EINTR;
	return unload(is_named, name);
}
EXPORT_SYMBOL_GPL(tvboard_unload);

/* For vicvbs, as it leaves. No bus can linger then: an open one holds that module. */
void tvboard_unload_emulated(void)
{
	unload_all(is_emulated);
	flush_workqueue(removals);
}
EXPORT_SYMBOL_GPL(tvboard_unload_emulated);

/* Fills a sysfs buffer with a line for each board: name, state and source, a tab apart. */
int tvboard_list_loaded(char *text)
{
	struct loaded *loaded;
	struct unit *unit;
	int len = 0;

	if (mutex_lock_killable(&loaded_lock))
		return -EINTR;
	list_for_each_entry_reverse(loaded, &loaded_list, link) {
		for (unit = loaded->units; unit->kind; unit++) {
			struct device *dev = &unit->pdev->dev;
			bool ready;

			if (unit->kind->is_bus)
				continue;
			device_lock(dev);
			ready = has_own_driver(unit) && READ_ONCE(tvboard_of(dev)->running);
			device_unlock(dev);
			len += sysfs_emit_at(text, len, "%s\t%s\t%s\n", unit->name,
					     ready ? "ready" : "waiting", loaded->source);
		}
	}
	mutex_unlock(&loaded_lock);
	return len;
}

int __init tvboard_load_init(void)
{
	removals = alloc_workqueue(KBUILD_MODNAME, WQ_UNBOUND, 0);
	return removals ? 0 : -ENOMEM;
}

void tvboard_load_exit(void)
{
	unload_all(is_any);
	destroy_workqueue(removals);
}
