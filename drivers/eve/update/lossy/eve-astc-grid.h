/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Scaling between a block's 8x8 values and a smaller grid; part of
 * eve-astc-fit.c. The decoder's stretch is bilinear, so one direction can be
 * treated after the other. These functions all work down the columns.
 *
 * The stretch is symmetric but for rounding. So a column is folded first, which
 * halves the work: into the sums of the values that mirror each other, and
 * their differences. The tables have four taps for either half.
 */

#ifndef EVE_ASTC_GRID_H
#define EVE_ASTC_GRID_H

#include <linux/array_size.h>
#include <linux/types.h>

#include "../../../common/star-lanes.h"
#include "eve-astc-format.h"

#define EVE_ASTC_HALF		(EVE_ASTC_SIDE / 2)
#define EVE_ASTC_MIN_POINTS	3
/* Shrinking both ways amplifies by up to 5.4, in 64ths, which must fit in a lane. */
#define EVE_ASTC_REACH		90

/*
 * The least-squares inverse of the stretch, in 64ths, for the first half of the
 * points. Weights cannot overshoot, so the fit also counts a fiftieth of the
 * squared steps between neighbouring points.
 */
static const s16 eve_astc_shrink_taps[EVE_ASTC_SIDE][EVE_ASTC_HALF][2][EVE_ASTC_HALF] = {
	[3] = { { { 22, 12, 4, -6 }, { 19, 13, 8, 2 } },
		{ { -10, 3, 13, 26 } } },
	[4] = { { { 25, 12, -1, -4 }, { 26, 11, -4, -3 } },
		{ { -4, 5, 14, 17 }, { -8, 9, 26, 11 } } },
	[5] = { { { 27, 9, -5, 1 }, { 27, 9, -4, -1 } },
		{ { -6, 15, 26, -3 }, { -5, 13, 24, 8 } },
		{ { 4, -9, -8, 45 } } },
	[6] = { { { 30, 4, -3, 1 }, { 30, 4, -3, 1 } },
		{ { -7, 27, 19, -7 }, { -7, 28, 18, -9 } },
		{ { 1, -5, 8, 28 }, { 2, -8, 12, 32 } } },
	[7] = { { { 31, 1, 0, 0 }, { 31, 1, 0, 0 } },
		{ { -3, 34, 2, -1 }, { -3, 33, 4, -4 } },
		{ { 1, -10, 38, 3 }, { 1, -8, 29, 20 } },
		{ { -1, 7, -25, 51 } } },
};

/* For each number of points, an orthonormal basis, in 32nds, of what they cannot show. */
static const struct {
	u8 points;
	u8 half;
	s16 taps[EVE_ASTC_HALF];
} eve_astc_blind_spots[] = {
	{ 3, 0, { -3, -6, 19, -10 } }, { 3, 0, { -12, 18, 0, -6 } }, { 3, 1, { -2, -1, -1, 23 } },
	{ 3, 1, { -7, -4, 22, 0 } }, { 3, 1, { -13, 19, 0, 0 } },
	{ 4, 0, { -10, 19, -5, -4 } }, { 4, 0, { -2, 0, 17, -15 } }, { 4, 1, { 3, -3, -8, 21 } },
	{ 4, 1, { -9, 18, -9, 0 } },
	{ 5, 0, { -8, 18, -12, 2 } }, { 5, 1, { 1, -3, -5, 22 } }, { 5, 1, { -8, 18, -11, 0 } },
	{ 6, 0, { 4, -13, 16, -7 } }, { 6, 1, { 3, -12, 16, -9 } },
	{ 7, 1, { -1, 4, -11, 19 } },
};

static __always_inline void eve_astc_fold(const s16 *column, star_lanes_t (*halves)[EVE_ASTC_HALF])
{
	int i;

#pragma GCC unroll 8
	for (i = 0; i < EVE_ASTC_HALF; i++) {
		star_lanes_t a = star_lanes_load(column + i * EVE_ASTC_SIDE);
		star_lanes_t b = star_lanes_load(column + (EVE_ASTC_SIDE - 1 - i) * EVE_ASTC_SIDE);

		halves[0][i] = a + b;
		halves[1][i] = a - b;
	}
}

static __always_inline star_lanes_t eve_astc_mix(const star_lanes_t *half, const s16 *taps)
{
	return half[0] * taps[0] + half[1] * taps[1] + half[2] * taps[2] + half[3] * taps[3];
}

/* Fills @losses, by the number of points, with the squared error of shrinking @values. */
static void eve_astc_grid_losses(const s16 *values, u32 *losses)
{
	star_sum_t sums[EVE_ASTC_SIDE];
	int x, i;

#pragma GCC unroll 8
	for (i = 0; i < EVE_ASTC_SIDE; i++)
		sums[i] = star_sum_zero();

	for (x = 0; x < EVE_ASTC_SIDE; x += STAR_LANES) {
		star_lanes_t halves[2][EVE_ASTC_HALF];

		eve_astc_fold(values + x, halves);
#pragma GCC unroll 32
		for (i = 0; i < ARRAY_SIZE(eve_astc_blind_spots); i++) {
			star_sum_t *sum = &sums[eve_astc_blind_spots[i].points];
			star_lanes_t lost = eve_astc_mix(halves[eve_astc_blind_spots[i].half],
							 eve_astc_blind_spots[i].taps);

			*sum = star_sum_add_product(*sum, lost, lost);
		}
	}

#pragma GCC unroll 8
	for (i = EVE_ASTC_MIN_POINTS; i < EVE_ASTC_SIDE; i++)
		losses[i] = star_sum_total(sums[i]) >> 10;
	losses[EVE_ASTC_SIDE] = 0;

	/* The finest detail that a dense grid could show needs overshoot, and is partly lost. */
	losses[7] = (3 * losses[7] + losses[6]) / 4;
	losses[6] = (7 * losses[6] + losses[5]) / 8;
	losses[5] = (31 * losses[5] + losses[4]) / 32;
}

static __always_inline void eve_astc_shrink_column(s16 *column, int points)
{
	star_lanes_t halves[2][EVE_ASTC_HALF];
	int i;

	eve_astc_fold(column, halves);
#pragma GCC unroll 8
	for (i = 0; i < (points + 1) / 2; i++) {
		star_lanes_t even = eve_astc_mix(halves[0], eve_astc_shrink_taps[points][i][0]);
		star_lanes_t odd = eve_astc_mix(halves[1], eve_astc_shrink_taps[points][i][1]);

		star_lanes_store(column + i * EVE_ASTC_SIDE, (even + odd) >> 6);
		star_lanes_store(column + (points - 1 - i) * EVE_ASTC_SIDE, (even - odd) >> 6);
	}
}

/* It goes upwards, so that each point is read before a pixel takes its place. */
static __always_inline void eve_astc_stretch_column(s16 *column, int points)
{
	int y;

#pragma GCC unroll 8
	for (y = EVE_ASTC_SIDE - 1; y > 0; y--) {
		unsigned int position = eve_astc_position(y, points);
		const s16 *point = column + position / 16 * EVE_ASTC_SIDE;
		const s16 *next = point + EVE_ASTC_SIDE;
		star_lanes_t value = star_lanes_load(point);
		s16 share = position % 16;

		if (share)
			value += ((star_lanes_load(next) - value) * share + 8) >> 4;
		star_lanes_store(column + y * EVE_ASTC_SIDE, value);
	}
}

/*
 * Shrinks the first @columns of 8x8 @values to @points rows, or stretches them
 * back. Each number of points gets its own code, with its taps as constants.
 */
static __always_inline void eve_astc_grid_scale(s16 *values, int columns, int points, bool shrink)
{
	int i, x;

#pragma GCC unroll 8
	for (i = EVE_ASTC_MIN_POINTS; i < EVE_ASTC_SIDE; i++) {
		if (i != points)
			continue;

		for (x = 0; star_lanes_within(x, columns); x += STAR_LANES) {
			if (shrink)
				eve_astc_shrink_column(values + x, i);
			else
				eve_astc_stretch_column(values + x, i);
		}
	}
}

static noinline void eve_astc_grid_shrink(s16 *values, int columns, int points)
{
	eve_astc_grid_scale(values, columns, points, true);
}

static noinline void eve_astc_grid_stretch(s16 *values, int columns, int points)
{
	eve_astc_grid_scale(values, columns, points, false);
}

#endif
