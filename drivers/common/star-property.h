/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Optional device properties, read at probe.
 *
 * Each reader leaves its result alone if the property is absent, so the caller
 * stores the default first. A bad value is logged by name and fails the probe.
 */

#ifndef STAR_PROPERTY_H
#define STAR_PROPERTY_H

#include <linux/device.h>
#include <linux/errno.h>
#include <linux/limits.h>
#include <linux/property.h>
#include <linux/types.h>

static inline int star_property_check_range(struct device *dev, const char *name,
					    u32 value, u32 min, u32 max)
{
	if (value >= min && value <= max)
		return 0;

	return dev_err_probe(dev, -EINVAL, "%s is %u; it must be %u to %u\n",
			     name, value, min, max);
}

static inline int star_property_read_u32(struct device *dev, const char *name,
					 u32 min, u32 max, u32 *value)
{
	if (!device_property_present(dev, name))
		return 0;

	if (device_property_read_u32(dev, name, value))
		return dev_err_probe(dev, -EINVAL, "%s is not a number\n", name);

	return star_property_check_range(dev, name, *value, min, max);
}

/* The degrees by which the picture is turned clockwise on the glass. */
static inline int star_property_read_rotation(struct device *dev, u32 *rotation)
{
	int ret;

	ret = star_property_read_u32(dev, "rotation", 0, U32_MAX, rotation);
	if (ret)
		return ret;

	if (*rotation % 90 || *rotation > 270)
		return dev_err_probe(dev, -EINVAL, "rotation is %u; it must be 0, 90, 180 or 270\n",
				     *rotation);

	return 0;
}

#endif
