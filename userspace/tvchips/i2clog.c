// SPDX-License-Identifier: GPL-2.0
/* Reads the messages in a log of an I2C bus. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "chips.h"
#include "i2clog.h"
#include "util.h"

#define SEPARATORS	" \t,;[]+\"|"
#define MAX_WORDS	1024

enum format {
	FORMAT_NONE,
	FORMAT_TRACE,
	FORMAT_SIGROK,
	FORMAT_HEX,
};

/**
 * struct parser - the state between lines
 * @log:	the messages so far
 * @text:	the file
 * @format:	its format, from its first message
 * @open:	sigrok: an address has been seen since the last start or stop
 * @in_smbus:	trace: the last message is an SMBus call's own account of itself
 * @emulated:	trace: the current SMBus call was carried out as I2C messages
 * @transfer:	trace: index of the first message of the current transfer
 * @skipped:	lines that were not understood
 * @first_skipped: number of the first of them
 */
struct parser {
	struct i2clog *log;
	struct text *text;
	enum format format;
	bool open;
	bool in_smbus;
	bool emulated;
	size_t transfer;
	unsigned long skipped;
	unsigned long first_skipped;
};

static struct i2c_message *last(struct parser *p)
{
	return &p->log->messages[p->log->count - 1];
}

static void begin(struct parser *p, unsigned int bus, unsigned int address, bool read)
{
	struct i2clog *log = p->log;

	if (!(log->count & (log->count - 1)))
		log->messages = xrealloc(log->messages,
					 (2 * log->count + 1) * sizeof(*log->messages));
	log->count++;
	*last(p) = (struct i2c_message){ .bus = bus, .address = address, .read = read };
}

static void append(struct parser *p, unsigned int byte)
{
	struct i2c_message *message = last(p);

	message->bytes = xrealloc(message->bytes, message->len + 1);
	message->bytes[message->len++] = byte;
}

/* The digits of "4a", "0x4a", "$4a", "4ah" or "4a:", or 0 if @word is no such thing. */
static size_t hex_digits(const char **word)
{
	const char *start = *word + (!strncmp(*word, "0x", 2) ? 2 : **word == '$');
	size_t len = strspn(start, "0123456789abcdef");
	const char *end = start + len + (start[len] == 'h');

	*word = start;
	return end[*end == ':'] ? 0 : len;
}

static int hex_byte(const char *word)
{
	size_t len = hex_digits(&word);

	return len == 1 || len == 2 ? strtol(word, NULL, 16) : -1;
}

static int append_word(struct parser *p, const char *word)
{
	const char *digits = word;
	size_t len = hex_digits(&digits);
	unsigned int byte;

	if (!len || (len > 1 && len % 2))
		return text_fail(p->text, "'%.20s' is not a byte in hex", word);
	for (size_t i = 0; i < len && sscanf(digits + i, "%2x", &byte) == 1; i += 2)
		append(p, byte);
	return 0;
}

static bool trace_number(const char *event, const char *key, int base, long *value)
{
	const char *start = strstr(event, key);
	char *end;

	if (!start)
		return false;
	start += strlen(key);
	*value = strtol(start, &end, base);
	return end != start;
}

/* "l=2 [00-40]", of which the first @skip bytes are not on the bus. */
static int trace_bytes(struct parser *p, char *event, long skip)
{
	char *start = strchr(event, '['), *end = strchr(event, ']'), *word;
	long len, count = 0;

	if (!start || end < start || !trace_number(event, " l=", 10, &len))
		return text_fail(p->text, "the event is cut short");
	*end = '\0';
	for (start++; (word = strsep(&start, "- ")) && *word; count++)
		if (count >= skip && append_word(p, word))
			return -1;
	/* The kernel prints at most 64 bytes. */
	if (count != len && count != 64)
		return text_fail(p->text, "the event has %ld bytes, but says l=%ld", count, len);
	return 0;
}

static int trace_smbus(struct parser *p, char *event, long bus, long address)
{
	bool write = !strncmp(event, "smbus_write", 11), plain = strstr(event, " byte ");
	long command;

	if (write || !strncmp(event, "smbus_read", 10)) {
		p->emulated = false;
		p->transfer = p->log->count;
	}
	if (!trace_number(event, " c=", 16, &command))
		return text_fail(p->text, "the event is cut short");
	if (p->emulated || !strncmp(event, "smbus_read", 10))
		return 0;

	p->in_smbus = write;
	if (write || !plain) {
		begin(p, bus, address, false);
		if (!strstr(event, " quick "))
			append(p, command);
	}
	if (!write)
		begin(p, bus, address, true);
	return trace_bytes(p, event, !!strstr(event, " i2c_block_"));
}

static int trace_line(struct parser *p, char *event)
{
	bool smbus = *event == 's';
	long bus, address, number;

	if (!trace_number(event, " i2c-", 10, &bus))
		return text_fail(p->text, "the event is cut short");
	if (strstr(event, "_result:")) {
		if (trace_number(event, smbus ? " res=" : " ret=", 10, &number) && number < 0)
			for (size_t i = p->transfer; i < p->log->count; i++)
				p->log->messages[i].failed |= p->log->messages[i].bus == bus;
		p->in_smbus = false;
		return 0;
	}
	if (!trace_number(event, " a=", 16, &address))
		return text_fail(p->text, "the event is cut short");
	if (address < 0 || address > 0x7f)
		return 0;
	if (smbus)
		return trace_smbus(p, event, bus, address);

	/* An SMBus call that is made of I2C messages is traced twice. */
	if (p->in_smbus && last(p)->bus == bus && last(p)->address == address)
		free(p->log->messages[--p->log->count].bytes);
	p->in_smbus = false;
	p->emulated = true;
	if (strstr(event, " #0 ") && !strstr(event, "i2c_reply"))
		p->transfer = p->log->count;
	if (strstr(event, "i2c_read"))
		return 0;
	begin(p, bus, address, strstr(event, "i2c_reply"));
	return trace_bytes(p, event, 0);
}

static char *find_event(char *line)
{
	static const char * const events[] = {
		"i2c_write:", "i2c_read:", "i2c_reply:", "i2c_result:",
		"smbus_write:", "smbus_read:", "smbus_reply:", "smbus_result:",
	};

	for (size_t i = 0; i < ARRAY_SIZE(events); i++)
		if (strstr(line, events[i]))
			return strstr(line, events[i]);
	return NULL;
}

/* Returns 1 if the line has no address and no data. */
static int sigrok_value(struct parser *p, char *line)
{
	static const char * const kinds[] = {
		"address write:", "address read:", "data write:", "data read:",
	};

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		char *word = strstr(line, kinds[i]);
		int byte;

		if (!word)
			continue;
		word = trim(word + strlen(kinds[i]));
		word[strcspn(word, SEPARATORS)] = '\0';
		byte = hex_byte(word);
		if (byte < 0)
			return text_fail(p->text, "'%.20s' is not a byte in hex", word);
		p->format = FORMAT_SIGROK;
		if (i < 2) {
			begin(p, 0, byte, i);
			p->open = true;
		} else if (p->open) {
			append(p, byte);
		} else if (p->log->count) {
			return text_fail(p->text, "data without an address");
		}
		return 0;
	}
	return 1;
}

/* The master ends every read with a NACK. */
static void sigrok_condition(struct parser *p, const char *line)
{
	if (p->open && strstr(line, "nack") && !(last(p)->read && last(p)->len))
		last(p)->failed = true;
	if (strstr(line, "start") || strstr(line, "stop"))
		p->open = false;
}

static bool is_one_of(const char *word, const char *choices)
{
	size_t len = strcspn(word, ":");

	for (const char *at = choices; *at; at += strcspn(at, " "), at += !!*at)
		if (strcspn(at, " ") == len && !strncmp(at, word, len))
			return true;
	return false;
}

static bool is_direction(const char *word)
{
	return is_one_of(word, "w r wr rd write read");
}

/* A time has a point or a colon inside, or comes before an address and a direction. */
static bool is_time(char **words, size_t count)
{
	const char *mark = strpbrk(words[0], ".:");

	if (!isdigit((unsigned char)words[0][0]))
		return false;
	return (mark && isdigit((unsigned char)mark[1])) || (count > 2 && is_direction(words[2]));
}

/* The address, or -1. Only a known one may run on into the data, which @rest then is. */
static int hex_address(const char *word, const char **rest)
{
	const char *digits = word;
	size_t len = hex_digits(&digits);
	unsigned int address;

	*rest = NULL;
	if (len <= 2)
		return len == 2 ? hex_byte(word) : -1;
	if (len % 2 || len < 6 || sscanf(digits, "%2x", &address) != 1 ||
	    !(chip_at(address) || chip_at(address >> 1)))
		return -1;
	*rest = digits + 2;
	return address;
}

/* Returns 1 if the line does not start like a message. */
static int hex_line(struct parser *p, char *line)
{
	char *all[MAX_WORDS], **words = all, *word, *state;
	const char *rest;
	size_t count = 0;
	bool read = false;
	int address;

	for (; (word = strtok_r(line, SEPARATORS, &state)); line = NULL) {
		if (count == MAX_WORDS)
			return text_fail(p->text, "the line is too long for one message");
		if (!is_one_of(word, "s p start stop ack"))
			words[count++] = word;
	}
	for (; count && is_time(words, count); count--)
		words++;
	if (!count)
		return 0;

	/* i2ctransfer's "w2@0x44", or a direction before the address */
	if (strchr("wr", words[0][0]) && strchr(words[0], '@')) {
		read = words[0][0] == 'r';
		words[0] = strchr(words[0], '@') + 1;
	} else if (count > 1 && is_direction(words[0])) {
		read = words[0][0] == 'r';
		words++;
		count--;
	}
	address = hex_address(words[0], &rest);
	if (address < 0)
		return 1;

	p->format = FORMAT_HEX;
	begin(p, 0, address, read);
	if (rest && append_word(p, rest))
		return -1;
	for (size_t i = 1; i < count; i++) {
		if (i == 1 && is_direction(words[i]))
			last(p)->read = words[i][0] == 'r';
		else if (is_one_of(words[i], "nak nack"))
			last(p)->failed = !(last(p)->read && last(p)->len);
		else if (!strcmp(words[i], "a"))
			return text_fail(p->text, "'A' may be a byte or an acknowledge: %s",
					 "write 0A, or ACK");
		else if (append_word(p, words[i]))
			return -1;
	}
	return 0;
}

static int parse_line(struct parser *p, char *line)
{
	int status;

	for (char *c = line; *c; c++)
		*c = tolower((unsigned char)*c);
	if (*line == '#')
		return 0;
	if (find_event(line) && (!p->format || p->format == FORMAT_TRACE)) {
		p->format = FORMAT_TRACE;
		return trace_line(p, find_event(line));
	}
	if (p->format == FORMAT_TRACE)
		return 0;

	status = p->format == FORMAT_HEX ? 1 : sigrok_value(p, line);
	if (status <= 0)
		return status;
	if (p->format == FORMAT_SIGROK) {
		sigrok_condition(p, line);
		return 0;
	}
	line[strcspn(line, "#/")] = '\0';
	status = hex_line(p, line);
	if (status > 0) {
		p->first_skipped = p->first_skipped ?: p->text->number;
		p->skipped++;
	}
	return status < 0 ? -1 : 0;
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
	if (!log->count)
		return fail("%s has no I2C messages as tracepoints, sigrok annotations or hex",
			    text->name);
	if (p.skipped && p.format == FORMAT_HEX)
		notice("%s: lines that are no messages: %lu, from line %lu on",
		       text->name, p.skipped, p.first_skipped);
	return p.format == FORMAT_TRACE ? 0 : fix_addresses(&p, address_bits);
}

void i2clog_free(struct i2clog *log)
{
	for (size_t i = 0; i < log->count; i++)
		free(log->messages[i].bytes);
	free(log->messages);
	*log = (struct i2clog){};
}
