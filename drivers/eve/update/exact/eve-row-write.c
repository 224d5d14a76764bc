// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sends the pixels that copies and fills have left wrong, and applies them to
 * the mirror. Start reading at eve_write_row(), at the end.
 *
 * Each run of such pixels goes the cheapest way: as a plain write, or in a burst.
 * A part that was sent to another slot before, as a word of a text may have
 * been, is copied from there.
 */

#include <linux/align.h>
#include <linux/bitops.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "../bus/eve-bus.h"
#include "eve-row-write.h"

/* A repeat is found by the hash of this many bytes. */
#define EVE_HASH_BYTES		24
/* The search strides further after this many bytes without a repeat, as in a photo. */
#define EVE_SKIP_BYTES		256

/* The @len bytes that belong at @to are already at @from. */
struct eve_repeat {
	u32 to;
	u32 from;
	u32 len;
};

/* Copies are fast only in whole words, which a run can be widened to if slots are. */
static bool eve_write_can_copy(const struct eve_writer *writer)
{
	return writer->use_copies && IS_ALIGNED(writer->ram->stride, 4);
}

/* What it costs, in bytes on the bus, to start another short run. */
unsigned int eve_write_run_bytes(const struct eve_writer *writer)
{
	u32 ticks = writer->ram->queue->io->caps.write_ticks;

	if (eve_write_can_copy(writer))
		ticks = min(ticks, eve_burst_ticks(&writer->burst, 0));

	return ticks / EVE_BYTE_TICKS;
}

/* Queue the burst. Call this before queueing any other command. */
void eve_write_flush(struct eve_writer *writer)
{
	struct eve_ram *ram = writer->ram;
	unsigned int i, count = writer->burst.count;

	eve_burst_flush(&writer->burst);
	for (i = 0; i < count && writer->borrows; i++)
		if (writer->burst.runs[i].from < EVE_STAGE)
			ram->slots[writer->burst.runs[i].from / ram->stride].seqno =
				ram->queue->queued;
	writer->borrows = false;
}

/* Write the mirror's bytes from @from to before @to, which are in one slot. */
static void eve_write_plainly(struct eve_writer *writer, u32 from, u32 to)
{
	struct eve_ram *ram = writer->ram;
	struct eve_queue *queue = ram->queue;
	unsigned int slot = from / ram->stride;
	u32 base = eve_ram_address(ram, slot, 0), open;

	/* The chip does not order a write against commands, so wait for the slot's. */
	if (eve_burst_reads(&writer->burst, base, ram->stride))
		eve_write_flush(writer);
	eve_fifo_wait(queue, ram->slots[slot].seqno);

	/* Join a write that ends just before, even if that is in the previous slot. */
	open = queue->next_address;
	if (queue->count && open <= from && open + ram->stride > base && !writer->burst.count &&
	    from - open <= eve_queue_write_ticks(queue, to - from) / EVE_BYTE_TICKS)
		from = open;
	else if (!writer->burst.count)
		to = min_t(u32, to + eve_queue_padding(queue, to - from), base + ram->stride);
	eve_queue_write(queue, from, ram->mirror + from, to - from);
}

static void eve_write_make_room(struct eve_writer *writer, size_t len)
{
	if (!eve_burst_fits(&writer->burst, len))
		eve_write_flush(writer);
}

/* Send whole words. A run that nearly fills its slot is written, so that the next may join it. */
static void eve_write_new(struct eve_writer *writer, u32 from, u32 to)
{
	struct eve_ram *ram = writer->ram;
	u32 ticks = eve_queue_write_ticks(ram->queue, to - from);

	if (from == to)
		return;

	if (eve_burst_ticks(&writer->burst, to - from) >= ticks ||
	    to - from + ticks / EVE_BYTE_TICKS / 2 >= ram->stride) {
		eve_write_plainly(writer, from, to);
		return;
	}
	eve_write_make_room(writer, to - from);
	eve_burst_write(&writer->burst, from, ram->mirror + from, to - from);
}

static u32 *eve_write_seen(struct eve_writer *writer, u32 address)
{
	const u8 *bytes = writer->ram->mirror + address;
	u64 mix = get_unaligned_le64(bytes) + rol64(get_unaligned_le64(bytes + 8), 21) +
		  rol64(get_unaligned_le64(bytes + 16), 43);

	return &writer->seen[mix * 0x9e3779b97f4a7c15ULL >> (64 - EVE_SEEN_BITS)];
}

static bool eve_write_same_word(const struct eve_ram *ram, u32 a, u32 b)
{
	return get_unaligned((const u32 *)(ram->mirror + a)) ==
	       get_unaligned((const u32 *)(ram->mirror + b));
}

/* Look for the bytes around @at, between @start and @end, in another slot. */
static struct eve_repeat eve_write_find_repeat(struct eve_writer *writer, u32 at, u32 start,
					       u32 end)
{
	struct eve_repeat repeat = { at, *eve_write_seen(writer, at) };
	const struct eve_ram *ram = writer->ram;
	unsigned int slot;
	u32 base;

	if (!eve_write_same_word(ram, at, repeat.from))
		return repeat;

	slot = repeat.from / ram->stride;
	base = eve_ram_address(ram, slot, 0);
	if (slot >= ram->count || !ram->slots[slot].valid || at - base < ram->stride)
		return repeat;

	while (repeat.to >= start + 4 && repeat.from >= base + 4 &&
	       eve_write_same_word(ram, repeat.to - 4, repeat.from - 4)) {
		repeat.to -= 4;
		repeat.from -= 4;
	}
	while (repeat.to + repeat.len < end && repeat.from + repeat.len + 4 <= base + ram->stride &&
	       eve_write_same_word(ram, repeat.to + repeat.len, repeat.from + repeat.len))
		repeat.len += 4;

	return repeat;
}

/* Whether to copy a repeat out of the run from @start to @end, of which it may make two. */
static bool eve_write_repeat_pays(const struct eve_writer *writer, struct eve_repeat repeat,
				  u32 start, u32 end)
{
	const struct eve_caps *caps = &writer->ram->queue->io->caps;
	int more_runs = (repeat.to > start) + (repeat.to + repeat.len < end) - 1;
	int rate = IS_ALIGNED(repeat.from, 4) ? caps->copy : caps->unaligned_copy;

	return repeat.len >= EVE_HASH_BYTES &&
	       (int)repeat.len * (EVE_BYTE_TICKS - rate / 2) >
	       (int)eve_burst_ticks(&writer->burst, 0) +
	       more_runs * (int)eve_write_run_bytes(writer) * EVE_BYTE_TICKS;
}

/* Send whole words, and copy those parts that have been sent before. */
static void eve_write_or_repeat(struct eve_writer *writer, u32 start, u32 end)
{
	struct eve_ram *ram = writer->ram;
	u32 at = start;

	while (at + EVE_HASH_BYTES <= end) {
		struct eve_repeat repeat = eve_write_find_repeat(writer, at, start, end);

		if (!eve_write_repeat_pays(writer, repeat, start, end)) {
			*eve_write_seen(writer, at) = at;
			if (at + 2 + EVE_HASH_BYTES <= end)
				*eve_write_seen(writer, at + 2) = at + 2;
			at += 4 + (at - start) / EVE_SKIP_BYTES * 16;
			continue;
		}

		eve_write_new(writer, start, repeat.to);
		eve_write_make_room(writer, 0);
		eve_burst_copy(&writer->burst, repeat.to, repeat.from, repeat.len);
		eve_ram_inherit_age(ram, repeat.to / ram->stride, repeat.from / ram->stride);
		ram->queue->io->stats[EVE_STAT_COPIED] += repeat.len / 2;
		writer->borrows = true;
		start = repeat.to + repeat.len;
		at = start;
	}
	eve_write_new(writer, start, end);
}

/*
 * Send the bytes from @start to @end of a slot. A corrupt slot gets plain writes,
 * since a command may be what corrupted it.
 */
static void eve_write_run(struct eve_writer *writer, unsigned int slot, const u8 *want,
			  unsigned int start, unsigned int end)
{
	struct eve_ram *ram = writer->ram;
	u32 base = eve_ram_address(ram, slot, 0);

	memcpy(ram->mirror + base + start, want + start, end - start);
	if (eve_write_can_copy(writer) && !ram->slots[slot].corrupt &&
	    eve_write_run_bytes(writer) >= EVE_COMMAND_SIZE / 2)
		eve_write_or_repeat(writer, base + ALIGN_DOWN(start, 4), base + ALIGN(end, 4));
	else
		eve_write_plainly(writer, base + start, base + end);
}

/**
 * eve_write_row - queue writes of the pixels in which a slot still differs
 * @writer: the writer
 * @slot: the slot, which is valid afterwards
 * @want: the pixels that the slot should hold
 * @span: the pixels that may differ from @want
 *
 * A run goes on across equal bytes wherever that is cheaper than a new
 * one. Rows are read eight bytes at a time, so the last word overlaps the one
 * before it. After a batch of rows, call eve_write_flush().
 */
void eve_write_row(struct eve_writer *writer, unsigned int slot, const u8 *want,
		   struct star_span span)
{
	unsigned int gap = eve_write_run_bytes(writer);
	unsigned int last = max(span.x2 * 2, 8) - 8;
	unsigned int at = min(span.x1 * 2U, last), start = 0, end = 0;
	struct eve_ram *ram = writer->ram;
	u8 *row = eve_ram_row(ram, slot);

	for (;; at = min(at + 8, last)) {
		u64 diff = get_unaligned_le64(want + at) ^ get_unaligned_le64(row + at);

		if (diff) {
			unsigned int first = at + __ffs64(diff) / 16 * 2;

			if (!end) {
				start = first;
			} else if (first > end + gap) {
				eve_write_run(writer, slot, want, start, end);
				start = first;
			}
			end = at + (fls64(diff) + 15) / 16 * 2;
		} else {
			while (at + 32 <= last && eve_words_equal(want + at + 8, row + at + 8))
				at += 32;
		}
		if (at == last)
			break;
	}
	if (end)
		eve_write_run(writer, slot, want, start, end);
	ram->slots[slot].valid = true;
	ram->slots[slot].corrupt = false;
}
