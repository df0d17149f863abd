// SPDX-License-Identifier: GPL-2.0
/* What all outputs of a conversion share. */
#include <stdlib.h>
#include <string.h>

#include "sink.h"
#include "util/util.h"

const struct sink_format *sink_format(const char *name, const char *path)
{
	static const struct sink_format * const formats[] = {
		&sink_y4m, &sink_png, &sink_tbc, &sink_u16,
	};
	const char *dot = strrchr(basename(path), '.');
	const char *wanted = name ?: dot ? dot + 1 : "y4m";

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		if (!strcasecmp(wanted, formats[i]->name))
			return formats[i];
	fail("cannot write '%s': name the output .y4m, .png, .tbc or .u16, or give such a --format",
	     wanted);
	return NULL;
}

/* PNG has no ten bits, so there 10 means 16. */
int sink_depth(struct sink *sink, const char *depth)
{
	if (!depth)
		return 0;
	if (!sink->format->deep_fourcc)
		return fail("--depth is for pictures; samples always have 16 bits");
	sink->deep = !strcmp(depth, "10") || (sink->format == &sink_png && !strcmp(depth, "16"));
	if (!sink->deep && strcmp(depth, "8"))
		return fail("--depth must be 8 or %s, not '%s'",
			    sink->format == &sink_png ? "16" : "10", depth);
	return 0;
}

/* By ITU-R BT.601, 704 pixels span the picture. */
void sink_pixel_aspect(const struct sink *sink, unsigned int ratio[2])
{
	bool wide = sink->source->sidecar.widescreen, is_525 = sink->source->lines == 525;

	ratio[0] = is_525 ? (wide ? 40 : 10) : (wide ? 16 : 12);
	ratio[1] = is_525 && wide ? 33 : 11;
}

int sink_write(struct sink *sink, const void *frame)
{
	if (sink->format->write(sink, frame))
		return -1;
	sink->frames++;
	return 0;
}

bool sink_replaces(const struct sink *sink)
{
	for (size_t i = 0; i < ARRAY_SIZE(sink->files); i++)
		if (sink->files[i].replaces)
			return true;
	return sink->num_held;
}

int sink_close(struct sink *sink, int status)
{
	if (!status && sink->format->finish)
		status = sink->format->finish(sink);
	status = outfile_close_all(sink->files, ARRAY_SIZE(sink->files), status);
	status = outfile_close_all(sink->held, sink->num_held, status);
	free(sink->held);
	free(sink->scratch);
	return status;
}
