// SPDX-License-Identifier: GPL-2.0-only
/*
 * Every rule of the SSD1963 model fires, and a time limit does so one
 * nanosecond short of the datasheet's figure but not at it.
 */

#include "ssd1963-model-host.h"

/* Each of these begins on a lit picture at 100 MHz. */

static void nop_strobe(u32 low_ns, u32 high_ns)
{
	pin(DC, 0);
	data(0);
	chip_wait(10);
	strobe(WR, low_ns, high_ns);
}

static void begin_reading(void)
{
	SEND(0xa1);
	data(MODEL_FLOATING);
}

static void write_low(u32 ns)
{
	nop_strobe(ns, 0);
}

static void write_high(u32 ns)
{
	nop_strobe(1000, ns);
	pin(WR, 0);
}

static void slow_write_low(u32 ns)
{
	SEND(0xe0, 0x00);
	write_low(ns);
}

static void slow_write_high(u32 ns)
{
	SEND(0xe0, 0x00);
	write_high(ns);
}

static void read_low(u32 ns)
{
	begin_reading();
	strobe(RD, ns, 0);
}

static void slow_read_low(u32 ns)
{
	SEND(0xe0, 0x00);
	read_low(ns);
}

static void read_high(u32 ns)
{
	begin_reading();
	strobe(RD, 90, ns);
	pin(RD, 0);
}

static void write_before_read(u32 ns)
{
	nop_strobe(ns, 100);
	pin(DC, 1);
	chip_wait(10);
	get();
}

static void cs_setup(u32 ns)
{
	strobe(CS, 0, 10);
	pin(CS, 0);
	chip_wait(ns);
	pin(WR, 0);
}

static void cs_hold(u32 ns)
{
	read_low(90);
	chip_wait(ns);
	pin(CS, 1);
}

static void dc_setup(u32 ns)
{
	pin(DC, 0);
	chip_wait(ns);
	pin(WR, 0);
}

static void dc_hold(u32 ns)
{
	nop_strobe(15, ns);
	pin(DC, 1);
}

static void data_setup(u32 ns)
{
	SEND(0x36);
	pin(WR, 0);
	chip_wait(100);
	data(0);
	chip_wait(ns);
	pin(WR, 1);
}

static void data_hold(u32 ns)
{
	nop_strobe(15, ns);
	data(1);
}

static void turn_round(u32 ns)
{
	read_low(90);
	chip_wait(ns);
	pin(D0, 0);
}

static void reset_pulse(u32 ns)
{
	strobe(RST, ns, 0);
}

static void reset_recovery(u32 ns)
{
	strobe(RST, 100000, ns);
	pin(WR, 0);
}

static void wait_after(u8 command, u32 ns)
{
	nop_strobe(15, 15);
	data(command);
	strobe(WR, 15, ns);
	pin(WR, 0);
}

static void soft_reset_wait(u32 ns)
{
	wait_after(0x01, ns);
}

static void sleep_wait(u32 ns)
{
	wait_after(0x10, ns);
}

static void wake_wait(u32 ns)
{
	wait_after(0x11, ns);
}

#define LIMIT(function, ns, rule)	{ #function, function, ns, rule }

static void time_limits(void)
{
	static const struct {
		const char *name;
		void (*run)(u32 ns);
		u32 ns;
		const char *rule;
	} limits[] = {
		LIMIT(write_low, 15, "write-low"),
		LIMIT(write_high, 15, "write-high"),
		LIMIT(slow_write_low, 150, "write-low"),
		LIMIT(slow_write_high, 150, "write-high"),
		LIMIT(read_low, 90, "read-low"),
		LIMIT(slow_read_low, 900, "read-low"),
		LIMIT(read_high, 35, "read-high"),
		LIMIT(write_before_read, 90, "write-before-read"),
		LIMIT(cs_setup, 2, "cs-setup"),
		LIMIT(cs_hold, 3, "cs-hold"),
		LIMIT(dc_setup, 1, "dc-setup"),
		LIMIT(dc_hold, 2, "dc-hold"),
		LIMIT(data_setup, 4, "data-setup"),
		LIMIT(data_hold, 1, "data-hold"),
		LIMIT(turn_round, 1, "contention"),
		LIMIT(reset_pulse, 100000, "reset-too-short"),
		LIMIT(reset_recovery, 20000000, "too-early"),
		LIMIT(soft_reset_wait, 5000000, "too-early"),
		LIMIT(sleep_wait, 5000000, "too-early"),
		LIMIT(wake_wait, 5000000, "too-early"),
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(limits); i++) {
		boot();
		limits[i].run(limits[i].ns);
		CHECK_CLEAN();
		boot();
		limits[i].run(limits[i].ns - 1);
		CHECK_BROKE(limits[i].rule);
		ktap_result("%s needs %u ns", limits[i].name, limits[i].ns);
	}
}

static void fast_write_is_lost(void)
{
	boot();
	nop_strobe(15, 15);
	data(0x28);
	strobe(WR, 14, 15);
	CHECK_BROKE("write-low");
	CHECK_EQ(chip_pixel(0, 0), pattern(0, 0));
}

static void order_of_edges(void)
{
	boot();
	pin(WR, 0);
	pin(DC, 0);
	CHECK_BROKE("dc-setup");
	pin(RD, 0);
	CHECK_BROKE("both-strobes");
	pin(CS, 1);
	CHECK_BROKE("cs-hold");
	pin(CS, 0);
	CHECK_BROKE("cs-setup");

	boot();
	pin(RST, 0);
	SEND(0x00);
	CHECK_BROKE("in-reset");
}

static void floating_lines(void)
{
	boot();
	SEND(0xf0, 0x03);
	nop_strobe(15, 15);
	pin(D0 + 8, MODEL_FLOATING);
	strobe(WR, 15, 15);
	CHECK_CLEAN();
	pin(DC, MODEL_FLOATING);
	chip_wait(10);
	strobe(WR, 15, 15);
	CHECK_BROKE("floating");

	SEND(0x2c);
	pin(D0 + 8, MODEL_FLOATING);
	strobe(WR, 15, 15);
	CHECK_BROKE("floating");
}

static void contention(void)
{
	boot();
	pin(D0 + 8, 1);
	CHECK_BROKE("contention");
	SEND(0xa1);
	pin(RD, 0);
	CHECK_BROKE("contention");

	boot();
	begin_reading();
	pin(RD, 0);
	CHECK_CLEAN();
	pin(D0, 0);
	CHECK_BROKE("contention");

	boot();
	SEND(0xf0, 0x03);
	SEND(0xf0);
	put(0x8000);
	CHECK_BROKE("contention");
}

static void bad_reads(void)
{
	boot();
	ask(0xa1, 6);
	CHECK_BROKE("bad-read");
	ask(0x2a, 1);
	CHECK_BROKE("bad-read");
	ask(0x00, 2);
	CHECK_CLEAN();
	nop_strobe(100, 100);
	get();
	CHECK_BROKE("bad-read");
}

/* A length, then a command and its parameters; a length of 0 ends the list. */
static void send_list(const u8 *list)
{
	for (; *list; list += *list + 1)
		send_bytes(list + 1, *list);
}

static void sequences(void)
{
	static const struct {
		const char *name, *rule;
		bool tolerated;
		u8 list[24];
	} cases[] = {
		{ "brightness", "unknown-command", false, { 2, 0x51, 0xff } },
		{ "old format", "unknown-command", true, { 2, 0x3a, 0x50 } },
		{ "half a window", "short-command", false, { 3, 0x2a, 0, 0, 1, 0x00 } },
		{ "extra parameter", "stray-data", false, { 3, 0x36, 0, 0 } },
		{ "wide pulse", "reserved-bits", true, { 9, 0xb4, 4, 0x20, 0, 0x2e, 0xd2 } },
		{ "format 7", "bad-parameter", false, { 2, 0xf0, 7 } },
		{ "gamma 3", "bad-parameter", false, { 2, 0x26, 3 } },
		{ "tear line 1", "bad-parameter", false, { 3, 0x44, 0, 1 } },
		{ "no dummy reads", "deep-sleep", false, { 1, 0xe5, 1, 0x11 } },
		{ "adaptive light", "unmodelled", false, { 2, 0xd0, 0x0d } },
		{ "120 MHz", "pll-range", true, { 2, 0xe0, 0, 4, 0xe2, 35, 2, 4, 2, 0xe0, 1 } },
		{ "slow VCO", "pll-range", false, { 2, 0xe0, 0, 4, 0xe2, 24, 2, 4, 2, 0xe0, 1 } },
		{ "fast VCO", "pll-range", false, { 2, 0xe0, 0, 4, 0xe2, 79, 7, 4, 2, 0xe0, 1 } },
		{ "live dividers", "pll-running", false, { 4, 0xe2, 0x1d, 2, 4 } },
		{ "no wait", "pll-unlocked", false, { 2, 0xe0, 0, 2, 0xe0, 1, 2, 0xe0, 3 } },
		{ "no PLL", "pll-unlocked", false, { 2, 0xe0, 2 } },
		{ "24 lines", "pixel-format", false, { 2, 0xf0, 5, 2, 0x2c, 0 } },
		{ "too wide", "window", false, { 5, 0x2a, 0, 0, 0, WIDTH, 1, 0x2c } },
		{ "too high", "window", false, { 5, 0x2b, 0, 0, 0, HEIGHT, 1, 0x2e } },
		{ "backwards", "window", false, { 5, 0x2a, 0, 2, 0, 1, 1, 0x2c } },
		{ "one pixel more", "window-overrun", false, { 4, 0x3c, 1, 2, 3 } },
		{ "two bytes", "part-pixel", false, { 3, 0x2c, 1, 2, 1, 0x00 } },
		{ "new window", "continue", false, { 5, 0x2a, 0, 1, 0, 2, 1, 0x3c } },
		{ "short areas", "scroll", false, { 7, 0x33, 0, 1, 0, 1, 0, 1 } },
		{ "start below", "scroll", false, { 3, 0x37, 0, HEIGHT } },
		{ "one row less", "panel-size", false, { 8, 0xb0, 0x20, 0, 0, 7, 0, 4, 0, 1, 0x29 } },
		{ "18 bits", "panel-type", false, { 8, 0xb0, 0, 0, 0, 7, 0, 5, 0, 1, 0x29 } },
		{ "serial", "panel-type", false, { 8, 0xb0, 0x20, 0x40, 0, 7, 0, 5, 0, 1, 0x29 } },
		{ "short frame", "panel-timing", false, { 8, 0xb6, 0, 6, 0, 2, 0, 0, 0, 1, 0x2c } },
		{ "50 MHz", "panel-clock", false, { 4, 0xe6, 7, 0xff, 0xff, 1, 0x2c } },
		{ "reference clock", "panel-clock", false, { 2, 0xe0, 0, 1, 0x29 } },
	};
	unsigned int i, tolerant;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		for (tolerant = 0; tolerant < 2; tolerant++) {
			bool passes = tolerant && cases[i].tolerated;

			boot_with("tolerant", tolerant);
			send_list(cases[i].list);
			CHECK_BROKE(passes ? NULL : cases[i].rule);
		}
		ktap_result("%s: %s", cases[i].rule, cases[i].name);
	}
}

static void demands_of_the_glass(void)
{
	static const struct {
		const char *name;
		u32 met, unmet;
		const char *rule;
	} cases[] = {
		{ "clock_edge", 1, 2, "panel-signals" },
		{ "hsync", 1, 2, "panel-signals" },
		{ "vsync", 1, 2, "panel-signals" },
		{ "h_start", 46, 45, "panel-timing" },
		{ "v_start", 23, 24, "panel-timing" },
		{ "glass_18bit", 0, 1, "panel-type" },
		{ "pclk_min_hz", 29900000, 30100000, "panel-clock" },
		{ "pclk_max_hz", 30100000, 29900000, "panel-clock" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		boot_with(cases[i].name, cases[i].met);
		CHECK_EQ(chip_pixel(1, 1), pattern(1, 1));
		boot_with(cases[i].name, cases[i].unmet);
		CHECK_BROKE(cases[i].rule);
		CHECK(chip_pixel(1, 1) != pattern(1, 1));
	}
}

static void dimmed_bl_e(void)
{
	boot_with("bl_e_pwm", 0);
	strobe(BL_E, 100 * NSEC_PER_MSEC, NSEC_PER_MSEC);
	CHECK_CLEAN();
	strobe(BL_E, NSEC_PER_MSEC, NSEC_PER_MSEC);
	CHECK_BROKE("bl-e-pwm");
}

static void junk_shown(void)
{
	unsigned int i;

	boot();
	pin(BL_E, 0);
	start_pll();
	configure();
	window(0, 0, WIDTH - 1, HEIGHT - 1);
	SEND(0x2c);
	for (i = 1; i < WIDTH * HEIGHT; i++)
		put_rgb(0);
	SEND(0x2c, 0, 0, 0);
	SEND(0x29);
	CHECK_CLEAN();
	chip_wait(NSEC_PER_SEC);
	pin(BL_E, 1);
	CHECK_BROKE("junk-shown");

	/* A host that only rewrites the settings has not caused the loss. */
	chip->ops->power(chip, false);
	power_up();
	SEND(0xe2, 0x1d, 0x02, 0x04);
	SEND(0xe0, 0x01);
	chip_wait(NSEC_PER_MSEC);
	SEND(0xe0, 0x03);
	configure();
	SEND(0x29);
	CHECK_EQ(chip_count("junk_shown"), 2);
}

int main(void)
{
	time_limits();
	sequences();
	RUN_CLEAN(fast_write_is_lost);
	RUN_CLEAN(order_of_edges);
	RUN_CLEAN(floating_lines);
	RUN_CLEAN(contention);
	RUN_CLEAN(bad_reads);
	RUN_CLEAN(demands_of_the_glass);
	RUN_CLEAN(dimmed_bl_e);
	RUN_CLEAN(junk_shown);

	return ktap_done();
}
