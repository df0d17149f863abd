// SPDX-License-Identifier: GPL-2.0
/* Control sets: lists of NAME=VALUE, from files, presets and the command line. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "settings.h"
#include "util/names.h"
#include "util/util.h"

/* Made from userspace/presets when the tool is built. */
static const struct {
	const char *name;
	const char *text;
} presets[] = {
#include "presets.inc"
	{ }
};

static char *unquote(char *string)
{
	size_t len;

	string = trim(string);
	len = strlen(string);
	if (len < 2 || !strchr("\"'", *string) || string[len - 1] != *string)
		return string;
	string[len - 1] = '\0';
	return trim(string + 1);
}

/* Splits "[NODE:]NAME=VALUE", which it changes. Takes over @origin. */
static int add(struct settings *settings, const char *node, char *line, char *origin)
{
	char *value = line, *name = unquote(strsep(&value, "="));
	char *colon = strchr(name, ':');

	if (colon) {
		*colon = '\0';
		node = trim(name);
		name = trim(colon + 1);
	}
	value = value ? unquote(value) : NULL;
	if (!value || !*value || !*name) {
		fail("%s'%.40s' needs the form NAME=VALUE", origin, name);
		free(origin);
		return -1;
	}
	settings->items = xrealloc(settings->items,
				   (settings->count + 1) * sizeof(*settings->items));
	settings->items[settings->count++] = (struct setting){
		.node = node ? xasprintf("%s", node) : NULL,
		.name = xasprintf("%s", name),
		.value = xasprintf("%s", value),
		.origin = origin,
	};
	return 0;
}

static void drop_last(struct settings *settings)
{
	struct setting *setting = &settings->items[--settings->count];

	free(setting->node);
	free(setting->name);
	free(setting->value);
	free(setting->origin);
}

int settings_add(struct settings *settings, const char *assignment)
{
	char *copy = xasprintf("%s", assignment);
	int status = add(settings, NULL, copy, xasprintf("%s", ""));

	free(copy);
	return status;
}

static int take_version(struct settings *settings, struct text *text)
{
	const struct setting *setting = &settings->items[settings->count - 1];
	long version;

	if (!name_matches(setting->name, "version"))
		return 0;
	if (!is_integer(setting->value, &version) || version < 1 || version > SETTINGS_VERSION)
		return text_fail(text,
				 "this is a control set of version %.20s; only 1 to %d are known",
				 setting->value, SETTINGS_VERSION);
	drop_last(settings);
	return 0;
}

static int parse_line(struct settings *settings, struct text *text, char *line, char **node)
{
	size_t len = strlen(line);

	if (*line != '[') {
		char *origin = xasprintf("%s:%lu: ", text->name, text->number);

		return add(settings, *node, line, origin) ?: take_version(settings, text);
	}
	if (line[len - 1] != ']')
		return text_fail(text, "']' is missing");
	line[len - 1] = '\0';
	free(*node);
	*node = xasprintf("%s", trim(line + 1));
	return 0;
}

int settings_parse(struct settings *settings, struct text *text)
{
	size_t before = settings->count;
	bool started = false;
	char *line, *node = NULL;
	int status;

	while ((status = text_line(text, &line)) > 0) {
		line[strcspn(line, "#")] = '\0';
		line = trim(line);
		if (!*line || *line == ';')
			continue;
		/* It might also be a mistyped setting, so it is not passed over in silence. */
		if (!started && !strpbrk(line, "=[")) {
			notice("%s:%lu: '%.40s' is taken as a title", text->name, text->number,
			       line);
		} else if (parse_line(settings, text, line, &node)) {
			status = -1;
			break;
		}
		started = true;
	}
	free(node);
	if (!status && settings->count == before)
		return fail("%s has no NAME=VALUE lines", text->name);
	return status;
}

static int settings_read(struct settings *settings, const char *path)
{
	struct text text;
	int status = text_open(&text, path) ?: settings_parse(settings, &text);

	text_close(&text);
	return status;
}

int settings_preset(struct settings *settings, const char *name)
{
	struct nearest nearest = { .typed = name };
	size_t i, first = settings->count;
	struct text text;
	int status;

	for (i = 0; presets[i].name && strcasecmp(presets[i].name, name); i++)
		nearest_offer(&nearest, presets[i].name);
	if (!presets[i].name && !strpbrk(name, "./") && strcmp(name, "-") && access(name, F_OK))
		return fail("%s is no preset and no file; the nearest preset is %s",
			    name, nearest.name);
	if (!presets[i].name)
		return settings_read(settings, name);

	status = text_open_memory(&text, name, presets[i].text, strlen(presets[i].text)) ?:
		 settings_parse(settings, &text);
	text_close(&text);
	for (i = first; i < settings->count; i++)
		settings->items[i].optional = true;
	return status;
}

bool settings_name(const struct settings *settings, const char *name)
{
	char wanted[NAME_SIZE], found[NAME_SIZE];
	size_t length;

	name_spell(wanted, name);
	length = strlen(wanted);
	for (size_t i = 0; i < settings->count; i++) {
		name_spell(found, settings->items[i].name);
		if (!strncmp(found, wanted, length) && (!found[length] || found[length] == '_'))
			return true;
	}
	return false;
}

void settings_free(struct settings *settings)
{
	while (settings->count)
		drop_last(settings);
	free(settings->items);
	settings->items = NULL;
}
