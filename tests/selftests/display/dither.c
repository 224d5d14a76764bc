// SPDX-License-Identifier: GPL-2.0-only
/*
 * display-dither: a gradient is dithered unless sysfs says otherwise, or the
 * client draws in RGB565.
 */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "screen.h"

static struct screen screen;
static struct buffer wide, narrow;

static int set_dither(const char *word)
{
	char path[256];

	snprintf(path, sizeof(path), "%s/dither", rig_device());

	return write_file(path, "%s\n", word);
}

static void draw_gradient(struct buffer *buffer, uint32_t format)
{
	buffer_create(&screen, buffer, format);
	for (uint32_t y = 0; y < buffer->height; y++)
		for (uint32_t x = 0; x < buffer->width; x++)
			buffer_put(buffer, x, y, 0x101820 + y / 4 * 0x010101);
}

/* Plain pixels in these dark colours are too dark, by 2 levels of blue on average. */
static bool is_true_to_colour(void)
{
	const struct glass *glass;
	long error = 0;

	CHECK(driver_idle(rig_patience_ms()));
	sleep_ms(100);
	glass = rig_glass();
	for (uint32_t i = 0; i < glass->width * glass->height; i++)
		error += (long)(glass->pixels[i] & 0xff) -
			 (buffer_get(&wide, i % wide.width, i / wide.width) & 0xff);

	return labs(error) < glass->width * glass->height / 4;
}

static void a_gradient_is_dithered_until_sysfs_says_off(void)
{
	draw_gradient(&wide, DRM_FORMAT_XRGB8888);
	CHECK_EQ(screen_show(&screen, &wide, 0, 0), 0);
	CHECK(is_true_to_colour());

	CHECK_EQ(set_dither("off"), 0);
	CHECK(glass_shows(&wide));
	CHECK(!is_true_to_colour());

	CHECK_EQ(set_dither("maybe"), -EINVAL);
	CHECK_EQ(set_dither("on"), 0);
	CHECK(is_true_to_colour());
}

/* A new format changes every pixel, whatever the clip says. */
static void rgb565_passes_unchanged(void)
{
	draw_gradient(&narrow, DRM_FORMAT_RGB565);
	CHECK_EQ(screen_commit(&screen, &narrow, &(struct drm_mode_rect){ 0, 0, 1, 1 }, 1), 0);
	CHECK_EQ(screen_wait_flip(&screen, NULL), 0);
	CHECK(glass_shows(&narrow));
}

int main(void)
{
	screen_open(&screen);
	RUN(a_gradient_is_dithered_until_sysfs_says_off);
	RUN(rgb565_passes_unchanged);

	return ktap_done();
}
