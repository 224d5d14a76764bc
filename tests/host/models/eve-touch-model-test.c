// SPDX-License-Identifier: GPL-2.0-only
/*
 * The EVE model: the resistive touch engine.
 */

#include "eve-model-host.h"

#define REG_MODE	0x302104
#define REG_RZTHRESH	0x302118
#define REG_RAW_XY	0x30211c
#define REG_RZ		0x302120
#define REG_SCREEN_XY	0x302124
#define REG_TRANSFORM	0x302150
#define REG_DIRECT_XY	0x30218c

#define XY(x, y)	((u32)(x) << 16 | (y))
#define UNTOUCHED	0xffffffff

static u32 next_sample(void)
{
	chip_wait(2 * MS);
	return eve_get(REG_RAW_XY);
}

static void start_quiet(void)
{
	eve_start();
	chip_set("touch_noise", 0);
}

static void first_and_last_samples_are_noisy(void)
{
	eve_start();
	chip_touch(0, 0, 479);
	chip_wait(10 * MS);
	CHECK_EQ(next_sample(), XY(60, 963));
	CHECK_EQ(eve_get(REG_RZ), 1100);
	CHECK_EQ(next_sample(), XY(0, 1023));
	CHECK_EQ(eve_get(REG_RZ), 400);
	chip_lift(0);
	CHECK_EQ(next_sample(), XY(60, 963));
	CHECK_EQ(next_sample(), UNTOUCHED);
	CHECK_EQ(eve_get(REG_RZ), 0x7fff);
	CHECK_EQ(eve_get(REG_SCREEN_XY), 0x80008000);
	CHECK(eve_get(REG_DIRECT_XY) >> 31);

	chip_touch(0, 0, 0);
	chip_wait(30 * MS);
	CHECK_EQ(next_sample(), XY(0, 0));
}

static void range_and_direction(void)
{
	start_quiet();
	chip_touch(0, 799, 0);
	CHECK_EQ(next_sample(), XY(1023, 0));
	chip_set("raw_left", 950);
	chip_set("raw_right", 70);
	chip_set("raw_top", 120);
	chip_set("raw_bottom", 900);
	CHECK_EQ(next_sample(), XY(70, 120));
	chip_touch(0, 400, 240);
	CHECK_EQ(next_sample(), XY(509, 511));
	chip_set("raw_swap", 1);
	CHECK_EQ(next_sample(), XY(511, 509));
	CHECK_EQ(eve_get(REG_SCREEN_XY), XY(511, 509));
	CHECK_EQ(eve_get(REG_DIRECT_XY), XY(511, 509));

	WRITE_WORDS(REG_TRANSFORM, 0, 0x20000, 0, -0x10000, 0, 0x10000);
	next_sample();
	CHECK_EQ(eve_get(REG_SCREEN_XY), XY(1018, (u16)-510));
	CHECK_EQ(chip_touch(0, 800, 0), -ERANGE);
	CHECK_EQ(chip_touch(1, 0, 0), -ERANGE);
}

static void threshold(void)
{
	start_quiet();
	eve_put(REG_RZTHRESH, 1200);
	chip_touch(0, 0, 0);
	chip_set("touch_rz", 1199);
	CHECK_EQ(next_sample(), 0);
	chip_set("touch_rz", 1200);
	CHECK_EQ(next_sample(), UNTOUCHED);
}

static void modes(void)
{
	start_quiet();
	eve_put(REG_MODE, 0);
	CHECK_EQ(chip_count("touch_mode"), 0);
	chip_touch(0, 0, 0);
	CHECK_EQ(next_sample(), UNTOUCHED);
	CHECK_EQ(eve_get(REG_INT_FLAGS), 2);

	eve_put(REG_MODE, 1);
	CHECK_EQ(next_sample(), 0);
	chip_touch(0, 799, 0);
	CHECK_EQ(next_sample(), 0);

	eve_light_up();
	eve_put(REG_MODE, 2);
	chip_wait(14 * MS);
	CHECK_EQ(next_sample(), 0);
	CHECK_EQ(next_sample(), XY(1023, 0));
}

static void interrupts(void)
{
	for (u32 on = 0; on < 2; on++) {
		start_quiet();
		chip_set("touch_irq_repeats", on);
		chip_set("convert_when_idle", on);
		eve_put(REG_INT_MASK, 0x80);
		eve_put(REG_INT_EN, 1);
		CHECK_EQ(chip_await_interrupt(10 * MS), on);

		eve_put(REG_INT_MASK, 0x02);
		chip_touch(0, 0, 0);
		CHECK(chip_interrupting());
		CHECK_EQ(eve_get(REG_RAW_XY), UNTOUCHED);
		eve_get(REG_INT_FLAGS);
		CHECK_EQ(chip_await_interrupt(10 * MS), on);

		eve_put(REG_INT_MASK, 0x80);
		eve_get(REG_INT_FLAGS);
		CHECK(chip_await_interrupt(MS));
	}
}

static void gap_between_reads(void)
{
	start_quiet();
	chip_wait(100 * MS);
	chip_touch(0, 0, 0);
	next_sample();
	chip_wait(15 * MS);
	next_sample();
	next_sample();
	CHECK_RANGE(chip_count("touch_gap_us"), 17000, 17005);

	chip_fault("zero-touch-gap", 0);
	chip_wait(5 * MS);
	chip_lift(0);
	chip_wait(100 * MS);
	next_sample();
	CHECK_EQ(chip_count("touch_gap_us"), 5000);
}

static void raw_reports(void)
{
	u8 got[12];

	eve_start();
	CHECK_EQ(TOUCH_RAW(1, 0, 2, 0, 0xff, 0x7f, 0, 0, 5, 6, 7, 8), 0);
	CHECK(eve_get(REG_INT_FLAGS) & 2);
	chip_wait(100 * MS);
	eve_read(REG_RAW_XY, got, sizeof(got));
	CHECK_BYTES(got, 1, 0, 2, 0, 0xff, 0x7f, 0, 0, 5, 6, 7, 8);

	TOUCH_RAW(3, 0, 4, 0);
	CHECK_EQ(next_sample(), XY(4, 3));
	CHECK_EQ(eve_get(REG_RZ), 400);
	chip_lift(0);
	CHECK_EQ(next_sample(), UNTOUCHED);
	CHECK_EQ(TOUCH_RAW(1, 2, 3), -EINVAL);
}

static void capacitive_chip(void)
{
	eve_open();
	chip_set("chip", 0x15);
	eve_boot();
	CHECK_EQ(chip_touch(0, 0, 0), -EOPNOTSUPP);
	CHECK_EQ(next_sample(), UNTOUCHED);
	CHECK_EQ(eve_get(REG_CPURESET), 0);
	chip_set("touch_reset_stuck", 1);
	CHECK_EQ(eve_get(REG_CPURESET), 2);
}

int main(void)
{
	RUN_CLEAN(first_and_last_samples_are_noisy);
	RUN_CLEAN(range_and_direction);
	RUN_CLEAN(threshold);
	RUN_CLEAN(modes);
	RUN_CLEAN(interrupts);
	RUN_CLEAN(gap_between_reads);
	RUN_CLEAN(raw_reports);
	RUN_CLEAN(capacitive_chip);
	return ktap_done();
}
