/* SPDX-License-Identifier: GPL-2.0 */
#ifndef ENGINE_LINUX_MINMAX_H
#define ENGINE_LINUX_MINMAX_H

#include <linux/types.h>

/* Each use has variables of its own name, so that uses can nest. */
#define engine_pick(less, a, b, n) \
	({ __auto_type _left##n = (a); __auto_type _right##n = (b); \
	   (_left##n < _right##n) == (less) ? _left##n : _right##n; })
#define engine_pick_once(less, a, b, n)	engine_pick(less, a, b, n)

#define min(a, b)			engine_pick_once(true, a, b, __COUNTER__)
#define max(a, b)			engine_pick_once(false, a, b, __COUNTER__)
#define min3(a, b, c)			min(min(a, b), c)
#define max3(a, b, c)			max(max(a, b), c)
#define clamp(a, low, high)		min(max(a, low), high)
#define min_t(type, a, b)		((type)min((type)(a), (type)(b)))
#define max_t(type, a, b)		((type)max((type)(a), (type)(b)))
#define clamp_t(type, a, low, high)	min_t(type, max_t(type, a, low), high)
#define swap(a, b) \
	({ __auto_type _a = &(a); __auto_type _b = &(b); __auto_type _kept = *_a; \
	   *_a = *_b; *_b = _kept; })

#endif
