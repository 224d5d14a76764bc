/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * From a touch controller's coordinates to the picture's.
 * Pure functions: this also compiles on the host.
 */

#ifndef STAR_GEOMETRY_H
#define STAR_GEOMETRY_H

#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/types.h>

struct star_touch_point {
	u16 x;
	u16 y;
};

/* A rectangle that includes both @min and @max. */
struct star_touch_area {
	struct star_touch_point min;
	struct star_touch_point max;
};

/* A position beyond the range by up to this fraction of it is taken for the edge. */
#define STAR_TOUCH_MARGIN_DIV	16

static inline bool star_touch_on_axis(int value, int min, int max)
{
	int margin = (max - min) / STAR_TOUCH_MARGIN_DIV + 1;

	return value >= min - margin && value <= max + margin;
}

static inline bool star_touch_in_range(struct star_touch_point point,
				       const struct star_touch_area *range)
{
	return star_touch_on_axis(point.x, range->min.x, range->max.x) &&
	       star_touch_on_axis(point.y, range->min.y, range->max.y);
}

/* The product of two 16-bit spans, and half of one more, fits 32 bits. */
static inline u16 star_touch_scale_axis(u32 value, u32 from_min, u32 from_max,
					u32 to_min, u32 to_max)
{
	u32 offset = clamp(value, from_min, from_max) - from_min;

	return to_min + DIV_ROUND_CLOSEST(offset * (to_max - to_min), from_max - from_min);
}

/**
 * star_touch_scale - stretch one area over another
 * @point: is first moved to the nearest place within @from
 * @from: more than one unit wide and high
 * @to: the area of the result
 *
 * Return: the same place in @to.
 */
static inline struct star_touch_point
star_touch_scale(struct star_touch_point point,
		 const struct star_touch_area *from,
		 const struct star_touch_area *to)
{
	return (struct star_touch_point) {
		star_touch_scale_axis(point.x, from->min.x, from->max.x, to->min.x, to->max.x),
		star_touch_scale_axis(point.y, from->min.y, from->max.y, to->min.y, to->max.y),
	};
}

/**
 * star_touch_rotate - find a point of the glass in a turned picture
 * @point: within @glass
 * @glass: the axes of the glass; the picture's are swapped at 90 and 270
 * @rotation: degrees by which the picture is turned clockwise on the glass
 *
 * Return: the point of the picture.
 */
static inline struct star_touch_point
star_touch_rotate(struct star_touch_point point,
		  const struct star_touch_area *glass,
		  unsigned int rotation)
{
	u16 back_x = glass->min.x + glass->max.x - point.x;
	u16 back_y = glass->min.y + glass->max.y - point.y;

	switch (rotation) {
	case 90:
		return (struct star_touch_point) { point.y, back_x };
	case 180:
		return (struct star_touch_point) { back_x, back_y };
	case 270:
		return (struct star_touch_point) { back_y, point.x };
	default:
		return point;
	}
}

#endif
