// SPDX-License-Identifier: GPL-2.0
/* Reads the kernel's i2c and smbus tracepoints. Any of the eight events may be switched off. */
#include <stdlib.h>
#include <string.h>

#include "i2clog-parser.h"

/* The kernel prints no more bytes than this. */
#define MAX_PRINTED	64
#define TEN_BIT_FLAG	0x10

enum step { WRITE, READ, REPLY, RESULT };

/**
 * struct event - a line
 * @text:	from the event's name on
 * @smbus:	it is one of the smbus events
 * @step:	which of the four
 * @bus:	the adapter's number
 * @address:	the chip's, except in a result
 * @transfer:	the state of that bus
 */
struct event {
	char *text;
	bool smbus;
	enum step step;
	long bus;
	long address;
	struct transfer *transfer;
};

static bool find_event(struct event *e, char *line)
{
	static const char * const names[] = {
		"i2c_write:", "i2c_read:", "i2c_reply:", "i2c_result:",
		"smbus_write:", "smbus_read:", "smbus_reply:", "smbus_result:",
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		*e = (struct event){ strstr(line, names[i]), .smbus = i / 4, .step = i % 4 };
		if (e->text)
			return true;
	}
	return false;
}

static int get_number(struct parser *p, const struct event *e, const char *key, int base,
		      long *value)
{
	char *start = strstr(e->text, key), *end = NULL;

	if (start) {
		start += strlen(key);
		*value = strtol(start, &end, base);
	}
	return end == start ? text_fail(p->text, "the event is cut short") : 0;
}

/* "l=2 [00-40]". An I2C block starts with its length, which is not on the bus. */
static int get_bytes(struct parser *p, const struct event *e, struct i2c_message *message)
{
	char *start = strchr(e->text, '['), *end = strchr(e->text, ']'), *word;
	bool counted = strstr(e->text, " i2c_block_");
	long len = 0, count = 0;

	if (!start || !end || end < start)
		return text_fail(p->text, "the event is cut short");
	if (get_number(p, e, " l=", 10, &len))
		return -1;
	*end = '\0';
	for (start++; (word = strsep(&start, "- ")) && *word; count++)
		if (count >= counted && message_append_hex(message, p->text, word))
			return -1;
	if (count != len && count != MAX_PRINTED)
		return text_fail(p->text, "the event has %ld bytes, but says l=%ld", count, len);
	return 0;
}

/* The next message of the transfer from *@index on, or NULL. */
static struct i2c_message *next_message(struct parser *p, const struct event *e, size_t *index)
{
	while (*index < p->log->count) {
		struct i2c_message *message = &p->log->messages[(*index)++];

		if (message->bus == e->bus && !message->withdrawn)
			return message;
	}
	return NULL;
}

static struct i2c_message *unanswered_read(struct parser *p, const struct event *e)
{
	size_t index = e->transfer->first;
	struct i2c_message *message;

	while ((message = next_message(p, e, &index)))
		if (message->read && !message->len && message->address == e->address)
			break;
	return message;
}

static int take_result(struct parser *p, const struct event *e)
{
	size_t index = e->transfer->first;
	struct i2c_message *message;
	long result = 0;

	if (get_number(p, e, e->smbus ? " res=" : " ret=", 10, &result))
		return -1;
	while (result < 0 && result > -4096 && (message = next_message(p, e, &index)))
		message->error = -result;
	e->transfer->first = p->log->count;
	if (e->smbus)
		e->transfer->in_smbus = false;
	return 0;
}

static int take_smbus(struct parser *p, const struct event *e)
{
	bool quick = strstr(e->text, " quick");
	bool plain = strstr(e->text, " byte ") || ends_with(e->text, " byte");
	struct i2c_message *message = NULL;
	long command = 0;

	if (get_number(p, e, " c=", 16, &command))
		return -1;
	if (e->step == REPLY && e->transfer->in_smbus) {
		message = unanswered_read(p, e);
		if (!message && e->transfer->emulated)
			return 0;
	}
	if (!message) {
		*e->transfer = (struct transfer){ p->log->count, .in_smbus = e->step != REPLY };
		if (e->step == WRITE || !(quick || plain))
			message = i2clog_add(p->log, e->bus, e->address, false);
		if (message && !quick)
			message_append(message, command);
		if (e->step != WRITE)
			message = i2clog_add(p->log, e->bus, e->address, true);
	}
	return e->step == READ ? 0 : get_bytes(p, e, message);
}

static int take_i2c(struct parser *p, const struct event *e)
{
	struct transfer *transfer = e->transfer;
	size_t index = transfer->first;
	struct i2c_message *message;

	/* An SMBus call that is made of I2C messages is traced twice. */
	if (transfer->in_smbus && !transfer->emulated) {
		while ((message = next_message(p, e, &index)))
			message->withdrawn = message->address == e->address;
		transfer->emulated = true;
	}
	message = e->step == REPLY ? unanswered_read(p, e) : NULL;
	if (!message) {
		if (e->step == REPLY || strstr(e->text, " #0 "))
			transfer->first = p->log->count;
		message = i2clog_add(p->log, e->bus, e->address, e->step != WRITE);
	}
	return e->step == READ ? 0 : get_bytes(p, e, message);
}

int trace_line(struct parser *p, char *line)
{
	struct event e;
	long flags = 0;

	if (!find_event(&e, line)) {
		if (strstr(line, "[lost "))
			notice("%s:%lu: the kernel lost events here", p->text->name,
			       p->text->number);
		return 1;
	}
	if (get_number(p, &e, " i2c-", 10, &e.bus))
		return -1;
	e.transfer = &p->transfers[(unsigned long)e.bus % I2CLOG_BUSES];
	if (e.step == RESULT)
		return take_result(p, &e);
	if (get_number(p, &e, " a=", 16, &e.address) || get_number(p, &e, " f=", 16, &flags))
		return -1;
	if (e.address < 0 || e.address > 0x7f || flags & TEN_BIT_FLAG)
		return 0;
	return e.smbus ? take_smbus(p, &e) : take_i2c(p, &e);
}
