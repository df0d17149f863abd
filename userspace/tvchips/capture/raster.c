// SPDX-License-Identifier: GPL-2.0
/* The sampling rasters that the video device takes. Subcarriers are from ITU-R BT.470. */
#include <math.h>
#include <stddef.h>

#include "raster.h"
#include "util/util.h"

const struct raster rasters[RASTER_COUNT] = {
	[RASTER_NTSC] = { "NTSC", 910, 525, 3579545.45, V4L2_STD_NTSC },
	[RASTER_PAL_M] = { "PAL-M", 909, 525, 3575611.89, V4L2_STD_PAL_M },
	[RASTER_443] = { "NTSC 4.43 or PAL-60", 1127, 525, 4433618.75,
			 V4L2_STD_NTSC_443 | V4L2_STD_PAL_60 },
	[RASTER_PAL] = { "PAL", 1135, 625, 4433618.75, V4L2_STD_PAL },
	[RASTER_PAL_N] = { "PAL-N", 917, 625, 3582056.25, V4L2_STD_PAL_N | V4L2_STD_PAL_Nc },
	[RASTER_SECAM] = { "SECAM", 1135, 625, 4328125, V4L2_STD_SECAM },
};

const struct raster *raster_find(unsigned int width, unsigned int lines)
{
	for (const struct raster *raster = rasters; raster < rasters + RASTER_COUNT; raster++)
		if (raster->width == width && (!lines || raster->lines == lines))
			return raster;
	return NULL;
}

double usual_rate(double rate, double tolerance)
{
	/* Multiples of the NTSC, PAL and PAL-M subcarriers, and of BT.601's clock; and 40 MHz. */
	static const double rates[] = {
		14318182, 17897727, 28636364, 35795455, 17734475, 35468950, 14302448,
		13500000, 27000000, 54000000, 40000000,
	};

	for (size_t i = 0; i < ARRAY_SIZE(rates); i++)
		if (fabs(rate - rates[i]) < tolerance)
			return rates[i];
	return rate;
}

const struct codes *standard_codes(unsigned int lines)
{
	static const struct codes codes[] = { { 15360, 18048, 51200 }, { 16384, 16384, 54016 } };

	return &codes[lines != 525];
}
