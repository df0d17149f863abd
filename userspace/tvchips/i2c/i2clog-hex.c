// SPDX-License-Identifier: GPL-2.0
/* Reads a log that has a message a line in hex, with the address first. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "i2clog-parser.h"

#define MAX_WORDS	1024

static bool is_direction(const char *word)
{
	return is_one_of(word, "w r wr rd write read");
}

/* A time in seconds has a point or a colon inside. */
static bool is_time(const char *word)
{
	const char *mark = strpbrk(word, ".:");

	return isdigit((unsigned char)*word) && mark && isdigit((unsigned char)mark[1]);
}

/* Takes "12.5" and "0:12.5". */
static void take_seconds(struct parser *p, char *word)
{
	double seconds = strtod(word, &word);

	while (*word == ':' && isdigit((unsigned char)word[1]))
		seconds = 60 * seconds + strtod(word + 1, &word);
	if (!*word || is_one_of(word, "s") || *word == ':')
		parser_set_time(p, seconds, NS_PER_S);
}

/*
 * Returns the number of words that are times. The emulated bus's log has whole microseconds,
 * which only the address and the direction behind them tell from an address.
 */
static size_t take_times(struct parser *p, char **words, size_t count)
{
	size_t used = 0;

	for (; used < count && is_time(words[used]); used++)
		take_seconds(p, words[used]);
	if (used || count < 3 || !is_direction(words[2]) || words[0][strspn(words[0], DIGITS)])
		return used;
	parser_set_time(p, strtod(words[0], NULL), 1000);
	return 1;
}

/* A spreadsheet that puts semicolons between cells writes a time as "0,5". */
static void mend_decimal_comma(char *line)
{
	char *comma = line + strspn(line, DIGITS);

	if (*comma == ',' && comma[1 + strspn(comma + 1, DIGITS)] == ';')
		*comma = '.';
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

/* A table's heading may name columns that would be taken for the address. */
static int check_heading(const struct text *text, char **words, size_t count)
{
	const char *ahead = NULL, *foreign = NULL;
	bool timed = false;

	for (size_t i = 0; i < count; i++) {
		if (is_one_of(words[i], "address addr"))
			return !ahead ? 1 :
			       text_fail(text, "the column '%.20s' comes before the address, %s",
					 ahead, "and this is no export that is known");
		if (!ahead &&
		    is_one_of(words[i], "data byte bytes value reg register id packet index"))
			ahead = words[i];
		if (!foreign && is_one_of(words[i], "id packet index value type channel"))
			foreign = words[i];
		timed |= is_one_of(words[i], "time start_time timestamp");
	}
	if (timed && foreign)
		return text_fail(text, "the table has no I2C addresses; export those of an %s",
				 "I2C analyser, or in DSView the row Address/Data");
	return 1;
}

/* A title or a remark is passed over, but not a message whose address is damaged. */
static int skip_line(struct parser *p, char **words, size_t count, bool is_table)
{
	size_t bytes = 0;

	for (size_t i = 0; i < count; i++)
		bytes += strlen(words[i]) > 1 && hex_byte(words[i]) >= 0;
	/* The first line may be the end of one that was cut. */
	if (2 * bytes >= count && p->text->number > 1 && !p->damaged)
		p->damaged = p->text->number;
	return is_table ? check_heading(p->text, words, count) : 1;
}

int hex_line(struct parser *p, char *line)
{
	char *all[MAX_WORDS], **words = all, *word, *state;
	struct draft *message = &p->transfers[0].message;
	size_t count = 0, times;
	const char *rest;
	bool read = false, is_table = strpbrk(line, ",;|\t");
	int address;

	line[strcspn(line, "#/")] = '\0';
	mend_decimal_comma(line);
	for (; (word = strtok_r(line, SEPARATORS, &state)); line = NULL) {
		if (count == MAX_WORDS)
			return text_fail(p->text, "the line is too long for one message");
		if (!is_one_of(word, "s p start stop ack"))
			words[count++] = word;
	}
	times = take_times(p, words, count);
	words += times;
	count -= times;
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
		return skip_line(p, words, count, is_table);

	draft_begin(p, message, 0, number_of(address), read);
	message->head.undirected = true;
	if (rest && draft_append_hex(p, message, rest))
		return -1;
	for (size_t i = 1; i < count; i++) {
		if (i == 1 && is_direction(words[i]))
			message->head.read = words[i][0] == 'r';
		else if (is_one_of(words[i], "nak nack"))
			draft_nak(message);
		else if (!strcmp(words[i], "a"))
			return text_fail(p->text, "'A' may be a byte or an acknowledge: %s",
					 "write 0A, or ACK");
		else if (draft_append_hex(p, message, words[i]))
			return -1;
	}
	spool_add(p->spool, message);
	return 0;
}
