/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An Intel 8080 bus (MIPI DBI type B) on GPIO lines.
 *
 * A word is what the data lines carry in one cycle, DB0 in bit 0. A cycle is one
 * pulse of a strobe, WR or RD. A transaction asserts CS, writes a command with
 * D/C low, writes or reads any number of words, and releases CS.
 */

#ifndef SSD1963_BUS_H
#define SSD1963_BUS_H

#include <linux/gpio/consumer.h>
#include <linux/types.h>

#include "ssd1963-timing.h"

#define SSD1963_MAX_BUS_WIDTH	16

struct device;
struct ssd1963_bus;

enum ssd1963_line {
	SSD1963_DB0,
	SSD1963_CS = SSD1963_MAX_BUS_WIDTH,
	SSD1963_RD,
	SSD1963_WR,
	SSD1963_DC,
	SSD1963_NUM_LINES
};

/**
 * struct ssd1963_bus_ops - the hooks of a back end, which toggles the lines
 * @name: the back end's name, for debugfs
 * @set_timing: called when &ssd1963_bus.timing has changed, to update
 *	&ssd1963_bus.burst and &ssd1963_bus.command_cycles
 * @select: assert or release CS, if it is wired
 * @command: make one write cycle with D/C low, holding WR low for phase @low
 * @write: make write cycles. The words are DMA-safe if there are more than
 *	%SSD1963_REG_SIZE.
 * @read: make read cycles; the data lines are already inputs
 *
 * All hooks may sleep. Between calls, WR and RD are inactive and D/C is high.
 * While &ssd1963_bus.slow is set, a hook returns only after its last edge has
 * reached the pin.
 *
 * A hook returns at its first error, leaving the lines in any state. A further
 * strobe would latch a wrong word, which the chip could take for any command.
 */
struct ssd1963_bus_ops {
	const char *name;
	void (*set_timing)(struct ssd1963_bus *bus);
	int (*select)(struct ssd1963_bus *bus, bool selected);
	int (*command)(struct ssd1963_bus *bus, u8 code, enum ssd1963_phase low);
	int (*write)(struct ssd1963_bus *bus, const u16 *words, size_t count);
	int (*read)(struct ssd1963_bus *bus, u16 *words, size_t count);
};

/**
 * struct ssd1963_bus - the state of an 8080 bus
 * @ops: the back end
 * @priv: the back end's private data
 * @lines: the GPIO of each &enum ssd1963_line; CS, RD and DB15-8 may be NULL
 * @width: the number of data lines, 8 or 16
 * @levels: the word that was last put on the data lines through gpiolib
 * @state_unknown: a transaction did not finish, so the lines may not be idle
 * @timing: the minimum strobe times now in force
 * @slow: the chip may be running from its reference clock instead of the PLL
 * @burst: the most words to transfer between two calls of cond_resched()
 * @command_cycles: the overhead of a command, in units of one write cycle
 * @commands: the number of command cycles so far
 * @written: the number of other write cycles so far
 * @read: the number of read cycles so far
 */
struct ssd1963_bus {
	const struct ssd1963_bus_ops *ops;
	void *priv;
	struct gpio_desc *lines[SSD1963_NUM_LINES];
	unsigned int width;
	u16 levels;
	bool state_unknown;

	struct ssd1963_timing timing;
	bool slow;
	unsigned int burst;
	unsigned int command_cycles;

	u64 commands;
	u64 written;
	u64 read;
};

static inline bool ssd1963_bus_can_read(const struct ssd1963_bus *bus)
{
	return bus->lines[SSD1963_RD];
}

/* Read the data lines through gpiolib. An expander does that in one transfer. */
static inline int ssd1963_bus_get_data(struct ssd1963_bus *bus, u16 *word)
{
	unsigned long levels = 0;
	int ret;

	ret = gpiod_get_array_value_cansleep(bus->width, bus->lines, NULL, &levels);
	*word = levels;

	return ret;
}

void ssd1963_bus_set_timing(struct ssd1963_bus *bus, struct ssd1963_timing timing,
			    bool slow);
int ssd1963_bus_write(struct ssd1963_bus *bus, u8 code, const u16 *words, size_t count);
int ssd1963_bus_read(struct ssd1963_bus *bus, u8 code, unsigned int pause_us,
		     u16 *words, size_t count);
int ssd1963_bus_idle(struct ssd1963_bus *bus);
int ssd1963_bus_data_input(struct ssd1963_bus *bus);
int ssd1963_bus_data_output(struct ssd1963_bus *bus, u16 word);

/* ssd1963-bus-gpio.c */
extern const struct ssd1963_bus_ops ssd1963_gpio_ops;

/* ssd1963-bus-mmio.c */
/**
 * struct ssd1963_gpio_block - a GPIO controller with set and clear registers
 * @name: the name that the back end takes with this controller
 * @resource: the index of the "reg" entry that holds the registers
 * @lines: the number of lines that the registers cover
 * @set: the offset of the register that sets outputs
 * @clear: the offset of the register that clears outputs
 * @level: the offset of the register that reads the pins
 * @write_ps: the minimum time that one register write takes, in picoseconds
 */
struct ssd1963_gpio_block {
	const char *name;
	unsigned int resource;
	unsigned int lines;
	unsigned int set;
	unsigned int clear;
	unsigned int level;
	unsigned int write_ps;
};

extern const struct ssd1963_gpio_block ssd1963_bcm2835, ssd1963_bcm2711, ssd1963_rp1;

int ssd1963_mmio_init(struct ssd1963_bus *bus, struct device *dev,
		      const struct ssd1963_gpio_block *block, void __iomem *base,
		      const u32 *masks);

#endif
