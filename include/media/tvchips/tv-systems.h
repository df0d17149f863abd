/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The television systems, after ITU-R BT.470 and BT.601 and SMPTE 170M, for the two signal
 * generators: the emulated board's and "tvchips generate". No decoder uses this file.
 *
 * Times are nanoseconds after a line's sync edge. A line's place in its field is @half, the
 * half lines from the start of vertical sync to the line, of the @halves that the field has.
 */
#ifndef MEDIA_TVCHIPS_TV_SYSTEMS_H
#define MEDIA_TVCHIPS_TV_SYSTEMS_H

#include <linux/types.h>

#define TV_SYNC_NS		4700
#define TV_FRONT_PORCH_NS	1500
#define TV_BURST_EDGE_NS	300

/* U is this many millionths of B-Y, and V of R-Y. */
#define TV_U_WEIGHT		492111
#define TV_V_WEIGHT		877283

/* The 16-bit code of a chroma signal at rest, in a .tbc file */
#define TV_CHROMA_CODE		32767

/**
 * struct tv_raster - a line standard
 * @lines:	lines in a frame
 * @line_hz:	lines a second, as numerator and denominator
 * @sync:	depth of the sync pulses over the height of white, likewise
 * @pulses:	pulses in each of the vertical interval's three groups
 * @sync_line:	the line at whose start the first field's broad pulses begin
 * @equalising_ns: width of an equalising pulse
 * @edge_ns:	10% to 90% time of sync and blanking edges
 * @active_ns:	end of line blanking
 * @burst_ns:	start of the burst
 * @pixel0:	periods of 13.5 MHz from the sync edge to pixel 0
 * @rows:	rows in a frame's picture
 * @top:	lines from the start of vertical sync to each field's first row
 * @blanking_code: 16-bit code of blanking in a .tbc file
 * @white_code:	16-bit code of white
 * @multiburst_khz: the packets of a multiburst
 */
struct tv_raster {
	int lines;
	int line_hz[2];
	int sync[2];
	int pulses;
	int sync_line;
	int equalising_ns;
	int edge_ns;
	int active_ns;
	int burst_ns;
	int pixel0;
	int rows;
	int top[2];
	int blanking_code;
	int white_code;
	int multiburst_khz[6];
};

static const struct tv_raster tv_525 = {
	.lines = 525,
	.line_hz = { 2250000, 143 },
	.sync = { 2, 5 },
	.pulses = 6,
	.sync_line = 4,
	.equalising_ns = 2300,
	.edge_ns = 140,
	.active_ns = 9400,
	.burst_ns = 5300,
	.pixel0 = 122,
	.rows = 480,
	.top = { 19, 19 },
	.blanking_code = 15360,
	.white_code = 51200,
	.multiburst_khz = { 500, 1000, 2000, 3000, 3580, 4200 },
};

static const struct tv_raster tv_625 = {
	.lines = 625,
	.line_hz = { 15625, 1 },
	.sync = { 3, 7 },
	.pulses = 5,
	.sync_line = 1,
	.equalising_ns = 2350,
	.edge_ns = 250,
	.active_ns = 10500,
	.burst_ns = 5600,
	.pixel0 = 132,
	.rows = 576,
	.top = { 22, 23 },
	.blanking_code = 16384,
	.white_code = 54016,
	.multiburst_khz = { 500, 1000, 2000, 4000, 4800, 5800 },
};

/**
 * struct tv_subcarrier - a colour subcarrier's frequency
 * @raster:	the line standard that defines it, which need not be the signal's
 * @quarters:	quarter cycles in a line of that standard
 * @offset_hz:	what is added to that
 */
struct tv_subcarrier {
	const struct tv_raster *raster;
	int quarters;
	int offset_hz;
};

static const struct tv_subcarrier tv_fsc_ntsc = { &tv_525, 910, 0 };
static const struct tv_subcarrier tv_fsc_pal = { &tv_625, 1135, 25 };
static const struct tv_subcarrier tv_fsc_pal_m = { &tv_525, 909, 0 };
static const struct tv_subcarrier tv_fsc_pal_n = { &tv_625, 917, 25 };

enum tv_coding {
	TV_NTSC,
	TV_PAL,
	TV_SECAM,
};

/**
 * struct tv_system - a colour system on a line standard
 * @name:	its name on a command line
 * @raster:	the line standard
 * @coding:	how colour is carried
 * @subcarrier:	NULL for SECAM
 * @burst_cycles: length of the burst
 * @setup:	black over blanking, in thousandths of white
 * @width:	samples in a line at about four times the subcarrier
 */
struct tv_system {
	const char *name;
	const struct tv_raster *raster;
	enum tv_coding coding;
	const struct tv_subcarrier *subcarrier;
	int burst_cycles;
	int setup;
	int width;
};

/* The order is that of enum v4l2_vicvbs_pattern_system. */
static const struct tv_system tv_systems[] = {
	{ "ntsc",	&tv_525, TV_NTSC,  &tv_fsc_ntsc,  9,  75, 910 },
	{ "ntsc-j",	&tv_525, TV_NTSC,  &tv_fsc_ntsc,  9,  0,  910 },
	{ "ntsc-443",	&tv_525, TV_NTSC,  &tv_fsc_pal,   11, 0,  1127 },
	{ "pal",	&tv_625, TV_PAL,   &tv_fsc_pal,   10, 0,  1135 },
	{ "pal-m",	&tv_525, TV_PAL,   &tv_fsc_pal_m, 9,  75, 909 },
	{ "pal-n",	&tv_625, TV_PAL,   &tv_fsc_pal_n, 9,  0,  917 },
	{ "pal-60",	&tv_525, TV_PAL,   &tv_fsc_pal,   11, 0,  1127 },
	{ "secam",	&tv_625, TV_SECAM, NULL,          0,  0,  1135 },
};

#define TV_SECAM_LOWEST_HZ	3900000
#define TV_SECAM_HIGHEST_HZ	4756250
#define TV_SECAM_START_NS	5600

/* Low-frequency pre-emphasis is (1 + jf/f1) / (1 + jf/3f1), with this f1. */
#define TV_SECAM_EMPHASIS_HZ	85000

/*
 * High-frequency pre-emphasis, the bell, is (1 + 16jF) / (1 + 1.26jF) with F = f/f0 - f0/f.
 * These are f0, the two factors in hundredths, and the peak at f0 in thousandths of white.
 */
#define TV_SECAM_BELL_HZ	4286000
#define TV_SECAM_BELL_ZERO	1600
#define TV_SECAM_BELL_POLE	126
#define TV_SECAM_AMPLITUDE	115

/**
 * struct tv_secam_line - one of SECAM's two kinds of line
 * @weight:	of the colour difference, in thousandths
 * @rest_hz:	frequency for no colour
 * @swing_hz:	deviation for a weighted difference of 1
 * @ident:	weighted difference that a field identification line reaches, in thousandths
 * @ident_ns:	time in which it gets there
 */
struct tv_secam_line {
	int weight;
	int rest_hz;
	int swing_hz;
	int ident;
	int ident_ns;
};

static const struct tv_secam_line tv_secam_red = { -1902, 282 * 15625, 280000, 1250, 15000 };
static const struct tv_secam_line tv_secam_blue = { 1505, 272 * 15625, 230000, -1520, 18000 };

/* SECAM's phase is reversed on every third line and in every other field. */
static inline bool tv_secam_is_reversed(__s64 field, int line_mod_3)
{
	return (line_mod_3 == 2) ^ (field & 1);
}

enum tv_pulse {
	TV_PULSE_NONE,
	TV_PULSE_LINE,
	TV_PULSE_EQUALISING,
	TV_PULSE_BROAD,		/* half a line less TV_SYNC_NS */
};

/* The pulse that starts a line (@second = 0) or its second half. */
static inline enum tv_pulse tv_pulse_at(const struct tv_raster *raster, int half, int halves,
					int second)
{
	half = (half + second) % halves;
	if (half < raster->pulses)
		return TV_PULSE_BROAD;
	if (half < 2 * raster->pulses || half >= halves - raster->pulses)
		return TV_PULSE_EQUALISING;
	return second ? TV_PULSE_NONE : TV_PULSE_LINE;
}

/* The line's row in its field's picture; negative above the first. */
static inline int tv_field_row(const struct tv_raster *raster, int half)
{
	return (half + 1) / 2 - raster->top[half & 1];
}

enum tv_span {
	TV_SPAN_NONE,
	TV_SPAN_WHOLE,
	TV_SPAN_FIRST_HALF,
	TV_SPAN_SECOND_HALF,
};

/* The part of a line that carries picture. */
static inline enum tv_span tv_span_at(const struct tv_raster *raster, int half, int halves)
{
	int row = tv_field_row(raster, half), halves_left = halves - raster->pulses - half;
	bool is_625 = raster->lines == 625;

	/* Lines 22 and 284 of 525 carry picture above the first row; 23 of 625 is a half. */
	if (row < (is_625 ? 0 : -1) || halves_left < 1)
		return TV_SPAN_NONE;
	if (halves_left == 1)
		return TV_SPAN_FIRST_HALF;
	return is_625 && !(half & 1) && !row ? TV_SPAN_SECOND_HALF : TV_SPAN_WHOLE;
}

/* PAL blanks one more line at either end where that leaves a burst of +135 degrees there. */
static inline bool tv_has_burst(const struct tv_system *system, int half, int halves,
				bool v_positive)
{
	const struct tv_raster *raster = system->raster;
	int first = 2 * raster->pulses, end = halves - raster->pulses;

	if (system->coding == TV_PAL) {
		first += (raster->lines == 525 ? 1 : 0) + (v_positive ? 0 : 2);
		end -= v_positive ? 1 : 3;
	}
	return half >= first && half < end;
}

#endif
