// SPDX-License-Identifier: GPL-2.0-only
/*
 * The picture that every client is made to draw: four coloured quarters, and a
 * black square around the last tap.
 *
 * scene await [X Y]: succeeds once the glass shows it, with the square there.
 * scene gone:        succeeds once the glass has lost it.
 * scene png FILE:    saves it at the size of the glass, without the square.
 * scene wake X Y N:  puts a finger there, and succeeds if the light is N within 0.2 s.
 * scene draw:        is a client that works as LVGL does, on /dev/fb0 and evdev.
 */

#include <fcntl.h>
#include <linux/fb.h>
#include <linux/input.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "../rig/guest/png.h"
#include "rig.h"

#define SQUARE		40
#define EDGE		2	/* pixels by which a tap, or a scaled edge, may be off */
#define SHADE		8	/* what RGB565 loses of a colour */
#define POLL_MS		250
#define PATIENCE_MS	40000
#define WAKE_MS		200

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

static int wake(int x, int y, int light)
{
	uint64_t start = now_ms();

	rig("touch 0 %d %d", x, y);
	while (rig_stat("display.light") != light && now_ms() - start <= WAKE_MS)
		sleep_ms(5);
	printf("# %d ms to a light of %lld\n", (int)(now_ms() - start), rig_stat("display.light"));

	return now_ms() - start > WAKE_MS;
}

/* Returns at the next lift. A position is known only from its events, as in LVGL. */
static void await_tap(int touch, const struct glass *size)
{
	static int at[2];
	struct input_absinfo x, y;
	struct input_event event;

	do {
		if (read(touch, &event, sizeof(event)) != sizeof(event))
			pause();
		if (event.type == EV_ABS && event.code <= ABS_Y)
			at[event.code] = event.value;
	} while (event.type != EV_KEY || event.code != BTN_TOUCH || event.value);

	ioctl(touch, EVIOCGABS(ABS_X), &x);
	ioctl(touch, EVIOCGABS(ABS_Y), &y);
	tap_x = at[ABS_X] * size->width / (x.maximum + 1);
	tap_y = at[ABS_Y] * size->height / (y.maximum + 1);
}

static int draw(void)
{
	int fb = open("/dev/fb0", O_RDWR), touch = open("/dev/star-tft/touch", O_RDONLY);
	struct fb_var_screeninfo info;
	static struct glass size;
	uint32_t *pixels;

	if (ioctl(fb, FBIOGET_VSCREENINFO, &info))
		ktap_bail("cannot open /dev/fb0");
	size.width = info.xres;
	size.height = info.yres;
	pixels = mmap(NULL, info.xres * info.yres * 4, PROT_READ | PROT_WRITE, MAP_SHARED, fb, 0);
	if (pixels == MAP_FAILED)
		ktap_bail("cannot map /dev/fb0");

	for (;; await_tap(touch, &size))
		for (int i = 0; i < info.xres * info.yres; i++)
			pixels[i] = scene_at(&size, i % info.xres, i / info.xres);
}

int main(int argc, char **argv)
{
	if (argc == 2 && !strcmp(argv[1], "draw"))
		return draw();
	if (argc == 5 && !strcmp(argv[1], "wake"))
		return wake(atoi(argv[2]), atoi(argv[3]), atoi(argv[4]));
	if (argc == 3 && !strcmp(argv[1], "png"))
		return save(argv[2]);
	if (argc == 2 && !strcmp(argv[1], "gone"))
		return await(compare_gone);
	if ((argc != 2 && argc != 4) || strcmp(argv[1], "await"))
		ktap_bail("usage: scene await [X Y] | gone | png FILE | wake X Y N | draw");
	if (argc == 4) {
		tap_x = atoi(argv[2]);
		tap_y = atoi(argv[3]);
	}

	return await(compare);
}
