/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Choosing the mode, weights and endpoints for 8x8 pixels.
 */

#ifndef EVE_ASTC_FIT_H
#define EVE_ASTC_FIT_H

#include <linux/types.h>

#include "eve-astc-format.h"
#include "eve-astc-grid.h"

/**
 * struct eve_astc - the encoder's tables, constant after eve_astc_init()
 * @grids: the filters for each size of grid
 * @nearest: for each range of endpoints, the level nearest to each value
 * @weight_noise: for each mode, the error to expect from rounding its weights
 * @end_noise: for each mode, the error to expect from rounding its endpoints
 */
struct eve_astc {
	struct eve_astc_grids grids;
	struct eve_astc_level nearest[EVE_ASTC_RANGES][256];
	u32 weight_noise[EVE_ASTC_MODES];
	u32 end_noise[EVE_ASTC_MODES];
};

void eve_astc_init(struct eve_astc *astc);
void eve_astc_fit(const struct eve_astc *astc, const u8 *pixels, unsigned int pitch,
		  unsigned int cpp, u8 *out);

#endif
