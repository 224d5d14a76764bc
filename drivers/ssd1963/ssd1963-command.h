/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * MIPI DBI commands, and the bus timing at which they are sent.
 */

#ifndef SSD1963_COMMAND_H
#define SSD1963_COMMAND_H

#include <linux/types.h>

struct ssd1963_chip;

void ssd1963_command_init(struct ssd1963_chip *chip);
void ssd1963_set_slow_timing(struct ssd1963_chip *chip);
void ssd1963_set_fast_timing(struct ssd1963_chip *chip);
int ssd1963_command(struct ssd1963_chip *chip, u8 code, void *data, size_t len);
int ssd1963_send(struct ssd1963_chip *chip, u8 code);
int ssd1963_send_byte(struct ssd1963_chip *chip, u8 code, u8 value);

#endif
