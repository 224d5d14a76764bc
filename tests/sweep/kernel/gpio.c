// SPDX-License-Identifier: GPL-2.0-only
/*
 * The lines between the Pi and the chip; line N goes to the model's pin N.
 *
 * models/gpio-block.c runs the chip for every write, and most writes only pace
 * the bus. Here those cost an addition, which makes the sweep affordable.
 */

#include "../board.h"

#define LINES		32
#define ACCESS_NS	4	/* a Pi 4's, rounded up */

#define REG_SET		0x1c
#define REG_CLEAR	0x28
#define REG_LEVEL	0x34

struct gpio_desc {
	u32 mask;
	bool active_low;
};

static struct gpio_state {
	struct gpio_desc descs[LINES];
	u32 claimed, output, level, pulled_up;
} gpio;

/* Only its addresses are used. */
static u8 registers[0x100];

void gpio_reset(void)
{
	gpio = (struct gpio_state){};
}

static void drive(u32 output, u32 level)
{
	u32 changed = (gpio.output ^ output) | ((gpio.level ^ level) & output);
	struct model *chip = board.chip;

	virtual_ns += ACCESS_NS;
	gpio.output = output;
	gpio.level = level;
	if (changed)
		model_run_until(chip, virtual_ns);
	for (; changed; changed &= changed - 1) {
		unsigned int line = __ffs(changed);

		chip->ops->pin_write(chip, line,
				     output & BIT(line) ? (int)(level >> line & 1) : MODEL_FLOATING);
	}
}

static u32 sense(u32 lines)
{
	u32 levels = gpio.level & gpio.output & lines;
	struct model *chip = board.chip;

	lines &= ~gpio.output;
	if (lines)
		model_run_until(chip, virtual_ns);
	for (; lines; lines &= lines - 1) {
		unsigned int line = __ffs(lines);
		int level = chip->ops->pin_read(chip, line);

		levels |= level == MODEL_FLOATING ? gpio.pulled_up & BIT(line) : level << line;
	}
	virtual_ns += ACCESS_NS;

	return levels;
}

void writel(u32 value, void *reg)
{
	u32 level = reg == registers + REG_SET ? gpio.level | value : gpio.level & ~value;

	if (value & ~gpio.claimed || (reg != registers + REG_SET && reg != registers + REG_CLEAR))
		model_violation(board.chip, "gpio-register", "%#x is written at %#tx", value,
				(u8 *)reg - registers);
	else if (level == gpio.level)
		virtual_ns += ACCESS_NS;
	else
		drive(gpio.output, level);
}

u32 readl(const void *reg)
{
	WARN_ON(reg != registers + REG_LEVEL);

	return sense(gpio.claimed);
}

int gpiod_set_config(struct gpio_desc *desc, unsigned long config)
{
	gpio.pulled_up &= ~desc->mask;
	if ((config & 0xff) == PIN_CONFIG_BIAS_PULL_UP)
		gpio.pulled_up |= desc->mask;

	return 0;
}

static u32 levels_with(const struct gpio_desc *desc, int value)
{
	return !value == desc->active_low ? gpio.level | desc->mask : gpio.level & ~desc->mask;
}

int gpiod_direction_input(struct gpio_desc *desc)
{
	if (desc)
		drive(gpio.output & ~desc->mask, gpio.level);

	return 0;
}

int gpiod_direction_output(struct gpio_desc *desc, int value)
{
	if (desc)
		drive(gpio.output | desc->mask, levels_with(desc, value));

	return 0;
}

int gpiod_set_value_cansleep(struct gpio_desc *desc, int value)
{
	if (desc)
		drive(gpio.output, levels_with(desc, value));

	return 0;
}

int gpiod_get_value_cansleep(const struct gpio_desc *desc)
{
	return desc && !sense(desc->mask) == desc->active_low;
}

int gpiod_get_array_value_cansleep(unsigned int count, struct gpio_desc **descs, void *info,
				   unsigned long *values)
{
	*values = 0;
	for (unsigned int i = 0; i < count; i++)
		*values |= (unsigned long)gpiod_get_value_cansleep(descs[i]) << i;

	return 0;
}

int of_parse_phandle_with_args(const struct device_node *node, const char *name,
			       const char *cells, int index, struct of_phandle_args *spec)
{
	const char *pin = property_value(name, index);

	if (!pin)
		return -ENOENT;
	*spec = (struct of_phandle_args){ NULL, 2, { board_pin(pin), !!strstr(pin, "_n") } };

	return 0;
}

static const char *property_of(const char *name)
{
	static char property[64];

	snprintf(property, sizeof(property), "%s-gpios", name);

	return property;
}

int gpiod_count(struct device *dev, const char *name)
{
	int count = property_count(property_of(name));

	return count > 0 ? count : -ENOENT;
}

static void gpio_release(void *data)
{
	struct gpio_desc *desc = data;

	gpio.claimed &= ~desc->mask;
}

struct gpio_desc *devm_gpiod_get_index_optional(struct device *dev, const char *name,
						unsigned int index, enum gpiod_flags flags)
{
	struct of_phandle_args spec;
	struct gpio_desc *desc;

	if (of_parse_phandle_with_args(NULL, property_of(name), NULL, index, &spec))
		return NULL;
	if (gpio.claimed & BIT(spec.args[0]))
		return ERR_PTR(-EBUSY);

	desc = &gpio.descs[spec.args[0]];
	*desc = (struct gpio_desc){ BIT(spec.args[0]), spec.args[1] };
	gpio.claimed |= desc->mask;
	devm_add_action(dev, gpio_release, desc);
	if (flags == GPIOD_IN)
		gpiod_direction_input(desc);
	else if (flags != GPIOD_ASIS)
		gpiod_direction_output(desc, flags == GPIOD_OUT_HIGH);

	return desc;
}

const struct of_device_id *of_match_node(const struct of_device_id *ids,
					 const struct device_node *node)
{
	for (; ids->compatible; ids++)
		if (!strcmp(ids->compatible, "brcm,bcm2711-gpio"))
			return ids;

	return NULL;
}

int of_address_to_resource(struct device_node *node, int index, struct resource *res)
{
	*res = (struct resource){ 0, sizeof(registers) - 1 };

	return 0;
}

void *devm_ioremap(struct device *dev, u64 start, u64 size)
{
	return registers + start;
}
