/* SPDX-License-Identifier: GPL-2.0 */
/* Finds the registers in a logged write, and the status word in a logged read. */
#ifndef TVCHIPS_WALK_H
#define TVCHIPS_WALK_H

#include "i2clog.h"

/**
 * struct walk - the way through one message
 * @chip:	the chip that it goes to
 * @bytes:	what is left of it
 * @end:	its end
 * @sub:	the next group's sub-address
 * @paired:	each group has a sub-address of its own
 * @runs:	the sub-address counts up
 * @ended:	no group follows
 * @regs:	the registers of the present group, at their places; a read has its word there
 * @first:	the first of them
 * @count:	how many the message has; fewer than a group if it is cut short
 * @flaw:	what is wrong with the message, once the walk has ended, or ""
 */
struct walk {
	const struct chip *chip;
	const uint8_t *bytes;
	const uint8_t *end;
	unsigned int sub;
	bool paired;
	bool runs;
	bool ended;
	uint16_t regs[TVCHIP_MAX_REGS];
	unsigned int first;
	unsigned int count;
	char flaw[64];
};

/* Whether @message has bytes that one of the five chips took or gave, from their start. */
bool message_is_whole(const struct i2c_message *message);

/* These take a whole message. walk_next() gives a write's next group, or false. */
void walk_begin(struct walk *walk, const struct i2c_message *message);
bool walk_next(struct walk *walk);

/*
 * Gives a read's status word, or false. @selected is the sub-address that was last written
 * to the chip, plus 1.
 */
bool walk_status(struct walk *walk, const struct i2c_message *message, unsigned int selected);

#endif
