// SPDX-License-Identifier: GPL-2.0-only
/*
 * display-fbdev [BITS]: the console and /dev/fb0, which has 32 or BITS bits a pixel.
 * With BITS, the panel must be fast and have room to pan.
 */

#include <fcntl.h>
#include <linux/fb.h>
#include <linux/kd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "screen.h"

#define CONSOLE_GREY	0xaaaaaa
#define GLYPH_BYTES	32

static struct buffer picture;
static int fb, tty;

static void open_devices(void)
{
	struct fb_var_screeninfo var;
	struct fb_fix_screeninfo fix;

	fb = open("/dev/fb0", O_RDWR);
	tty = open("/dev/tty1", O_RDWR | O_NOCTTY);
	if (tty < 0 || ioctl(fb, FBIOGET_VSCREENINFO, &var) || ioctl(fb, FBIOGET_FSCREENINFO, &fix))
		ktap_bail("there is no /dev/fb0");

	picture = (struct buffer){
		.format = var.bits_per_pixel == 16 ? DRM_FORMAT_RGB565 : DRM_FORMAT_XRGB8888,
		.width = var.xres,
		.height = var.yres,
		.pitch = fix.line_length,
		.size = fix.line_length * var.yres,
		.map = calloc(var.yres, fix.line_length),
	};
}

/* The expected picture is drawn from the font, not read back from fbdev. */
static void the_console_shows_text(void)
{
	static uint8_t glyphs[512 * GLYPH_BYTES];
	struct console_font_op font = { KD_FONT_OP_GET, 0, 8, 32, 512, glyphs };
	static const char text[] = "star-tft";
	unsigned int i, x, y;

	CHECK_EQ(ioctl(tty, KDFONTOP, &font), 0);
	CHECK_EQ(write_file("/dev/tty1", "\033[2J\033[H\033[?25lgone\033[2K\r\n%s", text), 0);

	for (i = 0; text[i]; i++)
		for (y = 0; y < font.height; y++)
			for (x = 0; x < font.width; x++)
				if (glyphs[text[i] * GLYPH_BYTES + y] & 0x80 >> x)
					buffer_put(&picture, i * font.width + x, font.height + y,
						   CONSOLE_GREY);
	CHECK(glass_shows(&picture));
}

static void write_reaches_the_glass(void)
{
	size_t start = picture.pitch * (picture.height / 2) + 3 * buffer_cpp(&picture);

	CHECK_EQ(ioctl(tty, KDSETMODE, KD_GRAPHICS), 0);
	buffer_paint(&picture);
	CHECK_EQ(pwrite(fb, picture.map, picture.size, 0), picture.size);
	CHECK(glass_shows(&picture));

	memset(picture.map + start, 0x5a, 40);
	CHECK_EQ(pwrite(fb, picture.map + start, 40, start), 40);
	CHECK(glass_shows(&picture));
}

static void mmap_reaches_the_glass(void)
{
	struct buffer mapped = picture;
	int i;

	mapped.map = mmap(NULL, mapped.size, PROT_READ | PROT_WRITE, MAP_SHARED, fb, 0);
	if (!CHECK(mapped.map != MAP_FAILED))
		return;

	for (i = 0; i < 2; i++) {
		buffer_scribble(&mapped);
		buffer_put(&mapped, i, 0, ~buffer_get(&mapped, i, 0));
		sleep_ms(100);
		CHECK(glass_shows(&mapped));
	}
	memcpy(picture.map, mapped.map, picture.size);
	munmap(mapped.map, mapped.size);
}

static void wait_for_vsync(void)
{
	uint32_t crtc = 0;

	CHECK_EQ(ioctl(fb, FBIO_WAITFORVSYNC, &crtc), 0);
}

static unsigned int refresh_hz(void)
{
	struct screen screen;

	screen_open(&screen);
	screen_close(&screen);

	return screen.mode.vrefresh;
}

static void waiting_for_vsync_takes_a_frame(void)
{
	unsigned int i, hz = refresh_hz();
	uint64_t start;

	wait_for_vsync();
	start = now_ms();
	for (i = 0; i < hz; i++)
		wait_for_vsync();
	CHECK_RANGE(now_ms() - start, 980, 1020);
}

static void each_frame_written_to_a_mapping_is_sent(void)
{
	struct buffer mapped = picture;
	long long frames;
	int i;

	mapped.map = mmap(NULL, mapped.size, PROT_READ | PROT_WRITE, MAP_SHARED, fb, 0);
	if (!CHECK(mapped.map != MAP_FAILED))
		return;

	frames = driver_stat("frames_sent");
	for (i = 0; i < 60; i++) {
		wait_for_vsync();
		/* From Linux 6.19 on, DRM flushes at the vblank itself, and would race with us. */
		sleep_ms(2);
		buffer_put(&mapped, i, 0, ~buffer_get(&mapped, i, 0));
	}
	CHECK(glass_shows(&mapped));
	CHECK_RANGE(driver_stat("frames_sent") - frames, 57, 60);

	memcpy(picture.map, mapped.map, picture.size);
	munmap(mapped.map, mapped.size);
}

static void panning_shows_the_other_page(void)
{
	struct fb_var_screeninfo var;
	struct buffer back = picture;

	back.map = calloc(1, back.size);
	buffer_paint(&back);
	CHECK_EQ(pwrite(fb, back.map, back.size, picture.size), back.size);
	sleep_ms(100);
	CHECK(glass_shows(&picture));

	CHECK_EQ(ioctl(fb, FBIOGET_VSCREENINFO, &var), 0);
	var.yoffset = var.yres;
	CHECK_EQ(ioctl(fb, FBIOPAN_DISPLAY, &var), 0);
	CHECK(glass_shows(&back));

	buffer_scribble(&picture);
	CHECK_EQ(pwrite(fb, picture.map, picture.size, 0), picture.size);
	sleep_ms(100);
	CHECK(glass_shows(&back));

	var.yoffset = 0;
	CHECK_EQ(ioctl(fb, FBIOPAN_DISPLAY, &var), 0);
	CHECK(glass_shows(&picture));
	free(back.map);
}

static void blanking_darkens_the_glass(void)
{
	CHECK_EQ(ioctl(fb, FBIOBLANK, FB_BLANK_POWERDOWN), 0);
	CHECK(glass_light(0, 0));
	CHECK_EQ(ioctl(fb, FBIOBLANK, FB_BLANK_UNBLANK), 0);
	CHECK(glass_shows(&picture));
}

int main(int argc, char **argv)
{
	open_devices();
	CHECK_EQ(8 * buffer_cpp(&picture), argc > 1 ? atoi(argv[1]) : 32);
	ktap_result("the depth is as configured");
	RUN(the_console_shows_text);
	RUN(write_reaches_the_glass);
	RUN(mmap_reaches_the_glass);
	if (argc > 1) {
		RUN(waiting_for_vsync_takes_a_frame);
		RUN(each_frame_written_to_a_mapping_is_sent);
		RUN(panning_shows_the_other_page);
	}
	RUN(blanking_darkens_the_glass);
	ioctl(tty, KDSETMODE, KD_TEXT);

	return ktap_done();
}
