/* SPDX-License-Identifier: GPL-2.0 */
/* Keeps a log's messages in a temporary file, until the whole log has shown how to read them. */
#ifndef TVCHIPS_I2CLOG_SPOOL_H
#define TVCHIPS_I2CLOG_SPOOL_H

#include "i2clog-number.h"
#include "i2clog.h"

#define NO_TIME		INT64_MIN

/* Twice the largest EEPROM with one address */
#define MAX_MESSAGE	(128 * 1024)

/* In a table with a row for each byte, how a row stands to the one before it */
enum join {
	JOIN_NEVER,
	JOIN_SAME_PACKET,
	JOIN_UNNUMBERED,
};

/**
 * struct record - a message as the log has it, without its bytes
 * @time:	in nanoseconds, or NO_TIME
 * @bus:	as in &struct i2c_message
 * @len:	likewise
 * @address:	of 7 or 8 bits
 * @error:	as in &struct i2c_message
 * @join:	an &enum join; the record may be more bytes of the one before it
 * @read:	the log calls it a read
 * @undirected:	the log need not give a direction apart from the address
 * @partial:	as in &struct i2c_message
 * @withdrawn:	the log has told of it again, in more detail
 */
struct record {
	int64_t time;
	uint32_t bus;
	uint32_t len;
	struct number address;
	uint16_t error;
	uint8_t join;
	bool read: 1;
	bool undirected: 1;
	bool partial: 1;
	bool withdrawn: 1;
};

/**
 * struct draft - a message that is being read
 * @head:	all but its bytes
 * @bytes:	its bytes, to be freed
 * @room:	how many are allocated
 */
struct draft {
	struct record head;
	struct number *bytes;
	size_t room;
};

/**
 * struct spool - the messages of a log
 * @file:	the records, each followed by its bytes
 * @count:	how many
 * @untimed:	one of them has no time
 * @joins:	one of them may go on from the one before it
 * @numbered:	the log's packet numbers tell messages apart
 * @notation:	how the log writes numbers
 * @byte_time:	for each address, the time from one byte of a message to the next
 * @next:	the record that has been read ahead
 * @has_next:	there is one
 * @bytes:	the bytes of the message that was last given out
 */
struct spool {
	FILE *file;
	size_t count;
	bool untimed;
	bool joins;
	bool numbered;
	struct notation notation;
	int64_t byte_time[128];
	struct record next;
	bool has_next;
	uint8_t bytes[MAX_MESSAGE];
};

/* The file has no name, and is in $TMPDIR or else a folder of the system's. */
struct spool *spool_new(void);
void spool_free(struct spool *spool);

/* An error in writing shows in spool_finish(), which also settles how the log @name is read. */
void spool_add(struct spool *spool, const struct draft *message);
int spool_finish(struct spool *spool, const char *name);

/* As i2clog_next(), but leaves &i2c_message.chip out. */
int spool_next(struct spool *spool, struct i2c_message *message);
void spool_rewind(struct spool *spool);

#endif
