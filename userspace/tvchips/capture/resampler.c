// SPDX-License-Identifier: GPL-2.0
/*
 * Turns raw samples into 16-bit ones at another rate and other levels. The
 * filter is libsoxr's "high quality": linear phase, no delay, and flat to 91%
 * of the lower Nyquist frequency, which is 6.1 MHz at the least.
 */
#include <soxr.h>
#include <stdlib.h>
#include <sys/param.h>

#include "resampler.h"
#include "util/util.h"

#define BLOCK	16384

struct resampler {
	struct infile *in;
	enum sample_type type;
	soxr_t soxr;
	float gain;
	float offset;
	bool failed;
	uint16_t bytes[BLOCK];
	float input[BLOCK];
	float output[BLOCK];
};

static size_t supply(void *state, soxr_in_t *data, size_t count)
{
	struct resampler *r = state;
	size_t size = sample_size(r->type);
	ssize_t got = infile_read(r->in, r->bytes, MIN(count, BLOCK) * size);

	r->failed |= got < 0;
	count = got < 0 ? 0 : got / size;
	samples_to_float(r->input, r->bytes, count, r->type);
	*data = r->input;
	return count;
}

struct resampler *resampler_new(struct infile *in, enum sample_type type, double in_rate,
				double out_rate, float gain, float offset)
{
	struct resampler *r = xalloc(sizeof(*r));
	soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, 0);
	soxr_error_t error = NULL;

	r->in = in;
	r->type = type;
	r->gain = gain;
	r->offset = offset;
	if (in_rate != out_rate)
		r->soxr = soxr_create(in_rate, out_rate, 1, &error, NULL, &quality, NULL);
	if (r->soxr)
		error = soxr_set_input_fn(r->soxr, supply, r, BLOCK);
	if (error) {
		fail("cannot resample %s: %s", in->name, error);
		resampler_free(r);
		return NULL;
	}
	return r;
}

void resampler_free(struct resampler *resampler)
{
	if (resampler)
		soxr_delete(resampler->soxr);
	free(resampler);
}

static void scale(uint16_t *out, const float *in, size_t count, float gain, float offset)
{
	for (size_t i = 0; i < count; i++) {
		float value = in[i] * gain + offset + 0.5f;

		value = MAX(value, 0.0f);
		out[i] = (int32_t)MIN(value, 65535.0f);
	}
}

ssize_t resampler_read(struct resampler *r, uint16_t *out, size_t count)
{
	size_t done = 0, got = 1;

	while (done < count && got && !r->failed) {
		size_t want = MIN(count - done, BLOCK);
		soxr_in_t block = r->output;

		got = r->soxr ? soxr_output(r->soxr, r->output, want) : supply(r, &block, want);
		scale(out + done, block, got, r->gain, r->offset);
		done += got;
	}
	return r->failed ? -1 : (ssize_t)done;
}
