// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chip's PLL.
 *
 * After a hard reset the system clock is the reference clock. The PLL is given
 * its rate while stopped, then started, and selected as the system clock once it
 * has locked.
 */

#include <linux/delay.h>
#include <linux/errno.h>
#include <linux/ktime.h>

#include "ssd1963-bus.h"
#include "ssd1963-chip.h"
#include "ssd1963-command.h"
#include "ssd1963-pll.h"
#include "ssd1963-regs.h"

/* The datasheet asks for 100 us. Without RD, this one wait has to be enough. */
#define SSD1963_PLL_LOCK_US	1000
#define SSD1963_PLL_LOCK_TRIES	100

/* On success, @locked tells whether the PLL is locked at the configured rate. */
int ssd1963_pll_verify(struct ssd1963_chip *chip, bool *locked)
{
	static const u8 mask[] = { 0xff, SSD1963_PLL_N_MASK, 0 };
	int ret;

	ret = ssd1963_verify_byte(chip, SSD1963_GET_PLL_STATUS, SSD1963_PLL_LOCKED,
				  SSD1963_PLL_LOCKED, locked);
	if (ret || !*locked)
		return ret;

	return ssd1963_verify(chip, SSD1963_GET_PLL_MN, chip->setup.pll, mask, sizeof(mask),
			      locked);
}

static int ssd1963_pll_wait_for_lock(struct ssd1963_chip *chip)
{
	unsigned int try;
	bool locked;
	int ret;

	for (try = 0; try < SSD1963_PLL_LOCK_TRIES; try++) {
		fsleep(SSD1963_PLL_LOCK_US);
		if (!ssd1963_bus_can_read(&chip->bus))
			return 0;

		ret = ssd1963_pll_verify(chip, &locked);
		if (ret || locked)
			return ret;
	}

	return ssd1963_fail(chip, -ETIMEDOUT,
			    "the PLL does not lock: is the reference clock %u Hz?",
			    chip->panel.reference_hz);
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

	ret = ssd1963_command(chip, SSD1963_SET_PLL_MN, chip->setup.pll,
			      sizeof(chip->setup.pll));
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
