// SPDX-License-Identifier: GPL-2.0-only
/*
 * The EVE driver on boards that differ from the datasheets, and its recovery
 * ladder step by step.
 */

#include "fixture.h"

#define MINUTE_MS	60000
#define REAL_SIZE	"width=800 height=480 porches=1 "

static void boot(const char *properties, const char *switches)
{
	fixture_open("eve", properties, switches);
	if (!CHECK_EQ(fixture_probe(), 0))
		ktap_bail("%s", kernel_log.last);
	CHECK_SHOWS(2000);
}

/* Scrolls, copies, fills and plain writes, for about that many seconds. */
static void work(unsigned int seconds)
{
	while (seconds--) {
		fixture_scroll(0, 8);
		fixture_run(250);
		fixture_scroll(8, 0);
		fixture_run(250);
		fixture_fill(2, 2, 100, 40, 0x804020 + seconds * 0x0408);
		fixture_run(250);
		fixture_scribble(0, 0, 128, 48);
		fixture_run(250);
	}
}

static bool degraded(const char *what)
{
	char key[40];

	snprintf(key, sizeof(key), "degraded_%s", what);

	return fixture_stat_text(key);
}

static void check_undisturbed(void)
{
	CHECK_SHOWS(1500);
	CHECK_EQ(fixture_count("went_dark"), 0);
	CHECK_EQ(fixture_stat("errors"), 0);
	CHECK_EQ(fixture_stat("spi_hz"), 30000000);
	CHECK_EQ(fixture_stat("recovered_coprocessor"), 0);
	CHECK_CLEAN();
}

static void reads_are_slower_than_writes(void)
{
	boot(NULL, "bad_read_hz=12000000 bad_every=60");
	work(5);
	CHECK_EQ(fixture_stat("spi_read_hz"), 12000000);
	CHECK_EQ(fixture_stat("recovered_reads"), 0);
	CHECK(!strstr(debugfs_read_stats(), "degraded_"));
	check_undisturbed();
}

static void bad_reads_slow_only_the_reads(void)
{
	/* The second kind gives the same wrong answer every time. */
	static const char *const kinds[] = { "bad_every=60", "bad_every=4" };

	for (unsigned int i = 0; i < ARRAY_SIZE(kinds); i++) {
		boot(NULL, kinds[i]);
		fixture_unbind();
		fixture_set("bad_read_hz=7000000");
		CHECK_EQ(fixture_probe(), 0);
		CHECK_EQ(fixture_stat("spi_read_hz"), 6000000);
		CHECK_EQ(fixture_stat("spi_hz"), 30000000);
		CHECK_EQ(fixture_stat("planner"), 1);
		CHECK(degraded("read_clock"));
		CHECK_EQ(fixture_logged("reading more slowly"), 1);
		CHECK_SHOWS(1000);
	}
}

static void useless_reads_are_given_up_and_tried_again(void)
{
	long long bytes;

	boot(NULL, NULL);
	fixture_set("lie=4 lie_rate=2");
	work(10);
	CHECK(degraded("reads"));
	CHECK_EQ(fixture_logged("no checks"), 1);
	CHECK_EQ(fixture_stat("planner"), 0);
	bytes = fixture_stat("bytes_reads");
	work(70);
	CHECK_EQ(fixture_stat("bytes_reads"), bytes);

	fixture_set("lie=0");
	fixture_run(MINUTE_MS + 1000);
	CHECK(!strstr(debugfs_read_stats(), "degraded_"));
	CHECK_EQ(fixture_stat("spi_read_hz"), 12000000);
	CHECK_EQ(fixture_stat("planner"), 1);
	work(1);
	check_undisturbed();
}

static void a_brownout_is_seen_without_reads(void)
{
	boot(NULL, "lie=4 lie_rate=5");
	CHECK(degraded("reads"));
	fixture_power(false);
	fixture_power(true);
	CHECK_SHOWS(2000);
}

static void the_read_clock_and_the_drive_are_parameters(void)
{
	boot("bridgetek,spi-read-hz=20000000 bridgetek,spi-drive-strength=20",
	     "bad_read_hz=9000000 drive_gain_hz=4000000 bad_every=60");
	CHECK_EQ(fixture_count("spi_drive_ma"), 20);
	CHECK_EQ(fixture_stat("spi_read_hz"), 20000000);

	fixture_open("eve", "bridgetek,spi-drive-strength=12", NULL);
	CHECK_EQ(fixture_probe(), -EINVAL);
	CHECK_EQ(fixture_logged("must be 5, 10, 15 or 20"), 1);
	fixture_open("eve", "bridgetek,spi-read-hz=40000000", NULL);
	CHECK_EQ(fixture_probe(), -EINVAL);
	CHECK_EQ(fixture_logged("spi-read-hz is 40000000"), 1);
}

static void the_bus_speeds_up_after_the_start(void)
{
	boot(NULL, "spi_true_clock=200000000 bad_read_hz=8000000 bad_every=25");
	fixture_set("spi_true_clock=500000000");
	work(10);
	CHECK(degraded("read_clock"));
	CHECK(!degraded("reads"));
	check_undisturbed();
}

static void the_self_test_finds_copies_that_fail_under_load(void)
{
	static const char *const loads[] = {
		"bad_copy_writing=1", "bad_copy_queue=3000", "bad_copy_video=1",
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(loads); i++) {
		u64 bad;

		boot(NULL, loads[i]);
		CHECK_MSG(degraded("copies") && !degraded("coprocessor"), "%s", loads[i]);
		bad = fixture_count("bad_copies");
		fixture_run(2 * MINUTE_MS);
		work(2);
		CHECK_EQ(fixture_count("bad_copies"), bad);
		CHECK(degraded("copies"));
		CHECK(fixture_stat("pixels_scrolled") > 0);
		CHECK_EQ(fixture_logged("raw updates"), 1);
		check_undisturbed();
	}
}

static void a_wrong_crc_drops_copies_for_ever_longer(void)
{
	long long scrolled;

	boot(NULL, "bad_copy_video=2");
	CHECK_EQ(fixture_stat("planner"), 1);
	work(2);
	CHECK(fixture_stat_is("degraded_copies", "the picture had a wrong CRC"));
	scrolled = fixture_stat("pixels_scrolled");
	work(2);
	CHECK(fixture_stat("pixels_scrolled") > scrolled);

	fixture_run(MINUTE_MS);
	CHECK_EQ(fixture_stat("planner"), 1);
	work(2);
	fixture_run(MINUTE_MS + 5000);
	CHECK_EQ(fixture_stat("planner"), 0);
	fixture_run(MINUTE_MS);
	CHECK_EQ(fixture_stat("planner"), 1);
	CHECK_EQ(fixture_logged("raw updates"), 1);
	check_undisturbed();
}

static void bad_writes_lower_the_clock_after_copies(void)
{
	boot(NULL, NULL);
	fixture_set("bad_write_hz=15000000");
	work(10);
	CHECK(degraded("copies") && degraded("write_clock"));
	CHECK_EQ(fixture_stat("recovered_spi_clock"), 2);
	CHECK_EQ(fixture_logged("lowering the SPI clock"), 1);
	fixture_run(5 * MINUTE_MS);
	CHECK_RANGE(fixture_stat("spi_hz"), 10000000, 15000000);
	CHECK_EQ(fixture_stat("planner"), 1);
	CHECK_SHOWS(0);
	CHECK_EQ(fixture_count("went_dark"), 0);
}

static void a_clock_that_did_not_help_is_raised_again(void)
{
	boot(NULL, NULL);
	fixture_set("bad_write_hz=1000");
	work(30);
	CHECK(degraded("pixel_check") && !degraded("write_clock"));
	CHECK_EQ(fixture_stat("spi_hz"), 30000000);
	CHECK_EQ(fixture_count("went_dark"), 0);
}

static void a_hang_gets_one_reset(void)
{
	boot(NULL, NULL);
	fixture_fault("copro-hang", 1);
	fixture_run(2000);
	CHECK_EQ(fixture_stat("recovered_hang"), 1);
	CHECK_EQ(fixture_stat("planner"), 1);

	fixture_fault("copro-hang", 1);
	fixture_run(60 * MINUTE_MS);
	work(1);
	CHECK_SHOWS(1000);
	CHECK_EQ(fixture_count("went_dark"), 1);
	CHECK_EQ(fixture_logged("read back"), 1);
}

static void constant_stalls_drop_copies(void)
{
	boot(NULL, NULL);
	for (int i = 0; i < 8; i++) {
		/* The first four are as static discharges would cause them: far apart. */
		fixture_run(i <= 4 ? 20000 : 0);
		CHECK_EQ(fixture_stat("planner"), 1);
		fixture_fault("copro-fault", 0);
		fixture_run(1200);
	}
	CHECK(degraded("copies"));
	CHECK_SHOWS(0);
	CHECK_EQ(fixture_count("went_dark"), 0);
}

static void the_crystal_is_tried_first(void)
{
	boot(NULL, "crystal=1 oscillator=945 true_pclk=1");
	CHECK(fixture_stat_is("clock_source", "crystal"));
	CHECK_EQ(fixture_count("resets"), 1);

	for (int pin = 0; pin < 2; pin++) {
		boot(pin ? NULL : "-reset-gpios", NULL);
		CHECK(fixture_stat_is("clock_source", "internal"));
		CHECK_EQ(fixture_logged("crystal"), 0);
		fixture_power(false);
		fixture_power(true);
		CHECK_SHOWS(2000);
		CHECK_EQ(fixture_count("clockless_boots"), 1);
	}
}

static void the_crystal_parameter_is_obeyed(void)
{
	boot("bridgetek,no-crystal", "crystal=1");
	CHECK_EQ(fixture_count("on_crystal"), 0);

	boot("bridgetek,crystal", "crystal=1 boot_ms=900");
	CHECK_EQ(fixture_count("on_crystal"), 1);

	boot("bridgetek,crystal", NULL);
	CHECK_EQ(fixture_logged("set crystal=off"), 1);
	CHECK_CLEAN();
}

static void reserved_bits_may_read_as_ones(void)
{
	for (int i = 0; i < 2; i++) {
		boot(NULL, i ? "reserved_ones=2" : "reserved_ones=1");
		work(2);
		CHECK(!strstr(debugfs_read_stats(), "degraded_"));
		CHECK_TAP(30, 40);
		check_undisturbed();
	}
}

static void an_odd_register_bit_is_left_alone(void)
{
	/* Bit 0 of REG_ROTATE reads as 1. */
	boot(NULL, "lie=2 lie_site=0x302058 lie_bit=0");
	fixture_run(5000);
	CHECK(degraded("register_check") && !degraded("reads"));
	fixture_fault("timing", 2);
	CHECK_SHOWS(500);
	CHECK_EQ(fixture_stat("errors"), 0);
}

static void the_glass_is_never_enabled_without_its_clock(void)
{
	for (int high = 0; high < 2; high++) {
		u64 resets;

		boot(high ? "bridgetek,backlight-active=high" : NULL,
		     high ? "backlight_active_low=0" : NULL);
		resets = fixture_count("resets");
		CHECK_EQ(fixture_suspend(), 0);
		fixture_run(5000);
		CHECK_EQ(fixture_light(), 0);
		CHECK_EQ(fixture_count("awake"), !high);
		CHECK_EQ(fixture_resume(), 0);
		CHECK_SHOWS(1000);
		CHECK_EQ(fixture_count("resets"), resets);

		fixture_unbind();
		CHECK_EQ(fixture_light(), 0);
		CHECK_EQ(fixture_count("unclocked"), 0);
		CHECK_CLEAN();
	}
}

static void a_still_picture_gets_no_swap_in_mid_frame(void)
{
	u64 swaps;

	boot("-panel-timing", REAL_SIZE "midframe_shows=1");
	swaps = fixture_count("swaps");
	fixture_run(10000);
	CHECK(fixture_count("swaps") >= swaps + 8);
	check_undisturbed();
}

static void dma_transfers_are_aligned(void)
{
	boot("-panel-timing", REAL_SIZE "spi_strict_dma=1 spi_clock=200000000 spi_transfer_ns=25000");
	work(2);
	CHECK_EQ(fixture_stat("planner"), 1);
	check_undisturbed();
}

static void checks_off_never_looks_back(void)
{
	u64 bytes;

	boot("linux,no-checks", "memcpy_broken=1");
	CHECK_TAP(30, 40);
	CHECK(fixture_stat_is("degraded_checks", "checks=off is set"));

	boot("linux,no-checks bridgetek,no-touch", NULL);
	bytes = fixture_count("read_bytes");
	work(2);
	CHECK_EQ(fixture_count("read_bytes"), bytes);
	CHECK_EQ(fixture_count("copro_commands"), 0);
	bytes = board.chip->bytes;
	fixture_run(5000);
	CHECK_EQ(board.chip->bytes, bytes);
	check_undisturbed();
}

static void checks_off_needs_no_reads(void)
{
	/* Bit 4 of every byte is wrong, so not even REG_ID can be read. */
	static const char dead[] = "bad_read_hz=1 bad_every=1";

	fixture_open("eve", NULL, dead);
	CHECK_EQ(fixture_probe(), -ENODEV);

	boot("linux,no-checks", dead);
	work(1);
	check_undisturbed();
	CHECK_EQ(fixture_suspend(), 0);
	CHECK_EQ(fixture_light(), 0);
	CHECK_EQ(fixture_resume(), 0);
	CHECK_SHOWS(2000);
}

int main(void)
{
	RUN(reads_are_slower_than_writes);
	RUN(bad_reads_slow_only_the_reads);
	RUN(useless_reads_are_given_up_and_tried_again);
	RUN(a_brownout_is_seen_without_reads);
	RUN(the_read_clock_and_the_drive_are_parameters);
	RUN(the_bus_speeds_up_after_the_start);
	RUN(the_self_test_finds_copies_that_fail_under_load);
	RUN(a_wrong_crc_drops_copies_for_ever_longer);
	RUN(bad_writes_lower_the_clock_after_copies);
	RUN(a_clock_that_did_not_help_is_raised_again);
	RUN(a_hang_gets_one_reset);
	RUN(constant_stalls_drop_copies);
	RUN(the_crystal_is_tried_first);
	RUN(the_crystal_parameter_is_obeyed);
	RUN(reserved_bits_may_read_as_ones);
	RUN(an_odd_register_bit_is_left_alone);
	RUN(the_glass_is_never_enabled_without_its_clock);
	RUN(a_still_picture_gets_no_swap_in_mid_frame);
	RUN(dma_transfers_are_aligned);
	RUN(checks_off_never_looks_back);
	RUN(checks_off_needs_no_reads);
	fixture_close();

	return ktap_done();
}
