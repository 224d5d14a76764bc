/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * RAM_G, divided into slots of one row each, and the driver's mirror of it.
 */

#ifndef EVE_ROW_RAM_H
#define EVE_ROW_RAM_H

#include <linux/compiler.h>
#include <linux/math.h>
#include <linux/unaligned.h>

#include "../../eve-regs.h"
#include "../bus/eve-bus.h"

/* Three frames of the half-size mode, and the scratch slots. */
#define EVE_MAX_SLOTS		(3 * EVE_MAX_SIZE / 2 + EVE_SCRATCH_SLOTS)
#define EVE_FILL_ROWS		8
#define EVE_SCRATCH_SLOTS	(EVE_FILL_ROWS + 1)
/* The slots are verified in this many parts, in turn. */
#define EVE_PARTS		4

/**
 * struct eve_slot - the state of one row's worth of RAM_G
 * @seqno: the last command that reads or writes the slot
 * @valid: the mirror matches the slot
 * @corrupt: verification found the slot wrong, and it has not been redrawn since
 */
struct eve_slot {
	u32 seqno;
	bool valid;
	bool corrupt;
};

/* What a fill repeats from the start of a row on: one colour, plain or dithered. */
struct eve_pattern {
	u64 words[2];
};

/**
 * struct eve_fill_row - a hidden row of one pattern; a fill is a copy from it
 * @pattern: the pattern
 * @len: the bytes of the row that have the pattern so far
 * @used: the sequence number of the last command that uses the row
 */
struct eve_fill_row {
	struct eve_pattern pattern;
	u16 len;
	u32 used;
};

/**
 * struct eve_ram - RAM_G
 * @queue: takes the commands and writes
 * @mirror: what RAM_G will hold once the queue has drained
 * @stride: the bytes in a slot
 * @count: the number of slots for the picture
 * @has_scratch: those slots are followed by the fill rows and by a bounce row
 *	for overlapping copies, and they leave the staging area free. Without
 *	these, only raw updates are possible.
 * @slots: the state of each slot
 * @fill_rows: the state of each fill row
 * @verified_at: when each part was last verified; see eve_ram_inherit_age()
 */
struct eve_ram {
	struct eve_queue *queue;
	u8 *mirror;
	unsigned int stride;
	unsigned int count;
	bool has_scratch;
	struct eve_slot slots[EVE_MAX_SLOTS];
	struct eve_fill_row fill_rows[EVE_FILL_ROWS];
	u64 verified_at[EVE_PARTS];
};

/* Compare the 8-byte words at index @word of two runs of pixels. */
static __always_inline bool eve_word_differs(const u8 *a, const u8 *b, unsigned int word)
{
	return get_unaligned((const u64 *)a + word) != get_unaligned((const u64 *)b + word);
}

/* Compare four words at once, which is the quick way across what has not changed. */
static __always_inline bool eve_words_equal(const u8 *a, const u8 *b)
{
	const u64 *x = (const u64 *)a, *y = (const u64 *)b;

	return !((get_unaligned(x) ^ get_unaligned(y)) |
		 (get_unaligned(x + 1) ^ get_unaligned(y + 1)) |
		 (get_unaligned(x + 2) ^ get_unaligned(y + 2)) |
		 (get_unaligned(x + 3) ^ get_unaligned(y + 3)));
}

static inline bool eve_pattern_equal(struct eve_pattern a, struct eve_pattern b)
{
	return a.words[0] == b.words[0] && a.words[1] == b.words[1];
}

static inline u32 eve_ram_address(const struct eve_ram *ram, unsigned int slot, unsigned int x)
{
	return slot * ram->stride + x * 2;
}

static inline u8 *eve_ram_row(const struct eve_ram *ram, unsigned int slot)
{
	return ram->mirror + eve_ram_address(ram, slot, 0);
}

static inline unsigned int eve_ram_part_size(const struct eve_ram *ram)
{
	return DIV_ROUND_UP(ram->count, EVE_PARTS);
}

/**
 * struct eve_op_cost - the cost of a copy or fill
 * @commands: the number of co-processor commands
 * @rate: the co-processor's ticks for each byte
 */
struct eve_op_cost {
	unsigned int commands;
	u32 rate;
};

void eve_ram_layout(struct eve_ram *ram, unsigned int width, unsigned int min_slots,
		    unsigned int max_slots);
void eve_ram_invalidate(struct eve_ram *ram);
void eve_ram_mark_corrupt(struct eve_ram *ram, unsigned int first, unsigned int end);
void eve_ram_drop_fill_rows(struct eve_ram *ram);
void eve_ram_invert_mirror(struct eve_ram *ram, unsigned int slot, const u8 *want);
struct eve_op_cost eve_ram_copy_cost(const struct eve_ram *ram, u32 to, u32 from, u32 len);
void eve_ram_copy(struct eve_ram *ram, u32 to, u32 from, u32 len);
struct eve_op_cost eve_ram_fill_cost(const struct eve_ram *ram, struct eve_pattern pattern);
void eve_ram_fill(struct eve_ram *ram, u32 to, struct eve_pattern pattern, u32 len);
void eve_ram_inherit_age(struct eve_ram *ram, unsigned int to, unsigned int from);

#endif
