/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef BOARD_COMPAT_GPIO_H
#define BOARD_COMPAT_GPIO_H

/* The hook of &struct gpio_chip that sets a line and may fail: set_rv before 6.17. */
#ifdef STAR_HAVE_GPIO_SET_INT
#define COMPAT_GPIO_SET	set
#else
#define COMPAT_GPIO_SET	set_rv
#endif

#endif
