// SPDX-License-Identifier: GPL-2.0-only
/* What the fixture draws, and how it looks at the glass. */

#include "fixture.h"

#define BACKGROUND	0x204080
#define MIN_STEP_MS	5U
#define MAX_STEP_MS	100U

/* Of the touch chips' models, which have no picture. */
#define TOUCH_WIDTH	800
#define TOUCH_HEIGHT	480

static u32 glass_pixels[MODEL_MAX_PIXELS];
static u32 noise;

static struct model_glass look(void)
{
	struct model_glass glass = { glass_pixels, TOUCH_WIDTH, TOUCH_HEIGHT };

	if (board.chip->ops->glass)
		board.chip->ops->glass(board.chip, &glass);

	return glass;
}

void fixture_reset_picture(void)
{
	struct model_glass glass = look();

	fixture.width = glass.width;
	fixture.height = glass.height;
	if (device_property_read_u32(fixture.dev, "rotation", &fixture.rotation))
		fixture.rotation = 0;
	if (fixture.rotation % 180)
		swap(fixture.width, fixture.height);
	noise = 1;
}

void fixture_to_glass(unsigned int *x, unsigned int *y)
{
	if (fixture.rotation == 180 || fixture.rotation == 270)
		*x = fixture.width - 1 - *x;
	if (fixture.rotation == 90 || fixture.rotation == 180)
		*y = fixture.height - 1 - *y;
	if (fixture.rotation % 180)
		swap(*x, *y);
}

unsigned int fixture_detail_width(void)
{
	return fixture.setup->detail_width ?: fixture.width;
}

unsigned int fixture_detail_height(void)
{
	return fixture.setup->detail_height ?: fixture.height;
}

static u32 *pixel_at(unsigned int x, unsigned int y)
{
	return &fixture.frame[y * fixture.width + x];
}

static u32 random_colour(void)
{
	noise = noise * 1664525 + 1013904223;

	return noise >> 8;
}

void fixture_commit(void)
{
	if (kms_registered())
		kms_commit(fixture.frame, fixture.width, fixture.height);
}

static void paint(unsigned int x, unsigned int y, unsigned int width, unsigned int height,
		  const u32 *rgb)
{
	if (x + width > fixture.width || y + height > fixture.height)
		ktap_bail("%ux%u at %u, %u is off the glass", width, height, x, y);

	for (; height--; y++)
		for (u32 *at = pixel_at(x, y), *end = at + width; at < end; at++)
			*at = rgb ? *rgb : random_colour();
}

void fixture_fill(unsigned int x, unsigned int y, unsigned int width, unsigned int height, u32 rgb)
{
	paint(x, y, width, height, &rgb);
	fixture_commit();
}

void fixture_scribble(unsigned int x, unsigned int y, unsigned int width, unsigned int height)
{
	paint(x, y, width, height, NULL);
	fixture_commit();
}

void fixture_scroll(unsigned int dx, unsigned int dy)
{
	unsigned int width = fixture_detail_width(), height = fixture_detail_height();

	if (dx > width || dy > height)
		ktap_bail("cannot scroll %ux%u by %u, %u", width, height, dx, dy);

	for (unsigned int y = 0; y < height - dy; y++)
		memmove(pixel_at(0, y), pixel_at(dx, y + dy), (width - dx) * sizeof(u32));
	paint(width - dx, 0, dx, height, NULL);
	fixture_scribble(0, height - dy, width, dy);
}

void fixture_first_picture(void)
{
	paint(0, 0, fixture.width, fixture.height, &(u32){ BACKGROUND });
	fixture_scribble(0, 0, fixture_detail_width(), fixture_detail_height());
}

unsigned int fixture_light(void)
{
	return look().light;
}

bool fixture_shows_part(unsigned int left, unsigned int top, unsigned int width,
			unsigned int height)
{
	struct model_glass glass;
	u32 mask;

	if (!kms_registered())
		return fixture_fail("there is no display");

	glass = look();
	if (!glass.light)
		return fixture_fail("the glass is dark");

	mask = kms_pixel_mask();
	for (unsigned int y = top; y < top + height; y++) {
		for (unsigned int x = left; x < left + width; x++) {
			unsigned int glass_x = x, glass_y = y;
			u32 got, want = *pixel_at(x, y) & mask;

			fixture_to_glass(&glass_x, &glass_y);
			got = glass.pixels[glass_y * glass.width + glass_x] & mask;
			if (got != want)
				return fixture_fail("the picture is wrong: %06x, not %06x, at %u, %u",
						    got, want, x, y);
		}
	}

	return true;
}

bool fixture_shows(void)
{
	return fixture_shows_part(0, 0, fixture.width, fixture.height);
}

/* A look is slow, so there is none while the driver is at work, until the last. */
bool fixture_shows_within(unsigned int ms)
{
	for (unsigned int spent = 0, step; spent < ms && kms_registered(); spent += step) {
		if (!kms_pending() && fixture_shows())
			return true;
		step = min(clamp(spent / 4, MIN_STEP_MS, MAX_STEP_MS), ms - spent);
		fixture_run(step);
	}

	return fixture_shows();
}
