// SPDX-License-Identifier: GPL-2.0
/*
 * Exports DMA buffers as a machine without coherent caches would: the kernel's
 * mapping is a cache, filled when CPU access begins and written back when it
 * ends. User space maps the memory behind it, and so plays the device.
 *
 * Any ioctl on /dev/noncoherent takes a size and gives a buffer's descriptor.
 */
#include <linux/dma-buf.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/vmalloc.h>
#include <media/tvchips/compat.h>

/* Less than zero if more accesses have ended than began. */
static int open_accesses;
module_param(open_accesses, int, 0444);

static void *cache_of(struct dma_buf *buffer)
{
	return buffer->priv + buffer->size;
}

static int begin_access(struct dma_buf *buffer, enum dma_data_direction direction)
{
	if (direction != DMA_TO_DEVICE)
		memcpy(cache_of(buffer), buffer->priv, buffer->size);
	open_accesses++;
	return 0;
}

static int end_access(struct dma_buf *buffer, enum dma_data_direction direction)
{
	if (direction != DMA_FROM_DEVICE)
		memcpy(buffer->priv, cache_of(buffer), buffer->size);
	open_accesses--;
	return 0;
}

static int map_for_kernel(struct dma_buf *buffer, struct iosys_map *map)
{
	iosys_map_set_vaddr(map, cache_of(buffer));
	return 0;
}

static int map_for_user(struct dma_buf *buffer, struct vm_area_struct *vma)
{
	return remap_vmalloc_range(vma, buffer->priv, vma->vm_pgoff);
}

static struct sg_table *map_for_dma(struct dma_buf_attachment *attachment,
				    enum dma_data_direction direction)
{
	return ERR_PTR(-EOPNOTSUPP);
}

static void unmap_for_dma(struct dma_buf_attachment *attachment, struct sg_table *table,
			  enum dma_data_direction direction)
{
}

static void release(struct dma_buf *buffer)
{
	vfree(buffer->priv);
}

static const struct dma_buf_ops buffer_ops = {
	.begin_cpu_access = begin_access,
	.end_cpu_access = end_access,
	.vmap = map_for_kernel,
	.mmap = map_for_user,
	.map_dma_buf = map_for_dma,
	.unmap_dma_buf = unmap_for_dma,
	.release = release,
};

static long export(struct file *file, unsigned int cmd, unsigned long size)
{
	DEFINE_DMA_BUF_EXPORT_INFO(info);
	struct dma_buf *buffer;
	int fd;

	info.ops = &buffer_ops;
	info.flags = O_RDWR;
	info.size = PAGE_ALIGN(size);
	info.priv = vmalloc_user(2 * info.size);
	if (!info.priv)
		return -ENOMEM;

	buffer = dma_buf_export(&info);
	if (IS_ERR(buffer)) {
		vfree(info.priv);
		return PTR_ERR(buffer);
	}
	fd = dma_buf_fd(buffer, O_CLOEXEC);
	if (fd < 0)
		dma_buf_put(buffer);
	return fd;
}

static const struct file_operations fops = {
	.owner = THIS_MODULE,
	.unlocked_ioctl = export,
};

static struct miscdevice device = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = KBUILD_MODNAME,
	.fops = &fops,
};
module_misc_device(device);

TVCHIPS_IMPORT_NS(DMA_BUF);
MODULE_DESCRIPTION("DMA buffers that are not coherent, for tests");
MODULE_LICENSE("GPL");
