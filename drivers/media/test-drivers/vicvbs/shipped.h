/* SPDX-License-Identifier: GPL-2.0 */
/* The shipped boards, which can be made by name on any kernel. */
#ifndef VICVBS_SHIPPED_H
#define VICVBS_SHIPPED_H

#include <linux/sysfs.h>

extern const struct attribute_group *vicvbs_shipped_groups[];

int vicvbs_shipped_new(const char *name);

#endif
