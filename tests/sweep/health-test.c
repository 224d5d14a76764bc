// SPDX-License-Identifier: GPL-2.0-only
/* The health and degraded files and the uevent, which are the same for every driver. */

#include "fixture.h"

#define MINUTE_MS	60000

static void start(const char *setup, const char *properties, const char *switches)
{
	fixture_open(setup, properties, switches);
	CHECK_EQ(fixture_probe(), 0);
	fixture_run(5000);
}

static void check_health(const char *word)
{
	char want[32];

	snprintf(want, sizeof(want), "%s\n", word);
	CHECK_MSG(!strcmp(fixture_sysfs("health"), want), "%s: not %s but %s",
		  fixture.setup->name, word, fixture_sysfs("health"));
}

static void check_announced(const char *word)
{
	char want[32];

	check_health(word);
	snprintf(want, sizeof(want), "HEALTH=%s", word);
	CHECK_MSG(!strcmp(fixture.dev->kobj.uevent, want), "%s: the last uevent is \"%s\"",
		  fixture.setup->name, fixture.dev->kobj.uevent);
}

/* The file has this one line, whose reason is that of the statistics. */
static void check_degraded(const char *name)
{
	char key[32], want[256];

	snprintf(key, sizeof(key), "degraded_%s", name);
	snprintf(want, sizeof(want), "%s %s\n", name, fixture_stat_text(key) ?: "?");
	CHECK_MSG(!strcmp(fixture_sysfs("degraded"), want), "%s: degraded has \"%s\"",
		  fixture.setup->name, fixture_sysfs("degraded"));
	check_announced("degraded");
}

static void a_sound_device_is_ok_and_silent(void)
{
	for (const struct setup *setup = setups; setup->name; setup++) {
		start(setup->name, NULL, NULL);
		check_health("ok");
		CHECK(!*fixture_sysfs("degraded"));
		CHECK_EQ(fixture.dev->kobj.uevents, 0);
	}
}

static void checks_off_reads_the_same_everywhere(void)
{
	for (const struct setup *setup = setups; setup->name; setup++) {
		start(setup->name, "linux,no-checks", NULL);
		check_degraded("checks");
		CHECK_EQ(fixture_logged("checks=off is set; faults are neither noticed"), 1);
	}
}

static void a_chip_without_power_is_lost_until_it_is_back(void)
{
	static const char *const names[] = { "eve", "wf57m-uart", "ili2130", "ft5x06" };

	for (unsigned int i = 0; i < ARRAY_SIZE(names); i++) {
		start(names[i], NULL, NULL);
		fixture_power(false);
		fixture_run(MINUTE_MS);
		check_announced("lost");
		CHECK_EQ(fixture.dev->kobj.uevents, 1);

		fixture_power(true);
		fixture_run(10000);
		check_announced("ok");
	}
}

static void a_touch_chip_that_never_answered_is_lost(void)
{
	fixture_open("ili2130", NULL, NULL);
	fixture_power(true);
	fixture_power(false);
	CHECK_EQ(fixture_probe(), 0);
	check_health("lost");
}

static void what_is_tried_again_leaves_the_file(void)
{
	start("ssd1963-16", NULL, NULL);
	fixture_power(false);
	fixture_run(MINUTE_MS);
	check_degraded("reads");

	fixture_power(true);
	fixture_run(10000);
	check_announced("ok");
	CHECK(!*fixture_sysfs("degraded"));
}

/* A resume starts the chip, which restores everything and gives the same up again. */
static void what_stays_given_up_is_announced_once(void)
{
	start("ssd1963-16", NULL, NULL);
	fixture_power(false);
	fixture_run(MINUTE_MS);
	fixture.dev->kobj.uevents = 0;
	CHECK_EQ(fixture_suspend(), 0);
	CHECK_EQ(fixture_resume(), 0);
	fixture_run(MINUTE_MS);
	check_degraded("reads");
	CHECK_EQ(fixture.dev->kobj.uevents, 0);
}

static void a_new_reason_is_announced(void)
{
	unsigned int uevents;

	start("wf57m-spi", NULL, "range_x=800 range_y=480");
	fixture_tap(200, 100);
	fixture_run(200);
	check_degraded("touch_range");
	uevents = fixture.dev->kobj.uevents;

	fixture_tap(300, 200);
	fixture_run(200);
	check_degraded("touch_range");
	CHECK_EQ(fixture.dev->kobj.uevents, uevents + 1);
}

/* Each report of this finger raises the size that the reason names. */
static void quick_changes_share_a_uevent(void)
{
	start("wf57m-spi", NULL, "range_x=800 range_y=480");
	for (unsigned int x = 150; x < 320; x += 13) {
		fixture_touch(0, x, 100);
		fixture_run(20);
	}
	fixture_run(200);
	CHECK_RANGE(fixture.dev->kobj.uevents, 2, 4);
	CHECK_EQ(fixture_logged("sizex="), 1);
}

static void a_dead_interrupt_is_listed_until_it_works(void)
{
	start("ft5x06", NULL, "irq_cut=1");
	fixture_touch(0, 30, 40);
	fixture_run(1000);
	fixture_lift(0);
	fixture_run(500);
	check_degraded("irq");

	fixture_set("irq_cut=0");
	CHECK_TAP(50, 60);
	fixture_run(200);
	check_announced("ok");
}

int main(void)
{
	RUN(a_sound_device_is_ok_and_silent);
	RUN(checks_off_reads_the_same_everywhere);
	RUN(a_chip_without_power_is_lost_until_it_is_back);
	RUN(a_touch_chip_that_never_answered_is_lost);
	RUN(what_is_tried_again_leaves_the_file);
	RUN(what_stays_given_up_is_announced_once);
	RUN(a_new_reason_is_announced);
	RUN(quick_changes_share_a_uevent);
	RUN(a_dead_interrupt_is_listed_until_it_works);
	fixture_close();

	return ktap_done();
}
