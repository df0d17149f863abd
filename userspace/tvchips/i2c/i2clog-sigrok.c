// SPDX-License-Identifier: GPL-2.0
/* Reads the annotations of sigrok's i2c decoder, as text or as a JSON trace. */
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

static int take_value(struct parser *p, long bus, bool is_address, bool read, char *word)
{
	struct transfer *transfer = &p->transfers[bus % I2CLOG_BUSES];
	int byte;

	word = trim(word);
	word[strcspn(word, SEPARATORS)] = '\0';
	byte = hex_byte(word);
	if (byte < 0)
		return text_fail(p->text, "'%.20s' is not a byte in hex", word);

	if (is_address) {
		*transfer = (struct transfer){ p->log->count, .open = true };
		i2clog_add(p->log, bus, byte, read);
	} else if (transfer->open && p->log->messages[transfer->first].read == read) {
		message_append(&p->log->messages[transfer->first], byte);
	} else if (p->log->count) {
		return text_fail(p->text, "data without an address; sigrok-cli's %s has both",
				 "-A i2c=addr-data");
	} else {
		p->stray_data = true;
	}
	return 0;
}

static void take_condition(struct parser *p, long bus, const char *line)
{
	struct transfer *transfer = &p->transfers[bus % I2CLOG_BUSES];

	if (transfer->open && strstr(line, "nack"))
		message_nak(&p->log->messages[transfer->first]);
	if (strstr(line, "start") || strstr(line, "stop"))
		transfer->open = false;
}

int sigrok_line(struct parser *p, char *line)
{
	static const char * const kinds[] = {
		"address write:", "address read:", "data write:", "data read:",
	};
	long bus = find_bus(line);

	/* A JSON trace has each annotation again where it ends. */
	if (bus < 0 || strstr(line, "\"ph\": \"e\""))
		return 1;
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		char *kind = strstr(line, kinds[i]);

		if (kind)
			return take_value(p, bus, i < 2, i % 2, kind + strlen(kinds[i]));
	}
	take_condition(p, bus, line);
	return 1;
}
