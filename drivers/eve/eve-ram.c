// SPDX-License-Identifier: GPL-2.0-only
/*
 * The command writer: copies, fills and plain writes, in a safe order.
 */

#include <linux/align.h>
#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "eve-ram.h"
#include "eve-regs.h"

#define EVE_HELPER_SLOTS	(EVE_SOLIDS + 1)

/* Cut RAM_G anew, into between @least and @most rows for the picture. */
void eve_ram_layout(struct eve_ram *ram, unsigned int width, unsigned int least, unsigned int most)
{
	unsigned int total = min_t(unsigned int, EVE_RAM_G_SIZE / (width * 2), EVE_MAX_SLOTS);

	ram->stride = width * 2;
	ram->roomy = total >= least + EVE_HELPER_SLOTS;
	ram->count = ram->roomy ? min(total - EVE_HELPER_SLOTS, most) : least;
	eve_ram_forget(ram);
}

void eve_ram_drop_solids(struct eve_ram *ram)
{
	memset(ram->solids, 0, sizeof(ram->solids));
}

void eve_ram_forget(struct eve_ram *ram)
{
	memset(ram->slots, 0, sizeof(ram->slots));
	eve_ram_drop_solids(ram);
}

/* Make an unknown slot differ from @want in every pixel, so that all are drawn. */
void eve_ram_assume_worst(struct eve_ram *ram, unsigned int slot, const u8 *want)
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
	const struct eve_traits *traits = &ram->queue->traits;

	return IS_ALIGNED(to | from | len, 4) ? traits->copy : traits->odd_copy;
}

static bool eve_ram_needs_bounce(const struct eve_ram *ram, u32 to, u32 from, u32 len)
{
	const struct eve_traits *traits = &ram->queue->traits;

	return abs_diff(to, from) < len && !(to < from ? traits->moves_down : traits->moves_up);
}

static u32 eve_ram_bounce(const struct eve_ram *ram)
{
	return eve_ram_address(ram, ram->count + EVE_SOLIDS, 0);
}

struct eve_price eve_ram_copy_price(const struct eve_ram *ram, u32 to, u32 from, u32 len)
{
	u32 bounce = eve_ram_bounce(ram);

	if (!eve_ram_needs_bounce(ram, to, from, len))
		return (struct eve_price){ 1, eve_ram_rate(ram, to, from, len) };

	return (struct eve_price){ 2, eve_ram_rate(ram, bounce, from, len) +
				      eve_ram_rate(ram, to, bounce, len) };
}

static u32 eve_ram_memcpy(struct eve_ram *ram, u32 to, u32 from, u32 len)
{
	return eve_queue_command(ram->queue, EVE_CMD_MEMCPY, to, from, len,
				 len * eve_ram_rate(ram, to, from, len));
}

/* A copy is as doubtful as its source, or moving damage could dodge the checks for ever. */
static void eve_ram_inherit_age(struct eve_ram *ram, unsigned int to, unsigned int from)
{
	unsigned int size = eve_ram_part_size(ram);
	u64 *verified_at = &ram->verified_at[to / size];

	*verified_at = min(*verified_at, ram->verified_at[from / size]);
}

/* Each range lies within one slot, and the source's must be known. */
void eve_ram_copy(struct eve_ram *ram, u32 to, u32 from, u32 len)
{
	unsigned int to_slot = to / ram->stride, from_slot = from / ram->stride;
	u32 ticket;

	if (eve_ram_needs_bounce(ram, to, from, len)) {
		eve_ram_memcpy(ram, eve_ram_bounce(ram), from, len);
		ticket = eve_ram_memcpy(ram, to, eve_ram_bounce(ram), len);
	} else {
		ticket = eve_ram_memcpy(ram, to, from, len);
	}
	ram->slots[from_slot].ticket = ticket;
	ram->slots[to_slot].ticket = ticket;
	eve_ram_inherit_age(ram, to_slot, from_slot);
	memmove(ram->mirror + to, ram->mirror + from, len);
	ram->queue->stats[EVE_STAT_COPIED] += len / 2;
}

/* MEMSET knows only bytes, which does for black, white and a few others. */
static bool eve_ram_settable(u16 pixel)
{
	return pixel >> 8 == (pixel & 0xff);
}

/* The solid that has a colour, or else the one that was used longest ago. */
static unsigned int eve_ram_find_solid(const struct eve_ram *ram, u16 pixel)
{
	const struct eve_solid *solids = ram->solids;
	u32 now = ram->queue->queued;
	unsigned int i, oldest = 0;

	for (i = 0; i < EVE_SOLIDS; i++) {
		if (solids[i].pixel == pixel)
			return i;
		if (now - solids[i].used > now - solids[oldest].used)
			oldest = i;
	}

	return oldest;
}

struct eve_price eve_ram_fill_price(const struct eve_ram *ram, u16 pixel)
{
	const struct eve_traits *traits = &ram->queue->traits;
	struct eve_price price = { 1, traits->copy };

	if (eve_ram_settable(pixel))
		price.rate = traits->set;
	else if (ram->solids[eve_ram_find_solid(ram, pixel)].pixel != pixel)
		price.commands += traits->repeats ? 2 : 8;

	return price;
}

/* Grow a solid from two pixels, by doubling unless one copy repeats them. */
static u32 eve_ram_solid(struct eve_ram *ram, u16 pixel, u32 len)
{
	unsigned int index = eve_ram_find_solid(ram, pixel);
	u32 address = eve_ram_address(ram, ram->count + index, 0);
	struct eve_solid *solid = &ram->solids[index];
	const u16 pair[] = { pixel, pixel };

	if (solid->pixel != pixel) {
		eve_queue_command(ram->queue, EVE_CMD_MEMWRITE, address, sizeof(pair),
				  get_unaligned_le32(pair), 0);
		solid->pixel = pixel;
		solid->len = sizeof(pair);
	}
	while (solid->len < len) {
		u32 have = solid->len;
		u32 goal = min(ram->queue->traits.repeats ? max(len, 2 * have) : 2 * have,
			       ram->stride);

		eve_ram_memcpy(ram, address + have, address, goal - have);
		solid->len = goal;
	}
	solid->used = ram->queue->queued + 1;

	return address;
}

/* The range lies within one slot. */
void eve_ram_fill(struct eve_ram *ram, u32 to, u16 pixel, u32 len)
{
	struct eve_queue *queue = ram->queue;

	if (eve_ram_settable(pixel)) {
		eve_queue_command(queue, EVE_CMD_MEMSET, to, pixel & 0xff, len,
				  len * queue->traits.set);
		memset(ram->mirror + to, pixel, len);
	} else {
		eve_ram_memcpy(ram, to, eve_ram_solid(ram, pixel, len), len);
		memset16((u16 *)(ram->mirror + to), pixel, len / 2);
	}
	ram->slots[to / ram->stride].ticket = queue->queued;
	queue->stats[EVE_STAT_FILLED] += len / 2;
}

/* The chip does not order a write against commands, so wait for the slot's. */
static void eve_ram_write(struct eve_ram *ram, unsigned int slot, const u8 *want,
			  unsigned int start, unsigned int end)
{
	if (!eve_queue_finished(ram->queue, ram->slots[slot].ticket))
		eve_queue_wait(ram->queue, ram->slots[slot].ticket);
	eve_queue_write(ram->queue, eve_ram_address(ram, slot, 0) + start, want + start,
			end - start);
}

/**
 * eve_ram_finish - write what a slot still lacks
 * @ram: RAM_G
 * @slot: is known afterwards
 * @want: the row that it should hold
 * @span: no pixel outside it differs
 *
 * A run goes on across equal bytes wherever that is cheaper than a new
 * transaction. Rows are read eight bytes at a time, so the last word overlaps
 * the one before it.
 */
void eve_ram_finish(struct eve_ram *ram, unsigned int slot, const u8 *want, struct star_span span)
{
	unsigned int gap = ram->queue->traits.transaction / EVE_BYTE;
	unsigned int last = max(span.x2 * 2, 8) - 8;
	unsigned int at = min(span.x1 * 2U, last), start = 0, end = 0;
	u8 *row = eve_ram_row(ram, slot);

	for (;; at = min(at + 8, last)) {
		u64 diff = get_unaligned_le64(want + at) ^ get_unaligned_le64(row + at);

		if (diff) {
			unsigned int first = at + __ffs64(diff) / 16 * 2;

			if (!end) {
				start = first;
			} else if (first > end + gap) {
				eve_ram_write(ram, slot, want, start, end);
				start = first;
			}
			end = at + (fls64(diff) + 15) / 16 * 2;
		}
		if (at == last)
			break;
	}
	if (end) {
		eve_ram_write(ram, slot, want, start, end);
		memcpy(row + span.x1 * 2, want + span.x1 * 2, end - span.x1 * 2);
	}
	ram->slots[slot].known = true;
	ram->slots[slot].spoilt = false;
}
