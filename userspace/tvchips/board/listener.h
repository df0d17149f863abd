/* SPDX-License-Identifier: GPL-2.0 */
/* Reads a board's VBI node. */
#ifndef TVCHIPS_LISTENER_H
#define TVCHIPS_LISTENER_H

#include "captions.h"
#include "capture/source.h"

/*
 * Plays @source as the sub-picture, and gives its sliced lines to @captions. Without
 * @source, follows the running stream until Ctrl-C; @board may then be a VBI node.
 */
int listener_run(struct captions *captions, struct source *source, const char *board);

#endif
