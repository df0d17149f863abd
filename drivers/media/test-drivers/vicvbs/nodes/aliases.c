// SPDX-License-Identifier: GPL-2.0
/*
 * Copies of a chip's standard controls, under IDs and names that are free on a video
 * node. An alias shares the lock of its chip's controls, so each can set the other.
 */

#include <linux/slab.h>
#include <linux/vicvbs.h>

#include "aliases.h"

/* Each chip has this many private IDs, and as many aliases. */
#define ID_BLOCK	0x40

/**
 * struct vicvbs_alias - one alias on one node
 * @link:	its place in the board's list
 * @node:	the node's handler
 * @handler:	a handler for this control alone
 * @ctrl:	the control
 * @target:	the chip's control
 * @next:	another alias of the same chip, or NULL
 * @changing:	@ctrl is being set, or is following @target
 * @name:	the name of @ctrl
 */
struct vicvbs_alias {
	struct list_head link;
	struct v4l2_ctrl_handler *node;
	struct v4l2_ctrl_handler handler;
	struct v4l2_ctrl *ctrl;
	struct v4l2_ctrl *target;
	struct vicvbs_alias *next;
	bool changing;
	char name[32];
};

static int alias_s_ctrl(struct v4l2_ctrl *ctrl)
{
	struct vicvbs_alias *alias = ctrl->priv;
	int ret;

	if (alias->changing)
		return 0;

	alias->changing = true;
	ret = __v4l2_ctrl_s_ctrl(alias->target, ctrl->val);
	alias->changing = false;
	return ret;
}

static const struct v4l2_ctrl_ops alias_ops = {
	.s_ctrl = alias_s_ctrl,
};

static void follow_target(struct vicvbs_alias *alias)
{
	if (alias->changing)
		return;

	alias->changing = true;
	__v4l2_ctrl_s_ctrl(alias->ctrl, alias->target->cur.val);
	alias->changing = false;
}

static void target_changed(struct v4l2_ctrl *target, void *first)
{
	for (struct vicvbs_alias *alias = first; alias; alias = alias->next)
		if (alias->target == target)
			follow_target(alias);
}

/* The framework keeps one pointer for a handler's notifications. It heads the chip's aliases. */
static void watch_target(struct vicvbs_alias *alias)
{
	struct v4l2_ctrl *target = alias->target;

	v4l2_ctrl_lock(target);
	alias->next = target->handler->notify_priv;
	v4l2_ctrl_notify(target, target_changed, alias);
	follow_target(alias);
	v4l2_ctrl_unlock(target);
}

/* The chip may outlast this module, and v4l2_ctrl_notify() leaves the function in its handler. */
static void stop_watching(struct v4l2_ctrl *target)
{
	v4l2_ctrl_lock(target);
	v4l2_ctrl_notify(target, NULL, NULL);
	target->handler->notify = NULL;
	target->handler->notify_priv = NULL;
	v4l2_ctrl_unlock(target);
}

/* @sibling is a private control of the same chip, and lends the first word of its name. */
static int add_alias(struct list_head *list, struct v4l2_ctrl_handler *node,
		     struct v4l2_ctrl *target, const struct v4l2_ctrl *sibling)
{
	struct v4l2_ctrl_config config = {
		.ops = &alias_ops,
		.id = V4L2_CID_VICVBS_ALIAS(round_down(sibling->id, ID_BLOCK), target->id),
		.type = target->type,
		.min = target->minimum,
		.max = target->maximum,
		.def = target->default_value,
		.flags = (target->flags & V4L2_CTRL_FLAG_SLIDER) | V4L2_CTRL_FLAG_EXECUTE_ON_WRITE,
	};
	struct vicvbs_alias *alias;

	if (v4l2_ctrl_find(node, config.id))
		return 0;

	alias = kzalloc(sizeof(*alias), GFP_KERNEL);
	if (!alias)
		return -ENOMEM;

	list_add_tail(&alias->link, list);
	alias->node = node;
	alias->target = target;
	snprintf(alias->name, sizeof(alias->name), "%.*s %s", (int)strcspn(sibling->name, " "),
		 sibling->name, target->name);
	config.name = alias->name;
	if (target->type == V4L2_CTRL_TYPE_MENU) {
		config.qmenu = target->qmenu;
		config.menu_skip_mask = target->menu_skip_mask;
	} else {
		config.step = target->step;
	}

	v4l2_ctrl_handler_init(&alias->handler, 1);
	alias->handler.lock = target->handler->lock;
	alias->ctrl = v4l2_ctrl_new_custom(&alias->handler, &config, alias);
	if (!alias->ctrl)
		return alias->handler.error ?: -ENOMEM;

	watch_target(alias);
	return v4l2_ctrl_add_handler(node, &alias->handler, NULL, false);
}

static bool can_have_alias(const struct v4l2_ctrl *ctrl)
{
	return ctrl->id - V4L2_CID_USER_BASE < ID_BLOCK && ctrl->is_int &&
	       !(ctrl->flags & (V4L2_CTRL_FLAG_READ_ONLY | V4L2_CTRL_FLAG_WRITE_ONLY));
}

/* Gives @node aliases of @chip's standard controls: of @all, or of those whose IDs it has. */
int vicvbs_aliases_add(struct list_head *list, struct v4l2_ctrl_handler *node,
		       struct v4l2_ctrl_handler *chip, bool all)
{
	struct v4l2_ctrl *ctrl, *sibling = NULL;

	list_for_each_entry(ctrl, &chip->ctrls, node)
		if (V4L2_CTRL_DRIVER_PRIV(ctrl->id) && (!sibling || ctrl->id < sibling->id))
			sibling = ctrl;
	if (!sibling)
		return 0;

	list_for_each_entry(ctrl, &chip->ctrls, node) {
		int ret;

		if (!can_have_alias(ctrl) || (!all && !v4l2_ctrl_find(node, ctrl->id)))
			continue;
		ret = add_alias(list, node, ctrl, sibling);
		if (ret)
			return ret;
	}
	return 0;
}

void vicvbs_aliases_log(struct list_head *list, struct v4l2_ctrl_handler *node, const char *prefix)
{
	struct vicvbs_alias *alias;

	list_for_each_entry(alias, list, link)
		if (alias->node == node)
			v4l2_ctrl_handler_log_status(&alias->handler, prefix);
}

void vicvbs_aliases_free(struct list_head *list)
{
	struct vicvbs_alias *alias, *next;

	list_for_each_entry(alias, list, link)
		stop_watching(alias->target);
	list_for_each_entry_safe(alias, next, list, link) {
		list_del(&alias->link);
		v4l2_ctrl_handler_free(&alias->handler);
		kfree(alias);
	}
}
