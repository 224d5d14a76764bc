// SPDX-License-Identifier: GPL-2.0-only
/*
 * Cutting a frame into ASTC blocks, in the order in which a BT81x reads them.
 */

#include <linux/minmax.h>
#include <linux/types.h>

#include "../../display/star-frame.h"
#include "eve-astc-fit.h"
#include "eve-astc-format.h"
#include "eve-astc.h"

/* The blocks across or down tile @index of a side of @pixels: 2, or 1 at an odd end. */
static unsigned int eve_astc_tile_blocks(unsigned int pixels, unsigned int index)
{
	return min(eve_astc_blocks(pixels) - 2 * index, 2U);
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

	return 2 * (band * eve_astc_blocks(frame->width) + tile * rows) * EVE_ASTC_BLOCK_BYTES;
}

/* Where a block starts in the bitmap. */
size_t eve_astc_block_offset(const struct star_frame *frame, unsigned int column, unsigned int row)
{
	unsigned int rows = eve_astc_tile_blocks(frame->height, row / 2);

	return eve_astc_tile_offset(frame, column / 2, row / 2) +
	       eve_astc_offset_in_tile(column % 2, row % 2, rows);
}

/**
 * eve_astc_encode_block - encode one block
 * @astc: the tables
 * @frame: in RGB565
 * @column: below eve_astc_blocks() of the width
 * @row: below eve_astc_blocks() of the height
 * @out: gets %EVE_ASTC_BLOCK_BYTES
 *
 * Beyond the frame's edges, its last column and row are repeated.
 */
void eve_astc_encode_block(const struct eve_astc *astc, const struct star_frame *frame,
			   unsigned int column, unsigned int row, u8 *out)
{
	unsigned int left = column * EVE_ASTC_SIDE, top = row * EVE_ASTC_SIDE, x, y;
	unsigned int last_x = frame->width - 1 - left, last_y = frame->height - 1 - top;
	const __le16 *pixels = star_frame_at(frame, left, top);
	unsigned int pitch = frame->width;
	__le16 padded[EVE_ASTC_PIXELS];

	if (min(last_x, last_y) < EVE_ASTC_SIDE - 1) {
		for (y = 0; y < EVE_ASTC_SIDE; y++)
			for (x = 0; x < EVE_ASTC_SIDE; x++)
				padded[y * EVE_ASTC_SIDE + x] =
					pixels[min(y, last_y) * pitch + min(x, last_x)];
		pixels = padded;
		pitch = EVE_ASTC_SIDE;
	}

	eve_astc_fit(astc, pixels, pitch, out);
}

/**
 * eve_astc_encode_tile - encode one tile
 * @astc: the tables
 * @frame: in RGB565
 * @tile: below eve_astc_tiles() of the width
 * @band: below eve_astc_tiles() of the height
 * @out: gets the bytes that belong at eve_astc_tile_offset()
 *
 * Return: the number of bytes, at most %EVE_ASTC_TILE_BYTES.
 */
size_t eve_astc_encode_tile(const struct eve_astc *astc, const struct star_frame *frame,
			    unsigned int tile, unsigned int band, u8 *out)
{
	unsigned int columns = eve_astc_tile_blocks(frame->width, tile);
	unsigned int rows = eve_astc_tile_blocks(frame->height, band);
	unsigned int x, y;

	for (y = 0; y < rows; y++)
		for (x = 0; x < columns; x++)
			eve_astc_encode_block(astc, frame, 2 * tile + x, 2 * band + y,
					      out + eve_astc_offset_in_tile(x, y, rows));

	return columns * rows * EVE_ASTC_BLOCK_BYTES;
}

/**
 * eve_astc_encode_band - encode one row of tiles
 * @astc: the tables
 * @frame: in RGB565
 * @band: below eve_astc_tiles() of the height
 * @out: gets the bytes that belong at eve_astc_tile_offset() of tile 0
 *
 * Return: the number of bytes, at most %EVE_ASTC_TILE_BYTES for each tile across.
 */
size_t eve_astc_encode_band(const struct eve_astc *astc, const struct star_frame *frame,
			    unsigned int band, u8 *out)
{
	unsigned int tile;
	size_t size = 0;

	for (tile = 0; tile < eve_astc_tiles(frame->width); tile++)
		size += eve_astc_encode_tile(astc, frame, tile, band, out + size);

	return size;
}
