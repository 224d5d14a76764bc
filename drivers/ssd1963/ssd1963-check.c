// SPDX-License-Identifier: GPL-2.0-only
/*
 * The periodic health check. Updates send only what changed, so without it the
 * damage from a glitch would stay on the glass.
 *
 * Each check covers the PLL, the configuration and a band of the picture: as many
 * rows as fit a time budget. With RD, these are read back and repaired where they
 * are wrong. Without RD, they are written again regardless.
 */

#include <linux/build_bug.h>
#include <linux/errno.h>
#include <linux/ktime.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "../common/star-check.h"
#include "../display/star-frame.h"
#include "ssd1963-bus.h"
#include "ssd1963-check.h"
#include "ssd1963-chip.h"
#include "ssd1963-command.h"
#include "ssd1963-config.h"
#include "ssd1963-draw.h"
#include "ssd1963-pll.h"
#include "ssd1963-regs.h"

/* The time budget of a band, and so how long it delays an update. One row may exceed it. */
#define SSD1963_BAND_NS		(4 * NSEC_PER_MSEC)
/* Even a picture that fits the budget is split into this many bands. */
#define SSD1963_MIN_BANDS	4
/* The limits of the interval between two checks. */
#define SSD1963_MIN_CHECK_MS	500
#define SSD1963_MAX_CHECK_MS	2000
/*
 * If this many checks in a row find wrong pixels, a wire is the likely cause. The
 * chip is then restarted, which tests the wires and names the bad one.
 */
#define SSD1963_MAX_MISMATCHES	3
/* The top bit of a row's number. */
#define SSD1963_ROW_MSB		256

static_assert(2 * SSD1963_ROW_MSB >= SSD1963_MAX_HEIGHT);

static bool ssd1963_relock_due(const struct ssd1963_chip *chip)
{
	return chip->panel.relock_ms && ktime_after(ktime_get(), chip->relock_at);
}

/* Read twice before failing: a restart blinks the screen, too much for one bad read. */
static int ssd1963_verify_pll_twice(struct ssd1963_chip *chip, bool *locked)
{
	int ret;

	ret = ssd1963_pll_verify(chip, locked);
	if (ret || *locked)
		return ret;

	return ssd1963_pll_verify(chip, locked);
}

static int ssd1963_check_pll(struct ssd1963_chip *chip)
{
	bool locked;
	int ret;

	/* A chip that was reset runs from its reference clock. */
	ssd1963_set_slow_timing(chip);
	ret = ssd1963_verify_pll_twice(chip, &locked);
	if (ret)
		goto out_fast;

	if (!locked) {
		chip->stats.recovered_reset++;
		return ssd1963_fail(chip, -EIO, "the chip was reset or unplugged");
	}

	/* No command tells whether the locked PLL is also the system clock. */
	if (ssd1963_relock_due(chip))
		ret = ssd1963_pll_select(chip);

out_fast:
	ssd1963_set_fast_timing(chip);

	return ret;
}

static int ssd1963_check_config(struct ssd1963_chip *chip, struct star_update *update)
{
	bool match;
	int ret;

	ret = ssd1963_verify_config(chip, &match);
	if (ret)
		return ret;

	/* The flip bits and the GPIO levels cannot be read back, so write them again. */
	if (match)
		return ssd1963_write_reg(chip, SSD1963_REG_ADDRESS) ?:
		       ssd1963_write_reg(chip, SSD1963_REG_GPIO_VALUE);

	ret = ssd1963_write_config(chip);
	if (ret)
		return ret;

	ret = ssd1963_verify_config(chip, &match);
	if (ret)
		return ret;

	/* A register that never reads back as written is no error: the picture may be fine. */
	if (match) {
		chip->stats.recovered_setup++;
		star_update_invalidate(update, 0, update->glass.height);
	}

	return 0;
}

/* A row read back wrong. Repaint all rows, as a lost strobe shifts the rest of a window. */
static int ssd1963_repaint(struct ssd1963_chip *chip, struct star_update *update)
{
	if (++chip->mismatch_count >= SSD1963_MAX_MISMATCHES)
		return ssd1963_fail(chip, -EIO, "row %u keeps reading back wrong",
				    chip->check_row);

	chip->stats.recovered_pixels++;
	star_update_invalidate(update, 0, update->glass.height);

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
	bool match;
	int ret;

	do {
		if (update->rows[chip->check_row].stale)
			break;

		ret = ssd1963_verify_row(chip, &update->glass, chip->check_row, &match);
		if (ret)
			return ret;
		if (!match)
			return ssd1963_repaint(chip, update);

		chip->mismatch_count = 0;
		chip->stats.rows_checked++;
		chip->check_row = ssd1963_next_row(chip->check_row, height);
	} while (--rows && ktime_before(ktime_get(), deadline));

	return 0;
}

/* The check for a bus with RD. */
static int ssd1963_read_back(struct ssd1963_chip *chip, struct star_update *update,
			     ktime_t check_start)
{
	int ret;

	ret = ssd1963_check_pll(chip);
	if (ret)
		return ret;

	ret = ssd1963_check_config(chip, update);
	if (ret)
		return ret;

	return ssd1963_check_band(chip, update, check_start);
}

/*
 * Without RD there is no way to tell whether the PLL still runs, and its rate can
 * be set only while it is stopped. Stopping it stalls the pixel clock, so this is
 * done only once per relock interval.
 */
static int ssd1963_relock(struct ssd1963_chip *chip)
{
	int ret;

	chip->stats.relocks++;

	ret = ssd1963_pll_stop(chip);
	if (ret)
		return ret;

	return ssd1963_pll_start(chip);
}

static int ssd1963_refresh_config(struct ssd1963_chip *chip)
{
	int ret = 0;

	ssd1963_set_slow_timing(chip);
	if (ssd1963_relock_due(chip))
		ret = ssd1963_relock(chip);
	ssd1963_set_fast_timing(chip);
	if (ret)
		return ret;

	return ssd1963_write_config(chip);
}

/* Mark the next band stale, so that the next update sends it again. */
static void ssd1963_refresh_band(struct ssd1963_chip *chip, struct star_update *update)
{
	unsigned int height = update->glass.height;
	u32 pixel_ns = max(ssd1963_mean_cycle_ns(chip), 1U) * ssd1963_words_per_pixel(chip);
	unsigned int rows = SSD1963_BAND_NS / update->glass.width / pixel_ns;

	rows = clamp(rows, 1U, DIV_ROUND_UP(height, SSD1963_MIN_BANDS));
	rows = min(rows, height - chip->check_row);
	star_update_invalidate(update, chip->check_row, chip->check_row + rows);

	chip->stats.rows_refreshed += rows;
	chip->check_row = (chip->check_row + rows) % height;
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

	if (ssd1963_bus_can_read(&chip->bus)) {
		ret = ssd1963_read_back(chip, update, start);
	} else {
		ret = ssd1963_refresh_config(chip);
		ssd1963_refresh_band(chip, update);
	}

	*interval_ms = star_check_interval_ms(ktime_us_delta(ktime_get(), start),
					      SSD1963_MIN_CHECK_MS, SSD1963_MAX_CHECK_MS);

	return ret;
}
