// SPDX-License-Identifier: GPL-2.0-only
/*
 * Starting and stopping the chip, and its registers.
 *
 * mipi_dbi's own reset helpers do not fit: their pulse is too short for this
 * chip, and they know nothing of its PLL.
 */

#include <linux/array_size.h>
#include <linux/delay.h>
#include <linux/errno.h>
#include <linux/string.h>

#include <video/mipi_display.h>

#include "../compat/compat-gpio.h"
#include "ssd1963-chip.h"

/* The datasheet asks for 100 us each. */
#define SSD1963_RESET_PULSE_US	200
#define SSD1963_PLL_LOCK_US	1000
/* After a soft reset, or on the way to sleep. */
#define SSD1963_SETTLE_US	5000
/* After a reset, or a switch to the reference clock. The datasheet is silent. */
#define SSD1963_RECOVER_US	20000
#define SSD1963_PLL_LOCK_TRIES	100

/**
 * struct ssd1963_reg_info - how a register is reached
 * @set: the command that writes it
 * @len: its parameters
 * @get: the command that reads it, or 0
 * @get_len: the bytes of the answer
 * @mask: the bits of these that repeat what was written, and matter
 */
struct ssd1963_reg_info {
	u8 set;
	u8 len;
	u8 get;
	u8 get_len;
	u8 mask[SSD1963_REG_SIZE];
};

static const struct ssd1963_reg_info ssd1963_regs[SSD1963_NUM_REGS] = {
	[SSD1963_REG_LSHIFT] = {
		SSD1963_SET_LSHIFT_FREQ, 3, SSD1963_GET_LSHIFT_FREQ, 3,
		{ 0x0f, 0xff, 0xff },
	},
	[SSD1963_REG_LCD_MODE] = {
		SSD1963_SET_LCD_MODE, 7, SSD1963_GET_LCD_MODE, 7,
		{ 0x3f, 0x60, 0x07, 0xff, 0x07, 0xff },
	},
	[SSD1963_REG_HORI] = {
		SSD1963_SET_HORI_PERIOD, 8, SSD1963_GET_HORI_PERIOD, 8,
		{ 0x07, 0xff, 0x07, 0xff, 0x7f, 0x07, 0xff },
	},
	[SSD1963_REG_VERT] = {
		SSD1963_SET_VERT_PERIOD, 7, SSD1963_GET_VERT_PERIOD, 7,
		{ 0x07, 0xff, 0x07, 0xff, 0x7f, 0x07, 0xff },
	},
	[SSD1963_REG_PIXEL] = {
		SSD1963_SET_PIXEL_INTERFACE, 1, SSD1963_GET_PIXEL_INTERFACE, 1, { 0x07 },
	},
	[SSD1963_REG_ADDRESS] = {
		MIPI_DCS_SET_ADDRESS_MODE, 1, MIPI_DCS_GET_ADDRESS_MODE, 1, { 0xfc },
	},
	[SSD1963_REG_GPIO_VALUE] = { SSD1963_SET_GPIO_VALUE, 1 },
	[SSD1963_REG_GPIO_CONF] = {
		SSD1963_SET_GPIO_CONF, 2, SSD1963_GET_GPIO_CONF, 2, { 0xff, 0x01 },
	},
	[SSD1963_REG_POST_PROC] = {
		SSD1963_SET_POST_PROC, 4, SSD1963_GET_POST_PROC, 4, { [3] = 0x01 },
	},
	[SSD1963_REG_DBC] = {
		SSD1963_SET_DBC_CONF, 1, SSD1963_GET_DBC_CONF, 1, { 0x41 },
	},
	[SSD1963_REG_PWM] = {
		SSD1963_SET_PWM_CONF, 6, SSD1963_GET_PWM_CONF, 7, { 0xff, 0xff, 0x09 },
	},
};

int ssd1963_write_reg(struct ssd1963_chip *chip, enum ssd1963_reg reg)
{
	return ssd1963_command(chip, ssd1963_regs[reg].set, chip->setup.regs[reg],
			       ssd1963_regs[reg].len);
}

/* Write all but the PLL. A chip that holds the same already is not disturbed. */
int ssd1963_write_setup(struct ssd1963_chip *chip)
{
	enum ssd1963_reg reg;
	int ret = 0;

	for (reg = 0; reg < SSD1963_NUM_REGS && !ret; reg++)
		ret = ssd1963_write_reg(chip, reg);

	return ret ?: ssd1963_send(chip, MIPI_DCS_ENTER_NORMAL_MODE) ?:
	       ssd1963_send(chip, MIPI_DCS_EXIT_INVERT_MODE) ?:
	       ssd1963_send(chip, MIPI_DCS_EXIT_IDLE_MODE) ?:
	       ssd1963_set_active(chip, chip->active);
}

/* Returns 1 if the answer to a command differs from what is wanted. */
static int ssd1963_verify(struct ssd1963_chip *chip, u8 code, const u8 *want,
			  const u8 *mask, size_t len)
{
	u8 got[SSD1963_REG_SIZE];
	size_t i;
	int ret;

	ret = ssd1963_command(chip, code, got, len);
	for (i = 0; i < len && !ret; i++)
		ret = !!((got[i] ^ want[i]) & mask[i]);

	return ret;
}

static int ssd1963_verify_byte(struct ssd1963_chip *chip, u8 code, u8 want, u8 mask)
{
	return ssd1963_verify(chip, code, &want, &mask, 1);
}

/* Return: 0 if the chip holds what ssd1963_write_setup() writes, 1 if not, or an error. */
int ssd1963_verify_setup(struct ssd1963_chip *chip)
{
	enum ssd1963_reg reg;
	int ret;

	ret = ssd1963_verify_byte(chip, MIPI_DCS_GET_POWER_MODE,
				  chip->active ? SSD1963_POWER_DISPLAY_ON : 0,
				  SSD1963_POWER_IDLE | SSD1963_POWER_PARTIAL |
				  SSD1963_POWER_DISPLAY_ON) ?:
	      ssd1963_verify_byte(chip, MIPI_DCS_GET_DISPLAY_MODE, 0,
				  SSD1963_DISPLAY_SCROLLING | SSD1963_DISPLAY_INVERTED);

	for (reg = 0; reg < SSD1963_NUM_REGS && !ret; reg++) {
		const struct ssd1963_reg_info *info = &ssd1963_regs[reg];

		if (info->get)
			ret = ssd1963_verify(chip, info->get, chip->setup.regs[reg],
					     info->mask, info->get_len);
	}

	return ret;
}

/* Return: 0 if the PLL is locked at the right rate, 1 if not, or an error. */
int ssd1963_verify_pll(struct ssd1963_chip *chip)
{
	static const u8 mask[] = { 0xff, SSD1963_PLL_N_MASK, 0 };

	return ssd1963_verify_byte(chip, SSD1963_GET_PLL_STATUS, SSD1963_PLL_LOCKED,
				   SSD1963_PLL_LOCKED) ?:
	       ssd1963_verify(chip, SSD1963_GET_PLL_MN, chip->setup.pll, mask,
			      sizeof(mask));
}

static int ssd1963_wait_for_pll(struct ssd1963_chip *chip)
{
	unsigned int tries = SSD1963_PLL_LOCK_TRIES;
	int ret;

	do {
		fsleep(SSD1963_PLL_LOCK_US);
		ret = ssd1963_bus_can_read(&chip->bus) ? ssd1963_verify_pll(chip) : 0;
	} while (ret > 0 && --tries);

	if (ret > 0)
		return ssd1963_fail(chip, -ETIMEDOUT,
				    "the PLL does not lock: is the reference clock %u Hz?",
				    chip->panel.reference_hz);

	return ret;
}

/* Make a locked PLL the system clock. The bus must be slow. */
int ssd1963_select_pll(struct ssd1963_chip *chip)
{
	chip->relock_at = ktime_add_ms(ktime_get(), chip->panel.relock_ms);

	return ssd1963_send_byte(chip, SSD1963_SET_PLL,
				 SSD1963_PLL_ENABLE | SSD1963_PLL_SYSTEM_CLOCK);
}

/* From a stopped PLL to running on it. The bus must be slow. */
int ssd1963_start_pll(struct ssd1963_chip *chip)
{
	return ssd1963_command(chip, SSD1963_SET_PLL_MN, chip->setup.pll,
			       sizeof(chip->setup.pll)) ?:
	       ssd1963_send_byte(chip, SSD1963_SET_PLL, SSD1963_PLL_ENABLE) ?:
	       ssd1963_wait_for_pll(chip) ?:
	       ssd1963_select_pll(chip);
}

static int ssd1963_set_line(struct ssd1963_chip *chip, struct gpio_desc *line,
			    const char *name, bool value)
{
	int ret = gpiod_set_value_cansleep(line, value);

	return ret ? ssd1963_fail(chip, ret, "cannot drive %s (error %d)", name, ret) : 0;
}

static int ssd1963_hard_reset(struct ssd1963_chip *chip)
{
	int ret;

	if (!chip->reset)
		return 0;

	ret = ssd1963_set_line(chip, chip->reset, "RST", 1);
	fsleep(SSD1963_RESET_PULSE_US);
	ret = ret ?: ssd1963_set_line(chip, chip->reset, "RST", 0);
	fsleep(SSD1963_RECOVER_US);

	return ret;
}

static int ssd1963_soft_reset(struct ssd1963_chip *chip, unsigned int wait_us)
{
	int ret = ssd1963_send(chip, MIPI_DCS_SOFT_RESET);

	fsleep(wait_us);

	return ret;
}

static int ssd1963_identify(struct ssd1963_chip *chip)
{
	/* Supplier and product; the revision and an end mark follow. */
	static const u8 want[] = { 0x01, 0x57, 0x61 };
	unsigned int try;
	u8 id[5];
	int ret;

	/* A chip in deep sleep misses the first try, whose reads wake it. */
	for (try = 0; try < 2; try++) {
		ret = ssd1963_command(chip, MIPI_DCS_READ_DDB_START, id, sizeof(id));
		if (ret || !memcmp(id, want, sizeof(want)))
			return ret;
		fsleep(SSD1963_SETTLE_US);
	}

	return ssd1963_fail(chip, -ENODEV,
			    "no SSD1963 answers (id %02x %02x %02x): check power, RST, CS, RD, WR and D/C",
			    id[0], id[1], id[2]);
}

/* The low data lines are proved first: a misread command can make two drivers fight. */
static int ssd1963_boot(struct ssd1963_chip *chip)
{
	bool can_read = ssd1963_bus_can_read(&chip->bus);
	int ret;

	if (can_read) {
		ret = ssd1963_identify(chip) ?: ssd1963_prove_commands(chip);
		if (ret)
			return ret;
	}

	/* Only RST stops the PLL, and its rate cannot change while it runs. */
	ret = ssd1963_send_byte(chip, SSD1963_SET_PLL, 0) ?:
	      ssd1963_soft_reset(chip, SSD1963_RECOVER_US) ?:
	      ssd1963_start_pll(chip) ?:
	      ssd1963_soft_reset(chip, SSD1963_SETTLE_US);
	if (ret)
		return ret;

	ssd1963_go_fast(chip);
	ret = ssd1963_write_setup(chip);
	if (!ret && can_read)
		ret = ssd1963_prove_pixels(chip);

	return ret;
}

static int ssd1963_try_start(struct ssd1963_chip *chip)
{
	int ret;

	ssd1963_go_slow(chip);
	ret = ssd1963_bus_idle(&chip->bus);
	if (ret)
		return ssd1963_fail(chip, ret, "cannot drive the bus (error %d)", ret);

	return ssd1963_set_line(chip, chip->light, "BL_E", 0) ?:
	       ssd1963_hard_reset(chip) ?: ssd1963_boot(chip);
}

/* Bring the chip from any state to set up, with display and light off. */
int ssd1963_start(struct ssd1963_chip *chip)
{
	int ret;

	chip->setup.regs[SSD1963_REG_PWM][1] = 0;
	chip->active = false;
	chip->awake = true;
	chip->strikes = 0;

	if (!ssd1963_try_start(chip))
		return 0;

	/* One glitch must neither fail the probe for good nor blame a sound wire. */
	fsleep(SSD1963_SETTLE_US);
	ret = ssd1963_try_start(chip);
	chip->stats.recovered_start += !ret;
	if (ret == -ENODEV || ret == -EILSEQ)
		ssd1963_blame_wires(chip);

	return ret;
}

/* Not deep sleep, which a chip without RD and RST never leaves. */
void ssd1963_stop(struct ssd1963_chip *chip)
{
	if (!chip->awake)
		return;
	chip->awake = false;

	/* Go on after an error: each step makes the screen darker. */
	ssd1963_go_slow(chip);
	ssd1963_set_light(chip, 0);
	ssd1963_set_active(chip, false);
	ssd1963_send(chip, MIPI_DCS_ENTER_SLEEP_MODE);
	fsleep(SSD1963_SETTLE_US);
	gpiod_set_value_cansleep(chip->reset, 1);
	/* Unbinding lets go of the line next, which must not cut the reset short. */
	fsleep(SSD1963_RESET_PULSE_US);
}

/* Display on also ends sleep; ending sleep by itself would show stale memory. */
int ssd1963_set_active(struct ssd1963_chip *chip, bool active)
{
	chip->active = active;

	return ssd1963_send(chip, active ? MIPI_DCS_SET_DISPLAY_ON : MIPI_DCS_SET_DISPLAY_OFF);
}

/* The level is the duty of the chip's PWM, if that is used. BL_E is on above 0. */
int ssd1963_set_light(struct ssd1963_chip *chip, unsigned int level)
{
	int ret = ssd1963_set_line(chip, chip->light, "BL_E", level > 0);

	if (!chip->panel.pwm_hz)
		return ret;

	chip->setup.regs[SSD1963_REG_PWM][1] = level;

	return ssd1963_write_reg(chip, SSD1963_REG_PWM) ?: ret;
}
