/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef STAR_COMPAT_NEON_H
#define STAR_COMPAT_NEON_H

#include <linux/types.h>

/*
 * The compiler's header brings a stdint.h, whose types must be the kernel's.
 * <asm/neon-intrinsics.h> would see to that, but 6.12 lacks it on 32-bit ARM,
 * and on arm64 that of 7.3 cannot follow <linux/types.h>.
 */
#ifdef __KERNEL__
#undef __INTPTR_TYPE__
#undef __INT64_TYPE__
#undef __UINT64_TYPE__
#define __INTPTR_TYPE__		long
#define __INT64_TYPE__		long long
#define __UINT64_TYPE__		unsigned long long
#endif

#include <arm_neon.h>

#endif
