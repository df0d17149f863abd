/* SPDX-License-Identifier: GPL-2.0 */
/* Moves bulk data between the programs of a User-Mode Linux guest and its host. */
#ifndef HOSTIO_H
#define HOSTIO_H

#include <linux/types.h>

/* The offset of a descriptor that has none. */
#define HOSTIO_STREAM	(-1)
/* The offset that a regular file's descriptor has on the host, which the transfer advances. */
#define HOSTIO_CURRENT	(-2)

struct file;
struct iov_iter;
struct kvec;

ssize_t hostio_transfer(int fd, struct iov_iter *iter, loff_t offset);
__poll_t hostio_poll(int fd);

int hostio_share_offset(struct file *file, int host_fd);

int hostio_pipes_init(void);

int hostio_writer_init(void);
ssize_t hostio_write_aside(int fd, const struct kvec *parts, size_t count, loff_t offset);

#endif
