/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Register map of the Toshiba TC90A67 picture-in-picture controller.
 *
 * Register n has sub-address 0x10 + n, and status word n has sub-address n. A
 * write is the sub-address, the high byte and the low byte. A read is a write of
 * the sub-address alone, a STOP, and a read of the high and the low byte.
 */
#ifndef _MEDIA_TVCHIPS_TC90A67_REGS_H
#define _MEDIA_TVCHIPS_TC90A67_REGS_H

#include <media/tvchips/field.h>

#define TC90A67_FIRST_SUBADDRESS	0x10
#define TC90A67_NUM_REGS		26
#define TC90A67_NUM_STATUS		3

#define TC90A67_TRAPFIX			TVCHIP_FIELD(0x00, 14, 14)
#define TC90A67_TRAP358			TVCHIP_FIELD(0x00, 13, 13)
#define TC90A67_YDLY1			TVCHIP_FIELD(0x00, 12, 11)
#define TC90A67_YPKGS			TVCHIP_FIELD(0x00, 10, 10)
#define TC90A67_YLPFS			TVCHIP_FIELD(0x00, 9, 9)
#define TC90A67_YPKGG			TVCHIP_FIELD(0x00, 8, 7)
#define TC90A67_CLPF			TVCHIP_FIELD(0x00, 6, 4)
#define TC90A67_VWS			TVCHIP_FIELD(0x00, 3, 2)
#define TC90A67_HWS			TVCHIP_FIELD(0x00, 1, 0)
#define TC90A67_MF			TVCHIP_FIELD(0x01, 13, 13)
#define TC90A67_STRO			TVCHIP_FIELD(0x01, 12, 9)
#define TC90A67_TATEON			TVCHIP_FIELD(0x01, 8, 8)
#define TC90A67_PIPNUM			TVCHIP_FIELD(0x01, 7, 5)
#define TC90A67_RON			TVCHIP_FIELD(0x01, 4, 4)
#define TC90A67_MSNUM			TVCHIP_FIELD(0x01, 3, 1)
#define TC90A67_MSON			TVCHIP_FIELD(0x01, 0, 0)
#define TC90A67_PHW			TVCHIP_FIELD(0x02, 15, 9)
#define TC90A67_PVWN			TVCHIP_FIELD(0x02, 8, 0)
#define TC90A67_BBACK			TVCHIP_FIELD(0x03, 15, 15)
#define TC90A67_BLEVEL			TVCHIP_FIELD(0x03, 14, 13)
#define TC90A67_SELGAIN			TVCHIP_FIELD(0x03, 12, 12)
#define TC90A67_PHW0			TVCHIP_FIELD(0x03, 11, 9)
#define TC90A67_PVWP			TVCHIP_FIELD(0x03, 8, 0)
#define TC90A67_PHS			TVCHIP_FIELD(0x04, 15, 8)
#define TC90A67_PVSN			TVCHIP_FIELD(0x04, 7, 0)
#define TC90A67_PHC			TVCHIP_FIELD(0x05, 15, 9)
#define TC90A67_PVSP			TVCHIP_FIELD(0x05, 8, 0)
#define TC90A67_CHS			TVCHIP_FIELD(0x06, 15, 8)
#define TC90A67_CVSN			TVCHIP_FIELD(0x06, 7, 0)
#define TC90A67_BRTRGB			TVCHIP_FIELD(0x07, 15, 10)
#define TC90A67_CVSP			TVCHIP_FIELD(0x07, 8, 0)
#define TC90A67_DRAMCLRN		TVCHIP_FIELD(0x08, 15, 15)
#define TC90A67_WADOS			TVCHIP_FIELD(0x08, 12, 0)
#define TC90A67_RADOS			TVCHIP_FIELD(0x09, 12, 0)
#define TC90A67_HSPL			TVCHIP_FIELD(0x0a, 15, 10)
#define TC90A67_CLVL			TVCHIP_FIELD(0x0a, 9, 5)
#define TC90A67_CTRT			TVCHIP_FIELD(0x0a, 4, 0)
#define TC90A67_HUEBIAS			TVCHIP_FIELD(0x0b, 13, 8)
#define TC90A67_HUE			TVCHIP_FIELD(0x0b, 7, 0)
#define TC90A67_MTXCR			TVCHIP_FIELD(0x0c, 15, 10)
#define TC90A67_MTXCG2			TVCHIP_FIELD(0x0c, 9, 5)
#define TC90A67_MTXCG1			TVCHIP_FIELD(0x0c, 4, 0)
#define TC90A67_YGOS			TVCHIP_FIELD(0x0d, 15, 10)
#define TC90A67_ROS			TVCHIP_FIELD(0x0d, 9, 5)
#define TC90A67_BOS			TVCHIP_FIELD(0x0d, 4, 0)
#define TC90A67_YSDLY			TVCHIP_FIELD(0x0e, 15, 14)
#define TC90A67_FRAMEW			TVCHIP_FIELD(0x0e, 13, 12)
#define TC90A67_FRAMEYG			TVCHIP_FIELD(0x0e, 11, 8)
#define TC90A67_FRAMER			TVCHIP_FIELD(0x0e, 7, 4)
#define TC90A67_FRAMEB			TVCHIP_FIELD(0x0e, 3, 0)
#define TC90A67_TYDLY			TVCHIP_FIELD(0x0f, 15, 14)
#define TC90A67_PMDFIX			TVCHIP_FIELD(0x0f, 12, 12)
#define TC90A67_PMDS			TVCHIP_FIELD(0x0f, 11, 10)
#define TC90A67_OFF2527			TVCHIP_FIELD(0x0f, 9, 9)
#define TC90A67_SELREV			TVCHIP_FIELD(0x0f, 8, 8)
#define TC90A67_PFLDREV			TVCHIP_FIELD(0x0f, 2, 2)
#define TC90A67_CFLDREV			TVCHIP_FIELD(0x0f, 1, 1)
#define TC90A67_RGBON			TVCHIP_FIELD(0x0f, 0, 0)
#define TC90A67_CHLOADN			TVCHIP_FIELD(0x10, 15, 8)
#define TC90A67_CHLOADP			TVCHIP_FIELD(0x10, 7, 0)
#define TC90A67_ACCPAL			TVCHIP_FIELD(0x11, 13, 7)
#define TC90A67_ACCNTSC			TVCHIP_FIELD(0x11, 6, 0)
#define TC90A67_KILON			TVCHIP_FIELD(0x12, 13, 7)
#define TC90A67_KILOFF			TVCHIP_FIELD(0x12, 6, 0)
#define TC90A67_NTSOFF			TVCHIP_FIELD(0x13, 13, 7)
#define TC90A67_NTSON			TVCHIP_FIELD(0x13, 6, 0)
#define TC90A67_PIDREF			TVCHIP_FIELD(0x14, 6, 0)
#define TC90A67_FSSTM			TVCHIP_FIELD(0x15, 5, 4)
#define TC90A67_FSSEL			TVCHIP_FIELD(0x15, 3, 2)
#define TC90A67_FSMO			TVCHIP_FIELD(0x15, 1, 0)
#define TC90A67_SSLV			TVCHIP_FIELD(0x16, 15, 10)
#define TC90A67_CCDSBH			TVCHIP_FIELD(0x16, 9, 5)
#define TC90A67_CCDSBL			TVCHIP_FIELD(0x16, 4, 0)
#define TC90A67_FLDSEL			TVCHIP_FIELD(0x17, 2, 2)
#define TC90A67_SELPLOOP		TVCHIP_FIELD(0x17, 1, 1)
#define TC90A67_SLVFIX			TVCHIP_FIELD(0x17, 0, 0)
#define TC90A67_CCDL			TVCHIP_FIELD(0x18, 11, 8)
#define TC90A67_SUB_F60			TVCHIP_FIELD(0x18, 7, 7)
#define TC90A67_SUB_F50			TVCHIP_FIELD(0x18, 6, 6)
#define TC90A67_SUB_WS262		TVCHIP_FIELD(0x18, 0, 0)
#define TC90A67_MAIN_WS262		TVCHIP_FIELD(0x19, 12, 12)
#define TC90A67_WVINV			TVCHIP_FIELD(0x19, 11, 11)
#define TC90A67_WHINV			TVCHIP_FIELD(0x19, 10, 10)
#define TC90A67_MAIN_F60		TVCHIP_FIELD(0x19, 9, 9)
#define TC90A67_MAIN_F50		TVCHIP_FIELD(0x19, 8, 8)

/* The status words */
#define TC90A67_STATUS_CRI3DET		TVCHIP_FIELD(0, 15, 15)
#define TC90A67_STATUS_CRIN		TVCHIP_FIELD(0, 14, 11)
#define TC90A67_STATUS_CFIELD		TVCHIP_FIELD(0, 10, 10)
#define TC90A67_STATUS_SBDET		TVCHIP_FIELD(0, 9, 9)
#define TC90A67_STATUS_AEDGE		TVCHIP_FIELD(0, 8, 8)
#define TC90A67_STATUS_BEDGE		TVCHIP_FIELD(0, 7, 7)
#define TC90A67_STATUS_SLV		TVCHIP_FIELD(0, 6, 0)
#define TC90A67_STATUS_CCDDATA		TVCHIP_FIELD(1, 15, 0)
#define TC90A67_STATUS_NOSIG		TVCHIP_FIELD(2, 15, 15)
#define TC90A67_STATUS_CVMD525		TVCHIP_FIELD(2, 14, 14)
#define TC90A67_STATUS_CNOVPN		TVCHIP_FIELD(2, 13, 13)
#define TC90A67_STATUS_CVDET60		TVCHIP_FIELD(2, 12, 12)
#define TC90A67_STATUS_BCF		TVCHIP_FIELD(2, 11, 10)
#define TC90A67_STATUS_PVMD525		TVCHIP_FIELD(2, 9, 9)
#define TC90A67_STATUS_PNOVPN		TVCHIP_FIELD(2, 8, 8)
#define TC90A67_STATUS_PVDET60		TVCHIP_FIELD(2, 7, 7)
#define TC90A67_STATUS_CKIL		TVCHIP_FIELD(2, 6, 6)
#define TC90A67_STATUS_PDUNLOCK		TVCHIP_FIELD(2, 5, 5)
#define TC90A67_STATUS_PALDET		TVCHIP_FIELD(2, 4, 4)

/* The bits that must be written as 1, as an initialiser for the registers */
#define TC90A67_FIXED_ONES { \
	[0x07] = 0x0200, [0x08] = 0x4000, [0x15] = 0x0f00, \
	[0x17] = 0xc000, [0x18] = 0xa000, [0x19] = 0x6000, \
}

/* FSSEL and STATUS_BCF */
enum tc90a67_carrier {
	TC90A67_CARRIER_PAL_N,
	TC90A67_CARRIER_PAL_M,
	TC90A67_CARRIER_NTSC,
	TC90A67_CARRIER_443,
};

/* FSMO */
enum tc90a67_search {
	TC90A67_SEARCH_NTSC,
	TC90A67_SEARCH_443_NTSC,
	TC90A67_SEARCH_N_M_NTSC,
	TC90A67_SEARCH_FIXED,
};

#define TC90A67_STRO_STILL		15
#define TC90A67_MAX_PICTURES		6

/*
 * The datasheet gives no units for the window's registers. These follow from
 * their widths and presets. A clock is a period of 24 MHz, or 9/16 of a pixel.
 */
#define TC90A67_PHS_CLOCKS		8	/* from the main picture's sync edge */
#define TC90A67_CHS_CLOCKS		4
#define TC90A67_CHS_ORIGIN		168	/* clocks from the sync edge to CHS = 0 */

/* HSPL, PHW and the addresses count words: four luma dots and a pair of colour differences. */
#define TC90A67_WORD_DOTS		4
#define TC90A67_MEMORY_WORDS		(181 * 1024 / 36)

/* PVSN or PVSP for the main picture's first row */
static inline int tc90a67_pvs_origin(bool is_50hz)
{
	return is_50hz ? 22 : 19;
}

/* CVSN or CVSP for the sub-picture's first row */
static inline int tc90a67_cvs_origin(bool is_50hz)
{
	return is_50hz ? 268 : 4;
}

/* Pixels from the sync edge to pixel 0, by BT.601 */
static inline int tc90a67_pixel_origin(bool is_50hz)
{
	return is_50hz ? 132 : 122;
}

/* Clocks to a dot when writing, by HWS */
static inline int tc90a67_write_clocks(unsigned int hws)
{
	static const __u8 clocks[] = { 6, 8, 12, 16 };

	return clocks[hws];
}

/* Width of half a dot on the screen in 1/64 pixels, by PMDS: 12, 9, 18 and 16 MHz */
static inline int tc90a67_half_dot(unsigned int pmds)
{
	static const __u8 widths[] = { 36, 48, 24, 27 };

	return widths[pmds];
}

/* Half lines to a row. The 50/60 Hz conversion turns 3 lines into 3.5 or 2.5. */
static inline int tc90a67_half_lines(unsigned int vws, bool convert, bool main_50hz, bool sub_50hz)
{
	return 2 * (vws + 3) + (convert && !vws ? sub_50hz - main_50hz : 0);
}

/* Rows that a picture takes in the memory */
static inline int tc90a67_picture_rows(unsigned int vws, bool main_50hz)
{
	return (main_50hz ? 276 : 228) / (vws + 3);
}

#endif
