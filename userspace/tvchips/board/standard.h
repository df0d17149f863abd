/* SPDX-License-Identifier: GPL-2.0 */
/* TV standards as text. */
#ifndef TVCHIPS_STANDARD_H
#define TVCHIPS_STANDARD_H

#include <linux/videodev2.h>

/* A short name, such as "PAL-M". */
const char *std_name(v4l2_std_id std);

/* Takes such a name, "auto" for every standard, or a mask as v4l2-ctl prints it. */
int std_parse(const char *what, const char *text, v4l2_std_id *std);

#endif
