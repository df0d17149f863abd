// SPDX-License-Identifier: GPL-2.0
/* The television systems' numbers, from ITU-R BT.470 and SMPTE 170M. */
#include <math.h>
#include <strings.h>

#include "generate.h"

#define LINE_HZ_525	(4.5e6 / 286)
#define NTSC_HZ		(LINE_HZ_525 * 455 / 2)
#define PAL_M_HZ	(LINE_HZ_525 * 909 / 4)
#define PAL_HZ		(15625.0 * 1135 / 4 + 25)
#define PAL_N_HZ	(15625.0 * 917 / 4 + 25)

static const struct gen_raster raster_525 = {
	.lines = 525,
	.frame_hz = 30000.0 / 1001,
	.sync = 0.4,
	.pulses = 6,
	.sync_line = 4,
	.equalising = 2.3,
	.edge = 0.14,
	.active = 9.4,
	.burst = 5.3,
	.pixel0 = 122,
	.rows = 480,
	.top = { 19, 19 },
	.blanking_code = 15360,
	.white_code = 51200,
};

static const struct gen_raster raster_625 = {
	.lines = 625,
	.frame_hz = 25,
	.sync = 3.0 / 7,
	.pulses = 5,
	.sync_line = 1,
	.equalising = 2.35,
	.edge = 0.25,
	.active = 10.5,
	.burst = 5.6,
	.pixel0 = 132,
	.rows = 576,
	.top = { 22, 23 },
	.blanking_code = 16384,
	.white_code = 54016,
};

static const struct gen_system systems[] = {
	{ "ntsc",	"NTSC",	 &raster_525, GEN_NTSC,	 NTSC_HZ,  9,  7.5, 910 },
	{ "ntsc-j",	"NTSC",	 &raster_525, GEN_NTSC,	 NTSC_HZ,  9,  0,   910 },
	{ "ntsc-443",	"NTSC",	 &raster_525, GEN_NTSC,	 PAL_HZ,   11, 0,   1127 },
	{ "pal",	"PAL",	 &raster_625, GEN_PAL,	 PAL_HZ,   10, 0,   1135 },
	{ "pal-m",	"PAL-M", &raster_525, GEN_PAL,	 PAL_M_HZ, 9,  7.5, 909 },
	{ "pal-n",	"PAL",	 &raster_625, GEN_PAL,	 PAL_N_HZ, 9,  0,   917 },
	{ "pal-60",	"PAL-M", &raster_525, GEN_PAL,	 PAL_HZ,   11, 0,   1127 },
	{ "secam",	"PAL",	 &raster_625, GEN_SECAM, 0,	   0,  0,   1135 },
};

const struct gen_system *gen_find_system(const char *name)
{
	for (size_t i = 0; i < sizeof(systems) / sizeof(*systems); i++)
		if (!strcasecmp(name, systems[i].name))
			return &systems[i];
	return NULL;
}

double gen_sample_rate(const struct gen_options *options)
{
	const struct gen_raster *raster = options->system->raster;

	return options->width * raster->lines * raster->frame_hz;
}

double gen_setup(const struct gen_options *options, const struct gen_system *system)
{
	return (isnan(options->setup) ? system->setup_ire : options->setup) / 100;
}
