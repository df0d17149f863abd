// SPDX-License-Identifier: GPL-2.0
/* Writes the chips' registers again at intervals, for a board that cannot see a reset. */

#include <media/tvchips/tvchip.h>

#include "internal.h"

#define INTERVAL	"tvchips,refresh-interval-ms"

/* Writing all five chips takes about 50 ms on a bus at 100 kHz. */
#define MIN_INTERVAL_MS	100
#define MAX_INTERVAL_MS	3600000

static void refresh(struct work_struct *work)
{
	struct tvboard *board = container_of(work, struct tvboard, refresh.work);
	struct tvboard_part *part;

	/* A chip that is switched off does not answer, and is tried again with the rest. */
	tvboard_for_each_part(board, part)
		v4l2_subdev_call(part->sd, core, command, TVCHIP_COMMAND_REFRESH, NULL);
	tvboard_refresh_start(board);
}

int tvboard_refresh_init(struct tvboard *board)
{
	INIT_DELAYED_WORK(&board->refresh, refresh);
	if (!device_property_present(board->dev, INTERVAL))
		return 0;

	if (device_property_read_u32(board->dev, INTERVAL, &board->refresh_ms) ||
	    board->refresh_ms < MIN_INTERVAL_MS || board->refresh_ms > MAX_INTERVAL_MS)
		return tvboard_refuse(board, dev_fwnode(board->dev), INTERVAL " must be %u to %u",
				      MIN_INTERVAL_MS, MAX_INTERVAL_MS);
	return 0;
}

/* Every chip must stay bound from here until tvboard_refresh_stop(). */
void tvboard_refresh_start(struct tvboard *board)
{
	if (board->refresh_ms)
		queue_delayed_work(system_freezable_wq, &board->refresh,
				   msecs_to_jiffies(board->refresh_ms));
}

void tvboard_refresh_stop(struct tvboard *board)
{
	cancel_delayed_work_sync(&board->refresh);
}
