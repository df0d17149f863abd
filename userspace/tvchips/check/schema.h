/* SPDX-License-Identifier: GPL-2.0 */
/* The bindings, as schemas.py writes them into a table. */
#ifndef TVCHIPS_SCHEMA_H
#define TVCHIPS_SCHEMA_H

#include "tree.h"

enum rule_type {
	RULE_ANY,
	RULE_FORBIDDEN,
	RULE_FLAG,
	RULE_UNSIGNED,
	RULE_SIGNED,
	RULE_STRING,
	RULE_PHANDLE,
	RULE_SPECIFIERS,
	RULE_NODE,
};

struct range {
	long long least;
	long long most;
};

/**
 * struct rule - what a binding says of a property or a child
 * @name:	its name; NULL ends a table
 * @is_pattern:	@name is a regular expression
 * @type:	its type
 * @required:	it must be there
 * @needs:	a property that must be there if this is, or NULL
 * @rival:	a property that must not be there if this is, or NULL
 * @instead:	what replaces it, if it is only read for the sake of older trees
 * @items:	how many numbers, strings or specifiers it has
 * @ranges:	the range of each number; the last serves for the rest
 * @num_ranges:	how many
 * @numbers:	the only numbers that it may have
 * @num_numbers: how many, or 0 for any
 * @words:	the only strings, which end with NULL, or NULL for any
 * @cells:	the provider's property that gives the length of a specifier
 * @microvolts:	a supply's range, or zeroes
 * @node:	a child's binding
 */
struct rule {
	const char *name;
	bool is_pattern;
	enum rule_type type;
	bool required;
	const char *needs;
	const char *rival;
	const char *instead;
	struct range items;
	const struct range *ranges;
	size_t num_ranges;
	const long long *numbers;
	size_t num_numbers;
	const char *const *words;
	const char *cells;
	struct range microvolts;
	const struct schema *node;
};

/**
 * struct schema - a binding
 * @compatible:	its compatible string, or NULL for a child's binding
 * @rules:	its properties and children
 * @any_of:	properties of which it needs one, which end with NULL, or NULL
 * @max_bus_hz:	the fastest I2C clock that a chip takes, or 0 if its datasheet gives none
 * @is_standard: it is one of the kernel's bindings, which other devices use too
 * @is_open:	it has more properties than @rules
 * @is_bus:	its children are devices
 */
struct schema {
	const char *compatible;
	const struct rule *rules;
	const char *const *any_of;
	unsigned int max_bus_hz;
	bool is_standard;
	bool is_open;
	bool is_bus;
};

/* This ends with NULL. */
extern const struct schema *const schemas[];

#define for_each_schema(at)	for (const struct schema *const *at = schemas; *at; at++)
#define for_each_rule(schema, at) \
	for (const struct rule *at = (schema)->rules; at->name; at++)

const struct schema *schema_find(const char *compatible);
const struct rule *schema_rule(const struct schema *schema, const char *name);

/* Whether @value is one of the rule's numbers, if it lists any */
bool rule_allows(const struct rule *rule, long long value);

/* A chip has a bus address, and a part has ports. */
bool schema_is_chip(const struct schema *schema);
bool schema_is_part(const struct schema *schema);

/* Whether the node has been found to have this compatible string */
bool node_is(const struct dt_node *node, const char *compatible);
bool node_is_board(const struct dt_node *node);
bool node_is_chip(const struct dt_node *node);
bool node_is_mux(const struct dt_node *node);

/* One of our buses, or any other node that has one of our chips */
bool node_is_bus(const struct dt_node *node);

#endif
