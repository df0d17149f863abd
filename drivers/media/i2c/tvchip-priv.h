/* SPDX-License-Identifier: GPL-2.0 */
/* Calls between the files of the tvchip helper. */
#ifndef TVCHIP_PRIV_H
#define TVCHIP_PRIV_H

#include <media/tvchips/tvchip.h>

/* No datasheet gives a start-up time. This is ample for a crystal oscillator. */
#define TVCHIP_STARTUP_US	10000

static inline unsigned int tvchip_group(struct tvchip *chip)
{
	return chip->desc->group ?: 1;
}

/* Returns 0 if the chip is bound and powered, so that it can answer on the bus. */
static inline int tvchip_check_reachable(struct tvchip *chip)
{
	lockdep_assert_held(&chip->lock);

	if (chip->gone)
		return -ENODEV;
	if (!chip->powered)
		return -EBUSY;

	return 0;
}

/* A set of messages has a bit for the first register of each. */
u32 tvchip_message_bit(struct tvchip *chip, unsigned int field);
u32 tvchip_changed_messages(struct tvchip *chip);
int tvchip_resend(struct tvchip *chip, u32 messages);
int tvchip_reassert(struct tvchip *chip, u32 messages);
int tvchip_restore(struct tvchip *chip);

int tvchip_chain_register(struct tvchip *chip);
void tvchip_chain_unregister(struct tvchip *chip);
int tvchip_enable_streams(struct v4l2_subdev *sd, struct v4l2_subdev_state *state, u32 pad,
			  u64 streams);
int tvchip_disable_streams(struct v4l2_subdev *sd, struct v4l2_subdev_state *state, u32 pad,
			   u64 streams);

int tvchip_ctrls_init(struct tvchip *chip);
void tvchip_ctrls_compose(struct tvchip *chip, u16 *regs);
void tvchip_ctrls_activate(struct tvchip *chip);

/**
 * struct tvchip_poke - a direct write to some registers
 * @mask:	for each register of the image, the bits to set
 * @value:	their values
 */
struct tvchip_poke {
	u16 mask[TVCHIP_MAX_REGS];
	u16 value[TVCHIP_MAX_REGS];
};

unsigned int tvchip_address(struct tvchip *chip, unsigned int reg);
u16 tvchip_peek(struct tvchip *chip, unsigned int reg);
int tvchip_poke_add(struct tvchip *chip, struct tvchip_poke *poke, u64 address, u64 value,
		    u16 mask);
int tvchip_poke(struct tvchip *chip, const struct tvchip_poke *poke);
int tvchip_g_register(struct v4l2_subdev *sd, struct v4l2_dbg_register *reg);
int tvchip_s_register(struct v4l2_subdev *sd, const struct v4l2_dbg_register *reg);

int tvchip_gpio_register(struct tvchip *chip);

void tvchip_input_init(struct tvchip *chip);
u32 tvchip_link_flags(struct tvchip *chip, unsigned int pad);
int tvchip_s_routing(struct v4l2_subdev *sd, u32 input, u32 output, u32 config);
int tvchip_link_setup(struct media_entity *entity, const struct media_pad *local,
		      const struct media_pad *remote, u32 flags);

int tvchip_power_init(struct tvchip *chip);
int tvchip_start(struct tvchip *chip);
void tvchip_power_off(struct tvchip *chip);

int tvchip_restart(struct tvchip *chip);
bool tvchip_recover(struct tvchip *chip);
void tvchip_spread_reset(struct tvchip *chip);
void tvchip_set_bridge(struct tvchip *chip, struct v4l2_device *bridge);
long tvchip_command(struct v4l2_subdev *sd, unsigned int command, void *arg);

void tvchip_poll_init(struct tvchip *chip);
void tvchip_poll_soon(struct tvchip *chip);
int tvchip_irq_register(struct tvchip *chip);
int tvchip_interrupt(struct v4l2_subdev *sd, u32 status, bool *handled);
int tvchip_querystd(struct v4l2_subdev *sd, v4l2_std_id *std);
int tvchip_g_input_status(struct v4l2_subdev *sd, u32 *status);
int tvchip_g_vbi_data(struct v4l2_subdev *sd, struct v4l2_sliced_vbi_data *data);
int tvchip_g_sliced_fmt(struct v4l2_subdev *sd, struct v4l2_sliced_vbi_format *format);

int tvchip_subdev_init(struct tvchip *chip);
void tvchip_update_state(struct tvchip *chip, struct v4l2_subdev_state *state);

#ifndef TVCHIPS_IN_TREE
bool tvchip_has_supply(struct tvchip *chip, const char *name);
bool tvchip_is_on_tvboard(struct tvchip *chip);
int tvchip_guard_node(struct v4l2_subdev *sd, struct v4l2_subdev_fh *fh);

#ifdef CONFIG_SYSFS
int tvchip_sysfs_register(struct tvchip *chip);
#else
static inline int tvchip_sysfs_register(struct tvchip *chip)
{
	return 0;
}
#endif

#endif
#endif
