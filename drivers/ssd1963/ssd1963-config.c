// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writes the register values that ssd1963-setup.c has computed, and reads them
 * back for comparison.
 */

#include <video/mipi_display.h>

#include "ssd1963-chip.h"
#include "ssd1963-command.h"
#include "ssd1963-config.h"
#include "ssd1963-regs.h"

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

/*
 * Display on also ends sleep. The command to exit sleep is not used, because it
 * would show stale frame memory.
 */
int ssd1963_set_active(struct ssd1963_chip *chip, bool active)
{
	chip->active = active;

	return ssd1963_send(chip, active ? MIPI_DCS_SET_DISPLAY_ON : MIPI_DCS_SET_DISPLAY_OFF);
}

/* Write everything but the PLL. On a chip that is already configured, nothing shows. */
int ssd1963_write_config(struct ssd1963_chip *chip)
{
	enum ssd1963_reg reg;
	int ret;

	for (reg = 0; reg < SSD1963_NUM_REGS; reg++) {
		ret = ssd1963_write_reg(chip, reg);
		if (ret)
			return ret;
	}

	return ssd1963_send(chip, MIPI_DCS_ENTER_NORMAL_MODE) ?:
	       ssd1963_send(chip, MIPI_DCS_EXIT_INVERT_MODE) ?:
	       ssd1963_send(chip, MIPI_DCS_EXIT_IDLE_MODE) ?:
	       ssd1963_set_active(chip, chip->active);
}

/* On success, @match tells whether the chip holds what ssd1963_write_config() writes. */
int ssd1963_verify_config(struct ssd1963_chip *chip, bool *match)
{
	enum ssd1963_reg reg;
	int ret;

	ret = ssd1963_verify_byte(chip, MIPI_DCS_GET_POWER_MODE,
				  chip->active ? SSD1963_POWER_DISPLAY_ON : 0,
				  SSD1963_POWER_IDLE | SSD1963_POWER_PARTIAL |
				  SSD1963_POWER_DISPLAY_ON, match);
	if (ret || !*match)
		return ret;

	ret = ssd1963_verify_byte(chip, MIPI_DCS_GET_DISPLAY_MODE, 0,
				  SSD1963_DISPLAY_SCROLLING | SSD1963_DISPLAY_INVERTED, match);
	if (ret || !*match)
		return ret;

	for (reg = 0; reg < SSD1963_NUM_REGS; reg++) {
		const struct ssd1963_reg_info *info = &ssd1963_regs[reg];

		if (!info->get)
			continue;

		ret = ssd1963_verify(chip, info->get, chip->setup.regs[reg], info->mask,
				     info->get_len, match);
		if (ret || !*match)
			return ret;
	}

	return 0;
}
