/* SPDX-License-Identifier: GPL-2.0 */
/* The steps of a check, and what they share. */
#ifndef TVCHIPS_STEPS_H
#define TVCHIPS_STEPS_H

#include "check.h"
#include "schema.h"

#define REAL_BOARD	"tvchips,tvboard"
#define EMULATED_BOARD	"tvchips,vicvbs"
#define EMULATED_BUS	"tvchips,vicvbs-i2c"
#define NAMED_BUS	"tvchips,named-i2c"
#define NAMED_GPIO	"tvchips,named-gpio"
#define FIXED_SUPPLY	"regulator-fixed"
#define FIXED_CLOCK	"fixed-clock"
#define REMOTE		"remote-endpoint"

/* findings.c */

/* @node may be NULL. A line that is there already is not added again. */
void __printf(4, 5) report_at(struct check *check, struct place place, const struct dt_node *node,
			      const char *format, ...);

/* The place of a node's property, or of the node's last block if it has none of that name */
struct place place_of(const struct dt_node *node, const char *property);

#define report(check, node, property, ...) \
	report_at(check, place_of(node, property), node, __VA_ARGS__)

/* Adds item @index of @count to "a, b or c", where @last is such as "or". */
const char *list_add(const char *list, const char *item, size_t index, size_t count,
		     const char *last);

/**
 * struct guess - the search for the word that was meant
 * @typed:	what the file has
 * @best:	the nearest word so far, or NULL
 * @slips:	how many letters must change to make it
 */
struct guess {
	const char *typed;
	const char *best;
	unsigned int slips;
};

void guess_offer(struct guess *guess, const char *word);

/* Whether the file's word is sure to be a misspelling of the best */
bool guess_is_close(const struct guess *guess);

/* Whether the two are at least alike */
bool guess_is_near(const struct guess *guess);

/* links.c */

/* The endpoints of a node's ports, as the kernel finds them */
#define for_each_endpoint(part, endpoint) \
	for (struct dt_node *endpoint = NULL; (endpoint = next_endpoint(part, endpoint));)

struct dt_node *next_endpoint(struct dt_node *part, struct dt_node *previous);

/* The node whose port has @endpoint, or NULL if it is no endpoint */
struct dt_node *part_of(const struct dt_node *endpoint);

/* The endpoint that @endpoint names, if that names it in turn */
struct dt_node *peer_of(struct dt_node *root, const struct dt_node *endpoint);

bool is_output(struct dt_node *part, const struct dt_node *endpoint);

/* Whether @part is the connector in which a board ends. Its port is the capture device's affair. */
bool is_behind_board(struct dt_node *root, const struct dt_node *part);

/* Says which end of a one-way link is wrong. Returns true if it could also mend it. */
bool explain_one_way(struct check *check, struct dt_node *endpoint);

/* Reports the parts whose output leads nowhere. Returns true if it could mend a link. */
bool check_dead_ends(struct check *check);

/*
 * The steps, in their order. The first sets &check.refused. If the reason is a limit of loaded
 * boards, which the lab's device tree does not have, it returns the loader's words.
 */
const char *check_loading(struct check *check);
void identify_nodes(struct check *check);
void check_names(struct check *check, struct dt_node *node, const struct schema *schema);
void check_supplies_named(struct check *check);
void check_values(struct check *check, struct dt_node *node, const struct schema *schema);
void check_buses(struct check *check);
void check_references(struct check *check);
void check_supplies(struct check *check);
void check_graph(struct check *check);

/* values.c */

/* Returns NULL, or what is wrong with this number of values. */
const char *judge_count(const struct rule *rule, size_t count);

/* Undoes a wrong or missing property. Where no default will do, the node is broken. */
void drop_property(struct dt_node *node, const struct schema *schema, const char *name);

/* references.c */

/**
 * struct reference - an entry of a property such as "clocks"
 * @provider:	the node that it names, or NULL for a phandle that no node has
 * @first:	the index of its first cell after the phandle
 */
struct reference {
	struct dt_node *provider;
	size_t first;
};

/* Steps on from a zeroed @entry, as far as the providers' @cells tell the lengths. */
bool next_reference(struct dt_node *root, const struct dt_property *property, const char *cells,
		    struct reference *entry);

/* trial.c */

/* The boards of &check.root with dummies for real hardware, as engine_try() takes them */
struct dt_node *trial_tree(const struct check *check);

/* The whole of &check.root, with only its adapters and GPIO controllers replaced */
struct dt_node *trial_as_it_is(const struct check *check);

/* The name of a node that stands for a foreign part begins with this. */
#define STAND_IN	"stand-in-"

#endif
