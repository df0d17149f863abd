// SPDX-License-Identifier: GPL-2.0
/* Reads bytes as logic analysers print them, and works out a log's radix and address width. */
#include <stdlib.h>
#include <string.h>

#include "chips.h"
#include "i2clog-number.h"
#include "util/util.h"

#define HEX_DIGITS	DIGITS "abcdefABCDEF"

struct number number_of(uint8_t value)
{
	struct number number;

	memset(number.as, value, sizeof(number.as));
	return number;
}

/* The byte between @before and @after, of at least @least digits, or -1. */
static int enclosed(const char *word, const char *before, int base, size_t least, const char *after)
{
	size_t len;
	long value;

	if (strncasecmp(word, before, strlen(before)))
		return -1;
	word += strlen(before);
	len = strspn(word, base == 16 ? HEX_DIGITS : base == 10 ? DIGITS : "01234567");
	if (len < least || strcmp(word + len, after))
		return -1;
	value = strtol(word, NULL, base);
	return value > UINT8_MAX ? -1 : value;
}

/* DSView prints eight digits. Saleae begins with "0b", and may put spaces between groups. */
static int binary(const char *word)
{
	bool marked = !strncasecmp(word, "0b", 2);
	int value = 0, digits = 0;

	for (word += marked ? 2 : 0; *word; word++) {
		if (marked && *word == ' ')
			continue;
		if ((*word != '0' && *word != '1') || value > INT8_MAX)
			return -1;
		value = 2 * value + *word - '0';
		digits++;
	}
	return digits >= (marked ? 7 : 8) ? value : -1;
}

/* A number that names its radix. Saleae's "ASCII & Hex" is "D (0x44)". */
static int explicit(const char *word)
{
	const char *bracket = strrchr(word, '(');
	int value = bracket ? enclosed(bracket, "(0x", 16, 2, ")") :
			      enclosed(word, "0x", 16, 2, "");

	return value < 0 ? binary(word) : value;
}

/* Codes without a letter are '12' in Saleae's analysers, \x0C in Logic 2 and [0C] in DSView. */
static int character(const char *word)
{
	static const struct {
		const char *name;
		char code;
	} names[] = {
		{ "' '", ' ' }, { "COMMA", ',' }, { "\\t", '\t' }, { "\\n", '\n' }, { "\\r", '\r' },
		{ "\\0", 0 },
	};

	if (word[0] && !word[1])
		return word[0];
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (!strcmp(word, names[i].name))
			return names[i].code;
	return *word == '[' ? enclosed(word, "[", 16, 2, "]") :
	       *word == '\'' ? enclosed(word, "'", 10, 1, "'") : enclosed(word, "\\x", 16, 2, "");
}

/* Hex has two digits and octal three. Decimal has no leading zero. */
unsigned int number_parse(struct number *number, const char *word)
{
	int value = explicit(word), values[NUM_RADIXES];
	size_t len = strlen(word);
	unsigned int radixes = 0;

	if (value >= 0) {
		*number = number_of(value);
		return ANY_RADIX;
	}
	values[HEX] = len == 2 ? enclosed(word, "", 16, 2, "") : -1;
	values[DECIMAL] = len == 1 || *word != '0' ? enclosed(word, "", 10, 1, "") : -1;
	values[ASCII] = character(word);
	values[OCTAL] = len == 3 ? enclosed(word, "", 8, 3, "") : -1;
	for (enum radix radix = 0; radix < NUM_RADIXES; radix++) {
		number->as[radix] = values[radix];
		radixes |= values[radix] < 0 ? 0 : RADIX(radix);
	}
	return radixes;
}

/* The merits of one way to read the addresses, the greatest last */
enum { POSSIBLE = 1, SEVEN_BITS = 2, EXACT = 4, FINDS_CHIP = 8 };

/*
 * Bit 0 of an 8-bit address is the direction. Logic 1 can also print it as 0 in a read,
 * which is possible but not exact.
 */
static unsigned int merits(const struct notation *notation, enum radix radix, unsigned int bits)
{
	unsigned int found = POSSIBLE | EXACT | (bits == 7 ? SEVEN_BITS : 0);

	if (!(notation->address_radixes & RADIX(radix)) || (notation->bits ?: bits) != bits)
		return 0;
	for (unsigned int address = 0; address <= UINT8_MAX; address++) {
		unsigned int uses = notation->uses[radix][address];

		if (!uses)
			continue;
		if (bits == 7 ? address > 0x7f : address & 1 && uses & USED_TO_WRITE)
			return 0;
		if (bits == 8 && !(address & 1) && uses & USED_TO_READ)
			found &= ~EXACT;
		if (chip_at(address >> (bits - 7)))
			found |= FINDS_CHIP;
	}
	return found;
}

static enum radix nth_radix(const struct notation *notation, unsigned int n)
{
	return n == 0 ? notation->likely : n == notation->likely ? HEX : n;
}

/* The first radix that fits addresses and data exactly is the only one to consider. */
static unsigned int candidates(const struct notation *notation)
{
	for (unsigned int n = 0; n < NUM_RADIXES; n++) {
		enum radix radix = nth_radix(notation, n);

		if (notation->data_radixes & RADIX(radix) &&
		    (merits(notation, radix, 7) | merits(notation, radix, 8)) & EXACT)
			return RADIX(radix);
	}
	return ANY_RADIX;
}

static enum radix first_radix(const struct notation *notation, unsigned int radixes)
{
	unsigned int n = 0;

	while (n + 1 < NUM_RADIXES && !(radixes & RADIX(nth_radix(notation, n))))
		n++;
	return nth_radix(notation, n);
}

static int refuse_addresses(const struct notation *notation, const char *name)
{
	const uint8_t *uses = notation->uses[first_radix(notation, notation->address_radixes)];
	unsigned int wide = UINT8_MAX, odd = UINT8_MAX;

	while (wide > 0x80 && !uses[wide])
		wide--;
	while (odd > 1 && !(uses[odd] & USED_TO_WRITE))
		odd -= 2;
	if (notation->bits == 7)
		return fail("%s has the address %02x, which does not fit in 7 bits", name, wide);
	return fail("%s has 8-bit addresses, but writes to %02x, which is one for reading", name,
		    odd);
}

/* Plain hex may have been put together by hand, from sources of either kind. */
static int check_mixture(const struct notation *notation, const char *name)
{
	for (unsigned int address = 0; address <= 0x7f; address++)
		if (notation->uses[HEX][address] & USED_SOMEHOW && chip_at(address))
			return fail("%s has 8-bit addresses, but also the 7-bit one of the %s; %s",
				    name, chip_at(address)->name,
				    "if that is chance, give --addresses 8");
	return 0;
}

int notation_settle(struct notation *notation, const char *name)
{
	unsigned int radixes = candidates(notation), best = 0, best_bits = 0;
	bool guessed = !notation->bits;

	for (unsigned int n = 0; n < NUM_RADIXES; n++) {
		enum radix radix = nth_radix(notation, n);

		for (unsigned int bits = 7; bits <= 8 && radixes & RADIX(radix); bits++) {
			unsigned int found = merits(notation, radix, bits);

			if (found <= best)
				continue;
			best = found;
			best_bits = bits;
			notation->address_radix = radix;
		}
	}
	if (!best)
		return refuse_addresses(notation, name);

	notation->bits = best_bits;
	notation->data_radix = notation->data_radixes & RADIX(notation->address_radix) ?
			       notation->address_radix :
			       first_radix(notation, notation->data_radixes);
	return guessed && best_bits == 8 ? check_mixture(notation, name) : 0;
}
