// SPDX-License-Identifier: GPL-2.0-only
/*
 * The EVE co-processor's self-test and restart.
 */

#include "planner-checks.h"

static void a_fresh_coprocessor_is_not_restarted(void)
{
	prepare(64, 32);
	boot();
	CHECK_EQ(scene_count(&scene, "copro_resets"), 0);
	CHECK_EQ(scene_restart(&scene), 0);
	CHECK_EQ(scene_count(&scene, "copro_resets"), 1);
	finish();
}

static void fail_with_the_reset(void)
{
	scene.host.fail_in = scene_count(&scene, "copro_resets");
}

/* The model objects to the first command that runs without it. */
static void the_patch_pointer_outlasts_a_broken_restart(void)
{
	prepare(64, 32);
	boot();

	scene.host.leave = fail_with_the_reset;
	CHECK_EQ(scene_restart(&scene), -EIO);
	scene.host.leave = NULL;
	CHECK_EQ(scene_restart(&scene), 0);
	expect_exact();
	finish();
}

static void the_crc_is_timed_by_itself(void)
{
	prepare(64, 32);
	set("crc_slowdown", 100);
	set("memcpy_broken", 1);
	boot();
	CHECK_RANGE(stat_of("crc_bytes_per_s"), 1900000, 2100000);
	CHECK_EQ(stat_of("planner"), 0);
	finish();
}

int main(void)
{
	RUN(a_fresh_coprocessor_is_not_restarted);
	RUN(the_patch_pointer_outlasts_a_broken_restart);
	RUN(the_crc_is_timed_by_itself);

	return ktap_done();
}
