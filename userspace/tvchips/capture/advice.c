// SPDX-License-Identifier: GPL-2.0
/* Works out why a file cannot be read. Options are advised only after they have shown sync. */
#include <stdlib.h>
#include <string.h>

#include "advice.h"
#include "companion.h"
#include "util/util.h"

/* Stretches that are tried; each is long, and is tried in several ways. */
#define TRIES	8

/**
 * struct finding - the best reading of a file as raw samples
 * @type:	their type
 * @rate:	their rate, or 0 if there is no signal that a television holds
 * @odd_lines:	as in &struct sighting
 */
struct finding {
	enum sample_type type;
	double rate;
	unsigned int odd_lines;
};

static int examine(struct source *source, struct finding *finding)
{
	struct sighting *seen = xalloc(sizeof(*seen));
	int found;

	seen->raw = true;
	seen->guess = source->planes[0].flac ? GUESS_SIGN : GUESS_TYPE;
	seen->length = RAW_UNKNOWN_RATE * SIGHTING_SECONDS;
	found = sighting_find(seen, source->planes, TRIES);
	*finding = (struct finding){ seen->type, 0, seen->odd_lines };
	if (found > 0)
		finding->rate = survey_rate(&seen->survey, seen->survey.lines);
	free(seen->samples);
	free(seen);
	return found < 0 ? -1 : 0;
}

int is_misread(struct source *source)
{
	struct finding finding;

	if (examine(source, &finding))
		return -1;
	if (!finding.rate)
		return !!finding.odd_lines;
	return sample_size(finding.type) != sample_size(source->options.type);
}

static int refuse_lines(const struct source *source, unsigned int lines)
{
	return fail("%s has frames of %u lines; the decoders hold fields of %d to %d",
		    source->planes[0].name, lines, SURVEY_SHORTEST_FIELD, SURVEY_LONGEST_FIELD);
}

static int advise(struct source *source, const struct finding *finding, const char *problem)
{
	const struct source_options *options = &source->options;
	const char *prefix = options->prefix;

	if (!finding->rate)
		return finding->odd_lines ? refuse_lines(source, finding->odd_lines) :
					    fail("%s", problem);
	if (finding->rate < RAW_MIN_RATE || finding->rate > RAW_MAX_RATE)
		return fail("%s has %s samples at %.3g MHz; rates from " RAW_RATES " are read",
			    source->planes[0].name, sample_names[finding->type],
			    finding->rate / 1e6);
	if (options->raw && !source->paths[FILE_SIDECAR] &&
	    (finding->type == options->type || source->planes[0].flac))
		return fail("%s; --%srate should be near %.0f", problem, prefix, finding->rate);
	return fail("%s; give --%sraw %s --%srate %.0f", problem, prefix,
		    sample_names[finding->type], prefix, finding->rate);
}

int refuse_with_advice(struct source *source, char *problem)
{
	struct finding finding;

	if (!examine(source, &finding))
		advise(source, &finding, problem);
	free(problem);
	return -1;
}

/* What files are that people take for captures. */
static const char *recognise(struct infile *in)
{
	static const struct {
		size_t at;
		const char *magic;
		const char *what;
	} kinds[] = {
		{ 8, "WAVE", "a WAV file" },
		{ 8, "AVI ", "an AVI file" },
		{ 4, "ftyp", "an MP4 or QuickTime file" },
		{ 0, "\x1a\x45\xdf\xa3", "a Matroska file" },
		{ 0, "YUV4MPEG2", "a y4m file" },
		{ 0, "\x89PNG", "a PNG file" },
		{ 0, "OggS", "an Ogg file without FLAC" },
		{ 0, "\x1f\x8b\x08", "a gzip file" },
		{ 1, "7zXZ", "an xz file" },
		{ 0, "\x28\xb5\x2f\xfd", "a Zstandard file" },
		{ 0, "7z\xbc\xaf", "a 7-Zip archive" },
		{ 0, "PK\3\4", "a zip archive" },
		{ 0, "SQLite format 3", "an SQLite database, as a sidecar is" },
		{ 0, "{\"", "JSON, as a sidecar is" },
		{ 0, "{\n", "JSON, as a sidecar is" },
	};
	char head[16] = {};

	if (in->flac)
		return "a FLAC file";
	if (ends_with(in->name, ".lds") || ends_with(in->name, ".r30"))
		return "packed 10-bit samples, by its name";
	infile_peek(in, 0, head, sizeof(head));
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
		if (!memcmp(head + kinds[i].at, kinds[i].magic, strlen(kinds[i].magic)))
			return kinds[i].what;
	return NULL;
}

static int refuse_chroma(const char *name)
{
	char *luma = luma_find(name);

	fail("%s is chroma, without sync: name the luma file that belongs to it%s%s", name,
	     luma ? ", " : "", luma ?: "");
	free(luma);
	return -1;
}

int refuse_no_signal(struct source *source, const struct sighting *seen)
{
	struct infile *in = source->planes;
	const char *what = recognise(in);
	struct finding finding;
	char *problem;

	if (!seen->count && !seen->offset)
		return fail("%s is empty", in->name);
	if (seen->fields && seen->fields->pads.count == 1 && !seen->fields->pads.fields[0])
		return fail("%s has no picture: its sidecar marks every field as padding",
			    in->name);
	if (examine(source, &finding))
		return -1;
	if (!finding.rate && (strcasestr(in->name, "_chroma.") || ends_with(in->name, ".tbcc") ||
			      ends_with(in->name, ".cvbsc")))
		return refuse_chroma(in->name);

	if (finding.rate)
		problem = xasprintf("%s%s%s%s has no sync as %s", in->name, what ? ", " : "",
				    what ?: "", what ? "," : "", sample_names[seen->type]);
	else
		problem = xasprintf("%s is not composite video: it %s%s%s%s", in->name,
				    what ? "is " : "", what ?: "", what ? ", and " : "",
				    "has no line and field sync");
	advise(source, &finding, problem);
	free(problem);
	return -1;
}
