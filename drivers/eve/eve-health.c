// SPDX-License-Identifier: GPL-2.0-only
/*
 * The protocol has no acknowledge and no checksum, so the driver looks: at the
 * wires on every start, and at the chip a few times a second. Where data keeps
 * getting garbled, it slows the bus down.
 */

#include <linux/device.h>
#include <linux/jiffies.h>
#include <linux/math64.h>
#include <linux/string.h>

#include "eve.h"
#include "eve-queue.h"

#define EVE_PATTERN_SIZE	256
#define EVE_PATTERN_ADDRESS	(EVE_RAM_G_SIZE - EVE_PATTERN_SIZE)
#define EVE_PATTERN_ROUNDS	4
#define EVE_PATTERN_MISSES	1

#define EVE_SLOWEST_HZ		(2 * HZ_PER_MHZ)

/*
 * A clean check takes one strike off. So errors persist when there have been
 * eight or more, under eight checks apart on average.
 */
#define EVE_STRIKES_PER_ERROR	8
#define EVE_MAX_STRIKES		64

#define EVE_COPRO_RESET_GAP	(60 * HZ)

/* Checks lie at least this many times their time on the wire apart. */
#define EVE_CHECK_SPACING	110

static u32 eve_slower(u32 hz)
{
	return min_t(u32, hz, max_t(u32, hz / 3 * 2, EVE_SLOWEST_HZ));
}

static void eve_health_slowed(struct eve_device *eve)
{
	if (!eve->health.slowdowns++)
		dev_warn(eve_dev(eve),
			 "data gets garbled, lowering the SPI clock to %u Hz (reads %u Hz): shorten the wires or lower the speed\n",
			 eve->bus.write_hz, eve->bus.read_hz);
	eve->health.strikes = 0;
}

/* Returns whether the clock was lowered. */
static bool eve_health_strike(struct eve_device *eve)
{
	struct eve_spi *bus = &eve->bus;

	eve->health.strikes = min(eve->health.strikes + EVE_STRIKES_PER_ERROR, EVE_MAX_STRIKES);
	if (eve->health.strikes < EVE_MAX_STRIKES || bus->write_hz <= EVE_SLOWEST_HZ)
		return false;

	bus->write_hz = eve_slower(bus->write_hz);
	bus->read_hz = eve_slower(bus->read_hz);
	eve_health_slowed(eve);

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

		ret = eve_spi_write(bus, EVE_PATTERN_ADDRESS, pattern, sizeof(pattern)) ?:
		      eve_spi_read(bus, EVE_PATTERN_ADDRESS, echo, sizeof(echo));
		if (ret)
			return ret;
		misses += !!memcmp(pattern, echo, sizeof(pattern));
	}

	return misses > EVE_PATTERN_MISSES ? -EILSEQ : 0;
}

/* Reads fail first, and pixels need none: slow writes only if that is no cure. */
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
			eve_health_slowed(eve);
		return 0;
	}

	/* No clock cures this, so the next try need not be a slow one. */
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

	ret = eve_spi_read32(&eve->bus, EVE_REG_FRAMES, &eve->health.frames) ?:
	      eve_setup_repair(eve);

	return ret < 0 ? ret : eve_link_start(eve);
}

/* Returns 0 if the chip has kept its state, or an error. */
static int eve_health_check_present(struct eve_device *eve)
{
	int ret = eve_setup_present(eve);

	if (ret)
		return min(ret, 0);

	eve->health.trusted = false;
	eve->health.resets++;

	return eve_fail(eve, -EIO, "the chip was reset, lost power or does not answer");
}

/* Passes on an error of the update path, once the likeliest cause is known. */
int eve_health_update_failed(struct eve_device *eve, int err)
{
	int ret;

	if (eve->bus.errors == eve->health.bus_errors) {
		ret = eve_health_check_present(eve);
		if (ret)
			return ret;
		eve_health_strike(eve);
	}

	return eve_fail(eve, err, "%s", eve_update_error(eve->updater));
}

int eve_health_start_updates(struct eve_device *eve)
{
	int ret = eve_update_start(eve->updater);

	if (ret)
		return eve_health_update_failed(eve, ret);
	if (eve_update_sound(eve->updater))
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

	eve->health.trusted = false;

	return eve_fail(eve, -EIO, "the video has stopped");
}

/*
 * A co-processor that once worked and has been given up is worth a reset of the
 * chip. If that does not help for long, raw updates are better than flashes.
 */
static int eve_health_check_copro(struct eve_device *eve)
{
	struct eve_health *health = &eve->health;
	bool worked = health->copro_works;

	health->copro_works = eve_update_sound(eve->updater);
	if (!worked || health->copro_works ||
	    (health->copro_resets &&
	     time_is_after_jiffies64(health->copro_reset_at + EVE_COPRO_RESET_GAP)))
		return 0;

	health->trusted = false;
	health->copro_resets++;
	health->copro_reset_at = get_jiffies_64();

	return eve_fail(eve, -EIO, "the co-processor does not recover");
}

/* On a slow bus, check less often, so as to take under 1 % of it. */
static void eve_health_pace(struct eve_device *eve, unsigned long bytes)
{
	u64 rate, ms;

	/* That is the rate of writes, but a check mostly reads. */
	eve_update_stat(eve->updater, EVE_STAT_SPI_RATE, &rate);
	ms = div64_u64((u64)bytes * EVE_CHECK_SPACING * MSEC_PER_SEC * eve->bus.write_hz,
		       rate * eve->bus.read_hz);
	WRITE_ONCE(eve->display.check_ms, max_t(u64, ms, EVE_CHECK_MS));
}

/* Runs at most once in %EVE_CHECK_MS, which is several frames. */
int eve_health_check(struct eve_device *eve, struct star_update *update)
{
	unsigned long bytes = READ_ONCE(eve->bus.bytes);
	int ret, registers, pixels;

	ret = eve_health_check_present(eve);
	if (ret)
		return ret;

	registers = eve_setup_repair(eve);
	if (registers < 0)
		return registers;

	/* A register that was wrong may have held the video up. */
	ret = registers ? 0 : eve_health_check_video(eve);
	if (ret)
		return ret;

	pixels = eve_update_check(eve->updater, update);
	if (pixels < 0)
		return eve_health_update_failed(eve, pixels);

	ret = eve_health_check_copro(eve);
	if (ret)
		return ret;

	if (!registers && !pixels) {
		eve->health.trusted = true;
		if (eve->health.strikes)
			eve->health.strikes--;
		eve_health_pace(eve, READ_ONCE(eve->bus.bytes) - bytes);
		return 0;
	}

	if (!eve_health_strike(eve))
		return 0;

	/* The update path plans by the speed of the bus, which it must time again. */
	star_update_invalidate(update, 0, update->next.height);

	return eve_health_start_updates(eve);
}
