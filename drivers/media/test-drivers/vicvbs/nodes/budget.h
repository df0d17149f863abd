/* SPDX-License-Identifier: GPL-2.0 */
/* Buffer memory, within one limit for all boards. */
#ifndef VICVBS_NODES_BUDGET_H
#define VICVBS_NODES_BUDGET_H

#include <media/v4l2-mem2mem.h>

/**
 * struct vicvbs_buffer - a buffer of any queue, which has one plane
 * @m2m:	what the frameworks know of it
 * @link:	its place among the buffers that have memory
 * @memory:	the allocator's handle of that memory
 * @pages:	what it costs
 */
struct vicvbs_buffer {
	struct v4l2_m2m_buffer m2m;
	struct hlist_node link;
	void *memory;
	unsigned long pages;
};

static inline struct vicvbs_buffer *to_vicvbs_buffer(struct vb2_buffer *vb)
{
	return container_of(to_vb2_v4l2_buffer(vb), struct vicvbs_buffer, m2m.vb);
}

/* For queues of struct vicvbs_buffer, after vicvbs_budget_init(). */
extern struct vb2_mem_ops vicvbs_budget_memops;

void vicvbs_budget_init(void);
void vicvbs_budget_exit(void);

#endif
