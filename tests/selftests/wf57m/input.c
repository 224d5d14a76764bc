// SPDX-License-Identifier: GPL-2.0-only
/*
 * wf57m-input [KEY1]: touch under each reading of the protocol, and the keys.
 */

#include <stdlib.h>

#include "common.h"
#include "input.h"
#include "keys.h"

static int codes[] = { KEY_PROG1, KEY_PROG2, KEY_PROG3, KEY_PROG4 };
static struct touchscreen ts;

/* The coordinates are the bytes that mean something else on their own. */
static void drag_while_drawing(unsigned int cuts_in)
{
	static const int bytes[] = { 0x06, 0x15, 0x20, 0x40, 0x41, 0x50 };
	long long errors = driver_stat("errors");

	rig("set ack_cuts_in %u", cuts_in);
	rig("set touch_ms 7");
	paint(100, 100, 50, on_uart() ? 4 : 60, 0, true);
	touch_forget(&ts);
	for (int i = 0; i < ARRAY_SIZE(bytes); i++) {
		CHECK(touch_put(&ts, 0, 256 * (i % 2) + bytes[i] % 64, bytes[i]));
		touch_watch(&ts, 150);
	}
	CHECK(touch_lift(&ts, 0));
	CHECK_EQ(ts.seen.landings, 1);
	CHECK(touch_stayed_in(&ts, 1, 0x06, 256 + 0x15, 0x50));

	paint(100, 100, 50, 60, 0, false);
	CHECK(glass_shows(&buffer));
	CHECK_EQ(driver_stat("errors"), errors);
	rig("set ack_cuts_in 0");
	ktap_result("a drag while drawing, with ack_cuts_in=%u", cuts_in);
}

static void a_finger_that_is_not_repeated_lifts(void)
{
	rig("set resting 0");
	CHECK(touch_put(&ts, 0, 50, 60));
	CHECK(touch_await_count(&ts, 0, TOUCH_WAIT_MS));
	CHECK(touch_put(&ts, 0, 70, 60));
	CHECK(touch_lift(&ts, 0));
	rig("set resting 1");
}

static void a_report_far_off_the_glass_is_dropped(void)
{
	touch_forget(&ts);
	rig("touch-raw 4101900010");
	touch_watch(&ts, 100);
	rig("touch-raw 4100100110");
	touch_watch(&ts, 100);
	CHECK_EQ(ts.seen.landings, 0);
	CHECK_EQ(driver_stat("touch_out_of_range"), 2);
}

static void taps_with_idle_answer(unsigned int kind)
{
	rig("set idle_touch %u", kind);
	touch_forget(&ts);
	touch_watch(&ts, 200);
	CHECK(touch_put(&ts, 0, 30, 40 + kind));
	rig("lift 0");
	CHECK(touch_await_count(&ts, 0, 3000));
	CHECK_EQ(ts.seen.landings, 1);
	CHECK(touch_tap(&ts, 200, 100 + kind));
	ktap_result("taps with idle_touch=%u", kind);
}

static void each_switch_is_a_key(void)
{
	CHECK_EQ(next_key(), 0);
	paint(100, 100, 10, 2, 0, true);
	for (int i = 0; i < ARRAY_SIZE(codes); i++) {
		rig("fault key %d", i + 1);
		CHECK_EQ(next_key(), codes[i]);
		rig("fault key-release");
		CHECK_EQ(next_key(), -codes[i]);
	}
	CHECK(glass_shows(&buffer));
}

static void no_key_stays_down(void)
{
	rig("fault key 2");
	CHECK_EQ(next_key(), codes[1]);
	rig("fault key 2");
	CHECK_EQ(next_key(), -codes[1]);
	CHECK_EQ(next_key(), codes[1]);

	rig("fault reboot");
	sleep_ms(1000);
	CHECK_EQ(next_key(), -codes[1]);
	CHECK(glass_shows(&buffer));
}

int main(int argc, char **argv)
{
	if (argc > 1)
		codes[0] = atoi(argv[1]);

	RUN(show_a_picture);
	touch_open(&ts);
	if (on_uart()) {
		open_keys();
		drag_while_drawing(1);
	} else {
		/* The last point for ever comes first: the driver learns from the others. */
		for (int kind = 4; kind >= 0; kind--)
			taps_with_idle_answer(kind);
	}
	drag_while_drawing(0);
	RUN(a_finger_that_is_not_repeated_lifts);
	RUN(a_report_far_off_the_glass_is_dropped);
	if (on_uart()) {
		RUN(each_switch_is_a_key);
		RUN(no_key_stays_down);
	}

	return ktap_done();
}
