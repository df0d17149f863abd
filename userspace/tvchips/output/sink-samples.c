// SPDX-License-Identifier: GPL-2.0
/* Writes the samples of a board that ends before a decoder, as .tbc or as an unbroken stream. */
#include <stdlib.h>
#include <string.h>

#include "capture/companion.h"
#include "sink.h"
#include "util/util.h"

enum { LUMA, CHROMA, SIDECAR };

static size_t plane_bytes(const struct sink *sink)
{
	return sink->pix.bytesperline * sink->pix.height;
}

static int start_u16(struct sink *sink)
{
	if (outfile_open(&sink->files[LUMA], sink->path))
		return -1;
	if (sink->pix.sizeimage < 2 * plane_bytes(sink))
		return 0;
	if (!sink->files[LUMA].path)
		return fail("this board gives Y and C, which need two files: name one with -o");
	return outfile_open_named(&sink->files[CHROMA], chroma_name(sink->path));
}

/* With @padded, the last line is written twice. */
static int write_planes(struct sink *sink, const uint8_t *frame, bool padded)
{
	size_t line = sink->pix.bytesperline, size = line * sink->source->lines;

	for (int i = LUMA; i <= CHROMA && sink->files[i].stream; i++, frame += plane_bytes(sink))
		if (outfile_write(&sink->files[i], frame, size) ||
		    (padded && outfile_write(&sink->files[i], frame + size - line, line)))
			return -1;
	return 0;
}

static int write_u16(struct sink *sink, const uint8_t *frame)
{
	return write_planes(sink, frame, false);
}

static int start_tbc(struct sink *sink)
{
	if (!sink->source->aligned)
		return fail("%s does not keep to whole frames, as a .tbc file must: write .u16",
			    sink->source->planes[0].name);
	if (start_u16(sink))
		return -1;
	if (!sink->files[LUMA].path)
		return 0;
	return outfile_open_named(&sink->files[SIDECAR], xasprintf("%s.json", sink->path));
}

/* The levels for the sidecar are those of the first frame that has sync. */
static int write_tbc(struct sink *sink, const uint8_t *frame)
{
	size_t count = plane_bytes(sink) / 2;
	struct survey *survey = sink->scratch ?: xalloc(sizeof(*survey));

	sink->scratch = survey;
	if (!survey->num_vertical) {
		float *samples = xalloc(count * sizeof(*samples));

		samples_to_float(samples, frame, count, SAMPLE_U16);
		survey_sync(survey, samples, count);
		free(samples);
	}
	return write_planes(sink, frame, true);
}

static int finish_u16(struct sink *sink)
{
	if (sink->files[LUMA].path)
		companions_warn(sink->path, sink->files[CHROMA].stream,
				sink->files[SIDECAR].stream);
	return 0;
}

static int finish_tbc(struct sink *sink)
{
	const struct source *source = sink->source;
	const struct survey *survey = sink->scratch;
	bool is_525 = source->lines == 525;
	double range = (survey->blanking - survey->tip) * (is_525 ? 100 / 40.0 : 700 / 300.0);
	double rate = source->width * line_rate(source->lines);
	struct sidecar sidecar = {
		.width = source->width,
		.height = (source->lines + 1) / 2,
		.rate = rate,
		.black = survey->blanking + (is_525 && source->setup != SETUP_NONE) * 0.075 * range,
		.white = survey->blanking + range,
		.fields = 2 * sink->frames,
		.widescreen = source->sidecar.widescreen,
	};

	strcpy(sidecar.system, !is_525 ? "PAL" :
			       source->colour == &rasters[RASTER_PAL_M] ? "PAL-M" : "NTSC");
	if (sink->files[SIDECAR].stream)
		sidecar_write(&sidecar, sink->files[SIDECAR].stream);
	return finish_u16(sink);
}

const struct sink_format sink_u16 = {
	"u16", V4L2_PIX_FMT_Y16, 0, start_u16, write_u16, finish_u16
};

const struct sink_format sink_tbc = {
	"tbc", V4L2_PIX_FMT_Y16, 0, start_tbc, write_tbc, finish_tbc
};
