/* SPDX-License-Identifier: GPL-2.0 */
/* The places at which a decoder has noted that the signal was lost. */
#ifndef TVCHIPS_DROPOUTS_H
#define TVCHIPS_DROPOUTS_H

#include <stddef.h>
#include <stdint.h>

/**
 * struct dropout - a run of samples, which may go on into later lines
 * @index:	its field in a .tbc file, or its frame in a CVBS file, from 0
 * @line:	whole lines between the start of that and the run
 * @start:	and samples
 * @count:	its length
 */
struct dropout {
	uint32_t index;
	uint32_t line;
	uint32_t start;
	uint32_t count;
};

struct dropouts {
	struct dropout *list;
	size_t count;
	size_t room;
};

/* Passes over a run that is empty, or that lies in no field. */
void dropouts_add(struct dropouts *dropouts, double index, double line, double start, double count);
void dropouts_sort(struct dropouts *dropouts);

/* Of a sorted list: the first run in field or frame @index, and how many that has. */
const struct dropout *dropouts_in(const struct dropouts *dropouts, size_t index, size_t *count);

#endif
