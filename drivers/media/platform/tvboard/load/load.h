/* SPDX-License-Identifier: GPL-2.0 */
/* Boards from descriptions that are given at run time. */
#ifndef TVBOARD_LOAD_H
#define TVBOARD_LOAD_H

#include <linux/i2c.h>
#include <linux/property.h>

struct gpio_desc;

/* Like tvboard_refuse(), where there is no device yet. */
#define description_refuse(fwnode, fmt, ...) \
	({ pr_err(KBUILD_MODNAME ": %pfw: " fmt "\n", fwnode, ##__VA_ARGS__); -EINVAL; })

/* description.c */
bool tvboard_is_description(const struct fwnode_handle *fwnode);
struct fwnode_handle *tvboard_description_new(const void *blob, size_t size);
struct fwnode_handle *tvboard_description_next(struct fwnode_handle *fwnode);
const char *tvboard_description_property(struct fwnode_handle *fwnode, unsigned int index);

/* resources.c */
int tvboard_check_resources(struct fwnode_handle *chip);
int devm_tvboard_add_resources(struct device *dev, struct i2c_adapter *adapter);
struct gpio_desc *tvboard_description_gpio(struct device *dev, struct fwnode_handle *node,
					   const char *name, unsigned int index, const char *label);

/* load.c */
int tvboard_list_loaded(char *text);
int tvboard_load_init(void);
void tvboard_load_exit(void);

/* files.c */
extern const struct attribute_group *tvboard_load_groups[];
extern struct miscdevice tvboard_load_device;

#endif
