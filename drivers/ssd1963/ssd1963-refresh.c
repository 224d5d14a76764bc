// SPDX-License-Identifier: GPL-2.0-only
/*
 * Write-only operation: with nothing read back, the settings and a band of the
 * picture are sent again in place of each check.
 *
 * Writing the PLL or the panel's timing may disturb the scan-out. They are sent
 * again only while the display is off, unless the user has set a relock interval.
 */

#include <linux/math.h>
#include <linux/minmax.h>

#include "../display/star-frame.h"
#include "ssd1963-bus.h"
#include "ssd1963.h"

/* Undo a reset that went unseen. The PLL takes its rate only while it is stopped. */
static int ssd1963_relock(struct ssd1963_chip *chip)
{
	int ret;

	ssd1963_set_slow_timing(chip);
	ret = ssd1963_pll_stop(chip);
	if (!ret)
		ret = ssd1963_pll_start(chip);
	ssd1963_set_fast_timing(chip);

	return ret;
}

static int ssd1963_refresh_config(struct ssd1963_chip *chip)
{
	int ret;

	if (ssd1963_bus_can_read(&chip->bus) || !chip->panel.relock_ms)
		return ssd1963_write_modes(chip);

	if (ssd1963_pll_relock_due(chip)) {
		chip->stats.relocks++;
		ret = ssd1963_relock(chip);
		if (ret)
			return ret;
	}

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

int ssd1963_refresh(struct ssd1963_chip *chip, struct star_update *update)
{
	ssd1963_refresh_band(chip, update);

	return ssd1963_refresh_config(chip);
}

int ssd1963_blank(struct ssd1963_chip *chip)
{
	chip->was_blanked = true;

	return ssd1963_set_active(chip, false);
}

/* Switch the display on. Without RD, first set the chip up again while that cannot show. */
int ssd1963_unblank(struct ssd1963_chip *chip)
{
	int ret;

	if (!chip->was_blanked || ssd1963_bus_can_read(&chip->bus) ||
	    chip->health->no_checks)
		return ssd1963_set_active(chip, true);

	ret = ssd1963_relock(chip);
	if (ret)
		return ret;

	chip->active = true;

	return ssd1963_write_config(chip);
}
