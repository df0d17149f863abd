// SPDX-License-Identifier: GPL-2.0
/* Hands a sidecar to the reader for its format, and checks the result. */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "database.h"
#include "raster.h"
#include "sidecar.h"
#include "util/text.h"
#include "util/util.h"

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

int sidecar_number(const char *name, const char *key, const char *text, double *value)
{
	char what[256];

	snprintf(what, sizeof(what), "%s: %s", name, key);
	return parse_real(what, text, -1e9, 1e9, value);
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
		{ "blanking16bIre", "blanking_16b_ire", &s->blanking },
		{ "black16bIre", "black_16b_ire", &s->black },
		{ "white16bIre", "white_16b_ire", &s->white },
		{ "numberOfSequentialFields", "number_of_sequential_fields", &s->fields },
	};

	if (!text)
		return 0;
	if (!strcasecmp(key, "system"))
		snprintf(s->system, sizeof(s->system), "%s", text);
	if (key_is(key, "isWidescreen", "is_widescreen")) {
		s->has_aspect = true;
		return parse_flag(name, key, text, &s->widescreen);
	}
	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
		if (key_is(key, numbers[i].json_name, numbers[i].column))
			return sidecar_number(name, key, text, numbers[i].value);
	return 0;
}

static void mark(struct marks *marks, size_t field)
{
	/* The room doubles whenever the count is a power of two. */
	if (!(marks->count & (marks->count - 1)))
		marks->fields = xrealloc(marks->fields, (2 * marks->count + 1) * sizeof(size_t));
	marks->fields[marks->count++] = field;
}

static size_t marks_up_to(const struct marks *marks, size_t field)
{
	size_t low = 0, high = marks->count;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (marks->fields[middle] <= field)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

int sidecar_add_field(struct sidecar *sidecar, const char *name, const char *is_first,
		      const char *is_pad)
{
	bool first = !sidecar->last_first, pad = false;

	if (is_pad && parse_flag(name, "a field's pad", is_pad, &pad))
		return -1;
	if (!is_first && !pad)
		return fail("%s does not say whether field %zu is a first field", name,
			    sidecar->listed + 1);
	/* Padding stands for whole frames, whatever parity its records were left with. */
	if (!pad && parse_flag(name, "a field's parity", is_first, &first))
		return -1;
	if (pad != (sidecar->pads.count & 1))
		mark(&sidecar->pads, sidecar->listed);
	if (!sidecar->listed)
		sidecar->starts_second = !first;
	else if (first == sidecar->last_first)
		mark(&sidecar->repeats, sidecar->listed);
	sidecar->last_first = first;
	sidecar->listed++;
	return 0;
}

/* Lines count from 1. Some writers mean @endx as the last lost sample, so it is taken too. */
void sidecar_add_dropout(struct sidecar *sidecar, double field, double field_line, double startx,
			 double endx)
{
	dropouts_add(&sidecar->dropouts, field, field_line - 1, startx, endx - startx + 1);
}

bool sidecar_is_first(const struct sidecar *sidecar, size_t field)
{
	return (field + marks_up_to(&sidecar->repeats, field) + sidecar->starts_second) % 2 == 0;
}

bool sidecar_is_pad(const struct sidecar *sidecar, size_t field)
{
	return field < sidecar->listed && marks_up_to(&sidecar->pads, field) % 2;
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
	if (s->height != 263 && s->height != 313)
		return fail("%s gives fields of %gx%g, which is %g lines a frame, not 525 or 625",
			    name, s->width, s->height, 2 * s->height - 1);
	if (!(s->width >= RASTER_MIN_WIDTH && s->width <= RASTER_MAX_WIDTH) ||
	    s->width != floor(s->width))
		return fail("%s gives fields of %gx%g, not %d to %d samples wide",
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
	if (status) {
		sidecar_free(sidecar);
		return status;
	}
	/* An old ld-discmap wrote -1. */
	sidecar->fields = fmax(sidecar->fields, 0);
	dropouts_sort(&sidecar->dropouts);
	return 0;
}

static int read_json(struct sidecar *sidecar, struct text *text)
{
	int status = sidecar_from_json(sidecar, text);

	text_close(text);
	return finish(sidecar, text->name, status);
}

static int read_db(struct sidecar *sidecar, struct database *db, int status)
{
	status = status ?: (sidecar_is_cvbs(db) ? sidecar_from_cvbs : sidecar_from_db)(sidecar, db);
	database_close(db);
	return finish(sidecar, db->name, status);
}

int sidecar_read(struct sidecar *sidecar, const char *path)
{
	struct database db = {
		.kind = ends_with(path, ".meta") ? "a CVBS file's sidecar" : "a .tbc.db sidecar",
	};
	struct text text;

	*sidecar = (struct sidecar){};
	if (text_open(&text, path))
		return -1;
	if (!database_is(text.head, sizeof(text.head)))
		return read_json(sidecar, &text);
	text_close(&text);
	return read_db(sidecar, &db, database_open(&db, path));
}

int sidecar_parse(struct sidecar *sidecar, const char *name, const void *data, size_t size)
{
	struct database db = { .kind = "a sidecar" };
	struct text text;

	*sidecar = (struct sidecar){};
	if (size < sizeof(text.head) || !database_is(data, size))
		return text_open_memory(&text, name, data, size) ?: read_json(sidecar, &text);
	return read_db(sidecar, &db, database_open_memory(&db, name, data, size));
}

void sidecar_free(struct sidecar *sidecar)
{
	free(sidecar->repeats.fields);
	free(sidecar->pads.fields);
	free(sidecar->dropouts.list);
	*sidecar = (struct sidecar){};
}
