// SPDX-License-Identifier: GPL-2.0
/* Helper for Toshiba's analog video chips: a decoder's status, and events when it changes. */

#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/module.h>
#include <media/v4l2-event.h>

#include "tvchip-priv.h"

#define TVCHIP_POLL_MS		500

static bool poll = true;
module_param(poll, bool, 0644);
MODULE_PARM_DESC(poll, "Read each decoder's status twice a second (default: on)");

/**
 * tvchip_read_status() - refresh &tvchip.signal, and restore a chip that was reset
 * @chip: a chip with &tvchip_desc.read_status, locked
 *
 * The event for a change is left to the next poll or interrupt, because a
 * bridge answers it by calling the driver. So are the board's other chips after
 * a reset, because their locks are needed.
 *
 * Return: 0 or an error.
 */
int tvchip_read_status(struct tvchip *chip)
{
	struct tvchip_signal signal = {};
	int ret;

	ret = tvchip_check_reachable(chip);
	if (ret)
		return ret;

	ret = chip->desc->read_status(chip, &signal);
	if (ret)
		return ret;

	signal.std &= chip->tvnorms;
	if (signal.std != chip->signal.std || signal.status != chip->signal.status)
		chip->signal_changed = true;
	chip->signal = signal;

	chip->saw_reset |= signal.was_reset;
	if (signal.was_reset && chip->stale != U32_MAX) {
		dev_notice_ratelimited(&chip->client->dev, "chip was reset, restoring the board\n");
		chip->stale = U32_MAX;
	}

	return tvchip_restore(chip);
}
EXPORT_SYMBOL_GPL(tvchip_read_status);

static int tvchip_sample(struct tvchip *chip, struct tvchip_signal *signal)
{
	int ret;

	mutex_lock(&chip->event_lock);

	mutex_lock(&chip->lock);
	ret = tvchip_read_status(chip);
	*signal = chip->signal;
	mutex_unlock(&chip->lock);

	tvchip_spread_reset(chip);
	mutex_unlock(&chip->event_lock);

	return ret;
}

int tvchip_querystd(struct v4l2_subdev *sd, v4l2_std_id *std)
{
	struct tvchip_signal signal;
	int ret = tvchip_sample(to_tvchip(sd), &signal);

	if (!ret)
		*std = signal.std;

	return ret;
}

int tvchip_g_input_status(struct v4l2_subdev *sd, u32 *status)
{
	struct tvchip_signal signal;
	int ret = tvchip_sample(to_tvchip(sd), &signal);

	if (!ret)
		*status = signal.status;

	return ret;
}

int tvchip_g_vbi_data(struct v4l2_subdev *sd, struct v4l2_sliced_vbi_data *data)
{
	struct tvchip *chip = to_tvchip(sd);
	int ret;

	mutex_lock(&chip->lock);
	if (chip->gone)
		ret = -ENODEV;
	else
		ret = chip->powered ? chip->desc->g_vbi_data(chip, data) : -EBUSY;
	mutex_unlock(&chip->lock);

	return ret;
}

/* The format has no room for a line past 23. The data still name it. */
int tvchip_g_sliced_fmt(struct v4l2_subdev *sd, struct v4l2_sliced_vbi_format *format)
{
	struct tvchip *chip = to_tvchip(sd);
	unsigned int line;

	mutex_lock(&chip->lock);
	line = chip->desc->caption_line(chip);
	mutex_unlock(&chip->lock);

	format->service_set = V4L2_SLICED_CAPTION_525;
	memset(format->service_lines, 0, sizeof(format->service_lines));
	if (line < ARRAY_SIZE(format->service_lines[0])) {
		format->service_lines[0][line] = V4L2_SLICED_CAPTION_525;
		format->service_lines[1][line] = V4L2_SLICED_CAPTION_525;
	}

	return 0;
}

/* A slicer's interrupt says that a field's data can be read. */
static irqreturn_t tvchip_vbi_irq(int irq, void *data)
{
	static const struct v4l2_event event = { .type = V4L2_EVENT_VSYNC };
	struct tvchip *chip = data;

	mutex_lock(&chip->event_lock);
	if (chip->bridge)
		v4l2_subdev_notify_event(&chip->sd, &event);
	mutex_unlock(&chip->event_lock);

	return IRQ_HANDLED;
}

int tvchip_irq_register(struct tvchip *chip)
{
	struct i2c_client *client = chip->client;
	unsigned long trigger;

	chip->has_irq = chip->desc->g_vbi_data && client->irq > 0;
	if (!chip->has_irq)
		return 0;

	trigger = irq_get_trigger_type(client->irq) ?: IRQF_TRIGGER_RISING;

	return devm_request_threaded_irq(&client->dev, client->irq, NULL, tvchip_vbi_irq,
					 IRQF_ONESHOT | trigger, dev_name(&client->dev), chip);
}

/* No pin tells of a new status. A bridge that knows when a field ends calls this. */
int tvchip_interrupt(struct v4l2_subdev *sd, u32 status, bool *handled)
{
	static const struct v4l2_event event = {
		.type = V4L2_EVENT_SOURCE_CHANGE,
		.u.src_change.changes = V4L2_EVENT_SRC_CH_RESOLUTION,
	};
	struct tvchip *chip = to_tvchip(sd);
	bool changed;
	int ret;

	/* Held throughout, so that no caller returns while another still owes the event. */
	mutex_lock(&chip->event_lock);

	mutex_lock(&chip->lock);
	ret = tvchip_read_status(chip);
	changed = chip->signal_changed;
	chip->signal_changed = false;
	mutex_unlock(&chip->lock);

	tvchip_spread_reset(chip);
	if (changed && chip->bridge)
		v4l2_subdev_notify_event(sd, &event);

	mutex_unlock(&chip->event_lock);

	if (handled)
		*handled = changed;

	return ret;
}

static void tvchip_poll(struct work_struct *work)
{
	struct tvchip *chip = container_of(to_delayed_work(work), struct tvchip, poll);

	if (chip->desc->read_status && READ_ONCE(poll))
		tvchip_interrupt(&chip->sd, 0, NULL);
	if (tvchip_recover(chip) || chip->desc->read_status)
		tvchip_poll_soon(chip);
}

void tvchip_poll_init(struct tvchip *chip)
{
	INIT_DELAYED_WORK(&chip->poll, tvchip_poll);
}

/* The poll goes on by itself for a decoder, and for any chip until it has recovered. */
void tvchip_poll_soon(struct tvchip *chip)
{
	queue_delayed_work(system_freezable_wq, &chip->poll, msecs_to_jiffies(TVCHIP_POLL_MS));
}
