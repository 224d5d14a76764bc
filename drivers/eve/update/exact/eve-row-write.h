/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The last step for a row: sending the pixels in which its slot still differs.
 */

#ifndef EVE_ROW_WRITE_H
#define EVE_ROW_WRITE_H

#include <linux/types.h>

#include "../../../display/star-frame.h"
#include "../bus/eve-bus.h"
#include "eve-row-ram.h"

#define EVE_SEEN_BITS		14

/**
 * struct eve_writer - the ways to send a run of pixels
 * @ram: the slots of RAM_G
 * @use_copies: runs may go by way of the co-processor
 * @burst: the runs that wait to go that way
 * @borrows: some of those are copied from slots
 * @seen: where earlier runs were sent to, by a hash of some bytes. An entry is
 *	only a hint: the mirror tells whether the bytes are still there.
 */
struct eve_writer {
	struct eve_ram *ram;
	bool use_copies;
	struct eve_burst burst;
	bool borrows;
	u32 seen[1 << EVE_SEEN_BITS];
};

unsigned int eve_write_run_bytes(const struct eve_writer *writer);
void eve_write_row(struct eve_writer *writer, unsigned int slot, const u8 *want,
		   struct star_span span);
void eve_write_flush(struct eve_writer *writer);

#endif
