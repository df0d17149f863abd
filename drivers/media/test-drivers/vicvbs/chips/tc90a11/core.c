// SPDX-License-Identifier: GPL-2.0
/*
 * Model of the Toshiba TC90A11 digital noise reducer and its field memory.
 *
 *   Y --------------> YNR -----------------> detail ---------> delay -> mix -> Y or Y/C
 *   C -> band-pass -> CNR -> noise cancel -> detail -> mute -> delay ----+---> C
 */

#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "../../dsp/detail.h"
#include "../../dsp/fir.h"
#include "tc90a11.h"

/* Sample rates above this are four times 4.43 MHz, not 3.58 MHz. */
#define RATE_443	16000000

/* Luma steps at which the C detail enhancer acts */
#define EDGE_LOW	(8 * TC90A11_LSB)
#define EDGE_HIGH	(24 * TC90A11_LSB)

/**
 * struct tc90a11 - the chip at work on one stream
 * @running:	it has a clock, and its Y output is on
 * @demodulating:	its chroma blocks work
 * @muted:	KILL or PVPH mutes the whole of this line
 * @colorless:	no chroma comes out
 * @silence:	stays 0
 * @bandpassed:	the chroma input behind its filter
 * @shown:	Y and C in the motion display
 * @cancelled:	chroma behind the noise canceller
 * @enhanced:	chroma behind the detail enhancer
 * @y:		the Y output
 * @c:		the C output
 * @nr:		the noise reducer
 */
struct tc90a11 {
	bool running;
	bool demodulating;
	bool muted;
	bool colorless;
	struct dsp_buf silence;
	struct dsp_buf bandpassed;
	struct dsp_buf shown[2];
	struct dsp_buf cancelled;
	struct dsp_buf enhanced;
	struct dsp_buf y;
	struct dsp_buf c;
	struct tc90a11_nr nr;
};

static void tc90a11_init(struct stage *stage)
{
	struct tc90a11 *dnr = stage->state;

	tc90a11_nr_init(&dnr->nr);
}

/* The board selects the VCXO's crystal by the standard that the registers name. */
static enum tc90a11_carrier wanted_carrier(const struct stage *stage)
{
	if (stage_field(stage, TC90A11_FSC_443))
		return TC90A11_CARRIER_443;
	if (!stage_field(stage, TC90A11_PAL))
		return TC90A11_CARRIER_NTSC;
	return stage_field(stage, TC90A11_50HZ) ? TC90A11_CARRIER_PAL_N : TC90A11_CARRIER_PAL_M;
}

/* The PWM pin gives the burst gate, and so no longer steers the VCXO. */
static bool shows_gate(const struct stage *stage)
{
	return !stage_field(stage, TC90A11_TEST_GATE_OFF) &&
	       stage_field(stage, TC90A11_TEST_GATE_1) && stage_field(stage, TC90A11_TEST_GATE_2) &&
	       stage_field(stage, TC90A11_TEST_GATE_3);
}

/* The selected clock source is set up for the subcarrier that the stream has, and has it. */
static bool clock_fits(const struct stage *stage)
{
	bool is_443 = stage->stream->rate > RATE_443;

	if (stage_field(stage, TC90A11_FSC_443) != is_443 ||
	    !(tc90a11_carriers(&stage->config) & BIT(wanted_carrier(stage))))
		return false;
	if (stage_field(stage, TC90A11_CLOCK_FSC))
		return stage_field(stage, TC90A11_PLL_443) == is_443;
	return stage_field(stage, TC90A11_BURST_NTSC) != stage_field(stage, TC90A11_PAL) &&
	       !shows_gate(stage);
}

static bool mixes(const struct stage *stage)
{
	return stage_field(stage, TC90A11_YC_MIX) == !stage->config.pins[TC90A11_PIN_MIX_INVERTED];
}

static void tc90a11_latch(struct stage *stage)
{
	bool has_outlet = stage_field(stage, TC90A11_C_DAC_ON) || mixes(stage);
	bool fsc = stage_field(stage, TC90A11_CLOCK_FSC);
	bool demod_off = stage_field(stage, TC90A11_DEMOD_OFF);
	const u32 *pins = stage->config.pins;
	struct tc90a11 *dnr = stage->state;

	dnr->running = !stage_field(stage, fsc ? TC90A11_PLL_OFF : TC90A11_VCXO_OFF) &&
		       tc90a11_carriers(&stage->config) &&
		       stage_field(stage, TC90A11_Y_DAC_ON) == !pins[TC90A11_PIN_Y_DAC_INVERTED];
	/* The modulator without the demodulator, or the reverse, leaves no subcarrier. */
	dnr->colorless = dnr->muted || stage_field(stage, TC90A11_MOD_OFF) != demod_off ||
			 !has_outlet;
	dnr->demodulating = !demod_off && !dnr->colorless && clock_fits(stage);
	tc90a11_nr_latch(&dnr->nr, stage, dnr->demodulating);
}

static void black_out(const s16 **plane, struct dsp_buf *buf, const struct dsp_line *line,
		      const struct tc90a11_nr *nr)
{
	const s16 *in = tc90a11_redirect(plane, buf, line, &nr->window);
	s16 *out = dsp_samples_of(buf) + nr->window.first;

	for (unsigned int i = 0; i < nr->window.count; i++)
		out[i] = nr->gain.s[i] ? in[i] : 0;
}

/* Black stands where the Y detector has taken K to nothing. */
static void show_motion(struct stage *stage, struct dsp_line *line)
{
	struct tc90a11 *dnr = stage->state;

	if (!dnr->nr.judged || !stage_field(stage, TC90A11_TEST_MOTION) ||
	    !stage_field(stage, TC90A11_TEST_MOTION_RESULT))
		return;
	black_out(&line->y, &dnr->shown[0], line, &dnr->nr);
	if (line->c)
		black_out(&line->c, &dnr->shown[1], line, &dnr->nr);
}

/* The noise canceller and the two enhancers, which work on the picture only. */
static void shape_detail(struct stage *stage, struct dsp_line *line)
{
	static const u8 cancel_steps[] = {
		[TC90A11_CNC_2] = 2, [TC90A11_CNC_4] = 4,
		[TC90A11_CNC_8] = 8, [TC90A11_CNC_16] = 16,
	};
	unsigned int y_detail = stage_field(stage, TC90A11_Y_DETAIL);
	struct tc90a11 *dnr = stage->state;
	const struct dsp_extent *window = &dnr->nr.window;
	bool chroma = line->c && dnr->demodulating;
	int first = window->first;
	const s16 *in;

	if (chroma && stage_field(stage, TC90A11_CNC_ON)) {
		in = tc90a11_redirect(&line->c, &dnr->cancelled, line, window);
		dsp_call(dsp_detail_cancel, dnr->cancelled.s + first, in,
			 cancel_steps[stage_field(stage, TC90A11_CNC_LIMIT)] * TC90A11_LSB,
			 window->count);
	}
	if (chroma && !stage_field(stage, TC90A11_C_DETAIL_OFF)) {
		in = tc90a11_redirect(&line->c, &dnr->enhanced, line, window);
		dsp_call(dsp_detail_chroma, dnr->enhanced.s + first, in, line->y + first,
			 stage_field(stage, TC90A11_C_DETAIL_HIGH_EDGE) ? EDGE_HIGH : EDGE_LOW,
			 stage_field(stage, TC90A11_C_DETAIL) + 1, window->count);
	}
	if (y_detail) {
		in = tc90a11_redirect(&line->y, &dnr->y, line, window);
		dsp_call(dsp_detail_luma, dnr->y.s + first, in, 1 << (y_detail - 1), window->count);
	}
}

/* Silences chroma during @pulse, @delay samples later. */
static void mute(struct tc90a11 *dnr, struct dsp_line *line, struct dsp_run pulse, int delay)
{
	int first = max(pulse.first + delay, 0);
	int end = min(pulse.end + delay, line->span + TC90A11_MARGIN);
	s16 *out = dsp_samples_of(&dnr->c);

	if (!line->c || first >= end)
		return;
	if (line->c != out)
		dsp_call(dsp_copy, out - TC90A11_MARGIN, line->c - TC90A11_MARGIN,
			 line->span + 2 * TC90A11_MARGIN);
	memset(out + first, 0, (end - first) * sizeof(*out));
	line->c = out;
}

static const s16 *delay_samples(struct dsp_buf *buf, const s16 *in, unsigned int delay,
				unsigned int span)
{
	s16 *out = dsp_samples_of(buf);

	if (!delay)
		return in;
	memmove(out - TC90A11_MARGIN, in - TC90A11_MARGIN - delay,
		(span + 2 * TC90A11_MARGIN) * sizeof(*in));
	return out;
}

static void delay_output(struct stage *stage, struct dsp_line *line)
{
	struct tc90a11 *dnr = stage->state;

	if (!stage_field(stage, TC90A11_C_DELAY_MODE)) {
		unsigned int delay = stage_field(stage, TC90A11_Y_DELAY);

		/* Sync is part of Y. */
		line->y = delay_samples(&dnr->y, line->y, delay, line->span);
		line->edge += delay << 16;
	} else if (line->c) {
		line->c = delay_samples(&dnr->c, line->c, stage_field(stage, TC90A11_C_DELAY),
					line->span);
	}
}

/* Pin 55 has Y, or Y and C mixed, and pin 51 has C. The board takes one of them or both. */
static void drive_outputs(struct stage *stage, struct dsp_line *line)
{
	struct tc90a11 *dnr = stage->state;

	if (line->c && mixes(stage)) {
		dsp_call(dsp_detail_mix, dsp_samples_of(&dnr->y) - TC90A11_MARGIN,
			 line->y - TC90A11_MARGIN, line->c - TC90A11_MARGIN,
			 TC90A11_MARGIN + line->span);
		line->y = dsp_samples_of(&dnr->y);
	}
	if (stage->config.pins[TC90A11_PIN_COMPOSITE])
		line->c = NULL;
	else if (line->c && !stage_field(stage, TC90A11_C_DAC_ON))
		line->c = dsp_samples_of(&dnr->silence);
}

static void process(struct stage *stage, struct dsp_line *line, const struct tc90a11_inputs *inputs)
{
	bool heeds_pvph = !stage_field(stage, TC90A11_PVPH_OFF);
	bool muted = inputs->kill || (inputs->pv && heeds_pvph);
	struct tc90a11 *dnr = stage->state;

	if (muted != dnr->muted) {
		dnr->muted = muted;
		tc90a11_latch(stage);
	}

	if (line->c && dnr->colorless) {
		line->c = dsp_samples_of(&dnr->silence);
	} else if (line->c && !stage_field(stage, TC90A11_BPF_OFF)) {
		dsp_call(dsp_detail_bandpass, dsp_samples_of(&dnr->bandpassed) - TC90A11_MARGIN,
			 line->c - TC90A11_MARGIN, TC90A11_MARGIN + line->span);
		line->c = dsp_samples_of(&dnr->bandpassed);
	}

	tc90a11_nr_line(&dnr->nr, stage, line, inputs);
	if (tc90a11_row(line) >= 0) {
		show_motion(stage, line);
		shape_detail(stage, line);
	}
	if (!stage_field(stage, TC90A11_C_MUTE_OFF))
		mute(dnr, line, inputs->blnk, stage_field(stage, TC90A11_BLNK_DELAY));
	if (heeds_pvph)
		mute(dnr, line, inputs->pvph, 0);
	delay_output(stage, line);
	drive_outputs(stage, line);
}

static void tc90a11_line(struct stage *stage, const struct dsp_line *in)
{
	const struct tc90a11_circuits *board = stage->circuits;
	struct tc90a11_inputs inputs = board->drive(stage, in);
	struct tc90a11 *dnr = stage->state;
	struct dsp_line line = *in;

	if (dnr->running) {
		process(stage, &line, &inputs);
	} else {
		/* A parked output has no sync either. */
		line.y = dsp_samples_of(&dnr->silence);
		line.c = dsp_samples_of(&dnr->silence);
		line.flags &= DSP_LINE_RESTART;
		line.place.locked = false;
		tc90a11_nr_line(&dnr->nr, stage, &line, &inputs);
	}
	stage_emit_line(stage, &line);
}

static const struct chip_pin tc90a11_pins[] = {
	[TC90A11_PIN_Y_DAC_INVERTED] = { .property = "toshiba,y-dac-inverted" },
	[TC90A11_PIN_MIX_INVERTED] = { .property = "toshiba,yc-mix-inverted" },
	[TC90A11_PIN_NO_ACK] = { .property = "toshiba,no-ack" },
	[TC90A11_PIN_COMPOSITE] = { .property = "toshiba,composite-output" },
	[TC90A11_PIN_SYNC_DELAY] = { .property = "toshiba,sync-delay-ns" },
	[TC90A11_PIN_LUMA_DELAY] = { .property = "toshiba,luma-delay-ns" },
	[TC90A11_PIN_CHROMA_DELAY] = { .property = "toshiba,chroma-delay-ns" },
	[TC90A11_PIN_PLL] = {
		.property = "toshiba,pll-subcarrier-hz", .def = TC90A11_UNSTATED,
		.entry = tc90a11_carrier_bit,
	},
	[TC90A11_PIN_VCXO] = {
		.property = "toshiba,vcxo-subcarrier-hz", .def = TC90A11_UNSTATED,
		.entry = tc90a11_carrier_bit,
	},
};

const struct chip_model tc90a11_model = {
	.name = "tc90a11",
	.compatible = "toshiba,tc90a11",
	.addresses = { 0x5f },
	.num_regs = TC90A11_NUM_REGS,
	.pins = tc90a11_pins,
	.num_pins = ARRAY_SIZE(tc90a11_pins),
	.power = { .supplies = 2, .has_reset = true },
	.input = CHIP_SIGNAL_LINES,
	.output = CHIP_SIGNAL_LINES,
	.output_pin = TC90A11_SW_CONT,
	.state_size = sizeof(struct tc90a11),
	.write = tc90a11_write,
	.cannot_ack = tc90a11_cannot_ack,
	.init = tc90a11_init,
	.latch = tc90a11_latch,
	.line = tc90a11_line,
};
