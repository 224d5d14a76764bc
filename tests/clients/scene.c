// SPDX-License-Identifier: GPL-2.0-only
/*
 * The picture that every client is made to draw: four coloured quarters, and a
 * black square around the last tap.
 *
 * scene await [X Y]: succeeds once the glass shows it, with the square there.
 * scene gone:        succeeds once the glass has lost it.
 * scene png FILE:    saves it at the size of the glass, without the square.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../rig/guest/png.h"
#include "rig.h"

#define SQUARE		40
#define EDGE		2	/* pixels by which a tap, or a scaled edge, may be off */
#define SHADE		8	/* what RGB565 loses of a colour */
#define POLL_MS		250
#define PATIENCE_MS	40000

static const uint32_t quarters[2][2] = { { 0xff0000, 0x00ff00 }, { 0x0000ff, 0xffffff } };
static int tap_x = -SQUARE, tap_y = -SQUARE;

static uint32_t scene_at(const struct glass *glass, int x, int y)
{
	if (abs(2 * (x - tap_x) + 1) < SQUARE && abs(2 * (y - tap_y) + 1) < SQUARE)
		return 0;

	return quarters[y >= (int)glass->height / 2][x >= (int)glass->width / 2];
}

static bool alike(uint32_t a, uint32_t b)
{
	for (int shift = 0; shift < 24; shift += 8)
		if (abs((int)(a >> shift & 0xff) - (int)(b >> shift & 0xff)) > SHADE)
			return false;

	return true;
}

static bool pixel_is_right(const struct glass *glass, int x, int y)
{
	uint32_t pixel = glass->pixels[y * glass->width + x];

	if (pixel == scene_at(glass, x, y))
		return true;
	for (int dy = -EDGE; dy <= EDGE; dy += EDGE)
		for (int dx = -EDGE; dx <= EDGE; dx += EDGE)
			if (alike(pixel, scene_at(glass, x + dx, y + dy)))
				return true;

	return false;
}

/* Returns what is wrong with the glass, or NULL. */
static const char *compare(const struct glass *glass)
{
	static char text[64];

	if (!glass->light)
		return "the glass is dark";
	for (int y = 0; y < glass->height; y++) {
		for (int x = 0; x < glass->width; x++) {
			if (pixel_is_right(glass, x, y))
				continue;
			snprintf(text, sizeof(text), "pixel %d,%d is %06x, not %06x", x, y,
				 glass->pixels[y * glass->width + x], scene_at(glass, x, y));
			return text;
		}
	}

	return NULL;
}

static const char *compare_gone(const struct glass *glass)
{
	return glass->light && pixel_is_right(glass, 0, 0) ? "the picture is still there" : NULL;
}

static int await(const char *(*judge)(const struct glass *glass))
{
	uint64_t end = now_ms() + PATIENCE_MS;
	long long seen = -1;
	const char *wrong;

	for (; now_ms() < end; sleep_ms(POLL_MS)) {
		long long frames = driver_card() < 0 ? -1 : driver_stat("frames_in");

		/* Rendering the glass is slow, so look only after a new frame. */
		if (frames == seen)
			continue;
		seen = frames;
		driver_idle(rig_patience_ms());
		sleep_ms(POLL_MS);
		if (!judge(rig_glass()))
			return 0;
	}

	wrong = judge(rig_glass());
	if (wrong)
		printf("# %s\n", wrong);

	return !!wrong;
}

static int save(const char *path)
{
	struct glass *picture = (struct glass *)rig_glass();

	picture->light = 255;
	for (int y = 0; y < picture->height; y++)
		for (int x = 0; x < picture->width; x++)
			picture->pixels[y * picture->width + x] = scene_at(picture, x, y);

	return !!png_write(path, picture);
}

int main(int argc, char **argv)
{
	if (argc == 3 && !strcmp(argv[1], "png"))
		return save(argv[2]);
	if (argc == 2 && !strcmp(argv[1], "gone"))
		return await(compare_gone);
	if ((argc != 2 && argc != 4) || strcmp(argv[1], "await"))
		ktap_bail("usage: scene await [X Y] | scene gone | scene png FILE");
	if (argc == 4) {
		tap_x = atoi(argv[2]);
		tap_y = atoi(argv[3]);
	}

	return await(compare);
}
