/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Scaling between a block's 8x8 values and a smaller grid. The decoder's
 * stretch is bilinear, so rows and columns can be treated one after the other.
 */

#ifndef EVE_ASTC_GRID_H
#define EVE_ASTC_GRID_H

#include <linux/types.h>

#include "eve-astc-format.h"

#define EVE_ASTC_MIN_POINTS	3
#define EVE_ASTC_HALF		(EVE_ASTC_SIDE / 2)
/* The products of two out of %EVE_ASTC_HALF values, squares included. */
#define EVE_ASTC_PAIRS		10

/**
 * struct eve_astc_filter - for a line of 8 values and a line of fewer grid points
 * @shrink: the least-squares taps of each point in the first half of the grid
 * @loss: the squared error of that fit, as a factor for each product of two values
 * @point: for each pixel, the grid point before it
 * @fraction: for each pixel, the sixteenths that it takes from the next point
 *
 * The stretch is symmetric but for rounding. So @shrink and @loss work on a
 * folded line, which halves the work: [0] is for the sums of values that mirror
 * each other, and [1] for their differences.
 */
struct eve_astc_filter {
	s32 shrink[EVE_ASTC_HALF][2][EVE_ASTC_HALF];
	s32 loss[2][EVE_ASTC_PAIRS];
	u8 point[EVE_ASTC_SIDE];
	u8 fraction[EVE_ASTC_SIDE];
};

/* Indexed by the number of points, from %EVE_ASTC_MIN_POINTS. */
struct eve_astc_grids {
	struct eve_astc_filter filters[EVE_ASTC_SIDE];
};

void eve_astc_grids_init(struct eve_astc_grids *grids);
void eve_astc_grid_losses(const struct eve_astc_grids *grids, const s16 *values, bool columns,
			  u32 losses[EVE_ASTC_SIDE + 1]);
void eve_astc_grid_shrink(const struct eve_astc_grids *grids, const struct eve_astc_mode *mode,
			  const s16 *values, s16 *grid);
void eve_astc_grid_stretch(const struct eve_astc_grids *grids, const struct eve_astc_mode *mode,
			   const s16 *grid, s16 *values);

#endif
