/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Reading back, and comparing with what the chip should hold.
 */

#ifndef SSD1963_VERIFY_H
#define SSD1963_VERIFY_H

#include <linux/types.h>

struct ssd1963_chip;

/**
 * enum ssd1963_verdict - the result of a comparison
 * @SSD1963_MATCH: a read gave the expected value
 * @SSD1963_MISMATCH: every slow read was wrong, and in the same way
 * @SSD1963_UNSTABLE: the reads disagree with each other, so they prove nothing
 */
enum ssd1963_verdict {
	SSD1963_MATCH,
	SSD1963_MISMATCH,
	SSD1963_UNSTABLE,
};

/* These return a verdict or a negative error code. The last read is in chip->readback. */
int ssd1963_verify(struct ssd1963_chip *chip, u8 code, const u8 *expected,
		   const u8 *mask, size_t len);
int ssd1963_verify_byte(struct ssd1963_chip *chip, u8 code, u8 expected, u8 mask);
int ssd1963_verify_memory(struct ssd1963_chip *chip, const u16 *expected, size_t count);

#endif
