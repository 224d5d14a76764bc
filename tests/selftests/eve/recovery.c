// SPDX-License-Identifier: GPL-2.0-only
/*
 * eve-recovery [REPLUG_MS]: the faults that take longest to heal. Each comes at its
 * worst moment, under a picture of noise, of which every byte has to be sent again.
 */

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fixture.h"

#define HEAL_MS		2000
/* A reset for the co-processor needs ten calm minutes before it; the next needs twenty. */
#define RESET_GAP_MS	1201000
/* With or without PD_N, the fifth message of a boot is sent along with ACTIVE. */
#define UP_TO_ACTIVE	5

static unsigned int replug_ms = HEAL_MS;

static long long messages_sent(void)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/statistics/messages", rig_device());

	return read_number(path);
}

static void await_messages(int count)
{
	long long goal = messages_sent() + count;
	uint64_t end = now_ms() + HEAL_MS;

	while (messages_sent() < goal && now_ms() < end)
		sleep_ms(2);
	CHECK(messages_sent() >= goal);
}

/* Wait for a check to pass, so that the next fault stays unseen for as long as it can. */
static void await_end_of_check(void)
{
	sleep_ms(600);
	await_messages(1);
	sleep_ms(30);
}

/* The driver counts a restart once the picture is whole and the backlight on. */
static void inject_fault(const char *fault, bool drawing)
{
	long long restarts = driver_stat("restarts");
	uint64_t start = now_ms();
	unsigned int ms;

	rig("fault %s", fault);
	if (drawing) {
		for (uint32_t y = 0; y < 20; y++)
			memset(picture.map + y * picture.pitch, 0xff, picture.pitch);
		CHECK_EQ(screen_dirty(&screen, &picture, NULL, 0), 0);
	}
	while (driver_stat("restarts") == restarts && now_ms() - start < 4 * HEAL_MS)
		sleep_ms(10);
	ms = now_ms() - start;

	ktap_note("healed: %s within %u ms", fault, ms);
	CHECK_RANGE(ms, 1, strcmp(fault, "replug") ? HEAL_MS : replug_ms);
	CHECK_EQ(glass_errors(&picture), 0);
	CHECK_EQ(driver_stat("planner"), 1);
}

static void a_brownout(void)
{
	CHECK(picture_open());
	picture_noise(picture.height);
	CHECK(glass_shows(&picture));
	await_end_of_check();
	inject_fault("brownout", false);
}

/* That try must run its course, and the longest pause follows it. */
static void a_replug_just_too_late_for_a_boot(void)
{
	long long errors;

	unplug_for_long();
	errors = driver_stat("errors");
	for (int i = 0; i < 200 && driver_stat("errors") == errors; i++)
		sleep_ms(10);
	await_messages(UP_TO_ACTIVE);
	sleep_ms(2);
	inject_fault("replug", false);
	CHECK_EQ(driver_stat("errors") - errors, 2);
}

static void a_hang_that_only_a_reset_ends(void)
{
	for (int drawing = 0; drawing < 2; drawing++) {
		long long resets = driver_stat("recovered_hang");

		CHECK_EQ(screen_dpms(&screen, false), 0);
		sleep_ms(RESET_GAP_MS);
		CHECK_EQ(screen_dpms(&screen, true), 0);
		await_end_of_check();
		inject_fault("copro-hang 1", drawing);
		CHECK_EQ(driver_stat("recovered_hang") - resets, 1);
	}
}

int main(int argc, char **argv)
{
	if (argc > 1)
		replug_ms = atoi(argv[1]);

	RUN(a_brownout);
	RUN(a_replug_just_too_late_for_a_boot);
	RUN(a_hang_that_only_a_reset_ends);

	return ktap_done();
}
