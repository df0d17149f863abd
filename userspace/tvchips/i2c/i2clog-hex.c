// SPDX-License-Identifier: GPL-2.0
/* Reads a log that has a message a line in hex, with the address first. */
#include <ctype.h>
#include <string.h>

#include "chips.h"
#include "i2clog-parser.h"

#define MAX_WORDS	1024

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

/* A table's heading may name columns ahead of the address that would be taken for it. */
static int check_heading(const struct text *text, char **words, size_t count)
{
	const char *ahead = NULL;

	for (size_t i = 0; i < count; i++) {
		if (ahead && is_one_of(words[i], "address addr"))
			return text_fail(text, "the column '%.20s' comes before the address; %s",
					 ahead, "only a time and a direction may");
		if (!ahead && is_one_of(words[i], "data byte bytes value reg register id packet"))
			ahead = words[i];
	}
	return 1;
}

int hex_line(struct parser *p, char *line)
{
	char *all[MAX_WORDS], **words = all, *word, *state;
	struct i2c_message *message;
	const char *rest;
	size_t count = 0;
	bool read = false, is_table = strpbrk(line, ",;|\t");
	int address;

	line[strcspn(line, "#/")] = '\0';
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
		return is_table ? check_heading(p->text, words, count) : 1;

	message = i2clog_add(p->log, 0, address, read);
	if (rest && message_append_hex(message, p->text, rest))
		return -1;
	for (size_t i = 1; i < count; i++) {
		if (i == 1 && is_direction(words[i]))
			message->read = words[i][0] == 'r';
		else if (is_one_of(words[i], "nak nack"))
			message_nak(message);
		else if (!strcmp(words[i], "a"))
			return text_fail(p->text, "'A' may be a byte or an acknowledge: %s",
					 "write 0A, or ACK");
		else if (message_append_hex(message, p->text, words[i]))
			return -1;
	}
	return 0;
}
