/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Motion detectors for a recursive filter. They compare a line with its delayed
 * twin in cells of four samples, one cycle of the subcarrier, and give levels
 * in the samples' own units.
 */
#ifndef VICVBS_DSP_MOTION_H
#define VICVBS_DSP_MOTION_H

#include "kernel.h"
#include "signal.h"

#define DSP_MOTION_CELL		4

/* The kernels take multiples of this many samples. */
#define DSP_MOTION_BLOCK	(DSP_MOTION_CELL * DSP_BLOCK)

/* K falls from its setting to 0 in this many steps, so it has five values. */
#define DSP_MOTION_STEPS	4

/* An offset that no level reaches */
#define DSP_MOTION_NEVER	32767

/* A value for each cell. The margins stay 0. */
struct dsp_cells {
	s16 before[DSP_BLOCK];
	s16 s[DSP_MAX_SPAN / DSP_MOTION_CELL];
	s16 after[DSP_BLOCK];
} __aligned(32);

/**
 * struct dsp_detector - one detector's result, and what it keeps of the lines above
 * @level:	the motion in this line
 * @mean:	the difference's magnitude, averaged along and across lines
 */
struct dsp_detector {
	struct dsp_cells level;
	struct dsp_cells mean;
};

/**
 * struct dsp_motion - the detectors of a Y/C signal; zero it for each field
 * @luma:	the Y detector
 * @chroma:	the C detector
 * @above:	the low band of the last line's Y difference
 * @axes:	the C difference on two axes, averaged across lines
 * @color:	the amplitude of the chroma that both lines have
 * @cells:	scratch
 * @halves:	scratch, with a value for every two samples
 */
struct dsp_motion {
	struct dsp_detector luma;
	struct dsp_detector chroma;
	struct dsp_cells above;
	struct dsp_cells axes[2];
	struct dsp_cells color;
	struct dsp_cells cells[2];
	struct dsp_buf halves[3];
};

/**
 * struct dsp_motion_curve - how a detector's level lowers K
 * @offset:	the highest level that leaves K whole
 * @step:	the rise in level for each step of K; at least 2
 */
struct dsp_motion_curve {
	s16 offset;
	s16 step;
};

/**
 * struct dsp_motion_rule - how the detectors control one filter
 * @luma:	the Y detector's say
 * @chroma:	the C detector's say
 * @cross_motion:	the C detector is ignored where the Y level is below this...
 * @cross_color:	...and the chroma amplitude below this
 * @wide:	moving parts grow by two samples each way
 */
struct dsp_motion_rule {
	struct dsp_motion_curve luma;
	struct dsp_motion_curve chroma;
	s16 cross_motion;
	s16 cross_color;
	bool wide;
};

DSP_KERNEL(void, dsp_motion_luma, struct dsp_motion *motion, const s16 *in, const s16 *delayed,
	   unsigned int count);

/* @inverts says that the subcarrier inverts from line to line, as that of NTSC does. */
DSP_KERNEL(void, dsp_motion_chroma, struct dsp_motion *motion, const s16 *in, const s16 *delayed,
	   bool inverts, unsigned int count);

/* The number of samples at which the Y detector is above @level. */
DSP_KERNEL(unsigned int, dsp_motion_count, const struct dsp_motion *motion, int level,
	   unsigned int count);

/* Writes a K of at most @k for each sample. */
DSP_KERNEL(void, dsp_motion_gain, struct dsp_motion *motion, const struct dsp_motion_rule *rule,
	   s16 *gain, int k, unsigned int count);

#endif
