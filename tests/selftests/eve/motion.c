// SPDX-License-Identifier: GPL-2.0-only
/*
 * eve-motion [FAULT...]: a film reaches the glass as lossy frames, and ends exact.
 * Each fault then strikes in the middle of such a film.
 *
 * A fault is a name that "rig fault" takes, with "=N" for its number. It is
 * cleared after a few frames.
 */

#include <stdlib.h>
#include <string.h>

#include "fixture.h"

#define FILM_ROWS	480
#define COLOUR_WORDS	8000
#define HEAL_MS		2000

/*
 * Noise, which no copy can make. Most of it has two colours: the emulated CPU
 * would take longer to encode more than the bus takes to send them exactly.
 */
static void play(unsigned int frames)
{
	while (frames--) {
		uint32_t *words = (uint32_t *)picture.map, noise = ktap_random();

		for (size_t i = 0; i < FILM_ROWS * picture.pitch / sizeof(*words); i++) {
			noise = noise * 1664525 + 1013904223;
			words[i] = i < COLOUR_WORDS ? noise : (noise >> 15 & 0x10001) * 0xfedc;
		}
		CHECK_EQ(screen_flip(&screen, &picture), 0);
		CHECK_EQ(screen_wait_flip(&screen, NULL), 0);
	}
}

static void begin_motion(void)
{
	for (int i = 0; i < 10 && !rig_stat("display.astc_shown"); i++)
		play(1);
	CHECK(rig_stat("display.astc_shown"));
}

static void a_film_is_lossy_and_ends_exact(void)
{
	long long entered;

	CHECK(picture_open());
	CHECK_EQ(driver_stat("motion"), 1);
	CHECK_EQ(driver_stat("frames_lossy"), 0);
	entered = rig_stat("display.astc_entered");

	begin_motion();
	play(6);
	CHECK(glass_shows(&picture));
	CHECK_EQ(rig_stat("display.astc_entered") - entered, 1);
	CHECK_EQ(rig_stat("display.astc_torn"), 0);
	CHECK_EQ(rig_stat("display.junk_shown"), 0);
	ktap_note("%lld lossy frames; the longest plan took %lld us", driver_stat("frames_lossy"),
		  driver_stat("plan_cpu_max_us"));
	CHECK_RANGE(driver_stat("frames_lossy"), 4, 16);
	CHECK(driver_stat("commit_cpu_us") > 0 && driver_stat("plan_cpu_us") > 0);
}

static void try_fault(const char *fault)
{
	const char *number = strchr(fault, '=');

	begin_motion();
	rig("fault %.*s %d", (int)strcspn(fault, "="), fault, number ? atoi(number + 1) : 0);
	play(4);
	rig("fault clear");

	sleep_ms(HEAL_MS);
	CHECK_EQ(glass_errors(&picture), 0);

	/* The fault broke the chip's rules; the driver must not go on doing so. */
	rig("forgive");
	picture_change();
	CHECK(glass_shows(&picture));
	CHECK_EQ(rig_stat("violations"), 0);
	ktap_result("%s in the middle of motion", fault);

	/* Start afresh, as several faults in a row would have motion switched off. */
	if (!driver_stat("motion")) {
		picture_close();
		CHECK_EQ(rig_unbind(), 0);
		CHECK_EQ(rig_bind(), 0);
		CHECK(picture_open());
	}
}

int main(int argc, char **argv)
{
	RUN(a_film_is_lossy_and_ends_exact);
	for (int i = 1; i < argc; i++)
		try_fault(argv[i]);

	return ktap_done();
}
