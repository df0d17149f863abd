/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A television board as firmware describes it: connectors, chips and switches
 * joined by graph endpoints. This gives it a media device and sub-device nodes,
 * switches its inputs, and passes the standards that decoders find to the other chips.
 */
#ifndef _MEDIA_TVCHIPS_TVBOARD_H
#define _MEDIA_TVCHIPS_TVBOARD_H

#include <linux/completion.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>
#include <media/media-device.h>
#include <media/v4l2-async.h>
#include <media/v4l2-device.h>

#define TVBOARD_MAX_PARTS	16

/* A multiplexer has up to three select lines, so eight inputs and an output. */
#define TVBOARD_MAX_LINES	3
#define TVBOARD_MAX_PORTS	9

/* Compatible strings */
#define TVBOARD_REAL		"tvchips,tvboard"
#define TVBOARD_EMULATED	"tvchips,vicvbs"
#define TVBOARD_EMULATED_I2C	"tvchips,vicvbs-i2c"

/* A buffer of captions has one line of each field. */
#define TVBOARD_CAPTION_SIZE	(2 * sizeof(struct v4l2_sliced_vbi_data))

/* Ports and pads of any part but a multiplexer. A chip's third may be a second input. */
enum tvboard_pad {
	TVBOARD_PAD_INPUT,
	TVBOARD_PAD_OUTPUT,
	TVBOARD_PAD_INSET,
	TVBOARD_NUM_PADS,
};

enum tvboard_kind {
	TVBOARD_CHIP,
	TVBOARD_COMPOSITE,
	TVBOARD_SVIDEO,
	TVBOARD_SWITCH,
	TVBOARD_PLAIN_DECODER,
	TVBOARD_SEPARATOR,
	TVBOARD_DENOISER,
	TVBOARD_MUX,
	TVBOARD_RGB,
};

enum tvboard_path {
	TVBOARD_MAIN,
	TVBOARD_SUB,
	TVBOARD_NUM_PATHS,
};

/**
 * struct tvboard_line - a select line of a multiplexer
 * @gpio:	the line, while the board is running
 * @chip:	the chip of this board whose output pin it is, or NULL
 * @active_low:	the pin is low for a 1
 */
struct tvboard_line {
	struct gpio_desc *gpio;
	struct tvboard_part *chip;
	bool active_low;
};

/**
 * struct tvboard_part - a connector, a chip, or a part without a driver
 * @link:	its place in &tvboard.order
 * @fwnode:	its firmware node
 * @compatible:	the compatible string by which it is known
 * @kind:	what it is
 * @paths:	a bit for each picture that it can carry
 * @path:	the first of those
 * @sources:	the part that feeds each of its ports, or NULL
 * @output:	its output pad
 * @inputs:	a bit for each port in @sources that brings its own picture. With
 *		several, it is a selector.
 * @selected:	the one of those that it takes
 * @inset:	the part in @sources that brings an inset, or NULL
 * @lines:	a multiplexer's select lines, the least significant first
 * @num_lines:	how many
 * @norms:	the standards that a connector may carry
 * @chosen:	those that a connector has been limited to, for each path
 * @sd:		a chip's sub-device, while its driver is bound
 * @entity:	its media entity, while it has one
 * @std:	the standard that a chip had when the board last looked
 * @passive:	the entity of a part that has no driver
 * @pads:	its pads
 * @name:	its name
 */
struct tvboard_part {
	struct list_head link;
	struct fwnode_handle *fwnode;
	const char *compatible;
	enum tvboard_kind kind;
	unsigned int paths;
	enum tvboard_path path;
	struct tvboard_part *sources[TVBOARD_MAX_PORTS];
	unsigned int output;
	unsigned long inputs;
	unsigned int selected;
	struct tvboard_part *inset;
	struct tvboard_line lines[TVBOARD_MAX_LINES];
	unsigned int num_lines;
	v4l2_std_id norms;
	v4l2_std_id chosen[TVBOARD_NUM_PATHS];
	struct v4l2_subdev *sd;
	struct media_entity *entity;
	v4l2_std_id std;
	struct media_entity passive;
	struct media_pad pads[TVBOARD_MAX_PORTS];
	char name[32];
};

struct i2c_adapter;
struct tvboard;
struct tvboard_capture;

/**
 * struct tvboard_ops - the nodes that a board has besides those of its chips
 * @start:	every chip is bound: register the video nodes
 * @stop:	a chip is about to go: stop using all of them
 * @source_changed: a decoder on @path has found a change, and the other chips
 *		know of it. Optional.
 * @may_switch:	returns 0 if the main path may change to @connector, or else an error. Optional.
 * @switched:	a selector has moved. Optional.
 *
 * The last three are called with &tvboard.lock held.
 */
struct tvboard_ops {
	int (*start)(struct tvboard *board);
	void (*stop)(struct tvboard *board);
	void (*source_changed)(struct tvboard *board, enum tvboard_path path);
	int (*may_switch)(struct tvboard *board, const struct tvboard_part *connector);
	void (*switched)(struct tvboard *board);
};

/**
 * struct tvboard - a board; lives until the last of its nodes is closed
 * @dev:	its device
 * @v4l2_dev:	parent of all its nodes
 * @mdev:	its media device, whose model is the board's name
 * @notifier:	waits for the chips
 * @ops:	its other nodes
 * @priv:	for @ops
 * @parts:	its parts
 * @num_parts:	how many
 * @order:	the same, each after those that feed it; the last gives the picture
 * @lock:	protects @running, @connector and @std, and the parts' standards and
 *		selections. It nests inside the media device's graph mutex.
 * @running:	every chip is bound
 * @connector:	the connector that each path takes, or NULL if there is no such path
 * @std:	the standards that each path may have
 * @changed:	a bit for each path whose decoder has reported a change
 * @was_set:	a bit for each path on which a chip has been given another standard
 * @follow:	acts on both
 * @overdue:	names the chips whose drivers have not come
 * @refresh:	writes the chips' registers again
 * @refresh_ms:	its interval, or 0 for never
 * @vsync:	completed by each interrupt of the caption slicer
 * @output:	a real board's output connector, if that has a firmware node. It is not in @parts.
 * @output_std:	the standards that its signal may have, under @lock
 * @capture:	the tie to the capture device that is plugged into it, or NULL; likewise
 */
struct tvboard {
	struct device *dev;
	struct v4l2_device v4l2_dev;
	struct media_device mdev;
	struct v4l2_async_notifier notifier;
	const struct tvboard_ops *ops;
	void *priv;
	struct tvboard_part parts[TVBOARD_MAX_PARTS];
	unsigned int num_parts;
	struct list_head order;
	struct mutex lock; /* see above */
	bool running;
	struct tvboard_part *connector[TVBOARD_NUM_PATHS];
	v4l2_std_id std[TVBOARD_NUM_PATHS];
	unsigned long changed;
	unsigned long was_set;
	struct work_struct follow;
	struct delayed_work overdue;
	struct delayed_work refresh;
	u32 refresh_ms;
	struct completion vsync;
	struct tvboard_part output;
	v4l2_std_id output_std;
	struct tvboard_capture *capture;
};

#define tvboard_for_each_part(board, part) list_for_each_entry(part, &(board)->order, link)

/* Says why a graph is wrong, naming the node, and gives -EINVAL. */
#define tvboard_refuse(board, fwnode, fmt, ...) \
	({ dev_err((board)->dev, "%pfw: " fmt "\n", fwnode, ##__VA_ARGS__); -EINVAL; })

/* A connector for composite or Y/C, which can be a path's input. */
static inline bool tvboard_is_connector(const struct tvboard_part *part)
{
	return part->kind == TVBOARD_COMPOSITE || part->kind == TVBOARD_SVIDEO;
}

static inline bool tvboard_is_selector(const struct tvboard_part *part)
{
	return part->inputs & (part->inputs - 1);
}

/* The part whose picture @part takes at present, or NULL for a connector. */
static inline struct tvboard_part *tvboard_source(const struct tvboard_part *part)
{
	return part->sources[READ_ONCE(part->selected)];
}

static inline struct tvboard_part *tvboard_connector(struct tvboard *board, enum tvboard_path path)
{
	return READ_ONCE(board->connector[path]);
}

static inline struct media_pad *tvboard_output_pad(const struct tvboard_part *part)
{
	return &part->entity->pads[part->output];
}

/* The part gives a picture with its switching signal, for another's inset port. */
static inline bool tvboard_gives_inset(const struct tvboard_part *part)
{
	return tvboard_output_pad(part)->sig_type == PAD_SIGNAL_DEFAULT;
}

static inline bool tvboard_is_pip(const struct tvboard_part *part)
{
	return part->sd && tvboard_gives_inset(part);
}

static inline bool tvboard_is_decoder(const struct tvboard_part *part)
{
	return part->sd && v4l2_subdev_has_op(part->sd, video, querystd);
}

static inline struct tvboard_part *tvboard_last_part(struct tvboard *board)
{
	return list_last_entry(&board->order, struct tvboard_part, link);
}

bool tvboard_device_is(struct device *dev, const char *compatible);

/* Builds the board whose picture arrives at the port of @dev, until @dev is unbound. */
int devm_tvboard_register(struct device *dev, const struct tvboard_ops *ops);

const char *tvboard_chip_compatible(struct fwnode_handle *chip);
int devm_tvboard_add_chips(struct device *dev, struct i2c_adapter *adapter);

/* Boards from a flattened device tree, on any kernel */
int tvboard_load(const void *blob, size_t size, const char *shipped);
int tvboard_unload(const char *name);
void tvboard_unload_emulated(void);

/* The ioctls for the format of a node that gives captions */
int tvboard_g_sliced_cap(struct file *file, void *priv, struct v4l2_sliced_vbi_cap *cap);
int tvboard_g_sliced_fmt(struct file *file, void *priv, struct v4l2_format *format);

/* These may be called from &tvboard_ops.start until &tvboard_ops.stop returns. */
struct tvboard_part *tvboard_slicer(struct tvboard *board);
struct tvboard_part *tvboard_input(struct tvboard *board, enum tvboard_path path,
				   unsigned int index);
int tvboard_enum_input(struct tvboard *board, enum tvboard_path path, struct v4l2_input *input);
unsigned int tvboard_g_input(struct tvboard *board, enum tvboard_path path);
int tvboard_s_input(struct tvboard *board, enum tvboard_path path, unsigned int index);
bool tvboard_can_swap(struct tvboard *board);
int tvboard_swap(struct tvboard *board);
v4l2_std_id tvboard_tvnorms(struct tvboard *board, enum tvboard_path path);
v4l2_std_id tvboard_g_std(struct tvboard *board, enum tvboard_path path);
int tvboard_s_std(struct tvboard *board, enum tvboard_path path, v4l2_std_id std);
int tvboard_querystd(struct tvboard *board, enum tvboard_path path, v4l2_std_id *std);
int tvboard_input_status(struct tvboard *board, enum tvboard_path path, u32 *status);
void tvboard_poll(struct tvboard *board, enum tvboard_path path);

#endif
