/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Finds the mistakes in a board's description.
 *
 * Each step undoes a mistake in its copy of the tree once it has reported it, or else marks the
 * node as broken. So later steps see the board that was meant, and blame no part that is sound.
 */
#ifndef TVCHIPS_CHECK_H
#define TVCHIPS_CHECK_H

#include "tree.h"
#include "util/options.h"

/* @line is "FILE:LINE: NODE: MISTAKE; REMEDY". */
struct finding {
	const char *line;
	struct finding *next;
};

/**
 * struct check - a description and what is wrong with it; all of it is in the pool
 * @root:	the description
 * @findings:	its mistakes, in the order in which they were found
 * @count:	how many
 * @of_machine:	it is a machine's own tree or an overlay, and no file for "tvchips load"
 * @refused:	the modules would refuse it
 * @explained:	the findings have their reason
 */
struct check {
	struct dt_node *root;
	struct finding *findings;
	unsigned int count;
	bool of_machine;
	bool refused;
	bool explained;
};

/*
 * Reads a source or compiled file, for which @includes names more folders. Returns NULL if it
 * cannot. Then there are findings, or else an error has been printed.
 */
struct dt_node *check_read(struct check *check, const char *path, const struct words *includes);

bool check_is_overlay(const struct dt_node *tree);

/* Applies @overlay to &check.root. If that is NULL, what the overlay refers to is made up. */
void check_apply(struct check *check, struct dt_node *overlay);

/* Finds the mistakes of &check.root, and changes it. */
void check_tree(struct check *check);

#endif
