/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The record of what the checks have found, and of what they have given up.
 */

#ifndef SSD1963_HEALTH_H
#define SSD1963_HEALTH_H

#include <linux/ktime.h>
#include <linux/types.h>

#include "../common/star-error.h"

struct ssd1963_chip;

/**
 * enum ssd1963_degraded - what can be switched off or slowed
 * @SSD1963_DEGRADED_CHECKS: the user wants no checks, so nothing is read or sent again
 * @SSD1963_DEGRADED_READS: the chip has stopped answering, and is only polled for an answer
 * @SSD1963_DEGRADED_READ_BACK: the driver is write-only, except that it watches for a reset
 * @SSD1963_DEGRADED_READ_SPEED: reads use the slow timing
 * @SSD1963_DEGRADED_WRITE_SPEED: writes use a longer cycle than was configured
 * @SSD1963_DEGRADED_REGISTERS: a register that reads wrong is left alone
 * @SSD1963_DEGRADED_PLL_LOCK: the PLL's lock flag is ignored
 * @SSD1963_NUM_DEGRADED: the number of these
 */
enum ssd1963_degraded {
	SSD1963_DEGRADED_CHECKS,
	SSD1963_DEGRADED_READS,
	SSD1963_DEGRADED_READ_BACK,
	SSD1963_DEGRADED_READ_SPEED,
	SSD1963_DEGRADED_WRITE_SPEED,
	SSD1963_DEGRADED_REGISTERS,
	SSD1963_DEGRADED_PLL_LOCK,
	SSD1963_NUM_DEGRADED
};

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
 * struct ssd1963_health - error counts and recovery state
 * @degraded: the cause of each &enum ssd1963_degraded that is in force, or no text
 * @retry_at: when to try read-back and fast reads again
 * @bad_settings: the settings that still read wrong after they were written again,
 *	as a mask from ssd1963_verify_config()
 * @mismatch_count: consecutive checks that found wrong pixels
 * @silence: the remedy for a chip that does not answer
 * @fast_read_failed: since the last check, a read was right only at the slow timing
 * @reselected: the last check selected the PLL again because of @fast_read_failed
 * @restarted_for_lock: the lock flag caused a restart, and no check has seen it set since
 * @identified: the chip's id has been read at least once
 */
struct ssd1963_health {
	struct star_error degraded[SSD1963_NUM_DEGRADED];
	ktime_t retry_at;
	u32 bad_settings;
	unsigned int mismatch_count;
	enum ssd1963_silence silence;
	bool fast_read_failed;
	bool reselected;
	bool restarted_for_lock;
	bool identified;
};

/* Switch something off or slow it, and record why. ssd1963-drv.c logs the cause. */
#define ssd1963_degrade(chip, what, ...) \
	star_error_set(&(chip)->health.degraded[what], 0, __VA_ARGS__)

void ssd1963_restore(struct ssd1963_chip *chip, enum ssd1963_degraded what);
bool ssd1963_is_degraded(const struct ssd1963_chip *chip, enum ssd1963_degraded what);
bool ssd1963_can_read(const struct ssd1963_chip *chip);
bool ssd1963_reads_back(const struct ssd1963_chip *chip);
void ssd1963_go_write_only(struct ssd1963_chip *chip, enum ssd1963_degraded what);
void ssd1963_slow_down_reads(struct ssd1963_chip *chip);
void ssd1963_retry_when_due(struct ssd1963_chip *chip);
void ssd1963_health_reset(struct ssd1963_chip *chip);

#endif
