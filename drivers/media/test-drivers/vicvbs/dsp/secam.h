/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A SECAM decoder: line and field identification, bell filter, discriminator
 * and de-emphasis. For each line call dsp_secam_line(), and for each field
 * dsp_secam_field().
 */
#ifndef VICVBS_DSP_SECAM_H
#define VICVBS_DSP_SECAM_H

#include "demod.h"

#define DSP_SECAM_BELL_HZ	4286000

/* The standard carrier's peak at rest, in samples */
#define DSP_SECAM_CARRIER	1300

/**
 * struct dsp_shelf - a filter with one pole and one zero, in 1/32768
 * @near:	the pole's response over four samples
 * @far:	and over four groups of four
 * @feedback:	and from sixteen samples before
 * @direct:	the share of the input that passes unfiltered
 */
struct dsp_shelf {
	s16 near[4];
	s16 far[4];
	s16 feedback;
	s16 direct;
};

/**
 * struct dsp_secam_tone - a carrier, seen through two gates
 * @turn:	its angle from one to the other, against the gate's frequency
 * @level:	its amplitude, or 0 if the gates disagree about that
 */
struct dsp_secam_tone {
	s32 turn;
	s32 level;
};

/**
 * struct dsp_secam - the decoder
 * @work:	lines between the steps
 * @found:	the last field had the line identification
 * @field_ident:	and the field identification
 * @level:	the amplitude of its carrier at rest, in 1/16 of a sample's unit
 * @detune:	how far its two carriers lay above their places, in Hz
 * @red:	the last line carries R-Y
 * @delay:	setting: the gate's delay, in samples
 * @stream:	the sample format
 * @gate:	tuned between the two rest frequencies
 * @position:	of the gate, in samples after the sync edge
 * @bell:	the bell filter, as a low-pass around its centre
 * @deemphasis:	the low-frequency de-emphasis
 * @rest:	the discriminator's output at rest, for B-Y and R-Y
 * @scale:	from its output to Cb and Cr, in 1/DSP_UNITY
 * @last:	the last line's frequency against the one before: 1 above, -1 below,
 *		0 unclear
 * @last_tone:	its carrier
 * @alternates:	@last is the opposite of the line before's
 * @keyed:	lines in a row whose carrier paused for sync, while scouting
 * @lines:	lines counted in this field
 * @hits:	those whose frequency alternated as it should
 * @field_hits:	the same for the field identification lines
 * @level_sum:	the carrier's amplitude, summed over @hits
 * @turn_sum:	and the mean turn of each such line and the one before
 */
struct dsp_secam {
	struct dsp_half work[4];
	bool found;
	bool field_ident;
	u32 level;
	s32 detune;
	bool red;
	int delay;
	const struct dsp_stream *stream;
	struct dsp_gate gate;
	int position;
	struct dsp_shelf bell;
	struct dsp_shelf deemphasis;
	s16 rest[2];
	s32 scale[2];
	int last;
	struct dsp_secam_tone last_tone;
	bool alternates;
	int keyed;
	u32 lines;
	u32 hits;
	u32 field_hits;
	u32 level_sum;
	s64 turn_sum;
};

void dsp_secam_init(struct dsp_secam *secam, const struct dsp_stream *stream);

/*
 * Centres the bell filter on @hz, by setting the carrier of @demod. Once a field.
 * Bell and discriminator move with carriers that are off, as a tape's may be.
 */
void dsp_secam_tune(struct dsp_secam *secam, struct dsp_demod *demod, u32 hz);

/* Identifies a line from @chroma, which may be composite. */
void dsp_secam_line(struct dsp_secam *secam, const struct dsp_line *line, const s16 *chroma,
		    const struct dsp_place *place);
void dsp_secam_field(struct dsp_secam *secam);

/* Ends the search ahead of the field, if the last few lines of @chroma leave little doubt. */
bool dsp_secam_scout(struct dsp_secam *secam, const struct dsp_line *line, const s16 *chroma);

/*
 * Decodes the one component that the line carries into @out, which takes
 * DSP_ROW_CHROMA pixels. @gain is in 1/DSP_UNITY and @offset in pixel units.
 */
void dsp_secam_row(struct dsp_secam *secam, struct dsp_demod *demod, s16 *out, const s16 *chroma,
		   const struct dsp_line *line, struct dsp_grid grid,
		   const struct dsp_resampler *resampler, u32 gain, s16 offset);

/* Each array lies in its own &struct dsp_half, whose margin before it stays 0. */
DSP_KERNEL(void, dsp_shelf, s16 *out, const s16 *in, s16 *work, unsigned int count,
	   const struct dsp_shelf *shelf);

/*
 * 65536 tan(a / 2) - @rest, where a is the angle by which (@x, @y) turns at each
 * sample. It works for lengths of 700 to 4000, and fades below.
 */
DSP_KERNEL(void, dsp_discriminate, s16 *out, const s16 *x, const s16 *y, unsigned int count,
	   s16 rest);

#endif
