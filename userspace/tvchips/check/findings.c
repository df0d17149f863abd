// SPDX-License-Identifier: GPL-2.0
/* The list of findings, and their wording. */
#include <string.h>

#include "steps.h"
#include "util/names.h"

struct place place_of(const struct dt_node *node, const char *property)
{
	const struct dt_property *found = property ? dt_get(node, property) : NULL;

	return found ? found->place : property ? node->amended : node->place;
}

/* An overlay's target is a child of the root that is named "&label". It is shown as that alone. */
static void drop_made_up_root(char *line)
{
	for (char *at = line; (at = strstr(at, " /&")); at++)
		memmove(at + 1, at + 2, strlen(at + 1));
}

void report_at(struct check *check, struct place place, const struct dt_node *node,
	       const char *format, ...)
{
	struct finding **link = &check->findings;
	va_list args;
	char *line;

	va_start(args, format);
	line = pool_vprintf(format, args);
	va_end(args);
	line = pool_printf("%s%s: %s%s%s", place.file,
			   place.line ? pool_printf(":%u", place.line) : "",
			   node ? dt_path(node) : "", node ? ": " : "", line);
	drop_made_up_root(line);

	for (; *link; link = &(*link)->next)
		if (!strcmp((*link)->line, line))
			return;
	*link = pool_alloc(sizeof(**link));
	(*link)->line = line;
	check->count++;
}

const char *list_add(const char *list, const char *item, size_t index, size_t count,
		     const char *last)
{
	if (!index)
		return item;
	if (index + 1 < count)
		return pool_printf("%s, %s", list, item);
	return pool_printf("%s %s %s", list, last, item);
}

static const char *without_vendor(const char *name)
{
	const char *comma = strchr(name, ',');

	return comma ? comma + 1 : name;
}

/* Case and punctuation do not count. A vendor that one of the two lacks is one slip. */
void guess_offer(struct guess *guess, const char *word)
{
	unsigned int slips = name_distance(guess->typed, word);

	if (!strchr(guess->typed, ',') != !strchr(word, ',')) {
		unsigned int bare = name_distance(without_vendor(guess->typed),
						  without_vendor(word));

		slips = bare < slips ? bare + 1 : slips;
	}
	if (!guess->best || slips < guess->slips) {
		guess->best = word;
		guess->slips = slips;
	}
}

bool guess_is_close(const struct guess *guess)
{
	return guess->best && guess->slips <= 2 + strlen(without_vendor(guess->best)) / 6 &&
	       guess->slips < strlen(guess->best);
}

bool guess_is_near(const struct guess *guess)
{
	return guess->best && (guess->slips <= strlen(without_vendor(guess->best)) * 2 / 3 ||
			       guess->slips <= strlen(without_vendor(guess->typed)) / 2);
}
