// SPDX-License-Identifier: GPL-2.0
/* The switch that shows a sub-picture in place of the main one while Ys is high. */

#include "parts.h"

static void ys_switch_row(struct stage *stage, struct dsp_row *row)
{
	struct chip_insert *insert = stage->state;

	if (stage_take_insert(stage, row, insert))
		chip_insert_show(row, insert);
	stage_emit_row(stage, row);
}

const struct chip_model ys_switch_model = {
	.name = "ys-switch",
	.compatible = "tvchips,ys-switch",
	.input = CHIP_SIGNAL_ROWS,
	.output = CHIP_SIGNAL_ROWS,
	.has_insert = true,
	.state_size = sizeof(struct chip_insert),
	.row = ys_switch_row,
};
