// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds content that has scrolled or moved. A tile is 16 pixels of one row.
 *
 * A few changed places of the new frame are sampled: the tiles at 16 successive
 * offsets go into a hash table, so that one of them lines up with the old
 * frame's tile grid. One scan of the old frame then finds the samples, however
 * far they have moved. Each match is a vote for its displacement, and the
 * displacements with most votes are the result. The work is linear in the
 * damage, whatever the frames show.
 */

#include <linux/array_size.h>
#include <linux/bitops.h>
#include <linux/compiler.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "eve-frame-moves.h"

#define EVE_TILE		16	/* pixels, of one row */
#define EVE_SAMPLE_ROWS		7	/* prime, to avoid aliasing with lines of text */
#define EVE_SAMPLES_PER_ROW	4
#define EVE_CONTEXT_ROWS	2
#define EVE_MIN_VOTES		3
/* The whole old frame is scanned once one part in this many is damaged. */
#define EVE_WIDE_SEARCH		16
/* A move is offered to the planner this many rows beyond those that voted for it. */
#define EVE_MOVE_MARGIN		(4 * EVE_SAMPLE_ROWS)

static __always_inline u64 eve_tile_word(const u8 *tile, unsigned int index)
{
	return get_unaligned_le64(tile + 8 * index);
}

static bool eve_tile_equal(const u8 *a, const u8 *b)
{
	return !((eve_tile_word(a, 0) ^ eve_tile_word(b, 0)) |
		 (eve_tile_word(a, 1) ^ eve_tile_word(b, 1)) |
		 (eve_tile_word(a, 2) ^ eve_tile_word(b, 2)) |
		 (eve_tile_word(a, 3) ^ eve_tile_word(b, 3)));
}

/* The rotations keep a tile from having the hash of its own shifted self. */
static __always_inline u32 eve_tile_hash(const u8 *tile)
{
	u64 mix = eve_tile_word(tile, 0) ^ rol64(eve_tile_word(tile, 1), 5) ^
		  rol64(eve_tile_word(tile, 2), 11) ^ rol64(eve_tile_word(tile, 3), 23);

	return mix * 0x9e3779b97f4a7c15ULL >> 32;
}

static unsigned int eve_hash_index(u32 hash)
{
	return hash >> (32 - EVE_SAMPLE_BITS);
}

static u16 eve_hash_tag(u32 hash)
{
	return hash | 1;
}

/* A flat tile would match anywhere. */
static bool eve_tile_flat(const u8 *tile)
{
	u64 first = eve_tile_word(tile, 0);

	return !((first ^ eve_tile_word(tile, 1)) | (first ^ eve_tile_word(tile, 2)) |
		 (first ^ eve_tile_word(tile, 3)));
}

static void eve_moves_add_samples(struct eve_moves *moves, const u8 *row, unsigned int x1,
				  unsigned int y)
{
	unsigned int x;

	for (x = x1; x < x1 + EVE_TILE; x++) {
		u32 hash = eve_tile_hash(row + x * 2);

		if (eve_tile_flat(row + x * 2))
			continue;
		moves->tags[eve_hash_index(hash)] = eve_hash_tag(hash);
		moves->samples[eve_hash_index(hash)] = (struct eve_sample){ x, y };
	}
}

/* Spread a row's samples over its damage, on tiles that have changed and are not flat. */
static void eve_moves_sample_row(struct eve_moves *moves, const struct star_update *update,
				 unsigned int y)
{
	const u8 *next = star_frame_at(&update->next, 0, y);
	const u8 *glass = star_frame_at(&update->glass, 0, y);
	struct star_span damage = update->rows[y].damage;
	int stride = max((damage.x2 - damage.x1) / EVE_SAMPLES_PER_ROW, EVE_TILE);
	int end = min_t(int, damage.x2, update->next.width - 2 * EVE_TILE);
	int x = max(damage.x1 + (int)y * 37 % stride / 2, EVE_TILE / 2);

	while (x < end) {
		if (eve_tile_flat(next + x * 2) || eve_tile_equal(next + x * 2, glass + x * 2)) {
			x += EVE_TILE;
			continue;
		}
		eve_moves_add_samples(moves, next, x - EVE_TILE / 2, y);
		x += stride;
	}
}

static void eve_moves_vote(struct eve_moves *moves, struct eve_sample sample, int dx, int dy)
{
	u32 hash = (dy * 4099U + dx) * 0x9e3779b1;
	struct eve_move *move = &moves->candidates[hash >> (32 - EVE_CANDIDATE_BITS)];

	if (!move->votes) {
		*move = (struct eve_move){ dx, dy, sample.y, sample.y + 1, 1, sample };
	} else if (move->dx == dx && move->dy == dy) {
		move->y1 = min_t(int, move->y1, sample.y);
		move->y2 = max_t(int, move->y2, sample.y + 1);
		move->votes++;
	} else {
		/*
		 * A hash collision. Chance matches cancel out and free the entry
		 * for a real move.
		 */
		move->votes--;
	}
}

/* One row of a letter looks like many others, so compare the rows around it too. */
static bool eve_moves_confirm(const struct star_update *update, struct eve_sample sample,
			      int x, int y)
{
	int height = update->next.height, step;

	for (step = -EVE_CONTEXT_ROWS; step <= EVE_CONTEXT_ROWS; step += EVE_CONTEXT_ROWS) {
		if (min_t(int, y, sample.y) + step < 0 || max_t(int, y, sample.y) + step >= height)
			continue;
		if (!eve_tile_equal(star_frame_at(&update->next, sample.x, sample.y + step),
				    star_frame_at(&update->glass, x, y + step)))
			return false;
	}

	return x != sample.x || y != sample.y;
}

/* The first tile from @tile on that has the hash of a sample, or else one not before @end. */
static noinline const u8 *eve_moves_next_match(const u16 *tags, const u8 *tile, const u8 *end)
{
	for (; tile < end; tile += EVE_TILE * 2) {
		u32 hash = eve_tile_hash(tile);

		if (tags[eve_hash_index(hash)] == eve_hash_tag(hash))
			break;
	}

	return tile;
}

static void eve_moves_scan_row(struct eve_moves *moves, const struct star_update *update, int y,
			       struct star_span span)
{
	const u8 *glass = star_frame_at(&update->glass, 0, y);
	const u8 *end = glass + min_t(int, span.x2, update->glass.width - EVE_TILE + 1) * 2;
	const u8 *tile = glass + round_down(span.x1, EVE_TILE) * 2;

	for (; (tile = eve_moves_next_match(moves->tags, tile, end)) < end; tile += EVE_TILE * 2) {
		struct eve_sample sample = moves->samples[eve_hash_index(eve_tile_hash(tile))];
		int x = (tile - glass) / 2;

		if (eve_moves_confirm(update, sample, x, y))
			eve_moves_vote(moves, sample, x - sample.x, y - sample.y);
	}
}

/*
 * Whether a move that is already selected explains @sample too. In a repeating
 * pattern, one real move matches at many displacements.
 */
static bool eve_moves_is_duplicate(const struct eve_moves *moves, const struct star_update *update,
				   struct eve_sample sample)
{
	const struct eve_move *move;

	for (move = moves->found; move < moves->found + moves->count; move++) {
		int x = sample.x + move->dx, y = sample.y + move->dy;

		if (x >= 0 && x + EVE_TILE <= (int)update->next.width &&
		    y >= 0 && y < (int)update->next.height &&
		    eve_moves_confirm(update, sample, x, y))
			return true;
	}

	return false;
}

static void eve_moves_select(struct eve_moves *moves, const struct star_update *update)
{
	u32 least = EVE_MIN_VOTES;
	unsigned int round, i;

	for (round = 0; round < 4 * EVE_MAX_MOVES && moves->count < EVE_MAX_MOVES; round++) {
		struct eve_move *best = moves->candidates;

		for (i = 1; i < ARRAY_SIZE(moves->candidates); i++)
			if (moves->candidates[i].votes > best->votes)
				best = &moves->candidates[i];
		if (best->votes < least)
			break;

		least = max(least, best->votes / 16);
		best->y1 -= EVE_MOVE_MARGIN;
		best->y2 += EVE_MOVE_MARGIN;
		if (!eve_moves_is_duplicate(moves, update, best->sample))
			moves->found[moves->count++] = *best;
		best->votes = 0;
	}
}

/**
 * eve_moves_find - find the main moves between an update's two frames
 * @moves: receives the result
 * @update: RGB565 frames and their damage, after star_update_narrow()
 */
void eve_moves_find(struct eve_moves *moves, const struct star_update *update)
{
	unsigned int width = update->next.width, height = update->next.height;
	unsigned int damaged = 0, y;
	bool everywhere;

	moves->count = 0;
	memset(moves->tags, 0, sizeof(moves->tags));
	memset(moves->candidates, 0, sizeof(moves->candidates));

	for (y = update->y1; y < update->y2; y += EVE_SAMPLE_ROWS)
		eve_moves_sample_row(moves, update, y);

	/*
	 * Content that moves leaves damage where it was, so scanning the damage
	 * is enough. When the damage is large, it also pays to look for copies
	 * of unchanged content. There are then so many samples that every other
	 * row will do: the sampled rows are odd and even in turn.
	 */
	for (y = update->y1; y < update->y2; y++)
		damaged += update->rows[y].damage.x2 - update->rows[y].damage.x1;
	everywhere = damaged >= width * height / EVE_WIDE_SEARCH;
	for (y = 0; y < height; y += 1 + everywhere)
		if (!update->rows[y].stale)
			eve_moves_scan_row(moves, update, y,
					   everywhere ? (struct star_span){ 0, width } :
							update->rows[y].damage);

	eve_moves_select(moves, update);
}
