/* SPDX-License-Identifier: GPL-2.0 */
/* Calls between the files of the tvchip helper. */
#ifndef TVCHIP_PRIV_H
#define TVCHIP_PRIV_H

#include <media/tvchips/tvchip.h>

void tvchip_release(struct kref *ref);
int tvchip_restore(struct tvchip *chip);

int tvchip_ctrls_init(struct tvchip *chip);
void tvchip_ctrls_compose(struct tvchip *chip, u16 *regs);
void tvchip_ctrls_activate(struct tvchip *chip);

int tvchip_gpio_register(struct tvchip *chip);

void tvchip_poll_init(struct tvchip *chip);
void tvchip_poll_start(struct tvchip *chip);
int tvchip_interrupt(struct v4l2_subdev *sd, u32 status, bool *handled);
int tvchip_querystd(struct v4l2_subdev *sd, v4l2_std_id *std);
int tvchip_g_input_status(struct v4l2_subdev *sd, u32 *status);

int tvchip_subdev_init(struct tvchip *chip);
bool tvchip_owns(const struct v4l2_subdev *sd);

#endif
