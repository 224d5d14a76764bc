// SPDX-License-Identifier: GPL-2.0-only
/*
 * Looks at a sample of the rows for what the planner would find: pixels that
 * have not changed, have moved, repeat the row above or are one colour. The rest
 * would have to be written. Rows are read in words of four pixels.
 */

#include <linux/bitops.h>
#include <linux/minmax.h>
#include <linux/unaligned.h>

#include "eve-frame-moves.h"
#include "eve-frame-slots.h"
#include "eve-motion-cost.h"
#include "eve-row-ram.h"

#define EVE_COST_ROWS		7	/* prime, to avoid aliasing with lines of text */
#define EVE_WORD_PIXELS		4
#define EVE_WORD_BYTES		8

/* The ticks of the bus and of the co-processor, which work side by side. */
struct eve_cost {
	u32 bus;
	u32 chip;
};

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

	for (x = 0; x + EVE_WORD_PIXELS <= update->next.width; x += EVE_WORD_PIXELS)
		stray += EVE_WORD_BYTES * !eve_cost_has_moved(update, move, x, y);

	return stray <= EVE_STRAY_BYTES;
}

/* The co-processor's ticks a byte to make the word at (@x, @y), or 0 if it cannot. */
static u32 eve_cost_chip_rate(const struct eve_draw *draw, const struct star_update *update,
			      int x, int y)
{
	const struct eve_caps *caps = &draw->dlist->ram->queue->caps;
	u64 word = eve_cost_word(&update->next, x, y);
	const struct eve_move *move;

	for (move = draw->moves.found; move < draw->moves.found + draw->moves.count; move++)
		if (eve_cost_has_moved(update, move, x, y))
			return move->dx % 2 ? caps->unaligned_copy : caps->copy;

	if (word == rol64(word, 8))
		return caps->set;

	return word == rol64(word, 16) ? caps->copy : 0;
}

static void eve_cost_add_row(struct eve_cost *cost, const struct eve_draw *draw,
			     const struct star_update *update, int y, bool copies)
{
	unsigned int bytes = 0, gap = 0, unlike_above = 0, words = 0;
	struct star_span span = update->rows[y].damage;
	int x;

	for (x = span.x1; x + EVE_WORD_PIXELS <= span.x2; x += EVE_WORD_PIXELS, words++) {
		u64 word = eve_cost_word(&update->next, x, y);
		bool same = word == eve_cost_word(&update->glass, x, y);
		u32 rate = !same && copies ? eve_cost_chip_rate(draw, update, x, y) : 0;

		/* The planner leaves a share of slow copies to the bus. */
		cost->chip += EVE_WORD_BYTES * rate * EVE_BYTE_TICKS / (rate + EVE_BYTE_TICKS);
		unlike_above += !y || word != eve_cost_word(&update->next, x, y - 1);

		/* A short gap is written too, and a longer one costs about a command. */
		if (same || rate) {
			gap = min(gap + EVE_WORD_BYTES, EVE_COMMAND_SIZE);
		} else {
			bytes += gap + EVE_WORD_BYTES;
			gap = 0;
		}
	}
	if (copies && unlike_above * 8 <= words)
		bytes = min(bytes, unlike_above * (EVE_WORD_BYTES + EVE_COMMAND_SIZE));
	cost->bus += bytes * EVE_BYTE_TICKS;
}

/**
 * eve_cost_exact_ns - estimate the time of an exact frame
 * @draw: the drawing state, whose moves are overwritten
 * @update: the frame and its damage
 * @savings: the EVE_SAVE_* flags of what may be used
 *
 * Return: the nanoseconds that it would take if the chip held the last frame exactly.
 */
u64 eve_cost_exact_ns(struct eve_draw *draw, const struct star_update *update,
		      unsigned int savings)
{
	struct eve_cost cost = {};
	unsigned int y;

	draw->moves.count = 0;
	if (savings)
		eve_moves_find(&draw->moves, update);
	for (y = update->y1 + EVE_COST_ROWS / 2; y < update->y2; y += EVE_COST_ROWS)
		if (!eve_cost_scrolls(&draw->moves, update, y))
			eve_cost_add_row(&cost, draw, update, y, savings & EVE_SAVE_COPIES);

	return eve_queue_ticks_to_ns(draw->dlist->ram->queue, max(cost.bus, cost.chip)) *
	       EVE_COST_ROWS;
}
