/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reads the messages in a log of an I2C bus. The whole log is checked before the first message
 * is given out. The messages wait in a temporary file, so memory does not grow with the log.
 */
#ifndef TVCHIPS_I2CLOG_H
#define TVCHIPS_I2CLOG_H

#include "chips.h"
#include "util/options.h"
#include "util/text.h"

/* So many buses in a log are kept apart. */
#define I2CLOG_BUSES	256

#define NS_PER_S	1000000000LL

/**
 * struct i2c_message - what follows one start condition
 * @bus:	number of the bus, where the log gives one
 * @address:	7-bit address
 * @chip:	the chip at that address, or NULL for another device
 * @read:	the direction
 * @partial:	the log may have begun after its first bytes
 * @error:	why it failed, as an errno; ENXIO if it was not acknowledged
 * @time:	when it was sent, in nanoseconds, if the log has times
 * @len:	number of bytes
 * @bytes:	the data
 */
struct i2c_message {
	unsigned int bus;
	uint8_t address;
	const struct chip *chip;
	bool read;
	bool partial;
	int error;
	int64_t time;
	size_t len;
	uint8_t *bytes;
};

/**
 * struct i2clog_options - what the user says of a log; NULL leaves a point to the log
 * @addresses:	"7" or "8", the bits in its addresses
 * @pip:	the chip at 0x17
 * @bus:	the only one of its buses to read
 * @scl:	the clock's channel in a sigrok session
 * @sda:	the data line's
 */
struct i2clog_options {
	const char *addresses;
	const char *pip;
	const char *bus;
	const char *scl;
	const char *sda;
};

/* Parses a command line with these options after those in @usage. Returns the log, or "-". */
const char *i2clog_parse_command(struct i2clog_options *given, struct usage usage, int argc,
				 char **argv);

struct spool;

/**
 * struct i2clog - a log that has been read
 * @name:	its name in messages
 * @timed:	every message has a time
 * @exported:	it is a logic analyser's table or session
 * @several:	it has more than one bus
 * @has_chips:	a message goes to one of the five chips
 * @votes:	for each bus, above 0 if the messages to 0x17 look like the TC9083's
 * @pip:	the chip at 0x17 if the user has named it, or NULL
 * @only_bus:	the bus that the user has chosen, or -1
 * @spool:	the messages
 */
struct i2clog {
	const char *name;
	bool timed;
	bool exported;
	bool several;
	bool has_chips;
	long votes[I2CLOG_BUSES];
	const struct chip *pip;
	long only_bus;
	struct spool *spool;
};

/*
 * "-" is standard input. These return EXIT_USAGE for a wrong option. Close @log whether they
 * fail or not. Closing zeroes does nothing.
 */
int i2clog_open(struct i2clog *log, const char *path, const struct i2clog_options *options);
int i2clog_read(struct i2clog *log, struct text *text, const struct i2clog_options *options);
void i2clog_close(struct i2clog *log);

/* Gives the next message and returns 1; 0 at the end. Its bytes last until the next call. */
int i2clog_next(struct i2clog *log, struct i2c_message *message);
void i2clog_rewind(struct i2clog *log);

#endif
