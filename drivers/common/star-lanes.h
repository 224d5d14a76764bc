/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Arithmetic on several numbers at once, for a file that is built twice: as
 * it is, with one lane in an ordinary register, and by a NAME-neon.c that
 * defines STAR_LANES_NEON and includes it, with eight. Its loops step by
 * %STAR_LANES, and STAR_LANES_NAME() names what it exports.
 *
 * A star_lanes_t holds an s16 in each lane, and takes C's + - * & | ^ and
 * shifts. The two builds agree as long as no result leaves the range of an s16.
 * A star_sum_t gathers a sum of 32 bits. A star_bytes_t holds %STAR_BYTES bytes,
 * and takes & | and ^.
 */

#ifndef STAR_LANES_H
#define STAR_LANES_H

#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/types.h>
#include <linux/unaligned.h>

/* sparse cannot read the compiler's NEON header. */
#if defined(STAR_LANES_NEON) && !defined(__CHECKER__)
#include "star-lanes-neon.h"
#else

#define STAR_LANES	1
#define star_lanes_t	int
#define star_sum_t	int

static inline star_lanes_t star_lanes_all(s16 value)
{
	return value;
}

/* All ones in the first @count lanes, which is at least 1, and zero in the rest. */
static inline star_lanes_t star_lanes_first(s16 count)
{
	return -1;
}

static inline star_lanes_t star_lanes_load(const s16 *from)
{
	return *from;
}

static inline void star_lanes_store(s16 *to, star_lanes_t a)
{
	*to = a;
}

/* Stores the low byte of each lane. */
static inline void star_lanes_store_u8(u8 *to, star_lanes_t a)
{
	*to = a;
}

/* Splits pixels into red, green and blue. */
static inline void star_lanes_load_xrgb8888(const u8 *from, star_lanes_t *rgb)
{
	rgb[0] = from[2];
	rgb[1] = from[1];
	rgb[2] = from[0];
}

#define star_lanes_load_rgb888	star_lanes_load_xrgb8888

static inline star_lanes_t star_lanes_load_le16(const u8 *from)
{
	return (s16)get_unaligned_le16(from);
}

static inline star_lanes_t star_lanes_min(star_lanes_t a, star_lanes_t b)
{
	return min(a, b);
}

static inline star_lanes_t star_lanes_max(star_lanes_t a, star_lanes_t b)
{
	return max(a, b);
}

/* @a times @b / 32768, rounded. */
static inline star_lanes_t star_lanes_scale(star_lanes_t a, star_lanes_t b)
{
	return (a * b + 0x4000) >> 15;
}

static inline int star_lanes_least(star_lanes_t a)
{
	return a;
}

static inline int star_lanes_most(star_lanes_t a)
{
	return a;
}

static inline int star_lanes_total(star_lanes_t a)
{
	return a;
}

static inline star_sum_t star_sum_zero(void)
{
	return 0;
}

static inline star_sum_t star_sum_add_product(star_sum_t sum, star_lanes_t a, star_lanes_t b)
{
	return sum + a * b;
}

static inline int star_sum_total(star_sum_t sum)
{
	return sum;
}

/* Exchanges the rows and columns of 8x8 numbers. @to must not be @from. */
static inline void star_lanes_transpose(s16 *to, const s16 *from)
{
	int x, y;

	for (y = 0; y < 8; y++)
#pragma GCC unroll 8
		for (x = 0; x < 8; x++)
			to[8 * x + y] = from[8 * y + x];
}

#define STAR_BYTES	sizeof(long)
#define star_bytes_t	unsigned long

static inline star_bytes_t star_bytes_load(const u8 *from)
{
	return get_unaligned((const unsigned long *)from);
}

static inline void star_bytes_store(u8 *to, star_bytes_t a)
{
	put_unaligned(a, (unsigned long *)to);
}

/* Loads several, in the widest loads that there are. */
static __always_inline void star_bytes_fetch(star_bytes_t *to, const u8 *from, size_t size)
{
	memcpy(to, from, size);
}

static inline bool star_bytes_any(star_bytes_t a)
{
	return a;
}

#endif

/* Whether a loop over 1 to 8 numbers goes on. With eight lanes, it is no loop at all. */
static inline bool star_lanes_within(int x, int count)
{
	return !x || (STAR_LANES < 8 && x < count);
}

#ifdef STAR_LANES_NEON
#define STAR_LANES_NAME(name)	name##_neon
#else
#define STAR_LANES_NAME(name)	name
#endif

#endif
