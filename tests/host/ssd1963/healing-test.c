// SPDX-License-Identifier: GPL-2.0-only
/*
 * The SSD1963 driver finds and repairs what goes wrong in the chip.
 */

#include "screen.h"

/* The settings that the model's "register" fault changes. */
#define REGISTER_FAULTS		14
#define FAULT_PIXEL_FORMAT	5
#define FAULT_GPIO_LEVELS	9
#define FAULT_PLL_OFF		11
#define FAULT_PLL_UNUSED	13

static struct ssd1963_stats *const stats = &board.chip.stats;

static void set_up(unsigned int width, bool no_rd)
{
	struct board_wiring wiring = { &gpio_block_pi4, .no_rd = no_rd };
	struct ssd1963_panel panel = screen_small_panel(width);

	panel.pwm_hz = 218;
	panel.relock_ms = 30000;
	screen_open(&wiring, &panel);
	screen_switch("light", 2);
	screen_power_on();
	screen_check();
}

static void fault(const char *name, u32 arg)
{
	if (board.model->ops->fault(board.model, name, arg))
		ktap_bail("the model refuses %s %u", name, arg);
}

static void brown_out(void)
{
	board.model->ops->power(board.model, false);
	board.model->ops->power(board.model, true);
	fsleep(100000);
}

/* What the display core does between two checks. Returns whether it restarted the chip. */
static bool tick(void)
{
	unsigned int interval_ms;
	bool failed = ssd1963_check(&board.chip, &screen, &interval_ms);

	if (failed)
		screen_start();
	screen_flush();
	fsleep(interval_ms * USEC_PER_MSEC);

	return failed;
}

static void check_heals_in(unsigned int checks)
{
	CHECK(!screen_intact());
	while (checks-- && !screen_intact())
		tick();
	CHECK(screen_intact());

	/* The fault may have broken rules, but from here on nothing does. */
	board.model->violations = 0;
	CHECK(!tick());
	screen_check();
}

static unsigned int checks_to_relock(void)
{
	return board.chip.panel.relock_ms / 500 + 1;
}

static void test_register(unsigned int n, bool no_rd)
{
	set_up(16, no_rd);
	/* On a bus slow enough for the reference clock, only the pixel clock shows this fault. */
	if (n == FAULT_PLL_UNUSED)
		board.chip.panel.cycle_ns = 1000;
	fault("register", n);
	if (n == FAULT_PIXEL_FORMAT) {
		screen_scribble(0, 0, 20, 20);
		screen_flush();
	}
	if ((n == FAULT_PLL_OFF && no_rd) || n == FAULT_PLL_UNUSED)
		check_heals_in(checks_to_relock() + 4);
	else
		check_heals_in(no_rd && n == FAULT_PIXEL_FORMAT ? 4 : 1);

	if (!no_rd) {
		CHECK_EQ(stats->recovered_reset, n == FAULT_PLL_OFF);
		CHECK_RANGE(stats->recovered_setup,
			    n && n != FAULT_PLL_OFF && n != FAULT_PLL_UNUSED &&
			    n != FAULT_GPIO_LEVELS, 1);
	}
	screen_close();
	ktap_result("setting %u comes back %s RD", n, no_rd ? "without" : "with");
}

static void test_pixels(unsigned int width, bool no_rd)
{
	u32 pixels, i;

	set_up(width, no_rd);
	pixels = screen.next.width * screen.next.height;
	for (i = 0; i < 6; i++) {
		fault("pixel", i < 2 ? i * (pixels - 1) : ktap_below(pixels));
		check_heals_in(5);
	}
	CHECK_EQ(stats->recovered_pixels, no_rd ? 0 : 6);
	CHECK_EQ(screen_counter("pll_starts"), 1);
	screen_close();
	ktap_result("%u bits: a pixel comes back %s RD", width, no_rd ? "without" : "with");
}

static void reset_is_found_with_rd(void)
{
	set_up(16, false);
	brown_out();
	CHECK(tick());
	CHECK_EQ(stats->recovered_reset, 1);
	/* Not even the check went too fast for the reference clock. */
	screen_check();
	screen_close();
}

static void reset_is_undone_without_rd(void)
{
	set_up(8, true);
	brown_out();
	check_heals_in(checks_to_relock() + 4);
	CHECK_EQ(stats->relocks, 1);
	screen_close();
}

static void test_left_alone(bool no_rd, u32 relock_ms)
{
	u64 pixels;
	unsigned int i;

	set_up(16, no_rd);
	board.chip.panel.relock_ms = relock_ms;
	pixels = screen_counter("pixels");
	for (i = 0; i < 70; i++) {
		CHECK(!tick());
		screen_check();
	}
	CHECK_EQ(screen_counter("pll_starts"), no_rd && relock_ms ? 2 : 1);
	CHECK_EQ(screen_counter("pixels") - pixels, stats->rows_refreshed * screen.next.width);
	CHECK_EQ(!stats->rows_refreshed, !no_rd);
	screen_close();
	ktap_result("a healthy chip stays exact %s RD, relock after %u ms",
		    no_rd ? "without" : "with", relock_ms);
}

static void pixels_that_stay_wrong_end_the_read_back(void)
{
	unsigned int i;

	set_up(16, false);
	for (i = 1; i <= 3; i++) {
		fault("pixel", 7);
		CHECK(!tick());
		CHECK_EQ(ssd1963_reads_back(&board.chip), i < 3);
	}
	CHECK(strstr(board.chip.error.text, "row 0 keeps reading back wrong"));
	screen_check();
	screen_close();
}

static bool gave_up(enum star_feature feature, const char *why)
{
	return star_is_degraded(&board.health, feature) &&
	       strstr(board.health.features[feature].why.text, why);
}

static void start_names_what_is_missing(void)
{
	set_up(16, false);
	fault("pll-no-lock", 0);
	CHECK_EQ(ssd1963_start(&board.chip), 0);
	CHECK(gave_up(STAR_FEATURE_PLL_LOCK, "reference clock 10000000 Hz"));
	/* The chip is left on its reference clock, which is too slow for the write cycle. */
	CHECK(gave_up(STAR_FEATURE_WRITE_SPEED, "cycle-ns=75"));

	board.model->ops->power(board.model, false);
	CHECK_EQ(ssd1963_start(&board.chip), 0);
	CHECK(gave_up(STAR_FEATURE_READS, "no SSD1963 answers"));

	board.chip.ladder.identified = false;
	CHECK_EQ(ssd1963_start(&board.chip), -ENODEV);
	CHECK(strstr(board.chip.error.text, "no SSD1963 answers"));
	screen_close();
}

/* Corrupt one pixel in each of some rows, and count the checks until all are repaired. */
static unsigned int checks_to_repair(unsigned int first, unsigned int rows)
{
	ktime_t start = ktime_get();
	unsigned int checks;

	while (rows--)
		fault("pixel", (first + rows + 1) * screen.next.width - 1);
	CHECK(!screen_exact());
	for (checks = 0; checks < 480 && !screen_exact(); checks++)
		tick();
	screen_check();
	ktap_note("%u checks, %lld ms", checks, (ktime_get() - start) / NSEC_PER_MSEC);

	return checks;
}

/* This prints the manual's figures for a whole sweep. */
static void test_full_sweep(bool no_rd)
{
	struct board_wiring wiring = { &gpio_block_pi4, .no_rd = no_rd };
	struct ssd1963_panel panel = board_rff500q(16);

	screen_open(&wiring, &panel);
	screen_power_on();
	checks_to_repair(no_rd ? 479 : 255, 1);
	screen_close();
	ktap_result("the last row to be looked at in 800x480 comes back %s RD",
		    no_rd ? "without" : "with");
}

/* This prints the manual's figure for gpiolib on a Pi 5. */
static void sweep_through_gpiolib_keeps_to_its_share(void)
{
	struct board_wiring wiring = { &gpio_block_pi5, .gpiolib = true };
	struct ssd1963_panel panel = board_rff500q(16);
	unsigned int interval_ms;
	ktime_t took;

	panel.v.active = 40;
	panel.pixel_hz = 5000000;
	screen_open(&wiring, &panel);
	screen_power_on();
	took = ktime_get();
	CHECK_EQ(ssd1963_check(&board.chip, &screen, &interval_ms), 0);
	took = ktime_get() - took;
	CHECK_RANGE(took, 4 * NSEC_PER_MSEC, (interval_ms + 1) * NSEC_PER_MSEC / 100);
	ktap_note("%llu rows every %u ms", stats->rows_checked, interval_ms);
	screen_close();
}

/* A lost strobe corrupts many rows. This bus is so slow that a check reads two rows. */
static void wide_damage_is_found_early(void)
{
	struct board_wiring wiring = { &gpio_block_pi5, .gpiolib = true };
	struct ssd1963_panel panel = board_rff500q(16);

	panel.h.active = 100;
	panel.cycle_ns = 10000;
	screen_open(&wiring, &panel);
	screen_power_on();
	CHECK_RANGE(checks_to_repair(416, 64), 1, 8);
	screen_close();
}

int main(void)
{
	unsigned int i;

	for (i = 0; i < 2 * REGISTER_FAULTS; i++)
		test_register(i / 2, i & 1);
	for (i = 0; i < 4; i++)
		test_pixels(i & 2 ? 8 : 16, i & 1);
	RUN(reset_is_found_with_rd);
	RUN(reset_is_undone_without_rd);
	test_left_alone(false, 30000);
	test_left_alone(true, 30000);
	test_left_alone(true, 0);
	RUN(pixels_that_stay_wrong_end_the_read_back);
	RUN(start_names_what_is_missing);
	RUN(sweep_through_gpiolib_keeps_to_its_share);
	RUN(wide_damage_is_found_early);
	test_full_sweep(false);
	test_full_sweep(true);

	return ktap_done();
}
