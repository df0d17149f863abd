// SPDX-License-Identifier: GPL-2.0
/* The NTSC, PAL and SECAM colour coders, after ITU-R BT.470. */
#include <math.h>
#include <string.h>

#include "generate.h"

#define TURN			(2 * M_PI)
#define U_WEIGHT		0.492111
#define V_WEIGHT		0.877283
#define BURST_EDGE_US		0.3

#define SECAM_BELL_HZ		4.286e6
#define SECAM_LOWEST_HZ		3.9e6
#define SECAM_HIGHEST_HZ	4.75625e6
#define SECAM_EMPHASIS_HZ	85e3
#define SECAM_AMPLITUDE		0.115
#define SECAM_START_US		5.6

/**
 * struct secam_line - one of SECAM's two kinds of line
 * @weight:	of the colour difference
 * @rest_hz:	frequency for no colour
 * @swing_hz:	deviation for a weighted difference of 1
 * @ident:	weighted difference that a field identification line reaches
 * @ident_us:	time in which it gets there
 */
struct secam_line {
	double weight;
	double rest_hz;
	double swing_hz;
	double ident;
	double ident_us;
};

static const struct secam_line secam_red = { -1.902, 282 * 15625, 280e3, 1.25, 15 };
static const struct secam_line secam_blue = { 1.505, 272 * 15625, 230e3, -1.52, 18 };

/*
 * A sinc of 2.15 MHz under a Hann window of 0.9 us: less than 2 dB down at 1.3 MHz
 * and more than 20 dB down at 3.6 MHz, as the colour differences must be.
 */
static void design_low_pass(struct gen_filter *filter, double rate)
{
	float *taps = filter->taps + GEN_MARGIN;
	double half = 0.45 * rate / 1e6, total = 0;

	filter->reach = half;
	for (int k = -filter->reach; k <= filter->reach; k++) {
		taps[k] = gen_sinc(2 * 2.15e6 * k / rate) * (1 + cos(M_PI * k / half));
		total += taps[k];
	}
	for (int k = -filter->reach; k <= filter->reach; k++)
		taps[k] /= total;
}

/*
 * SECAM's high-frequency pre-emphasis, (1 + 16jF) / (1 + 1.26jF) with
 * F = f/f0 - f0/f, in gain and phase from 3.2 to 5.4 MHz, and falling to nothing
 * 1.3 MHz beyond. The taps are the inverse Fourier transform of that response.
 */
static void design_bell(struct gen_filter *filter, double rate)
{
	const double spacing = 10e3;
	float *taps = filter->taps + GEN_MARGIN;

	filter->reach = 1.9 * rate / 1e6;
	for (int bin = 1; bin * spacing < rate / 2; bin++) {
		double hz = bin * spacing, f = hz / SECAM_BELL_HZ - SECAM_BELL_HZ / hz;
		double gain = gen_gate(hz, 2.55e6, 6.05e6, 0.59 * 1.3e6) *
			      hypot(1, 16 * f) / hypot(1, 1.26 * f);
		double phase = atan(16 * f) - atan(1.26 * f);

		for (int k = -filter->reach; gain && k <= filter->reach; k++)
			taps[k] += 2 * spacing / rate * gain * cos(phase + TURN * hz * k / rate);
	}
	for (int k = -filter->reach; k <= filter->reach; k++)
		taps[k] *= gen_step(0.75 - fabs((double)k / filter->reach), 0.59 * 0.5);
}

/* @coder is zeroed. */
void gen_coder_init(struct gen_coder *coder, const struct gen_options *options)
{
	coder->options = options;
	coder->rate = gen_sample_rate(options);
	design_low_pass(&coder->low_pass, coder->rate);
	design_bell(&coder->bell, coder->rate);
}

static double burst_level(const struct gen_options *options, const struct gen_line *line)
{
	return line->number == options->missing_burst ? 0 : options->burst_level;
}

/* PAL blanks one more line at either end where that leaves a burst of +135 degrees there. */
static bool has_burst(const struct gen_line *line, bool v_positive)
{
	const struct gen_raster *raster = line->system->raster;
	int first = 2 * raster->pulses, end = line->halves - raster->pulses;

	if (line->system->coding == GEN_PAL) {
		first += (raster->lines == 525 ? 1 : 0) + (v_positive ? 0 : 2);
		end -= v_positive ? 1 : 3;
	}
	return line->half >= first && line->half < end;
}

/* The subcarrier runs on the stream's clock: timing faults move only the sync and picture. */
static void encode_quadrature(struct gen_coder *coder, const struct gen_line *line,
			      const struct gen_components *in, float *chroma)
{
	const struct gen_options *options = coder->options;
	const struct gen_system *system = line->system;
	double cycles = (system->subcarrier_hz + options->subcarrier_offset) / coder->rate;
	double phase = cycles * line->first + options->phase_jump / 360 * line->frame;
	double sine = sin(TURN * fmod(phase, 1)), cosine = cos(TURN * fmod(phase, 1));
	double turn_sine = sin(TURN * cycles), turn_cosine = cos(TURN * cycles);
	double burst_end = system->raster->burst +
			   system->burst_cycles * 1e6 / system->subcarrier_hz;
	bool v_positive = system->coding == GEN_NTSC || !(line->index & 1);
	float *b = coder->work[0].s, *r = coder->work[1].s;
	double burst_u = 0, burst_v = 0;

	if (has_burst(line, v_positive)) {
		double peak = system->raster->sync / 2 * burst_level(options, line);

		burst_v = system->coding == GEN_PAL ? peak * M_SQRT1_2 : 0;
		burst_u = system->coding == GEN_PAL ? -burst_v : -peak;
	}

	gen_convolve(&coder->low_pass, &in->b, b, line->count);
	gen_convolve(&coder->low_pass, &in->r, r, line->count);
	for (int i = 0; i < line->count; i++) {
		double time = line->time + i * line->step;
		double u = U_WEIGHT * b[i], v = V_WEIGHT * r[i];
		double next_sine = sine * turn_cosine + cosine * turn_sine;

		if (time < burst_end + BURST_EDGE_US) {
			double gate = gen_gate(time, system->raster->burst, burst_end,
					       BURST_EDGE_US);

			u += gate * burst_u;
			v += gate * burst_v;
		}
		chroma[i] = options->chroma_level * (u * sine + (v_positive ? v : -v) * cosine);
		cosine = cosine * turn_cosine - sine * turn_sine;
		sine = next_sine;
	}
}

/* Field identification is on lines 7 to 15 and 320 to 328. */
static bool is_ident_line(const struct gen_options *options, const struct gen_line *line)
{
	return options->field_id && line->half >= 12 && line->half < 30;
}

/*
 * Low-frequency pre-emphasis is (1 + jf/f1) / (1 + jf/3f1): three times the
 * signal, less twice its low-pass at 3 f1, by the bilinear transform.
 */
static void encode_secam(struct gen_coder *coder, const struct gen_line *line,
			 const struct gen_components *in, float *chroma)
{
	const struct gen_options *options = coder->options;
	int64_t flips = options->secam_flip ? line->frame / (int64_t)options->secam_flip : 0;
	bool red = !((line->index + flips) & 1), ident = is_ident_line(options, line);
	const struct secam_line *kind = red ? &secam_red : &secam_blue;
	double pole = tan(M_PI * 3 * SECAM_EMPHASIS_HZ / coder->rate);
	double share = pole / (1 + pole), last = 0, low = 0;
	double active = line->system->raster->active;
	double end = ident ? line->period - 1.5 : line->to;
	double lead_in = burst_level(options, line);
	float *difference = coder->work[0].s, *carrier = coder->work[1].s;
	/* The phase is reversed on every third line and in every other field. */
	double phase = 0.5 * ((line->index % 3 == 2) ^ (line->field & 1)) +
		       kind->rest_hz / 1e6 * (line->time - SECAM_START_US);

	if (!ident && line->to <= line->from) {
		memset(chroma, 0, line->count * sizeof(*chroma));
		return;
	}

	gen_convolve(&coder->low_pass, red ? &in->r : &in->b, difference, line->count);
	for (int i = 0; i < line->count; i++) {
		double time = line->time + i * line->step;
		double level = gen_gate(time, SECAM_START_US, end, BURST_EDGE_US);
		double d = kind->weight * difference[i], hz;

		if (ident)
			d = kind->ident * fmin(fmax((time - active) / kind->ident_us, 0), 1);
		low += share * (d + last - 2 * low);
		last = d;
		hz = kind->rest_hz + kind->swing_hz * (3 * d - 2 * low);
		hz = hz < SECAM_LOWEST_HZ ? SECAM_LOWEST_HZ : hz;
		hz = hz > SECAM_HIGHEST_HZ ? SECAM_HIGHEST_HZ : hz;

		if (time < active)
			level *= lead_in + (1 - lead_in) * gen_step(time - active + 0.3, 0.3);
		carrier[i] = SECAM_AMPLITUDE * options->chroma_level * level *
			     cosf(TURN * (phase - (int)phase));
		phase += (hz + options->subcarrier_offset) / coder->rate;
	}
	memset(carrier + line->count, 0, GEN_MARGIN * sizeof(*carrier));
	gen_convolve(&coder->bell, &coder->work[1], chroma, line->count);
}

void gen_encode(struct gen_coder *coder, const struct gen_line *line,
		const struct gen_components *in, float *chroma)
{
	if (line->system->coding == GEN_SECAM)
		encode_secam(coder, line, in, chroma);
	else
		encode_quadrature(coder, line, in, chroma);
}
