// SPDX-License-Identifier: GPL-2.0
/*
 * Makes a description that the embedded engine can load, so that the kernel's walker and the
 * drivers can judge it. Real buses and GPIOs become the engine's dummies. What only a machine's
 * own tree can provide is left out, and so is the rest of that tree.
 */
#include <string.h>

#include "engine/engine.h"
#include "steps.h"

#define ADAPTER_NAME	"tvchips,adapter-name"
#define GPIO_LABEL	"tvchips,gpiochip-label"

/**
 * struct trial - a description in the making
 * @check:	its original
 * @root:	the copy
 * @gpio:	the dummy GPIO controller
 * @has_adapter: it has a named adapter, and is no machine's tree
 * @lines:	how many of its lines are in use
 * @adapters:	how many dummy adapters are
 * @stand_ins:	how many foreign parts have been replaced
 */
struct trial {
	const struct check *check;
	struct dt_node *root;
	struct dt_node *gpio;
	bool has_adapter;
	unsigned int lines;
	unsigned int adapters;
	unsigned int stand_ins;
};

static struct dt_node *add_node(struct trial *trial, const char *name, const char *compatible)
{
	struct dt_node *node = dt_add(trial->root, name, trial->root->place);

	node->needed = true;
	node->schema = schema_find(compatible);
	dt_set_string(node, "compatible", compatible);
	return node;
}

/* Only "tvchips load" can use a description with a named adapter, so its limits hold there. */
static bool must_load(const struct trial *trial, const struct dt_node *node)
{
	return trial->has_adapter && node->parent && !node_is(node->parent, EMULATED_BUS);
}

static void replace_gpios(struct trial *trial, struct dt_node *node, struct dt_property *property)
{
	struct dt_property result = { .value = property->value };
	struct reference entry = {};

	while (next_reference(trial->root, property, "#gpio-cells", &entry)) {
		struct dt_node *provider = entry.provider;

		if (provider && (node_is(provider, EMULATED_BUS) || node_is_chip(provider)) &&
		    entry.first + 2 <= property->size / DT_CELL) {
			for (size_t i = entry.first - 1; i < entry.first + 2; i++)
				dt_append_cell(&result, dt_cell(property, i));
			continue;
		}
		if (must_load(trial, node) && !(provider && node_is(provider, NAMED_GPIO)))
			return;
		dt_append_cell(&result, dt_phandle(trial->root, trial->gpio));
		dt_append_cell(&result, trial->lines++);
		dt_append_cell(&result, 0);
	}
	dt_set(node, property->name, result.value, result.size);
}

/* Whether a loaded board can have what the property names, and nothing is wrong with that */
static bool can_provide(const struct trial *trial, const struct dt_node *node,
			const struct dt_property *property, const char *compatible)
{
	for (size_t i = 0; i < property->size / DT_CELL; i++) {
		struct dt_node *provider = dt_by_phandle(trial->root, dt_cell(property, i));

		if (provider && provider->broken)
			return false;
		if (must_load(trial, node))
			continue;
		/* A machine's supplies are not bound by the loader's limits. */
		if (!provider || !node_is(provider, compatible) ||
		    (trial->check->of_machine && node_is(provider, FIXED_SUPPLY)))
			return false;
	}
	return true;
}

static bool is_for_machines(const char *name)
{
	return !strncmp(name, "interrupts", strlen("interrupts")) ||
	       !strncmp(name, "pinctrl-", strlen("pinctrl-")) || !strcmp(name, "assigned-clocks");
}

static void replace_resources(struct trial *trial, struct dt_node *node)
{
	struct dt_node *control = dt_follow(trial->root, node, "mux-controls");

	dt_for_each_property(node, property) {
		const char *name = property->name;

		if (ends_with(name, "gpio") || ends_with(name, "gpios")) {
			replace_gpios(trial, node, property);
		} else if (!strcmp(name, "clocks") &&
			   !can_provide(trial, node, property, FIXED_CLOCK)) {
			dt_unset(node, "clocks");
			dt_unset(node, "clock-names");
		} else if ((ends_with(name, "-supply") &&
			    !can_provide(trial, node, property, FIXED_SUPPLY)) ||
			   (is_for_machines(name) && !must_load(trial, node))) {
			dt_unset(node, name);
		}
	}
	node->broken |= control && (control->broken || control->opaque);
}

static void use_dummy_adapter(struct dt_node *bus, unsigned int *in_use)
{
	dt_set_string(bus, ADAPTER_NAME,
		      pool_printf(ENGINE_DUMMY_ADAPTER, (*in_use)++ % ENGINE_DUMMY_ADAPTERS));
	dt_unset(bus, "tvchips,adapter-number");
}

static void replace_bus(struct trial *trial, struct dt_node *bus)
{
	if (!bus->parent || node_is(bus, EMULATED_BUS) || (bus->schema && !bus->schema->is_bus) ||
	    (bus->schema && !bus->needed))
		return;
	dt_set_string(bus, "compatible", NAMED_BUS);
	use_dummy_adapter(bus, &trial->adapters);
}

/* Under a capture driver no board ends the graph, and it may begin at a tuner. */
static void replace_foreign_peer(struct trial *trial, struct dt_node *part,
				 struct dt_node *endpoint, bool has_board)
{
	struct dt_node *peer = peer_of(trial->root, endpoint), *node;

	if (!peer || (!peer->opaque && (has_board || part_of(peer)->schema)))
		return;
	node = add_node(trial, pool_printf(STAND_IN "%u", trial->stand_ins++),
			is_output(part, endpoint) ? REAL_BOARD : "composite-video-connector");
	node->broken = true;
	node = dt_add(dt_add(node, "port", node->place), "endpoint", node->place);
	dt_set_number(node, REMOTE, dt_phandle(trial->root, endpoint));
	dt_set_number(endpoint, REMOTE, dt_phandle(trial->root, node));
}

/* The providers of a foreign chip that the loader is given must stay too. */
static void keep_foreign_chip(struct trial *trial, struct dt_node *chip)
{
	chip->needed = true;
	dt_for_each_property(chip, property) {
		struct dt_node *provider;

		if (property->size < DT_CELL)
			continue;
		provider = dt_by_phandle(trial->root, dt_cell(property, 0));
		if (provider && !provider->schema)
			provider->needed = true;
	}
}

/* What else a foreign chip of a machine has is for its own driver. */
static void strip_foreign_chip(struct dt_node *chip)
{
	static const char *const kept[] = { "compatible", "reg", "status", "phandle" };

	dt_for_each_property(chip, property) {
		size_t i = 0;

		while (i < ARRAY_SIZE(kept) && strcmp(property->name, kept[i]))
			i++;
		if (i == ARRAY_SIZE(kept))
			dt_unset(chip, property->name);
	}
}

/* Returns whether anything is left of @node. */
static bool prune(struct dt_node *node)
{
	bool is_kept = node->needed;

	dt_for_each_child(node, child) {
		if ((node->needed && (dt_is_named(child, "port") || dt_is_named(child, "ports"))) ||
		    prune(child))
			is_kept = true;
		else
			dt_remove(child);
	}
	return is_kept;
}

struct dt_node *trial_tree(const struct check *check)
{
	struct trial trial = { .check = check, .root = dt_copy(NULL, check->root) };
	bool has_board = false;

	dt_set_string(trial.root, "tvchips,source", ENGINE_TRIAL_SOURCE);
	trial.gpio = add_node(&trial, STAND_IN "gpio", NAMED_GPIO);
	dt_set_string(trial.gpio, GPIO_LABEL, ENGINE_DUMMY_GPIO);
	dt_set_number(trial.gpio, "#gpio-cells", 2);

	dt_for_each(trial.root, node) {
		has_board |= node_is_board(node) && dt_is_enabled(node);
		trial.has_adapter |= node_is(node, NAMED_BUS) && !check->of_machine;
	}
	dt_for_each(trial.root, node) {
		bool is_loaded_chip = must_load(&trial, node) && node_is(node->parent, NAMED_BUS);

		if (is_loaded_chip && !node->schema && !node->broken)
			keep_foreign_chip(&trial, node);
		if (node_is_bus(node))
			replace_bus(&trial, node);
		if (node->needed && (node->schema || is_loaded_chip))
			replace_resources(&trial, node);
		if (node->needed && schema_is_part(node->schema) && !node->broken &&
		    !is_behind_board(trial.root, node))
			for_each_endpoint(node, endpoint)
				replace_foreign_peer(&trial, node, endpoint, has_board);
	}
	dt_for_each(trial.root, node) {
		if (!node->parent || !node_is_bus(node->parent))
			continue;
		if (!node->schema && !trial.has_adapter)
			strip_foreign_chip(node);
		/* This would fail the whole bus. */
		if (node->broken &&
		    !(dt_get(node, "reg") && dt_is_text(dt_get(node, "compatible"))))
			dt_set_string(node, "status", "disabled");
	}
	prune(trial.root);
	return trial.root;
}

struct dt_node *trial_as_it_is(const struct check *check)
{
	struct dt_node *root = dt_copy(NULL, check->root);
	unsigned int adapters = 0;

	dt_set_string(root, "tvchips,source", ENGINE_TRIAL_SOURCE);
	dt_for_each(root, node) {
		if (dt_is_text(dt_get(node, ADAPTER_NAME)))
			use_dummy_adapter(node, &adapters);
		if (dt_is_text(dt_get(node, GPIO_LABEL)))
			dt_set_string(node, GPIO_LABEL, ENGINE_DUMMY_GPIO);
	}
	return root;
}
