/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A check makes the arguments of one kernel from random numbers, and calls it. It is run
 * with the same numbers for each level, and all must leave the outputs that scalar code does.
 */
#ifndef CHECKASM_H
#define CHECKASM_H

#include "dsp/kernel.h"

/* Declares NAME_check() for each kernel. The last name only ends the list. */
#define DSP_ENTRY(name)		name##_check(void),
void
#include "dsp/kernel-list.h"
checks_end(void);
#undef DSP_ENTRY

enum role {
	INPUT,		/* the kernel must not change it */
	OUTPUT,		/* it is compared */
	SCRATCH,	/* the kernel may leave anything there */
};

enum pattern {
	PATTERN_RANDOM,		/* any value in the range */
	PATTERN_EXTREME,	/* the ends of the range, and the values around 0 */
	PATTERN_RUNS,		/* the same, each held for some samples */
	PATTERN_QUIET,		/* noise of some size, which reaches fewer limits */
	PATTERNS
};

/* Frees all regions and restarts the random numbers. Guard bytes will be @guard. */
void arena_reset(u64 seed, enum pattern pattern, u8 guard);

/* Returns @size zeroed bytes between guard bytes, at @skew bytes from a cache line. */
void *arena_take(enum role role, size_t size, size_t skew);

/* Call these before and after the kernel. The others return NULL, or what went wrong. */
void arena_seal(void);
const char *arena_verify(void);

/* Keeps the outputs as the reference, or compares them with it. */
void arena_keep(void);
const char *arena_compare(void);

/* A parameter from @low to @high. The ends are likelier than the rest. */
int pick(int low, int high);

/* Fills @values with the pattern. */
void fill(s16 *values, size_t count, int low, int high);

/* In timing mode, a check gives the kernel a whole line. */
extern bool timing;

void calls_begin(enum dsp_kernel_id id);
bool calls_next(void);

/* Runs the statement after it, which calls the kernel: once, or often in timing mode. */
#define for_each_call(name)	for (calls_begin(name##_id); calls_next();)

#endif
