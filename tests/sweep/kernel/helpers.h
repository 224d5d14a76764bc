/* SPDX-License-Identifier: GPL-2.0-only */
/* The configuration, and pure helpers beyond those of tests/host/kernel.h. */

#ifndef SWEEP_HELPERS_H
#define SWEEP_HELPERS_H

/* So that it is no error if that file defines one of these too. */
#pragma GCC system_header

#define IS_ENABLED(option)		(option)
#define CONFIG_DRM_CLIENT_SETUP		1
#define CONFIG_DRM_GEM_DMA_HELPER	1
#define CONFIG_GPIOLIB			1
#define CONFIG_OF			1
#define CONFIG_PWM			1
#define CONFIG_SERIAL_DEV_BUS		1
#define CONFIG_SPI_MASTER		1
#define STAR_HAVE_DRM_ATOMIC_COMMIT
#define STAR_HAVE_SERDEV_SHUTDOWN

#define __init
#define __exit
#define __must_check		__attribute__((__warn_unused_result__))
#define __cleanup(function)	__attribute__((__cleanup__(function)))
#define __free(kind)		__cleanup(free_##kind)
#define PASTE_TOKENS(a, b)	a##b
#define PASTE(a, b)		PASTE_TOKENS(a, b)
#define WRITE_ONCE(x, value)	((x) = (value))
#define BUILD_BUG_ON(x)		static_assert(!(x))

typedef unsigned long kernel_ulong_t;

#define EPROBE_DEFER		517
#define ERR_PTR(err)		((void *)(long)(err))
#define ERR_CAST(p)		((void *)(p))
#define PTR_ERR(p)		((long)(p))
#define IS_ERR(p)		((unsigned long)(p) >= -4095UL)
#define IS_ERR_OR_NULL(p)	(!(p) || IS_ERR(p))
#define PTR_ERR_OR_ZERO(p)	({ const void *maybe = (p); IS_ERR(maybe) ? PTR_ERR(maybe) : 0; })

#define abs(x)			({ __auto_type signed_x = (x); signed_x < 0 ? -signed_x : signed_x; })
#define min3(a, b, c)		min(min(a, b), c)
#define max3(a, b, c)		max(max(a, b), c)
#define min_not_zero(a, b)	(!(a) ? (b) : !(b) ? (a) : min(a, b))
#define ilog2(x)		(fls64(x) - 1)
#define hweight16(x)		hweight32((u16)(x))
#define hweight64(x)		((unsigned int)__builtin_popcountll(x))

#define DECLARE_BITMAP(name, bits) unsigned long name[DIV_ROUND_UP(bits, BITS_PER_LONG)]
#define __set_bit(n, map)	((map)[(n) / BITS_PER_LONG] |= BIT((n) % BITS_PER_LONG))
#define __clear_bit(n, map)	((map)[(n) / BITS_PER_LONG] &= ~BIT((n) % BITS_PER_LONG))
#define test_bit(n, map)	((map)[(n) / BITS_PER_LONG] >> (n) % BITS_PER_LONG & 1)
#define bitmap_empty(map, bits)	(!memchr_inv(map, 0, (bits) / BITS_PER_BYTE))

#define str_on_off(x)		((x) ? "on" : "off")
#define str_yes_no(x)		((x) ? "yes" : "no")
#define str_plural(n)		((n) == 1 ? "" : "s")
#define strscpy(to, from, ...)	copy_string(to, from, (sizeof(to), ##__VA_ARGS__))
#define scnprintf(to, size, ...) ({ size_t room = (size); \
	(int)min_t(size_t, snprintf(to, room, __VA_ARGS__), room ? room - 1 : 0); })

/* A bit at a time, the CRC would take nine tenths of an EVE's trial. */
u32 crc32_by_table(u32 crc, const void *data, size_t len);
#define crc32_le		crc32_by_table

static inline ssize_t copy_string(char *to, const char *from, size_t size)
{
	size_t len = min(strlen(from), size - 1);

	memcpy(to, from, len);
	to[len] = '\0';

	return from[len] ? -E2BIG : (ssize_t)len;
}

static inline int match_string(const char *const *array, size_t count, const char *string)
{
	for (size_t i = 0; i < count && array[i]; i++)
		if (!strcmp(array[i], string))
			return i;

	return -EINVAL;
}

#endif
