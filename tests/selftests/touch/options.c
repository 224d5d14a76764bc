// SPDX-License-Identifier: GPL-2.0-only
/*
 * touch-options CASE...: what the overlay's touch parameters promise. The suite
 * gives the parameters, and names the cases that go with them.
 */

#include <string.h>

#include "input.h"

static struct touchscreen ts;

/* With the board's sensor switches set, this shows that parameters undo them. */
static void upright(void)
{
	CHECK(touch_tap(&ts, 0, 0));
	CHECK(touch_tap(&ts, 799, 0));
	CHECK(touch_tap(&ts, 799, 479));
	CHECK(touch_tap(&ts, 150, 333));
}

static void polled(void)
{
	long long polls;

	CHECK(!strcmp(touch_stat_text("irq"), "none"));
	polls = touch_stat("polls");
	touch_watch(&ts, 3000);
	CHECK_RANGE(touch_stat("polls") - polls, 3 * 60, 3 * 64);
	CHECK_EQ(ts.seen.frames, 0);
}

static void left_alone(void)
{
	long long polls;

	touch_watch(&ts, 100);
	polls = touch_stat("polls");
	touch_watch(&ts, 3000);
	CHECK_EQ(touch_stat("polls"), polls);
	CHECK(touch_tap(&ts, 70, 80));
}

static void rests_while_closed(void)
{
	long long polls;

	touch_close(&ts);
	sleep_ms(100);
	polls = touch_stat("polls");
	sleep_ms(3000);
	CHECK_EQ(touch_stat("polls"), polls);
	touch_open(&ts);
	CHECK(touch_tap(&ts, 70, 80));
}

static void inhibit(bool on)
{
	CHECK_EQ(write_file(find_path("%s/input/input*/inhibited", rig_device()) ?: "", "%d", on), 0);
}

static void rests_while_inhibited(void)
{
	long long transactions;

	CHECK(touch_put(&ts, 0, 300, 200));
	inhibit(true);
	CHECK(touch_await_count(&ts, 0, 100));
	touch_watch(&ts, 100);
	touch_forget(&ts);
	transactions = rig_stat("touch.transactions");
	rig("touch 0 100 100");
	touch_watch(&ts, 1000);
	rig("lift 0");
	touch_watch(&ts, 2000);
	CHECK_EQ(rig_stat("touch.transactions"), transactions);

	inhibit(false);
	touch_watch(&ts, 300);
	CHECK_EQ(ts.seen.landings, 0);
	CHECK(touch_tap(&ts, 70, 80));
}

/* Returns whether the chip sleeps, in the middle of a suspend. */
static bool sleeps_in_suspend(void)
{
	long long frames = rig_stat("touch.frames");
	uint64_t start = now_ms();

	/* Only a chip that is awake makes frames of a tap. */
	rig("after 400 touch 0 10 10");
	rig("after 500 lift 0");
	rig("after 1000 wake");
	CHECK_EQ(write_file("/sys/power/state", "freeze"), 0);
	CHECK_RANGE(now_ms() - start, 1000, 1500);
	frames = rig_stat("touch.frames") - frames;
	touch_watch(&ts, 1000);
	CHECK_EQ(ts.down, 0);
	CHECK(touch_tap(&ts, 70, 80));

	return !frames;
}

static void sleeps(void)
{
	long long recovered = touch_stat("recovered_chip");

	/* Not a wake-up source this time, if it is one at all. */
	write_file(find_path("%s/power/wakeup", rig_device()) ?: "", "disabled");
	CHECK(sleeps_in_suspend());
	CHECK_EQ(touch_stat("recovered_chip"), recovered);
}

static void stays_awake(void)
{
	CHECK(!sleeps_in_suspend());
}

static void wakes_the_system(void)
{
	uint64_t start = now_ms();

	rig("after 1000 touch 0 300 200");
	rig("after 5000 wake");
	CHECK_EQ(write_file("/sys/power/state", "freeze"), 0);
	CHECK_RANGE(now_ms() - start, 1000, 2500);
	CHECK(touch_await_at(&ts, 300, 200, TOUCH_WAIT_MS));
	CHECK(touch_lift(&ts, 0));
	/* Wait out the spare wake-up, which may come late and end the next suspend. */
	touch_watch(&ts, 5000);
}

static void holds_a_still_finger(void)
{
	rig("set repeat 0");
	CHECK(touch_put(&ts, 0, 300, 200));
	CHECK(!touch_await_count(&ts, 0, 1800));
	CHECK(touch_await_count(&ts, 0, 400));
	CHECK_EQ(touch_stat("recovered_finger"), 1);
	rig("lift 0");
	rig("set repeat 1");
	touch_watch(&ts, 100);
}

static void pulses(void)
{
	CHECK_EQ(rig_stat("touch.interrupt_mode"), 1);
}

static void lifts_when_unheard(void)
{
	CHECK(touch_put(&ts, 0, 300, 200));
	rig("fault no-ack 200");
	CHECK(touch_await_count(&ts, 0, 150));
	rig("lift 0");
	CHECK(touch_returns(&ts, 3000));
}

static long long supply_users(void)
{
	return read_number(find_path("/sys/devices/platform/touch-supply/regulator/*/num_users") ?:
			   "");
}

static void uses_its_supplies(void)
{
	long long bound = supply_users();

	CHECK_EQ(rig_unbind(), 0);
	CHECK_EQ(bound - supply_users(), 2);
	CHECK(touch_rebind(&ts));
}

static const struct {
	const char *name;
	void (*run)(void);
} cases[] = {
	{ "upright", upright },
	{ "polled", polled },
	{ "left-alone", left_alone },
	{ "closed", rests_while_closed },
	{ "inhibited", rests_while_inhibited },
	{ "sleeps", sleeps },
	{ "stays-awake", stays_awake },
	{ "wakes", wakes_the_system },
	{ "holds-2s", holds_a_still_finger },
	{ "pulses", pulses },
	{ "unheard", lifts_when_unheard },
	{ "supplies", uses_its_supplies },
};

int main(int argc, char **argv)
{
	touch_open(&ts);

	/* A name that is not a case checks nothing, and so fails. */
	for (int arg = 1; arg < argc; arg++) {
		touch_forget(&ts);
		for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
			if (!strcmp(cases[i].name, argv[arg]))
				cases[i].run();
		ktap_result("%s", argv[arg]);
	}

	return ktap_done();
}
