/* SPDX-License-Identifier: GPL-2.0 */
/* The five chips as the bus sees them: addresses, messages and fields. */
#ifndef TVCHIPS_CHIPS_H
#define TVCHIPS_CHIPS_H

#include <media/tvchips/field.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The longest message that writes one group of registers. */
#define CHIP_MAX_MESSAGE	4

struct field {
	const char *name;
	unsigned int bits;
};

/**
 * struct chip - a kind of chip
 * @name:	its name
 * @addresses:	its addresses; the second may be 0
 * @num_regs:	registers that can be written
 * @reg_bytes:	bytes in a register, high one first
 * @group:	registers that a message always writes together
 * @first_sub:	sub-address of the first group
 * @sub_step:	from one group's sub-address to the next; 0 if messages have none
 * @fields:	the registers' fields, ending with one without a name
 * @status:	those of the status words, or NULL
 * @num_status:	status words; more than one are told apart by sub-address
 * @fixed_ones:	the bits that must be 1; any other outside a field must be 0
 * @power_on:	the registers after power-on, or NULL if that is not known
 */
struct chip {
	const char *name;
	uint8_t addresses[2];
	unsigned int num_regs;
	unsigned int reg_bytes;
	unsigned int group;
	unsigned int first_sub;
	unsigned int sub_step;
	const struct field *fields;
	const struct field *status;
	unsigned int num_status;
	uint16_t fixed_ones[TVCHIP_MAX_REGS];
	const uint16_t *power_on;
};

enum chip_id { TC90A80, TC90A11, TA8880, TC90A67, TC9083, NUM_CHIPS };

extern const struct chip chips[NUM_CHIPS];

/* The first chip that can have @address, or NULL. */
const struct chip *chip_at(unsigned int address);

/* Takes "ta8880", "TA8880CN" or "ta8880@45". */
const struct chip *chip_parse(const char *text, unsigned int *address);

unsigned int chip_sub_address(const struct chip *chip, unsigned int reg);

/* The message that writes the group of register @reg. Returns its length. */
size_t chip_encode(const struct chip *chip, const uint16_t *regs, unsigned int reg,
		   uint8_t message[CHIP_MAX_MESSAGE]);

/* False for the meaning of the TC90A80's last byte that is not in force. */
bool chip_field_applies(const struct chip *chip, const struct field *field, const uint16_t *regs);

/* Prints " name=value", and what the code means where that is known. */
void chip_print_field(const struct chip *chip, const struct field *field, const uint16_t *regs);

/* Each prints a line: the register as the datasheet numbers it, and its fields. */
void chip_print_register(const struct chip *chip, const uint16_t *regs, unsigned int reg);
void chip_print_status(const struct chip *chip, unsigned int index, uint16_t word);

/* Prints a line for each field: its range and its place. */
void chip_print_fields(const struct chip *chip);

#endif
