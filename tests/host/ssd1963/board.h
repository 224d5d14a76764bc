/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The SSD1963 driver's chip code and back ends, wired to the chip's model
 * through the model of a Raspberry Pi's GPIO block. One board at a time.
 */

#ifndef SSD1963_BOARD_H
#define SSD1963_BOARD_H

#include "../../../drivers/ssd1963/ssd1963.h"
#include "models/gpio-block.h"

enum { BOARD_DC = 5, BOARD_RD, BOARD_WR, BOARD_DB0 };

struct board_wiring {
	const struct gpio_block_board *pi;
	bool gpiolib;		/* use the gpiolib back end, not the registers */
	bool no_cs;		/* CS is tied low */
	bool no_rd;
	bool no_reset;
	bool scattered;		/* the data lines are in no order on the header */
};

struct board {
	struct ssd1963_chip chip;
	struct star_health health;
	struct model *model;
	struct gpio_block block;
	u64 distinct_writes;	/* register writes that do not repeat the one before */
	u64 longest_busy_ns;	/* the longest time without a sleep or cond_resched() */
	/* gpiolib's calls end in these hooks. A test replaces them to inject faults. */
	int (*set)(unsigned int line, int level);
	int (*get)(unsigned int line);
};

extern struct board board;

/* The RFF500Q with the driver's defaults. */
struct ssd1963_panel board_rff500q(unsigned int bus_width);
/* Build an unpowered board whose glass has the panel's size. Exits on a bad panel. */
void board_build(const struct board_wiring *wiring, const struct ssd1963_panel *panel);
/* The default board.set and board.get. */
int board_set(unsigned int line, int level);
int board_get(unsigned int line);
void board_free(void);

#endif
