/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The operations of star-lanes.h, which describes them, on arm64 and ARMv7.
 */

#ifndef STAR_LANES_NEON_H
#define STAR_LANES_NEON_H

#include <linux/types.h>

#include "../compat/compat-neon.h"

#define STAR_LANES	8
#define star_lanes_t	int16x8_t
#define star_sum_t	int32x4_t

#define star_lanes_all		vdupq_n_s16
#define star_lanes_load		vld1q_s16
#define star_lanes_store	vst1q_s16
#define star_lanes_min		vminq_s16
#define star_lanes_max		vmaxq_s16
#define star_lanes_scale	vqrdmulhq_s16
#define star_sum_zero()		vdupq_n_s32(0)

static inline star_lanes_t star_lanes_first(s16 count)
{
	const star_lanes_t lane = { 0, 1, 2, 3, 4, 5, 6, 7 };

	return (lane - count) >> 15;
}

static inline void star_lanes_store_u8(u8 *to, star_lanes_t a)
{
	vst1_u8(to, vmovn_u16((uint16x8_t)a));
}

static inline void star_lanes_load_xrgb8888(const u8 *from, star_lanes_t *rgb)
{
	uint8x8x4_t bytes = vld4_u8(from);

	rgb[0] = (star_lanes_t)vmovl_u8(bytes.val[2]);
	rgb[1] = (star_lanes_t)vmovl_u8(bytes.val[1]);
	rgb[2] = (star_lanes_t)vmovl_u8(bytes.val[0]);
}

static inline void star_lanes_load_rgb888(const u8 *from, star_lanes_t *rgb)
{
	uint8x8x3_t bytes = vld3_u8(from);

	rgb[0] = (star_lanes_t)vmovl_u8(bytes.val[2]);
	rgb[1] = (star_lanes_t)vmovl_u8(bytes.val[1]);
	rgb[2] = (star_lanes_t)vmovl_u8(bytes.val[0]);
}

static inline star_lanes_t star_lanes_load_le16(const u8 *from)
{
	return (star_lanes_t)vld1q_u8(from);
}

static inline star_sum_t star_sum_add_product(star_sum_t sum, star_lanes_t a, star_lanes_t b)
{
	sum = vmlal_s16(sum, vget_low_s16(a), vget_low_s16(b));

#ifdef __aarch64__
	return vmlal_high_s16(sum, a, b);
#else
	return vmlal_s16(sum, vget_high_s16(a), vget_high_s16(b));
#endif
}

#ifdef __arm__
/* ARMv7 has no operations across a register, only on neighbouring lanes. */
static inline int star_lanes_most(star_lanes_t a)
{
	int16x4_t half = vmax_s16(vget_low_s16(a), vget_high_s16(a));

	half = vpmax_s16(half, half);

	return vget_lane_s16(vpmax_s16(half, half), 0);
}

static inline int star_lanes_least(star_lanes_t a)
{
	return ~star_lanes_most(~a);
}

static inline int star_sum_total(star_sum_t sum)
{
	int32x2_t half = vadd_s32(vget_low_s32(sum), vget_high_s32(sum));

	return vget_lane_s32(vpadd_s32(half, half), 0);
}

#define star_lanes_total(a)	star_sum_total(vpaddlq_s16(a))
#else
#define star_lanes_most		vmaxvq_s16
#define star_lanes_least	vminvq_s16
#define star_lanes_total	vaddlvq_s16
#define star_sum_total		vaddvq_s32
#endif

/* Three perfect shuffles of 64 numbers exchange their rows and columns. */
static inline void star_lanes_transpose(s16 *to, const s16 *from)
{
	int16x8x2_t a = vzipq_s16(vld1q_s16(from), vld1q_s16(from + 32));
	int16x8x2_t b = vzipq_s16(vld1q_s16(from + 8), vld1q_s16(from + 40));
	int16x8x2_t c = vzipq_s16(vld1q_s16(from + 16), vld1q_s16(from + 48));
	int16x8x2_t d = vzipq_s16(vld1q_s16(from + 24), vld1q_s16(from + 56));
	int i;

#pragma GCC unroll 2
	for (i = 0; i < 2; i++, to += 32) {
		int16x8x2_t even = vzipq_s16(a.val[i], c.val[i]);
		int16x8x2_t odd = vzipq_s16(b.val[i], d.val[i]);
		int16x8x2_t first = vzipq_s16(even.val[0], odd.val[0]);
		int16x8x2_t second = vzipq_s16(even.val[1], odd.val[1]);

		vst1q_s16(to, first.val[0]);
		vst1q_s16(to + 8, first.val[1]);
		vst1q_s16(to + 16, second.val[0]);
		vst1q_s16(to + 24, second.val[1]);
	}
}

#define STAR_BYTES		16
#define star_bytes_t		uint8x16_t
#define star_bytes_load		vld1q_u8
#define star_bytes_store	vst1q_u8

static __always_inline void star_bytes_fetch(star_bytes_t *to, const u8 *from, size_t size)
{
	size_t i;

#pragma GCC unroll 4
	for (i = 0; i < size / STAR_BYTES; i++)
		to[i] = vld1q_u8(from + i * STAR_BYTES);
}

static inline bool star_bytes_any(star_bytes_t a)
{
	return (u64)vqmovn_u64((uint64x2_t)a);
}

#ifdef __arm__
static inline u8 star_bytes_most(star_bytes_t a)
{
	return star_lanes_most((star_lanes_t)vmovl_u8(vmax_u8(vget_low_u8(a), vget_high_u8(a))));
}
#else
#define star_bytes_most		vmaxvq_u8
#endif

#endif
