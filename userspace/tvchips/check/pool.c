// SPDX-License-Identifier: GPL-2.0
/* Memory for trees and findings, which is all freed at once. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "pool.h"

static struct block {
	struct block *next;
	max_align_t data[];
} *blocks;

void *pool_alloc(size_t size)
{
	struct block *block = xalloc(sizeof(*block) + size);

	block->next = blocks;
	blocks = block;
	return block->data;
}

void *pool_copy(const void *data, size_t size)
{
	void *copy = pool_alloc(size + 1);

	return size ? memcpy(copy, data, size) : copy;
}

char *pool_vprintf(const char *format, va_list args)
{
	va_list again;
	size_t size;
	char *text;

	va_copy(again, args);
	size = vsnprintf(NULL, 0, format, again) + 1;
	va_end(again);
	text = pool_alloc(size);
	vsnprintf(text, size, format, args);
	return text;
}

char *pool_printf(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = pool_vprintf(format, args);
	va_end(args);
	return text;
}

void pool_free(void)
{
	while (blocks) {
		struct block *next = blocks->next;

		free(blocks);
		blocks = next;
	}
}
