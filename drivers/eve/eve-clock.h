/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Measuring the chip's system clock.
 */

#ifndef EVE_CLOCK_H
#define EVE_CLOCK_H

#include <linux/types.h>

struct eve_device;

int eve_clock_measure(struct eve_device *eve, bool *wrong);

#endif
