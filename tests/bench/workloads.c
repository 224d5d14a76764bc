// SPDX-License-Identifier: GPL-2.0-only
/*
 * The benchmark's own workloads.
 */

#include <stdlib.h>

#include "workloads.h"

#define CELL_WIDTH	8
#define CELL_HEIGHT	16
#define MAX_COLUMNS	256

/* A part of the canvas; drawing is relative to it and cut to it. */
struct pane {
	const struct canvas *canvas;
	int x;
	int y;
	int width;
	int height;
};

/* Capitals of 5 by 7 dots, an octet a row, in order of how common they are. */
static const uint64_t glyphs[] = {
	0x1f10101e10101f, 0x1f040404040404, 0x0e11111f111111, 0x0e11111111110e,
	0x0e04040404040e, 0x11191915131311, 0x0f10100e01011e, 0x1111111f111111,
	0x1e11111e141211, 0x1e11111111111e, 0x1010101010101f, 0x0e11101010110e,
	0x1111111111110e, 0x111b1515111111, 0x11111115151b11, 0x1f10101e101010,
	0x0e11101711110f, 0x11110a04040404, 0x1e11111e101010, 0x1e11111e11111e,
	0x111111110a0a04, 0x11121418141211, 0x0702020202120c, 0x11110a040a1111,
	0x0e11111115120d, 0x1f01020408101f,
};

static uint32_t hash(uint32_t a, uint32_t b)
{
	uint32_t h = a * 0x9e3779b1 + b * 0x85ebca77 + 1;

	h = (h ^ h >> 15) * 0x2c1b3c6d;
	h = (h ^ h >> 13) * 0x297a2d39;

	return h ^ h >> 16;
}

/* From -256 to 256 and back in 1,024 steps; two parabolas pass for a sine. */
static int wave(int phase)
{
	int t = phase & 511, height = t * (512 - t) / 256;

	return phase & 512 ? -height : height;
}

static uint32_t blend(uint32_t from, uint32_t to, int alpha)
{
	uint32_t red_blue = (from & 0xff00ff) * (256 - alpha) + (to & 0xff00ff) * alpha;
	uint32_t green = (from & 0xff00) * (256 - alpha) + (to & 0xff00) * alpha;

	return (red_blue >> 8 & 0xff00ff) | (green >> 8 & 0xff00);
}

static struct pane whole(const struct canvas *canvas)
{
	return (struct pane){ canvas, 0, 0, canvas->width, canvas->height };
}

static void plot(const struct pane *pane, int x, int y, uint32_t colour, int alpha)
{
	uint32_t *pixel;

	if (x < 0 || x >= pane->width || y < 0 || y >= pane->height)
		return;

	pixel = &pane->canvas->pixels[(pane->y + y) * pane->canvas->width + pane->x + x];
	*pixel = blend(*pixel, colour, alpha);
}

static void box(const struct pane *pane, int x, int y, int width, int height, uint32_t colour)
{
	int i, j;

	for (j = y; j < y + height; j++)
		for (i = x; i < x + width; i++)
			plot(pane, i, j, colour, 256);
}

static void clear(const struct pane *pane, uint32_t colour)
{
	box(pane, 0, 0, pane->width, pane->height, colour);
}

/* Words from a small vocabulary: glyphs, and -1 for a space. Returns the length. */
static int compose(int line, int columns, int *text)
{
	int length = hash(line, 0) % 7 ? columns / 2 + hash(line, 1) % (columns / 2) : 0;
	int at = 0, i;

	if (length > MAX_COLUMNS)
		length = MAX_COLUMNS;
	while (at < length) {
		uint32_t word = hash(line, at + 2) % (1 + hash(at, line) % 2000);

		for (i = 2 + hash(word, 99) % 7; i && at < length; i--)
			text[at++] = hash(word, i) % (1 + hash(i, word) % 26);
		if (at < length)
			text[at++] = -1;
	}

	return length;
}

static int dot(int glyph, int x, int y)
{
	return glyph >= 0 && x >= 0 && x < 5 && glyphs[glyph] >> (8 * (6 - y) + 4 - x) & 1;
}

/* x counts quarter pixels: off the grid, a glyph gets soft edges as in a browser. */
static void letter(const struct pane *pane, int x, int y, int glyph, uint32_t colour)
{
	int part = x % 4 * 64, i, j;

	for (j = 0; j < 11; j++)
		for (i = 0; i < 6; i++)
			plot(pane, x / 4 + 1 + i, y + 2 + j, colour,
			     dot(glyph, i, j * 7 / 11) * (256 - part) +
			     dot(glyph, i - 1, j * 7 / 11) * part);
}

/* Lines of text from pixel row "top" on; "pitch" is in quarter pixels. */
static void text(const struct pane *pane, int top, int pitch, uint32_t ink)
{
	int glyph[MAX_COLUMNS], line, i;

	for (line = top / CELL_HEIGHT; line * CELL_HEIGHT < top + pane->height; line++) {
		int length = compose(line, pane->width * 4 / pitch, glyph);

		for (i = 0; i < length; i++)
			letter(pane, i * pitch, line * CELL_HEIGHT - top, glyph[i], ink);
	}
}

/* Smooth shapes under fine grain, which compress no better than a photograph. */
static void photo(const struct pane *pane, int zoom)
{
	int x, y;

	for (y = 0; y < pane->height; y++) {
		for (x = 0; x < pane->width; x++) {
			int u = (x - pane->width / 2) * 256 / (256 + zoom) + 1000;
			int v = (y - pane->height / 2) * 256 / (256 + zoom) + 1000;
			int red = 120 + wave(u * 3 + wave(v * 2)) / 3;
			int green = 120 + wave(v * 4 + wave(u)) / 3;
			int blue = 120 + wave(u * 2 - v * 3) / 3;

			plot(pane, x, y, (red << 16 | green << 8 | blue) + (hash(u, v) & 0x1f1f1f),
			     256);
		}
	}
}

static void draw_typing(const struct canvas *canvas, int n)
{
	struct pane screen = whole(canvas), above = screen;
	int columns = canvas->width / CELL_WIDTH, i;

	above.height = canvas->height / 2 / CELL_HEIGHT * CELL_HEIGHT;
	clear(&screen, 0);
	text(&above, 0, CELL_WIDTH * 4, 0xaaaaaa);
	for (i = 0; i < n; i++)
		letter(&screen, i % columns * CELL_WIDTH * 4,
		       above.height + i / columns * CELL_HEIGHT, hash(i, 7) % 26, 0xaaaaaa);
	box(&screen, n % columns * CELL_WIDTH, above.height + n / columns * CELL_HEIGHT + 14,
	    CELL_WIDTH, 2, 0xaaaaaa);
}

static void draw_console(const struct canvas *canvas, int n)
{
	struct pane screen = whole(canvas);

	clear(&screen, 0);
	text(&screen, n * CELL_HEIGHT, CELL_WIDTH * 4, 0xaaaaaa);
}

/* A document under a fixed header, beside a scroll bar and perhaps a menu. */
static void browser(const struct canvas *canvas, int top, int menu_width)
{
	struct pane screen = whole(canvas);
	struct pane header = { canvas, 0, 0, canvas->width, 2 * CELL_HEIGHT };
	struct pane menu = { canvas, 0, header.height, menu_width, canvas->height - header.height };
	struct pane page = { canvas, menu_width + 8, menu.y, canvas->width - menu_width - 24,
			     menu.height };

	clear(&screen, 0xfdf6e3);
	clear(&header, 0x264f78);
	text(&header, 9008, 29, 0xffffff);
	if (menu_width) {
		clear(&menu, 0xd8dee9);
		text(&menu, 8000, 29, 0x2e3440);
	}
	text(&page, top, 29, 0x202020);
	box(&screen, canvas->width - 12, page.y, 12, page.height, 0xe0e0e0);
	box(&screen, canvas->width - 10, page.y + top / 40, 8, 40, 0x808080);
}

static void draw_page_scroll(const struct canvas *canvas, int n)
{
	browser(canvas, n * 37, 0);
}

static void draw_pane_scroll(const struct canvas *canvas, int n)
{
	browser(canvas, abs(n - 15) * 23, canvas->width / 4);
}

static void draw_page_switch(const struct canvas *canvas, int n)
{
	browser(canvas, n * (canvas->height + 5), 0);
}

static void curve(const struct pane *pane, int start, int speed, uint32_t colour)
{
	int x, y;

	for (x = 0; x < pane->width; x++) {
		int t = start + x;
		int level = pane->height * (512 + wave(t * speed) + wave(t * 17) / 2) / 4;

		for (y = level / 256 - 2; y <= level / 256 + 3; y++)
			if (abs(y * 256 - level) < 512)
				plot(pane, x, y, colour, 256 - abs(y * 256 - level) / 2);
	}
}

static void draw_chart(const struct canvas *canvas, int n)
{
	int width = canvas->width, height = canvas->height, i;
	struct pane screen = whole(canvas);
	struct pane chart = { canvas, 20, height / 2, width - 40, height / 2 - 20 };

	for (i = 0; i < height; i++)
		box(&screen, 0, i, width, 1, blend(0x203040, 0x080810, i * 256 / height));
	for (i = 0; i < 3; i++) {
		struct pane readout = { canvas, 20 + i * width / 3, height / 8, 64, CELL_HEIGHT };

		text(&readout, (n * 3 + i) * CELL_HEIGHT, 29, 0xffffff);
		box(&screen, readout.x, height / 4, width * (300 + wave(n * 20 + i * 300)) / 2400,
		    height / 16, 0x40c080 << i * 4);
	}
	clear(&chart, 0x141c28);
	for (i = 1; i < 5; i++)
		box(&chart, 0, chart.height * i / 5, chart.width, 1, 0x304050);
	curve(&chart, n * 7 / 2, 5, 0x50c0f0);
	curve(&chart, n * 7 / 2 + 300, 3, 0xffb050);
}

static void draw_window_drag(const struct canvas *canvas, int n)
{
	int width = canvas->width / 2, height = canvas->height / 2;
	struct pane screen = whole(canvas);
	struct pane window = { canvas, width / 2 + wave(n * 19) * width / 600,
			       height / 2 + wave(n * 31 + 200) * height / 900, width, height };

	photo(&screen, 0);
	box(&screen, window.x - 2, window.y - 18, width + 4, height + 20, 0x5078b4);
	clear(&window, 0xffffff);
	text(&window, 0, CELL_WIDTH * 4, 0);
}

static void draw_photo(const struct canvas *canvas, int n)
{
	struct pane screen = whole(canvas);

	photo(&screen, n * 5);
}

static void draw_noise(const struct canvas *canvas, int n)
{
	int i;

	for (i = 0; i < canvas->width * canvas->height; i++)
		canvas->pixels[i] = hash(i, n) & 0xffffff;
}

/* Squares that grow by a pixel a frame: everything nearly matches something. */
static void draw_checkerboard(const struct canvas *canvas, int n)
{
	int x, y;

	for (y = 0; y < canvas->height; y++)
		for (x = 0; x < canvas->width; x++)
			canvas->pixels[y * canvas->width + x] =
				(x / (n + 1) + y / (n + 1)) % 2 ? 0xffffff : 0;
}

static void tint(const struct pane *pane, uint32_t colour, int alpha)
{
	int x, y;

	for (y = 0; y < pane->height; y++)
		for (x = 0; x < pane->width; x++)
			plot(pane, x, y, colour, alpha);
}

/* A page of text fades into the chart. */
static void draw_fade(const struct canvas *canvas, int n)
{
	int pixels = canvas->width * canvas->height, i;
	struct canvas other = { calloc(pixels, sizeof(uint32_t)), canvas->width, canvas->height };

	if (!other.pixels)
		abort();
	browser(canvas, 0, canvas->width / 4);
	draw_chart(&other, 0);
	for (i = 0; i < pixels; i++)
		canvas->pixels[i] = blend(canvas->pixels[i], other.pixels[i], n % 16 * 256 / 15);
	free(other.pixels);
}

/* A translucent list scrolls over a photo that stays. */
static void draw_list(const struct canvas *canvas, int n)
{
	struct pane screen = whole(canvas);
	struct pane list = { canvas, canvas->width / 8, 0, canvas->width * 3 / 4, canvas->height };
	int y;

	photo(&screen, 0);
	tint(&list, 0x101820, 170);
	for (y = -(n * 11 % (4 * CELL_HEIGHT)); y < list.height; y += 4 * CELL_HEIGHT)
		box(&list, 0, y, list.width, 1, 0x8090a0);
	text(&list, n * 11, 29, 0xffffff);
}

/* The page grows dim behind a dialog. */
static void draw_dialog(const struct canvas *canvas, int n)
{
	struct pane screen = whole(canvas);
	struct pane dialog = { canvas, canvas->width / 4, canvas->height / 2 - n * 8 - 20,
			       canvas->width / 2, canvas->height / 3 };

	browser(canvas, 0, canvas->width / 4);
	tint(&screen, 0, n * 14);
	if (dialog.y < 0)
		dialog.y = 0;
	clear(&dialog, 0xffffff);
	text(&dialog, 5000, 29, 0x202020);
}

/* Shapes that move and change, under new grain. */
static void film(const struct pane *pane, int n)
{
	int x, y;

	for (y = 0; y < pane->height; y++) {
		for (x = 0; x < pane->width; x++) {
			int red = 120 + wave(x * 2 + n * 9 + wave(y * 3 + n * 5)) / 3;
			int green = 120 + wave(y * 3 - n * 7 + wave(x)) / 3;
			int blue = wave(x * 3 + y * 2 + n * 20) > 100 ? 220 : 40;
			uint32_t grain = (hash(x + n * 4096, y) & 7) * 0x010101;

			plot(pane, x, y, (red << 16 | green << 8 | blue) + grain, 256);
		}
	}
}

static void draw_video(const struct canvas *canvas, int n)
{
	struct pane screen = whole(canvas);
	struct pane view = { canvas, 0, canvas->height / 8, canvas->width, canvas->height * 3 / 4 };

	clear(&screen, 0);
	film(&view, n);
}

/* A small film, off the grid of blocks, beside text and over a counter that seldom changes. */
static void draw_video_beside_text(const struct canvas *canvas, int n)
{
	int width = canvas->width, height = canvas->height, y;
	struct pane screen = whole(canvas);
	struct pane view = { canvas, 21, height / 8 + 1, width * 2 / 5, height / 2 };
	struct pane counter = { canvas, view.x, height * 7 / 8, width / 4, CELL_HEIGHT };
	struct pane page = { canvas, width / 2, height / 8, width / 2 - 8, height * 3 / 4 };

	for (y = 0; y < height; y++)
		box(&screen, 0, y, width, 1, blend(0x585858, 0x181818, y * 256 / height));
	text(&page, 0, 29, 0xffffff);
	text(&counter, (n / 6 + 1) * CELL_HEIGHT, 29, 0xffd060);
	film(&view, n);
}

/* Cards, shaded down or across by turns, scroll under a header. */
static void draw_gradient_scroll(const struct canvas *canvas, int n)
{
	struct pane screen = whole(canvas);
	struct pane header = { canvas, 0, 0, canvas->width, 2 * CELL_HEIGHT };
	struct pane list = { canvas, 16, header.height, canvas->width - 32,
			     canvas->height - header.height };
	int x, y;

	clear(&screen, 0xeceff4);
	clear(&header, 0x264f78);
	for (y = 0; y < list.height; y++) {
		int card = (y + n * 37) / 144, row = (y + n * 37) % 144;
		uint32_t from = 0x909090 + (hash(card, 0) & 0x3f3f3f);

		for (x = 0; row < 128 && x < list.width; x++)
			plot(&list, x, y, blend(from, 0xf0f0f0,
						card % 2 ? row * 2 : x * 256 / list.width), 256);
	}
	list.width /= 3;
	text(&list, n * 37, 29, 0x202020);
}

const struct workload animations[] = {
	{ "fade", 16, draw_fade },
	{ "translucent-list", 16, draw_list },
	{ "dialog", 12, draw_dialog },
	{ "video", 12, draw_video },
	{ "video-beside-text", 20, draw_video_beside_text },
	{ "gradient-scroll", 20, draw_gradient_scroll },
	{ NULL, 0, NULL }
};

const struct workload workloads[] = {
	{ "typing", 30, draw_typing },
	{ "console-scroll", 30, draw_console },
	{ "page-scroll", 30, draw_page_scroll },
	{ "pane-scroll", 30, draw_pane_scroll },
	{ "chart", 30, draw_chart },
	{ "window-drag", 30, draw_window_drag },
	{ "page-switch", 12, draw_page_switch },
	{ "photo", 6, draw_photo },
	{ "noise", 6, draw_noise },
	{ "checkerboard", 12, draw_checkerboard },
	{ NULL, 0, NULL }
};
