// SPDX-License-Identifier: GPL-2.0
/* Model of the TC90A67: subcarrier search, NTSC/PAL detector and colour killer. */

#include "../../dsp/maths.h"
#include "tc90a67.h"

/* A standard burst on the scale of the killer's registers, which is ACCNTSC's. */
#define BURST_LEVEL	81
#define DETECTOR_MAX	63
#define PIDREF_MAX	127

u32 tc90a67_subcarrier(enum tc90a67_carrier carrier)
{
	static const u32 hz[] = {
		[TC90A67_CARRIER_PAL_N] = DSP_FSC_PAL_N,
		[TC90A67_CARRIER_PAL_M] = DSP_FSC_PAL_M,
		[TC90A67_CARRIER_NTSC] = DSP_FSC_NTSC,
		[TC90A67_CARRIER_443] = DSP_FSC_PAL,
	};

	return hz[carrier];
}

/* The subcarriers that the search goes through, a bit for each. */
static unsigned int candidates(const struct stage *stage)
{
	switch (stage_field(stage, TC90A67_FSMO)) {
	case TC90A67_SEARCH_NTSC:
		return BIT(TC90A67_CARRIER_NTSC);
	case TC90A67_SEARCH_443_NTSC:
		return BIT(TC90A67_CARRIER_443) | BIT(TC90A67_CARRIER_NTSC);
	case TC90A67_SEARCH_N_M_NTSC:
		return BIT(TC90A67_CARRIER_PAL_N) | BIT(TC90A67_CARRIER_PAL_M) |
		       BIT(TC90A67_CARRIER_NTSC);
	default:
		return BIT(stage_field(stage, TC90A67_FSSEL));
	}
}

static void tune(struct stage *stage, struct tc90a67_colour *colour, enum tc90a67_carrier carrier)
{
	colour->carrier = carrier;
	colour->misses = 0;
	colour->on = false;
	dsp_burst_tune(&colour->burst, stage->stream, tc90a67_subcarrier(carrier));
}

static void try_next(struct stage *stage, struct tc90a67_colour *colour)
{
	unsigned int carrier = colour->carrier;

	do
		carrier = (carrier + 1) % 4;
	while (!(candidates(stage) & BIT(carrier)));
	tune(stage, colour, carrier);
}

void tc90a67_colour_init(struct stage *stage)
{
	struct tc90a67 *pip = stage->state;

	tune(stage, &pip->colour, TC90A67_CARRIER_443);
}

void tc90a67_colour_latch(struct stage *stage)
{
	struct tc90a67 *pip = stage->state;

	if (!(candidates(stage) & BIT(pip->colour.carrier))) {
		try_next(stage, &pip->colour);
		pip->colour.steady = 0;
	}
}

/* The part of the bursts' power that swings from line to line: none for NTSC, all for PAL. */
static unsigned int swing(const struct dsp_burst_sums *sums)
{
	return min_t(s64, div64_s64(sums->swung * DETECTOR_MAX, sums->power + 1), DETECTOR_MAX);
}

/* Runs the detectors on the field that has ended, and says whether it has colour. */
static bool detect(struct stage *stage, struct tc90a67_colour *colour)
{
	struct dsp_burst *burst = &colour->burst;
	unsigned int swung = swing(&burst->sums), level;

	dsp_burst_field(burst);
	if (burst->system == DSP_SYSTEM_NONE)
		return false;

	colour->pal = colour->pal ? swung >= stage_field(stage, TC90A67_NTSON) :
				    swung > stage_field(stage, TC90A67_NTSOFF);
	burst->system = colour->pal ? DSP_SYSTEM_PAL : DSP_SYSTEM_NTSC;

	level = burst->level * BURST_LEVEL / (16 * DSP_BURST);
	if (colour->pal && level + stage_field(stage, TC90A67_PIDREF) < PIDREF_MAX)
		return false;
	return level >= stage_field(stage, colour->on ? TC90A67_KILON : TC90A67_KILOFF);
}

void tc90a67_colour_field(struct stage *stage)
{
	struct tc90a67 *pip = stage->state;
	struct tc90a67_colour *colour = &pip->colour;
	bool on = detect(stage, colour);

	colour->steady = on == colour->on ? min(colour->steady + 1, 255U) : 0;
	colour->on = on;
	if (colour->burst.system != DSP_SYSTEM_NONE)
		colour->misses = 0;
	else if (++colour->misses > stage_field(stage, TC90A67_FSSTM))
		try_next(stage, colour);

	tvchip_field_set(stage->status, TC90A67_STATUS_BCF, colour->carrier);
	tvchip_field_set(stage->status, TC90A67_STATUS_CKIL, !on);
	tvchip_field_set(stage->status, TC90A67_STATUS_PALDET, on && colour->pal);
}

/* Colour has held for a frame, or the longest search has been all the way round. */
bool tc90a67_colour_settled(const struct stage *stage)
{
	const struct tc90a67 *pip = stage->state;
	unsigned int round = 3 * (stage_field(stage, TC90A67_FSSTM) + 1);

	return pip->colour.steady >= (pip->colour.on ? 2 : round + 2);
}
