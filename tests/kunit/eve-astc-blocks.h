/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Blocks that reach each mode of the ASTC encoder and the limits of its
 * arithmetic, for the host and for KUnit.
 */

#ifndef TESTS_ASTC_BLOCKS_H
#define TESTS_ASTC_BLOCKS_H

#include <linux/minmax.h>
#include <linux/unaligned.h>

#include "../../drivers/display/star-frame.h"

static inline u32 astc_random(u32 *seed, u32 limit)
{
	*seed = *seed * 1664525 + 1013904223;

	return (*seed >> 12) % limit;
}

/* A line of eight values up to 16: level, a ramp, bars of any width, or anything. */
static inline void astc_random_profile(u8 *profile, u32 *seed)
{
	u32 kind = astc_random(seed, 5), bars = astc_random(seed, 256), i;

	for (i = 0; i < 8; i++)
		profile[i] = kind == 0 ? 16 : kind == 1 ? 2 * i :
			     kind == 2 ? astc_random(seed, 17) : 16 * (bars >> i & 1);
}

static inline void astc_paint_hard_block(const struct star_frame *frame, u32 left, u32 top,
					 u32 *seed)
{
	u32 noise = 1 << astc_random(seed, 2) * astc_random(seed, 9), range = astc_random(seed, 3);
	bool grey = !astc_random(seed, 3), chequered = astc_random(seed, 2);
	u8 across[8], down[8], ends[3][2];
	u32 x, y, i;

	astc_random_profile(across, seed);
	astc_random_profile(down, seed);
	for (i = 0; i < 3; i++) {
		ends[i][0] = range ? astc_random(seed, 256) : 255 * astc_random(seed, 2);
		ends[i][1] = ends[i][0] ^ (range ? astc_random(seed, range == 1 ? 4 : 256) : 255);
	}

	for (y = top; y < min(top + 8, frame->height); y++) {
		for (x = left; x < min(left + 8, frame->width); x++) {
			u32 a = across[x % 8], b = down[y % 8], c[3];
			u32 mix = a * b + (chequered ? (16 - a) * (16 - b) : 0);

			for (i = 0; i < 3; i++)
				c[i] = grey && i ? c[0] : astc_random(seed, noise) ^
				       (ends[i][0] * (256 - mix) + ends[i][1] * mix) / 256;
			if (frame->cpp == 2)
				put_unaligned_le16(c[0] >> 3 << 11 | c[1] >> 2 << 5 | c[2] >> 3,
						   star_frame_at(frame, x, y));
			else
				memcpy(star_frame_at(frame, x, y),
				       ((u8[]){ c[2], c[1], c[0], *seed }), frame->cpp);
		}
	}
}

static inline void astc_paint_hard_blocks(const struct star_frame *frame, u32 *seed)
{
	u32 x, y;

	for (y = 0; y < frame->height; y += 8)
		for (x = 0; x < frame->width; x += 8)
			astc_paint_hard_block(frame, x, y, seed);
}

#endif
