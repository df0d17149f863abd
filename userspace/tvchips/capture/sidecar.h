/* SPDX-License-Identifier: GPL-2.0 */
/* The description that a decoder keeps beside a .tbc file or a CVBS file. */
#ifndef TVCHIPS_SIDECAR_H
#define TVCHIPS_SIDECAR_H

#include <stdbool.h>
#include <stdio.h>

#include "dropouts.h"
#include "infile.h"

/* Field numbers, rising. */
struct marks {
	size_t *fields;
	size_t count;
};

/**
 * struct sidecar - what a sidecar says; numbers that it leaves out are 0
 * @system:	name of the colour system, or ""
 * @width:	samples in a line
 * @height:	lines in a field, with the padding
 * @rate:	samples a second
 * @blanking:	code of blanking
 * @black:	code of black
 * @white:	code of white
 * @gain:	a code is a sample's value times this
 * @offset:	plus this
 * @fields:	fields in the file
 * @widescreen:	the picture is 16:9
 * @has_aspect:	the sidecar has said whether it is
 * @listed:	fields whose parity is given
 * @starts_second: the first of them is a second field
 * @last_first:	the last of them is a first field
 * @repeats:	the fields that have the parity of the one before
 * @pads:	the fields at which padding begins and ends, in turn
 * @dropouts:	where the signal was lost
 * @cvbs:	what only a CVBS file's has
 * @cvbs.present: it is one
 * @cvbs.type:	the file's samples
 * @cvbs.rate:	their nominal rate
 * @cvbs.framed: the file is whole frames, time-base corrected, at that rate
 * @cvbs.svideo: it is one of a Y/C pair
 */
struct sidecar {
	char system[16];
	double width;
	double height;
	double rate;
	double blanking;
	double black;
	double white;
	double gain;
	double offset;
	double fields;
	bool widescreen;
	bool has_aspect;
	size_t listed;
	bool starts_second;
	bool last_first;
	struct marks repeats;
	struct marks pads;
	struct dropouts dropouts;
	struct {
		bool present;
		enum sample_type type;
		double rate;
		bool framed;
		bool svideo;
	} cvbs;
};

struct database;
struct text;

/* Both take JSON or SQLite, whatever the name, and check that it agrees with itself. */
int sidecar_read(struct sidecar *sidecar, const char *path);
int sidecar_parse(struct sidecar *sidecar, const char *name, const void *data, size_t size);
void sidecar_free(struct sidecar *sidecar);

/* Adds those in a CVBS file's .dropouts.meta. */
int sidecar_read_dropouts(struct sidecar *sidecar, const char *path);

static inline unsigned int sidecar_lines(const struct sidecar *sidecar)
{
	return 2 * sidecar->height - 1;
}

/* Fields past the list alternate, and are no padding. */
bool sidecar_is_first(const struct sidecar *sidecar, size_t field);
bool sidecar_is_pad(const struct sidecar *sidecar, size_t field);

/* Writes JSON for fields that alternate, from a first field on. */
void sidecar_write(const struct sidecar *sidecar, FILE *json);

/* For the readers. @name is the file's. Values are text, or NULL where there is none. */
int sidecar_number(const char *name, const char *key, const char *text, double *value);
int sidecar_set(struct sidecar *sidecar, const char *name, const char *key, const char *text);
int sidecar_add_field(struct sidecar *sidecar, const char *name, const char *is_first,
		      const char *is_pad);
void sidecar_add_dropout(struct sidecar *sidecar, double field, double field_line, double startx,
			 double endx);
int sidecar_from_json(struct sidecar *sidecar, struct text *text);
int sidecar_from_db(struct sidecar *sidecar, struct database *db);
bool sidecar_is_cvbs(struct database *db);
int sidecar_from_cvbs(struct sidecar *sidecar, struct database *db);

#endif
