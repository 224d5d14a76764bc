// SPDX-License-Identifier: GPL-2.0-only
/*
 * The protocol has no acknowledge and no checksum, so the driver tests the wires
 * at every start and checks the chip a few times a second. A chip that has lost
 * its set-up is booted again. Every other finding goes to eve-ladder.c.
 */

#include <linux/errno.h>
#include <linux/limits.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "../common/star-check.h"
#include "eve-regs.h"
#include "eve-spi.h"
#include "eve.h"
#include "update/eve-update.h"

#define EVE_PATTERN_SIZE	256
/* The last list may still be drawn, and no list draws ASTC from here. */
#define EVE_PATTERN_ADDRESS	(EVE_RAM_G_SIZE - EVE_PATTERN_SIZE)
#define EVE_PATTERN_ROUNDS	4
#define EVE_PATTERN_MISSES	1

/* A check's time is estimated from its bytes, with a tenth added as a margin. */
#define EVE_CHECK_TIME_PERCENT	110

/* Write a pattern at @hz, and read it twice. Sets @misread if those differ, or else @wrong. */
static int eve_link_echo(struct eve_spi *bus, u32 hz, u8 seed, bool *misread, bool *wrong)
{
	u8 pattern[EVE_PATTERN_SIZE], echo[EVE_PATTERN_SIZE];
	u32 write_hz = bus->write_hz;
	unsigned int i;
	int ret;

	/* Every byte value, and never what the last round left. */
	for (i = 0; i < sizeof(pattern); i++)
		pattern[i] = (i + seed) * 0x55;

	bus->write_hz = min(write_hz, hz);
	ret = eve_spi_write(bus, EVE_PATTERN_ADDRESS, pattern, sizeof(pattern));
	bus->write_hz = write_hz;
	if (ret)
		return ret;

	ret = eve_spi_read(bus, EVE_PATTERN_ADDRESS, echo, sizeof(echo));
	if (ret || !memcmp(pattern, echo, sizeof(echo)))
		return ret;

	ret = eve_spi_read(bus, EVE_PATTERN_ADDRESS, pattern, sizeof(pattern));
	*misread = memcmp(pattern, echo, sizeof(echo));
	*wrong = !*misread;

	return ret;
}

/* Count @symptom if patterns written at @hz arrive wrong, unless the reads cannot tell. */
static int eve_link_test_at(struct eve_spi *bus, u32 hz, enum eve_symptom symptom)
{
	unsigned int round, misreads = 0, misses = 0;
	int ret;

	for (round = 0; round < EVE_PATTERN_ROUNDS; round++) {
		bool misread = false, wrong = false;

		ret = eve_link_echo(bus, hz, round, &misread, &wrong);
		if (ret)
			return ret;
		misreads += misread;
		misses += wrong;
	}

	if (misreads > EVE_PATTERN_MISSES)
		bus->io.found[EVE_UNREADABLE]++;
	else if (misses > EVE_PATTERN_MISSES)
		bus->io.found[symptom]++;

	return 0;
}

/* Reads are tested first, on slow writes, so that bad reads are never taken for bad writes. */
static int eve_link_test(struct eve_spi *bus)
{
	int ret;

	ret = eve_link_test_at(bus, EVE_SPI_SLOWEST_HZ, EVE_UNREADABLE);
	if (ret || bus->io.found[EVE_UNREADABLE])
		return ret;

	return eve_link_test_at(bus, bus->write_hz, EVE_BAD_PATTERN);
}

/* Returns 0 unless the chip has lost its set-up. */
static int eve_check_reset(struct eve_device *eve)
{
	enum eve_setup_state state;
	int ret;

	ret = eve_setup_get_state(eve, &state);
	if (ret || state != EVE_SETUP_LOST)
		return ret;

	eve->can_skip_reset = false;
	eve->checks.resets++;

	return eve_fail(eve, -EIO, "the chip was reset, lost power or does not answer");
}

static bool eve_check_has_symptoms(const struct eve_device *eve)
{
	return memchr_inv(eve->bus.io.found, 0, sizeof(eve->bus.io.found));
}

/* A reset would explain any symptom, so rule that out before calling eve_ladder_climb(). */
static int eve_check_climb(struct eve_device *eve, bool *climbed)
{
	int ret;

	*climbed = false;
	if (!eve_check_has_symptoms(eve))
		return 0;

	ret = eve_check_reset(eve);
	if (ret)
		return ret;

	return eve_ladder_climb(eve, climbed);
}

/* End a hook in which the update path has returned @err. Returns 0 or an error. */
int eve_check_conclude(struct eve_device *eve, int err)
{
	bool climbed;

	if (err)
		return eve_fail(eve, err, "%s", eve_update_error(eve->updater));

	return eve_check_climb(eve, &climbed);
}

static int eve_check_test_link(struct eve_device *eve)
{
	bool climbed;
	int ret;

	while (eve_can_read(eve)) {
		ret = eve_link_test(&eve->bus);
		if (ret)
			return ret;

		ret = eve_check_climb(eve, &climbed);
		if (ret || !climbed)
			return ret;
	}

	return 0;
}

/* The self-test needs reads, so it gets another try each time that they are slowed. */
static int eve_check_start_updates(struct eve_device *eve)
{
	bool unreadable;
	int ret;

	do {
		ret = eve_update_start(eve->updater);
		unreadable = eve->bus.io.found[EVE_UNREADABLE];
		ret = eve_check_conclude(eve, ret);
	} while (!ret && unreadable && eve_can_read(eve));

	return ret;
}

/*
 * The proof stops the video, which an enabled glass must not see. Disabling the
 * glass turns an active-low backlight on. So the proof is made only once, at the
 * end of the first boot with motion=auto, before the glass is enabled.
 */
static int eve_check_prove_lossy(struct eve_device *eve)
{
	int ret;

	if (eve->motion == EVE_MOTION_AUTO) {
		ret = eve_update_prove_lossy(eve->updater, &eve->proof);
		if (ret)
			return eve_fail(eve, ret, "%s", eve_update_error(eve->updater));
		WRITE_ONCE(eve->proof_made, true);
	}
	eve->proof_due = false;

	return eve_setup_set_disp(eve, true);
}

/* After eve_boot(): verify the set-up, bring the bus to full speed, and start the update path. */
int eve_check_start(struct eve_device *eve)
{
	struct eve_spi *bus = &eve->bus;
	int ret;

	if (eve->proof_due) {
		ret = eve_check_prove_lossy(eve);
		if (ret)
			return ret;
	}

	/* What was found before or during the boot says nothing about the chip now. */
	memset(bus->io.found, 0, sizeof(bus->io.found));
	eve_ladder_apply(eve);

	if (eve_can_read(eve)) {
		ret = eve_setup_repair(eve);
		if (ret)
			return ret;
	}

	ret = eve_spi_set_lanes(bus, bus->max_lanes);
	if (ret)
		return ret;
	bus->booting = false;

	ret = eve_check_test_link(eve);
	if (ret)
		return ret;

	return eve_check_start_updates(eve);
}

static int eve_check_video(struct eve_device *eve)
{
	u32 last = eve->checks.frames;
	int ret;

	if (eve_gave_up(eve, STAR_FEATURE_VIDEO_CHECK))
		return 0;

	ret = eve_spi_poll_change(&eve->bus, EVE_REG_FRAMES, last, &eve->checks.frames);
	if (ret != -ETIME)
		return ret;

	eve->bus.io.found[EVE_NO_VIDEO]++;

	return 0;
}

/* A BT817 or BT818 tells of lines that it could not draw in time. */
static int eve_check_underrun(struct eve_device *eve)
{
	u32 count, again;
	int ret;

	if (!eve->chip->pixel_pll)
		return 0;

	ret = eve_spi_read32(&eve->bus, EVE_REG_UNDERRUN, &count);
	if (ret || count == eve->checks.underruns)
		return ret;

	ret = eve_spi_read32(&eve->bus, EVE_REG_UNDERRUN, &again);
	if (ret || again == eve->checks.underruns)
		return ret;

	eve->checks.underruns = again;
	if (count && again && eve_update_is_lossy(eve->updater)) {
		eve->proof = EVE_PROOF_SLOW;
		eve_ladder_apply(eve);
	}

	return 0;
}

/* On a slow bus, check less often, so as to take under 1 % of it. */
static void eve_check_pace(struct eve_device *eve, unsigned long bytes)
{
	u64 write_rate = eve_update_spi_rate(eve->updater);
	u64 busy_us;

	/* A check mostly reads, so scale the rate of writes by the two clocks. */
	busy_us = div64_u64((u64)bytes * EVE_CHECK_TIME_PERCENT * (USEC_PER_SEC / 100) *
			    eve->bus.write_hz, write_rate * eve->bus.read_hz);
	WRITE_ONCE(eve->display.check_ms, star_check_interval_ms(busy_us, EVE_CHECK_MS, UINT_MAX));
}

static int eve_check_registers(struct eve_device *eve)
{
	int ret;

	ret = eve_setup_repair(eve);
	if (ret)
		return ret;

	ret = eve_check_underrun(eve);
	if (ret)
		return ret;

	return eve_check_video(eve);
}

/*
 * The periodic check. Once reads are given up, only the marker is left: a reset
 * chip still shows in it, and so do reads that have come right.
 */
int eve_check_periodic(struct eve_device *eve, struct star_update *update)
{
	unsigned long bytes = READ_ONCE(eve->bus.bytes);
	int ret;

	ret = eve_check_reset(eve);
	if (ret)
		return ret;

	eve->can_skip_reset = true;
	eve_ladder_descend(eve);
	if (eve_can_read(eve)) {
		ret = eve_check_registers(eve);
		if (ret)
			return ret;
	}

	ret = eve_update_check(eve->updater, update);
	if (!ret && !eve_check_has_symptoms(eve))
		eve_check_pace(eve, READ_ONCE(eve->bus.bytes) - bytes);

	return eve_check_conclude(eve, ret);
}
