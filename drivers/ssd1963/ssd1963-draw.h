/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Writing pixels to the chip's frame memory, and reading them back.
 */

#ifndef SSD1963_DRAW_H
#define SSD1963_DRAW_H

#include <linux/types.h>

struct ssd1963_chip;
struct ssd1963_window;
struct star_frame;
struct star_update;

int ssd1963_set_window(struct ssd1963_chip *chip, const struct ssd1963_window *window);
int ssd1963_draw(struct ssd1963_chip *chip, const struct star_update *update);
int ssd1963_verify_row(struct ssd1963_chip *chip, const struct star_frame *frame,
		       unsigned int y);
u32 ssd1963_mean_cycle_ns(const struct ssd1963_chip *chip);

#endif
