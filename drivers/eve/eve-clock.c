// SPDX-License-Identifier: GPL-2.0-only
/*
 * The host commands that choose the system clock cannot be read back, so the
 * clock is measured against the host's.
 */

#include <linux/delay.h>
#include <linux/ktime.h>
#include <linux/limits.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "eve-regs.h"
#include "eve.h"

#define EVE_MEASURE_US		10000
/* More than the oscillator's 5.5 %, less than the step to another multiplier. */
#define EVE_CLOCK_SLACK_PERCENT	8
/* Two measurements confirm each other if they differ by less than this. */
#define EVE_CLOCK_SAME_PERCENT	1

/* Measure once. Sets @plausible to whether the clock may be the @nominal one. */
static int eve_clock_sample(struct eve_spi *bus, u32 nominal, u32 *hz, bool *plausible)
{
	u32 slack = nominal / 100 * EVE_CLOCK_SLACK_PERCENT;
	u64 before[2], after[2], ticks, least, most;
	u32 clock[2];
	int i, ret;

	for (i = 0; i < 2; i++) {
		if (i)
			fsleep(EVE_MEASURE_US);
		before[i] = ktime_get_ns();
		ret = eve_spi_read32(bus, EVE_REG_CLOCK, &clock[i]);
		if (ret)
			return ret;
		after[i] = ktime_get_ns();
	}

	/* Preemption during a read only widens the bounds. */
	ticks = (u64)(clock[1] - clock[0]) * NSEC_PER_SEC;
	least = div64_u64(ticks, after[1] - before[0]);
	most = div64_u64(ticks, before[1] - after[0]);
	*hz = min_t(u64, div64_u64(ticks, after[1] - after[0]), U32_MAX);
	*plausible = most >= nominal - slack && least <= nominal + slack;

	return 0;
}

/*
 * Set &eve_device.system_hz, to 0 if REG_CLOCK makes no sense. Sets @wrong only
 * if every measurement shows the same wrong clock.
 */
int eve_clock_measure(struct eve_device *eve, bool *wrong)
{
	u32 nominal = eve->clocks.multiplier * EVE_OSCILLATOR_HZ;
	u32 hz, least = U32_MAX, most = 0;
	unsigned int try;
	bool plausible;
	int ret;

	*wrong = false;
	for (try = 0; try < EVE_READ_TRIES; try++) {
		ret = eve_clock_sample(&eve->bus, nominal, &hz, &plausible);
		if (ret)
			return ret;

		if (plausible) {
			eve->system_hz = hz;
			return 0;
		}
		least = min(least, hz);
		most = max(most, hz);
	}

	*wrong = most < U32_MAX && most - least < least / 100 * EVE_CLOCK_SAME_PERCENT;
	eve->system_hz = *wrong ? hz : 0;

	return 0;
}
