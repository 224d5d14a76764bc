/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Choosing the mode, weights and endpoints for blocks of 8x8 pixels.
 */

#ifndef EVE_ASTC_FIT_H
#define EVE_ASTC_FIT_H

#include <linux/types.h>

#include "eve-astc-format.h"

/* A block takes under 3,000 instructions, or 5,000 on ARMv7, so this suits star_vector_call(). */
#define EVE_ASTC_RUN_BLOCKS	32U

/**
 * struct eve_astc_run - whole blocks, from the start of a tile along its band
 * @pixels: the top left one
 * @pitch: bytes from one row of pixels to the next
 * @cpp: 2 for RGB565, 3 for RGB888, 4 for XRGB8888
 * @blocks: at most %EVE_ASTC_RUN_BLOCKS
 */
struct eve_astc_run {
	const u8 *pixels;
	unsigned int pitch;
	unsigned int cpp;
	unsigned int blocks;
};

/* The row of a band's block @index. A tile goes down its left column, then up its right. */
static inline unsigned int eve_astc_row(unsigned int index)
{
	return (index ^ index / 2) % 2;
}

void eve_astc_fit(const struct eve_astc *astc, const struct eve_astc_run *run, u8 *out);
void eve_astc_fit_neon(const struct eve_astc *astc, const struct eve_astc_run *run, u8 *out);

#endif
