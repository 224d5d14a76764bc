/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Chooses between exact and lossy frames, and leads from one kind to the other.
 */

#ifndef EVE_MOTION_H
#define EVE_MOTION_H

#include <linux/types.h>

#include "../../display/star-frame.h"
#include "eve-frame-draw.h"
#include "eve-motion-lossy.h"

/**
 * struct eve_motion - the recent past of the picture; times are in ns
 * @draw: draws exact frames
 * @lossy: draws the others
 * @slow_until: when the last frame ended, if it was exact and too slow; else 0
 * @took: how long that frame took
 * @estimate: how long it was expected to take, or 0 if that was not worked out
 * @correction: in sixteenths, what estimates are multiplied by in this motion
 * @heavy_until: when the last frame ended that would have been too slow if exact
 * @fastest: the least time of a lossy frame in the last motion
 */
struct eve_motion {
	struct eve_draw *draw;
	struct eve_lossy lossy;
	u64 slow_until;
	u64 took;
	u64 estimate;
	unsigned int correction;
	u64 heavy_until;
	u64 fastest;
};

void eve_motion_draw(struct eve_motion *motion, const struct star_update *update,
		     unsigned int savings);
void eve_motion_refine(struct eve_motion *motion, const struct star_update *update,
		       unsigned int savings);
void eve_motion_end(struct eve_motion *motion, const struct star_update *update,
		    unsigned int savings);

#endif
