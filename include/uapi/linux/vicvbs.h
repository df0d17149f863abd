/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/* Controls of the emulated board itself. */
#ifndef _UAPI_LINUX_VICVBS_H
#define _UAPI_LINUX_VICVBS_H

#include <linux/v4l2-controls.h>

/* 0x100 controls. Those from 0x20 on drive the chips' pins: see each chip's header. */
#define V4L2_CID_USER_VICVBS_BASE	(V4L2_CID_USER_BASE + 0x2200)

/* The black level that the board removes from a 525-line signal. */
#define V4L2_CID_VICVBS_BLACK_SETUP	(V4L2_CID_USER_VICVBS_BASE + 0)

enum v4l2_vicvbs_black_setup {
	V4L2_VICVBS_BLACK_SETUP_AUTO,
	V4L2_VICVBS_BLACK_SETUP_0_IRE,
	V4L2_VICVBS_BLACK_SETUP_7_5_IRE,
};

/*
 * Where a standard user control of a chip cannot have its own ID on a video
 * node, it has this one. @base is the first of the chip's 0x40 private IDs.
 */
#define V4L2_CID_VICVBS_ALIAS(base, id)	((base) + 0x400 + (id) - V4L2_CID_USER_BASE)

#endif
