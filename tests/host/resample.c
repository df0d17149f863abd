// SPDX-License-Identifier: GPL-2.0
/* Usage: resample IN_RATE OUT_RATE. Runs the tool's resampler as a filter of u16 samples. */
#include <stdio.h>
#include <stdlib.h>

#include "capture/resampler.h"
#include "util/util.h"

int main(int argc, char **argv)
{
	struct resampler *resampler;
	uint16_t samples[7001];
	struct infile in;
	ssize_t got;

	if (argc != 3 || infile_open(&in, "-"))
		return EXIT_FAILURE;
	resampler = resampler_new(&in, SAMPLE_U16, atof(argv[1]), atof(argv[2]), 1, 0);
	do {
		got = resampler_read(resampler, samples, ARRAY_SIZE(samples));
		if (got < 0)
			return EXIT_FAILURE;
		fwrite(samples, sizeof(*samples), got, stdout);
	} while (got == ARRAY_SIZE(samples));
	return EXIT_SUCCESS;
}
