/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The recovery ladder: which remedies were tried, and doing without reads.
 */

#ifndef SSD1963_LADDER_H
#define SSD1963_LADDER_H

#include <linux/types.h>

#include "../common/star-health.h"

struct ssd1963_chip;

/**
 * enum ssd1963_silence - what has been done about a chip that stopped answering
 * @SSD1963_SILENCE_NONE: nothing, or a restart that helped
 * @SSD1963_SILENCE_RESTARTED: a restart, which the next check will judge
 * @SSD1963_SILENCE_IGNORED: a restart that did not help, and is not repeated
 */
enum ssd1963_silence {
	SSD1963_SILENCE_NONE,
	SSD1963_SILENCE_RESTARTED,
	SSD1963_SILENCE_IGNORED,
};

/**
 * struct ssd1963_ladder - error counts and recovery state
 * @bad_settings: the settings that still read wrong after they were written again,
 *	as a mask from ssd1963_verify_config()
 * @mismatch_count: consecutive checks that found wrong pixels
 * @silence: the remedy for a chip that does not answer
 * @fast_read_failed: since the last check, a read was right only at the slow timing
 * @reselected: the last check selected the PLL again because of @fast_read_failed
 * @restarted_for_lock: the lock flag caused a restart, and no check has seen it set since
 * @identified: the chip's id has been read at least once
 */
struct ssd1963_ladder {
	u32 bad_settings;
	unsigned int mismatch_count;
	enum ssd1963_silence silence;
	bool fast_read_failed;
	bool reselected;
	bool restarted_for_lock;
	bool identified;
};

bool ssd1963_can_read(const struct ssd1963_chip *chip);
bool ssd1963_reads_back(const struct ssd1963_chip *chip);
void ssd1963_go_write_only(struct ssd1963_chip *chip, enum star_feature feature);
void ssd1963_slow_down_reads(struct ssd1963_chip *chip);
void ssd1963_retry_when_due(struct ssd1963_chip *chip);
void ssd1963_ladder_reset(struct ssd1963_chip *chip);

#endif
