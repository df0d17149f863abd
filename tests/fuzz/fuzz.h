/* SPDX-License-Identifier: GPL-2.0 */
/* What the fuzzers share: libFuzzer's entry points, and a reader for its input. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

struct fuzz_input {
	const uint8_t *data;
	size_t left;
};

/* The next number, low byte first. Past the end there are zeroes. */
static inline uint32_t fuzz_take(struct fuzz_input *in, unsigned int bytes)
{
	uint32_t value = 0;

	for (unsigned int i = 0; i < bytes && in->left; i++, in->left--)
		value |= (uint32_t)*in->data++ << 8 * i;
	return value;
}

static inline void fuzz_require(int condition, const char *property)
{
	if (condition)
		return;
	fprintf(stderr, "ERROR: it is not true that %s\n", property);
	abort();
}

#endif
