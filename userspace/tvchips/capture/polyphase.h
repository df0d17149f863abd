/* SPDX-License-Identifier: GPL-2.0 */
/* A low-pass filter that can be evaluated between its input's samples. */
#ifndef TVCHIPS_POLYPHASE_H
#define TVCHIPS_POLYPHASE_H

#include <stddef.h>
#include <stdint.h>

/* Places in the input count in these parts of a sample. */
#define POLYPHASE_ONE	(1ULL << 32)

/**
 * struct polyphase - a filter from one rate to another
 * @step:	the distance between outputs
 * @taps:	the inputs that make one output
 * @phases:	the filter is tabulated at this many places from one input to the next
 * @unit:	what each row adds up to
 * @table:	@phases + 1 rows of @taps, aligned for vectors
 * @memory:	the allocation that holds @table
 */
struct polyphase {
	uint64_t step;
	size_t taps;
	size_t phases;
	int32_t unit;
	int16_t *table;
	void *memory;
};

void polyphase_init(struct polyphase *filter, double in_rate, double out_rate);
void polyphase_release(struct polyphase *filter);

/* The inputs that an output needs ahead of the one at or before its place. */
static inline size_t polyphase_lead(const struct polyphase *filter)
{
	return filter->taps / 2 - 1;
}

/* Gives @count outputs, times the unit. The first is at @place from @in + polyphase_lead(). */
void polyphase_run(const struct polyphase *filter, int32_t *out, size_t count, const int16_t *in,
		   uint64_t place);

#endif
