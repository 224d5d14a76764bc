// SPDX-License-Identifier: GPL-2.0-only
/*
 * Times the bus and the co-processor. No datasheet says how fast the
 * co-processor is, and a Raspberry Pi's SPI clock is often not the one it claims.
 *
 * The results are kept as times in the statistics. The planner's costs are in
 * ticks, which depend on the bus's speed, and are worked out from those.
 */

#include <linux/limits.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "../../eve-regs.h"
#include "../bus/eve-bus.h"
#include "eve-checks.h"

/* One late wake-up must not decide a result. */
#define EVE_TRIES		3
#define EVE_TIMED_SIZE		65536
#define EVE_TIMED_COMMANDS	128
/* The data of a short and of a long write. The long one is whole words with its address. */
#define EVE_SHORT_WRITE		4
#define EVE_LONG_WRITE		(128 - EVE_ADDRESS_SIZE)
/* Keeps the planner's sums in range; so slow an operation is never picked. */
#define EVE_MAX_BYTE_TICKS	(16 * EVE_BYTE_TICKS)
#define EVE_MAX_START_TICKS	(1024 * EVE_BYTE_TICKS)

static u32 eve_start_ticks(const struct eve_queue *queue, enum eve_stat ns)
{
	const struct eve_io *io = queue->io;

	return clamp_t(u64, div_u64(io->stats[ns] * EVE_BYTE_TICKS, io->caps.byte_ns), 1,
		       EVE_MAX_START_TICKS);
}

static u32 eve_byte_ticks(const struct eve_queue *queue, enum eve_stat rate)
{
	u64 ticks = div64_u64((u64)NSEC_PER_SEC * EVE_BYTE_TICKS,
			      max_t(u64, queue->io->stats[rate], 1) * queue->io->caps.byte_ns);

	return clamp_t(u64, ticks, 1, EVE_MAX_BYTE_TICKS);
}

/* What has not been timed since the last start keeps its cost of 0. */
static void eve_time_convert(struct eve_queue *queue)
{
	struct eve_caps *caps = &queue->io->caps;

	caps->write_ticks = eve_start_ticks(queue, EVE_STAT_TRANSACTION_NS);
	caps->long_ticks = eve_start_ticks(queue, EVE_STAT_LONG_TRANSACTION_NS);
	if (caps->crc)
		caps->crc = eve_byte_ticks(queue, EVE_STAT_CRC_RATE);
	if (!caps->command)
		return;

	caps->command = eve_start_ticks(queue, EVE_STAT_COMMAND_NS);
	caps->set = eve_byte_ticks(queue, EVE_STAT_SET_RATE);
	caps->copy = eve_byte_ticks(queue, EVE_STAT_COPY_RATE);
	caps->unaligned_copy = eve_byte_ticks(queue, EVE_STAT_ODD_COPY_RATE);
}

/* Take the bus to have this speed, and bring all costs in line with it. */
void eve_time_set_byte_ns(struct eve_queue *queue, u32 byte_ns)
{
	queue->io->caps.byte_ns = clamp_t(u32, byte_ns, 16, NSEC_PER_MSEC);
	queue->io->stats[EVE_STAT_SPI_RATE] = NSEC_PER_SEC / queue->io->caps.byte_ns;
	eve_time_convert(queue);
}

/* The best time for @count writes of @len bytes each. All go to one address, so none are joined. */
static u32 eve_time_writes(struct eve_queue *queue, u32 address, const u8 *data,
			   unsigned int count, size_t len)
{
	struct eve_io *io = queue->io;
	u64 best = U32_MAX, start;
	unsigned int try, i;

	for (try = 0; try < EVE_TRIES; try++) {
		start = io->ops->now(io);
		for (i = 0; i < count; i++)
			eve_queue_write(queue, address, data, len);
		eve_queue_send(queue);
		best = min(best, io->ops->now(io) - start);
	}

	return best;
}

/* The time of one of @count operations, from totals measured @with and @without them. */
static u32 eve_time_each(u32 with, u32 without, u32 count)
{
	return with > without ? DIV_ROUND_CLOSEST(with - without, count) : 0;
}

/* What a write of @len bytes takes besides its data, from @count of them in one message. */
static u32 eve_time_overhead(struct eve_queue *queue, u32 address, const u8 *data,
			     unsigned int count, u32 len)
{
	u32 one = eve_time_writes(queue, address, data, 1, len);
	u32 ns = eve_time_each(eve_time_writes(queue, address, data, count, len), one, count - 1);

	return max(ns, (len + EVE_ADDRESS_SIZE) * queue->io->caps.byte_ns) -
	       len * queue->io->caps.byte_ns;
}

/**
 * eve_time_bus - time a byte, a short transfer and a long one; reads nothing
 * @queue: with no message under way. Its caps receive the results.
 * @address: @size bytes of RAM_G that may be overwritten
 * @data: @size bytes of anything
 * @size: at least 1024
 */
void eve_time_bus(struct eve_queue *queue, u32 address, const u8 *data, size_t size)
{
	u32 most = min(queue->io->max_message - 2 * EVE_IO_ALIGN, size);
	u64 *stats = queue->io->stats;
	u32 len, half, ns;
	int pass;

	/*
	 * Each timed set of writes must fit one message, at the rate assumed so
	 * far. Two long writes differ by their bytes alone.
	 */
	for (pass = 0; pass < 2; pass++) {
		len = clamp_t(u32, 4 * NSEC_PER_MSEC / queue->io->caps.byte_ns, 16, most);
		len = round_down(len, 8);
		half = eve_time_writes(queue, address, data, 1, len / 2);
		ns = eve_time_each(eve_time_writes(queue, address, data, 1, len), half, len / 2);
		eve_time_set_byte_ns(queue, ns);
	}

	ns = eve_time_overhead(queue, address, data, clamp_t(u32, len / 64, 2, 32),
			       EVE_SHORT_WRITE);
	stats[EVE_STAT_TRANSACTION_NS] = ns;
	if (len >= 4 * EVE_LONG_WRITE)
		ns = max(ns, eve_time_overhead(queue, address, data,
					       min(len / EVE_LONG_WRITE / 2, 8U), EVE_LONG_WRITE));
	stats[EVE_STAT_LONG_TRANSACTION_NS] = ns;

	eve_time_convert(queue);
	stats[EVE_STAT_TIMINGS]++;
	queue->mistimed = 0;
}

/*
 * The best time for a command, with @extra empty ones behind it. Those arrive
 * while it runs, which hides their time on the wire.
 */
static u32 eve_time_command(struct eve_queue *queue, u32 opcode, u32 b, u32 len, unsigned int extra)
{
	struct eve_io *io = queue->io;
	u64 best = U32_MAX, start;
	unsigned int try, i;

	for (try = 0; try < EVE_TRIES; try++) {
		start = io->ops->now(io);
		eve_fifo_command(queue, opcode, EVE_RAM_G + 2 * EVE_TIMED_SIZE, b, len, 0);
		eve_queue_send(queue);
		for (i = 0; i < extra; i++)
			eve_fifo_command(queue, EVE_CMD_MEMSET, EVE_RAM_G, 0, 4, 0);
		eve_fifo_drain(queue);
		best = min(best, io->ops->now(io) - start);
	}

	return best;
}

/* Record an operation's bytes a second in @stat. */
static void eve_record_rate(struct eve_queue *queue, enum eve_stat stat, u32 ns, u32 idle, u32 len)
{
	queue->io->stats[stat] = div_u64((u64)len * NSEC_PER_SEC,
					 max(eve_time_each(ns, idle, 1), 1U));
}

/* Time CMD_MEMCRC. */
void eve_time_crc(struct eve_queue *queue)
{
	u32 idle = eve_time_command(queue, EVE_CMD_MEMCRC, 4, 0, 0);
	u32 crc = eve_time_command(queue, EVE_CMD_MEMCRC, EVE_TIMED_SIZE, 0, 0);

	if (queue->err)
		return;

	eve_record_rate(queue, EVE_STAT_CRC_RATE, crc, idle, EVE_TIMED_SIZE);
	queue->io->caps.crc = eve_byte_ticks(queue, EVE_STAT_CRC_RATE);
}

/* Time copies, fills and the start of a command. This overwrites RAM_G. */
void eve_time_copies(struct eve_queue *queue)
{
	const u32 size = EVE_TIMED_SIZE;
	u32 idle = eve_time_command(queue, EVE_CMD_MEMSET, 0, 4, 0);
	u32 set = eve_time_command(queue, EVE_CMD_MEMSET, 0, 2 * size, 0);
	u32 copy = eve_time_command(queue, EVE_CMD_MEMCPY, EVE_RAM_G, size, 0);
	u32 odd = eve_time_command(queue, EVE_CMD_MEMCPY, EVE_RAM_G + 2, size / 8, 0);
	u32 many = eve_time_command(queue, EVE_CMD_MEMCPY, EVE_RAM_G, size, EVE_TIMED_COMMANDS);

	eve_record_rate(queue, EVE_STAT_SET_RATE, set, idle, 2 * size);
	eve_record_rate(queue, EVE_STAT_COPY_RATE, copy, idle, size);
	eve_record_rate(queue, EVE_STAT_ODD_COPY_RATE, odd, idle, size / 8);
	queue->io->stats[EVE_STAT_COMMAND_NS] = eve_time_each(many, copy, EVE_TIMED_COMMANDS);
	queue->io->caps.command = eve_start_ticks(queue, EVE_STAT_COMMAND_NS);
	eve_time_convert(queue);
}
