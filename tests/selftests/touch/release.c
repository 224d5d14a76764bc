// SPDX-License-Identifier: GPL-2.0-only
/*
 * On any panel: whatever happens to the module under a finger, the finger does not
 * stay down, and touch comes back on the same open device.
 */

#include "input.h"

/* The time allowed for a driver to notice a fault, and to recover from it. */
#define NOTICE_MS	3000
#define RETURN_MS	15000

static struct touchscreen ts;

static void press(void)
{
	touch_forget(&ts);
	CHECK(touch_put(&ts, 0, 100, 80));
}

static void check_it_returns(void)
{
	CHECK(touch_await_count(&ts, 0, NOTICE_MS));
	CHECK(touch_stayed_in(&ts, 100, 80, 100, 80));
	CHECK(touch_returns(&ts, RETURN_MS));
}

static void unplugged(void)
{
	press();
	rig("fault unplug");
	CHECK(touch_await_count(&ts, 0, NOTICE_MS));
	rig("lift 0");
	touch_watch(&ts, 2000);
	CHECK_EQ(ts.seen.landings, 1);
	rig("fault replug");
	check_it_returns();
}

static void lifted_in_a_brownout(void)
{
	press();
	rig("fault brownout");
	rig("lift 0");
	check_it_returns();
}

static void lifted_during_suspend(void)
{
	press();
	rig("after 500 lift 0");
	rig("after 1000 wake");
	CHECK_EQ(write_file("/sys/power/state", "freeze"), 0);
	check_it_returns();
}

int main(void)
{
	touch_open(&ts);
	RUN(lifted_during_suspend);
	RUN(lifted_in_a_brownout);
	RUN(unplugged);

	return ktap_done();
}
