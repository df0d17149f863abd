// SPDX-License-Identifier: GPL-2.0
/* Says what the messages on a bus mean to the chips. */
#include <errno.h>
#include <media/tvchips/tc90a11-regs.h>
#include <string.h>

#include "explain.h"

/**
 * struct bus - what a bus's earlier messages have shown
 * @votes:	above 0 if those to 0x17 look like the TC9083's
 * @selected:	the TC90A67's last sub-address, plus 1
 */
struct bus {
	long votes;
	unsigned int selected;
};

/* Takes one group of registers. Returns the bytes used, or 0 if it has said why not. */
static size_t explain_group(const struct chip *chip, unsigned int sub, const uint8_t *bytes,
			    size_t len)
{
	unsigned int offset = sub - chip->first_sub, step = chip->sub_step ?: 1;
	size_t size = chip->group * chip->reg_bytes;
	uint16_t regs[TVCHIP_MAX_REGS] = {};
	unsigned int reg = offset / step * chip->group;

	if (sub < chip->first_sub || offset % step || reg >= chip->num_regs) {
		printf("  [the chip has no register to write at %02x]\n", sub);
		return 0;
	}
	for (size_t i = 0; i < size && i < len; i++)
		regs[reg + i / chip->reg_bytes] = regs[reg + i / chip->reg_bytes] << 8 | bytes[i];
	for (size_t i = 0; i < chip->group && i < len / chip->reg_bytes; i++)
		chip_print_register(chip, regs, reg + i);
	if (len >= size)
		return size;
	printf("  [%zu of %zu data bytes]\n", len, size);
	return 0;
}

static void explain_write(const struct chip *chip, const uint8_t *bytes, size_t len)
{
	const uint8_t *end = bytes + len;
	unsigned int sub = chip->sub_step ? *bytes++ : 0;
	bool flagged = sub & TC90A11_AUTO_INCREMENT;
	/* Only the TC90A11's sheet says how a message goes on after its first register. */
	bool paired = chip == &chips[TC90A11] && !flagged;
	bool runs = chip == &chips[TA8880] || chip == &chips[TC90A67] ||
		    (chip == &chips[TC90A11] && flagged);

	if (runs && chip->reg_bytes == 1)
		sub &= ~TC90A11_AUTO_INCREMENT;
	for (;;) {
		size_t used = explain_group(chip, sub, bytes, end - bytes);

		bytes += used;
		if (!used || bytes == end)
			return;
		if (!paired && !runs) {
			printf("  [%zu bytes too many]\n", (size_t)(end - bytes));
			return;
		}
		sub = paired ? *bytes++ : sub + 1;
	}
}

static void explain_read(const struct chip *chip, const struct bus *bus,
			 const struct i2c_message *m)
{
	unsigned int index = chip->num_status > 1 ? bus->selected - 1 : 0;

	if (!chip->num_status)
		puts("  [the chip has nothing to read]");
	else if (index >= chip->num_status)
		puts("  [no status word has been selected]");
	else if (m->len < chip->reg_bytes)
		printf("  [%zu of %u data bytes]\n", m->len, chip->reg_bytes);
	else
		chip_print_status(chip, index, chip->reg_bytes == 1 ? m->bytes[0] :
					       m->bytes[0] << 8 | m->bytes[1]);
}

static void explain(const struct chip *chip, struct bus *bus, const struct i2c_message *m)
{
	printf("%s@%02x %s", chip ? chip->name : "other", m->address, m->read ? "read" : "write");
	for (size_t i = 0; i < m->len; i++)
		printf(" %02x", m->bytes[i]);
	if (m->error == ENXIO || m->error == EREMOTEIO)
		printf(" [not acknowledged]");
	else if (m->error)
		printf(" [failed: %s]", strerror(m->error));
	putchar('\n');
	if (!chip || !m->len || m->error)
		return;

	if (m->read) {
		explain_read(chip, bus, m);
		return;
	}
	if (chip->num_status > 1)
		bus->selected = m->bytes[0] + 1;
	if (chip->num_status < 2 || m->len > 1)
		explain_write(chip, m->bytes, m->len);
}

void explain_log(const struct i2clog *log, const struct chip *pip)
{
	const struct i2c_message *end = log->messages + log->count, *m;
	struct bus buses[I2CLOG_BUSES] = {};
	bool several = false, known = false;

	/* After a sub-address, the TC9083 takes three bytes and the TC90A67 two or none. */
	for (m = log->messages; m < end; m++) {
		several |= m->bus != log->messages->bus;
		known |= !!chip_at(m->address);
		if (m->address == chips[TC9083].addresses[0] && m->len && !m->error)
			buses[m->bus % I2CLOG_BUSES].votes += !m->read && m->len == 4 ? 1 : -1;
	}
	for (m = log->messages; m < end; m++) {
		struct bus *bus = &buses[m->bus % I2CLOG_BUSES];
		const struct chip *chip = chip_at(m->address);

		if (m->address == chips[TC9083].addresses[0])
			chip = pip ?: &chips[bus->votes > 0 ? TC9083 : TC90A67];
		if (several)
			printf("i2c-%u ", m->bus);
		explain(chip, bus, m);
	}
	if (!known)
		notice("no message in the log has the address of one of the five chips");
}
