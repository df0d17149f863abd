/* SPDX-License-Identifier: GPL-2.0 */
/* Turns raw samples into 16-bit ones at another rate and other levels. */
#ifndef TVCHIPS_RESAMPLER_H
#define TVCHIPS_RESAMPLER_H

#include <stdint.h>

#include "infile.h"

struct resampler;

/* Gives @in times @gain plus @offset. Equal rates leave the timing as it is. */
struct resampler *resampler_new(struct infile *in, enum sample_type type, double in_rate,
				double out_rate, float gain, float offset);
void resampler_free(struct resampler *resampler);

/* The input has been set to another position. */
void resampler_restart(struct resampler *resampler);

/* Returns less than @count only at the end. */
ssize_t resampler_read(struct resampler *resampler, uint16_t *out, size_t count);

#endif
