// SPDX-License-Identifier: GPL-2.0-only
/* The device properties of a touch chip, read and checked at probe. */

#include <linux/limits.h>
#include <linux/property.h>

#include "../common/star-health.h"
#include "../common/star-property.h"
#include "touch-internal.h"

#define STAR_TOUCH_POLL_MS	16
#define STAR_TOUCH_POLL_MAX_MS	100
#define STAR_TOUCH_RELEASE_MS	1000

/* Sets *max to 0 if the size is not given. */
static int star_touch_read_axis(struct device *dev, const char *min_name,
				const char *size_name, u16 *min, u16 *max)
{
	u32 first = 0, size = 0;
	int ret;

	ret = star_property_read_u32(dev, min_name, 0, STAR_TOUCH_SIZE_MAX - 2, &first);
	if (ret)
		return ret;

	ret = star_property_read_u32(dev, size_name, first + 2, STAR_TOUCH_SIZE_MAX, &size);
	if (ret)
		return ret;

	*min = first;
	*max = size ? size - 1 : 0;

	return 0;
}

static int star_touch_read_geometry(struct star_touch *ts)
{
	struct star_touch_area *area = &ts->area;
	struct device *dev = &ts->client->dev;
	int ret;

	ret = star_touch_read_axis(dev, "touchscreen-min-x", "touchscreen-size-x",
				   &area->min.x, &area->max.x);
	if (ret)
		return ret;

	ret = star_touch_read_axis(dev, "touchscreen-min-y", "touchscreen-size-y",
				   &area->min.y, &area->max.y);
	if (ret)
		return ret;

	ret = star_property_read_u32(dev, "touchscreen-x-mm", 0, U32_MAX, &ts->width_mm);
	if (ret)
		return ret;

	ret = star_property_read_u32(dev, "touchscreen-y-mm", 0, U32_MAX, &ts->height_mm);
	if (ret)
		return ret;

	return star_property_read_rotation(dev, &ts->rotation);
}

static int star_touch_read_times(struct star_touch *ts)
{
	struct device *dev = &ts->client->dev;
	int ret;

	ts->poll_ms = STAR_TOUCH_POLL_MS;
	ts->release_ms = STAR_TOUCH_RELEASE_MS;

	ret = star_property_read_u32(dev, "poll-interval", 1, STAR_TOUCH_POLL_MAX_MS, &ts->poll_ms);
	if (ret)
		return ret;

	if (!ts->chip->release_property)
		return 0;

	return star_property_read_u32(dev, ts->chip->release_property,
				      2 * STAR_TOUCH_POLL_MAX_MS, U32_MAX, &ts->release_ms);
}

int star_touch_read_properties(struct star_touch *ts)
{
	int ret;

	if (!ts->health.no_checks &&
	    device_property_read_bool(&ts->client->dev, "linux,no-idle-reads"))
		star_degrade(&ts->health, STAR_FEATURE_IDLE_READS, "leaving an idle chip alone",
			     "touch-idle-reads=off is set");

	ret = star_touch_read_geometry(ts);
	if (ret)
		return ret;

	return star_touch_read_times(ts);
}
