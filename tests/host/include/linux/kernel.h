/* SPDX-License-Identifier: GPL-2.0 */
#ifndef HOST_LINUX_KERNEL_H
#define HOST_LINUX_KERNEL_H

#include <linux/bits.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <stdlib.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define DIV_ROUND_UP(a, b)	(((a) + (b) - 1) / (b))
#define DIV_ROUND_CLOSEST(a, b)	(((a) > 0 ? (a) + (b) / 2 : (a) - (b) / 2) / (b))
#define round_down(a, power)	((a) & ~((typeof(a))(power) - 1))
#define round_up(a, power)	round_down((a) + (typeof(a))(power) - 1, power)
#define ALIGN(a, power)		round_up(a, power)
#define BUILD_BUG_ON(wrong)	_Static_assert(!(wrong), #wrong)

#define abs(a) ({ typeof((a) + 0) _value = (a); _value < 0 ? -_value : _value; })

#endif
