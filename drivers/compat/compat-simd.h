/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef STAR_COMPAT_SIMD_H
#define STAR_COMPAT_SIMD_H

#ifdef CONFIG_KERNEL_MODE_NEON
#include <linux/cleanup.h>

#include <asm/neon.h>
#include <asm/simd.h>

/* This came with the buffer for the registers that arm64's kernel_neon_begin() now takes. */
#ifndef scoped_ksimd
DEFINE_LOCK_GUARD_0(compat_ksimd, kernel_neon_begin(), kernel_neon_end())

#define scoped_ksimd() scoped_guard(compat_ksimd)
#endif
#endif

#endif
