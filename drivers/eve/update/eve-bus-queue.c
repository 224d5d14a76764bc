// SPDX-License-Identifier: GPL-2.0-only
/*
 * Builds and sends SPI messages, tracks the co-processor's FIFO, and restarts
 * the co-processor. All pixels and commands leave through eve_queue_send().
 */

#include <linux/align.h>
#include <linux/errno.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/unaligned.h>

#include "eve-bus-queue.h"
#include "../eve-regs.h"

/*
 * The longest that a message should keep the bus, since touch can be read only
 * between messages. An idle Pi 4 lowers its clock and takes 2.5 times as long.
 */
#define EVE_MESSAGE_US		6000
/* A sleep shorter than this is skipped: the next poll takes as long. */
#define EVE_MIN_SLEEP_US	20
/*
 * The co-processor hangs if it overruns four times its estimated time by this
 * much. The longer limit applies until the self-test has given an estimate.
 */
#define EVE_HANG_NS		(50 * NSEC_PER_MSEC)
#define EVE_UNTIMED_HANG_NS	(200 * NSEC_PER_MSEC)
#define EVE_RESTART_US		100000
#define EVE_READ_OVERHEAD	(EVE_ADDRESS_SIZE + 1)

/*
 * Save the patch pointer once, after the first boot. By the time of a fault the
 * wires may be bad, or an interrupted restart may have overwritten the pointer.
 */
static void eve_queue_save_patch(struct eve_queue *queue)
{
	__le16 again;

	eve_queue_read(queue, EVE_REG_COPRO_PATCH_PTR, &queue->patch, sizeof(queue->patch));
	eve_queue_read(queue, EVE_REG_COPRO_PATCH_PTR, &again, sizeof(again));
	if (again != queue->patch)
		eve_queue_fail(queue, -EIO, "two reads differ: check MISO, or lower the speed");
	queue->patch_known = !queue->err;
}

/* Forget any error and all that was not sent, and assume a slow bus. */
void eve_queue_reset(struct eve_queue *queue)
{
	queue->err = 0;
	queue->stalled = false;
	queue->count = 0;
	eve_queue_send(queue);
	queue->caps = (struct eve_caps){ .byte_ns = 8000 };
	queue->pclk = eve_queue_read32(queue, EVE_REG_PCLK);
	if (queue->bt81x && !queue->patch_known)
		eve_queue_save_patch(queue);
}

void eve_queue_fail(struct eve_queue *queue, int err, const char *why)
{
	if (queue->err || !err)
		return;

	queue->err = err;
	queue->why = why;
}

static void eve_queue_stall(struct eve_queue *queue, int err, const char *why)
{
	if (!queue->err)
		queue->stalled = true;
	eve_queue_fail(queue, err, why);
}

/* Put the message on the bus, wait until it has gone, and start an empty one. */
void eve_queue_send(struct eve_queue *queue)
{
	struct eve_io *io = queue->io;

	if (queue->count && !queue->err)
		eve_queue_fail(queue, io->ops->write(io, queue->lengths, queue->count),
			       "SPI write failed");
	queue->count = 0;
	queue->used = 0;
	queue->load = 0;
	queue->streaming = false;
}

/* How many more bytes the message takes. An empty one always takes a command. */
static int eve_queue_room(const struct eve_queue *queue)
{
	int size = min_t(size_t, queue->io->max_message, EVE_IO_BUFFER_SIZE);
	int time = max_t(u32, EVE_MESSAGE_US * 1000 / queue->caps.byte_ns, 2 * EVE_COMMAND_SIZE);

	return min(size - (int)queue->used, time - (int)(queue->load / EVE_BYTE_TICKS));
}

/* Start a transaction. Returns the room for its data, a command's worth or more. */
static size_t eve_queue_begin(struct eve_queue *queue, u32 address)
{
	int room = eve_queue_room(queue) - EVE_ADDRESS_SIZE;
	u8 *out;

	if (room < EVE_COMMAND_SIZE || queue->count == EVE_IO_MAX_WRITES) {
		eve_queue_send(queue);
		room = eve_queue_room(queue) - EVE_ADDRESS_SIZE;
	}

	out = queue->io->buffer + queue->used;
	out[0] = (address | EVE_ADDRESS_WRITE) >> 16;
	put_unaligned_be16(address, out + 1);
	queue->lengths[queue->count++] = EVE_ADDRESS_SIZE;
	queue->used += EVE_ADDRESS_SIZE;
	queue->load += queue->caps.write_ticks;
	queue->streaming = address == EVE_REG_CMDB_WRITE;
	queue->stats[EVE_STAT_ADDRESS_BYTES] += EVE_ADDRESS_SIZE;

	return ALIGN_DOWN(room, 4);
}

static void eve_queue_append(struct eve_queue *queue, const void *data, size_t len)
{
	memcpy(queue->io->buffer + queue->used, data, len);
	queue->lengths[queue->count - 1] += len;
	queue->used += len;
	queue->load += len * EVE_BYTE_TICKS;
}

/* Queue a write. The caller must first wait for any command that uses the same memory. */
void eve_queue_write(struct eve_queue *queue, u32 address, const void *data, size_t len)
{
	queue->stats[address < EVE_RAM_G_SIZE ? EVE_STAT_PIXEL_BYTES :
						EVE_STAT_CONTROL_BYTES] += len;
	while (len) {
		size_t part = min(len, eve_queue_begin(queue, address));

		eve_queue_append(queue, data, part);
		address += part;
		data += part;
		len -= part;
	}
}

void eve_queue_write32(struct eve_queue *queue, u32 address, u32 value)
{
	__le32 word = cpu_to_le32(value);

	eve_queue_write(queue, address, &word, sizeof(word));
}

/* Send the pending message, then read. After an error, @data is all zeros. */
void eve_queue_read(struct eve_queue *queue, u32 address, void *data, size_t len)
{
	struct eve_io *io = queue->io;
	size_t most, at;

	eve_queue_send(queue);
	/* Read half a message's worth at a time: reads may be clocked slower than writes. */
	most = min(ALIGN_DOWN(eve_queue_room(queue) / 2, 4), EVE_IO_MAX_READ);
	for (at = 0; at < len && !queue->err; at += most) {
		size_t part = min(len - at, most);

		eve_queue_fail(queue, io->ops->read(io, address + at, data + at, part),
			       "SPI read failed");
		queue->stats[EVE_STAT_READ_BYTES] += EVE_READ_OVERHEAD + part;
	}
	if (queue->err)
		memset(data, 0, len);
}

u32 eve_queue_read32(struct eve_queue *queue, u32 address)
{
	__le32 word;

	eve_queue_read(queue, address, &word, sizeof(word));

	return le32_to_cpu(word);
}

/* See how far the co-processor has got, and whether it has faulted. */
void eve_queue_poll(struct eve_queue *queue)
{
	unsigned int left;
	__le16 space;

	eve_queue_read(queue, EVE_REG_CMDB_SPACE, &space, sizeof(space));
	if (le16_to_cpu(space) & ~EVE_CMDB_EMPTY)
		eve_queue_stall(queue, -EIO, "the co-processor faulted");
	if (queue->err)
		return;

	/* Unless the FIFO is empty, the command last taken from it may still run. */
	left = EVE_CMDB_EMPTY - le16_to_cpu(space);
	if (left)
		left = left / EVE_COMMAND_SIZE + 1;
	queue->done = queue->queued - min(left, eve_queue_depth(queue));
}

static u64 eve_queue_ticks_to_ns(const struct eve_queue *queue, u32 ticks)
{
	return (u64)ticks * queue->caps.byte_ns / EVE_BYTE_TICKS;
}

/*
 * How long to sleep before the next poll. Polls cost bus time, so sleep through
 * a good part of the queued work, less the two oldest commands, which may be
 * done.
 */
static u64 eve_queue_pause_ns(const struct eve_queue *queue, u32 seqno)
{
	unsigned int ahead = max(seqno - queue->done, eve_queue_depth(queue) / 4);
	u32 ticks = eve_queue_ticks_until(queue, queue->done + ahead);

	if (ahead <= 2)
		return eve_queue_ticks_to_ns(queue, ticks) / 4;

	return eve_queue_ticks_to_ns(queue, ticks - eve_queue_ticks_until(queue, queue->done + 2));
}

/* Return once a command has finished, or with an error. */
void eve_queue_wait(struct eve_queue *queue, u32 seqno)
{
	struct eve_io *io = queue->io;
	u64 start, limit, waited = 0;
	u32 us;

	if (eve_queue_finished(queue, seqno))
		return;

	eve_queue_send(queue);
	start = io->ops->now(io);
	limit = queue->caps.copro_ok ? EVE_HANG_NS : EVE_UNTIMED_HANG_NS;
	limit += 4 * eve_queue_ticks_to_ns(queue, eve_queue_ticks_until(queue, queue->queued));
	for (;;) {
		eve_queue_poll(queue);
		if (queue->err || eve_queue_finished(queue, seqno))
			return;
		if (waited > limit)
			break;

		us = div_u64(max(eve_queue_pause_ns(queue, seqno), waited / 32), NSEC_PER_USEC);
		if (us >= EVE_MIN_SLEEP_US)
			io->ops->sleep(io, us);
		waited = io->ops->now(io) - start;
	}
	eve_queue_stall(queue, -ETIMEDOUT, "the co-processor hangs");
}

/* Send what is queued, and sleep for as long as the chip should need for it. */
void eve_queue_send_and_sleep(struct eve_queue *queue)
{
	u64 ns = eve_queue_ticks_to_ns(queue, eve_queue_ticks_until(queue, queue->queued));

	eve_queue_send(queue);
	queue->io->ops->sleep(queue->io, div_u64(ns, NSEC_PER_USEC) + 1);
}

/* Return once all that was queued has taken effect. */
void eve_queue_drain(struct eve_queue *queue)
{
	eve_queue_send(queue);
	eve_queue_wait(queue, queue->queued);
}

/* Queue a command whose data should take the chip @ticks. Returns its sequence number. */
u32 eve_queue_command(struct eve_queue *queue, u32 opcode, u32 a, u32 b, u32 c, u32 ticks)
{
	const __le32 words[] = { cpu_to_le32(opcode), cpu_to_le32(a), cpu_to_le32(b),
				 cpu_to_le32(c) };

	if (eve_queue_depth(queue) == EVE_COMMAND_RING - 1)
		eve_queue_wait(queue, queue->done + 1);
	if (queue->err)
		return queue->queued;

	if (!queue->streaming || eve_queue_room(queue) < EVE_COMMAND_SIZE)
		eve_queue_begin(queue, EVE_REG_CMDB_WRITE);
	eve_queue_append(queue, words, sizeof(words));
	queue->stats[EVE_STAT_COMMAND_BYTES] += sizeof(words);

	ticks += queue->caps.command + queue->work[queue->queued % EVE_COMMAND_RING];
	queue->work[++queue->queued % EVE_COMMAND_RING] = ticks;

	return queue->queued;
}

/* Wait for a recent command, and read the result that replaces its last word in the FIFO. */
u32 eve_queue_result(struct eve_queue *queue, u32 seqno)
{
	eve_queue_wait(queue, seqno);

	return eve_queue_read32(queue, EVE_RAM_CMD +
				(seqno * EVE_COMMAND_SIZE - 4) % EVE_RAM_CMD_SIZE);
}

/* Reset the co-processor, whatever it is doing; nothing else on the chip changes. */
void eve_queue_restart(struct eve_queue *queue)
{
	struct eve_io *io = queue->io;

	queue->restarting = true;
	eve_queue_write32(queue, EVE_REG_CPURESET, EVE_CPURESET_COPRO);
	eve_queue_write32(queue, EVE_REG_CMD_READ, 0);
	eve_queue_write32(queue, EVE_REG_CMD_WRITE, 0);
	eve_queue_write32(queue, EVE_REG_CMD_DL, 0);
	eve_queue_write32(queue, EVE_REG_CPURESET, 0);
	eve_queue_send(queue);
	queue->queued = 0;
	queue->done = 0;
	if (queue->err)
		return;
	io->ops->sleep(io, EVE_RESTART_US);

	/* Restore the patch pointer only now, as the restart overwrites it. */
	if (queue->bt81x)
		eve_queue_write(queue, EVE_REG_COPRO_PATCH_PTR, &queue->patch,
				sizeof(queue->patch));
	if (!eve_queue_read32(queue, EVE_REG_PCLK))
		eve_queue_write32(queue, EVE_REG_PCLK, queue->pclk);
	if (eve_queue_read32(queue, EVE_REG_CMDB_SPACE) != EVE_CMDB_EMPTY)
		eve_queue_stall(queue, -EIO, "the co-processor does not restart");
	queue->restarting = queue->err;
}

/* Have the co-processor wait at the start of its FIFO, as it does after a boot. */
void eve_queue_rewind(struct eve_queue *queue)
{
	queue->queued = 0;
	queue->done = 0;
	if (queue->restarting || eve_queue_read32(queue, EVE_REG_CMD_READ) ||
	    eve_queue_read32(queue, EVE_REG_CMD_WRITE))
		eve_queue_restart(queue);
}

/*
 * If the error is a stall, clear it and return true. The effect of earlier
 * commands and writes is then unknown, and the co-processor needs a restart.
 */
bool eve_queue_clear_stall(struct eve_queue *queue)
{
	if (!queue->stalled)
		return false;

	eve_queue_send(queue);
	queue->stalled = false;
	queue->err = 0;

	return true;
}
