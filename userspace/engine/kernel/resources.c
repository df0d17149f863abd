// SPDX-License-Identifier: GPL-2.0
/* GPIOs, fixed supplies and fixed clocks. */
#include <standins/all.h>

struct gpio_desc {
	struct list_head link;
	struct gpio_chip *chip;
	unsigned int offset;
	bool active_low;
};

struct regulator_dev {
	struct list_head link;
	const struct regulator_init_data *init;
	struct gpio_desc *gpio;
	unsigned int users;
};

struct clk {
	unsigned long rate;
};

/* The clock that a device gets under a name, which may be NULL. */
struct clk_lookup {
	struct list_head link;
	struct clk *clock;
	const char *name;
	const char *consumer;
};

/* Protects the lists. Several buses may be removed at once. */
static DEFINE_MUTEX(lock);
static LIST_HEAD(gpio_chips);
static LIST_HEAD(gpio_tables);
static LIST_HEAD(gpio_lines);
static LIST_HEAD(regulators);
static LIST_HEAD(clocks);

static void enlist(struct list_head *link, struct list_head *list)
{
	mutex_lock(&lock);
	list_add_tail(link, list);
	mutex_unlock(&lock);
}

static void delist(void *link)
{
	mutex_lock(&lock);
	list_del(link);
	mutex_unlock(&lock);
}

static int devm_enlist(struct device *dev, struct list_head *link, struct list_head *list)
{
	enlist(link, list);
	return devm_add_action_or_reset(dev, delist, link);
}

static bool same_name(const char *a, const char *b)
{
	return a && b ? !strcmp(a, b) : a == b;
}

/* A line that is still held loses its chip, and does nothing from then on. */
void gpiochip_remove(struct gpio_chip *chip)
{
	struct gpio_desc *line;

	mutex_lock(&lock);
	list_del(&chip->link);
	list_for_each_entry(line, &gpio_lines, link)
		if (line->chip == chip)
			line->chip = NULL;
	mutex_unlock(&lock);
}

int gpiochip_add_data(struct gpio_chip *chip, void *data)
{
	chip->data = data;
	enlist(&chip->link, &gpio_chips);
	return 0;
}

static void remove_gpio_chip(void *chip)
{
	gpiochip_remove(chip);
}

int devm_gpiochip_add_data(struct device *dev, struct gpio_chip *chip, void *data)
{
	gpiochip_add_data(chip, data);
	return devm_add_action_or_reset(dev, remove_gpio_chip, chip);
}

/* The chip stands for its device. */
struct gpio_device *gpio_device_find_by_label(const char *label)
{
	struct gpio_chip *chip;

	list_for_each_entry(chip, &gpio_chips, link)
		if (!strcmp(chip->label, label))
			return (struct gpio_device *)chip;
	return NULL;
}

void gpiod_add_lookup_table(struct gpiod_lookup_table *table)
{
	enlist(&table->list, &gpio_tables);
}

void gpiod_remove_lookup_table(struct gpiod_lookup_table *table)
{
	delist(&table->list);
}

static const struct gpiod_lookup *look_up_gpio(struct device *dev, const char *name)
{
	struct gpiod_lookup_table *table;

	list_for_each_entry(table, &gpio_tables, list)
		for (const struct gpiod_lookup *entry = table->table; entry->key; entry++)
			if (!strcmp(table->dev_id, dev_name(dev)) && same_name(entry->con_id, name))
				return entry;
	return NULL;
}

struct gpio_desc *gpiod_get(struct device *dev, const char *name, enum gpiod_flags flags)
{
	const struct gpiod_lookup *entry = look_up_gpio(dev, name);
	struct gpio_chip *chip;
	struct gpio_desc *line;

	if (!entry)
		return ERR_PTR(-ENOENT);
	chip = (struct gpio_chip *)gpio_device_find_by_label(entry->key);
	if (!chip)
		return ERR_PTR(-EPROBE_DEFER);
	if (entry->chip_hwnum >= chip->ngpio)
		return ERR_PTR(-EINVAL);
	list_for_each_entry(line, &gpio_lines, link)
		if (line->chip == chip && line->offset == entry->chip_hwnum)
			return ERR_PTR(-EBUSY);

	line = devm_kzalloc(dev, sizeof(*line), GFP_KERNEL);
	if (!line || devm_enlist(dev, &line->link, &gpio_lines))
		return ERR_PTR(-ENOMEM);
	line->chip = chip;
	line->offset = entry->chip_hwnum;
	line->active_low = entry->flags & GPIO_ACTIVE_LOW;
	if (flags != GPIOD_ASIS)
		gpiod_set_value_cansleep(line, flags == GPIOD_OUT_HIGH);
	return line;
}

struct gpio_desc *devm_gpiod_get_optional(struct device *dev, const char *name,
					  enum gpiod_flags flags)
{
	return look_up_gpio(dev, name) ? gpiod_get(dev, name, flags) : NULL;
}

int gpiod_set_raw_value_cansleep(struct gpio_desc *line, int value)
{
	int ret = 0;

	mutex_lock(&lock);
	if (line && line->chip)
		ret = line->chip->direction_output(line->chip, line->offset, value);
	mutex_unlock(&lock);
	return ret;
}

int gpiod_set_value_cansleep(struct gpio_desc *line, int value)
{
	return line ? gpiod_set_raw_value_cansleep(line, !!value != line->active_low) : 0;
}

/* A supply that the board does not name is on, as the kernel's dummy is. */
static void count_user(struct regulator_dev *regulator, int change)
{
	if (!regulator)
		return;
	regulator->users += change;
	gpiod_set_value_cansleep(regulator->gpio, regulator->users);
}

struct regulator_dev *devm_regulator_register(struct device *dev, const struct regulator_desc *desc,
					      const struct regulator_config *config)
{
	struct regulator_dev *regulator = devm_kzalloc(dev, sizeof(*regulator), GFP_KERNEL);

	if (!regulator || devm_enlist(dev, &regulator->link, &regulators))
		return ERR_PTR(-ENOMEM);
	regulator->init = config->init_data;
	regulator->gpio = config->ena_gpiod;
	if (regulator->init->constraints.always_on)
		count_user(regulator, 1);
	return regulator;
}

static struct regulator_dev *find_supply(struct device *dev, const char *name)
{
	struct regulator_dev *regulator;

	list_for_each_entry(regulator, &regulators, link) {
		const struct regulator_init_data *init = regulator->init;

		for (int i = 0; i < init->num_consumer_supplies; i++)
			if (!strcmp(init->consumer_supplies[i].dev_name, dev_name(dev)) &&
			    !strcmp(init->consumer_supplies[i].supply, name))
				return regulator;
	}
	return NULL;
}

int devm_regulator_bulk_get(struct device *dev, int count, struct regulator_bulk_data *supplies)
{
	for (int i = 0; i < count; i++)
		supplies[i].consumer = find_supply(dev, supplies[i].supply);
	return 0;
}

static void drop_user(void *regulator)
{
	count_user(regulator, -1);
}

int devm_regulator_bulk_get_enable(struct device *dev, int count, const char * const *names)
{
	for (int i = 0; i < count; i++) {
		struct regulator_dev *regulator = find_supply(dev, names[i]);

		count_user(regulator, 1);
		if (devm_add_action_or_reset(dev, drop_user, regulator))
			return -ENOMEM;
	}
	return 0;
}

int regulator_bulk_enable(int count, struct regulator_bulk_data *supplies)
{
	for (int i = 0; i < count; i++)
		count_user(supplies[i].consumer, 1);
	return 0;
}

void regulator_bulk_disable(int count, struct regulator_bulk_data *supplies)
{
	while (count--)
		drop_user(supplies[count].consumer);
}

struct clk *devm_clk_hw_register_fixed_rate(struct device *dev, const char *name,
					    const char *parent, unsigned long flags,
					    unsigned long rate)
{
	struct clk *clock = devm_kzalloc(dev, sizeof(*clock), GFP_KERNEL);

	if (!clock)
		return ERR_PTR(-ENOMEM);
	clock->rate = rate;
	return clock;
}

int devm_clk_hw_register_clkdev(struct device *dev, struct clk *clock, const char *name,
				const char *consumer)
{
	struct clk_lookup *lookup = devm_kzalloc(dev, sizeof(*lookup), GFP_KERNEL);

	if (!lookup)
		return -ENOMEM;
	*lookup = (struct clk_lookup){ .clock = clock, .name = name, .consumer = consumer };
	return devm_enlist(dev, &lookup->link, &clocks);
}

struct clk *devm_clk_get_optional(struct device *dev, const char *name)
{
	struct clk_lookup *lookup;

	list_for_each_entry(lookup, &clocks, link)
		if (!strcmp(lookup->consumer, dev_name(dev)) && same_name(lookup->name, name))
			return lookup->clock;
	return NULL;
}

unsigned long clk_get_rate(struct clk *clock)
{
	return clock->rate;
}
