// SPDX-License-Identifier: GPL-2.0
/*
 * Shows and sets register fields by name. No register of these chips can be read
 * back, so what has been written is kept in a file until the machine restarts.
 */
#include <errno.h>
#include <media/tvchips/tc9083-regs.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "board/settings.h"
#include "image.h"
#include "util/names.h"
#include "util/outfile.h"
#include "util/util.h"

int image_load(struct image *image, long bus, unsigned int address, bool reset)
{
	const char *base = getenv("TVCHIPS_STATE_DIR") ?:
			   (geteuid() ? getenv("XDG_RUNTIME_DIR") : NULL) ?: "/run";
	const struct chip *chip = image->chip;
	char *folder = xasprintf("%s/tvchips", base);
	unsigned int reg, value;
	FILE *file;

	image->path = xasprintf("%s/%s-%ld-%04x", folder, chip->name, bus, address);
	mkdir(folder, 0755);
	free(folder);
	if (reset && unlink(image->path) && errno != ENOENT)
		return fail_errno("cannot remove %s", image->path);

	for (reg = 0; reg < chip->num_regs; reg++) {
		image->regs[reg] = (chip->power_on ?: chip->fixed_ones)[reg];
		image->known[reg] = chip->power_on;
	}
	file = fopen(image->path, "r");
	if (!file)
		return errno == ENOENT ? 0 : fail_errno("cannot read %s", image->path);
	while (fscanf(file, "%x: %x", &reg, &value) == 2 && reg < chip->num_regs) {
		image->regs[reg] = value;
		image->known[reg] = true;
	}
	fclose(file);
	return 0;
}

static int assign(struct image *image, const struct setting *setting, bool check_meaning)
{
	struct nearest nearest = { .typed = setting->name };
	const struct field *field = image->chip->fields;
	long value, range;

	for (; field->name && !name_matches(field->name, setting->name); field++)
		nearest_offer(&nearest, field->name);
	if (!field->name)
		return fail("the %s has no field '%s'; the nearest is %s", image->chip->name,
			    setting->name, nearest.name);
	if (check_meaning && !chip_field_applies(image->chip, field, image->regs))
		return fail("%s needs the other value of the field 'function'", field->name);

	/* Some fields are two's complement, so either reading is taken. */
	range = 1L << tvchip_field_width(field->bits);
	if (parse_integer(field->name, setting->value, range > 2 ? -range / 2 : 0, range - 1,
			  &value))
		return -1;
	tvchip_field_set(image->regs, field->bits, value);
	image->given[tvchip_field_reg(field->bits)] |= tvchip_field_mask(field->bits);
	return 0;
}

int image_assign(struct image *image, char **assignments)
{
	struct settings settings = {};
	int status = 0;

	for (; *assignments && !status; assignments++)
		status = settings_add(&settings, *assignments);
	/* What a field means can depend on one that is given after it. */
	for (size_t i = 0; i < 2 * settings.count && !status; i++)
		status = assign(image, &settings.items[i % settings.count], i >= settings.count);
	settings_free(&settings);
	return status;
}

bool image_group_is_given(const struct image *image, unsigned int first)
{
	for (unsigned int i = 0; i < image->chip->group; i++)
		if (image->given[first + i])
			return true;
	return false;
}

static void name_guesses(const struct image *image, unsigned int reg)
{
	for (const struct field *field = image->chip->fields; field->name; field++)
		if (tvchip_field_reg(field->bits) == reg && !image->known[reg] &&
		    !(image->given[reg] & tvchip_field_mask(field->bits)))
			notice("%s shares the register and has no known value: it becomes 0",
			       field->name);
}

/* Writes the groups that were given; @kept follows what the chip has taken. */
static int write_groups(const struct image *image, struct image *kept, const struct i2cbus *bus)
{
	const struct chip *chip = image->chip;

	for (unsigned int first = 0; first < chip->num_regs; first += chip->group) {
		if (!image_group_is_given(image, first))
			continue;
		name_guesses(image, first);
		if (i2cbus_write(bus, chip, image->regs, first))
			return -1;
		for (unsigned int reg = first; reg < first + chip->group; reg++) {
			kept->regs[reg] = image->regs[reg];
			kept->known[reg] = true;
			chip_print_register(chip, image->regs, reg);
		}
		/* The trims must wait, even if they come with the next command. */
		if (chip == &chips[TC9083] && first == TC9083_FIRST_REG(TC9083_SUB_MODE))
			usleep(TC9083_TRIM_WAIT_625_US);
	}
	return 0;
}

int image_set(struct image *kept, const struct i2cbus *bus, char **assignments)
{
	struct image image = *kept;
	struct outfile out;
	int status;

	if (image_assign(&image, assignments) || outfile_open(&out, kept->path))
		return -1;
	status = write_groups(&image, kept, bus);
	for (unsigned int reg = 0; reg < kept->chip->num_regs; reg++)
		if (kept->known[reg])
			fprintf(out.stream, "%02x: %04x\n", reg, kept->regs[reg]);
	return outfile_close(&out, 0) ?: status;
}

int image_print(const struct image *image)
{
	unsigned int shown = 0;

	for (unsigned int reg = 0; reg < image->chip->num_regs; reg++) {
		if (image->known[reg]) {
			chip_print_register(image->chip, image->regs, reg);
			shown++;
		}
	}
	notice("the %s cannot be read back: these are its power-on values, or those last written",
	       image->chip->name);
	if (shown < image->chip->num_regs)
		notice("%u registers have not been written, and have no known power-on value",
		       image->chip->num_regs - shown);
	return 0;
}
