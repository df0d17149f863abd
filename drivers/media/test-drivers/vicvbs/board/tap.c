// SPDX-License-Identifier: GPL-2.0
/* Takes a frame's data lines off a path, ahead of its chips. */

#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "tap.h"

void tap_clear(struct tap *tap)
{
	memset(tap->lines, TAP_BLANKING, sizeof(tap->lines));
	tap->whole = false;
}

/* A Catmull-Rom curve, @t / 256 of the way from @s[0] to @s[1]. */
static s32 interpolate(const s16 *s, s32 t)
{
	s32 sum = 3 * (s[0] - s[1]) + s[2] - s[-1];

	sum = (sum * t >> 8) + 2 * s[-1] - 5 * s[0] + 4 * s[1] - s[2];
	sum = (sum * t >> 8) + s[1] - s[-1];
	return s[0] + (sum * t >> 9);
}

static void sample(u8 *out, const struct dsp_line *line)
{
	s32 step = line->period / (line->place.is_60hz ? 1716 : 1728);
	s32 at = line->edge + TAP_OFFSET * step;

	for (unsigned int i = 0; i < TAP_SAMPLES; i++, at += step) {
		s32 level = interpolate(line->y + clamp_t(s32, at >> 16, 0, line->span),
					at >> 8 & 255);

		out[i] = clamp_t(s32, TAP_BLANKING + level * TAP_SYNC / DSP_SYNC, 0, 255);
	}
}

void tap_line(struct tap *tap, const struct dsp_line *line)
{
	static const u16 sync_lines[2][2] = { { 1, 313 }, { 4, 266 } };
	const struct dsp_place *place = &line->place;
	unsigned int count = tap_field_lines(place->is_60hz);
	unsigned int index = sync_lines[place->is_60hz][place->field] + place->line -
			     tap_first_line(place->is_60hz, place->field);

	if (index >= count)
		return;
	if (place->is_60hz != tap->is_60hz)
		tap_clear(tap);
	tap->is_60hz = place->is_60hz;
	if (line->flags & DSP_LINE_LOCKED)
		sample(tap->lines[place->field * count + index], line);
	tap->whole = place->field && index + 1 == count;
}
