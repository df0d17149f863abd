// SPDX-License-Identifier: GPL-2.0
/*
 * Four witnesses speak of a signal's level, and each can be wrong: sync is
 * crushed by copying, a tape's burst is weak, a sidecar has the codes that its
 * decoder aimed at, and a picture need not have white in it. Each is turned
 * into the depth of sync that it implies, and the one with most support wins.
 */
#include <math.h>
#include <stddef.h>

#include "levels.h"
#include "util/util.h"

/* Witnesses that are further apart than this lend each other no support. */
#define DISAGREE	0.08

/* Sync is left alone within this; it is 3 codes at white. */
#define CLOSE		0.015

/* BT.601 has codes up to this much of white. */
#define HEADROOM	1.09

#define SETUP		0.075

/* vhs-decode lowers its sidecar's black and raises its white by this share of their codes. */
#define TAPE_MARGIN	0.1

const char * const level_names[LEVEL_SOURCES] = {
	[LEVEL_AUTO] = "auto",
	[LEVEL_SYNC] = "sync",
	[LEVEL_BURST] = "burst",
	[LEVEL_SIDECAR] = "sidecar",
	[LEVEL_PICTURE] = "picture",
};

/**
 * struct claim - what a sidecar comes to
 * @range:	from blanking to white, in codes; 0 if it does not say
 * @black:	over blanking, as a share of @range; NAN if it does not say
 */
struct claim {
	double range;
	double black;
};

static double sync_share(unsigned int lines)
{
	return lines == 525 ? 40 / 100.0 : 300 / 700.0;
}

static double agreement(double a, double b)
{
	return a > 0 && b > 0 ? fmax(1 - fabs(log(a / b)) / DISAGREE, 0) : 0;
}

/* The quantile of a member of &struct glance, over those that have it unless @all. */
static double over_tour(const struct tour *tour, size_t member, double fraction, bool all)
{
	double values[TOUR_MAX];
	size_t count = 0;

	for (size_t i = 0; i < tour->count; i++) {
		values[count] = *(const double *)((const char *)&tour->glances[i] + member);
		count += all || values[count];
	}
	return quantile(values, count, fraction);
}

#define OVER_TOUR(tour, member, fraction) \
	over_tour(tour, offsetof(struct glance, member), fraction, true)

static struct claim claim_with(const struct sidecar *s, double blanking, double margin)
{
	double range = s->white / (1 + margin) - blanking;

	if (range <= 0)
		return (struct claim){ 0, NAN };
	return (struct claim){
		range, s->black ? (s->black / (1 - margin) - blanking) / range : NAN
	};
}

/* How far black is from where a standard puts it. */
static double oddity(struct claim claim, unsigned int lines)
{
	return fmin(fabs(claim.black), lines == 525 ? fabs(claim.black - SETUP) : INFINITY);
}

/* @blanking and @ranges, which are those of sync and burst, are measured, and in codes. */
static struct claim read_claim(const struct sidecar *s, unsigned int lines, double blanking,
			       const double ranges[2])
{
	const struct codes *codes = standard_codes(lines);
	double margin = s->white / codes->white - 1;
	struct claim plain, tape;

	/* The standard codes, with any margin, tell of set-up wherever the signal has strayed. */
	if (margin > -0.001 && margin < 0.5) {
		plain = claim_with(s, codes->blanking, margin);
		if (oddity(plain, lines) < 0.002)
			return plain;
	}
	tape = claim_with(s, blanking, TAPE_MARGIN);
	/* A converted sidecar may have black in the place of blanking. */
	plain = claim_with(s, s->blanking && s->blanking < s->black ? s->blanking : blanking, 0);
	if (oddity(tape, lines) < oddity(plain, lines) + 0.01)
		for (int i = 0; i < 2; i++)
			if (agreement(tape.range, ranges[i]) > agreement(plain.range, ranges[i]))
				return tape;
	return plain;
}

static double support(const double says[LEVEL_SOURCES], enum level_source who)
{
	double depth = says[who], score = 0;

	/* The picture is a last resort, for where all the others would clip it. */
	if (who == LEVEL_PICTURE)
		return depth > says[LEVEL_SYNC] ? -0.5 : -INFINITY;
	for (enum level_source other = LEVEL_SYNC; other <= LEVEL_SIDECAR; other++)
		if (other != who)
			score += agreement(depth, says[other]);
	/* A weak burst under a dim scene is too common to raise the gain for. */
	if (who != LEVEL_BURST || depth > says[LEVEL_SYNC])
		score += 0.9 * agreement(depth, says[LEVEL_PICTURE]);
	if (says[LEVEL_PICTURE] > HEADROOM * depth)
		score -= 1;
	/* Where nothing decides: a sidecar that lowers the gain, or else sync, as a television. */
	if (who == LEVEL_SIDECAR && depth > (1 + DISAGREE) * says[LEVEL_SYNC])
		return score + 0.4;
	return who == LEVEL_SYNC ? score + 0.2 : score;
}

static enum level_source elect(const double says[LEVEL_SOURCES])
{
	enum level_source best = LEVEL_SYNC;

	/* From the last, and with a lead, so that the sidecar's exact figure beats the burst. */
	for (enum level_source who = LEVEL_PICTURE; who > LEVEL_SYNC; who--) {
		double lead = best == LEVEL_SYNC ? 0 : 0.1;

		if (says[who] > 0 && support(says, who) > support(says, best) + lead)
			best = who;
	}
	return fabs(says[best] / says[LEVEL_SYNC] - 1) < CLOSE ? LEVEL_SYNC : best;
}

/* Whether a part of the file, such as one recording on a tape, needs the sidecar's word. */
static bool needed_in_part(const struct tour *tour, double sidecar, double share)
{
	unsigned int count = 0;

	for (const struct glance *g = tour->glances; g < tour->glances + tour->count; g++) {
		const double says[LEVEL_SOURCES] = {
			0, g->sync, g->burst.depth, sidecar, g->brightest * share
		};

		count += !agreement(g->sync, sidecar) && elect(says) == LEVEL_SIDECAR;
	}
	return count > 1;
}

/* A black level of the sidecar's own is followed unless the picture shows it to be wrong. */
static void place_black(struct levels *levels, double black, double darkest, double share,
			bool forced)
{
	double setup = levels->setup == SETUP_7_5 ? SETUP : 0, range = levels->depth / share;
	double gap = darkest / range - black;

	if (!(fabs(black - setup) > CLOSE && fabs(black) < 0.2))
		return;
	if (!forced && (gap < -0.02 || (black < setup && gap > 0.02)))
		return;
	levels->depth *= (1 - black) / (1 - setup);
	levels->lift = range - levels->depth / share;
}

static void tell(const struct levels *levels, const double says[LEVEL_SOURCES], const char *name)
{
	double sync = says[LEVEL_SYNC], burst = says[LEVEL_BURST];

	if (levels->source != LEVEL_SYNC && !agreement(sync, says[levels->source]))
		notice("%s: sync has %.0f%% of the depth that the %s implies, which sets the level",
		       name, 100 * sync / says[levels->source], level_names[levels->source]);
	if (levels->source == LEVEL_SYNC && !says[LEVEL_SIDECAR] && !agreement(sync, burst) &&
	    agreement(burst, says[LEVEL_PICTURE]) > 0.5)
		notice("%s: burst and white have %.0f%% of the level of sync; see --levels", name,
		       100 * burst / sync);
}

int levels_weigh(struct levels *levels, const struct tour *tour, const struct sidecar *sidecar,
		 unsigned int lines, enum level_source wanted, const char *name)
{
	double share = sync_share(lines), gain = sidecar->gain ?: 1;
	double says[LEVEL_SOURCES] = {
		[LEVEL_SYNC] = OVER_TOUR(tour, sync, 0.5),
		[LEVEL_BURST] = over_tour(tour, offsetof(struct glance, burst.depth), 0.5, false),
		[LEVEL_PICTURE] = OVER_TOUR(tour, brightest, 0.94) * share,
	};
	const double ranges[] = {
		says[LEVEL_SYNC] * gain / share, says[LEVEL_BURST] * gain / share
	};
	double blanking = OVER_TOUR(tour, blanking, 0.5);
	struct claim claim = { 0, NAN };

	if (sidecar->white)
		claim = read_claim(sidecar, lines, blanking * gain + sidecar->offset, ranges);
	says[LEVEL_SIDECAR] = claim.range / gain * share;
	/* No amplifier makes up for more than this, and no true witness asks for it. */
	for (enum level_source who = LEVEL_BURST; who < LEVEL_SOURCES; who++)
		if (!(says[who] > says[LEVEL_SYNC] / 8 && says[who] < says[LEVEL_SYNC] * 8))
			says[who] = 0;
	if (wanted && !says[wanted])
		return fail("%s has no %s to take the level from", name,
			    wanted == LEVEL_SIDECAR ? "white level in a sidecar" :
						      level_names[wanted]);

	*levels = (struct levels){
		.blanking = blanking, .sync = says[LEVEL_SYNC], .source = wanted ?: elect(says),
	};
	if (!wanted && levels->source == LEVEL_SYNC &&
	    agreement(levels->sync, says[LEVEL_SIDECAR]) > 0.5 &&
	    needed_in_part(tour, says[LEVEL_SIDECAR], share))
		levels->source = LEVEL_SIDECAR;
	levels->depth = says[levels->source];
	if (lines == 525 && !isnan(claim.black))
		levels->setup = claim.black > SETUP / 2 ? SETUP_7_5 : SETUP_NONE;
	if (wanted == LEVEL_SIDECAR ||
	    (!wanted && agreement(levels->depth, says[LEVEL_SIDECAR]) > 0.5))
		place_black(levels, claim.black, OVER_TOUR(tour, darkest, 0.06), share, wanted);
	if (!wanted)
		tell(levels, says, name);
	return 0;
}
