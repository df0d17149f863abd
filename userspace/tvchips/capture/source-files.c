// SPDX-License-Identifier: GPL-2.0
/* Tells the kind of a capture from its options, its name and its sidecar, and opens its files. */
#include <stdlib.h>
#include <string.h>

#include "companion.h"
#include "database.h"
#include "flac.h"
#include "source.h"
#include "util/options.h"
#include "util/util.h"

/* The highest rate of a .tbc file */
#define TBC_MAX_RATE	18.75e6

static bool is_read_at(double rate)
{
	return rate >= RAW_MIN_RATE && rate <= RAW_MAX_RATE;
}

/* Takes "28636363", "28.636e6", "28.636M" and "28.636 MHz". */
static int parse_rate(struct source_options *options, const char *text)
{
	char *unit;

	options->rate = strtod(text, &unit);
	unit += strspn(unit, " ");
	if (*unit == 'M' || *unit == 'k') {
		options->rate *= *unit == 'M' ? 1e6 : 1e3;
		unit++;
	}
	if ((*unit && strcasecmp(unit, "Hz")) || !is_read_at(options->rate))
		return fail("--%srate must be %.0f to %.0f Hz (" RAW_RATES "), not '%s'",
			    options->prefix, RAW_MIN_RATE, RAW_MAX_RATE, text);
	return 0;
}

int source_options_kind(struct source_options *options, const char *raw, const char *rate)
{
	const char *dot = strrchr(options->path, '.');
	const char *name = raw ?: dot ? dot + 1 : "";
	bool known = false;

	/* ld-decode's other names for them */
	if (!strcasecmp(name, "r8") || !strcasecmp(name, "r16"))
		name = sample_names[name[1] == '8' ? SAMPLE_U8 : SAMPLE_U16];
	for (enum sample_type type = 0; type < SAMPLE_TYPES; type++) {
		if (!strcasecmp(name, sample_names[type])) {
			options->type = type;
			options->raw = true;
			known = true;
		}
	}
	if (raw && !known)
		return fail("--%sraw must be " RAW_TYPES ", not '%s'", options->prefix, raw);
	if (options->raw && options->sidecar)
		return fail("a raw file has no sidecar");
	if (options->sidecar && options->no_sidecar)
		return fail("give --sidecar or --no-sidecar, not both");
	if (options->chroma && options->no_chroma)
		return fail("give --chroma or --no-chroma, not both");
	return rate ? parse_rate(options, rate) : 0;
}

int source_options_levels(struct source_options *options, const char *name)
{
	for (options->levels = 0; options->levels < LEVEL_SOURCES; options->levels++)
		if (!name || !strcasecmp(name, level_names[options->levels]))
			return 0;
	return fail("--levels must be auto, sync, burst, sidecar or picture, not '%s'", name);
}

static int open_planes(struct source *source)
{
	struct source_options *options = &source->options;
	struct infile *in = source->planes;
	char **paths = source->paths;

	/* Either file names a pair that has suffixes of its own. */
	if (!options->chroma && !strcasestr(options->path, "_chroma."))
		paths[FILE_LUMA] = luma_find(options->path);
	options->path = paths[FILE_LUMA] ?: options->path;
	if (infile_open(&in[0], options->path))
		return -1;
	if (options->chroma)
		paths[FILE_CHROMA] = xasprintf("%s", options->chroma);
	else if (!options->no_chroma && strcmp(options->path, "-") && in->size >= 0)
		paths[FILE_CHROMA] = chroma_find(options->path);
	source->num_planes = paths[FILE_CHROMA] ? 2 : 1;
	if (paths[FILE_CHROMA] && infile_open(&in[1], paths[FILE_CHROMA]))
		return -1;

	/* One program may feed both through named pipes, so nothing is read until both are open. */
	for (unsigned int i = 0; i < source->num_planes; i++)
		if (infile_unpack(&in[i]))
			return -1;
	if (source->num_planes == 2 && !in[0].flac != !in[1].flac &&
	    naming_of(options->path) != NAMED_TBC)
		return fail("%s is a FLAC file and %s is not", in[!in[0].flac].name,
			    in[!!in[0].flac].name);
	return 0;
}

static void use_other_sidecar(struct source *source)
{
	char *first = source->paths[FILE_SIDECAR];

	source->paths[FILE_SIDECAR] = source->paths[FILE_OTHER_SIDECAR];
	source->paths[FILE_OTHER_SIDECAR] = first;
}

/* ld-decode writes a database and JSON. Where it was stopped, or still runs, one may be unfit. */
static int read_tbc_sidecar(struct source *source)
{
	char *db = sidecar_find(source->options.path, ".db");
	char *json = sidecar_find(source->options.path, ".json");
	const char *trouble = db ? database_trouble(db) : NULL;

	source->paths[FILE_SIDECAR] = db;
	source->paths[FILE_OTHER_SIDECAR] = json;
	if (trouble)
		notice("%s %s: %s is read", db, trouble, json ?: "its last commit");
	if (!db || (trouble && json))
		use_other_sidecar(source);
	for (int i = 0; i < 2 && source->paths[FILE_SIDECAR]; i++) {
		if (!sidecar_read(&source->sidecar, source->paths[FILE_SIDECAR]))
			return 0;
		if (i || (!source->paths[FILE_OTHER_SIDECAR] && !trouble))
			return -1;
		use_other_sidecar(source);
		notice("going by %s instead", source->paths[FILE_SIDECAR] ?: "the signal alone");
	}
	return 0;
}

static int read_sidecar(struct source *source)
{
	const struct source_options *options = &source->options;
	enum naming naming = naming_of(options->path);
	char **paths = source->paths;

	if (options->sidecar)
		paths[FILE_SIDECAR] = xasprintf("%s", options->sidecar);
	else if (options->no_sidecar || options->raw || !strcmp(options->path, "-"))
		return 0;
	else if (naming == NAMED_CVBS)
		paths[FILE_SIDECAR] = sidecar_find(options->path, ".meta");
	else if (naming != NAMED_FLAC)
		return read_tbc_sidecar(source);
	return paths[FILE_SIDECAR] ? sidecar_read(&source->sidecar, paths[FILE_SIDECAR]) : 0;
}

/* The format asks that a list which cannot be read should not stop the rest. */
static void read_cvbs_dropouts(struct source *source)
{
	const struct source_options *options = &source->options;
	const char *meta = source->paths[FILE_SIDECAR];
	char *name, *path;

	if (options->no_sidecar || options->no_conceal)
		return;
	name = meta && ends_with(meta, ".meta") ?
	       xasprintf("%.*s.cvbs", (int)(strlen(meta) - strlen(".meta")), meta) : NULL;
	path = sidecar_find(name ?: options->path, ".dropouts.meta");
	free(name);
	source->paths[FILE_DROPOUTS] = path;
	if (path && sidecar_read_dropouts(&source->sidecar, path))
		notice("no dropouts are concealed");
}

/* Completes the options of a file that says for itself that it is an unbroken stream. */
static void take_kind(struct source *source, struct sighting *seen)
{
	struct source_options *options = &source->options;
	enum naming naming = naming_of(options->path);
	const struct sidecar *sidecar = &source->sidecar;
	struct flac *flac = source->planes[0].flac;
	bool cvbs = sidecar->cvbs.present || (naming == NAMED_CVBS && !sidecar->width);

	if (cvbs && !options->raw) {
		read_cvbs_dropouts(source);
		options->raw = true;
		options->type = sidecar->cvbs.type;
		source->stated_rate = sidecar->cvbs.rate;
		seen->guess = sidecar->cvbs.present ? GUESS_NOTHING : GUESS_SIGN;
	}
	if (!flac || (!options->raw && (naming == NAMED_TBC || sidecar->width)))
		return;
	/* An encoder that was told the wrong sign has kept the bits all the same. */
	options->raw = true;
	options->type = SAMPLE_U16;
	seen->guess = GUESS_SIGN;
	source->sidecar.offset -= (sidecar->cvbs.type == SAMPLE_S16) * 32768 * sidecar->gain;
	/* The header has no room for megahertz, so by custom it holds kilohertz. */
	if (!source->stated_rate && is_read_at(1e3 * flac_rate(flac)))
		source->stated_rate = usual_rate(1e3 * flac_rate(flac), 1e3);
}

static int check_kind(const struct source *source, const struct sighting *seen)
{
	const struct source_options *options = &source->options;

	if (options->rate && !options->raw)
		return fail("--%srate needs --%sraw " RAW_TYPES, options->prefix, options->prefix);
	if (options->raw && !options->rate && !source->stated_rate && !seen->guess &&
	    !*options->prefix)
		return fail("%s is raw samples: give their --rate in Hz", options->path);
	return 0;
}

int source_open_files(struct source *source, struct sighting *seen)
{
	const struct source_options *options = &source->options;

	if (open_planes(source) || read_sidecar(source))
		return -1;
	take_kind(source, seen);
	if (check_kind(source, seen))
		return EXIT_USAGE;
	if (source->num_planes == 1 && !options->no_chroma &&
	    (named_luma(options->path) || source->sidecar.cvbs.svideo))
		notice("%s is luma alone, and no file of chroma was found", source->planes[0].name);

	seen->type = options->type;
	seen->raw = options->raw;
	seen->fields = source->sidecar.width && !options->raw ? &source->sidecar : NULL;
	seen->framed = source->sidecar.cvbs.framed;
	seen->length = SIGHTING_SECONDS * (!options->raw ? TBC_MAX_RATE :
					   options->rate ?: source->stated_rate ?:
					   RAW_UNKNOWN_RATE);
	return 0;
}
