// SPDX-License-Identifier: GPL-2.0-only
/*
 * Transactions on the bus: what is the same for every back end.
 */

#include <linux/bits.h>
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
int ssd1963_bus_listen(struct ssd1963_bus *bus)
{
	unsigned int i;
	int ret = 0;

	for (i = 0; i < bus->width && !ret; i++)
		ret = gpiod_direction_input(bus->lines[i]);

	return ret;
}

/* Make the data lines outputs that carry a word. */
int ssd1963_bus_drive(struct ssd1963_bus *bus, u16 word)
{
	unsigned int i;
	int ret = 0;

	bus->levels = word;
	for (i = 0; i < bus->width && !ret; i++)
		ret = gpiod_direction_output(bus->lines[i], word >> i & 1);

	return ret;
}

/* Read the data lines through gpiolib. An expander does that in one transfer. */
int ssd1963_bus_sample(struct ssd1963_bus *bus, u16 *word)
{
	unsigned long levels = 0;
	int ret;

	ret = gpiod_get_array_value_cansleep(bus->width, bus->lines, NULL, &levels);
	*word = levels;

	return ret;
}

/*
 * From any state to that between transactions. The strobes go first, so that a
 * write ends with its own word and the chip lets go of the data lines.
 */
int ssd1963_bus_idle(struct ssd1963_bus *bus)
{
	int ret = gpiod_direction_output(bus->lines[SSD1963_WR], 0) ?:
		  gpiod_direction_output(bus->lines[SSD1963_RD], 0) ?:
		  gpiod_direction_output(bus->lines[SSD1963_CS], 0) ?:
		  gpiod_direction_output(bus->lines[SSD1963_DC], 1) ?:
		  ssd1963_bus_drive(bus, 0);

	bus->upset = ret;

	return ret;
}

static int ssd1963_bus_begin(struct ssd1963_bus *bus, u8 code, enum ssd1963_phase low)
{
	int ret = bus->upset ? ssd1963_bus_idle(bus) : 0;

	bus->commands++;

	return ret ?: bus->ops->select(bus, true) ?: bus->ops->command(bus, code, low);
}

/* Send a command and the words that go with it. */
int ssd1963_bus_write(struct ssd1963_bus *bus, u8 code, const u16 *words, size_t count)
{
	size_t done, burst;
	int ret;

	ret = ssd1963_bus_begin(bus, code, SSD1963_WRITE_LOW);
	for (done = 0; done < count && !ret; done += burst) {
		burst = min_t(size_t, count - done, bus->burst);
		ret = bus->ops->write(bus, words + done, burst);
		cond_resched();
	}
	ret = ret ?: bus->ops->select(bus, false);

	bus->written += done;
	bus->upset = ret;

	return ret;
}

/* Send a command and read its answer. */
int ssd1963_bus_read(struct ssd1963_bus *bus, u8 code, u16 *words, size_t count)
{
	size_t done, burst;
	int ret;

	ret = ssd1963_bus_begin(bus, code, SSD1963_READ_LOW) ?: ssd1963_bus_listen(bus);
	for (done = 0; done < count && !ret; done += burst) {
		cond_resched();
		burst = min_t(size_t, count - done, bus->burst);
		ret = bus->ops->read(bus, words + done, burst);
	}
	ret = ret ?: bus->ops->select(bus, false);
	cond_resched();
	ret = ret ?: ssd1963_bus_drive(bus, 0);

	bus->read += done;
	bus->upset = ret;

	return ret;
}
