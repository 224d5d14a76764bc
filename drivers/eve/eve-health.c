// SPDX-License-Identifier: GPL-2.0-only
/*
 * The protocol has no acknowledge and no checksum, so the driver tests the wires
 * at every start and checks the chip a few times a second. If data keeps getting
 * garbled, it lowers the SPI clock.
 */

#include <linux/device.h>
#include <linux/errno.h>
#include <linux/jiffies.h>
#include <linux/limits.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/param.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/units.h>

#include "../common/star-check.h"
#include "eve-health.h"
#include "eve-regs.h"
#include "eve-setup.h"
#include "eve-spi.h"
#include "eve.h"
#include "update/eve-update.h"

#define EVE_PATTERN_SIZE	256
#define EVE_PATTERN_ADDRESS	(EVE_RAM_G_SIZE - EVE_PATTERN_SIZE)
#define EVE_PATTERN_ROUNDS	4
#define EVE_PATTERN_MISSES	1

#define EVE_SLOWEST_HZ		(2 * HZ_PER_MHZ)

/*
 * Each error adds to a score, and each clean check takes 1 off. So the maximum
 * is reached after eight or more errors that are under eight checks apart on
 * average.
 */
#define EVE_SCORE_PER_ERROR	8
#define EVE_MAX_ERROR_SCORE	64

#define EVE_COPRO_RESET_GAP	(60 * HZ)

/* A check's time is estimated from its bytes, with a tenth added as a margin. */
#define EVE_CHECK_TIME_PERCENT	110

static u32 eve_slower(u32 hz)
{
	return min_t(u32, hz, max_t(u32, hz / 3 * 2, EVE_SLOWEST_HZ));
}

static void eve_health_note_slowdown(struct eve_device *eve)
{
	if (!eve->health.slowdowns++)
		dev_warn(eve_dev(eve),
			 "data gets garbled, lowering the SPI clock to %u Hz (reads %u Hz): shorten the wires or lower the speed\n",
			 eve->bus.write_hz, eve->bus.read_hz);
	eve->health.error_score = 0;
}

/* Count an error, and lower the SPI clock if errors persist. Returns whether it did. */
static bool eve_health_count_error(struct eve_device *eve)
{
	struct eve_spi *bus = &eve->bus;

	eve->health.error_score = min(eve->health.error_score + EVE_SCORE_PER_ERROR,
				      EVE_MAX_ERROR_SCORE);
	if (eve->health.error_score < EVE_MAX_ERROR_SCORE || bus->write_hz <= EVE_SLOWEST_HZ)
		return false;

	bus->write_hz = eve_slower(bus->write_hz);
	bus->read_hz = eve_slower(bus->read_hz);
	eve_health_note_slowdown(eve);

	return true;
}

/* Returns 0, -EILSEQ if patterns do not come back, or the bus's error. */
static int eve_link_test(struct eve_spi *bus)
{
	u8 pattern[EVE_PATTERN_SIZE], echo[EVE_PATTERN_SIZE];
	unsigned int round, i, misses = 0;
	int ret;

	for (round = 0; round < EVE_PATTERN_ROUNDS; round++) {
		/* Every byte value, and never what the last round left. */
		for (i = 0; i < sizeof(pattern); i++)
			pattern[i] = (i + round) * 0x55;

		ret = eve_spi_write(bus, EVE_PATTERN_ADDRESS, pattern, sizeof(pattern));
		if (ret)
			return ret;

		ret = eve_spi_read(bus, EVE_PATTERN_ADDRESS, echo, sizeof(echo));
		if (ret)
			return ret;
		misses += !!memcmp(pattern, echo, sizeof(pattern));
	}

	return misses > EVE_PATTERN_MISSES ? -EILSEQ : 0;
}

/*
 * Lower the clocks until the link test passes. Reads fail first and pixels need
 * none, so writes are slowed only if slow reads are no cure.
 */
static int eve_link_search(struct eve_spi *bus)
{
	int ret;

	while ((ret = eve_link_test(bus)) == -EILSEQ) {
		if (bus->read_hz > EVE_SLOWEST_HZ) {
			bus->read_hz = eve_slower(bus->read_hz);
		} else if (bus->write_hz > EVE_SLOWEST_HZ) {
			bus->write_hz = eve_slower(bus->write_hz);
			bus->read_hz = bus->write_hz;
		} else {
			break;
		}
	}

	return ret;
}

static int eve_link_start(struct eve_device *eve)
{
	struct eve_spi *bus = &eve->bus;
	u32 write_hz = min(bus->write_hz, bus->limit_hz);
	u32 read_hz = min(bus->read_hz, bus->limit_hz);
	int ret;

	bus->write_hz = write_hz;
	bus->read_hz = read_hz;
	ret = eve_spi_set_lanes(bus, bus->max_lanes);
	if (ret)
		return ret;

	bus->booting = false;
	ret = eve_link_search(bus);
	if (!ret) {
		if (bus->write_hz != write_hz || bus->read_hz != read_hz)
			eve_health_note_slowdown(eve);
		return 0;
	}

	/* No clock helped, so let the next attempt start at the former speed. */
	bus->write_hz = write_hz;
	bus->read_hz = read_hz;
	if (ret != -EILSEQ)
		return ret;

	return eve_fail(eve, -EIO, "data is garbled at every SPI clock: check %s",
			bus->lanes == 4 ? "the IO2 and IO3 wires, or lower the bus width" :
					  "the SCK, MOSI, MISO and ground wires");
}

/* After eve_boot(): bring the bus to full speed, and verify the set-up. */
int eve_health_start(struct eve_device *eve)
{
	int ret;

	eve->health.bus_errors = eve->bus.errors;

	ret = eve_spi_read32(&eve->bus, EVE_REG_FRAMES, &eve->health.frames);
	if (ret)
		return ret;

	ret = eve_setup_repair(eve);
	if (ret < 0)
		return ret;

	return eve_link_start(eve);
}

/* Returns 0 if the chip has kept its state, or an error. */
static int eve_health_check_reset(struct eve_device *eve)
{
	bool intact;
	int ret;

	ret = eve_setup_is_intact(eve, &intact);
	if (ret || intact)
		return ret;

	eve->health.can_skip_reset = false;
	eve->health.resets++;

	return eve_fail(eve, -EIO, "the chip was reset, lost power or does not answer");
}

/* An update failed. Check for a chip reset first, as that is the likeliest cause. */
int eve_health_update_failed(struct eve_device *eve, int err)
{
	int ret;

	if (eve->bus.errors == eve->health.bus_errors) {
		ret = eve_health_check_reset(eve);
		if (ret)
			return ret;
		eve_health_count_error(eve);
	}

	return eve_fail(eve, err, "%s", eve_update_error(eve->updater));
}

int eve_health_start_updates(struct eve_device *eve)
{
	int ret = eve_update_start(eve->updater);

	if (ret)
		return eve_health_update_failed(eve, ret);
	if (eve_update_copro_ok(eve->updater))
		eve->health.copro_works = true;

	return 0;
}

static int eve_health_check_video(struct eve_device *eve)
{
	u32 last = eve->health.frames;
	int ret;

	ret = eve_spi_read32(&eve->bus, EVE_REG_FRAMES, &eve->health.frames);
	if (ret || eve->health.frames != last)
		return ret;

	eve->health.can_skip_reset = false;

	return eve_fail(eve, -EIO, "the video has stopped");
}

/*
 * Reset the chip when a co-processor that used to work has been given up. If it
 * fails again within %EVE_COPRO_RESET_GAP, stay with raw updates, since each
 * reset makes the screen flash.
 */
static int eve_health_check_copro(struct eve_device *eve)
{
	struct eve_health *health = &eve->health;
	bool worked = health->copro_works;

	health->copro_works = eve_update_copro_ok(eve->updater);
	if (!worked || health->copro_works ||
	    (health->copro_resets &&
	     time_is_after_jiffies64(health->copro_reset_at + EVE_COPRO_RESET_GAP)))
		return 0;

	health->can_skip_reset = false;
	health->copro_resets++;
	health->copro_reset_at = get_jiffies_64();

	return eve_fail(eve, -EIO, "the co-processor does not recover");
}

/* On a slow bus, check less often, so as to take under 1 % of it. */
static void eve_health_pace(struct eve_device *eve, unsigned long bytes)
{
	u64 write_rate = eve_update_spi_rate(eve->updater);
	u64 busy_us;

	/* A check mostly reads, so scale the rate of writes by the two clocks. */
	busy_us = div64_u64((u64)bytes * EVE_CHECK_TIME_PERCENT * (USEC_PER_SEC / 100) *
			    eve->bus.write_hz, write_rate * eve->bus.read_hz);
	WRITE_ONCE(eve->display.check_ms, star_check_interval_ms(busy_us, EVE_CHECK_MS, UINT_MAX));
}

/* The periodic check. Calls are at least %EVE_CHECK_MS apart, so REG_FRAMES must advance. */
int eve_health_check(struct eve_device *eve, struct star_update *update)
{
	unsigned long bytes = READ_ONCE(eve->bus.bytes);
	int ret, registers, pixels;

	ret = eve_health_check_reset(eve);
	if (ret)
		return ret;

	registers = eve_setup_repair(eve);
	if (registers < 0)
		return registers;

	/* A register that was wrong may have stopped the video until just now. */
	if (!registers) {
		ret = eve_health_check_video(eve);
		if (ret)
			return ret;
	}

	pixels = eve_update_check(eve->updater, update);
	if (pixels < 0)
		return eve_health_update_failed(eve, pixels);

	ret = eve_health_check_copro(eve);
	if (ret)
		return ret;

	if (!registers && !pixels) {
		eve->health.can_skip_reset = true;
		if (eve->health.error_score)
			eve->health.error_score--;
		eve_health_pace(eve, READ_ONCE(eve->bus.bytes) - bytes);
		return 0;
	}

	if (!eve_health_count_error(eve))
		return 0;

	/* The clock has changed. Restart the update path, so that it times the bus again. */
	star_update_invalidate(update, 0, update->next.height);

	return eve_health_start_updates(eve);
}
