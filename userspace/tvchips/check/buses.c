// SPDX-License-Identifier: GPL-2.0
/* The I2C buses that have our chips: addresses and speed. */
#include <stdlib.h>

#include "steps.h"

#define LAST_ADDRESS	0x7f
#define SPEED		"clock-frequency"

/* The first enabled device on the bus of @chip, other than that, which has @address */
static struct dt_node *holder_of(const struct dt_node *chip, uint32_t address)
{
	uint32_t other;

	dt_for_each_child(chip->parent, node)
		if (node != chip && dt_is_okay(node) && dt_number(node, "reg", &other) &&
		    other == address)
			return node;
	return NULL;
}

static const char *addresses_of(const struct rule *rule)
{
	const char *list = NULL;

	for (size_t i = 0; i < rule->num_numbers; i++)
		list = list_add(list, pool_printf("0x%02llx", rule->numbers[i]), i,
				rule->num_numbers, "or");
	return list;
}

/* An address that the chip can have and that nothing else has, or 0 */
static uint32_t free_address(const struct dt_node *chip)
{
	const struct rule *rule = schema_rule(chip->schema, "reg");

	for (size_t i = 0; i < rule->num_numbers; i++)
		if (!holder_of(chip, rule->numbers[i]))
			return rule->numbers[i];
	return 0;
}

static void move(struct dt_node *chip, uint32_t address)
{
	if (address)
		dt_set_number(chip, "reg", address);
	else
		dt_unset(chip, "reg");
	chip->broken |= !address;
}

static void report_8_bits(struct check *check, struct dt_node *chip, uint32_t address)
{
	report(check, chip, "reg", "0x%02x is the 8-bit form of the address; write 0x%02x", address,
	       address >> 1);
	move(chip, address >> 1);
}

static void check_own_address(struct check *check, struct dt_node *chip)
{
	const struct rule *rule = schema_rule(chip->schema, "reg");
	uint32_t address, as_hex;

	if (!dt_number(chip, "reg", &address)) {
		report(check, chip, "reg", "reg %s; write the address, %s, in <>",
		       dt_get(chip, "reg") ? "is not one number" : "is missing",
		       addresses_of(rule));
		move(chip, free_address(chip));
		return;
	}
	if (rule_allows(rule, address))
		return;

	as_hex = strtoul(pool_printf("%u", address), NULL, 16);
	if (rule_allows(rule, address >> 1)) {
		report_8_bits(check, chip, address);
	} else if (rule_allows(rule, as_hex)) {
		report(check, chip, "reg", "the address %u is decimal; write 0x%02x", address,
		       as_hex);
		move(chip, as_hex);
	} else {
		report(check, chip, "reg", "a %s cannot have the address 0x%02x; write %s",
		       chip->schema->compatible, address, addresses_of(rule));
		move(chip, free_address(chip));
	}
}

/* Higher bits than eight are flags, or a 10-bit address. */
static void check_foreign_address(struct check *check, struct dt_node *chip)
{
	bool on_own_bus = chip->parent->schema && chip->parent->schema->is_bus;
	uint32_t address;

	if (dt_number(chip, "reg", &address) && address > LAST_ADDRESS && address <= UINT8_MAX) {
		report_8_bits(check, chip, address);
	} else if (on_own_bus && !chip->broken &&
		   !(dt_get(chip, "reg") && dt_is_text(dt_get(chip, "compatible")))) {
		report(check, chip, NULL, "a device on a bus needs compatible and reg; %s",
		       "add them, or move the node off the bus");
		chip->broken = true;
	}
}

/* Of two, a foreign chip is blamed before one of ours, and otherwise the later. */
static void check_clash(struct check *check, struct dt_node *chip)
{
	uint32_t address, other = 0;
	struct dt_node *holder;

	holder = dt_number(chip, "reg", &address) ? holder_of(chip, address) : NULL;
	if (!holder)
		return;
	if (node_is_chip(chip) || !node_is_chip(holder)) {
		struct dt_node *blamed = holder;

		holder = chip;
		chip = blamed;
	}

	if (node_is_chip(chip))
		other = free_address(chip);
	report(check, chip, "reg", "two chips at one address: %s has 0x%02x too; %s",
	       dt_path(holder),
	       address, other ? pool_printf("strap one of them for 0x%02x, and write that", other) :
	       node_is_chip(chip) ? "put one of them on another bus" :
	       "correct the address, or put the chip on another bus");
	move(chip, other);
}

/* Any chip on a bus sees its clock, also while another is addressed. */
static void check_speed(struct check *check, struct dt_node *bus)
{
	struct dt_node *slowest = NULL;
	uint32_t hz;

	dt_for_each_child(bus, chip)
		if (node_is_chip(chip) && dt_is_okay(chip) && chip->schema->max_bus_hz &&
		    (!slowest || chip->schema->max_bus_hz < slowest->schema->max_bus_hz))
			slowest = chip;
	if (slowest && dt_number(bus, SPEED, &hz) && hz > slowest->schema->max_bus_hz)
		report(check, bus, SPEED, SPEED " is %u Hz, too fast for %s; write %u or less", hz,
		       dt_path(slowest), slowest->schema->max_bus_hz);
}

/* In a machine's tree, a node without a binding of ours may be a bus. */
static bool check_is_bus(struct check *check, struct dt_node *bus)
{
	if (bus->parent && (!bus->schema || bus->schema->is_bus)) {
		if (bus->schema || bus->broken || check->of_machine || dt_get(bus, "compatible"))
			return true;
		report(check, bus, "compatible",
		       "the bus has no compatible; write \"%s\" or \"%s\"",
		       EMULATED_BUS, NAMED_BUS);
		bus->broken = true;
		return true;
	}

	dt_for_each_child(bus, chip) {
		if (node_is_chip(chip) && !bus->broken)
			report(check, chip, NULL,
			       "the chip is on no I2C bus; move it into a bus's node");
		chip->broken |= node_is_chip(chip);
	}
	return false;
}

void check_buses(struct check *check)
{
	dt_for_each(check->root, bus) {
		if (!node_is_bus(bus) || !check_is_bus(check, bus))
			continue;

		dt_for_each_child(bus, chip) {
			if (node_is_chip(chip))
				check_own_address(check, chip);
			else if (dt_is_okay(chip))
				check_foreign_address(check, chip);
		}
		dt_for_each_child(bus, chip)
			if (dt_is_okay(chip))
				check_clash(check, chip);
		check_speed(check, bus);
	}
}
