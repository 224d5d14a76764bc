/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The bus back end that writes a Raspberry Pi's GPIO registers.
 */

#ifndef SSD1963_BUS_MMIO_H
#define SSD1963_BUS_MMIO_H

#include <linux/types.h>

struct device;
struct ssd1963_bus;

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
