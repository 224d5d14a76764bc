/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Starting and stopping the chip, and its backlight.
 */

#ifndef SSD1963_BOOT_H
#define SSD1963_BOOT_H

struct ssd1963_chip;

int ssd1963_start(struct ssd1963_chip *chip);
void ssd1963_stop(struct ssd1963_chip *chip);
int ssd1963_set_brightness(struct ssd1963_chip *chip, unsigned int level);

#endif
