// SPDX-License-Identifier: GPL-2.0
/* Shows and sets the fields of a chip through its driver's sysfs attribute "registers". */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bound.h"
#include "image.h"
#include "util/util.h"

static unsigned int address_of(const struct chip *chip, unsigned int reg)
{
	return chip_sub_address(chip, reg) + reg % chip->group;
}

/* Fills @image from the driver. Returns the number of forced registers. */
static int read_registers(struct image *image)
{
	const struct chip *chip = image->chip;
	unsigned int reg = 0, address, value;
	FILE *file = fopen(image->path, "r");
	int forced = 0;
	char line[64];

	if (!file && errno == ENOENT)
		return fail("the loaded %s driver has no %s: update the modules, or unbind it",
			    chip->name, image->path);
	if (!file)
		return fail_errno("cannot read %s", image->path);
	while (reg < chip->num_regs && fgets(line, sizeof(line), file) &&
	       sscanf(line, "%x: %x", &address, &value) == 2 && address == address_of(chip, reg)) {
		image->regs[reg++] = value;
		forced += !!strstr(line, "forced");
	}
	fclose(file);
	if (reg < chip->num_regs)
		return fail("%s does not list register %02x", image->path, address_of(chip, reg));
	return forced;
}

/* The driver takes one write() as one change. */
static int send_request(const struct image *image, const struct i2cbus *bus, const char *request)
{
	int fd = open(image->path, O_WRONLY | O_CLOEXEC), status = 0;

	if (fd < 0 && errno == EACCES)
		return fail("only root may set the registers of a chip with a driver: use sudo");
	if (fd < 0)
		return fail_errno("cannot open %s", image->path);
	if (write(fd, request, strlen(request)) < 0)
		status = i2cbus_refused(bus, image->chip, errno);
	close(fd);
	return status;
}

/* Only the given bits are sent, so a control that changes meanwhile keeps the others. */
static int set_fields(struct image *image, const struct i2cbus *bus, char **assignments)
{
	char request[TVCHIP_MAX_REGS * sizeof("ff: ffff/ffff\n")] = "";
	const struct chip *chip = image->chip;
	size_t len = 0;

	if (image_assign(image, assignments))
		return -1;
	for (unsigned int reg = 0; reg < chip->num_regs; reg++)
		if (image->given[reg])
			len += snprintf(request + len, sizeof(request) - len, "%02x: %x/%x\n",
					address_of(chip, reg), image->regs[reg], image->given[reg]);
	if (send_request(image, bus, request) || read_registers(image) < 0)
		return -1;

	for (unsigned int reg = 0; reg < chip->num_regs; reg++)
		if (image_group_is_given(image, reg - reg % chip->group))
			chip_print_register(chip, image->regs, reg);
	return 0;
}

static void show_fields(const struct image *image, int forced)
{
	for (unsigned int reg = 0; reg < image->chip->num_regs; reg++)
		chip_print_register(image->chip, image->regs, reg);
	notice("the %s cannot be read back: these values are those last written by its driver",
	       image->chip->name);
	if (forced)
		notice("%d %s forced; --reset restores the controls' values", forced,
		       forced == 1 ? "register is" : "registers are");
}

int bound_fields(const struct i2cbus *bus, const struct chip *chip, unsigned int address,
		 bool reset, char **assignments)
{
	struct image image = {
		.chip = chip,
		.path = i2cbus_client_file(bus, address, "registers"),
	};
	int forced = read_registers(&image), status = 0;

	if (forced >= 0 && reset)
		forced = send_request(&image, bus, "reset") ?: read_registers(&image);

	if (forced < 0)
		status = -1;
	else if (*assignments)
		status = set_fields(&image, bus, assignments);
	else
		show_fields(&image, forced);
	free(image.path);
	return status;
}
