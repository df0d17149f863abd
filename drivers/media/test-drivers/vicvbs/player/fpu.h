/* SPDX-License-Identifier: GPL-2.0 */
/* Brackets a call into the signal processing that may use vector registers. */
#ifndef VICVBS_PLAYER_FPU_H
#define VICVBS_PLAYER_FPU_H

#include <linux/sched.h>
#include <media/tvchips/compat.h>

#include "../dsp/kernel.h"

static inline void vicvbs_fpu_begin(void)
{
	if (dsp_needs_fpu())
		tvchips_simd_begin();
}

static inline void vicvbs_fpu_end(void)
{
	if (dsp_needs_fpu())
		tvchips_simd_end();
}

#endif
