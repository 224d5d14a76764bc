// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chip's power states: from any state to scanning out black, and to rest.
 */

#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/errno.h>
#include <linux/ktime.h>
#include <linux/limits.h>

#include "../common/star-reset.h"
#include "eve-regs.h"
#include "eve.h"

#define EVE_PD_LOW_US		6000
#define EVE_RESET_MS		21
/* The datasheet asks that a booting chip be left alone for this long. */
#define EVE_BOOT_MS		300
/* A chip may take longer. This is the most that it is given. */
#define EVE_SLOW_BOOT_MS	1000
/* The glass keeps its clock for a frame after DISP has fallen. */
#define EVE_DISP_OFF_MS		20

static bool eve_miso_stuck(u32 id)
{
	return id == 0 || id == U32_MAX;
}

static void eve_warn_reset_failed(struct eve_device *eve)
{
	/* PD_N is tried again next time: the connector may just have been loose. */
	if (eve->reset && !eve->reset_failed)
		dev_warn(eve_dev(eve),
			 "PD_N does not reset the chip: check that wire and reset-gpio; resetting by command\n");
	eve->reset_failed = true;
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

static int eve_reset_by_pin(struct eve_device *eve)
{
	u32 id;
	int ret;

	/* If PD_N does not work, a reset by command follows, and that needs one lane. */
	eve_spi_set_lanes(&eve->bus, 1);

	star_reset_pulse(eve->reset, EVE_PD_LOW_US);
	msleep(EVE_RESET_MS);
	if (eve->display.health.no_checks)
		return 0;

	/* A reset leaves the chip asleep, and so silent. */
	ret = eve_spi_read32(&eve->bus, EVE_REG_ID, &id);
	if (ret || (u8)id != EVE_ID)
		return ret;

	eve_warn_reset_failed(eve);

	return eve_reset_by_command(eve);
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

/*
 * Waiting long for a chip that is not there delays the next try, and keeps an
 * active-low backlight on. So only the second try in a row is patient, unless
 * the chip is known to be slow.
 */
static int eve_wait_for_id(struct eve_device *eve, u32 *id)
{
	bool patient = eve->slow_boot || eve->failed_boots == 1;
	ktime_t end = ktime_add_ms(ktime_get(), EVE_SLOW_BOOT_MS);
	int ret;

	msleep(EVE_BOOT_MS);

	ret = eve_spi_poll(&eve->bus, EVE_REG_ID, U8_MAX, EVE_ID, id);
	while (ret == -ETIME && patient && ktime_before(ktime_get(), end)) {
		ret = eve_spi_poll(&eve->bus, EVE_REG_ID, U8_MAX, EVE_ID, id);
		eve->slow_boot |= !ret;
	}

	return ret;
}

static int eve_wait_for_boot(struct eve_device *eve)
{
	ktime_t end = ktime_add_ms(ktime_get(), EVE_SLOW_BOOT_MS);
	u32 value;
	int ret;

	ret = eve_wait_for_id(eve, &value);
	if (ret == -ETIME)
		return eve->blind_boot ? 0 : eve_no_answer(eve, value);
	if (ret)
		return ret;

	/* Do not wait for the touch engine: with no capacitive controller it may never start. */
	do {
		ret = eve_spi_poll(&eve->bus, EVE_REG_CPURESET,
				   EVE_CPURESET_COPRO | EVE_CPURESET_AUDIO, 0, &value);
	} while (ret == -ETIME && ktime_before(ktime_get(), end));
	if (ret == -ETIME)
		return eve_fail(eve, -EIO,
				"the chip does not finish booting, REG_CPURESET is %#x: check the 3.3 V supply",
				value);

	return ret;
}

/* Choose the clock and the backlight pin's level in sleep, and start the chip. */
static int eve_activate(struct eve_device *eve)
{
	u8 source = eve->on_crystal ? EVE_HOST_CLKEXT : EVE_HOST_CLKINT;
	u8 pull = eve->board.backlight_active_low ? EVE_PIN_PULL_UP : EVE_PIN_PULL_DOWN;
	struct eve_spi *bus = &eve->bus;
	int ret;

	ret = eve_spi_command(bus, source, 0);
	if (ret)
		return ret;

	ret = eve_spi_command(bus, EVE_HOST_CLKSEL, EVE_CLKSEL_HIGH_RANGE | eve->clocks.multiplier);
	if (ret)
		return ret;

	ret = eve_spi_command(bus, EVE_HOST_PIN_PD_STATE, EVE_PIN_BACKLIGHT | pull);
	if (ret)
		return ret;

	return eve_spi_command(bus, EVE_HOST_ACTIVE, 0);
}

static int eve_reset_and_wake(struct eve_device *eve, bool by_pin)
{
	int ret;

	eve->asleep = false;
	ret = by_pin ? eve_reset_by_pin(eve) : eve_reset_by_command(eve);
	if (ret)
		return ret;

	ret = eve_activate(eve);
	if (ret)
		return ret;

	return eve_wait_for_boot(eve);
}

static int eve_reset(struct eve_device *eve)
{
	enum eve_setup_state state;
	int ret;

	ret = eve_reset_and_wake(eve, eve->reset);
	if (ret || eve->display.health.no_checks)
		return ret;

	ret = eve_setup_get_state(eve, &state);
	if (ret || state != EVE_SETUP_INTACT)
		return ret;

	/* The chip slept through its reset. It is awake now, and can take a command. */
	eve_warn_reset_failed(eve);

	return eve_reset_and_wake(eve, false);
}

/* Read the id until two reads name one chip. Failing that, take the module's word. */
static int eve_read_chip(struct eve_device *eve, const struct eve_chip **chip)
{
	const struct eve_chip *last = NULL;
	unsigned int try;
	u32 id;
	int ret;

	for (try = 0; try < EVE_READ_TRIES; try++) {
		ret = eve_spi_read32(&eve->bus, EVE_CHIP_ID, &id);
		if (ret)
			return ret;

		*chip = eve_chip_find(id);
		if (*chip && *chip == last)
			return 0;
		last = *chip;
	}

	*chip = eve_chip_find(EVE_CHIP_ID_FAMILY | FIELD_PREP(EVE_CHIP_ID_MODEL, eve->board.model));
	if (!*chip)
		return eve_fail(eve, -EIO, "chip id %#010x is not an FT810-813 or BT815-818", id);

	if (!eve->display.health.no_checks)
		dev_warn(eve_dev(eve), "the chip id reads %#010x; assuming this module's %s\n",
			 id, (*chip)->name);

	return 0;
}

/* Call this only straight after a reset: the id is in RAM_G, where pixels overwrite it. */
static int eve_identify(struct eve_device *eve)
{
	u32 khz = eve->board.timing.pixel_khz;
	const struct eve_chip *chip;
	struct eve_clocks clocks;
	int ret;

	ret = eve_read_chip(eve, &chip);
	if (ret)
		return ret;

	/* The BT817/8 datasheet no longer offers the internal oscillator. */
	if (!eve->chip && chip->pixel_pll)
		eve->on_crystal = true;

	eve->chip = chip;
	if (eve_clocks_find(chip, khz, &clocks))
		return eve_fail(eve, -ERANGE,
				"clock-frequency of %u kHz is out of the %s's reach; its nearest is %u kHz",
				khz, chip->name, clocks.pixel_khz);

	eve->clocks = clocks;
	if (!chip->bt81x && eve->bus.max_lanes == 4)
		eve_spi_limit(&eve->bus, EVE_SPI_FT81X_QUAD_HZ);

	return 0;
}

static int eve_boot_cold(struct eve_device *eve)
{
	u8 multiplier = eve->clocks.multiplier;
	bool crystal = eve->on_crystal;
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
	if (eve->clocks.multiplier != multiplier || eve->on_crystal != crystal) {
		ret = eve_reset(eve);
		if (ret)
			return ret;
	}

	return eve_setup_write(eve);
}

/* Wake the chip if it sleeps, and find out whether it has kept its set-up. */
static int eve_wake(struct eve_device *eve, enum eve_setup_state *state)
{
	int ret;

	if (eve->asleep) {
		eve->asleep = false;
		ret = eve_spi_command(&eve->bus, EVE_HOST_ACTIVE, 0);
		if (ret)
			return ret;
		/* Waking takes 20 ms, but if the power was cut this is a boot. */
		msleep(EVE_BOOT_MS);
	}

	*state = EVE_SETUP_UNKNOWN;
	ret = eve_spi_set_lanes(&eve->bus, 1);
	if (ret || eve->display.health.no_checks)
		return ret;

	return eve_setup_get_state(eve, state);
}

/* A reset pulls the backlight pin low, and so turns some modules' backlight fully on. */
static int eve_boot_warm_or_cold(struct eve_device *eve)
{
	enum eve_setup_state state;
	int ret;

	if (!eve->can_skip_reset || eve_wake(eve, &state) || state != EVE_SETUP_INTACT)
		return eve_boot_cold(eve);

	ret = eve_setup_set_brightness(eve, 0);
	if (ret)
		return ret;

	return eve_setup_set_disp(eve, true);
}

static int eve_boot_and_measure(struct eve_device *eve)
{
	bool wrong;
	int ret;

	ret = eve_boot_warm_or_cold(eve);
	if (ret || !eve_can_read(eve))
		return ret;

	ret = eve_clock_measure(eve, &wrong);
	if (ret || !wrong || eve->clock_wrong)
		return ret;

	/* A host command may have been garbled, and a wrong clock harms the glass. */
	ret = eve_boot_cold(eve);
	if (ret)
		return ret;

	ret = eve_clock_measure(eve, &eve->clock_wrong);
	if (!ret && eve->clock_wrong)
		dev_warn(eve_dev(eve),
			 "the system clock runs at %u Hz, not %u: check the crystal parameter and the MOSI wire\n",
			 eve->system_hz, eve->clocks.multiplier * EVE_OSCILLATOR_HZ);

	return ret;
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
	int ret;

	eve->bus.booting = true;
	ret = eve_boot_and_measure(eve);
	eve->can_skip_reset = false;
	eve->failed_boots = ret ? eve->failed_boots + 1 : 0;

	return ret;
}

/* A chip without a clock stays active, where it would not take the next choice of clock. */
static int eve_boot_from(struct eve_device *eve, bool crystal)
{
	int ret;

	eve->on_crystal = crystal;
	ret = eve_boot(eve);
	if (ret == -ENODEV)
		eve_spi_command(&eve->bus, EVE_HOST_SLEEP, 0);

	return ret;
}

/*
 * The first boot, which also finds the clock source. The crystal comes first, as
 * the oscillator may be too far off for the glass. Returns as eve_boot() does.
 */
int eve_boot_first(struct eve_device *eve)
{
	bool allowed = eve->board.crystal != EVE_CRYSTAL_UNUSED;
	bool fitted = eve->board.crystal == EVE_CRYSTAL_FITTED;
	int ret;

	eve->failed_boots = 0;
	ret = eve_boot_from(eve, allowed);
	if (ret != -ENODEV)
		return ret;

	/* The likelier source gets the second try, which is patient, and the other the third. */
	ret = eve_boot_from(eve, fitted);
	if (ret == -ENODEV && allowed) {
		eve->failed_boots = 1;
		ret = eve_boot_from(eve, !fitted);
	}

	/* A plain driver needs no answer from a chip that it knows. */
	if (ret == -ENODEV && eve->display.health.no_checks && eve->board.model) {
		eve->blind_boot = true;
		ret = eve_boot_from(eve, fitted);
	}

	return ret;
}

/*
 * Leave the screen dark, and the glass never enabled without its clock. Sleep
 * stops the clock, so DISP must fall first. That would turn an active-low
 * backlight fully on, and so would PD_N. Such a module stays awake.
 */
void eve_power_off(struct eve_device *eve)
{
	enum eve_setup_state state;

	if (!eve->num_settings || eve->asleep)
		return;

	eve->bus.booting = true;
	if ((eve_wake(eve, &state) || state == EVE_SETUP_LOST) && eve_boot_cold(eve))
		return;
	if (eve_setup_set_brightness(eve, 0))
		return;

	eve->can_skip_reset = true;
	if (eve->board.backlight_active_low && eve->proof_due)
		eve_setup_set_disp(eve, true);
	if (eve->board.backlight_active_low || eve_setup_set_disp(eve, false))
		return;

	msleep(EVE_DISP_OFF_MS);
	eve->asleep = !eve_spi_command(&eve->bus, EVE_HOST_SLEEP, 0);
}
