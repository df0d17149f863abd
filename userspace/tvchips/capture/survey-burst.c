// SPDX-License-Identifier: GPL-2.0
/* Tells the colour subcarrier from the burst, which decides the rate to resample to. */
#include <complex.h>
#include <math.h>

#include "survey.h"

/* The part of a line that holds the burst in every system: 5.6 to 7.8 us. */
#define BURST_START	0.088
#define BURST_END	0.122

/* Line rates closer than this to the nominal one leave the stated rate alone. */
#define RATE_TOLERANCE	0.0002

/**
 * struct burst - how well a frequency fits
 * @amplitude:	mean amplitude of the burst at that frequency
 * @coherence:	1 if its phase holds from line to line, less the further it is off
 */
struct burst {
	double amplitude;
	double coherence;
};

static double complex demodulate(const struct survey *survey, const float *samples,
				 double edge, double cycles_per_sample)
{
	size_t first = edge + BURST_START * survey->period;
	size_t count = (BURST_END - BURST_START) * survey->period;
	double complex turn = cexp(-2 * I * M_PI * cycles_per_sample);
	double complex carrier = cexp(-2 * I * M_PI * fmod(cycles_per_sample * first, 1));
	double complex sum = 0;
	double mean = 0;

	for (size_t i = 0; i < count; i++)
		mean += (double)samples[first + i] / count;
	for (size_t i = 0; i < count; i++, carrier *= turn)
		sum += (samples[first + i] - mean) * carrier;
	return 2 * sum / count;
}

/* Lines are compared at even distances, where the swing of a PAL burst cancels. */
static struct burst measure(const struct survey *survey, const float *samples,
			    double cycles_per_sample)
{
	double complex bursts[SURVEY_MAX_LINES];
	double amplitude = 0, agreement = 0, total = 0;

	for (size_t i = 0; i < survey->num_edges; i++) {
		bursts[i] = demodulate(survey, samples, survey->edges[i], cycles_per_sample);
		amplitude += cabs(bursts[i]) / survey->num_edges;
		for (size_t lag = 2; lag <= 6 && lag <= i; lag += 4) {
			double complex product = bursts[i] * conj(bursts[i - lag]);

			agreement += creal(product);
			total += cabs(product);
		}
	}
	return (struct burst){ amplitude, total ? agreement / total : 0 };
}

const struct raster *survey_burst(const struct survey *survey, const float *samples,
				  unsigned int lines, double *rate)
{
	const double rates[] = { *rate, survey->period * line_rate(lines) };
	unsigned int num_rates = fabs(rates[1] / rates[0] - 1) > RATE_TOLERANCE ? 2 : 1;
	const struct raster *secam = &rasters[RASTER_SECAM], *best = NULL;
	double upper = measure(survey, samples, secam->subcarrier / *rate).amplitude;
	/* A standard burst has half the depth of sync; a tenth of that is no evidence. */
	double depth = survey->blanking - survey->tip, best_score = 0.05 * depth;

	for (unsigned int i = 0; i < num_rates; i++) {
		for (const struct raster *r = rasters; r < secam; r++) {
			struct burst burst;
			double score;

			if (r->lines != lines)
				continue;
			burst = measure(survey, samples, r->subcarrier / rates[i]);
			/* The stated rate has the benefit of the doubt. */
			score = burst.amplitude * (burst.coherence - (i ? 0.05 : 0));
			if (burst.coherence > 0.5 && score > best_score &&
			    burst.amplitude > upper / 2) {
				best_score = score;
				best = r;
				*rate = rates[i];
			}
		}
	}
	/* SECAM has a carrier on the back porch too, but one that keeps no phase. */
	return !best && lines == secam->lines && upper > 0.15 * depth ? secam : best;
}
