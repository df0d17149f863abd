/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of the TC90A11 model share. */
#ifndef VICVBS_CHIPS_TC90A11_H
#define VICVBS_CHIPS_TC90A11_H

#include <media/tvchips/tc90a11-regs.h>

#include "circuits.h"

/* One step of the 8-bit converters, whose 2 V hold 140 IRE in 1.6 V */
#define TC90A11_LSB	70

/* Samples that are passed on before and after a line's span */
#define TC90A11_MARGIN	16

/* How the board is wired. The pins that carry signals are in &struct tc90a11_inputs. */
enum tc90a11_pin {
	TC90A11_PIN_Y_DAC_INVERTED,
	TC90A11_PIN_MIX_INVERTED,
	TC90A11_PIN_NO_ACK,
	TC90A11_PIN_COMPOSITE,	/* the board takes pin 55 alone */
	TC90A11_PIN_SYNC_DELAY,	/* the delays ahead of the three inputs, in ns */
	TC90A11_PIN_LUMA_DELAY,
	TC90A11_PIN_CHROMA_DELAY,
	TC90A11_PIN_PLL,	/* the subcarriers on the FSC pin, a bit for each */
	TC90A11_PIN_VCXO,	/* those that the VCXO has a crystal for */
};

/* The level of those two pins where the board says nothing of them */
#define TC90A11_UNSTATED	BIT(TC90A11_NUM_CARRIERS)

/* The delay of the recursion, in fields */
enum tc90a11_mode {
	TC90A11_MODE_LINE,
	TC90A11_MODE_FIELD,
	TC90A11_MODE_FRAME,
};

/**
 * struct tc90a11_loop - YNR or CNR
 * @k:		K on a still picture, of DSP_K_ONE
 * @limit:	the largest correction
 * @rule:	how motion lowers K
 * @doc:	dropouts are concealed
 * @stored:	the present line's twin in @memory, or NULL
 * @delayed:	the window of that twin, or NULL if it cannot be used
 * @scratch:	room for @delayed
 * @memory:	its half of the external memory
 */
struct tc90a11_loop {
	int k;
	int limit;
	struct dsp_motion_rule rule;
	bool doc;
	const struct dsp_stored *stored;
	const s16 *delayed;
	struct dsp_buf scratch;
	struct dsp_memory memory;
};

/**
 * struct tc90a11_nr - the noise reducer
 * @mode:	line, field or frame
 * @signal:	whether the signal counts as standard
 * @is_50hz:	the field rate that the registers name
 * @pal:	R-Y inverts from line to line
 * @inverts:	the subcarrier does
 * @window:	the part of each line in which the memory works
 * @last_line:	&dsp_place.line of the previous line
 * @odd:	toggles with each line
 * @pal_slip:	the PAL sequence has slipped by a line since the stored field
 * @stale:	the detectors hold no results of the line above
 * @judged:	@gain holds YNR's K for the last line
 * @vsync:	CSYNC had a vertical pulse in the last line
 * @v_hold:	lines for which the V-PLL stays locked without another
 * @motion:	the motion detectors
 * @gain:	K for each sample
 * @y:		YNR
 * @c:		CNR
 */
struct tc90a11_nr {
	enum tc90a11_mode mode;
	enum tc90a11_signal signal;
	bool is_50hz;
	bool pal;
	bool inverts;
	struct dsp_extent window;
	u16 last_line;
	bool odd;
	bool pal_slip;
	bool stale;
	bool judged;
	bool vsync;
	unsigned int v_hold;
	struct dsp_motion motion;
	struct dsp_buf gain;
	struct tc90a11_loop y;
	struct tc90a11_loop c;
};

void tc90a11_nr_init(struct tc90a11_nr *nr);
void tc90a11_nr_latch(struct tc90a11_nr *nr, const struct stage *stage, bool demodulating);
void tc90a11_nr_line(struct tc90a11_nr *nr, struct stage *stage, struct dsp_line *line,
		     const struct tc90a11_inputs *inputs);

bool tc90a11_write(struct chip *chip, const u8 *bytes, unsigned int len);
bool tc90a11_cannot_ack(const struct chip *chip);

/* The subcarriers that the selected clock source can have. A board that names none has all. */
static inline unsigned int tc90a11_carriers(const struct chip_config *config)
{
	bool pll = tvchip_field_get(config->regs, TC90A11_CLOCK_FSC);
	const u32 *pins = config->pins;

	if (pins[TC90A11_PIN_PLL] & pins[TC90A11_PIN_VCXO] & TC90A11_UNSTATED)
		return TC90A11_UNSTATED - 1;
	return pins[pll ? TC90A11_PIN_PLL : TC90A11_PIN_VCXO] & ~TC90A11_UNSTATED;
}

/* The picture row that @line holds, or -1. */
static inline int tc90a11_row(const struct dsp_line *line)
{
	int row = line->place.line - line->place.top;

	return row >= 0 && row < (int)dsp_field_rows(line->place.is_60hz) ? row : -1;
}

const s16 *tc90a11_redirect(const s16 **plane, struct dsp_buf *buf, const struct dsp_line *line,
			    const struct dsp_extent *window);

#endif
