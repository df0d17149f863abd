/* SPDX-License-Identifier: GPL-2.0 */
/* Reads the messages in a log of an I2C bus. */
#ifndef TVCHIPS_I2CLOG_H
#define TVCHIPS_I2CLOG_H

#include <stdbool.h>
#include <stdint.h>

#include "util/text.h"

/* So many buses in a log are kept apart. */
#define I2CLOG_BUSES	256

/**
 * struct i2c_message - what follows one start condition
 * @bus:	number of the bus, where the log gives one
 * @address:	7-bit address
 * @read:	the direction
 * @withdrawn:	while reading: the log has told of it again, in more detail
 * @error:	why it failed, as an errno; ENXIO if it was not acknowledged
 * @len:	number of bytes
 * @bytes:	the data
 */
struct i2c_message {
	unsigned int bus;
	uint8_t address;
	bool read;
	bool withdrawn;
	int error;
	size_t len;
	uint8_t *bytes;
};

struct i2clog {
	struct i2c_message *messages;
	size_t count;
};

/*
 * Takes the kernel's i2c and smbus tracepoints, sigrok's I2C annotations, and
 * hex with a message a line. @address_bits is 7, 8, or 0 to tell from the log.
 * Free @log whether this fails or not.
 */
int i2clog_parse(struct i2clog *log, struct text *text, unsigned int address_bits);
void i2clog_free(struct i2clog *log);

#endif
