// SPDX-License-Identifier: GPL-2.0-only
/*
 * The back end for any board and any pins: gpiolib, a line at a time.
 *
 * No Raspberry Pi's GPIO driver sets several lines at once, so an array write
 * would cost a call for every line. Writing only those that change is faster.
 */

#include <linux/bitops.h>
#include <linux/delay.h>

#include "../compat/compat-gpio.h"
#include "ssd1963-bus.h"

/* This many words take less than a millisecond at the slowest timing. */
#define SSD1963_GPIO_BURST	16

static void ssd1963_gpio_set_timing(struct ssd1963_bus *bus)
{
	bus->burst = SSD1963_GPIO_BURST;
	/* A command adds four edges of CS and D/C, about as many as one cycle has. */
	bus->command_cycles = 1;
}

/* Change a control line, and hold it for a phase. */
static int ssd1963_gpio_edge(struct ssd1963_bus *bus, enum ssd1963_line line,
			     bool value, enum ssd1963_phase phase)
{
	int ret = gpiod_set_value_cansleep(bus->lines[line], value);

	/*
	 * Read the line back, or a posted write would let the delay run before
	 * the edge. Ignore the value: some controllers cannot read an output.
	 */
	if (bus->slow || phase >= SSD1963_READ_LOW)
		gpiod_get_value_cansleep(bus->lines[line]);
	ndelay(bus->timing.ns[phase]);

	return ret;
}

/* Make one write cycle, holding WR low for phase @low. */
static int ssd1963_gpio_cycle(struct ssd1963_bus *bus, u16 word, enum ssd1963_phase low)
{
	unsigned int changed;
	int ret;

	for (changed = word ^ bus->levels; changed; changed &= changed - 1) {
		unsigned int i = __ffs(changed);

		ret = gpiod_set_value_cansleep(bus->lines[i], word >> i & 1);
		if (ret)
			return ret;
	}
	bus->levels = word;

	ret = ssd1963_gpio_edge(bus, SSD1963_WR, true, low);
	if (ret)
		return ret;

	return ssd1963_gpio_edge(bus, SSD1963_WR, false, SSD1963_WRITE_HIGH);
}

static int ssd1963_gpio_select(struct ssd1963_bus *bus, bool selected)
{
	if (!bus->lines[SSD1963_CS])
		return 0;

	return ssd1963_gpio_edge(bus, SSD1963_CS, selected, SSD1963_WRITE_HIGH);
}

static int ssd1963_gpio_command(struct ssd1963_bus *bus, u8 code, enum ssd1963_phase low)
{
	int ret;

	ret = gpiod_set_value_cansleep(bus->lines[SSD1963_DC], 0);
	if (ret)
		return ret;

	ret = ssd1963_gpio_cycle(bus, code, low);
	if (ret)
		return ret;

	return ssd1963_gpio_edge(bus, SSD1963_DC, true, ssd1963_high_phase(low));
}

static int ssd1963_gpio_write(struct ssd1963_bus *bus, const u16 *words, size_t count)
{
	int ret;

	while (count--) {
		ret = ssd1963_gpio_cycle(bus, *words++, SSD1963_WRITE_LOW);
		if (ret)
			return ret;
	}

	return 0;
}

static int ssd1963_gpio_read(struct ssd1963_bus *bus, u16 *words, size_t count)
{
	int ret;

	while (count--) {
		ret = ssd1963_gpio_edge(bus, SSD1963_RD, true, SSD1963_READ_LOW);
		if (ret)
			return ret;

		ret = ssd1963_bus_get_data(bus, words++);
		if (ret)
			return ret;

		ret = ssd1963_gpio_edge(bus, SSD1963_RD, false, SSD1963_READ_HIGH);
		if (ret)
			return ret;
	}

	return 0;
}

const struct ssd1963_bus_ops ssd1963_gpio_ops = {
	.name = "gpiolib",
	.set_timing = ssd1963_gpio_set_timing,
	.select = ssd1963_gpio_select,
	.command = ssd1963_gpio_command,
	.write = ssd1963_gpio_write,
	.read = ssd1963_gpio_read,
};
