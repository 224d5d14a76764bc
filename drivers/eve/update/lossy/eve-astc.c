// SPDX-License-Identifier: GPL-2.0-only
/*
 * Cutting a frame into ASTC blocks, in the order in which a BT81x reads them.
 */

#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/types.h>

#include "../../../common/star-vector.h"
#include "../../../display/star-frame.h"
#include "eve-astc-fit.h"
#include "eve-astc-format.h"
#include "eve-astc.h"

/**
 * eve_astc_encode_block - encode one block, more slowly than in a run of tiles
 * @astc: the tables
 * @frame: in RGB565, RGB888, or XRGB8888 with any X
 * @column: of the block
 * @row: of the block
 * @out: gets %EVE_ASTC_BLOCK_BYTES
 */
void eve_astc_encode_block(const struct eve_astc *astc, const struct star_frame *frame,
			   unsigned int column, unsigned int row, u8 *out)
{
	unsigned int left = column * EVE_ASTC_SIDE, top = row * EVE_ASTC_SIDE;
	u8 padded[EVE_ASTC_PIXELS * 4] __aligned(8);
	unsigned int cpp = frame->cpp, i;
	const struct eve_astc_run run = { padded, EVE_ASTC_SIDE * cpp, cpp, 1 };

	for (i = 0; i < EVE_ASTC_PIXELS; i++) {
		const u8 *pixel = star_frame_at(frame,
						min(left + i % EVE_ASTC_SIDE, frame->width - 1),
						min(top + i / EVE_ASTC_SIDE, frame->height - 1));

		if (cpp == 4)
			memcpy(padded + 4 * i, pixel, 4);
		else if (cpp == 3)
			memcpy(padded + 3 * i, pixel, 3);
		else
			memcpy(padded + 2 * i, pixel, 2);
	}

	star_vector_call(eve_astc_fit, astc, &run, out);
}

/**
 * eve_astc_encode_tiles - encode a run of tiles in one band
 * @astc: the tables
 * @frame: in RGB565, RGB888, or XRGB8888 with any X
 * @tile: the first
 * @count: how many; they end at or before eve_astc_tiles() of the width
 * @band: below eve_astc_tiles() of the height
 * @out: gets %EVE_ASTC_TILE_BYTES for each tile
 *
 * Return: the number of bytes.
 */
size_t eve_astc_encode_tiles(const struct eve_astc *astc, const struct star_frame *frame,
			     unsigned int tile, unsigned int count, unsigned int band, u8 *out)
{
	unsigned int left = tile * EVE_ASTC_TILE_SIDE, top = band * EVE_ASTC_TILE_SIDE;
	struct eve_astc_run run = { .pitch = frame->width * frame->cpp, .cpp = frame->cpp };
	unsigned int inside = 0, i;

	if (top + EVE_ASTC_TILE_SIDE <= frame->height)
		inside = 2 * min(2 * count, (frame->width - left) / EVE_ASTC_SIDE);

	for (i = 0; i < inside; i += run.blocks) {
		run.pixels = star_frame_at(frame, left + i / 2 * EVE_ASTC_SIDE, top);
		run.blocks = min(inside - i, EVE_ASTC_RUN_BLOCKS);
		star_vector_call(eve_astc_fit, astc, &run, out + i * EVE_ASTC_BLOCK_BYTES);
	}

	for (; i < 4 * count; i++)
		eve_astc_encode_block(astc, frame, 2 * tile + i / 2, 2 * band + eve_astc_row(i),
				      out + i * EVE_ASTC_BLOCK_BYTES);

	return count * EVE_ASTC_TILE_BYTES;
}
