/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Pulsing a chip's reset line. star_gpio_get_reset() requests it.
 */

#ifndef STAR_RESET_H
#define STAR_RESET_H

#include <linux/delay.h>

#include "../compat/compat-gpio.h"

/* Assert @reset for @us. This waits even after an error: the line may have moved. */
static inline int star_reset_pulse(struct gpio_desc *reset, unsigned int us)
{
	int ret = gpiod_set_value_cansleep(reset, 1);

	fsleep(us);

	return gpiod_set_value_cansleep(reset, 0) ?: ret;
}

#endif
