// SPDX-License-Identifier: GPL-2.0-only
/*
 * The SSD1963 driver on boards that differ from the datasheet, yet would give a
 * plain driver a steady picture.
 */

#include "fixture.h"

#define MINUTE_MS	60000
/* After this long the driver has tried again what it gave up. */
#define CALM_MS		(6 * MINUTE_MS)

/* The model's "register" faults. */
#define FAULT_LINE_LENGTH	3
#define FAULT_INVERSION		7
#define FAULT_PLL_OFF		11
#define FAULT_PLL_UNUSED	13

static unsigned int lines_at_probe;

static void start(const char *setup, const char *properties, const char *switches)
{
	fixture_open(setup, properties, switches);
	CHECK_EQ(fixture_probe(), 0);
	CHECK_SHOWS(5000);
}

static unsigned int count_degraded(void)
{
	const char *at = debugfs_read_stats();
	unsigned int count = 0;

	while ((at = strstr(at + 1, "degraded_")))
		count++;

	return count;
}

/* @key is the only thing given up, or NULL for nothing, and @text is in its one log line. */
static void check_degraded(const char *key, const char *text)
{
	CHECK_EQ(count_degraded(), !!key);
	CHECK_EQ(kernel_log.lines, lines_at_probe + !!key);
	if (!key)
		return;

	CHECK(strstr(fixture_stat_text(key) ?: "", text));
	CHECK_EQ(fixture_logged(text), 1);
}

/* The picture follows updates for a minute, and has never gone dark. */
static void check_steady(void)
{
	for (unsigned int i = 0; i < 4; i++) {
		fixture_scribble(i, i, fixture.width / 2, fixture.height / 2);
		CHECK_SHOWS(1000);
		fixture_run(MINUTE_MS / 4);
		CHECK_SHOWS(0);
	}
	CHECK_EQ(fixture_count("went_dark"), 0);
	CHECK_EQ(fixture_stat("errors"), 0);
	CHECK_CLEAN();
}

static void check_heals(const char *fault, u32 arg, unsigned int ms)
{
	fixture_fault(fault, arg);
	CHECK(!fixture_shows());
	CHECK_SHOWS(ms);
}

static void brown_out(void)
{
	fixture_power(false);
	fixture_power(true);
	CHECK(!fixture_shows());
}

static void an_honest_chip_loses_nothing(void)
{
	start("ssd1963-16", NULL, "pll_stop_shows=1");
	lines_at_probe = kernel_log.lines;
	check_steady();
	check_degraded(NULL, NULL);
	CHECK_EQ(fixture_stat("readable"), 1);
	CHECK_EQ(fixture_stat("rows_refreshed"), 0);
}

static void a_test_pattern_that_misreads_gives_write_only(void)
{
	start("ssd1963-16", NULL, "misread_byte=0xff misread_bits=0x01");
	check_degraded("degraded_read_back", "read back wrong");
	CHECK_EQ(fixture_logged("running write-only"), 1);
	CHECK_EQ(fixture_stat("readable"), 0);
	check_steady();

	/* Faults are still repaired. */
	check_heals("pixel", 30, 3000);
	check_heals("register", FAULT_INVERSION, 1000);
	brown_out();
	CHECK_SHOWS(2000);
}

static void a_colour_that_misreads_gives_write_only(void)
{
	start("ssd1963-8", NULL, "misread_byte=0x7e misread_bits=0x10");
	fixture_fill(0, 0, fixture.width, fixture.height, 0x7e7e7e);
	fixture_run(2 * CALM_MS);
	check_degraded("degraded_read_back", "keeps reading back wrong");
	CHECK_RANGE(fixture_stat("recovered_pixels"), 2, 6);
	check_steady();
}

static void read_back_returns_after_a_calm(void)
{
	start("ssd1963-16", NULL, "misread_byte=0xff misread_bits=0x01");
	fixture_set("misread_bits=0");
	fixture_run(MINUTE_MS);
	CHECK_EQ(fixture_stat("rows_checked"), 0);
	fixture_run(CALM_MS);
	CHECK(fixture_stat("rows_checked"));
	CHECK_EQ(count_degraded(), 0);
	check_steady();
}

static void the_lock_flag_may_wait_for_the_select(void)
{
	start("ssd1963-16", NULL, "lock_needs_select=1");
	check_steady();
	check_degraded(NULL, NULL);
	CHECK_EQ(fixture_count("system_hz"), 100000000);
	check_heals("register", FAULT_PLL_OFF, 2000);
}

static void a_lock_flag_that_never_rises_is_ignored(void)
{
	start("ssd1963-16", NULL, "odd_command=0xe4 odd_bits=0x04");
	check_steady();
	check_degraded("degraded_pll_lock", "reports no lock");
	brown_out();
	CHECK_SHOWS(2000);
}

/* The flag passes every start, so only the check can tell that a restart did not help. */
static void a_lock_flag_that_falls_under_a_picture_costs_one_restart(void)
{
	start("ssd1963-16", NULL, "odd_command=0xe4");
	for (unsigned int ms = 0; ms < 10000; ms += 10) {
		fixture_set(fixture_light() ? "odd_bits=0x04" : "odd_bits=0");
		fixture_run(10);
	}
	fixture_run(CALM_MS);
	CHECK_SHOWS(0);
	CHECK_EQ(fixture_count("went_dark"), 1);
	CHECK(fixture_stat_text("degraded_pll_lock"));

	fixture_set("odd_bits=0");
	fixture_run(1000);
	CHECK_EQ(count_degraded(), 0);
	CHECK_CLEAN();
}

static void test_slow_reads(const char *switches, bool from_the_start)
{
	start("ssd1963-16", NULL, from_the_start ? switches : NULL);
	fixture_set(switches);
	check_steady();
	check_degraded("degraded_read_speed", "reads fail at full speed");
	CHECK_EQ(fixture_stat("recovered_pixels") + fixture_stat("recovered_setup"), 0);
	CHECK_RANGE(fixture_stat("measured_cycle_ns"), 75, 150);

	check_heals("pixel", 30, 5000);
	CHECK_EQ(fixture_stat("recovered_pixels"), 1);

	fixture_set("access_ns=32 memory_access_ns=0 read_pause_us=0");
	fixture_run(CALM_MS);
	CHECK_EQ(count_degraded(), 0);
	ktap_result("%s %s slows only the reads", switches,
		    from_the_start ? "from the start" : "under a picture");
}

static void a_short_pause_before_pixels_costs_nothing(void)
{
	start("ssd1963-8", NULL, "read_pause_us=10");
	check_steady();
	check_degraded(NULL, NULL);
}

static void a_deselected_pll_is_not_taken_for_slow_wires(void)
{
	start("ssd1963-16", NULL, NULL);
	check_heals("register", FAULT_PLL_UNUSED, 1000);
	fixture_run(5000);
	check_degraded(NULL, NULL);
}

/* Only a whole panel takes more than one buffer of pixels. */
static void test_write_more(const char *setup, const char *switches)
{
	start(setup, "-panel-timing", switches);
	fixture_scribble(1, 1, 798, 478);
	CHECK_SHOWS(1000);
	CHECK_EQ(fixture_count("continued"), 0);
	CHECK_CLEAN();
	ktap_result("%s does without command 0x3c: %s", setup, switches);
}

static void a_register_that_reads_wrong_is_left_alone(void)
{
	u64 honest, cycles;

	start("ssd1963-16", NULL, NULL);
	honest = fixture_count("write_cycles");
	fixture_run(MINUTE_MS);
	honest = fixture_count("write_cycles") - honest;

	start("ssd1963-16", NULL, "odd_command=0xb5 odd_bits=0x01");
	check_steady();
	check_degraded("degraded_registers", "command 0xb5");

	/* Reading it again takes a few commands a check. Writing all settings takes 60 cycles. */
	cycles = fixture_count("write_cycles");
	fixture_run(MINUTE_MS);
	CHECK_RANGE(fixture_count("write_cycles") - cycles, honest, honest + 120 * 10);

	/* The others are still checked, and so is this one once it reads right. */
	check_heals("register", FAULT_INVERSION, 1000);
	fixture_set("odd_bits=0");
	fixture_run(1000);
	CHECK_EQ(count_degraded(), 0);
	check_heals("register", FAULT_LINE_LENGTH, 1000);
}

static void dividers_that_read_wrong_are_no_reset(void)
{
	start("ssd1963-16", NULL, "odd_command=0xe3 odd_bits=0x01");
	check_steady();
	brown_out();
	CHECK_SHOWS(2000);
}

static void random_replies_restart_nothing(void)
{
	start("ssd1963-16", NULL, NULL);
	board.chip->lie = (struct model_lie){ MODEL_LIE_GARBLE, .rate = 1, .seed = 1 };
	check_steady();
	CHECK(fixture_stat_text("degraded_read_back"));
	CHECK_EQ(fixture_stat("recovered_setup"), 0);
}

static void a_reset_is_found_each_time(void)
{
	start("ssd1963-16", NULL, NULL);
	for (unsigned int i = 1; i <= 3; i++) {
		brown_out();
		CHECK_SHOWS(2000);
		CHECK_EQ(fixture_stat("recovered_reset"), i);
	}
}

/* Every reply comes later than even the slowest read. */
#define READS_DEAD	"access_ns=1000000"

static void a_chip_that_never_answers_is_refused(void)
{
	fixture_open("ssd1963-16", NULL, READS_DEAD);
	CHECK_EQ(fixture_probe(), -ENODEV);
	CHECK_EQ(fixture_logged("no SSD1963 answers"), 1);
}

static void a_chip_that_stops_answering_is_restarted_only_once(void)
{
	start("ssd1963-16", NULL, NULL);
	for (unsigned int i = 0; i < 3; i++) {
		fixture_set(READS_DEAD);
		fixture_run(CALM_MS / 3);
		fixture_scribble(i, i, 10, 5);
		CHECK_SHOWS(100);
		CHECK(fixture_stat_text("degraded_reads"));

		fixture_set("access_ns=32");
		fixture_run(2000);
		CHECK_EQ(count_degraded(), 0);
	}
	CHECK_EQ(fixture_count("went_dark"), 1);
	CHECK_EQ(fixture_logged("no SSD1963 answers"), 1);

	fixture_set(READS_DEAD);
	CHECK_EQ(fixture_suspend(), 0);
	CHECK_EQ(fixture_resume(), 0);
	CHECK_SHOWS(2000);
	CHECK_CLEAN();
}

static void a_hang_that_a_reset_ends_is_reset_each_time(void)
{
	start("ssd1963-16", NULL, NULL);
	for (unsigned int i = 0; i < 3; i++) {
		u64 resets = fixture_count("resets");

		fixture_set(READS_DEAD);
		for (unsigned int ms = 0; ms < 1000 && fixture_count("resets") == resets; ms += 10)
			fixture_run(10);
		CHECK_EQ(fixture_count("resets"), resets + 1);

		fixture_set("access_ns=32");
		fixture_run(2000);
		CHECK_SHOWS(0);
		CHECK_EQ(count_degraded(), 0);
	}
}

static void an_unplugged_module_is_named_and_comes_back(void)
{
	start("ssd1963-16", NULL, NULL);
	fixture_power(false);
	fixture_run(MINUTE_MS);
	CHECK(strstr(fixture_stat_text("degraded_reads") ?: "", "no SSD1963 answers"));
	CHECK_EQ(fixture_logged("no SSD1963 answers"), 1);
	fixture_power(true);
	CHECK_SHOWS(1000);
	CHECK_EQ(count_degraded(), 0);
}

static void without_rd_the_pll_and_the_timing_are_left_alone(void)
{
	start("ssd1963-16", "-rd-gpios", "pll_stop_shows=1");
	check_steady();
	check_degraded(NULL, NULL);
	CHECK_EQ(fixture_count("pll_starts"), 1);
	check_heals("register", FAULT_INVERSION, 1000);

	fixture_fault("register", FAULT_LINE_LENGTH);
	CHECK(!fixture_shows_within(MINUTE_MS));
}

static void without_rd_unblanking_undoes_a_reset(void)
{
	start("ssd1963-16", "-rd-gpios", NULL);
	brown_out();
	kms_blank();
	fixture_run(100);
	fixture_commit();
	CHECK_SHOWS(3000);
	CHECK_EQ(fixture_count("pll_stops_shown"), 0);
}

static void without_rd_a_relock_interval_undoes_a_reset(void)
{
	start("ssd1963-16", "-rd-gpios solomon,relock-interval-ms=5000", NULL);
	check_heals("register", FAULT_LINE_LENGTH, 1000);
	brown_out();
	CHECK_SHOWS(8000);
	CHECK_EQ(fixture_stat("relocks"), 1);
}

static void test_no_checks(const char *properties, const char *switches)
{
	u64 cycles;

	start("ssd1963-16", properties, switches);
	check_steady();
	check_degraded("degraded_checks", "checks=off is set");

	cycles = fixture_count("write_cycles");
	fixture_run(CALM_MS);
	CHECK_EQ(fixture_count("write_cycles"), cycles);

	kms_blank();
	fixture_run(100);
	fixture_commit();
	CHECK_SHOWS(100);
	CHECK_EQ(fixture_count("pll_starts"), 1);

	CHECK_EQ(fixture_suspend(), 0);
	CHECK_EQ(fixture_resume(), 0);
	CHECK_SHOWS(1000);
	CHECK_EQ(fixture_count("read_cycles"), 0);
	CHECK_CLEAN();
	ktap_result("a plain driver with %s, %s", properties, switches ?: "an honest chip");
}

int main(void)
{
	RUN(an_honest_chip_loses_nothing);
	RUN(a_test_pattern_that_misreads_gives_write_only);
	RUN(a_colour_that_misreads_gives_write_only);
	RUN(read_back_returns_after_a_calm);
	RUN(the_lock_flag_may_wait_for_the_select);
	RUN(a_lock_flag_that_never_rises_is_ignored);
	RUN(a_lock_flag_that_falls_under_a_picture_costs_one_restart);
	for (int from_the_start = 0; from_the_start < 2; from_the_start++) {
		test_slow_reads("access_ns=2000", from_the_start);
		test_slow_reads("memory_access_ns=500", from_the_start);
		test_slow_reads("read_pause_us=50", from_the_start);
	}
	RUN(a_short_pause_before_pixels_costs_nothing);
	RUN(a_deselected_pll_is_not_taken_for_slow_wires);
	test_write_more("ssd1963-16", "width=800 height=480 write_more=1");
	test_write_more("ssd1963-8", "width=800 height=480 write_more=2");
	RUN(a_register_that_reads_wrong_is_left_alone);
	RUN(dividers_that_read_wrong_are_no_reset);
	RUN(random_replies_restart_nothing);
	RUN(a_reset_is_found_each_time);
	RUN(a_chip_that_never_answers_is_refused);
	RUN(a_chip_that_stops_answering_is_restarted_only_once);
	RUN(a_hang_that_a_reset_ends_is_reset_each_time);
	RUN(an_unplugged_module_is_named_and_comes_back);
	RUN(without_rd_the_pll_and_the_timing_are_left_alone);
	RUN(without_rd_unblanking_undoes_a_reset);
	RUN(without_rd_a_relock_interval_undoes_a_reset);
	test_no_checks("linux,no-checks", NULL);
	test_no_checks("linux,no-checks", READS_DEAD);
	test_no_checks("linux,no-checks -rd-gpios", NULL);
	fixture_close();

	return ktap_done();
}
