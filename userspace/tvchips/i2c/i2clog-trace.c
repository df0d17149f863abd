// SPDX-License-Identifier: GPL-2.0
/* Reads the kernel's i2c and smbus tracepoints. Any of the eight events may be switched off. */
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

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
static int get_bytes(struct parser *p, const struct event *e, struct draft *message)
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
		if (count >= counted && draft_append_hex(p, message, word))
			return -1;
	if (count != len && count != MAX_PRINTED)
		return text_fail(p->text, "the event has %ld bytes, but says l=%ld", count, len);
	return 0;
}

/* The window's oldest message goes to the spool, to make room. */
static struct draft *add_message(struct parser *p, const struct event *e, bool read)
{
	struct draft *message = &p->window[p->begun % TRACE_WINDOW];

	if (p->begun >= TRACE_WINDOW)
		spool_add(p->spool, message);
	draft_begin(p, message, e->bus, number_of(e->address), read);
	return message;
}

static size_t oldest(const struct parser *p)
{
	return p->begun - MIN(p->begun, TRACE_WINDOW);
}

void trace_end(struct parser *p)
{
	for (size_t index = oldest(p); index < p->begun; index++)
		spool_add(p->spool, &p->window[index % TRACE_WINDOW]);
	p->spool->notation.bits = 7;
}

/* The next message of the transfer from *@index on, or NULL. */
static struct draft *next_message(struct parser *p, const struct event *e, size_t *index)
{
	for (*index = MAX(*index, oldest(p)); *index < p->begun;) {
		struct draft *message = &p->window[(*index)++ % TRACE_WINDOW];

		if (message->head.bus == e->bus && !message->head.withdrawn)
			return message;
	}
	return NULL;
}

static struct draft *unanswered_read(struct parser *p, const struct event *e)
{
	size_t index = e->transfer->first;
	struct draft *message;

	while ((message = next_message(p, e, &index)))
		if (message->head.read && !message->head.len &&
		    message->head.address.as[HEX] == e->address)
			break;
	return message;
}

static int take_result(struct parser *p, const struct event *e)
{
	size_t index = e->transfer->first;
	struct draft *message;
	long result = 0;

	if (get_number(p, e, e->smbus ? " res=" : " ret=", 10, &result))
		return -1;
	while (result < 0 && result > -4096 && (message = next_message(p, e, &index)))
		message->head.error = -result;
	e->transfer->first = p->begun;
	if (e->smbus)
		e->transfer->in_smbus = false;
	return 0;
}

static int take_smbus(struct parser *p, const struct event *e)
{
	bool quick = strstr(e->text, " quick");
	bool plain = strstr(e->text, " byte ") || ends_with(e->text, " byte");
	struct draft *message = NULL;
	long command = 0;

	if (get_number(p, e, " c=", 16, &command))
		return -1;
	if (e->step == REPLY && e->transfer->in_smbus) {
		message = unanswered_read(p, e);
		if (!message && e->transfer->emulated)
			return 0;
	}
	if (!message) {
		e->transfer->first = p->begun;
		e->transfer->in_smbus = e->step != REPLY;
		e->transfer->emulated = false;
		if (e->step == WRITE || !(quick || plain))
			message = add_message(p, e, false);
		if (message && !quick && draft_append(p, message, number_of(command)))
			return -1;
		if (e->step != WRITE)
			message = add_message(p, e, true);
	}
	return e->step == READ ? 0 : get_bytes(p, e, message);
}

static int take_i2c(struct parser *p, const struct event *e)
{
	struct transfer *transfer = e->transfer;
	size_t index = transfer->first;
	struct draft *message;

	/* An SMBus call that is made of I2C messages is traced twice. */
	if (transfer->in_smbus && !transfer->emulated) {
		while ((message = next_message(p, e, &index)))
			message->head.withdrawn = message->head.address.as[HEX] == e->address;
		transfer->emulated = true;
	}
	message = e->step == REPLY ? unanswered_read(p, e) : NULL;
	if (!message) {
		if (e->step == REPLY || strstr(e->text, " #0 "))
			transfer->first = p->begun;
		message = add_message(p, e, e->step != WRITE);
	}
	return e->step == READ ? 0 : get_bytes(p, e, message);
}

/* The time is the word ahead of the event, as in "91.120374: i2c_write:". */
static void take_time(struct parser *p, const char *line, const char *event)
{
	const char *colon = memrchr(line, ' ', event - line), *start;

	while (colon && colon > line && *colon == ' ')
		colon--;
	if (!colon || *colon != ':')
		return;
	for (start = colon; start > line && strchr(DIGITS ".", start[-1]);)
		start--;
	/* A trace clock that only counts has no point. */
	if (memchr(start, '.', colon - start))
		parser_set_time(p, strtod(start, NULL), NS_PER_S);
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
	take_time(p, line, e.text);
	e.transfer = &p->transfers[(unsigned long)e.bus % I2CLOG_BUSES];
	if (e.step == RESULT)
		return take_result(p, &e);
	if (get_number(p, &e, " a=", 16, &e.address) || get_number(p, &e, " f=", 16, &flags))
		return -1;
	if (e.address < 0 || e.address > 0x7f || flags & TEN_BIT_FLAG)
		return 0;
	return e.smbus ? take_smbus(p, &e) : take_i2c(p, &e);
}
