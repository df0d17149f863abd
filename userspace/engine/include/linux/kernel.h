/* SPDX-License-Identifier: GPL-2.0 */
#ifndef ENGINE_LINUX_KERNEL_H
#define ENGINE_LINUX_KERNEL_H

#include <linux/bits.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <stdlib.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define DIV_ROUND_UP(a, b)	({ __auto_type _by = (b); ((a) + _by - 1) / _by; })
#define DIV_ROUND_CLOSEST(a, b) \
	({ __auto_type _top = (a); __auto_type _by = (b); \
	   (_top > 0 ? _top + _by / 2 : _top - _by / 2) / _by; })
#define round_down(a, power)	((a) & ~((typeof(a))(power) - 1))
#define round_up(a, power)	((((a) - 1) | ((typeof(a))(power) - 1)) + 1)
#define ALIGN(a, power)		round_up(a, power)
#define BUILD_BUG_ON(wrong)	_Static_assert(!(wrong), #wrong)

#define abs(a) ({ typeof((a) + 0) _value = (a); _value < 0 ? -_value : _value; })

#endif
