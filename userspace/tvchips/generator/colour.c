// SPDX-License-Identifier: GPL-2.0
/* The NTSC, PAL and SECAM colour coders, after ITU-R BT.470. */
#include <math.h>
#include <string.h>

#include "generate.h"

#define TURN			(2 * M_PI)
#define U_WEIGHT		(TV_U_WEIGHT / 1e6)
#define V_WEIGHT		(TV_V_WEIGHT / 1e6)
#define BURST_EDGE_US		gen_us(TV_BURST_EDGE_NS)
#define SECAM_START_US		gen_us(TV_SECAM_START_NS)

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
	const double zero = TV_SECAM_BELL_ZERO / 100.0, pole = TV_SECAM_BELL_POLE / 100.0;
	float *taps = filter->taps + GEN_MARGIN;

	filter->reach = 1.9 * rate / 1e6;
	for (int bin = 1; bin * spacing < rate / 2; bin++) {
		double hz = bin * spacing, f = hz / TV_SECAM_BELL_HZ - TV_SECAM_BELL_HZ / hz;
		double gain = gen_gate(hz, 2.55e6, 6.05e6, 0.59 * 1.3e6) *
			      hypot(1, zero * f) / hypot(1, pole * f);
		double phase = atan(zero * f) - atan(pole * f);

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

/* The subcarrier runs on the stream's clock: timing faults move only the sync and picture. */
static void encode_quadrature(struct gen_coder *coder, const struct gen_line *line,
			      const struct gen_components *in, float *chroma)
{
	const struct gen_options *options = coder->options;
	const struct tv_system *system = line->system;
	double subcarrier_hz = gen_subcarrier_hz(system);
	double cycles = (subcarrier_hz + options->subcarrier_offset) / coder->rate;
	double phase = cycles * line->first + options->phase_jump / 360 * line->frame;
	double sine = sin(TURN * fmod(phase, 1)), cosine = cos(TURN * fmod(phase, 1));
	double turn_sine = sin(TURN * cycles), turn_cosine = cos(TURN * cycles);
	double burst_start = gen_us(system->raster->burst_ns);
	double burst_end = burst_start + system->burst_cycles * 1e6 / subcarrier_hz;
	bool v_positive = system->coding == TV_NTSC || !(line->index & 1);
	float *b = coder->work[0].s, *r = coder->work[1].s;
	double burst_u = 0, burst_v = 0;

	if (tv_has_burst(system, line->half, line->halves, v_positive)) {
		double peak = gen_sync_depth(system->raster) / 2 * burst_level(options, line);

		burst_v = system->coding == TV_PAL ? peak * M_SQRT1_2 : 0;
		burst_u = system->coding == TV_PAL ? -burst_v : -peak;
	}

	gen_convolve(&coder->low_pass, &in->b, b, line->count);
	gen_convolve(&coder->low_pass, &in->r, r, line->count);
	for (int i = 0; i < line->count; i++) {
		double time = line->time + i * line->step;
		double u = U_WEIGHT * b[i], v = V_WEIGHT * r[i];
		double next_sine = sine * turn_cosine + cosine * turn_sine;

		if (time < burst_end + BURST_EDGE_US) {
			double gate = gen_gate(time, burst_start, burst_end, BURST_EDGE_US);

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
	const struct tv_secam_line *kind = red ? &tv_secam_red : &tv_secam_blue;
	double pole = tan(M_PI * 3 * TV_SECAM_EMPHASIS_HZ / coder->rate);
	double share = pole / (1 + pole), last = 0, low = 0;
	double active = gen_us(line->system->raster->active_ns);
	double end = ident ? line->period - gen_us(TV_FRONT_PORCH_NS) : line->to;
	double lead_in = burst_level(options, line);
	float *difference = coder->work[0].s, *carrier = coder->work[1].s;
	double phase = 0.5 * tv_secam_is_reversed(line->field, line->index % 3) +
		       kind->rest_hz / 1e6 * (line->time - SECAM_START_US);

	if (!ident && line->to <= line->from) {
		memset(chroma, 0, line->count * sizeof(*chroma));
		return;
	}

	gen_convolve(&coder->low_pass, red ? &in->r : &in->b, difference, line->count);
	for (int i = 0; i < line->count; i++) {
		double time = line->time + i * line->step;
		double level = gen_gate(time, SECAM_START_US, end, BURST_EDGE_US);
		double d = kind->weight / 1e3 * difference[i], hz;

		if (ident)
			d = kind->ident / 1e3 *
			    fmin(fmax((time - active) / gen_us(kind->ident_ns), 0), 1);
		low += share * (d + last - 2 * low);
		last = d;
		hz = kind->rest_hz + kind->swing_hz * (3 * d - 2 * low);
		hz = hz < TV_SECAM_LOWEST_HZ ? TV_SECAM_LOWEST_HZ : hz;
		hz = hz > TV_SECAM_HIGHEST_HZ ? TV_SECAM_HIGHEST_HZ : hz;

		if (time < active)
			level *= lead_in + (1 - lead_in) * gen_step(time - active + 0.3, 0.3);
		carrier[i] = TV_SECAM_AMPLITUDE / 1e3 * options->chroma_level * level *
			     cosf(TURN * (phase - (int)phase));
		phase += (hz + options->subcarrier_offset) / coder->rate;
	}
	memset(carrier + line->count, 0, GEN_MARGIN * sizeof(*carrier));
	gen_convolve(&coder->bell, &coder->work[1], chroma, line->count);
}

void gen_encode(struct gen_coder *coder, const struct gen_line *line,
		const struct gen_components *in, float *chroma)
{
	if (line->system->coding == TV_SECAM)
		encode_secam(coder, line, in, chroma);
	else
		encode_quadrature(coder, line, in, chroma);
}
