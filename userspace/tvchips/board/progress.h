/* SPDX-License-Identifier: GPL-2.0 */
/* Tells the user how a conversion is going. */
#ifndef TVCHIPS_PROGRESS_H
#define TVCHIPS_PROGRESS_H

#include "lease.h"

/**
 * struct progress - a conversion's figures
 * @lease:	its board
 * @source:	its input
 * @quiet:	print nothing
 * @total:	frames expected, or 0
 * @frames:	frames done
 * @started:	when it began, in seconds
 * @shown:	when the figures were last printed
 * @std:	the standard that was last detected
 * @sub_std:	the sub-picture's
 */
struct progress {
	const struct lease *lease;
	const struct source *source;
	bool quiet;
	unsigned long total;
	unsigned long frames;
	double started;
	double shown;
	v4l2_std_id std;
	v4l2_std_id sub_std;
};

void progress_start(struct progress *progress);
void progress_frame(struct progress *progress);
void progress_end(struct progress *progress);

#endif
