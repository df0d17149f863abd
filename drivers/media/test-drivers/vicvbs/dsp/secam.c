// SPDX-License-Identifier: GPL-2.0
/*
 * SECAM, with the figures of ITU-R BT.470. The carrier is moved to zero
 * frequency first, where the bell filter is a plain low-pass on each of two
 * components and everything runs at half the sample rate.
 */

#include <linux/string.h>

#include "maths.h"
#include "secam.h"

static const u32 rest_hz[2] = { 4250000, 4406250 };

/* Deviation for a Cb or Cr of one: 230 kHz x 1.505 x 1.772, and 280 kHz x -1.902 x 1.402 */
static const s32 deviation_hz[2] = { 613378, -746649 };

/* The carrier runs unmodulated from 5.6 us until the picture. Two gates lie in that. */
#define CARRIER_NS		5600
#define GATE_START_NS		6200
#define GATE_NS			1600

/* The field identification is steady in the second half of its lines. */
#define FIELD_IDENT_FIRST	6
#define FIELD_IDENT_LAST	15

/* The measurement's own error. Less than this is taken as none, and twice this in full. */
#define DETUNE_DOUBT_HZ		5000

#define SCOUT_LINES		3
#define SCOUT_LEVEL		(DSP_SECAM_CARRIER * 16 / 4)

/* The carrier's amplitude after the bell filter, which suits the discriminator. */
#define WORKING_LEVEL		2200

/*
 * (1 + jf/zero) / (1 + jf/pole) at half the stream's rate. The sampled pole
 * passes (1 - a) / 2 at once, which is taken off the direct share.
 */
static void design_shelf(struct dsp_shelf *shelf, const struct dsp_stream *stream, u32 pole_hz,
			 u32 zero_hz)
{
	s32 w = div_u64(pole_hz * 411775ULL, stream->rate);
	s32 a = 32768 * (65536LL - w) / (65536 + w);
	s32 power[17] = { 32768 }, near = 0, far = 0;
	s32 floor = 32768LL * pole_hz / zero_hz, early = (32768 - a) * 32768 / (32768 + a);

	for (int i = 1; i <= 16; i++)
		power[i] = (power[i - 1] * a + 16384) >> 15;
	for (int i = 0; i < 4; i++) {
		near += power[i];
		far += power[4 * i];
	}
	for (int i = 0; i < 4; i++) {
		shelf->near[i] = DIV_ROUND_CLOSEST(power[i] * 32768, near);
		shelf->far[i] = DIV_ROUND_CLOSEST(power[4 * i] * (32768 - power[16]), far);
	}
	shelf->feedback = power[16];
	shelf->direct = (floor - early) * 32768 / (32768 - early);
}

void dsp_secam_init(struct dsp_secam *secam, const struct dsp_stream *stream)
{
	secam->stream = stream;
	secam->position = dsp_samples(stream, GATE_START_NS);
	dsp_gate_init(&secam->gate, dsp_phase_step(stream, (rest_hz[0] + rest_hz[1]) / 2),
		      dsp_samples(stream, GATE_NS));
	/*
	 * The encoder's (1 + j16F) / (1 + j1.26F), inverted, where F is 2 f / f0 near
	 * f0. A Q of 13.5 for 16 is the closest that the TA8880's bell response allows.
	 */
	design_shelf(&secam->bell, stream, DSP_SECAM_BELL_HZ / 27, DSP_SECAM_BELL_HZ * 50 / 126);
	design_shelf(&secam->deemphasis, stream, 85000, 255000);
	/* The discriminator gives 65536 x 2 pi f / rate. */
	for (int i = 0; i < 2; i++)
		secam->scale[i] = div64_s64((s64)DSP_PIXEL_CHROMA * DSP_UNITY * stream->rate,
					    411775LL * deviation_hz[i]);
}

void dsp_secam_tune(struct dsp_secam *secam, struct dsp_demod *demod, u32 hz)
{
	s32 excess = max(abs(secam->detune) - DETUNE_DOUBT_HZ, 0);
	s32 shift = clamp(secam->detune, -2 * excess, 2 * excess);

	dsp_demod_tune(demod, dsp_phase_step(secam->stream, hz + shift));
	for (int i = 0; i < 2; i++) {
		s32 step = dsp_phase_step(secam->stream, rest_hz[i] + shift) - demod->step;

		secam->rest[i] = step * 411775LL >> 32;
	}
}

static struct dsp_secam_tone measure(const struct dsp_secam *secam, const s16 *x, int distance)
{
	struct dsp_vector a = dsp_gate_measure(&secam->gate, x);
	struct dsp_vector b = dsp_gate_measure(&secam->gate, x + distance);
	u32 first = dsp_angle(a.x, a.y), second = dsp_angle(b.x, b.y);
	s32 earlier = dsp_length(a.x, a.y, first), level = dsp_length(b.x, b.y, second);

	return (struct dsp_secam_tone){
		.turn = second - first - distance * secam->gate.step,
		.level = level > earlier / 2 && earlier > level / 2 ? level : 0,
	};
}

/* The sign of @turn, if its size is between @least and @most degrees; else 0. */
static int side(s32 turn, int least, int most)
{
	u32 size = dsp_angle_size(turn);

	if (size < DSP_DEGREES(least) || size > DSP_DEGREES(most))
		return 0;
	return turn > 0 ? 1 : -1;
}

/* On which side of the middle between the carriers is @tone? */
static int side_of_middle(const struct dsp_secam *secam, struct dsp_secam_tone tone, int distance)
{
	u32 middle = div_s64((s64)secam->detune * distance * (1LL << 32), secam->stream->rate);

	return tone.level ? side(tone.turn - middle, 20, 110) : 0;
}

static void take_field_ident(struct dsp_secam *secam, const s16 *x)
{
	int distance = secam->gate.length / 3;
	struct dsp_secam_tone tone = measure(secam, x, distance);
	int now = side_of_middle(secam, tone, distance);

	secam->field_hits += now * secam->last < 0 && tone.level > secam->level / 2;
	secam->last = now;
	if (now)
		secam->red = now > 0;
}

/* The two carriers are 90 degrees apart over a gate's length, wherever they both lie. */
static void take_line_ident(struct dsp_secam *secam, const s16 *x)
{
	struct dsp_secam_tone tone = measure(secam, x, secam->gate.length);
	s32 step = (u32)tone.turn - secam->last_tone.turn;
	int now = tone.level && secam->last_tone.level ? side(step, 40, 140) : 0;
	int known = secam->found ? side_of_middle(secam, tone, secam->gate.length) : now;

	secam->alternates = now * secam->last < 0;
	if (secam->alternates) {
		secam->hits++;
		secam->level_sum += tone.level;
		secam->turn_sum += (s32)((u32)tone.turn - step / 2);
	}
	secam->last = now;
	secam->last_tone = tone;
	if (known)
		secam->red = known > 0;
}

void dsp_secam_line(struct dsp_secam *secam, const struct dsp_line *line, const s16 *chroma,
		    const struct dsp_place *place)
{
	const s16 *edge = chroma + ((line->edge + 32768) >> 16);

	secam->red = !secam->red;
	if (place->line >= FIELD_IDENT_FIRST && place->line <= FIELD_IDENT_LAST) {
		take_field_ident(secam, edge + line->span / 2);
	} else if (place->line + 1 >= place->top && secam->lines < 512) {
		take_line_ident(secam, edge + secam->position + secam->delay);
		secam->lines += !!(line->flags & DSP_LINE_SYNC);
	} else {
		secam->last = 0;
		secam->last_tone.level = 0;
		secam->alternates = false;
	}
}

static void adopt(struct dsp_secam *secam, u32 level, s32 turn)
{
	secam->found = true;
	secam->level = level;
	secam->detune = (s64)turn * (secam->stream->rate / secam->gate.length) >> 32;
}

void dsp_secam_field(struct dsp_secam *secam)
{
	secam->found = false;
	secam->level = 0;
	if (secam->hits > 32 && secam->hits > secam->lines / 2)
		adopt(secam, secam->level_sum / secam->hits, div_s64(secam->turn_sum, secam->hits));
	secam->field_ident = secam->field_hits >= 4;
	secam->lines = 0;
	secam->hits = 0;
	secam->field_hits = 0;
	secam->level_sum = 0;
	secam->turn_sum = 0;
}

static bool is_below(const struct dsp_secam *secam, const s16 *x, s32 level)
{
	struct dsp_vector tone = dsp_gate_measure(&secam->gate, x);

	return dsp_vector_along(tone, tone) < (s64)level * level;
}

/* Noise may alternate for a few lines, but does not pause for sync as the carrier does. */
bool dsp_secam_scout(struct dsp_secam *secam, const struct dsp_line *line, const s16 *chroma)
{
	int length = secam->gate.length;
	const s16 *tip = chroma + (line->edge >> 16) + length / 2;
	struct dsp_secam_tone tone = secam->last_tone;

	if (tone.level > SCOUT_LEVEL && is_below(secam, tip, tone.level / 4) &&
	    is_below(secam, tip + length, tone.level / 4))
		secam->keyed = min(secam->keyed + 1, SCOUT_LINES);
	else
		secam->keyed = 0;
	if (secam->keyed < SCOUT_LINES || !secam->alternates)
		return false;
	adopt(secam, tone.level, (u32)tone.turn - secam->last * DSP_DEGREES(45));
	return true;
}

/* Leaves the carrier, through the bell filter, in the outputs of @demod. */
static void bell(struct dsp_secam *secam, struct dsp_demod *demod, const s16 *chroma,
		 unsigned int count)
{
	/* The bell takes a sixth off the mean amplitude at rest, and the products a half. */
	u32 gain = WORKING_LEVEL * 16 * 12 / 5 * 128 / max_t(u32, secam->level, 200);
	struct dsp_matrix matrix = { };

	while (gain >= 128U << matrix.shift)
		matrix.shift++;
	matrix.m[0][0] = gain * 256 >> matrix.shift;
	matrix.m[1][1] = -matrix.m[0][0];
	dsp_call(dsp_demodulate, demod, chroma, count, &matrix);
	for (int i = 0; i < 2; i++)
		dsp_call(dsp_shelf, dsp_half(&secam->work[i]), dsp_half(&demod->out[i]),
			 dsp_half(&secam->work[2]), count, &secam->bell);
}

void dsp_secam_row(struct dsp_secam *secam, struct dsp_demod *demod, s16 *out, const s16 *chroma,
		   const struct dsp_line *line, struct dsp_grid grid,
		   const struct dsp_resampler *resampler, u32 gain, s16 offset)
{
	struct dsp_window window = dsp_demod_window(line, grid);
	int from = secam->position * CARRIER_NS / GATE_START_NS;
	int early = max(window.from - from, 0) / 2;
	unsigned int count = min_t(int, round_up(window.count + early, DSP_BLOCK),
				   round_down((line->span + DSP_MARGIN - from) / 2, DSP_BLOCK));
	s16 *signal = dsp_half(&secam->work[3]);

	/* The bell filter rings in on the bare carrier, before the window. */
	bell(secam, demod, chroma + window.from - 2 * early, min(count, DSP_DEMOD_MAX));
	count = min_t(int, window.count,
		      round_down(DSP_DEMOD_MAX + DSP_HALF_MARGIN - early, DSP_BLOCK));
	dsp_call(dsp_discriminate, signal, dsp_half(&secam->work[0]) + early,
		 dsp_half(&secam->work[1]) + early, count, secam->rest[secam->red]);
	memset(signal, 0, (DSP_DEMOD_LEAD - 4) * sizeof(*signal));
	dsp_call(dsp_shelf, dsp_half(&secam->work[0]), signal, dsp_half(&secam->work[2]), count,
		 &secam->deemphasis);

	/* The discriminator's outputs lie between its inputs. */
	window.grid.first += 32768;
	dsp_call(dsp_resample, out, dsp_half(&secam->work[0]), DSP_ROW_CHROMA, window.grid,
		 resampler);
	dsp_call(dsp_scale, out, out, DSP_ROW_CHROMA,
		 clamp_t(s32, secam->scale[secam->red] * (s32)gain / DSP_UNITY, -32767, 32767),
		 offset);
}
