// SPDX-License-Identifier: GPL-2.0-only
/*
 * Positions far beyond the chip's range. They mean that the range is wrong, and
 * that part of the glass is dead, so the user is told what to set.
 */

#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/printk.h>
#include <linux/seq_file.h>

#include "touch-internal.h"

/* A finger seldom reaches the very edge, and most ranges are a multiple of this. */
#define STAR_TOUCH_SIZE_STEP	32U
/* A moving finger raises the sizes again and again, so the log waits this many reports. */
#define STAR_TOUCH_LOG_DELAY	8

static u16 star_touch_suggest_size(unsigned int largest, u16 min, u16 max)
{
	if (largest <= max || star_touch_on_axis(largest, min, max))
		return max + 1;

	return min_t(unsigned int, round_up(largest, STAR_TOUCH_SIZE_STEP), STAR_TOUCH_SIZE_MAX);
}

static void star_touch_suggest(struct star_touch *ts)
{
	const struct star_touch_area *range = &ts->info.range;
	struct star_touch_extent *extent = &ts->extent;
	struct star_touch_point size = {
		star_touch_suggest_size(extent->largest.x, range->min.x, range->max.x),
		star_touch_suggest_size(extent->largest.y, range->min.y, range->max.y),
	};

	if (size.x == range->max.x + 1 && size.y == range->max.y + 1)
		return;
	if (size.x == extent->suggested.x && size.y == extent->suggested.y)
		return;

	extent->suggested = size;
	extent->log_countdown = STAR_TOUCH_LOG_DELAY;
}

static void star_touch_log_range(struct star_touch *ts)
{
	struct star_touch_extent *extent = &ts->extent;
	const char *name = ts->chip->range_parameter;

	extent->log_countdown = 0;
	star_touch_log(KERN_WARNING, ts,
		       "touches reach %u, %u, beyond the range: run 'star-tft calibrate', or set at least %sx=%u %sy=%u\n",
		       extent->largest.x, extent->largest.y,
		       name, extent->suggested.x, name, extent->suggested.y);
}

/**
 * star_touch_range_update() - account for the positions in a report
 * @ts: the chip
 * @frame: a report without errors
 * @confirmed: the ids whose position agrees with the report before
 */
void star_touch_range_update(struct star_touch *ts, const struct star_touch_frame *frame,
			     u64 confirmed)
{
	struct star_touch_extent *extent = &ts->extent;

	ts->stats.out_of_range += hweight64(frame->beyond);
	for (; confirmed; confirmed &= confirmed - 1) {
		struct star_touch_point point = frame->points[__ffs64(confirmed)];

		extent->largest.x = max(extent->largest.x, point.x);
		extent->largest.y = max(extent->largest.y, point.y);
	}

	star_touch_suggest(ts);
	if (extent->log_countdown && (!--extent->log_countdown || !star_touch_frame_ids(frame)))
		star_touch_log_range(ts);
}

void star_touch_range_show(const struct star_touch *ts, struct seq_file *m)
{
	const struct star_touch_extent *extent = &ts->extent;
	const char *name = ts->chip->range_parameter;

	seq_printf(m, "out_of_range=%lu\n", ts->stats.out_of_range);
	seq_printf(m, "largest_x=%u\n", extent->largest.x);
	seq_printf(m, "largest_y=%u\n", extent->largest.y);
	if (extent->suggested.x)
		seq_printf(m, "suggested_range=%sx=%u %sy=%u\n",
			   name, extent->suggested.x, name, extent->suggested.y);
}
