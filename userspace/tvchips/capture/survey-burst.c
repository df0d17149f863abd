// SPDX-License-Identifier: GPL-2.0
/* Tells the colour system from the back porch, and the level from the burst. */
#include <complex.h>
#include <math.h>

#include "survey.h"

/* The part of a line that holds the burst in every system: 5.6 to 7.8 us. */
#define BURST_START	0.088
#define BURST_END	0.122

/* The same for SECAM's carrier at rest, which starts at 5.6 us. */
#define CARRIER_START	0.090
#define CARRIER_MIDDLE	0.107
#define CARRIER_END	0.124

/* Line rates closer than this to the nominal one leave the stated rate alone. */
#define RATE_TOLERANCE	0.0002

/**
 * struct fit - how well a frequency fits
 * @amplitude:	median amplitude of the burst at that frequency
 * @coherence:	1 if its phase holds from line to line, less the further it is off
 */
struct fit {
	double amplitude;
	double coherence;
};

/**
 * struct gate - the back porches of a survey, and a frequency to look for in them
 * @survey:	where the lines are
 * @samples:	their chroma
 * @frequency:	in cycles a sample
 */
struct gate {
	const struct survey *survey;
	const float *samples;
	double frequency;
};

/* The parabolic window keeps the burst's soft ends, and the carrier's image, out of the sum. */
static double complex demodulate(const struct gate *gate, size_t line, double from, double to)
{
	size_t first = gate->survey->edges[line] + from * gate->survey->period;
	size_t count = (to - from) * gate->survey->period;
	const float *x = gate->samples + first;
	double complex turn = cexp(-2 * I * M_PI * gate->frequency);
	double complex carrier = cexp(-2 * I * M_PI * fmod(gate->frequency * first, 1));
	double complex sum = 0;
	double mean = 0, total = 0;

	for (size_t i = 0; i < count; i++)
		mean += (double)x[i] / count;
	for (size_t i = 0; i < count; i++, carrier *= turn) {
		double weight = (i + 0.5) * (count - i - 0.5);

		sum += weight * (x[i] - mean) * carrier;
		total += weight;
	}
	return 2 * sum / total;
}

/*
 * Lines are compared at even distances, where the swing of a PAL burst cancels.
 * Copy protection inverts some bursts, but leaves them on the same axis.
 */
static struct fit measure(const struct gate *gate)
{
	double complex bursts[SURVEY_MAX_LINES];
	double sizes[SURVEY_MAX_LINES], agreement = 0, axis = 0, total = 0;
	size_t count = gate->survey->num_edges;

	for (size_t i = 0; i < count; i++) {
		bursts[i] = demodulate(gate, i, BURST_START, BURST_END);
		sizes[i] = cabs(bursts[i]);
		for (size_t lag = 2; lag <= 6 && lag <= i; lag += 4) {
			double complex product = bursts[i] * conj(bursts[i - lag]);
			double size = sizes[i] * sizes[i - lag];

			agreement += creal(product);
			axis += size ? creal(product * product) / size : 0;
			total += size;
		}
	}
	if (agreement > 0.1 * total)
		agreement = fmax(agreement, 0.9 * axis);
	return (struct fit){ quantile(sizes, count, 0.5), total ? agreement / total : 0 };
}

/*
 * SECAM's two rest frequencies take turns, wherever a tape has moved both. They
 * are 156 kHz apart, which is 60 degrees from one half of the gate to the other,
 * and for which this gives 0.75. One frequency gives less than 0.2 in any noise.
 */
static double alternation(const struct gate *gate)
{
	double complex last = 0;
	double last_step = 0, sum = 0;

	for (size_t i = 0; i < gate->survey->num_edges; i++) {
		double complex slope = demodulate(gate, i, CARRIER_MIDDLE, CARRIER_END) *
				       conj(demodulate(gate, i, CARRIER_START, CARRIER_MIDDLE));
		double step = slope && last ? sin(carg(slope * conj(last))) : 0;

		sum -= step * last_step;
		last = slope;
		last_step = step;
	}
	return sum / gate->survey->num_edges;
}

struct burst survey_burst(const struct survey *survey, const float *samples, unsigned int lines,
			  const double rates[2])
{
	unsigned int num_rates = fabs(rates[1] / rates[0] - 1) > RATE_TOLERANCE ? 2 : 1;
	const struct raster *secam = &rasters[RASTER_SECAM];
	struct gate gate = { survey, samples, secam->subcarrier / rates[0] };
	double upper = measure(&gate).amplitude, depth = survey_depth(survey);
	/* A standard burst has half the depth of sync; a tenth of that is no evidence. */
	double best_score = 0.05 * depth;
	struct burst best = {};

	if (lines == secam->lines && upper > best_score && alternation(&gate) > 0.35)
		return (struct burst){ .system = secam };
	for (unsigned int i = 0; i < num_rates; i++) {
		for (const struct raster *r = rasters; r < secam; r++) {
			struct fit fit;
			double score;

			if (r->lines != lines)
				continue;
			gate.frequency = r->subcarrier / rates[i];
			fit = measure(&gate);
			/* The stated rate has the benefit of the doubt. */
			score = fit.amplitude * (fit.coherence - (i ? 0.05 : 0));
			if (fit.coherence > 0.5 && score > best_score &&
			    fit.amplitude > upper / 2) {
				best_score = score;
				best = (struct burst){ r, 2 * fit.amplitude, i };
			}
		}
	}
	/* In noise, all that shows of SECAM is a carrier that keeps no phase. */
	if (!best.system && lines == secam->lines && upper > 0.15 * depth)
		best.system = secam;
	return best;
}
