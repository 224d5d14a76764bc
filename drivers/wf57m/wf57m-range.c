// SPDX-License-Identifier: GPL-2.0-only
/*
 * The vendor's examples give touch positions in pixels, but its guide to the
 * series also has them run to 800x480. So the range is a property, and
 * positions far beyond it are recorded, to tell the user what to set.
 */

#include <linux/minmax.h>

#include "../common/star-geometry.h"
#include "wf57m-proto.h"
#include "wf57m-range.h"

/* A position is clamped if it is at most this fraction of the range beyond it. */
#define WF57M_MARGIN_DIVISOR	16

static bool wf57m_range_is_far(unsigned int value, unsigned int max)
{
	return value > max + max / WF57M_MARGIN_DIVISOR;
}

/* Scale @point to a pixel. Returns false, and records it, if it is far beyond the range. */
bool wf57m_range_to_glass(struct wf57m_range *range, struct star_touch_point *point)
{
	static const struct star_touch_area glass = {
		.max = { WF57M_WIDTH - 1, WF57M_HEIGHT - 1 },
	};
	bool far = wf57m_range_is_far(point->x, range->area.max.x) ||
		   wf57m_range_is_far(point->y, range->area.max.y);

	if (far) {
		range->far_count++;
		range->largest.x = max(range->largest.x, point->x);
		range->largest.y = max(range->largest.y, point->y);
		if (range->last_was_far)
			range->too_small = true;
	} else {
		*point = star_touch_scale(*point, &range->area, &glass);
	}
	range->last_was_far = far;

	return !far;
}

/* The touchscreen size that would cover every position so far. */
struct star_touch_point wf57m_range_size_needed(const struct wf57m_range *range)
{
	return (struct star_touch_point){
		.x = max(range->largest.x, range->area.max.x) + 1,
		.y = max(range->largest.y, range->area.max.y) + 1,
	};
}
