/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The range of the module's touch positions.
 * Pure functions: this also compiles on the host.
 */

#ifndef WF57M_RANGE_H
#define WF57M_RANGE_H

#include <linux/types.h>

#include "../common/star-geometry.h"

/**
 * struct wf57m_range - the expected range, and what was seen beyond it
 * @area: the positions that correspond to the glass
 * @largest: the largest X and Y of the positions far beyond @area
 * @far_count: how many such positions there were
 * @last_was_far: the last position was one of them
 * @too_small: two came in a row, so they are not just corrupt reports
 */
struct wf57m_range {
	struct star_touch_area area;
	struct star_touch_point largest;
	unsigned long far_count;
	bool last_was_far;
	bool too_small;
};

bool wf57m_range_to_glass(struct wf57m_range *range, struct star_touch_point *point);
struct star_touch_point wf57m_range_size_needed(const struct wf57m_range *range);

#endif
