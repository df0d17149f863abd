/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/* Private controls of the Toshiba TA8880 decoder. */
#ifndef _UAPI_LINUX_TA8880_H
#define _UAPI_LINUX_TA8880_H

#include <linux/v4l2-controls.h>

#ifndef TVCHIPS_IN_TREE
/* The first of 64 IDs. The kernel does not reserve them: another driver may use them too. */
#define V4L2_CID_USER_TA8880_BASE		(V4L2_CID_USER_BASE + 0x2080)

#endif
#define V4L2_CID_TA8880_SHARPNESS_MODE		(V4L2_CID_USER_TA8880_BASE + 0)
enum v4l2_ta8880_sharpness_mode {
	/* The circuit delays luma. This is on or off as the board's own delays need. */
	V4L2_TA8880_SHARPNESS_AUTO = 0,
	V4L2_TA8880_SHARPNESS_OFF = 1,
	V4L2_TA8880_SHARPNESS_ON = 2,
};

#define V4L2_CID_TA8880_YNR			(V4L2_CID_USER_TA8880_BASE + 1)
#define V4L2_CID_TA8880_WHITE_PEAK_LIMITER	(V4L2_CID_USER_TA8880_BASE + 2)
#define V4L2_CID_TA8880_MUTE			(V4L2_CID_USER_TA8880_BASE + 3)
#define V4L2_CID_TA8880_BLANKING		(V4L2_CID_USER_TA8880_BASE + 4)
#define V4L2_CID_TA8880_BLUE_BACK		(V4L2_CID_USER_TA8880_BASE + 5)
#define V4L2_CID_TA8880_H_PHASE			(V4L2_CID_USER_TA8880_BASE + 6)
#define V4L2_CID_TA8880_V_PHASE			(V4L2_CID_USER_TA8880_BASE + 7)
#define V4L2_CID_TA8880_VERTICAL_MODE		(V4L2_CID_USER_TA8880_BASE + 8)
#define V4L2_CID_TA8880_AFC_CURRENT		(V4L2_CID_USER_TA8880_BASE + 9)
#define V4L2_CID_TA8880_SEARCH_PERIOD		(V4L2_CID_USER_TA8880_BASE + 10)
#define V4L2_CID_TA8880_PN_GATE			(V4L2_CID_USER_TA8880_BASE + 11)
#define V4L2_CID_TA8880_PN_AMPLITUDE		(V4L2_CID_USER_TA8880_BASE + 12)
#define V4L2_CID_TA8880_SECAM_GATE		(V4L2_CID_USER_TA8880_BASE + 13)
#define V4L2_CID_TA8880_SECAM_AMPLITUDE		(V4L2_CID_USER_TA8880_BASE + 14)
#define V4L2_CID_TA8880_SECAM_IDENT		(V4L2_CID_USER_TA8880_BASE + 15)
#define V4L2_CID_TA8880_SECAM_BELL		(V4L2_CID_USER_TA8880_BASE + 16)
#define V4L2_CID_TA8880_SECAM_BLACK_RY		(V4L2_CID_USER_TA8880_BASE + 17)
#define V4L2_CID_TA8880_SECAM_BLACK_BY		(V4L2_CID_USER_TA8880_BASE + 18)

/* Read-only: what the identification output at pin 39 shows. It holds through monochrome. */
#define V4L2_CID_TA8880_IDENT			(V4L2_CID_USER_TA8880_BASE + 19)
enum v4l2_ta8880_ident {
	V4L2_TA8880_IDENT_UNKNOWN = 0,
	V4L2_TA8880_IDENT_PAL = 1,
	V4L2_TA8880_IDENT_NTSC = 2,
	V4L2_TA8880_IDENT_SECAM = 3,
};

/* Read-only: the frequency at pin 28 in Hz, which is that of the crystal in use, or 0. */
#define V4L2_CID_TA8880_SUBCARRIER		(V4L2_CID_USER_TA8880_BASE + 20)

/* A button: the driver writes the chip as it does after power-on. */
#define V4L2_CID_TA8880_REWRITE			(V4L2_CID_USER_TA8880_BASE + 63)

#ifndef TVCHIPS_IN_TREE
/* Controls of the emulated board: the mute level on pin 21, and blanking into pin 64 */
#define V4L2_CID_TA8880_PIN_MUTE		(V4L2_CID_USER_BASE + 0x2250)
#define V4L2_CID_TA8880_PIN_BLANKING		(V4L2_CID_USER_BASE + 0x2251)

/* The voltages, in mV, that set where black stretch (pin 57) and gamma (pin 56) start */
#define V4L2_CID_TA8880_PIN_BLACK_STRETCH	(V4L2_CID_USER_BASE + 0x2252)
#define V4L2_CID_TA8880_PIN_GAMMA		(V4L2_CID_USER_BASE + 0x2253)

/* The DC restoration ratio that the filter at pin 58 gives, in percent */
#define V4L2_CID_TA8880_PIN_DC_RESTORATION	(V4L2_CID_USER_BASE + 0x2254)

/* The voltages, in mV, that move contrast (ACL, pin 25) and brightness (ABL, pin 53) */
#define V4L2_CID_TA8880_PIN_ACL			(V4L2_CID_USER_BASE + 0x2255)
#define V4L2_CID_TA8880_PIN_ABL			(V4L2_CID_USER_BASE + 0x2256)

#endif
#endif
