/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Requesting GPIO lines at probe.
 */

#ifndef STAR_GPIO_H
#define STAR_GPIO_H

#include <linux/device.h>
#include <linux/err.h>
#include <linux/errno.h>
#include <linux/fwnode.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/property.h>

/**
 * star_gpio_refuse_missing - tell a wrong GPIO number from a late controller
 * @dev: a device that could not get a line
 * @property: the one that names the line, such as "reset-gpios"
 * @index: which of its lines
 *
 * gpiolib defers the probe in both cases, and so for ever in the first.
 *
 * Return: -EINVAL, with a line in the log, if the controller lacks that line.
 */
static inline int star_gpio_refuse_missing(struct device *dev, const char *property,
					   unsigned int index)
{
	struct fwnode_reference_args spec;
	struct gpio_device *gdev;
	int ret = 0;

	if (!IS_ENABLED(CONFIG_GPIOLIB) ||
	    fwnode_property_get_reference_args(dev_fwnode(dev), property, "#gpio-cells",
					       0, index, &spec))
		return 0;

	gdev = gpio_device_find_by_fwnode(spec.fwnode);
	fwnode_handle_put(spec.fwnode);
	if (!gdev)
		return 0;

	if (spec.nargs == 2 && IS_ERR(gpio_device_get_desc(gdev, spec.args[0])))
		ret = dev_err_probe(dev, -EINVAL, "%s names GPIO%llu, which does not exist\n",
				    property, spec.args[0]);
	gpio_device_put(gdev);

	return ret;
}

/**
 * star_gpio_get_reset - request the optional reset line
 * @dev: the chip
 * @flags: its first state. Never asserted: a probe that fails would cut the pulse short.
 * @parameter: the overlay's parameter that names the line
 * @reset: receives the line, or NULL
 *
 * Return: 0, or an error that has been logged.
 */
static inline int star_gpio_get_reset(struct device *dev, enum gpiod_flags flags,
				      const char *parameter, struct gpio_desc **reset)
{
	*reset = devm_gpiod_get_optional(dev, "reset", flags);
	if (!IS_ERR(*reset))
		return 0;

	return star_gpio_refuse_missing(dev, "reset-gpios", 0) ?:
	       dev_err_probe(dev, PTR_ERR(*reset), "cannot get the reset line: check %s\n",
			     parameter);
}

#endif
