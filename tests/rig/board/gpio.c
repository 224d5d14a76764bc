// SPDX-License-Identifier: GPL-2.0-only
/*
 * The wires, and the two GPIO controllers at their near end: the Pi's own, with
 * interrupts, and an expander that sleeps.
 */

#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/irq.h>
#include <linux/irq_work.h>
#include <linux/mod_devicetable.h>
#include <linux/pinctrl/pinconf-generic.h>
#include <linux/property.h>

#include "board.h"
#include "compat-gpio.h"

/* Long enough for a chip that runs from its reference clock. */
#define STROBE_US	2

static struct gpio_chip *irq_gpio;
static DECLARE_BITMAP(irq_lines, BOARD_GPIOS);

/* Of two drivers that disagree, the low one wins. */
static int combine(int a, int b)
{
	if (a == MODEL_FLOATING || b == MODEL_FLOATING)
		return max(a, b);

	return a & b;
}

/* The level that the chip at the far end is given. */
static int line_driven(const struct board_line *line)
{
	if (line->stuck != MODEL_FLOATING)
		return line->stuck;

	return combine(line->drive, line->bridge ? line->bridge->drive : MODEL_FLOATING);
}

static int line_answer(const struct board_line *line)
{
	if (!line || !line->chip || line->open || !line->chip->plugged ||
	    !line->chip->model->ops->pin_read)
		return MODEL_FLOATING;

	return line->chip->model->ops->pin_read(line->chip->model, line->pin);
}

static bool line_read(struct board_line *line)
{
	int level = line_driven(line);

	if (level == MODEL_FLOATING)
		level = combine(line_answer(line), line_answer(line->bridge));
	if (level == MODEL_FLOATING)
		level = line->pull;

	return level == MODEL_FLOATING ? line->level : level;
}

static void line_tell_chip(struct board_line *line)
{
	int level = line_driven(line);

	if (level != MODEL_FLOATING && !line->trigger)
		line->level = level;
	if (line->chip && line->chip->model->ops->pin_write)
		line->chip->model->ops->pin_write(line->chip->model, line->pin,
						  line->open ? MODEL_FLOATING : level);
}

void board_line_changed(struct board_line *line)
{
	line_tell_chip(line);
	if (line->bridge)
		line_tell_chip(line->bridge);
}

void board_lines_init(void)
{
	unsigned int i;

	for (i = 0; i < BOARD_LINES; i++) {
		board.lines[i].drive = MODEL_FLOATING;
		board.lines[i].stuck = MODEL_FLOATING;
		board.lines[i].pull = i <= 8;	/* as a Pi powers up */
	}
}

static bool line_interrupts(const struct board_line *line)
{
	unsigned int level = line->level ? IRQ_TYPE_LEVEL_HIGH : IRQ_TYPE_LEVEL_LOW;

	return line->unmasked && (line->edge_seen || line->trigger == level);
}

static void board_deliver_interrupts(struct irq_work *work)
{
	unsigned int i;

	for_each_set_bit(i, irq_lines, BOARD_GPIOS)
		if (line_interrupts(&board.lines[i]))
			generic_handle_domain_irq(irq_gpio->irq.domain, i);
}

static struct irq_work irq_work = IRQ_WORK_INIT_HARD(board_deliver_interrupts);

void board_sample_interrupts(void)
{
	unsigned int i;

	for_each_set_bit(i, irq_lines, BOARD_GPIOS) {
		struct board_line *line = &board.lines[i];
		bool level = line_read(line);

		if (level != line->level &&
		    line->trigger & (level ? IRQ_TYPE_EDGE_RISING : IRQ_TYPE_EDGE_FALLING))
			line->edge_seen = true;
		line->level = level;
		if (line_interrupts(line))
			irq_work_queue(&irq_work);
	}
}

static void board_irq_ack(struct irq_data *d)
{
	guard(board)();
	board.lines[d->hwirq].edge_seen = false;
}

static void board_irq_mask(struct irq_data *d)
{
	scoped_guard(board)
		board.lines[d->hwirq].unmasked = false;
	gpiochip_disable_irq(irq_gpio, d->hwirq);
}

static void board_irq_unmask(struct irq_data *d)
{
	gpiochip_enable_irq(irq_gpio, d->hwirq);
	scoped_guard(board)
		board.lines[d->hwirq].unmasked = true;
}

static int board_irq_set_type(struct irq_data *d, unsigned int type)
{
	struct board_line *line = &board.lines[d->hwirq];

	irq_set_handler_locked(d, type & IRQ_TYPE_EDGE_BOTH ? handle_edge_irq : handle_level_irq);

	guard(board)();
	line->trigger = type;
	line->level = line_read(line);
	line->edge_seen = false;
	__set_bit(d->hwirq, irq_lines);

	return 0;
}

static const struct irq_chip board_irq_chip = {
	.name = "rig-gpio",
	.irq_ack = board_irq_ack,
	.irq_mask = board_irq_mask,
	.irq_unmask = board_irq_unmask,
	.irq_set_type = board_irq_set_type,
	.flags = IRQCHIP_IMMUTABLE | IRQCHIP_SKIP_SET_WAKE,
	GPIOCHIP_IRQ_RESOURCE_HELPERS,
};

static struct board_line *to_line(struct gpio_chip *gc, unsigned int offset)
{
	might_sleep_if(gc->can_sleep);

	return &board.lines[offset + (gc->can_sleep ? BOARD_EXPANDER : 0)];
}

static void line_drive(struct board_line *line, int level)
{
	guard(board)();
	if (level != line->drive) {
		line->drive = level;
		board_line_changed(line);
	}
}

/* The chip whose parallel bus a line belongs to, or NULL. */
static struct board_chip *line_parallel_chip(const struct board_line *line)
{
	return line->chip && line->chip->bus == BUS_NONE ? line->chip : NULL;
}

static bool line_is(const struct board_line *line, const char *pin)
{
	return !strcmp(line->chip->model->ops->pins[line->pin], pin);
}

/* Invert those of a chip's data lines that are in a mask. */
static void flip_data_lines(struct board_chip *chip, unsigned long mask)
{
	struct board_line *line;
	unsigned int bit;

	for_each_set_bit(bit, &mask, BITS_PER_BYTE) {
		char pin[] = { 'd', '0' + bit, '\0' };

		for (line = board.lines; line < board.lines + BOARD_LINES; line++)
			if (line->chip == chip && line_is(line, pin))
				line_drive(line, !line->drive);
	}
}

/* As WR is about to fall: returns whether garbled cycles have taken this one's place. */
static bool garble_cycle(struct board_line *wr)
{
	unsigned int times;
	u8 flipped = 0;

	scoped_guard(raw_spinlock_irqsave, &board.lock)
		times = board_garble(wr->chip, &flipped);
	if (times == 1 && !flipped)
		return false;

	flip_data_lines(wr->chip, flipped);
	while (times--) {
		line_drive(wr, 0);
		udelay(STROBE_US);
		line_drive(wr, 1);
		udelay(STROBE_US);
	}
	flip_data_lines(wr->chip, flipped);

	return true;
}

/* On a parallel bus each call is a message, as if an expander lay in between. */
static int line_fault(const struct board_line *line)
{
	struct board_chip *chip = line_parallel_chip(line);

	if (!chip || !(chip->countdown[FAULT_ERROR] | chip->countdown[FAULT_TIMEOUT]))
		return 0;

	guard(board)();
	return board_message_fault(chip);
}

/* After a time-out the pin has moved all the same. */
static int board_gpio_drive(struct gpio_chip *gc, unsigned int offset, int level)
{
	struct board_line *line = to_line(gc, offset);
	int ret = line_fault(line);

	if (ret == -EIO)
		return ret;
	if (level || !line_parallel_chip(line) || !line_is(line, "wr_n") || !garble_cycle(line))
		line_drive(line, level);

	return ret;
}

static int board_gpio_input(struct gpio_chip *gc, unsigned int offset)
{
	return board_gpio_drive(gc, offset, MODEL_FLOATING);
}

static int board_gpio_output(struct gpio_chip *gc, unsigned int offset, int value)
{
	return board_gpio_drive(gc, offset, !!value);
}

static int board_gpio_get_direction(struct gpio_chip *gc, unsigned int offset)
{
	return board.lines[offset + (gc->can_sleep ? BOARD_EXPANDER : 0)].drive == MODEL_FLOATING ?
	       GPIO_LINE_DIRECTION_IN : GPIO_LINE_DIRECTION_OUT;
}

static int board_gpio_set(struct gpio_chip *gc, unsigned int offset, int value)
{
	return to_line(gc, offset)->drive == MODEL_FLOATING ? 0 :
	       board_gpio_output(gc, offset, value);
}

static int board_gpio_get(struct gpio_chip *gc, unsigned int offset)
{
	struct board_line *line = to_line(gc, offset);
	struct board_chip *chip = line_parallel_chip(line);
	int ret = line_fault(line);

	if (ret)
		return ret;

	guard(board)();
	board_sample_interrupts();
	line->level = line_read(line);
	if (!chip || line->drive != MODEL_FLOATING)
		return line->level;

	/* A line's level counts as a byte, of which any change is a change of level. */
	return line->level ^ !!board_garble_read(chip, 0);
}

static int board_gpio_set_config(struct gpio_chip *gc, unsigned int offset,
				 unsigned long config)
{
	struct board_line *line = to_line(gc, offset);

	guard(board)();
	switch (pinconf_to_config_param(config)) {
	case PIN_CONFIG_BIAS_DISABLE:
		line->pull = MODEL_FLOATING;
		return 0;
	case PIN_CONFIG_BIAS_PULL_DOWN:
		line->pull = 0;
		return 0;
	case PIN_CONFIG_BIAS_PULL_UP:
		line->pull = 1;
		return 0;
	default:
		return -ENOTSUPP;
	}
}

static int board_gpio_request(struct gpio_chip *gc, unsigned int offset)
{
	struct board_line *line = to_line(gc, offset);

	if (line->muxed) {
		dev_err(gc->parent, "GPIO%u belongs to a bus\n", offset);
		return -EBUSY;
	}
	line->claimed = true;

	return 0;
}

/* As on a Pi, a line that is given back becomes an input. */
static void board_gpio_free(struct gpio_chip *gc, unsigned int offset)
{
	struct board_line *line = to_line(gc, offset);

	line->claimed = false;
	line_drive(line, MODEL_FLOATING);
}

static int board_gpio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	bool expander = device_is_compatible(dev, "rig,expander");
	struct gpio_chip *gc;

	gc = devm_kzalloc(dev, sizeof(*gc), GFP_KERNEL);
	if (!gc)
		return -ENOMEM;

	gc->label = dev_name(dev);
	gc->parent = dev;
	gc->base = -1;
	gc->ngpio = expander ? BOARD_EXPANDER_GPIOS : BOARD_GPIOS;
	gc->can_sleep = expander;
	gc->request = board_gpio_request;
	gc->free = board_gpio_free;
	gc->get_direction = board_gpio_get_direction;
	gc->direction_input = board_gpio_input;
	gc->direction_output = board_gpio_output;
	gc->get = board_gpio_get;
	gc->COMPAT_GPIO_SET = board_gpio_set;
	gc->set_config = board_gpio_set_config;
	if (expander)
		return devm_gpiochip_add_data(dev, gc, NULL);

	gpio_irq_chip_set_chip(&gc->irq, &board_irq_chip);
	gc->irq.handler = handle_level_irq;
	irq_gpio = gc;

	return board_pinctrl_register(dev) ?: devm_gpiochip_add_data(dev, gc, NULL);
}

static const struct of_device_id board_gpio_match[] = {
	{ .compatible = "rig,gpio" },
	{ .compatible = "rig,expander" },
	{}
};

struct platform_driver board_gpio_driver = {
	.probe = board_gpio_probe,
	.driver = {
		.name = "rig-gpio",
		.of_match_table = board_gpio_match,
		.pm = &board_alarm_pm_ops,
	},
};
