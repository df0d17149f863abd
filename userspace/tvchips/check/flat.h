/* SPDX-License-Identifier: GPL-2.0 */
/* Trees from and to their flattened form. */
#ifndef TVCHIPS_FLAT_H
#define TVCHIPS_FLAT_H

#include "tree.h"

bool flat_is_tree(const void *data, size_t size);

/* Returns NULL, or what is wrong with @blob. Every node and property gets @place. */
const char *flat_read(struct dt_node **root, const void *blob, size_t size, struct place place);

/* The result is in the pool. */
void *flat_write(struct dt_node *root, size_t *size);

#endif
