/* SPDX-License-Identifier: GPL-2.0 */
/* The shipped boards, on machines without a device tree. */
#ifndef VICVBS_SWNODE_H
#define VICVBS_SWNODE_H

#include <linux/sysfs.h>

extern const struct attribute_group *vicvbs_swnode_groups[];

int vicvbs_swnode_new(const char *name);
void vicvbs_swnode_delete_all(void);

#endif
