// SPDX-License-Identifier: GPL-2.0
/* The chips' supplies, against the ranges in their bindings. */
#include "steps.h"

#define LEAST	"regulator-min-microvolt"
#define MOST	"regulator-max-microvolt"

#define for_each_supply(schema, at) \
	for (const struct rule *at = NULL; (at = next_supply(schema, at));)

static const struct rule *next_supply(const struct schema *schema, const struct rule *previous)
{
	for (const struct rule *rule = previous ? previous + 1 : schema->rules; rule->name; rule++)
		if (rule->microvolts.most)
			return rule;
	return NULL;
}

static bool is_live_chip(const struct dt_node *node)
{
	return node_is_chip(node) && dt_is_enabled(node);
}

/* The voltages that a regulator can give. Returns false if it does not say. */
static bool output_of(const struct dt_node *regulator, struct range *range)
{
	uint32_t least, most;

	if (!dt_number(regulator, LEAST, &least) && !dt_number(regulator, MOST, &least))
		return false;
	*range = (struct range){ least, dt_number(regulator, MOST, &most) ? most : least };
	return true;
}

static bool overlap(struct range a, struct range b)
{
	return a.least <= b.most && b.least <= a.most;
}

static const char *in_volts(struct range range)
{
	if (range.least == range.most)
		return pool_printf("%g V", range.least / 1e6);
	return pool_printf("%g to %g V", range.least / 1e6, range.most / 1e6);
}

/* A regulator of the board that can give a voltage in @wanted, or NULL */
static struct dt_node *find_regulator(struct check *check, struct range wanted)
{
	struct range output;

	dt_for_each(check->root, node)
		if (node->needed && !node->broken && dt_is_enabled(node) &&
		    output_of(node, &output) && overlap(output, wanted))
			return node;
	return NULL;
}

/* A regulator is to blame if it suits none of its pins, and those have no other to turn to. */
static void check_regulator(struct check *check, struct dt_node *regulator)
{
	struct range output, wanted = { 0, UINT32_MAX };
	const char *user = NULL;

	if (!output_of(regulator, &output))
		return;
	if (node_is(regulator, FIXED_SUPPLY) && output.least != output.most) {
		report(check, regulator, MOST, "a fixed regulator has one voltage, not %s; %s",
		       in_volts(output), "make " LEAST " and " MOST " equal");
		regulator->broken = true;
		return;
	}

	dt_for_each(check->root, chip) {
		if (!is_live_chip(chip))
			continue;
		for_each_supply(chip->schema, rule) {
			if (dt_follow(check->root, chip, rule->name) != regulator)
				continue;
			if (overlap(output, rule->microvolts))
				return;
			if (rule->microvolts.least > wanted.least)
				wanted.least = rule->microvolts.least;
			if (rule->microvolts.most < wanted.most)
				wanted.most = rule->microvolts.most;
			user = pool_printf("%s of %s", rule->name, dt_path(chip));
		}
	}
	if (!user || wanted.least > wanted.most || find_regulator(check, wanted))
		return;
	report(check, regulator, LEAST,
	       "it gives %s, but %s takes %s; write %lld to %lld microvolts",
	       in_volts(output), user, in_volts(wanted), wanted.least, wanted.most);
	regulator->broken = true;
}

static const char *remedy_for(struct check *check, const struct rule *rule)
{
	const struct dt_node *fit = find_regulator(check, rule->microvolts);

	if (fit)
		return pool_printf("write <%s>", dt_reference(fit));
	return "name a regulator that gives that";
}

/* Any other node may be a regulator of the machine's. */
static bool is_no_regulator(const struct dt_node *node)
{
	return (node->schema && !node_is(node, FIXED_SUPPLY)) || dt_get(node, REMOTE);
}

static void check_supply(struct check *check, struct dt_node *chip, const struct rule *rule)
{
	struct dt_node *regulator = dt_follow(check->root, chip, rule->name);
	const char *wrong = NULL;
	struct range output;

	if (!regulator || regulator->broken)
		return;
	if (is_no_regulator(regulator))
		wrong = "is no regulator";
	else if (output_of(regulator, &output) && !overlap(output, rule->microvolts))
		wrong = pool_printf("gives %s", in_volts(output));
	if (!wrong)
		return;
	report(check, chip, rule->name, "%s takes %s, but %s %s; %s", rule->name,
	       in_volts(rule->microvolts), dt_path(regulator), wrong, remedy_for(check, rule));
	dt_unset(chip, rule->name);
}

static bool names_a_supply(const struct dt_node *chip)
{
	for_each_supply(chip->schema, rule)
		if (dt_get(chip, rule->name))
			return true;
	return false;
}

/* A supply without a voltage only switches a model on and off. */
static bool names_a_voltage(const struct check *check, const struct dt_node *chip)
{
	struct range output;

	for_each_supply(chip->schema, rule) {
		const struct dt_node *regulator = dt_follow(check->root, chip, rule->name);

		if (regulator && output_of(regulator, &output))
			return true;
	}
	return false;
}

/*
 * A model needs no power, and a chassis on a named adapter has its own. There a chip may leave
 * out all its supplies, unless most chips of the description name their voltages.
 */
static bool needs_supplies(const struct check *check, const struct dt_node *chip)
{
	int balance = 0;

	if (names_a_supply(chip) || (check->of_machine && !chip->parent->schema))
		return true;
	dt_for_each(check->root, other)
		if (is_live_chip(other))
			balance += names_a_voltage(check, other) ? 1 : -1;
	return balance > 0;
}

void check_supplies_named(struct check *check)
{
	dt_for_each(check->root, chip) {
		size_t count = 0, index = 0;
		const char *list = NULL;

		if (!is_live_chip(chip) || !needs_supplies(check, chip))
			continue;
		for_each_supply(chip->schema, rule)
			count += rule->required && !dt_get(chip, rule->name);
		for_each_supply(chip->schema, rule)
			if (rule->required && !dt_get(chip, rule->name))
				list = list_add(list, pool_printf("%s (%s)", rule->name,
								  in_volts(rule->microvolts)),
						index++, count, "and");
		if (count)
			report_at(check, chip->amended, chip, "%s %s missing; add %s", list,
				  count > 1 ? "are" : "is", count > 1 ? "them" : "it");
	}
}

void check_supplies(struct check *check)
{
	dt_for_each(check->root, node)
		if (node->needed && !node->broken)
			check_regulator(check, node);
	dt_for_each(check->root, chip)
		if (is_live_chip(chip))
			for_each_supply(chip->schema, rule)
				check_supply(check, chip, rule);
}
