/* SPDX-License-Identifier: GPL-2.0 */
/* The description that ld-decode and vhs-decode keep beside a .tbc file. */
#ifndef TVCHIPS_SIDECAR_H
#define TVCHIPS_SIDECAR_H

#include <stdbool.h>
#include <stdio.h>

/**
 * struct sidecar - what a sidecar says; numbers that it leaves out are 0
 * @system:	name of the colour system, or ""
 * @width:	samples in a line
 * @height:	lines in a field, with the padding
 * @rate:	samples a second
 * @black:	sample value of black
 * @white:	sample value of white
 * @fields:	fields in the file
 * @widescreen:	the picture is 16:9
 * @listed:	fields whose parity is given
 * @starts_second: the first of them is a second field
 * @last_first:	the last of them is a first field
 * @repeats:	the fields, in rising order, that have the parity of the one before
 * @num_repeats: how many
 */
struct sidecar {
	char system[16];
	double width;
	double height;
	double rate;
	double black;
	double white;
	double fields;
	bool widescreen;
	size_t listed;
	bool starts_second;
	bool last_first;
	size_t *repeats;
	size_t num_repeats;
};

struct sqlite3;
struct text;

/* Both take JSON or SQLite, whatever the name, and check that it agrees with itself. */
int sidecar_read(struct sidecar *sidecar, const char *path);
int sidecar_parse(struct sidecar *sidecar, const char *name, const void *data, size_t size);
void sidecar_free(struct sidecar *sidecar);

/* Fields past the list alternate. */
bool sidecar_is_first(const struct sidecar *sidecar, size_t field);

/* Writes JSON for fields that alternate, from a first field on. */
void sidecar_write(const struct sidecar *sidecar, FILE *json);

/* For the two readers. @name is the file's. Values are text, or NULL where there is none. */
int sidecar_set(struct sidecar *sidecar, const char *name, const char *key, const char *text);
int sidecar_add_field(struct sidecar *sidecar, const char *name, const char *is_first);
int sidecar_from_json(struct sidecar *sidecar, struct text *text);
int sidecar_from_db(struct sidecar *sidecar, const char *name, struct sqlite3 *db);

#endif
