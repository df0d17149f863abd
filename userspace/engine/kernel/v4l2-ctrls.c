// SPDX-License-Identifier: GPL-2.0
/* V4L2's control framework. A handler's set of controls is fixed before it is used. */
#include <standins/all.h>

/* The standard controls that the chips have, as the V4L2 specification describes them */
static const struct standard_ctrl {
	u32 id;
	const char *name;
	enum v4l2_ctrl_type type;
} standard_ctrls[] = {
	{ V4L2_CID_BRIGHTNESS, "Brightness", V4L2_CTRL_TYPE_INTEGER },
	{ V4L2_CID_CONTRAST, "Contrast", V4L2_CTRL_TYPE_INTEGER },
	{ V4L2_CID_SATURATION, "Saturation", V4L2_CTRL_TYPE_INTEGER },
	{ V4L2_CID_HUE, "Hue", V4L2_CTRL_TYPE_INTEGER },
	{ V4L2_CID_HFLIP, "Horizontal Flip", V4L2_CTRL_TYPE_BOOLEAN },
	{ V4L2_CID_SHARPNESS, "Sharpness", V4L2_CTRL_TYPE_INTEGER },
	{ V4L2_CID_COLORFX, "Color Effects", V4L2_CTRL_TYPE_MENU },
};

const char * const *v4l2_ctrl_get_menu(u32 id)
{
	static const char * const effects[] = { "None", "Black & White", NULL };

	return id == V4L2_CID_COLORFX ? effects : NULL;
}

int v4l2_ctrl_handler_init(struct v4l2_ctrl_handler *handler, unsigned int hint)
{
	*handler = (struct v4l2_ctrl_handler){ .lock = &handler->own_lock };
	mutex_init(&handler->own_lock);
	INIT_LIST_HEAD(&handler->ctrls);
	return 0;
}

void v4l2_ctrl_handler_free(struct v4l2_ctrl_handler *handler)
{
	struct v4l2_ctrl *ctrl, *next;

	if (!handler->lock)
		return;
	list_for_each_entry_safe(ctrl, next, &handler->ctrls, node)
		kfree(ctrl);
	free(handler->refs);
	*handler = (struct v4l2_ctrl_handler){ };
}

struct v4l2_ctrl *v4l2_ctrl_find(struct v4l2_ctrl_handler *handler, u32 id)
{
	for (unsigned int i = 0; i < handler->num_refs; i++)
		if (handler->refs[i]->id == id)
			return handler->refs[i];
	return NULL;
}

/* The first control with an ID keeps it. */
static int add_ref(struct v4l2_ctrl_handler *handler, struct v4l2_ctrl *ctrl)
{
	struct v4l2_ctrl **refs;

	if (v4l2_ctrl_find(handler, ctrl->id))
		return 0;
	refs = realloc(handler->refs, (handler->num_refs + 1) * sizeof(*refs));
	if (!refs)
		return -ENOMEM;
	handler->refs = refs;
	refs[handler->num_refs++] = ctrl;
	return 0;
}

static int name_standard(struct v4l2_ctrl *ctrl)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(standard_ctrls); i++) {
		if (standard_ctrls[i].id == ctrl->id) {
			ctrl->name = standard_ctrls[i].name;
			ctrl->type = standard_ctrls[i].type;
			return 0;
		}
	}
	return -EINVAL;
}

struct v4l2_ctrl *v4l2_ctrl_new_custom(struct v4l2_ctrl_handler *handler,
				       const struct v4l2_ctrl_config *config, void *priv)
{
	struct v4l2_ctrl *ctrl = kzalloc(sizeof(*ctrl), GFP_KERNEL);

	if (!ctrl) {
		handler->error = -ENOMEM;
		return NULL;
	}
	*ctrl = (struct v4l2_ctrl){
		.handler = handler, .cluster = { ctrl }, .ops = config->ops, .priv = priv,
		.id = config->id, .name = config->name, .type = config->type,
		.minimum = config->min, .maximum = config->max, .step = config->step ?: 1,
		.default_value = config->def, .val = config->def, .cur.val = config->def,
		.qmenu = config->qmenu, .qmenu_int = config->qmenu_int,
		.menu_skip_mask = config->menu_skip_mask, .flags = config->flags, .is_int = true,
	};
	if (ctrl->type == V4L2_CTRL_TYPE_BUTTON)
		ctrl->flags |= V4L2_CTRL_FLAG_WRITE_ONLY | V4L2_CTRL_FLAG_EXECUTE_ON_WRITE;
	list_add_tail(&ctrl->node, &handler->ctrls);

	if (!handler->error && !ctrl->name)
		handler->error = name_standard(ctrl);
	if (!handler->error)
		handler->error = add_ref(handler, ctrl);
	return handler->error ? NULL : ctrl;
}

int v4l2_ctrl_add_handler(struct v4l2_ctrl_handler *handler, struct v4l2_ctrl_handler *other,
			  bool (*filter)(const struct v4l2_ctrl *ctrl), bool from_other_dev)
{
	for (unsigned int i = 0; !handler->error && i < other->num_refs; i++)
		if (!filter || filter(other->refs[i]))
			handler->error = add_ref(handler, other->refs[i]);
	return handler->error;
}

void v4l2_ctrl_activate(struct v4l2_ctrl *ctrl, bool active)
{
	ctrl->flags &= ~V4L2_CTRL_FLAG_INACTIVE;
	ctrl->flags |= active ? 0 : V4L2_CTRL_FLAG_INACTIVE;
}

void v4l2_ctrl_notify(struct v4l2_ctrl *ctrl, void (*notify)(struct v4l2_ctrl *ctrl, void *priv),
		      void *priv)
{
	ctrl->call_notify = notify;
	if (notify) {
		ctrl->handler->notify = notify;
		ctrl->handler->notify_priv = priv;
	}
}

static bool has_item(const struct v4l2_ctrl *ctrl, s64 index)
{
	return index >= ctrl->minimum && index <= ctrl->maximum &&
	       !(index < 64 && ctrl->menu_skip_mask >> index & 1);
}

/* Takes the nearest value that a number has. A menu takes only its items. */
static int validate(const struct v4l2_ctrl *ctrl, s32 *value)
{
	s64 steps;

	if (ctrl->qmenu || ctrl->qmenu_int)
		return has_item(ctrl, *value) ? 0 : -EINVAL;
	if (ctrl->type == V4L2_CTRL_TYPE_BOOLEAN)
		*value = !!*value;
	steps = (clamp(*value, ctrl->minimum, ctrl->maximum) - ctrl->minimum + ctrl->step / 2) /
		ctrl->step;
	*value = min(ctrl->minimum + steps * (s64)ctrl->step, ctrl->maximum);
	return 0;
}

int __v4l2_ctrl_s_ctrl(struct v4l2_ctrl *ctrl, s32 value)
{
	int ret = validate(ctrl, &value);

	if (ret)
		return ret;
	ctrl->val = value;
	ret = ctrl->ops->try_ctrl ? ctrl->ops->try_ctrl(ctrl) : 0;
	if (ret || (ctrl->val == ctrl->cur.val && !(ctrl->flags & V4L2_CTRL_FLAG_EXECUTE_ON_WRITE)))
		return ret;
	ret = ctrl->ops->s_ctrl(ctrl);
	if (ret)
		return ret;

	ctrl->cur.val = ctrl->val;
	if (ctrl->call_notify && ctrl->handler->notify)
		ctrl->handler->notify(ctrl, ctrl->handler->notify_priv);
	return 0;
}

int v4l2_ctrl_s_ctrl(struct v4l2_ctrl *ctrl, s32 value)
{
	int ret;

	v4l2_ctrl_lock(ctrl);
	ret = __v4l2_ctrl_s_ctrl(ctrl, value);
	v4l2_ctrl_unlock(ctrl);
	return ret;
}

/* For a menu, @step is the mask of the items to skip. */
int v4l2_ctrl_modify_range(struct v4l2_ctrl *ctrl, s64 min, s64 max, u64 step, s64 def)
{
	s32 value;
	int ret;

	v4l2_ctrl_lock(ctrl);
	ctrl->minimum = min;
	ctrl->maximum = max;
	ctrl->default_value = def;
	if (ctrl->qmenu || ctrl->qmenu_int)
		ctrl->menu_skip_mask = step;
	else
		ctrl->step = step;
	value = ctrl->cur.val;
	if (validate(ctrl, &value))
		value = def;
	ret = value == ctrl->cur.val ? 0 : __v4l2_ctrl_s_ctrl(ctrl, value);
	v4l2_ctrl_unlock(ctrl);
	return ret;
}

static struct v4l2_ctrl *find_next(struct v4l2_ctrl_handler *handler, u32 id)
{
	struct v4l2_ctrl *next = NULL;

	for (unsigned int i = 0; i < handler->num_refs; i++)
		if (handler->refs[i]->id > id && (!next || handler->refs[i]->id < next->id))
			next = handler->refs[i];
	return next;
}

int v4l2_queryctrl(struct v4l2_ctrl_handler *handler, struct v4l2_queryctrl *query)
{
	u32 id = query->id & V4L2_CTRL_ID_MASK;
	struct v4l2_ctrl *ctrl = query->id & V4L2_CTRL_FLAG_NEXT_CTRL ? find_next(handler, id) :
									v4l2_ctrl_find(handler, id);

	if (!ctrl)
		return -EINVAL;

	v4l2_ctrl_lock(ctrl);
	*query = (struct v4l2_queryctrl){
		.id = ctrl->id, .type = ctrl->type, .flags = ctrl->flags, .step = ctrl->step,
		.minimum = ctrl->minimum, .maximum = ctrl->maximum,
		.default_value = ctrl->default_value,
	};
	v4l2_ctrl_unlock(ctrl);
	strscpy(query->name, ctrl->name, sizeof(query->name));
	return 0;
}

int v4l2_querymenu(struct v4l2_ctrl_handler *handler, struct v4l2_querymenu *query)
{
	struct v4l2_ctrl *ctrl = v4l2_ctrl_find(handler, query->id);

	if (!ctrl || !(ctrl->qmenu || ctrl->qmenu_int) || !has_item(ctrl, query->index))
		return -EINVAL;
	if (ctrl->qmenu)
		strscpy(query->name, ctrl->qmenu[query->index], sizeof(query->name));
	else
		query->value = ctrl->qmenu_int[query->index];
	return 0;
}

int v4l2_g_ctrl(struct v4l2_ctrl_handler *handler, struct v4l2_control *control)
{
	struct v4l2_ctrl *ctrl = v4l2_ctrl_find(handler, control->id);
	int ret = 0;

	if (!ctrl)
		return -EINVAL;

	v4l2_ctrl_lock(ctrl);
	ctrl->val = ctrl->cur.val;
	if (ctrl->flags & V4L2_CTRL_FLAG_WRITE_ONLY)
		ret = -EACCES;
	else if (ctrl->flags & V4L2_CTRL_FLAG_VOLATILE)
		ret = ctrl->ops->g_volatile_ctrl(ctrl);
	control->value = ctrl->val;
	v4l2_ctrl_unlock(ctrl);
	return ret;
}

int v4l2_s_ctrl(void *fh, struct v4l2_ctrl_handler *handler, struct v4l2_control *control)
{
	struct v4l2_ctrl *ctrl = v4l2_ctrl_find(handler, control->id);
	int ret = -EACCES;

	if (!ctrl)
		return -EINVAL;

	v4l2_ctrl_lock(ctrl);
	if (!(ctrl->flags & V4L2_CTRL_FLAG_READ_ONLY))
		ret = __v4l2_ctrl_s_ctrl(ctrl, control->value);
	control->value = ctrl->cur.val;
	v4l2_ctrl_unlock(ctrl);
	return ret;
}
