/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef STAR_COMPAT_GPIO_H
#define STAR_COMPAT_GPIO_H

#include <linux/gpio/consumer.h>

/* Setting a line reports errors since 6.15, and in late 6.12.y. */
#ifndef STAR_HAVE_GPIOD_SET_INT
static inline int compat_gpiod_set_value_cansleep(struct gpio_desc *desc, int value)
{
	gpiod_set_value_cansleep(desc, value);

	return 0;
}

#define gpiod_set_value_cansleep compat_gpiod_set_value_cansleep
#endif

#endif
