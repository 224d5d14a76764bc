// SPDX-License-Identifier: GPL-2.0-only
/* The device properties of a touch chip, read and checked at probe. */

#include <linux/limits.h>
#include <linux/property.h>

#include "../common/star-axes.h"
#include "../common/star-health.h"
#include "../common/star-property.h"
#include "touch-internal.h"

#define STAR_TOUCH_POLL_MS	16
#define STAR_TOUCH_POLL_MAX_MS	100
#define STAR_TOUCH_RELEASE_MS	1000

static int star_touch_read_geometry(struct star_touch *ts)
{
	struct device *dev = &ts->client->dev;
	int ret;

	ret = star_touch_read_area(dev, STAR_TOUCH_SIZE_MAX, &ts->area);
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
