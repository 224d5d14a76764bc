/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The planner chooses the copies and fills that draw one row in the least time.
 *
 * For each row, call eve_plan_begin(), then offer sources of pixels with
 * eve_plan_offer_copy() and eve_plan_offer_fills(), then call eve_plan_commit().
 * Costs are in ticks; see %EVE_BYTE_TICKS.
 */

#ifndef EVE_ROW_PLAN_H
#define EVE_ROW_PLAN_H

#include "eve-frame-moves.h"
#include "eve-row-ram.h"

/* Costs are worked out for cells of this many pixels. */
#define EVE_CELL		16
#define EVE_MAX_CELLS		(EVE_MAX_SIZE / EVE_CELL)
#define EVE_FILL_COLOURS	2
/* The slot's present content, the moves, the row's old slot, the previous row, the fills. */
#define EVE_MAX_SOURCES		(1 + EVE_MAX_MOVES + 2 + EVE_FILL_COLOURS)

/* The weight of the co-processor's time at which it counts the same as the wire's. */
#define EVE_WEIGHT_ONE		16

/**
 * struct eve_source - where pixels for the row might come from
 * @pixels: what pixel x would get is at @pixels + (2 * x & @mask)
 * @mask: all ones for a copy, and for a fill one less than the size of a pattern
 * @address: of @pixels in RAM_G, for a copy
 * @x1: the first pixel of the row that this source covers
 * @x2: the pixel after the last
 * @start: the cost of the commands that start a copy or fill from this source
 * @rate: the co-processor's cost for each cell that it copies or fills
 * @flat: for a fill, a cell of its pattern
 * @writes: for each cell, the bytes that would still have to be written
 */
struct eve_source {
	const u8 *pixels;
	size_t mask;
	u32 address;
	int x1;
	int x2;
	u32 start;
	u32 rate;
	struct eve_pattern flat[2];
	u8 writes[EVE_MAX_CELLS];
};

/* The cells from @first on come from @source. */
struct eve_step {
	u8 source;
	u8 first;
};

/**
 * struct eve_plan - the row that is being planned
 * @ram: the slots of RAM_G
 * @cell_bytes: the bus bytes to write a cell, indexed by which of its words differ
 * @gap_bytes: the most bus bytes that skipping equal cells adds to the next write
 * @want: the pixels that the row should hold
 * @slot: the row's slot
 * @span: the pixels that may differ from @want
 * @weight: the cost of the co-processor's time; see %EVE_WEIGHT_ONE
 * @first: the first cell to plan
 * @end: the cell after the last
 * @sources: the offers that were kept; the first is to leave a cell as it is
 * @count: the length of @sources
 * @best: for each cell, the last step of the cheapest plan that ends there
 * @steps: the cheapest plan for the whole row, from right to left
 */
struct eve_plan {
	struct eve_ram *ram;
	u8 cell_bytes[32];
	unsigned int gap_bytes;

	const u8 *want;
	unsigned int slot;
	struct star_span span;
	unsigned int weight;
	int first;
	int end;
	struct eve_source sources[EVE_MAX_SOURCES];
	unsigned int count;
	struct eve_step best[EVE_MAX_CELLS];
	struct eve_step steps[EVE_MAX_CELLS];
};

void eve_plan_init(struct eve_plan *plan, struct eve_ram *ram, int run_bytes);
bool eve_plan_begin(struct eve_plan *plan, unsigned int slot, const u8 *want,
		    struct star_span span, unsigned int weight);
void eve_plan_offer_copy(struct eve_plan *plan, unsigned int slot, int dx);
void eve_plan_offer_fills(struct eve_plan *plan);
u32 eve_plan_commit(struct eve_plan *plan);

#endif
