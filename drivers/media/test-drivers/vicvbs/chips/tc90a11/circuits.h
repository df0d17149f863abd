/* SPDX-License-Identifier: GPL-2.0 */
/* What the TC90A11 model asks of the board around it. */
#ifndef VICVBS_CHIPS_TC90A11_CIRCUITS_H
#define VICVBS_CHIPS_TC90A11_CIRCUITS_H

#include "../../dsp/dropout.h"
#include "../../dsp/memory.h"
#include "../../dsp/motion.h"
#include "../chip.h"

/**
 * struct tc90a11_inputs - what the board gives the chip during one line
 * @blnk:	the samples for which BLNK, pin 58, is low
 * @pvph:	the samples for which PVPH, pin 59, is high, if that is a part of the line
 * @pv:		PVPH is high for the whole line
 * @kill:	KILL, pin 74, is high
 * @csync:	CSYNC, pin 73, has line pulses
 * @vsync:	CSYNC has a vertical pulse
 */
struct tc90a11_inputs {
	struct dsp_run blnk;
	struct dsp_run pvph;
	bool pv;
	bool kill;
	bool csync;
	bool vsync;
};

/**
 * struct tc90a11_circuits - the type of a TC90A11's &stage.circuits
 * @drive:	returns the inputs for @line, which has not been processed yet
 * @doc:	returns the pulses on DOC, pin 72, within @window, or NULL if there
 *		are none. It is called only while the chip heeds that pin.
 *
 * The other three reach points inside the chip, where it has no pins.
 *
 * @watch:	takes the Y detector's result for @count samples, of which those above
 *		@offset have moved. Returns true to make the line's average start anew.
 * @steer:	may lower a loop's @k and its detector's offsets for one line. The stored
 *		line is an average of @depth inputs.
 * @luma:	returns the input of the frame YNR in place of @y, given what CNR took
 *		and what it gave.
 */
struct tc90a11_circuits {
	struct tc90a11_inputs (*drive)(struct stage *stage, const struct dsp_line *line);
	const struct dsp_dropout *(*doc)(struct stage *stage, const struct dsp_line *line,
					 const struct dsp_extent *window);
	bool (*watch)(struct stage *stage, const struct dsp_motion *motion, int offset,
		      unsigned int count);
	void (*steer)(struct stage *stage, const struct dsp_line *line, unsigned int depth,
		      struct dsp_motion_rule *rule, int *k);
	const s16 *(*luma)(struct stage *stage, const s16 *y, const s16 *c, const s16 *filtered,
			   unsigned int count);
};

/* Returns the picture part of a line, which the chip stores if its timing is set right. */
struct dsp_run tc90a11_picture(const struct dsp_stream *stream, bool is_50hz);

#endif
