/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The video nodes of an emulated board.
 *
 * Locks nest in this order: vicvbs.gate, a queue's lock, vicvbs_sub.lock,
 * tvboard.lock, the chip drivers' locks, vicvbs_bus.lock.
 */
#ifndef VICVBS_H
#define VICVBS_H

#include <linux/kfifo.h>
#include <linux/kref.h>
#include <linux/rwsem.h>
#include <media/tvchips/compat.h>
#include <media/tvchips/tvboard.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-dev.h>
#include <media/v4l2-event.h>
#include <media/v4l2-ioctl.h>
#include <media/v4l2-mem2mem.h>

#include "board/path.h"
#include "bus/bus.h"

#define VICVBS_NAME		"vicvbs"
#define VICVBS_FIXED_LINK	(MEDIA_LNK_FL_ENABLED | MEDIA_LNK_FL_IMMUTABLE)

/* For each board. Only a stream holds more than a few kilobytes. */
#define VICVBS_MAX_FILES	128
#define VICVBS_MAX_STREAMS	16

#define VICVBS_MAX_STRIDE	8192
#define VICVBS_MAX_BUFFER	(16 << 20)

/* Frames of caption data that can wait for a reader. */
#define VICVBS_VBI_BACKLOG	1024

#define VICVBS_MAX_LEVERS	32

#define VICVBS_525_FRAME_NS	33366667

/**
 * struct vicvbs_lever - what a control of the board moves
 * @chip:	the chip whose pin it drives
 * @pin:	that pin
 * @target:	or the chip's control of which it is an alias
 * @name:	the alias's name
 */
struct vicvbs_lever {
	struct vicvbs_chip *chip;
	unsigned int pin;
	struct v4l2_ctrl *target;
	char name[32];
};

/**
 * struct vicvbs_path - all that lies behind one connector
 * @id:		which of the board's paths it is
 * @connector:	its connector, or NULL if the board has no such path
 * @plan:	its stages
 * @parts:	the part behind each stage
 * @chips:	the chip behind each stage, or NULL for a board part
 * @insets:	for each stage, the stage of the sub path that feeds its inset, or -1
 * @ctrls:	the controls of its nodes
 * @own:	those of them that belong to no chip
 * @levers:	what those move
 * @num_levers:	how many
 * @setup:	the set-up that the user has chosen
 * @has_signal:	the last buffer had sync
 */
struct vicvbs_path {
	enum tvboard_path id;
	struct tvboard_part *connector;
	struct path_plan plan;
	struct tvboard_part *parts[PATH_MAX_STAGES];
	struct vicvbs_chip *chips[PATH_MAX_STAGES];
	int insets[PATH_MAX_STAGES];
	struct v4l2_ctrl_handler ctrls;
	struct v4l2_ctrl_handler own;
	struct vicvbs_lever levers[VICVBS_MAX_LEVERS];
	unsigned int num_levers;
	enum chip_setup setup;
	bool has_signal;
};

/**
 * struct vicvbs_player - one stream on a path
 * @dev:	the board
 * @wiring:	the path
 * @memory:	the stream's memories and loops
 * @path:	the same, once a stream has started
 * @rehearsed:	the first buffer has been rehearsed
 * @played:	the first buffer has been played for its result
 */
struct vicvbs_player {
	struct vicvbs *dev;
	struct vicvbs_path *wiring;
	void *memory;
	struct path *path;
	bool rehearsed;
	bool played;
};

/**
 * struct vicvbs_node - a video or VBI node
 * @vdev:	its device
 * @dev:	the board
 * @path:	the path that it belongs to
 * @pad:	the pad of its entity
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
	struct vicvbs_path *path;
	struct media_pad pad;
	struct vb2_queue queue;
	struct mutex lock; /* see above */
	struct v4l2_pix_format format;
	struct list_head buffers;
	spinlock_t buffers_lock; /* see above */
	u32 sequence;
};

/**
 * struct vicvbs_main - the mem2mem node
 * @node:	the node, whose entity is the source of the samples
 * @m2m:	its mem2mem device
 * @sink:	the entity that takes the result
 * @sink_pad:	its pad
 * @interface:	the node in the media graph
 * @streams:	open files that are streaming
 * @busy:	those of them whose worker is running
 * @last_active: when a stream last started or a worker finished, in jiffies
 */
struct vicvbs_main {
	struct vicvbs_node node;
	struct v4l2_m2m_dev *m2m;
	struct media_entity sink;
	struct media_pad sink_pad;
	struct media_intf_devnode *interface;
	atomic_t streams;
	atomic_t busy;
	unsigned long last_active;
};

/**
 * struct vicvbs_sub - the sub-picture's output node
 * @node:	the node
 * @lock:	protects @player and @streaming; main streams hold it for reading
 * @player:	the board's one stream on the sub path
 * @streaming:	buffers may be played
 * @clock:	plays buffers while no main stream does
 * @due:	when @clock next should
 */
struct vicvbs_sub {
	struct vicvbs_node node;
	struct rw_semaphore lock;
	struct vicvbs_player player;
	bool streaming;
	struct delayed_work clock;
	ktime_t due;
};

/**
 * struct vicvbs_captions - one frame's caption data
 * @timestamp:	when the frame ended
 * @fields:	a bit for each field that had data
 * @data:	the data
 */
struct vicvbs_captions {
	u64 timestamp;
	u8 fields;
	u8 data[2][2];
};

/**
 * struct vicvbs_vbi - the sliced VBI node; vicvbs_sub.lock protects its data
 * @node:	the node
 * @slicer:	the chip that slices, or NULL if the board has none
 * @streaming:	data are wanted
 * @frame:	the frame being gathered
 * @num_fields:	fields that it has seen
 * @backlog:	frames that wait for a buffer
 * @idle:	gives empty frames while there is no signal to slice
 */
struct vicvbs_vbi {
	struct vicvbs_node node;
	struct tvboard_part *slicer;
	bool streaming;
	struct vicvbs_captions frame;
	unsigned int num_fields;
	DECLARE_KFIFO(backlog, struct vicvbs_captions, VICVBS_VBI_BACKLOG);
	struct delayed_work idle;
};

/**
 * struct vicvbs - a board's nodes, from when its last chip binds until all are closed
 * @ref:	one for each node, and one while the chips are there
 * @board:	the graph; it and the chips may be used only until @gone
 * @gate:	held for reading by each system call that may use them
 * @gone:	a chip has been unbound
 * @files:	open files on all nodes
 * @paths:	the main and the sub-picture path
 * @main:	the mem2mem node
 * @sub:	the sub-picture's node
 * @vbi:	the caption node
 */
struct vicvbs {
	struct kref ref;
	struct tvboard *board;
	struct rw_semaphore gate;
	bool gone;
	atomic_t files;
	struct vicvbs_path paths[TVBOARD_NUM_PATHS];
	struct vicvbs_main main;
	struct vicvbs_sub sub;
	struct vicvbs_vbi vbi;
};

/* A buffer of any queue, and its share of the buffer memory. */
struct vicvbs_buffer {
	struct v4l2_m2m_buffer m2m;
	unsigned long charge;
};

static inline bool vicvbs_has_sub(const struct vicvbs *dev)
{
	return dev->paths[TVBOARD_SUB].connector;
}

static inline struct vicvbs_node *vicvbs_node_of(struct file *file)
{
	return container_of(video_devdata(file), struct vicvbs_node, vdev);
}

static inline struct vicvbs *vicvbs_of_node_queue(struct vb2_queue *queue)
{
	return container_of(queue, struct vicvbs_node, queue)->dev;
}

/* module.c */
extern struct workqueue_struct *vicvbs_workqueue;
void vicvbs_put(struct vicvbs *dev);

/* wiring.c */
int vicvbs_wire_paths(struct vicvbs *dev);

/* controls.c */
int vicvbs_controls_init(struct vicvbs *dev, struct vicvbs_path *path);
void vicvbs_controls_free(struct vicvbs_path *path);

/* player.c */
int vicvbs_player_alloc(struct vicvbs_player *player, struct vicvbs *dev, enum tvboard_path id);
void vicvbs_player_free(struct vicvbs_player *player);
void vicvbs_player_start(struct vicvbs_player *player, const struct v4l2_pix_format *format);
void vicvbs_player_rehearse(struct vicvbs_player *player, const void *samples);
void vicvbs_player_play(struct vicvbs_player *player, const void *samples);
void vicvbs_player_read(struct vicvbs_player *player, const struct v4l2_pix_format *format,
			void *buffer);

/* format.c */
void vicvbs_try_input(const struct vicvbs_path *path, struct v4l2_pix_format *format);
void vicvbs_try_result(const struct vicvbs_path *path, const struct v4l2_pix_format *input,
		       struct v4l2_pix_format *format);
struct path_format vicvbs_path_format(const struct v4l2_pix_format *format);
int vicvbs_enum_input_fmt(struct file *file, void *priv, struct v4l2_fmtdesc *desc);
int vicvbs_enum_result_fmt(struct file *file, void *priv, struct v4l2_fmtdesc *desc);
int vicvbs_enum_framesizes(struct file *file, void *priv, struct v4l2_frmsizeenum *size);
int vicvbs_try_input_fmt(struct file *file, void *priv, struct v4l2_format *format);

/* queue.c */
void vicvbs_queue_fill(struct vb2_queue *queue, enum v4l2_buf_type type, const struct vb2_ops *ops,
		       struct mutex *lock, struct v4l2_pix_format *format);
int vicvbs_queue_setup(struct vb2_queue *queue, unsigned int *num_buffers,
		       unsigned int *num_planes, unsigned int sizes[], struct device *devs[]);
int vicvbs_buf_init(struct vb2_buffer *vb);
void vicvbs_buf_cleanup(struct vb2_buffer *vb);
int vicvbs_buf_prepare(struct vb2_buffer *vb);
void vicvbs_buf_add(struct vicvbs_node *node, struct vb2_buffer *vb);
struct vb2_v4l2_buffer *vicvbs_buf_take(struct vicvbs_node *node);
void vicvbs_buf_return_all(struct vicvbs_node *node);

#define VICVBS_VB2_OPS \
	.queue_setup = vicvbs_queue_setup, \
	.buf_init = vicvbs_buf_init, \
	.buf_prepare = vicvbs_buf_prepare, \
	.buf_cleanup = vicvbs_buf_cleanup, \
	TVCHIPS_VB2_WAIT_OPS

/* node.c */
void vicvbs_node_init(struct vicvbs_node *node, struct vicvbs *dev, enum tvboard_path id,
		      const char *name);
int vicvbs_node_register(struct vicvbs_node *node, enum vfl_devnode_type type);
void vicvbs_node_unregister(struct vicvbs_node *node);
void vicvbs_source_changed(struct vicvbs *dev, enum tvboard_path id);
int vicvbs_node_open(struct file *file, int (*open)(struct file *file));
int vicvbs_node_release(struct file *file, int (*release)(struct file *file));
long vicvbs_ioctl(struct file *file, unsigned int cmd, unsigned long arg);
int vicvbs_querycap(struct file *file, void *priv, struct v4l2_capability *cap);
int vicvbs_g_std(struct file *file, void *priv, v4l2_std_id *std);
int vicvbs_s_std(struct file *file, void *priv, v4l2_std_id std);
int vicvbs_querystd(struct file *file, void *priv, v4l2_std_id *std);
int vicvbs_enum_input(struct file *file, void *priv, struct v4l2_input *input);
int vicvbs_g_connector(struct file *file, void *priv, unsigned int *index);
int vicvbs_s_connector(struct file *file, void *priv, unsigned int index);
int vicvbs_log_status(struct file *file, void *priv);
int vicvbs_subscribe_event(struct v4l2_fh *fh, const struct v4l2_event_subscription *sub);

#define VICVBS_NODE_IOCTLS \
	.vidioc_querycap = vicvbs_querycap, \
	.vidioc_g_std = vicvbs_g_std, \
	.vidioc_s_std = vicvbs_s_std, \
	.vidioc_querystd = vicvbs_querystd, \
	.vidioc_enum_input = vicvbs_enum_input, \
	.vidioc_g_input = vicvbs_g_connector, \
	.vidioc_s_input = vicvbs_s_connector, \
	.vidioc_log_status = vicvbs_log_status, \
	.vidioc_unsubscribe_event = v4l2_event_unsubscribe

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

/* topology.c */
int vicvbs_add_topology(struct vicvbs *dev);
void vicvbs_remove_topology(struct vicvbs *dev);

/* m2m.c */
int vicvbs_main_register(struct vicvbs *dev);
void vicvbs_main_unregister(struct vicvbs *dev);

/* sub.c */
int vicvbs_sub_register(struct vicvbs *dev);
void vicvbs_sub_unregister(struct vicvbs *dev);
void vicvbs_sub_advance(struct vicvbs *dev);

/* vbi.c; all but the first need vicvbs_sub.lock for writing */
int vicvbs_vbi_register(struct vicvbs *dev);
bool vicvbs_vbi_has_room(struct vicvbs *dev);
void vicvbs_vbi_field(struct vicvbs *dev);
void vicvbs_vbi_flush(struct vicvbs *dev);

#endif
