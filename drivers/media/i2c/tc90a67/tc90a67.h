/* SPDX-License-Identifier: GPL-2.0 */
/* Toshiba TC90A67 picture-in-picture controller: what the driver's files share */
#ifndef TC90A67_H
#define TC90A67_H

#include <linux/tc90a67.h>
#include <media/tvchips/tc90a67-regs.h>
#include <media/tvchips/tvchip.h>

/**
 * struct tc90a67 - one chip
 * @chip:	the helper's part
 * @sub_50hz:	the last field rate that the chip found in the sub-picture
 * @sub_setup:	the last system that it found has black above blanking
 * @clearing:	the memory is being given its first contents
 */
struct tc90a67 {
	struct tvchip chip;
	bool sub_50hz;
	bool sub_setup;
	bool clearing;
};

static inline struct tc90a67 *to_tc90a67(struct tvchip *chip)
{
	return container_of(chip, struct tc90a67, chip);
}

int tc90a67_get_clocks(struct device *dev);

bool tc90a67_sub_is_50hz(struct tvchip *chip);
void tc90a67_derive_window(struct tvchip *chip, u16 *regs);
void tc90a67_log_window(struct tvchip *chip);
void tc90a67_update_state(struct tvchip *chip, struct v4l2_subdev_state *state);
int tc90a67_get_selection(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
			  struct v4l2_subdev_selection *sel);
int tc90a67_set_selection(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
			  struct v4l2_subdev_selection *sel);

#endif
