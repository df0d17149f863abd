// SPDX-License-Identifier: GPL-2.0
/*
 * Reads the .meta and .dropouts.meta databases of the CVBS file format
 * (simoninns/cvbs-file-format-specification, versions 10 and 5).
 */
#include <string.h>

#include "database.h"
#include "raster.h"
#include "sidecar.h"
#include "util/util.h"

#define CAPTURE		"SELECT * FROM cvbs_file"
#define DROPOUTS	"SELECT frame_id, sample_start, sample_count FROM dropout_run"

/* A .tbc code is a 10-bit code times this. */
#define CODE		64

/* No encoding stores a black level near these, so they are 10-bit codes, as decode-orc writes. */
#define LEAST_BLACK	200
#define MOST_BLACK	400

/**
 * struct encoding - a Sample Encoding Preset
 * @name:	its name
 * @type:	its words
 * @scale:	their steps for a 10-bit code; 0 if they have no known levels
 * @zero:	the 10-bit code that is stored as 0; -1 for blanking
 * @rate:	its rate, if that is not four times the subcarrier
 */
static const struct encoding {
	const char *name;
	enum sample_type type;
	int scale;
	int zero;
	double rate;
} encodings[] = {
	{ "CVBS_U10_4FSC", SAMPLE_S16, 1, 0, 0 },
	{ "CVBS_U16_4FSC", SAMPLE_U16, 64, 0, 0 },
	{ "CVBS_TPG21_4FSC", SAMPLE_S16, 64, 508, 0 },
	{ "CVBS_S16_4FSC", SAMPLE_S16, 32, -1, 0 },
	{ "CVBS_S16_FSC", SAMPLE_S16, 32, -1, 0 },	/* its earlier name */
	{ "RAW_S16_28M", SAMPLE_S16, 0, 0, 28636360 },
	{ "RAW_S16_40M", SAMPLE_S16, 0, 0, 40000000 },
};

static const char *column(sqlite3_stmt *row, const char *name)
{
	for (int i = 0; i < sqlite3_column_count(row); i++)
		if (!strcasecmp(sqlite3_column_name(row, i) ?: "", name))
			return database_text(row, i);
	return NULL;
}

static const struct raster *find_preset(const char *preset)
{
	if (!strcasecmp(preset, "NTSC"))
		return &rasters[RASTER_NTSC];
	if (!strcasecmp(preset, "PAL_M"))
		return &rasters[RASTER_PAL_M];
	/* SECAM is no preset of the format's, but videosynth writes it on PAL's raster. */
	if (!strcasecmp(preset, "PAL") || !strcasecmp(preset, "SECAM"))
		return &rasters[RASTER_PAL];
	return NULL;
}

static int read_levels(struct sidecar *s, const char *name, const struct encoding *encoding,
		       const char *black)
{
	const struct codes *codes = standard_codes(sidecar_lines(s));
	double value;

	s->gain = CODE / encoding->scale;
	s->offset = encoding->zero < 0 ? codes->blanking : CODE * encoding->zero;
	s->blanking = codes->blanking;
	s->black = codes->black;
	s->white = codes->white;
	if (!black)
		return 0;
	if (sidecar_number(name, "black_level", black, &value))
		return -1;
	s->black = value >= LEAST_BLACK && value <= MOST_BLACK ? value * CODE :
								  value * s->gain + s->offset;
	return 0;
}

static int read_capture(void *context, const char *name, sqlite3_stmt *row)
{
	const char *preset = column(row, "preset") ?: "";
	const char *words = column(row, "sample_encoding_preset") ?: "";
	const char *state = column(row, "signal_state_preset") ?: "";
	const struct raster *raster = find_preset(preset);
	const struct encoding *encoding = NULL;
	struct sidecar *s = context;

	for (size_t i = 0; i < ARRAY_SIZE(encodings); i++)
		if (!strcasecmp(words, encodings[i].name))
			encoding = &encodings[i];
	if (s->width)
		return fail("%s describes more than one capture", name);
	if (!raster)
		return fail("%s gives the preset '%.20s'; known are NTSC, PAL and PAL_M", name,
			    preset);
	if (!encoding)
		return fail("%s gives the sample encoding '%.30s', which is not known", name,
			    words);

	snprintf(s->system, sizeof(s->system), "%s", preset);
	s->width = raster->width;
	s->height = (raster->lines + 1) / 2;
	s->cvbs.present = true;
	s->cvbs.type = encoding->type;
	s->cvbs.svideo = !strcasecmp(column(row, "signal_type") ?: "", "yc");
	s->cvbs.rate = encoding->rate ?: 4 * raster->subcarrier;
	/* The others are STANDARD_TBC_*, which later versions call STANDARD_STABLE_*. */
	s->cvbs.framed = !encoding->rate && !strncasecmp(state, "STANDARD_", 9) &&
			 !ends_with(state, "_RAW");
	if (!encoding->scale)
		return 0;
	return read_levels(s, name, encoding, column(row, "black_level"));
}

static int read_run(void *context, const char *name, sqlite3_stmt *row)
{
	struct sidecar *s = context;

	dropouts_add(&s->dropouts, sqlite3_column_double(row, 0), 0, sqlite3_column_double(row, 1),
		     sqlite3_column_double(row, 2));
	return 0;
}

bool sidecar_is_cvbs(struct database *db)
{
	return database_answers(db, CAPTURE);
}

int sidecar_from_cvbs(struct sidecar *sidecar, struct database *db)
{
	if (database_rows(db, CAPTURE, read_capture, sidecar))
		return -1;
	return sidecar->cvbs.present ? 0 : fail("%s describes no capture", db->name);
}

int sidecar_read_dropouts(struct sidecar *sidecar, const char *path)
{
	struct database db = { .kind = "a list of dropouts" };
	int status = database_open(&db, path) ?: database_rows(&db, DROPOUTS, read_run, sidecar);

	database_close(&db);
	if (status)
		sidecar->dropouts.count = 0;
	dropouts_sort(&sidecar->dropouts);
	return status;
}
