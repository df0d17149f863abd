// SPDX-License-Identifier: GPL-2.0
/*
 * Turns raw samples into 16-bit ones at another rate and other levels, without
 * delay. The first sample stands for all before it, and the last for all after.
 */
#include <endian.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "polyphase.h"
#include "resampler.h"
#include "util/util.h"

/* Samples in one read, since a system call is slow in the lab, and in one run of the filter. */
#define BLOCK	65536
#define RUN	2048

#define U16_MIDDLE	0x8000

/**
 * struct resampler - the state of one stream
 * @in:		the file
 * @type:	its samples
 * @gain:	what they are multiplied by
 * @offset:	and what is then added
 * @filter:	without a table if the rates are equal
 * @input:	the samples that the filter still needs; u16 ones less their middle
 * @have:	their number
 * @place:	where the next output is, as polyphase_run() counts
 * @ended:	@input has the file's last sample, and its repeats
 * @bytes:	a block as it was read
 */
struct resampler {
	struct infile *in;
	enum sample_type type;
	float gain;
	float offset;
	struct polyphase filter;
	int16_t *input;
	size_t have;
	uint64_t place;
	bool ended;
	void *bytes;
};

struct resampler *resampler_new(struct infile *in, enum sample_type type, double in_rate,
				double out_rate, float gain, float offset)
{
	struct resampler *r = xalloc(sizeof(*r));

	r->in = in;
	r->type = type;
	r->gain = gain;
	r->offset = offset + (type == SAMPLE_U16 ? gain * U16_MIDDLE : 0);
	if (in_rate != out_rate)
		polyphase_init(&r->filter, in_rate, out_rate);
	r->input = xalloc((BLOCK + 2 * r->filter.taps) * sizeof(*r->input));
	r->bytes = xalloc_pages(BLOCK * sample_size(type));
	return r;
}

void resampler_free(struct resampler *resampler)
{
	if (!resampler)
		return;
	polyphase_release(&resampler->filter);
	free(resampler->input);
	free(resampler->bytes);
	free(resampler);
}

void resampler_restart(struct resampler *resampler)
{
	resampler->have = 0;
	resampler->place = 0;
	resampler->ended = false;
}

static void to_signed(int16_t *out, const void *in, size_t count, enum sample_type type)
{
	uint16_t middle = type == SAMPLE_U16 ? U16_MIDDLE : 0;
	const uint16_t *words = in;
	const uint8_t *bytes = in;

	if (type == SAMPLE_U8)
		for (size_t i = 0; i < count; i++)
			out[i] = bytes[i];
	else if (type == SAMPLE_S8)
		for (size_t i = 0; i < count; i++)
			out[i] = (int8_t)bytes[i];
	else
		for (size_t i = 0; i < count; i++)
			out[i] = le16toh(words[i]) ^ middle;
}

static ssize_t read_block(struct resampler *r, int16_t *out, size_t count)
{
	size_t size = sample_size(r->type);
	ssize_t got = infile_read(r->in, r->bytes, MIN(count, BLOCK) * size);

	if (got < 0)
		return -1;
	to_signed(out, r->bytes, got / size, r->type);
	return got / size;
}

static void fill(int16_t *out, size_t count, int16_t value)
{
	for (size_t i = 0; i < count; i++)
		out[i] = value;
}

/* Drops the inputs that are done with, and adds a block. */
static int refill(struct resampler *r)
{
	size_t used = r->place / POLYPHASE_ONE, after = r->filter.taps / 2;
	size_t kept = r->have ? r->have - used : polyphase_lead(&r->filter);
	ssize_t got;

	memmove(r->input, r->input + used, kept * sizeof(*r->input));
	r->place %= POLYPHASE_ONE;
	got = read_block(r, r->input + kept, BLOCK);
	if (got < 0)
		return -1;
	if (!r->have)
		fill(r->input, kept, r->input[kept]);
	r->have = kept + got;
	r->ended = got < BLOCK;
	if (r->ended) {
		fill(r->input + r->have, after, r->input[r->have - 1]);
		r->have += after;
	}
	return 0;
}

/* The outputs that the inputs at hand can give. The stream's length is rounded to the nearest. */
static size_t ready(const struct resampler *r)
{
	int64_t span = ((int64_t)r->have - (int64_t)r->filter.taps + 1) * POLYPHASE_ONE - r->place;

	return span > 0 ? (span + (r->ended ? r->filter.step / 2 : 0)) / r->filter.step : 0;
}

static inline uint16_t to_code(float value)
{
	value = MAX(value + 0.5f, 0.0f);
	return (int32_t)MIN(value, 65535.0f);
}

static ssize_t read_filtered(struct resampler *r, uint16_t *out, size_t count)
{
	float gain = r->gain / r->filter.unit, offset = r->offset;
	int32_t output[RUN];

	if (!ready(r) && !r->ended && refill(r))
		return -1;
	count = MIN(MIN(count, RUN), ready(r));
	polyphase_run(&r->filter, output, count, r->input, r->place);
	r->place += count * r->filter.step;
	for (size_t i = 0; i < count; i++)
		out[i] = to_code(output[i] * gain + offset);
	return count;
}

static ssize_t read_plain(struct resampler *r, uint16_t *out, size_t count)
{
	ssize_t got = read_block(r, r->input, count);
	float gain = r->gain, offset = r->offset;
	const int16_t *input = r->input;

	for (ssize_t i = 0; i < got; i++)
		out[i] = to_code(input[i] * gain + offset);
	return got;
}

ssize_t resampler_read(struct resampler *r, uint16_t *out, size_t count)
{
	size_t done = 0;

	while (done < count) {
		ssize_t got = r->filter.table ? read_filtered(r, out + done, count - done) :
						read_plain(r, out + done, count - done);

		if (got < 0)
			return -1;
		if (!got)
			break;
		done += got;
	}
	return done;
}
