// SPDX-License-Identifier: GPL-2.0
/* Builds messages from the words and the events that the readers find. */
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "i2clog-parser.h"

/* Any two times have a difference that fits in 64 bits. */
#define LATEST_NS	4e18

bool parser_set_time(struct parser *p, double count, double unit)
{
	bool sane = fabs(count * unit) < LATEST_NS;

	p->time = sane ? llround(count * unit) : NO_TIME;
	return sane;
}

void draft_begin(struct parser *p, struct draft *message, unsigned int bus, struct number address,
		 bool read)
{
	message->head = (struct record){ p->time, bus, .address = address, .read = read };
	p->begun++;
}

int draft_append(struct parser *p, struct draft *message, struct number byte)
{
	if (message->head.len == MAX_MESSAGE)
		return text_fail(p->text, "the message has more than %d bytes", MAX_MESSAGE);
	if (message->head.len == message->room) {
		message->room = 2 * message->room + 16;
		message->bytes = xrealloc(message->bytes, message->room * sizeof(byte));
	}
	message->bytes[message->head.len++] = byte;
	return 0;
}

/* The master ends every read with one. */
void draft_nak(struct draft *message)
{
	if (!message->head.read || !message->head.len)
		message->head.error = ENXIO;
}

bool is_one_of(const char *word, const char *choices)
{
	size_t len = strcspn(word, ":");

	for (const char *at = choices; *at; at += strcspn(at, " "), at += !!*at)
		if (strcspn(at, " ") == len && !strncasecmp(at, word, len))
			return true;
	return false;
}

size_t hex_digits(const char **word)
{
	const char *start = *word + (!strncmp(*word, "0x", 2) ? 2 : **word == '$');
	size_t len = strspn(start, "0123456789abcdef");
	const char *end = start + len + (start[len] == 'h');

	*word = start;
	return end[*end == ':'] ? 0 : len;
}

int hex_byte(const char *word)
{
	size_t len = hex_digits(&word);

	return len == 1 || len == 2 ? strtol(word, NULL, 16) : -1;
}

int draft_append_hex(struct parser *p, struct draft *message, const char *word)
{
	const char *digits = word;
	size_t len = hex_digits(&digits);

	if (!len || (len > 1 && len % 2))
		return text_fail(p->text, "'%.20s' is not a byte in hex", word);
	for (size_t i = 0; i < len; i += 2) {
		const char pair[] = { digits[i], digits[i + 1], '\0' };

		if (draft_append(p, message, number_of(strtol(pair, NULL, 16))))
			return -1;
	}
	return 0;
}

/* @fitting are the radixes that fit the log so far. */
static int take_number(struct parser *p, struct number *number, const char *word,
		       unsigned int radixes, unsigned int *fitting)
{
	radixes &= number_parse(number, word);
	if (!radixes)
		return text_fail(p->text, "'%.20s' is not a byte", word);
	*fitting &= radixes;
	if (!*fitting)
		return text_fail(p->text, "'%.20s' is not in the radix of the bytes before it",
				 word);
	return 0;
}

int bus_address(struct parser *p, unsigned int bus, const char *word, unsigned int radixes,
		bool read)
{
	struct transfer *transfer = &p->transfers[bus % I2CLOG_BUSES];
	struct number address;

	if (take_number(p, &address, word, radixes, &p->spool->notation.address_radixes))
		return -1;
	bus_end(p, bus);
	draft_begin(p, &transfer->message, bus, address, read);
	transfer->open = true;
	transfer->addressed = true;
	return 0;
}

/* A log may begin anywhere, so the bytes before a bus's first address are only counted. */
int bus_data(struct parser *p, unsigned int bus, const char *word, unsigned int radixes)
{
	struct transfer *transfer = &p->transfers[bus % I2CLOG_BUSES];
	struct number byte;

	if (!transfer->addressed) {
		p->strays++;
		return 0;
	}
	if (!transfer->open)
		return 1;
	return take_number(p, &byte, word, radixes, &p->spool->notation.data_radixes) ?:
	       draft_append(p, &transfer->message, byte);
}

void bus_nak(struct parser *p, unsigned int bus)
{
	struct transfer *transfer = &p->transfers[bus % I2CLOG_BUSES];

	if (transfer->open)
		draft_nak(&transfer->message);
}

void bus_end(struct parser *p, unsigned int bus)
{
	struct transfer *transfer = &p->transfers[bus % I2CLOG_BUSES];

	if (transfer->open)
		spool_add(p->spool, &transfer->message);
	transfer->open = false;
}
