/* SPDX-License-Identifier: GPL-2.0 */
/* Captions without a slicer chip: libzvbi slices line 21. */
#ifndef TVCHIPS_RAWCAPTIONS_H
#define TVCHIPS_RAWCAPTIONS_H

#include "captions.h"
#include "capture/source.h"

int rawcaptions_read(struct captions *captions, struct source *source);

/* Follows a raw VBI node until Ctrl-C. */
int rawcaptions_follow(struct captions *captions, const char *path);

#endif
