/* SPDX-License-Identifier: GPL-2.0 */
/* The sliced VBI node, as the sub-picture's stream feeds it. */
#ifndef VICVBS_NODES_VBI_H
#define VICVBS_NODES_VBI_H

#include <linux/types.h>

struct rw_semaphore;
struct vicvbs;
struct vicvbs_vbi;

/* Gives NULL if the board has no slicer. @lock is that of the sub-picture's stream. */
struct vicvbs_vbi *vicvbs_vbi_register(struct vicvbs *dev, struct rw_semaphore *lock);

/* These need that lock for writing, and take NULL. */
void vicvbs_vbi_set_fed(struct vicvbs_vbi *vbi, bool fed);
bool vicvbs_vbi_has_room(struct vicvbs_vbi *vbi);
void vicvbs_vbi_field(struct vicvbs_vbi *vbi);

#endif
