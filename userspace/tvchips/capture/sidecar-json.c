// SPDX-License-Identifier: GPL-2.0
/*
 * Reads and writes .tbc.json. That of a long tape has hundreds of megabytes, so
 * json-c is given one member, or one element of "fields", at a time.
 */
#include <ctype.h>
#include <json.h>
#include <string.h>

#include "sidecar.h"
#include "util/text.h"
#include "util/util.h"

struct reader {
	struct text *text;
	struct json_tokener *tokener;
	char chunk[4096];
	size_t used;
	size_t len;
};

/* Makes sure that the chunk holds more text, unless the file has ended. */
static bool refill(struct reader *r)
{
	int c;

	if (r->used < r->len)
		return true;
	r->used = 0;
	r->len = 0;
	while (r->len < sizeof(r->chunk) && (c = text_getc(r->text)) != EOF)
		r->chunk[r->len++] = c;
	return r->len;
}

static void advance(struct reader *r, size_t count)
{
	while (count--)
		r->text->number += r->chunk[r->used++] == '\n';
}

static int peek(struct reader *r)
{
	while (refill(r) && isspace((unsigned char)r->chunk[r->used]))
		advance(r, 1);
	return r->len ? r->chunk[r->used] : EOF;
}

static bool accept(struct reader *r, int c)
{
	if (peek(r) != c)
		return false;
	advance(r, 1);
	return true;
}

static int cut_short(struct reader *r)
{
	return text_fail(r->text, "the JSON ends too soon");
}

static int expect(struct reader *r, int c)
{
	if (accept(r, c))
		return 0;
	return peek(r) == EOF ? cut_short(r) : text_fail(r->text, "not JSON: '%c' expected", c);
}

static int read_value(struct reader *r, struct json_object **value)
{
	enum json_tokener_error error;

	json_tokener_reset(r->tokener);
	do {
		if (!refill(r))
			return cut_short(r);
		*value = json_tokener_parse_ex(r->tokener, r->chunk + r->used, r->len - r->used);
		error = json_tokener_get_error(r->tokener);
		advance(r, error == json_tokener_continue ? r->len - r->used :
			   json_tokener_get_parse_end(r->tokener));
	} while (error == json_tokener_continue);

	return error ? text_fail(r->text, "not JSON: %s", json_tokener_error_desc(error)) : 0;
}

/* Any letter case will do. NULL if it is missing or null. */
static struct json_object *member(struct json_object *object, const char *name)
{
	if (!json_object_is_type(object, json_type_object))
		return NULL;
	json_object_object_foreach(object, key, value) {
		if (!strcasecmp(key, name))
			return value;
	}
	return NULL;
}

static int read_parameters(struct reader *r, struct sidecar *s, struct json_object *video)
{
	if (!json_object_is_type(video, json_type_object))
		return 0;
	json_object_object_foreach(video, key, value) {
		if (sidecar_set(s, r->text->name, key, json_object_get_string(value)))
			return -1;
	}
	return 0;
}

static double element(struct json_object *array, size_t index)
{
	if (!json_object_is_type(array, json_type_array))
		return -1;
	return json_object_get_double(json_object_array_get_idx(array, index));
}

static void read_dropouts(struct sidecar *s, struct json_object *dropouts)
{
	struct json_object *lines = member(dropouts, "fieldLine");
	struct json_object *starts = member(dropouts, "startx"), *ends = member(dropouts, "endx");

	if (!json_object_is_type(lines, json_type_array))
		return;
	for (size_t i = 0; i < json_object_array_length(lines); i++)
		sidecar_add_dropout(s, s->listed, element(lines, i), element(starts, i),
				    element(ends, i));
}

static int read_field(struct reader *r, struct sidecar *s)
{
	struct json_object *field;
	int status;

	if (read_value(r, &field))
		return -1;
	read_dropouts(s, member(field, "dropOuts"));
	status = sidecar_add_field(s, r->text->name,
				   json_object_get_string(member(field, "isFirstField")),
				   json_object_get_string(member(field, "pad")));
	json_object_put(field);
	return status;
}

/* The items of an array or an object. A comma may follow the last. */
static int read_list(struct reader *r, struct sidecar *s, const char *brackets,
		     int (*read_item)(struct reader *, struct sidecar *))
{
	if (expect(r, brackets[0]))
		return -1;
	while (!accept(r, brackets[1])) {
		if (read_item(r, s) || (peek(r) != brackets[1] && expect(r, ',')))
			return -1;
	}
	return 0;
}

static int read_member(struct reader *r, struct sidecar *s)
{
	struct json_object *key = NULL, *value = NULL;
	int status = read_value(r, &key) ?: expect(r, ':');
	const char *name = json_object_get_string(key) ?: "";

	if (!status && !strcasecmp(name, "fields"))
		status = read_list(r, s, "[]", read_field);
	else if (!status)
		status = read_value(r, &value);
	if (!status && !strcasecmp(name, "videoParameters"))
		status = read_parameters(r, s, value);
	json_object_put(key);
	json_object_put(value);
	return status;
}

int sidecar_from_json(struct sidecar *sidecar, struct text *text)
{
	struct reader r = { .text = text, .tokener = json_tokener_new() };
	int status;

	if (!r.tokener)
		return fail("out of memory");
	text->number = 1;
	if (peek(&r) == EOF)
		status = fail("%s is empty", text->name);
	else
		status = read_list(&r, sidecar, "{}", read_member);
	if (!status && peek(&r) != EOF)
		status = text_fail(text, "text follows the end of the JSON");
	json_tokener_free(r.tokener);
	return status;
}

/* The burst and the picture are given ld-decode's usual windows, in microseconds. */
void sidecar_write(const struct sidecar *s, FILE *json)
{
	bool is_525 = s->height == 263;
	double mhz = s->rate / 1e6;
	long fields = s->fields;

	fprintf(json, "{\n\"videoParameters\": {\"system\": \"%s\", \"isWidescreen\": %s,\n",
		s->system, s->widescreen ? "true" : "false");
	fprintf(json, "  \"fieldWidth\": %.0f, \"fieldHeight\": %.0f, \"sampleRate\": %.3f,\n",
		s->width, s->height, s->rate);
	fprintf(json, "  \"black16bIre\": %.0f, \"white16bIre\": %.0f,\n", s->black, s->white);
	fprintf(json, "  \"colourBurstStart\": %.0f, \"colourBurstEnd\": %.0f,\n",
		(is_525 ? 5.17 : 5.53) * mhz, (is_525 ? 7.68 : 7.78) * mhz);
	fprintf(json, "  \"activeVideoStart\": %.0f, \"activeVideoEnd\": %.0f,\n",
		(is_525 ? 9.36 : 10.43) * mhz, 62.43 * mhz);
	fprintf(json, "  \"numberOfSequentialFields\": %ld},\n\"fields\": [\n", fields);
	for (long field = 0; field < fields; field++)
		fprintf(json, "  {\"seqNo\": %ld, \"isFirstField\": %s}%s\n", field + 1,
			field & 1 ? "false" : "true", field + 1 < fields ? "," : "");
	fputs("]\n}\n", json);
}
