// SPDX-License-Identifier: GPL-2.0
/* Carries TV standards from the user to the decoders, and from them to the other chips. */

#include <media/tvchips/compat.h>
#include <media/tvchips/tvchip.h>

#include "internal.h"

static struct tvboard_part *first_decoder(struct tvboard *board, enum tvboard_path path)
{
	struct tvboard_part *part;

	/* A PIP chip's own decoder knows fewer systems than one that stands alone. */
	tvboard_for_each_part(board, part)
		if (part->path == path && tvboard_is_decoder(part) && !tvboard_is_pip(part))
			return part;
	tvboard_for_each_part(board, part)
		if (part->path == path && tvboard_is_decoder(part))
			return part;
	return NULL;
}

/* A decoder that is set to one colour system is forced to it, and has nothing to add. */
static bool is_one_system(v4l2_std_id std)
{
	static const v4l2_std_id systems[] = {
		V4L2_STD_NTSC, V4L2_STD_NTSC_443, V4L2_STD_PAL, V4L2_STD_PAL_M,
		V4L2_STD_PAL_60, V4L2_STD_SECAM,
		V4L2_STD_625_50 & ~(V4L2_STD_PAL | V4L2_STD_SECAM),	/* both kinds of PAL-N */
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(systems); i++)
		if (!(std & ~systems[i]))
			return true;
	return false;
}

/* The standard on @path as far as it is known, or V4L2_STD_UNKNOWN. */
static v4l2_std_id known_std(struct tvboard *board, enum tvboard_path path)
{
	v4l2_std_id allowed = board->std[path], found;

	if (!is_one_system(allowed) && !tvboard_querystd(board, path, &found) && (found & allowed))
		allowed &= found;
	return allowed & V4L2_STD_525_60 && allowed & V4L2_STD_625_50 ? V4L2_STD_UNKNOWN : allowed;
}

/* Notes the standard that a chip has, and says whether that is news. */
static bool read_std(struct tvboard_part *part)
{
	v4l2_std_id old = part->std;

	return !v4l2_subdev_call(part->sd, video, g_std, &part->std) && part->std != old;
}

static v4l2_std_id tvnorms_of(struct tvboard_part *part)
{
	v4l2_std_id norms;

	return v4l2_subdev_call(part->sd, video, g_tvnorms, &norms) ? V4L2_STD_ALL : norms;
}

/* Setting a chip's present standard writes registers, so only a user's request does that. */
static int give_std(struct tvboard_part *part, v4l2_std_id std, bool requested)
{
	int ret = 0;

	read_std(part);
	if (requested || part->std != (std & tvnorms_of(part)))
		ret = v4l2_subdev_call(part->sd, video, s_std, std);
	read_std(part);
	return ret;
}

/*
 * A chip that lacks @std gets those with as many lines, or else all that it has. Were
 * it left alone, the picture would depend on the signal that came before.
 */
static v4l2_std_id nearest_std(struct tvboard_part *part, v4l2_std_id std)
{
	v4l2_std_id lines = std & V4L2_STD_525_60 ? V4L2_STD_525_60 : V4L2_STD_625_50;
	v4l2_std_id norms = tvnorms_of(part);

	if (std & norms)
		return std;
	return lines & norms ? lines : norms;
}

static int give_main_rows(struct tvboard_part *part, v4l2_std_id std)
{
	struct v4l2_subdev_format format = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		.pad = TVBOARD_PAD_OUTPUT,
		.format.code = MEDIA_BUS_FMT_FIXED,
		.format.field = V4L2_FIELD_INTERLACED,
		.format.width = 720,
		.format.height = std & V4L2_STD_525_60 ? 480 : 576,
	};

	return v4l2_subdev_call_state_active(part->sd, pad, set_fmt, &format);
}

/* A chip that lacks the operation stays as it is. */
static int propagate(struct tvboard *board, enum tvboard_path path, bool requested)
{
	v4l2_std_id std = known_std(board, path);
	struct tvboard_part *part;
	int error = 0;

	lockdep_assert_held(&board->lock);
	if (path == TVBOARD_MAIN)
		tvboard_output_follow(board, std);
	if (std == V4L2_STD_UNKNOWN)
		return 0;

	tvboard_for_each_part(board, part) {
		int ret = 0;

		if (part->sd && part->path == path && !tvboard_is_decoder(part))
			ret = give_std(part, nearest_std(part, std), requested);
		else if (part->sd && path == TVBOARD_MAIN && tvboard_is_pip(part))
			ret = give_main_rows(part, std);
		if (ret && ret != -ENOIOCTLCMD && ret != -EINVAL) {
			dev_warn_ratelimited(board->dev, "%s did not take the standard: %pe\n",
					     part->sd->name, ERR_PTR(ret));
			error = ret;
		}
	}
	return error;
}

static int give_decoders_std(struct tvboard *board, enum tvboard_path path, v4l2_std_id std,
			     bool requested)
{
	int result = first_decoder(board, path) ? -EINVAL : 0;
	struct tvboard_part *part;

	tvboard_for_each_part(board, part) {
		int ret;

		if (part->path != path || !tvboard_is_decoder(part))
			continue;
		ret = give_std(part, std, requested);
		if (!ret)
			result = 0;
		else if (ret != -EINVAL)
			return ret;
	}
	return result;
}

static int set_std(struct tvboard *board, enum tvboard_path path, v4l2_std_id std, bool requested)
{
	int ret = give_decoders_std(board, path, std, requested);

	if (ret)
		return ret;
	WRITE_ONCE(board->std[path], std);
	if (board->connector[path])
		board->connector[path]->chosen[path] = std;
	return propagate(board, path, requested);
}

/* Each input keeps its own standard. One that has had none yet allows all that it may carry. */
void tvboard_standards_switch(struct tvboard *board, enum tvboard_path path)
{
	v4l2_std_id std = board->connector[path]->chosen[path] ?: tvboard_tvnorms(board, path);
	int ret = set_std(board, path, std, false);

	if (ret)
		dev_warn_ratelimited(board->dev, "cannot set the standard of %s: %d\n",
				     board->connector[path]->name, ret);
}

/*
 * A standard that was set on a decoder's own node becomes that of its path, as does
 * one on any chip of a path without a decoder. On another chip it lasts until the
 * path's standard is next set or found.
 */
static void adopt_std(struct tvboard *board, enum tvboard_path path)
{
	bool has_decoder = first_decoder(board, path);
	v4l2_std_id std = V4L2_STD_UNKNOWN;
	struct tvboard_part *part;

	if (!test_and_clear_bit(path, &board->was_set))
		return;
	tvboard_for_each_part(board, part)
		if (part->path == path && read_std(part) && tvboard_is_decoder(part) == has_decoder)
			std = part->std;
	if (std != V4L2_STD_UNKNOWN)
		set_std(board, path, std, false);
}

static void follow_changes(struct tvboard *board)
{
	mutex_lock(&board->lock);
	for (unsigned int path = 0; board->running && path < TVBOARD_NUM_PATHS; path++) {
		adopt_std(board, path);
		if (!test_and_clear_bit(path, &board->changed))
			continue;
		propagate(board, path, false);
		if (board->ops->source_changed)
			board->ops->source_changed(board, path);
	}
	mutex_unlock(&board->lock);
}

static void follow_work(struct work_struct *work)
{
	follow_changes(container_of(work, struct tvboard, follow));
}

/* The chip or the board may hold its lock here, so what has changed is asked later. */
static void notify(struct v4l2_subdev *sd, unsigned int notification, void *arg)
{
	struct v4l2_device *v4l2_dev = READ_ONCE(sd->v4l2_dev);
	bool was_set = notification == TVCHIP_NOTIFY_STD;
	const struct v4l2_event *event = arg;
	struct tvboard_part *part;
	struct tvboard *board;

	if (!v4l2_dev || !(was_set || notification == V4L2_DEVICE_NOTIFY_EVENT))
		return;

	board = container_of(v4l2_dev, struct tvboard, v4l2_dev);
	if (!was_set && event->type == V4L2_EVENT_VSYNC)
		complete(&board->vsync);
	if (!was_set && event->type != V4L2_EVENT_SOURCE_CHANGE)
		return;

	tvboard_for_each_part(board, part)
		if (READ_ONCE(part->sd) == sd)
			set_bit(part->path, was_set ? &board->was_set : &board->changed);
	queue_work(system_freezable_wq, &board->follow);
}

void tvboard_standards_init(struct tvboard *board)
{
	INIT_WORK(&board->follow, follow_work);
	init_completion(&board->vsync);
	board->v4l2_dev.notify = notify;
}

/* Starts or stops the use of the chips. Decoders start on automatic. */
void tvboard_standards_run(struct tvboard *board, bool running)
{
	struct tvboard_part *part;

	mutex_lock(&board->lock);
	board->running = running;
	tvboard_for_each_part(board, part)
		if (running)
			read_std(part);
	for (unsigned int path = 0; running && path < TVBOARD_NUM_PATHS; path++) {
		part = first_decoder(board, path);
		if (!part || v4l2_subdev_call(part->sd, video, g_std, &board->std[path]))
			board->std[path] = tvboard_tvnorms(board, path);
		if (board->std[path] & ~tvboard_tvnorms(board, path))
			tvboard_standards_switch(board, path);
		else
			propagate(board, path, false);
	}
	mutex_unlock(&board->lock);
}

/* The standards that some decoder on @path knows, as far as @connector may carry any of them. */
v4l2_std_id tvboard_input_norms(struct tvboard *board, enum tvboard_path path,
				const struct tvboard_part *connector)
{
	v4l2_std_id all = 0;
	struct tvboard_part *part;

	tvboard_for_each_part(board, part)
		if (part->path == path && tvboard_is_decoder(part))
			all |= tvnorms_of(part);
	if (!all)
		all = V4L2_STD_ALL;
	return connector && all & connector->norms ? all & connector->norms : all;
}

/* The same, for the present input. */
v4l2_std_id tvboard_tvnorms(struct tvboard *board, enum tvboard_path path)
{
	return tvboard_input_norms(board, path, tvboard_connector(board, path));
}
EXPORT_SYMBOL_GPL(tvboard_tvnorms);

/* Limits @path to @std. It is enough that one of its decoders knows the standard. */
int tvboard_s_std(struct tvboard *board, enum tvboard_path path, v4l2_std_id std)
{
	int ret;

	mutex_lock(&board->lock);
	ret = set_std(board, path, std, true);
	mutex_unlock(&board->lock);
	return ret;
}
EXPORT_SYMBOL_GPL(tvboard_s_std);

v4l2_std_id tvboard_g_std(struct tvboard *board, enum tvboard_path path)
{
	v4l2_std_id std;

	mutex_lock(&board->lock);
	adopt_std(board, path);
	std = board->std[path];
	mutex_unlock(&board->lock);
	return std;
}
EXPORT_SYMBOL_GPL(tvboard_g_std);

int tvboard_querystd(struct tvboard *board, enum tvboard_path path, v4l2_std_id *std)
{
	struct tvboard_part *decoder = first_decoder(board, path);

	*std = V4L2_STD_ALL;
	return decoder ? v4l2_subdev_call(decoder->sd, video, querystd, std) : -ENODATA;
}
EXPORT_SYMBOL_GPL(tvboard_querystd);

int tvboard_input_status(struct tvboard *board, enum tvboard_path path, u32 *status)
{
	struct tvboard_part *decoder = first_decoder(board, path);

	*status = 0;
	if (!decoder || !v4l2_subdev_has_op(decoder->sd, video, g_input_status))
		return 0;
	return v4l2_subdev_call(decoder->sd, video, g_input_status, status);
}
EXPORT_SYMBOL_GPL(tvboard_input_status);

/* Has the decoders on @path read their status, and returns when all chips have followed. */
void tvboard_poll(struct tvboard *board, enum tvboard_path path)
{
	struct tvboard_part *part;
	bool handled;

	tvboard_for_each_part(board, part)
		if (part->path == path && tvboard_is_decoder(part))
			v4l2_subdev_call(part->sd, core, interrupt_service_routine, 0, &handled);
	follow_changes(board);
}
EXPORT_SYMBOL_GPL(tvboard_poll);
