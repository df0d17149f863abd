/* SPDX-License-Identifier: GPL-2.0 */
/* Measures the noise in a frame of samples. */
#ifndef TVCHIPS_NOISE_H
#define TVCHIPS_NOISE_H

#include "source.h"

/* Of the luma or composite plane, in IRE rms. Negative if the frame seems to have no signal. */
double noise_measure(const struct source *source, const uint16_t *frame);

#endif
