// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chip's power states: from any state to scanning out black, and to sleep.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/errno.h>
#include <linux/gpio/consumer.h>
#include <linux/ktime.h>
#include <linux/limits.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "eve-boot.h"
#include "eve-regs.h"
#include "eve-setup.h"
#include "eve.h"

#define EVE_PD_LOW_US		6000
#define EVE_RESET_MS		21
/* The datasheet asks that a booting chip be left alone for this long. */
#define EVE_BOOT_MS		300

#define EVE_MEASURE_US		10000
/* More than the oscillator's 5.5 %, less than the step to another multiplier. */
#define EVE_CLOCK_SLACK_PERCENT	8

static bool eve_miso_stuck(u32 id)
{
	return id == 0 || id == U32_MAX;
}

static void eve_reset_by_pin(struct eve_device *eve)
{
	/* If PD_N does not work, a reset by command follows, and that needs one lane. */
	eve_spi_set_lanes(&eve->bus, 1);

	gpiod_set_value_cansleep(eve->reset, 1);
	fsleep(EVE_PD_LOW_US);
	gpiod_set_value_cansleep(eve->reset, 0);
	msleep(EVE_RESET_MS);
}

static int eve_reset_by_command(struct eve_device *eve)
{
	struct eve_spi *bus = &eve->bus;
	u32 id = EVE_ID;
	int ret;

	/* The chip may have been left on all its lanes, where only a reset is safe. */
	bus->lanes = bus->max_lanes;
	if (bus->lanes > 1)
		ret = eve_spi_command(bus, EVE_HOST_RST_PULSE, 0);
	else
		ret = eve_spi_read32(bus, EVE_REG_ID, &id);
	bus->lanes = 1;
	if (ret)
		return ret;

	/* A chip that does not answer should be asleep. Make sure, as MISO may be broken. */
	if (eve_miso_stuck(id)) {
		ret = eve_spi_command(bus, EVE_HOST_SLEEP, 0);
		if (ret)
			return ret;
	}

	ret = eve_spi_command(bus, EVE_HOST_RST_PULSE, 0);
	if (ret)
		return ret;

	/* A running chip may boot again at once; one that is asleep cannot. */
	msleep(eve_miso_stuck(id) ? EVE_RESET_MS : EVE_BOOT_MS);

	/* The clock can only be chosen in SLEEP. */
	return eve_spi_command(bus, EVE_HOST_SLEEP, 0);
}

static int eve_no_answer(struct eve_device *eve, u32 id)
{
	if (eve_miso_stuck(id))
		return eve_fail(eve, -ENODEV,
				"no chip answers, MISO stays %s: check the MISO, CS, SCK, MOSI and PD_N wires and the 3.3 V supply",
				id ? "high" : "low");

	return eve_fail(eve, -ENODEV,
			"REG_ID reads %#x, not %#x: check the SCK, MOSI, MISO and ground wires, or lower the speed",
			id, EVE_ID);
}

static int eve_wait_for_boot(struct eve_device *eve)
{
	u32 value;
	int ret;

	msleep(EVE_BOOT_MS);

	ret = eve_spi_poll(&eve->bus, EVE_REG_ID, U8_MAX, EVE_ID, &value);
	if (ret == -ETIME)
		return eve_no_answer(eve, value);
	if (ret)
		return ret;

	/* Do not wait for the touch engine: with no capacitive controller it may never start. */
	ret = eve_spi_poll(&eve->bus, EVE_REG_CPURESET, EVE_CPURESET_COPRO | EVE_CPURESET_AUDIO,
			   0, &value);
	if (ret == -ETIME)
		return eve_fail(eve, -EIO,
				"the chip does not finish booting, REG_CPURESET is %#x: check the 3.3 V supply",
				value);

	return ret;
}

/* Choose the clock and the backlight pin's level in sleep, and start the chip. */
static int eve_activate(struct eve_device *eve)
{
	u8 source = eve->board.crystal ? EVE_HOST_CLKEXT : EVE_HOST_CLKINT;
	u8 pull = eve->board.backlight_active_low ? EVE_PIN_PULL_UP : EVE_PIN_PULL_DOWN;
	struct eve_spi *bus = &eve->bus;

	return eve_spi_command(bus, source, 0) ?:
	       eve_spi_command(bus, EVE_HOST_CLKSEL,
			       EVE_CLKSEL_HIGH_RANGE | eve->clocks.multiplier) ?:
	       eve_spi_command(bus, EVE_HOST_PIN_PD_STATE, EVE_PIN_BACKLIGHT | pull) ?:
	       eve_spi_command(bus, EVE_HOST_ACTIVE, 0);
}

static int eve_reset_and_wake(struct eve_device *eve, bool by_pin)
{
	int ret;

	eve->asleep = false;
	if (by_pin) {
		eve_reset_by_pin(eve);
	} else {
		ret = eve_reset_by_command(eve);
		if (ret)
			return ret;
	}

	ret = eve_activate(eve);
	if (ret)
		return ret;

	return eve_wait_for_boot(eve);
}

static int eve_reset(struct eve_device *eve)
{
	bool intact;
	int ret;

	ret = eve_reset_and_wake(eve, eve->reset);
	if (ret)
		return ret;

	ret = eve_setup_is_intact(eve, &intact);
	if (ret || !intact)
		return ret;

	/*
	 * The set-up has survived, so the chip missed its reset. It is awake now
	 * and can take a command. PD_N is tried again next time: the connector
	 * may just have been loose.
	 */
	if (eve->reset && !eve->reset_failed)
		dev_warn(eve_dev(eve),
			 "PD_N does not reset the chip: check that wire and reset-gpio; resetting by command\n");
	eve->reset_failed = true;

	return eve_reset_and_wake(eve, false);
}

/* Call this only straight after a reset: the id is in RAM_G, where pixels overwrite it. */
static int eve_identify(struct eve_device *eve)
{
	u32 khz = eve->board.timing.pixel_khz;
	const struct eve_chip *chip;
	struct eve_clocks clocks;
	u32 id;
	int ret;

	ret = eve_spi_read32(&eve->bus, EVE_CHIP_ID, &id);
	if (ret)
		return ret;

	chip = eve_chip_find(id);
	if (!chip)
		return eve_fail(eve, -EIO, "chip id %#010x is not an FT810-813 or BT815-818",
				id);

	/* The BT817/8 datasheet no longer offers the internal oscillator. */
	if (!eve->chip && chip->pixel_pll)
		eve->board.crystal = true;

	eve->chip = chip;
	if (eve_clocks_find(chip, khz, &clocks))
		return eve_fail(eve, -ERANGE,
				"clock-frequency of %u kHz is out of the %s's reach; its nearest is %u kHz",
				khz, chip->name, clocks.pixel_khz);

	eve->clocks = clocks;
	if (!chip->bt81x && eve->bus.max_lanes == 4)
		eve->bus.limit_hz = min_t(u32, eve->bus.limit_hz, EVE_SPI_FT81X_QUAD_HZ);

	return 0;
}

static int eve_boot_cold(struct eve_device *eve)
{
	u8 multiplier = eve->clocks.multiplier;
	bool crystal = eve->board.crystal;
	int ret;

	ret = eve_reset(eve);
	if (ret)
		return ret;

	if (!eve->updater) {
		ret = eve_identify(eve);
		if (ret)
			return ret;
	}

	/* Until the chip was known, the system clock was a guess. */
	if (eve->clocks.multiplier != multiplier || eve->board.crystal != crystal) {
		ret = eve_reset(eve);
		if (ret)
			return ret;
	}

	return eve_setup_write(eve);
}

/*
 * Wake the chip, and return whether it has kept its set-up. That saves a reset,
 * which pulls the backlight pin low and so turns some modules' backlight fully
 * on.
 */
static bool eve_wake(struct eve_device *eve)
{
	bool intact;

	if (eve->asleep) {
		eve->asleep = false;
		if (eve_spi_command(&eve->bus, EVE_HOST_ACTIVE, 0))
			return false;
		/* Waking takes 20 ms, but if the power was cut this is a boot. */
		msleep(EVE_BOOT_MS);
	}

	if (eve_spi_set_lanes(&eve->bus, 1) || eve_setup_is_intact(eve, &intact))
		return false;

	return intact;
}

/* Host commands cannot be read back, and a wrong clock harms the panel. */
static int eve_measure_clock(struct eve_device *eve)
{
	u32 nominal = eve->clocks.multiplier * EVE_OSCILLATOR_HZ;
	u32 slack = nominal / 100 * EVE_CLOCK_SLACK_PERCENT;
	u64 before[2], after[2], ticks, least, most;
	u32 clock[2];
	int i, ret;

	for (i = 0; i < 2; i++) {
		if (i)
			fsleep(EVE_MEASURE_US);
		before[i] = ktime_get_ns();
		ret = eve_spi_read32(&eve->bus, EVE_REG_CLOCK, &clock[i]);
		if (ret)
			return ret;
		after[i] = ktime_get_ns();
	}

	/* Preemption during a read only widens the bounds. */
	ticks = (u64)(clock[1] - clock[0]) * NSEC_PER_SEC;
	least = div64_u64(ticks, after[1] - before[0]);
	most = div64_u64(ticks, before[1] - after[0]);
	eve->system_hz = div64_u64(ticks, after[1] - after[0]);

	if (most < nominal - slack || least > nominal + slack)
		return eve_fail(eve, -EIO,
				"the system clock runs at %u Hz, not %u: check the crystal parameter and the MOSI wire",
				eve->system_hz, nominal);

	return 0;
}

/**
 * eve_boot() - have the chip scan out, with the backlight off
 * @eve: the module, in any state
 *
 * The bus is left slow and on one lane.
 *
 * Return: 0, -ENODEV if no chip answers, -ERANGE if the chip cannot drive this
 * panel, or another error.
 */
int eve_boot(struct eve_device *eve)
{
	bool can_skip_reset = eve->health.can_skip_reset;
	int ret;

	eve->health.can_skip_reset = false;
	eve->bus.booting = true;

	if (can_skip_reset && eve_wake(eve))
		ret = eve_setup_set_brightness(eve, 0);
	else
		ret = eve_boot_cold(eve);
	if (ret)
		return ret;

	return eve_measure_clock(eve);
}

/* Put the chip to sleep. PD_N is not used, as only SLEEP keeps the backlight off. */
void eve_sleep(struct eve_device *eve)
{
	bool intact;

	if (!eve->chip || eve->asleep)
		return;

	eve->bus.booting = true;
	intact = eve_wake(eve);
	if ((!intact && eve_reset(eve)) || eve_setup_backlight_off(eve))
		return;

	/* SLEEP freezes the backlight pin at its level, so let the PWM finish its period. */
	fsleep(2 * USEC_PER_SEC / EVE_PWM_HZ_MIN);
	eve->asleep = !eve_spi_command(&eve->bus, EVE_HOST_SLEEP, 0);
	eve->health.can_skip_reset = intact;
}
