// SPDX-License-Identifier: GPL-2.0
/*
 * The board's test signal generator. Its pictures are the same in every row, so most lines
 * differ from the last but one only in the phase of their subcarrier. A line is therefore drawn
 * as a template, with its chroma at two phases a quarter turn apart, and each sample then costs
 * two multiplications.
 *
 * Times are picoseconds after the line's sync edge. Levels have white over blanking at ONE.
 */

#include <linux/string.h>
#include <media/tvchips/tv-systems.h>

#include "../dsp/maths.h"
#include "generator.h"

#define SHIFT			15
#define ONE			32768
#define PERCENT(level)		((level) * ONE / 100)
#define NS(time)		((time) * 1000)
#define PS_PER_SECOND		1000000000000ULL

/* A period of BT.601's 13.5 MHz. Each picture has eight bars, or as many packets. */
#define PIXELS(count)		((count) * 74074)
#define BAR			PIXELS(90)

/* 10% to 90% times. The colour differences' keeps them to about 1.3 MHz. */
#define LUMA_EDGE_NS		150
#define CHROMA_EDGE_NS		300

/* SECAM's filters run this much faster than the samples, so that their curves hardly warp. */
#define SECAM_OVERSAMPLING	4

/* Pi, times 2^16 */
#define PI_16			205887

/* The sum of four random bytes is nearly normal. These are its mean, and its rms in tenths. */
#define BYTES_MEAN		510
#define BYTES_RMS		1478

/**
 * struct shape - what tells one template from another
 * @pulses:	the pulses that start the two halves of the line
 * @span:	the part that carries picture
 * @burst:	it has a burst, or SECAM's subcarrier on the back porch
 */
struct shape {
	enum tv_pulse pulses[2];
	enum tv_span span;
	int burst;
};

/**
 * struct template - a line, as 16-bit codes
 * @shape:	what it has
 * @luma:	luma with sync
 * @chroma:	half of the chroma, for a subcarrier that starts the line at 0 and at 90 degrees
 */
struct template {
	struct shape shape;
	s32 luma[DSP_MAX_WIDTH];
	s32 chroma[DSP_MAX_WIDTH][2];
};

/**
 * struct generator - the work space
 * @settings:	the signal
 * @system:	its colour system
 * @raster:	its line standard
 * @period:	the length of a line
 * @cycles:	the subcarrier's cycles in a line, times @divisor
 * @divisor:	makes that a whole number, so that the phase never drifts
 * @bars:	Y, B-Y and R-Y of each bar
 * @noise_gain:	codes for each step of the sum of random bytes, times 2^8
 * @random:	the state of the noise
 * @templates:	the last even line and the last odd one, between which PAL and SECAM alternate
 * @y:		the line in hand, or its luma on a Y/C connector
 * @c:		its chroma
 */
struct generator {
	const struct generator_settings *settings;
	const struct tv_system *system;
	const struct tv_raster *raster;
	s32 period;
	u64 cycles;
	s32 divisor;
	s32 bars[8][3];
	s32 noise_gain;
	u64 random;
	struct template templates[2];
	s32 y[DSP_MAX_WIDTH];
	s32 c[DSP_MAX_WIDTH];
};

enum component { LUMA, BLUE, RED };

static s32 times(s32 a, s32 b)
{
	return ((s64)a * b + ONE / 2) >> SHIFT;
}

static s32 modulo(u64 value, s32 divisor)
{
	s32 rest;

	div_s64_rem(value, divisor, &rest);
	return rest;
}

/* A raised-cosine step, half way up at time 0. Its 10% to 90% is 0.59 of its length. */
static s32 step(s32 time, s32 edge_ns)
{
	s32 half = NS(edge_ns) * 50 / 59;

	if (abs(time) >= half)
		return time > 0 ? ONE : 0;
	return (ONE + dsp_sin(div_s64((s64)time * DSP_QUARTER_TURN, half))) / 2;
}

static s32 gate(s32 time, s32 from, s32 to, s32 edge_ns)
{
	return times(step(time - from, edge_ns), step(to - time, edge_ns));
}

/* White at 100%; then yellow, cyan, green, magenta, red and blue at 75%; and black. */
static void mix_bars(s32 bars[8][3])
{
	for (int bar = 0; bar < 8; bar++) {
		s32 on = bar ? PERCENT(75) : ONE;
		s32 red = bar & 2 ? 0 : on, green = bar & 4 ? 0 : on, blue = bar & 1 ? 0 : on;
		s32 luma = DIV_ROUND_CLOSEST(299 * red + 587 * green + 114 * blue, 1000);

		bars[bar][LUMA] = luma;
		bars[bar][BLUE] = blue - luma;
		bars[bar][RED] = red - luma;
	}
}

/* Here and in the next two, @x is the time since pixel 0. */
static s32 bars_at(const struct generator *gen, s32 x, enum component component)
{
	s32 from_edge = x + PIXELS(1) / 2;
	int border = clamp((from_edge + BAR / 2) / BAR, 1, 7);
	s32 left = gen->bars[border - 1][component], right = gen->bars[border][component];

	return left + times(right - left, step(from_edge - border * BAR,
					       component == LUMA ? LUMA_EDGE_NS : CHROMA_EDGE_NS));
}

static s32 ramp_at(s32 x)
{
	return clamp_t(s32, div_s64((s64)(x - PIXELS(40)) * ONE, PIXELS(640)), 0, ONE);
}

/* A reference step of 80% and 20%, then six packets that swing between those levels. */
static s32 multiburst_at(const struct generator *gen, s32 x)
{
	int packet = clamp(x / BAR, 0, 7);
	s32 within = x - packet * BAR - PIXELS(6);
	s32 swing = times(PERCENT(30), gate(within, 0, BAR - PIXELS(12), 2 * LUMA_EDGE_NS));
	s64 nanocycles;

	if (packet < 2)
		return ONE / 2 + (packet ? -swing : swing);
	nanocycles = (s64)gen->raster->multiburst_khz[packet - 2] * within;
	return ONE / 2 + times(swing, dsp_sin(div_s64(nanocycles * 65536, 1000000000) * 65536));
}

static s32 picture_end(const struct generator *gen, enum tv_span span)
{
	return (span == TV_SPAN_FIRST_HALF ? gen->period / 2 : gen->period) - NS(TV_FRONT_PORCH_NS);
}

/* One component of the picture, with set-up and blanking. */
static s32 picture_at(const struct generator *gen, enum tv_span span, s32 time,
		      enum component component)
{
	const struct tv_raster *raster = gen->raster;
	s32 from = NS(raster->active_ns) + (span == TV_SPAN_SECOND_HALF ? gen->period / 2 : 0);
	s32 setup = gen->system->setup * ONE / 1000, x = time - PIXELS(raster->pixel0);
	s32 level;

	if (span == TV_SPAN_NONE)
		return 0;
	if (gen->settings->picture == GENERATOR_BARS)
		level = bars_at(gen, x, component);
	else if (component != LUMA)
		return 0;
	else if (gen->settings->picture == GENERATOR_RAMP)
		level = ramp_at(x);
	else
		level = multiburst_at(gen, x);

	level = times(level, ONE - setup) + (component == LUMA ? setup : 0);
	return times(level, gate(time, from, picture_end(gen, span), raster->edge_ns));
}

static s32 sync_depth(const struct tv_raster *raster)
{
	return ONE * raster->sync[0] / raster->sync[1];
}

static s32 to_codes(const struct generator *gen, s32 level)
{
	return times(level, gen->raster->white_code - gen->raster->blanking_code);
}

static s32 time_of(const struct generator *gen, int sample, int samples)
{
	return div_u64((u64)gen->period * sample, samples);
}

static void draw_luma(const struct generator *gen, struct template *line)
{
	const struct tv_raster *raster = gen->raster;
	const s32 widths[] = {
		[TV_PULSE_LINE] = NS(TV_SYNC_NS),
		[TV_PULSE_EQUALISING] = NS(raster->equalising_ns),
		[TV_PULSE_BROAD] = gen->period / 2 - NS(TV_SYNC_NS),
	};
	const enum tv_pulse *pulses = line->shape.pulses;
	s32 depth = sync_depth(raster);

	for (int i = 0; i < gen->system->width; i++) {
		s32 time = time_of(gen, i, gen->system->width);
		/* The next line's pulse begins to fall in this one. */
		s32 sync = gate(time, 0, widths[pulses[0]], raster->edge_ns) +
			   step(time - gen->period, raster->edge_ns);
		s32 level = picture_at(gen, line->shape.span, time, LUMA);

		if (pulses[1] != TV_PULSE_NONE)
			sync += gate(time - gen->period / 2, 0, widths[pulses[1]], raster->edge_ns);
		line->luma[i] = raster->blanking_code + to_codes(gen, level - times(sync, depth));
	}
}

/* Chroma is U sin(wt) + V cos(wt). The burst is at 180 degrees, or in PAL at 135. */
static void draw_quadrature(const struct generator *gen, struct template *line, bool v_positive)
{
	const struct tv_system *system = gen->system;
	u32 line_cycles_16 = div_u64(gen->cycles << 16, gen->divisor);
	u32 turn = div_u64((u64)line_cycles_16 << 16, system->width);
	s32 burst_from = NS(gen->raster->burst_ns);
	s32 burst_to = burst_from + time_of(gen, system->burst_cycles << 16, line_cycles_16);
	s32 peak = line->shape.burst ? sync_depth(gen->raster) / 2 : 0;
	u32 burst_angle = system->coding == TV_PAL ? DSP_DEGREES(135) : DSP_HALF_TURN;
	s32 burst_u = times(peak, dsp_cos(burst_angle));
	s32 burst_v = times(peak, dsp_sin(burst_angle));
	const s32 u_weight = (s64)TV_U_WEIGHT * ONE / 1000000;
	const s32 v_weight = (s64)TV_V_WEIGHT * ONE / 1000000;

	for (int i = 0; i < system->width; i++) {
		s32 time = time_of(gen, i, system->width);
		s32 burst = gate(time, burst_from, burst_to, TV_BURST_EDGE_NS);
		s32 u = times(u_weight, picture_at(gen, line->shape.span, time, BLUE)) +
			times(burst, burst_u);
		s32 v = times(v_weight, picture_at(gen, line->shape.span, time, RED)) +
			times(burst, burst_v);
		s32 sine = dsp_sin(turn * i), cosine = dsp_cos(turn * i);

		if (!v_positive)
			v = -v;
		line->chroma[i][0] = to_codes(gen, times(u, sine) + times(v, cosine)) / 2;
		line->chroma[i][1] = to_codes(gen, times(u, cosine) - times(v, sine)) / 2;
	}
}

/**
 * struct bell - SECAM's high-frequency pre-emphasis
 * @gain:	of the band-pass's input, times 2^16
 * @feedback:	of its last two outputs, likewise
 * @in:		its last two inputs
 * @out:	its last two outputs
 *
 * (1 + 16jF) / (1 + 1.26jF) is the signal, plus (16 / 1.26 - 1) times what a band-pass with a Q
 * of 1.26 leaves of it. The band-pass is a biquad, by the bilinear transform.
 */
struct bell {
	s32 gain;
	s32 feedback[2];
	s32 in[2];
	s32 out[2];
};

static struct bell bell_for(u32 rate)
{
	s32 alpha = div64_u64((u64)PI_16 * TV_SECAM_BELL_HZ * 100, (u64)rate * TV_SECAM_BELL_POLE);
	s32 cosine = 2 * dsp_cos(div_u64((u64)TV_SECAM_BELL_HZ << 32, rate));

	return (struct bell){
		.gain = div_s64((s64)alpha << 16, 65536 + alpha),
		.feedback = { div_s64((s64)cosine << 17, 65536 + alpha),
			      div_s64((s64)(alpha - 65536) * 65536, 65536 + alpha) },
	};
}

static s32 bell_filter(struct bell *bell, s32 in)
{
	s32 out = ((s64)bell->gain * (in - bell->in[1]) + (s64)bell->feedback[0] * bell->out[0] +
		   (s64)bell->feedback[1] * bell->out[1] + 32768) >> 16;

	bell->in[1] = bell->in[0];
	bell->in[0] = in;
	bell->out[1] = bell->out[0];
	bell->out[0] = out;
	return in + (in - out) * (TV_SECAM_BELL_ZERO - TV_SECAM_BELL_POLE) / TV_SECAM_BELL_POLE;
}

/*
 * Low-frequency pre-emphasis is three times the signal, less twice its low-pass at 3 f1. At the
 * larger steps of the bars that passes SECAM's limits of frequency. What a limiter cuts off would
 * be missing from the colour for most of a bar. So the step itself is slowed: the low-pass gets
 * the signal that just reaches the limit, and the colour is true within 3 us.
 */
static void draw_secam(const struct generator *gen, struct template *line, bool red)
{
	const struct tv_secam_line *kind = red ? &tv_secam_red : &tv_secam_blue;
	int count = SECAM_OVERSAMPLING * gen->system->width;
	u32 rate = count * gen->raster->line_hz[0] / gen->raster->line_hz[1];
	s32 pole = div_u64((u64)PI_16 * 3 * TV_SECAM_EMPHASIS_HZ, rate);
	s32 share = 2 * pole * ONE / (65536 + pole);
	s32 swing_hz = kind->swing_hz * kind->weight / 1000;
	u64 turn_per_hz_16 = div_u64(1ULL << 48, rate);
	s32 from = line->shape.burst ? NS(TV_SECAM_START_NS) :
				       NS(gen->raster->active_ns - TV_BURST_EDGE_NS);
	s32 to = picture_end(gen, line->shape.span);
	struct bell bell = bell_for(rate);
	s32 low = 0;
	u32 phase = 0;

	memset(line->chroma, 0, sizeof(line->chroma));
	if (line->shape.span == TV_SPAN_NONE)
		return;

	for (int i = 0; i < count; i++) {
		s32 time = time_of(gen, i, count);
		s32 hz = times(swing_hz, picture_at(gen, line->shape.span, time, red ? RED : BLUE));
		s32 carrier = times(gate(time, from, to, TV_BURST_EDGE_NS), dsp_cos(phase));

		carrier = bell_filter(&bell, carrier) * TV_SECAM_AMPLITUDE / 1000;
		if (i % SECAM_OVERSAMPLING == 0)
			line->chroma[i / SECAM_OVERSAMPLING][0] = to_codes(gen, carrier) / 2;

		hz = clamp(kind->rest_hz + 3 * hz - 2 * low, TV_SECAM_LOWEST_HZ,
			   TV_SECAM_HIGHEST_HZ);
		low += times(share, (hz - kind->rest_hz - low) / 3);
		phase += hz * turn_per_hz_16 >> 16;
	}
}

/* The template for a line that is @half half lines into its field. */
static const struct template *template_for(struct generator *gen, int half, bool odd)
{
	const struct tv_system *system = gen->system;
	const struct tv_raster *raster = gen->raster;
	struct template *line = &gen->templates[odd];
	bool v_positive = system->coding == TV_NTSC || !odd;
	const struct shape shape = {
		.pulses = { tv_pulse_at(raster, half, raster->lines, 0),
			    tv_pulse_at(raster, half, raster->lines, 1) },
		.span = tv_span_at(raster, half, raster->lines),
		.burst = !gen->settings->no_burst &&
			 tv_has_burst(system, half, raster->lines, v_positive),
	};

	if (!memcmp(&shape, &line->shape, sizeof(shape)))
		return line;

	line->shape = shape;
	draw_luma(gen, line);
	if (system->coding == TV_SECAM)
		draw_secam(gen, line, !odd);
	else
		draw_quadrature(gen, line, v_positive);
	return line;
}

/* Fills &generator.y and &generator.c with line @index, from 0, of frame @number. */
static void draw_line(struct generator *gen, u32 number, int index, bool svideo)
{
	int lines = gen->raster->lines, width = gen->system->width;
	/* The order of PAL's and SECAM's lines, and of SECAM's phases, repeats in six frames. */
	int count = number % 6 * lines + index;
	int halves = 2 * (count - (gen->raster->sync_line - 1)) + lines;
	const struct template *line = template_for(gen, halves % lines, count & 1);
	s32 sine, cosine;
	u32 phase;

	if (gen->system->coding == TV_SECAM) {
		phase = tv_secam_is_reversed(halves / lines - 1, count % 3) ? DSP_HALF_TURN : 0;
	} else {
		u64 turns = (u64)modulo((u64)number * lines + index, gen->divisor) *
			    modulo(gen->cycles, gen->divisor);

		phase = div_u64((u64)modulo(turns, gen->divisor) << 32, gen->divisor);
	}
	sine = dsp_sin(phase);
	cosine = dsp_cos(phase);

	for (int i = 0; i < width; i++) {
		s32 chroma = (line->chroma[i][0] * cosine + line->chroma[i][1] * sine + ONE / 4) >>
			     (SHIFT - 1);

		gen->y[i] = line->luma[i] + (svideo ? 0 : chroma);
		gen->c[i] = TV_CHROMA_CODE + chroma;
	}
}

static void draw_no_signal(struct generator *gen)
{
	for (int i = 0; i < gen->system->width; i++) {
		gen->y[i] = gen->raster->blanking_code;
		gen->c[i] = TV_CHROMA_CODE;
	}
}

/* The random bytes are the upper half of a linear congruential generator, Knuth's for MMIX. */
static void add_noise(struct generator *gen, s32 *codes)
{
	int width = gen->system->width;
	s32 gain = gen->noise_gain;
	u64 random = gen->random;

	for (int i = 0; i < width; i++) {
		u32 pairs;
		s32 sum;

		random = random * 6364136223846793005ULL + 1442695040888963407ULL;
		pairs = (random >> 32 & 0x00ff00ff) + (random >> 40 & 0x00ff00ff);
		sum = (pairs & 0xffff) + (pairs >> 16);
		codes[i] += ((sum - BYTES_MEAN) * gain + 128) >> 8;
	}
	gen->random = random;
}

static void write_line(struct generator *gen, s32 *codes, u8 *out)
{
	int width = gen->system->width;

	if (gen->noise_gain)
		add_noise(gen, codes);
	for (int i = 0; i < width; i++) {
		u16 code = clamp(codes[i], 0, 65535);

		out[2 * i] = code;
		out[2 * i + 1] = code >> 8;
	}
}

static void begin_frame(struct generator *gen, const struct generator_settings *settings,
			u32 number)
{
	const struct tv_system *system = &tv_systems[settings->system];
	const struct tv_subcarrier *subcarrier = system->subcarrier;
	const struct tv_raster *raster = system->raster;
	s64 range = raster->white_code - raster->blanking_code;

	/* No line is without a pulse, so an empty template has no line's shape. */
	memset(gen, 0, sizeof(*gen));
	gen->settings = settings;
	gen->system = system;
	gen->raster = raster;
	gen->period = div_u64(PS_PER_SECOND * raster->line_hz[1], raster->line_hz[0]);
	mix_bars(gen->bars);
	gen->noise_gain = div_s64(range * settings->noise * 256, 100 * BYTES_RMS);

	/* Seeds in even steps would give each sample a noise that moves in even steps too. */
	gen->random = (number + 1ULL) * 0x9e3779b97f4a7c15ULL;
	gen->random ^= gen->random >> 29;

	if (subcarrier) {
		const int *line_hz = subcarrier->raster->line_hz;

		gen->cycles = ((u64)subcarrier->quarters * line_hz[0] +
			       4 * subcarrier->offset_hz * line_hz[1]) * raster->line_hz[1];
		gen->divisor = 4 * line_hz[1] * raster->line_hz[0];
	}
}

size_t generator_work_size(void)
{
	return sizeof(struct generator);
}

struct path_format generator_format(const struct generator_settings *settings)
{
	const struct tv_system *system = &tv_systems[settings->system];

	return (struct path_format){
		.encoding = PATH_Y16,
		.width = system->width,
		.height = system->raster->lines,
		.stride = 2 * system->width,
	};
}

void generator_frame(const struct generator_settings *settings, u32 number, bool svideo,
		     void *work, u8 *samples)
{
	struct path_format format = generator_format(settings);
	struct generator *gen = work;

	begin_frame(gen, settings, number);
	for (unsigned int i = 0; i < format.height; i++) {
		if (settings->no_signal)
			draw_no_signal(gen);
		else
			draw_line(gen, number, i, svideo);
		write_line(gen, gen->y, samples + i * format.stride);
		if (svideo)
			write_line(gen, gen->c, samples + (format.height + i) * format.stride);
	}
}
