/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Register map of the Toshiba TC90A80 NTSC comb filter. Registers 0 to 3 are
 * DATA1 to DATA4: the four bytes of every message, which has no sub-address.
 */
#ifndef _MEDIA_TVCHIPS_TC90A80_REGS_H
#define _MEDIA_TVCHIPS_TC90A80_REGS_H

#include <media/tvchips/field.h>

#define TC90A80_NUM_REGS		4

#define TC90A80_FUNCTION		TVCHIP_FIELD(0, 7, 7)
#define TC90A80_SKEW			TVCHIP_FIELD(0, 6, 6)
#define TC90A80_C_DELAY			TVCHIP_FIELD(0, 5, 3)
#define TC90A80_D_RANGE			TVCHIP_FIELD(0, 2, 2)
#define TC90A80_INPUT_CLOCK		TVCHIP_FIELD(0, 1, 0)
#define TC90A80_CNR_GAIN		TVCHIP_FIELD(1, 7, 6)
#define TC90A80_CNR_LIMIT		TVCHIP_FIELD(1, 5, 3)
#define TC90A80_CNR_CORR_OFF		TVCHIP_FIELD(1, 2, 2)
#define TC90A80_MODE1			TVCHIP_FIELD(1, 1, 1)
#define TC90A80_YEQ_F0_LOW		TVCHIP_FIELD(1, 0, 0)
#define TC90A80_YEQ_GAIN		TVCHIP_FIELD(2, 7, 6)
#define TC90A80_YEQ_LIMIT		TVCHIP_FIELD(2, 5, 4)
#define TC90A80_YNR_CORR_OFF		TVCHIP_FIELD(2, 3, 3)
#define TC90A80_KILLER_HIGH		TVCHIP_FIELD(2, 2, 2)
#define TC90A80_SYNC_OUT_PV		TVCHIP_FIELD(2, 1, 1)
#define TC90A80_YC_MIX			TVCHIP_FIELD(2, 0, 0)

/* DATA4 with TC90A80_FUNCTION_YCS */
#define TC90A80_VEMPH_GAIN		TVCHIP_FIELD(3, 7, 5)
#define TC90A80_VEMPH_NL		TVCHIP_FIELD(3, 4, 2)
#define TC90A80_VEMPH_CORE		TVCHIP_FIELD(3, 1, 0)

/* DATA4 with TC90A80_FUNCTION_NR */
#define TC90A80_YNR_GAIN		TVCHIP_FIELD(3, 7, 5)
#define TC90A80_YNR_LIMIT		TVCHIP_FIELD(3, 4, 2)
#define TC90A80_YNR_MODE		TVCHIP_FIELD(3, 1, 0)

enum tc90a80_function {
	TC90A80_FUNCTION_YCS,
	TC90A80_FUNCTION_NR,
};

enum tc90a80_ynr_mode {
	TC90A80_YNR_W,
	TC90A80_YNR_N,
	TC90A80_YCOMB_W,
	TC90A80_YCOMB_N,
};

#define TC90A80_FSC_HZ			3579545
#define TC90A80_PULL_IN_HZ		100000

/* Does the PLL lock to @hz with INPUT_CLOCK at @code, which divides by 1, 2, 4 or 8? */
static inline bool tc90a80_clock_locks(__u32 hz, unsigned int code)
{
	return hz >> code >= TC90A80_FSC_HZ - TC90A80_PULL_IN_HZ &&
	       hz >> code <= TC90A80_FSC_HZ + TC90A80_PULL_IN_HZ;
}

#endif
