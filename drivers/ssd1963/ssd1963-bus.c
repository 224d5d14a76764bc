// SPDX-License-Identifier: GPL-2.0-only
/*
 * Transactions on the 8080 bus: the part that all back ends share.
 */

#include <linux/array_size.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/minmax.h>
#include <linux/sched.h>

#include "ssd1963-bus.h"

void ssd1963_bus_set_timing(struct ssd1963_bus *bus, struct ssd1963_timing timing,
			    bool slow)
{
	bus->timing = timing;
	bus->slow = slow;
	bus->ops->set_timing(bus);
}

/*
 * Make the data lines inputs. Directions are always left to gpiolib, as their
 * registers are shared with other lines and guarded by the GPIO driver's lock.
 */
int ssd1963_bus_data_input(struct ssd1963_bus *bus)
{
	unsigned int i;
	int ret;

	for (i = 0; i < bus->width; i++) {
		ret = gpiod_direction_input(bus->lines[i]);
		if (ret)
			return ret;
	}

	return 0;
}

/* Make the data lines outputs that carry @word. */
int ssd1963_bus_data_output(struct ssd1963_bus *bus, u16 word)
{
	unsigned int i;
	int ret;

	bus->levels = word;
	for (i = 0; i < bus->width; i++) {
		ret = gpiod_direction_output(bus->lines[i], word >> i & 1);
		if (ret)
			return ret;
	}

	return 0;
}

/*
 * Bring the lines from any state to the one that they have between transactions.
 * The strobes are released first, so that an interrupted write latches the word
 * that it was meant to, and an interrupted read stops driving the data lines.
 */
int ssd1963_bus_idle(struct ssd1963_bus *bus)
{
	static const enum ssd1963_line controls[] = {
		SSD1963_WR, SSD1963_RD, SSD1963_CS, SSD1963_DC,
	};
	unsigned int i;
	int ret;

	bus->state_unknown = true;

	/* WR, RD and CS idle deasserted, and D/C idles high. */
	for (i = 0; i < ARRAY_SIZE(controls); i++) {
		ret = gpiod_direction_output(bus->lines[controls[i]], controls[i] == SSD1963_DC);
		if (ret)
			return ret;
	}

	ret = ssd1963_bus_data_output(bus, 0);
	if (ret)
		return ret;

	bus->state_unknown = false;

	return 0;
}

/* Start a transaction. The caller clears bus->state_unknown once it has finished. */
static int ssd1963_bus_begin(struct ssd1963_bus *bus, u8 code, enum ssd1963_phase low)
{
	int ret;

	bus->commands++;

	if (bus->state_unknown) {
		ret = ssd1963_bus_idle(bus);
		if (ret)
			return ret;
	}
	bus->state_unknown = true;

	ret = bus->ops->select(bus, true);
	if (ret)
		return ret;

	return bus->ops->command(bus, code, low);
}

/* Send a command and the words that go with it. */
int ssd1963_bus_write(struct ssd1963_bus *bus, u8 code, const u16 *words, size_t count)
{
	size_t done, burst;
	int ret;

	ret = ssd1963_bus_begin(bus, code, SSD1963_WRITE_LOW);
	if (ret)
		return ret;

	for (done = 0; done < count; done += burst) {
		burst = min_t(size_t, count - done, bus->burst);
		bus->written += burst;
		ret = bus->ops->write(bus, words + done, burst);
		if (ret)
			return ret;
		cond_resched();
	}

	ret = bus->ops->select(bus, false);
	if (ret)
		return ret;

	bus->state_unknown = false;

	return 0;
}

/* Send a command, give the chip @pause_us to prepare its answer, and read that. */
int ssd1963_bus_read(struct ssd1963_bus *bus, u8 code, unsigned int pause_us,
		     u16 *words, size_t count)
{
	size_t done, burst;
	int ret;

	ret = ssd1963_bus_begin(bus, code, SSD1963_READ_LOW);
	if (ret)
		return ret;

	ret = ssd1963_bus_data_input(bus);
	if (ret)
		return ret;

	udelay(pause_us);

	for (done = 0; done < count; done += burst) {
		cond_resched();
		burst = min_t(size_t, count - done, bus->burst);
		bus->read += burst;
		ret = bus->ops->read(bus, words + done, burst);
		if (ret)
			return ret;
	}

	ret = bus->ops->select(bus, false);
	if (ret)
		return ret;

	cond_resched();
	ret = ssd1963_bus_data_output(bus, 0);
	if (ret)
		return ret;

	bus->state_unknown = false;

	return 0;
}
