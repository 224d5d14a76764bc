/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Writes and co-processor commands, packed into messages in the order given.
 *
 * The first error sticks, and all later calls do nothing. So callers look at
 * &eve_queue.err only where they need a result.
 */

#ifndef EVE_QUEUE_H
#define EVE_QUEUE_H

#include "eve-io.h"

/* Costs are times in ticks; a byte is on the wire for this many. */
#define EVE_BYTE		256

/* Every command that we use is four words, so the FIFO is a ring of these. */
#define EVE_COMMAND_SIZE	16
#define EVE_COMMAND_RING	256

enum eve_stat {
	EVE_STAT_PIXEL_BYTES,
	EVE_STAT_ADDRESS_BYTES,
	EVE_STAT_COMMAND_BYTES,
	EVE_STAT_CONTROL_BYTES,
	EVE_STAT_READ_BYTES,
	EVE_STAT_COPIED,
	EVE_STAT_FILLED,
	EVE_STAT_SCROLLED,
	EVE_STAT_PLANNER,
	EVE_STAT_SPI_RATE,
	EVE_STAT_TRANSACTION_NS,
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
 * struct eve_traits - what was found out about the bus and the co-processor
 * @byte_ns: the time of a byte on the wire
 * @transaction: ticks for a write besides its data: address and chip select
 * @command: ticks in which the chip starts a command
 * @crc: ticks for each byte that it sums, or 0 if its CRC is of no use
 * @set: ticks for each byte that it sets
 * @copy: the same for a copy whose addresses and length are multiples of 4
 * @odd_copy: the same for any other copy
 * @sound: the memory commands and the CRC give the right results
 * @moves_down: a copy may overlap its source if it goes to a lower address
 * @moves_up: the same for a higher address
 * @repeats: a copy to a higher address instead repeats the bytes in between
 */
struct eve_traits {
	u32 byte_ns;
	u32 transaction;
	u32 command;
	u32 crc;
	u32 set;
	u32 copy;
	u32 odd_copy;
	bool sound;
	bool moves_down;
	bool moves_up;
	bool repeats;
};

/**
 * struct eve_queue - the way to the chip
 * @io: the bus
 * @traits: set by eve_measure()
 * @stats: for debugfs
 * @bt81x: the chip has a patch pointer
 * @patch: that pointer, as the boot left it
 * @patch_known: it has been read
 * @restarting: a restart has begun and has not been seen through
 * @pclk: REG_PCLK, which one kind of fault clears
 * @err: the first error
 * @why: its cause
 * @stalled: the error is the co-processor's, and a restart of that may mend it
 * @lengths: the transactions of the message that is being filled
 * @count: how many there are
 * @used: their bytes
 * @load: their time in ticks
 * @streaming: the last of them goes to the FIFO, and may grow
 * @queued: the number of the newest command, its ticket
 * @done: the newest command that is known to have finished
 * @work: for each ticket in flight, the chip's ticks up to its end
 */
struct eve_queue {
	struct eve_io *io;
	struct eve_traits traits;
	u64 stats[EVE_STAT_COUNT];
	bool bt81x;
	__le16 patch;
	bool patch_known;
	bool restarting;
	u32 pclk;

	int err;
	const char *why;
	bool stalled;

	u16 lengths[EVE_IO_MAX_WRITES];
	unsigned int count;
	unsigned int used;
	u32 load;
	bool streaming;

	u32 queued;
	u32 done;
	u32 work[EVE_COMMAND_RING];
};

static inline unsigned int eve_queue_depth(const struct eve_queue *queue)
{
	return queue->queued - queue->done;
}

static inline bool eve_queue_finished(const struct eve_queue *queue, u32 ticket)
{
	return queue->queued - ticket >= eve_queue_depth(queue);
}

/* The most ticks that the chip should still need to finish a command in flight. */
static inline u32 eve_queue_work(const struct eve_queue *queue, u32 ticket)
{
	return queue->work[ticket % EVE_COMMAND_RING] - queue->work[queue->done % EVE_COMMAND_RING];
}

static inline u32 eve_queue_ticks(const struct eve_queue *queue, u32 us)
{
	return us * 1000 / queue->traits.byte_ns * EVE_BYTE;
}

void eve_queue_open(struct eve_queue *queue);
void eve_queue_fail(struct eve_queue *queue, int err, const char *why);
void eve_queue_send(struct eve_queue *queue);
void eve_queue_write(struct eve_queue *queue, u32 address, const void *data, size_t len);
void eve_queue_write32(struct eve_queue *queue, u32 address, u32 value);
void eve_queue_read(struct eve_queue *queue, u32 address, void *data, size_t len);
u32 eve_queue_read32(struct eve_queue *queue, u32 address);
u32 eve_queue_command(struct eve_queue *queue, u32 opcode, u32 a, u32 b, u32 c, u32 ticks);
void eve_queue_poll(struct eve_queue *queue);
void eve_queue_wait(struct eve_queue *queue, u32 ticket);
void eve_queue_rest(struct eve_queue *queue);
void eve_queue_drain(struct eve_queue *queue);
u32 eve_queue_result(struct eve_queue *queue, u32 ticket);
void eve_queue_restart(struct eve_queue *queue);
void eve_queue_rewind(struct eve_queue *queue);
bool eve_queue_forgive(struct eve_queue *queue);

#endif
