// SPDX-License-Identifier: GPL-2.0-only
/*
 * The registers that hold the set-up: video, backlight and touch. One list
 * serves to write them, to check them and to repair them.
 */

#include <linux/bits.h>
#include <linux/bug.h>
#include <linux/errno.h>
#include <linux/limits.h>

#include <asm/byteorder.h>

#include "eve-regs.h"
#include "eve-setup.h"
#include "eve.h"

/*
 * The marker shows that the chip has not been reset. It is kept in a register
 * that nothing else uses and a reset clears. Its value is a display list NOP,
 * with bits that no stuck or idle line could give.
 */
#define EVE_MARKER_REG		EVE_REG_MACRO_1
#define EVE_MARKER		EVE_DL(0x2d, 0x5a17c3)

/* The low bits are the levels of the general-purpose pins. */
#define EVE_GPIOX_SETUP		GENMASK(15, 9)

static void eve_setup_add(struct eve_device *eve, u32 address, u32 mask, u32 value)
{
	if (!WARN_ON(eve->num_settings == EVE_MAX_SETTINGS))
		eve->settings[eve->num_settings++] = (struct eve_setting){ address, value, mask };
}

static u32 eve_setup_duty(const struct eve_device *eve, unsigned int level)
{
	return eve->board.backlight_active_low ? EVE_PWM_DUTY_MAX - level : level;
}

static void eve_setup_add_axis(struct eve_device *eve, u32 cycle_reg,
			       const struct eve_axis *axis)
{
	const u32 values[] = {
		axis->total, eve_axis_offset(axis), axis->active, 0, eve_axis_sync(axis),
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(values); i++)
		eve_setup_add(eve, cycle_reg + i * sizeof(u32), GENMASK(11, 0), values[i]);
}

static void eve_setup_add_touch(struct eve_device *eve)
{
	bool on = eve->touch.enabled && eve->chip->resistive;

	eve_setup_add(eve, EVE_REG_TOUCH_MODE, GENMASK(1, 0),
		      on ? EVE_TOUCH_MODE_CONTINUOUS : EVE_TOUCH_MODE_OFF);
	if (on) {
		eve_setup_add(eve, EVE_REG_TOUCH_ADC_MODE, BIT(0), EVE_TOUCH_ADC_DIFFERENTIAL);
		eve_setup_add(eve, EVE_REG_TOUCH_RZTHRESH, U16_MAX, eve->touch.pen.threshold);
		eve_setup_add(eve, EVE_REG_CPURESET, EVE_CPURESET_TOUCH, 0);
	}

	eve_setup_add(eve, EVE_REG_INT_EN, BIT(0), on);
	eve_setup_add(eve, EVE_REG_INT_MASK, U8_MAX, on ? EVE_INT_TOUCH : 0);
}

static void eve_setup_add_video(struct eve_device *eve)
{
	const struct eve_board *board = &eve->board;

	eve_setup_add_axis(eve, EVE_REG_HCYCLE, &board->timing.h);
	eve_setup_add_axis(eve, EVE_REG_VCYCLE, &board->timing.v);
	if (eve->chip->bt81x)
		eve_setup_add(eve, EVE_REG_ADAPTIVE_FRAMERATE, BIT(0), 0);
	if (eve->clocks.pclk_freq)
		eve_setup_add(eve, EVE_REG_PCLK_FREQ, GENMASK(11, 0), eve->clocks.pclk_freq);

	eve_setup_add(eve, EVE_REG_ROTATE, GENMASK(2, 0), 0);
	eve_setup_add(eve, EVE_REG_OUTBITS, GENMASK(8, 0),
		      eve->chip->rgb666 ? EVE_OUTBITS_666 : EVE_OUTBITS_888);
	/* RGB565 loses nothing on six bits a colour, so dither would only add noise. */
	eve_setup_add(eve, EVE_REG_DITHER, BIT(0), 0);
	eve_setup_add(eve, EVE_REG_SWIZZLE, EVE_SWIZZLE_MAX, board->swizzle);
	eve_setup_add(eve, EVE_REG_CSPREAD, BIT(0), board->cspread);
	eve_setup_add(eve, EVE_REG_PCLK_POL, BIT(0), board->falling_edge);
	eve_setup_add(eve, EVE_REG_PCLK, U8_MAX, eve->clocks.pclk);
}

static void eve_setup_build(struct eve_device *eve)
{
	eve->num_settings = 0;
	eve_setup_add(eve, EVE_REG_FREQUENCY, GENMASK(27, 0),
		      eve->clocks.multiplier * EVE_OSCILLATOR_HZ);
	eve_setup_add(eve, EVE_REG_VOL_PB, U8_MAX, 0);
	eve_setup_add(eve, EVE_REG_VOL_SOUND, U8_MAX, 0);
	eve_setup_add_touch(eve);

	/* DISP enables the PWM pin, so set the duty to off before it. REG_PCLK comes last. */
	eve_setup_add(eve, EVE_REG_PWM_HZ, GENMASK(13, 0), eve->board.backlight_hz);
	eve_setup_add(eve, EVE_REG_PWM_DUTY, U8_MAX, eve_setup_duty(eve, 0));
	eve_setup_add(eve, EVE_REG_GPIOX_DIR, U16_MAX, EVE_GPIOX_DISP);
	eve_setup_add(eve, EVE_REG_GPIOX, EVE_GPIOX_SETUP, EVE_GPIOX_DISP);
	eve_setup_add_video(eve);
}

/* Write everything to a chip that has just been reset, and start the video. */
int eve_setup_write(struct eve_device *eve)
{
	const __le32 black[] = { cpu_to_le32(EVE_DL_CLEAR), cpu_to_le32(EVE_DL_DISPLAY) };
	struct eve_spi *bus = &eve->bus;
	unsigned int i;
	u32 swap;
	int ret;

	eve_setup_build(eve);

	ret = eve_spi_write(bus, EVE_RAM_DL, black, sizeof(black));
	if (ret)
		return ret;

	ret = eve_spi_write32(bus, EVE_REG_DLSWAP, EVE_DLSWAP_FRAME);
	if (ret)
		return ret;

	for (i = 0; i < eve->num_settings; i++) {
		ret = eve_spi_write32(bus, eve->settings[i].address, eve->settings[i].value);
		if (ret)
			return ret;
	}

	ret = eve_spi_write32(bus, EVE_MARKER_REG, EVE_MARKER);
	if (ret)
		return ret;

	ret = eve_spi_poll(bus, EVE_REG_DLSWAP, GENMASK(1, 0), 0, &swap);
	if (ret == -ETIME)
		return eve_fail(eve, -EIO,
				"the video does not start: check the MOSI wire and the 3.3 V supply");

	return ret;
}

/* Set @intact to whether the chip has not been reset since eve_setup_write(). */
int eve_setup_is_intact(struct eve_device *eve, bool *intact)
{
	u32 marker;
	int ret;

	ret = eve_spi_read32(&eve->bus, EVE_MARKER_REG, &marker);
	if (ret)
		return ret;

	/* One garbled read must not cause a reset, so read again. */
	if (marker != EVE_MARKER) {
		ret = eve_spi_read32(&eve->bus, EVE_MARKER_REG, &marker);
		if (ret)
			return ret;
		if (marker == EVE_MARKER)
			eve->health.misreads++;
	}

	*intact = marker == EVE_MARKER;

	return 0;
}

static bool eve_setting_matches(const struct eve_setting *setting, u32 value)
{
	return (value & setting->mask) == setting->value;
}

/* A register has read wrong. Read it again, and rewrite it if it still does. */
static int eve_setting_repair(struct eve_device *eve, const struct eve_setting *setting)
{
	struct eve_spi *bus = &eve->bus;
	u32 value;
	int ret;

	ret = eve_spi_read32(bus, setting->address, &value);
	if (ret)
		return ret;

	if (eve_setting_matches(setting, value)) {
		eve->health.misreads++;
		return 0;
	}

	ret = eve_spi_write32(bus, setting->address, setting->value);
	if (ret)
		return ret;

	ret = eve_spi_read32(bus, setting->address, &value);
	if (ret)
		return ret;

	if (!eve_setting_matches(setting, value))
		return eve_fail(eve, -EIO,
				"register %#x reads %#x after %#x was written: check the SPI wires",
				setting->address, value, setting->value);

	eve->health.registers++;

	return 0;
}

/* How many settings from @first on have consecutive addresses, and so can share a read. */
static unsigned int eve_setup_count_adjacent(const struct eve_device *eve, unsigned int first)
{
	const struct eve_setting *run = &eve->settings[first];
	unsigned int n = 1;

	while (first + n < eve->num_settings &&
	       run[n].address == run[0].address + n * sizeof(u32))
		n++;

	return n;
}

/* Check all settings and rewrite wrong ones. Returns how many read wrong, or an error. */
int eve_setup_repair(struct eve_device *eve)
{
	__le32 values[EVE_MAX_SETTINGS];
	unsigned int i, n;
	int ret, wrong = 0;

	for (i = 0; i < eve->num_settings; i += n) {
		n = eve_setup_count_adjacent(eve, i);
		ret = eve_spi_read(&eve->bus, eve->settings[i].address, &values[i],
				   n * sizeof(*values));
		if (ret)
			return ret;
	}

	for (i = 0; i < eve->num_settings; i++) {
		if (eve_setting_matches(&eve->settings[i], le32_to_cpu(values[i])))
			continue;

		ret = eve_setting_repair(eve, &eve->settings[i]);
		if (ret)
			return ret;
		wrong++;
	}

	return wrong;
}

/* Write a setting and verify it at once, as no periodic check runs while blanked. */
static int eve_setting_write_verify(struct eve_device *eve, const struct eve_setting *setting)
{
	u32 value;
	int ret;

	ret = eve_spi_write32(&eve->bus, setting->address, setting->value);
	if (ret)
		return ret;

	ret = eve_spi_read32(&eve->bus, setting->address, &value);
	if (ret || eve_setting_matches(setting, value))
		return ret;

	return eve_setting_repair(eve, setting);
}

int eve_setup_set_brightness(struct eve_device *eve, unsigned int level)
{
	struct eve_setting *setting = eve->settings;

	while (setting->address != EVE_REG_PWM_DUTY)
		setting++;
	setting->value = eve_setup_duty(eve, level);

	return eve_setting_write_verify(eve, setting);
}

/*
 * Turn the backlight off, whether or not the chip has been set up. DISP must be
 * high for that: while it is low, so is the PWM pin.
 */
int eve_setup_backlight_off(struct eve_device *eve)
{
	const struct eve_setting duty = { EVE_REG_PWM_DUTY, eve_setup_duty(eve, 0), U8_MAX };
	const struct eve_setting disp = { EVE_REG_GPIOX, EVE_GPIOX_DISP, EVE_GPIOX_SETUP };
	int ret;

	ret = eve_setting_write_verify(eve, &duty);
	if (ret)
		return ret;

	return eve_setting_write_verify(eve, &disp);
}
