/* SPDX-License-Identifier: GPL-2.0 */
/* Toshiba TC90A11 digital noise reducer: what the driver's files share */
#ifndef TC90A11_H
#define TC90A11_H

#include <linux/tc90a11.h>
#include <media/tvchips/tc90a11-regs.h>
#include <media/tvchips/tvchip.h>

/**
 * struct tc90a11 - one chip
 * @chip:	the helper's part
 * @pll:	a bit for each &enum tc90a11_carrier that the board puts on the FSC pin
 * @vcxo:	a bit for each that the VCXO has a crystal for
 * @luma_ns:	by how much the Y input is later than the sync input
 * @chroma_ns:	the same for the C input
 * @blnk_ns:	by how much the colour mute must be later than the BLNK input
 * @line_timing: TC90A11_MEMORY_TIMING for line NR; the fixed image has the other
 * @no_ack:	the ACK pin does not reach the bus
 * @no_filter:	the board wants the chroma band-pass bypassed in every standard
 */
struct tc90a11 {
	struct tvchip chip;
	unsigned int pll;
	unsigned int vcxo;
	int luma_ns;
	int chroma_ns;
	int blnk_ns;
	int line_timing;
	bool no_ack;
	bool no_filter;
};

static inline struct tc90a11 *to_tc90a11(struct tvchip *chip)
{
	return container_of(chip, struct tc90a11, chip);
}

int tc90a11_read_board(struct tc90a11 *dnr);

#endif
