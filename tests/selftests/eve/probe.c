// SPDX-License-Identifier: GPL-2.0-only
/*
 * Probe an RFF500F with bad wires, on odd controllers, and under each reading of
 * what the datasheets leave open.
 */

#include "fixture.h"

static void start_over(void)
{
	rig_unbind();
	rig("fault clear");
	log_mark();
}

static void check_it_works(void)
{
	if (!CHECK_EQ(rig_bind(), 0))
		return;
	CHECK(picture_open());
	CHECK_EQ(driver_stat("errors"), 0);
	picture_close();
}

static void check_refused(const char *words)
{
	CHECK(rig_bind() < 0);
	CHECK_MSG(log_count(words) == 1, "one line with \"%s\"", words);
	CHECK_EQ(log_count(": error -"), 1);
}

static void the_first_boot_is_clean(void)
{
	CHECK(picture_open());
	picture_close();
	CHECK(driver_says("chip=BT816"));
	CHECK(driver_says("clock_source=internal"));
	/* One boot on the crystal that is not there, and one on the oscillator. */
	CHECK_EQ(rig_stat("display.resets"), 2);
	CHECK_EQ(rig_stat("display.clockless_boots"), 1);
	CHECK_EQ(rig_stat("display.junk_shown"), 0);
	CHECK_RANGE(rig_stat("display.pclk_hz"), 23000000, 24000000);
	CHECK_RANGE(rig_stat("display.spi_hz"), 25000000, 30000000);
	CHECK_RANGE(driver_stat("system_clock_hz") - rig_stat("display.clock_hz"), -300000, 300000);
}

static void a_stuck_miso_is_named(void)
{
	start_over();
	rig("fault miso-low");
	check_refused("MISO stays low");

	start_over();
	rig("fault miso-high");
	check_refused("MISO stays high");

	/* The driver could not know when the chip was ready. */
	rig("forgive");
}

static void no_chip_is_named(void)
{
	start_over();
	rig("fault unplug");
	check_refused("no chip answers");
	rig("fault replug");
	check_it_works();
}

static void a_broken_pd_n_is_named_and_survived(void)
{
	long long pulses;

	start_over();
	rig("fault open 25");
	check_it_works();
	CHECK_EQ(log_count("PD_N does not reset the chip"), 1);

	/* Once the PD_N wire is repaired, the driver uses it again. */
	rig("fault clear");
	pulses = rig_stat("display.pd_pulses");
	rig("fault brownout");
	sleep_ms(2000);
	CHECK_EQ(driver_stat("restarts"), 1);
	CHECK_EQ(rig_stat("display.pd_pulses") - pulses, 1);
}

static void a_glitch_does_not_fail_the_probe(void)
{
	static const char *const glitches[] = {
		"bus-error 2",
		"flip-bit 12",	/* the clock multiplier */
	};

	/* With a crystal the first boot is the one that counts. */
	rig("set crystal 1");
	for (unsigned int i = 0; i < ARRAY_SIZE(glitches); i++) {
		start_over();
		rig("fault %s", glitches[i]);
		check_it_works();
		CHECK_RANGE(rig_stat("display.pclk_hz"), 23000000, 24000000);
		rig("forgive");
	}
	rig_unbind();
	rig("set crystal 0");
}

static void bad_reads_slow_only_the_reads(void)
{
	start_over();
	rig("set bad_every 100");
	rig("set bad_read_hz 8000000");
	check_it_works();
	CHECK_RANGE(driver_stat("spi_read_hz"), 4000000, 8000000);
	CHECK_EQ(driver_stat("spi_hz"), 30000000);
	CHECK_EQ(log_count("reading more slowly"), 1);
	rig("set bad_read_hz 0");
}

static void bad_writes_slow_the_bus(void)
{
	start_over();
	rig("set bad_write_hz 15000000");
	check_it_works();
	CHECK_RANGE(rig_stat("display.spi_hz"), 10000000, 15000000);
	CHECK_EQ(log_count("lowering the SPI clock"), 1);

	/* Writes that fail at every clock cannot be told from bad reads. */
	start_over();
	rig("set bad_write_hz 1000");
	CHECK_EQ(rig_bind(), 0);
	CHECK_EQ(log_count("no checks; check the SPI wires"), 1);
	CHECK_EQ(driver_stat("spi_hz"), 30000000);
	rig("set bad_write_hz 0");
}

static void the_controllers_limits_are_kept(void)
{
	start_over();
	rig("set spi_max_message 32");
	check_refused("takes 32 bytes at once");

	rig("set spi_max_message 64");
	check_it_works();
	rig("set spi_max_message 1000000");
}

static void the_other_readings_work_too(void)
{
	static const char *const readings[] = {
		"idle_miso 0", "boot_ms 30", "oscillator 1055", "sleep_keeps_ram 0",
		"swap_without_video 1", "rotate_at_once 1", "rotate_reversed 1", "restart_ms 10",
	};

	start_over();
	for (unsigned int i = 0; i < ARRAY_SIZE(readings); i++)
		rig("set %s", readings[i]);
	CHECK_EQ(rig_bind(), 0);
	CHECK(picture_open());
	CHECK_EQ(rig_suspend(2000), 0);
	CHECK(glass_shows(&picture));
	CHECK_EQ(driver_stat("errors"), 0);
	picture_close();
}

static void a_wrong_system_clock_is_named(void)
{
	start_over();
	rig("set oscillator 900");
	CHECK_EQ(rig_bind(), 0);
	CHECK_EQ(log_count("the system clock runs at 64"), 1);
	rig_unbind();
	rig("set oscillator 1000");
	rig("forgive");
}

static void the_other_modules_chip_is_named(void)
{
	start_over();
	rig("set chip 0x15");
	rig("set touch_reset_stuck 1");
	check_it_works();
	CHECK_EQ(log_count("found a BT815, but this module has a BT816"), 1);
	CHECK(driver_says("touch=off"));
	CHECK_EQ(rig_stat("display.touch_mode"), 0);
}

static void power_down_is_dark_if_the_chip_can_pull_the_pin(void)
{
	start_over();
	rig("set pd_pull_works 1");
	rig("fault stuck-low 25");
	sleep_ms(20);
	CHECK_EQ(rig_glass()->light, 0);
}

int main(void)
{
	RUN(the_first_boot_is_clean);
	RUN(a_stuck_miso_is_named);
	RUN(no_chip_is_named);
	RUN(a_broken_pd_n_is_named_and_survived);
	RUN(a_glitch_does_not_fail_the_probe);
	RUN(bad_reads_slow_only_the_reads);
	RUN(bad_writes_slow_the_bus);
	RUN(the_controllers_limits_are_kept);
	RUN(the_other_readings_work_too);
	RUN(a_wrong_system_clock_is_named);
	RUN(the_other_modules_chip_is_named);
	RUN(power_down_is_dark_if_the_chip_can_pull_the_pin);

	return ktap_done();
}
