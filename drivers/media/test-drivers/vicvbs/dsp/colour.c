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
static u32 remove_swing(struct dsp_burst *burst, u32 angle)
{
	s32 swing = angle - burst->last_angle - burst->drift;

	if (burst->last_level) {
		burst->doubts = (swing > 0) != burst->v_inverted ? burst->doubts + 1 : 0;
		if (burst->doubts == 2) {
			burst->v_inverted = !burst->v_inverted;
			burst->doubts = 0;
		}
	}
	return angle + (burst->v_inverted ? DSP_DEGREES(-45) : DSP_DEGREES(45));
}

static void lock(struct dsp_burst *burst, u32 angle, s32 level)
{
	u32 noise;

	/* Noise moves a burst as much in length as in direction. */
	if (burst->last_level)
		burst->noise += (abs(level - burst->last_level) * 16 - burst->noise) / 32;
	noise = min_t(u64, div_u64((u64)burst->noise * (DSP_DEGREES(40) / 16), burst->level),
		      DSP_DEGREES(20));
	if (burst->system == DSP_SYSTEM_PAL)
		angle = remove_swing(burst, angle);
	burst->offset += dsp_follow(&burst->spread, angle - burst->offset,
				    noise + DSP_DEGREES(1) / 4, 3);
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
	if (counted && (line->flags & DSP_LINE_SYNC) && burst->sums.lines < 512)
		count_burst(burst, b, level, chroma + at);
	burst->before[1] = burst->before[0];
	burst->before[0] = b;

	burst->offset += burst->drift;
	burst->v_inverted = burst->system == DSP_SYSTEM_PAL && !burst->v_inverted;
	if (present)
		lock(burst, angle, level);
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

static enum dsp_system identify(const struct dsp_burst *burst, s32 drift)
{
	const struct dsp_burst_sums *sums = &burst->sums;
	s64 half = sums->power / 2;

	/*
	 * Some other crystals' bursts turn by whole half turns a line against this
	 * one; little of their energy passes the gate.
	 */
	if (sums->lines < MIN_LINES || sums->power < sums->energy / 6 ||
	    dsp_angle_size(drift) > burst->limit || component(sums->second, 2U * drift) <= half)
		return DSP_SYSTEM_NONE;
	if (component(sums->plain, drift) > half)
		return DSP_SYSTEM_NTSC;
	return sums->swung > half ? DSP_SYSTEM_PAL : DSP_SYSTEM_NONE;
}

void dsp_burst_field(struct dsp_burst *burst)
{
	struct dsp_burst_sums *sums = &burst->sums;
	s32 drift = (s32)dsp_angle(sums->second[0], sums->second[1]) / 2;

	burst->level = sums->lines ? sums->level / sums->lines : 0;
	burst->system = burst->level ? identify(burst, drift) : DSP_SYSTEM_NONE;
	burst->drift = burst->system ? drift : 0;
	burst->step = burst->gate.step + burst->drift / burst->width;
	memset(sums, 0, sizeof(*sums));
}

u32 dsp_burst_gain(const struct dsp_burst *burst)
{
	return DSP_BURST * 16 * DSP_UNITY / max_t(u32, burst->level, DSP_BURST);
}
