// SPDX-License-Identifier: GPL-2.0
/*
 * The file system "hostio": hostfs, except that read() and write() go straight
 * to the host. hostfs itself moves one page at a time, through the guest's cache.
 *
 * Everything else is the guest kernel's own hostfs, compiled a second time.
 */
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/pagemap.h>
#include <linux/uio.h>

#include "hostio.h"

static ssize_t hostio_read(struct kiocb *iocb, struct iov_iter *to);
static ssize_t hostio_write(struct kiocb *iocb, struct iov_iter *from);

#pragma push_macro("module_init")
#undef module_init
#undef module_exit
#define module_init(function)	static inline void hostio_skip_init(void) { (void)(function); }
#define module_exit(function)	static inline void hostio_skip_exit(void) { (void)(function); }
#define generic_file_read_iter	hostio_read
#define generic_file_write_iter	hostio_write
#include "hostfs_kern.c"
#undef generic_file_read_iter
#undef generic_file_write_iter
#pragma pop_macro("module_init")

/* While a file is mapped, the guest's cache may be newer than the host's file at any moment. */
static bool needs_cache(const struct kiocb *iocb, const struct iov_iter *iter)
{
	return mapping_mapped(iocb->ki_filp->f_mapping) || !user_backed_iter(iter);
}

static ssize_t transfer(struct kiocb *iocb, struct iov_iter *iter)
{
	struct file *file = iocb->ki_filp;
	ssize_t done = filemap_write_and_wait(file->f_mapping);

	done = done ?: hostio_transfer(FILE_HOSTFS_I(file)->fd, iter, iocb->ki_pos);
	if (done > 0)
		iocb->ki_pos += done;
	return done;
}

static ssize_t hostio_read(struct kiocb *iocb, struct iov_iter *to)
{
	return needs_cache(iocb, to) ? generic_file_read_iter(iocb, to) : transfer(iocb, to);
}

static ssize_t hostio_write(struct kiocb *iocb, struct iov_iter *from)
{
	struct inode *inode = file_inode(iocb->ki_filp);
	ssize_t done;

	if (needs_cache(iocb, from))
		return generic_file_write_iter(iocb, from);

	inode_lock(inode);
	done = generic_write_checks(iocb, from);
	if (done > 0)
		done = file_modified(iocb->ki_filp) ?: transfer(iocb, from);
	if (done > 0) {
		invalidate_inode_pages2_range(inode->i_mapping, (iocb->ki_pos - done) >> PAGE_SHIFT,
					      (iocb->ki_pos - 1) >> PAGE_SHIFT);
		if (iocb->ki_pos > i_size_read(inode))
			i_size_write(inode, iocb->ki_pos);
	}
	inode_unlock(inode);
	return done > 0 ? generic_write_sync(iocb, done) : done;
}

/* The guest's root is on this module, and a failure here ends the guest. So nothing is undone. */
static int __init hostio_init(void)
{
	hostfs_inode_cache = kmem_cache_create("hostio_inode", sizeof(struct hostfs_inode_info),
					       __alignof__(struct hostfs_inode_info), 0, NULL);
	if (!hostfs_inode_cache)
		return -ENOMEM;

	hostfs_type.name = "hostio";
	return hostio_writer_init() ?: hostio_pipes_init() ?: register_filesystem(&hostfs_type);
}
module_init(hostio_init);
