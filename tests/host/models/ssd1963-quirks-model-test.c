// SPDX-License-Identifier: GPL-2.0-only
/*
 * The SSD1963 model: its lies, and the ways in which a real module may differ
 * from its datasheet.
 */

#include "ssd1963-model-host.h"

#define ID		0x01576101ffULL

/* The host's read cycle is 1,500 ns long. */
#define TOO_SLOW_NS	1501

static void write_two_pixels(void)
{
	window(0, 0, WIDTH - 1, HEIGHT - 1);
	SEND(0x2c);
	put_rgb(0x111111);
	SEND(0x3c);
	put_rgb(0x222222);
}

/* The chip is deaf until this long after the command, with no rule broken. */
static void check_deaf_for(u64 ms)
{
	chip_wait((ms - 1) * NSEC_PER_MSEC);
	SEND(0x36, 0x08);
	chip_wait(NSEC_PER_MSEC);
	CHECK_EQ(ask(0x0b, 1), 0);
	SEND(0x36, 0x08);
	CHECK_EQ(ask(0x0b, 1), 0x08);
	CHECK_CLEAN();
}

static void stuck_bits(void)
{
	boot();
	chip_lie(MODEL_LIE_STUCK_HIGH, 0xe301, 7);
	CHECK_EQ(ask(0xe3, 3), 0x1d8204);
	CHECK_EQ(chip_harms(), 0);
	chip_lie(MODEL_LIE_STUCK_LOW, 0x2e00, 0);
	CHECK_EQ(ask(0x2e, 6), 0xc40000c40100);
	CHECK_EQ(chip_pixel(0, 0), pattern(0, 0));
	CHECK(chip->num_sites == 7 && chip_has_site(0x2e02) && chip_has_site(0xe302));
	CHECK(!strcmp(chip_site_name(0xe302), "byte 2 of the reply to 0xe3"));

	SEND(0xf0, 0x03);
	chip_lie(MODEL_LIE_STUCK_HIGH, 0x2e01, 0);
	SEND(0x2e);
	CHECK_EQ(get(), 0xc001);
}

static void the_id(void)
{
	boot();
	chip_garble(1, 7);
	CHECK_EQ(ask(0xa1, 3), ID >> 16);
	CHECK(ask(0xe3, 3) != 0x1d0204);
	CHECK_EQ(chip_harms(), 0);
	chip_lie(MODEL_LIE_STUCK_LOW, 0xa101, 0);
	CHECK_EQ(chip_harms(), MODEL_HARMS_ID);
	chip_lie(MODEL_LIE_STUCK_HIGH, 0xa101, 0);
	CHECK_EQ(chip_harms(), 0);
	chip_lie(MODEL_LIE_STUCK_LOW, 0xa104, 0);
	CHECK_EQ(chip_harms(), 0);
}

static void slow_waits(void)
{
	static const struct {
		const char *wait;
		u8 command;
		u32 harms;
	} cases[] = {
		{ "soft-reset", 0x01, MODEL_HARMS_PICTURE }, { "sleep", 0x10 }, { "wake", 0x11 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		boot();
		chip_slow(cases[i].wait);
		SEND(cases[i].command);
		check_deaf_for(15);
		CHECK_EQ(chip_harms(), cases[i].harms);
	}

	boot();
	chip_slow("reset");
	strobe(RST, 100 * NSEC_PER_USEC, 0);
	check_deaf_for(60);
	CHECK_EQ(chip_harms(), 0);
	chip_set("reset_us", 40000);
	CHECK_EQ(chip_harms(), MODEL_HARMS_PICTURE);

	chip_slow("pll-lock");
	SEND(0xe2, 0x1d, 0x02, 0x04);
	SEND(0xe0, 0x01);
	chip_wait(290 * NSEC_PER_USEC);
	CHECK_EQ(ask(0xe4, 1), 0);
	chip_wait(10 * NSEC_PER_USEC);
	CHECK_EQ(ask(0xe4, 1), 4);

	chip_slow("read-access");
	chip_set("access_ns", 500);
	CHECK_EQ(ask(0xa1, 5), ID);
	chip_set("access_ns", 501);
	CHECK(ask(0xa1, 5) != ID);
}

static void one_pattern_misreads(void)
{
	boot_with("misread_bits", 0x40);
	chip_set("misread_byte", 0x01);
	CHECK_EQ(ask(0x2e, 6), 0xc50000c54100);
	CHECK_EQ(chip_pixel(1, 0), pattern(1, 0));
	CHECK_EQ(ask(0xa1, 3), ID >> 16);
}

static void register_reads_otherwise(void)
{
	boot_with("odd_command", 0xe7);
	chip_set("odd_bits", 0x01);
	CHECK_EQ(ask(0xe7, 3), 0x05cdcd);
	CHECK_EQ(ask(0xe3, 3), 0x1d0204);
	CHECK_EQ(chip_pixel(1, 0), pattern(1, 0));
}

static void lock_flag_needs_select(void)
{
	plug();
	chip_set("lock_needs_select", 1);
	power_up();
	SEND(0xe2, 0x1d, 0x02, 0x04);
	SEND(0xe0, 0x01);
	chip_wait(NSEC_PER_MSEC);
	CHECK_EQ(ask(0xe4, 1), 0);
	SEND(0xe0, 0x03);
	CHECK_EQ(ask(0xe4, 1), 4);
}

static void slow_reads(void)
{
	boot_with("memory_access_ns", TOO_SLOW_NS);
	CHECK_EQ(ask(0xa1, 5), ID);
	CHECK(ask(0x2e, 3) != pattern(0, 0));
	chip_set("memory_access_ns", TOO_SLOW_NS - 1);
	CHECK_EQ(ask(0x2e, 3), pattern(0, 0));
	chip_set("access_ns", TOO_SLOW_NS);
	CHECK(ask(0xa1, 5) != ID);

	boot_with("read_pause_us", 10);
	CHECK(ask(0x2e, 1) != 0xc5);
	SEND(0x2e);
	chip_wait(10 * NSEC_PER_USEC);
	CHECK_EQ(get(), 0xc5);
}

static void write_more(void)
{
	const u32 want[][2] = {
		{ 0x111111, 0x222222 }, { 0x222222, pattern(1, 0) }, { 0x111111, pattern(1, 0) },
	};

	for (size_t i = 0; i < ARRAY_SIZE(want); i++) {
		boot_with("write_more", i);
		write_two_pixels();
		CHECK_EQ(chip_pixel(0, 0), want[i][0]);
		CHECK_EQ(chip_pixel(1, 0), want[i][1]);
		CHECK_EQ(chip_count("continued"), 1);
		CHECK_EQ(chip_count("read_cycles"), 0);
	}
}

static void stopping_the_pll(void)
{
	boot_with("pll_stop_shows", 1);
	SEND(0xe0, 0x03);
	CHECK_CLEAN();
	SEND(0xe0, 0x00);
	CHECK_BROKE("pll-stopped");
	CHECK(chip_count("pll_stops_shown") == 1 && chip_count("went_dark") == 1);

	boot_with("pll_stop_shows", 1);
	SEND(0x28);
	SEND(0xe0, 0x00);
	CHECK_EQ(chip_count("pll_stops_shown"), 0);
}

static void going_dark(void)
{
	boot();
	for (int i = 0; i < 10; i++)
		strobe(BL_E, NSEC_PER_MSEC, NSEC_PER_MSEC);
	CHECK_EQ(chip_count("went_dark"), 0);
	strobe(BL_E, 20 * NSEC_PER_MSEC, NSEC_PER_MSEC);
	CHECK_EQ(chip_count("went_dark"), 1);
	SEND(0x28);
	SEND(0x29);
	SEND(0xba, 0x00);
	SEND(0xba, 0x01);
	CHECK_EQ(chip_count("went_dark"), 3);
	strobe(RST, 100 * NSEC_PER_USEC, 0);
	CHECK_EQ(chip_count("went_dark"), 4);

	boot_with("bl_e_pwm", 0);
	pin(BL_E, 0);
	CHECK_EQ(chip_count("went_dark"), 1);
}

int main(void)
{
	RUN_CLEAN(stuck_bits);
	RUN_CLEAN(the_id);
	RUN_CLEAN(slow_waits);
	RUN_CLEAN(one_pattern_misreads);
	RUN_CLEAN(register_reads_otherwise);
	RUN_CLEAN(lock_flag_needs_select);
	RUN_CLEAN(slow_reads);
	RUN_CLEAN(write_more);
	RUN_CLEAN(stopping_the_pll);
	RUN_CLEAN(going_dark);

	return ktap_done();
}
