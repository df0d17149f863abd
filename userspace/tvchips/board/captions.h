/* SPDX-License-Identifier: GPL-2.0 */
/* Turns the bytes of line 21 into lines of text. */
#ifndef TVCHIPS_CAPTIONS_H
#define TVCHIPS_CAPTIONS_H

#include <linux/videodev2.h>
#include <stdbool.h>
#include <stdio.h>

struct captions;

/* With @as_bytes, the byte pairs are printed in place of what they mean. */
struct captions *captions_new(FILE *stream, bool as_bytes);

/* Takes the sliced lines of the next frame. */
void captions_frame(struct captions *captions, const struct v4l2_sliced_vbi_data *lines,
		    size_t count);

/* Prints what is still on the screen. Returns the number of lines printed in all. */
unsigned long captions_end(struct captions *captions);

#endif
