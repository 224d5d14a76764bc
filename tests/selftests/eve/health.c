// SPDX-License-Identifier: GPL-2.0-only
/*
 * The faults that only an EVE chip has, and the remedy that each must get.
 */

#include "fixture.h"

#define HEAL_MS		2000
#define TIMING_FAULTS	14
/* Long enough for a clean check, after which a start may skip the reset. */
#define CALM_MS		600

static void check_healed(void)
{
	sleep_ms(HEAL_MS);
	CHECK_EQ(glass_errors(&picture), 0);
	CHECK_EQ(rig_glass()->light, 255);
}

/* While blanked, time passes without checks, which costs the emulator nothing. */
static void rest(unsigned int ms)
{
	CHECK_EQ(screen_dpms(&screen, false), 0);
	sleep_ms(ms);
	CHECK_EQ(screen_dpms(&screen, true), 0);
	sleep_ms(CALM_MS);
}

static void checking_takes_under_a_hundredth_of_the_bus(void)
{
	CHECK(picture_open());
	check_idle_traffic(4);
}

static void checking_stops_while_blanked(void)
{
	long long bytes;

	CHECK_EQ(screen_dpms(&screen, false), 0);
	CHECK(glass_light(0, 0));
	sleep_ms(100);
	bytes = rig_stat("bytes");
	sleep_ms(3000);
	CHECK_EQ(rig_stat("bytes"), bytes);
	CHECK_EQ(screen_dpms(&screen, true), 0);
	CHECK(glass_shows(&picture));
}

static void changed_timing_is_mended_in_place(void)
{
	long long resets = rig_stat("display.resets");

	for (int i = 0; i < TIMING_FAULTS; i++)
		rig("fault timing %d", i);
	check_healed();
	CHECK_EQ(driver_stat("recovered_registers"), TIMING_FAULTS);
	CHECK_EQ(rig_stat("display.resets"), resets);
	/* One at a time, so the panel has seen mixtures of right and wrong. */
	rig("forgive");
}

static void a_garbled_read_changes_nothing(void)
{
	long long errors = driver_stat("errors"), reads = driver_stat("recovered_reads");

	/* The first two registers of the set-up, which are read after the marker. */
	for (int offset = 6; offset <= 11; offset += 5) {
		rig("fault flip-read %d", offset);
		sleep_ms(CALM_MS);
	}
	CHECK_EQ(driver_stat("recovered_reads") - reads, 2);
	CHECK_EQ(driver_stat("errors"), errors);
}

static void corrupt_pixels_are_sent_again(void)
{
	long long pixels;

	picture_noise(picture.height);
	CHECK(glass_shows(&picture));
	pixels = rig_stat("display.pixel_bytes");

	/* Wherever the rows lie, some of these are in the picture. */
	for (int address = 1; address < 0x100000; address += 0x40000)
		rig("fault corrupt %d", address);
	CHECK(glass_errors(&picture) > 0);
	check_healed();
	CHECK(driver_stat("recovered_pixels") > 0);
	CHECK_RANGE(rig_stat("display.pixel_bytes") - pixels, 1, picture.size / 2);

	/* Copies are suspected first, and come back after a minute. */
	CHECK_EQ(driver_stat("planner"), 0);
	rest(61000);
	CHECK_EQ(driver_stat("planner"), 1);
}

static void a_stalled_coprocessor_is_restarted(void)
{
	static const char *const faults[] = { "copro-fault 0", "copro-fault 1", "copro-hang 0" };
	long long resets = rig_stat("display.resets");

	for (unsigned int i = 0; i < ARRAY_SIZE(faults); i++) {
		long long before = driver_stat("recovered_coprocessor");

		rig("fault %s", faults[i]);
		check_healed();
		CHECK_MSG(driver_stat("recovered_coprocessor") > before, "%s", faults[i]);
		picture_change();
		CHECK(glass_shows(&picture));
	}
	CHECK_EQ(rig_stat("display.resets"), resets);
}

static void a_coprocessor_that_stays_hung_gets_a_reset(void)
{
	long long resets = rig_stat("display.resets");

	/* A fourth stall within ten seconds would drop the copies. */
	rest(10000);
	rig("fault copro-hang 1");
	picture_change();
	check_healed();
	CHECK_EQ(driver_stat("recovered_hang"), 1);
	CHECK_EQ(rig_stat("display.resets") - resets, 1);
	CHECK_EQ(driver_stat("planner"), 1);
}

static void a_bus_error_costs_no_reset(void)
{
	long long resets = rig_stat("display.resets"), restarts = driver_stat("restarts");

	sleep_ms(CALM_MS);
	rig("fault bus-error 1");
	picture_noise(60);
	check_healed();
	CHECK_EQ(driver_stat("restarts") - restarts, 1);
	CHECK_EQ(driver_stat("spi_errors"), 1);
	CHECK_EQ(rig_stat("display.resets"), resets);
	rig("forgive");
}

static void a_brownout_is_followed_by_a_boot(void)
{
	long long resets = driver_stat("recovered_reset");

	rig("fault brownout");
	check_healed();
	CHECK_EQ(driver_stat("recovered_reset") - resets, 1);
}

static void resume_resets_only_a_chip_that_lost_power(void)
{
	long long resets = rig_stat("display.resets");

	CHECK_EQ(rig_suspend(2000), 0);
	CHECK(glass_shows(&picture));
	CHECK_EQ(rig_stat("display.resets"), resets);

	rig("after 1000 fault brownout");
	CHECK(rig_suspend(2000) >= 0);
	check_healed();
	CHECK(rig_stat("display.resets") > resets);
}

static void lasting_errors_lower_the_clock(void)
{
	CHECK_EQ(driver_stat("spi_hz"), 30000000);
	log_mark();
	rig("set bad_write_hz 15000000");
	picture_noise(60);
	for (int i = 0; i < 30 && driver_stat("spi_hz") > 15000000; i++)
		sleep_ms(1000);
	check_healed();
	CHECK_RANGE(rig_stat("display.spi_hz"), 10000000, 15000000);
	CHECK_EQ(driver_stat("recovered_spi_clock"), 2);
	CHECK_EQ(log_count("lowering the SPI clock"), 1);
	rig("set bad_write_hz 0");
}

static void unbinding_darkens_a_chip_that_was_reset_unseen(void)
{
	CHECK_EQ(screen_dpms(&screen, false), 0);
	CHECK(glass_light(0, 0));
	rig("fault brownout");
	CHECK(glass_light(255, 255));
	CHECK_EQ(rig_unbind(), 0);
	CHECK_EQ(rig_glass()->light, 0);
	CHECK_EQ(rig_stat("display.pclk_hz"), 24000000);
	CHECK_EQ(rig_stat("display.awake"), 1);
}

int main(void)
{
	RUN(checking_takes_under_a_hundredth_of_the_bus);
	RUN(checking_stops_while_blanked);
	RUN(changed_timing_is_mended_in_place);
	RUN(a_garbled_read_changes_nothing);
	RUN(corrupt_pixels_are_sent_again);
	RUN(a_stalled_coprocessor_is_restarted);
	RUN(a_coprocessor_that_stays_hung_gets_a_reset);
	RUN(a_bus_error_costs_no_reset);
	RUN(a_brownout_is_followed_by_a_boot);
	RUN(resume_resets_only_a_chip_that_lost_power);
	RUN(lasting_errors_lower_the_clock);
	RUN(unbinding_darkens_a_chip_that_was_reset_unseen);

	return ktap_done();
}
