// SPDX-License-Identifier: GPL-2.0
/* Tests each kernel alone against its scalar version, at every level that the CPU has. */

#include <fnmatch.h>
#include <getopt.h>
#include <linux/kernel.h>
#include <stdio.h>
#include <time.h>

#include "checkasm.h"

#define USAGE	"Usage: checkasm [--bench] [--seed N] [--rounds N] [PATTERN]\n"

/* Timing takes the fastest of many short batches, which leaves out interrupts. */
#define BATCHES		200
#define BATCH_CALLS	8

/* A kernel without a check is an undefined reference here. */
static const struct {
	const char *name;
	void (*check)(void);
} kernels[DSP_KERNELS] = {
#define DSP_ENTRY(name)		{ #name, name##_check },
#include "dsp/kernel-list.h"
#undef DSP_ENTRY
};

bool timing;

static enum dsp_kernel_id called;
static unsigned int calls;
static u64 batch_start, best_ns;

static u64 now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000000ULL + now.tv_nsec;
}

void calls_begin(enum dsp_kernel_id id)
{
	arena_seal();
	called = id;
	calls = 0;
	best_ns = S64_MAX;
}

bool calls_next(void)
{
	if (!timing)
		return !calls++;
	if (calls % BATCH_CALLS == 0) {
		if (calls)
			best_ns = min(best_ns, now_ns() - batch_start);
		batch_start = now_ns();
	}
	return calls++ < BATCHES * BATCH_CALLS;
}

/* The guard bytes differ by level, so that a result which depends on them differs too. */
static const char *run(enum dsp_kernel_id id, enum dsp_level level, u64 seed, enum pattern pattern)
{
	dsp_kernels_init(&dsp_kernels, dsp_cpu_mask(dsp_level_name(level)) & dsp_host_levels());
	if (dsp_kernels.level != level)
		return "the level is not in the table";
	arena_reset(seed, pattern, 0x5a + 0x33 * level);
	called = DSP_KERNELS;
	kernels[id].check();
	if (called != id)
		return "its check does not call it";
	return arena_verify();
}

static bool has_level(enum dsp_level level)
{
	return dsp_host_levels() & BIT(level);
}

static bool test(enum dsp_kernel_id id, u64 seed, unsigned int rounds)
{
	for (u64 end = seed + rounds; seed < end; seed++) {
		for (enum dsp_level level = 0; level < DSP_LEVELS; level++) {
			const char *fault;

			if (!has_level(level))
				continue;
			fault = run(id, level, seed, seed % PATTERNS);
			if (level == DSP_LEVEL_SCALAR)
				arena_keep();
			else if (!fault)
				fault = arena_compare();
			if (fault) {
				printf("%-24s FAILED with %s, seed %llu: %s\n", kernels[id].name,
				       dsp_level_name(level), seed, fault);
				return false;
			}
		}
	}
	printf("%-24s ok", kernels[id].name);
	for (enum dsp_level level = 0; level < DSP_LEVELS; level++)
		if (has_level(level))
			printf(" %s", dsp_level_name(level));
	printf("\n");
	return true;
}

static void bench(enum dsp_kernel_id id, u64 seed)
{
	double scalar_ns = 0;

	printf("%-24s", kernels[id].name);
	for (enum dsp_level level = 0; level < DSP_LEVELS; level++) {
		if (!has_level(level))
			continue;
		run(id, level, seed, PATTERN_QUIET);
		printf("  %s %6llu ns", dsp_level_name(level), best_ns / BATCH_CALLS);
		if (level == DSP_LEVEL_SCALAR)
			scalar_ns = best_ns;
		else
			printf(" (%4.1fx)", scalar_ns / best_ns);
	}
	printf("\n");
}

static unsigned int parse_count(const char *text)
{
	char *end;
	long value = strtol(text, &end, 10);

	if (*end || value < 1 || value > S32_MAX) {
		fprintf(stderr, "checkasm: '%s' is not a positive number\n", text);
		exit(2);
	}
	return value;
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "bench", no_argument, NULL, 'b' },
		{ "rounds", required_argument, NULL, 'r' },
		{ "seed", required_argument, NULL, 's' },
		{ }
	};
	unsigned int seed = 1, rounds = 200, matches = 0, failures = 0;
	const char *pattern;
	int option;

	while ((option = getopt_long(argc, argv, "", options, NULL)) != -1 && option != '?') {
		if (option == 'b')
			timing = true;
		else if (option == 'r')
			rounds = parse_count(optarg);
		else
			seed = parse_count(optarg);
	}
	if (option == '?' || argc - optind > 1) {
		fputs(USAGE, stderr);
		return 2;
	}
	pattern = optind < argc ? argv[optind] : "*";

	for (enum dsp_kernel_id id = 0; id < DSP_KERNELS; id++) {
		if (fnmatch(pattern, kernels[id].name, 0))
			continue;
		matches++;
		if (timing)
			bench(id, seed);
		else if (!test(id, seed, rounds))
			failures++;
	}
	if (!matches) {
		fprintf(stderr, "checkasm: no kernel matches '%s'\n", pattern);
		return 2;
	}
	return !!failures;
}
