// SPDX-License-Identifier: GPL-2.0-only
/*
 * Scaling between a block's 8x8 values and a smaller grid.
 */

#include <linux/bits.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/types.h>

#include "eve-astc-format.h"
#include "eve-astc-grid.h"

#define EVE_ASTC_TAP_BITS	12
#define EVE_ASTC_TAP_ONE	((int)BIT(EVE_ASTC_TAP_BITS))
/* Enough passes for the taps to settle to their last bit. */
#define EVE_ASTC_SOLVER_PASSES	16

/* The sixteenths that @pixel takes from @point. */
static int eve_astc_share(const struct eve_astc_filter *filter, int pixel, int point)
{
	if (point == filter->point[pixel])
		return 16 - filter->fraction[pixel];

	return point == filter->point[pixel] + 1 ? filter->fraction[pixel] : 0;
}

/*
 * Fits @grid to @line by least squares, one point at a time (Gauss-Seidel).
 * What the grid cannot show is left in @line, which has 4 more fractional bits.
 */
static void eve_astc_solve(const struct eve_astc_filter *filter, int points, s32 *line, s32 *grid)
{
	int turn, x;

	for (turn = 0; turn < EVE_ASTC_SOLVER_PASSES * points; turn++) {
		int point = turn % points, pull = 0, norm = 0, step;

		for (x = 0; x < EVE_ASTC_SIDE; x++) {
			int share = eve_astc_share(filter, x, point);

			pull += share * line[x];
			norm += share * share;
		}

		step = pull / norm;
		grid[point] += step;
		for (x = 0; x < EVE_ASTC_SIDE; x++)
			line[x] -= step * eve_astc_share(filter, x, point);
	}
}

/* Finds the taps for one value of the folded line, by fitting a line that has it alone. */
static void eve_astc_find_taps(struct eve_astc_filter *filter, int points, bool odd, int tap)
{
	s32 line[EVE_ASTC_SIDE] = {}, grid[EVE_ASTC_SIDE] = {};
	int sign = odd ? -1 : 1, i;

	line[tap] = 16 * EVE_ASTC_TAP_ONE;
	line[EVE_ASTC_SIDE - 1 - tap] = sign * line[tap];
	eve_astc_solve(filter, points, line, grid);

	for (i = 0; 2 * i < points; i++)
		filter->shrink[i][odd][tap] = (grid[i] + sign * grid[points - 1 - i]) / 4;

	/* A product of two different values is listed once, but counts twice. */
	for (i = 0; i <= tap; i++)
		filter->loss[odd][tap * (tap + 1) / 2 + i] =
			(line[i] + sign * line[EVE_ASTC_SIDE - 1 - i]) / (i == tap ? 64 : 32);
}

void eve_astc_grids_init(struct eve_astc_grids *grids)
{
	unsigned int points, i;

	for (points = EVE_ASTC_MIN_POINTS; points < EVE_ASTC_SIDE; points++) {
		struct eve_astc_filter *filter = &grids->filters[points];

		for (i = 0; i < EVE_ASTC_SIDE; i++) {
			unsigned int position = eve_astc_position(i, points);

			filter->point[i] = min(position / 16, points - 2);
			filter->fraction[i] = position - 16 * filter->point[i];
		}

		for (i = 0; i < EVE_ASTC_HALF; i++) {
			eve_astc_find_taps(filter, points, false, i);
			eve_astc_find_taps(filter, points, true, i);
		}
	}
}

/* Adds up the products of each pair in the sums (@sign 1) or differences (-1) of 8 lines. */
static inline void eve_astc_products(const s16 *line, int step, int pitch, int sign, s32 *sums)
{
	s32 p[EVE_ASTC_PAIRS] = {};
	int i;

	for (i = 0; i < EVE_ASTC_SIDE; i++, line += pitch) {
		int a = line[0] + sign * line[7 * step];
		int b = line[step] + sign * line[6 * step];
		int c = line[2 * step] + sign * line[5 * step];
		int d = line[3 * step] + sign * line[4 * step];

		p[0] += a * a;
		p[1] += b * a;
		p[2] += b * b;
		p[3] += c * a;
		p[4] += c * b;
		p[5] += c * c;
		p[6] += d * a;
		p[7] += d * b;
		p[8] += d * c;
		p[9] += d * d;
	}

	memcpy(sums, p, sizeof(p));
}

/**
 * eve_astc_grid_losses - find what each size of grid would lose in one direction
 * @grids: the filters
 * @values: 8x8, none further than 256 from zero
 * @columns: shrink the height, not the width
 * @losses: gets the sum of squared errors for each number of points
 */
void eve_astc_grid_losses(const struct eve_astc_grids *grids, const s16 *values, bool columns,
			  u32 losses[EVE_ASTC_SIDE + 1])
{
	int step = columns ? EVE_ASTC_SIDE : 1, pitch = columns ? 1 : EVE_ASTC_SIDE;
	s32 even[EVE_ASTC_PAIRS], odd[EVE_ASTC_PAIRS];
	int points, i;

	eve_astc_products(values, step, pitch, 1, even);
	eve_astc_products(values, step, pitch, -1, odd);

	for (points = EVE_ASTC_MIN_POINTS; points < EVE_ASTC_SIDE; points++) {
		const struct eve_astc_filter *filter = &grids->filters[points];
		s64 loss = 0;

		for (i = 0; i < EVE_ASTC_PAIRS; i++) {
			loss += (s64)filter->loss[0][i] * even[i];
			loss += (s64)filter->loss[1][i] * odd[i];
		}
		losses[points] = loss > 0 ? loss >> EVE_ASTC_TAP_BITS : 0;
	}
	losses[EVE_ASTC_SIDE] = 0;
}

static inline int eve_astc_dot(const s32 *taps, const int *v)
{
	return taps[0] * v[0] + taps[1] * v[1] + taps[2] * v[2] + taps[3] * v[3];
}

/* Shrinks each of @rows rows of 8 to @points, and writes it as a column. */
static void eve_astc_shrink_rows(const struct eve_astc_grids *grids, int points, int rows,
				 const s16 *in, s16 *out)
{
	int row, i;

	for (row = 0; row < rows; row++, in += EVE_ASTC_SIDE, out++) {
		const int sums[] = { in[0] + in[7], in[1] + in[6], in[2] + in[5], in[3] + in[4] };
		const int diffs[] = { in[0] - in[7], in[1] - in[6], in[2] - in[5], in[3] - in[4] };

		if (points == EVE_ASTC_SIDE) {
			for (i = 0; i < EVE_ASTC_SIDE; i++)
				out[i * rows] = in[i];
			continue;
		}

		for (i = 0; 2 * i < points; i++) {
			const struct eve_astc_filter *filter = &grids->filters[points];
			int even = eve_astc_dot(filter->shrink[i][0], sums) + EVE_ASTC_TAP_ONE / 2;
			int odd = eve_astc_dot(filter->shrink[i][1], diffs);

			out[i * rows] = (even + odd) >> EVE_ASTC_TAP_BITS;
			out[(points - 1 - i) * rows] = (even - odd) >> EVE_ASTC_TAP_BITS;
		}
	}
}

/* Finds the grid that comes nearest to @values when stretched. It may overshoot their range. */
void eve_astc_grid_shrink(const struct eve_astc_grids *grids, const struct eve_astc_mode *mode,
			  const s16 *values, s16 *grid)
{
	s16 turned[EVE_ASTC_PIXELS];

	eve_astc_shrink_rows(grids, mode->width, EVE_ASTC_SIDE, values, turned);
	eve_astc_shrink_rows(grids, mode->height, mode->width, turned, grid);
}

/* Stretches each of @columns columns of @points to 8, and writes it as a row. */
static void eve_astc_stretch_columns(const struct eve_astc_grids *grids, int points, int columns,
				     const s16 *in, s16 *out)
{
	int y, x;

	for (y = 0; y < EVE_ASTC_SIDE; y++, out++) {
		const s16 *row = in + y * columns;
		int fraction = 0;

		if (points < EVE_ASTC_SIDE) {
			row = in + grids->filters[points].point[y] * columns;
			fraction = grids->filters[points].fraction[y];
		}

		if (!fraction) {
			for (x = 0; x < columns; x++)
				out[x * EVE_ASTC_SIDE] = row[x];
			continue;
		}

		for (x = 0; x < columns; x++) {
			int rise = row[x + columns] - row[x];

			out[x * EVE_ASTC_SIDE] = row[x] + ((rise * fraction + 8) >> 4);
		}
	}
}

/* Stretches @grid as the decoder does, but for rounding. @values may be @grid. */
void eve_astc_grid_stretch(const struct eve_astc_grids *grids, const struct eve_astc_mode *mode,
			   const s16 *grid, s16 *values)
{
	s16 turned[EVE_ASTC_PIXELS];

	eve_astc_stretch_columns(grids, mode->height, mode->width, grid, turned);
	eve_astc_stretch_columns(grids, mode->width, EVE_ASTC_SIDE, turned, values);
}
