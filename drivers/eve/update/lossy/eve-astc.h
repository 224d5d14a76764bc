/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Frames as ASTC bitmaps of 8x8 blocks, laid out for a BT81x.
 * Pure functions: this also compiles on the host.
 *
 * Blocks lie in tiles of 2x2, and a row of tiles is a band. Tiles are always
 * whole: beyond a frame's edges, its last column and row are repeated.
 * A block's bytes depend on its own pixels alone.
 *
 * Calls run one way: eve-astc.c (layout), eve-astc-fit.c (the search, built
 * twice), eve-astc-format.c (the bits). Call eve_astc_init() before anything
 * here that takes the tables.
 */

#ifndef EVE_ASTC_H
#define EVE_ASTC_H

#include <linux/math.h>
#include <linux/types.h>

#include "../../../display/star-frame.h"
#include "eve-astc-fit.h"
#include "eve-astc-format.h"

#define EVE_ASTC_TILE_SIDE	(2 * EVE_ASTC_SIDE)
#define EVE_ASTC_TILE_BYTES	(4 * EVE_ASTC_BLOCK_BYTES)

/* The blocks that cover a width or a height. */
static inline unsigned int eve_astc_blocks(unsigned int pixels)
{
	return DIV_ROUND_UP(pixels, EVE_ASTC_SIDE);
}

/* The tiles that cover a width, or the bands that cover a height. */
static inline unsigned int eve_astc_tiles(unsigned int pixels)
{
	return DIV_ROUND_UP(pixels, EVE_ASTC_TILE_SIDE);
}

void eve_astc_encode_block(const struct eve_astc *astc, const struct star_frame *frame,
			   unsigned int column, unsigned int row, u8 *out);
size_t eve_astc_encode_tiles(const struct eve_astc *astc, const struct star_frame *frame,
			     unsigned int tile, unsigned int count, unsigned int band, u8 *out);

/* Blocks with known pixels prove that a chip draws what the encoder means. */

/* One block for each mode, then one of a single colour. */
#define EVE_ASTC_PROOF_BLOCKS		(EVE_ASTC_MODES + 1)

/* Correct decoders differ by this in a channel, as they may round to 8 bits or truncate. */
#define EVE_ASTC_PROOF_TOLERANCE	1

void eve_astc_proof_block(unsigned int index, u8 *out, u32 *pixels);

#endif
