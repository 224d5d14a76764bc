/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Writes and co-processor commands, packed into SPI messages in the order given.
 *
 * A message is a series of transactions, each an address and data under one chip
 * select. Pixels are written straight to RAM_G. Commands are written to the
 * co-processor's FIFO and run later, so each gets a sequence number to wait on.
 *
 * The first error sticks, and all later calls do nothing. So callers look at
 * &eve_queue.err only where they need a result.
 */

#ifndef EVE_BUS_H
#define EVE_BUS_H

#include "../../eve-regs.h"
#include "eve-bus-io.h"

/* Costs are times, in ticks. One byte takes this many ticks on the bus, at any clock. */
#define EVE_BYTE_TICKS		256

/* Every command that we use is four words, so the FIFO is a ring of these. */
#define EVE_COMMAND_SIZE	16
#define EVE_COMMAND_RING	256

/* Up to the Pi 4, a transfer of this many bytes takes DMA, which is slow to start. */
#define EVE_LONG_TRANSFER	96

/**
 * struct eve_queue - the message that is being built, and the commands in flight
 * @io: the bus
 * @timed: &eve_io.caps can predict how long commands take
 * @no_reads: nothing is read, so no command may be queued and waits go by the clock
 * @bt81x: the chip has REG_COPRO_PATCH_PTR, which a restart must restore
 * @patch: that register's value after boot
 * @patch_known: @patch has been read
 * @restarting: a restart of the co-processor has begun but not completed
 * @in_step: the FIFO was used since the boot, and is known to stand at @queued
 * @pclk: the value of REG_PCLK, which one kind of fault clears
 * @err: the first error
 * @why: the cause of @err, for the log
 * @stalled: @err is not the bus's. It is -EILSEQ if an answer could not be read,
 *	and otherwise a fault or hang of the co-processor.
 * @sending: the message before this one may still be on the bus
 * @lengths: the length of each transaction in the message
 * @count: the number of those transactions
 * @used: the bytes in the message
 * @load: the message's time on the bus, in ticks
 * @next_address: a write to this address can be appended to the last transaction
 * @mistimed: how many long messages in a row took a time that &eve_io.caps does not explain
 * @queued: the sequence number of the newest command
 * @done: the sequence number of the newest command known to have finished
 * @work: a running total of the co-processor's ticks, indexed by sequence number
 */
struct eve_queue {
	struct eve_io *io;
	bool timed;
	bool no_reads;
	bool bt81x;
	__le16 patch;
	bool patch_known;
	bool restarting;
	bool in_step;
	u32 pclk;

	int err;
	const char *why;
	bool stalled;

	bool sending;
	u16 lengths[EVE_IO_MAX_WRITES];
	unsigned int count;
	unsigned int used;
	u32 load;
	u32 next_address;
	unsigned int mistimed;

	u32 queued;
	u32 done;
	u32 work[EVE_COMMAND_RING];
};

static inline unsigned int eve_queue_depth(const struct eve_queue *queue)
{
	return queue->queued - queue->done;
}

static inline bool eve_queue_finished(const struct eve_queue *queue, u32 seqno)
{
	return queue->queued - seqno >= eve_queue_depth(queue);
}

/* The most ticks that the co-processor should still need to finish a command in flight. */
static inline u32 eve_queue_ticks_until(const struct eve_queue *queue, u32 seqno)
{
	return queue->work[seqno % EVE_COMMAND_RING] - queue->work[queue->done % EVE_COMMAND_RING];
}

static inline u32 eve_queue_us_to_ticks(const struct eve_queue *queue, u32 us)
{
	return us * 1000 / queue->io->caps.byte_ns * EVE_BYTE_TICKS;
}

static inline u64 eve_queue_ticks_to_ns(const struct eve_queue *queue, u32 ticks)
{
	return (u64)ticks * queue->io->caps.byte_ns / EVE_BYTE_TICKS;
}

/* The overhead of a write transaction with @len bytes of data. */
static inline u32 eve_queue_write_ticks(const struct eve_queue *queue, size_t len)
{
	return EVE_ADDRESS_SIZE + len < EVE_LONG_TRANSFER ? queue->io->caps.write_ticks :
							    queue->io->caps.long_ticks;
}

void eve_queue_reset(struct eve_queue *queue);
void eve_queue_fail(struct eve_queue *queue, int err, const char *why);
void eve_queue_stall(struct eve_queue *queue, int err, const char *why);
int eve_queue_clear_stall(struct eve_queue *queue);
void eve_queue_send(struct eve_queue *queue);
void eve_queue_start_send(struct eve_queue *queue);
void eve_queue_write(struct eve_queue *queue, u32 address, const void *data, size_t len);
size_t eve_queue_padding(const struct eve_queue *queue, size_t len);
void eve_queue_write32(struct eve_queue *queue, u32 address, u32 value);
void eve_queue_write_command(struct eve_queue *queue, const __le32 *words);
void eve_queue_read(struct eve_queue *queue, u32 address, void *data, size_t len);
u32 eve_queue_read32(struct eve_queue *queue, u32 address);
void eve_queue_read_pair(struct eve_queue *queue, const u32 *addresses, u16 *values);
unsigned int eve_queue_compare(struct eve_queue *queue, u32 address, const void *want, size_t len);

u32 eve_fifo_command(struct eve_queue *queue, u32 opcode, u32 a, u32 b, u32 c, u32 ticks);
void eve_fifo_wait(struct eve_queue *queue, u32 seqno);
void eve_fifo_drain(struct eve_queue *queue);
bool eve_fifo_crc_differs(struct eve_queue *queue, u32 address, const u8 *want, u32 len);
void eve_fifo_restart(struct eve_queue *queue);
void eve_fifo_init(struct eve_queue *queue);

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
