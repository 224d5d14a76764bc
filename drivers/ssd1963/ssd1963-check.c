// SPDX-License-Identifier: GPL-2.0-only
/*
 * Self-healing. Only changes are sent, so what a glitch spoils would stay.
 *
 * With RD the chip is read back and mended where it is wrong. Without, all that
 * it was told is slowly told again.
 */

#include <linux/errno.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "ssd1963-chip.h"

/* A band holds up an update for about this long, and is at least a row. */
#define SSD1963_BAND_NS		(4 * NSEC_PER_MSEC)
/* A small picture is not done all at once either. */
#define SSD1963_MIN_BANDS	4
/* The pause keeps checking to a hundredth of the time, within these limits. */
#define SSD1963_PAUSE_FACTOR	100
#define SSD1963_MIN_PAUSE_MS	500
#define SSD1963_MAX_PAUSE_MS	2000
/* Pixels that repainting does not mend point to a wire, which a start names. */
#define SSD1963_MAX_STRIKES	3
/* The top bit of a row's number. */
#define SSD1963_ROW_MSB		256

static_assert(2 * SSD1963_ROW_MSB >= SSD1963_MAX_HEIGHT);

static bool ssd1963_relock_due(const struct ssd1963_chip *chip)
{
	return chip->panel.relock_ms && ktime_after(ktime_get(), chip->relock_at);
}

/* A chip that was reset runs from its reference clock, so ask slowly. */
static int ssd1963_check_pll(struct ssd1963_chip *chip)
{
	int ret;

	ssd1963_go_slow(chip);
	ret = ssd1963_verify_pll(chip);
	/* A restart blinks the screen: too much for one bad read. */
	if (ret > 0)
		ret = ssd1963_verify_pll(chip);
	if (ret > 0) {
		chip->stats.recovered_reset++;
		return ssd1963_fail(chip, -EIO, "the chip was reset or unplugged");
	}
	/* No command tells whether the locked PLL is also the system clock. */
	if (!ret && ssd1963_relock_due(chip))
		ret = ssd1963_select_pll(chip);
	ssd1963_go_fast(chip);

	return ret;
}

static int ssd1963_check_setup(struct ssd1963_chip *chip, struct star_update *update)
{
	int ret = ssd1963_verify_setup(chip);

	if (ret < 0)
		return ret;
	/* The flips and the GPIO latches cannot be read. */
	if (!ret)
		return ssd1963_write_reg(chip, SSD1963_REG_ADDRESS) ?:
		       ssd1963_write_reg(chip, SSD1963_REG_GPIO_VALUE);

	ret = ssd1963_write_setup(chip) ?: ssd1963_verify_setup(chip);
	if (!ret) {
		chip->stats.recovered_setup++;
		star_update_invalidate(update, 0, update->glass.height);
	}

	/* A register that never reads as written is no reason to give up a picture. */
	return min(ret, 0);
}

/* One lost strobe shifts the rest of a window, so one bad row repaints them all. */
static int ssd1963_repaint(struct ssd1963_chip *chip, struct star_update *update)
{
	if (++chip->strikes >= SSD1963_MAX_STRIKES)
		return ssd1963_fail(chip, -EIO, "row %u keeps reading back wrong",
				    chip->check_row);

	chip->stats.recovered_pixels++;
	star_update_invalidate(update, 0, update->glass.height);

	return 0;
}

/*
 * Count with the bits reversed: 0, 256, 128, 384 and so on. On a slow bus a whole
 * sweep takes minutes, but damage that spans many rows is met within a few.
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
 * Where turning the bus round is slow, the registers use up a band's time and
 * more. The pixels then get as long, or each check would read a single row.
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
		if (ret)
			return ret < 0 ? ret : ssd1963_repaint(chip, update);

		chip->strikes = 0;
		chip->stats.rows_checked++;
		chip->check_row = ssd1963_next_row(chip->check_row, height);
	} while (--rows && ktime_before(ktime_get(), deadline));

	return 0;
}

/*
 * Nothing tells whether the PLL still runs, and its rate can only be set while
 * it is stopped. That stalls the pixel clock, so it is done rarely.
 */
static int ssd1963_refresh_setup(struct ssd1963_chip *chip)
{
	int ret = 0;

	ssd1963_go_slow(chip);
	if (ssd1963_relock_due(chip)) {
		chip->stats.relocks++;
		ret = ssd1963_send_byte(chip, SSD1963_SET_PLL, 0) ?: ssd1963_start_pll(chip);
	}
	ssd1963_go_fast(chip);

	return ret ?: ssd1963_write_setup(chip);
}

static void ssd1963_refresh_band(struct ssd1963_chip *chip, struct star_update *update)
{
	unsigned int height = update->glass.height;
	u32 pixel_ns = max(ssd1963_cycle_ns(chip), 1U) * ssd1963_words_per_pixel(chip);
	unsigned int rows = SSD1963_BAND_NS / update->glass.width / pixel_ns;

	rows = clamp(rows, 1U, DIV_ROUND_UP(height, SSD1963_MIN_BANDS));
	rows = min(rows, height - chip->check_row);
	star_update_invalidate(update, chip->check_row, chip->check_row + rows);

	chip->stats.rows_refreshed += rows;
	chip->check_row = (chip->check_row + rows) % height;
}

/**
 * ssd1963_check - look the chip over, and a band of its picture
 * @chip: a started chip
 * @update: the rows that need sending again are marked stale in it
 * @pause_ms: receives the time until the next check is due
 *
 * Return: 0, or an error if the chip must be started again.
 */
int ssd1963_check(struct ssd1963_chip *chip, struct star_update *update,
		  unsigned int *pause_ms)
{
	ktime_t start = ktime_get();
	s64 took_us;
	int ret;

	if (ssd1963_bus_can_read(&chip->bus)) {
		ret = ssd1963_check_pll(chip) ?: ssd1963_check_setup(chip, update) ?:
		      ssd1963_check_band(chip, update, start);
	} else {
		ret = ssd1963_refresh_setup(chip);
		ssd1963_refresh_band(chip, update);
	}

	took_us = ktime_us_delta(ktime_get(), start);
	*pause_ms = clamp_t(s64, div_s64(took_us * SSD1963_PAUSE_FACTOR, USEC_PER_MSEC),
			    SSD1963_MIN_PAUSE_MS, SSD1963_MAX_PAUSE_MS);

	return ret;
}
