/* SPDX-License-Identifier: GPL-2.0 */
/* The end of a path that has no decoder: lines become a stream of samples again. */
#ifndef VICVBS_BOARD_SAMPLER_H
#define VICVBS_BOARD_SAMPLER_H

#include "path.h"

/*
 * Lines by which an unbroken stream is delayed: enough for the sync separator
 * and a comb, and a whole colour sequence in every system.
 */
#define SAMPLER_DELAY		4

extern const struct chip_model sampler_model;

/* A buffer begins, whose first sample has position @buffer_start in the stream. */
void sampler_begin(struct stage *stage, u32 buffer_start, const struct path_format *input);

/* As path_read(). With @svideo, a plane of chroma follows that of luma. */
unsigned int sampler_read(struct stage *stage, const struct path_format *out, bool svideo,
			  void *buffer, unsigned int row);

#endif
