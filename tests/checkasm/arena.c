// SPDX-License-Identifier: GPL-2.0
/* A check's memory, with guard bytes around each region, and its random numbers. */

#include <linux/kernel.h>
#include <stdio.h>
#include <string.h>

#include "checkasm.h"

#define ARENA_SIZE	(1 << 20)
#define MAX_REGIONS	64
#define GUARD_SIZE	128

static u8 arena[ARENA_SIZE] __aligned(64), sealed[ARENA_SIZE], reference[ARENA_SIZE];
static size_t used;

static struct region {
	enum role role;
	size_t start;
	size_t end;
} regions[MAX_REGIONS];
static unsigned int num_regions;

static u64 state;
static enum pattern pattern;
static u8 guard;

/* Knuth's 64-bit linear congruential generator, of which the top bits are good. */
static int uniform(int low, int high)
{
	state = state * 6364136223846793005ULL + 1442695040888963407ULL;
	return low + (int)((state >> 32) * (u32)(high - low + 1) >> 32);
}

int pick(int low, int high)
{
	int choice = uniform(0, 7);

	if (choice < 2)
		return choice ? high : low;
	return uniform(low, high);
}

void fill(s16 *values, size_t count, int low, int high)
{
	const int extremes[] = { low, low, low + 1, -1, 0, 1, high - 1, high, high };
	int size = 4 << uniform(0, 10), value = 0;

	for (size_t i = 0; i < count; i++) {
		if (pattern == PATTERN_RANDOM)
			value = uniform(low, high);
		else if (pattern == PATTERN_QUIET)
			value = uniform(-size, size);
		else if (pattern == PATTERN_EXTREME || !uniform(0, 11))
			value = extremes[uniform(0, ARRAY_SIZE(extremes) - 1)];
		values[i] = clamp(value, low, high);
	}
}

void arena_reset(u64 seed, enum pattern new_pattern, u8 new_guard)
{
	state = seed * 0x9e3779b97f4a7c15ULL;
	pattern = new_pattern;
	guard = new_guard;
	num_regions = 0;
	used = 0;
}

void *arena_take(enum role role, size_t size, size_t skew)
{
	size_t start = used + GUARD_SIZE + skew, next = round_up(start + size + GUARD_SIZE, 64);

	if (next > ARENA_SIZE || num_regions == MAX_REGIONS) {
		fprintf(stderr, "checkasm: the arena is too small for a check\n");
		exit(2);
	}
	memset(arena + used, guard, next - used);
	regions[num_regions++] = (struct region){ role, start, start + size };
	used = next;
	return memset(arena + start, 0, size);
}

void arena_seal(void)
{
	memcpy(sealed, arena, used);
}

void arena_keep(void)
{
	memcpy(reference, arena, used);
}

/* Returns NULL if the arena equals @other from @start to @end, or else a message. */
static const char *differs(const u8 *other, size_t start, size_t end, const struct region *region,
			   const char *what)
{
	static char message[120];

	if (!memcmp(arena + start, other + start, end - start))
		return NULL;
	while (arena[start] == other[start])
		start++;
	snprintf(message, sizeof(message), "%s: region %td, byte %td of %zu is %#04x, not %#04x",
		 what, region - regions, (ptrdiff_t)(start - region->start),
		 region->end - region->start, arena[start], other[start]);
	return message;
}

const char *arena_verify(void)
{
	const char *fault = NULL;

	for (const struct region *r = regions; !fault && r < regions + num_regions; r++) {
		fault = differs(sealed, r->start - GUARD_SIZE, r->start, r, "underrun");
		if (!fault)
			fault = differs(sealed, r->end, r->end + GUARD_SIZE, r, "overrun");
		if (!fault && r->role == INPUT)
			fault = differs(sealed, r->start, r->end, r, "changed an input");
	}
	return fault;
}

const char *arena_compare(void)
{
	const char *fault = NULL;

	for (const struct region *r = regions; !fault && r < regions + num_regions; r++)
		if (r->role == OUTPUT)
			fault = differs(reference, r->start, r->end, r, "differs from scalar");
	return fault;
}
