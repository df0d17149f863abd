// SPDX-License-Identifier: GPL-2.0
/* The files that lie beside a capture: its chroma and its sidecar. */
#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "companion.h"
#include "util/util.h"

static size_t stem_length(const char *path)
{
	const char *dot = strrchr(basename(path), '.');

	return dot ? (size_t)(dot - path) : strlen(path);
}

char *chroma_name(const char *path)
{
	int stem = stem_length(path);

	return xasprintf("%.*s_chroma%s", stem, path, path + stem);
}

/* Takes over @path, whose letters after the first @exact may have the other case. */
static char *find(char *path, size_t exact)
{
	char *name = basename(path), *folder = xasprintf("%.*s.", (int)(name - path), path);
	bool found = !access(path, F_OK);
	DIR *dir = found ? NULL : opendir(folder);
	struct dirent *entry;

	while (dir && !found && (entry = readdir(dir))) {
		found = !strcasecmp(entry->d_name, name) &&
			!strncmp(entry->d_name, name, path + exact - name);
		if (found)
			memcpy(name, entry->d_name, strlen(name));
	}
	if (dir)
		closedir(dir);
	free(folder);
	if (!found)
		free(path);
	return found ? path : NULL;
}

char *chroma_find(const char *path)
{
	return find(chroma_name(path), stem_length(path));
}

static char *find_with_suffix(const char *path, const char *suffix)
{
	return find(xasprintf("%s%s", path, suffix), stem_length(path));
}

char *sidecar_find(const char *path)
{
	return find_with_suffix(path, ".db") ?: find_with_suffix(path, ".json");
}

static void warn(char *old, const char *path)
{
	if (old)
		notice("%s is older, but will be read with %s: move it away", old, path);
	free(old);
}

void companions_warn(const char *path, bool has_chroma, bool has_sidecar)
{
	if (!has_chroma)
		warn(chroma_find(path), path);
	if (has_sidecar)
		warn(find_with_suffix(path, ".db"), path);
}
