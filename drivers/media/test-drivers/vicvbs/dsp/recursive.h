/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The recursive noise filter: out = in + limit(K * (delayed - in)), where
 * "delayed" is the filter's own output a line, a field or a frame earlier.
 *
 * Below the limit its response is (1 - K) / (1 - K / z) for a delay of 1 / z:
 * what repeats passes whole, and both the power of white noise and the
 * amplitude of what inverts each time fall to (1 - K) / (1 + K). The output
 * lies between the two inputs, so it needs no clamp.
 */
#ifndef VICVBS_DSP_RECURSIVE_H
#define VICVBS_DSP_RECURSIVE_H

#include "kernel.h"

/* K is a fraction of this, and less than it. */
#define DSP_K_ONE	32768

/* @count is a multiple of DSP_BLOCK. @out may be @in or @delayed. */
DSP_KERNEL(void, dsp_recurse, s16 *out, const s16 *in, const s16 *delayed, int k, int limit,
	   unsigned int count);

/* The same with a K for each sample. */
DSP_KERNEL(void, dsp_recurse_adaptive, s16 *out, const s16 *in, const s16 *delayed, const s16 *k,
	   int limit, unsigned int count);

#endif
