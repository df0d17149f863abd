// SPDX-License-Identifier: GPL-2.0
/*
 * The test pattern's controls. They are on the live capture node alone: they describe a source
 * and not the board, so mem2mem streams and saved control sets have nothing to do with them.
 */

#include <linux/slab.h>
#include <linux/vicvbs.h>

#include "pattern.h"

/* After the first, the items are in the order of enum generator_picture. */
static const char *const picture_menu[] = {
	[V4L2_VICVBS_PATTERN_OFF] = "Disabled",
	[V4L2_VICVBS_PATTERN_BARS] = "Color Bars",
	[V4L2_VICVBS_PATTERN_RAMP] = "Ramp",
	[V4L2_VICVBS_PATTERN_MULTIBURST] = "Multiburst",
};

static const char *const system_menu[] = {
	[V4L2_VICVBS_PATTERN_NTSC] = "NTSC",
	[V4L2_VICVBS_PATTERN_NTSC_J] = "NTSC-J",
	[V4L2_VICVBS_PATTERN_NTSC_443] = "NTSC 4.43",
	[V4L2_VICVBS_PATTERN_PAL] = "PAL",
	[V4L2_VICVBS_PATTERN_PAL_M] = "PAL-M",
	[V4L2_VICVBS_PATTERN_PAL_N] = "PAL-N",
	[V4L2_VICVBS_PATTERN_PAL_60] = "PAL-60",
	[V4L2_VICVBS_PATTERN_SECAM] = "SECAM",
};

/* Gives the pattern these settings and this memory, unless the stream cannot follow. */
static int apply(struct vicvbs_pattern *pattern, const struct generator_settings *settings,
		 u8 *memory)
{
	struct generator_settings old_settings = pattern->settings;
	u8 *old_memory = pattern->memory;
	int ret = 0;

	pattern->settings = *settings;
	pattern->memory = memory;
	if (memory || old_memory)
		ret = pattern->changed(pattern);
	if (ret) {
		pattern->settings = old_settings;
		pattern->memory = old_memory;
	}
	if (memory != old_memory)
		kvfree(ret ? memory : old_memory);
	return ret;
}

static int s_ctrl(struct v4l2_ctrl *ctrl)
{
	struct vicvbs_pattern *pattern = container_of(ctrl->handler, struct vicvbs_pattern, own);
	struct v4l2_ctrl **controls = pattern->controls;
	int item = controls[VICVBS_PATTERN_PICTURE]->val;
	bool on = item != V4L2_VICVBS_PATTERN_OFF;
	const struct generator_settings settings = {
		.picture = on ? item - V4L2_VICVBS_PATTERN_BARS : 0,
		.system = controls[VICVBS_PATTERN_SYSTEM]->val,
		.noise = controls[VICVBS_PATTERN_NOISE]->val,
		.no_signal = controls[VICVBS_PATTERN_DROP_SIGNAL]->val,
		.no_burst = controls[VICVBS_PATTERN_DROP_BURST]->val,
	};
	u8 *memory = on ? pattern->memory : NULL;
	int ret;

	if (on && !memory) {
		memory = kvmalloc(GENERATOR_MAX_BYTES + generator_work_size(), GFP_KERNEL_ACCOUNT);
		if (!memory)
			return -ENOMEM;
		pattern->frame = 0;
	}
	ret = apply(pattern, &settings, memory);
	if (ret)
		return ret;

	for (unsigned int i = VICVBS_PATTERN_SYSTEM; i < VICVBS_PATTERN_CONTROLS; i++)
		v4l2_ctrl_activate(controls[i], on);
	return 0;
}

static const struct v4l2_ctrl_ops ops = {
	.s_ctrl = s_ctrl,
};

static const struct v4l2_ctrl_config configs[VICVBS_PATTERN_CONTROLS] = {
	[VICVBS_PATTERN_PICTURE] = {
		.id = V4L2_CID_TEST_PATTERN,
		.name = "Test Pattern",
		.type = V4L2_CTRL_TYPE_MENU,
		.max = ARRAY_SIZE(picture_menu) - 1,
		.qmenu = picture_menu,
	},
	[VICVBS_PATTERN_SYSTEM] = {
		.id = V4L2_CID_VICVBS_PATTERN_SYSTEM,
		.name = "Test Pattern System",
		.type = V4L2_CTRL_TYPE_MENU,
		.max = ARRAY_SIZE(system_menu) - 1,
		.def = V4L2_VICVBS_PATTERN_NTSC,
		.qmenu = system_menu,
		.flags = V4L2_CTRL_FLAG_INACTIVE,
	},
	[VICVBS_PATTERN_NOISE] = {
		.id = V4L2_CID_VICVBS_PATTERN_NOISE,
		.name = "Test Pattern Noise",
		.type = V4L2_CTRL_TYPE_INTEGER,
		.max = GENERATOR_MAX_NOISE,
		.step = 1,
		.flags = V4L2_CTRL_FLAG_INACTIVE,
	},
	[VICVBS_PATTERN_DROP_SIGNAL] = {
		.id = V4L2_CID_VICVBS_PATTERN_DROP_SIGNAL,
		.name = "Test Pattern Drop Signal",
		.type = V4L2_CTRL_TYPE_BOOLEAN,
		.max = 1,
		.step = 1,
		.flags = V4L2_CTRL_FLAG_INACTIVE,
	},
	[VICVBS_PATTERN_DROP_BURST] = {
		.id = V4L2_CID_VICVBS_PATTERN_DROP_BURST,
		.name = "Test Pattern Drop Burst",
		.type = V4L2_CTRL_TYPE_BOOLEAN,
		.max = 1,
		.step = 1,
		.flags = V4L2_CTRL_FLAG_INACTIVE,
	},
};

/*
 * A change plays the stream, which takes the chips' locks, and the node's lock nests inside
 * those. So the pattern's controls need a handler apart from the node's.
 */
int vicvbs_pattern_init(struct vicvbs_pattern *pattern, struct v4l2_ctrl_handler *path_controls,
			struct mutex *lock, int (*changed)(struct vicvbs_pattern *pattern))
{
	int ret;

	pattern->changed = changed;
	v4l2_ctrl_handler_init(&pattern->all, 64);
	v4l2_ctrl_handler_init(&pattern->own, VICVBS_PATTERN_CONTROLS);
	pattern->own.lock = lock;

	for (unsigned int i = 0; i < VICVBS_PATTERN_CONTROLS; i++) {
		struct v4l2_ctrl_config config = configs[i];

		config.ops = &ops;
		pattern->controls[i] = v4l2_ctrl_new_custom(&pattern->own, &config, NULL);
		if (!pattern->controls[i])
			return pattern->own.error ?: -ENOMEM;
	}
	v4l2_ctrl_cluster(VICVBS_PATTERN_CONTROLS, pattern->controls);

	ret = v4l2_ctrl_add_handler(&pattern->all, &pattern->own, NULL, false);
	if (ret)
		return ret;
	return v4l2_ctrl_add_handler(&pattern->all, path_controls, NULL, true);
}

/* This does not touch the path's controls, which may be gone. */
void vicvbs_pattern_free(struct vicvbs_pattern *pattern)
{
	v4l2_ctrl_handler_free(&pattern->all);
	v4l2_ctrl_handler_free(&pattern->own);
	kvfree(pattern->memory);
}

const void *vicvbs_pattern_next(struct vicvbs_pattern *pattern, bool svideo)
{
	lockdep_assert_held(pattern->own.lock);
	generator_frame(&pattern->settings, pattern->frame++, svideo,
			pattern->memory + GENERATOR_MAX_BYTES, pattern->memory);
	return pattern->memory;
}
