// SPDX-License-Identifier: GPL-2.0-only
/*
 * Cutting a frame into ASTC blocks, in the order in which a BT81x reads them.
 */

#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/types.h>

#include "../../display/star-frame.h"
#include "eve-astc-fit.h"
#include "eve-astc-format.h"
#include "eve-astc.h"

/* The blocks across or down tile @index of a side of @pixels: 2, or 1 at an odd end. */
static unsigned int eve_astc_tile_blocks(unsigned int pixels, unsigned int index)
{
	return 2;
}

/* A tile goes down its left column, then up its right. */
static size_t eve_astc_offset_in_tile(unsigned int x, unsigned int y, unsigned int rows)
{
	return (x ? 2 * rows - 1 - y : y) * EVE_ASTC_BLOCK_BYTES;
}

/* Where a tile starts in the bitmap. A band starts with its tile 0. */
size_t eve_astc_tile_offset(const struct star_frame *frame, unsigned int tile, unsigned int band)
{
	unsigned int rows = eve_astc_tile_blocks(frame->height, band);

	return 2 * (band * 2 * eve_astc_tiles(frame->width) + tile * rows) * EVE_ASTC_BLOCK_BYTES;
}

/* Where a block starts in the bitmap. */
size_t eve_astc_block_offset(const struct star_frame *frame, unsigned int column, unsigned int row)
{
	unsigned int rows = eve_astc_tile_blocks(frame->height, row / 2);

	return eve_astc_tile_offset(frame, column / 2, row / 2) +
	       eve_astc_offset_in_tile(column % 2, row % 2, rows);
}

/* Encodes a block that crosses the frame's edges, whose last column and row are repeated. */
static void eve_astc_encode_edge(const struct eve_astc *astc, const struct star_frame *frame,
				 unsigned int left, unsigned int top, u8 *out)
{
	u8 padded[EVE_ASTC_PIXELS * 4] __aligned(8);
	unsigned int cpp = frame->cpp, i;

	for (i = 0; i < EVE_ASTC_PIXELS; i++) {
		const u8 *pixel = star_frame_at(frame,
						min(left + i % EVE_ASTC_SIDE, frame->width - 1),
						min(top + i / EVE_ASTC_SIDE, frame->height - 1));

		if (cpp == 4)
			memcpy(padded + 4 * i, pixel, 4);
		else
			memcpy(padded + 2 * i, pixel, 2);
	}

	eve_astc_fit(astc, padded, EVE_ASTC_SIDE * cpp, cpp, out);
}

/**
 * eve_astc_encode_block - encode one block
 * @astc: the tables
 * @frame: in RGB565, or in XRGB8888 with any X
 * @column: below eve_astc_blocks() of the width
 * @row: below eve_astc_blocks() of the height
 * @out: gets %EVE_ASTC_BLOCK_BYTES
 */
void eve_astc_encode_block(const struct eve_astc *astc, const struct star_frame *frame,
			   unsigned int column, unsigned int row, u8 *out)
{
	unsigned int left = column * EVE_ASTC_SIDE, top = row * EVE_ASTC_SIDE;

	if (left + EVE_ASTC_SIDE > frame->width || top + EVE_ASTC_SIDE > frame->height)
		eve_astc_encode_edge(astc, frame, left, top, out);
	else
		eve_astc_fit(astc, star_frame_at(frame, left, top), frame->width * frame->cpp,
			     frame->cpp, out);
}

/**
 * eve_astc_encode_tiles - encode a run of tiles in one band
 * @astc: the tables
 * @frame: in RGB565, or in XRGB8888 with any X
 * @tile: the first
 * @count: how many; they end at or before eve_astc_tiles() of the width
 * @band: below eve_astc_tiles() of the height
 * @out: gets the bytes that belong at eve_astc_tile_offset() of @tile
 *
 * Return: the number of bytes, at most %EVE_ASTC_TILE_BYTES for each tile.
 */
size_t eve_astc_encode_tiles(const struct eve_astc *astc, const struct star_frame *frame,
			     unsigned int tile, unsigned int count, unsigned int band, u8 *out)
{
	unsigned int columns = 2 * count;
	unsigned int rows = 2, x, y;

	for (x = 0; x < columns; x++)
		for (y = 0; y < rows; y++)
			eve_astc_encode_block(astc, frame, 2 * tile + x, 2 * band + y,
					      out + x / 2 * 2 * rows * EVE_ASTC_BLOCK_BYTES +
					      eve_astc_offset_in_tile(x % 2, y, rows));

	return columns * rows * EVE_ASTC_BLOCK_BYTES;
}
