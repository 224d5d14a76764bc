// SPDX-License-Identifier: GPL-2.0-only
/*
 * touch-stress ROUNDS: bind, unbind and suspend an I2C touch driver under three
 * fingers, and fail its probe. With 100 rounds it fails every message and every
 * allocation in turn; with fewer, a sample.
 */

#include <stdlib.h>

#include "input.h"

#define RETURN_MS	(8 * TOUCH_WAIT_MS)
#define FINGERS		3
#define FULL_ROUNDS	100

static struct touchscreen ts;
static unsigned int rounds;

/* Each finger keeps to a strip of its own, and never stays where it was. */
static struct spot place(unsigned int id, unsigned int round)
{
	return (struct spot){ 50 + 250 * id + round % 20 * 10, 20 + round % 44 * 10 };
}

static void under_fingers(void (*disturb)(void))
{
	for (unsigned int id = 0; id < FINGERS; id++)
		CHECK(touch_put(&ts, id, place(id, 0).x, place(id, 0).y));

	for (unsigned int round = 1; round <= rounds; round++) {
		unsigned int id = round % FINGERS;
		struct spot to = place(id, round);

		/* The chip reports without pause, so this is often amid a read. */
		touch_watch(&ts, ktap_below(10));
		CHECK_EQ(ts.seen.malformed, 0);
		disturb();
		rig("touch %u %d %d", id, to.x, to.y);
		CHECK(touch_await_at(&ts, to.x, to.y, RETURN_MS));
		CHECK_EQ(ts.down, FINGERS);
	}

	for (unsigned int id = 0; id < FINGERS; id++)
		CHECK(touch_lift(&ts, id));
	CHECK(touch_tap(&ts, 300, 200));
}

static void rebind_while_open(void)
{
	CHECK_EQ(rig_unbind(), 0);
	touch_watch(&ts, 10);
	touch_close(&ts);
	CHECK_EQ(rig_bind(), 0);
	CHECK(touch_try_open(&ts, 0));
}

static void suspend_once(void)
{
	rig("alarm 100");
	CHECK_EQ(write_file("/sys/power/state", "freeze"), 0);
}

/* Sometimes again at once, while the chip is still starting. */
static void suspend(void)
{
	unsigned int lifts = ts.seen.lifts;

	suspend_once();
	if (!ktap_below(4))
		suspend_once();
	touch_watch(&ts, 1);
	CHECK_EQ(ts.seen.lifts - lifts, FINGERS);
	/* The input core releases BTN_TOUCH by itself, a frame before the fingers. */
	touch_forget(&ts);
}

static void check_it_works(void)
{
	CHECK(touch_put(&ts, 0, 700, 400));
	CHECK(touch_lift(&ts, 0));
	CHECK_EQ(ts.x_axis.maximum, ts.slots == 5 ? 799 : 16383);
	CHECK_EQ(ts.x_axis.minimum + ts.y_axis.minimum, 0);
	touch_close(&ts);
}

/* Fail each message in turn, up to the first that the probe no longer reaches. */
static void fail_each(const char *fault, unsigned int stride)
{
	long long before = rig_stat("faults_struck");
	unsigned int points = 0, struck = 0;

	for (unsigned int step = ktap_below(stride); struck == points++; step += stride) {
		rig("fault %s %u", fault, step);
		CHECK_EQ(rig_bind(), 0);
		rig("fault clear");
		struck = rig_stat("faults_struck") - before;
		if (CHECK(touch_try_open(&ts, 0)))
			check_it_works();
		CHECK_EQ(rig_unbind(), 0);
	}

	CHECK(struck);
	ktap_result("%s at %u points of the probe", fault, struck);
}

static void fail_each_allocation(unsigned int stride)
{
	unsigned int step = ktap_below(stride), points = 0, refused = 0, worked = 0;

	rig_aim_at_memory(NULL, NULL);
	for (; rig_bind_without_memory(step); step += stride) {
		points++;
		if (touch_try_open(&ts, 0)) {
			check_it_works();
			worked++;
		} else if (find_path("%s/driver", rig_device())) {
			/* If evdev's allocation failed, the driver cannot know. */
			CHECK_MSG(find_path("%s/input/input*", rig_device()),
				  "step %u left no input device", step);
		} else {
			refused++;
			continue;
		}
		CHECK_EQ(rig_unbind(), 0);
	}

	if (CHECK(touch_try_open(&ts, 0)))
		check_it_works();
	CHECK(points);
	ktap_result("no memory at %u points of a bind: %u failed it, and after %u touch worked",
		    points, refused, worked);
}

int main(int argc, char **argv)
{
	bool full;

	rounds = argc > 1 ? atoi(argv[1]) : 1;
	full = rounds >= FULL_ROUNDS;
	touch_open(&ts);

	under_fingers(rebind_while_open);
	ktap_result("%u rounds of unbind and bind", rounds);
	under_fingers(suspend);
	ktap_result("%u rounds of suspend and resume", rounds);

	touch_close(&ts);
	rig_unbind();
	fail_each("bus-error", full ? 1 : 4);
	fail_each("bus-timeout", full ? 1 : 4);
	fail_each("flip-read", full ? 1 : 21);
	fail_each_allocation(full ? 1 : 40);

	return ktap_done();
}
