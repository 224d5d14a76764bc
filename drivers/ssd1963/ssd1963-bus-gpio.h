/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The bus back end that uses gpiolib.
 */

#ifndef SSD1963_BUS_GPIO_H
#define SSD1963_BUS_GPIO_H

#include "ssd1963-bus.h"

extern const struct ssd1963_bus_ops ssd1963_gpio_ops;

#endif
