/* SPDX-License-Identifier: GPL-2.0 */
/* Decides where black and white lie in a capture. */
#ifndef TVCHIPS_LEVELS_H
#define TVCHIPS_LEVELS_H

#include "tour.h"

enum level_source {
	LEVEL_AUTO,
	LEVEL_SYNC,
	LEVEL_BURST,
	LEVEL_SIDECAR,
	LEVEL_PICTURE,
	LEVEL_SOURCES,
};

extern const char * const level_names[LEVEL_SOURCES];

enum source_setup {
	SETUP_UNKNOWN,
	SETUP_NONE,
	SETUP_7_5,
};

/**
 * struct levels - the decision, in the units of the file's samples
 * @blanking:	its level
 * @sync:	the depth that sync has
 * @depth:	the depth that it would have under this picture in a standard signal
 * @lift:	how far blanking must rise for black to lie where @setup says
 * @setup:	whether black lies above blanking
 * @source:	whose word @depth is
 */
struct levels {
	double blanking;
	double sync;
	double depth;
	double lift;
	enum source_setup setup;
	enum level_source source;
};

/* @name is the capture's, for messages. Fails if @wanted has nothing to say. */
int levels_weigh(struct levels *levels, const struct tour *tour, const struct sidecar *sidecar,
		 unsigned int lines, enum level_source wanted, const char *name);

#endif
