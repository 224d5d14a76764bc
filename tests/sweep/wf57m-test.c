// SPDX-License-Identifier: GPL-2.0-only
/*
 * The WF57M driver on modules that differ from what the vendor's documents suggest.
 */

#include "fixture.h"

static const char *setup;

static void start(const char *properties, const char *switches)
{
	fixture_open(setup, properties, switches);
	CHECK_EQ(fixture_probe(), 0);
	CHECK_SHOWS(5000);
}

static bool stat_has(const char *key, const char *text)
{
	return fixture_stat_text(key) && strstr(fixture_stat_text(key), text);
}

static void hold(unsigned int x, unsigned int y, unsigned int ms)
{
	fixture_touch(0, x, y);
	fixture_run(ms);
	fixture_lift(0);
	fixture_run(300);
}

static void a_larger_range_is_named(void)
{
	start(NULL, "range_x=800 range_y=480");
	/* The report is 41 01 90 01 06, which ends like an ACK. */
	fixture_scribble(0, 0, 6, 4);
	hold(160, 131, 1000);
	CHECK_EQ(input_seen.raw, 400 << 16 | 262);
	hold(319, 239, 200);
	CHECK_EQ(input_seen.landings, 0);
	CHECK(fixture_stat("touch_out_of_range") > 40);
	CHECK_EQ(fixture_stat("touch_largest_x"), 798);
	CHECK_EQ(fixture_stat("touch_largest_y"), 478);
	CHECK(stat_has("degraded_touch_range", "sizex=800 sizey=480"));
	CHECK_EQ(fixture_logged("sizex="), 1);
	CHECK_SHOWS(5000);
	CHECK_EQ(fixture_stat("errors"), 0);
	CHECK_CLEAN();
}

static void a_larger_range_is_scaled(void)
{
	start("touchscreen-size-x=800 touchscreen-size-y=480", "range_x=800 range_y=480");
	CHECK_EQ(input_seen.x.maximum, 319);
	CHECK_EQ(input_seen.y.maximum, 239);
	CHECK_TAP(1, 1);
	CHECK_TAP(160, 131);
	CHECK_TAP(319, 239);
	CHECK_EQ(fixture_stat("touch_out_of_range"), 0);
	CHECK_CLEAN();
}

static void raw_positions_are_not_turned(void)
{
	start("touchscreen-size-x=640 touchscreen-size-y=480 touchscreen-inverted-x touchscreen-swapped-x-y",
	      "range_x=640 range_y=480");
	hold(20, 50, 100);
	CHECK_EQ(input_seen.raw, 40 << 16 | 100);
	CHECK_EQ(input_seen.landed.x, 50);
	CHECK_EQ(input_seen.landed.y, 299);
	CHECK_EQ(input_seen.y.maximum, 319);
}

static void a_little_beyond_is_clamped(void)
{
	start(NULL, "range_x=330 range_y=250");
	CHECK_TAP(319, 239);
	CHECK_EQ(input_seen.landed.x, 319);
	CHECK_EQ(input_seen.landed.y, 239);
	CHECK_EQ(fixture_stat("touch_out_of_range"), 0);
}

static void one_corrupt_report_gives_no_advice(void)
{
	start(NULL, NULL);
	fixture_run(100);
	fixture_touch_raw("4102640050");
	fixture_run(300);
	CHECK_EQ(input_seen.landings, 0);
	CHECK_EQ(fixture_stat("touch_out_of_range"), 1);
	CHECK(!fixture_stat_text("degraded_touch_range"));
	CHECK_EQ(fixture_logged("sizex="), 0);
}

static void an_impossible_range_is_refused(void)
{
	fixture_open(setup, "touchscreen-size-y=1", NULL);
	CHECK_EQ(fixture_probe(), -EINVAL);
	CHECK_EQ(fixture_logged("touchscreen-size-y is 1"), 1);
}

/* Draw and touch, and expect that no command was lost or sent twice. */
static void check_it_keeps_step(unsigned int ms)
{
	CHECK_SHOWS(ms);
	fixture_scribble(0, 0, 6, 4);
	/* Both coordinates look like answers. */
	hold(0x06, 0x15, 1000);
	CHECK_SHOWS(ms);
	CHECK_TAP(100, 80);
	fixture_run(3000);
	CHECK_EQ(fixture_stat("errors"), 0);
	CHECK_EQ(fixture_stat("recovered_refusal"), 0);
	CHECK_CLEAN();
}

static void check_module_works(const char *properties, const char *switches, unsigned int ms)
{
	fixture_open(setup, properties, switches);
	CHECK_EQ(fixture_probe(), 0);
	check_it_keeps_step(ms);
}

static void a_slow_clock(void)
{
	check_module_works(NULL, "spi_max_hz=1000000", 3000);
}

static void bytes_need_a_gap(void)
{
	check_module_works(NULL, "byte_gap_ns=10000", 3000);
}

static void busy_rises_late(void)
{
	check_module_works(NULL, "busy_late_us=100 command_us=1000", 3000);
	check_module_works("winstar,busy-delay-us=800", "busy_late_us=800 command_us=1500", 3000);
}

static void a_slow_ack(void)
{
	check_module_works(NULL, "ack_delay_ms=150", 30000);
}

static void a_very_slow_ack(void)
{
	fixture_open(setup, NULL, "ack_delay_ms=480");
	CHECK_EQ(fixture_probe(), 0);
	CHECK_SHOWS(60000);
	CHECK_EQ(fixture_count("skipped_bytes"), 0);
	CHECK_EQ(fixture_stat("errors"), 0);
	CHECK_CLEAN();
}

static void a_pause_after_the_ack(void)
{
	check_module_works(NULL, "ack_pause_ms=10", 3000);
	check_module_works("winstar,ack-pause-ms=30", "ack_pause_ms=30", 5000);
}

static void no_margin(void)
{
	check_module_works("spi-max-frequency=2000000 winstar,byte-gap-us=0 winstar,busy-delay-us=0 winstar,ack-pause-ms=0",
			   NULL, 3000);
}

static void await_command(void)
{
	u64 commands = fixture_count("commands");

	for (unsigned int ms = 0; ms < 1000 && fixture_count("commands") == commands; ms++)
		fixture_run(1);
	CHECK(fixture_count("commands") > commands);
}

static void a_garbled_ack_is_no_reason_to_restart(void)
{
	u64 dark;

	start(NULL, NULL);
	dark = fixture_count("went_dark");
	fixture_fault("lose-ack", 1);
	await_command();
	fixture_fault("junk-byte", 0x86);
	fixture_run(3000);
	CHECK_EQ(fixture_stat("recovered_refusal"), 1);
	CHECK_EQ(fixture_count("went_dark"), dark);
	CHECK_CLEAN();
}

/* The wait for a large fill outlasts the boot, so a retry would be answered. */
static void junk_does_not_hide_a_reset(void)
{
	start(NULL, NULL);
	/* Start between two repaints, so that the fill is the next command. */
	fixture_run(1000);
	await_command();
	fixture_run(30);
	fixture_set("command_us=90000");
	fixture_fill(0, 0, fixture.width, fixture.height, 0x00ff00);
	fixture_run(40);
	fixture_fault("junk-byte", 0);
	fixture_run(2);
	fixture_fault("reboot", 0);
	fixture_set("command_us=20");
	fixture_run(6000);
	CHECK_EQ(fixture_stat("recovered_silence"), 1);
	CHECK_SHOWS(0);
}

static void reports_do_not_hide_a_reset(void)
{
	start(NULL, "boot_ms=250");
	fixture_touch(0, 100, 80);
	fixture_run(100);
	fixture_fault("reboot", 0);
	fixture_run(5000);
	CHECK_EQ(fixture_stat("recovered_silence"), 1);
	CHECK_SHOWS(0);
}

static void a_refusal_is_retried(void)
{
	start(NULL, NULL);
	fixture_fault("nak", 3);
	fixture_run(2000);
	CHECK_EQ(fixture_stat("recovered_refusal"), 1);
	CHECK_EQ(fixture_stat("errors"), 0);
}

/* The erase is the command after the first setting. */
static void ignore_the_erase(struct work_struct *work)
{
	if (fixture_count("settings"))
		fixture_fault("lose-ack", 1);
	else
		schedule_delayed_work(container_of(work, struct delayed_work, work), 1);
}

static void the_erase_may_be_ignored(void)
{
	struct delayed_work work;

	fixture_open(setup, NULL, NULL);
	INIT_DELAYED_WORK(&work, ignore_the_erase);
	schedule_delayed_work(&work, 1);
	CHECK_EQ(fixture_probe(), 0);
	cancel_delayed_work_sync(&work);
	check_it_keeps_step(3000);
	CHECK(fixture_stat_text("degraded_icon_erase"));
	CHECK_EQ(fixture_logged("icon layer"), 1);

	CHECK_EQ(fixture_suspend(), 0);
	CHECK_EQ(fixture_resume(), 0);
	CHECK_SHOWS(5000);
	CHECK(!fixture_stat_text("degraded_icon_erase"));
}

static void checks_off_sends_only_the_picture(void)
{
	long long commands;

	check_module_works("linux,no-checks", NULL, 3000);
	CHECK(fixture_stat_is("degraded_checks", "checks=off is set"));
	CHECK_EQ(fixture_logged("checks=off"), 1);
	CHECK_EQ(fixture_count("erases"), 0);

	commands = fixture_stat("commands");
	fixture_run(60000);
	CHECK_EQ(fixture_stat("commands"), commands);

	fixture_fault("nak", 1);
	kms_set_brightness(40);
	fixture_run(2000);
	CHECK_EQ(fixture_stat("commands"), commands + 1);
	CHECK_EQ(fixture_stat("errors"), 0);
}

/* The busy bit never falls, or no ACK is ever recognised. */
static void kill_reads(void)
{
	if (!strcmp(setup, "wf57m-spi"))
		fixture_set("lie=2 lie_site=0x100 lie_bit=0");
	else
		fixture_set("lie=2 lie_site=0x600 lie_bit=7");
}

static void checks_off_needs_no_reads(void)
{
	fixture_open(setup, "linux,no-checks", NULL);
	kill_reads();
	CHECK_EQ(fixture_probe(), 0);
	CHECK_SHOWS(3000);
	CHECK(fixture_stat_text("degraded_pacing"));
	check_it_keeps_step(5000);
	CHECK_EQ(fixture_logged("pacing commands by time"), 1);
	CHECK_EQ(fixture_count("resets"), 1);

	fixture_set("lie=0");
	check_it_keeps_step(3000);
	CHECK(!fixture_stat_text("degraded_pacing"));
}

static void a_module_that_never_answers_is_refused(void)
{
	fixture_open(setup, NULL, NULL);
	fixture_power(true);
	fixture_fault("silence", 0);
	CHECK(fixture_probe() < 0);
	CHECK_EQ(fixture_logged("no answer"), 1);
}

#define RUN_ON(name, test) \
	do { setup = name; test(); ktap_result("%s: %s", setup, #test); } while (0)

static void run_on_either_link(const char *name)
{
	RUN_ON(name, a_larger_range_is_named);
	RUN_ON(name, a_larger_range_is_scaled);
	RUN_ON(name, raw_positions_are_not_turned);
	RUN_ON(name, a_little_beyond_is_clamped);
	RUN_ON(name, one_corrupt_report_gives_no_advice);
	RUN_ON(name, an_impossible_range_is_refused);
	RUN_ON(name, no_margin);
	RUN_ON(name, checks_off_sends_only_the_picture);
	RUN_ON(name, checks_off_needs_no_reads);
	RUN_ON(name, a_module_that_never_answers_is_refused);
}

static void a_touch_below_the_minimum_is_at_the_edge(void)
{
	fixture_open("wf57m-spi", "touchscreen-min-x=40 touchscreen-size-x=320", NULL);
	CHECK_EQ(fixture_probe(), 0);
	CHECK_SHOWS(10000);
	fixture_touch(0, 5, 100);
	fixture_run(300);
	CHECK_MSG(fixture_finger_at(0, 100), "%s", fixture.why);
}

static void every_frame_on_the_uart_is_counted(void)
{
	long long sent;

	fixture_open("wf57m-uart", NULL, NULL);
	CHECK_EQ(fixture_probe(), 0);
	CHECK_SHOWS(20000);
	sent = fixture_stat("frames_sent");
	for (unsigned int i = 1; i <= 8; i++) {
		fixture_scribble(0, 0, i, 2);
		CHECK_SHOWS(20000);
	}
	CHECK_EQ(fixture_stat("frames_sent") - sent, 8);
}

int main(void)
{
	run_on_either_link("wf57m-spi");
	RUN_ON("wf57m-spi", a_slow_clock);
	RUN_ON("wf57m-spi", bytes_need_a_gap);
	RUN_ON("wf57m-spi", busy_rises_late);

	run_on_either_link("wf57m-uart");
	RUN_ON("wf57m-uart", a_slow_ack);
	RUN_ON("wf57m-uart", a_very_slow_ack);
	RUN_ON("wf57m-uart", a_pause_after_the_ack);
	RUN_ON("wf57m-uart", a_garbled_ack_is_no_reason_to_restart);
	RUN_ON("wf57m-uart", junk_does_not_hide_a_reset);
	RUN_ON("wf57m-uart", reports_do_not_hide_a_reset);
	RUN_ON("wf57m-uart", a_refusal_is_retried);
	RUN_ON("wf57m-uart", the_erase_may_be_ignored);
	RUN(a_touch_below_the_minimum_is_at_the_edge);
	RUN(every_frame_on_the_uart_is_counted);
	fixture_close();

	return ktap_done();
}
