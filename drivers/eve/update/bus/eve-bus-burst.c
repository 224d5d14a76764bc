// SPDX-License-Identifier: GPL-2.0-only
/*
 * Many short writes for the price of two. On a Raspberry Pi a transfer can cost
 * as much as 80 bytes. So runs of pixels are packed and written in one piece to a
 * staging area, and the co-processor copies each to its place for 16 bytes.
 */

#include <linux/align.h>
#include <linux/string.h>

#include "../../eve-regs.h"
#include "eve-bus.h"

/* The co-processor works beside the bus, so only one part in this many of its time counts. */
#define EVE_CHIP_SHARE		4

/* What a run of @len bytes costs in a burst, besides its data. */
u32 eve_burst_ticks(const struct eve_burst *burst, size_t len)
{
	const struct eve_caps *caps = &burst->queue->io->caps;

	return EVE_COMMAND_SIZE * EVE_BYTE_TICKS +
	       (caps->command + len * caps->copy) / EVE_CHIP_SHARE;
}

static u32 eve_burst_stage(const struct eve_burst *burst)
{
	return EVE_STAGE + burst->half * EVE_STAGE_HALF;
}

/* Whether a run with @len bytes of data can join the others. Any run can be the first. */
bool eve_burst_fits(const struct eve_burst *burst, size_t len)
{
	return burst->count < EVE_BURST_RUNS && burst->end + len + EVE_IO_ALIGN <= EVE_STAGE_HALF;
}

/* Whether one of the runs is to be copied from this range. */
bool eve_burst_reads(const struct eve_burst *burst, u32 address, size_t len)
{
	unsigned int i;

	for (i = 0; i < burst->count; i++)
		if (burst->runs[i].from - address < len)
			return true;

	return false;
}

/*
 * Add a run whose bytes are in RAM_G already. Runs take effect in order, and
 * after all commands that are queued so far, so the caller need not wait for those.
 */
void eve_burst_copy(struct eve_burst *burst, u32 to, u32 from, size_t len)
{
	burst->runs[burst->count].to = to;
	burst->runs[burst->count].from = from;
	burst->runs[burst->count++].len = len;
}

/* Add a run with its bytes. Its address and length must be multiples of 4. */
void eve_burst_write(struct eve_burst *burst, u32 to, const void *data, size_t len)
{
	if (!eve_burst_fits(burst, len)) {
		burst->half ^= 1;
		burst->start = 0;
		burst->end = 0;
	}

	eve_burst_copy(burst, to, eve_burst_stage(burst) + burst->end, len);
	memcpy(burst->data + burst->end, data, len);
	burst->end += len;
}

/* Queue the runs. */
void eve_burst_flush(struct eve_burst *burst)
{
	size_t len = burst->end - burst->start;
	struct eve_queue *queue = burst->queue;
	unsigned int i;

	if (len) {
		if (!burst->start)
			eve_fifo_wait(queue, burst->seqno[burst->half]);
		eve_queue_write(queue, eve_burst_stage(burst) + burst->start,
				burst->data + burst->start, len + eve_queue_padding(queue, len));
	}

	for (i = 0; i < burst->count; i++) {
		u32 from = burst->runs[i].from;
		u32 rate = IS_ALIGNED(from, 4) ? queue->io->caps.copy :
						 queue->io->caps.unaligned_copy;

		eve_fifo_command(queue, EVE_CMD_MEMCPY, burst->runs[i].to, from, burst->runs[i].len,
				 burst->runs[i].len * rate);
	}
	if (len)
		burst->seqno[burst->half] = queue->queued;
	queue->io->stats[EVE_STAT_BURST_RUNS] += burst->count;
	burst->start = burst->end;
	burst->count = 0;
}
