/* SPDX-License-Identifier: GPL-2.0 */
/* An I2C bus, through i2c-dev. */
#ifndef TVCHIPS_I2CBUS_H
#define TVCHIPS_I2CBUS_H

#include "chips.h"

struct i2cbus {
	long number;
	int fd;
};

/* Takes "1", "i2c-1", "/dev/i2c-1" or the adapter's name. Finding a bus does not open it. */
int i2cbus_find(struct i2cbus *bus, const char *name);
int i2cbus_open(struct i2cbus *bus, const char *name);
void i2cbus_close(struct i2cbus *bus);

/*
 * The adapter's name, to be freed, without its place on USB unless that is needed to tell
 * it from another. @unique says whether no other adapter's name begins with the result.
 */
char *i2cbus_lasting_name(const struct i2cbus *bus, bool *unique);

/* The path of a file in the sysfs folder of the client at @address, to be freed. */
char *i2cbus_client_file(const struct i2cbus *bus, unsigned int address, const char *name);

/* The driver that is bound at @address, to be freed, or NULL. */
char *i2cbus_driver(const struct i2cbus *bus, unsigned int address);

/* Addresses the chip for what follows. Refuses if it has a driver, unless @force. */
int i2cbus_select(const struct i2cbus *bus, unsigned int address, bool force);

/* Sends one message of at least two bytes. Returns 0 or a negative errno, and prints nothing. */
int i2cbus_send(const struct i2cbus *bus, const uint8_t *bytes, size_t len);

/* Whether vicvbs provides the adapter, so that no silicon is behind it. */
bool i2cbus_is_emulated(const struct i2cbus *bus);

/* Whether the chip acknowledges a read of a byte, or its address without any data. */
bool i2cbus_answers_read(const struct i2cbus *bus);
int i2cbus_answers_address(const struct i2cbus *bus);

/* Fails, with what the errno @error of a transfer to @chip means. */
int i2cbus_refused(const struct i2cbus *bus, const struct chip *chip, int error);

int i2cbus_write(const struct i2cbus *bus, const struct chip *chip, const uint16_t *regs,
		 unsigned int reg);

/* Returns the status word. */
int i2cbus_read_status(const struct i2cbus *bus, const struct chip *chip, unsigned int index);

#endif
