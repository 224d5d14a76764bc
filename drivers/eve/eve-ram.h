/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * RAM_G, cut into slots of one row each, and a mirror of it in our memory.
 *
 * Whatever is queued for the chip is done to the mirror too, and a row is
 * finished by writing what still differs there. So the picture comes out right
 * whichever copies and fills the planner picks: they only decide the cost.
 */

#ifndef EVE_RAM_H
#define EVE_RAM_H

#include <linux/math.h>

#include "../display/star-frame.h"
#include "eve-queue.h"

/* A bitmap can be no larger. */
#define EVE_MAX_SIZE		2047
#define EVE_MAX_SLOTS		4096
#define EVE_SOLIDS		8
/* The slots are verified in this many parts, in turn. */
#define EVE_PARTS		4

/**
 * struct eve_slot - room for a row
 * @ticket: the last command that reads or writes it
 * @known: the mirror tells what it holds
 * @spoilt: it was found wrong, and has not been drawn since
 */
struct eve_slot {
	u32 ticket;
	bool known;
	bool spoilt;
};

/**
 * struct eve_solid - a hidden row of one colour, to copy fills from
 * @pixel: the colour, as it lies in memory
 * @len: how many bytes of the row have it so far
 * @used: the ticket of its last use
 */
struct eve_solid {
	u16 pixel;
	u16 len;
	u32 used;
};

/**
 * struct eve_ram - RAM_G
 * @queue: the way to it
 * @mirror: what it holds once the queue has drained
 * @stride: the bytes in a slot
 * @count: the slots for the picture. If @roomy, the solids and a row for
 *	   overlapping copies follow.
 * @roomy: copies and fills are possible
 * @slots: their state
 * @solids: their state
 * @verified_at: for each part, when it was verified, or a source of its copies if earlier
 */
struct eve_ram {
	struct eve_queue *queue;
	u8 *mirror;
	unsigned int stride;
	unsigned int count;
	bool roomy;
	struct eve_slot slots[EVE_MAX_SLOTS];
	struct eve_solid solids[EVE_SOLIDS];
	u64 verified_at[EVE_PARTS];
};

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
 * struct eve_price - what an operation costs
 * @commands: how many it takes
 * @rate: the chip's ticks for each byte
 */
struct eve_price {
	unsigned int commands;
	u32 rate;
};

void eve_ram_layout(struct eve_ram *ram, unsigned int width, unsigned int least, unsigned int most);
void eve_ram_forget(struct eve_ram *ram);
void eve_ram_drop_solids(struct eve_ram *ram);
void eve_ram_assume_worst(struct eve_ram *ram, unsigned int slot, const u8 *want);
struct eve_price eve_ram_copy_price(const struct eve_ram *ram, u32 to, u32 from, u32 len);
void eve_ram_copy(struct eve_ram *ram, u32 to, u32 from, u32 len);
struct eve_price eve_ram_fill_price(const struct eve_ram *ram, u16 pixel);
void eve_ram_fill(struct eve_ram *ram, u32 to, u16 pixel, u32 len);
void eve_ram_finish(struct eve_ram *ram, unsigned int slot, const u8 *want, struct star_span span);

#endif
