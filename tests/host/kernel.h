/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Enough of the kernel's headers for pure driver files and the models to
 * compile on the host. It is included ahead of every file there, and the
 * kernel headers that those files name are empty.
 */

#ifndef HOST_KERNEL_H
#define HOST_KERNEL_H

#include <endian.h>
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/types.h>

#include <linux/types.h>

typedef __u8 u8;
typedef __u16 u16;
typedef __u32 u32;
typedef __u64 u64;
typedef __s8 s8;
typedef __s16 s16;
typedef __s32 s32;
typedef __s64 s64;

#define U8_MAX			0xff
#define U16_MAX			0xffff
#define U32_MAX			0xffffffffU
#define U64_MAX			(~0ULL)
#define S16_MAX			0x7fff
#define S32_MAX			0x7fffffff

#define MSEC_PER_SEC		1000L
#define USEC_PER_MSEC		1000L
#define USEC_PER_SEC		1000000L
#define NSEC_PER_USEC		1000L
#define NSEC_PER_MSEC		1000000L
#define NSEC_PER_SEC		1000000000L
#define HZ_PER_KHZ		1000UL
#define HZ_PER_MHZ		1000000UL
#define BITS_PER_BYTE		8
#define BITS_PER_LONG		(8 * __SIZEOF_LONG__)

#define __aligned(n)		__attribute__((__aligned__(n)))
#define __maybe_unused		__attribute__((__unused__))
#define __packed		__attribute__((__packed__))
#define __printf(a, b)		__attribute__((__format__(printf, a, b)))
#define noinline		__attribute__((__noinline__))
#define __force
#define __iomem
#define fallthrough		__attribute__((__fallthrough__))
#define READ_ONCE(x)		(x)
#define likely(x)		__builtin_expect(!!(x), 1)
#define unlikely(x)		__builtin_expect(!!(x), 0)
#define static_assert(x, ...)	_Static_assert(x, #x)
#define EXPORT_SYMBOL_GPL(name)	extern typeof(name) name

/* Every host has NEON: its own, or that of neon/arm_neon.h. */
#define CONFIG_KERNEL_MODE_NEON	1
#define cpu_has_neon()		true
#define may_use_simd()		true
#define scoped_ksimd()

#define ARRAY_SIZE(a)		(sizeof(a) / sizeof((a)[0]))
#define container_of(p, type, member) ((type *)((char *)(p) - offsetof(type, member)))

#define BIT(n)			(1UL << (n))
#define BIT_ULL(n)		(1ULL << (n))
#define GENMASK(h, l)		((~0UL << (l)) & (~0UL >> (BITS_PER_LONG - 1 - (h))))
#define FIELD_GET(mask, v)	(((v) & (mask)) >> __builtin_ctzll(mask))
#define FIELD_PREP(mask, v)	(((typeof(mask))(v) << __builtin_ctzll(mask)) & (mask))
#define FIELD_MAX(mask)		((mask) >> __builtin_ctzll(mask))
#define __ffs(x)		((unsigned long)__builtin_ctzl(x))
#define __ffs64(x)		((unsigned int)__builtin_ctzll(x))
#define __fls(x)		((unsigned long)(BITS_PER_LONG - 1 - __builtin_clzl(x)))
#define fls64(x)		((x) ? 64 - __builtin_clzll(x) : 0)
#define rol64(x, n)		((u64)(x) << (n) | (u64)(x) >> (64 - (n)))
#define hweight32(x)		((unsigned int)__builtin_popcount(x))
#define hweight8(x)		hweight32((u8)(x))
#define fls(x)			fls64((u32)(x))

#define min(a, b)		({ typeof(a) lo_a = (a); typeof(b) lo_b = (b); \
				   lo_a < lo_b ? lo_a : lo_b; })
#define max(a, b)		({ typeof(a) hi_a = (a); typeof(b) hi_b = (b); \
				   hi_a > hi_b ? hi_a : hi_b; })
#define min_t(type, a, b)	min((type)(a), (type)(b))
#define max_t(type, a, b)	max((type)(a), (type)(b))
#define clamp(v, lo, hi)	min(max(v, lo), hi)
#define clamp_t(type, v, lo, hi) min_t(type, max_t(type, v, lo), hi)
#define swap(a, b)		do { typeof(a) was = (a); (a) = (b); (b) = was; } while (0)
#define abs_diff(a, b)		(max(a, b) - min(a, b))

#define DIV_ROUND_UP(n, d)	(((n) + (d) - 1) / (d))
#define DIV_ROUND_UP_ULL(n, d)	DIV_ROUND_UP((u64)(n), d)
#define DIV_ROUND_CLOSEST(n, d)	(((n) + (d) / 2) / (d))	/* for n of 0 or more */
#define DIV_ROUND_CLOSEST_ULL(n, d) DIV_ROUND_CLOSEST((u64)(n), d)
#define round_down(x, n)	((x) & ~((typeof(x))(n) - 1))
#define round_up(x, n)		round_down((x) + (n) - 1, n)
#define ALIGN(x, n)		round_up(x, n)
#define ALIGN_DOWN(x, n)	round_down(x, n)
#define IS_ALIGNED(x, n)	(!((x) & ((n) - 1)))
#define div_u64(n, d)		((u64)(n) / (u32)(d))
#define div_s64(n, d)		((s64)(n) / (s32)(d))
#define div64_u64(n, d)		((u64)(n) / (u64)(d))

#define cpu_to_le16(x)		htole16(x)
#define cpu_to_le32(x)		htole32(x)
#define le16_to_cpu(x)		le16toh(x)
#define le32_to_cpu(x)		le32toh(x)
#define get_unaligned(p)	(((const struct { typeof(*(p)) v; } __packed *)(p))->v)
#define put_unaligned(x, p)	(((struct { typeof(*(p)) v; } __packed *)(p))->v = (x))
#define get_unaligned_le16(p)	le16toh(get_unaligned((const u16 *)(p)))
#define get_unaligned_le32(p)	le32toh(get_unaligned((const u32 *)(p)))
#define get_unaligned_le64(p)	le64toh(get_unaligned((const u64 *)(p)))
#define get_unaligned_be16(p)	be16toh(get_unaligned((const u16 *)(p)))
#define put_unaligned_le16(x, p) put_unaligned(htole16(x), (u16 *)(p))
#define put_unaligned_le32(x, p) put_unaligned(htole32(x), (u32 *)(p))
#define put_unaligned_le64(x, p) put_unaligned(htole64(x), (u64 *)(p))
#define put_unaligned_be16(x, p) put_unaligned(htobe16(x), (u16 *)(p))
#define put_unaligned_be24(x, p) (*(u8 *)(p) = (x) >> 16, put_unaligned_be16(x, (u8 *)(p) + 1))

static inline void memset16(u16 *to, u16 value, size_t count)
{
	while (count--)
		*to++ = value;
}

static inline void memset32(u32 *to, u32 value, size_t count)
{
	while (count--)
		*to++ = value;
}

static inline u32 bitrev32(u32 x)
{
#ifdef __aarch64__
	/* As the kernel does, so that the benchmark counts the same instructions. */
	asm("rbit %w0, %w0" : "+r" (x));

	return x;
#endif
	x = (x & 0x55555555) << 1 | (x >> 1 & 0x55555555);
	x = (x & 0x33333333) << 2 | (x >> 2 & 0x33333333);
	x = (x & 0x0f0f0f0f) << 4 | (x >> 4 & 0x0f0f0f0f);

	return __builtin_bswap32(x);
}

static inline const void *memchr_inv(const void *start, int byte, size_t len)
{
	const u8 *at;

	for (at = start; len; at++, len--)
		if (*at != (u8)byte)
			return at;

	return NULL;
}

static inline u32 crc32_le(u32 crc, const u8 *data, size_t len)
{
	int bit;

	while (len--)
		for (crc ^= *data++, bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (0xedb88320 & -(crc & 1));

	return crc;
}

#endif
