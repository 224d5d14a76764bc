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
	CHECK(stat_has("degraded_touch_range", "sizex=799 sizey=479"));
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
}

int main(void)
{
	run_on_either_link("wf57m-spi");
	run_on_either_link("wf57m-uart");
	fixture_close();

	return ktap_done();
}
