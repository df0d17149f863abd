/* SPDX-License-Identifier: GPL-2.0 */
/* What the readers of the kinds of I2C log share. */
#ifndef TVCHIPS_I2CLOG_PARSER_H
#define TVCHIPS_I2CLOG_PARSER_H

#include "i2clog-spool.h"

#define SEPARATORS	" \t,;[]+\"|"

/* The trace's messages that a later event may still change */
#define TRACE_WINDOW	256

#define MAX_ANALYSERS	16

/**
 * struct transfer - the state of one bus; a log may interleave several
 * @message:	the message that is being read
 * @open:	it has an address, and has not been ended
 * @addressed:	the bus has had an address
 * @first:	trace: index of the transfer's first message
 * @in_smbus:	trace: an SMBus call has begun
 * @emulated:	trace: that call is being carried out as I2C messages
 */
struct transfer {
	struct draft message;
	bool open;
	bool addressed;
	size_t first;
	bool in_smbus;
	bool emulated;
};

enum column {
	COLUMN_TIME, COLUMN_PACKET, COLUMN_ADDRESS, COLUMN_DATA, COLUMN_DIRECTION, COLUMN_ACK,
	COLUMN_ANALYSER, COLUMN_TYPE, COLUMN_RESULT, COLUMN_ERROR, COLUMN_ANNOTATION, NUM_COLUMNS
};

struct parser;

/**
 * struct table - a logic analyser's export
 * @read_row:	the reader for its kind
 * @separator:	the character between its cells
 * @width:	cells in a row
 * @place:	for each kind of column, its index plus 1, or 0 if the table lacks it
 * @unit:	nanoseconds in the unit of its times
 * @epoch:	the first row's second, if the times are dates
 * @analysers:	the names of the analysers that have decoded an I2C address
 * @packet:	the last row's packet number, or -1
 * @numbered:	the last packet number that any row had, plus 1
 * @joinable:	the last row may be followed by more bytes of its message
 */
struct table {
	int (*read_row)(struct parser *p, char **cell);
	char separator;
	unsigned int width;
	unsigned int place[NUM_COLUMNS];
	double unit;
	int64_t epoch;
	char *analysers[MAX_ANALYSERS];
	long packet;
	long numbered;
	bool joinable;
};

/**
 * struct parser - the state between lines
 * @spool:	takes the messages
 * @text:	the file
 * @read_line:	the reader for its kind, from its heading or its first message
 * @begun:	messages so far
 * @time:	the present line's time, or NO_TIME
 * @rate:	sigrok: samples in a second, or 0 if that is not known
 * @transfers:	for each bus
 * @window:	trace: the latest messages, by their index modulo its size
 * @table:	the export's layout
 * @strays:	data bytes that have no address
 * @skipped:	lines that were not understood
 * @first_skipped: number of the first of them
 * @damaged:	number of the first of them that seems to hold bytes, or 0
 */
struct parser {
	struct spool *spool;
	struct text *text;
	int (*read_line)(struct parser *p, char *line);
	size_t begun;
	int64_t time;
	double rate;
	struct transfer transfers[I2CLOG_BUSES];
	struct draft window[TRACE_WINDOW];
	struct table table;
	unsigned long strays;
	unsigned long skipped;
	unsigned long first_skipped;
	unsigned long damaged;
};

/* Reads all lines of &parser.text. */
int parser_run(struct parser *p);

/* Sets the present line's time to @count units of @unit nanoseconds. False if that is absurd. */
bool parser_set_time(struct parser *p, double count, double unit);

/* Empties @message, and gives it the present line's time. */
void draft_begin(struct parser *p, struct draft *message, unsigned int bus, struct number address,
		 bool read);
int draft_append(struct parser *p, struct draft *message, struct number byte);
void draft_nak(struct draft *message);

/* Takes bytes in hex that may run together, as in "0640". */
int draft_append_hex(struct parser *p, struct draft *message, const char *word);

/*
 * The events on a bus, for the logs that have one on a line. @radixes are those in which the
 * program may have written @word. bus_data() returns 1 for a byte outside any message.
 */
int bus_address(struct parser *p, unsigned int bus, const char *word, unsigned int radixes,
		bool read);
int bus_data(struct parser *p, unsigned int bus, const char *word, unsigned int radixes);
void bus_nak(struct parser *p, unsigned int bus);
void bus_end(struct parser *p, unsigned int bus);

/* The digits of "4a", "0x4a", "$4a", "4ah" or "4a:", or 0 if @word is no such thing. */
size_t hex_digits(const char **word);

/* One byte, or -1. */
int hex_byte(const char *word);

/* Whether @word, up to a colon, is one of the @choices, which are a space apart. */
bool is_one_of(const char *word, const char *choices);

/* Each takes a line in lower case. They return 1 if it is not of their kind. */
int trace_line(struct parser *p, char *line);
int sigrok_line(struct parser *p, char *line);
int hex_line(struct parser *p, char *line);

/* Hands on the trace's last messages. */
void trace_end(struct parser *p);

enum { ANNOTATION_BYTE, ANNOTATION_OTHER, ANNOTATION_UNKNOWN };

/* Takes one annotation of sigrok's or DSView's decoder. Returns its kind, or -1. */
int sigrok_annotation(struct parser *p, unsigned int bus, char *text, unsigned int radixes);

/* These take a line as it is. table_heading() returns 1 if the line is no export's heading. */
int table_heading(struct parser *p, const char *line);
int table_line(struct parser *p, char *line);

/* The rows of the exports. @cell is by &enum column, and "" for a column that the table lacks. */
int saleae_byte_row(struct parser *p, char **cell);
int saleae_result_row(struct parser *p, char **cell);
int saleae_frame_row(struct parser *p, char **cell);
int kingst_row(struct parser *p, char **cell);
int dsview_row(struct parser *p, char **cell);

/* Whether the file is a ZIP archive, as a sigrok session is. */
bool session_is_archive(const struct text *text);

/* Has sigrok-cli decode that archive, and reads the result. */
int session_run(struct parser *p, const struct i2clog_options *options);

#endif
