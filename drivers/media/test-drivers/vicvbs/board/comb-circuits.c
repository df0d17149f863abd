// SPDX-License-Identifier: GPL-2.0
/* The board's circuits at a TC90A80. */

#include <linux/tc90a80.h>

#include "../chips/tc90a80.h"
#include "../dsp/killer.h"
#include "../dsp/skew.h"
#include "circuits.h"

enum {
	HOLD_KILLER,
	HOLD_PV,
	KILLER_HIGH,
	KILLER,
	PSEUDO_V,
	SYNC,
	VBI_BYPASS,
	SKEW_PHASE,
	MIX_SWITCH,
	NUM_PINS
};

static const struct chip_pin pins[NUM_PINS] = {
	[HOLD_KILLER] = { .name = "Board Comb Killer", .id = V4L2_CID_TC90A80_PIN_KILLER },
	[HOLD_PV] = { .name = "Board Comb Pseudo-V", .id = V4L2_CID_TC90A80_PIN_PV },
	[KILLER_HIGH] = { .property = "toshiba,killer-high" },
	[KILLER] = { .name = "Board Comb Burst Killer", .id = V4L2_CID_TC90A80_PIN_BURST_KILLER },
	[PSEUDO_V] = {
		.name = "Board Comb Pseudo-V Pulse", .id = V4L2_CID_TC90A80_PIN_PV_PULSE, .def = 1,
	},
	[SYNC] = { .name = "Board Comb Sync Input", .id = V4L2_CID_TC90A80_PIN_SYNC, .def = 1 },
	[VBI_BYPASS] = {
		.name = "Board Comb VBI Bypass", .id = V4L2_CID_TC90A80_PIN_VBI_BYPASS, .def = 1,
	},
	[SKEW_PHASE] = {
		.name = "Board Comb Skew Phase", .id = V4L2_CID_TC90A80_PIN_SKEW_PHASE, .def = 1,
	},
	[MIX_SWITCH] = {
		.name = "Board Comb Mix Switch", .id = V4L2_CID_TC90A80_PIN_MIX_SWITCH, .def = 1,
	},
};

static const char *const words[NUM_PINS] = {
	[KILLER] = "burst-killer",
	[PSEUDO_V] = "pseudo-v",
	[SYNC] = "sync",
	[VBI_BYPASS] = "vbi-bypass",
	[SKEW_PHASE] = "skew-phase",
	[MIX_SWITCH] = "mix-switch",
};

/**
 * struct comb_state - the circuits at work on one stream
 * @killer:	the burst detector
 * @phase:	keeps the subcarrier unbroken behind the skew corrector
 */
struct comb_state {
	struct dsp_killer killer;
	struct dsp_skew_phase phase;
};

static bool in_vertical_interval(const struct dsp_place *place)
{
	return place->locked && (place->line < place->top ||
				 place->line >= place->top + dsp_field_rows(place->is_60hz));
}

static struct tc90a80_inputs drive(struct stage *stage, const struct dsp_line *line)
{
	struct comb_state *state = circuits_state(stage);
	const u32 *set = circuits_pins(stage);
	bool burstless = set[KILLER] && dsp_killer_line(&state->killer, stage->stream, line);
	bool killer = set[HOLD_KILLER] || burstless;
	bool pv = set[HOLD_PV] || (set[PSEUDO_V] && circuits_pseudo_v(line));
	struct tc90a80_inputs inputs = {
		.csync = set[SYNC],
		.bypass = set[VBI_BYPASS] && in_vertical_interval(&line->place),
		.takes_mix = set[MIX_SWITCH],
	};

	/* The two signals share the pin as two levels, of which the high one wins. */
	if (set[KILLER_HIGH] ? killer : pv)
		inputs.kipvin = TC90A80_HIGH;
	else if (killer || pv)
		inputs.kipvin = TC90A80_MIDDLE;
	return inputs;
}

static bool inverts(struct stage *stage, const struct dsp_line *line, bool stepped)
{
	struct comb_state *state = circuits_state(stage);

	return circuits_pins(stage)[SKEW_PHASE] && dsp_skew_inverts(&state->phase, line, stepped);
}

static const struct tc90a80_circuits ops = {
	.drive = drive,
	.inverts = inverts,
};

const struct board_circuits comb_circuits = {
	.chip = &tc90a80_model,
	.ops = &ops,
	.state_size = sizeof(struct comb_state),
	.pins = pins,
	.num_pins = NUM_PINS,
	.property = "tvchips,tc90a80-circuits",
	.words = words,
};
