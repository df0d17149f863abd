// SPDX-License-Identifier: GPL-2.0
/*
 * The sync separator. It looks for each pulse close to where the last one
 * predicts it, so pulses elsewhere in the line do no harm. Only when there is
 * none does it search a whole line, at any level, for two pulses a line apart.
 * Failing that too, it runs on at the same rate.
 */

#include <linux/string.h>

#include "maths.h"
#include "sync.h"
#include "tip.h"

/* The line rates that it pulls in: the TA8880's AFC1. */
#define LOWEST_HZ		(15625 - 750)
#define HIGHEST_HZ		(15625 + 750)

/* Samples kept before the expected edge, and read after a pulse's edge. */
#define HISTORY			1408
#define PULSE_SAMPLES		288

/* Real samples given before and after a line. */
#define LEAD			32

#define FULL_CONFIDENCE		64

/* Vertical sync without serrations has no edges for up to this many lines. */
#define MAX_LOW_LINES		12

enum finding { FOUND_NOTHING, FOUND_LOW, FOUND_NEAR, FOUND_ELSEWHERE };

void dsp_sync_init(struct dsp_sync *sync, const struct dsp_stream *stream, bool svideo)
{
	dsp_pulse_shape_init(&sync->shape, stream);
	dsp_clamp_init(&sync->clamp);
	sync->svideo = svideo;
	sync->width = stream->width;
	sync->front_porch = dsp_samples(stream, 1250);
	sync->shortest = div_u64((u64)stream->rate << 16, HIGHEST_HZ);
	sync->longest = div_u64((u64)stream->rate << 16, LOWEST_HZ);
	sync->period = stream->width << 16;
	for (int i = 0; i < HISTORY; i++) {
		sync->raw[0][i] = dsp_clamp_blank(&sync->clamp);
		sync->raw[1][i] = 16384;
	}
	sync->base = -HISTORY;
	sync->fill = HISTORY;
	sync->next = HISTORY << 16;
	sync->cut = -stream->width;
	sync->restart = true;
}

void dsp_sync_restart(struct dsp_sync *sync)
{
	sync->origin = dsp_sync_position(sync);
	sync->restart = true;
}

void dsp_sync_push(struct dsp_sync *sync, const u8 *y, const u8 *c, bool grey)
{
	int drop = sync->fill + sync->width + DSP_BLOCK > DSP_SYNC_WINDOW ?
		   max((sync->next >> 16) - HISTORY, 0) : 0;

	sync->base += drop;
	sync->fill -= drop;
	sync->next -= drop * 65536;
	for (int i = 0; i <= sync->svideo; i++) {
		s16 *raw = sync->raw[i];

		if (drop)
			memmove(raw, raw + drop, sync->fill * sizeof(*raw));
		if (grey)
			dsp_call(dsp_unpack_grey, raw + sync->fill, i ? c : y, sync->width);
		else
			dsp_call(dsp_unpack_y16, raw + sync->fill, i ? c : y, sync->width);
	}
	sync->fill += sync->width;
}

/* @edge, moved by whole lines to within half a line of the expected edge. */
static s32 nearest_edge(const struct dsp_sync *sync, s64 edge)
{
	s32 rest;

	div_s64_rem(edge - sync->next + sync->period / 2, sync->period, &rest);
	return sync->next + (rest < 0 ? rest + sync->period : rest) - sync->period / 2;
}

/* Where the stream begins again, takes up the line phase that it began with. */
static bool reached_origin(struct dsp_sync *sync)
{
	s32 origin = sync->origin - sync->base;

	if (!sync->restart || ((sync->next + sync->period / 2) >> 16) < origin)
		return false;
	if (sync->first_edge)
		sync->next = nearest_edge(sync, origin * 65536LL + sync->first_edge);
	return true;
}

/* Is the half line from @x at sync level? Copy protection's pulses have gaps. */
static bool is_broad(const struct dsp_sync *sync, const s16 *x)
{
	s32 middle = dsp_clamp_middle(&sync->clamp);
	int stride = sync->period >> 21, high = 0;

	for (int i = 3; i <= 11 && high < 2; i++)
		high += dsp_pulse_level(x + i * stride) > middle &&
			!(sync->laden && dsp_tip_is_low(x + i * stride, middle));
	return high < 2;
}

/* Looks within half a line of @at for a pulse that has another one line later. */
static bool search(const struct dsp_sync *sync, int at, struct dsp_pulse *pulse, s32 *period)
{
	int half = sync->period >> 17, edge;
	struct dsp_pulse second;
	s32 depth;

	if (!dsp_pulse_search(pulse, &sync->shape, sync->raw[0], at - half, at + half))
		return false;
	edge = pulse->edge >> 16;
	if (!dsp_pulse_search(&second, &sync->shape, sync->raw[0], edge + (sync->shortest >> 16),
			      edge + (sync->longest >> 16)))
		return false;
	depth = pulse->blank - pulse->tip;
	*period = second.edge - pulse->edge;
	return *period >= sync->shortest && *period <= sync->longest &&
	       abs(second.tip - pulse->tip) < depth / 2 &&
	       abs(second.blank - pulse->blank) < depth / 2;
}

static void follow_near(struct dsp_sync *sync, const struct dsp_pulse *pulse)
{
	s32 late = clamp(pulse->edge - sync->next, -4 * 65536, 4 * 65536);

	if (sync->had_sync)
		sync->period = clamp(sync->period + late / 64, sync->shortest, sync->longest);
	dsp_clamp_track(&sync->clamp, pulse->line_sync ? pulse : NULL);
	sync->confidence = min(sync->confidence + 1, FULL_CONFIDENCE);
}

static void follow_elsewhere(struct dsp_sync *sync, const struct dsp_pulse *pulse, s32 period)
{
	s32 depth = dsp_clamp_depth(&sync->clamp);

	if (!sync->confidence || abs(period - sync->period) > sync->shape.reach << 15)
		sync->period = period;
	if (!sync->confidence || abs(pulse->blank - pulse->tip - depth) > depth / 4 ||
	    abs(pulse->blank - dsp_clamp_blank(&sync->clamp)) > depth / 4)
		dsp_clamp_set(&sync->clamp, pulse);
	sync->confidence = max(sync->confidence, FULL_CONFIDENCE / 2);
}

static void follow(struct dsp_sync *sync, enum finding found, const struct dsp_pulse *pulse,
		   s32 period)
{
	if (found == FOUND_NEAR) {
		follow_near(sync, pulse);
	} else if (found == FOUND_ELSEWHERE) {
		follow_elsewhere(sync, pulse, period);
	} else {
		dsp_clamp_track(&sync->clamp, NULL);
		if (found == FOUND_NOTHING)
			sync->confidence = max(sync->confidence - 2, 0);
	}
	sync->had_sync = found >= FOUND_NEAR;
	if (sync->had_sync)
		sync->laden = pulse->laden;
	if (found == FOUND_LOW || sync->had_sync)
		sync->low_lines = sync->had_sync ? 0 : sync->low_lines + 1;
	if (sync->had_sync && !sync->first_edge && !sync->origin && sync->base < S32_MAX)
		sync->first_edge = sync->base * 65536LL + pulse->edge;
	sync->next = pulse->edge + sync->period;
}

/* Brings @length samples from @cut to standard levels; the rest is blanking. */
static const s16 *cut_line(struct dsp_sync *sync, bool chroma, int cut, int length, int span)
{
	struct dsp_levels levels = dsp_clamp_levels(&sync->clamp, chroma);
	s16 *out = dsp_samples_of(&sync->out[chroma]);

	dsp_call(dsp_apply_levels, out - LEAD, sync->raw[chroma] + cut - LEAD,
		 round_up(LEAD + length, DSP_BLOCK), &levels);
	if (length < span + DSP_MARGIN)
		memset(out + length, 0, (span + DSP_MARGIN - length) * sizeof(*out));
	return out;
}

static void describe(struct dsp_sync *sync, struct dsp_line *line, int cut, int length)
{
	const s16 *x = sync->raw[0] + cut;

	sync->cut = sync->base + cut;
	line->start = sync->cut;
	line->period = sync->period;
	line->span = round_up((sync->period + 65535) >> 16, 2 * DSP_BLOCK);
	/* An edge is a sum of ten samples, and ripple a difference of two of eight. */
	line->noise = 64 * min((sync->clamp.ripple >> 4) * 51 / dsp_clamp_depth(&sync->clamp),
			       1024);
	line->y = cut_line(sync, false, cut, length, line->span);
	line->c = sync->svideo ? cut_line(sync, true, cut, length, line->span) : NULL;
	line->flags = sync->had_sync ? DSP_LINE_SYNC : 0;
	if (!sync->confidence)
		return;
	line->flags |= DSP_LINE_LOCKED;
	if (is_broad(sync, x))
		line->flags |= DSP_LINE_BROAD_FIRST;
	if (is_broad(sync, x + (sync->period >> 17)))
		line->flags |= DSP_LINE_BROAD_SECOND;
}

/*
 * Only line sync gives a lock. Of a signal that begins with a field, that comes
 * just after the vertical sync, which is then looked for in what has gone by.
 */
static unsigned int look_back(struct dsp_sync *sync, enum finding found, int cut, int length)
{
	unsigned int missed = 0;

	if (found == FOUND_ELSEWHERE) {
		/* An early pulse may have less than a line before it in the window. */
		dsp_trace_add(&sync->trace, sync->raw[0], sync->base,
			      max(cut - sync->width, DSP_TRACE_STEP), cut);
		missed = dsp_trace_vertical(&sync->trace, sync->base + cut, sync->period,
					    dsp_clamp_middle(&sync->clamp));
		return DSP_LINE_FOUND | missed << DSP_LINE_MISSED_SHIFT;
	}
	if (found != FOUND_NEAR)
		dsp_trace_add(&sync->trace, sync->raw[0], sync->base, cut - sync->width / 2,
			      cut + length);
	return 0;
}

bool dsp_sync_next(struct dsp_sync *sync, struct dsp_line *line)
{
	bool restart = reached_origin(sync);
	s32 blank = dsp_clamp_blank(&sync->clamp), period = sync->period;
	int at = (sync->next + 32768) >> 16, cut, length;
	enum finding found = FOUND_NOTHING;
	struct dsp_pulse pulse;

	if (sync->fill < at + (period >> 17) + PULSE_SAMPLES)
		return false;
	if (sync->confidence && dsp_pulse_near(&pulse, &sync->shape, sync->raw[0], at,
					       blank - dsp_clamp_depth(&sync->clamp), blank))
		found = FOUND_NEAR;
	else if (sync->confidence && sync->low_lines < MAX_LOW_LINES &&
		 is_broad(sync, sync->raw[0] + at))
		found = FOUND_LOW;
	else if (sync->fill < at + (period >> 17) + (sync->longest >> 16) + PULSE_SAMPLES)
		return false;
	else if (search(sync, at, &pulse, &period))
		found = FOUND_ELSEWHERE;
	if (found < FOUND_NEAR) {
		pulse.edge = sync->next;
		period = sync->period;
	}

	/* Even cuts keep line and field memories aligned. */
	cut = sync->cut + sync->width - sync->base;
	if (abs(pulse.edge - cut * 65536) > 5 * 16384)
		cut = (pulse.edge + 32768) >> 16;

	/* Not waiting for the front porch lets a buffer's last line out with the buffer. */
	length = (period + 32768) >> 16;
	length += sync->confidence ? -sync->front_porch : LEAD;
	if (sync->fill < cut + length)
		return false;

	follow(sync, found, &pulse, period);
	describe(sync, line, cut, length);
	line->edge = pulse.edge - cut * 65536;
	line->flags |= look_back(sync, found, cut, length);
	if (restart) {
		line->flags |= DSP_LINE_RESTART;
		sync->restart = false;
	}
	return true;
}
