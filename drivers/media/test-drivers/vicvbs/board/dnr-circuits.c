// SPDX-License-Identifier: GPL-2.0
/* The board's circuits at a TC90A11. */

#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/tc90a11.h>

#include "../chips/tc90a11/circuits.h"
#include "../dsp/detail.h"
#include "../dsp/killer.h"
#include "../dsp/maths.h"
#include "../dsp/recursive.h"
#include "circuits.h"

#define LINE_SYNC_NS		4700
#define MAX_BLNK_LEAD_NS	1750

/* BT.601 counts 13.5 MHz clocks from the sync edge to the first pixel. */
#define FIRST_PIXEL_60HZ	122
#define FIRST_PIXEL_50HZ	132
#define MAX_ROWS		576

/* &dsp_line.noise for each unit of the Y detector's level on noise alone, with a margin */
#define NOISE_SCALE		72

enum {
	HOLD_KILL,
	OSD,
	HOLD_PVPH,
	DROPOUT_DETECTOR,
	RETURN,
	KILLER,
	PSEUDO_SYNC,
	DROPOUT_MARKS,
	COMB_SYNC,
	PAN_GUARD,
	FAST_START,
	OSD_LEFT,
	OSD_TOP,
	OSD_WIDTH,
	OSD_HEIGHT,
	BLNK_LEAD,
	NUM_PINS
};

const unsigned int dnr_osd_box = OSD_LEFT;

#define CONTROL(text, suffix)	.name = "Board " text, .id = V4L2_CID_TC90A11_PIN_##suffix

static const struct chip_pin pins[NUM_PINS] = {
	[HOLD_KILL] = { CONTROL("DNR Color Killer", KILL) },
	[OSD] = { CONTROL("DNR OSD Blanking", BLNK) },
	[HOLD_PVPH] = { CONTROL("DNR Pseudo Sync", PVPH) },
	[DROPOUT_DETECTOR] = { CONTROL("Dropout Detector", DOC), .def = 1 },
	[RETURN] = { CONTROL("Cross-Color Return", RETURN), .def = 1 },
	[KILLER] = { CONTROL("DNR Burst Killer", BURST_KILLER) },
	[PSEUDO_SYNC] = { CONTROL("DNR Pseudo Sync Pulse", PVPH_PULSE) },
	[DROPOUT_MARKS] = { CONTROL("Dropout Marks", DOC_MARKS), .def = 1 },
	[COMB_SYNC] = { CONTROL("DNR Sync From Comb", COMB_SYNC) },
	[PAN_GUARD] = { CONTROL("DNR Pan Guard", PAN_GUARD), .def = 1 },
	[FAST_START] = { CONTROL("DNR Fast Start", FAST_START), .def = 1 },
	[OSD_LEFT] = { CONTROL("DNR OSD Left", OSD_LEFT), .max = DSP_ROW_WIDTH },
	[OSD_TOP] = { CONTROL("DNR OSD Top", OSD_TOP), .max = MAX_ROWS },
	[OSD_WIDTH] = {
		CONTROL("DNR OSD Width", OSD_WIDTH), .max = DSP_ROW_WIDTH, .def = DSP_ROW_WIDTH,
	},
	[OSD_HEIGHT] = { CONTROL("DNR OSD Height", OSD_HEIGHT), .max = MAX_ROWS, .def = MAX_ROWS },
	[BLNK_LEAD] = { .property = "toshiba,blnk-lead-ns" },
};

static const char *const words[NUM_PINS] = {
	[OSD] = "osd",
	[DROPOUT_DETECTOR] = "dropout-detector",
	[RETURN] = "cross-color-return",
	[KILLER] = "burst-killer",
	[PSEUDO_SYNC] = "pseudo-sync",
	[DROPOUT_MARKS] = "dropout-marks",
	[COMB_SYNC] = "comb-sync",
	[PAN_GUARD] = "pan-guard",
	[FAST_START] = "fast-start",
};

/**
 * struct dnr_state - the circuits at work on one stream
 * @returned:	luma with the cross-colour added
 * @dropout:	the dropout detector, and the pulses on DOC
 * @killer:	the burst detector
 * @last_line:	&dsp_place.line of the previous line
 * @balance:	in this field, samples that moved less a third of all
 * @panning:	that was positive in the last field
 */
struct dnr_state {
	struct dsp_buf returned;
	struct dsp_dropout dropout;
	struct dsp_killer killer;
	u16 last_line;
	s32 balance;
	bool panning;
};

/* Returns the sample at which @pixel begins. The picture's two edges reach into blanking. */
static int sample_of(const struct stage *stage, const struct dsp_line *line, unsigned int pixel)
{
	struct dsp_run picture = tc90a11_picture(stage->stream, !line->place.is_60hz);

	if (!pixel)
		return picture.first;
	if (pixel >= DSP_ROW_WIDTH)
		return picture.end;
	pixel += line->place.is_60hz ? FIRST_PIXEL_60HZ : FIRST_PIXEL_50HZ;
	return dsp_samples(stage->stream, pixel * 2000 / 27);
}

/* A character generator's blanking covers the box behind its text. */
static struct dsp_run osd_blanking(const struct stage *stage, const struct dsp_line *line)
{
	const struct dsp_place *place = &line->place;
	const u32 *set = circuits_pins(stage);
	unsigned int row = place->line - place->top;
	unsigned int left = min_t(u32, set[OSD_LEFT], DSP_ROW_WIDTH);
	unsigned int right = left + min_t(u32, set[OSD_WIDTH], DSP_ROW_WIDTH);
	int lead = dsp_samples(stage->stream, min_t(u32, set[BLNK_LEAD], MAX_BLNK_LEAD_NS));

	if (row >= dsp_field_rows(place->is_60hz))
		return (struct dsp_run){ };
	row = 2 * row + dsp_field_is_lower(place->field, place->is_60hz);
	if (row < set[OSD_TOP] || row - set[OSD_TOP] >= set[OSD_HEIGHT])
		return (struct dsp_run){ };
	return (struct dsp_run){ sample_of(stage, line, left) - lead,
				 sample_of(stage, line, right) - lead };
}

static void follow_fields(struct dnr_state *state, const struct dsp_line *line)
{
	if (line->flags & DSP_LINE_RESTART || !(line->flags & DSP_LINE_LOCKED)) {
		state->balance = 0;
		state->panning = false;
	}
	if (line->place.line < state->last_line) {
		state->panning = state->balance > 0;
		state->balance = 0;
	}
	state->last_line = line->place.line;
}

static struct tc90a11_inputs drive(struct stage *stage, const struct dsp_line *line)
{
	struct dnr_state *state = circuits_state(stage);
	const u32 *set = circuits_pins(stage);
	bool burstless = set[KILLER] && dsp_killer_line(&state->killer, stage->stream, line);
	struct tc90a11_inputs inputs = {
		.kill = set[HOLD_KILL] || burstless,
		.pv = set[HOLD_PVPH] || (set[PSEUDO_SYNC] && circuits_pseudo_v(line)),
		.csync = !set[COMB_SYNC] || line->flags & DSP_LINE_HD,
		.vsync = set[COMB_SYNC] ? line->flags & DSP_LINE_VD :
					  line->place.line < line->place.top,
	};

	if (set[PSEUDO_SYNC])
		inputs.pvph.end = dsp_samples(stage->stream, LINE_SYNC_NS);
	if (set[OSD])
		inputs.blnk = osd_blanking(stage, line);
	follow_fields(state, line);
	return inputs;
}

/* The picture ends in the middle of line 623 of 625, at an equalising pulse. */
static bool is_half_line(const struct dsp_place *place)
{
	return !place->is_60hz && place->field &&
	       place->line + 1U == place->top + dsp_field_rows(false);
}

static const struct dsp_dropout *doc(struct stage *stage, const struct dsp_line *line,
				     const struct dsp_extent *window)
{
	struct dsp_dropout *dropout = &((struct dnr_state *)circuits_state(stage))->dropout;
	int white = line->place.is_60hz ? DSP_WHITE_525 : DSP_WHITE_625, count = window->count;
	const u32 *set = circuits_pins(stage);
	bool found = set[DROPOUT_DETECTOR] && !is_half_line(&line->place) &&
		     dsp_call(dsp_dropout_find, dropout, line->y + window->first, white, count);

	if (!set[DROPOUT_MARKS] || !line->num_dropouts)
		return found ? dropout : NULL;

	if (!found)
		memset(dropout->pulse, 0, count * sizeof(*dropout->pulse));
	for (unsigned int i = 0; i < line->num_dropouts; i++) {
		int first = line->dropouts[i].first - DSP_DROPOUT_GUARD - window->first;
		int end = line->dropouts[i].end + DSP_DROPOUT_GUARD - window->first;

		for (int at = max(first, 0); at < min(end, count); at++)
			dropout->pulse[at] = -1;
	}
	return dropout;
}

static bool watch(struct stage *stage, const struct dsp_motion *motion, int offset,
		  unsigned int count)
{
	struct dnr_state *state = circuits_state(stage);
	int moving = dsp_call(dsp_motion_count, motion, offset, count);

	state->balance += moving - (int)count / 3;
	return circuits_pins(stage)[FAST_START] && moving > count / 2;
}

/*
 * When the whole picture moves, its faint parts move too, below the offset.
 * Then only as much of a difference is let pass as the noise on sync explains.
 */
static void tighten(struct dsp_motion_curve *curve, const struct dsp_line *line)
{
	int noise = line->noise / NOISE_SCALE;

	if (curve->offset == DSP_MOTION_NEVER || curve->offset <= noise)
		return;
	curve->step = max(curve->step * noise / curve->offset, 2);
	curve->offset = noise;
}

static void steer(struct stage *stage, const struct dsp_line *line, unsigned int depth,
		  struct dsp_motion_rule *rule, int *k)
{
	const struct dnr_state *state = circuits_state(stage);
	const u32 *set = circuits_pins(stage);

	if (set[PAN_GUARD] && state->panning)
		tighten(&rule->luma, line);
	/* While the memory fills, all that it has seen gets the same weight. */
	if (set[FAST_START])
		*k = min_t(int, *k, DSP_K_ONE * depth / (depth + 1));
}

/*
 * A separator ahead of the chip leaves fine luma in C. Frame CNR takes it out as cross-colour,
 * and this adds it to Y again. From an S-Video source that would bring only chroma noise.
 */
static const s16 *luma(struct stage *stage, const s16 *y, const s16 *c, const s16 *filtered,
		       unsigned int count)
{
	struct dnr_state *state = circuits_state(stage);

	if (!circuits_pins(stage)[RETURN] || stage->stream->svideo)
		return y;
	dsp_call(dsp_detail_return, state->returned.s, y, c, filtered, count);
	return state->returned.s;
}

static const struct tc90a11_circuits ops = {
	.drive = drive,
	.doc = doc,
	.watch = watch,
	.steer = steer,
	.luma = luma,
};

const struct board_circuits dnr_circuits = {
	.chip = &tc90a11_model,
	.ops = &ops,
	.state_size = sizeof(struct dnr_state),
	.pins = pins,
	.num_pins = NUM_PINS,
	.property = "tvchips,tc90a11-circuits",
	.words = words,
};
