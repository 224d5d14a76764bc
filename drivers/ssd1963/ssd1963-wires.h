/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Tests of the wires to the chip. They need RD.
 */

#ifndef SSD1963_WIRES_H
#define SSD1963_WIRES_H

#include <linux/errno.h>

struct ssd1963_chip;

/* How a test fails, other than by an error from a GPIO call. */
#define SSD1963_ERR_NO_ANSWER	(-ENODEV)	/* the id is wrong */
#define SSD1963_ERR_BAD_LINE	(-ENOLINK)	/* a data line is provably at fault */
#define SSD1963_ERR_MISMATCH	(-EILSEQ)	/* a pattern reads wrong, always alike */
#define SSD1963_ERR_UNSTABLE	(-EBADMSG)	/* a pattern reads differently each time */

int ssd1963_identify(struct ssd1963_chip *chip);
int ssd1963_test_command_lines(struct ssd1963_chip *chip);
int ssd1963_test_pixel_lines(struct ssd1963_chip *chip);
int ssd1963_diagnose_command_lines(struct ssd1963_chip *chip);
int ssd1963_diagnose_pixel_lines(struct ssd1963_chip *chip);

#endif
