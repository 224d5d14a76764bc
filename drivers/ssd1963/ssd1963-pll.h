/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The PLL that makes the system clock. Call these at the slow bus timing.
 */

#ifndef SSD1963_PLL_H
#define SSD1963_PLL_H

#include <linux/types.h>

struct ssd1963_chip;

int ssd1963_pll_start(struct ssd1963_chip *chip);
int ssd1963_pll_stop(struct ssd1963_chip *chip);
int ssd1963_pll_select(struct ssd1963_chip *chip);
bool ssd1963_pll_relock_due(const struct ssd1963_chip *chip);
void ssd1963_pll_ignore_lock(struct ssd1963_chip *chip);

/* These return an &enum ssd1963_verdict or a negative error code. */
int ssd1963_pll_verify_lock(struct ssd1963_chip *chip);
int ssd1963_pll_verify_rate(struct ssd1963_chip *chip);
int ssd1963_pll_verify_reset(struct ssd1963_chip *chip);

#endif
