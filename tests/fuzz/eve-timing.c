// SPDX-License-Identifier: GPL-2.0-only
/*
 * Any timing is either refused with a reason or fits the chip's registers, and
 * the clock registers chosen for it give the clock that is claimed.
 */

#include <assert.h>

#include "../../drivers/common/star-error.h"
#include "../../drivers/eve/eve-timing.h"

static void check_axis(const struct eve_axis *axis)
{
	assert(axis->total < 4096);
	assert(eve_axis_sync(axis) > 0 && eve_axis_sync(axis) < 1024);
	assert(eve_axis_sync(axis) <= eve_axis_offset(axis));
	assert(eve_axis_offset(axis) + axis->active < axis->total);
}

static u32 pll_khz(u16 reg)
{
	u32 mhz = 12 * (reg >> 4 & 63), floor = 20 << (reg >> 10);

	assert(mhz >= floor && mhz < 2 * floor && mhz <= 228);

	return mhz * 500 / (reg & 15);
}

static void check_clocks(const struct eve_chip *chip, u32 khz)
{
	struct eve_clocks clocks;

	if (eve_clocks_find(chip, khz, &clocks)) {
		assert(khz < 200 || khz > 33000);
		return;
	}

	assert(clocks.multiplier >= 4 && clocks.multiplier <= (chip->bt81x ? 6 : 5));
	assert(abs_diff(clocks.pixel_khz, khz) <= khz / 8);
	assert(clocks.pixel_khz <= clocks.multiplier * 12000);
	if (clocks.pclk == 1)
		assert(chip->model >= 0x17 && clocks.pixel_khz == pll_khz(clocks.pclk_freq));
	else
		assert(clocks.pixel_khz == clocks.multiplier * 12000 / clocks.pclk);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct star_error error = {};
	const struct eve_chip *chip;
	struct eve_timing timing;

	if (size < sizeof(timing) + 1)
		return -1;
	memcpy(&timing, data + 1, sizeof(timing));

	if (eve_timing_check(&timing, &error)) {
		assert(error.text[0] && strlen(error.text) < sizeof(error.text) - 1);
	} else {
		check_axis(&timing.h);
		check_axis(&timing.v);
		assert(timing.h.active * timing.v.active <= 512 * 1024);
	}

	chip = eve_chip_find(0x00010008 | data[0] << 8);
	if (chip)
		check_clocks(chip, timing.pixel_khz);

	return 0;
}
