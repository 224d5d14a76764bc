/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What star-strip.c does to one cell of XRGB8888, in NEON and two pixels to a word.
 *
 * Dithering first scales a colour to the levels that RGB565 has, since the glass
 * repeats the top bits below. It then adds a threshold and drops the low bits.
 * The threshold depends on x alone, so that lines which scroll stay equal.
 */

#ifndef STAR_CELL_H
#define STAR_CELL_H

#include <linux/compiler.h>
#include <linux/limits.h>
#include <linux/unaligned.h>

#include "../common/star-lanes.h"
#include "star-pixels.h"
#include "star-strip.h"

/*
 * For red and blue, a byte for each pixel from the lowest on. Green takes them
 * upside down and halved, which keeps the brightness more even.
 */
#define STAR_THRESHOLDS		0x0703050106020400ULL
#define STAR_RGB		0x00ffffff00ffffffULL

/* Of two pairs of pixels, bits in the half whose pixels differ by more than %STAR_GENTLE. */
static __always_inline u64 star_pair_steep(u64 a, u64 b)
{
	const u64 ones = 0x0001010100010101ULL;
	u64 steps = (a | ~STAR_RGB) + STAR_GENTLE * ones - (b & STAR_RGB) - (ones << 8 & ~STAR_RGB);
	/* A step from near 0 to near 255 would wrap round, and look gentle. */
	u64 wraps = (a ^ b) & ~(a ^ a << 1) & 0x80 * ones;

	return ((steps | (steps + (7 - 2 * STAR_GENTLE) * ones)) & 0xf8 * ones) | wraps;
}

#if STAR_LANES > 1

/* The most that a pixel differs from the one on its left, or any more if that is not gentle. */
static __always_inline unsigned int star_cell_step(const u8 *cell, u32 left)
{
	uint8x16_t first = vld1q_u8(cell);
	uint8x16_t most = vabdq_u8(first, vextq_u8((uint8x16_t)vdupq_n_s32(left), first, 12));

	most = vmaxq_u8(most, vabdq_u8(vld1q_u8(cell + 16), vld1q_u8(cell + 12)));
	most = vmaxq_u8(most, vabdq_u8(vld1q_u8(cell + 32), vld1q_u8(cell + 28)));
	most = vmaxq_u8(most, vabdq_u8(vld1q_u8(cell + 48), vld1q_u8(cell + 44)));

	return star_bytes_most(most & (uint8x16_t)vdupq_n_s32(0xffffff));
}

/* Dither the pixels of @bgr that are set in @mask. See star_cell_convert(). */
static __always_inline void star_cell_store(u8 *to, u8 *smooth, uint8x16x4_t bgr, uint8x16_t mask)
{
	uint8x16_t thresholds = (uint8x16_t)vdupq_n_u64(STAR_THRESHOLDS);
	uint8x16_t blue = bgr.val[0], green = bgr.val[1], red = bgr.val[2];
	uint8x16x2_t packed;

	if (smooth) {
		uint8x16x3_t seen = { {
			(blue & mask) | (vsriq_n_u8(blue, blue, 5) & ~mask),
			(green & mask) | (vsriq_n_u8(green, green, 6) & ~mask),
			(red & mask) | (vsriq_n_u8(red, red, 5) & ~mask),
		} };

		vst3q_u8(smooth, seen);
	}

	blue += (thresholds - (blue >> 5)) & mask;
	green += (((thresholds ^ 7) >> 1) - (green >> 6)) & mask;
	red += (thresholds - (red >> 5)) & mask;
	packed.val[0] = vsriq_n_u8(green << 3, blue, 3);
	packed.val[1] = vsriq_n_u8(red, green, 5);
	vst2q_u8(to, packed);
}

/* Store a cell as RGB565, and if @smooth is given there too; see star_update_smooth(). */
static __always_inline void star_cell_convert(u8 *to, u8 *smooth, const u8 *cell, const bool dither)
{
	star_cell_store(to, smooth, vld4q_u8(cell), dither ? ~(uint8x16_t){} : (uint8x16_t){});
}

/* Likewise, and dither the pixels that are within a gentle step of @colour. */
static __always_inline void star_cell_convert_like(u8 *to, u8 *smooth, const u8 *cell, u32 colour)
{
	uint8x16x4_t bgr = vld4q_u8(cell);
	uint8x16_t most = vmaxq_u8(vabdq_u8(bgr.val[0], vdupq_n_u8(colour)),
				   vabdq_u8(bgr.val[1], vdupq_n_u8(colour >> 8)));

	most = vmaxq_u8(most, vabdq_u8(bgr.val[2], vdupq_n_u8(colour >> 16)));
	star_cell_store(to, smooth, bgr, (uint8x16_t)(most <= STAR_GENTLE));
}

#else

static __always_inline unsigned int star_cell_step(const u8 *cell, u32 left)
{
	u64 before = left, flat = before << 32 | before, differ = 0;
	int i;

#pragma GCC unroll 8
	for (i = 0; i < STAR_CELL / 2; i++)
		differ |= get_unaligned_le64(cell + 8 * i) ^ flat;
	if (!(differ & STAR_RGB))
		return 0;

#pragma GCC unroll 8
	for (i = 0; i < STAR_CELL / 2; i++) {
		u64 pair = get_unaligned_le64(cell + 8 * i);

		if (star_pair_steep(pair, pair << 32 | before))
			return STAR_GENTLE + 1;
		before = pair >> 32;
	}

	return STAR_GENTLE;
}

/* Store the pair of pixels at @index in a cell, and dither those that are set in @mask. */
static __always_inline void star_pair_store(u8 *to, u8 *smooth, int index, u64 pair, u64 mask)
{
	const u64 red_blue = 0x0007000700070007ULL, green = 0x0000030000000300ULL;
	u64 tops = (pair >> 5 & red_blue) | (pair >> 6 & green);
	u64 thresholds = STAR_THRESHOLDS >> index % 4 * 16;

	thresholds = (thresholds & 0xff) | (thresholds & 0xff00) << 24;
	thresholds = thresholds * 0x10001 | (~thresholds << 7 & green);

	if (smooth) {
		u64 seen = (pair & (mask | ~(red_blue | green))) | (tops & ~mask);

		/* The next pixel overwrites each X byte, but there is none after the last. */
		smooth += 2 * STAR_SOURCE_CPP * index;
		put_unaligned_le32(seen, smooth);
		if (index < STAR_CELL / 2 - 1)
			put_unaligned_le32(seen >> 32, smooth + STAR_SOURCE_CPP);
		else
			put_unaligned_le32((seen >> 24 & ~0xff) | (seen >> 16 & 0xff), smooth + 2);
	}
	put_unaligned_le32(star_pack_pair(pair - (tops & mask) + (thresholds & mask)),
			   to + 4 * index);
}

static __always_inline void star_cell_convert(u8 *to, u8 *smooth, const u8 *cell, const bool dither)
{
	int i;

#pragma GCC unroll 8
	for (i = 0; i < STAR_CELL / 2; i++)
		star_pair_store(to, smooth, i, get_unaligned_le64(cell + 8 * i),
				dither ? U64_MAX : 0);
}

static __always_inline void star_cell_convert_like(u8 *to, u8 *smooth, const u8 *cell, u32 colour)
{
	int i;

#pragma GCC unroll 8
	for (i = 0; i < STAR_CELL / 2; i++) {
		u64 pair = get_unaligned_le64(cell + 8 * i);
		u64 steep = star_pair_steep(pair, (u64)colour << 32 | colour);

		star_pair_store(to, smooth, i, pair,
				((u32)steep ? 0 : U32_MAX) | (steep >> 32 ? 0 : ~0ULL << 32));
	}
}

#endif

#endif
