// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turns copies and fills into commands for the queue. Each is applied to the
 * mirror as it is queued.
 */

#include <linux/align.h>
#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "../../eve-regs.h"
#include "../bus/eve-bus.h"
#include "eve-row-ram.h"

/* Divide RAM_G into slots of @width pixels, @min_slots to @max_slots of them for the picture. */
void eve_ram_layout(struct eve_ram *ram, unsigned int width, unsigned int min_slots,
		    unsigned int max_slots)
{
	unsigned int total = min_t(unsigned int, EVE_STAGE / (width * 2), EVE_MAX_SLOTS);

	ram->stride = width * 2;
	ram->has_scratch = total >= min_slots + EVE_SCRATCH_SLOTS;
	ram->count = ram->has_scratch ? min(total - EVE_SCRATCH_SLOTS, max_slots) : min_slots;
	eve_ram_invalidate(ram);
}

void eve_ram_drop_fill_rows(struct eve_ram *ram)
{
	memset(ram->fill_rows, 0, sizeof(ram->fill_rows));
}

void eve_ram_invalidate(struct eve_ram *ram)
{
	memset(ram->slots, 0, sizeof(ram->slots));
	eve_ram_drop_fill_rows(ram);
}

void eve_ram_mark_corrupt(struct eve_ram *ram, unsigned int first, unsigned int end)
{
	while (first < end)
		ram->slots[first++] = (struct eve_slot){ .corrupt = true };
}

/* Make an invalid slot's mirror differ from @want in every pixel, so that all are drawn. */
void eve_ram_invert_mirror(struct eve_ram *ram, unsigned int slot, const u8 *want)
{
	u8 *row = eve_ram_row(ram, slot);
	unsigned int at, len = ram->stride;

	for (at = 0; at + 8 <= len; at += 8)
		put_unaligned(~get_unaligned((const u64 *)(want + at)), (u64 *)(row + at));
	for (; at < len; at++)
		row[at] = ~want[at];
}

static u32 eve_ram_rate(const struct eve_ram *ram, u32 to, u32 from, u32 len)
{
	const struct eve_caps *caps = &ram->queue->io->caps;

	return IS_ALIGNED(to | from | len, 4) ? caps->copy : caps->unaligned_copy;
}

/* An overlapping copy goes through the bounce row, unless the self-test showed it to work. */
static bool eve_ram_needs_bounce(const struct eve_ram *ram, u32 to, u32 from, u32 len)
{
	const struct eve_caps *caps = &ram->queue->io->caps;

	return abs_diff(to, from) < len && !(to < from ? caps->overlap_down : caps->overlap_up);
}

static u32 eve_ram_bounce(const struct eve_ram *ram)
{
	return eve_ram_address(ram, ram->count + EVE_FILL_ROWS, 0);
}

struct eve_op_cost eve_ram_copy_cost(const struct eve_ram *ram, u32 to, u32 from, u32 len)
{
	u32 bounce = eve_ram_bounce(ram);

	if (!eve_ram_needs_bounce(ram, to, from, len))
		return (struct eve_op_cost){ 1, eve_ram_rate(ram, to, from, len) };

	return (struct eve_op_cost){ 2, eve_ram_rate(ram, bounce, from, len) +
					eve_ram_rate(ram, to, bounce, len) };
}

static u32 eve_ram_memcpy(struct eve_ram *ram, u32 to, u32 from, u32 len)
{
	return eve_fifo_command(ram->queue, EVE_CMD_MEMCPY, to, from, len,
				len * eve_ram_rate(ram, to, from, len));
}

/*
 * A copy counts as verified no later than its source. Otherwise corrupt pixels
 * that keep moving could escape verification for ever.
 */
void eve_ram_inherit_age(struct eve_ram *ram, unsigned int to, unsigned int from)
{
	unsigned int size = eve_ram_part_size(ram);
	u64 *verified_at = &ram->verified_at[to / size];

	*verified_at = min(*verified_at, ram->verified_at[from / size]);
}

/* Queue a copy. Each range must lie within one slot, and the source slot must be valid. */
void eve_ram_copy(struct eve_ram *ram, u32 to, u32 from, u32 len)
{
	unsigned int to_slot = to / ram->stride, from_slot = from / ram->stride;
	u32 seqno;

	if (eve_ram_needs_bounce(ram, to, from, len)) {
		eve_ram_memcpy(ram, eve_ram_bounce(ram), from, len);
		seqno = eve_ram_memcpy(ram, to, eve_ram_bounce(ram), len);
	} else {
		seqno = eve_ram_memcpy(ram, to, from, len);
	}
	ram->slots[from_slot].seqno = seqno;
	ram->slots[to_slot].seqno = seqno;
	eve_ram_inherit_age(ram, to_slot, from_slot);
	memmove(ram->mirror + to, ram->mirror + from, len);
	ram->queue->io->stats[EVE_STAT_COPIED] += len / 2;
}

/* Whether a pattern repeats every @bytes, which is less than a word. */
static bool eve_pattern_repeats(struct eve_pattern pattern, unsigned int bytes)
{
	return pattern.words[0] == pattern.words[1] &&
	       pattern.words[0] == rol64(pattern.words[0], 8 * bytes);
}

/* CMD_MEMSET repeats one byte, which is enough for black, white and a few other colours. */
static bool eve_ram_can_memset(struct eve_pattern pattern)
{
	return eve_pattern_repeats(pattern, 1);
}

/* The bytes that a fill row starts as, at a command for every four. */
static u32 eve_ram_fill_seed(struct eve_pattern pattern)
{
	return eve_pattern_repeats(pattern, 4) ? 4 : sizeof(pattern);
}

/* The fill row that has this pattern, or else the least recently used one. */
static unsigned int eve_ram_find_fill_row(const struct eve_ram *ram, struct eve_pattern pattern)
{
	const struct eve_fill_row *fill_rows = ram->fill_rows;
	u32 now = ram->queue->queued;
	unsigned int i, oldest = 0;

	for (i = 0; i < EVE_FILL_ROWS; i++) {
		if (eve_pattern_equal(fill_rows[i].pattern, pattern))
			return i;
		if (now - fill_rows[i].used > now - fill_rows[oldest].used)
			oldest = i;
	}

	return oldest;
}

struct eve_op_cost eve_ram_fill_cost(const struct eve_ram *ram, struct eve_pattern pattern)
{
	const struct eve_caps *caps = &ram->queue->io->caps;
	struct eve_op_cost cost = { 1, caps->copy };

	if (eve_ram_can_memset(pattern))
		cost.rate = caps->set;
	else if (!eve_pattern_equal(ram->fill_rows[eve_ram_find_fill_row(ram, pattern)].pattern,
				    pattern))
		cost.commands += eve_ram_fill_seed(pattern) / 4 + (caps->overlap_repeats ? 1 : 7);

	return cost;
}

/*
 * Return the address of @len bytes of a pattern, from @offset in a row on. The
 * fill row is doubled by copies, or extended in one if overlapping copies repeat.
 */
static u32 eve_ram_get_fill_row(struct eve_ram *ram, struct eve_pattern pattern, u32 offset,
				u32 len)
{
	unsigned int index = eve_ram_find_fill_row(ram, pattern);
	u32 address = eve_ram_address(ram, ram->count + index, 0);
	struct eve_fill_row *fill_row = &ram->fill_rows[index];
	u32 seed = eve_ram_fill_seed(pattern);

	if (!eve_pattern_equal(fill_row->pattern, pattern)) {
		fill_row->pattern = pattern;
		for (fill_row->len = 0; fill_row->len < seed; fill_row->len += 4)
			eve_fifo_command(ram->queue, EVE_CMD_MEMWRITE, address + fill_row->len, 4,
					 get_unaligned_le32((u8 *)&pattern + fill_row->len), 0);
	}

	offset &= seed - 1;
	len += offset;
	while (fill_row->len < len) {
		u32 have = fill_row->len, goal = 2 * have;

		if (ram->queue->io->caps.overlap_repeats)
			goal = max(goal, round_up(len, seed));
		goal = min(goal, ram->stride);
		eve_ram_memcpy(ram, address + have, address, goal - have);
		fill_row->len = goal;
	}
	fill_row->used = ram->queue->queued + 1;

	return address + offset;
}

static void eve_ram_fill_mirror(u8 *to, struct eve_pattern pattern, u32 offset, u32 len)
{
	const struct eve_pattern twice[] = { pattern, pattern };

	memcpy(&pattern, (const u8 *)twice + offset % sizeof(pattern), sizeof(pattern));
	for (; len >= sizeof(pattern); len -= sizeof(pattern), to += sizeof(pattern))
		memcpy(to, &pattern, sizeof(pattern));
	memcpy(to, &pattern, len);
}

/* Queue a fill. The range must lie within one slot. */
void eve_ram_fill(struct eve_ram *ram, u32 to, struct eve_pattern pattern, u32 len)
{
	struct eve_queue *queue = ram->queue;
	u32 offset = to % ram->stride;

	if (eve_ram_can_memset(pattern)) {
		eve_fifo_command(queue, EVE_CMD_MEMSET, to, pattern.words[0] & 0xff, len,
				 len * queue->io->caps.set);
		memset(ram->mirror + to, pattern.words[0] & 0xff, len);
	} else {
		eve_ram_memcpy(ram, to, eve_ram_get_fill_row(ram, pattern, offset, len), len);
		eve_ram_fill_mirror(ram->mirror + to, pattern, offset, len);
	}
	ram->slots[to / ram->stride].seqno = queue->queued;
	queue->io->stats[EVE_STAT_FILLED] += len / 2;
}
