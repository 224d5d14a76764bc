/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An estimate of how long an exact frame would take, without drawing it.
 */

#ifndef EVE_MOTION_COST_H
#define EVE_MOTION_COST_H

#include <linux/types.h>

#include "../../display/star-frame.h"
#include "eve-frame-draw.h"

u64 eve_cost_exact_ns(struct eve_draw *draw, const struct star_update *update,
		      unsigned int savings);

#endif
