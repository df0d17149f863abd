/* SPDX-License-Identifier: GPL-2.0 */
/* A quadrature demodulator: modulated chroma to two signals at half the rate. */
#ifndef VICVBS_DSP_DEMOD_H
#define VICVBS_DSP_DEMOD_H

#include "colour.h"
#include "fir.h"
#include "resample.h"

#define DSP_DEMOD_REACH		6
#define DSP_DEMOD_MAX		(DSP_MAX_SPAN / 2)

/* Places along a line at which its colour is remembered. */
#define DSP_DEMOD_SPOTS		16

/* Outputs before the first pixel, in which the filters settle. */
#define DSP_DEMOD_LEAD		16

/**
 * struct dsp_half - room for a line at half the rate
 * @s:		the values, from index DSP_HALF_MARGIN, with as many after them
 */
#define DSP_HALF_MARGIN		32
struct dsp_half {
	s16 s[DSP_DEMOD_MAX + 2 * DSP_HALF_MARGIN] __aligned(64);
};

static inline s16 *dsp_half(struct dsp_half *half)
{
	return half->s + DSP_HALF_MARGIN;
}

/**
 * struct dsp_matrix - mixes the two products into the two outputs
 * @m:		in 1/32768: output i is the sum over j of @m[i][j] * product j
 * @shift:	and is then shifted to the left by this much
 */
struct dsp_matrix {
	s16 m[2][2];
	unsigned int shift;
};

/**
 * struct dsp_demod - the demodulator
 * @carrier:	cosine and sine, each at the even and at the odd samples
 * @product:	the input times each of them
 * @out:	the outputs
 * @spots:	the outputs here and there, on the last two lines whose bursts were believed
 * @newer:	which of those came last
 * @lowpass:	removes what the products have at twice the carrier
 * @step:	the carrier's angle a sample
 */
struct dsp_demod {
	s16 carrier[4][DSP_DEMOD_MAX] __aligned(64);
	struct dsp_half product[4];
	struct dsp_half out[2];
	s16 spots[2][2 * DSP_DEMOD_SPOTS];
	bool newer;
	struct dsp_fir lowpass;
	u32 step;
};

/**
 * struct dsp_window - the part of a line that a row's chroma comes from
 * @from:	its first sample
 * @count:	outputs, a multiple of DSP_BLOCK
 * @grid:	the row's even pixels among the outputs
 */
struct dsp_window {
	int from;
	unsigned int count;
	struct dsp_grid grid;
};

/**
 * struct dsp_axes - how demodulated chroma becomes Cb and Cr
 * @gain:	for U and V, in 1/DSP_UNITY; up to 128
 * @hue:	an angle by which colours are turned
 */
struct dsp_axes {
	u32 gain[2];
	u32 hue;
};

/* @cutoff is the frequency in Hz at which the response is half. */
void dsp_demod_init(struct dsp_demod *demod, const struct dsp_stream *stream, u32 cutoff);

/* Sets the carrier. Call it once a field: it is slow unless @step has hardly moved. */
void dsp_demod_tune(struct dsp_demod *demod, u32 step);

struct dsp_window dsp_demod_window(const struct dsp_line *line, struct dsp_grid grid);

/* The gains that make standard chroma standard pixels, for a white of @white. */
struct dsp_axes dsp_axes_standard(u32 white);

/*
 * Decodes PAL or NTSC @chroma of the line that @burst last took into &dsp_demod.out.
 * If the APC has doubted that burst and the picture bears it out, tells it so.
 */
void dsp_demod_line(struct dsp_demod *demod, const s16 *chroma, const struct dsp_window *window,
		    struct dsp_burst *burst, const struct dsp_axes *axes);

/* The same, and on into @row's Cb and Cr. */
void dsp_demod_row(struct dsp_demod *demod, struct dsp_row *row, const s16 *chroma,
		   const struct dsp_window *window, struct dsp_burst *burst,
		   const struct dsp_axes *axes, const struct dsp_resampler *resampler);

/*
 * A cos(step i + p) in @in[i] gives the products (A cos p, -A sin p) / 2, and
 * @matrix makes @count values in each of &dsp_demod.out from them.
 */
DSP_KERNEL(void, dsp_demodulate, struct dsp_demod *demod, const s16 *in, unsigned int count,
	   const struct dsp_matrix *matrix);

#endif
