/* SPDX-License-Identifier: GPL-2.0 */
/* The files that lie beside a capture: its chroma and its sidecars. Names are to be freed. */
#ifndef TVCHIPS_COMPANION_H
#define TVCHIPS_COMPANION_H

#include <stdbool.h>

/* What a name says of a file. A FLAC suffix that follows one of the others is passed over. */
enum naming {
	NAMED_NOTHING,
	NAMED_TBC,
	NAMED_CVBS,
	NAMED_FLAC,
};

enum naming naming_of(const char *path);

/* Whether the suffix is that of the luma of a Y/C pair. */
bool named_luma(const char *path);

/* The name to write the chroma of @path to. */
char *chroma_name(const char *path);

/* These give NULL if there is none. What they add to @path may be in any letter case. */
char *chroma_find(const char *path);
char *luma_find(const char *chroma_path);

/* Of a .tbc file, @suffix is ".db" or ".json"; of a CVBS file, ".meta" or ".dropouts.meta". */
char *sidecar_find(const char *path, const char *suffix);

/* After writing @path, tells of old companions that a reader would take for its own. */
void companions_warn(const char *path, bool has_chroma, bool has_sidecar);

#endif
