/* SPDX-License-Identifier: GPL-2.0 */
/* The files that lie beside a capture: its chroma and its sidecar. Names are to be freed. */
#ifndef TVCHIPS_COMPANION_H
#define TVCHIPS_COMPANION_H

#include <stdbool.h>

/* The name to write the chroma of @path to. */
char *chroma_name(const char *path);

/* These give NULL if there is none. What they add to @path may be in any letter case. */
char *chroma_find(const char *path);
char *sidecar_find(const char *path);

/* After writing @path, tells of old companions that a reader would take for its own. */
void companions_warn(const char *path, bool has_chroma, bool has_sidecar);

#endif
