/* SPDX-License-Identifier: GPL-2.0 */
/* Tells the user how a conversion is going. */
#ifndef TVCHIPS_PROGRESS_H
#define TVCHIPS_PROGRESS_H

#include "pump.h"

/**
 * struct progress - a conversion's figures
 * @lease:	its board
 * @need:	what that was chosen for
 * @source:	its input
 * @quiet:	print nothing
 * @terminal:	standard error is one
 * @total:	frames expected, or 0
 * @frames:	frames done
 * @no_sync:	those without sync
 * @no_colour:	those with sync and without colour
 * @grey_run:	how many of the latest are such
 * @foreign_run: how many in a row have the other number of lines, until that has been said
 * @told:	a bit for each &enum raster_id that the board has been said to lack
 * @started:	when it began, in seconds
 * @shown:	when the figures were last printed
 * @std:	the standard that was last detected
 * @sub_std:	the sub-picture's
 */
struct progress {
	const struct lease *lease;
	const struct need *need;
	const struct source *source;
	bool quiet;
	bool terminal;
	unsigned long total;
	unsigned long frames;
	unsigned long no_sync;
	unsigned long no_colour;
	unsigned long grey_run;
	unsigned int foreign_run;
	unsigned int told;
	double started;
	double shown;
	v4l2_std_id std;
	v4l2_std_id sub_std;
};

void progress_start(struct progress *progress);
void progress_frame(struct progress *progress, const struct verdict *verdict);
void progress_end(struct progress *progress);

#endif
