// SPDX-License-Identifier: GPL-2.0-only
/*
 * The SSD1963 driver's back ends against the chip's timing, on each Pi, and its
 * set-up against the ways in which boards differ.
 */

#include "screen.h"

static const struct gpio_block_board *const pis[] = {
	&gpio_block_pi2, &gpio_block_pi3, &gpio_block_pi4, &gpio_block_pi5,
};

static const struct board_wiring pi4 = { &gpio_block_pi4 };

static void random_damage(unsigned int rounds)
{
	while (rounds--) {
		unsigned int n;

		for (n = 1 + ktap_below(6); n; n--) {
			unsigned int x = ktap_below(screen.next.width);
			unsigned int y = ktap_below(screen.next.height);

			screen_scribble(x, y, 1 + ktap_below(min(screen.next.width - x, 30U)),
					1 + ktap_below(min(screen.next.height - y, 12U)));
		}
		screen_flush();
		screen_check();
	}
}

/* Start, draw, check, stop and start again. */
static void run_life_cycle(void)
{
	unsigned int interval_ms;

	screen_power_on();
	screen_check();
	random_damage(4);

	CHECK_EQ(ssd1963_check(&board.chip, &screen, &interval_ms), 0);
	CHECK_EQ(board.chip.stats.recovered_setup + board.chip.stats.recovered_pixels, 0);

	ssd1963_stop(&board.chip);
	CHECK_EQ(screen_brightness(), 0);
	screen_start();
	screen_check();
	CHECK_EQ(screen_counter("junk_shown"), 0);
	CHECK_RANGE(board.longest_busy_ns, 1, NSEC_PER_MSEC);
}

static void test_timing(const struct gpio_block_board *pi, bool gpiolib, unsigned int width)
{
	static const u32 cycles_ns[] = { 30, 75, 101, 1000 };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cycles_ns); i++) {
		struct board_wiring wiring = { pi, gpiolib, .no_cs = i & 1, .scattered = i & 2 };
		struct ssd1963_panel panel = screen_small_panel(width);

		panel.cycle_ns = cycles_ns[i];
		if (panel.cycle_ns > 101)
			panel.v.active = 6;
		screen_open(&wiring, &panel);
		run_life_cycle();
		/* The clock stops while the last writes are still posted. */
		CHECK(ssd1963_mean_cycle_ns(&board.chip) >= panel.cycle_ns * 95 / 100);
		screen_close();
	}
	ktap_result("%s, %s, %u bits: exact and in time", pi->name,
		    gpiolib ? "gpiolib" : "registers", width);
}

static void slowest_cycle_still_yields(void)
{
	struct ssd1963_panel panel = screen_small_panel(8);
	struct board_wiring wiring = { &gpio_block_pi5 };

	panel.cycle_ns = 10000;
	panel.v.active = 2;
	do {
		screen_open(&wiring, &panel);
		run_life_cycle();
		screen_close();
	} while ((wiring.gpiolib = !wiring.gpiolib));
}

static void test_whole_frame(unsigned int width)
{
	struct ssd1963_panel panel = board_rff500q(width);
	struct board_wiring wiring = { &gpio_block_pi5 };
	u64 words = 800 * 480 * (width == 16 ? 1 : 3);
	u64 cycles, writes, commands;

	screen_open(&wiring, &panel);
	board.model->ops->power(board.model, true);
	CHECK_EQ(ssd1963_start(&board.chip), 0);

	cycles = screen_counter("write_cycles");
	commands = board.model->transactions;
	writes = board.distinct_writes;
	screen_scribble(0, 0, 800, 480);
	screen_flush();
	cycles = screen_counter("write_cycles") - cycles;
	commands = board.model->transactions - commands;
	writes = board.distinct_writes - writes;

	CHECK_RANGE(cycles, words * 999 / 1000, words * 101 / 100);
	/* A command also moves CS and D/C, down and up. */
	CHECK_RANGE(writes, cycles, 3 * cycles + 4 * commands);
	CHECK_EQ(board.model->violations, 0);
	ktap_note("%llu cycles for %llu words, %llu writes", cycles, words, writes);
	screen_close();
	ktap_result("%u bits: a whole frame costs its pixels, at three writes each", width);
}

static void gpiolib_writes_only_changed_lines(void)
{
	struct ssd1963_panel panel = screen_small_panel(16);
	struct board_wiring wiring = { &gpio_block_pi4, .gpiolib = true };
	u64 calls, pixels = panel.h.active * panel.v.active;

	screen_open(&wiring, &panel);
	screen_power_on();
	calls = board.block.gpiolib_calls;
	memset(screen.next.pixels, 0x5a, pixels * 2);
	screen_flush();
	CHECK_RANGE(board.block.gpiolib_calls - calls, pixels, 2 * pixels + 200);
	screen_check();
	screen_close();
}

/* "warm" is what the model calls the state that a reboot leaves the chip in. */
static void test_start(unsigned int warm, bool no_rd, bool no_reset)
{
	struct board_wiring wiring = { &gpio_block_pi5, .no_rd = no_rd, .no_reset = no_reset };
	struct ssd1963_panel panel = screen_small_panel(16);

	screen_open(&wiring, &panel);
	screen_switch("warm", warm);
	screen_power_on();
	CHECK_EQ(screen_counter("system_hz"), 100000000);
	/* The driver can detect deep sleep only by sending a command that is missed. */
	if (warm == 2 && no_reset && CHECK(!strcmp(board.model->rule ?: "", "deep-sleep")))
		board.model->violations = 0;
	screen_check();
	screen_close();
	ktap_result("starts from state %u, %s RD, %s RST", warm, no_rd ? "without" : "with",
		    no_reset ? "without" : "with");
}

static void test_switch(const char *name, u32 value, const struct ssd1963_panel *panel)
{
	screen_open(&pi4, panel);
	screen_switch(name, value);
	run_life_cycle();
	screen_close();
	ktap_result("%s=%u", name, value);
}

#define TEST_BOARD(name, value, field, setting) do {				\
	struct ssd1963_panel panel = screen_small_panel(16);			\
										\
	panel.field = setting;							\
	test_switch(name, value, &panel);					\
} while (0)

static void test_boards(void)
{
	TEST_BOARD("ref_hz", 2500000, reference_hz, 2500000);
	TEST_BOARD("ref_hz", 6500000, reference_hz, 6500000);
	TEST_BOARD("ref_hz", 12000000, reference_hz, 12000000);
	TEST_BOARD("ref_hz", 50000000, reference_hz, 50000000);
	TEST_BOARD("glass_18bit", 1, panel_bits, 18);
	TEST_BOARD("bgr", 1, bgr, true);
	TEST_BOARD("flip_x", 1, flip_x, true);
	TEST_BOARD("flip_y", 1, flip_y, true);
	TEST_BOARD("clock_edge", 1, latch_rising, false);
	TEST_BOARD("clock_edge", 2, latch_rising, true);
	TEST_BOARD("hsync", 1, h.sync_high, false);
	TEST_BOARD("hsync", 2, h.sync_high, true);
	TEST_BOARD("vsync", 1, v.sync_high, false);
	TEST_BOARD("vsync", 2, v.sync_high, true);
	TEST_BOARD("gpio_high", 0xd, gpio_levels, 0xd);
	TEST_BOARD("light", 1, pwm_hz, 218);
	TEST_BOARD("light", 2, pwm_hz, 1526);
	TEST_BOARD("tolerant", 1, ttl, true);
}

static void test_unconfirmed_facts(void)
{
	struct ssd1963_panel panel = screen_small_panel(16);

	test_switch("lock_us", 50000, &panel);
	test_switch("widen", 1, &panel);
	test_switch("widen", 2, &panel);
	test_switch("read_high_byte", 0xff, &panel);
	test_switch("on_wakes", 1, &panel);
	test_switch("soft_reset_keeps", 1, &panel);
	test_switch("gpio0_asleep", 0, &panel);
	test_switch("bl_e_pwm", 0, &panel);
}

static void pwm_dims_the_backlight(void)
{
	struct ssd1963_panel panel = screen_small_panel(8);
	unsigned int level;

	panel.pwm_hz = 218;
	screen_open(&pi4, &panel);
	screen_switch("light", 1);
	screen_power_on();
	for (level = 0; level < 256; level += 51) {
		CHECK_EQ(ssd1963_set_brightness(&board.chip, level), 0);
		CHECK_RANGE(screen_brightness(), level - !!level, level);
	}
	screen_close();
}

int main(void)
{
	unsigned int i;

	for (i = 0; i < 4 * ARRAY_SIZE(pis); i++)
		test_timing(pis[i / 4], i & 2, i & 1 ? 8 : 16);
	RUN(slowest_cycle_still_yields);
	test_whole_frame(16);
	test_whole_frame(8);
	RUN(gpiolib_writes_only_changed_lines);
	/* Leave out the last case: without RD and RST, nothing ends deep sleep. */
	for (i = 0; i < 3 * 4 - 1; i++)
		test_start(i / 4, i & 1, i & 2);
	test_boards();
	test_unconfirmed_facts();
	RUN(pwm_dims_the_backlight);

	return ktap_done();
}
