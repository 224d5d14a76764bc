// SPDX-License-Identifier: GPL-2.0-only
/*
 * Queues commands, follows the co-processor's progress, and restarts it.
 *
 * A write that overtakes a command corrupts the picture, so progress counts only
 * when two registers show it: REG_CMDB_SPACE and REG_CMD_READ.
 */

#include <linux/array_size.h>
#include <linux/crc32.h>
#include <linux/errno.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/time64.h>
#include <asm/byteorder.h>

#include "../../eve-regs.h"
#include "eve-bus.h"

#define EVE_FIFO_MASK		(EVE_RAM_CMD_SIZE - 1)
/* A sleep shorter than this is skipped: the next poll takes as long. */
#define EVE_MIN_SLEEP_US	20
/*
 * The co-processor hangs if it overruns four times its estimated time by this
 * much. The longer limit applies without an estimate, and after a restart.
 */
#define EVE_HANG_NS		(50 * NSEC_PER_MSEC)
#define EVE_UNTIMED_HANG_NS	(250 * NSEC_PER_MSEC)
#define EVE_RESTART_US		100000

enum eve_fifo_state {
	EVE_FIFO_UNCLEAR,	/* the registers disagree: a misread, or they have just moved */
	EVE_FIFO_IDLE,
	EVE_FIFO_BUSY,
	EVE_FIFO_BROKEN,	/* a fault, or bytes were lost or added on their way */
};

/* Read REG_CMDB_SPACE, and just after it REG_CMD_READ. */
static void eve_fifo_read_progress(struct eve_queue *queue, u32 *space, u32 *read)
{
	static const u32 addresses[] = { EVE_REG_CMDB_SPACE, EVE_REG_CMD_READ };
	u16 values[ARRAY_SIZE(addresses)];

	eve_queue_read_pair(queue, addresses, values);
	*space = values[0] & EVE_FIFO_MASK;
	*read = values[1] & EVE_FIFO_MASK;
}

/* The offset in the FIFO at which a command ends. */
static u32 eve_fifo_offset(u32 seqno)
{
	return seqno * EVE_COMMAND_SIZE & EVE_FIFO_MASK;
}

static enum eve_fifo_state eve_fifo_inspect(struct eve_queue *queue)
{
	u32 write = eve_queue_read32(queue, EVE_REG_CMD_WRITE) & EVE_FIFO_MASK;
	u32 space, read;

	eve_fifo_read_progress(queue, &space, &read);
	if (read == EVE_FIFO_MASK && (space & EVE_CMDB_FAULT))
		return EVE_FIFO_BROKEN;
	if (space != ((read - write - 4) & EVE_FIFO_MASK) || (space & EVE_CMDB_FAULT))
		return EVE_FIFO_UNCLEAR;
	if (write != eve_fifo_offset(queue->queued))
		return EVE_FIFO_BROKEN;

	return read == write ? EVE_FIFO_IDLE : EVE_FIFO_BUSY;
}

/* See how far the co-processor has got, and whether it has faulted. False after a misread. */
static bool eve_fifo_poll(struct eve_queue *queue)
{
	unsigned int depth = eve_queue_depth(queue);
	u32 space, read, left;

	eve_fifo_read_progress(queue, &space, &read);
	left = EVE_CMDB_EMPTY - space;
	if (((space | read) & EVE_CMDB_FAULT) || left > depth * EVE_COMMAND_SIZE ||
	    left < ((eve_fifo_offset(queue->queued) - read) & EVE_FIFO_MASK)) {
		if (eve_fifo_inspect(queue) == EVE_FIFO_BROKEN)
			eve_queue_stall(queue, -EIO, "the co-processor faulted");
		return queue->err;
	}

	/* Unless the FIFO is empty, the command last taken from it may still run. */
	queue->done = queue->queued - (left ? min(left / EVE_COMMAND_SIZE + 1, depth) : 0);

	return true;
}

/*
 * How long to sleep before the next poll. Polls cost bus time, so sleep through
 * a good part of the queued work, less the two oldest commands, which may be
 * done.
 */
static u64 eve_fifo_pause_ns(const struct eve_queue *queue, u32 seqno)
{
	unsigned int ahead = max(seqno - queue->done, eve_queue_depth(queue) / 4);
	u32 ticks = eve_queue_ticks_until(queue, queue->done + ahead);

	if (ahead <= 2)
		return eve_queue_ticks_to_ns(queue, ticks) / 4;

	return eve_queue_ticks_to_ns(queue, ticks - eve_queue_ticks_until(queue, queue->done + 2));
}

/* A working co-processor has finished by now, so either it hangs or the reads are wrong. */
static void eve_fifo_time_out(struct eve_queue *queue)
{
	enum eve_fifo_state state = eve_fifo_inspect(queue);

	if (state == EVE_FIFO_BUSY || state == EVE_FIFO_BROKEN)
		eve_queue_stall(queue, -ETIMEDOUT, "the co-processor hangs");
	else
		eve_queue_stall(queue, -EILSEQ, "the co-processor's progress cannot be read");
}

/* Return once a command has finished, or with an error. */
void eve_fifo_wait(struct eve_queue *queue, u32 seqno)
{
	struct eve_io *io = queue->io;
	u64 start, limit, pause, waited = 0;
	unsigned int misreads = 0;

	if (eve_queue_finished(queue, seqno))
		return;

	eve_queue_send(queue);
	start = io->ops->now(io);
	limit = queue->timed ? EVE_HANG_NS : EVE_UNTIMED_HANG_NS;
	limit += 4 * eve_queue_ticks_to_ns(queue, eve_queue_ticks_until(queue, queue->queued));
	for (;;) {
		if (!eve_fifo_poll(queue)) {
			io->found[EVE_MISREAD]++;
			misreads++;
		}
		if (queue->err || eve_queue_finished(queue, seqno))
			return;
		if (waited > limit)
			break;

		/* With enough tries, two misreads would agree. So sit the time out instead. */
		if (misreads == EVE_READ_TRIES) {
			io->ops->sleep(io, div_u64(limit - waited, NSEC_PER_USEC));
			break;
		}

		pause = max(eve_fifo_pause_ns(queue, seqno), waited / 32);
		if (pause >= EVE_MIN_SLEEP_US * NSEC_PER_USEC)
			io->ops->sleep(io, div_u64(pause, NSEC_PER_USEC));
		waited = io->ops->now(io) - start;
	}
	eve_fifo_time_out(queue);
}

/* Return once all that was queued has taken effect. */
void eve_fifo_drain(struct eve_queue *queue)
{
	eve_queue_send(queue);
	eve_fifo_wait(queue, queue->queued);
}

/* Queue a command whose data should take the chip @ticks. Returns its sequence number. */
u32 eve_fifo_command(struct eve_queue *queue, u32 opcode, u32 a, u32 b, u32 c, u32 ticks)
{
	const __le32 words[] = { cpu_to_le32(opcode), cpu_to_le32(a), cpu_to_le32(b),
				 cpu_to_le32(c) };

	if (eve_queue_depth(queue) == EVE_COMMAND_RING - 1)
		eve_fifo_wait(queue, queue->done + 1);
	if (queue->err)
		return queue->queued;

	eve_queue_write_command(queue, words);
	ticks += queue->io->caps.command + queue->work[queue->queued % EVE_COMMAND_RING];
	queue->work[++queue->queued % EVE_COMMAND_RING] = ticks;

	return queue->queued;
}

/* Whether the chip's CRC of a range of RAM_G differs from that of @want. False after an error. */
bool eve_fifo_crc_differs(struct eve_queue *queue, u32 address, const u8 *want, u32 len)
{
	u32 ticks = len * queue->io->caps.crc;
	u32 seqno = eve_fifo_command(queue, EVE_CMD_MEMCRC, address, len, 0, ticks);
	__le32 crc = cpu_to_le32(~crc32_le(~0, want, len));
	unsigned int wrong;

	eve_queue_send(queue);
	if (queue->err)
		return false;

	queue->io->ops->sleep(queue->io,
			      div_u64(eve_queue_ticks_to_ns(queue, ticks), NSEC_PER_USEC) + 1);
	eve_fifo_wait(queue, seqno);

	/* The result replaces the command's last word. */
	address = EVE_RAM_CMD + ((eve_fifo_offset(seqno) - sizeof(crc)) & EVE_FIFO_MASK);
	wrong = eve_queue_compare(queue, address, &crc, sizeof(crc));

	/* Wrong data leave three bytes of a CRC right only once in four million times. */
	if (wrong == 1)
		queue->io->found[EVE_MISREAD]++;

	return wrong > 1;
}

/* Reset the co-processor, whatever it is doing, and see that it runs a command. */
void eve_fifo_restart(struct eve_queue *queue)
{
	struct eve_io *io = queue->io;
	bool timed = queue->timed;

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
	if (!(u8)eve_queue_read32(queue, EVE_REG_PCLK))
		eve_queue_write32(queue, EVE_REG_PCLK, queue->pclk);
	queue->restarting = queue->err;

	queue->timed = false;
	eve_fifo_wait(queue, eve_fifo_command(queue, EVE_CMD_MEMCRC, EVE_RAM_G, 4, 0, 0));
	queue->timed = timed;
}

/*
 * Save the patch pointer once, after the first boot. By the time of a fault the
 * wires may be bad, or an interrupted restart may have overwritten the pointer.
 */
static void eve_fifo_save_patch(struct eve_queue *queue)
{
	unsigned int try, same = 0;
	__le16 value;

	for (try = 0; try < 2 * EVE_READ_TRIES && same < EVE_READ_TRIES; try++) {
		eve_queue_read(queue, EVE_REG_COPRO_PATCH_PTR, &value, sizeof(value));
		same = value == queue->patch ? same + 1 : 1;
		queue->patch = value;
	}
	if (same < EVE_READ_TRIES)
		eve_queue_stall(queue, -EILSEQ, "the patch pointer cannot be read");
	queue->patch_known = !queue->err;
}

/* Have the co-processor wait where we expect it to. It may be in the middle of a command. */
void eve_fifo_init(struct eve_queue *queue)
{
	enum eve_fifo_state state = EVE_FIFO_UNCLEAR;
	unsigned int try;

	if (queue->bt81x && !queue->patch_known)
		eve_fifo_save_patch(queue);

	if (!queue->in_step)
		queue->queued = 0;
	queue->done = queue->queued;
	queue->in_step = false;
	for (try = 0; try < EVE_READ_TRIES && state == EVE_FIFO_UNCLEAR; try++)
		state = eve_fifo_inspect(queue);

	if (state == EVE_FIFO_UNCLEAR)
		eve_queue_stall(queue, -EILSEQ, "the co-processor's state cannot be read");
	else if (state != EVE_FIFO_IDLE || queue->restarting)
		eve_fifo_restart(queue);
}
