/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The axes of a touchscreen's input device, and positions beyond its range.
 *
 * A position takes these steps, with the arithmetic of star-geometry.h: from the
 * chip's range to the axes, through star_touch_flip() to the glass, and through
 * the rotation to the picture.
 */

#ifndef STAR_AXES_H
#define STAR_AXES_H

#include <linux/errno.h>
#include <linux/input.h>
#include <linux/input/mt.h>
#include <linux/input/touchscreen.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "star-geometry.h"
#include "star-health.h"
#include "star-property.h"

/* touchscreen_set_mt_pos() yields signed 16-bit coordinates. */
#define STAR_TOUCH_COORD_MAX	S16_MAX
#define STAR_TOUCH_SIZE_MAX	(STAR_TOUCH_COORD_MAX + 1)
/* A finger seldom reaches the very edge, and most ranges are a multiple of this. */
#define STAR_TOUCH_SIZE_STEP	32U

static inline int star_touch_read_axis(struct device *dev, const char *min_name,
				       const char *size_name, u32 limit, u16 *min, u16 *max)
{
	u32 first = 0, size = *max ? *max + 1 : 0;
	int ret;

	ret = star_property_read_u32(dev, min_name, 0, limit - 2, &first);
	if (ret)
		return ret;

	ret = star_property_read_u32(dev, size_name, first + 2, limit, &size);
	*min = first;
	if (ret || !size)
		return ret;

	*max = size - 1;

	return star_property_check_range(dev, min_name, first, 0, size - 2);
}

/* Read touchscreen-min-* and -size-*, up to @limit. @area->max holds a default, or 0. */
static inline int star_touch_read_area(struct device *dev, u32 limit, struct star_touch_area *area)
{
	return star_touch_read_axis(dev, "touchscreen-min-x", "touchscreen-size-x", limit,
				    &area->min.x, &area->max.x) ?:
	       star_touch_read_axis(dev, "touchscreen-min-y", "touchscreen-size-y", limit,
				    &area->min.y, &area->max.y);
}

/* Apply the inversion and the swap. */
static inline struct star_touch_point star_touch_flip(const struct touchscreen_properties *props,
						      struct star_touch_point point)
{
	struct input_mt_pos pos;

	touchscreen_set_mt_pos(&pos, props, point.x, point.y);

	return (struct star_touch_point) { pos.x, pos.y };
}

/**
 * star_touch_parse_axes - read the inversion, the swap and the fuzz
 * @input: an input device that is not registered yet
 * @axis: its X axis, ABS_X or ABS_MT_POSITION_X
 * @area: the positions that star_touch_flip() will get, whatever sizes the properties give
 * @props: receives what star_touch_flip() needs
 *
 * Return: the positions that star_touch_flip() will yield.
 */
static inline struct star_touch_area
star_touch_parse_axes(struct input_dev *input, unsigned int axis,
		      const struct star_touch_area *area, struct touchscreen_properties *props)
{
	struct star_touch_point a, b;

	input_set_abs_params(input, axis, area->min.x, area->max.x, 0, 0);
	input_set_abs_params(input, axis + 1, area->min.y, area->max.y, 0, 0);
	touchscreen_parse_properties(input, axis == ABS_MT_POSITION_X, props);
	props->max_x = area->max.x;
	props->max_y = area->max.y;

	a = star_touch_flip(props, area->min);
	b = star_touch_flip(props, area->max);

	return (struct star_touch_area) {
		.min = { min(a.x, b.x), min(a.y, b.y) },
		.max = { max(a.x, b.x), max(a.y, b.y) },
	};
}

static inline void star_touch_set_axis(struct input_absinfo *info, u16 first, u16 last, u32 mm)
{
	info->minimum = first;
	info->maximum = last;
	info->resolution = mm ? max(DIV_ROUND_CLOSEST(last - first + 1U, mm), 1U) : 0;
}

/* After star_touch_parse_axes(): lay the axes over the picture. A size of 0 is unknown. */
static inline int star_touch_set_axes(struct input_dev *input, unsigned int axis,
				      const struct star_touch_area *glass, u32 width_mm,
				      u32 height_mm, unsigned int rotation)
{
	/* libinput refuses a device that has a resolution on one axis only. */
	bool sized = width_mm && height_mm;
	struct input_absinfo *info = input->absinfo;

	if (!info)
		return -ENOMEM;

	star_touch_set_axis(&info[axis], glass->min.x, glass->max.x, sized ? width_mm : 0);
	star_touch_set_axis(&info[axis + 1], glass->min.y, glass->max.y, sized ? height_mm : 0);
	if (rotation % 180)
		swap(info[axis], info[axis + 1]);

	return 0;
}

/**
 * struct star_touch_extent - how far a chip's positions reach
 * @largest: the largest X and Y that a second report has confirmed
 * @suggested: the sizes that would cover @largest; 0 while the range does
 * @out_of_range: positions far beyond the range, confirmed or not
 */
struct star_touch_extent {
	struct star_touch_point largest;
	struct star_touch_point suggested;
	unsigned long out_of_range;
};

static inline u16 star_touch_suggest_size(unsigned int largest, u16 min, u16 max)
{
	if (largest <= max || star_touch_on_axis(largest, min, max))
		return max + 1;

	return min_t(unsigned int, round_up(largest, STAR_TOUCH_SIZE_STEP), STAR_TOUCH_SIZE_MAX);
}

/* Account for a confirmed position. Returns whether there are new sizes to suggest. */
static inline bool star_touch_extend(struct star_touch_extent *extent,
				     const struct star_touch_area *range,
				     struct star_touch_point point)
{
	struct star_touch_point size;

	extent->largest.x = max(extent->largest.x, point.x);
	extent->largest.y = max(extent->largest.y, point.y);
	size.x = star_touch_suggest_size(extent->largest.x, range->min.x, range->max.x);
	size.y = star_touch_suggest_size(extent->largest.y, range->min.y, range->max.y);
	if ((size.x == range->max.x + 1 && size.y == range->max.y + 1) ||
	    (size.x == extent->suggested.x && size.y == extent->suggested.y))
		return false;

	extent->suggested = size;

	return true;
}

/* Part of the glass is dead. @name is the overlay's parameter, less its "x" or "y". */
static inline void star_touch_advise(struct star_health *health,
				     const struct star_touch_extent *extent, const char *name)
{
	star_degrade(health, STAR_FEATURE_TOUCH_RANGE, NULL,
		     "touches reach %u, %u, beyond the range: run 'star-tft calibrate', or set at least %sx=%u %sy=%u",
		     extent->largest.x, extent->largest.y,
		     name, extent->suggested.x, name, extent->suggested.y);
}

#endif
