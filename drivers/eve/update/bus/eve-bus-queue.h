/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Writes and co-processor commands, packed into SPI messages in the order given.
 *
 * A message is a series of transactions, each an address and data under one chip
 * select. Pixels are written straight to RAM_G. Commands are written to the
 * co-processor's FIFO and run later; see eve-bus-fifo.h.
 *
 * The first error sticks, and all later calls do nothing. So callers look at
 * &eve_queue.err only where they need a result.
 */

#ifndef EVE_BUS_QUEUE_H
#define EVE_BUS_QUEUE_H

#include "../../eve-regs.h"
#include "eve-bus-io.h"

/* Costs are times, in ticks. One byte takes this many ticks on the bus, at any clock. */
#define EVE_BYTE_TICKS		256

/* Every command that we use is four words, so the FIFO is a ring of these. */
#define EVE_COMMAND_SIZE	16
#define EVE_COMMAND_RING	256

/* Up to the Pi 4, a transfer of this many bytes takes DMA, which is slow to start. */
#define EVE_LONG_TRANSFER	96

enum eve_stat {
	EVE_STAT_PIXEL_BYTES,
	EVE_STAT_ADDRESS_BYTES,
	EVE_STAT_COMMAND_BYTES,
	EVE_STAT_CONTROL_BYTES,
	EVE_STAT_READ_BYTES,
	EVE_STAT_COPIED,
	EVE_STAT_FILLED,
	EVE_STAT_SCROLLED,
	EVE_STAT_BURST_RUNS,
	EVE_STAT_LOSSY_FRAMES,
	EVE_STAT_PLANNER,
	EVE_STAT_MOTION,
	EVE_STAT_SPI_RATE,
	EVE_STAT_TRANSACTION_NS,
	EVE_STAT_LONG_TRANSACTION_NS,
	EVE_STAT_TIMINGS,
	EVE_STAT_COMMAND_NS,
	EVE_STAT_CRC_RATE,
	EVE_STAT_SET_RATE,
	EVE_STAT_COPY_RATE,
	EVE_STAT_ODD_COPY_RATE,
	EVE_STAT_OVERLAP_DOWN,
	EVE_STAT_OVERLAP_UP,
	EVE_STAT_RECOVERED_COPRO,
	EVE_STAT_RECOVERED_PIXELS,
	EVE_STAT_COUNT
};

/**
 * struct eve_caps - what the self-test found out about the bus and the co-processor
 * @byte_ns: the time of a byte on the bus
 * @write_ticks: the overhead of a write transaction: its address and chip select
 * @long_ticks: the same for a transaction of %EVE_LONG_TRANSFER bytes or more
 * @command: ticks for the co-processor to start a command
 * @crc: ticks a byte for CMD_MEMCRC
 * @set: ticks a byte for CMD_MEMSET
 * @copy: ticks a byte for CMD_MEMCPY, if addresses and length are multiples of 4
 * @unaligned_copy: ticks a byte for any other CMD_MEMCPY
 * @crc_ok: CMD_MEMCRC gives the right result
 * @copy_ok: so do copies and fills
 * @overlap_down: an overlapping copy to a lower address works like memmove()
 * @overlap_up: an overlapping copy to a higher address works like memmove()
 * @overlap_repeats: such a copy instead repeats the bytes between the two addresses
 */
struct eve_caps {
	u32 byte_ns;
	u32 write_ticks;
	u32 long_ticks;
	u32 command;
	u32 crc;
	u32 set;
	u32 copy;
	u32 unaligned_copy;
	bool crc_ok;
	bool copy_ok;
	bool overlap_down;
	bool overlap_up;
	bool overlap_repeats;
};

/**
 * struct eve_queue - the message that is being built, and the commands in flight
 * @io: the bus
 * @caps: set by eve-check-timing.c and eve-check-selftest.c
 * @timed: @caps can predict how long commands take
 * @no_reads: nothing is read, so no command may be queued and waits go by the clock
 * @stats: counters for debugfs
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
 * @mistimed: how many long messages in a row took a time that @caps does not explain
 * @queued: the sequence number of the newest command
 * @done: the sequence number of the newest command known to have finished
 * @work: a running total of the co-processor's ticks, indexed by sequence number
 */
struct eve_queue {
	struct eve_io *io;
	struct eve_caps caps;
	bool timed;
	bool no_reads;
	u64 stats[EVE_STAT_COUNT];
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
	return us * 1000 / queue->caps.byte_ns * EVE_BYTE_TICKS;
}

static inline u64 eve_queue_ticks_to_ns(const struct eve_queue *queue, u32 ticks)
{
	return (u64)ticks * queue->caps.byte_ns / EVE_BYTE_TICKS;
}

/* The overhead of a write transaction with @len bytes of data. */
static inline u32 eve_queue_write_ticks(const struct eve_queue *queue, size_t len)
{
	return EVE_ADDRESS_SIZE + len < EVE_LONG_TRANSFER ? queue->caps.write_ticks :
							    queue->caps.long_ticks;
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

#endif
