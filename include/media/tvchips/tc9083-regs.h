/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Register map of the Toshiba TC9083 picture-in-picture controller.
 *
 * A message is a sub-address and three bytes: registers 0 to 2 follow 0x10,
 * 3 to 5 follow 0x20, and 6 to 8 follow 0x30.
 */
#ifndef _MEDIA_TVCHIPS_TC9083_REGS_H
#define _MEDIA_TVCHIPS_TC9083_REGS_H

#include <media/tvchips/field.h>

#define TC9083_NUM_REGS			9
#define TC9083_GROUP			3

#define TC9083_SUB_NONE			0x00
#define TC9083_SUB_MODE			0x10
#define TC9083_SUB_TRIM			0x20
#define TC9083_SUB_YS			0x30

/* The first register behind a sub-address */
#define TC9083_FIRST_REG(sub)		(((sub) / 0x10 - 1) * TC9083_GROUP)

#define TC9083_POS			TVCHIP_FIELD(0, 7, 6)
#define TC9083_COLOR			TVCHIP_FIELD(0, 5, 4)
#define TC9083_STILL			TVCHIP_FIELD(0, 3, 3)
#define TC9083_ON			TVCHIP_FIELD(0, 0, 0)
#define TC9083_SPAL			TVCHIP_FIELD(1, 7, 7)
#define TC9083_MPAL			TVCHIP_FIELD(1, 6, 6)
#define TC9083_BACK			TVCHIP_FIELD(1, 5, 5)
#define TC9083_YCDEL			TVCHIP_FIELD(2, 7, 6)
#define TC9083_WR			TVCHIP_FIELD(2, 5, 4)
#define TC9083_CLAMPS			TVCHIP_FIELD(2, 0, 0)
#define TC9083_H			TVCHIP_FIELD(3, 7, 0)
#define TC9083_V			TVCHIP_FIELD(4, 7, 1)
#define TC9083_BACKC			TVCHIP_FIELD(4, 0, 0)
#define TC9083_CDATA_Y			TVCHIP_FIELD(5, 7, 6)
#define TC9083_CDATA_RY			TVCHIP_FIELD(5, 5, 4)
#define TC9083_CDATA_BY			TVCHIP_FIELD(5, 3, 2)
#define TC9083_SIZE_16			TVCHIP_FIELD(6, 7, 7)
#define TC9083_YSHW			TVCHIP_FIELD(6, 6, 0)
#define TC9083_YSVW			TVCHIP_FIELD(7, 7, 2)
#define TC9083_YSDEL			TVCHIP_FIELD(7, 1, 0)
#define TC9083_YSC			TVCHIP_FIELD(8, 7, 1)

/* SPAL and MPAL, which must be equal while SIZE_16 is set */
#define TC9083_LINES			(TVCHIP_FIELD(1, 7, 6))

/* The one bit that is fixed at 1 */
#define TC9083_FIXED_ONE		TVCHIP_FIELD(1, 1, 1)

/*
 * With BACKC set, CDATA goes to the no-programme colour in place of the frame
 * colour. Driver and model keep that colour in a register after the last.
 */
#define TC9083_CDATA_REG		5
#define TC9083_BACK_REG			TC9083_NUM_REGS
#define TC9083_BACK_CDATA(field)	((field) + ((TC9083_BACK_REG - TC9083_CDATA_REG) << 8))

/* POS */
#define TC9083_POS_RIGHT		1
#define TC9083_POS_BOTTOM		2

enum tc9083_color {
	TC9083_COLOR_GREEN,
	TC9083_COLOR_CYAN,
	TC9083_COLOR_RED,
	TC9083_COLOR_VARIABLE,
};

#define TC9083_YCDEL_NONE		1
#define TC9083_WR_NONE			2
#define TC9083_YSHW_NO_FRAME		0x56
#define TC9083_YSVW_NO_FRAME		0x24
#define TC9083_YSC_PRESET		0x59

/* The least time from TC9083_SUB_MODE to TC9083_SUB_TRIM */
#define TC9083_TRIM_WAIT_525_US		20000
#define TC9083_TRIM_WAIT_625_US		24000

/*
 * The datasheet's timing figures are not at hand. An untrimmed window is taken to
 * lie this many BT.601 pixels from the side of the picture. A dot is 1.5 pixels.
 */
#define TC9083_MARGIN_PIXELS		48
#define TC9083_H_STEP_PIXELS		6
#define TC9083_NINTH_PIXELS		240

/* The width of line sync, for a board that does not say what HDCN gets */
#define TC9083_HDCN_NS			4700

/* The first pixel of a window that is @width pixels wide */
static inline int tc9083_window_left(unsigned int pos, int width, int trim)
{
	int left = TC9083_MARGIN_PIXELS;

	return (pos & TC9083_POS_RIGHT ? 720 - left - width : left) + trim * TC9083_H_STEP_PIXELS;
}

/*
 * From the main picture's sync edge, which is 122 pixels or more ahead of pixel 0,
 * the window must wait for the width of the HDCN pulse and 25 clocks of 12 MHz.
 */
static inline int tc9083_least_left(__u32 hdcn_ns)
{
	return (int)(((hdcn_ns + 2084) * 27 + 1999) / 2000) - 122;
}

#endif
