/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/* Controls and events of the emulated board itself. */
#ifndef _UAPI_LINUX_VICVBS_H
#define _UAPI_LINUX_VICVBS_H

#include <linux/types.h>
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
 * The frames, 0 or 1, for which a 3D Y/C separator waits. Each result is that many
 * buffers late. A stream keeps the value that it began with. This control is the
 * board's default for V4L2_CID_VICVBS_STREAM_LOOK_AHEAD.
 */
#define V4L2_CID_VICVBS_LOOK_AHEAD	(V4L2_CID_USER_VICVBS_BASE + 1)

/* The noise that a denoiser is to take out, in 0.1 IRE rms. At 0 it changes nothing. */
#define V4L2_CID_VICVBS_DENOISE		(V4L2_CID_USER_VICVBS_BASE + 2)

/* Look-ahead for the streams of one open file of the mem2mem node: 0, 1, or as the board has it. */
#define V4L2_CID_VICVBS_STREAM_LOOK_AHEAD (V4L2_CID_USER_VICVBS_BASE + 3)
#define V4L2_VICVBS_LOOK_AHEAD_BOARD	(-1)

/*
 * The threads for each stream of one open file of the mem2mem node, or 0 for the default.
 * The module's parameter "threads" is the default and the most, unless it is 0.
 */
#define V4L2_CID_VICVBS_STREAM_THREADS	(V4L2_CID_USER_VICVBS_BASE + 4)

/* The items of V4L2_CID_TEST_PATTERN, which is on the live capture node with the next four. */
enum v4l2_vicvbs_pattern {
	V4L2_VICVBS_PATTERN_OFF,
	V4L2_VICVBS_PATTERN_BARS,
	V4L2_VICVBS_PATTERN_RAMP,
	V4L2_VICVBS_PATTERN_MULTIBURST,
};

/* The test pattern's colour system. */
#define V4L2_CID_VICVBS_PATTERN_SYSTEM	(V4L2_CID_USER_VICVBS_BASE + 0x10)

enum v4l2_vicvbs_pattern_system {
	V4L2_VICVBS_PATTERN_NTSC,
	V4L2_VICVBS_PATTERN_NTSC_J,
	V4L2_VICVBS_PATTERN_NTSC_443,
	V4L2_VICVBS_PATTERN_PAL,
	V4L2_VICVBS_PATTERN_PAL_M,
	V4L2_VICVBS_PATTERN_PAL_N,
	V4L2_VICVBS_PATTERN_PAL_60,
	V4L2_VICVBS_PATTERN_SECAM,
};

/* White noise on the test pattern, in 0.1 IRE rms. */
#define V4L2_CID_VICVBS_PATTERN_NOISE	(V4L2_CID_USER_VICVBS_BASE + 0x11)

/* The first leaves only the test pattern's noise. The second leaves out its colour burst. */
#define V4L2_CID_VICVBS_PATTERN_DROP_SIGNAL (V4L2_CID_USER_VICVBS_BASE + 0x12)
#define V4L2_CID_VICVBS_PATTERN_DROP_BURST (V4L2_CID_USER_VICVBS_BASE + 0x13)

/* The connector that the inset shows. The menu has the connectors' labels. */
#define V4L2_CID_VICVBS_PIP_SOURCE	(V4L2_CID_USER_VICVBS_BASE + 0x0c)

/*
 * Exchanges the main picture's input and the inset's. It is inactive, and does
 * nothing, while either cannot take the other's connector.
 */
#define V4L2_CID_VICVBS_PIP_SWAP	(V4L2_CID_USER_VICVBS_BASE + 0x0d)

/*
 * On a board with several inputs: the main picture's, as VIDIOC_S_INPUT chooses it on the live
 * node. A mem2mem node may list only one input, so it has no other way to choose.
 */
#define V4L2_CID_VICVBS_INPUT		(V4L2_CID_USER_VICVBS_BASE + 0x0f)

/* On a board with several inputs: bit N is set if input N takes Y and C apart. Read-only. */
#define V4L2_CID_VICVBS_SVIDEO_INPUTS	(V4L2_CID_USER_VICVBS_BASE + 0x0e)

/*
 * Where a standard user control of a chip cannot have its own ID on a video
 * node, it has this one. @base is the first of the chip's 0x40 private IDs.
 */
#define V4L2_CID_VICVBS_ALIAS(base, id)	((base) + 0x400 + (id) - V4L2_CID_USER_BASE)

/*
 * A Y16 buffer of samples can mark its dropouts in bit 0 of each sample, which the board does not
 * use otherwise. Bit 0 of the buffer's first 64 samples must then spell this signature, highest
 * bit first. Among the other composite or Y samples, bit 0 is set in those that were lost.
 */
#define V4L2_VICVBS_MARKS_SIGNATURE	0x44524f504f555453ULL	/* "DROPOUTS" */
#define V4L2_VICVBS_MARKS_SIGNATURE_BITS 64

/* On the mem2mem node: one for each of this file's results, queued just ahead of it. */
#define V4L2_EVENT_VICVBS_FRAME		(V4L2_EVENT_PRIVATE_START + 0x2200)

/* More than half of the frame had line sync; and colour that the decoder identified. */
#define V4L2_VICVBS_FRAME_SYNC		0x1
#define V4L2_VICVBS_FRAME_COLOUR	0x2
/* It had sync, and the fields of a 625-line signal, whatever the size of the picture. */
#define V4L2_VICVBS_FRAME_50HZ		0x4
/* The first result with look-ahead. It is a stand-in: the next shows the same frame, and better. */
#define V4L2_VICVBS_FRAME_EARLY		0x8

/**
 * struct v4l2_event_vicvbs_frame - the data of V4L2_EVENT_VICVBS_FRAME
 * @sequence:	of the CAPTURE buffer
 * @flags:	V4L2_VICVBS_FRAME_*
 */
struct v4l2_event_vicvbs_frame {
	__u32 sequence;
	__u32 flags;
};

#endif
