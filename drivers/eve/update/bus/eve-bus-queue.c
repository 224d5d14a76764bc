// SPDX-License-Identifier: GPL-2.0-only
/*
 * Builds and sends SPI messages. All pixels and commands leave through
 * eve_queue_send() or eve_queue_start_send().
 */

#include <linux/align.h>
#include <linux/errno.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "../../eve-regs.h"
#include "eve-bus.h"

/*
 * The longest that a message should keep the bus, since touch can be read only
 * between messages. An idle Pi 4 lowers its clock and takes 2.5 times as long.
 */
#define EVE_MESSAGE_US		6000
/* A shorter message says little about the speed of the bus. */
#define EVE_TELLING_BYTES	1024
#define EVE_READ_OVERHEAD	(EVE_ADDRESS_SIZE + 1)
/* The bytes that eve_queue_compare() reads, and if need be reads again, at a time. */
#define EVE_COMPARE_SIZE	128

static void eve_queue_discard(struct eve_queue *queue)
{
	queue->count = 0;
	queue->used = 0;
	queue->load = 0;
}

/* Forget any error, all that was not sent and all that was measured. Assume a slow bus. */
void eve_queue_reset(struct eve_queue *queue)
{
	eve_queue_discard(queue);
	queue->err = 0;
	queue->stalled = false;
	queue->done = queue->queued;
	queue->timed = false;
	queue->io->caps = (struct eve_caps){ .byte_ns = 8000 };
}

void eve_queue_fail(struct eve_queue *queue, int err, const char *why)
{
	if (queue->err || !err)
		return;

	queue->err = err;
	queue->why = why;
}

/* Fail in a way that eve_queue_clear_stall() can undo. */
void eve_queue_stall(struct eve_queue *queue, int err, const char *why)
{
	if (!queue->err)
		queue->stalled = true;
	eve_queue_fail(queue, err, why);
}

/*
 * If the error is a stall, clear and return it; otherwise return 0. The effect
 * of earlier commands and writes is then unknown.
 */
int eve_queue_clear_stall(struct eve_queue *queue)
{
	int err = queue->err;

	if (!queue->stalled)
		return 0;

	eve_queue_discard(queue);
	queue->done = queue->queued;
	queue->stalled = false;
	queue->err = 0;

	return err;
}

/* Count the messages in a row that took a third more, or a quarter less, than expected. */
static void eve_queue_note_time(struct eve_queue *queue, u64 took)
{
	u32 ticks = queue->load;
	unsigned int i;
	u64 expected;

	if (queue->used < EVE_TELLING_BYTES)
		return;

	for (i = 0; i < queue->count; i++)
		if (queue->lengths[i] >= EVE_LONG_TRANSFER)
			ticks += queue->io->caps.long_ticks - queue->io->caps.write_ticks;
	expected = eve_queue_ticks_to_ns(queue, ticks);
	if (3 * took > 4 * expected || 4 * took < 3 * expected)
		queue->mistimed++;
	else
		queue->mistimed = 0;
}

static void eve_queue_finish_send(struct eve_queue *queue)
{
	if (queue->sending)
		eve_queue_fail(queue, queue->io->ops->finish_write(queue->io), "SPI write failed");
	queue->sending = false;
}

/* Put the message on the bus, wait until it has gone, and start an empty one. */
void eve_queue_send(struct eve_queue *queue)
{
	struct eve_io *io = queue->io;

	eve_queue_finish_send(queue);
	if (queue->count && !queue->err) {
		u64 start = io->ops->now(io);

		eve_queue_fail(queue, io->ops->write(io, queue->lengths, queue->count),
			       "SPI write failed");
		eve_queue_note_time(queue, io->ops->now(io) - start);
	}
	eve_queue_discard(queue);
}

/* Like eve_queue_send(), but the next message can be built while this one is on the bus. */
void eve_queue_start_send(struct eve_queue *queue)
{
	struct eve_io *io = queue->io;

	eve_queue_finish_send(queue);
	if (queue->count && !queue->err) {
		eve_queue_fail(queue, io->ops->start_write(io, queue->lengths, queue->count),
			       "SPI write failed");
		queue->sending = !queue->err;
	}
	eve_queue_discard(queue);
}

/* How many more bytes the message takes. An empty one always takes a command. */
static int eve_queue_room(const struct eve_queue *queue)
{
	int size = min_t(size_t, queue->io->max_message, EVE_IO_BUFFER_SIZE);
	int time = max_t(u32, EVE_MESSAGE_US * 1000 / queue->io->caps.byte_ns,
			 2 * EVE_COMMAND_SIZE);

	return min(size - (int)queue->used, time - (int)(queue->load / EVE_BYTE_TICKS));
}

/*
 * Have the message end in a transaction that goes on at @address. Returns the
 * room for data, a command's worth or more.
 */
static size_t eve_queue_begin(struct eve_queue *queue, u32 address)
{
	int room = eve_queue_room(queue);
	u8 *out;

	if (queue->count && address == queue->next_address && room >= EVE_COMMAND_SIZE)
		return ALIGN_DOWN(room, 4);

	queue->used = ALIGN(queue->used, EVE_IO_ALIGN);
	room = eve_queue_room(queue) - EVE_ADDRESS_SIZE;
	if (room < EVE_COMMAND_SIZE || queue->count == EVE_IO_MAX_WRITES) {
		eve_queue_send(queue);
		room = eve_queue_room(queue) - EVE_ADDRESS_SIZE;
	}

	out = queue->io->buffer + queue->used;
	out[0] = (address | EVE_ADDRESS_WRITE) >> 16;
	put_unaligned_be16(address, out + 1);
	queue->lengths[queue->count++] = EVE_ADDRESS_SIZE;
	queue->used += EVE_ADDRESS_SIZE;
	queue->load += queue->io->caps.write_ticks;
	queue->next_address = address;
	queue->io->stats[EVE_STAT_ADDRESS_BYTES] += EVE_ADDRESS_SIZE;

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
	queue->io->stats[address < EVE_RAM_G_SIZE ? EVE_STAT_PIXEL_BYTES :
						EVE_STAT_CONTROL_BYTES] += len;
	while (len) {
		size_t part = min(len, eve_queue_begin(queue, address));

		eve_queue_append(queue, data, part);
		address += part;
		data += part;
		len -= part;
		/* A register's value must have taken effect before the next is written. */
		queue->next_address = address < EVE_RAM_G_SIZE ? address : U32_MAX;
	}
}

/*
 * The bytes that are worth adding to a write of @len bytes. A long transaction
 * that is not whole words, with its address, takes a second transfer.
 */
size_t eve_queue_padding(const struct eve_queue *queue, size_t len)
{
	len += EVE_ADDRESS_SIZE;
	if (len <= EVE_IO_FIFO_SIZE ||
	    queue->io->caps.write_ticks < (EVE_ADDRESS_SIZE + EVE_IO_ALIGN) * EVE_BYTE_TICKS)
		return 0;

	return ALIGN(len, EVE_IO_ALIGN) - len;
}

void eve_queue_write32(struct eve_queue *queue, u32 address, u32 value)
{
	__le32 word = cpu_to_le32(value);

	eve_queue_write(queue, address, &word, sizeof(word));
}

/* Queue the four words of a command. The caller must know that the FIFO has room. */
void eve_queue_write_command(struct eve_queue *queue, const __le32 *words)
{
	eve_queue_begin(queue, EVE_REG_CMDB_WRITE);
	eve_queue_append(queue, words, EVE_COMMAND_SIZE);
	queue->io->stats[EVE_STAT_COMMAND_BYTES] += EVE_COMMAND_SIZE;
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
		queue->io->stats[EVE_STAT_READ_BYTES] += EVE_READ_OVERHEAD + part;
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

/* Like two eve_queue_read() of 16 bits, for the price of one message. */
void eve_queue_read_pair(struct eve_queue *queue, const u32 *addresses, u16 *values)
{
	struct eve_io *io = queue->io;

	eve_queue_send(queue);
	if (!queue->err) {
		eve_queue_fail(queue, io->ops->read_pair(io, addresses, values), "SPI read failed");
		queue->io->stats[EVE_STAT_READ_BYTES] += 2 * (EVE_READ_OVERHEAD + sizeof(*values));
	}
	if (queue->err)
		memset(values, 0, 2 * sizeof(*values));
}

static unsigned int eve_queue_compare_part(struct eve_queue *queue, u32 address, const u8 *want,
					   size_t len)
{
	u8 got[EVE_COMPARE_SIZE], last[EVE_COMPARE_SIZE];
	unsigned int try, wrong = 0, i;

	for (try = 0; try < EVE_READ_TRIES; try++) {
		eve_queue_read(queue, address, got, len);
		if (queue->err)
			return 0;

		if (try && !memcmp(got, last, len)) {
			for (i = 0; i < len; i++)
				wrong += got[i] != want[i];
			return wrong;
		}
		if (try)
			queue->io->found[EVE_MISREAD]++;
		if (!memcmp(got, want, len))
			return 0;
		memcpy(last, got, len);
	}
	eve_queue_stall(queue, -EILSEQ, "no two reads agree");

	return 0;
}

/*
 * Count the bytes of the chip's memory that differ from @want. A difference
 * counts only if two reads in a row show it. Nothing counts after an error.
 */
unsigned int eve_queue_compare(struct eve_queue *queue, u32 address, const void *want, size_t len)
{
	unsigned int wrong = 0;
	size_t at;

	for (at = 0; at < len; at += EVE_COMPARE_SIZE)
		wrong += eve_queue_compare_part(queue, address + at, want + at,
						min_t(size_t, len - at, EVE_COMPARE_SIZE));

	return queue->err ? 0 : wrong;
}
