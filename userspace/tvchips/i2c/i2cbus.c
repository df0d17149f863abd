// SPDX-License-Identifier: GPL-2.0
/* An I2C bus, through i2c-dev. SMBus calls are used where they fit, as all adapters have them. */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <i2c/smbus.h>
#include <linux/i2c-dev.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

#include "board/board.h"
#include "i2cbus.h"
#include "util/text.h"
#include "util/util.h"

#define DEVICES	"/sys/bus/i2c/devices/"

static char *read_name(const char *path)
{
	FILE *file = fopen(path, "r");
	char line[128], *name = NULL;

	if (!file)
		return NULL;
	if (fgets(line, sizeof(line), file))
		name = xasprintf("%s", trim(line));
	fclose(file);
	return name;
}

/* Counts the adapters with this name, or if not @whole with one that begins so. */
static unsigned int count_named(const char *name, bool whole, long *number)
{
	unsigned int found = 0;
	glob_t paths = {};

	glob(DEVICES "i2c-[0-9]*/name", 0, NULL, &paths);
	for (size_t i = 0; i < paths.gl_pathc; i++) {
		char *own = read_name(paths.gl_pathv[i]);

		if (own && !(whole ? strcasecmp(own, name) : strncmp(own, name, strlen(name))))
			found += sscanf(paths.gl_pathv[i], DEVICES "i2c-%ld", number) == 1;
		free(own);
	}
	globfree(&paths);
	return found;
}

char *i2cbus_lasting_name(const struct i2cbus *bus, bool *unique)
{
	char *path = xasprintf(DEVICES "i2c-%ld/name", bus->number), *name = read_name(path);
	char *place = name ? strstr(name, " at ") ?: strstr(name, " on ") : NULL;
	long number;

	free(path);
	if (!name) {
		fail("i2c-%ld has no name", bus->number);
		return NULL;
	}
	/* As in "i2c-tiny-usb at bus 001 device 005", which changes with each plugging. */
	if (place) {
		*place = '\0';
		if (count_named(name, false, &number) != 1)
			*place = ' ';
	}
	*unique = count_named(name, false, &number) == 1;
	return name;
}

bool i2cbus_is_emulated(const struct i2cbus *bus)
{
	char *path = xasprintf(DEVICES "i2c-%ld/name", bus->number), *name = read_name(path);
	bool emulated = name && !strncmp(name, "vicvbs ", strlen("vicvbs "));

	free(path);
	free(name);
	return emulated;
}

static int find_adapter(const char *name, long *number)
{
	unsigned int found = count_named(name, true, number);

	if (found == 1)
		return 0;
	return fail("%s I2C bus is named '%s'; 'i2cdetect -l' lists them",
		    found ? "more than one" : "no", name);
}

int i2cbus_find(struct i2cbus *bus, const char *name)
{
	const char *digits = basename(name) + (strncmp(basename(name), "i2c-", 4) ? 0 : 4);
	char path[64];

	bus->fd = -1;
	if (!is_integer(digits, &bus->number) && find_adapter(name, &bus->number))
		return -1;
	snprintf(path, sizeof(path), DEVICES "i2c-%ld", bus->number);
	if (access(path, F_OK))
		return fail("there is no bus i2c-%ld; 'i2cdetect -l' lists them", bus->number);
	return 0;
}

int i2cbus_open(struct i2cbus *bus, const char *name)
{
	char path[64];

	if (i2cbus_find(bus, name))
		return -1;
	snprintf(path, sizeof(path), "/dev/i2c-%ld", bus->number);
	if (access(path, F_OK) && module_load("i2c-dev"))
		return fail("%s is missing: run 'sudo modprobe i2c-dev'", path);
	bus->fd = open(path, O_RDWR | O_CLOEXEC);
	if (bus->fd < 0 && errno == EACCES)
		return fail("no permission for %s: use sudo, or join the group i2c", path);
	return bus->fd < 0 ? fail_errno("cannot open %s", path) : 0;
}

void i2cbus_close(struct i2cbus *bus)
{
	if (bus->fd >= 0)
		close(bus->fd);
	bus->fd = -1;
}

char *i2cbus_client_file(const struct i2cbus *bus, unsigned int address, const char *name)
{
	return xasprintf(DEVICES "%ld-%04x/%s", bus->number, address, name);
}

char *i2cbus_driver(const struct i2cbus *bus, unsigned int address)
{
	char *link = i2cbus_client_file(bus, address, "driver");
	char *target = realpath(link, NULL);
	char *driver = target ? xasprintf("%s", basename(target)) : NULL;

	free(link);
	free(target);
	return driver;
}

int i2cbus_select(const struct i2cbus *bus, unsigned int address, bool force)
{
	char client[32];

	if (!ioctl(bus->fd, force ? I2C_SLAVE_FORCE : I2C_SLAVE, (unsigned long)address))
		return 0;
	if (errno != EBUSY)
		return fail_errno("cannot address %02x on i2c-%ld", address, bus->number);
	snprintf(client, sizeof(client), "%ld-%04x", bus->number, address);
	return fail("a driver is bound to %s: use its V4L2 node, or run 'echo %s | %s%s/%s'",
		    client, client, "sudo tee " DEVICES, client, "driver/unbind");
}

int i2cbus_send(const struct i2cbus *bus, const uint8_t *bytes, size_t len)
{
	int result;

	if (len == 2)
		result = i2c_smbus_write_byte_data(bus->fd, bytes[0], bytes[1]);
	else if (len <= 1 + I2C_SMBUS_BLOCK_MAX)
		result = i2c_smbus_write_i2c_block_data(bus->fd, bytes[0], len - 1, bytes + 1);
	else
		result = write(bus->fd, bytes, len);
	return result < 0 ? -errno : 0;
}

bool i2cbus_answers_read(const struct i2cbus *bus)
{
	return i2c_smbus_read_byte(bus->fd) >= 0;
}

int i2cbus_answers_address(const struct i2cbus *bus)
{
	int result = i2c_smbus_write_quick(bus->fd, I2C_SMBUS_WRITE);

	return result == -EOPNOTSUPP ? -1 : result >= 0;
}

int i2cbus_refused(const struct i2cbus *bus, const struct chip *chip, int error)
{
	if (error == ENXIO || error == EREMOTEIO || error == ENODEV)
		return fail("no %s answers on i2c-%ld", chip->name, bus->number);
	return fail("the transfer to the %s on i2c-%ld failed: %s", chip->name, bus->number,
		    strerror(error));
}

int i2cbus_write(const struct i2cbus *bus, const struct chip *chip, const uint16_t *regs,
		 unsigned int reg)
{
	uint8_t message[CHIP_MAX_MESSAGE];
	size_t len = chip_encode(chip, regs, reg, message);
	int result = i2cbus_send(bus, message, MIN(len, sizeof(message)));

	return result < 0 ? i2cbus_refused(bus, chip, errno) : 0;
}

int i2cbus_read_status(const struct i2cbus *bus, const struct chip *chip, unsigned int index)
{
	uint8_t bytes[2];
	int result;

	/* The TC90A67 needs a stop after the sub-address, which no SMBus read gives. */
	if (chip->num_status == 1)
		result = i2c_smbus_read_byte(bus->fd);
	else if (i2c_smbus_write_byte(bus->fd, index) < 0 || read(bus->fd, bytes, 2) != 2)
		result = -1;
	else
		result = bytes[0] << 8 | bytes[1];
	return result < 0 ? i2cbus_refused(bus, chip, errno) : result;
}
