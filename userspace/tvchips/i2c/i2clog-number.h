/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Bytes as logic analysers print them. An export has the radix that was on the screen, and does
 * not say which. Each number is therefore kept in every radix until the whole log has ruled
 * the others out.
 */
#ifndef TVCHIPS_I2CLOG_NUMBER_H
#define TVCHIPS_I2CLOG_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

#define DIGITS		"0123456789"

enum radix { HEX, DECIMAL, ASCII, OCTAL, NUM_RADIXES };

#define RADIX(radix)	(1U << (radix))
#define ANY_RADIX	(RADIX(NUM_RADIXES) - 1)

/* A byte's value in each radix */
struct number {
	uint8_t as[NUM_RADIXES];
};

/* A byte that is the same in all */
struct number number_of(uint8_t value);

/* Returns the radixes in which @word is a byte, or 0. */
unsigned int number_parse(struct number *number, const char *word);

/* How an address was used. Plain hex need not give the direction. */
enum { USED_TO_WRITE = 1, USED_TO_READ = 2, USED_SOMEHOW = 4 };

/**
 * struct notation - how a log writes its numbers
 * @likely:	the radix that its program gives to bare digits by default
 * @address_radixes: those that fit all its addresses so far
 * @data_radixes: those that fit all its data
 * @uses:	for each radix and each address in it, USED_*
 * @bits:	7, or 8 if an address is the whole first byte; 0 until that is known
 * @address_radix: the radix of its addresses, once that is settled
 * @data_radix:	that of its data
 */
struct notation {
	enum radix likely;
	unsigned int address_radixes;
	unsigned int data_radixes;
	uint8_t uses[NUM_RADIXES][256];
	unsigned int bits;
	enum radix address_radix;
	enum radix data_radix;
};

/* Chooses the radixes, and the bits unless they are set. Fails if nothing fits the log @name. */
int notation_settle(struct notation *notation, const char *name);

#endif
