// SPDX-License-Identifier: GPL-2.0
/* Writes generated samples as a raw stream, or as a .tbc file with its sidecar. */
#include <endian.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "generate.h"
#include "outfile.h"
#include "util.h"

#define CHROMA_CODE	32767

struct plane {
	struct outfile file;
	int zero_code;
};

struct gen_output {
	const struct gen_options *options;
	struct plane planes[2];
	struct outfile sidecar;
	int in_frame;
	uint16_t words[GEN_MAX_LINE];
	float mixed[GEN_MAX_LINE];
	float padding[GEN_MAX_WIDTH];
};

/* Opens the output's name with @insert put in at @at. */
static int open_named(struct outfile *file, const char *name, int at, const char *insert)
{
	char *path = xasprintf("%.*s%s%s", at, name, insert, name + at);
	int ret = outfile_open(file, path);

	free(path);
	return ret;
}

static int write_sidecar(const struct gen_options *options, struct outfile *sidecar)
{
	const struct gen_system *system = options->system;
	const struct gen_raster *raster = system->raster;
	double black = raster->blanking_code +
		       gen_setup(options, system) * (raster->white_code - raster->blanking_code);
	double rate = gen_sample_rate(options), mhz = rate / 1e6;
	long fields = 2 * options->frames;
	FILE *json;

	if (open_named(sidecar, options->output, strlen(options->output), ".json"))
		return -1;

	json = sidecar->stream;
	fprintf(json, "{\n\"videoParameters\": {\"system\": \"%s\", ", system->tbc_name);
	fprintf(json, "\"fieldWidth\": %.0f, \"fieldHeight\": %d, \"sampleRate\": %.3f,\n",
		options->width, (raster->lines + 1) / 2, rate);
	fprintf(json, "  \"black16bIre\": %.0f, \"white16bIre\": %d, ", black,
		raster->white_code);
	fprintf(json, "\"colourBurstStart\": %.0f, \"colourBurstEnd\": %.0f,\n",
		raster->burst * mhz, (raster->burst + 2.3) * mhz);
	fprintf(json, "  \"activeVideoStart\": %.0f, \"activeVideoEnd\": %.0f, ",
		raster->active * mhz, options->width - 1.5 * mhz);
	fprintf(json, "\"numberOfSequentialFields\": %ld},\n\"fields\": [\n", fields);
	for (long field = 0; field < fields; field++)
		fprintf(json, "  {\"seqNo\": %ld, \"isFirstField\": %s}%s\n", field + 1,
			field & 1 ? "false" : "true", field + 1 < fields ? "," : "");
	fputs("]\n}\n", json);
	return outfile_flush(sidecar);
}

struct gen_output *gen_output_open(const struct gen_options *options)
{
	const char *name = options->output;
	const char *dot = strrchr(strrchr(name, '/') ?: name, '.');
	int stem = dot ? (size_t)(dot - name) : strlen(name);
	struct gen_output *output = xalloc(sizeof(*output));

	output->options = options;
	output->planes[0].zero_code = options->system->raster->blanking_code;
	output->planes[1].zero_code = CHROMA_CODE;

	if (outfile_open(&output->planes[0].file, name) ||
	    (options->svideo && open_named(&output->planes[1].file, name, stem, "_chroma")) ||
	    (options->format == GEN_TBC && write_sidecar(options, &output->sidecar))) {
		gen_output_close(output, -1);
		return NULL;
	}
	return output;
}

static int quantise(float level, int top)
{
	int code = level + 0.5f;

	code = code > 0 ? code : 0;
	return code < top ? code : top;
}

static int write_plane(struct gen_output *output, struct plane *plane, const float *levels,
		       int count)
{
	const struct gen_raster *raster = output->options->system->raster;
	float scale = raster->white_code - raster->blanking_code, zero = plane->zero_code;
	enum gen_format format = output->options->format;
	uint8_t *bytes = (uint8_t *)output->words;
	int sign = 0;

	if (format == GEN_S16) {
		scale /= 2;
		zero = 0x8000;
		sign = 0x8000;
	}
	if (format == GEN_U8) {
		for (int i = 0; i < count; i++)
			bytes[i] = quantise((zero + scale * levels[i]) / 256, UINT8_MAX);
		return outfile_write(&plane->file, bytes, count);
	}
	for (int i = 0; i < count; i++)
		output->words[i] = htole16(quantise(zero + scale * levels[i], UINT16_MAX) ^ sign);
	return outfile_write(&plane->file, output->words, count * sizeof(*output->words));
}

static int write_planes(struct gen_output *output, const float *y, const float *c, int count)
{
	if (output->options->svideo)
		return write_plane(output, &output->planes[0], y, count) ?:
		       write_plane(output, &output->planes[1], c, count);

	for (int i = 0; i < count; i++)
		output->mixed[i] = y[i] + c[i];
	return write_plane(output, &output->planes[0], output->mixed, count);
}

/* Takes at most GEN_MAX_LINE samples. A .tbc file gets a blank line after each frame. */
int gen_output_write(struct gen_output *output, const float *y, const float *c, int count)
{
	const struct gen_options *options = output->options;
	int frame = options->width * options->system->raster->lines;

	while (count) {
		int part = fmin(count, frame - output->in_frame);

		if (write_planes(output, y, c, part))
			return -1;
		y += part;
		c += part;
		count -= part;
		output->in_frame = (output->in_frame + part) % frame;
		if (!output->in_frame && options->format == GEN_TBC &&
		    write_planes(output, output->padding, output->padding, options->width))
			return -1;
	}
	return 0;
}

/* Keeps the files only if @status is 0. */
int gen_output_close(struct gen_output *output, int status)
{
	status = outfile_close(&output->planes[0].file, status);
	status = outfile_close(&output->planes[1].file, status);
	status = outfile_close(&output->sidecar, status);
	free(output);
	return status;
}
