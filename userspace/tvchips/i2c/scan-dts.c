// SPDX-License-Identifier: GPL-2.0
/* A starting description for the chips that a scan has found. A bus does not show the wiring. */
#include <stdlib.h>

#include "board/dts.h"
#include "scan.h"
#include "util/util.h"

#define MAX_PARTS	16

enum port { INPUT, OUTPUT, INSET, NUM_PORTS };

/**
 * struct part - a node of the graph
 * @name:	its name, and the stem of its endpoints' labels
 * @compatible:	what it is, if it is no chip
 * @chip:	or the chip
 * @address:	and its address
 * @peers:	the part at the other end of each port, or NULL
 */
struct part {
	const char *name;
	const char *compatible;
	const struct chip *chip;
	unsigned int address;
	struct part *peers[NUM_PORTS];
};

/* @left holds the chips that have no place yet. */
struct graph {
	struct scan left;
	struct part parts[MAX_PARTS];
	unsigned int count;
};

static void join(struct part *source, struct part *taker, enum port port)
{
	source->peers[OUTPUT] = taker;
	taker->peers[port] = source;
}

static struct part *add(struct graph *graph, struct part *source, const char *name,
			const char *compatible)
{
	struct part *part = &graph->parts[graph->count++];

	*part = (struct part){ .name = name, .compatible = compatible };
	if (source)
		join(source, part, INPUT);
	return part;
}

static struct part *add_connector(struct graph *graph, const char *name)
{
	return add(graph, NULL, name, "composite-video-connector");
}

/* The lowest address from @first on that has such a chip, or 0. */
static unsigned int find(const struct graph *graph, enum chip_id id, unsigned int first)
{
	for (unsigned int address = first; address < SCAN_ADDRESSES; address++)
		if (graph->left.at[address] == &chips[id])
			return address;
	return 0;
}

/* Puts the chip at @address behind @source. Returns @source for address 0. */
static struct part *add_chip(struct graph *graph, struct part *source, const char *name,
			     unsigned int address)
{
	struct part *part;

	if (!address)
		return source;
	part = add(graph, source, name, NULL);
	part->chip = graph->left.at[address];
	part->address = address;
	graph->left.at[address] = NULL;
	return part;
}

static struct part *add_decoder(struct graph *graph, struct part *source, const char *name,
				unsigned int address)
{
	return address ? add_chip(graph, source, name, address) :
			 add(graph, source, name, "tvchips,plain-decoder");
}

/* Returns the chip that gives an inset, or NULL. A TC9083's own decoder has the second address. */
static struct part *add_sub_path(struct graph *graph)
{
	unsigned int pip = find(graph, TC90A67, 0) ?: find(graph, TC9083, 0);
	struct part *last;

	if (!pip)
		return NULL;
	last = add_connector(graph, "inset");
	if (find(graph, TC9083, 0))
		last = add_decoder(graph, last, "subdecoder",
				   find(graph, TA8880, chips[TA8880].addresses[1]));
	return add_chip(graph, last, "pip", pip);
}

static void add_all(struct graph *graph)
{
	struct part *last = add_connector(graph, "input"), *pip = add_sub_path(graph);
	unsigned int decoder = find(graph, TA8880, 0);

	last = add_chip(graph, last, "comb", find(graph, TC90A80, 0));
	last = add_chip(graph, last, "dnr", find(graph, TC90A11, 0));
	if (decoder || pip)
		last = add_decoder(graph, last, "decoder", decoder);
	/* A TA8880 takes the TC90A67's RGB itself. */
	if (pip && (!decoder || pip->chip == &chips[TC9083]))
		last = add(graph, last, "switch", "tvchips,ys-switch");
	if (pip)
		join(pip, last, INSET);
	add(graph, last, "chassis", "tvchips,tvboard");

	decoder = find(graph, TA8880, 0);
	if (decoder)
		add(graph, add_chip(graph, add_connector(graph, "input2"), "decoder2", decoder),
		    "chassis2", "tvchips,tvboard");
}

static void print_endpoint(const struct part *part, enum port port, const char *indent)
{
	static const char * const ends[] = { "in", "out", "inset" };
	const struct part *peer = part->peers[port];
	enum port far = port != OUTPUT ? OUTPUT : peer->peers[INSET] == part ? INSET : INPUT;

	printf("%s\t%s_%s: endpoint { remote-endpoint = <&%s_%s>; };\n", indent, part->name,
	       ends[port], peer->name, ends[far]);
}

static void print_cells(const char *indent)
{
	printf("%s\t#address-cells = <1>;\n%s\t#size-cells = <0>;\n", indent, indent);
}

static void print_part(const struct part *part)
{
	static const char tabs[] = "\t\t\t\t";
	const char *indent = &tabs[part->chip ? 2 : 3], *inner = indent - 1;

	if (part->chip)
		printf("\n\t\t%s@%x {\n\t\t\tcompatible = \"toshiba,%s\";\n\t\t\treg = <0x%02x>;\n",
		       part->name, part->address, part->chip->name, part->address);
	else
		printf("\n\t%s {\n\t\tcompatible = \"%s\";\n", part->name, part->compatible);

	if (part->peers[INPUT] && part->peers[OUTPUT]) {
		printf("\n%sports {\n", inner);
		print_cells(inner--);
		for (enum port port = 0; port < NUM_PORTS && part->peers[port]; port++) {
			printf("\n%sport@%u {\n%s\treg = <%u>;\n", inner, port, inner, port);
			print_endpoint(part, port, inner);
			printf("%s};\n", inner);
		}
	} else {
		printf("%slabel = \"%s\";\n\n%sport {\n", inner, part->name, inner);
		print_endpoint(part, part->peers[INPUT] ? INPUT : OUTPUT, inner);
	}
	printf("%s\t};\n%s};\n", indent, indent);
}

static void print_parts(const struct graph *graph, bool on_bus)
{
	for (const struct part *part = graph->parts; part < graph->parts + graph->count; part++)
		if (!!part->chip == on_bus)
			print_part(part);
}

int scan_print_dts(const struct scan *scan, const struct i2cbus *bus)
{
	struct graph graph = { .left = *scan };
	bool unique;
	char *name = i2cbus_lasting_name(bus, &unique);

	if (!name)
		return -1;
	add_all(&graph);

	printf("/*\n * The chips that answered on i2c-%ld, in the usual order.\n", bus->number);
	puts(" * Loading writes every register. First check the order against the circuit,\n"
	     " * and add the crystals and straps that each chip's manual page lists.\n */\n\n"
	     "/dts-v1/;\n\n/ {\n\ti2c {\n\t\tcompatible = \"tvchips,named-i2c\";");
	fputs("\t\ttvchips,adapter-name = ", stdout);
	dts_print_string(stdout, name);
	puts(";");
	if (!unique)
		printf("\t\ttvchips,adapter-number = <%ld>;\n", bus->number);
	print_cells("\t");
	print_parts(&graph, true);
	puts("\t};");
	print_parts(&graph, false);
	puts("};");
	free(name);
	return 0;
}
