// SPDX-License-Identifier: GPL-2.0
/* Finds the registers in a logged write, and the status word in a logged read. */
#include <media/tvchips/tc90a11-regs.h>
#include <stdarg.h>
#include <sys/param.h>

#include "walk.h"

static bool __printf(2, 3) stop(struct walk *walk, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(walk->flaw, sizeof(walk->flaw), format, args);
	va_end(args);
	walk->ended = true;
	return false;
}

bool message_is_whole(const struct i2c_message *message)
{
	return message->chip && message->len && !message->error && !message->partial;
}

void walk_begin(struct walk *walk, const struct i2c_message *message)
{
	const struct chip *chip = message->chip;
	bool flagged;

	*walk = (struct walk){
		.chip = chip, .bytes = message->bytes, .end = message->bytes + message->len,
	};
	walk->sub = chip->sub_step ? *walk->bytes++ : 0;
	flagged = walk->sub & TC90A11_AUTO_INCREMENT;

	/* Only the TC90A11's sheet says how a message goes on after its first register. */
	walk->paired = chip == &chips[TC90A11] && !flagged;
	walk->runs = chip == &chips[TA8880] || chip == &chips[TC90A67] ||
		     (chip == &chips[TC90A11] && flagged);
	if (walk->runs && chip->reg_bytes == 1)
		walk->sub &= ~TC90A11_AUTO_INCREMENT;

	/* A sub-address alone selects a status word. */
	walk->ended = chip->num_status > 1 && message->len == 1;
}

bool walk_next(struct walk *walk)
{
	const struct chip *chip = walk->chip;
	unsigned int offset = walk->sub - chip->first_sub, step = chip->sub_step ?: 1;
	size_t size = chip->group * chip->reg_bytes, left = walk->end - walk->bytes;

	if (walk->ended)
		return false;
	walk->first = offset / step * chip->group;
	if (walk->sub < chip->first_sub || offset % step || walk->first >= chip->num_regs)
		return stop(walk, "the chip has no register to write at %02x", walk->sub);

	walk->count = MIN(size, left) / chip->reg_bytes;
	for (unsigned int i = 0; i < walk->count; i++, walk->bytes += chip->reg_bytes)
		walk->regs[walk->first + i] = chip->reg_bytes == 1 ? walk->bytes[0] :
					      walk->bytes[0] << 8 | walk->bytes[1];
	if (left < size)
		stop(walk, "%zu of %zu data bytes", left, size);
	else if (left == size)
		walk->ended = true;
	else if (!walk->paired && !walk->runs)
		stop(walk, "%zu bytes too many", left - size);
	else
		walk->sub = walk->paired ? *walk->bytes++ : walk->sub + 1;
	return true;
}

bool walk_status(struct walk *walk, const struct i2c_message *message, unsigned int selected)
{
	const struct chip *chip = message->chip;
	const uint8_t *bytes = message->bytes;

	*walk = (struct walk){ .chip = chip, .first = chip->num_status > 1 ? selected - 1 : 0 };
	if (!chip->num_status)
		return stop(walk, "the chip has nothing to read");
	if (walk->first >= chip->num_status)
		return stop(walk, "no status word has been selected");
	if (message->len < chip->reg_bytes)
		return stop(walk, "%zu of %u data bytes", message->len, chip->reg_bytes);
	walk->regs[walk->first] = chip->reg_bytes == 1 ? bytes[0] : bytes[0] << 8 | bytes[1];
	return true;
}
