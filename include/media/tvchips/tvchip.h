/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the drivers of Toshiba's analog video chips share.
 *
 * These chips cannot be read back, so a driver never modifies a register.
 * Every change works out the whole register image afresh:
 *
 *	&tvchip.fixed -> each control's field -> the GPIO -> &tvchip_desc.derive
 *
 * and sends the messages in which it differs from the last image. A control or
 * standard that is written with its present value sends its messages again.
 *
 * A register that has been set for debugging is forced: that value is sent in
 * place of the image's, until the driver has a reason to write the register.
 */
#ifndef _MEDIA_TVCHIPS_TVCHIP_H
#define _MEDIA_TVCHIPS_TVCHIP_H

#include <linux/bits.h>
#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/mutex.h>
#include <linux/pm.h>
#include <linux/regulator/consumer.h>
#include <linux/workqueue.h>
#include <media/tvchips/compat.h>
#include <media/tvchips/field.h>
#include <media/v4l2-async.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-subdev.h>

#define TVCHIP_MAX_SUPPLIES	3

enum tvchip_pad {
	TVCHIP_PAD_INPUT,
	TVCHIP_PAD_OUTPUT,
	TVCHIP_PAD_INSERT,
	TVCHIP_PAD_SECOND_INPUT = TVCHIP_PAD_INSERT,
	TVCHIP_MAX_PADS,
};

/* Tells the bridge, without an argument, that the chip has been set to another standard. */
#define TVCHIP_NOTIFY_STD	_IO('v', 0x80)

/* The core operation "command": send every register again, without disturbing the picture. */
#define TVCHIP_COMMAND_REFRESH	_IO('v', 0x81)

/* The core operation "command": succeeds if the chip sends V4L2_EVENT_VSYNC in each field. */
#define TVCHIP_COMMAND_HAS_VSYNC _IO('v', 0x82)

struct tvchip;

/* The field of a control to which &tvchip_desc.derive gives its effect. */
#define TVCHIP_NO_FIELD		0xffff

/**
 * struct tvchip_ctrl - a control and the field that it sets
 * @id:		control ID
 * @name:	its name; NULL for a standard control
 * @type:	its type; an integer if 0. A standard control has its own.
 * @field:	a TVCHIP_FIELD(), or TVCHIP_NO_FIELD
 * @inverted:	the field holds the complement of the code
 * @flags:	V4L2_CTRL_FLAG_*
 * @min:	lowest value
 * @max:	highest value
 * @step:	step of an integer; 1 if 0
 * @def:	default value
 * @offset:	the code is value / @step + @offset, in two's complement
 * @codes:	or the code is @codes[(value - @min) / @step]
 * @menu:	items of a menu
 * @int_menu:	items of an integer menu
 * @skip:	mask of the menu items that are not offered
 * @active:	says whether the control has an effect at present. Optional.
 * @adjust:	corrects or refuses &v4l2_ctrl.val. Optional.
 * @get:	reads a volatile control into &v4l2_ctrl.val. Optional.
 * @set:	runs in place of tvchip_update(), as for a button. Optional.
 *
 * The hooks run with &tvchip.lock held. In a cluster, the first control's are used.
 */
struct tvchip_ctrl {
	u32 id;
	const char *name;
	enum v4l2_ctrl_type type;
	u16 field;
	bool inverted;
	u32 flags;
	s32 min;
	s32 max;
	s32 step;
	s32 def;
	s32 offset;
	const u16 *codes;
	const char * const *menu;
	const s64 *int_menu;
	u64 skip;
	bool (*active)(struct tvchip *chip);
	int (*adjust)(struct tvchip *chip, struct v4l2_ctrl *ctrl);
	int (*get)(struct tvchip *chip, struct v4l2_ctrl *ctrl);
	int (*set)(struct tvchip *chip, struct v4l2_ctrl *ctrl);
};

/* Table entries. Further members of &struct tvchip_ctrl may follow the default. */
#define TVCHIP_INT(_id, _name, _field, _min, _max, _def, ...)				\
	{ .id = (_id), .name = (_name), .field = (_field), .min = (_min), .max = (_max),	\
	  .def = (_def), __VA_ARGS__ }

#define TVCHIP_BOOL(_id, _name, _field, _def, ...)					\
	TVCHIP_INT(_id, _name, _field, 0, 1, _def, .type = V4L2_CTRL_TYPE_BOOLEAN, __VA_ARGS__)

/* @_items is an array of strings, without a terminating NULL. */
#define TVCHIP_MENU(_id, _name, _field, _items, _def, ...)				\
	TVCHIP_INT(_id, _name, _field, 0, sizeof(_items) / sizeof(char *) - 1, _def,	\
		   .type = V4L2_CTRL_TYPE_MENU, .menu = (_items), __VA_ARGS__)

#define TVCHIP_INT_MENU(_id, _name, _field, _items, _def, ...)				\
	TVCHIP_INT(_id, _name, _field, 0, sizeof(_items) / sizeof(s64) - 1, _def,	\
		   .type = V4L2_CTRL_TYPE_INTEGER_MENU, .int_menu = (_items), __VA_ARGS__)

/* The button that treats a chip as if its power had just come. */
#define TVCHIP_REWRITE(_id, _name)							\
	TVCHIP_INT(_id, _name, TVCHIP_NO_FIELD, 0, 0, 0, .type = V4L2_CTRL_TYPE_BUTTON,	\
		   .set = tvchip_rewrite)

/**
 * struct tvchip_signal - what a decoder's status says
 * @std:	the standards that the signal may have; V4L2_STD_UNKNOWN for none
 * @status:	V4L2_IN_ST_*
 * @was_reset:	the chip has lost its registers
 */
struct tvchip_signal {
	v4l2_std_id std;
	u32 status;
	bool was_reset;
};

/**
 * struct tvchip_setting - a value for a control
 * @id:		control ID
 * @value:	its value
 */
struct tvchip_setting {
	u32 id;
	s32 value;
};

/**
 * struct tvchip_desc - a kind of chip
 * @size:	size of the driver's state, which starts with a &struct tvchip
 * @function:	MEDIA_ENT_F_*
 * @decoded_input: its input is a decoded picture, not composite or Y/C
 * @has_insert:	it has TVCHIP_PAD_INSERT
 * @input_switch: the ID of a control that takes TVCHIP_PAD_INPUT at 0 and
 *		TVCHIP_PAD_SECOND_INPUT at 1, or 0 for none. If firmware wires both,
 *		the links choose between them and the control is read-only.
 * @has_main:	it is a picture-in-picture chip, whose output pad takes the main
 *		picture's size; see tvchip_main_is_50hz()
 * @has_clock:	it has a clock input, which firmware may name
 * @has_enable:	it has a pin for the optional "enable" GPIO
 * @i2c_funcs:	the I2C_FUNC_* that it needs
 * @supplies:	names of its supplies
 * @reset_us:	length of a pulse on the optional "reset" GPIO; 0 if it has no such pin
 * @num_regs:	registers in the image
 * @group:	registers in one message; 1 if 0
 * @num_hidden:	registers at the end of the image that have no address in the datasheet
 * @first_address: the sub-address of the first register
 * @address_step: from one message's sub-address to the next; @group if 0
 * @wide:	a register has 16 bits, not 8
 * @fixed:	the first value of &tvchip.fixed; zeros if NULL
 * @interlock:	a field that must be 0 while @interlock_key changes, or 0 for none
 * @interlock_key: a field in an earlier message than @interlock
 * @ctrls:	its controls
 * @num_ctrls:	how many
 * @tvnorms:	the first value of &tvchip.tvnorms; must not be 0
 * @std:	the standard after probe; all of &tvchip.tvnorms if 0
 * @gpio_name:	name of an output pin to offer as a GPIO, or NULL
 * @gpio_field:	the bit that drives that pin
 * @write:	sends the message that starts with register @first of image @regs.
 *		Messages go out in ascending order, but for @interlock.
 *		Returns 0 or an error.
 * @derive:	completes an image from tvchip_value(), &tvchip.std and the like.
 *		An error refuses the change. Must have no other effect. Optional.
 * @start:	runs when the chip has been given its registers after power-on or a
 *		reset. Optional.
 * @read_status: reads a decoder's status into @signal, which is zeroed. Optional.
 * @log_status:	logs more than the controls, registers and signal. Optional.
 * @update_state: puts into @state what follows from the controls. Optional.
 * @get_selection: pad operation. Optional.
 * @set_selection: likewise
 * @g_vbi_data:	a decoder's VBI operation, called while the chip has power. Optional.
 * @caption_line: gives the line of each field that @g_vbi_data slices. Goes with it.
 *
 * All of these run with &tvchip.lock held.
 */
struct tvchip_desc {
	size_t size;
	u32 function;
	bool decoded_input;
	bool has_insert;
	u32 input_switch;
	bool has_main;
	bool has_clock;
	bool has_enable;
	u32 i2c_funcs;
	const char *supplies[TVCHIP_MAX_SUPPLIES];
	unsigned int reset_us;
	unsigned int num_regs;
	unsigned int group;
	unsigned int num_hidden;
	unsigned int first_address;
	unsigned int address_step;
	bool wide;
	const u16 *fixed;
	u16 interlock;
	u16 interlock_key;
	const struct tvchip_ctrl *ctrls;
	unsigned int num_ctrls;
	v4l2_std_id tvnorms;
	v4l2_std_id std;
	const char *gpio_name;
	u16 gpio_field;

	int (*write)(struct tvchip *chip, const u16 *regs, unsigned int first);
	int (*derive)(struct tvchip *chip, u16 *regs);
	int (*start)(struct tvchip *chip);
	int (*read_status)(struct tvchip *chip, struct tvchip_signal *signal);
	void (*log_status)(struct tvchip *chip);
	void (*update_state)(struct tvchip *chip, struct v4l2_subdev_state *state);
	int (*get_selection)(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
			     struct v4l2_subdev_selection *sel);
	int (*set_selection)(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
			     struct v4l2_subdev_selection *sel);
	int (*g_vbi_data)(struct tvchip *chip, struct v4l2_sliced_vbi_data *data);
	unsigned int (*caption_line)(struct tvchip *chip);
};

/**
 * struct tvchip - one chip
 * @sd:		its sub-device
 * @client:	its I2C client; not to be used once @gone
 * @desc:	its kind
 * @clk:	the clock at its input, or NULL
 * @input_switch: the control of &tvchip_desc.input_switch if it has two inputs, or NULL
 * @lock:	protects the controls, the sub-device's states, the bus and the
 *		members down to @gone
 * @fixed:	the bits that the datasheet and the board fix
 * @regs:	the last image that the chip took, without the forced registers
 * @tvnorms:	the standards that it takes on this board
 * @std:	the standard that was set
 * @signal:	the last status read
 * @gone:	the driver is unbound
 */
struct tvchip {
	struct v4l2_subdev sd;
	struct i2c_client *client;
	const struct tvchip_desc *desc;
	struct clk *clk;
	struct v4l2_ctrl *input_switch;
	struct mutex lock; /* see above */
	u16 fixed[TVCHIP_MAX_REGS];
	u16 regs[TVCHIP_MAX_REGS];
	v4l2_std_id tvnorms;
	v4l2_std_id std;
	struct tvchip_signal signal;
	bool gone;

	/* private: the helper's own */
	struct list_head unbound;
	struct lock_class_key lock_key;
	u16 held[TVCHIP_MAX_REGS];	/* what each message last carried */
	u32 stale;			/* messages of @held that the chip may not hold */
	u32 forced;			/* registers for which @forced_regs is sent */
	u16 forced_regs[TVCHIP_MAX_REGS];
	bool warned;			/* the log has said that registers cannot be read */
	bool saw_reset;			/* the board's other chips have yet to be restored */
	bool needs_restart;		/* another chip has seen a reset */
	bool is_50hz;			/* the pads' active formats have 576 rows */

	bool powered;
	struct regulator_bulk_data supplies[TVCHIP_MAX_SUPPLIES];
	unsigned int num_supplies;
	struct gpio_desc *reset;
	struct gpio_desc *enable;

	struct v4l2_ctrl_handler hdl;
	struct v4l2_ctrl **ctrls;
	struct v4l2_ctrl *changing;
	const struct tvchip_setting *batch;
	unsigned int batch_size;

	struct media_pad pads[TVCHIP_MAX_PADS];
	struct v4l2_async_notifier notifier;
	unsigned long bound;		/* pads whose source @notifier has bound */
	unsigned long started;		/* pads whose source streams for this chip */

	struct delayed_work poll;
	bool signal_changed;
	struct mutex event_lock; /* protects @bridge while an event is sent */
	struct v4l2_device *bridge;
	struct list_head bridged;
	bool has_irq;

	struct gpio_chip gpio;
	bool gpio_level;
#ifndef TVCHIPS_IN_TREE

	struct mutex node_events_lock; /* for tvchip_event_ioctl() */
#endif
};

static inline struct tvchip *to_tvchip(struct v4l2_subdev *sd)
{
	return container_of(sd, struct tvchip, sd);
}

/* A set that holds both line standards counts as 60 Hz. */
static inline bool tvchip_std_is_50hz(v4l2_std_id std)
{
	return std && !(std & V4L2_STD_525_60);
}

/*
 * Probing. Between the two calls a driver may read its properties into
 * &tvchip.fixed and &tvchip.tvnorms, and cluster controls. Both are managed:
 * a driver needs no remove().
 */
struct tvchip *devm_tvchip_alloc(struct i2c_client *client, const struct tvchip_desc *desc);
int devm_tvchip_register(struct tvchip *chip);

extern const struct dev_pm_ops tvchip_pm_ops;

struct v4l2_ctrl *tvchip_find(struct tvchip *chip, u32 id);

/* These need &tvchip.lock. */
bool tvchip_main_is_50hz(struct tvchip *chip);
s32 tvchip_value(struct tvchip *chip, u32 id);
int tvchip_update(struct tvchip *chip);
int tvchip_set_values(struct tvchip *chip, const struct tvchip_setting *settings,
		      unsigned int count);
int tvchip_read_status(struct tvchip *chip);
int tvchip_rewrite(struct tvchip *chip, struct v4l2_ctrl *ctrl);

/* &tvchip_desc.write for a chip that takes a sub-address from 0 and a byte. */
int tvchip_write_byte(struct tvchip *chip, const u16 *regs, unsigned int first);

#ifndef TVCHIPS_IN_TREE
/* A bridge holds this while it unbinds chips. */
extern struct mutex tvchip_nodes_lock;

int devm_tvchip_hold_supplies(struct tvchip *chip, const char * const *names, unsigned int count);
long tvchip_event_ioctl(struct file *file, unsigned int cmd, unsigned long arg, struct mutex *lock,
			long (*ioctl)(struct file *file, unsigned int cmd, unsigned long arg));

/* The size in @cmd depends on the caller's ABI. */
static inline bool tvchip_is_ioctl(unsigned int cmd, unsigned int native)
{
	return _IOC_TYPE(cmd) == _IOC_TYPE(native) && _IOC_NR(cmd) == _IOC_NR(native);
}

#endif
#endif
