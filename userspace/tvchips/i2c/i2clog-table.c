// SPDX-License-Identifier: GPL-2.0
/*
 * Splits a logic analyser's export into cells, also after a spreadsheet has saved it. The
 * heading tells the kind of export and the order of the columns.
 */
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "i2clog-parser.h"
#include "util/names.h"

/* Headings, as name_spell() writes them */
static const char * const headings[NUM_COLUMNS] = {
	[COLUMN_TIME] = "time time_s time_ms time_us time_ns start_time",
	[COLUMN_PACKET] = "packet_id",
	[COLUMN_ADDRESS] = "address",
	[COLUMN_DATA] = "data",
	[COLUMN_DIRECTION] = "read_write read",
	[COLUMN_ACK] = "ack ack_nak ack_nack",
	[COLUMN_ANALYSER] = "name analyzer_name",
	[COLUMN_TYPE] = "type",
	[COLUMN_RESULT] = "decoded_protocol_result",
	[COLUMN_ERROR] = "error",
	[COLUMN_ANNOTATION] = "",
};

/* The closing quote of a cell that begins with one, or NULL: in ASCII, a quote can be a byte. */
static char *closing_quote(char *cell, char separator)
{
	if (*cell != '"')
		return NULL;
	for (cell++; (cell = strchr(cell, '"')); cell += 2)
		if (cell[1] != '"')
			return !cell[1] || cell[1] == separator ? cell : NULL;
	return NULL;
}

/* Cuts the first cell off *@rest, which becomes NULL after the last. */
static char *next_cell(char **rest, char separator)
{
	char *cell = *rest + strspn(*rest, " "), *quote = closing_quote(cell, separator);
	char *end = strchr(quote ?: cell, separator), *to = cell;

	/* DSView quotes nothing, so in ASCII a comma can be the byte in "Data write: ,". */
	if (end && !quote && end - cell > 2 && !strncmp(end - 2, ": ", 2))
		end = strchr(end + 1, separator);
	*rest = end ? end + 1 : NULL;
	if (end)
		*end = '\0';
	if (!quote)
		return trim(cell);

	for (const char *from = cell + 1; from < quote; from += *from == '"' ? 2 : 1)
		*to++ = *from;
	*to = '\0';
	return cell;
}

static void place_column(struct table *table, const char *heading)
{
	char name[NAME_SIZE];

	name_spell(name, heading);
	table->width++;
	for (enum column column = 0; column < NUM_COLUMNS; column++) {
		/* DSView puts the decoder's name first, as in "1:I2C: Address/Data". */
		bool fits = column == COLUMN_ANNOTATION ? ends_with(heading, ": Address/Data") :
							  is_one_of(name, headings[column]);

		if (!fits || table->place[column])
			continue;
		table->place[column] = table->width;
		if (column == COLUMN_TIME)
			table->unit = ends_with(name, "_ns") ? 1 : ends_with(name, "_us") ? 1e3 :
				      ends_with(name, "_ms") ? 1e6 : NS_PER_S;
	}
}

/* Returns false for a table that may be plain hex. */
static bool choose_reader(struct table *table)
{
	const unsigned int *place = table->place;
	bool has_bytes = place[COLUMN_ADDRESS] && place[COLUMN_DATA] && place[COLUMN_DIRECTION];

	if (place[COLUMN_ANNOTATION])
		table->read_row = dsview_row;
	else if (place[COLUMN_RESULT])
		table->read_row = saleae_result_row;
	else if (place[COLUMN_TYPE] && place[COLUMN_ADDRESS] && place[COLUMN_DIRECTION])
		table->read_row = saleae_frame_row;
	else if (has_bytes && place[COLUMN_DATA] < place[COLUMN_DIRECTION])
		table->read_row = saleae_byte_row;
	else if (has_bytes && place[COLUMN_PACKET])
		table->read_row = kingst_row;
	return table->read_row;
}

int table_heading(struct parser *p, const char *line)
{
	struct table table = { .separator = line[strcspn(line, ",;\t")], .packet = -1 };
	char *copy, *rest;

	if (!table.separator)
		return 1;
	copy = xasprintf("%s", line);
	for (rest = copy; rest;)
		place_column(&table, next_cell(&rest, table.separator));
	free(copy);
	if (!choose_reader(&table))
		return 1;

	p->table = table;
	p->read_line = table_line;
	p->spool->notation.likely = table.read_row == dsview_row ? HEX : DECIMAL;
	return 0;
}

/* Logic 2 can write dates, as in 2024-05-01T12:00:00.000147000+00:00. */
static bool take_date(struct parser *p, const char *cell)
{
	struct tm date = {};
	const char *rest = strptime(cell, "%Y-%m-%dT%H:%M:%S", &date);
	int64_t second;

	if (!rest)
		return false;
	second = timegm(&date);
	p->table.epoch = p->table.epoch ?: second;
	return parser_set_time(p, second - p->table.epoch + (*rest == '.' ? strtod(rest, NULL) : 0),
			       NS_PER_S);
}

static int take_time(struct parser *p, char *cell)
{
	char *comma = strchr(cell, ','), *end;
	double count;

	p->time = NO_TIME;
	if (!p->table.place[COLUMN_TIME])
		return 0;
	if (comma)
		*comma = '.';
	count = strtod(cell, &end);
	if (end > cell && !*end ? parser_set_time(p, count, p->table.unit) : take_date(p, cell))
		return 0;
	return text_fail(p->text, "'%.40s' is not a time", cell);
}

int table_line(struct parser *p, char *line)
{
	const struct table *table = &p->table;
	char none[] = "", *cell[NUM_COLUMNS];
	unsigned int count = 0, filled = 0;

	for (enum column column = 0; column < NUM_COLUMNS; column++)
		cell[column] = none;
	while (line) {
		char *text = next_cell(&line, table->separator);

		count++;
		filled = *text ? count : filled;
		for (enum column column = 0; column < NUM_COLUMNS; column++)
			if (table->place[column] == count)
				cell[column] = text;
	}
	if (!filled)
		return 0;
	/* Tabs at the end of a line have been trimmed. */
	if (filled > table->width || (count < table->width && table->separator != '\t'))
		return text_fail(p->text, "the row has %u cells, but the heading has %u", count,
				 table->width);
	return take_time(p, cell[COLUMN_TIME]) ?: table->read_row(p, cell);
}
