// SPDX-License-Identifier: GPL-2.0
/* A closed caption on line 21, as CTA-608 describes it. */
#include <math.h>
#include <string.h>

#include "generate.h"

#define LINE		21
#define RUN_IN_US	10.5
#define RUN_IN_CYCLES	7
#define BITS_PER_LINE	32
#define LEVEL		0.5
#define EDGE_US		0.24

/* Two bits of 0 and a start bit come before the two bytes. */
#define START		0x4
#define START_BITS	3

static unsigned int with_parity(unsigned int byte)
{
	return byte | !__builtin_parity(byte) << 7;
}

/* The text pops on at the bottom of CC1, over and over. Each command is sent twice. */
static unsigned int pair_for(const char *text, int64_t frame)
{
	static const unsigned int before[] = { 0x2014, 0x2e14, 0x7014 }, pop_on = 0x2f14;
	size_t lead = 2 * sizeof(before) / sizeof(*before), pairs = (strlen(text) + 1) / 2;
	size_t index = frame % (lead + pairs + 2);

	if (index < lead)
		return before[index / 2];
	index -= lead;
	return index < pairs ? (unsigned int)(text[2 * index] | text[2 * index + 1] << 8) : pop_on;
}

void gen_add_caption(const char *text, const struct gen_line *line, float *y)
{
	double bit = line->period / BITS_PER_LINE, run_in = RUN_IN_US - bit / 4;
	double data = RUN_IN_US + (RUN_IN_CYCLES - 0.5) * bit;
	unsigned int pair, bits;

	if (line->number != LINE || line->system->raster->lines != 525)
		return;
	pair = pair_for(text, line->frame);
	bits = START | (with_parity(pair & 0x7f) | with_parity(pair >> 8) << 8) << START_BITS;

	for (int i = 0; i < line->count; i++) {
		double time = line->time + i * line->step, cycles = (time - run_in) / bit;

		if (cycles > 0 && cycles < RUN_IN_CYCLES)
			y[i] += LEVEL * (1 - cos(2 * M_PI * cycles)) / 2;
		for (int n = 0; bits >> n; n++)
			if (bits >> n & 1)
				y[i] += LEVEL * gen_gate(time, data + n * bit, data + (n + 1) * bit,
							 EDGE_US);
	}
}
