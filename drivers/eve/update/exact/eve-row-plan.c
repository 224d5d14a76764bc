// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chooses the copies and fills for one row.
 *
 * A source is another place in RAM_G, or a colour. Its cost for each cell
 * includes the pixel writes that would correct what it gets wrong. So a source
 * need not match exactly: filling a line of text with its background leaves only
 * the letters to write. The cheapest sequence of sources along the row is then
 * found as a shortest path.
 */

#include <linux/array_size.h>
#include <linux/bitops.h>
#include <linux/compiler.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "eve-row-plan.h"

#define EVE_CELL_BYTES		(EVE_CELL * 2)
#define EVE_FILL_MASK		(sizeof(struct eve_pattern) - 1)
/* On average this much of a run's first and last words is not sent. */
#define EVE_RUN_SLACK		5
/* In &eve_source.writes: the source does not reach this cell. */
#define EVE_OUT_OF_REACH	255

/* Build the cost tables, for runs of pixels that cost @run_bytes each to start. */
void eve_plan_init(struct eve_plan *plan, struct eve_ram *ram, int run_bytes)
{
	int run = run_bytes - EVE_RUN_SLACK;
	unsigned int bits;

	plan->ram = ram;
	plan->gap_bytes = clamp(run + 8 - EVE_CELL_BYTES, 0, EVE_OUT_OF_REACH / 2);

	/* Bits 1 to 4 are the cell's 8-byte words; bit 0 is the previous cell's last word. */
	for (bits = 0; bits < ARRAY_SIZE(plan->cell_bytes); bits++) {
		int words = hweight32(bits >> 1), runs = hweight32(bits >> 1 & ~bits);

		plan->cell_bytes[bits] = min(words * 8 + runs * run, EVE_CELL_BYTES);
	}
}

/* Fill in @source->writes. Returns their sum. */
static unsigned int eve_plan_count_writes(const struct eve_plan *plan, struct eve_source *source)
{
	int first = max(plan->first, DIV_ROUND_UP(source->x1, EVE_CELL));
	int end = min(plan->end, source->x2 / EVE_CELL), cell;
	const u8 *have = source->pixels + (first * EVE_CELL_BYTES & source->mask);
	const u8 *want = plan->want + first * EVE_CELL_BYTES;
	size_t step = EVE_CELL_BYTES & source->mask;
	unsigned int bits = 0, sum = 0;

	if (first > plan->first || end < plan->end)
		memset(source->writes, EVE_OUT_OF_REACH, plan->end);

	for (cell = first; cell < end; cell++, want += EVE_CELL_BYTES, have += step) {
		unsigned int from = cell, gap;

		for (; eve_words_equal(want, have); want += EVE_CELL_BYTES, have += step) {
			source->writes[cell] = 0;
			if (++cell == end)
				return sum;
		}

		gap = (cell - from) * EVE_CELL_BYTES;
		bits = (gap ? 0 : bits >> 4) + 2 * eve_word_differs(want, have, 0) +
		       4 * eve_word_differs(want, have, 1) + 8 * eve_word_differs(want, have, 2) +
		       16 * eve_word_differs(want, have, 3);
		source->writes[cell] = plan->cell_bytes[bits] + min(gap, plan->gap_bytes);
		sum += source->writes[cell];
	}

	return sum;
}

/**
 * eve_plan_begin - start on a row
 * @plan: the planner
 * @slot: the row's slot
 * @want: the pixels that the row should hold
 * @span: the pixels that may differ from @want
 * @weight: the cost of the co-processor's time; see %EVE_WEIGHT_ONE
 *
 * Return: false if too little differs for any offer to pay.
 */
bool eve_plan_begin(struct eve_plan *plan, unsigned int slot, const u8 *want,
		    struct star_span span, unsigned int weight)
{
	struct eve_source *keep = &plan->sources[0];

	plan->want = want;
	plan->slot = slot;
	plan->span = span;
	plan->weight = weight;
	plan->first = span.x1 / EVE_CELL;
	plan->end = min_t(int, DIV_ROUND_UP(span.x2, EVE_CELL), plan->ram->stride / EVE_CELL_BYTES);
	plan->count = 1;

	keep->pixels = eve_ram_row(plan->ram, slot);
	keep->mask = ~0UL;
	keep->x2 = plan->ram->stride / 2;

	return eve_plan_count_writes(plan, keep) > 2 * EVE_COMMAND_SIZE;
}

/* Keep the newest source only if some run of cells saves more than its commands cost. */
static void eve_plan_offer(struct eve_plan *plan, struct eve_op_cost cost)
{
	const struct eve_caps *caps = &plan->ram->queue->io->caps;
	struct eve_source *source = &plan->sources[plan->count];
	const u8 *keep = plan->sources[0].writes;
	int gain = 0, cell;

	source->start = cost.commands * (EVE_COMMAND_SIZE * EVE_BYTE_TICKS +
					 caps->command * plan->weight / EVE_WEIGHT_ONE);
	source->rate = EVE_CELL_BYTES * cost.rate * plan->weight / EVE_WEIGHT_ONE;
	if (source->rate >= EVE_CELL_BYTES * EVE_BYTE_TICKS)
		return;

	eve_plan_count_writes(plan, source);
	for (cell = plan->first; cell < plan->end; cell++) {
		gain += (keep[cell] - source->writes[cell]) * EVE_BYTE_TICKS - (int)source->rate;
		gain = max(gain, 0);
		if (gain > (int)source->start) {
			plan->count++;
			return;
		}
	}
}

/* Offer to give each pixel x what pixel x + @dx of @slot holds. */
void eve_plan_offer_copy(struct eve_plan *plan, unsigned int slot, int dx)
{
	struct eve_source *source = &plan->sources[plan->count];
	struct eve_ram *ram = plan->ram;
	int width = ram->stride / 2;

	if (!ram->slots[slot].valid || (slot == plan->slot && !dx))
		return;

	source->address = eve_ram_address(ram, slot, 0) + dx * 2;
	source->pixels = eve_ram_row(ram, slot) + dx * 2;
	source->mask = ~0UL;
	source->x1 = max(-dx, 0);
	source->x2 = min(width - dx, width);
	eve_plan_offer(plan, eve_ram_copy_cost(ram, eve_ram_address(ram, plan->slot, 0),
					       source->address,
					       slot == plan->slot ? round_up(ram->stride, 4) : 0));
}

static void eve_plan_offer_fill(struct eve_plan *plan, struct eve_pattern pattern)
{
	struct eve_source *source = &plan->sources[plan->count];

	source->flat[0] = pattern;
	source->flat[1] = pattern;
	source->pixels = (const u8 *)source->flat;
	source->mask = EVE_FILL_MASK;
	source->x1 = 0;
	source->x2 = plan->ram->stride / 2;
	eve_plan_offer(plan, eve_ram_fill_cost(plan->ram, pattern));
}

/* Whether a cell starts with one colour, or repeats a dithered one. */
static bool eve_plan_find_pattern(const u8 *cell, struct eve_pattern *pattern)
{
	memcpy(pattern, cell, sizeof(*pattern));
	if (pattern->words[0] == rol64(pattern->words[0], 16) &&
	    (pattern->words[0] == pattern->words[1] || eve_word_differs(cell, cell + 16, 0))) {
		pattern->words[1] = pattern->words[0];
		return true;
	}

	return !eve_word_differs(cell, cell + 16, 0) && !eve_word_differs(cell, cell + 16, 1);
}

/* Offer the commonest patterns among the cells that differ, by majority vote. */
void eve_plan_offer_fills(struct eve_plan *plan)
{
	struct eve_pattern patterns[EVE_FILL_COLOURS] = {}, pattern;
	unsigned int votes[EVE_FILL_COLOURS] = {}, i;
	int cell;

	for (cell = plan->first; cell < plan->end; cell++) {
		if (!plan->sources[0].writes[cell] ||
		    !eve_plan_find_pattern(plan->want + cell * EVE_CELL_BYTES, &pattern))
			continue;

		i = eve_pattern_equal(pattern, patterns[0]) ? 0 :
		    eve_pattern_equal(pattern, patterns[1]) ? 1 : votes[1] < votes[0];
		if (eve_pattern_equal(pattern, patterns[i]) || !votes[i]) {
			patterns[i] = pattern;
			votes[i]++;
		} else {
			votes[i]--;
		}
	}
	for (i = 0; i < EVE_FILL_COLOURS; i++)
		if (votes[i] >= 2)
			eve_plan_offer_fill(plan, patterns[i]);
}

/* Fill in @plan->best, for its first @count sources. */
static __always_inline void eve_plan_find_paths(struct eve_plan *plan, const unsigned int count)
{
	/* A path packs its cost (bits 16 up), and its last step's source and first cell. */
	u64 paths[EVE_MAX_SOURCES], starts[EVE_MAX_SOURCES], rates[EVE_MAX_SOURCES], best = 0;
	size_t cell, end = plan->end, i;

#pragma GCC unroll 4
	for (i = 0; i < count; i++) {
		paths[i] = (u64)U32_MAX << 16;
		starts[i] = (u64)plan->sources[i].start << 16 | i << 8;
		rates[i] = (u64)plan->sources[i].rate << 16;
	}

	for (cell = plan->first; cell < end; cell++) {
		u64 before = (best & ~0xffffULL) | cell;

		best = U64_MAX;
#pragma GCC unroll 4
		for (i = 0; i < count; i++) {
			paths[i] = min(paths[i], before + starts[i]) + rates[i] +
				   ((u64)plan->sources[i].writes[cell] * EVE_BYTE_TICKS << 16);
			best = min(best, paths[i]);
		}
		plan->best[cell] = (struct eve_step){ best >> 8, best };
	}
}

/* Find the cheapest plan, and return its number of steps. */
static unsigned int eve_plan_solve(struct eve_plan *plan)
{
	unsigned int steps = 0;
	int cell;

	/* The usual counts get loops of their own, which keep the paths in registers. */
	switch (plan->count) {
	case 1:
		plan->steps[0] = (struct eve_step){ 0, plan->first };
		return 1;
	case 2:
		eve_plan_find_paths(plan, 2);
		break;
	case 3:
		eve_plan_find_paths(plan, 3);
		break;
	case 4:
		eve_plan_find_paths(plan, 4);
		break;
	default:
		eve_plan_find_paths(plan, plan->count);
	}

	for (cell = plan->end; cell > plan->first; cell = plan->steps[steps++].first)
		plan->steps[steps] = plan->best[cell - 1];

	return steps;
}

static u32 eve_pixel_pair(const u8 *pixels, size_t offset)
{
	return get_unaligned((const u32 *)(pixels + offset));
}

/* Whether @source has the wanted value for the two pixels at @x. */
static bool eve_plan_matches(const struct eve_plan *plan, const struct eve_source *source, int x)
{
	return x >= source->x1 && x + 2 <= source->x2 &&
	       eve_pixel_pair(source->pixels, 2 * x & source->mask) ==
	       eve_pixel_pair(plan->want, 2 * x);
}

/* Whether @source has the two pixels at @x right, and the slot does not yet. */
static bool eve_plan_improves(const struct eve_plan *plan, const struct eve_source *source, int x)
{
	return eve_plan_matches(plan, source, x) && !eve_plan_matches(plan, &plan->sources[0], x);
}

/*
 * Queue a step, with its ends moved from the cells' edges to where it really
 * helps. They move by pairs of pixels, which keeps a copy aligned.
 */
static void eve_plan_queue_step(struct eve_plan *plan, const struct eve_source *source,
				int first, int end)
{
	const u8 *keep = plan->sources[0].writes;
	int x1 = first * EVE_CELL, x2 = end * EVE_CELL, i;
	u32 to;

	/* There is nothing to gain in a neighbouring cell that is right already. */
	if (first > plan->first && keep[first - 1])
		for (i = 0; i < EVE_CELL && eve_plan_matches(plan, source, x1 - 2); i += 2)
			x1 -= 2;
	if (end < plan->end ? keep[end] : x2 < plan->span.x2)
		for (i = 0; i < EVE_CELL && eve_plan_matches(plan, source, x2); i += 2)
			x2 += 2;
	while (x1 < x2 && !eve_plan_improves(plan, source, x1))
		x1 += 2;
	while (x1 < x2 && !eve_plan_improves(plan, source, x2 - 2))
		x2 -= 2;
	if (x1 == x2)
		return;

	to = eve_ram_address(plan->ram, plan->slot, x1);
	if (source->mask != EVE_FILL_MASK)
		eve_ram_copy(plan->ram, to, source->address + x1 * 2, (x2 - x1) * 2);
	else
		eve_ram_fill(plan->ram, to, source->flat[0], (x2 - x1) * 2);
}

/* A row that moves right within its slot must be copied from the right, like memmove(). */
static bool eve_plan_right_to_left(const struct eve_plan *plan)
{
	u32 address = eve_ram_address(plan->ram, plan->slot, 0);
	const struct eve_source *source;

	for (source = plan->sources + 1; source < plan->sources + plan->count; source++)
		if (source->x1 && source->address + source->x1 * 2 == address)
			return true;

	return false;
}

/**
 * eve_plan_commit - queue the cheapest use of the offers
 * @plan: the planner
 *
 * No pixel outside the row's span differs afterwards either, since each step
 * starts and ends on one that did.
 *
 * Return: about how many ticks the row's writes will take.
 */
u32 eve_plan_commit(struct eve_plan *plan)
{
	unsigned int steps = eve_plan_solve(plan), bytes = 0, n;
	bool from_right = eve_plan_right_to_left(plan);

	for (n = 0; n < steps; n++) {
		unsigned int i = from_right ? n : steps - 1 - n;
		const struct eve_source *source = &plan->sources[plan->steps[i].source];
		int first = plan->steps[i].first, end = i ? plan->steps[i - 1].first : plan->end;

		if (plan->steps[i].source)
			eve_plan_queue_step(plan, source, first, end);
		while (first < end)
			bytes += source->writes[first++];
	}

	return bytes * EVE_BYTE_TICKS;
}
