/* SPDX-License-Identifier: GPL-2.0 */
/* Names as people type them. */
#ifndef TVCHIPS_NAMES_H
#define TVCHIPS_NAMES_H

#include <stdbool.h>

#define NAME_SIZE	64

/* v4l2-ctl's spelling: lower case, with one '_' for anything but letters and digits. */
void name_spell(char spelling[NAME_SIZE], const char *name);
bool name_matches(const char *a, const char *b);

/* How many letters must be changed, added or removed, in that spelling */
unsigned int name_distance(const char *a, const char *b);

/**
 * struct nearest - the search for the name that someone meant
 * @typed:	what they typed
 * @name:	the best name so far, in v4l2-ctl's spelling; "" at first
 * @distance:	how far off that is
 */
struct nearest {
	const char *typed;
	char name[NAME_SIZE];
	unsigned int distance;
};

void nearest_offer(struct nearest *nearest, const char *name);

#endif
