// SPDX-License-Identifier: GPL-2.0
/* Names as people type them. */
#include <ctype.h>
#include <string.h>
#include <sys/param.h>

#include "names.h"

void name_spell(char spelling[NAME_SIZE], const char *name)
{
	bool gap = false;
	size_t len = 0;

	for (; *name && len < NAME_SIZE - 2; name++) {
		if (!isalnum((unsigned char)*name)) {
			gap = len;
			continue;
		}
		if (gap)
			spelling[len++] = '_';
		spelling[len++] = tolower((unsigned char)*name);
		gap = false;
	}
	spelling[len] = '\0';
}

bool name_matches(const char *a, const char *b)
{
	char first[NAME_SIZE], second[NAME_SIZE];

	name_spell(first, a);
	name_spell(second, b);
	return !strcmp(first, second);
}

/* Levenshtein's distance. */
static unsigned int edits(const char *a, const char *b)
{
	unsigned int row[NAME_SIZE], len = strlen(b);

	for (unsigned int j = 0; j <= len; j++)
		row[j] = j;
	for (; *a; a++) {
		unsigned int diagonal = row[0]++;

		for (unsigned int j = 1; j <= len; j++) {
			unsigned int replaced = diagonal + (*a != b[j - 1]);

			diagonal = row[j];
			row[j] = MIN(replaced, MIN(row[j], row[j - 1]) + 1);
		}
	}
	return row[len];
}

unsigned int name_distance(const char *a, const char *b)
{
	char first[NAME_SIZE], second[NAME_SIZE];

	name_spell(first, a);
	name_spell(second, b);
	return edits(first, second);
}

void nearest_offer(struct nearest *nearest, const char *name)
{
	char typed[NAME_SIZE], spelling[NAME_SIZE];
	unsigned int distance;

	name_spell(typed, nearest->typed);
	name_spell(spelling, name);
	/* Leaving out a prefix is a smaller slip than its length suggests. */
	distance = edits(typed, spelling) * (strstr(spelling, typed) ? 1 : 4);
	if (!nearest->name[0] || distance < nearest->distance) {
		memcpy(nearest->name, spelling, sizeof(spelling));
		nearest->distance = distance;
	}
}
