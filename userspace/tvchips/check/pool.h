/* SPDX-License-Identifier: GPL-2.0 */
/* Memory for trees and findings, which is all freed at once. For one thread. */
#ifndef TVCHIPS_POOL_H
#define TVCHIPS_POOL_H

#include <stdarg.h>

#include "util/util.h"

/* pool_alloc() gives zeroes, and pool_copy() puts a zero byte after the copy. */
void *pool_alloc(size_t size);
void *pool_copy(const void *data, size_t size);
char *__printf(1, 2) pool_printf(const char *format, ...);
char *__printf(1, 0) pool_vprintf(const char *format, va_list args);
void pool_free(void);

#endif
