/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the EVE programs share: one client with one picture.
 */

#ifndef EVE_FIXTURE_H
#define EVE_FIXTURE_H

#include "screen.h"

static struct screen screen;
static struct buffer picture;

/* A few patches on black, which cost the emulator far less than a full frame. */
static inline bool picture_open(void)
{
	screen_open(&screen);
	buffer_create(&screen, &picture, DRM_FORMAT_RGB565);
	for (int i = 0; i < 3; i++)
		buffer_scribble(&picture);

	return !screen_show(&screen, &picture, 0, 0) && glass_shows(&picture);
}

static inline void picture_close(void)
{
	buffer_destroy(&screen, &picture);
	screen_close(&screen);
}

static inline void picture_change(void)
{
	struct drm_mode_rect rect = buffer_scribble(&picture);

	CHECK_EQ(screen_dirty(&screen, &picture, &rect, 1), 0);
}

/* Rows of noise: nothing to copy or fill, so every byte crosses the bus. */
static inline void picture_noise(unsigned int rows)
{
	uint32_t *words = (uint32_t *)picture.map;

	for (size_t i = 0; i < rows * picture.pitch / sizeof(*words); i++)
		words[i] = ktap_random();
	CHECK_EQ(screen_dirty(&screen, &picture, NULL, 0), 0);
}

/* Under a still picture, checks take less than 1 % of the bus and send no pixels. */
static inline void check_idle_traffic(int seconds)
{
	long long bytes, pixels, hz = rig_stat("display.spi_hz");

	sleep_ms(600);
	bytes = rig_stat("bytes");
	pixels = rig_stat("display.pixel_bytes");
	sleep_ms(1000 * seconds);
	bytes = rig_stat("bytes") - bytes;
	ktap_note("%lld bytes a second at %lld Hz", bytes / seconds, hz);
	CHECK_RANGE(bytes, 1, seconds * hz / 8 / 100);
	CHECK_EQ(rig_stat("display.pixel_bytes"), pixels);
}

/* Unplug the module, and return when the driver tries it least often. */
static inline void unplug_for_long(void)
{
	rig("fault unplug");
	sleep_ms(6000);
	CHECK(driver_says("state=lost"));
}

#endif
