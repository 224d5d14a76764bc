// SPDX-License-Identifier: GPL-2.0-only
/*
 * Our I2C touch drivers come back by themselves, count it and say little. For
 * a board with the interrupt and the reset on their default pins.
 */

#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "input.h"

#define IRQ_GPIO	27
#define RETURN_MS	3000

static struct touchscreen ts;
static bool is_ft5x06;

static bool says(const char *key, const char *value)
{
	return CHECK_MSG(!strcmp(touch_stat_text(key), value), "%s is not %s", key, value);
}

static int log_lines(void)
{
	return log_count(strrchr(rig_device(), '/') + 1);
}

/* Start a case with fresh counters and a fresh log rate limit. */
static void begin(void)
{
	rig("fault clear");
	CHECK(touch_rebind(&ts));
	says("irq", "untested");
	CHECK(touch_tap(&ts, 50, 60));
	says("irq", "ok");
	touch_forget(&ts);
	log_mark();
}

static void a_minute_unplugged_takes_two_lines(void)
{
	begin();
	rig("fault unplug");
	touch_watch(&ts, 60000);
	says("state", "lost");
	CHECK(strstr(touch_stat_text("last_error"), "no answer"));
	CHECK_RANGE(touch_stat("bus_errors"), 10, 80);
	CHECK_RANGE(touch_stat("resets"), 3, 7);
	CHECK_EQ(ts.seen.frames, 0);

	rig("fault replug");
	CHECK(touch_returns(&ts, RETURN_MS));
	says("state", "running");
	CHECK_EQ(touch_stat("recovered_chip"), 1);
	CHECK_EQ(log_lines(), 2);
}

static void a_chip_plugged_in_after_the_probe_appears(void)
{
	touch_close(&ts);
	rig_unbind();
	rig("fault unplug");
	log_mark();
	CHECK_EQ(rig_bind(), 0);
	CHECK(!touch_try_open(&ts, 5000));
	says("state", "absent");
	CHECK_EQ(log_count("no answer from the touch chip"), 1);

	rig("fault replug");
	CHECK(touch_try_open(&ts, RETURN_MS));
	CHECK(touch_returns(&ts, RETURN_MS));
}

/* Write to the chip without the driver's knowledge, as a glitch on the bus might. */
static void send_to_chip(const char *bytes, size_t len)
{
	int fd = open("/dev/i2c-1", O_RDWR);

	CHECK_EQ(ioctl(fd, I2C_SLAVE_FORCE, is_ft5x06 ? 0x38 : 0x41), 0);
	CHECK(write(fd, bytes, len) == len);
	close(fd);
}

static void hang_the_chip(int deaf_reads)
{
	rig("set deaf_reads %d", deaf_reads);
	send_to_chip(is_ft5x06 ? "\xa5\x03" : "\x30", 1 + is_ft5x06);
	CHECK(rig_stat("touch.asleep"));
}

/* Edges that the wire picks up from elsewhere. */
static void stray_interrupts(unsigned int count, unsigned int period_ms)
{
	while (count--) {
		rig("fault stuck-low %d", IRQ_GPIO);
		rig("fault stuck-high %d", IRQ_GPIO);
		touch_watch(&ts, period_ms);
	}
	rig("fault clear");
}

static void stray_interrupts_do_not_hide_a_hung_chip(void)
{
	begin();
	hang_the_chip(1);
	stray_interrupts(25, 200);
	CHECK_EQ(touch_stat("resets"), 2);
	CHECK(touch_returns(&ts, RETURN_MS));
	rig("set deaf_reads 0");
}

static void a_hung_chip_is_reset(void)
{
	for (int deaf_reads = 2; deaf_reads >= 0; deaf_reads--) {
		begin();
		hang_the_chip(deaf_reads);
		touch_watch(&ts, 4000);
		CHECK_EQ(ts.seen.frames, 0);
		CHECK(touch_returns(&ts, RETURN_MS));
		CHECK_EQ(touch_stat("resets"), 2);
	}
}

static void a_lost_setting_is_restored(void)
{
	begin();
	send_to_chip("\xa4\x00", 2);
	touch_watch(&ts, 3000);
	CHECK_EQ(rig_stat("touch.interrupt_mode"), 1);
	CHECK_EQ(log_count("lost its set-up"), 1);
}

static void try_dead_line(const char *fault)
{
	begin();
	rig("fault %s %d", fault, IRQ_GPIO);
	CHECK(touch_put(&ts, 0, 300, 200));
	touch_watch(&ts, 200);
	CHECK(touch_lift(&ts, 0));
	says("irq", "dead");

	/* This touch is too brief for the polls of an idle driver to see. */
	for (int i = 0; i < 5; i++) {
		rig("touch 0 100 100");
		touch_watch(&ts, 50);
		rig("lift 0");
		touch_watch(&ts, 60);
	}
	CHECK_EQ(ts.seen.lifts, 6);
	CHECK_EQ(log_count("interrupt"), 1);
	CHECK_EQ(touch_stat("recovered_irq"), 1);

	rig("fault clear");
	CHECK(touch_tap(&ts, 70, 80));
	says("irq", "ok");
}

static void a_dead_interrupt_line_is_polled(void)
{
	try_dead_line("open");
	try_dead_line("stuck-low");
}

static void an_interrupt_storm_is_shut_out(void)
{
	begin();
	rig("fault empty-irq 1000000");
	touch_watch(&ts, 2000);
	says("irq", "stuck");
	CHECK(touch_tap(&ts, 70, 80));
	CHECK_RANGE(touch_stat("interrupts"), 1, 400);
	CHECK_EQ(log_count("interrupt"), 1);

	rig("fault clear");
	touch_watch(&ts, 10000);
	CHECK(touch_tap(&ts, 70, 80));
	says("irq", "ok");
}

/* No faster than a bus at 40 kHz lets an ILI2130's reads follow each other. */
static void a_slow_storm_is_shut_out(void)
{
	begin();
	stray_interrupts(140, 15);
	says("irq", "stuck");
}

static void bad_reports_are_no_storm(void)
{
	begin();
	rig("%s", is_ft5x06 ? "set repeat_id 1" : "fault bad-checksum 1000");
	rig("touch 0 300 200");
	touch_watch(&ts, 1500);
	CHECK_RANGE(touch_stat("bad_reports"), 140, 200);
	CHECK_EQ(log_count("reports make no sense"), 1);
	says("irq", "ok");

	rig("lift 0");
	rig("%s", is_ft5x06 ? "set repeat_id 0" : "fault clear");
	touch_watch(&ts, 100);
}

static void noise_leaves_no_finger_behind(void)
{
	begin();
	for (unsigned int one_in = 1; one_in <= 100; one_in *= 10) {
		CHECK(touch_put(&ts, 0, 300, 200));
		rig("fault noise %u", one_in);
		touch_watch(&ts, 300);
		rig("lift 0");
		touch_watch(&ts, 3000);
		rig("fault clear");
		CHECK(touch_await_count(&ts, 0, 1100));
		CHECK_EQ(ts.seen.malformed, 0);
		CHECK(touch_returns(&ts, RETURN_MS));
	}
	CHECK_RANGE(log_lines(), 1, 10);
}

static void one_failed_message_does_not_lift_a_finger(void)
{
	begin();
	CHECK(touch_put(&ts, 0, 300, 200));
	for (int i = 0; i < 4; i++) {
		rig("fault %s %d", i & 2 ? "bus-timeout" : "bus-error", i & 1);
		touch_watch(&ts, 300);
	}
	CHECK_EQ(touch_stat("bus_errors"), 4);
	CHECK(touch_lift(&ts, 0));
	CHECK_EQ(ts.seen.landings, 1);
	CHECK_EQ(log_lines(), 0);
}

static void a_finger_is_lifted_at_once_and_found_again(void)
{
	begin();
	CHECK(touch_put(&ts, 0, 300, 200));
	rig("fault no-ack 1000");
	CHECK(touch_await_count(&ts, 0, 150));
	CHECK(touch_await_at(&ts, 300, 200, RETURN_MS));
	CHECK(touch_lift(&ts, 0));
}

static void a_loose_wire_does_not_fill_the_log(void)
{
	begin();
	for (int i = 0; i < 20; i++) {
		rig("fault no-ack 400");
		touch_watch(&ts, 2000);
	}
	CHECK_RANGE(touch_stat("recovered_chip"), 10, 20);
	CHECK_RANGE(log_lines(), 2, 10);
	CHECK_EQ(ts.seen.frames, 0);
	CHECK(touch_returns(&ts, RETURN_MS));
}

int main(void)
{
	touch_open(&ts);
	is_ft5x06 = strstr(ts.name, "FT5x06");

	RUN(a_minute_unplugged_takes_two_lines);
	RUN(a_chip_plugged_in_after_the_probe_appears);
	RUN(a_hung_chip_is_reset);
	RUN(stray_interrupts_do_not_hide_a_hung_chip);
	if (is_ft5x06)
		RUN(a_lost_setting_is_restored);
	RUN(a_dead_interrupt_line_is_polled);
	RUN(an_interrupt_storm_is_shut_out);
	RUN(a_slow_storm_is_shut_out);
	RUN(bad_reports_are_no_storm);
	RUN(noise_leaves_no_finger_behind);
	RUN(one_failed_message_does_not_lift_a_finger);
	RUN(a_finger_is_lifted_at_once_and_found_again);
	RUN(a_loose_wire_does_not_fill_the_log);

	return ktap_done();
}
