// SPDX-License-Identifier: GPL-2.0-only
/*
 * panel-display: what can be seen of a display without looking at its glass. The
 * driver's own checks tell whether the chip took a picture.
 */

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "screen.h"

static struct screen screen;
static struct buffer pages[2];

static bool settles_as(const char *state)
{
	return driver_idle(rig_patience_ms()) && driver_says(state);
}

static void send_changes(uint32_t format)
{
	struct drm_mode_rect rect;
	struct buffer buffer;
	long long frames;

	buffer_create(&screen, &buffer, format);
	CHECK_EQ(screen_show(&screen, &buffer, 0, 0), 0);
	CHECK(settles_as("state=on"));

	for (int i = 0; i < 4; i++) {
		frames = driver_stat("frames_in");
		rect = buffer_scribble(&buffer);
		CHECK_EQ(screen_dirty(&screen, &buffer, &rect, 1), 0);
		CHECK(settles_as("state=on"));
		CHECK(driver_stat("frames_in") > frames);
	}

	CHECK_EQ(screen_show(&screen, &pages[0], 0, 0), 0);
	buffer_destroy(&screen, &buffer);
	ktap_result("the chip catches up with each change in %.4s", (const char *)&format);
}

static void each_flip_gets_its_event(void)
{
	struct drm_event_vblank event = {};

	for (int i = 1; i <= 10; i++) {
		uint32_t before = event.sequence;

		CHECK_EQ(screen_flip(&screen, &pages[i % 2]), 0);
		CHECK_EQ(screen_wait_flip(&screen, &event), 0);
		CHECK(i == 1 || event.sequence > before);
	}
	CHECK(settles_as("state=on"));
}

static void it_blanks_and_wakes(void)
{
	CHECK_EQ(screen_dpms(&screen, false), 0);
	CHECK(settles_as("state=blanked"));
	CHECK_EQ(screen_dpms(&screen, true), 0);
	CHECK(settles_as("state=on"));
}

static void dim_backlight(const char *folder)
{
	char level[PATH_MAX + 16], limit[PATH_MAX + 16];
	long long before, most;

	snprintf(level, sizeof(level), "%s/brightness", folder);
	snprintf(limit, sizeof(limit), "%s/max_brightness", folder);
	before = read_number(level);
	most = read_number(limit);

	CHECK_EQ(write_file(level, "%lld", most / 2), 0);
	CHECK(settles_as("state=on"));
	CHECK_EQ(read_number(level), most / 2);
	CHECK_EQ(write_file(level, "%lld", most + 1), -EINVAL);
	CHECK_EQ(write_file(level, "%lld", before), 0);
	CHECK(settles_as("state=on"));
	ktap_result("the backlight takes a level within its range");
}

int main(void)
{
	const char *backlight;
	long long errors;

	/* A WF57M takes minutes over a screen of noise. */
	setenv("RIG_AREA", "100", 0);
	setenv("RIG_PATIENCE", "120", 0);

	if (driver_card() < 0)
		ktap_skip("this needs one star-tft display");
	if (access("/sys/kernel/debug/dri", R_OK))
		ktap_skip("this needs root, and debugfs on /sys/kernel/debug");
	screen_open(&screen);
	if (screen_ioctl(&screen, DRM_IOCTL_SET_MASTER, NULL))
		ktap_skip("another program has the display; stop the desktop or kiosk");

	errors = driver_stat("errors");
	buffer_create(&screen, &pages[0], DRM_FORMAT_XRGB8888);
	buffer_create(&screen, &pages[1], DRM_FORMAT_XRGB8888);
	buffer_scribble(&pages[1]);

	send_changes(DRM_FORMAT_XRGB8888);
	send_changes(DRM_FORMAT_RGB565);
	RUN(each_flip_gets_its_event);
	RUN(it_blanks_and_wakes);
	backlight = find_path("%s/backlight/*", rig_device());
	if (backlight)
		dim_backlight(backlight);

	CHECK_EQ(driver_stat("errors"), errors);
	ktap_result("the driver met no error meanwhile");

	return ktap_done();
}
