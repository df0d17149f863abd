/* SPDX-License-Identifier: GPL-2.0 */
/* The BT.601 matrix. */
#ifndef VICVBS_DSP_RGB_H
#define VICVBS_DSP_RGB_H

#include "vec.h"

struct vec_rgb {
	vec_t r;
	vec_t g;
	vec_t b;
};

/*
 * R-Y, G-Y and B-Y on luma's scale, from Cb and Cr. The factors are 1.402,
 * -0.344 and -0.714, and 1.772, each times 219 / 224.
 */
static __always_inline struct vec_rgb vec_differences(vec_t cb, vec_t cr)
{
	return (struct vec_rgb){
		.r = vec_add(cr, vec_mul(cr, vec_set(12147))),
		.g = vec_add(vec_mul(cb, vec_set(-11025)), vec_mul(cr, vec_set(-22878))),
		.b = vec_add(cb, vec_mul(cb, vec_set(24001))),
	};
}

#endif
