// SPDX-License-Identifier: GPL-2.0
/* The files that lie beside a capture: its chroma and its sidecars. */
#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "companion.h"
#include "util/util.h"

/**
 * struct family - the suffixes of one kind of capture
 * @naming:	the kind
 * @composite:	that of its single file
 * @luma:	those of a Y/C pair
 * @chroma:	likewise
 */
static const struct family {
	enum naming naming;
	const char *composite;
	const char *luma;
	const char *chroma;
} families[] = {
	{ NAMED_TBC, ".tbc", ".tbcy", ".tbcc" },
	{ NAMED_CVBS, ".cvbs", ".cvbsy", ".cvbsc" },
	{ NAMED_CVBS, ".composite", ".y", ".c" },
};

/**
 * struct name - a path, taken apart
 * @stem:	the length of what comes before the suffix
 * @suffix:	the suffix, if it is a family's
 * @family:	that family, or NULL
 * @packing:	the FLAC suffix after it, or ""
 */
struct name {
	int stem;
	const char *suffix;
	const struct family *family;
	const char *packing;
};

static size_t stem_length(const char *path)
{
	const char *dot = strrchr(basename(path), '.');

	return dot ? (size_t)(dot - path) : strlen(path);
}

static struct name parse(const char *path)
{
	static const char * const packings[] = { ".flac", ".ldf", ".oga" };
	struct name name = { .stem = stem_length(path), .packing = "" };
	size_t end = strlen(path);

	for (size_t i = 0; i < ARRAY_SIZE(packings); i++)
		if (ends_with(path, packings[i]))
			name.packing = path + name.stem;
	end -= strlen(name.packing);
	for (const struct family *f = families; f < families + ARRAY_SIZE(families); f++) {
		const char * const suffixes[] = { f->composite, f->luma, f->chroma };

		for (size_t i = 0; i < ARRAY_SIZE(suffixes); i++) {
			size_t length = strlen(suffixes[i]);

			if (end >= length && !strncasecmp(path + end - length, suffixes[i], length))
				return (struct name){ end - length, suffixes[i], f, name.packing };
		}
	}
	return name;
}

enum naming naming_of(const char *path)
{
	struct name name = parse(path);

	return name.family ? name.family->naming : *name.packing ? NAMED_FLAC : NAMED_NOTHING;
}

bool named_luma(const char *path)
{
	struct name name = parse(path);

	return name.family && name.suffix == name.family->luma;
}

char *chroma_name(const char *path)
{
	int stem = parse(path).stem;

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
	struct name name = parse(path);
	char *found = NULL;

	if (named_luma(path))
		found = find(xasprintf("%.*s%s%s", name.stem, path, name.family->chroma,
				       name.packing), name.stem);
	return found ?: find(chroma_name(path), name.stem);
}

char *luma_find(const char *path)
{
	struct name name = parse(path);
	int stem = name.stem - (int)strlen("_chroma");

	if (name.family && name.suffix == name.family->chroma)
		return find(xasprintf("%.*s%s%s", name.stem, path, name.family->luma, name.packing),
			    name.stem);
	if (stem <= 0 || strncasecmp(path + stem, "_chroma", name.stem - stem) ||
	    path[stem - 1] == '/')
		return NULL;
	return find(xasprintf("%.*s%s", stem, path, path + name.stem), stem);
}

char *sidecar_find(const char *path, const char *suffix)
{
	struct name name = parse(path);
	char *found = find(xasprintf("%s%s", path, suffix), name.stem);

	if (found || !name.family)
		return found;
	return find(xasprintf("%.*s%s%s", name.stem, path,
			      name.family->naming == NAMED_TBC ? ".tbc" : "", suffix), name.stem);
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
		warn(sidecar_find(path, ".db"), path);
}
