// SPDX-License-Identifier: GPL-2.0-only
/*
 * eve-touch THRESHOLD: the resistive panel, on INT_N or polled.
 */

#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "fixture.h"
#include "input.h"

/* For a lift to be reported; for the driver to stop expecting the pen again. */
#define LIFT_MS		50
#define REST_MS		400
#define HEAL_MS		2000

static struct touchscreen ts;
static int threshold;

static int pressure(void)
{
	struct input_absinfo axis = { };

	CHECK_EQ(ioctl(ts.fd, EVIOCGABS(ABS_PRESSURE), &axis), 0);

	return axis.value;
}

static void check_no_touch(void)
{
	touch_forget(&ts);
	touch_watch(&ts, TOUCH_WAIT_MS);
	CHECK_EQ(ts.seen.landings, 0);
	CHECK_EQ(ts.down, 0);
}

static void check_pens(unsigned int count, unsigned int ms, const char *cause)
{
	uint64_t start = now_ms();

	CHECK(touch_await_count(&ts, count, ms));
	ktap_note("%s: %s after %u ms", cause, count ? "down" : "up",
		  (unsigned int)(now_ms() - start));
}

/* The one stroke so far was at this place, and the next is whole. */
static void check_touch_works_on(int x, int y)
{
	CHECK(touch_lift(&ts, 0));
	CHECK(touch_stayed_in(&ts, x, y, x, y));
	CHECK_EQ(ts.seen.landings, 2);
	CHECK(touch_tap(&ts, 600, 400));
}

static void nothing_is_sampled_until_a_client_listens(void)
{
	sleep_ms(500);
	CHECK_EQ(driver_stat("touch_samples"), 0);
	touch_open(&ts);
	CHECK(touch_tap(&ts, 400, 240));
}

static void noisy_landings_and_lifts_do_not_show(void)
{
	for (int repeats = 0; repeats < 2; repeats++) {
		rig("set touch_irq_repeats %d", repeats);
		rig("set convert_when_idle %d", repeats);
		touch_forget(&ts);
		for (int x = 100; x <= 300; x += 50)
			CHECK(touch_put(&ts, 0, x, 200));
		CHECK(touch_lift(&ts, 0));
		CHECK(touch_stayed_in(&ts, 100, 200, 300, 200));
		CHECK_EQ(ts.seen.landings, 1);
		CHECK_EQ(ts.seen.malformed, 0);
	}
	rig("set touch_irq_repeats 0");
}

static void a_quick_tap_counts(void)
{
	sleep_ms(100);
	touch_forget(&ts);
	rig("touch 0 50 50");
	sleep_ms(30);
	rig("lift 0");
	touch_watch(&ts, 100);
	CHECK_EQ(ts.seen.landings, 1);
	CHECK_EQ(ts.seen.lifts, 1);
}

static void pressure_follows_the_contact_up_to_the_threshold(void)
{
	CHECK(touch_put(&ts, 0, 400, 240));
	rig("set touch_rz %d", threshold / 4);
	touch_watch(&ts, 100);
	CHECK_RANGE(pressure(), 190, 193);
	rig("set touch_rz %d", threshold - 1);
	touch_watch(&ts, 100);
	CHECK_EQ(pressure(), 1);
	CHECK(touch_lift(&ts, 0));
	CHECK_EQ(pressure(), 0);

	rig("set touch_rz %d", threshold);
	rig("set touch_noise 0");
	rig("touch 0 400 240");
	check_no_touch();
	rig("lift 0");
	rig("set touch_noise 60");
	rig("set touch_rz 400");
}

static void a_pen_that_lands_lightly_is_not_missed(void)
{
	rig("set touch_rz %d", threshold);
	rig("set touch_noise 0");
	sleep_ms(REST_MS);
	rig("touch 0 400 240");
	sleep_ms(60);
	rig("set touch_rz 400");
	check_pens(1, 50, "pressed harder");
	rig("lift 0");
	CHECK(touch_await_count(&ts, 0, LIFT_MS));
	rig("set touch_noise 60");
}

static void reports_carry_the_raw_position(void)
{
	struct input_event event;
	int raw = -1;

	/* The same whichever way the axes are turned: x and y are 511 or 512. */
	rig("touch-raw 0002ff019001000000020002");
	sleep_ms(100);
	while (read(ts.fd, &event, sizeof(event)) > 0)
		if (event.type == EV_MSC && event.code == MSC_RAW)
			raw = event.value;
	CHECK_RANGE(raw >> 16, 511, 512);
	CHECK_RANGE(raw & 0xffff, 511, 512);
	rig("lift 0");
	touch_watch(&ts, 100);
}

static void half_a_sample_is_no_touch(void)
{
	static const char *const reports[] = {
		"ffffffff9001000000020002",	/* no position */
		"00020002ff7f000000020002",	/* no resistance */
		"000200029001000000800080",	/* no screen position */
		"000400029001000000020002",	/* beyond ten bits */
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(reports); i++) {
		rig("touch-raw %s", reports[i]);
		check_no_touch();
	}
	rig("lift 0");
}

static void a_stuck_miso_is_no_touch(void)
{
	rig("fault miso-low");
	check_no_touch();
	rig("fault clear");
	CHECK(touch_returns(&ts, 3000));
}

static void a_brownout_lifts_the_pen(void)
{
	touch_forget(&ts);
	CHECK(touch_put(&ts, 0, 100, 80));
	rig("fault brownout");
	check_pens(0, LIFT_MS, "brown-out");
	check_pens(1, HEAL_MS, "brown-out");
	check_touch_works_on(100, 80);
}

static void unplugging_lifts_the_pen(void)
{
	touch_forget(&ts);
	CHECK(touch_put(&ts, 0, 100, 80));
	rig("fault unplug");
	check_pens(0, LIFT_MS, "unplugged");
	unplug_for_long();
	rig("fault replug");
	check_pens(1, HEAL_MS, "plugged in");
	check_touch_works_on(100, 80);
}

static void touch_is_sampled_under_full_frames(void)
{
	long long bytes;

	CHECK(picture_open());
	CHECK(touch_put(&ts, 0, 400, 240));
	rig("fault zero-touch-gap");
	bytes = rig_stat("display.pixel_bytes");
	for (int i = 0; i < 2; i++) {
		picture_noise(picture.height);
		while (!driver_idle(100))
			touch_watch(&ts, 1);
		touch_watch(&ts, 1);
	}
	CHECK(rig_stat("display.pixel_bytes") - bytes >= 2 * 768000);
	ktap_note("longest gap %lld us", rig_stat("display.touch_gap_us"));
	CHECK_RANGE(rig_stat("display.touch_gap_us"), 1, 20000);
	CHECK(touch_lift(&ts, 0));
}

static void touch_works_while_blanked(void)
{
	CHECK_EQ(screen_dpms(&screen, false), 0);
	CHECK(glass_light(0, 0));
	CHECK(touch_tap(&ts, 700, 400));

	/* A touch may be the only thing that ever unblanks the display. */
	sleep_ms(REST_MS);
	rig("fault brownout");
	rig("touch 0 700 400");
	check_pens(1, HEAL_MS, "brown-out while blanked");
	CHECK(touch_lift(&ts, 0));
	CHECK_EQ(rig_glass()->light, 0);

	CHECK_EQ(screen_dpms(&screen, true), 0);
	CHECK(glass_shows(&picture));
}

static void an_idle_panel_is_hardly_read(void)
{
	long long samples;

	sleep_ms(REST_MS);
	samples = driver_stat("touch_samples");
	sleep_ms(2000);
	CHECK_RANGE(driver_stat("touch_samples") - samples, 0, 10);
	CHECK_EQ(driver_stat("recovered_interrupt"), 0);
}

static void a_dead_interrupt_is_named_and_polled(void)
{
	log_mark();
	rig("fault open 24");
	for (int i = 0; i < 3; i++) {
		CHECK(touch_tap(&ts, 100, 100));
		sleep_ms(100);
	}
	a_quick_tap_counts();
	CHECK(driver_says("touch=interrupt-dead"));
	CHECK_EQ(log_count("check the INT_N wire"), 1);

	rig("fault clear");
	CHECK(touch_tap(&ts, 100, 100));
	CHECK(driver_says("touch=interrupt"));
}

static void a_stuck_interrupt_is_polled(void)
{
	long long samples = driver_stat("touch_samples");

	rig("fault stuck-low 24");
	sleep_ms(1000);
	CHECK_RANGE(driver_stat("touch_samples") - samples, 50, 300);
	CHECK(driver_says("touch=interrupt-stuck"));
	CHECK(touch_tap(&ts, 100, 100));
	rig("fault clear");
}

static void an_interrupt_that_sticks_under_the_pen_does_not_hold_it(void)
{
	static const char *const faults[] = { "stuck-low", "stuck-high" };

	for (unsigned int i = 0; i < ARRAY_SIZE(faults); i++) {
		touch_forget(&ts);
		CHECK(touch_put(&ts, 0, 100, 80));
		rig("fault %s 24", faults[i]);
		touch_watch(&ts, 100);
		CHECK_EQ(ts.down, 1);
		rig("lift 0");
		check_pens(0, LIFT_MS, faults[i]);
		touch_watch(&ts, REST_MS);
		rig("touch 0 100 80");
		check_pens(1, 300, faults[i]);
		check_touch_works_on(100, 80);

		rig("fault clear");
		CHECK(touch_tap(&ts, 100, 100));
	}
}

int main(int argc, char **argv)
{
	if (argc != 2)
		ktap_bail("usage: eve-touch THRESHOLD");
	threshold = atoi(argv[1]);

	RUN(nothing_is_sampled_until_a_client_listens);
	RUN(noisy_landings_and_lifts_do_not_show);
	RUN(a_quick_tap_counts);
	RUN(pressure_follows_the_contact_up_to_the_threshold);
	RUN(a_pen_that_lands_lightly_is_not_missed);
	RUN(reports_carry_the_raw_position);
	RUN(half_a_sample_is_no_touch);
	RUN(a_stuck_miso_is_no_touch);
	RUN(a_brownout_lifts_the_pen);
	RUN(unplugging_lifts_the_pen);
	RUN(touch_is_sampled_under_full_frames);
	RUN(touch_works_while_blanked);

	if (!driver_says("touch=polled")) {
		RUN(an_idle_panel_is_hardly_read);
		RUN(a_dead_interrupt_is_named_and_polled);
		RUN(a_stuck_interrupt_is_polled);
		RUN(an_interrupt_that_sticks_under_the_pen_does_not_hold_it);
	}

	return ktap_done();
}
