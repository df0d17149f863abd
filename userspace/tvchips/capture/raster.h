/* SPDX-License-Identifier: GPL-2.0 */
/* The sampling rasters that the video device takes. */
#ifndef TVCHIPS_RASTER_H
#define TVCHIPS_RASTER_H

#include <linux/videodev2.h>

#define RASTER_MIN_WIDTH	858
#define RASTER_MAX_WIDTH	1200

/* Sample value of no chroma. */
#define CHROMA_ZERO		32768

/**
 * struct raster - lines sampled near four times a colour subcarrier
 * @name:	the systems that use it
 * @width:	samples in a line
 * @lines:	lines in a frame
 * @subcarrier:	in Hz; for SECAM, the middle of its two
 * @std:	the systems as V4L2 names them
 */
struct raster {
	const char *name;
	unsigned int width;
	unsigned int lines;
	double subcarrier;
	v4l2_std_id std;
};

enum raster_id {
	RASTER_NTSC,
	RASTER_PAL_M,
	RASTER_443,
	RASTER_PAL,
	RASTER_PAL_N,
	RASTER_SECAM,
	RASTER_COUNT,
};

extern const struct raster rasters[RASTER_COUNT];

/* For sets of them. */
static inline unsigned int raster_bit(const struct raster *raster)
{
	return 1U << (raster - rasters);
}

/* NULL if no system has these figures. With @lines 0, the width alone decides. */
const struct raster *raster_find(unsigned int width, unsigned int lines);

/* What a signal without colour is taken for. */
static inline const struct raster *raster_plain(unsigned int lines)
{
	return &rasters[lines == 525 ? RASTER_NTSC : RASTER_PAL];
}

/* A rate that converters are known to run at, if within @tolerance Hz; else @rate. */
double usual_rate(double rate, double tolerance);

/* The levels of a .tbc file: 64 times those of SMPTE 244M and EBU Tech 3280. */
struct codes {
	double blanking;
	double black;
	double white;
};

const struct codes *standard_codes(unsigned int lines);

static inline double line_rate(unsigned int lines)
{
	return lines == 525 ? 525 * 30000.0 / 1001 : 625 * 25.0;
}

#endif
