// SPDX-License-Identifier: GPL-2.0-only
/*
 * The periodic health check. Updates send only what changed, so without it the
 * damage from a glitch would stay on the glass.
 *
 * Each check covers the PLL, the settings and a band of the picture: as many rows
 * as fit a time budget. A finding gets one remedy. If that does not help, the
 * reading is taken to be at fault, and that part of the check is given up:
 *
 *   finding                  remedy                 if that does not help
 *   only slow reads work     select the PLL again   slow the reads
 *   a wrong setting          write all again        leave that one alone
 *   wrong pixels             repaint, twice         run write-only
 *   no answer                restart                run write-only
 *   the PLL is not locked    restart                ignore the lock flag
 *   the chip was reset       restart
 *   a data line has failed   restart
 *
 * Only a restart shows on the glass. The last two findings are certain, and have
 * spoiled the picture already.
 */

#include <linux/bitops.h>
#include <linux/build_bug.h>
#include <linux/errno.h>
#include <linux/ktime.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "../common/star-check.h"
#include "../common/star-health.h"
#include "../display/star-frame.h"
#include "ssd1963-bus.h"
#include "ssd1963-regs.h"
#include "ssd1963.h"

/* The limits of the interval between two checks. */
#define SSD1963_MIN_CHECK_MS	500
#define SSD1963_MAX_CHECK_MS	2000
/* Read-back is given up when this many checks in a row find wrong pixels. */
#define SSD1963_MAX_MISMATCHES	3
/* The top bit of a row's number. */
#define SSD1963_ROW_MSB		256

static_assert(2 * SSD1963_ROW_MSB >= SSD1963_MAX_HEIGHT);

/* The restart names the line, so the log would have it twice if this did too. */
static int ssd1963_line_failed(struct ssd1963_chip *chip)
{
	return ssd1963_fail(chip, -EIO, "the bus has a bad wire");
}

/*
 * Fail if the chip has been reset. Its PLL's dividers tell: they cannot change
 * while it runs, so anything but their reset value is a misreading.
 */
static int ssd1963_check_reset(struct ssd1963_chip *chip)
{
	int ret;

	ret = ssd1963_pll_verify_rate(chip);
	if (ret < 0 || ret == SSD1963_MATCH)
		return ret;

	if (ret == SSD1963_MISMATCH) {
		ret = ssd1963_pll_verify_reset(chip);
		if (ret < 0)
			return ret;
		if (ret == SSD1963_MATCH) {
			/* The chip really was gone, if it was silent. */
			chip->ladder.silence = SSD1963_SILENCE_NONE;
			chip->stats.recovered_reset++;
			return ssd1963_fail(chip, -EIO, "the chip was reset or unplugged");
		}
	}

	ret = ssd1963_identify(chip);

	return ret == SSD1963_ERR_BAD_LINE ? ssd1963_line_failed(chip) : ret;
}

static int ssd1963_check_lock(struct ssd1963_chip *chip)
{
	struct ssd1963_ladder *ladder = &chip->ladder;
	int ret;

	ret = ssd1963_pll_verify_lock(chip);
	if (ret < 0)
		return ret;

	if (ret == SSD1963_MATCH) {
		ladder->restarted_for_lock = false;
		star_restore(chip->health, STAR_FEATURE_PLL_LOCK);

		/* No command tells whether the locked PLL is also the system clock. */
		return ssd1963_pll_relock_due(chip) ? ssd1963_pll_select(chip) : 0;
	}

	if (ret == SSD1963_UNSTABLE || star_is_degraded(chip->health, STAR_FEATURE_PLL_LOCK))
		return 0;

	if (ladder->restarted_for_lock) {
		ssd1963_pll_ignore_lock(chip);
		return 0;
	}

	ladder->restarted_for_lock = true;
	chip->stats.recovered_reset++;

	return ssd1963_fail(chip, -EIO, "the chip's PLL has stopped");
}

/* The chip may have hung. If a reset does not help, it may be only RD that has come off. */
static int ssd1963_handle_silence(struct ssd1963_chip *chip)
{
	if (chip->ladder.silence == SSD1963_SILENCE_NONE) {
		chip->ladder.silence = SSD1963_SILENCE_RESTARTED;
		return ssd1963_fail(chip, -EIO, "the chip has stopped answering");
	}

	chip->ladder.silence = SSD1963_SILENCE_IGNORED;
	ssd1963_go_write_only(chip, STAR_FEATURE_READS);

	return 0;
}

/* Check that the chip is there and has its clock. Call at the slow timing. */
static int ssd1963_check_alive(struct ssd1963_chip *chip, struct star_update *update)
{
	int ret;

	ret = ssd1963_check_reset(chip);
	if (ret == SSD1963_ERR_NO_ANSWER)
		return ssd1963_handle_silence(chip);
	if (ret)
		return ret;

	if (chip->ladder.silence == SSD1963_SILENCE_RESTARTED)
		chip->ladder.silence = SSD1963_SILENCE_NONE;

	/* Writes may have been lost for as long as the chip was silent. */
	if (star_is_degraded(chip->health, STAR_FEATURE_READS)) {
		star_restore(chip->health, STAR_FEATURE_READS);
		star_update_invalidate(update, 0, update->glass.height);
	}

	return ssd1963_check_lock(chip);
}

/* Write all settings again. @wrong receives those that read wrong even then. */
static int ssd1963_repair_config(struct ssd1963_chip *chip, u32 *wrong)
{
	int ret;

	/* Over a bad line, the commands could do harm. */
	if (ssd1963_diagnose_command_lines(chip))
		return ssd1963_line_failed(chip);

	/* Fast writes are lost on a chip that is not running from its PLL. */
	ssd1963_set_slow_timing(chip);
	ret = ssd1963_write_config(chip);
	ssd1963_set_fast_timing(chip);
	if (ret)
		return ret;

	return ssd1963_verify_config(chip, wrong);
}

static int ssd1963_check_config(struct ssd1963_chip *chip, struct star_update *update)
{
	u32 wrong, found;
	int ret;

	ret = ssd1963_verify_config(chip, &wrong);
	if (ret)
		return ret;

	found = wrong & ~chip->ladder.bad_settings;
	if (found) {
		ret = ssd1963_repair_config(chip, &wrong);
		if (ret)
			return ret;
	}

	if (found & ~wrong) {
		chip->stats.recovered_setup++;
		star_update_invalidate(update, 0, update->glass.height);
	}

	/* A setting is ignored only after a repair, and only until it reads right. */
	chip->ladder.bad_settings = wrong & (chip->ladder.bad_settings | found);
	if (chip->ladder.bad_settings)
		star_degrade(chip->health, STAR_FEATURE_REGISTERS, NULL,
			     "command %#04x does not return what was written, which is ignored",
			     ssd1963_setting_command(__ffs(chip->ladder.bad_settings)));
	else
		star_restore(chip->health, STAR_FEATURE_REGISTERS);

	/* The flip bits and the GPIO levels cannot be read back, so write them again. */
	ret = ssd1963_write_reg(chip, SSD1963_REG_ADDRESS);
	if (ret)
		return ret;

	return ssd1963_write_reg(chip, SSD1963_REG_GPIO_VALUE);
}

/* A row read back wrong. Repaint all rows, as a lost strobe shifts the rest of a window. */
static int ssd1963_repair_pixels(struct ssd1963_chip *chip, struct star_update *update)
{
	star_update_invalidate(update, 0, update->glass.height);

	if (++chip->ladder.mismatch_count < SSD1963_MAX_MISMATCHES) {
		chip->stats.recovered_pixels++;
		return 0;
	}
	chip->ladder.mismatch_count = 0;

	if (ssd1963_diagnose_pixel_lines(chip))
		return ssd1963_line_failed(chip);

	ssd1963_fail(chip, 0,
		     "row %u keeps reading back wrong: if it also looks wrong, shorten the wires or raise cycle-ns",
		     chip->check_row);
	ssd1963_go_write_only(chip, STAR_FEATURE_READ_BACK);

	return 0;
}

/*
 * Visit the rows in bit-reversed order: 0, 256, 128, 384 and so on. On a slow bus
 * a whole sweep takes minutes, but this order finds damage that spans many rows
 * within a few checks.
 */
static unsigned int ssd1963_next_row(unsigned int row, unsigned int height)
{
	unsigned int bit;

	do {
		for (bit = SSD1963_ROW_MSB; row & bit; bit >>= 1)
			row ^= bit;
		row |= bit;
	} while (row >= height);

	return row;
}

/*
 * Read back a band of rows. Where changing the direction of the data lines is
 * slow, checking the registers has already taken longer than a band's budget. The
 * band then gets the same time, or each check would read only a single row.
 */
static int ssd1963_check_band(struct ssd1963_chip *chip, struct star_update *update,
			      ktime_t check_start)
{
	unsigned int height = update->glass.height;
	unsigned int rows = DIV_ROUND_UP(height, SSD1963_MIN_BANDS);
	s64 spent_ns = ktime_to_ns(ktime_sub(ktime_get(), check_start));
	ktime_t deadline = ktime_add_ns(ktime_get(), max_t(s64, spent_ns, SSD1963_BAND_NS));
	int ret;

	do {
		if (update->rows[chip->check_row].stale)
			break;

		ret = ssd1963_verify_row(chip, &update->glass, chip->check_row);
		if (ret < 0)
			return ret;
		if (ret != SSD1963_MATCH)
			return ssd1963_repair_pixels(chip, update);

		chip->ladder.mismatch_count = 0;
		chip->stats.rows_checked++;
		chip->check_row = ssd1963_next_row(chip->check_row, height);
	} while (--rows && ktime_before(ktime_get(), deadline));

	return 0;
}

/* Fast reads fail on long wires, but also if the PLL is no longer the system clock. */
static int ssd1963_check_read_speed(struct ssd1963_chip *chip)
{
	struct ssd1963_ladder *ladder = &chip->ladder;
	bool failed = ladder->fast_read_failed;
	int ret;

	ladder->fast_read_failed = false;
	if (failed && ladder->reselected)
		ssd1963_slow_down_reads(chip);

	ladder->reselected = failed && !ladder->reselected;
	if (!ladder->reselected)
		return 0;

	ssd1963_set_slow_timing(chip);
	ret = ssd1963_pll_select(chip);
	ssd1963_set_fast_timing(chip);

	return ret;
}

static int ssd1963_run_checks(struct ssd1963_chip *chip, struct star_update *update,
			      ktime_t check_start)
{
	int ret;

	if (ssd1963_bus_can_read(&chip->bus)) {
		ssd1963_retry_when_due(chip);

		/* A chip that was reset runs from its reference clock. */
		ssd1963_set_slow_timing(chip);
		ret = ssd1963_check_alive(chip, update);
		if (ret)
			return ret;
		ssd1963_set_fast_timing(chip);
	}

	if (!ssd1963_reads_back(chip))
		return ssd1963_refresh(chip, update);

	ret = ssd1963_check_config(chip, update);
	if (ret)
		return ret;

	ret = ssd1963_check_band(chip, update, check_start);
	if (ret)
		return ret;

	return ssd1963_check_read_speed(chip);
}

/**
 * ssd1963_check - check and repair the chip's registers and a band of its picture
 * @chip: a started chip
 * @update: the current frame; rows that must be sent again are marked stale
 * @interval_ms: receives the time until the next check is due
 *
 * Return: 0, or a negative error code if the chip must be started again.
 */
int ssd1963_check(struct ssd1963_chip *chip, struct star_update *update,
		  unsigned int *interval_ms)
{
	ktime_t start = ktime_get();
	int ret;

	ret = ssd1963_run_checks(chip, update, start);

	*interval_ms = star_check_interval_ms(ktime_us_delta(ktime_get(), start),
					      SSD1963_MIN_CHECK_MS, SSD1963_MAX_CHECK_MS);
	/* Most of such a check is spent asleep, and a replugged module should not wait. */
	if (star_is_degraded(chip->health, STAR_FEATURE_READS))
		*interval_ms = SSD1963_MIN_CHECK_MS;

	return ret;
}
