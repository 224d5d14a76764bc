// SPDX-License-Identifier: GPL-2.0-only
/*
 * The BT81x's ASTC bitmaps: where their blocks lie, and what the chip makes of them.
 */

#include "eve-chip.h"

#define FIRST_ASTC_FORMAT	0x93b0
/* With one partition, the bits that decide whether a block is legal. */
#define HEADER_MASK		0x1ffff
#define PARTITIONS_MASK		0x1800

enum { ORDER_TILES, ORDER_LINEAR, ORDER_TILE_ROWS, ORDER_TILE_COLUMNS };
enum { BROKEN_BLACK = 1, BROKEN_GARBAGE, BROKEN_INVISIBLE, BROKEN_WEIGHTS };
enum { ROUND_FLOAT16 = 1, ROUND_UP, ROUND_DOWN };

/* NULL if this value of BITMAP_EXT_FORMAT is not ASTC. */
const struct evem_footprint *evem_footprint(u32 ext_format)
{
	static const struct evem_footprint footprints[] = {
		{ 4, 4 }, { 5, 4 }, { 5, 5 }, { 6, 5 }, { 6, 6 }, { 8, 5 }, { 8, 6 }, { 8, 8 },
		{ 10, 5 }, { 10, 6 }, { 10, 8 }, { 10, 10 }, { 12, 10 }, { 12, 12 },
	};
	u32 i = ext_format - FIRST_ASTC_FORMAT;

	return i < ARRAY_SIZE(footprints) ? &footprints[i] : NULL;
}

static u32 evem_block_address(const struct evem *e, const struct evem_bitmap *b, u32 x, u32 y)
{
	/* By the order, then the row and the column within a tile. */
	static const u8 place[][2][2] = {
		[ORDER_TILES]		= { { 0, 3 }, { 1, 2 } },
		[ORDER_TILE_ROWS]	= { { 0, 1 }, { 2, 3 } },
		[ORDER_TILE_COLUMNS]	= { { 0, 2 }, { 1, 3 } },
	};
	u32 order = e->sw.astc_order, columns = b->stride / EVEM_ASTC_BYTES;
	u32 index = (y & ~1) * columns + 2 * (x & ~1);

	if (order == ORDER_LINEAR || (y | 1) >= b->rows)
		index = y * columns + x;
	else if ((x | 1) >= columns)
		index += y & 1;
	else
		index += place[order][y & 1][x & 1];

	return b->source + index * EVEM_ASTC_BYTES;
}

static u32 evem_step_colour(u32 argb, int step)
{
	u32 shift, out = argb & 0xff000000;

	for (shift = 0; shift < 24; shift += 8)
		out |= clamp((int)(argb >> shift & 0xff) + step, 0, 255) << shift;

	return out;
}

static void evem_decode_block(const struct evem *e, struct evem_block *block)
{
	const struct evem_footprint *f = block->footprint;
	u32 broken = e->sw.astc_broken, rounding = e->sw.astc_rounding, i;

	evem_astc_decode(block->data, f->width, f->height,
			 rounding == ROUND_FLOAT16 ? EVEM_ASTC_FLOAT16 : EVEM_ASTC_UNORM8,
			 block->texels);
	if (broken == BROKEN_WEIGHTS && evem_astc_is_constant(block->data))
		broken = 0;
	if (!broken && rounding < ROUND_UP)
		return;

	for (i = 0; i < f->width * f->height; i++) {
		u32 *texel = &block->texels[i];

		if (broken == BROKEN_BLACK)
			*texel = 0xff000000;
		else if (broken == BROKEN_INVISIBLE)
			*texel = 0;
		else if (broken)
			*texel = 0xff000000 | (*texel + i + 1) * 2654435761U >> 8;
		else
			*texel = evem_step_colour(*texel, rounding == ROUND_UP ? 1 : -1);
	}
}

/* The blocks of one row, or of one column, have different places in the cache. */
const u32 *evem_block_texels(struct evem *e, const struct evem_draw *d, u32 x, u32 y)
{
	const u8 *data = e->ram + evem_block_address(e, &d->bitmap, x, y);
	struct evem_block *block = &e->blocks[(x + y) % ARRAY_SIZE(e->blocks)];
	u32 quirks = e->sw.astc_broken << 8 | e->sw.astc_rounding;

	if (block->footprint != d->astc || block->quirks != quirks ||
	    get_unaligned_le64(block->data) != get_unaligned_le64(data) ||
	    get_unaligned_le64(block->data + 8) != get_unaligned_le64(data + 8)) {
		block->footprint = d->astc;
		block->quirks = quirks;
		memcpy(block->data, data, sizeof(block->data));
		evem_decode_block(e, block);
	}

	return block->texels;
}

bool evem_draws_astc(const struct evem *e, u32 address, u32 len)
{
	const struct evem_scene *scene = &e->scene;
	const struct evem_draw *d;

	for (d = scene->draw; scene->has_astc && d < scene->draw + scene->draws; d++)
		if (d->astc && evem_overlap(address, len, d->first, d->rows * d->row_bytes))
			return true;

	return false;
}

/* Encoders use few headers, so those found legal are remembered. */
static bool evem_blocks_legal(struct evem *e, const struct evem_draw *d)
{
	u32 legal[61], x, y;

	memset(legal, 0xff, sizeof(legal));
	for (y = d->blocks.y0; y < d->blocks.y1; y++) {
		for (x = d->blocks.x0; x < d->blocks.x1; x++) {
			u32 address = evem_block_address(e, &d->bitmap, x, y);
			const u8 *block = e->ram + address;
			u32 header = get_unaligned_le32(block) & HEADER_MASK;
			u32 *known = &legal[header % ARRAY_SIZE(legal)];
			const char *error;

			if (*known == header)
				continue;

			error = evem_astc_check(block, d->astc->width, d->astc->height);
			if (error) {
				if (e->sw.astc_strict)
					evem_violation(e, "astc-block", "at 0x%06x: %s", address,
						       error);
				return false;
			}
			if (!(header & PARTITIONS_MASK) && !evem_astc_is_constant(block))
				*known = header;
		}
	}

	return true;
}

/* Called whenever the chip draws its list. */
void evem_check_blocks(struct evem *e)
{
	struct evem_scene *scene = &e->scene;
	const struct evem_draw *d;

	if (!scene->has_astc || scene->blocks_checked)
		return;

	scene->blocks_checked = true;
	for (d = scene->draw; d < scene->draw + scene->draws; d++) {
		if (d->astc && !evem_blocks_legal(e, d)) {
			e->count.astc_errors++;
			return;
		}
	}
}
