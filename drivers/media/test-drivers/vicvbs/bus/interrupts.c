// SPDX-License-Identifier: GPL-2.0
/*
 * The interrupt pins of a bus's chips. A bus that is an interrupt controller in
 * the device tree has one interrupt for each chip, in the order of its children.
 */

#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/property.h>

#include "bus.h"

#ifdef CONFIG_IRQ_DOMAIN

/* The drivers' handlers run in the thread that plays the chip's stream. */
static int map_interrupt(struct irq_domain *domain, unsigned int irq, irq_hw_number_t index)
{
	irq_set_chip(irq, &dummy_irq_chip);
	irq_set_nested_thread(irq, true);
	irq_set_noprobe(irq);
	return 0;
}

static const struct irq_domain_ops domain_ops = {
	.map = map_interrupt,
	.xlate = irq_domain_xlate_onecell,
};

static void remove_interrupts(void *data)
{
	struct vicvbs_bus *bus = data;

	for (unsigned int i = 0; i < bus->num_chips; i++)
		irq_dispose_mapping(irq_find_mapping(bus->interrupts, i));
	irq_domain_remove(bus->interrupts);
}

int vicvbs_bus_add_interrupts(struct device *dev, struct vicvbs_bus *bus)
{
	if (!dev->of_node || !bus->num_chips ||
	    !device_property_present(dev, "interrupt-controller"))
		return 0;

	bus->interrupts = irq_domain_create_linear(dev_fwnode(dev), bus->num_chips, &domain_ops,
						   bus);
	if (!bus->interrupts)
		return -ENOMEM;
	return devm_add_action_or_reset(dev, remove_interrupts, bus);
}

/* Pulses the interrupt pin of @chip, if the board has wired it. May sleep. */
void vicvbs_chip_interrupt(struct vicvbs_chip *chip)
{
	struct vicvbs_bus *bus = chip->bus;
	unsigned int irq;

	if (!bus->interrupts)
		return;
	irq = irq_find_mapping(bus->interrupts, chip - bus->chips);
	if (irq)
		handle_nested_irq(irq);
}

#else

/* Such a kernel has no device tree, and a loaded board cannot have interrupts. */
int vicvbs_bus_add_interrupts(struct device *dev, struct vicvbs_bus *bus)
{
	return 0;
}

void vicvbs_chip_interrupt(struct vicvbs_chip *chip)
{
}

#endif
