// SPDX-License-Identifier: GPL-2.0
/* A count-down vertical oscillator. The limits are the TA8880's. */

#include <linux/kernel.h>
#include <linux/minmax.h>

#include "vertical.h"

#define SHORTEST		481	/* 240.5 lines */
#define LONGEST_60HZ		576	/* 288 lines */
#define LONGEST			704	/* 352 lines */
#define LOST			(2 * LONGEST + 8)

/* How late sync may be before the flywheel begins the field without it. */
#define GRACE			16

/* Broad pulses in a vertical sync */
#define BROAD_60HZ		6
#define BROAD_50HZ		5

static unsigned int nominal_period(const struct dsp_vertical *v)
{
	return v->place.is_60hz ? DSP_FIELD_60HZ : DSP_FIELD_50HZ;
}

/* Begins a field @age half lines before half @half of this line; @afresh if it follows none. */
static void begin_field(struct dsp_vertical *v, unsigned int age, unsigned int half, bool afresh)
{
	struct dsp_place *place = &v->place;
	bool mid = (age + half) & 1;

	if (mid != v->mid || afresh)
		place->field = mid;
	else if (v->restart && v->restart < 2 * GRACE)
		place->field = 0;
	else
		place->field = !place->field;
	v->mid = mid;
	v->age = age;
	place->line = (age + mid - half) / 2;
	place->top = place->is_60hz ? 19 : 22 + mid;
	place->standard = v->period == nominal_period(v);
}

enum verdict { IGNORE, FOLLOW, FOLLOW_AFRESH };

/* Vertical sync began @age half lines ago. */
static enum verdict judge_sync(struct dsp_vertical *v, unsigned int age)
{
	unsigned int interval = v->silence - age;
	bool lost = v->silence >= LOST;
	bool is_60hz = interval <= LONGEST_60HZ, was_60hz = v->period <= LONGEST_60HZ;

	v->silence = age;
	if (v->fixed)
		return v->restart ? FOLLOW : IGNORE;
	if (interval < SHORTEST || interval > LONGEST) {
		v->steady = 0;
		if (v->restart && !lost)
			return FOLLOW;
		return lost || v->adrift ? FOLLOW_AFRESH : IGNORE;
	}
	/* Once, a damaged pulse is likelier than a field of nearly the same length. */
	if (!v->restart && v->steady >= 2 && interval != v->period &&
	    abs((int)interval - v->period) <= 2) {
		v->silence += interval - v->period;
		v->steady = 0;
		return IGNORE;
	}
	v->steady = interval == v->period ? min(v->steady + 1, 2) : 0;
	/* One odd field, as at an edit, does not change the frequency. */
	if (is_60hz == was_60hz || !v->place.locked)
		v->place.is_60hz = is_60hz;
	v->period = interval;
	v->place.locked = true;
	return FOLLOW;
}

/* Returns true if that has begun a field. */
static bool sync_seen(struct dsp_vertical *v, unsigned int age, unsigned int half)
{
	enum verdict verdict = judge_sync(v, age);

	if (verdict == IGNORE)
		return false;
	begin_field(v, age, half, verdict == FOLLOW_AFRESH);
	v->restart = 0;
	v->adrift = false;
	return true;
}

static bool half_line(struct dsp_vertical *v, bool broad, unsigned int missed, unsigned int half)
{
	unsigned int needed = v->deaf ? 4 : 3;

	v->age++;
	v->silence = min(v->silence + 1, LOST);
	v->restart = v->restart && v->restart < LOST ? v->restart + 1 : 0;
	v->run = broad ? min(v->run + 1, 8) : 0;

	if (v->run == needed && sync_seen(v, needed - 1, half))
		return true;
	if (missed && v->silence > 2 * GRACE &&
	    sync_seen(v, missed + (v->place.is_60hz ? BROAD_60HZ : BROAD_50HZ), half))
		return true;
	if (v->silence == LOST) {
		v->place.locked = false;
		v->period = nominal_period(v);
	}
	if (v->age < v->period + GRACE)
		return false;
	begin_field(v, GRACE, half, false);
	return true;
}

bool dsp_vertical_step(struct dsp_vertical *v, unsigned int flags)
{
	bool begun;

	if (v->fixed) {
		v->period = v->fixed;
		v->place.is_60hz = v->fixed == DSP_FIELD_60HZ;
	}
	if (flags & DSP_LINE_RESTART) {
		v->restart = 1;
		v->run = 0;
	}
	/* What comes after a break in the signal need not fit what came before. */
	if (!(flags & DSP_LINE_LOCKED))
		v->silence = LOST;
	if (flags & DSP_LINE_FOUND)
		v->adrift = true;
	v->place.line++;
	begun = half_line(v, flags & DSP_LINE_BROAD_FIRST, flags >> DSP_LINE_MISSED_SHIFT, 0);
	return half_line(v, flags & DSP_LINE_BROAD_SECOND, 0, 1) || begun;
}

/* Until sync says otherwise, a frame begins with the stream and fills a buffer. */
void dsp_vertical_init(struct dsp_vertical *v, const struct dsp_stream *stream)
{
	*v = (struct dsp_vertical){
		.place.is_60hz = stream->lines == 525,
		.period = stream->lines,
		.silence = LOST,
		.mid = true,
	};
	begin_field(v, 0, 0, true);
}
