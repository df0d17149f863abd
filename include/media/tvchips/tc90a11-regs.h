/* SPDX-License-Identifier: GPL-2.0 */
/* Register map of the Toshiba TC90A11 digital noise reducer. */
#ifndef _MEDIA_TVCHIPS_TC90A11_REGS_H
#define _MEDIA_TVCHIPS_TC90A11_REGS_H

#include <media/tvchips/field.h>

/* Registers count from sub-address 0x40. */
#define TC90A11_FIRST_REG		0x40
#define TC90A11_NUM_REGS		30

/* In a message's first sub-address: data bytes follow one another. */
#define TC90A11_AUTO_INCREMENT		0x80

#define TC90A11_YNR_K			TVCHIP_FIELD(0x00, 7, 4)
#define TC90A11_YNR_LIMIT		TVCHIP_FIELD(0x00, 3, 0)
#define TC90A11_CNR_K			TVCHIP_FIELD(0x01, 7, 4)
#define TC90A11_CNR_LIMIT		TVCHIP_FIELD(0x01, 3, 0)
#define TC90A11_YNR_Y_OFFSET		TVCHIP_FIELD(0x02, 7, 4)
#define TC90A11_YNR_Y_SLOPE		TVCHIP_FIELD(0x02, 3, 2)
#define TC90A11_CNR_Y_OFFSET		TVCHIP_FIELD(0x03, 7, 4)
#define TC90A11_CNR_Y_SLOPE		TVCHIP_FIELD(0x03, 3, 2)
#define TC90A11_CNR_C_OFFSET		TVCHIP_FIELD(0x04, 7, 4)
#define TC90A11_CNR_C_SLOPE		TVCHIP_FIELD(0x04, 3, 2)
#define TC90A11_CROSS_MOTION		TVCHIP_FIELD(0x05, 7, 4)
#define TC90A11_CROSS_CHROMA		TVCHIP_FIELD(0x05, 3, 0)
#define TC90A11_YNR_Y_DETECT_OFF	TVCHIP_FIELD(0x06, 7, 7)
#define TC90A11_CNR_Y_DETECT_OFF	TVCHIP_FIELD(0x06, 6, 6)
#define TC90A11_CNR_C_DETECT_OFF	TVCHIP_FIELD(0x06, 5, 5)
#define TC90A11_MOTION_WIDE		TVCHIP_FIELD(0x06, 4, 4)
#define TC90A11_NR_OFF			TVCHIP_FIELD(0x06, 2, 2)
#define TC90A11_PLL_443			TVCHIP_FIELD(0x06, 0, 0)
#define TC90A11_DEMOD_OFF		TVCHIP_FIELD(0x07, 0, 0)
#define TC90A11_BLNK_DELAY		TVCHIP_FIELD(0x08, 7, 3)
#define TC90A11_C_MUTE_OFF		TVCHIP_FIELD(0x08, 2, 2)
#define TC90A11_C_DELAY_MODE		TVCHIP_FIELD(0x08, 1, 1)
#define TC90A11_MEMORY_TIMING		TVCHIP_FIELD(0x09, 5, 0)
#define TC90A11_PAL			TVCHIP_FIELD(0x0a, 7, 7)
#define TC90A11_SYNC_TIMING		TVCHIP_FIELD(0x0a, 6, 0)
#define TC90A11_MEMORY_OKI		TVCHIP_FIELD(0x0c, 1, 1)
#define TC90A11_FIELD_NR		TVCHIP_FIELD(0x0c, 0, 0)
#define TC90A11_SW_CONT			TVCHIP_FIELD(0x0d, 6, 6)
#define TC90A11_Y_DOC			TVCHIP_FIELD(0x0f, 7, 7)
#define TC90A11_C_DOC			TVCHIP_FIELD(0x0f, 6, 6)
#define TC90A11_BPF_OFF			TVCHIP_FIELD(0x0f, 1, 1)
#define TC90A11_SIGNAL			TVCHIP_FIELD(0x10, 5, 4)
#define TC90A11_CLOCK_FSC		TVCHIP_FIELD(0x10, 3, 3)
#define TC90A11_VCXO_OFF		TVCHIP_FIELD(0x10, 2, 2)
#define TC90A11_PLL_OFF			TVCHIP_FIELD(0x10, 1, 1)
#define TC90A11_50HZ			TVCHIP_FIELD(0x11, 7, 7)
#define TC90A11_FSC_443			TVCHIP_FIELD(0x11, 6, 6)
#define TC90A11_LINE_NR			TVCHIP_FIELD(0x11, 5, 5)
#define TC90A11_V_MASK_START		TVCHIP_FIELD(0x11, 4, 4)
#define TC90A11_V_MASK_END		TVCHIP_FIELD(0x11, 3, 2)
#define TC90A11_BURST_GATE		TVCHIP_FIELD(0x12, 7, 1)
#define TC90A11_CNC_ON			TVCHIP_FIELD(0x13, 7, 7)
#define TC90A11_CNC_LIMIT		TVCHIP_FIELD(0x13, 6, 5)
#define TC90A11_Y_DAC_ON		TVCHIP_FIELD(0x13, 4, 4)
#define TC90A11_C_DAC_ON		TVCHIP_FIELD(0x13, 3, 3)
#define TC90A11_PVPH_OFF		TVCHIP_FIELD(0x13, 2, 2)
#define TC90A11_Y_DELAY			TVCHIP_FIELD(0x14, 7, 6)
#define TC90A11_C_DELAY			TVCHIP_FIELD(0x14, 5, 4)
#define TC90A11_MOD_OFF			TVCHIP_FIELD(0x14, 1, 1)
#define TC90A11_YC_MIX			TVCHIP_FIELD(0x14, 0, 0)
#define TC90A11_BURST_NTSC		TVCHIP_FIELD(0x15, 2, 2)
#define TC90A11_Y_DETAIL		TVCHIP_FIELD(0x16, 7, 6)
#define TC90A11_C_DETAIL_HIGH_EDGE	TVCHIP_FIELD(0x16, 5, 5)
#define TC90A11_C_DETAIL		TVCHIP_FIELD(0x16, 3, 2)
#define TC90A11_C_DETAIL_OFF		TVCHIP_FIELD(0x16, 1, 1)

/* Y_DELAY and C_DELAY, of which only the one that C_DELAY_MODE selects may be set */
#define TC90A11_DELAYS			(TVCHIP_FIELD(0x14, 7, 4))

/* The test mode that blacks out what moves */
#define TC90A11_TEST_MOTION		TVCHIP_FIELD(0x06, 3, 3)
#define TC90A11_TEST_MOTION_RESULT	TVCHIP_FIELD(0x0f, 5, 5)

/* The one that puts the burst gate on the PWM pin, with the first of these 0 and the rest 1 */
#define TC90A11_TEST_GATE_OFF		TVCHIP_FIELD(0x0b, 1, 1)
#define TC90A11_TEST_GATE_1		TVCHIP_FIELD(0x0e, 6, 6)
#define TC90A11_TEST_GATE_2		TVCHIP_FIELD(0x0e, 3, 3)
#define TC90A11_TEST_GATE_3		TVCHIP_FIELD(0x15, 1, 1)

/* The bits that are fixed at 1, by register. Any other bit outside a field is 0. */
#define TC90A11_FIXED_ONES \
	{ [0x0b] = 0x02, [0x10] = 0x41, [0x11] = 0x01, [0x12] = 0x01, [0x14] = 0x04 }

/* YNR_K and CNR_K have 14 steps. */
#define TC90A11_K_MAX			13

/* MEMORY_TIMING that lines the delayed signal up with the input */
#define TC90A11_TIMING_FIELD		0x17
#define TC90A11_TIMING_LINE		0x08
#define TC90A11_TIMING_MAX		0x3f

/* The middle of SYNC_TIMING and BURST_GATE, for which the datasheet gives no value */
#define TC90A11_TIMING_CENTER		0x40

/* The subcarriers that the chip's clock can be locked to */
enum tc90a11_carrier {
	TC90A11_CARRIER_NTSC,
	TC90A11_CARRIER_PAL_M,
	TC90A11_CARRIER_PAL_N,
	TC90A11_CARRIER_443,
	TC90A11_NUM_CARRIERS,
};

static inline __u32 tc90a11_carrier_hz(unsigned int carrier)
{
	static const __u32 hz[] = { 3579545, 3575611, 3582056, 4433619 };

	return hz[carrier];
}

/* The bit of the carrier that has this frequency, or 0 */
static inline __u32 tc90a11_carrier_bit(__u32 hz)
{
	for (unsigned int i = 0; i < TC90A11_NUM_CARRIERS; i++)
		if (hz == tc90a11_carrier_hz(i))
			return 1U << i;

	return 0;
}

/* YNR_Y_SLOPE, CNR_Y_SLOPE and CNR_C_SLOPE */
enum tc90a11_slope {
	TC90A11_SLOPE_STEEP,
	TC90A11_SLOPE_MIDDLE,
	TC90A11_SLOPE_GENTLE,
};

/* SIGNAL; 1 is automatic too */
enum tc90a11_signal {
	TC90A11_SIGNAL_AUTO = 0,
	TC90A11_SIGNAL_STANDARD = 2,
	TC90A11_SIGNAL_NON_STANDARD = 3,
};

/* V_MASK_END; 3 is late too */
enum tc90a11_v_mask_end {
	TC90A11_V_MASK_EARLY,
	TC90A11_V_MASK_CENTER,
	TC90A11_V_MASK_LATE,
};

/* CNC_LIMIT, in steps of the A/D converter */
enum tc90a11_cnc_limit {
	TC90A11_CNC_2,
	TC90A11_CNC_8,
	TC90A11_CNC_4,
	TC90A11_CNC_16,
};

#endif
