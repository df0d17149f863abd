/* SPDX-License-Identifier: GPL-2.0 */
/* The module's directory in debugfs, and allocations that fail to order. */
#ifndef VICVBS_DEBUG_H
#define VICVBS_DEBUG_H

#include <linux/types.h>

extern struct dentry *vicvbs_debugfs;

bool vicvbs_allocation_fails(void);
void *vicvbs_zalloc(size_t size);

#endif
