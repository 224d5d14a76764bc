// SPDX-License-Identifier: GPL-2.0-only
/*
 * The EVE model: the ways in which a real module may differ from its datasheet.
 */

#include "eve-model-host.h"

#define MEMCPY		0xffffff1d
#define SOURCE		0x0d0000
#define TARGET		0x0e0000
#define LENGTH		0x8000

static const u8 zeros[LENGTH];

static void start_lit(const char *name, u32 value)
{
	eve_open();
	chip_set(name, value);
	eve_boot();
	eve_light_up();
}

static bool reads_hold(u32 hz)
{
	eve_bus.hz = hz;

	return eve_get(REG_ID) == 0x7c;
}

static void begin_copy(u32 from)
{
	eve_write(from, zeros, LENGTH);
	QUEUE(MEMCPY, TARGET, from, LENGTH);
}

static bool copy_was_right(void)
{
	chip_wait(10 * MS);

	return !eve_get(TARGET + LENGTH - 4);
}

static void swap_after(u64 ns, u32 how)
{
	WRITE_WORDS(RAM_DL, 0x26000007, 0);
	chip_wait(ns);
	eve_put(REG_DLSWAP, how);
	chip_wait(17 * MS);
}

static void pad_drive(void)
{
	eve_start();
	chip_set("bad_read_hz", 12000000);
	chip_set("bad_every", 1);
	chip_set("drive_gain_hz", 4000000);
	CHECK(reads_hold(12000000) && !reads_hold(13000000));
	eve_put(REG_GPIOX, 0x0400);
	CHECK(reads_hold(16000000) && !reads_hold(17000000));
	eve_command(0x70, 0x37);
	CHECK_EQ(chip_count("spi_drive_ma"), 10);
	eve_command(0x70, 0x4f);
	CHECK(reads_hold(24000000) && !reads_hold(25000000));
	CHECK_EQ(chip_count("spi_drive_ma"), 20);

	eve_bus.hz = 30000000;
	eve_put(0, 0x12345678);
	eve_bus.hz = 10000000;
	CHECK_EQ(eve_get(0), 0x12345678);
	chip_pulse("pd_n", 5 * MS);
	CHECK_EQ(chip_count("spi_drive_ma"), 5);
}

static void copy_while_host_writes(void)
{
	start_lit("bad_copy_writing", 1);
	begin_copy(SOURCE);
	eve_get(REG_CMDB_SPACE);
	CHECK(copy_was_right());
	begin_copy(SOURCE);
	eve_put(0, 0);
	CHECK(!copy_was_right());

	/* The second copy begins and ends during one long write. */
	QUEUE(MEMCPY, TARGET, SOURCE, LENGTH, MEMCPY, TARGET, SOURCE, LENGTH);
	eve_write(0, zeros, LENGTH);
	CHECK(!copy_was_right());
	CHECK_EQ(chip_count("bad_copies"), 3);
}

static void copy_with_full_queue(void)
{
	start_lit("bad_copy_queue", 1000);
	begin_copy(SOURCE);
	eve_write(REG_CMDB_WRITE, zeros, 960);
	CHECK(copy_was_right());
	begin_copy(SOURCE);
	eve_write(REG_CMDB_WRITE, zeros, 1000);
	CHECK(!copy_was_right());
}

static void copy_during_scan_out(void)
{
	eve_start();
	chip_set("bad_copy_video", 1);
	begin_copy(SOURCE);
	CHECK(copy_was_right());
	eve_light_up();
	begin_copy(SOURCE);
	CHECK(!copy_was_right());

	chip_set("bad_copy_video", 2);
	SHOW_FULL(AT_ORIGIN, 0);
	begin_copy(SOURCE);
	CHECK(copy_was_right());
	begin_copy(0);
	CHECK(!copy_was_right());
}

static void slow_oscillator(void)
{
	static const struct {
		u32 true_pclk, oscillator, source, colour;
	} cases[] = {
		{ 0, 945, 0x48, 0 }, { 1, 945, 0x48, JUNK }, { 1, 960, 0x48, 0 },
		{ 1, 1055, 0x48, 0 }, { 1, 945, 0x44, 0 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		eve_open();
		chip_set("crystal", 1);
		chip_set("true_pclk", cases[i].true_pclk);
		chip_set("oscillator", cases[i].oscillator);
		eve_wake(cases[i].source, 0x46);
		eve_put(REG_FREQUENCY, 72000000);
		eve_light_up();
		CHECK_EQ(chip_pixel(0, 0), cases[i].colour);
		CHECK_EQ(chip_count("on_crystal"), cases[i].source == 0x44);
	}
}

static void no_crystal(void)
{
	for (int by_pin = 0; by_pin < 2; by_pin++) {
		eve_open();
		eve_wake(0x44, 0x46);
		CHECK_EQ(eve_get(REG_ID), 0xffffffff);
		if (by_pin)
			chip_pulse("pd_n", 5 * MS);
		else
			eve_command(0x68, 0);
		chip_wait(20 * MS);
		eve_boot();
		CHECK_EQ(eve_get(REG_ID), 0x7c);
		CHECK_EQ(chip_count("clock_hz"), 72000000);
		CHECK_EQ(chip_count("clockless_boots"), 1);
	}

	/* CLKSEL acts only in SLEEP, and CLKINT alone does not lead there. */
	eve_open();
	eve_wake(0x44, 0x46);
	eve_command(0x48, 0);
	chip_wait(300 * MS);
	eve_command(0x61, 0x46);
	CHECK_BROKE("command-ignored");
}

static void reserved_bits(void)
{
	start_lit("reserved_ones", 1);
	CHECK_EQ(eve_get(REG_GPIOX_DIR), 0xfff0);
	CHECK_EQ(eve_get(REG_GPIOX), 0x81f0);
	CHECK_EQ(eve_get(REG_PCLK), 3);

	chip_set("reserved_ones", 2);
	CHECK_EQ(eve_get(REG_PCLK), 0xffffff03);
	CHECK_EQ(eve_get(REG_MACRO_0), 0);
	eve_put(REG_GPIOX, eve_get(REG_GPIOX) | 1);
	chip_set("reserved_ones", 0);
	CHECK_EQ(eve_get(REG_GPIOX), 0x8001);
}

static void glass_without_clock(void)
{
	start_lit("unclocked_ms", 10);
	CHECK_EQ(chip_count("unclocked"), 1);
	CHECK_RANGE(chip_count("unclocked_us"), 1, 5);

	eve_command(0x42, 0);
	chip_wait(10 * MS);
	CHECK_CLEAN();
	chip_wait(MS);
	CHECK_BROKE("glass-unclocked");
	CHECK_EQ(chip_count("unclocked_us"), 11000);

	start_lit("unclocked_ms", 10);
	eve_put(REG_GPIOX, 0);
	eve_command(0x42, 0);
	chip_wait(100 * MS);
	CHECK_EQ(chip_count("unclocked"), 1);
}

static void swap_in_mid_frame(void)
{
	start_lit("midframe_shows", 1);
	swap_after(0, 1);
	swap_after(5 * MS, 2);
	CHECK_EQ(chip_count("midframe_swaps"), 0);
	CHECK_CLEAN();
	swap_after(0, 1);
	CHECK_BROKE("swap-midframe");
	chip_set("midframe_shows", 0);
	swap_after(0, 1);
	CHECK_EQ(chip_count("midframe_swaps"), 2);
}

static void going_dark(void)
{
	static const u32 blinks[][3] = {
		{ REG_PWM_DUTY, 128, 0 }, { REG_GPIOX, 0, 0x8000 }, { REG_PCLK, 0, 3 },
	};
	size_t i;

	start_lit("crystal", 0);
	eve_put(REG_PWM_DUTY, 127);
	for (i = 0; i < ARRAY_SIZE(blinks); i++) {
		CHECK_EQ(chip_count("went_dark"), i);
		eve_put(blinks[i][0], blinks[i][1]);
		eve_put(blinks[i][0], blinks[i][2]);
	}
	eve_command(0x41, 0);
	eve_command(0x00, 0);
	CHECK_EQ(chip_count("went_dark"), 4);
	chip_pulse("pd_n", 5 * MS);
	chip_power(false);
	CHECK_EQ(chip_count("went_dark"), 5);
}

static void picture_without_reads(void)
{
	start_lit("crystal", 0);
	eve_put(0, 0xf800f800);
	SHOW_FULL(AT_ORIGIN, 0);
	CHECK_EQ(eve_pixel(1, 0), 0xff0000);
	CHECK_EQ(chip_count("read_bytes"), 0);
}

int main(void)
{
	RUN_CLEAN(pad_drive);
	RUN_CLEAN(copy_while_host_writes);
	RUN_CLEAN(copy_with_full_queue);
	RUN_CLEAN(copy_during_scan_out);
	RUN_CLEAN(slow_oscillator);
	RUN_CLEAN(no_crystal);
	RUN_CLEAN(reserved_bits);
	RUN_CLEAN(glass_without_clock);
	RUN_CLEAN(swap_in_mid_frame);
	RUN_CLEAN(going_dark);
	RUN_CLEAN(picture_without_reads);

	return ktap_done();
}
