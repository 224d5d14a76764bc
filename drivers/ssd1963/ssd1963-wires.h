/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Tests of the data lines. They need RD.
 */

#ifndef SSD1963_WIRES_H
#define SSD1963_WIRES_H

struct ssd1963_chip;

int ssd1963_test_command_lines(struct ssd1963_chip *chip);
int ssd1963_test_pixel_lines(struct ssd1963_chip *chip);
void ssd1963_diagnose_wires(struct ssd1963_chip *chip);

#endif
