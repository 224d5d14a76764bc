/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Many short writes for the price of two. On a Raspberry Pi a transfer can cost
 * as much as 80 bytes. So runs of pixels are packed and written in one piece to a
 * staging area, and the co-processor copies each to its place for 16 bytes.
 */

#ifndef EVE_BUS_BURST_H
#define EVE_BUS_BURST_H

#include <linux/types.h>

#include "../../eve-regs.h"
#include "eve-bus-queue.h"

/* The staging area ends RAM_G. One half is filled while the other's copies finish. */
#define EVE_STAGE_HALF		8192
#define EVE_STAGE		(EVE_RAM_G_SIZE - 2 * EVE_STAGE_HALF)
#define EVE_BURST_RUNS		(EVE_COMMAND_RING / 2)

/**
 * struct eve_burst - the runs that have not been queued yet
 * @queue: takes the write and the copies
 * @half: the half of the staging area that is being filled
 * @start: the offset in that half of the first run
 * @end: the offset after the last
 * @seqno: for each half, the last command that reads it
 * @count: the length of @runs
 * @runs: the copy that each run needs
 * @data: the bytes of the runs, at their offsets, and room for padding
 */
struct eve_burst {
	struct eve_queue *queue;
	unsigned int half;
	unsigned int start;
	unsigned int end;
	u32 seqno[2];
	unsigned int count;
	struct {
		u32 to;
		u32 from;
		u32 len;
	} runs[EVE_BURST_RUNS];
	u8 data[EVE_STAGE_HALF];
};

u32 eve_burst_ticks(const struct eve_burst *burst, size_t len);
bool eve_burst_fits(const struct eve_burst *burst, size_t len);
bool eve_burst_reads(const struct eve_burst *burst, u32 address, size_t len);
void eve_burst_copy(struct eve_burst *burst, u32 to, u32 from, size_t len);
void eve_burst_write(struct eve_burst *burst, u32 to, const void *data, size_t len);
void eve_burst_flush(struct eve_burst *burst);

#endif
