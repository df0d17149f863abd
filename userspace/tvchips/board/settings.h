/* SPDX-License-Identifier: GPL-2.0 */
/* Control sets: lists of NAME=VALUE, from files, presets and the command line. */
#ifndef TVCHIPS_SETTINGS_H
#define TVCHIPS_SETTINGS_H

#include "util/text.h"

/* Version 2 adds the setting "standard". */
#define SETTINGS_VERSION	2

/**
 * struct setting - a value for a control
 * @node:	label of the node that has it, or NULL for the first that does
 * @name:	the control
 * @value:	a number or a menu item
 * @origin:	where it was written, as the start of a message
 * @optional:	a board may lack the control
 */
struct setting {
	char *node;
	char *name;
	char *value;
	char *origin;
	bool optional;
};

struct settings {
	struct setting *items;
	size_t count;
};

/* These add to @settings, which starts as zeroes. */
int settings_add(struct settings *settings, const char *assignment);
int settings_parse(struct settings *settings, struct text *text);

/* A built-in preset, whose settings are optional, or else a file, which may be "-". */
int settings_preset(struct settings *settings, const char *name);

/* Whether any setting is for the control @name, or for one whose name starts with that word. */
bool settings_name(const struct settings *settings, const char *name);

void settings_free(struct settings *settings);

#endif
