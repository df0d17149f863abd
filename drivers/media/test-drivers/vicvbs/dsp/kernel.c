// SPDX-License-Identifier: GPL-2.0
/* The choice between scalar and vector kernels. */

#include "kernel.h"

bool dsp_use_simd;
