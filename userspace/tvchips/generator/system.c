// SPDX-License-Identifier: GPL-2.0
/* Finds a television system, and gives its numbers in the generator's units. */
#include <math.h>
#include <strings.h>

#include "generate.h"

const struct tv_system *gen_find_system(const char *name)
{
	for (size_t i = 0; i < sizeof(tv_systems) / sizeof(*tv_systems); i++)
		if (!strcasecmp(name, tv_systems[i].name))
			return &tv_systems[i];
	return NULL;
}

double gen_subcarrier_hz(const struct tv_system *system)
{
	const struct tv_subcarrier *subcarrier = system->subcarrier;
	const int *line_hz = subcarrier->raster->line_hz;

	return (double)line_hz[0] / line_hz[1] * subcarrier->quarters / 4 + subcarrier->offset_hz;
}

double gen_sample_rate(const struct gen_options *options)
{
	const struct tv_raster *raster = options->system->raster;

	return options->width * raster->lines * gen_frame_hz(raster);
}

double gen_setup(const struct gen_options *options, const struct tv_system *system)
{
	return (isnan(options->setup) ? system->setup / 10.0 : options->setup) / 100;
}
