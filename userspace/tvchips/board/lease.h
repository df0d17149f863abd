/* SPDX-License-Identifier: GPL-2.0 */
/* The use of a board for one job, after which all is as it was. */
#ifndef TVCHIPS_LEASE_H
#define TVCHIPS_LEASE_H

#include "capture/source.h"
#include "controls.h"

#define ENGINE_HELP	"auto (default), kernel or embedded"

/**
 * struct need - what a job needs of a board
 * @name:	the board that the user named, or NULL
 * @input:	the input or connector that the user named, or NULL
 * @engine:	the engine that the user named, or NULL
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
	const char *input;
	const struct engine_ops *engine;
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
 * @claim:	keeps other runs off a board that was made in the kernel, or is -1
 * @main_fd:	its main node, in the kernel
 * @sub_fd:	its sub-picture node there, if the job has one
 * @controls:	its controls; what is applied here is undone at the end
 */
struct lease {
	struct board board;
	bool made;
	int claim;
	int main_fd;
	int sub_fd;
	struct controls controls;
};

/* Takes the value of --engine, which may be NULL. */
int need_engine(struct need *need, const char *name);

/*
 * Takes a board that is present in the kernel, or else makes one. An S-Video capture is
 * mixed where only a composite input is to be had. End @lease whether this fails or not.
 */
int lease_take(struct lease *lease, const struct need *need);

void lease_end(struct lease *lease);

/* The job feeds a connector that the user named, and leaves the choice of input to the viewer. */
static inline bool need_is_one_feed(const struct need *need)
{
	return need->live && need->input;
}

/* Says so if the board was taken because it was present, and is not the best for the input. */
void lease_advise(const struct lease *lease, const struct need *need);

/* The shipped board that decodes @system from the main input's kind of connector. */
const char *lease_board_for(const struct need *need, const struct raster *system);

#endif
