// SPDX-License-Identifier: GPL-2.0
/* Reads the rows that Saleae Logic, KingstVIS and DSView export. */
#include <stdlib.h>
#include <string.h>

#include "i2clog-parser.h"

/* Only DSView has octal. */
#define RADIXES	(ANY_RADIX & ~RADIX(OCTAL))

static int take_direction(struct parser *p, const char *cell, bool *read)
{
	*read = is_one_of(cell, "read r true");
	if (*read || is_one_of(cell, "write w false"))
		return 0;
	return text_fail(p->text, "'%.20s' is neither a read nor a write", cell);
}

/* Returns 1 if the byte was not acknowledged, or a stop came in place of its ninth clock. */
static int take_ack(struct parser *p, unsigned int bus, const char *cell)
{
	if (is_one_of(cell, "ack true"))
		return 0;
	if (!is_one_of(cell, "nak nack false") && strcasecmp(cell, "Missing ACK/NAK"))
		return text_fail(p->text, "'%.20s' is neither ACK nor NAK", cell);
	bus_nak(p, bus);
	return 1;
}

static int take_data(struct parser *p, unsigned int bus, const char *word)
{
	int status = bus_data(p, bus, word, RADIXES);

	return status > 0 ? text_fail(p->text, "data without an address") : status;
}

/* A row with a byte ahead of the table's first address is the rest of an earlier message. */
static int begin_row(struct parser *p, char **cell)
{
	bool read;

	if (!p->begun && !*cell[COLUMN_ADDRESS]) {
		p->strays++;
		return 1;
	}
	return take_direction(p, cell[COLUMN_DIRECTION], &read) ?:
	       bus_address(p, 0, cell[COLUMN_ADDRESS], RADIXES, read);
}

static int take_packet(struct parser *p, const char *cell, long *packet)
{
	struct table *table = &p->table;

	*packet = -1;
	if (!*cell)
		return 0;
	if (!is_integer(cell, packet) || *packet < 0 || *packet > INT32_MAX - 1)
		return text_fail(p->text, "'%.20s' is not a packet's number", cell);
	p->spool->numbered |= table->numbered && table->numbered != *packet + 1;
	table->numbered = *packet + 1;
	return 0;
}

/*
 * The I2C analyser's own export, and that of an older KingstVIS:
 * "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK". Each data byte has a row, which
 * repeats the address. An address has a row of its own only if it was not acknowledged.
 */
int saleae_byte_row(struct parser *p, char **cell)
{
	struct record *row = &p->transfers[0].message.head, before = *row;
	struct table *table = &p->table;
	bool has_data = *cell[COLUMN_DATA];
	int status;
	long packet;

	status = begin_row(p, cell) ?: take_packet(p, cell[COLUMN_PACKET], &packet) ?:
		 (has_data ? take_data(p, 0, cell[COLUMN_DATA]) : 0);
	if (status)
		return status < 0 ? -1 : 0;
	status = table->place[COLUMN_ACK] ? take_ack(p, 0, cell[COLUMN_ACK]) : 0;
	if (status < 0)
		return -1;

	/* A whole export begins with packet 0 or 1. Any other may have lost rows of it. */
	row->partial = p->begun == 1 && packet > 1;
	if (table->joinable && has_data && packet == table->packet && row->read == before.read &&
	    !memcmp(&row->address, &before.address, sizeof(before.address)))
		row->join = packet < 0 ? JOIN_UNNUMBERED : JOIN_SAME_PACKET;
	table->packet = packet;
	table->joinable = !status;
	return 0;
}

/* KingstVIS: "Time[s],Packet ID,Address,Read/Write,Data", with a row for each message. */
int kingst_row(struct parser *p, char **cell)
{
	char *rest = cell[COLUMN_DATA], *word;
	int status = begin_row(p, cell);

	while (!status && (word = strsep(&rest, " ")))
		status = *word ? take_data(p, 0, word) : 0;
	if (!status && *cell[COLUMN_ACK])
		status = take_ack(p, 0, cell[COLUMN_ACK]);
	return status < 0 ? -1 : 0;
}

/*
 * A table may hold several analysers, under any names. One becomes a bus, from i2c-1 on, with
 * its first address. Returns 0 for any other.
 */
static int find_bus(struct parser *p, const char *name, bool is_address)
{
	char **names = p->table.analysers;
	int i = 0;

	while (i < MAX_ANALYSERS && names[i] && strcmp(names[i], name))
		i++;
	if (i == MAX_ANALYSERS)
		return is_address ? text_fail(p->text, "more than %d buses", MAX_ANALYSERS) : 0;
	if (!names[i] && is_address)
		names[i] = xasprintf("%s", name);
	return names[i] ? i + 1 : 0;
}

/*
 * Logic 1's decoded protocols: "Time [s], Analyzer Name, Decoded Protocol Result". A result is
 * "Setup Write to [0x88] + ACK" or "0x06 + ACK".
 */
int saleae_result_row(struct parser *p, char **cell)
{
	char *result = cell[COLUMN_RESULT], *plus = strrchr(result, '+'), *word;
	bool read = strcasestr(result, "Setup Read to [") == result;
	bool is_address = read || strcasestr(result, "Setup Write to [") == result;
	int bus = find_bus(p, cell[COLUMN_ANALYSER], is_address), status;

	if (bus <= 0) {
		p->strays += ends_with(result, " + ACK") || ends_with(result, " + NAK");
		return bus;
	}
	if (!plus)
		return text_fail(p->text, "'%.40s' is no byte with its ACK or NAK", result);
	*plus = '\0';
	word = trim(is_address ? strchr(result, '[') + 1 : result);
	if (is_address && ends_with(word, "]"))
		word[strlen(word) - 1] = '\0';

	status = is_address ? bus_address(p, bus, word, RADIXES, read) : take_data(p, bus, word);
	return status || take_ack(p, bus, trim(plus + 1)) < 0 ? -1 : 0;
}

/*
 * Logic 2's data table: "name,type,start_time,duration", and then the columns of all analysers
 * in any order. The types of the I2C analyser are start, address, data and stop.
 */
int saleae_frame_row(struct parser *p, char **cell)
{
	const char *type = cell[COLUMN_TYPE];
	bool is_address = !strcasecmp(type, "address") && *cell[COLUMN_DIRECTION], read;
	bool is_data = !strcasecmp(type, "data"), cut = *cell[COLUMN_ERROR];
	int bus = find_bus(p, cell[COLUMN_ANALYSER], is_address);

	if (bus <= 0) {
		p->strays += is_data && *cell[COLUMN_ACK];
		return bus;
	}
	if (is_one_of(type, "start stop")) {
		bus_end(p, bus);
		return 0;
	}
	if (!is_address && !is_data)
		return text_fail(p->text, "the row is no start, address, data or stop");

	/* The analyser calls any byte without its ninth clock data, even an address. */
	if (cut && is_data && !p->transfers[bus].open)
		return 0;
	if (is_data ? take_data(p, bus, cell[COLUMN_DATA]) :
		      take_direction(p, cell[COLUMN_DIRECTION], &read) ?:
		      bus_address(p, bus, cell[COLUMN_ADDRESS], RADIXES, read))
		return -1;
	if (cut)
		bus_nak(p, bus);
	else if (p->table.place[COLUMN_ACK] && take_ack(p, bus, cell[COLUMN_ACK]) < 0)
		return -1;
	return 0;
}

/* DSView: "Id,Time[ns]", and then a column for each row of annotations that was chosen. */
int dsview_row(struct parser *p, char **cell)
{
	char *text = cell[COLUMN_ANNOTATION];
	int status = *text ? sigrok_annotation(p, 0, text, ANY_RADIX) : 0;

	if (status == ANNOTATION_UNKNOWN)
		return text_fail(p->text, "'%.40s' is no I2C annotation", text);
	return status < 0 ? -1 : 0;
}
