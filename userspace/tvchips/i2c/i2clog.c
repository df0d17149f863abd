// SPDX-License-Identifier: GPL-2.0
/* Finds out which kind of log a file is, and gives out its messages. */
#include <ctype.h>
#include <limits.h>
#include <stdlib.h>

#include "i2clog-parser.h"

#define PIP_ADDRESS	(chips[TC9083].addresses[0])

static int parse_line(struct parser *p, char *line)
{
	static int (* const readers[])(struct parser *, char *) = {
		trace_line, sigrok_line, hex_line,
	};
	int status = 1;

	if (!*line || *line == '#')
		return 0;
	if (p->read_line == table_line)
		return table_line(p, line);
	if (!p->read_line)
		status = table_heading(p, line);

	for (char *c = line; *c; c++)
		*c = tolower((unsigned char)*c);
	for (size_t i = 0; i < ARRAY_SIZE(readers) && status > 0; i++) {
		if (p->read_line && p->read_line != readers[i])
			continue;
		p->time = NO_TIME;
		status = readers[i](p, line);
		if (p->begun)
			p->read_line = readers[i];
	}
	if (status > 0 && !p->skipped++)
		p->first_skipped = p->text->number;
	return status < 0 ? -1 : 0;
}

int parser_run(struct parser *p)
{
	char *line;
	int status;

	while ((status = text_line(p->text, &line)) > 0)
		if (parse_line(p, line))
			return -1;
	return status;
}

static int parser_finish(struct parser *p, const char *name)
{
	for (unsigned int bus = 0; bus < I2CLOG_BUSES; bus++)
		bus_end(p, bus);
	if (p->read_line == trace_line)
		trace_end(p);

	if (!p->spool->count && p->strays && p->read_line != table_line)
		return fail("%s has no addresses; sigrok-cli's -A i2c=addr-data has them", name);
	if (!p->spool->count && p->read_line)
		return fail("%s has no I2C messages", name);
	if (!p->spool->count)
		return fail("%s has no I2C messages as %s", name,
			    "a Saleae, DSView or Kingst export, sigrok's output, tracepoints or hex");
	if (p->damaged && p->read_line == hex_line)
		return fail("%s:%lu: the line has bytes, but does not begin with an address", name,
			    p->damaged);
	if (spool_finish(p->spool, name))
		return -1;

	if (p->skipped && p->read_line == hex_line)
		notice("%s: lines that are no messages: %lu, from line %lu on", name, p->skipped,
		       p->first_skipped);
	if (p->strays)
		notice("%s begins in the middle of a message, which is left out", name);
	return 0;
}

static void parser_free(struct parser *p)
{
	for (size_t i = 0; i < ARRAY_SIZE(p->transfers); i++)
		free(p->transfers[i].message.bytes);
	for (size_t i = 0; i < ARRAY_SIZE(p->window); i++)
		free(p->window[i].bytes);
	for (size_t i = 0; i < ARRAY_SIZE(p->table.analysers); i++)
		free(p->table.analysers[i]);
	free(p);
}

/* After a sub-address, the TC9083 takes three bytes and the TC90A67 two or none. */
static int survey(struct i2clog *log)
{
	struct i2c_message m;
	long bus = -1;
	int status;

	while ((status = i2clog_next(log, &m)) > 0) {
		log->several |= bus >= 0 && m.bus != bus;
		log->has_chips |= !!m.chip;
		bus = m.bus;
		if (m.address == PIP_ADDRESS && m.len && !m.error && !m.partial)
			log->votes[m.bus % I2CLOG_BUSES] += !m.read && m.len == 4 ? 1 : -1;
	}
	i2clog_rewind(log);
	if (!status && bus < 0)
		return fail("%s has no bus i2c-%ld", log->name, log->only_bus);
	return status;
}

const char *i2clog_parse_command(struct i2clog_options *given, struct usage usage, int argc,
				 char **argv)
{
	const struct option_spec options[] = {
		{ "addresses", 0, "7|8", "bits in the log's addresses (default: from the log)",
		  .text = &given->addresses },
		{ "pip", 0, "CHIP", "tc9083 or tc90a67, which share an address (default: likewise)",
		  .text = &given->pip },
		{ "bus", 0, "N", "of a log with several buses, read only i2c-N",
		  .text = &given->bus },
		{ "scl", 0, "CHANNEL", "the clock in a .sr file (default: by its name or signal)",
		  .text = &given->scl },
		{ "sda", 0, "CHANNEL", "the data line there", .text = &given->sda },
		{ }
	};
	struct option_spec *all = options_join(usage.options, options, sizeof(options));
	const char *path;

	usage.options = all;
	path = options_parse(&usage, argc, argv)[0];
	free(all);
	return path ?: "-";
}

static int take_options(struct i2clog *log, const struct i2clog_options *options, long *bits)
{
	unsigned int address = PIP_ADDRESS;

	if (options->pip) {
		log->pip = chip_parse(options->pip, &address);
		if (!log->pip)
			return -1;
	}
	if (address != PIP_ADDRESS)
		return fail("--pip must be tc9083 or tc90a67");
	if (!options->scl != !options->sda)
		return fail("--scl and --sda go together");
	if (options->bus && parse_integer("--bus", options->bus, 0, INT_MAX, &log->only_bus))
		return -1;
	if (options->addresses)
		return parse_integer("--addresses", options->addresses, 7, 8, bits);
	return 0;
}

int i2clog_read(struct i2clog *log, struct text *text, const struct i2clog_options *options)
{
	bool is_session = session_is_archive(text);
	struct parser *p;
	long bits = 0;
	int status;

	*log = (struct i2clog){ .name = text->name, .only_bus = -1 };
	if (take_options(log, options, &bits))
		return EXIT_USAGE;
	if (options->scl && !is_session)
		return fail("--scl and --sda are for a sigrok session, which %s is not", log->name);
	log->spool = spool_new();
	if (!log->spool)
		return -1;
	log->spool->notation.bits = bits;

	p = xalloc(sizeof(*p));
	p->spool = log->spool;
	p->text = text;
	status = (is_session ? session_run(p, options) : parser_run(p)) ?:
		 parser_finish(p, log->name) ?: survey(log);
	log->timed = !log->spool->untimed;
	log->exported = is_session || p->read_line == table_line;
	parser_free(p);
	return status;
}

int i2clog_open(struct i2clog *log, const char *path, const struct i2clog_options *options)
{
	struct text text;
	int status;
	long bits;

	/* A wrong option is refused before standard input is waited for. */
	*log = (struct i2clog){};
	if (take_options(log, options, &bits))
		return EXIT_USAGE;
	status = text_open(&text, path) ?: i2clog_read(log, &text, options);
	text_close(&text);
	return status;
}

void i2clog_close(struct i2clog *log)
{
	spool_free(log->spool);
	log->spool = NULL;
}

int i2clog_next(struct i2clog *log, struct i2c_message *message)
{
	int status;

	do
		status = spool_next(log->spool, message);
	while (status > 0 && log->only_bus >= 0 && message->bus != log->only_bus);
	if (status <= 0)
		return status;

	message->chip = chip_at(message->address);
	if (message->address == PIP_ADDRESS) {
		long votes = log->votes[message->bus % I2CLOG_BUSES];

		message->chip = log->pip ?: &chips[votes > 0 ? TC9083 : TC90A67];
	}
	return 1;
}

void i2clog_rewind(struct i2clog *log)
{
	spool_rewind(log->spool);
}
