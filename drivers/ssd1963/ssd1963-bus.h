/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An Intel 8080 bus (MIPI DBI type B) on GPIO lines.
 *
 * A word is what the data lines carry in one cycle, DB0 in bit 0.
 */

#ifndef SSD1963_BUS_H
#define SSD1963_BUS_H

#include <linux/types.h>

#include "ssd1963-setup.h"

#define SSD1963_MAX_BUS_WIDTH	16

struct device;
struct gpio_desc;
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
 * struct ssd1963_bus_ops - a back end
 *
 * All may sleep. Between calls WR and RD are inactive and D/C says data. While
 * &ssd1963_bus.slow is set, an edge has reached the pin when the call returns.
 * An error ends a call at once, with the lines in any state: a strobe after it
 * would latch a wrong word, which may be any command.
 *
 * @name: for the log and the statistics
 * @set_timing: &ssd1963_bus.timing has changed: set &ssd1963_bus.burst and
 *	&ssd1963_bus.command_cycles to suit
 * @select: assert or release CS, if it is wired
 * @command: one write cycle with D/C low and WR low for the given phase
 * @write: write cycles. The words are fit for DMA if there are more than
 *	%SSD1963_REG_SIZE.
 * @read: read cycles; the data lines are inputs already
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
 * struct ssd1963_bus - a bus
 * @ops: the back end
 * @priv: its state
 * @lines: NULL where not wired, which only CS, RD and DB15-8 may be
 * @width: 8 or 16
 * @levels: what the data lines were last set to through gpiolib
 * @upset: an error has left the lines in an unknown state
 * @timing: the least times for now
 * @slow: the chip may be running from its reference clock
 * @burst: the most words that the back end gets before the CPU is offered up
 * @command_cycles: how many write cycles fit the overhead of a command
 * @commands: counts command cycles
 * @written: counts other write cycles
 * @read: counts read cycles
 */
struct ssd1963_bus {
	const struct ssd1963_bus_ops *ops;
	void *priv;
	struct gpio_desc *lines[SSD1963_NUM_LINES];
	unsigned int width;
	u16 levels;
	bool upset;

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

void ssd1963_bus_set_timing(struct ssd1963_bus *bus, struct ssd1963_timing timing,
			    bool slow);
int ssd1963_bus_write(struct ssd1963_bus *bus, u8 code, const u16 *words, size_t count);
int ssd1963_bus_read(struct ssd1963_bus *bus, u8 code, u16 *words, size_t count);
int ssd1963_bus_idle(struct ssd1963_bus *bus);
int ssd1963_bus_listen(struct ssd1963_bus *bus);
int ssd1963_bus_drive(struct ssd1963_bus *bus, u16 word);
int ssd1963_bus_sample(struct ssd1963_bus *bus, u16 *word);

/* The back ends */

extern const struct ssd1963_bus_ops ssd1963_gpio_ops;

/**
 * struct ssd1963_gpio_block - a GPIO controller with set and clear registers
 * @name: of the back end
 * @resource: which of its "reg" entries holds the registers
 * @lines: how many lines they reach
 * @set: the offset of the register that sets outputs
 * @clear: of the one that clears them
 * @level: of the one that reads the pins
 * @write_ps: the least time that a write to them takes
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
