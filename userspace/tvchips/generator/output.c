// SPDX-License-Identifier: GPL-2.0
/* Writes generated samples as a raw stream, or as a .tbc file with its sidecar. */
#include <endian.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "capture/companion.h"
#include "capture/sidecar.h"
#include "generate.h"
#include "util/outfile.h"
#include "util/util.h"

enum { LUMA, CHROMA, SIDECAR, FILES };

struct gen_output {
	const struct gen_options *options;
	struct outfile files[FILES];
	int in_frame;
	uint16_t words[GEN_MAX_LINE];
	float mixed[GEN_MAX_LINE];
	float padding[GEN_MAX_WIDTH];
};

/* The nearest of the three systems that a sidecar knows */
static const char *tbc_name(const struct tv_system *system)
{
	if (system->raster->lines == 625)
		return "PAL";
	return system->coding == TV_PAL ? "PAL-M" : "NTSC";
}

static int write_sidecar(const struct gen_options *options, struct outfile *file)
{
	const struct tv_system *system = options->system;
	const struct tv_raster *raster = system->raster;
	double range = raster->white_code - raster->blanking_code;
	struct sidecar sidecar = {
		.width = options->width,
		.height = (raster->lines + 1) / 2,
		.rate = gen_sample_rate(options),
		.black = raster->blanking_code + gen_setup(options, system) * range,
		.white = raster->white_code,
		.fields = 2 * options->frames,
	};

	if (outfile_open_named(file, xasprintf("%s.json", options->output)))
		return -1;
	strcpy(sidecar.system, tbc_name(system));
	sidecar_write(&sidecar, file->stream);
	return outfile_flush(file);
}

struct gen_output *gen_output_open(const struct gen_options *options)
{
	struct gen_output *output = xalloc(sizeof(*output));
	struct outfile *files = output->files;
	const char *name = options->output;

	output->options = options;
	if (options->picture)
		outfile_protect(options->picture);
	if (outfile_open(&files[LUMA], name) ||
	    (options->svideo && outfile_open_named(&files[CHROMA], chroma_name(name))) ||
	    (options->format == GEN_TBC && write_sidecar(options, &files[SIDECAR]))) {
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

static int write_plane(struct gen_output *output, int plane, const float *levels, int count)
{
	const struct tv_raster *raster = output->options->system->raster;
	float scale = raster->white_code - raster->blanking_code;
	float zero = plane == CHROMA ? TV_CHROMA_CODE : raster->blanking_code;
	struct outfile *file = &output->files[plane];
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
		return outfile_write(file, bytes, count);
	}
	for (int i = 0; i < count; i++)
		output->words[i] = htole16(quantise(zero + scale * levels[i], UINT16_MAX) ^ sign);
	return outfile_write(file, output->words, count * sizeof(*output->words));
}

static int write_planes(struct gen_output *output, const float *y, const float *c, int count)
{
	if (output->options->svideo)
		return write_plane(output, LUMA, y, count) ?: write_plane(output, CHROMA, c, count);

	for (int i = 0; i < count; i++)
		output->mixed[i] = y[i] + c[i];
	return write_plane(output, LUMA, output->mixed, count);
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
	struct outfile *files = output->files;

	if (!status && files[LUMA].path)
		companions_warn(output->options->output, files[CHROMA].stream,
				files[SIDECAR].stream);
	status = outfile_close_all(files, FILES, status);
	free(output);
	return status;
}
