/* SPDX-License-Identifier: GPL-2.0-only */
/* A Raspberry Pi with one chip model wired to it. */

#ifndef SWEEP_BOARD_H
#define SWEEP_BOARD_H

#include "models/model.h"

struct board {
	struct model *chip;
	const struct bus_type *bus;

	/* Switches, by these names. The defaults are a Pi 4's. */
	u32 spi_clock;		/* divided by an even number; a Pi 5 has 200000000 */
	u32 spi_true_clock;	/* if set, what that clock really is just now */
	u32 spi_max_transfer;
	u32 spi_transfer_ns;	/* the cost of each transfer */
	u32 spi_dma_ns;		/* and more, from 96 bytes */
	u32 spi_strict_dma;	/* refuse those unless start and length are multiples of 4 */
	u32 i2c_hz;
	u32 irq_cut;		/* the interrupt line stays high */
	u32 irq_stuck;		/* or low */
};

extern struct board board;

/* The chip is left without power. */
void board_build(const struct model_ops *ops, const struct bus_type *bus);
void board_free(void);
/* Set a switch of the board or of the chip. Returns 0, -ENOENT or -ERANGE. */
int board_set(const char *name, u32 value);
/* The number of a pin that the chip must have. */
unsigned int board_pin(const char *name);
/* Bring the chip up to the present, and pass on its bytes and its interrupt. */
void board_catch_up(void);
/* When the board next needs that, or NEVER. */
u64 board_next_event(void);

#endif
