/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The chip's configuration: all that a soft reset loses.
 */

#ifndef SSD1963_SETUP_H
#define SSD1963_SETUP_H

#include <linux/types.h>

#include "ssd1963-timing.h"

struct ssd1963_chip;

int ssd1963_write_reg(struct ssd1963_chip *chip, enum ssd1963_reg reg);
int ssd1963_write_config(struct ssd1963_chip *chip);
int ssd1963_write_modes(struct ssd1963_chip *chip);
int ssd1963_verify_config(struct ssd1963_chip *chip, u32 *wrong);
u8 ssd1963_setting_command(unsigned int setting);
int ssd1963_set_active(struct ssd1963_chip *chip, bool active);

#endif
