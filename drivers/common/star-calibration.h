/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A touchscreen's "calibration" file, by which a new calibration acts at once, on
 * programs that have the device open too. It overrides the device properties until
 * the driver is unbound. See Documentation/touch.md.
 */

#ifndef STAR_CALIBRATION_H
#define STAR_CALIBRATION_H

#include <linux/cleanup.h>
#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/errno.h>
#include <linux/input.h>
#include <linux/minmax.h>
#include <linux/mutex.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "../compat/compat-sprintf.h"
#include "star-geometry.h"

/* A position beyond an axis by up to this fraction of it is taken for the edge. */
#define STAR_CALIBRATION_MARGIN_DIV	16

/**
 * struct star_calibration - from raw readings to an input device's axes
 * @input: the device
 * @lock: protects @set and @rows
 * @set: the user has written a calibration
 * @rows: for X and Y: the 16.16 factors of the raw X and Y, and an offset
 * @attr: the file
 * @attrs: lists @attr
 * @group: holds @attrs
 * @groups: lists @group
 */
struct star_calibration {
	struct input_dev *input;
	struct mutex lock;	/* protects @set and @rows */
	bool set;
	s32 rows[2][3];
	struct device_attribute attr;
	struct attribute *attrs[2];
	struct attribute_group group;
	const struct attribute_group *groups[2];
};

/* Sets *@value to the nearest place on the axis. Returns whether that was near. */
static inline bool star_calibration_axis(const struct star_calibration *cal, unsigned int axis,
					 struct star_touch_point raw, u16 *value)
{
	int min = input_abs_get_min(cal->input, axis), max = input_abs_get_max(cal->input, axis);
	int margin = (max - min) / STAR_CALIBRATION_MARGIN_DIV;
	const s32 *row = cal->rows[axis];
	s64 at = (((s64)row[0] * raw.x + (s64)row[1] * raw.y + 0x8000) >> 16) + row[2];

	*value = clamp_t(s64, at, min, max);

	return at >= min - margin && at <= max + margin;
}

/**
 * star_calibration_apply() - find the position to report
 * @cal: the calibration
 * @raw: the reading, as in MSC_RAW
 * @point: is replaced, if a calibration is set
 *
 * Return: true if one is set, and it puts @raw on the glass.
 */
static inline bool star_calibration_apply(struct star_calibration *cal,
					  struct star_touch_point raw,
					  struct star_touch_point *point)
{
	bool near;

	guard(mutex)(&cal->lock);

	if (!cal->set)
		return false;

	near = star_calibration_axis(cal, ABS_X, raw, &point->x);

	return star_calibration_axis(cal, ABS_Y, raw, &point->y) && near;
}

/* Whether a calibration puts @raw on the glass, whatever range the driver was given. */
static inline bool star_calibration_covers(struct star_calibration *cal,
					   struct star_touch_point raw)
{
	struct star_touch_point point;

	return star_calibration_apply(cal, raw, &point);
}

static inline ssize_t star_calibration_show(struct device *dev, struct device_attribute *attr,
					    char *buf)
{
	struct star_calibration *cal = container_of(attr, struct star_calibration, attr);
	const s32 *x = cal->rows[ABS_X], *y = cal->rows[ABS_Y];

	guard(mutex)(&cal->lock);

	if (!cal->set)
		return sysfs_emit(buf, "none\n");

	return sysfs_emit(buf, "%d %d %d %d %d %d\n", x[0], x[1], x[2], y[0], y[1], y[2]);
}

static inline ssize_t star_calibration_store(struct device *dev, struct device_attribute *attr,
					     const char *buf, size_t count)
{
	struct star_calibration *cal = container_of(attr, struct star_calibration, attr);
	bool set = !sysfs_streq(buf, "none");
	long long n[6] = {};
	char rest;

	if (set && sscanf(buf, "%11lld %11lld %11lld %11lld %11lld %11lld %c",
			  n, n + 1, n + 2, n + 3, n + 4, n + 5, &rest) != 6)
		return -EINVAL;

	for (int i = 0; i < 6; i++)
		if (n[i] != (s32)n[i])
			return -ERANGE;

	/* This would flatten the panel to a line. */
	if (set && n[0] * n[4] == n[1] * n[3])
		return -EDOM;

	guard(mutex)(&cal->lock);

	cal->set = set;
	for (int i = 0; i < 6; i++)
		cal->rows[i / 3][i % 3] = n[i];

	return count;
}

/* Call this before @input is registered. @cal is zeroed, and outlives that registration. */
static inline void star_calibration_init(struct star_calibration *cal, struct input_dev *input)
{
	cal->input = input;
	mutex_init(&cal->lock);
	cal->attr = (struct device_attribute)__ATTR(calibration, 0644, star_calibration_show,
						    star_calibration_store);
	sysfs_attr_init(&cal->attr.attr);
	cal->attrs[0] = &cal->attr.attr;
	cal->group.attrs = cal->attrs;
	cal->groups[0] = &cal->group;
	input->dev.groups = cal->groups;
}

#endif
