/* SPDX-License-Identifier: GPL-2.0 */
/* Reads a board's VBI node. */
#ifndef TVCHIPS_LISTENER_H
#define TVCHIPS_LISTENER_H

#include "captions.h"
#include "lease.h"

/*
 * Plays &need.sub as the sub-picture, and gives its sliced lines to @captions. Without
 * it, follows the running stream until Ctrl-C; &need.name may then be a VBI node.
 */
int listener_run(struct captions *captions, const struct need *need);

#endif
