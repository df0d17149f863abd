// SPDX-License-Identifier: GPL-2.0
/*
 * Ends of the host's pipes, as files of the guest. An ioctl on /dev/hostio takes
 * the number of a descriptor that the guest's kernel inherited, and returns a
 * descriptor in the guest. Such an end lasts as long as the guest.
 *
 * A third ioctl ties a regular file that is open in the guest to such a descriptor.
 */
#include <linux/anon_inodes.h>
#include <linux/file.h>
#include <linux/fs.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
#include <linux/uio.h>

#include <irq_kern.h>

#include "hostio.h"

struct hostio_share {
	__s32 fd;
	__s32 host_fd;
};

/* tvlab/stdio.py has these numbers too. */
#define HOSTIO_READ_END		_IO('h', 0)
#define HOSTIO_WRITE_END	_IO('h', 1)
#define HOSTIO_SHARE_OFFSET	_IOW('h', 2, struct hostio_share)

struct host_pipe {
	int fd;
	bool write;
	wait_queue_head_t wait;
};

/* A terminal that is there to be read can always be written too. */
static __poll_t end_events(const struct host_pipe *end)
{
	return hostio_poll(end->fd) & ~(end->write ? 0 : EPOLLOUT | EPOLLWRNORM);
}

static irqreturn_t end_interrupt(int irq, void *data)
{
	struct host_pipe *end = data;

	wake_up_interruptible(&end->wait);
	return IRQ_HANDLED;
}

/* As on any pipe, a read returns what there is and a write waits until all is taken. */
static ssize_t end_transfer(struct kiocb *iocb, struct iov_iter *iter)
{
	struct host_pipe *end = file_inode(iocb->ki_filp)->i_private;
	ssize_t total = 0, done;

	for (;;) {
		done = hostio_transfer(end->fd, iter, HOSTIO_STREAM);
		if (done > 0) {
			total += done;
			if (iov_iter_rw(iter) == READ || !iov_iter_count(iter))
				break;
		} else if (done != -EAGAIN || iocb->ki_filp->f_flags & O_NONBLOCK) {
			break;
		}
		done = wait_event_interruptible(end->wait, end_events(end));
		if (done)
			break;
	}
	return total ?: done;
}

static __poll_t end_poll(struct file *file, poll_table *table)
{
	struct host_pipe *end = file_inode(file)->i_private;

	poll_wait(file, &end->wait, table);
	return end_events(end);
}

static const struct file_operations end_fops = {
	.owner = THIS_MODULE,
	.open = stream_open,
	.read_iter = end_transfer,
	.write_iter = end_transfer,
	.splice_read = copy_splice_read,
	.splice_write = iter_file_splice_write,
	.poll = end_poll,
};

/* The inode is a pipe's to stat(), and can be opened again as /dev/stdin and the like. */
static struct file *end_file(struct host_pipe *end, int flags)
{
	static const struct inode_operations plain;
	struct file *file = anon_inode_create_getfile("[hostio]", &end_fops, NULL, flags, NULL);
	struct inode *inode;

	if (IS_ERR(file))
		return file;
	inode = file_inode(file);
	inode->i_mode = S_IFIFO | 0600;
	inode->i_op = &plain;
	inode->i_fop = &end_fops;
	inode->i_private = end;
	stream_open(inode, file);
	return file;
}

static int open_end(int host_fd, bool write)
{
	struct host_pipe *end;
	struct file *file;
	int fd, ret;

	end = kzalloc(sizeof(*end), GFP_KERNEL);
	if (!end)
		return -ENOMEM;
	end->fd = host_fd;
	end->write = write;
	init_waitqueue_head(&end->wait);

	fd = get_unused_fd_flags(O_CLOEXEC);
	if (fd < 0) {
		ret = fd;
		goto free_end;
	}
	file = end_file(end, write ? O_WRONLY : O_RDONLY);
	if (IS_ERR(file)) {
		ret = PTR_ERR(file);
		goto put_fd;
	}
	/* This also makes the host's descriptor non-blocking. */
	ret = um_request_irq(UM_IRQ_ALLOC, end->fd, write ? IRQ_WRITE : IRQ_READ, end_interrupt, 0,
			     "hostio", end);
	if (ret < 0)
		goto put_file;
	fd_install(fd, file);
	return fd;

put_file:
	fput(file);
put_fd:
	put_unused_fd(fd);
free_end:
	kfree(end);
	return ret;
}

static int share_offset(const struct hostio_share __user *argument)
{
	struct hostio_share share;
	struct file *file;
	int ret;

	if (copy_from_user(&share, argument, sizeof(share)))
		return -EFAULT;
	file = fget(share.fd);
	if (!file)
		return -EBADF;
	ret = hostio_share_offset(file, share.host_fd);
	fput(file);
	return ret;
}

static long hostio_ioctl(struct file *device, unsigned int command, unsigned long argument)
{
	switch (command) {
	case HOSTIO_READ_END:
		return open_end(argument, false);
	case HOSTIO_WRITE_END:
		return open_end(argument, true);
	case HOSTIO_SHARE_OFFSET:
		return share_offset((void __user *)argument);
	default:
		return -ENOTTY;
	}
}

static const struct file_operations hostio_fops = {
	.owner = THIS_MODULE,
	.unlocked_ioctl = hostio_ioctl,
};

static struct miscdevice hostio_device = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "hostio",
	.fops = &hostio_fops,
};

int __init hostio_pipes_init(void)
{
	return misc_register(&hostio_device);
}
