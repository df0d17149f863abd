// SPDX-License-Identifier: GPL-2.0
/*
 * Helper for Toshiba's analog video chips: writing registers that a chip may have lost.
 *
 * Only the TA8880 can report a reset. The chips under one bridge are taken to share
 * their supplies, so that one report restores them all.
 */

#include <linux/delay.h>
#include <linux/export.h>

#include "tvchip-priv.h"

/* The time for the board's other supplies to follow that of the chip which reports */
#define TVCHIP_SETTLE_MS	50

/* The chips that have a bridge. The lock nests inside an event lock and outside a chip's. */
static LIST_HEAD(tvchip_bridged);
static DEFINE_MUTEX(tvchip_bridged_lock);

/* Gives a powered chip all that it needs after power-on. What fails here stays stale. */
int tvchip_restart(struct tvchip *chip)
{
	const struct tvchip_desc *desc = chip->desc;
	int ret;

	chip->stale = U32_MAX;

	/* Reading first clears a power-on flag, and then writes what is stale. */
	ret = desc->read_status ? tvchip_read_status(chip) : tvchip_restore(chip);
	if (!ret && desc->start)
		ret = desc->start(chip);
	if (!ret)
		chip->needs_restart = false;

	return ret;
}

int tvchip_rewrite(struct tvchip *chip, struct v4l2_ctrl *ctrl)
{
	chip->forced = 0;

	return chip->powered ? tvchip_restart(chip) : 0;
}
EXPORT_SYMBOL_GPL(tvchip_rewrite);

/* Restarts a chip that has lost its registers. Returns true if that must be tried again. */
bool tvchip_recover(struct tvchip *chip)
{
	bool failed = false;

	mutex_lock(&chip->lock);
	if (chip->needs_restart && chip->powered) {
		failed = tvchip_restart(chip);
		/* A second decoder has seen the reset that is being dealt with. */
		chip->saw_reset = false;
	}
	mutex_unlock(&chip->lock);

	return failed;
}

/* Restores the other chips of the board if @chip has seen a reset. Needs its event lock. */
void tvchip_spread_reset(struct tvchip *chip)
{
	struct tvchip *other;
	bool saw_reset;

	lockdep_assert_held(&chip->event_lock);

	mutex_lock(&chip->lock);
	saw_reset = chip->saw_reset;
	chip->saw_reset = false;
	mutex_unlock(&chip->lock);
	if (!saw_reset || !chip->bridge)
		return;

	msleep(TVCHIP_SETTLE_MS);

	mutex_lock(&tvchip_bridged_lock);
	list_for_each_entry(other, &tvchip_bridged, bridged) {
		if (other == chip || other->bridge != chip->bridge)
			continue;

		mutex_lock(&other->lock);
		other->needs_restart = true;
		mutex_unlock(&other->lock);
		if (tvchip_recover(other))
			tvchip_poll_soon(other);
	}
	mutex_unlock(&tvchip_bridged_lock);
}

/* @bridge is NULL when the sub-device is unregistered. */
void tvchip_set_bridge(struct tvchip *chip, struct v4l2_device *bridge)
{
	mutex_lock(&chip->event_lock);
	mutex_lock(&tvchip_bridged_lock);

	if (chip->bridge)
		list_del(&chip->bridged);
	chip->bridge = bridge;
	if (bridge)
		list_add_tail(&chip->bridged, &tvchip_bridged);

	mutex_unlock(&tvchip_bridged_lock);
	mutex_unlock(&chip->event_lock);
}

long tvchip_command(struct v4l2_subdev *sd, unsigned int command, void *arg)
{
	struct tvchip *chip = to_tvchip(sd);
	int ret;

	if (command == TVCHIP_COMMAND_HAS_VSYNC)
		return chip->has_irq ? 0 : -ENXIO;
	if (command != TVCHIP_COMMAND_REFRESH)
		return -ENOIOCTLCMD;

	mutex_lock(&chip->lock);
	ret = tvchip_resend(chip, U32_MAX);
	mutex_unlock(&chip->lock);

	return ret;
}
