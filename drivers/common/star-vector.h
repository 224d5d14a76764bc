/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The choice between the two builds of a function that is written with
 * star-lanes.h. This also compiles on the host.
 */

#ifndef STAR_VECTOR_H
#define STAR_VECTOR_H

#include <linux/types.h>

#include "../compat/compat-simd.h"

/* The display core's module parameter "vector". */
extern bool star_vector_enabled;

#ifdef CONFIG_KERNEL_MODE_NEON

static inline bool star_vector_usable(void)
{
	return READ_ONCE(star_vector_enabled) && cpu_has_neon() && may_use_simd();
}

/*
 * Calls function_neon() or function(), and drops any result. Preemption may be
 * off meanwhile, so a call must not sleep, nor take over 200,000 instructions.
 */
#define star_vector_call(function, ...)					\
	do {								\
		if (star_vector_usable()) {				\
			scoped_ksimd()					\
				function##_neon(__VA_ARGS__);		\
		} else {						\
			function(__VA_ARGS__);				\
		}							\
	} while (0)

#else

static inline bool star_vector_usable(void)
{
	return false;
}

#define star_vector_call(function, ...) function(__VA_ARGS__)

#endif

#endif
