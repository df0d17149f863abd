// SPDX-License-Identifier: GPL-2.0
/* Reads what cpp and dtc print. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "listing.h"
#include "steps.h"

#define LABEL_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

/* Reads "FILE:LINE" and its columns. Returns what follows, or NULL if there is no such place. */
static char *read_place(char *text, struct place *place)
{
	for (char *colon = text; (colon = strchr(colon, ':')); colon++) {
		if (!isdigit((unsigned char)colon[1]))
			continue;
		*place = (struct place){ .file = pool_copy(text, colon - text), atoi(colon + 1) };
		return colon + strspn(colon, "0123456789:.-");
	}
	return NULL;
}

static char *find_last(char *text, const char *part)
{
	char *last = NULL;

	while ((text = strstr(text, part)))
		last = text++;
	return last;
}

/* Takes "label: " from the front of a line, or gives NULL. */
static const char *take_label(char **line)
{
	size_t length = strspn(*line, LABEL_CHARACTERS);
	char *label = *line;

	if (!length || strncmp(label + length, ": ", 2))
		return NULL;
	*line += length + 2;
	return pool_copy(label, length);
}

static const char *name_in(char *line)
{
	while (take_label(&line))
		;
	return pool_copy(line, strcspn(line, " ;"));
}

/* A node has one place for each block that the source has of it. */
static void place_node(struct dt_node *node, char *line, char *places)
{
	const char *label;

	while ((label = take_label(&line)))
		dt_add_label(node, label);
	places = read_place(places, &node->place);
	node->amended = node->place;
	while (places && *places == ',')
		places = read_place(places + strlen(", "), &node->amended);
}

/* Each line has a property, or begins or ends a node, and then a comment with its places. */
void listing_read_places(struct dt_node *root, char *listing)
{
	struct dt_node *node = NULL;
	char *line;

	while ((line = strsep(&listing, "\n"))) {
		char *places = find_last(line, " /* ");
		struct dt_property *property;

		if (!places)
			continue;
		*places = '\0';
		places += strlen(" /* ");
		line += strspn(line, "\t");
		if (ends_with(line, "{")) {
			node = node ? dt_child(node, name_in(line)) : root;
			if (!node)
				return;
			place_node(node, line, places);
		} else if (node && *line == '}') {
			node = node->parent;
		} else if (node) {
			property = dt_get(node, name_in(line));
			if (property)
				read_place(places, &property->place);
		}
	}
}

/* For an unknown label dtc gives the node's place. This finds the line, by cpp's marks. */
static void find_use(const char *label, const char *source, struct place *place)
{
	char *rest = pool_printf("%s", source), *use = pool_printf("&%s", label), *line;
	struct place at = *place;

	for (; (line = strsep(&rest, "\n")); at.line++) {
		char *quote = strchr(line, '"');

		if (!strncmp(line, "# ", 2) && quote) {
			at.file = pool_copy(quote + 1, strcspn(quote + 1, "\""));
			at.line = atoi(line + 2) - 1;
			continue;
		}
		for (; (line = strstr(line, use)); line++) {
			if (!strspn(line + strlen(use), LABEL_CHARACTERS)) {
				*place = at;
				return;
			}
		}
	}
}

static const char *label_remedy(const char *label, const char *source, struct place *place)
{
	struct guess guess = { .typed = pool_copy(label, strcspn(label, "\" ")) };

	find_use(guess.typed, source, place);
	for (const char *at = source; *at;) {
		size_t length = strspn(at, LABEL_CHARACTERS);

		if (length && at[length] == ':')
			guess_offer(&guess, pool_copy(at, length));
		at += length ?: 1;
	}
	if (guess_is_close(&guess))
		return pool_printf("the nearest label is &%s", guess.best);
	return "give a node that label, or in an overlay write /plugin/;";
}

static const char *remedy_for(const char *message, const char *source, struct place *place)
{
	static const char *const before_label[] = { "or label \"", "Label or path " };

	for (size_t i = 0; i < ARRAY_SIZE(before_label); i++) {
		const char *found = strstr(message, before_label[i]);

		if (found)
			return label_remedy(found + strlen(before_label[i]), source, place);
	}
	if (strstr(message, "No such file"))
		return "put it beside this file, or name its folder with --include";
	if (strstr(message, "Duplicate"))
		return "remove or rename one of the two";
	if (strstr(message, "must precede"))
		return "move the property up";
	if (!strstr(message, "syntax error"))
		return NULL;
	if (!strstr(source, "/dts-v1/"))
		return "begin the file with /dts-v1/;";
	return "look here and just before for a missing ';', brace or '<>', or an undefined name";
}

static bool skip(char **text, const char *start)
{
	bool found = !strncmp(*text, start, strlen(start));

	*text += found ? strlen(start) : 0;
	return found;
}

/*
 * cpp:	FILE:3:10: fatal error: ...
 * dtc:	Error: FILE:3.5-6 syntax error
 *	FILE:3.5-9.3: ERROR (phandle_references): /node: ...
 */
static char *read_error(char *line, struct place *place)
{
	bool is_error = skip(&line, "Error: ") || skip(&line, "Lexical error: ");

	line = read_place(line, place);
	if (!line || !skip(&line, " "))
		return NULL;
	if (skip(&line, "ERROR ("))
		return strstr(line, "): ") ? strstr(line, "): ") + strlen("): ") : line;
	return is_error || skip(&line, "fatal error: ") || skip(&line, "error: ") ? line : NULL;
}

void listing_report_errors(struct check *check, const char *path, char *messages,
			   const char *source)
{
	const char *first = pool_copy(messages, strcspn(messages, "\n"));
	bool found = false;
	char *line;

	while ((line = strsep(&messages, "\n"))) {
		struct place place;
		const char *message = read_error(line, &place), *remedy;

		if (!message)
			continue;
		remedy = remedy_for(message, source, &place);
		report_at(check, place, NULL, "%s%s%s", message, remedy ? "; " : "", remedy ?: "");
		found = true;
	}
	if (!found)
		report_at(check, (struct place){ .file = path }, NULL, "it does not compile: %s",
			  first);
}
