// SPDX-License-Identifier: GPL-2.0-only
/*
 * Power states: from anything to scanning out a black picture, and to sleep.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/iopoll.h>
#include <linux/ktime.h>
#include <linux/math64.h>

#include "eve.h"

#define EVE_PD_LOW_US		6000
#define EVE_RESET_MS		21
/* The datasheet asks that a booting chip be left alone for this long. */
#define EVE_BOOT_MS		300
#define EVE_POLL_US		2000
/* Over two frames at the lowest refresh rate. */
#define EVE_POLL_TIMEOUT_US	120000

#define EVE_MEASURE_US		10000
/* More than the oscillator's 5.5 %, less than the step to another multiplier. */
#define EVE_CLOCK_SLACK_PERCENT	8

/* Returns 0, -ETIME with the last value read in @value, or the bus's error. */
int eve_poll(struct eve_device *eve, u32 address, u32 mask, u32 want, u32 *value)
{
	int ret;

	if (read_poll_timeout(eve_spi_read32, ret, ret || (*value & mask) == want,
			      EVE_POLL_US, EVE_POLL_TIMEOUT_US, false,
			      &eve->bus, address, value))
		return -ETIME;

	return ret;
}

static bool eve_silent(u32 id)
{
	return id == 0 || id == U32_MAX;
}

static void eve_reset_by_pin(struct eve_device *eve)
{
	/* Only in case PD_N fails: host commands need one lane. */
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

	/* A silent chip should be asleep, but it may be MISO that is broken. */
	if (!ret && eve_silent(id))
		ret = eve_spi_command(bus, EVE_HOST_SLEEP, 0);

	ret = ret ?: eve_spi_command(bus, EVE_HOST_RST_PULSE, 0);
	if (ret)
		return ret;

	/* A running chip may boot again at once; one that is asleep cannot. */
	msleep(eve_silent(id) ? EVE_RESET_MS : EVE_BOOT_MS);

	/* The clock can only be chosen in SLEEP. */
	return eve_spi_command(bus, EVE_HOST_SLEEP, 0);
}

static int eve_no_answer(struct eve_device *eve, u32 id)
{
	if (eve_silent(id))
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

	ret = eve_poll(eve, EVE_REG_ID, U8_MAX, EVE_ID, &value);
	if (ret)
		return ret == -ETIME ? eve_no_answer(eve, value) : ret;

	/* A capacitive touch engine with no chip of its own may never be ready. */
	ret = eve_poll(eve, EVE_REG_CPURESET, EVE_CPURESET_COPRO | EVE_CPURESET_AUDIO, 0, &value);
	if (ret == -ETIME)
		return eve_fail(eve, -EIO,
				"the chip does not finish booting, REG_CPURESET is %#x: check the 3.3 V supply",
				value);

	return ret;
}

static int eve_reset_and_wake(struct eve_device *eve, bool by_pin)
{
	u8 source = eve->board.crystal ? EVE_HOST_CLKEXT : EVE_HOST_CLKINT;
	u8 dark = eve->board.light_active_low ? EVE_PIN_PULL_UP : EVE_PIN_PULL_DOWN;
	struct eve_spi *bus = &eve->bus;
	int ret = 0;

	eve->asleep = false;
	if (by_pin)
		eve_reset_by_pin(eve);
	else
		ret = eve_reset_by_command(eve);

	return ret ?:
	       eve_spi_command(bus, source, 0) ?:
	       eve_spi_command(bus, EVE_HOST_CLKSEL,
			       EVE_CLKSEL_HIGH_RANGE | eve->clocks.multiplier) ?:
	       eve_spi_command(bus, EVE_HOST_PIN_PD_STATE, EVE_PIN_BACKLIGHT | dark) ?:
	       eve_spi_command(bus, EVE_HOST_ACTIVE, 0) ?:
	       eve_wait_for_boot(eve);
}

static int eve_reset(struct eve_device *eve)
{
	int ret;

	ret = eve_reset_and_wake(eve, eve->reset);
	if (ret)
		return ret;

	ret = eve_setup_present(eve);
	if (ret <= 0)
		return ret;

	/*
	 * The chip has missed its reset, but is awake now and can take a command.
	 * PD_N is tried again next time: the connector may just have been loose.
	 */
	if (eve->reset && !eve->reset_failed)
		dev_warn(eve_dev(eve),
			 "PD_N does not reset the chip: check that wire and reset-gpio; resetting by command\n");
	eve->reset_failed = true;

	return eve_reset_and_wake(eve, false);
}

/* Only straight after a reset: the id lies where pixels go. */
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

	/* Their datasheet no longer offers the internal oscillator. */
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
	if (!ret && !eve->updater)
		ret = eve_identify(eve);
	/* Until the chip was known, the system clock was a guess. */
	if (!ret && (eve->clocks.multiplier != multiplier || eve->board.crystal != crystal))
		ret = eve_reset(eve);

	return ret ?: eve_setup_write(eve);
}

/*
 * A reset pulls the backlight pin low, which lights some modules fully. So a
 * chip that has kept its set-up is woken and used as it is.
 */
static bool eve_wake(struct eve_device *eve)
{
	if (eve->asleep) {
		eve->asleep = false;
		if (eve_spi_command(&eve->bus, EVE_HOST_ACTIVE, 0))
			return false;
		/* Waking takes 20 ms, but if the power was cut this is a boot. */
		msleep(EVE_BOOT_MS);
	}

	return !eve_spi_set_lanes(&eve->bus, 1) && eve_setup_present(eve) > 0;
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

	/* Being held up during a read only widens the bounds. */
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
 * eve_boot() - have the chip scan out, with the light off
 * @eve: the module, in any state
 *
 * The bus is left slow and on one lane.
 *
 * Return: 0, -ENODEV if no chip answers, -ERANGE if the chip cannot drive this
 * panel, or another error.
 */
int eve_boot(struct eve_device *eve)
{
	bool trusted = eve->health.trusted;
	int ret;

	eve->health.trusted = false;
	eve->bus.booting = true;

	if (trusted && eve_wake(eve))
		ret = eve_setup_light(eve, 0);
	else
		ret = eve_boot_cold(eve);

	return ret ?: eve_measure_clock(eve);
}

/* PD_N stays high: only SLEEP holds the backlight pin at its dark level. */
void eve_sleep(struct eve_device *eve)
{
	bool intact;

	if (!eve->chip || eve->asleep)
		return;

	eve->bus.booting = true;
	intact = eve_wake(eve);
	if ((!intact && eve_reset(eve)) || eve_setup_dark(eve))
		return;

	/* The pin freezes as it is, so let the PWM finish its period. */
	fsleep(2 * USEC_PER_SEC / EVE_PWM_HZ_MIN);
	eve->asleep = !eve_spi_command(&eve->bus, EVE_HOST_SLEEP, 0);
	eve->health.trusted = intact;
}
