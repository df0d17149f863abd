/* SPDX-License-Identifier: GPL-2.0 */
/* The two engines that can run a board: the kernel's modules, and their copy in this program. */
#ifndef TVCHIPS_ENGINES_H
#define TVCHIPS_ENGINES_H

#include <stdbool.h>
#include <stdint.h>

struct lease;
struct node;
struct pump;

/**
 * struct engine_ops - an engine
 * @name:	what --engine calls it
 * @open:	opens a node, and returns a handle
 * @close:	closes one
 * @request:	as ioctl() on a node, for its controls and its standard
 * @start:	gives the pump's queues their formats and buffers, and starts the streams
 * @stop:	ends them, whether @start has failed or not
 * @give:	hands over the frame that has been read, and with @with_sub a sub-picture too
 * @take:	waits for the oldest frame's result, and fills in &pump.last
 * @release:	the result has been consumed
 * @drain:	as @take, for the result that look-ahead holds back after the last frame
 *
 * One thread may be in @give while another is in @take or @release.
 */
struct engine_ops {
	const char *name;
	int (*open)(const struct node *node);
	int (*close)(int handle);
	int (*request)(const struct node *node, int handle, unsigned long request, void *argument);
	int (*start)(struct pump *pump, const struct lease *lease, uint32_t fourcc);
	void (*stop)(struct pump *pump);
	int (*give)(struct pump *pump, bool with_sub);
	const void *(*take)(struct pump *pump, bool with_sub);
	int (*release)(struct pump *pump);
	const void *(*drain)(struct pump *pump);
};

extern const struct engine_ops kernel_engine, embedded_engine;

#endif
