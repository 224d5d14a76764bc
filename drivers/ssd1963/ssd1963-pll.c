// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chip's PLL.
 *
 * After a hard reset the system clock is the reference clock. The PLL is given
 * its rate while stopped, then started, and selected as the system clock once it
 * has locked.
 */

#include <linux/delay.h>
#include <linux/ktime.h>

#include "../common/star-health.h"
#include "ssd1963-regs.h"
#include "ssd1963.h"

/* The datasheet asks for 100 us. Without RD, this one wait has to be enough. */
#define SSD1963_PLL_LOCK_US	1000
#define SSD1963_PLL_LOCK_TRIES	100

static int ssd1963_pll_verify_dividers(struct ssd1963_chip *chip, const u8 *expected)
{
	static const u8 mask[] = { 0xff, SSD1963_PLL_N_MASK, 0 };

	return ssd1963_verify(chip, SSD1963_GET_PLL_MN, expected, mask, sizeof(mask));
}

/* Compare the dividers with those that were configured. */
int ssd1963_pll_verify_rate(struct ssd1963_chip *chip)
{
	return ssd1963_pll_verify_dividers(chip, chip->setup.pll);
}

/* Compare the dividers with those that a hard reset leaves. */
int ssd1963_pll_verify_reset(struct ssd1963_chip *chip)
{
	static const u8 defaults[] = { 0x2d, 0x03, 0x00 };

	return ssd1963_pll_verify_dividers(chip, defaults);
}

int ssd1963_pll_verify_lock(struct ssd1963_chip *chip)
{
	return ssd1963_verify_byte(chip, SSD1963_GET_PLL_STATUS, SSD1963_PLL_LOCKED,
				   SSD1963_PLL_LOCKED);
}

void ssd1963_pll_ignore_lock(struct ssd1963_chip *chip)
{
	star_degrade(chip->health, STAR_FEATURE_PLL_LOCK, NULL,
		     "the PLL reports no lock, which is ignored: is the reference clock %u Hz?",
		     chip->panel.reference_hz);
}

/*
 * The lock flag can only end the wait early, and a time-out is no error: the
 * datasheet does not say that the flag rises before the PLL is selected.
 */
static int ssd1963_pll_wait_for_lock(struct ssd1963_chip *chip)
{
	unsigned int try;
	u8 status;
	int ret;

	for (try = 0; try < SSD1963_PLL_LOCK_TRIES; try++) {
		fsleep(SSD1963_PLL_LOCK_US);
		if (!ssd1963_can_read(chip))
			break;

		ret = ssd1963_command(chip, SSD1963_GET_PLL_STATUS, &status, 1);
		if (ret || status & SSD1963_PLL_LOCKED)
			return ret;
	}

	return 0;
}

static int ssd1963_pll_write_rate(struct ssd1963_chip *chip)
{
	return ssd1963_command(chip, SSD1963_SET_PLL_MN, chip->setup.pll, sizeof(chip->setup.pll));
}

/* Dividers that read back wrong are written once more, and then trusted. */
static int ssd1963_pll_set_rate(struct ssd1963_chip *chip)
{
	int ret;

	ret = ssd1963_pll_write_rate(chip);
	if (ret || !ssd1963_can_read(chip))
		return ret;

	ret = ssd1963_pll_verify_rate(chip);
	if (ret < 0)
		return ret;

	return ret == SSD1963_MATCH ? 0 : ssd1963_pll_write_rate(chip);
}

bool ssd1963_pll_relock_due(const struct ssd1963_chip *chip)
{
	return chip->panel.relock_ms && ktime_after(ktime_get(), chip->relock_at);
}

/* Make the PLL, which must be locked, the system clock. */
int ssd1963_pll_select(struct ssd1963_chip *chip)
{
	chip->relock_at = ktime_add_ms(ktime_get(), chip->panel.relock_ms);

	return ssd1963_send_byte(chip, SSD1963_SET_PLL,
				 SSD1963_PLL_ENABLE | SSD1963_PLL_SYSTEM_CLOCK);
}

/* Start the PLL, which must be stopped, and make it the system clock. */
int ssd1963_pll_start(struct ssd1963_chip *chip)
{
	int ret;

	ret = ssd1963_pll_set_rate(chip);
	if (ret)
		return ret;

	ret = ssd1963_send_byte(chip, SSD1963_SET_PLL, SSD1963_PLL_ENABLE);
	if (ret)
		return ret;

	ret = ssd1963_pll_wait_for_lock(chip);
	if (ret)
		return ret;

	return ssd1963_pll_select(chip);
}

/* Stop the PLL, and go back to the reference clock. */
int ssd1963_pll_stop(struct ssd1963_chip *chip)
{
	return ssd1963_send_byte(chip, SSD1963_SET_PLL, 0);
}
