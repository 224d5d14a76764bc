// SPDX-License-Identifier: GPL-2.0-only
/*
 * Raw updates, after a failed self-test and by request. The board starts with a
 * co-processor whose copies are wrong.
 */

#include <stdlib.h>
#include <string.h>

#include "screen.h"

#define FALLBACK	"falling back to raw updates"
#define PARAMETER	"/sys/module/star_tft_eve/parameters/raw_updates"

/* Move a band of noise up. Returns the bytes for that, in percent of the band's. */
static long long cost_of_a_scroll(void)
{
	const unsigned int rows = 60;
	struct screen screen;
	struct buffer buffer;
	long long bytes;
	size_t i;

	screen_open(&screen);
	buffer_create(&screen, &buffer, DRM_FORMAT_RGB565);
	for (i = 0; i < rows * buffer.pitch; i++)
		buffer.map[i] = ktap_random();
	CHECK_EQ(screen_show(&screen, &buffer, 0, 0), 0);
	CHECK(glass_shows(&buffer));

	bytes = rig_stat("bytes");
	memmove(buffer.map, buffer.map + 3 * buffer.pitch, rows * buffer.pitch);
	CHECK_EQ(screen_dirty(&screen, &buffer, NULL, 0), 0);
	CHECK(glass_shows(&buffer));
	bytes = rig_stat("bytes") - bytes;
	buffer_destroy(&screen, &buffer);
	screen_close(&screen);

	return bytes * 100 / (rows * buffer.width * 2);
}

static void failed_self_test_falls_back_with_one_line(void)
{
	log_mark();
	CHECK_EQ(system("load-drivers"), 0);
	CHECK(driver_says("planner=0"));
	/* Scrolling by display list needs no co-processor. */
	CHECK_RANGE(cost_of_a_scroll(), 0, 10);
	CHECK_EQ(driver_stat("pixels_copied") + driver_stat("pixels_filled"), 0);
	rig_suspend(100);
	CHECK(driver_idle(rig_patience_ms()));
	CHECK_EQ(log_count(FALLBACK), 1);
}

static void rebind(const char *raw)
{
	log_mark();
	CHECK_EQ(rig_unbind(), 0);
	rig("set display.memcpy_broken 0");
	CHECK_EQ(write_file(PARAMETER, "%s", raw), 0);
	CHECK_EQ(rig_bind(), 0);
	CHECK_EQ(log_count(FALLBACK), 0);
}

static void parameter_forces_raw_updates(void)
{
	rebind("Y");
	CHECK(driver_says("planner=0"));
	CHECK_RANGE(cost_of_a_scroll(), 98, 110);
}

static void planner_is_the_default(void)
{
	rebind("N");
	CHECK(driver_says("planner=1"));
	CHECK_RANGE(cost_of_a_scroll(), 0, 10);
}

int main(void)
{
	RUN(failed_self_test_falls_back_with_one_line);
	RUN(parameter_forces_raw_updates);
	RUN(planner_is_the_default);

	return ktap_done();
}
