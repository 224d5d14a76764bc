// SPDX-License-Identifier: GPL-2.0-only
/*
 * The registers that hold the set-up: video, backlight and touch. One list
 * serves to write them, to check them and to repair them.
 */

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/bug.h>
#include <linux/limits.h>

#include <asm/byteorder.h>

#include "eve-regs.h"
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

static u32 eve_setup_gpiox(const struct eve_device *eve, bool disp)
{
	return (disp ? EVE_GPIOX_DISP : 0) |
	       FIELD_PREP(EVE_GPIOX_SPI_DRIVE, eve->board.drive_ma / EVE_DRIVE_STEP_MA - 1);
}

static void eve_setup_add_axis(struct eve_device *eve, u32 cycle_reg,
			       const struct eve_axis *axis)
{
	eve_setup_add(eve, cycle_reg, GENMASK(11, 0), axis->total);
	eve_setup_add(eve, cycle_reg + EVE_AXIS_OFFSET, GENMASK(11, 0), eve_axis_offset(axis));
	eve_setup_add(eve, cycle_reg + EVE_AXIS_SIZE, GENMASK(11, 0), axis->active);
	eve_setup_add(eve, cycle_reg + EVE_AXIS_SYNC0, GENMASK(9, 0), 0);
	eve_setup_add(eve, cycle_reg + EVE_AXIS_SYNC1, GENMASK(9, 0), eve_axis_sync(axis));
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
	eve_setup_add_video(eve);

	/* DISP enables the glass and the PWM pin, so it follows the pixel clock and the duty. */
	eve_setup_add(eve, EVE_REG_PWM_HZ, GENMASK(13, 0), eve->board.backlight_hz);
	eve_setup_add(eve, EVE_REG_PWM_DUTY, U8_MAX, eve_setup_duty(eve, 0));
	eve_setup_add(eve, EVE_REG_GPIOX_DIR, EVE_GPIOX_DISP | EVE_GPIOX_PINS, EVE_GPIOX_DISP);
	eve_setup_add(eve, EVE_REG_GPIOX, EVE_GPIOX_SETUP, eve_setup_gpiox(eve, !eve->proof_due));
	eve_setup_add(eve, EVE_MARKER_REG, U32_MAX, EVE_MARKER);
}

/* Write everything to a chip that has just been reset, and start the video. */
int eve_setup_write(struct eve_device *eve)
{
	const __le32 black[] = { cpu_to_le32(EVE_DL_CLEAR), cpu_to_le32(EVE_DL_DISPLAY) };
	struct eve_spi *bus = &eve->bus;
	unsigned int i;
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

	return 0;
}

/* Whether two words are the same, but for one bit that may be stuck. */
static bool eve_setup_resembles(u32 a, u32 b)
{
	return hweight32(a ^ b) <= 1;
}

/*
 * Find out whether the chip has been reset since eve_setup_write(). A reset is
 * costly, so the set-up counts as lost only if every read is that of a cleared
 * register or an idle line. Garbled reads prove nothing.
 */
int eve_setup_get_state(struct eve_device *eve, enum eve_setup_state *state)
{
	unsigned int try;
	u32 marker;
	int ret;

	*state = EVE_SETUP_LOST;
	for (try = 0; try < EVE_READ_TRIES; try++) {
		ret = eve_spi_read32(&eve->bus, EVE_MARKER_REG, &marker);
		if (ret)
			return ret;

		if (eve_setup_resembles(marker, EVE_MARKER)) {
			*state = EVE_SETUP_INTACT;
			eve->bus.io.found[EVE_MISREAD] += try;
			return 0;
		}
		if (!eve_setup_resembles(marker, 0) && !eve_setup_resembles(marker, U32_MAX))
			*state = EVE_SETUP_UNKNOWN;
	}
	if (*state == EVE_SETUP_UNKNOWN)
		eve->bus.io.found[EVE_MISREAD]++;

	return 0;
}

static u32 eve_setting_wrong_bits(const struct eve_setting *setting, u32 value)
{
	return (value ^ setting->value) & setting->mask & ~setting->odd_bits;
}

/*
 * Read a register until it is right, or wrong in the same way twice running.
 * @wrong holds the wrong bits of the read before, if any. It receives those that
 * were confirmed.
 */
static int eve_setting_confirm(struct eve_device *eve, const struct eve_setting *setting,
			       u32 *wrong)
{
	unsigned int try;
	u32 value, last;
	int ret;

	for (try = 0; try < EVE_READ_TRIES; try++) {
		ret = eve_spi_read32(&eve->bus, setting->address, &value);
		if (ret)
			return ret;

		last = *wrong;
		*wrong = eve_setting_wrong_bits(setting, value);
		if (last && last != *wrong)
			eve->bus.io.found[EVE_MISREAD]++;
		if (!*wrong || *wrong == last)
			return 0;
	}
	eve->bus.io.found[EVE_UNREADABLE]++;
	*wrong = 0;

	return 0;
}

/* A register has read with @wrong bits, or is unread. If it is wrong, write it again. */
static int eve_setting_repair(struct eve_device *eve, struct eve_setting *setting, u32 wrong)
{
	int ret;

	ret = eve_setting_confirm(eve, setting, &wrong);
	if (ret || !wrong)
		return ret;

	ret = eve_spi_write32(&eve->bus, setting->address, setting->value);
	if (ret)
		return ret;

	wrong = 0;
	ret = eve_setting_confirm(eve, setting, &wrong);
	if (ret)
		return ret;

	if (!wrong)
		eve->checks.registers++;
	else if (eve_gave_up(eve, STAR_FEATURE_REGISTER_CHECK))
		setting->odd_bits |= wrong;
	else
		eve->bus.io.found[EVE_ODD_REGISTER]++;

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

/* Check all settings and rewrite wrong ones. */
int eve_setup_repair(struct eve_device *eve)
{
	__le32 values[EVE_MAX_SETTINGS];
	unsigned int i, n;
	int ret;

	for (i = 0; i < eve->num_settings; i += n) {
		n = eve_setup_count_adjacent(eve, i);
		ret = eve_spi_read(&eve->bus, eve->settings[i].address, &values[i],
				   n * sizeof(*values));
		if (ret)
			return ret;
	}

	for (i = 0; i < eve->num_settings; i++) {
		struct eve_setting *setting = &eve->settings[i];
		u32 wrong;

		if (!eve_gave_up(eve, STAR_FEATURE_REGISTER_CHECK))
			setting->odd_bits = 0;
		wrong = eve_setting_wrong_bits(setting, le32_to_cpu(values[i]));
		if (!wrong)
			continue;

		ret = eve_setting_repair(eve, setting, wrong);
		if (ret)
			return ret;
	}

	return 0;
}

/* Change a setting and verify it at once, as no periodic check runs while blanked. */
static int eve_setup_change(struct eve_device *eve, u32 address, u32 value)
{
	struct eve_setting *setting = eve->settings;
	int ret;

	while (setting->address != address)
		setting++;
	setting->value = value;

	ret = eve_spi_write32(&eve->bus, address, value);
	if (ret || !eve_can_read(eve))
		return ret;

	return eve_setting_repair(eve, setting, 0);
}

int eve_setup_set_brightness(struct eve_device *eve, unsigned int level)
{
	return eve_setup_change(eve, EVE_REG_PWM_DUTY, eve_setup_duty(eve, level));
}

/* Enable or disable the glass. While DISP is low, so is the PWM pin. */
int eve_setup_set_disp(struct eve_device *eve, bool on)
{
	return eve_setup_change(eve, EVE_REG_GPIOX, eve_setup_gpiox(eve, on));
}
