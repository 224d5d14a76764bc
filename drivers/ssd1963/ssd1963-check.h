/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The periodic health check.
 */

#ifndef SSD1963_CHECK_H
#define SSD1963_CHECK_H

struct ssd1963_chip;
struct star_update;

int ssd1963_check(struct ssd1963_chip *chip, struct star_update *update,
		  unsigned int *interval_ms);

#endif
