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
		len += scnprintf(text + len, sizeof(text) - len, " %02x", tvchip_peek(chip, i));
	v4l2_info(sd, "Registers:%s (as last written)\n", text);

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
	if (sub->type == V4L2_EVENT_VSYNC && to_tvchip(sd)->has_irq)
		return v4l2_event_subscribe(fh, sub, 2, NULL);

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

static bool tvchip_std_has_rate(v4l2_std_id std, bool is_50hz)
{
	return std & (is_50hz ? V4L2_STD_625_50 : V4L2_STD_525_60);
}

/* Gives the chip a standard, and its pads the rows of a field rate that @std has. */
static int tvchip_change_std(struct tvchip *chip, v4l2_std_id std, bool is_50hz)
{
	int ret;

	if (is_50hz != chip->is_50hz && media_entity_is_streaming(&chip->sd.entity))
		return -EBUSY;

	swap(chip->std, std);
	swap(chip->is_50hz, is_50hz);
	ret = tvchip_update(chip);
	if (ret) {
		chip->std = std;
		chip->is_50hz = is_50hz;
	}

	return ret;
}

/* Sends again the messages that depend on the standard. */
static int tvchip_resend_std(struct tvchip *chip)
{
	static const v4l2_std_id trials[] = { V4L2_STD_NTSC, V4L2_STD_PAL, V4L2_STD_SECAM };
	v4l2_std_id std = chip->std;
	u32 messages = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(trials); i++) {
		chip->std = trials[i];
		messages |= tvchip_changed_messages(chip);
	}
	chip->std = std;

	return tvchip_reassert(chip, messages);
}

static int tvchip_s_std(struct v4l2_subdev *sd, v4l2_std_id std)
{
	struct tvchip *chip = to_tvchip(sd);
	bool changes;
	int ret;

	std &= chip->tvnorms;
	if (!std)
		return -EINVAL;

	mutex_lock(&chip->lock);
	changes = std != chip->std;
	if (!changes)
		ret = tvchip_resend_std(chip);
	else if (tvchip_std_has_rate(std, chip->is_50hz))
		ret = tvchip_change_std(chip, std, chip->is_50hz);
	else
		ret = tvchip_change_std(chip, std, !chip->is_50hz);
	mutex_unlock(&chip->lock);

	mutex_lock(&chip->event_lock);
	if (changes && !ret && chip->bridge)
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

/* Whether the format on the output pad of a chip with &tvchip_desc.has_main has 625 lines. */
bool tvchip_main_is_50hz(struct tvchip *chip)
{
	struct v4l2_subdev_state *state = v4l2_subdev_get_locked_active_state(&chip->sd);

	return state &&
	       v4l2_subdev_state_get_format(state, TVCHIP_PAD_OUTPUT)->height == TVCHIP_HEIGHT_50HZ;
}
EXPORT_SYMBOL_GPL(tvchip_main_is_50hz);

static void tvchip_fill_formats(struct tvchip *chip, struct v4l2_subdev_state *state, bool is_50hz)
{
	for (unsigned int pad = 0; pad < chip->sd.entity.num_pads; pad++)
		if (!tvchip_is_main_pad(chip, pad))
			tvchip_fill_format(v4l2_subdev_state_get_format(state, pad), is_50hz);
}

/* The formats follow what has been set, and never the signal. */
void tvchip_update_state(struct tvchip *chip, struct v4l2_subdev_state *state)
{
	tvchip_fill_formats(chip, state, chip->is_50hz);
	if (chip->desc->update_state)
		chip->desc->update_state(chip, state);
}

static int tvchip_init_state(struct v4l2_subdev *sd, struct v4l2_subdev_state *state)
{
	struct tvchip *chip = to_tvchip(sd);

	if (chip->desc->has_main)
		tvchip_fill_format(v4l2_subdev_state_get_format(state, TVCHIP_PAD_OUTPUT),
				   tvchip_main_is_50hz(chip));
	tvchip_update_state(chip, state);

	return 0;
}

static int tvchip_enum_mbus_code(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
				 struct v4l2_subdev_mbus_code_enum *code)
{
	if (code->index)
		return -EINVAL;

	code->code = MEDIA_BUS_FMT_FIXED;

	return 0;
}

static bool tvchip_format_is_50hz(const struct v4l2_mbus_framefmt *format)
{
	return format->height > (TVCHIP_HEIGHT_60HZ + TVCHIP_HEIGHT_50HZ) / 2;
}

static int tvchip_set_main_rows(struct tvchip *chip, struct v4l2_mbus_framefmt *format,
				bool is_50hz)
{
	const struct v4l2_mbus_framefmt old = *format;
	int ret;

	if (is_50hz != tvchip_format_is_50hz(format) && media_entity_is_streaming(&chip->sd.entity))
		return -EBUSY;

	tvchip_fill_format(format, is_50hz);
	ret = tvchip_update(chip);
	if (ret)
		*format = old;

	return ret;
}

/* The input pad chooses the rows where the standard leaves the field rate open. */
static int tvchip_set_fmt(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
			  struct v4l2_subdev_format *fmt)
{
	struct v4l2_mbus_framefmt *format = v4l2_subdev_state_get_format(state, fmt->pad);
	bool is_50hz = tvchip_format_is_50hz(&fmt->format);
	bool active = fmt->which == V4L2_SUBDEV_FORMAT_ACTIVE;
	struct tvchip *chip = to_tvchip(sd);
	int ret = 0;

	if (tvchip_is_main_pad(chip, fmt->pad)) {
		if (active)
			ret = tvchip_set_main_rows(chip, format, is_50hz);
		else
			tvchip_fill_format(format, is_50hz);
	} else if (fmt->pad == TVCHIP_PAD_INPUT && tvchip_std_has_rate(chip->std, is_50hz)) {
		if (active)
			ret = tvchip_change_std(chip, chip->std, is_50hz);
		else
			tvchip_fill_formats(chip, state, is_50hz);
	}
	fmt->format = *format;

	return ret;
}

/* An input takes either field rate if the chip's standard has both. */
static int tvchip_link_validate(struct v4l2_subdev *sd, struct media_link *link,
				struct v4l2_subdev_format *source, struct v4l2_subdev_format *sink)
{
	bool is_50hz = tvchip_format_is_50hz(&source->format);
	struct v4l2_subdev_format taken = *sink;
	struct tvchip *chip = to_tvchip(sd);

	if ((link->sink->index == TVCHIP_PAD_INPUT || chip->input_switch) &&
	    tvchip_std_has_rate(chip->std, is_50hz))
		tvchip_fill_format(&taken.format, is_50hz);

	return v4l2_subdev_link_validate_default(sd, link, source, &taken);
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

#ifdef TVCHIPS_OLD_STREAMS
static int tvchip_s_stream(struct v4l2_subdev *sd, int enable)
{
	struct v4l2_subdev_state *state = v4l2_subdev_lock_and_get_active_state(sd);
	int ret = enable ? tvchip_enable_streams(sd, state, TVCHIP_PAD_OUTPUT, BIT(0)) :
			   tvchip_disable_streams(sd, state, TVCHIP_PAD_OUTPUT, BIT(0));

	v4l2_subdev_unlock_state(state);

	return ret;
}

#define v4l2_subdev_s_stream_helper	tvchip_s_stream

#endif
static int tvchip_registered(struct v4l2_subdev *sd)
{
	/* The core keeps track of one node for a sub-device. */
	if (sd->devnode) {
		dev_err(sd->dev, "the node from an earlier bridge is still open\n");
		return -EBUSY;
	}

	tvchip_set_bridge(to_tvchip(sd), sd->v4l2_dev);

	return 0;
}

static void tvchip_unregistered(struct v4l2_subdev *sd)
{
	tvchip_set_bridge(to_tvchip(sd), NULL);
}

static const struct v4l2_subdev_internal_ops tvchip_internal_ops = {
#ifndef TVCHIPS_OLD_STATE
	.init_state = tvchip_init_state,
#endif
	.registered = tvchip_registered,
	.unregistered = tvchip_unregistered,
#ifndef TVCHIPS_IN_TREE
	.open = tvchip_guard_node,
#endif
};

#ifdef CONFIG_VIDEO_ADV_DEBUG
#define TVCHIP_DEBUG_OPS	.g_register = tvchip_g_register, .s_register = tvchip_s_register,
#else
#define TVCHIP_DEBUG_OPS
#endif

#define TVCHIP_CORE_OPS						\
	TVCHIP_DEBUG_OPS					\
	.log_status = tvchip_log_status,			\
	.command = tvchip_command,				\
	.subscribe_event = tvchip_subscribe_event,		\
	.unsubscribe_event = v4l2_event_subdev_unsubscribe

#define TVCHIP_VIDEO_OPS					\
	.g_tvnorms = tvchip_g_tvnorms,				\
	.g_std = tvchip_g_std,					\
	.s_std = tvchip_s_std,					\
	.s_routing = tvchip_s_routing,				\
	.s_stream = v4l2_subdev_s_stream_helper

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
	.g_sliced_fmt = tvchip_g_sliced_fmt,
};

static const struct v4l2_subdev_pad_ops tvchip_pad_ops = {
#ifdef TVCHIPS_OLD_STATE
	.init_cfg = tvchip_init_state,
#endif
	.enum_mbus_code = tvchip_enum_mbus_code,
	.get_fmt = v4l2_subdev_get_fmt,
	.set_fmt = tvchip_set_fmt,
	.link_validate = tvchip_link_validate,
	.get_selection = tvchip_get_selection,
	.set_selection = tvchip_set_selection,
#ifndef TVCHIPS_OLD_STREAMS
	.enable_streams = tvchip_enable_streams,
	.disable_streams = tvchip_disable_streams,
#endif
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
	.link_setup = tvchip_link_setup,
	.link_validate = v4l2_subdev_link_validate,
};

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

	tvchip_input_init(chip);
	if (chip->input_switch)
		chip->pads[TVCHIP_PAD_SECOND_INPUT] = *input;

	return media_entity_pads_init(&chip->sd.entity, desc->has_insert || chip->input_switch ?
				      TVCHIP_MAX_PADS : TVCHIP_PAD_INSERT, chip->pads);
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
	sd->ctrl_handler = &chip->hdl;
	sd->state_lock = &chip->lock;
	sd->entity.function = desc->function;
	sd->entity.ops = &tvchip_entity_ops;

	return tvchip_pads_init(chip) ?: v4l2_subdev_init_finalize(sd);
}
