/* SPDX-License-Identifier: GPL-2.0 */
/* What the readers of the three kinds of I2C log share. */
#ifndef TVCHIPS_I2CLOG_PARSER_H
#define TVCHIPS_I2CLOG_PARSER_H

#include "i2clog.h"

#define SEPARATORS	" \t,;[]+\"|"

/**
 * struct transfer - the state of one bus; a log may interleave several
 * @first:	index of its first message
 * @open:	sigrok: an address has been seen since the last start or stop
 * @in_smbus:	trace: an SMBus call has begun
 * @emulated:	trace: that call is being carried out as I2C messages
 */
struct transfer {
	size_t first;
	bool open;
	bool in_smbus;
	bool emulated;
};

/**
 * struct parser - the state between lines
 * @log:	the messages so far
 * @text:	the file
 * @read_line:	the reader for its kind, from its first message
 * @transfers:	for each bus
 * @stray_data:	sigrok: there was data before any address
 * @skipped:	lines that were not understood
 * @first_skipped: number of the first of them
 */
struct parser {
	struct i2clog *log;
	struct text *text;
	int (*read_line)(struct parser *p, char *line);
	struct transfer transfers[I2CLOG_BUSES];
	bool stray_data;
	unsigned long skipped;
	unsigned long first_skipped;
};

/* The result is valid until the next message is added. */
struct i2c_message *i2clog_add(struct i2clog *log, unsigned int bus, unsigned int address,
			       bool read);
void message_append(struct i2c_message *message, uint8_t byte);
void message_nak(struct i2c_message *message);

/* Takes bytes in hex that may run together, as in "0640". */
int message_append_hex(struct i2c_message *message, const struct text *text, const char *word);

/* The digits of "4a", "0x4a", "$4a", "4ah" or "4a:", or 0 if @word is no such thing. */
size_t hex_digits(const char **word);

/* One byte, or -1. */
int hex_byte(const char *word);

/* Each takes a line in lower case. They return 1 if it is not of their kind. */
int trace_line(struct parser *p, char *line);
int sigrok_line(struct parser *p, char *line);
int hex_line(struct parser *p, char *line);

#endif
