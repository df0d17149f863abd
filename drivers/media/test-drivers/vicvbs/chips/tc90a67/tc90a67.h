/* SPDX-License-Identifier: GPL-2.0 */
/* The TC90A67 model's state, and the parts that work on it. */
#ifndef VICVBS_CHIPS_TC90A67_H
#define VICVBS_CHIPS_TC90A67_H

#include <media/tvchips/tc90a67-regs.h>

#include "../../dsp/caption.h"
#include "../../dsp/dac.h"
#include "../../dsp/demod.h"
#include "../../dsp/inset.h"
#include "../chip.h"

/* The polarity of the main picture's sync on this board, and the level of PIPEN */
enum tc90a67_pin {
	TC90A67_PIN_PHD_LOW,
	TC90A67_PIN_PVD_HIGH,
	TC90A67_PIN_PIPEN,
	TC90A67_NUM_PINS,
};

/**
 * struct tc90a67_colour - the search for the colour system, and the killer
 * @burst:	the burst's loops
 * @carrier:	the subcarrier being tried
 * @misses:	fields in a row in which it found no burst
 * @steady:	fields in a row with colour, or with none, up to 255
 * @pal:	the NTSC/PAL detector's output
 * @on:		the killer is off
 */
struct tc90a67_colour {
	struct dsp_burst burst;
	enum tc90a67_carrier carrier;
	unsigned int misses;
	unsigned int steady;
	bool pal;
	bool on;
};

/**
 * struct tc90a67_writer - the way from the composite input into the memory
 * @demod:	the colour demodulator
 * @trapped:	a row of luma behind the trap
 * @raw:	a plane of dots ahead of its filter
 * @trap:	the subcarrier trap
 * @luma_filter:	low-pass and peaking, at half gain
 * @chroma_filter:	low-pass
 * @axes:	gains and hue of the colour differences
 * @shape:	the vertical reduction
 * @luma_gain:	behind @luma_filter
 * @bias:	sine and cosine of the angle by which the R-Y axis is turned
 * @period:	the line length that the geometry was made for
 * @from:	the first sample taken, after the sync edge
 * @count:	how many
 * @first_row:	the first row of this field that is taken
 * @rows:	rows of a picture in the memory
 * @address:	where this field's picture goes
 * @memories:	bit n is set if this field goes into memory n
 * @frames:	frames until the strobe writes again
 * @strobed:	the picture that the multi-strobe writes next
 * @filled:	a picture has been written since the stream began
 */
struct tc90a67_writer {
	struct dsp_demod demod;
	struct dsp_buf trapped;
	struct dsp_buf raw;
	struct dsp_fir trap;
	struct dsp_fir luma_filter;
	struct dsp_fir chroma_filter;
	struct dsp_axes axes;
	const struct dsp_vshape *shape;
	s16 luma_gain;
	s32 bias[2];
	u32 period;
	int from;
	unsigned int count;
	int first_row;
	unsigned int rows;
	unsigned int address;
	unsigned int memories;
	unsigned int frames;
	unsigned int strobed;
	bool filled;
};

/**
 * struct tc90a67_display - the way from the memory to the outputs
 * @dac:	matrix, offsets and limits
 * @frame:	the frame's colour
 * @top:	the window's first row
 * @rows:	its height
 * @words:	its width
 * @left:	its first pixel, as Ys has it
 * @right:	the pixel after its last
 * @inner_left:	the like for what the frame leaves open
 * @inner_right:	see @inner_left
 */
struct tc90a67_display {
	struct dsp_dac dac;
	struct dsp_colour frame;
	int top;
	int rows;
	unsigned int words;
	int left;
	int right;
	int inner_left;
	int inner_right;
};

/**
 * struct tc90a67 - a TC90A67 at work
 * @inset:	vertical filter, scalers and memory
 * @writer:	the sub-picture's side
 * @display:	the main picture's side
 * @colour:	the colour system
 * @caption:	the caption line
 * @slice_level:	the level that the slicer keeps from field to field
 * @sslv:	the value of SSLV that it started from
 * @sub_50hz:	the sub-picture is taken to have 625 lines
 * @main_50hz:	the main picture is
 * @scrambled:	the memory has been given what DRAM holds at power-on
 */
struct tc90a67 {
	struct dsp_inset inset;
	struct tc90a67_writer writer;
	struct tc90a67_display display;
	struct tc90a67_colour colour;
	struct dsp_caption_line caption;
	int slice_level;
	int sslv;
	bool sub_50hz;
	bool main_50hz;
	bool scrambled;
};

static inline int tc90a67_signed(const struct stage *stage, unsigned int field)
{
	return tvchip_field_get_signed(stage->config.regs, field);
}

/* What a field rate detector says under its two forcing bits. */
static inline bool tc90a67_is_50hz(const struct stage *stage, unsigned int f60, unsigned int f50,
				   bool found_60hz)
{
	return !stage_field(stage, f60) && (stage_field(stage, f50) || !found_60hz);
}

/* Whether both of the main picture's fields show the same one of the sub-picture. */
static inline bool tc90a67_single_field(const struct stage *stage)
{
	return stage_field(stage, TC90A67_MF) || stage_field(stage, TC90A67_STRO) ||
	       stage_field(stage, TC90A67_MSON);
}

u32 tc90a67_subcarrier(enum tc90a67_carrier carrier);
void tc90a67_colour_init(struct stage *stage);
void tc90a67_colour_latch(struct stage *stage);
void tc90a67_colour_field(struct stage *stage);
bool tc90a67_colour_settled(const struct stage *stage);

void tc90a67_writer_init(struct stage *stage);
void tc90a67_writer_restart(struct stage *stage);
void tc90a67_writer_back(struct stage *stage);
void tc90a67_writer_field(struct stage *stage, const struct dsp_line *line);
void tc90a67_writer_line(struct stage *stage, const struct dsp_line *line, int row);

void tc90a67_display_setup(struct stage *stage);
bool tc90a67_overlay(const struct stage *stage, const struct dsp_row *main,
		     struct chip_insert *insert);

#endif
