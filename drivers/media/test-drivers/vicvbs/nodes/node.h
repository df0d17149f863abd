/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the video nodes of an emulated board share.
 *
 * Locks nest in this order: vicvbs_node.events_lock, vicvbs.gate, a queue's lock,
 * vicvbs_live.lock, the sub-picture's vicvbs_player.lock, vicvbs_rgb.lock, the media
 * graph's mutex, tvboard.lock, the chip drivers' locks, vicvbs_bus.lock.
 */
#ifndef VICVBS_NODES_NODE_H
#define VICVBS_NODES_NODE_H

#include <linux/kref.h>
#include <linux/rwsem.h>
#include <media/v4l2-dev.h>
#include <media/v4l2-event.h>
#include <media/v4l2-ioctl.h>
#include <media/videobuf2-v4l2.h>

#include "controls.h"

#define VICVBS_FIXED_LINK	(MEDIA_LNK_FL_ENABLED | MEDIA_LNK_FL_IMMUTABLE)

/* For each board. Only a stream holds more than a few kilobytes. */
#define VICVBS_MAX_FILES	128
#define VICVBS_MAX_STREAMS	16

/* Behind read() and write() */
#define VICVBS_FILEIO_BUFFERS	4

struct vicvbs_node;

/**
 * struct vicvbs - a board's nodes, from when its last chip binds until all are closed
 * @ref:	one for each registered node, and one while the chips are there
 * @board:	the graph; it and the chips may be used only until @gone
 * @workqueue:	runs the workers and clocks
 * @gate:	held for reading by each system call that may use the chips
 * @gone:	a chip is being unbound, or has been
 * @files:	open files on all nodes
 * @streams:	mem2mem streams on the main path
 * @layout_users: files of that node that have buffers laid out for the present input;
 *		it rises only under &tvboard.lock
 * @paths:	the main and the sub-picture path
 * @controls:	the controls of each
 * @aliases:	the aliases among them
 * @nodes:	the nodes; the list is complete before any can be opened
 * @sub:	the sub-picture's node, or NULL
 * @live:	the live stream, or NULL
 * @free_live:	frees @live, ahead of the nodes
 * @switched:	brings the controls up to date after a change of input
 */
struct vicvbs {
	struct kref ref;
	struct tvboard *board;
	struct workqueue_struct *workqueue;
	struct rw_semaphore gate;
	bool gone;
	atomic_t files;
	atomic_t streams;
	atomic_t layout_users;
	struct vicvbs_path paths[TVBOARD_NUM_PATHS];
	struct vicvbs_controls controls[TVBOARD_NUM_PATHS];
	struct list_head aliases;
	struct list_head nodes;
	struct vicvbs_sub *sub;
	struct vicvbs_live *live;
	void (*free_live)(struct vicvbs_live *live);
	struct work_struct switched;
};

/**
 * struct vicvbs_node_ops - what differs between the kinds of node
 * @has_signal:	optional: whether its stream has one, where that is not the path's
 * @stop:	optional: the chips are about to go, so stop all that may use them
 * @free:	every file of the board is closed
 */
struct vicvbs_node_ops {
	bool (*has_signal)(struct vicvbs_node *node);
	void (*stop)(struct vicvbs_node *node);
	void (*free)(struct vicvbs_node *node);
};

/**
 * struct vicvbs_node - a video or VBI node
 * @vdev:	its device
 * @dev:	the board
 * @link:	its place in &vicvbs.nodes
 * @ops:	those of its kind
 * @path:	the path that it belongs to
 * @own_controls: those of its controls that no other node has, or NULL
 * @connector:	the one connector that it feeds, or NULL for whichever @path takes
 * @first_number: it gets the first free number from this one on
 * @is_viewer:	its source is the live stream
 * @pad:	the pad of its entity
 * @events_lock: held by each call that takes events away from a file
 * @queue:	its queue, unless each open file has its own
 * @lock:	the lock of @queue
 * @format:	of the buffers on @queue; a VBI node has only their size and field
 * @buffers:	the buffers on @queue that the driver holds
 * @buffers_lock: protects @buffers
 * @sequence:	the next buffer's number
 */
struct vicvbs_node {
	struct video_device vdev;
	struct vicvbs *dev;
	struct list_head link;
	const struct vicvbs_node_ops *ops;
	struct vicvbs_path *path;
	struct v4l2_ctrl_handler *own_controls;
	struct tvboard_part *connector;
	unsigned int first_number;
	bool is_viewer;
	struct media_pad pad;
	struct mutex events_lock; /* see above */
	struct vb2_queue queue;
	struct mutex lock; /* see above */
	struct v4l2_pix_format format;
	struct list_head buffers;
	spinlock_t buffers_lock; /* see above */
	u32 sequence;
};

static inline struct vicvbs_node *vicvbs_node_of(struct file *file)
{
	return container_of(video_devdata(file), struct vicvbs_node, vdev);
}

static inline struct tvboard_part *vicvbs_node_connector(const struct vicvbs_node *node)
{
	return node->connector ?: tvboard_connector(node->dev->board, node->path->id);
}

static inline bool vicvbs_node_is_svideo(const struct vicvbs_node *node)
{
	return vicvbs_node_connector(node)->kind == TVBOARD_SVIDEO;
}

struct vicvbs *vicvbs_alloc(struct tvboard *board, struct workqueue_struct *workqueue);
void vicvbs_put(struct vicvbs *dev);

void vicvbs_node_init(struct vicvbs_node *node, struct vicvbs *dev, enum tvboard_path id,
		      const char *name, const struct vicvbs_node_ops *ops);
int vicvbs_node_register(struct vicvbs_node *node, enum vfl_devnode_type type);
void vicvbs_node_unregister(struct vicvbs_node *node);
void vicvbs_source_changed(struct vicvbs *dev, enum tvboard_path id);
void vicvbs_live_source_changed(struct vicvbs *dev);
int vicvbs_node_open(struct file *file, int (*open)(struct file *file));
int vicvbs_node_release(struct file *file, int (*release)(struct file *file));
long vicvbs_ioctl(struct file *file, unsigned int cmd, unsigned long arg);
int vicvbs_querycap(struct file *file, void *priv, struct v4l2_capability *cap);
int vicvbs_g_std(struct file *file, void *priv, v4l2_std_id *std);
int vicvbs_s_std(struct file *file, void *priv, v4l2_std_id std);
int vicvbs_querystd(struct file *file, void *priv, v4l2_std_id *std);
int vicvbs_describe_input(const struct vicvbs_node *node, struct v4l2_input *input);
int vicvbs_link_connectors(struct vicvbs_node *node);
int vicvbs_enum_input(struct file *file, void *priv, struct v4l2_input *input);
int vicvbs_g_input(struct file *file, void *priv, unsigned int *index);
int vicvbs_s_input(struct file *file, void *priv, unsigned int index);
int vicvbs_log_status(struct file *file, void *priv);
int vicvbs_subscribe_event(struct v4l2_fh *fh, const struct v4l2_event_subscription *sub);

#define VICVBS_BASIC_IOCTLS \
	.vidioc_querycap = vicvbs_querycap, \
	.vidioc_log_status = vicvbs_log_status, \
	.vidioc_unsubscribe_event = v4l2_event_unsubscribe

/* For the nodes whose standard is the chips'. */
#define VICVBS_NODE_IOCTLS \
	VICVBS_BASIC_IOCTLS, \
	.vidioc_g_std = vicvbs_g_std, \
	.vidioc_s_std = vicvbs_s_std, \
	.vidioc_querystd = vicvbs_querystd

/* For the nodes that have one queue. */
extern const struct v4l2_file_operations vicvbs_queue_fops;

#define VICVBS_QUEUE_IOCTLS \
	.vidioc_subscribe_event = vicvbs_subscribe_event, \
	.vidioc_reqbufs = vb2_ioctl_reqbufs, \
	.vidioc_create_bufs = vb2_ioctl_create_bufs, \
	.vidioc_prepare_buf = vb2_ioctl_prepare_buf, \
	.vidioc_querybuf = vb2_ioctl_querybuf, \
	.vidioc_qbuf = vb2_ioctl_qbuf, \
	.vidioc_dqbuf = vb2_ioctl_dqbuf, \
	.vidioc_expbuf = vb2_ioctl_expbuf, \
	.vidioc_streamon = vb2_ioctl_streamon, \
	.vidioc_streamoff = vb2_ioctl_streamoff

#endif
