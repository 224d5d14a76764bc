// SPDX-License-Identifier: GPL-2.0-only
/*
 * Looks at a sample of the rows for what the planner would find: pixels that
 * have not changed, have moved, repeat the row above or are one colour. The rest
 * would have to be written. Rows are read in words of four pixels.
 */

#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/unaligned.h>

#include "../exact/eve-frame-dlist.h"
#include "eve-lossy.h"

#define EVE_COST_ROWS		7	/* prime, to avoid aliasing with lines of text */
#define EVE_WORD_PIXELS		4
#define EVE_WORD_BYTES		8

static u64 eve_cost_word(const struct star_frame *frame, int x, int y)
{
	return get_unaligned((const u64 *)star_frame_at(frame, x, y));
}

static bool eve_cost_has_moved(const struct star_update *update, const struct eve_move *move,
			       int x, int y)
{
	int from_x = x + move->dx, from_y = y + move->dy;

	return from_x >= 0 && from_x + EVE_WORD_PIXELS <= (int)update->next.width &&
	       from_y >= 0 && from_y < (int)update->next.height &&
	       eve_cost_word(&update->glass, from_x, from_y) == eve_cost_word(&update->next, x, y);
}

/* Whether the display list could scroll row @y, which costs next to nothing. */
static bool eve_cost_scrolls(const struct eve_moves *moves, const struct star_update *update, int y)
{
	const struct eve_move *move = moves->found;
	unsigned int stray = 0, x;

	while (move < moves->found + moves->count && move->dx)
		move++;
	if (move == moves->found + moves->count)
		return false;

	for (x = 0; x + EVE_WORD_PIXELS <= update->next.width && stray <= EVE_STRAY_BYTES;
	     x += EVE_WORD_PIXELS)
		stray += EVE_WORD_BYTES * !eve_cost_has_moved(update, move, x, y);

	return stray <= EVE_STRAY_BYTES;
}

/* The co-processor's ticks a byte to make the word at (@x, @y), or 0 if it cannot. */
static u32 eve_cost_chip_rate(const struct eve_draw *draw, const struct star_update *update,
			      int x, int y)
{
	const struct eve_caps *caps = &draw->dlist->ram->queue->io->caps;
	u64 word = eve_cost_word(&update->next, x, y);
	const struct eve_move *move;

	for (move = draw->moves.found; move < draw->moves.found + draw->moves.count; move++)
		if (eve_cost_has_moved(update, move, x, y))
			return move->dx % 2 ? caps->unaligned_copy : caps->copy;

	if (word == rol64(word, 8))
		return caps->set;

	/* A dithered colour repeats every other word. */
	return word == rol64(word, 16) ||
	       (x >= 2 * EVE_WORD_PIXELS &&
		word == eve_cost_word(&update->next, x - 2 * EVE_WORD_PIXELS, y)) ? caps->copy : 0;
}

/* Whether the word at (@x, @y) is the same as the one above it. */
static bool eve_cost_as_above(const struct star_update *update, int x, int y)
{
	return eve_cost_word(&update->next, x, y) == eve_cost_word(&update->next, x, y - 1);
}

/* Whether nearly all of a row's damage repeats the row above, which is then copied. */
static bool eve_cost_repeats(const struct star_update *update, int y)
{
	struct star_span span = update->rows[y].damage;
	int allowed = (span.x2 - span.x1) / EVE_WORD_PIXELS / 8, x;

	for (x = span.x1; x + EVE_WORD_PIXELS <= span.x2 && allowed >= 0; x += EVE_WORD_PIXELS)
		allowed -= !eve_cost_as_above(update, x, y);

	return allowed >= 0;
}

/* Charge the tiles of row @y, which is not the first, for all the rows that it stands for. */
static void eve_cost_add_row(struct eve_tile *tiles, const struct eve_draw *draw,
			     const struct star_update *update, int y, bool copies)
{
	bool repeats = copies && eve_cost_repeats(update, y);
	struct star_span span = update->rows[y].damage;
	int x = round_down(span.x1, EVE_WORD_PIXELS);
	int end = min_t(int, span.x2, update->next.width - EVE_WORD_PIXELS + 1);
	unsigned int gap = 0;

	while (x < end) {
		struct eve_tile *tile = &tiles[x / EVE_LAYER_TILE];
		int tile_end = min(round_up(x + 1, EVE_LAYER_TILE), end);
		u32 bus = 0, chip = 0;

		for (; x < tile_end; x += EVE_WORD_PIXELS) {
			bool same = eve_cost_word(&update->next, x, y) ==
				    eve_cost_word(&update->glass, x, y);
			u32 rate = !same && copies ? eve_cost_chip_rate(draw, update, x, y) : 0;

			if (!same && !rate && repeats && eve_cost_as_above(update, x, y))
				rate = draw->dlist->ram->queue->io->caps.copy;

			/* A short gap is written too, and a longer one costs about a command. */
			if (!same && !rate) {
				bus += gap + EVE_WORD_BYTES;
				gap = 0;
				continue;
			}
			gap = min(gap + EVE_WORD_BYTES, EVE_COMMAND_SIZE);
			/* The planner leaves a share of slow copies to the bus. */
			chip += EVE_WORD_BYTES * rate * EVE_BYTE_TICKS / (rate + EVE_BYTE_TICKS);
		}

		/* The bus and the co-processor work side by side. */
		tile->cost += max(bus * EVE_COST_ROWS, chip * EVE_COST_ROWS / EVE_BYTE_TICKS);
	}
}

/**
 * eve_lossy_estimate - set the cost of each tile that has changed
 * @lossy: after eve_lossy_find_changes(), and with the frame's moves in &eve_draw.moves
 * @update: the frame and its damage
 * @savings: the EVE_SAVE_* flags of what may be used
 *
 * The chip is taken to hold the last frame exactly.
 */
void eve_lossy_estimate(struct eve_lossy *lossy, const struct star_update *update,
			unsigned int savings)
{
	unsigned int columns = eve_lossy_grid(lossy)->columns, count = eve_lossy_tiles(lossy), i, y;

	for (i = 0; i < count; i++)
		if (lossy->tiles[i].changed)
			lossy->tiles[i].cost = 0;

	for (y = update->y1 + EVE_COST_ROWS / 2; y < update->y2; y += EVE_COST_ROWS)
		if (!eve_cost_scrolls(&lossy->draw->moves, update, y))
			eve_cost_add_row(lossy->tiles + y / EVE_LAYER_TILE * columns, lossy->draw,
					 update, y, savings & EVE_SAVE_COPIES);
}

/* The time of exact changes whose estimates add up to @cost. */
u64 eve_lossy_exact_ns(const struct eve_lossy *lossy, u32 cost)
{
	return (u64)cost * eve_lossy_queue(lossy)->io->caps.byte_ns * lossy->correction /
	       EVE_CORRECTION_ONE;
}
