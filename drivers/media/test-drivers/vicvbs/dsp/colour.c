// SPDX-License-Identifier: GPL-2.0
/* Burst gate, APC, ACC detector, and PAL and NTSC identification. */

#include <linux/string.h>

#include "colour.h"
#include "maths.h"

/* The bursts of all systems fill 5.6 to 7.8 us after the sync edge. */
#define GATE_CENTRE_NS		6680
#define GATE_NS			2300

#define PULL_IN_HZ		700
#define MIN_LINES		32
#define SWING_LINES		16
#define MAX_CREDIT		(DSP_MAX_STRAYS + 2U)

/* A vertical interval has a dozen bursts ahead of the picture. */
#define SCOUT_LINES		8
#define SCOUT_LEVEL		(DSP_BURST * 16 / 4)

void dsp_burst_tune(struct dsp_burst *burst, const struct dsp_stream *stream, u32 hz)
{
	*burst = (struct dsp_burst){
		.delay = burst->delay,
		.step = dsp_phase_step(stream, hz),
		.position = dsp_samples(stream, GATE_CENTRE_NS - GATE_NS / 2),
		.width = stream->width,
		.limit = dsp_phase_step(stream, PULL_IN_HZ) * stream->width,
	};
	dsp_gate_init(&burst->gate, burst->step, dsp_samples(stream, GATE_NS));
}

/* Adds @a times the conjugate of @b. */
static void correlate(s64 *sum, struct dsp_vector a, struct dsp_vector b)
{
	sum[0] += dsp_vector_along(a, b);
	sum[1] += dsp_vector_across(a, b);
}

static void count_burst(struct dsp_burst *burst, struct dsp_vector b, s32 level, const s16 *gate)
{
	struct dsp_burst_sums *sums = &burst->sums;
	const s16 *x = gate + burst->gate.length / 2 - 8;
	s64 energy = 0, across = sums->plain[1];

	/* Differences over two samples leave out the level, and double the subcarrier. */
	for (int i = 0; i < 16; i++)
		energy += (s64)(x[i + 1] - x[i - 1]) * (x[i + 1] - x[i - 1]);
	sums->energy += energy * 8;
	correlate(sums->plain, b, burst->before[0]);
	correlate(sums->second, b, burst->before[1]);
	across = sums->plain[1] - across;
	sums->swing += burst->odd ? across : -across;
	if (sums->lines % SWING_LINES == SWING_LINES - 1) {
		sums->swung += abs(sums->swing);
		sums->swing = 0;
	}
	sums->power += (s64)level * level;
	sums->level += level;
	sums->lines++;
}

/* The burst is 45 degrees ahead of -U where V is inverted, and behind it elsewhere. */
static s32 swing_of(const struct dsp_burst *burst)
{
	if (burst->system != DSP_SYSTEM_PAL)
		return 0;
	return burst->v_inverted ? DSP_DEGREES(45) : DSP_DEGREES(-45);
}

/* Checks the PAL switch against the step from the last burst to one at @angle. */
static void check_swing(struct dsp_burst *burst, u32 angle)
{
	s32 swing = angle - burst->last_angle - burst->drift;
	u32 size = dsp_angle_size(swing);

	if (burst->system != DSP_SYSTEM_PAL || !burst->last_level ||
	    size < DSP_DEGREES(20) || size > DSP_DEGREES(160))
		return;
	burst->doubts = (swing > 0) != burst->v_inverted ? burst->doubts + 1 : 0;
	/* One inverted burst contradicts it twice. */
	if (burst->doubts >= (burst->credit > 2 ? 3 : 2)) {
		burst->v_inverted = !burst->v_inverted;
		burst->doubts = 0;
		burst->credit = 0;
	}
}

/* The mean size of the phase error that noise gives: it moves a burst as much in length. */
static u32 phase_noise(const struct dsp_burst *burst)
{
	return min_t(u64, div_u64((u64)burst->noise * (DSP_DEGREES(40) / 16), burst->level),
		     DSP_DEGREES(20)) + DSP_DEGREES(1) / 4;
}

/* A tape's bursts wander by a few degrees and tenths, and its chroma wanders with them. */
static bool is_stray(const struct dsp_burst *burst, s32 error, s32 level, u32 noise)
{
	return dsp_angle_size(error) > clamp_t(u32, 7 * noise, DSP_DEGREES(20), DSP_DEGREES(100)) ||
	       abs(level - burst->sound_level) > max(burst->sound_level / 6, burst->noise / 2);
}

/*
 * A loop that has been steady runs on past a few bursts that do not fit, as a
 * television's slow one does. Returns false for those.
 */
static bool lock(struct dsp_burst *burst, u32 angle, s32 level)
{
	u32 noise = phase_noise(burst);
	s32 error;
	bool stray;

	check_swing(burst, angle);
	error = angle - swing_of(burst) - burst->offset;
	stray = is_stray(burst, error, level, noise);
	if (stray && burst->credit) {
		burst->credit--;
		burst->claim = error;
		return false;
	}

	if (!stray)
		burst->credit = min(burst->credit + 1, MAX_CREDIT);
	if (burst->last_level)
		burst->noise += (abs(level - burst->sound_level) * 16 - burst->noise) / 32;
	burst->sound_level = level;
	burst->offset += dsp_follow(&burst->spread, error, noise, 3);
	return true;
}

void dsp_burst_believe(struct dsp_burst *burst)
{
	burst->offset += burst->claim;
	burst->phase += burst->claim;
	burst->credit = 0;
	burst->claim = 0;
}

void dsp_burst_line(struct dsp_burst *burst, const struct dsp_line *line, const s16 *chroma,
		    bool counted)
{
	int at = ((line->edge + 32768) >> 16) + burst->position + burst->delay;
	struct dsp_vector b = dsp_gate_measure(&burst->gate, chroma + at);
	u32 crystal = (line->start + at) * burst->gate.step;
	u32 angle = dsp_angle(b.x, b.y);
	s32 level = dsp_length(b.x, b.y, angle);
	bool present = burst->system && level > burst->level / 3 && level < burst->level * 3;

	angle -= crystal;
	b.x = (s64)level * dsp_cos(angle) >> 15;
	b.y = (s64)level * dsp_sin(angle) >> 15;
	burst->odd = !burst->odd;
	counted = counted && (line->flags & DSP_LINE_SYNC) && burst->sums.lines < 512;
	if (counted)
		count_burst(burst, b, level, chroma + at);
	burst->before[1] = burst->before[0];
	burst->before[0] = b;

	burst->offset += burst->drift;
	burst->v_inverted = burst->system == DSP_SYSTEM_PAL && !burst->v_inverted;
	burst->claim = 0;
	if (line->flags & (DSP_LINE_RESTART | DSP_LINE_FOUND))
		burst->credit = 0;
	if (!present) {
		burst->credit -= !!burst->credit;
	} else if (lock(burst, angle, level) && counted) {
		burst->sums.sound_level += level;
		burst->sums.sound_lines++;
	}
	burst->last_angle = angle;
	burst->last_level = present ? level : 0;

	/* The burst is -sin(angle), a cosine a quarter turn ahead. */
	burst->phase = crystal + burst->offset - DSP_QUARTER_TURN -
		       (at + burst->gate.length / 2) * burst->step +
		       burst->gate.length / 2 * burst->gate.step;
}

/* How far @sum reaches in direction @angle. */
static s64 component(const s64 *sum, u32 angle)
{
	return (sum[0] >> 4) * dsp_cos(angle) / 2048 + (sum[1] >> 4) * dsp_sin(angle) / 2048;
}

/*
 * A system's sum must reach @least. Each inverted burst takes twice as much off
 * the sum over two lines, which must reach @least_second.
 */
static enum dsp_system identify(const struct dsp_burst *burst, s32 drift, s64 least,
				s64 least_second)
{
	const struct dsp_burst_sums *sums = &burst->sums;

	/*
	 * Some other crystals' bursts turn by whole half turns a line against this
	 * one; little of their energy passes the gate.
	 */
	if (!burst->level || sums->power < sums->energy / 6 ||
	    dsp_angle_size(drift) > burst->limit ||
	    component(sums->second, 2U * drift) <= least_second)
		return DSP_SYSTEM_NONE;
	if (component(sums->plain, drift) > least)
		return DSP_SYSTEM_NTSC;
	return sums->swung > least ? DSP_SYSTEM_PAL : DSP_SYSTEM_NONE;
}

static void conclude(struct dsp_burst *burst, s64 least, s64 least_second)
{
	struct dsp_burst_sums *sums = &burst->sums;
	s32 drift = (s32)dsp_angle(sums->second[0], sums->second[1]) / 2;

	if (sums->sound_lines > sums->lines / 2)
		burst->level = sums->sound_level / sums->sound_lines;
	else
		burst->level = sums->lines ? sums->level / sums->lines : 0;
	burst->system = identify(burst, drift, least, least_second);
	burst->drift = burst->system ? drift : 0;
	burst->step = burst->gate.step + burst->drift / burst->width;
	memset(sums, 0, sizeof(*sums));
}

void dsp_burst_field(struct dsp_burst *burst)
{
	s64 power = burst->sums.power;

	conclude(burst, burst->sums.lines < MIN_LINES ? S64_MAX : power / 2, power / 8);
}

static bool is_strong(struct dsp_vector b)
{
	return dsp_vector_along(b, b) > SCOUT_LEVEL * SCOUT_LEVEL;
}

bool dsp_burst_scout(struct dsp_burst *burst, const struct dsp_line *line, const s16 *chroma)
{
	struct dsp_burst_sums *sums = &burst->sums;
	bool in_a_row = is_strong(burst->before[0]) && is_strong(burst->before[1]);

	burst->system = DSP_SYSTEM_NONE;
	dsp_burst_line(burst, line, chroma, true);
	if (!in_a_row || !is_strong(burst->before[0]))
		memset(sums, 0, sizeof(*sums));
	if (sums->lines < SCOUT_LINES)
		return false;

	sums->swung = abs(sums->swing);
	conclude(burst, sums->power * 7 / 8, sums->power * 7 / 8);
	if (!burst->system)
		return false;

	/* The APC starts from the last burst, and the PAL switch from the step to it. */
	burst->v_inverted = burst->system == DSP_SYSTEM_PAL &&
			    dsp_vector_across(burst->before[0], burst->before[1]) > 0;
	burst->claim = dsp_angle(burst->before[0].x, burst->before[0].y) - swing_of(burst) -
		       burst->offset;
	dsp_burst_believe(burst);
	burst->sound_level = burst->level;
	burst->credit = MAX_CREDIT;
	return true;
}

u32 dsp_burst_gain(const struct dsp_burst *burst)
{
	return DSP_BURST * 16 * DSP_UNITY / max_t(u32, burst->level, DSP_BURST);
}
