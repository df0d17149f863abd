/* SPDX-License-Identifier: GPL-2.0 */
/* The TA8880 model's state, shared by its sync, chroma and video sections. */
#ifndef VICVBS_TA8880_H
#define VICVBS_TA8880_H

#include <media/tvchips/ta8880-regs.h>

#include "../../dsp/afc.h"
#include "../../dsp/delayline.h"
#include "../../dsp/luma.h"
#include "../../dsp/maths.h"
#include "../../dsp/secam.h"
#include "../../dsp/separator.h"
#include "../../dsp/vertical.h"
#include "../chip.h"

enum ta8880_pin {
	TA8880_PIN_MN_XTAL,
	TA8880_PIN_BLACK_STRETCH,
	TA8880_PIN_GAMMA,
	TA8880_PIN_DC_RESTORATION,
	TA8880_PIN_BYPASSED,
	TA8880_PIN_MUTE,
	TA8880_PIN_BLANKING,
	TA8880_PIN_ACL,
	TA8880_PIN_ABL,
	TA8880_PIN_MN_XTAL_HZ,
	TA8880_PIN_DIFFERENCES,
};

/* ACL (pin 25) and ABL (pin 53) rest at this voltage, as the table of terminals gives it. */
#define TA8880_OPEN_PIN_MV	2000

/* The bits of TA8880_PIN_MN_XTAL_HZ: the crystals that the board has for pin 44 */
#define TA8880_HAS_PAL_M	BIT(0)
#define TA8880_HAS_PAL_N	BIT(1)

/**
 * struct ta8880_chroma - the chroma section
 * @demod:	shared by all systems
 * @secam:	SECAM's identification and discriminator
 * @burst:	PAL's and NTSC's loops
 * @scout:	the board's own burst detector, on @home, while there is no colour
 * @axes:	their gains and tint in this field
 * @secam_gain:	SECAM's gain in this field
 * @secam_black:	and its offsets, for Cb and Cr
 * @xtal:	the crystal in use
 * @hz:		its frequency
 * @home:	the crystal that last had colour, or 0
 * @system:	what is identified, and passes the killer
 * @dwell:	fields without colour on this crystal
 * @held:	fields in a row with colour
 * @fields:	fields so far, up to the length of a whole search
 */
struct ta8880_chroma {
	struct dsp_demod demod;
	struct dsp_secam secam;
	struct dsp_burst burst;
	struct dsp_burst scout;
	struct dsp_axes axes;
	u32 secam_gain;
	s16 secam_black[2];
	enum ta8880_xtal xtal;
	u32 hz;
	enum ta8880_xtal home;
	enum dsp_system system;
	unsigned int dwell;
	unsigned int held;
	unsigned int fields;
};

/**
 * struct ta8880_video - the video section and the output stage
 * @work:	luma between the steps
 * @insert:	the external RGB input
 * @knees:	black stretch and gamma
 * @bend:	@knees is not a straight line
 * @watch:	the picture's levels are needed
 * @sharpness:	in 1/32768
 * @early:	by how much luma is ahead of colour, in 1/65536 samples
 * @gain:	from samples to pixels
 * @offset:	and what is then added
 * @brightness:	the part of @offset that the control and the ABL pin give
 * @darkest:	the lowest level in this field
 * @sum:	the sum of levels in this field
 * @count:	how many
 */
struct ta8880_video {
	struct dsp_buf work[2];
	struct chip_insert insert;
	struct dsp_knees knees;
	bool bend;
	bool watch;
	s16 sharpness;
	s32 early;
	s16 gain;
	s16 offset;
	s16 brightness;
	s16 darkest;
	s32 sum;
	s32 count;
};

/**
 * struct ta8880 - the chip at work, with the board parts that it steers
 * @resampler:	the digitiser's clock
 * @separator:	for a composite input
 * @delay_line:	for PAL and SECAM
 * @chroma:	the chroma section
 * @video:	the video section
 * @afc:	the horizontal oscillator
 * @vertical:	the vertical oscillator
 * @shift:	how far the picture is moved left, in 1/65536 samples
 * @black:	the signal's black level
 * @white:	and its white level over black
 * @sync_lines:	lines of this field that had a signal
 * @stale:	registers changed since the field's settings were worked out
 */
struct ta8880 {
	struct dsp_resampler resampler;
	struct dsp_separator separator;
	struct dsp_delay_line delay_line;
	struct ta8880_chroma chroma;
	struct ta8880_video video;
	struct dsp_afc afc;
	struct dsp_vertical vertical;
	s32 shift;
	s32 black;
	s32 white;
	unsigned int sync_lines;
	bool stale;
};

/* A control's gain: @low at code 0, DSP_UNITY at 0x40, and @high at 0x7f. */
static inline s32 ta8880_gain(unsigned int code, s32 low, s32 high)
{
	if (code < 0x40)
		return low + (DSP_UNITY - low) * (s32)code / 0x40;
	return DSP_UNITY + (high - DSP_UNITY) * (s32)(code - 0x40) / 0x3f;
}

/*
 * The unicolor code with the ACL pin's share added. Note 17 has the least gain
 * at 1.5 V on pin 25 and the most at 2.5 V, so one volt spans all the codes.
 */
static inline unsigned int ta8880_unicolor(const struct stage *stage)
{
	s32 mv = (s32)min(stage->config.pins[TA8880_PIN_ACL], 9000U) - TA8880_OPEN_PIN_MV;

	return clamp((s32)stage_field(stage, TA8880_UNICOLOR) + mv * 0x80 / 1000, 0, 0x7f);
}

/* Unicolor, for luma and colour alike: -13.5 dB to +5 dB. */
static inline s32 ta8880_contrast(const struct stage *stage)
{
	return ta8880_gain(ta8880_unicolor(stage), 866, 7284);
}

/*
 * Returns true if the board takes R-Y and B-Y from pins 40 and 41, and luma from
 * ahead of pin 60. The video section and the matrix section are then not in the path.
 */
static inline bool ta8880_gives_differences(const struct stage *stage)
{
	return stage->config.pins[TA8880_PIN_DIFFERENCES];
}

void ta8880_chroma_init(struct stage *stage);
void ta8880_chroma_identify(struct stage *stage, bool had_signal);
void ta8880_chroma_prepare(struct stage *stage, u32 period);
/* Returns true if colour has come, and the field must be prepared again. */
bool ta8880_chroma_line(struct stage *stage, const struct dsp_line *line, bool picture);
void ta8880_chroma_row(struct stage *stage, struct dsp_row *row, const struct dsp_line *line,
		       const s16 *c, struct dsp_grid grid);
bool ta8880_chroma_settled(const struct stage *stage);

void ta8880_video_prepare(struct stage *stage);
void ta8880_video_row(struct stage *stage, struct dsp_row *row, const s16 *y, struct dsp_grid grid);
void ta8880_output(struct stage *stage, struct dsp_row *row);

#endif
