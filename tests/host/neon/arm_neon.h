/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The NEON operations that the drivers use, lane by lane, so that their vector
 * build runs on any host. KUnit runs it on the real instructions.
 */

#ifdef __ARM_NEON
#include_next <arm_neon.h>
#elif !defined(HOST_ARM_NEON_H)
#define HOST_ARM_NEON_H

typedef u8 uint8x8_t __attribute__((__vector_size__(8)));
typedef u8 uint8x16_t __attribute__((__vector_size__(16)));
typedef s16 int16x4_t __attribute__((__vector_size__(8)));
typedef s16 int16x8_t __attribute__((__vector_size__(16)));
typedef u16 uint16x8_t __attribute__((__vector_size__(16)));
typedef s32 int32x4_t __attribute__((__vector_size__(16)));
typedef u32 uint32x2_t __attribute__((__vector_size__(8)));
typedef u64 uint64x2_t __attribute__((__vector_size__(16)));
typedef struct { uint8x16_t val[2]; } uint8x16x2_t;
typedef struct { uint8x8_t val[3]; } uint8x8x3_t;
typedef struct { uint8x16_t val[3]; } uint8x16x3_t;
typedef struct { uint8x16_t val[4]; } uint8x16x4_t;
typedef struct { uint8x8_t val[4]; } uint8x8x4_t;
typedef struct { int16x8_t val[2]; } int16x8x2_t;

/* Only loads and stores touch memory; the sanitizers would slow the rest for nothing. */
#define NEON_PURE static inline __attribute__((__no_sanitize__("address", "undefined")))

/* Returns a vector of @type whose lane i is @lane. */
#define NEON_MAP(type, lane) ({						\
	type result;							\
	_Pragma("GCC unroll 16")					\
	for (int i = 0; i < sizeof(result) / sizeof(result[0]); i++)	\
		result[i] = (lane);					\
	result;								\
})

#define NEON_LOAD(type, from)	({ type loaded; memcpy(&loaded, from, sizeof(loaded)); loaded; })
#define NEON_STORE(to, a)	({ typeof(a) stored = (a); memcpy(to, &stored, sizeof(stored)); })

#define vld1q_u8(from)		NEON_LOAD(uint8x16_t, from)
#define vld1q_s16(from)		NEON_LOAD(int16x8_t, from)
#define vst1_u8(to, a)		NEON_STORE(to, a)
#define vst1q_s16(to, a)	NEON_STORE(to, a)
#define vmovl_u8(a)		__builtin_convertvector(a, uint16x8_t)
#define vmovn_u16(a)		__builtin_convertvector(a, uint8x8_t)
#define vdupq_n_s16(value)	((int16x8_t){} + (s16)(value))
#define vdupq_n_s32(value)	((int32x4_t){} + (s32)(value))

static inline uint8x8x4_t vld4_u8(const u8 *from)
{
	uint8x8x4_t bytes;

	for (int n = 0; n < 4; n++)
		bytes.val[n] = NEON_MAP(uint8x8_t, from[4 * i + n]);

	return bytes;
}

NEON_PURE int16x4_t vget_low_s16(int16x8_t a)
{
	return __builtin_shufflevector(a, a, 0, 1, 2, 3);
}

NEON_PURE int16x4_t vget_high_s16(int16x8_t a)
{
	return __builtin_shufflevector(a, a, 4, 5, 6, 7);
}

NEON_PURE int16x8x2_t vzipq_s16(int16x8_t a, int16x8_t b)
{
	return (int16x8x2_t){ { __builtin_shufflevector(a, b, 0, 8, 1, 9, 2, 10, 3, 11),
				__builtin_shufflevector(a, b, 4, 12, 5, 13, 6, 14, 7, 15) } };
}

NEON_PURE int16x8_t vminq_s16(int16x8_t a, int16x8_t b)
{
	return b ^ ((a ^ b) & (a < b));
}

NEON_PURE int16x8_t vmaxq_s16(int16x8_t a, int16x8_t b)
{
	return b ^ ((a ^ b) & (a > b));
}

NEON_PURE int16x8_t vqrdmulhq_s16(int16x8_t a, int16x8_t b)
{
	return NEON_MAP(int16x8_t, min((a[i] * b[i] + 0x4000) >> 15, S16_MAX));
}

NEON_PURE int32x4_t vmlal_s16(int32x4_t sum, int16x4_t a, int16x4_t b)
{
	return sum + __builtin_convertvector(a, int32x4_t) * __builtin_convertvector(b, int32x4_t);
}

NEON_PURE s16 vmaxvq_s16(int16x8_t a)
{
	s16 most = a[0];

	for (int i = 1; i < 8; i++)
		most = max(most, a[i]);

	return most;
}

NEON_PURE s16 vminvq_s16(int16x8_t a)
{
	return ~vmaxvq_s16(~a);
}

NEON_PURE s32 vaddlvq_s16(int16x8_t a)
{
	return a[0] + a[1] + a[2] + a[3] + a[4] + a[5] + a[6] + a[7];
}

NEON_PURE s32 vaddvq_s32(int32x4_t a)
{
	return a[0] + a[1] + a[2] + a[3];
}

#define vst1q_u8(to, a)		NEON_STORE(to, a)
#define vdupq_n_u8(value)	((uint8x16_t){} + (u8)(value))
#define vdupq_n_u64(value)	((uint64x2_t){} + (u64)(value))

NEON_PURE uint8x16x2_t vuzpq_u8(uint8x16_t a, uint8x16_t b)
{
	return (uint8x16x2_t){ {
		__builtin_shufflevector(a, b, 0, 2, 4, 6, 8, 10, 12, 14,
					16, 18, 20, 22, 24, 26, 28, 30),
		__builtin_shufflevector(a, b, 1, 3, 5, 7, 9, 11, 13, 15,
					17, 19, 21, 23, 25, 27, 29, 31),
	} };
}

static inline uint8x16x4_t vld4q_u8(const u8 *from)
{
	uint8x16x2_t low = vuzpq_u8(vld1q_u8(from), vld1q_u8(from + 16));
	uint8x16x2_t high = vuzpq_u8(vld1q_u8(from + 32), vld1q_u8(from + 48));
	uint8x16x2_t even = vuzpq_u8(low.val[0], high.val[0]);
	uint8x16x2_t odd = vuzpq_u8(low.val[1], high.val[1]);

	return (uint8x16x4_t){ { even.val[0], odd.val[0], even.val[1], odd.val[1] } };
}

static inline void vst2q_u8(u8 *to, uint8x16x2_t a)
{
	vst1q_u8(to, __builtin_shufflevector(a.val[0], a.val[1], 0, 16, 1, 17, 2, 18, 3, 19,
					     4, 20, 5, 21, 6, 22, 7, 23));
	vst1q_u8(to + 16, __builtin_shufflevector(a.val[0], a.val[1], 8, 24, 9, 25, 10, 26, 11, 27,
						  12, 28, 13, 29, 14, 30, 15, 31));
}

static inline uint8x8x3_t vld3_u8(const u8 *from)
{
	uint8x8x3_t bytes;

	for (int n = 0; n < 3; n++)
		bytes.val[n] = NEON_MAP(uint8x8_t, from[3 * i + n]);

	return bytes;
}

static inline void vst3q_u8(u8 *to, uint8x16x3_t a)
{
	for (int i = 0; i < 16; i++)
		for (int n = 0; n < 3; n++)
			*to++ = a.val[n][i];
}

NEON_PURE uint8x16_t vextq_u8(uint8x16_t a, uint8x16_t b, int n)
{
	return NEON_MAP(uint8x16_t, i + n < 16 ? a[(i + n) % 16] : b[(i + n) % 16]);
}

NEON_PURE uint8x16_t vbslq_u8(uint8x16_t mask, uint8x16_t a, uint8x16_t b)
{
	return (a & mask) | (b & ~mask);
}

NEON_PURE uint8x16_t vmaxq_u8(uint8x16_t a, uint8x16_t b)
{
	return vbslq_u8((uint8x16_t)(a > b), a, b);
}

NEON_PURE uint8x16_t vabdq_u8(uint8x16_t a, uint8x16_t b)
{
	return vbslq_u8((uint8x16_t)(a > b), a - b, b - a);
}

NEON_PURE uint8x16_t vsriq_n_u8(uint8x16_t a, uint8x16_t b, int n)
{
	return vbslq_u8(vdupq_n_u8(0xff >> n), b >> n, a);
}

NEON_PURE uint32x2_t vqmovn_u64(uint64x2_t a)
{
	return NEON_MAP(uint32x2_t, min(a[i], U32_MAX));
}

NEON_PURE u8 vmaxvq_u8(uint8x16_t a)
{
	int16x8_t halves = (int16x8_t)a;

	return vmaxvq_s16(vmaxq_s16(halves & 0xff, halves >> 8 & 0xff));
}

#endif
