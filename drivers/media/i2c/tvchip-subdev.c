// SPDX-License-Identifier: GPL-2.0
/* Helper for Toshiba's analog video chips: the sub-device, its pads and its node. */

#include <media/v4l2-common.h>
#include <media/v4l2-device.h>
#include <media/v4l2-event.h>
#include <media/v4l2-ioctl.h>

#include "tvchip-priv.h"

/* The links are analog. Their formats give the size of the BT.601 picture that they hold. */
#define TVCHIP_WIDTH		720
#define TVCHIP_HEIGHT_60HZ	480
#define TVCHIP_HEIGHT_50HZ	576

static int tvchip_log_status(struct v4l2_subdev *sd)
{
	struct tvchip *chip = to_tvchip(sd);
	const struct tvchip_desc *desc = chip->desc;
	char text[TVCHIP_MAX_REGS * sizeof(" ffff")];
	int len = 0;

	mutex_lock(&chip->lock);

	for (unsigned int i = 0; i < desc->num_regs; i++)
		len += scnprintf(text + len, sizeof(text) - len, " %02x", chip->regs[i]);
	v4l2_info(sd, "Registers:%s\n", text);

	v4l2_info(sd, "Standard: %s (%#llx)\n", v4l2_norm_to_name(chip->std), chip->std);

	if (desc->read_status && tvchip_read_status(chip))
		v4l2_info(sd, "Status: the chip does not answer\n");
	else if (desc->read_status)
		v4l2_info(sd, "Detected: %s (%#llx), input status %#x\n",
			  v4l2_norm_to_name(chip->signal.std), chip->signal.std,
			  chip->signal.status);

	if (desc->log_status && !chip->gone)
		desc->log_status(chip);

	mutex_unlock(&chip->lock);

	return v4l2_ctrl_subdev_log_status(sd);
}

static int tvchip_subscribe_event(struct v4l2_subdev *sd, struct v4l2_fh *fh,
				  struct v4l2_event_subscription *sub)
{
	if (sub->type == V4L2_EVENT_SOURCE_CHANGE && to_tvchip(sd)->desc->read_status)
		return v4l2_src_change_event_subdev_subscribe(sd, fh, sub);

	return v4l2_ctrl_subdev_subscribe_event(sd, fh, sub);
}

static int tvchip_g_tvnorms(struct v4l2_subdev *sd, v4l2_std_id *std)
{
	*std = to_tvchip(sd)->tvnorms;

	return 0;
}

static int tvchip_g_std(struct v4l2_subdev *sd, v4l2_std_id *std)
{
	struct tvchip *chip = to_tvchip(sd);

	mutex_lock(&chip->lock);
	*std = chip->std;
	mutex_unlock(&chip->lock);

	return 0;
}

static int tvchip_s_std(struct v4l2_subdev *sd, v4l2_std_id std)
{
	struct tvchip *chip = to_tvchip(sd);
	bool changed;
	int ret;

	std &= chip->tvnorms;
	if (!std)
		return -EINVAL;

	mutex_lock(&chip->lock);
	swap(chip->std, std);
	ret = tvchip_update(chip);
	if (ret)
		chip->std = std;
	changed = chip->std != std;
	mutex_unlock(&chip->lock);

	mutex_lock(&chip->event_lock);
	if (changed && chip->has_bridge)
		v4l2_subdev_notify(sd, TVCHIP_NOTIFY_STD, NULL);
	mutex_unlock(&chip->event_lock);

	return ret;
}

static bool tvchip_is_main_pad(struct tvchip *chip, unsigned int pad)
{
	return chip->desc->has_main && pad == TVCHIP_PAD_OUTPUT;
}

static void tvchip_fill_format(struct v4l2_mbus_framefmt *format, bool is_50hz)
{
	*format = (struct v4l2_mbus_framefmt) {
		.code = MEDIA_BUS_FMT_FIXED,
		.width = TVCHIP_WIDTH,
		.height = is_50hz ? TVCHIP_HEIGHT_50HZ : TVCHIP_HEIGHT_60HZ,
		.field = V4L2_FIELD_INTERLACED,
		.colorspace = V4L2_COLORSPACE_SMPTE170M,
	};
}

/* The signal decides where the standard that was set leaves the field rate open. */
static void tvchip_active_format(struct tvchip *chip, unsigned int pad,
				 struct v4l2_mbus_framefmt *format)
{
	mutex_lock(&chip->lock);
	if (tvchip_is_main_pad(chip, pad))
		tvchip_fill_format(format, chip->main_50hz);
	else
		tvchip_fill_format(format,
				   tvchip_std_is_50hz((chip->std & chip->signal.std) ?: chip->std));
	mutex_unlock(&chip->lock);
}

static int tvchip_enum_mbus_code(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
				 struct v4l2_subdev_mbus_code_enum *code)
{
	if (code->index)
		return -EINVAL;

	code->code = MEDIA_BUS_FMT_FIXED;

	return 0;
}

static int tvchip_get_fmt(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
			  struct v4l2_subdev_format *fmt)
{
	if (fmt->which == V4L2_SUBDEV_FORMAT_TRY)
		fmt->format = *tvchips_state_format(sd, state, fmt->pad);
	else
		tvchip_active_format(to_tvchip(sd), fmt->pad, &fmt->format);

	return 0;
}

static int tvchip_set_fmt(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
			  struct v4l2_subdev_format *fmt)
{
	bool is_50hz = fmt->format.height > (TVCHIP_HEIGHT_60HZ + TVCHIP_HEIGHT_50HZ) / 2;
	struct tvchip *chip = to_tvchip(sd);
	int ret;

	if (!tvchip_is_main_pad(chip, fmt->pad))
		return tvchip_get_fmt(sd, state, fmt);

	tvchip_fill_format(&fmt->format, is_50hz);
	if (fmt->which == V4L2_SUBDEV_FORMAT_TRY) {
		*tvchips_state_format(sd, state, fmt->pad) = fmt->format;
		return 0;
	}

	mutex_lock(&chip->lock);
	swap(chip->main_50hz, is_50hz);
	ret = tvchip_update(chip);
	if (ret)
		chip->main_50hz = is_50hz;
	mutex_unlock(&chip->lock);

	return ret;
}

static int tvchip_get_selection(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
				struct v4l2_subdev_selection *sel)
{
	const struct tvchip_desc *desc = to_tvchip(sd)->desc;

	return desc->get_selection ? desc->get_selection(sd, state, sel) : -ENOIOCTLCMD;
}

static int tvchip_set_selection(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
				struct v4l2_subdev_selection *sel)
{
	const struct tvchip_desc *desc = to_tvchip(sd)->desc;

	return desc->set_selection ? desc->set_selection(sd, state, sel) : -ENOIOCTLCMD;
}

static int tvchip_g_vbi_data(struct v4l2_subdev *sd, struct v4l2_sliced_vbi_data *data)
{
	return to_tvchip(sd)->desc->g_vbi_data(sd, data);
}

static int tvchip_open(struct v4l2_subdev *sd, struct v4l2_subdev_fh *fh)
{
	struct tvchip *chip = to_tvchip(sd);

	/* The core makes the node without a lock, and offers no earlier hook to give it one. */
	fh->vfh.vdev->lock = &chip->node_lock;

	for (unsigned int pad = 0; pad < sd->entity.num_pads; pad++)
		tvchip_active_format(chip, pad, tvchips_state_format(sd, fh->state, pad));
	if (chip->desc->init_try)
		chip->desc->init_try(chip, fh->state);

	return 0;
}

static void tvchip_set_bridge(struct tvchip *chip, bool has_bridge)
{
	mutex_lock(&chip->event_lock);
	chip->has_bridge = has_bridge;
	mutex_unlock(&chip->event_lock);
}

static int tvchip_registered(struct v4l2_subdev *sd)
{
	/* The core keeps track of one node for a sub-device. */
	if (sd->devnode) {
		dev_err(sd->dev, "the node from an earlier bridge is still open\n");
		return -EBUSY;
	}

	tvchip_set_bridge(to_tvchip(sd), true);

	return 0;
}

static void tvchip_node_release(struct video_device *vdev)
{
	struct tvchip *chip = to_tvchip(video_get_drvdata(vdev));

	chip->node_release(vdev);
	kref_put(&chip->ref, tvchip_release);
}

static void tvchip_unregistered(struct v4l2_subdev *sd)
{
	struct tvchip *chip = to_tvchip(sd);
	struct video_device *vdev = sd->devnode;

	tvchip_set_bridge(chip, false);

	/*
	 * The node lives until its last close and needs the chip until then. The
	 * sub-device's own release operation comes too early to free it: the core
	 * writes to the sub-device after calling that.
	 */
	if (vdev) {
		kref_get(&chip->ref);
		chip->node_release = vdev->release;
		vdev->release = tvchip_node_release;
	}
}

static const struct v4l2_subdev_internal_ops tvchip_internal_ops = {
	.registered = tvchip_registered,
	.unregistered = tvchip_unregistered,
	.open = tvchip_open,
};

#define TVCHIP_CORE_OPS						\
	.log_status = tvchip_log_status,			\
	.subscribe_event = tvchip_subscribe_event,		\
	.unsubscribe_event = v4l2_event_subdev_unsubscribe

#define TVCHIP_VIDEO_OPS					\
	.g_tvnorms = tvchip_g_tvnorms,				\
	.g_std = tvchip_g_std,					\
	.s_std = tvchip_s_std

static const struct v4l2_subdev_core_ops tvchip_core_ops = {
	TVCHIP_CORE_OPS,
};

static const struct v4l2_subdev_core_ops tvchip_decoder_core_ops = {
	TVCHIP_CORE_OPS,
	.interrupt_service_routine = tvchip_interrupt,
};

static const struct v4l2_subdev_video_ops tvchip_video_ops = {
	TVCHIP_VIDEO_OPS,
};

static const struct v4l2_subdev_video_ops tvchip_decoder_video_ops = {
	TVCHIP_VIDEO_OPS,
	.querystd = tvchip_querystd,
	.g_input_status = tvchip_g_input_status,
};

static const struct v4l2_subdev_vbi_ops tvchip_vbi_ops = {
	.g_vbi_data = tvchip_g_vbi_data,
};

static const struct v4l2_subdev_pad_ops tvchip_pad_ops = {
	.enum_mbus_code = tvchip_enum_mbus_code,
	.get_fmt = tvchip_get_fmt,
	.set_fmt = tvchip_set_fmt,
	.get_selection = tvchip_get_selection,
	.set_selection = tvchip_set_selection,
};

/* A bridge tells decoders and slicers by the operations that they have. */
static const struct v4l2_subdev_ops tvchip_ops = {
	.core = &tvchip_core_ops,
	.video = &tvchip_video_ops,
	.pad = &tvchip_pad_ops,
};

static const struct v4l2_subdev_ops tvchip_decoder_ops = {
	.core = &tvchip_decoder_core_ops,
	.video = &tvchip_decoder_video_ops,
	.pad = &tvchip_pad_ops,
};

static const struct v4l2_subdev_ops tvchip_slicer_ops = {
	.core = &tvchip_decoder_core_ops,
	.video = &tvchip_decoder_video_ops,
	.vbi = &tvchip_vbi_ops,
	.pad = &tvchip_pad_ops,
};

static const struct media_entity_operations tvchip_entity_ops = {
	.get_fwnode_pad = v4l2_subdev_get_fwnode_pad_1_to_1,
};

bool tvchip_owns(const struct v4l2_subdev *sd)
{
	return sd->internal_ops == &tvchip_internal_ops;
}

/*
 * The signal types let a bridge check the order of the chips: analog is composite
 * or Y/C, DV is a decoded picture, and the default is a sub-picture with its switch.
 */
static int tvchip_pads_init(struct tvchip *chip)
{
	const struct tvchip_desc *desc = chip->desc;
	struct media_pad *input = &chip->pads[TVCHIP_PAD_INPUT];
	struct media_pad *output = &chip->pads[TVCHIP_PAD_OUTPUT];

	input->flags = MEDIA_PAD_FL_SINK;
	input->sig_type = desc->decoded_input ? PAD_SIGNAL_DV : PAD_SIGNAL_ANALOG;
	output->flags = MEDIA_PAD_FL_SOURCE;
	if (!desc->has_main)
		output->sig_type = desc->read_status ? PAD_SIGNAL_DV : PAD_SIGNAL_ANALOG;
	chip->pads[TVCHIP_PAD_INSERT].flags = MEDIA_PAD_FL_SINK;

	return media_entity_pads_init(&chip->sd.entity,
				      desc->has_insert ? TVCHIP_MAX_PADS : TVCHIP_PAD_INSERT,
				      chip->pads);
}

int tvchip_subdev_init(struct tvchip *chip)
{
	const struct tvchip_desc *desc = chip->desc;
	const struct v4l2_subdev_ops *ops = &tvchip_ops;
	struct v4l2_subdev *sd = &chip->sd;

	if (desc->read_status)
		ops = desc->g_vbi_data ? &tvchip_slicer_ops : &tvchip_decoder_ops;

	v4l2_i2c_subdev_init(sd, chip->client, ops);
	sd->flags |= V4L2_SUBDEV_FL_HAS_DEVNODE | V4L2_SUBDEV_FL_HAS_EVENTS;
	sd->internal_ops = &tvchip_internal_ops;
	sd->entity.function = desc->function;
	sd->entity.ops = &tvchip_entity_ops;

	return tvchip_pads_init(chip);
}
