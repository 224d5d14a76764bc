/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The pacing of a display's periodic health checks.
 * Pure functions: this also compiles on the host.
 */

#ifndef STAR_CHECK_H
#define STAR_CHECK_H

#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/time64.h>
#include <linux/types.h>

/* Checks get one part in this many of the bus's time. */
#define STAR_CHECK_SHARE	100

/* The pause to make after a check that kept the bus for @busy_us. */
static inline unsigned int star_check_interval_ms(u64 busy_us, unsigned int min_ms,
						  unsigned int max_ms)
{
	return clamp_t(u64, div_u64(busy_us * STAR_CHECK_SHARE, USEC_PER_MSEC), min_ms, max_ms);
}

#endif
