// SPDX-License-Identifier: GPL-2.0-only
/*
 * Resetting, starting and stopping the chip, and switching its backlight.
 *
 * mipi_dbi's own reset helpers do not fit: their pulse is too short for this
 * chip, and they know nothing of its PLL.
 */

#include <linux/delay.h>

#include <video/mipi_display.h>

#include "../common/star-health.h"
#include "../common/star-reset.h"
#include "../compat/compat-gpio.h"
#include "ssd1963-bus.h"
#include "ssd1963-regs.h"
#include "ssd1963.h"

/* The datasheet asks for a pulse of 100 us. */
#define SSD1963_RESET_PULSE_US	200
/* The datasheet gives no wait after that pulse. Other drivers wait 20 to 100 ms. */
#define SSD1963_RECOVER_US	100000
/* The datasheet asks for 5 ms after a soft reset, and after the command to sleep. */
#define SSD1963_SETTLE_US	20000

static int ssd1963_set_backlight_line(struct ssd1963_chip *chip, bool on)
{
	int ret = gpiod_set_value_cansleep(chip->backlight, on);

	return ret ? ssd1963_fail(chip, ret, "cannot drive BL_E (error %d)", ret) : 0;
}

static int ssd1963_hard_reset(struct ssd1963_chip *chip)
{
	int ret;

	if (!chip->reset)
		return 0;

	ret = star_reset_pulse(chip->reset, SSD1963_RESET_PULSE_US);
	fsleep(SSD1963_RECOVER_US);

	return ret ? ssd1963_fail(chip, ret, "cannot drive RST (error %d)", ret) : 0;
}

static int ssd1963_soft_reset(struct ssd1963_chip *chip)
{
	int ret = ssd1963_send(chip, MIPI_DCS_SOFT_RESET);

	fsleep(SSD1963_SETTLE_US);

	return ret;
}

/* Reset the chip's registers, and move it from any clock to the configured PLL. */
static int ssd1963_restart_pll(struct ssd1963_chip *chip)
{
	int ret;

	/* A soft reset leaves the PLL running, and its rate cannot change while it runs. */
	ret = ssd1963_pll_stop(chip);
	if (ret)
		return ret;

	ret = ssd1963_soft_reset(chip);
	if (ret)
		return ret;

	ret = ssd1963_pll_start(chip);
	if (ret)
		return ret;

	return ssd1963_soft_reset(chip);
}

/* A lock flag that stays clear means a garbled command, or else a flag of no use. */
static int ssd1963_init_clock(struct ssd1963_chip *chip)
{
	unsigned int try;
	int ret;

	for (try = 0; try < 2; try++) {
		ret = ssd1963_restart_pll(chip);
		if (ret || !ssd1963_can_read(chip))
			return ret;

		ret = ssd1963_pll_verify_lock(chip);
		if (ret < 0)
			return ret;
		if (ret != SSD1963_MISMATCH)
			return 0;
	}

	ssd1963_pll_ignore_lock(chip);

	return 0;
}

static int ssd1963_hw_init(struct ssd1963_chip *chip)
{
	bool test = ssd1963_reads_back(chip);
	int ret;

	if (test) {
		ret = ssd1963_identify(chip);
		if (ret)
			return ret;

		/*
		 * Test DB7-0 early. A bad line can turn a write command into a
		 * read, and then the host and the chip both drive the bus.
		 */
		ret = ssd1963_test_command_lines(chip);
		if (ret)
			return ret;
	}

	ret = ssd1963_init_clock(chip);
	if (ret)
		return ret;

	ssd1963_set_fast_timing(chip);
	ret = ssd1963_write_config(chip);
	if (ret || !test)
		return ret;

	ret = ssd1963_test_pixel_lines(chip);
	if (!ret && chip->ladder.fast_read_failed)
		ssd1963_slow_down_reads(chip);
	chip->ladder.fast_read_failed = false;

	return ret;
}

static int ssd1963_try_start(struct ssd1963_chip *chip)
{
	int ret;

	ssd1963_set_slow_timing(chip);
	ret = ssd1963_bus_idle(&chip->bus);
	if (ret)
		return ssd1963_fail(chip, ret, "cannot drive the bus (error %d)", ret);

	ret = ssd1963_set_backlight_line(chip, 0);
	if (ret)
		return ret;

	ret = ssd1963_hard_reset(chip);
	if (ret)
		return ret;

	return ssd1963_hw_init(chip);
}

/*
 * Both attempts at a start have failed with @err. Carry on with less, unless the
 * fault is certain or the chip has never answered.
 */
static int ssd1963_start_degraded(struct ssd1963_chip *chip, int err)
{
	/* A steady mismatch at the slow timing is not a matter of read speed. */
	if (err == SSD1963_ERR_MISMATCH) {
		star_degrade(chip->health, STAR_FEATURE_WRITE_SPEED, NULL,
			     "writes fail at cycle-ns=%u, so they are slowed: shorten the wires",
			     chip->panel.cycle_ns);
		err = ssd1963_try_start(chip);
		if (!err)
			return 0;
		star_restore(chip->health, STAR_FEATURE_WRITE_SPEED);
	}

	if (err == SSD1963_ERR_MISMATCH || err == SSD1963_ERR_UNSTABLE)
		ssd1963_go_write_only(chip, STAR_FEATURE_READ_BACK);
	else if (err == SSD1963_ERR_NO_ANSWER && chip->ladder.identified)
		ssd1963_go_write_only(chip, STAR_FEATURE_READS);
	else
		return err;

	return ssd1963_try_start(chip);
}

/* Initialise the chip from any state, leaving the display and the backlight off. */
int ssd1963_start(struct ssd1963_chip *chip)
{
	int ret;

	chip->setup.regs[SSD1963_REG_PWM][SSD1963_PWM_DUTY_BYTE] = 0;
	chip->active = false;
	chip->was_blanked = false;
	chip->started = true;
	ssd1963_ladder_reset(chip);

	ret = ssd1963_try_start(chip);
	if (!ret)
		return 0;

	/* Retry, so that one glitch neither fails the probe nor costs any speed. */
	fsleep(SSD1963_SETTLE_US);
	ssd1963_ladder_reset(chip);
	ret = ssd1963_try_start(chip);
	if (ret)
		return ssd1963_start_degraded(chip, ret);

	chip->stats.recovered_start++;

	return 0;
}

/*
 * Put the chip to sleep, and hold it in reset if RST is wired. Deep sleep is not
 * used, because a chip with neither RD nor RST could not be woken from it.
 */
void ssd1963_stop(struct ssd1963_chip *chip)
{
	if (!chip->started)
		return;
	chip->started = false;

	/* Ignore errors: any step that works helps to darken the screen. */
	ssd1963_set_slow_timing(chip);
	ssd1963_set_brightness(chip, 0);
	ssd1963_set_active(chip, false);
	ssd1963_send(chip, MIPI_DCS_ENTER_SLEEP_MODE);
	fsleep(SSD1963_SETTLE_US);
	gpiod_set_value_cansleep(chip->reset, 1);
	/* An unbind releases RST next, which must not cut the pulse short. */
	fsleep(SSD1963_RESET_PULSE_US);
}

/*
 * BL_E is on at any @level above 0. If the chip's PWM output is in use, @level is
 * also its duty cycle. An error with BL_E does not keep the PWM from being set.
 */
int ssd1963_set_brightness(struct ssd1963_chip *chip, unsigned int level)
{
	int line_ret, ret;

	line_ret = ssd1963_set_backlight_line(chip, level > 0);

	if (chip->panel.pwm_hz) {
		chip->setup.regs[SSD1963_REG_PWM][SSD1963_PWM_DUTY_BYTE] = level;
		ret = ssd1963_write_reg(chip, SSD1963_REG_PWM);
		if (ret)
			return ret;
	}

	return line_ret;
}
