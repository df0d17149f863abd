// SPDX-License-Identifier: GPL-2.0
/* The TA8880's chroma section: crystal search, identification, killer and demodulation. */

#include "ta8880.h"

/* The demodulators are 3 dB down at 1.4 MHz; the datasheet allows 0.5 to 1.5. */
#define CHROMA_CUTOFF_HZ	1750000

/*
 * A standard burst is 100 mV at the pin. Colour goes at 0.5 mV and comes back
 * at 2.5 mV; for SECAM it goes at 1% of the carrier.
 */
#define KILLER_ON		(DSP_BURST * 16 / 200)
#define KILLER_OFF		(DSP_BURST * 16 / 40)
#define SECAM_KILLER		(DSP_SECAM_CARRIER * 16 / 100)

#define GATE_SHIFT_NS		500
#define BELL_STEP_HZ		35000
#define MINUS_1_DB		3651

static struct ta8880_chroma *chroma_of(const struct stage *stage)
{
	return &((struct ta8880 *)stage->state)->chroma;
}

/* The crystals for pin 44. A board that has the flag and names none has both. */
static u32 mn_xtals(const struct stage *stage)
{
	const u32 *pins = stage->config.pins;

	if (pins[TA8880_PIN_MN_XTAL_HZ])
		return pins[TA8880_PIN_MN_XTAL_HZ];
	return pins[TA8880_PIN_MN_XTAL] ? TA8880_HAS_PAL_M | TA8880_HAS_PAL_N : 0;
}

static bool has_mn_xtal(const struct stage *stage)
{
	return mn_xtals(stage);
}

static unsigned int search_fields(const struct stage *stage)
{
	return stage_field(stage, TA8880_SEARCH) ? 8 : 4;
}

/* A board with both M/N crystals switches by the field rate. With neither, nothing oscillates. */
static u32 xtal_hz(const struct stage *stage, enum ta8880_xtal xtal)
{
	const struct ta8880 *chip = stage->state;

	if (xtal != TA8880_XTAL_MN)
		return xtal == TA8880_XTAL_443 ? DSP_FSC_PAL : DSP_FSC_NTSC;

	switch (mn_xtals(stage)) {
	case 0:
		return 0;
	case TA8880_HAS_PAL_M:
		return DSP_FSC_PAL_M;
	case TA8880_HAS_PAL_N:
		return DSP_FSC_PAL_N;
	default:
		return chip->vertical.place.is_60hz ? DSP_FSC_PAL_M : DSP_FSC_PAL_N;
	}
}

static enum ta8880_xtal first_xtal(const struct stage *stage)
{
	return stage->stream->rate > 2 * (DSP_FSC_NTSC + DSP_FSC_PAL) ? TA8880_XTAL_443 :
									TA8880_XTAL_358;
}

/* Where colour is likeliest to appear: where it was, or else at a quarter of the sample rate. */
static enum ta8880_xtal home_xtal(const struct stage *stage)
{
	enum ta8880_xtal home = stage_field(stage, TA8880_XTAL_MODE) ?: chroma_of(stage)->home;
	s32 quarter = stage->stream->rate / 4, mn = xtal_hz(stage, TA8880_XTAL_MN);

	if (home)
		return home;
	home = first_xtal(stage);
	return abs(mn - quarter) < abs((s32)xtal_hz(stage, home) - quarter) ? TA8880_XTAL_MN : home;
}

void ta8880_chroma_init(struct stage *stage)
{
	struct ta8880_chroma *chroma = chroma_of(stage);

	dsp_demod_init(&chroma->demod, stage->stream, CHROMA_CUTOFF_HZ);
	dsp_secam_init(&chroma->secam, stage->stream);
	chroma->xtal = first_xtal(stage);
	chroma->hz = U32_MAX;
}

static bool allowed(const struct stage *stage, enum ta8880_system system)
{
	unsigned int forced = stage_field(stage, TA8880_COLOR_SYSTEM);

	return !forced || forced == system;
}

/* SECAM's filters are calibrated from the 4.43 MHz crystal. Its detector rests during PAL. */
static bool secam_watched(const struct stage *stage)
{
	const struct ta8880_chroma *chroma = chroma_of(stage);

	if (!chroma->system && home_xtal(stage) == TA8880_XTAL_443)
		return true;
	return chroma->xtal == TA8880_XTAL_443 && chroma->system != DSP_SYSTEM_PAL;
}

static void select_xtal(struct stage *stage, enum ta8880_xtal xtal)
{
	struct ta8880_chroma *chroma = chroma_of(stage);
	u32 hz = xtal_hz(stage, xtal);

	chroma->xtal = xtal;
	if (hz == chroma->hz)
		return;
	chroma->hz = hz;
	chroma->system = DSP_SYSTEM_NONE;
	dsp_burst_tune(&chroma->burst, stage->stream, hz);
}

/* SECAM's carrier can pass for an NTSC burst, so SECAM is ruled out first. */
static enum dsp_system past_killer(const struct stage *stage, const struct dsp_burst *burst)
{
	const struct ta8880_chroma *chroma = chroma_of(stage);
	bool pal = burst->system == DSP_SYSTEM_PAL;

	if (chroma->secam.found) {
		if (has_mn_xtal(stage) || !allowed(stage, TA8880_SYSTEM_SECAM) ||
		    chroma->secam.level < SECAM_KILLER ||
		    (stage_field(stage, TA8880_S_ID) && !chroma->secam.field_ident))
			return DSP_SYSTEM_NONE;
		return DSP_SYSTEM_SECAM;
	}
	if (chroma->system && chroma->system != burst->system)
		return DSP_SYSTEM_NONE;
	if (!allowed(stage, pal ? TA8880_SYSTEM_PAL : TA8880_SYSTEM_NTSC) ||
	    burst->level < (chroma->system ? KILLER_ON : KILLER_OFF))
		return DSP_SYSTEM_NONE;
	return burst->system;
}

static void open_killer(struct stage *stage, enum dsp_system system, enum ta8880_xtal xtal)
{
	struct ta8880_chroma *chroma = chroma_of(stage);

	select_xtal(stage, system == DSP_SYSTEM_SECAM ? TA8880_XTAL_443 : xtal);
	chroma->system = system;
}

/* A field has ended. The search waits while there is no signal. */
void ta8880_chroma_identify(struct stage *stage, bool had_signal)
{
	struct ta8880_chroma *chroma = chroma_of(stage);
	unsigned int last = has_mn_xtal(stage) ? TA8880_XTAL_MN : TA8880_XTAL_358;

	dsp_burst_field(&chroma->burst);
	dsp_secam_field(&chroma->secam);
	chroma->system = past_killer(stage, &chroma->burst);
	if (chroma->system) {
		open_killer(stage, chroma->system, chroma->xtal);
		chroma->home = chroma->xtal;
	}
	chroma->fields = min(chroma->fields + 1, 255U);
	chroma->held = chroma->system ? min(chroma->held + 1, 255U) : 0;
	chroma->dwell = chroma->system ? 0 : chroma->dwell + had_signal;
	if (chroma->dwell >= search_fields(stage)) {
		chroma->xtal = chroma->xtal >= last ? TA8880_XTAL_443 : chroma->xtal + 1;
		chroma->dwell = 0;
	}
}

bool ta8880_chroma_settled(const struct stage *stage)
{
	const struct ta8880_chroma *chroma = chroma_of(stage);

	return chroma->held >= 3 ||
	       chroma->fields > 2 + (2 + has_mn_xtal(stage)) * search_fields(stage);
}

/* Tint turns NTSC by -44 to +32 degrees. */
static u32 tint(const struct stage *stage)
{
	s32 code = (s32)stage_field(stage, TA8880_TINT) - 0x40;

	return code * (code < 0 ? DSP_DEGREES(44) / 0x40 : DSP_DEGREES(32) / 0x3f);
}

/* The colour control, -54 dB to +6 dB, and unicolor act behind pins 37 and 38 (notes 16, 17). */
static u32 matrix_gain(const struct stage *stage)
{
	if (ta8880_gives_differences(stage))
		return DSP_UNITY;
	return ta8880_gain(stage_field(stage, TA8880_COLOR), 8, 2 * DSP_UNITY) *
	       ta8880_contrast(stage) / DSP_UNITY;
}

static void set_gains(struct stage *stage)
{
	static const u16 secam_amplitude[] = { 3329, MINUS_1_DB, DSP_UNITY, 4596 };
	const struct ta8880 *chip = stage->state;
	struct ta8880_chroma *chroma = chroma_of(stage);
	u64 acc = dsp_burst_gain(&chroma->burst);
	u32 gain = matrix_gain(stage);

	if (stage_field(stage, TA8880_PN_AMPLITUDE))
		acc = acc * MINUS_1_DB / DSP_UNITY;
	chroma->axes = dsp_axes_standard(chip->white);
	for (int i = 0; i < 2; i++)
		chroma->axes.gain[i] = chroma->axes.gain[i] * acc * gain / DSP_UNITY / DSP_UNITY;
	chroma->axes.hue = chroma->system == DSP_SYSTEM_NTSC ? tint(stage) : 0;

	/* A step is 3.5 mV, where 75% bars (168 codes) are 580 mV of B-Y and 680 mV of R-Y. */
	chroma->secam_gain = gain * secam_amplitude[stage_field(stage, TA8880_SECAM_AMPLITUDE)] /
			     DSP_UNITY;
	chroma->secam_black[0] = ((s32)stage_field(stage, TA8880_SECAM_BLACK_BY) - 8) * 65 *
				 (s32)gain / DSP_UNITY;
	chroma->secam_black[1] = ((s32)stage_field(stage, TA8880_SECAM_BLACK_RY) - 8) * 55 *
				 (s32)gain / DSP_UNITY;
}

void ta8880_chroma_prepare(struct stage *stage, u32 period)
{
	static const u8 status_codes[] = {
		[DSP_SYSTEM_NONE] = TA8880_SYSTEM_NONE,
		[DSP_SYSTEM_PAL] = TA8880_SYSTEM_PAL,
		[DSP_SYSTEM_NTSC] = TA8880_SYSTEM_NTSC,
		[DSP_SYSTEM_SECAM] = TA8880_SYSTEM_SECAM,
	};
	s32 bell = DSP_SECAM_BELL_HZ + ((s32)stage_field(stage, TA8880_BELL_F0) - 4) * BELL_STEP_HZ;
	s32 shift = dsp_samples(stage->stream, GATE_SHIFT_NS);
	struct ta8880_chroma *chroma = chroma_of(stage);
	struct ta8880 *chip = stage->state;

	select_xtal(stage, stage_field(stage, TA8880_XTAL_MODE) ?: chroma->xtal);
	chroma->burst.delay = stage_field(stage, TA8880_PN_GP) ? shift : 0;
	chroma->secam.delay = stage_field(stage, TA8880_S_GP) ? -shift : 0;
	tvchip_field_set(stage->status, TA8880_STATUS_XTAL, chroma->xtal);
	tvchip_field_set(stage->status, TA8880_STATUS_SYSTEM,
			 stage_field(stage, TA8880_BW) ? 0 : status_codes[chroma->system]);
	if (!chroma->system) {
		chroma->scout.delay = chroma->burst.delay;
		dsp_burst_tune(&chroma->scout, stage->stream, xtal_hz(stage, home_xtal(stage)));
		return;
	}

	set_gains(stage);
	if (chroma->system == DSP_SYSTEM_SECAM)
		dsp_secam_tune(&chroma->secam, &chroma->demod, bell);
	else
		dsp_demod_tune(&chroma->demod, chroma->burst.step);
	dsp_separator_tune(&chip->separator, stage->stream, chroma->system, chroma->hz, period);
}

/*
 * A board part. The chip judges whole fields, and wanders among its crystals while
 * there is no burst. This watches the likeliest one, and brings the chip back to it
 * within the vertical interval.
 */
static bool scout(struct stage *stage, const struct dsp_line *line, const s16 *c)
{
	struct ta8880_chroma *chroma = chroma_of(stage);
	enum ta8880_xtal home = home_xtal(stage);
	enum dsp_system system;

	if (!xtal_hz(stage, home) || chroma->secam.found)
		return false;
	if (!(home == TA8880_XTAL_443 && dsp_secam_scout(&chroma->secam, line, c)) &&
	    !dsp_burst_scout(&chroma->scout, line, c))
		return false;

	system = past_killer(stage, &chroma->scout);
	if (!system)
		return false;
	open_killer(stage, system, home);
	if (system != DSP_SYSTEM_SECAM)
		chroma->burst = chroma->scout;
	return true;
}

bool ta8880_chroma_line(struct stage *stage, const struct dsp_line *line, bool picture)
{
	struct ta8880_chroma *chroma = chroma_of(stage);
	const struct ta8880 *chip = stage->state;
	const s16 *c = line->c ?: line->y;

	if (chroma->hz && chroma->system != DSP_SYSTEM_SECAM)
		dsp_burst_line(&chroma->burst, line, c, picture);
	if (secam_watched(stage))
		dsp_secam_line(&chroma->secam, line, c, &chip->vertical.place);
	return !chroma->system && (line->flags & DSP_LINE_LOCKED) && scout(stage, line, c);
}

void ta8880_chroma_row(struct stage *stage, struct dsp_row *row, const struct dsp_line *line,
		       const s16 *c, struct dsp_grid grid)
{
	struct ta8880_chroma *chroma = chroma_of(stage);
	const struct ta8880 *chip = stage->state;
	bool muted = stage_field(stage, TA8880_MUTE) == TA8880_MUTE_YC &&
		     !ta8880_gives_differences(stage);
	bool red = chroma->secam.red;
	struct dsp_window window;

	if (!chroma->system || stage_field(stage, TA8880_BW) || muted) {
		dsp_call(dsp_fill, row->cb, 0, DSP_ROW_CHROMA);
		dsp_call(dsp_fill, row->cr, 0, DSP_ROW_CHROMA);
	} else if (chroma->system == DSP_SYSTEM_SECAM) {
		dsp_secam_row(&chroma->secam, &chroma->demod, red ? row->cr : row->cb, c, line,
			      grid, &chip->resampler, chroma->secam_gain, chroma->secam_black[red]);
	} else {
		window = dsp_demod_window(line, grid);
		dsp_demod_row(&chroma->demod, row, c, &window, &chroma->burst, &chroma->axes,
			      &chip->resampler);
	}
}
