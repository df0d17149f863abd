// SPDX-License-Identifier: GPL-2.0
/* Reads the annotations of sigrok's i2c decoder, as text or as a JSON trace, and of DSView's. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "i2clog-parser.h"

/* The N of the line's "i2c-N:"; 0 if it names no decoder; -1 if it names another. */
static long find_bus(const char *line)
{
	for (const char *dash = strchr(line, '-'); dash; dash = strchr(dash + 1, '-')) {
		const char *name = dash;
		char *end;
		long number = strtol(dash + 1, &end, 10);

		while (name > line && (isalnum((unsigned char)name[-1]) || name[-1] == '_'))
			name--;
		if (isalpha((unsigned char)*name) && end > dash + 1 && (*end == ':' || *end == '"'))
			return strncmp(name, "i2c-", 4) ? -1 : number;
	}
	return 0;
}

static int take_value(struct parser *p, unsigned int bus, bool is_address, bool read, char *word,
		      unsigned int radixes)
{
	const struct transfer *transfer = &p->transfers[bus % I2CLOG_BUSES];
	int status = 1;

	word = trim(word);
	if (!(radixes & RADIX(ASCII)))
		word[strcspn(word, SEPARATORS)] = '\0';
	if (is_address)
		return bus_address(p, bus, word, radixes, read);
	if (!transfer->open || transfer->message.head.read == read)
		status = bus_data(p, bus, word, radixes);
	if (status > 0)
		return text_fail(p->text, "data without an address%s", p->read_line == table_line ?
				 "" : "; sigrok-cli's -A i2c=addr-data has both");
	return status;
}

int sigrok_annotation(struct parser *p, unsigned int bus, char *text, unsigned int radixes)
{
	static const char * const kinds[] = {
		"address write:", "address read:", "data write:", "data read:",
	};
	const char *space = strrchr(text, ' ');

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		char *kind = strcasestr(text, kinds[i]);

		if (kind)
			return take_value(p, bus, i < 2, i % 2, kind + strlen(kinds[i]), radixes);
	}
	if (strcasestr(text, "nack"))
		bus_nak(p, bus);
	if (strcasestr(text, "start") || strcasestr(text, "stop"))
		bus_end(p, bus);
	return is_one_of(space ? space + 1 : text, "start repeat stop ack nack read write 0 1") ?
	       ANNOTATION_OTHER : ANNOTATION_UNKNOWN;
}

/* A JSON trace has microseconds. Text may begin with sample numbers, but lacks their rate. */
static void take_time(struct parser *p, const char *line)
{
	const char *stamp = strstr(line, "\"ts\":");

	if (stamp)
		parser_set_time(p, strtod(stamp + strlen("\"ts\":"), NULL), 1000);
	else if (p->rate)
		parser_set_time(p, strtod(line, NULL), NS_PER_S / p->rate);
}

int sigrok_line(struct parser *p, char *line)
{
	long bus = find_bus(line);
	int status;

	/* A JSON trace has each annotation again where it ends. */
	if (bus < 0 || strstr(line, "\"ph\": \"e\""))
		return 1;
	take_time(p, line);
	status = sigrok_annotation(p, bus, line, RADIX(HEX) | RADIX(DECIMAL));
	if (status == ANNOTATION_UNKNOWN && bus && p->read_line && !strchr(line, '"'))
		return text_fail(p->text, "'%.40s' is no I2C annotation", line);
	/* A line of hex may also end in "ack" or "0". */
	return status > 0 ? 1 : status;
}
