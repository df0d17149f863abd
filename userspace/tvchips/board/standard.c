// SPDX-License-Identifier: GPL-2.0
/* TV standards as text. */
#include <stdlib.h>
#include <strings.h>

#include "standard.h"
#include "util/names.h"
#include "util/util.h"

/* A standard that is part of another comes after it, and is only read. */
static const struct {
	v4l2_std_id std;
	const char *name;
} names[] = {
	{ V4L2_STD_NTSC, "NTSC" },
	{ V4L2_STD_NTSC_M_JP, "NTSC-J" },
	{ V4L2_STD_NTSC_443, "NTSC 4.43" },
	{ V4L2_STD_NTSC_443, "NTSC-443" },
	{ V4L2_STD_PAL, "PAL" },
	{ V4L2_STD_PAL_M, "PAL-M" },
	{ V4L2_STD_PAL_N | V4L2_STD_PAL_Nc, "PAL-N" },
	{ V4L2_STD_PAL_60, "PAL-60" },
	{ V4L2_STD_SECAM, "SECAM" },
	{ V4L2_STD_525_60, "525 lines, colour system unknown" },
	{ V4L2_STD_625_50, "625 lines, colour system unknown" },
};

const char *std_name(v4l2_std_id std)
{
	for (size_t i = 0; std && i < ARRAY_SIZE(names); i++)
		if (!(std & ~names[i].std))
			return names[i].name;
	return "no standard detected";
}

int std_parse(const char *what, const char *text, v4l2_std_id *std)
{
	char *end;

	*std = strcasecmp(text, "auto") ? 0 : V4L2_STD_ALL;
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (name_matches(names[i].name, text))
			*std = names[i].std;
	if (*std)
		return 0;

	*std = strtoull(text, &end, 16);
	if (!strncasecmp(text, "0x", 2) && !*end && *std && !(*std & ~V4L2_STD_ALL))
		return 0;
	return fail("%s must be auto, a name such as pal or ntsc-j, or a mask like 0xff, not '%s'",
		    what, text);
}
