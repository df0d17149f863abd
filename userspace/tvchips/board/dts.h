/* SPDX-License-Identifier: GPL-2.0 */
/* Compiles a board's description with cpp and dtc, as the kernel's build does. */
#ifndef TVCHIPS_DTS_H
#define TVCHIPS_DTS_H

#include <stdbool.h>
#include <stdio.h>

/* A flattened device tree. @blob is to be freed. */
struct dts {
	char *blob;
	size_t size;
};

/* Tells a file's name from a board's by its ending. */
bool dts_is_file(const char *name);

/* Takes a .dts or .dtb file. The tree is given the file's name, for unloading it by. */
int dts_compile(struct dts *dts, const char *path);

/* Prints @text as a string of the source language. */
void dts_print_string(FILE *stream, const char *text);

#endif
