// SPDX-License-Identifier: GPL-2.0
/* Reads the messages in a log of an I2C bus. */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "chips.h"
#include "i2clog-parser.h"

struct i2c_message *i2clog_add(struct i2clog *log, unsigned int bus, unsigned int address,
			       bool read)
{
	if (!(log->count & (log->count - 1)))
		log->messages = xrealloc(log->messages,
					 (2 * log->count + 1) * sizeof(*log->messages));
	log->messages[log->count] = (struct i2c_message){ bus, address, .read = read };
	return &log->messages[log->count++];
}

void message_append(struct i2c_message *message, uint8_t byte)
{
	message->bytes = xrealloc(message->bytes, message->len + 1);
	message->bytes[message->len++] = byte;
}

/* The master ends every read with one. */
void message_nak(struct i2c_message *message)
{
	if (!message->read || !message->len)
		message->error = ENXIO;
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

int message_append_hex(struct i2c_message *message, const struct text *text, const char *word)
{
	const char *digits = word;
	size_t len = hex_digits(&digits);
	unsigned int byte;

	if (!len || (len > 1 && len % 2))
		return text_fail(text, "'%.20s' is not a byte in hex", word);
	for (size_t i = 0; i < len && sscanf(digits + i, "%2x", &byte) == 1; i += 2)
		message_append(message, byte);
	return 0;
}

static int parse_line(struct parser *p, char *line)
{
	static int (* const readers[])(struct parser *, char *) = {
		trace_line, sigrok_line, hex_line,
	};
	int status = 1;

	for (char *c = line; *c; c++)
		*c = tolower((unsigned char)*c);
	if (*line == '#')
		return 0;
	for (size_t i = 0; i < ARRAY_SIZE(readers) && status > 0; i++) {
		if (p->read_line && p->read_line != readers[i])
			continue;
		status = readers[i](p, line);
		if (p->log->count)
			p->read_line = readers[i];
	}
	if (status > 0 && !p->skipped++)
		p->first_skipped = p->text->number;
	return status < 0 ? -1 : 0;
}

static void remove_withdrawn(struct i2clog *log)
{
	size_t kept = 0;

	for (size_t i = 0; i < log->count; i++) {
		if (log->messages[i].withdrawn)
			free(log->messages[i].bytes);
		else
			log->messages[kept++] = log->messages[i];
	}
	log->count = kept;
}

/* Sniffers print the address alone, or the whole first byte with the direction in bit 0. */
static unsigned int guess_address_bits(const struct i2clog *log)
{
	bool known_7 = false, known_8 = false;

	for (size_t i = 0; i < log->count; i++) {
		unsigned int address = log->messages[i].address;

		if (address > 0x7f)
			return 8;
		known_7 |= !!chip_at(address);
		known_8 |= !!chip_at(address >> 1);
	}
	return known_8 && !known_7 ? 8 : 7;
}

static int fix_addresses(struct parser *p, unsigned int bits)
{
	const struct chip *hidden = NULL;
	bool guessed = !bits;

	bits = bits ?: guess_address_bits(p->log);
	for (size_t i = 0; i < p->log->count; i++) {
		struct i2c_message *message = &p->log->messages[i];

		if (bits == 7 && message->address > 0x7f)
			return fail("%s has the address %02x, which does not fit in 7 bits",
				    p->text->name, message->address);
		if (bits == 8) {
			hidden = hidden ?: chip_at(message->address);
			message->read |= message->address & 1;
			message->address >>= 1;
		}
	}
	if (guessed && hidden)
		return fail("%s has 8-bit addresses, but also the 7-bit one of the %s; %s",
			    p->text->name, hidden->name, "if that is chance, give --addresses 8");
	return 0;
}

int i2clog_parse(struct i2clog *log, struct text *text, unsigned int address_bits)
{
	struct parser p = { .log = log, .text = text };
	int status;
	char *line;

	*log = (struct i2clog){};
	while ((status = text_line(text, &line)) > 0)
		if (parse_line(&p, line))
			return -1;
	if (status)
		return -1;
	remove_withdrawn(log);
	if (!log->count && p.stray_data)
		return fail("%s has no addresses; sigrok-cli's -A i2c=addr-data has them",
			    text->name);
	if (!log->count)
		return fail("%s has no I2C messages as tracepoints, sigrok annotations or hex",
			    text->name);
	if (p.skipped && p.read_line == hex_line)
		notice("%s: lines that are no messages: %lu, from line %lu on",
		       text->name, p.skipped, p.first_skipped);
	return p.read_line == trace_line ? 0 : fix_addresses(&p, address_bits);
}

void i2clog_free(struct i2clog *log)
{
	for (size_t i = 0; i < log->count; i++)
		free(log->messages[i].bytes);
	free(log->messages);
	*log = (struct i2clog){};
}
