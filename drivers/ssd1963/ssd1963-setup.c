// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writes the register values that ssd1963-timing.c has computed, and reads them
 * back for comparison.
 */

#include <linux/array_size.h>
#include <linux/bits.h>

#include <video/mipi_display.h>

#include "ssd1963-regs.h"
#include "ssd1963.h"

/* The settings are each &enum ssd1963_reg, and then two that commands switch bit by bit. */
enum {
	SSD1963_SETTING_POWER_MODE = SSD1963_NUM_REGS,
	SSD1963_SETTING_DISPLAY_MODE,
	SSD1963_NUM_SETTINGS
};

/**
 * struct ssd1963_reg_info - how to write and read a register
 * @set: the command that writes the register
 * @len: the number of parameters of @set
 * @get: the command that reads the register, or 0 if there is none
 * @get_len: the number of bytes that @get returns
 * @mask: the bits of those bytes that read back as written and affect the picture
 */
struct ssd1963_reg_info {
	u8 set;
	u8 len;
	u8 get;
	u8 get_len;
	u8 mask[SSD1963_REG_SIZE];
};

static const struct ssd1963_reg_info ssd1963_regs[SSD1963_NUM_SETTINGS] = {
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
	[SSD1963_SETTING_POWER_MODE] = {
		.get = MIPI_DCS_GET_POWER_MODE, .get_len = 1,
		.mask = { SSD1963_POWER_IDLE | SSD1963_POWER_PARTIAL | SSD1963_POWER_DISPLAY_ON },
	},
	[SSD1963_SETTING_DISPLAY_MODE] = {
		.get = MIPI_DCS_GET_DISPLAY_MODE, .get_len = 1,
		.mask = { SSD1963_DISPLAY_SCROLLING | SSD1963_DISPLAY_INVERTED },
	},
};

int ssd1963_write_reg(struct ssd1963_chip *chip, enum ssd1963_reg reg)
{
	return ssd1963_command(chip, ssd1963_regs[reg].set, chip->setup.regs[reg],
			       ssd1963_regs[reg].len);
}

/*
 * Display on also ends sleep. The command to exit sleep is not used, because it
 * would show stale frame memory.
 */
int ssd1963_set_active(struct ssd1963_chip *chip, bool active)
{
	chip->active = active;

	return ssd1963_send(chip, active ? MIPI_DCS_SET_DISPLAY_ON : MIPI_DCS_SET_DISPLAY_OFF);
}

/* Write the registers from @first on, and then switch the modes. */
static int ssd1963_write_from(struct ssd1963_chip *chip, enum ssd1963_reg first)
{
	static const u8 modes[] = {
		MIPI_DCS_ENTER_NORMAL_MODE, MIPI_DCS_EXIT_INVERT_MODE, MIPI_DCS_EXIT_IDLE_MODE,
	};
	unsigned int i;
	int ret;

	for (i = first; i < SSD1963_NUM_REGS; i++) {
		ret = ssd1963_write_reg(chip, i);
		if (ret)
			return ret;
	}

	for (i = 0; i < ARRAY_SIZE(modes); i++) {
		ret = ssd1963_send(chip, modes[i]);
		if (ret)
			return ret;
	}

	return ssd1963_set_active(chip, chip->active);
}

/* Write everything but the PLL. */
int ssd1963_write_config(struct ssd1963_chip *chip)
{
	return ssd1963_write_from(chip, 0);
}

/* Write everything but the PLL and the panel's timing. */
int ssd1963_write_modes(struct ssd1963_chip *chip)
{
	return ssd1963_write_from(chip, SSD1963_NUM_TIMING_REGS);
}

static int ssd1963_verify_setting(struct ssd1963_chip *chip, unsigned int setting)
{
	const struct ssd1963_reg_info *info = &ssd1963_regs[setting];
	u8 mode = 0;
	const u8 *expected = setting < SSD1963_NUM_REGS ? chip->setup.regs[setting] : &mode;

	if (!info->get)
		return SSD1963_MATCH;

	if (setting == SSD1963_SETTING_POWER_MODE && chip->active)
		mode = SSD1963_POWER_DISPLAY_ON;

	return ssd1963_verify(chip, info->get, expected, info->mask, info->get_len);
}

/* On success, @wrong has a bit for each setting that is confirmed not to read as written. */
int ssd1963_verify_config(struct ssd1963_chip *chip, u32 *wrong)
{
	unsigned int setting;
	int ret;

	*wrong = 0;
	for (setting = 0; setting < SSD1963_NUM_SETTINGS; setting++) {
		ret = ssd1963_verify_setting(chip, setting);
		if (ret < 0)
			return ret;
		if (ret == SSD1963_MISMATCH)
			*wrong |= BIT(setting);
	}

	return 0;
}

/* The command that reads a setting, given by its bit in ssd1963_verify_config()'s mask. */
u8 ssd1963_setting_command(unsigned int setting)
{
	return ssd1963_regs[setting].get;
}
