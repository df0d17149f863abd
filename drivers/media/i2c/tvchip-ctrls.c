// SPDX-License-Identifier: GPL-2.0
/* Helper for Toshiba's analog video chips: controls made from a table. */

#include <linux/slab.h>

#include "tvchip-priv.h"

static struct tvchip *ctrl_to_tvchip(struct v4l2_ctrl *ctrl)
{
	return container_of(ctrl->handler, struct tvchip, hdl);
}

/* Unlike v4l2_ctrl_find(), this works with the lock held. */
struct v4l2_ctrl *tvchip_find(struct tvchip *chip, u32 id)
{
	for (unsigned int i = 0; i < chip->desc->num_ctrls; i++)
		if (chip->ctrls[i]->id == id)
			return chip->ctrls[i];

	return NULL;
}
EXPORT_SYMBOL_GPL(tvchip_find);

static s32 tvchip_ctrl_value(struct tvchip *chip, struct v4l2_ctrl *ctrl)
{
	for (unsigned int i = 0; i < chip->batch_size; i++)
		if (chip->batch[i].id == ctrl->id)
			return chip->batch[i].value;

	return ctrl->cluster[0] == chip->changing ? ctrl->val : ctrl->cur.val;
}

/* The value that a control has, or will have if the change under way succeeds. */
s32 tvchip_value(struct tvchip *chip, u32 id)
{
	struct v4l2_ctrl *ctrl = tvchip_find(chip, id);

	return WARN_ON(!ctrl) ? 0 : tvchip_ctrl_value(chip, ctrl);
}
EXPORT_SYMBOL_GPL(tvchip_value);

void tvchip_ctrls_compose(struct tvchip *chip, u16 *regs)
{
	for (unsigned int i = 0; i < chip->desc->num_ctrls; i++) {
		const struct tvchip_ctrl *entry = &chip->desc->ctrls[i];
		s32 step = entry->step ?: 1;
		s32 value, code;

		if (entry->field == TVCHIP_NO_FIELD)
			continue;

		value = tvchip_ctrl_value(chip, chip->ctrls[i]);
		if (entry->codes)
			code = entry->codes[(value - entry->min) / step];
		else
			code = value / step + entry->offset;

		tvchip_field_set(regs, entry->field, entry->inverted ? ~code : code);
	}
}

void tvchip_ctrls_activate(struct tvchip *chip)
{
	for (unsigned int i = 0; i < chip->desc->num_ctrls; i++)
		if (chip->desc->ctrls[i].active)
			v4l2_ctrl_activate(chip->ctrls[i], chip->desc->ctrls[i].active(chip));
}

/**
 * tvchip_set_values() - change several controls as one
 * @chip: the chip, locked
 * @settings: the controls and their values, which must be in range
 * @count: how many
 *
 * Return: 0, or an error of tvchip_update(), after which no control has changed.
 */
int tvchip_set_values(struct tvchip *chip, const struct tvchip_setting *settings,
		      unsigned int count)
{
	int ret;

	chip->batch = settings;
	chip->batch_size = count;

	ret = tvchip_update(chip);
	for (unsigned int i = 0; i < count && !ret; i++)
		ret = __v4l2_ctrl_s_ctrl(tvchip_find(chip, settings[i].id), settings[i].value);

	chip->batch = NULL;
	chip->batch_size = 0;

	return ret;
}
EXPORT_SYMBOL_GPL(tvchip_set_values);

static int tvchip_g_volatile_ctrl(struct v4l2_ctrl *ctrl)
{
	const struct tvchip_ctrl *entry = ctrl->priv;
	struct tvchip *chip = ctrl_to_tvchip(ctrl);

	if (chip->gone)
		return -ENODEV;

	return entry->get ? entry->get(chip, ctrl) : 0;
}

static int tvchip_try_ctrl(struct v4l2_ctrl *ctrl)
{
	const struct tvchip_ctrl *entry = ctrl->priv;
	struct tvchip *chip = ctrl_to_tvchip(ctrl);

	if (chip->gone)
		return -ENODEV;

	return entry->adjust ? entry->adjust(chip, ctrl) : 0;
}

/* The messages that carry a control: that of its field, or else those that it can change. */
static u32 tvchip_ctrl_messages(struct tvchip *chip, struct v4l2_ctrl *ctrl)
{
	const struct tvchip_ctrl *entry = ctrl->priv;
	u32 messages;

	if (entry->field != TVCHIP_NO_FIELD)
		return tvchip_message_bit(chip, entry->field);

	ctrl->val = ctrl->minimum;
	messages = tvchip_changed_messages(chip);
	ctrl->val = ctrl->maximum;
	messages |= tvchip_changed_messages(chip);
	ctrl->val = ctrl->cur.val;

	return messages;
}

static int tvchip_s_ctrl(struct v4l2_ctrl *ctrl)
{
	const struct tvchip_ctrl *entry = ctrl->priv;
	struct tvchip *chip = ctrl_to_tvchip(ctrl);
	struct v4l2_ctrl *outer = chip->changing;
	int ret;

	chip->changing = ctrl;
	if (entry->set)
		ret = entry->set(chip, ctrl);
	else if (ctrl->val == ctrl->cur.val && !chip->batch)
		ret = tvchip_reassert(chip, tvchip_ctrl_messages(chip, ctrl));
	else
		ret = tvchip_update(chip);
	chip->changing = outer;

	return ret;
}

static const struct v4l2_ctrl_ops tvchip_ctrl_ops = {
	.g_volatile_ctrl = tvchip_g_volatile_ctrl,
	.try_ctrl = tvchip_try_ctrl,
	.s_ctrl = tvchip_s_ctrl,
};

static struct v4l2_ctrl *tvchip_new_ctrl(struct tvchip *chip, const struct tvchip_ctrl *entry)
{
	struct v4l2_ctrl_config config = {
		.ops = &tvchip_ctrl_ops,
		.id = entry->id,
		.name = entry->name,
		.type = entry->type ?: V4L2_CTRL_TYPE_INTEGER,
		.min = entry->min,
		.max = entry->max,
		.def = entry->def,
		.qmenu = entry->menu,
		.qmenu_int = entry->int_menu,
		.menu_skip_mask = entry->skip,
	};
	struct v4l2_ctrl *ctrl;

	/* The core knows the name and type of a standard control, and its menu. */
	if (!entry->name && !config.qmenu)
		config.qmenu = v4l2_ctrl_get_menu(entry->id);
	if (!config.qmenu && !config.qmenu_int && config.type != V4L2_CTRL_TYPE_BUTTON)
		config.step = entry->step ?: 1;

	ctrl = v4l2_ctrl_new_custom(&chip->hdl, &config, (void *)entry);
	if (!ctrl)
		return NULL;

	ctrl->flags |= entry->flags;
	/* The chip may have lost the value, and cannot be asked. */
	if (!(ctrl->flags & V4L2_CTRL_FLAG_READ_ONLY))
		ctrl->flags |= V4L2_CTRL_FLAG_EXECUTE_ON_WRITE;

	return ctrl;
}

int tvchip_ctrls_init(struct tvchip *chip)
{
	const struct tvchip_desc *desc = chip->desc;

	chip->ctrls = kcalloc(desc->num_ctrls, sizeof(*chip->ctrls), GFP_KERNEL);
	if (!chip->ctrls)
		return -ENOMEM;

	v4l2_ctrl_handler_init(&chip->hdl, desc->num_ctrls);
	chip->hdl.lock = &chip->lock;

	for (unsigned int i = 0; i < desc->num_ctrls; i++) {
		chip->ctrls[i] = tvchip_new_ctrl(chip, &desc->ctrls[i]);
		if (!chip->ctrls[i])
			return dev_err_probe(&chip->client->dev, chip->hdl.error ?: -EINVAL,
					     "cannot make control %#x\n", desc->ctrls[i].id);
	}

	return 0;
}
