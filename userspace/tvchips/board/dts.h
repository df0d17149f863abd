/* SPDX-License-Identifier: GPL-2.0 */
/* Prepares a board's description for either engine. */
#ifndef TVCHIPS_DTS_H
#define TVCHIPS_DTS_H

#include <stdbool.h>
#include <stdio.h>

/**
 * struct dts - a flattened device tree
 * @blob:	its bytes, to be freed
 * @size:	how many
 * @explained:	it will be refused, and the reasons have been printed
 */
struct dts {
	char *blob;
	size_t size;
	bool explained;
};

/* Tells a file's name from a board's by its ending. */
bool dts_is_file(const char *name);

/*
 * Takes a .dts or .dtb file, and prints what "tvchips check" finds in it. That stops nothing:
 * the modules decide what loads. The tree is given the file's name, for unloading it by.
 */
int dts_compile(struct dts *dts, const char *path);

/* Prints @text as a string of the source language. */
void dts_print_string(FILE *stream, const char *text);

#endif
