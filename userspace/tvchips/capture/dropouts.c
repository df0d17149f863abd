// SPDX-License-Identifier: GPL-2.0
/* Keeps the list of dropouts. */
#include <stdlib.h>

#include "dropouts.h"
#include "util/util.h"

/* More than a frame has. */
#define MAX_SAMPLES	(1 << 20)
#define MAX_LINES	1024

void dropouts_add(struct dropouts *d, double index, double line, double start, double count)
{
	if (start < 0) {
		count += start;
		start = 0;
	}
	if (!(index >= 0 && index < UINT32_MAX && line >= 0 && line < MAX_LINES &&
	      start < MAX_SAMPLES && count >= 1))
		return;
	if (d->count == d->room) {
		d->room += d->room / 2 + 64;
		d->list = xrealloc(d->list, d->room * sizeof(*d->list));
	}
	d->list[d->count++] = (struct dropout){
		index, line, start, count < MAX_SAMPLES ? count : MAX_SAMPLES
	};
}

static int compare(const void *a, const void *b)
{
	const struct dropout *first = a, *second = b;

	return (first->index > second->index) - (first->index < second->index);
}

void dropouts_sort(struct dropouts *d)
{
	for (size_t i = 1; i < d->count; i++) {
		if (d->list[i].index < d->list[i - 1].index) {
			qsort(d->list, d->count, sizeof(*d->list), compare);
			return;
		}
	}
}

static size_t count_before(const struct dropouts *d, size_t index)
{
	size_t low = 0, high = d->count;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (d->list[middle].index < index)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

const struct dropout *dropouts_in(const struct dropouts *d, size_t index, size_t *count)
{
	size_t first = count_before(d, index);

	*count = count_before(d, index + 1) - first;
	return *count ? d->list + first : NULL;
}
