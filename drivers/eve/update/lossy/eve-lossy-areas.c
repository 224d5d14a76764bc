// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which tiles of a frame are lossy. Changed tiles that touch form an area, and
 * the costliest areas become lossy until the frame is fast enough. So a counter
 * or a spinner beside a video stays exact.
 */

#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "eve-lossy.h"

/* Whether the row of a block at @x differs between two rows of pixels. */
static bool eve_lossy_block_differs(const u8 *next, const u8 *glass, unsigned int x,
				    unsigned int width)
{
	next += x * 2;
	glass += x * 2;
	if (x + EVE_ASTC_SIDE > width)
		return memcmp(next, glass, (width - x) * 2);

	return eve_word_differs(next, glass, 0) || eve_word_differs(next, glass, 1);
}

/* Mark the blocks that change in the rows from @top to before @end, which are one row of blocks. */
static void eve_lossy_find_in_rows(struct eve_tile *tiles, const struct star_update *update,
				   unsigned int top, unsigned int end)
{
	unsigned int width = update->next.width, stride = width * 2, x, y;
	struct star_span span = {};

	for (y = top; y < end; y++)
		star_span_extend(&span, update->rows[y].damage.x1, update->rows[y].damage.x2);

	for (x = round_down(span.x1, EVE_ASTC_SIDE); x < span.x2; x += EVE_ASTC_SIDE) {
		const u8 *next = star_frame_at(&update->next, 0, top);
		const u8 *glass = star_frame_at(&update->glass, 0, top);

		for (y = top; y < end; y++, next += stride, glass += stride) {
			if (eve_lossy_block_differs(next, glass, x, width)) {
				tiles[x / EVE_LAYER_TILE].changed |= eve_block_bit(x, top);
				break;
			}
		}
	}
}

/* Set &eve_tile.changed for a new frame. */
void eve_lossy_find_changes(struct eve_lossy *lossy, const struct star_update *update)
{
	unsigned int columns = eve_lossy_grid(lossy)->columns, count = eve_lossy_tiles(lossy), i, y;

	for (i = 0; i < count; i++) {
		lossy->tiles[i].changed = 0;
		lossy->tiles[i].in_area = false;
	}

	for (y = round_down(update->y1, EVE_ASTC_SIDE); y < update->y2; y += EVE_ASTC_SIDE)
		eve_lossy_find_in_rows(lossy->tiles + y / EVE_LAYER_TILE * columns, update, y,
				       min(y + EVE_ASTC_SIDE, update->next.height));
}

/* Send a tile's change in the layer, and leave its exact pixels as they are. */
void eve_lossy_cover(struct eve_lossy *lossy, unsigned int index)
{
	struct eve_tile *tile = &lossy->tiles[index];

	tile->lossy |= tile->changed;
	tile->changed_at = lossy->now_ms;
	tile->encode = true;
	lossy->outdated[index] = tile->lossy;
}

/* Have a tile exact after this frame. */
void eve_lossy_uncover(struct eve_lossy *lossy, unsigned int index)
{
	struct eve_tile *tile = &lossy->tiles[index];

	if (!tile->lossy)
		return;

	tile->refine |= !!lossy->outdated[index];
	tile->lossy = 0;
	tile->encode = false;
	tile->clear = true;
	lossy->outdated[index] = 0;
}

static bool eve_tile_has_moved(const struct eve_tile *tile)
{
	return tile->lossy || tile->recent;
}

static void eve_area_add(struct eve_lossy *lossy, struct eve_area *area, unsigned int index)
{
	struct eve_tile *tile = &lossy->tiles[index];

	tile->in_area = true;
	lossy->members[area->first + area->count++] = index;
	area->blocks += hweight8(tile->changed);
	area->cost += tile->cost;
	area->lossy |= tile->lossy;
	if (eve_tile_has_moved(tile))
		area->moving = true;
	else
		area->new_cost += tile->cost;
}

/* Add a tile, and all changed tiles that it leads to by their sides and corners. */
static void eve_area_grow(struct eve_lossy *lossy, struct eve_area *area, unsigned int start)
{
	const struct eve_grid *grid = eve_lossy_grid(lossy);
	int columns = grid->columns, bands = grid->bands, i = area->count, x, y;

	for (eve_area_add(lossy, area, start); i < area->count; i++) {
		int index = lossy->members[area->first + i];
		int column = index % columns, band = index / columns;

		for (y = max(band - 1, 0); y < min(band + 2, bands); y++) {
			const struct eve_tile *row = lossy->tiles + y * columns;

			for (x = max(column - 1, 0); x < min(column + 2, columns); x++)
				if (!row[x].in_area && row[x].changed)
					eve_area_add(lossy, area, y * columns + x);
		}
	}
}

/* Fill &eve_lossy.areas. Returns their number. */
static unsigned int eve_lossy_find_areas(struct eve_lossy *lossy)
{
	unsigned int tiles = eve_lossy_tiles(lossy), count = 0, first = 0, i;
	struct eve_area *area = lossy->areas;

	for (i = 0; i < tiles; i++) {
		if (lossy->tiles[i].in_area || !lossy->tiles[i].changed)
			continue;

		if (count < EVE_MAX_AREAS) {
			area = &lossy->areas[count++];
			*area = (struct eve_area){ .first = first };
		}
		eve_area_grow(lossy, area, i);
		first = area->first + area->count;
	}

	return count;
}

/* What an area takes if it is lossy: its bytes on the bus, or the CPU's time if that is longer. */
static u64 eve_area_lossy_ns(const struct eve_lossy *lossy, const struct eve_area *area)
{
	u64 block_ns = EVE_ASTC_BLOCK_BYTES * eve_lossy_queue(lossy)->io->caps.byte_ns;

	return max(area->blocks * block_ns, (u64)area->count * lossy->tile_ns);
}

/* Tiles that have not moved before may be a label that touches the area. A few stay exact. */
static void eve_area_cover(struct eve_lossy *lossy, const struct eve_area *area)
{
	bool all = eve_lossy_exact_ns(lossy, area->new_cost) > EVE_LIGHT_NS;
	unsigned int i;

	for (i = area->first; i < area->first + area->count; i++) {
		struct eve_tile *tile = &lossy->tiles[lossy->members[i]];

		if (all || eve_tile_has_moved(tile)) {
			tile->moved_at = lossy->now_ms;
			eve_lossy_cover(lossy, lossy->members[i]);
		}
	}
}

/*
 * Decide on an area of a frame that is expected to take @frame_ns, and return
 * what it will take then. To become lossy needs more than to stay so, or a
 * borderline area would flicker.
 */
static u64 eve_area_choose(struct eve_lossy *lossy, const struct eve_area *area, u64 frame_ns)
{
	u64 exact_ns = eve_lossy_exact_ns(lossy, area->cost);
	u64 lossy_ns = eve_area_lossy_ns(lossy, area);

	if (!area->moving || lossy_ns >= exact_ns)
		return frame_ns;
	if (!area->lossy && (frame_ns <= EVE_SLOW_FRAME_NS || lossy_ns * 5 > exact_ns * 4))
		return frame_ns;

	eve_area_cover(lossy, area);

	return frame_ns - min(frame_ns, exact_ns - lossy_ns);
}

/**
 * eve_lossy_choose_areas - cover the areas that make a frame too slow
 * @lossy: after eve_lossy_find_changes() and eve_lossy_estimate()
 */
void eve_lossy_choose_areas(struct eve_lossy *lossy)
{
	unsigned int count = eve_lossy_find_areas(lossy), bits;
	const struct eve_area *area;
	u32 undecided = 0;
	u64 frame_ns;

	for (area = lossy->areas; area < lossy->areas + count; area++)
		undecided += area->cost;
	frame_ns = eve_lossy_exact_ns(lossy, undecided);

	/* From the costliest down, by powers of two. */
	for (bits = fls(undecided); bits; bits--) {
		for (area = lossy->areas; area < lossy->areas + count; area++) {
			if (fls(area->cost) != bits)
				continue;
			if (eve_lossy_exact_ns(lossy, undecided) <= EVE_LIGHT_NS)
				return;

			undecided -= area->cost;
			frame_ns = eve_area_choose(lossy, area, frame_ns);
		}
	}
}
