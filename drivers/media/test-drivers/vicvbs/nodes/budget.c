// SPDX-License-Identifier: GPL-2.0
/*
 * The vmalloc allocator of videobuf2, with a limit. The count is kept where
 * memory is taken and given back, and not in buf_init() and buf_cleanup(): the
 * first comes only after the memory is mapped, and videobuf2 leaves out the
 * second when it drops the memory of a buffer that it refuses.
 */

#include <linux/dma-buf.h>
#include <linux/hashtable.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/workqueue.h>
#include <media/videobuf2-vmalloc.h>

#include "budget.h"

/* User-Mode Linux needs a host mapping for each page, and panics past the host's 65,530. */
static unsigned int buffer_mib = IS_ENABLED(CONFIG_UML) ? 128 : 512;
module_param(buffer_mib, uint, 0644);
MODULE_PARM_DESC(buffer_mib, "Limit on the buffers of all boards together, in MiB");

static atomic_long_t pages_in_use;

/* Memory is given back by its handle alone, so this finds the buffer that it was charged to. */
static DEFINE_HASHTABLE(owners, 6);
static DEFINE_SPINLOCK(owners_lock);

/**
 * struct orphan - memory that has left its queue, but is still mapped or exported
 * @link:	its place in the list of orphans
 * @memory:	the allocator's handle, with one reference that keeps it valid
 * @pages:	what it costs
 *
 * The allocator does not tell when its other users let go, so that is looked for
 * at each allocation, and once a second.
 */
struct orphan {
	struct list_head link;
	void *memory;
	unsigned long pages;
};

static LIST_HEAD(orphans);
static DEFINE_MUTEX(orphans_lock);

/* Gives back the orphans that nothing else uses, or @all. Returns true if any are left. */
static bool reap(bool all)
{
	struct orphan *orphan, *next;
	bool left;

	mutex_lock(&orphans_lock);
	list_for_each_entry_safe(orphan, next, &orphans, link) {
		if (!all && vb2_vmalloc_memops.num_users(orphan->memory) > 1)
			continue;
		list_del(&orphan->link);
		vb2_vmalloc_memops.put(orphan->memory);
		atomic_long_sub(orphan->pages, &pages_in_use);
		kfree(orphan);
	}
	left = !list_empty(&orphans);
	mutex_unlock(&orphans_lock);
	return left;
}

static void reap_later(struct work_struct *work)
{
	if (reap(false))
		schedule_delayed_work(to_delayed_work(work), HZ);
}

static DECLARE_DELAYED_WORK(reaper, reap_later);

static bool overdrawn(void)
{
	reap(false);
	return atomic_long_read(&pages_in_use) > (u64)READ_ONCE(buffer_mib) << (20 - PAGE_SHIFT);
}

static void charge(struct vb2_buffer *vb, u64 size)
{
	struct vicvbs_buffer *buffer = to_vicvbs_buffer(vb);

	buffer->pages = PFN_UP(size);
	atomic_long_add(buffer->pages, &pages_in_use);
}

/* Follows charge(), with what the allocator gave. */
static void *settle(struct vb2_buffer *vb, void *memory)
{
	struct vicvbs_buffer *buffer = to_vicvbs_buffer(vb);

	if (IS_ERR_OR_NULL(memory)) {
		atomic_long_sub(buffer->pages, &pages_in_use);
		return memory;
	}

	spin_lock(&owners_lock);
	buffer->memory = memory;
	hash_add(owners, &buffer->link, (unsigned long)memory);
	spin_unlock(&owners_lock);
	return memory;
}

/* Parts @memory from its buffer, and returns the pages that were charged for it. */
static unsigned long disown(void *memory)
{
	struct vicvbs_buffer *buffer;
	unsigned long pages = 0;

	spin_lock(&owners_lock);
	hash_for_each_possible(owners, buffer, link, (unsigned long)memory) {
		if (buffer->memory == memory) {
			hash_del(&buffer->link);
			pages = buffer->pages;
			break;
		}
	}
	spin_unlock(&owners_lock);
	return pages;
}

static void refund(void *memory)
{
	atomic_long_sub(disown(memory), &pages_in_use);
}

static void *alloc(struct vb2_buffer *vb, struct device *dev, unsigned long size)
{
	charge(vb, size);
	return settle(vb, overdrawn() ? ERR_PTR(-ENOMEM) : vb2_vmalloc_memops.alloc(vb, dev, size));
}

static void put(void *memory)
{
	struct orphan *orphan;

	if (vb2_vmalloc_memops.num_users(memory) == 1) {
		refund(memory);
		vb2_vmalloc_memops.put(memory);
		return;
	}

	orphan = kmalloc(sizeof(*orphan), GFP_KERNEL | __GFP_NOFAIL);
	orphan->memory = memory;
	orphan->pages = disown(memory);
	mutex_lock(&orphans_lock);
	list_add(&orphan->link, &orphans);
	mutex_unlock(&orphans_lock);
	schedule_delayed_work(&reaper, HZ);
}

static void *get_userptr(struct vb2_buffer *vb, struct device *dev, unsigned long address,
			 unsigned long size)
{
	charge(vb, size);
	return settle(vb, overdrawn() ? ERR_PTR(-ENOMEM) :
					vb2_vmalloc_memops.get_userptr(vb, dev, address, size));
}

static void put_userptr(void *memory)
{
	refund(memory);
	vb2_vmalloc_memops.put_userptr(memory);
}

/* All of @dmabuf will be mapped, whatever @size is. */
static void *attach_dmabuf(struct vb2_buffer *vb, struct device *dev, struct dma_buf *dmabuf,
			   unsigned long size)
{
	charge(vb, dmabuf->size);
	return settle(vb, vb2_vmalloc_memops.attach_dmabuf(vb, dev, dmabuf, size));
}

/* The refusal is here because videobuf2 keeps its reference if attaching fails. */
static int map_dmabuf(void *memory)
{
	return overdrawn() ? -ENOMEM : vb2_vmalloc_memops.map_dmabuf(memory);
}

static void detach_dmabuf(void *memory)
{
	refund(memory);
	vb2_vmalloc_memops.detach_dmabuf(memory);
}

struct vb2_mem_ops vicvbs_budget_memops __ro_after_init;

void __init vicvbs_budget_init(void)
{
	struct vb2_mem_ops *ops = &vicvbs_budget_memops;

	*ops = vb2_vmalloc_memops;
	ops->alloc = alloc;
	ops->put = put;
	ops->get_userptr = get_userptr;
	ops->put_userptr = put_userptr;
	ops->attach_dmabuf = attach_dmabuf;
	ops->map_dmabuf = map_dmabuf;
	ops->detach_dmabuf = detach_dmabuf;
}

/* An exported buffer does not hold this module. Its last user frees it. */
void vicvbs_budget_exit(void)
{
	cancel_delayed_work_sync(&reaper);
	reap(true);
}
