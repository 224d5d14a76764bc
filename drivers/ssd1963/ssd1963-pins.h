/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Requesting the chip's GPIO lines at probe.
 */

#ifndef SSD1963_PINS_H
#define SSD1963_PINS_H

struct device;
struct ssd1963_chip;

int ssd1963_request_pins(struct ssd1963_chip *chip, struct device *dev);

#endif
