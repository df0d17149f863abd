/* SPDX-License-Identifier: GPL-2.0 */
#ifndef ENGINE_LINUX_LIMITS_H
#define ENGINE_LINUX_LIMITS_H

#include_next <linux/limits.h>

#define U8_MAX		255
#define U16_MAX		65535
#define U32_MAX		4294967295U
#define S16_MAX		32767
#define S16_MIN		(-S16_MAX - 1)
#define S64_MAX		9223372036854775807LL
#define S32_MAX		2147483647
#define S32_MIN		(-S32_MAX - 1)

#endif
