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

#include "host.h"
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

/**
 * struct shared_offset - a file that is written through a descriptor of the lab's caller
 * @fd:		that descriptor, whose offset other processes on the host may advance too
 * @position:	the guest's position after its last write
 */
struct shared_offset {
	int fd;
	loff_t position;
};

/* Makes writes to @file go through @host_fd. This lasts as long as the guest. */
int hostio_share_offset(struct file *file, int host_fd)
{
	struct shared_offset *shared;

	if (file->f_op != &hostfs_file_fops || file->private_data)
		return -EINVAL;
	shared = kmalloc(sizeof(*shared), GFP_KERNEL);
	if (!shared)
		return -ENOMEM;
	shared->fd = host_fd;
	shared->position = file->f_pos;
	file->private_data = shared;
	return 0;
}

/* Returns the bytes written, and the place in the file where they end in @end. */
static ssize_t write_shared(struct kiocb *iocb, struct iov_iter *from, loff_t *end)
{
	struct shared_offset *shared = iocb->ki_filp->private_data;
	ssize_t done;

	/* The guest's seeks are passed on as distances, so what others wrote is kept. */
	done = host_call(HOST_LSEEK, shared->fd, iocb->ki_pos - shared->position, SEEK_CUR, 0);
	if (done < 0)
		return done;
	done = hostio_transfer(shared->fd, from, HOSTIO_CURRENT);
	if (done > 0)
		iocb->ki_pos += done;
	shared->position = iocb->ki_pos;
	*end = host_call(HOST_LSEEK, shared->fd, 0, SEEK_CUR, 0);
	return done;
}

static ssize_t write_own(struct kiocb *iocb, struct iov_iter *from, loff_t *end)
{
	ssize_t done = generic_write_checks(iocb, from);

	if (done <= 0)
		return done;
	done = file_modified(iocb->ki_filp);
	if (done)
		return done;
	done = transfer(iocb, from);
	*end = iocb->ki_pos;
	return done;
}

static ssize_t hostio_write(struct kiocb *iocb, struct iov_iter *from)
{
	struct inode *inode = file_inode(iocb->ki_filp);
	bool shared = iocb->ki_filp->private_data;
	loff_t end = 0;
	ssize_t done;

	if (!shared && needs_cache(iocb, from))
		return generic_file_write_iter(iocb, from);

	inode_lock(inode);
	done = shared ? write_shared(iocb, from, &end) : write_own(iocb, from, &end);
	if (done > 0) {
		invalidate_inode_pages2_range(inode->i_mapping, (end - done) >> PAGE_SHIFT,
					      (end - 1) >> PAGE_SHIFT);
		if (end > i_size_read(inode))
			i_size_write(inode, end);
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
