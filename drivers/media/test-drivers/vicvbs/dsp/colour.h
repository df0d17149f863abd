/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A PAL and NTSC colour decoder's burst side: gate, APC, ACC detector and
 * identification. demod.h has the picture side.
 *
 * For each line call dsp_burst_line(), and for each field dsp_burst_field().
 */
#ifndef VICVBS_DSP_COLOUR_H
#define VICVBS_DSP_COLOUR_H

#include "gate.h"

/* Subcarriers, in Hz */
#define DSP_FSC_NTSC		3579545
#define DSP_FSC_PAL		4433619
#define DSP_FSC_PAL_M		3575612
#define DSP_FSC_PAL_N		3582056

enum dsp_system {
	DSP_SYSTEM_NONE,
	DSP_SYSTEM_PAL,
	DSP_SYSTEM_NTSC,
	DSP_SYSTEM_SECAM,
};

/**
 * struct dsp_burst_sums - a field's bursts b[n], measured against the crystal
 * @plain:	the sum of b[n] b*[n-1], which is large for NTSC
 * @swing:	the like across b[n-1], with alternating sign, over the last few lines
 * @swung:	the sum of the sizes of @swing, which is large for PAL even across an edit
 * @second:	the sum of b[n] b*[n-2], whose angle gives the frequency
 * @power:	the sum of |b[n]|^2
 * @energy:	the like for all frequencies in the gate
 * @level:	the sum of |b[n]|
 * @lines:	lines in the sums
 * @sound_level:	@level, of the bursts that the APC followed
 * @sound_lines:	how many those were
 */
struct dsp_burst_sums {
	s64 plain[2];
	s64 swing;
	s64 swung;
	s64 second[2];
	s64 power;
	s64 energy;
	u32 level;
	u32 lines;
	u32 sound_level;
	u32 sound_lines;
};

/**
 * struct dsp_burst - the loops that the burst keys
 * @system:	what the last field's bursts were: none, PAL or NTSC
 * @level:	their peak amplitude, in 1/16 of a sample's unit
 * @step:	the subcarrier's angle a sample, as the APC has it
 * @phase:	its angle at the last line's sample 0. Chroma there is
 *		U sin(angle) + V cos(angle).
 * @v_inverted:	PAL: V is inverted on the last line
 * @claim:	if not 0, the APC has not believed the last burst, which asks it to
 *		turn by this much
 * @delay:	setting: the gate's delay, in samples
 * @gate:	tuned to the crystal
 * @position:	of the gate, in samples after the sync edge
 * @width:	samples in a nominal line
 * @limit:	the APC's pull-in range, as an angle a line
 * @offset:	the APC's angle against the crystal
 * @drift:	its change from line to line
 * @spread:	for dsp_follow()
 * @noise:	the mean change in amplitude from burst to burst
 * @before:	the last two bursts
 * @last_angle:	of the last burst
 * @last_level:	and its amplitude, or 0 if it was missing
 * @sound_level:	the amplitude of the last burst that was followed
 * @credit:	lines for which the APC may yet run on against the bursts
 * @doubts:	lines in a row that contradicted @v_inverted
 * @odd:	alternates with the lines
 * @sums:	for this field
 */
struct dsp_burst {
	enum dsp_system system;
	u32 level;
	u32 step;
	u32 phase;
	bool v_inverted;
	s32 claim;
	int delay;
	struct dsp_gate gate;
	int position;
	int width;
	u32 limit;
	u32 offset;
	s32 drift;
	u32 spread;
	s32 noise;
	struct dsp_vector before[2];
	u32 last_angle;
	s32 last_level;
	s32 sound_level;
	unsigned int credit;
	int doubts;
	bool odd;
	struct dsp_burst_sums sums;
};

/* Starts afresh with a crystal of @hz. Keeps the settings. */
void dsp_burst_tune(struct dsp_burst *burst, const struct dsp_stream *stream, u32 hz);

/*
 * Takes a line's burst from @chroma, which may be composite. Only lines that
 * are @counted, such as those of the picture, take part in identification.
 */
void dsp_burst_line(struct dsp_burst *burst, const struct dsp_line *line, const s16 *chroma,
		    bool counted);

/* Makes the APC follow &dsp_burst.claim after all. */
void dsp_burst_believe(struct dsp_burst *burst);

/*
 * For a loop that is searching: takes a line as dsp_burst_line() does, and returns
 * true, with system and level set, once the last few bursts leave no doubt.
 */
bool dsp_burst_scout(struct dsp_burst *burst, const struct dsp_line *line, const s16 *chroma);

/* Sets system and level from the lines since the last call. The caller is the killer. */
void dsp_burst_field(struct dsp_burst *burst);

/* The ACC's gain for the last field, in 1/DSP_UNITY; at most 24 dB. */
u32 dsp_burst_gain(const struct dsp_burst *burst);

#endif
