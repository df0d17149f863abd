/* SPDX-License-Identifier: GPL-2.0 */
/* The use of a board for one job, after which all is as it was. */
#ifndef TVCHIPS_LEASE_H
#define TVCHIPS_LEASE_H

#include "capture/source.h"
#include "controls.h"

/**
 * struct need - what a job needs of a board
 * @name:	the board that the user named, or NULL
 * @main:	the main picture's input, or NULL if any will do
 * @sub:	the sub-picture's input, or NULL for none
 * @samples:	the result is to be samples
 * @controls:	controls will be changed
 * @dnr:	the TC90A11 is wanted
 * @comb:	the TC90A80 is
 * @live:	the live nodes are, and a board that is light enough for them
 * @captions:	a VBI node is needed
 */
struct need {
	const char *name;
	struct source *main;
	struct source *sub;
	bool samples;
	bool controls;
	bool dnr;
	bool comb;
	bool live;
	bool captions;
};

/**
 * struct lease - a board in use
 * @board:	the board
 * @made:	it was made for this job
 * @main_fd:	its main node
 * @sub_fd:	its sub-picture node, if the job has one
 * @controls:	its controls; what is applied here is undone at the end
 */
struct lease {
	struct board board;
	bool made;
	int main_fd;
	int sub_fd;
	struct controls controls;
};

/*
 * Takes a board that is present, or else makes one. An S-Video capture is mixed
 * where only a composite input is to be had. End @lease whether this fails or not.
 */
int lease_take(struct lease *lease, const struct need *need);

void lease_end(struct lease *lease);

/* The shipped board that decodes @system from the main input's kind of connector. */
const char *lease_board_for(const struct need *need, const struct raster *system);

#endif
