// SPDX-License-Identifier: GPL-2.0-only
/*
 * The shadow frame, and what it dithers.
 */

#include "../../drivers/display/star-cell.h"
#include "bench/bench.h"
#include "bench/exact.h"
#include "bench/quality.h"
#include "ktap.h"
#include "kunit/display-trial.h"

#define WIDTH	320
#define HEIGHT	240
#define RGB565	0xf8fcf8

static u32 pixels[HEIGHT][WIDTH], glass[HEIGHT][WIDTH];
static const struct canvas picture = { pixels[0], WIDTH, HEIGHT };

#define for_each_pixel(x, y, left, top, width, height)					\
	for (int x = (left), y = (top); y < (top) + (height);				\
	     x = x + 1 < (left) + (width) ? x + 1 : (y++, left))

void *bench_alloc(size_t size)
{
	return calloc(1, size);
}

/* Slopes are in levels for 256 pixels. */
static void gradient(u32 base, int across, int down)
{
	for_each_pixel(x, y, 0, 0, WIDTH, HEIGHT)
		pixels[y][x] = base + (x * across + y * down) / 256 * 0x010101;
}

static void fill(int left, int top, int width, int height, u32 colour)
{
	for_each_pixel(x, y, left, top, width, height)
		pixels[y][x] = colour;
}

/* Lines of upright strokes, each with a fringe that is a level off the paper's colour. */
static void text(int left, int top, int width, int height)
{
	for_each_pixel(x, y, left, top, width, height) {
		int column = (x - left) % 7, line = (y - top) % 22;

		if (column == 2 && line > 0 && line < 11)
			pixels[y][x] ^= 0x808080;
		else if (column >= 1 && column <= 3 && line < 12)
			pixels[y][x] += 0x010101;
	}
}

static void show(bool dither)
{
	exact_picture(&picture, 0, dither, glass[0]);
	for_each_pixel(x, y, 0, 0, WIDTH, HEIGHT)
		glass[y][x] |= (glass[y][x] >> 5 & 0x070007) | (glass[y][x] >> 6 & 0x000300);
}

static unsigned int not_plain(int left, int top, int width, int height)
{
	unsigned int count = 0;

	for_each_pixel(x, y, left, top, width, height)
		count += !!((glass[y][x] ^ pixels[y][x]) & RGB565);

	return count;
}

static double glass_banding(void)
{
	return banding(&picture, &(struct canvas){ glass[0], WIDTH, HEIGHT });
}

static void both_builds_agree_whatever_the_clips(void)
{
	static struct trial trial;

	trial.seed = ktap_random();
	for (int round = 0; round < 40; round++) {
		u32 seed = trial.seed;
		const char *wrong = trial_run(&trial);

		CHECK_MSG(!wrong, "from %u on, %s", seed, wrong);
	}
	CHECK_RANGE(trial.dithered_steps, 50, 40 * TRIAL_STEPS);
}

static void every_step_of_a_colour_is_graded_right(void)
{
	unsigned int wrong = 0;

	for (int shift = 0; shift < 64; shift += 8) {
		for_each_pixel(a, b, 0, 0, 256, 256) {
			u64 rest = ((u64)ktap_random() << 32 | ktap_random()) & ~(0xffULL << shift);
			u64 steep = star_pair_steep(rest | (u64)a << shift, rest | (u64)b << shift);
			bool want = shift % 32 != 24 && abs(a - b) > 2;

			wrong += !!(u32)(steep >> (shift & 32)) != want || (u32)(steep >> (~shift & 32));
		}
	}
	CHECK_EQ(wrong, 0);
}

static void gentle_gradients_have_no_bands(void)
{
	static const int slopes[][2] = {
		{ 0, 16 }, { 0, 60 }, { 0, 250 }, { 12, 0 }, { 60, 0 }, { 190, 0 }, { 40, 40 },
		{ 100, 10 },
	};

	for (int i = 0; i < ARRAY_SIZE(slopes); i++) {
		gradient(0x0a0310, slopes[i][0], slopes[i][1]);
		show(false);
		CHECK_EQ(not_plain(0, 0, WIDTH, HEIGHT), 0);
		CHECK(glass_banding() > 1.4);
		show(true);
		CHECK_MSG(glass_banding() < 0.6, "slope %d: %.2f", i, glass_banding());
	}
}

static void flat_colours_and_text_stay_plain(void)
{
	for (int round = 0; round < 20; round++) {
		u32 paper = ktap_random() & 0xf7f7f7;

		fill(0, 0, WIDTH, HEIGHT, paper);
		/* A lone step, of either direction. */
		if (round % 2)
			fill(0, 200, WIDTH, 40, paper + 0x020202);
		else
			fill(280, 0, 40, HEIGHT, paper + 0x020202);
		text(10 + round, 10, 200, 154);
		show(true);
		CHECK_EQ(not_plain(0, 0, WIDTH, HEIGHT), 0);
	}
}

static void a_flat_card_on_a_gradient_stays_plain(void)
{
	gradient(0x203040, 0, 40);
	fill(50, 40, 200, 120, 0x974517);
	text(60, 50, 180, 44);
	show(true);
	CHECK_EQ(not_plain(50, 40, 200, 120), 0);
	CHECK(not_plain(0, 40, 50, 120) && not_plain(250, 40, 70, 120));
}

static void a_flat_page_stays_plain_beyond_a_shadow(void)
{
	fill(0, 0, WIDTH, HEIGHT, 0x272727);
	for (int y = 0; y < 16; y++)
		fill(20, 40 + y, 100, 1, 0x171717 + y * 0x010101);
	fill(20, 10, 100, 30, 0xffffff);
	show(true);
	CHECK(not_plain(32, 44, 64, 12));
	CHECK_EQ(not_plain(0, 56 + 17, WIDTH, HEIGHT - 56 - 17), 0);
	CHECK_EQ(not_plain(160, 0, WIDTH - 160, HEIGHT), 0);
}

static void text_on_a_gradient_has_no_box_around_it(void)
{
	static u32 bare[HEIGHT][WIDTH];

	for (int across = 0; across < 2; across++) {
		unsigned int changed = 0;

		gradient(0x203040, 40 * across, 40 * !across);
		show(true);
		memcpy(bare, glass, sizeof(bare));
		text(70, 60, 182, 110);
		show(true);
		for_each_pixel(x, y, 0, 0, WIDTH, HEIGHT) {
			if (pixels[y][x] & 0x800000)
				CHECK(!not_plain(x, y, 1, 1));
			else if ((x - 70) % 7 > 3)
				changed += glass[y][x] != bare[y][x];
		}
		CHECK_EQ(changed, 0);
	}
}

static void lines_that_scroll_stay_equal(void)
{
	static u32 before[HEIGHT][WIDTH];

	for (int rotation = 0; rotation < 360; rotation += 90) {
		const u32 *old = before[0], *new = glass[0];
		/* From a pixel of the picture to the one right of it, and below it, on the glass. */
		const int right[] = { 1, HEIGHT, -1, -HEIGHT }, down[] = { WIDTH, -1, -WIDTH, 1 };
		const int first[] = { 0, HEIGHT - 1, WIDTH * HEIGHT - 1, (WIDTH - 1) * HEIGHT };
		unsigned int turns = rotation / 90, differ = 0;

		gradient(0x203040, 30, 70);
		text(70, 90, 100, 44);
		exact_picture(&picture, rotation, true, before[0]);
		memmove(pixels[0], pixels[37], sizeof(pixels[0]) * (HEIGHT - 37));
		exact_picture(&picture, rotation, true, glass[0]);
		for_each_pixel(x, y, 0, 0, WIDTH, HEIGHT - 37 - 8) {
			int at = first[turns] + x * right[turns] + y * down[turns];

			differ += new[at] != old[at + 37 * down[turns]];
		}
		CHECK_EQ(differ, 0);
	}
}

int main(void)
{
	RUN(both_builds_agree_whatever_the_clips);
	RUN(every_step_of_a_colour_is_graded_right);
	RUN(gentle_gradients_have_no_bands);
	RUN(flat_colours_and_text_stay_plain);
	RUN(a_flat_card_on_a_gradient_stays_plain);
	RUN(a_flat_page_stays_plain_beyond_a_shadow);
	RUN(text_on_a_gradient_has_no_box_around_it);
	RUN(lines_that_scroll_stay_equal);

	return ktap_done();
}
