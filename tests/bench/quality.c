// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>

#include "bench.h"
#include "quality.h"

#define MOTION_FRAMES	3
#define MOTION_MARGIN	16
#define BLUR		8
#define GENTLE_REACH	8
#define GENTLE_STEP	2

/* Give each pixel the largest value within @reach of it, across and down. */
static u8 *spread(const u8 *map, int width, int height, int reach)
{
	u8 *across = bench_alloc(width * height), *result = bench_alloc(width * height);
	int x, y, i;

	for (y = 0; y < height; y++)
		for (x = 0; x < width; x++)
			for (i = max(x - reach, 0); i <= min(x + reach, width - 1); i++)
				across[y * width + x] = max(across[y * width + x],
							    map[y * width + i]);
	for (y = 0; y < height; y++)
		for (i = max(y - reach, 0); i <= min(y + reach, height - 1); i++)
			for (x = 0; x < width; x++)
				result[y * width + x] = max(result[y * width + x],
							    across[i * width + x]);
	free(across);

	return result;
}

void stillness_init(struct stillness *still, int width, int height)
{
	size_t pixels = width * height;

	still->last = (struct canvas){ bench_alloc(pixels * 4), width, height };
	still->age = memset(bench_alloc(pixels), MOTION_FRAMES, pixels);
	still->moved = bench_alloc(pixels);
	still->inexact = bench_alloc(pixels);
}

void stillness_add(struct stillness *still, const struct canvas *frame, bool first)
{
	for (int i = 0; i < frame->width * frame->height; i++) {
		still->age[i] += still->age[i] < MOTION_FRAMES;
		if (!first && (frame->pixels[i] ^ still->last.pixels[i]) & 0xffffff) {
			still->moved[i] |= still->age[i] < MOTION_FRAMES;
			still->age[i] = 0;
		}
		still->last.pixels[i] = frame->pixels[i];
	}
}

unsigned int stillness_count(const struct stillness *still)
{
	int width = still->last.width, height = still->last.height;
	u8 *near = spread(still->moved, width, height, MOTION_MARGIN);
	unsigned int count = 0;

	for (int i = 0; i < width * height; i++)
		count += still->inexact[i] && !near[i];
	free(near);

	return count;
}

void stillness_free(struct stillness *still)
{
	free(still->last.pixels);
	free(still->age);
	free(still->moved);
	free(still->inexact);
}

static int difference(u32 a, u32 b, int shift)
{
	return (u8)(a >> shift) - (u8)(b >> shift);
}

/* For each pixel, the largest step between two neighbours near it, in any channel. */
static u8 *find_steps(const struct canvas *frame)
{
	int width = frame->width, height = frame->height, i, shift;
	u8 *steps = bench_alloc(width * height), *result;

	for (i = 0; i < width * height; i++) {
		const u32 *pixel = frame->pixels + i;
		u32 left = i % width ? pixel[-1] : *pixel, up = i >= width ? pixel[-width] : *pixel;

		for (shift = 0; shift < 24; shift += 8) {
			steps[i] = max_t(u8, steps[i], abs(difference(*pixel, left, shift)));
			steps[i] = max_t(u8, steps[i], abs(difference(*pixel, up, shift)));
		}
	}
	result = spread(steps, width, height, GENTLE_REACH);
	free(steps);

	return result;
}

/* The mean error of one channel in the box whose corner is at @left, @top. */
static double blurred_error(const struct canvas *frame, const struct canvas *glass, int left,
			    int top, int shift)
{
	int scale = glass->width / frame->width, sum = 0, x, y;

	for (y = top; y < top + BLUR; y++)
		for (x = left; x < left + BLUR; x++)
			sum += difference(glass->pixels[(y * glass->width + x) * scale],
					  frame->pixels[y * frame->width + x], shift);

	return (double)sum / (BLUR * BLUR);
}

double banding(const struct canvas *frame, const struct canvas *glass)
{
	u8 *steps = find_steps(frame);
	unsigned int count = 0;
	double squares = 0;
	int x, y, shift;

	for (y = 0; y + BLUR <= frame->height; y++) {
		for (x = 0; x + BLUR <= frame->width; x++) {
			u8 step = steps[(y + BLUR / 2) * frame->width + x + BLUR / 2];

			for (shift = 0; step && step <= GENTLE_STEP && shift < 24; shift += 8) {
				squares += pow(blurred_error(frame, glass, x, y, shift), 2);
				count++;
			}
		}
	}
	free(steps);

	return count ? sqrt(squares / count) : 0;
}
