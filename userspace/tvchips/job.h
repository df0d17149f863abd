/* SPDX-License-Identifier: GPL-2.0 */
/* What convert and play share: their inputs, their settings and the board for them. */
#ifndef TVCHIPS_JOB_H
#define TVCHIPS_JOB_H

#include "board/lease.h"
#include "util/options.h"

/**
 * struct job - captures that are to go through a board
 * @options:	the main input and the sub-picture's, as given
 * @sources:	the same, open
 * @settings:	the presets, and then each --set
 * @first_set:	where in them each --set begins
 * @automatic:	the preset "auto" was given
 * @start:	frames to pass over
 * @need:	the board that it needs
 * @lease:	the board that it has
 */
struct job {
	struct source_options options[2];
	struct source sources[2];
	struct settings settings;
	size_t first_set;
	bool automatic;
	long start;
	struct need need;
	struct lease lease;
};

/* Parses a command line that has a job's options after those in @usage, and one input. */
int job_parse(struct job *job, struct usage usage, int argc, char **argv);

/* Opens the inputs, which no output may then replace. @output may be NULL. */
int job_open(struct job *job, const char *output);

int job_take_board(struct job *job);

/* Sets the controls that are planned already, those that the inputs need, and the settings. */
int job_apply_controls(struct job *job);

/* As settings_name(), for --set alone: a saved control set names every control. */
bool job_sets(const struct job *job, const char *name);

/* Does not end the lease. */
void job_free(struct job *job);

#endif
