// SPDX-License-Identifier: GPL-2.0
/*
 * The TA8880's video section and output stage. The board's digitiser takes 2 V
 * at the RGB pins for black and 5.7 V for white, which is what a standard signal
 * gives with the controls at their centres.
 */

#include "../../dsp/inset.h"
#include "ta8880.h"

#define MILLIVOLTS(mv)		((mv) * DSP_PIXEL_WHITE / 3700)

/* The white peak limiter holds the pins at 6 V. */
#define WHITE_PEAK		MILLIVOLTS(4000)

/* The sharpness circuit delays luma, and not colour. */
#define SHARPNESS_DELAY_NS	125

/* YNR removes detail of up to 5 IRE. */
#define YNR_LIMIT		512

/* The board's flyback pulse blanks from 1.5 us before the sync edge to 9.5 us after. */
static const struct {
	int left, right;
} unblanked[2] = { { 0, 712 }, { 6, 716 } };

static const struct dsp_colour black_colour;

static const struct dsp_colour backs[] = {
	[TA8880_BACK_WHITE] = { DSP_PIXEL_WHITE, 0, 0 },
	[TA8880_BACK_RED] = { 4191, -2419, DSP_PIXEL_CHROMA / 2 },
	[TA8880_BACK_BLUE] = { 1598, DSP_PIXEL_CHROMA / 2, -1166 },
};

/* The level @percent of the way from black to white. */
static s16 level(const struct ta8880 *chip, s32 percent)
{
	return chip->black + chip->white * percent / 100;
}

/*
 * Pin 57 sets where black stretch starts: nowhere at 2.1 V, and 50 IRE at
 * 3.15 V. Its gain, at most 1.4, takes the last field's darkest part to black.
 */
static void set_black_stretch(struct ta8880 *chip, u32 microvolts)
{
	s32 start = clamp_t(s32, microvolts / 21000 - 100, 0, 100);
	struct ta8880_video *video = &chip->video;
	s32 room = video->darkest - chip->black, span;

	video->knees.black = level(chip, start);
	video->knees.stretch = 0;
	span = video->knees.black - video->darkest;
	if (start && video->count && room > 0)
		video->knees.stretch = span * 2 <= room * 5 ? 13107 : room * 32768 / span;
}

/*
 * Pin 56 sets where gamma starts: 50 IRE at 3.5 V, and nowhere from 5 V. The
 * slope is -3 dB from there, and -6 dB from 40 IRE higher.
 */
static void set_gamma(struct ta8880 *chip, u32 microvolts)
{
	s32 start = clamp_t(s32, 50 + ((s32)(microvolts / 1000) - 3500) / 20, 0, 120);
	struct dsp_knees *knees = &chip->video.knees;
	bool on = microvolts < 5000000;

	knees->white[0] = level(chip, start);
	knees->white[1] = level(chip, min(start + 40, 150));
	knees->compress[0] = on ? 9570 : 0;
	knees->compress[1] = on ? 6775 : 0;
}

/* The peaking gain is -0.14 at code 0, none at 0x10, 0.14 at the centre and 1 at the top. */
static s16 sharpness(s32 code)
{
	if (code < 0x20)
		return (code - 0x10) * 288;
	return 4608 + (code - 0x20) * 908;
}

/* Brightness spans 1.5 V each way. The outputs also follow the ABL pin, 53, volt for volt. */
static s16 brightness(const struct stage *stage)
{
	s32 abl = (s32)min(stage->config.pins[TA8880_PIN_ABL], 4000U) - TA8880_OPEN_PIN_MV;

	return MILLIVOLTS(1500) * ((s32)stage_field(stage, TA8880_BRIGHTNESS) - 0x80) / 0x80 +
	       MILLIVOLTS(abl);
}

/* The board scales the luma that goes beside the colour-difference pins to standard levels. */
static void prepare_board_luma(struct ta8880 *chip)
{
	struct ta8880_video *video = &chip->video;

	video->gain = DIV_ROUND_CLOSEST(DSP_PIXEL_WHITE * DSP_UNITY, chip->white);
	video->offset = -(chip->black * video->gain / DSP_UNITY);
}

void ta8880_video_prepare(struct stage *stage)
{
	struct ta8880 *chip = stage->state;
	struct ta8880_video *video = &chip->video;
	const u32 *pins = stage->config.pins;
	bool bypassed = stage_field(stage, TA8880_SHARPNESS_OFF);
	s32 restoration = clamp_t(u32, pins[TA8880_PIN_DC_RESTORATION], 50, 150);
	s32 mean = video->count ? video->sum / video->count - chip->black : 0;
	s32 black = chip->black + mean * (100 - restoration) / 100;

	if (ta8880_gives_differences(stage)) {
		prepare_board_luma(chip);
		return;
	}

	set_black_stretch(chip, pins[TA8880_PIN_BLACK_STRETCH]);
	set_gamma(chip, pins[TA8880_PIN_GAMMA]);
	video->bend = video->knees.stretch || video->knees.compress[0];
	video->watch = pins[TA8880_PIN_BLACK_STRETCH] || restoration != 100;
	video->darkest = DSP_Y_MAX;
	video->sum = 0;
	video->count = 0;

	video->sharpness = bypassed ? 0 : sharpness(stage_field(stage, TA8880_SHARPNESS));
	/* The board's luma delay line is shorter by the circuit's delay, unless it is bypassed. */
	video->early = dsp_time(stage->stream, SHARPNESS_DELAY_NS) *
		       (bypassed - !!pins[TA8880_PIN_BYPASSED]);
	video->brightness = brightness(stage);
	video->gain = DIV_ROUND_CLOSEST(DSP_PIXEL_WHITE * ta8880_contrast(stage), chip->white);
	video->offset = clamp(video->brightness - black * video->gain / DSP_UNITY,
			      -DSP_SCALE_MAX / 2, DSP_SCALE_MAX / 2);
}

/* The detectors for black stretch and DC restoration are slow: a few pixels tell them enough. */
static void watch(struct ta8880_video *video, const s16 *y)
{
	for (int i = 24; i < DSP_ROW_WIDTH - 24; i += 16) {
		s32 mean = (y[i] + y[i + 1] + y[i + 2] + y[i + 3]) / 4;

		video->darkest = min_t(s32, video->darkest, mean);
		video->sum += mean;
		video->count++;
	}
}

/* A filter reads past a row's ends: repeat the pixels there. */
static const s16 *extend(s16 *y)
{
	for (int i = 1; i <= 2; i++) {
		y[-i] = y[0];
		y[DSP_ROW_WIDTH - 1 + i] = y[DSP_ROW_WIDTH - 1];
	}
	return y;
}

void ta8880_video_row(struct stage *stage, struct dsp_row *row, const s16 *in, struct dsp_grid grid)
{
	unsigned int mute = stage_field(stage, TA8880_MUTE);
	struct ta8880 *chip = stage->state;
	struct ta8880_video *video = &chip->video;
	s16 *y = dsp_samples_of(&video->work[0]), *spare = dsp_samples_of(&video->work[1]);

	if (ta8880_gives_differences(stage)) {
		dsp_call(dsp_resample, y, in, DSP_ROW_WIDTH, grid, &chip->resampler);
		dsp_call(dsp_scale, row->y, y, DSP_ROW_WIDTH, video->gain, video->offset);
		return;
	}
	if (mute == TA8880_MUTE_Y || mute == TA8880_MUTE_YC) {
		dsp_call(dsp_fill, row->y, video->brightness, DSP_ROW_WIDTH);
		return;
	}
	grid.first += video->early;
	dsp_call(dsp_resample, y, in, DSP_ROW_WIDTH, grid, &chip->resampler);
	if (video->watch && row->row % 2 && row->row >= 8 &&
	    row->row + 8 < dsp_field_rows(row->is_60hz))
		watch(video, y);
	if (stage_field(stage, TA8880_YNR)) {
		dsp_call(dsp_core_detail, spare, extend(y), DSP_ROW_WIDTH, YNR_LIMIT);
		swap(y, spare);
	}
	if (video->bend)
		dsp_call(dsp_bend, y, DSP_ROW_WIDTH, &video->knees);
	if (video->sharpness) {
		dsp_call(dsp_sharpen, spare, extend(y), DSP_ROW_WIDTH, video->sharpness);
		swap(y, spare);
	}
	dsp_call(dsp_scale, row->y, y, DSP_ROW_WIDTH, video->gain, video->offset);
}

/*
 * The external input, pins 22 to 24. Unicolor and ACL act on it with a law of
 * their own, -17.5 dB to +2.5 dB. Brightness and ABL set its black level too.
 */
static void insert_external(struct stage *stage, struct dsp_row *row)
{
	struct ta8880_video *video = &((struct ta8880 *)stage->state)->video;
	s32 gain = ta8880_gain(ta8880_unicolor(stage), 546, 5462);
	struct dsp_row *pixels = &video->insert.pixels;

	if (!stage_take_insert(stage, row, &video->insert))
		return;
	if (video->insert.yuv)
		dsp_row_take_as_rgb(pixels);
	if (gain != DSP_UNITY || video->brightness) {
		dsp_call(dsp_scale, pixels->y, pixels->y, DSP_ROW_WIDTH, gain, video->brightness);
		dsp_call(dsp_scale, pixels->cb, pixels->cb, DSP_ROW_CHROMA, gain, 0);
		dsp_call(dsp_scale, pixels->cr, pixels->cr, DSP_ROW_CHROMA, gain, 0);
	}
	chip_insert_show(row, &video->insert);
}

static void blank_flyback(struct dsp_row *row)
{
	dsp_row_paint(row, 0, unblanked[row->is_60hz].left, black_colour);
	dsp_row_paint(row, unblanked[row->is_60hz].right, DSP_ROW_WIDTH, black_colour);
}

/* Behind the colour-difference pins the board blanks by the sand-castle pulse of pin 10. */
static void output_differences(struct dsp_row *row)
{
	if (!row->locked)
		dsp_row_paint(row, 0, DSP_ROW_WIDTH, black_colour);
	blank_flyback(row);
}

static void output_rgb(struct stage *stage, struct dsp_row *row)
{
	unsigned int back = stage_field(stage, TA8880_BLUE_BACK);
	const u32 *pins = stage->config.pins;

	/* The board mutes the picture while there is no sync. */
	if (back || !row->locked)
		dsp_row_paint(row, 0, DSP_ROW_WIDTH, backs[back]);
	if (stage->insert || stage->overlay)
		insert_external(stage, row);
	if (stage_field(stage, TA8880_MUTE) == TA8880_MUTE_RGB || pins[TA8880_PIN_MUTE])
		dsp_row_paint(row, 0, DSP_ROW_WIDTH, black_colour);
	if (!stage_field(stage, TA8880_WPL_OFF))
		dsp_call(dsp_limit_white, row, WHITE_PEAK);
	if (stage_field(stage, TA8880_BLK_OFF))
		return;
	if (pins[TA8880_PIN_BLANKING])
		dsp_row_paint(row, 0, DSP_ROW_WIDTH, black_colour);
	else
		blank_flyback(row);
}

void ta8880_output(struct stage *stage, struct dsp_row *row)
{
	if (ta8880_gives_differences(stage))
		output_differences(row);
	else
		output_rgb(stage, row);
}
