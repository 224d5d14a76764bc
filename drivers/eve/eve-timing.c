// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chips of the family, and how each makes a panel's timing.
 */

#include <linux/array_size.h>
#include <linux/bitfield.h>
#include <linux/errno.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/math64.h>

#include "../common/star-error.h"
#include "eve-regs.h"
#include "eve-timing.h"

#define EVE_OSCILLATOR_KHZ	(EVE_OSCILLATOR_HZ / 1000)

/* The widths of the timing registers. */
#define EVE_MAX_TOTAL		4095
#define EVE_MAX_SYNC		1023

/* Waits for a swap, and the check that video runs, count on a sane rate. */
#define EVE_MIN_REFRESH		20
#define EVE_MAX_REFRESH		250

/* Slower system clocks add next to no pixel clocks, and slow the chip down. */
#define EVE_MIN_MULTIPLIER	4
#define EVE_MAX_PIXEL_KHZ	72000

/* Errors of the pixel clock, in percent. The gap from 24 to 30 MHz needs over 11. */
#define EVE_CLOCK_GOOD		3
#define EVE_CLOCK_USABLE	12

static const struct eve_chip eve_chips[] = {
	{ "FT810", 0x10, 5, .resistive = true, .rgb666 = true },
	{ "FT811", 0x11, 5, .rgb666 = true },
	{ "FT812", 0x12, 5, .resistive = true },
	{ "FT813", 0x13, 5 },
	{ "BT815", 0x15, 6, .bt81x = true },
	{ "BT816", 0x16, 6, .bt81x = true, .resistive = true },
	{ "BT817", 0x17, 6, .bt81x = true, .pixel_pll = true },
	{ "BT818", 0x18, 6, .bt81x = true, .pixel_pll = true, .resistive = true },
};

/**
 * eve_chip_find() - look a chip up
 * @id: the word at %EVE_CHIP_ID after a reset. Its upper half names no chip.
 *
 * Return: the chip, or NULL.
 */
const struct eve_chip *eve_chip_find(u32 id)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(eve_chips); i++)
		if ((u16)id == (EVE_CHIP_ID_FAMILY |
				FIELD_PREP(EVE_CHIP_ID_MODEL, eve_chips[i].model)))
			return &eve_chips[i];

	return NULL;
}

/* @name is the letter that the axis's panel-timing properties start with. */
static int eve_axis_check(const struct eve_axis *axis, char name, struct star_error *error)
{
	int front = axis->sync_start - axis->active;
	int sync = axis->sync_end - axis->sync_start;
	int back = axis->total - axis->sync_end;

	if (!axis->active || axis->active > EVE_MAX_SIZE)
		return star_error_set(error, -EINVAL, "%cactive is %u; it must be 1 to %u",
				      name, axis->active, EVE_MAX_SIZE);
	if (front < 1)
		return star_error_set(error, -EINVAL, "%cfront-porch is %d; it must be 1 or more",
				      name, front);
	if (sync < 1 || sync > EVE_MAX_SYNC)
		return star_error_set(error, -EINVAL, "%csync-len is %d; it must be 1 to %u",
				      name, sync, EVE_MAX_SYNC);
	if (back < 0)
		return star_error_set(error, -EINVAL, "%cback-porch is %d; it must be 0 or more",
				      name, back);
	if (axis->total > EVE_MAX_TOTAL)
		return star_error_set(error, -EINVAL,
				      "%cactive, porches and sync add up to %u; the most is %u",
				      name, axis->total, EVE_MAX_TOTAL);

	return 0;
}

/**
 * eve_timing_check() - see that a panel suits the family's memory and registers
 * @timing: the panel's video timing
 * @error: receives, on failure, a sentence that names the bad value
 *
 * Return: 0 or -EINVAL.
 */
int eve_timing_check(const struct eve_timing *timing, struct star_error *error)
{
	const struct eve_axis *h = &timing->h, *v = &timing->v;
	u64 refresh;
	u32 bytes;
	int ret;

	ret = eve_axis_check(h, 'h', error);
	if (ret)
		return ret;

	ret = eve_axis_check(v, 'v', error);
	if (ret)
		return ret;

	bytes = h->active * v->active * sizeof(u16);
	if (bytes > EVE_RAM_G_SIZE)
		return star_error_set(error, -EINVAL, "%ux%u needs %u bytes, but the chip has %u",
				      h->active, v->active, bytes, EVE_RAM_G_SIZE);

	refresh = div_u64(timing->pixel_khz * 1000ULL, h->total * v->total);
	if (refresh < EVE_MIN_REFRESH || refresh > EVE_MAX_REFRESH)
		return star_error_set(error, -EINVAL,
				      "clock-frequency of %u kHz gives %llu frames a second, not %u to %u",
				      timing->pixel_khz, refresh, EVE_MIN_REFRESH, EVE_MAX_REFRESH);

	return 0;
}

static bool eve_clocks_within(const struct eve_clocks *clocks, u32 khz, u32 percent)
{
	return abs_diff(clocks->pixel_khz, khz) * 100ULL <= (u64)khz * percent;
}

static void eve_clocks_keep_closer(struct eve_clocks *best, struct eve_clocks offer, u32 khz)
{
	if (!best->pixel_khz ||
	    abs_diff(offer.pixel_khz, khz) < abs_diff(best->pixel_khz, khz))
		*best = offer;
}

/* A divisor of 1 is left out: it means different things on different chips. */
static void eve_clocks_try_divider(struct eve_clocks *best, u8 multiplier, u32 khz)
{
	unsigned int pclk;

	for (pclk = 2; pclk <= U8_MAX; pclk++)
		eve_clocks_keep_closer(best, (struct eve_clocks){
			.multiplier = multiplier,
			.pclk = pclk,
			.pixel_khz = multiplier * EVE_OSCILLATOR_KHZ / pclk,
		}, khz);
}

/* The PLL runs at 24 to 228 MHz, in ranges that start at 20, 40, 80 and 160. */
static void eve_clocks_try_pll(struct eve_clocks *best, u8 multiplier, u32 khz)
{
	unsigned int mul, div;

	for (mul = 2; mul <= 19; mul++) {
		u32 pll = mul * EVE_OSCILLATOR_KHZ;
		u32 range = (pll >= 40000) + (pll >= 80000) + (pll >= 160000);

		for (div = DIV_ROUND_UP(pll / 2, EVE_MAX_PIXEL_KHZ);
		     div <= FIELD_MAX(EVE_PCLK_FREQ_DIVISOR); div++)
			eve_clocks_keep_closer(best, (struct eve_clocks){
				.multiplier = multiplier,
				.pclk = EVE_PCLK_FROM_PLL,
				.pclk_freq = FIELD_PREP(EVE_PCLK_FREQ_RANGE, range) |
					     FIELD_PREP(EVE_PCLK_FREQ_MULTIPLIER, mul) |
					     FIELD_PREP(EVE_PCLK_FREQ_DIVISOR, div),
				.pixel_khz = pll / 2 / div,
			}, khz);
	}
}

/**
 * eve_clocks_find() - choose the system clock and the pixel clock
 * @chip: the chip that makes them
 * @pixel_khz: what the panel asks for
 * @clocks: receives the choice; on failure, the nearest that the chip has
 *
 * The co-processor runs on the system clock, so the fastest one that comes
 * close wins over a slower one that comes closer.
 *
 * Return: 0, or -ERANGE if nothing is near enough.
 */
int eve_clocks_find(const struct eve_chip *chip, u32 pixel_khz,
		    struct eve_clocks *clocks)
{
	u8 multiplier = chip->max_multiplier;

	*clocks = (struct eve_clocks){};
	eve_clocks_try_divider(clocks, multiplier, pixel_khz);
	if (chip->pixel_pll && !eve_clocks_within(clocks, pixel_khz, EVE_CLOCK_GOOD))
		eve_clocks_try_pll(clocks, multiplier, pixel_khz);

	while (--multiplier >= EVE_MIN_MULTIPLIER &&
	       !eve_clocks_within(clocks, pixel_khz, EVE_CLOCK_GOOD))
		eve_clocks_try_divider(clocks, multiplier, pixel_khz);

	return eve_clocks_within(clocks, pixel_khz, EVE_CLOCK_USABLE) ? 0 : -ERANGE;
}
