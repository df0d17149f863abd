// SPDX-License-Identifier: GPL-2.0
/* Finds a sidecar, hands it to the reader for its format, and checks the result. */
#include <ctype.h>
#include <math.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>

#include "raster.h"
#include "sidecar.h"
#include "util/text.h"
#include "util/util.h"

#define SQLITE_MAGIC	"SQLite format 3"

static int parse_flag(const char *name, const char *key, const char *text, bool *flag)
{
	*flag = !strcasecmp(text, "true") || !strcmp(text, "1");
	if (!*flag && strcasecmp(text, "false") && strcmp(text, "0"))
		return fail("%s: %s must be true or false, not '%.20s'", name, key, text);
	return 0;
}

static bool key_is(const char *key, const char *json_name, const char *column)
{
	return !strcasecmp(key, json_name) || !strcasecmp(key, column);
}

int sidecar_set(struct sidecar *s, const char *name, const char *key, const char *text)
{
	const struct {
		const char *json_name;
		const char *column;
		double *value;
	} numbers[] = {
		{ "fieldWidth", "field_width", &s->width },
		{ "fieldHeight", "field_height", &s->height },
		{ "sampleRate", "video_sample_rate", &s->rate },
		{ "black16bIre", "black_16b_ire", &s->black },
		{ "white16bIre", "white_16b_ire", &s->white },
		{ "numberOfSequentialFields", "number_of_sequential_fields", &s->fields },
	};
	char what[256];

	if (!text)
		return 0;
	if (!strcasecmp(key, "system"))
		snprintf(s->system, sizeof(s->system), "%s", text);
	if (key_is(key, "isWidescreen", "is_widescreen"))
		return parse_flag(name, key, text, &s->widescreen);
	snprintf(what, sizeof(what), "%s: %s", name, key);
	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
		if (key_is(key, numbers[i].json_name, numbers[i].column))
			return parse_real(what, text, 0, 1e9, numbers[i].value);
	return 0;
}

int sidecar_add_field(struct sidecar *sidecar, const char *name, const char *is_first)
{
	bool first;

	if (!is_first)
		return fail("%s does not say whether field %zu is a first field", name,
			    sidecar->listed + 1);
	if (parse_flag(name, "a field's parity", is_first, &first))
		return -1;
	if (!sidecar->listed) {
		sidecar->starts_second = !first;
	} else if (first == sidecar->last_first) {
		sidecar->repeats = xrealloc(sidecar->repeats,
					    (sidecar->num_repeats + 1) * sizeof(size_t));
		sidecar->repeats[sidecar->num_repeats++] = sidecar->listed;
	}
	sidecar->last_first = first;
	sidecar->listed++;
	return 0;
}

bool sidecar_is_first(const struct sidecar *sidecar, size_t field)
{
	size_t repeats = 0;

	while (repeats < sidecar->num_repeats && sidecar->repeats[repeats] <= field)
		repeats++;
	return (field + repeats + sidecar->starts_second) % 2 == 0;
}

/* Returns 0 for a name that does not fix the number of lines. */
static unsigned int system_lines(const char *system)
{
	static const struct {
		const char *name;
		unsigned int lines;
	} systems[] = {
		{ "ntsc", 525 }, { "ntscj", 525 }, { "ntsc443", 525 }, { "palm", 525 },
		{ "mpal", 525 }, { "pal60", 525 }, { "pal", 625 },
		{ "secam", 625 }, { "mesecam", 625 },
	};
	char name[16] = "";

	for (char *end = name; *system; system++)
		if (isalnum((unsigned char)*system))
			*end++ = tolower((unsigned char)*system);
	for (size_t i = 0; i < ARRAY_SIZE(systems); i++)
		if (!strcmp(name, systems[i].name))
			return systems[i].lines;
	return 0;
}

static int check(const struct sidecar *s, const char *name)
{
	unsigned int lines = s->height == 263 ? 525 : 625;

	if (!s->width || !s->height)
		return fail("%s gives no field width or no field height", name);
	if (!(s->width >= RASTER_MIN_WIDTH && s->width <= RASTER_MAX_WIDTH) ||
	    s->width != floor(s->width) || (s->height != 263 && s->height != 313))
		return fail("%s gives fields of %gx%g, not %d to %d samples by 263 or 313 lines",
			    name, s->width, s->height, RASTER_MIN_WIDTH, RASTER_MAX_WIDTH);
	if (system_lines(s->system) && system_lines(s->system) != lines)
		return fail("%s contradicts itself: %s does not have fields of %g lines",
			    name, s->system, s->height);
	if (s->rate && !(fabs(s->rate / s->width / line_rate(lines) - 1) < 0.002))
		return fail("%s contradicts itself: %g samples a line make %.0f Hz, not %.10g",
			    name, s->width, s->width * line_rate(lines), s->rate);
	if (s->white && s->white <= s->black)
		return fail("%s contradicts itself: black is %g and white is %g",
			    name, s->black, s->white);
	if (s->fields != floor(s->fields))
		return fail("%s gives %g as the number of fields", name, s->fields);
	return 0;
}

static int finish(struct sidecar *sidecar, const char *name, int status)
{
	status = status ?: check(sidecar, name);
	if (status)
		sidecar_free(sidecar);
	return status;
}

static int read_json(struct sidecar *sidecar, struct text *text)
{
	int status = sidecar_from_json(sidecar, text);

	text_close(text);
	return finish(sidecar, text->name, status);
}

static int read_db(struct sidecar *sidecar, const char *name, sqlite3 *db, int opened)
{
	int status = opened == SQLITE_OK ? sidecar_from_db(sidecar, name, db) :
		     fail("cannot read %s: %s", name, sqlite3_errstr(opened));

	sqlite3_close(db);
	return finish(sidecar, name, status);
}

int sidecar_read(struct sidecar *sidecar, const char *path)
{
	struct text text;
	sqlite3 *db;
	int opened;

	*sidecar = (struct sidecar){};
	if (text_open(&text, path))
		return -1;
	if (memcmp(text.head, SQLITE_MAGIC, sizeof(text.head)))
		return read_json(sidecar, &text);

	text_close(&text);
	opened = sqlite3_open_v2(path, &db, SQLITE_OPEN_READONLY, NULL);
	return read_db(sidecar, path, db, opened);
}

int sidecar_parse(struct sidecar *sidecar, const char *name, const void *data, size_t size)
{
	struct text text;
	sqlite3 *db;
	int opened;

	*sidecar = (struct sidecar){};
	if (size < sizeof(SQLITE_MAGIC) || memcmp(data, SQLITE_MAGIC, sizeof(SQLITE_MAGIC)))
		return text_open_memory(&text, name, data, size) ?: read_json(sidecar, &text);

	opened = sqlite3_open(":memory:", &db) ?:
		 sqlite3_deserialize(db, "main", (void *)data, size, size,
				     SQLITE_DESERIALIZE_READONLY);
	return read_db(sidecar, name, db, opened);
}

void sidecar_free(struct sidecar *sidecar)
{
	free(sidecar->repeats);
	*sidecar = (struct sidecar){};
}
