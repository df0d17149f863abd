// SPDX-License-Identifier: GPL-2.0
/*
 * A guest's pages are memory of the process that is its kernel, so the host can
 * read and write a program's buffer in place.
 */
#include <linux/mm.h>
#include <linux/poll.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/uio.h>

#include "host.h"
#include "hostio.h"

/* Pages in one call: enough for a frame */
#define BATCH	512

/* A write of fewer pages is done before another process could be woken. */
#define LONG_WRITE	64

static ssize_t host_io(int fd, bool write, const struct kvec *parts, size_t count, loff_t offset)
{
	long number = write ? HOST_PWRITEV : HOST_PREADV;

	if (offset != HOSTIO_STREAM && write && count >= LONG_WRITE)
		return hostio_write_aside(fd, parts, count, offset);
	if (offset < 0)
		number = write ? HOST_WRITEV : HOST_READV;
	return host_call(number, fd, (long)parts, count, offset);
}

/* For memory that cannot be pinned, such as a mapped DMA buffer. */
static ssize_t move_copy(int fd, struct iov_iter *iter, loff_t offset)
{
	struct kvec part = {
		.iov_base = (void *)__get_free_page(GFP_KERNEL),
		.iov_len = min(iov_iter_count(iter), PAGE_SIZE),
	};
	ssize_t done;

	if (!part.iov_base)
		return -ENOMEM;
	if (iov_iter_rw(iter) == WRITE) {
		part.iov_len = copy_from_iter(part.iov_base, part.iov_len, iter);
		done = part.iov_len ? host_io(fd, true, &part, 1, offset) : -EFAULT;
		iov_iter_revert(iter, part.iov_len - max(done, 0L));
	} else {
		done = host_io(fd, false, &part, 1, offset);
		if (done > 0)
			done = copy_to_iter(part.iov_base, done, iter) ?: -EFAULT;
	}
	free_page((unsigned long)part.iov_base);
	return done;
}

static ssize_t move_batch(int fd, struct iov_iter *iter, loff_t offset)
{
	bool write = iov_iter_rw(iter) == WRITE;
	struct page **pages __free(kfree) = NULL;
	struct kvec *parts __free(kfree) = NULL;
	int most = iov_iter_npages(iter, BATCH);
	size_t start, count = 0;
	ssize_t size, done;

	if (!user_backed_iter(iter))
		return move_copy(fd, iter, offset);
	pages = kmalloc_array(most, sizeof(*pages), GFP_KERNEL);
	parts = kmalloc_array(most, sizeof(*parts), GFP_KERNEL);
	if (!pages || !parts)
		return -ENOMEM;
	size = iov_iter_extract_pages(iter, &pages, most * PAGE_SIZE, most, 0, &start);
	if (size <= 0)
		return move_copy(fd, iter, offset);

	for (size_t left = size; left; start = 0) {
		parts[count].iov_base = page_address(pages[count]) + start;
		parts[count].iov_len = min(left, PAGE_SIZE - start);
		left -= parts[count++].iov_len;
	}
	done = host_io(fd, write, parts, count, offset);
	unpin_user_pages_dirty_lock(pages, count, !write && done > 0);
	iov_iter_revert(iter, size - max(done, 0L));
	return done;
}

/**
 * hostio_transfer() - read or write until done, or until the host can do no more
 * @fd:		the host's descriptor, which must not wait for another process
 * @iter:	the buffer, which also gives the direction
 * @offset:	the place in the file, HOSTIO_CURRENT or HOSTIO_STREAM
 *
 * Return: the bytes moved or, if there were none, the host's error.
 */
ssize_t hostio_transfer(int fd, struct iov_iter *iter, loff_t offset)
{
	ssize_t total = 0;

	while (iov_iter_count(iter)) {
		ssize_t done = move_batch(fd, iter, offset);

		if (done <= 0)
			return total ?: done;
		total += done;
		/* A second read of a terminal could swallow the end of file that follows a line. */
		if (offset == HOSTIO_STREAM && iov_iter_rw(iter) == READ)
			break;
		if (offset >= 0)
			offset += done;
		cond_resched();
	}
	return total;
}

__poll_t hostio_poll(int fd)
{
	struct pollfd request = { .fd = fd, .events = POLLIN | POLLRDNORM | POLLOUT | POLLWRNORM };

	if (host_call(HOST_POLL, (long)&request, 1, 0, 0) < 0)
		return EPOLLERR;
	return demangle_poll(request.revents);
}
