/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The interface of a chip model. It has two sides: a &struct chip is the one
 * part on the board, with its registers and its bus protocol; a &struct stage
 * is that part at work on one stream, with its memories and loops.
 */
#ifndef VICVBS_CHIP_H
#define VICVBS_CHIP_H

#include <linux/types.h>
#include <media/tvchips/field.h>

#include "../dsp/inset.h"
#include "../dsp/overlay.h"

#define CHIP_MAX_PINS		28
#define CHIP_MAX_STATUS		3

struct chip_model;

/**
 * struct chip_config - all that reaches a model besides the signal
 * @regs:	the registers, as the bus last wrote them
 * @pins:	levels on the pins that &chip_model.pins lists, and then the
 *		settings of the board's circuits at the chip
 * @cleared:	its picture memory has been cleared since the power came
 */
struct chip_config {
	u16 regs[TVCHIP_MAX_REGS];
	u32 pins[CHIP_MAX_PINS];
	u32 cleared;
};

/**
 * struct chip - a chip on the bus
 * @model:	its kind
 * @config:	registers and pins
 * @status:	what the signal last made of the read registers
 * @bus:	the model's protocol state, such as a sub-address
 * @now_us:	the time of the current message; wraps
 * @restarted:	it follows a repeated START, not a STOP
 * @violation:	set by the model when a message breaks a datasheet rule
 */
struct chip {
	const struct chip_model *model;
	struct chip_config config;
	u16 status[CHIP_MAX_STATUS];
	u32 bus[8];
	u32 now_us;
	bool restarted;
	const char *violation;
};

/**
 * struct chip_pin - an input that the board sets
 * @property:	device-tree property of the chip's node that fixes it, or NULL.
 *		A property without a value gives 1.
 * @name:	name of the board control that drives it, or NULL. The control's
 *		default is the level that the board straps.
 * @id:		ID of that control
 * @min:	its lowest value
 * @max:	its highest value, or 0 if it is boolean
 * @step:	the distance between its values; 0 means 1
 * @scale:	the pin's level for a value of 1; 0 means 1. With 1000, a control in
 *		millivolts drives a pin whose property is in microvolts.
 * @def:	level where the board says nothing
 * @entry:	for a property that is a list, gives the bits of the level that an
 *		entry sets. Optional.
 */
struct chip_pin {
	const char *property;
	const char *name;
	u32 id;
	u32 min;
	u32 max;
	u32 step;
	u32 scale;
	u32 def;
	u32 (*entry)(u32 value);
};

/* Black level of a 525-line signal; 625-line signals have no set-up. */
enum chip_setup {
	CHIP_SETUP_AUTO,	/* 7.5 IRE, but none for PAL-60 and NTSC 4.43 */
	CHIP_SETUP_NONE,
	CHIP_SETUP_7_5,
};

/**
 * struct chip_raster - what a PIP chip learns of the main picture from its sync
 * @known:	there has been a row
 * @is_60hz:	as in &struct dsp_row
 * @standard:	likewise
 * @locked:	likewise
 */
struct chip_raster {
	bool known;
	bool is_60hz;
	bool standard;
	bool locked;
};

/**
 * struct stage - a chip or board part in one stream's path
 * @model:	its kind
 * @config:	the chip's registers and pins when this field began
 * @status:	the read registers, as this stream sets them
 * @stream:	the path's sample format
 * @setup:	the set-up that the board removes behind a decoder
 * @next:	the first stage that takes this one's output
 * @sibling:	another stage that takes the same input as this one
 * @insert:	the stage of the sub-picture path that drives this one's second
 *		input, or NULL
 * @overlay:	the RGB connector that drives that input too, and lies over @insert, or NULL
 * @raster:	of the last row that asked @insert for its part; in a stage that is
 *		an @insert, the one that it was last told of
 * @circuits:	the board's circuits at the chip's pins, if its model declares a type for them
 * @pulsed:	the model has pulsed its interrupt pin; the player clears it
 * @state:	&chip_model.state_size bytes, zeroed and aligned to 64
 */
struct stage {
	const struct chip_model *model;
	struct chip_config config;
	u16 status[CHIP_MAX_STATUS];
	const struct dsp_stream *stream;
	enum chip_setup setup;
	struct stage *next;
	struct stage *sibling;
	struct stage *insert;
	const struct dsp_overlay *overlay;
	struct chip_raster raster;
	const void *circuits;
	bool pulsed;
	void *state;
};

/**
 * struct chip_insert - a sub-picture's part of one main row
 * @pixels:	pixels at the main row's positions; only the planes are used
 * @dots:	work space
 * @left:	the first pixel at which Ys is high
 * @right:	the pixel after the last
 * @has_overlay: Ys is high where @ys says, and not from @left to @right
 * @ys:		its level at each pixel
 * @yuv:	the three wires carry Y, R-Y and B-Y, and not G, R and B
 */
struct chip_insert {
	struct dsp_row pixels;
	struct dsp_dots dots;
	u16 left;
	u16 right;
	bool has_overlay;
	bool ys[DSP_ROW_WIDTH];
	bool yuv;
};

enum chip_signal {
	CHIP_SIGNAL_NONE,
	CHIP_SIGNAL_LINES,	/* composite or Y/C */
	CHIP_SIGNAL_ROWS,	/* a decoded picture */
	CHIP_SIGNAL_INSERT,	/* a sub-picture and its Ys */
};

/**
 * struct chip_power - a chip's supply and reset pins
 * @supplies:	groups of supply pins that a board can feed apart
 * @tied:	they may never differ
 * @has_reset:	it has a reset pin
 * @reset_high:	which is active high
 */
struct chip_power {
	u8 supplies;
	bool tied;
	bool has_reset;
	bool reset_high;
};

/**
 * struct chip_model - a kind of chip or board part
 * @name:	short name
 * @compatible:	its device-tree compatible string
 * @addresses:	the bus addresses that it can have; all 0 for a board part
 * @num_regs:	registers that it has
 * @num_status:	read registers that it has
 * @pins:	its board-set inputs
 * @num_pins:	how many
 * @power:	its supply and reset pins
 * @input:	what its first input takes
 * @output:	what it gives
 * @has_insert:	it has a second input, for a sub-picture
 * @input_switch: the register bit that chooses its second analog input, or 0 for none
 * @output_pin:	the register bit that drives its general-purpose output, or 0 for none
 * @heavy:	a line costs it several times what it costs a decoder
 * @state_size:	bytes of &stage.state
 * @reset:	sets power-on values in registers, status and protocol state,
 *		which are zero before the call. Optional.
 * @write:	takes the bytes of one write message. Returns false for a NAK.
 * @read:	answers one read message. Returns false for a NAK. Without it,
 *		every read is NAKed.
 * @cannot_ack:	says that it takes messages, but is not wired to acknowledge
 *		them. Optional.
 * @init:	prepares a stage, before the first @latch. Optional.
 * @latch:	&stage.config has new values. Optional.
 * @line:	takes a line, if @input is CHIP_SIGNAL_LINES
 * @row:	takes a row, if @input is CHIP_SIGNAL_ROWS. It may change the row.
 * @overlay:	gives the sub-picture for row @main of the main picture, if
 *		@output is CHIP_SIGNAL_INSERT. Returns false if there is none.
 *		It changes nothing in the stage: main streams call it side by side.
 * @follow:	takes the main picture's raster, between its fields. Optional.
 * @settled:	says whether its searches have ended. Optional.
 */
struct chip_model {
	const char *name;
	const char *compatible;
	u8 addresses[2];
	u8 num_regs;
	u8 num_status;
	const struct chip_pin *pins;
	u8 num_pins;
	struct chip_power power;
	enum chip_signal input;
	enum chip_signal output;
	bool has_insert;
	u16 input_switch;
	u16 output_pin;
	bool heavy;
	size_t state_size;

	void (*reset)(struct chip *chip);
	bool (*write)(struct chip *chip, const u8 *bytes, unsigned int len);
	bool (*read)(struct chip *chip, u8 *bytes, unsigned int len);
	bool (*cannot_ack)(const struct chip *chip);

	void (*init)(struct stage *stage);
	void (*latch)(struct stage *stage);
	void (*line)(struct stage *stage, const struct dsp_line *line);
	void (*row)(struct stage *stage, struct dsp_row *row);
	bool (*overlay)(const struct stage *stage, const struct dsp_row *main,
			struct chip_insert *insert);
	void (*follow)(struct stage *stage, const struct chip_raster *main);
	bool (*settled)(const struct stage *stage);
};

extern const struct chip_model tc90a80_model;
extern const struct chip_model tc90a11_model;
extern const struct chip_model ta8880_model;
extern const struct chip_model tc9083_model;
extern const struct chip_model tc90a67_model;

void chip_init(struct chip *chip, const struct chip_model *model);
void chip_power_on(struct chip *chip);

static inline unsigned int stage_field(const struct stage *stage, unsigned int field)
{
	return tvchip_field_get(stage->config.regs, field);
}

static inline void stage_emit_line(struct stage *stage, const struct dsp_line *line)
{
	for (stage = stage->next; stage; stage = stage->sibling)
		stage->model->line(stage, line);
}

/* Gets what the second input has for @row. Returns false if Ys stays low. */
bool stage_take_insert(struct stage *stage, const struct dsp_row *row, struct chip_insert *insert);

/* Switches @row to @insert wherever Ys is high. */
void chip_insert_show(struct dsp_row *row, const struct chip_insert *insert);

/* A row has one taker, which may change it. */
static inline void stage_emit_row(struct stage *stage, struct dsp_row *row)
{
	if (stage->next)
		stage->next->model->row(stage->next, row);
}

#endif
