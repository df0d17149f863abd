// SPDX-License-Identifier: GPL-2.0
/* Says what the messages on a bus mean to the chips. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "explain.h"
#include "walk.h"

/**
 * struct bank - a chip's registers or its status words, as the log has shown them
 * @words:	their values
 * @known:	a bit for each that the log has shown
 */
struct bank {
	uint16_t words[TVCHIP_MAX_REGS];
	uint32_t known;
};

/**
 * struct state - what the earlier messages to a chip have shown
 * @regs:	its registers
 * @status:	its status words
 * @selected:	the last sub-address, plus 1
 */
struct state {
	struct bank regs;
	struct bank status;
	unsigned int selected;
};

/**
 * struct listing - a log that is being printed
 * @log:	the log
 * @times:	each message begins with its time
 * @flawed:	messages to the chips that --changes could not use in full
 * @states:	by bus, by kind of chip, and by the last bit of its address
 */
struct listing {
	struct i2clog *log;
	bool times;
	unsigned long flawed;
	struct state states[I2CLOG_BUSES][NUM_CHIPS][2];
};

static void print_origin(const struct listing *listing, const struct i2c_message *m)
{
	if (listing->times)
		printf("%.6f ", (double)m->time / NS_PER_S);
	if (listing->log->several)
		printf("i2c-%u ", m->bus);
	printf("%s@%02x", m->chip ? m->chip->name : "other", m->address);
}

static void print_message(const struct listing *listing, const struct i2c_message *m)
{
	print_origin(listing, m);
	fputs(m->read ? " read" : " write", stdout);
	for (size_t i = 0; i < m->len; i++)
		printf(" %02x", m->bytes[i]);
	if (m->partial)
		printf(" [may lack its first bytes]");
	if (m->error == ENXIO || m->error == EREMOTEIO)
		printf(" [not acknowledged]");
	else if (m->error)
		printf(" [failed: %s]", strerror(m->error));
	putchar('\n');
}

static void print_fields(const struct i2c_message *m, const struct state *state)
{
	struct walk walk;

	if (!m->read)
		for (walk_begin(&walk, m); walk_next(&walk);)
			for (unsigned int i = 0; i < walk.count; i++)
				chip_print_register(m->chip, walk.regs, walk.first + i);
	else if (walk_status(&walk, m, state->selected))
		chip_print_status(m->chip, walk.first, walk.regs[walk.first]);
	if (*walk.flaw)
		printf("  [%s]\n", walk.flaw);
}

/* A register that the log has not shown before is printed whole. */
static void print_change(const struct listing *listing, const struct i2c_message *m,
			 const struct bank *bank, const uint16_t *words, unsigned int index)
{
	const struct field *field = m->read ? m->chip->status : m->chip->fields;
	unsigned int rest = words[index] ^ bank->words[index];
	bool known = bank->known & 1U << index, begun = false;

	if (!known)
		rest = m->read ? 0 : words[index] ^ m->chip->fixed_ones[index];
	for (; field->name; field++) {
		unsigned int before = tvchip_field_get(bank->words, field->bits);
		bool had = known && chip_field_applies(m->chip, field, bank->words);

		if (tvchip_field_reg(field->bits) != index ||
		    !chip_field_applies(m->chip, field, words))
			continue;
		rest &= ~tvchip_field_mask(field->bits);
		if (had && before == tvchip_field_get(words, field->bits))
			continue;
		if (!begun) {
			print_origin(listing, m);
			fputs(m->read ? " status" : "", stdout);
		}
		begun = true;
		chip_print_field(m->chip, field, words);
		if (had)
			printf(" [was %u]", before);
	}
	if (rest && !m->read) {
		if (!begun)
			print_origin(listing, m);
		printf(" [fixed or test bits %0*x at sub-address %02x]", 2 * m->chip->reg_bytes,
		       rest, chip_sub_address(m->chip, index));
		begun = true;
	}
	if (begun)
		putchar('\n');
}

/* All of a group is compared before any is kept: one register can give another its meaning. */
static void take_group(const struct listing *listing, const struct i2c_message *m,
		       struct bank *bank, const struct walk *walk, unsigned int count)
{
	for (unsigned int i = walk->first; i < walk->first + count; i++)
		print_change(listing, m, bank, walk->regs, i);
	for (unsigned int i = walk->first; i < walk->first + count; i++) {
		bank->words[i] = walk->regs[i];
		bank->known |= 1U << i;
	}
}

static void print_changes(struct listing *listing, const struct i2c_message *m, struct state *state)
{
	struct walk walk;

	if (!m->read) {
		for (walk_begin(&walk, m); walk_next(&walk);)
			if (walk.count == m->chip->group)
				take_group(listing, m, &state->regs, &walk, walk.count);
	} else if (walk_status(&walk, m, state->selected)) {
		take_group(listing, m, &state->status, &walk, 1);
	}
	listing->flawed += !!*walk.flaw;
}

static void explain(struct listing *listing, const struct i2c_message *m, bool changes)
{
	struct state *state;

	if (!changes)
		print_message(listing, m);
	if (!message_is_whole(m)) {
		listing->flawed += changes && m->chip && m->len;
		return;
	}
	state = &listing->states[m->bus % I2CLOG_BUSES][m->chip - chips][m->address % 2];
	if (changes)
		print_changes(listing, m, state);
	else
		print_fields(m, state);
	if (!m->read)
		state->selected = m->bytes[0] + 1;
}

int explain_log(struct i2clog *log, bool times, bool changes)
{
	struct listing *listing = xalloc(sizeof(*listing));
	struct i2c_message message;
	int status;

	listing->log = log;
	listing->times = times;
	while ((status = i2clog_next(log, &message)) > 0)
		explain(listing, &message, changes);
	if (listing->flawed)
		notice("messages that were not acknowledged or are malformed: %lu; %s",
		       listing->flawed, "they are marked without --changes");
	if (!log->has_chips)
		notice("no message in the log has the address of one of the five chips");
	free(listing);
	return status;
}
