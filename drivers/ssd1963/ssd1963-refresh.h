/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Sending again what cannot be read back.
 */

#ifndef SSD1963_REFRESH_H
#define SSD1963_REFRESH_H

#include <linux/time64.h>

struct ssd1963_chip;
struct star_update;

/* The time budget of a band, and so how long it delays an update. One row may exceed it. */
#define SSD1963_BAND_NS		(4 * NSEC_PER_MSEC)
/* Even a picture that fits the budget is split into this many bands. */
#define SSD1963_MIN_BANDS	4

int ssd1963_refresh(struct ssd1963_chip *chip, struct star_update *update);
int ssd1963_blank(struct ssd1963_chip *chip);
int ssd1963_unblank(struct ssd1963_chip *chip);

#endif
