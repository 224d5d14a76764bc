// SPDX-License-Identifier: GPL-2.0-only
/*
 * No datasheet says how fast the co-processor is or what a copy does when it
 * overlaps, and a Raspberry Pi's SPI clock is often not the one it claims. So
 * try them out.
 */

#include <linux/crc32.h>
#include <linux/errno.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <asm/byteorder.h>

#include "eve-measure.h"
#include "eve-regs.h"

/* Neither one flipped bit nor one late wake-up may decide a result. */
#define EVE_TRIES		3
#define EVE_TEST_SIZE		1024
#define EVE_TIMED_SIZE		65536
#define EVE_TIMED_COMMANDS	128
/* Keeps the planner's sums in range; so slow an operation is never picked. */
#define EVE_MAX_BYTE_TICKS	(16 * EVE_BYTE)
#define EVE_MAX_START_TICKS	(1024 * EVE_BYTE)

/* A command on the test area. For MEMCPY the words are: to, from, length. */
struct eve_trial {
	u32 opcode;
	u32 a;
	u32 b;
	u32 c;
};

static const struct eve_trial eve_crc_trial = { EVE_CMD_MEMCRC, 2, 1000 };

static const struct eve_trial eve_basic_trials[] = {
	{ EVE_CMD_MEMSET, 6, 0xa5, 602 },
	{ EVE_CMD_MEMWRITE, 8, 4, 0x12345678 },
	{ EVE_CMD_MEMCPY, 512, 4, 500 },
	{ EVE_CMD_MEMCPY, 2, 520, 498 },
	{}
};

static const struct eve_trial eve_down_trials[] = {
	{ EVE_CMD_MEMCPY, 0, 2, 1000 },
	{ EVE_CMD_MEMCPY, 4, 8, 1000 },
	{ EVE_CMD_MEMCPY, 0, 260, 760 },
	{}
};

static const struct eve_trial eve_up_trials[] = {
	{ EVE_CMD_MEMCPY, 2, 0, 1000 },
	{ EVE_CMD_MEMCPY, 8, 4, 1000 },
	{ EVE_CMD_MEMCPY, 260, 0, 760 },
	{}
};

/* Do to @area what the command should. */
static void eve_trial_expect(const struct eve_trial *trial, u8 *area, bool repeating)
{
	__le32 word = cpu_to_le32(trial->c);
	unsigned int i;

	if (trial->opcode == EVE_CMD_MEMSET)
		memset(area + trial->a, trial->b, trial->c);
	else if (trial->opcode == EVE_CMD_MEMWRITE)
		memcpy(area + trial->a, &word, sizeof(word));
	else if (trial->opcode == EVE_CMD_MEMCPY && !repeating)
		memmove(area + trial->a, area + trial->b, trial->c);
	else if (trial->opcode == EVE_CMD_MEMCPY)
		for (i = 0; i < trial->c; i++)
			area[trial->a + i] = area[trial->b + i];
}

/* With no opcode, this tries the wires alone. */
static bool eve_trial_passes(struct eve_queue *queue, u8 *scratch,
			     const struct eve_trial *trial, bool repeating)
{
	u8 *want = scratch, *got = scratch + EVE_TEST_SIZE;
	u32 ticket = queue->queued;
	unsigned int i;

	for (i = 0; i < EVE_TEST_SIZE; i++)
		want[i] = (i + 1) * (i + 1) * 0x9e3779b1 >> 24;
	eve_queue_write(queue, EVE_RAM_G, want, EVE_TEST_SIZE);
	if (trial->opcode)
		ticket = eve_queue_command(queue, trial->opcode, trial->a, trial->b, trial->c, 0);
	eve_queue_drain(queue);

	if (trial->opcode == EVE_CMD_MEMCRC)
		return eve_queue_result(queue, ticket) == ~crc32_le(~0, want + trial->a, trial->b);

	eve_trial_expect(trial, want, repeating);
	eve_queue_read(queue, EVE_RAM_G, got, EVE_TEST_SIZE);

	return !memcmp(want, got, EVE_TEST_SIZE);
}

static bool eve_trials_pass(struct eve_queue *queue, u8 *scratch,
			    const struct eve_trial *trial, bool repeating)
{
	for (; trial->opcode; trial++)
		if (!eve_trial_passes(queue, scratch, trial, repeating))
			return false;

	return true;
}

/* The best time for @count writes of @len bytes each. */
static u32 eve_time_writes(struct eve_queue *queue, const u8 *data, unsigned int count, size_t len)
{
	struct eve_io *io = queue->io;
	u64 best = U32_MAX, start;
	unsigned int try, i;

	for (try = 0; try < EVE_TRIES; try++) {
		for (i = 0; i < count; i++)
			eve_queue_write(queue, EVE_RAM_G + i * len, data, len);
		start = io->ops->now(io);
		eve_queue_send(queue);
		best = min(best, io->ops->now(io) - start);
	}

	return best;
}

/* The time of each of @count things that together made @with out of @without. */
static u32 eve_time_each(u32 with, u32 without, u32 count)
{
	return with > without ? DIV_ROUND_CLOSEST(with - without, count) : 0;
}

static u32 eve_ticks(const struct eve_queue *queue, u32 ns, u32 count, u32 most)
{
	u64 ticks = div64_u64((u64)ns * EVE_BYTE, (u64)queue->traits.byte_ns * count);

	return clamp_t(u64, ticks, 1, most);
}

/* Each timed set of writes must fit one message, at the rate assumed so far. */
static void eve_time_bus(struct eve_queue *queue, const u8 *data)
{
	struct eve_traits *traits = &queue->traits;
	u32 one = eve_time_writes(queue, data, 1, 4);
	u32 len, count, ns;
	int pass;

	for (pass = 0; pass < 2; pass++) {
		len = min_t(size_t, queue->io->max_message - EVE_ADDRESS_SIZE, EVE_MEASURE_SCRATCH);
		len = round_down(clamp_t(u32, 4 * NSEC_PER_MSEC / traits->byte_ns, 16, len), 4);
		ns = eve_time_each(eve_time_writes(queue, data, 1, len), one, len - 4);
		traits->byte_ns = clamp_t(u32, ns, 16, NSEC_PER_MSEC);
	}

	count = clamp_t(u32, len / 16, 2, 32);
	ns = eve_time_each(eve_time_writes(queue, data, count, 4), one, count - 1);
	ns = max(ns, (4 + EVE_ADDRESS_SIZE) * traits->byte_ns) - 4 * traits->byte_ns;
	traits->transaction = eve_ticks(queue, ns, 1, EVE_MAX_START_TICKS);

	queue->stats[EVE_STAT_SPI_RATE] = NSEC_PER_SEC / traits->byte_ns;
	queue->stats[EVE_STAT_TRANSACTION_NS] = ns;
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
		eve_queue_command(queue, opcode, EVE_RAM_G + 2 * EVE_TIMED_SIZE, b, len, 0);
		eve_queue_send(queue);
		for (i = 0; i < extra; i++)
			eve_queue_command(queue, EVE_CMD_MEMSET, EVE_RAM_G, 0, 4, 0);
		eve_queue_drain(queue);
		best = min(best, io->ops->now(io) - start);
	}

	return best;
}

/* Returns the ticks for a byte, and notes the bytes a second. */
static u32 eve_rate(struct eve_queue *queue, enum eve_stat stat, u32 ns, u32 idle, u32 len)
{
	ns = max(eve_time_each(ns, idle, 1), 1U);
	queue->stats[stat] = div_u64((u64)len * NSEC_PER_SEC, ns);

	return eve_ticks(queue, ns, len, EVE_MAX_BYTE_TICKS);
}

/* It comes first and uses no other command: it is of use even if they are not. */
static bool eve_try_crc(struct eve_queue *queue, u8 *scratch)
{
	u32 idle, crc;

	queue->traits.crc = 0;
	queue->stats[EVE_STAT_CRC_RATE] = 0;
	if (!eve_trial_passes(queue, scratch, &eve_crc_trial, false))
		return false;

	idle = eve_time_command(queue, EVE_CMD_MEMCRC, 4, 0, 0);
	crc = eve_time_command(queue, EVE_CMD_MEMCRC, EVE_TIMED_SIZE, 0, 0);
	if (queue->err)
		return false;

	queue->traits.crc = eve_rate(queue, EVE_STAT_CRC_RATE, crc, idle, EVE_TIMED_SIZE);

	return true;
}

static void eve_time_copro(struct eve_queue *queue)
{
	const u32 size = EVE_TIMED_SIZE;
	struct eve_traits *traits = &queue->traits;
	u32 idle = eve_time_command(queue, EVE_CMD_MEMSET, 0, 4, 0);
	u32 set = eve_time_command(queue, EVE_CMD_MEMSET, 0, 2 * size, 0);
	u32 copy = eve_time_command(queue, EVE_CMD_MEMCPY, EVE_RAM_G, size, 0);
	u32 odd = eve_time_command(queue, EVE_CMD_MEMCPY, EVE_RAM_G + 2, size / 8, 0);
	u32 many = eve_time_command(queue, EVE_CMD_MEMCPY, EVE_RAM_G, size, EVE_TIMED_COMMANDS);
	u32 start = eve_time_each(many, copy, EVE_TIMED_COMMANDS);

	traits->set = eve_rate(queue, EVE_STAT_SET_RATE, set, idle, 2 * size);
	traits->copy = eve_rate(queue, EVE_STAT_COPY_RATE, copy, idle, size);
	traits->odd_copy = eve_rate(queue, EVE_STAT_ODD_COPY_RATE, odd, idle, size / 8);
	traits->command = eve_ticks(queue, start, 1, EVE_MAX_START_TICKS);
	queue->stats[EVE_STAT_COMMAND_NS] = start;
}

/* Returns what is wrong with the co-processor, or NULL. */
static const char *eve_try_copro(struct eve_queue *queue, u8 *scratch)
{
	struct eve_traits *traits = &queue->traits;

	if (!eve_try_crc(queue, scratch) ||
	    !eve_trials_pass(queue, scratch, eve_basic_trials, false))
		return queue->err ? queue->why : "the co-processor gives wrong results";

	traits->moves_down = eve_trials_pass(queue, scratch, eve_down_trials, false);
	traits->moves_up = eve_trials_pass(queue, scratch, eve_up_trials, false);
	traits->repeats = eve_trials_pass(queue, scratch, eve_up_trials, true);
	queue->stats[EVE_STAT_OVERLAP_DOWN] = traits->moves_down;
	queue->stats[EVE_STAT_OVERLAP_UP] = traits->moves_up;
	eve_time_copro(queue);

	return queue->err ? queue->why : NULL;
}

/**
 * eve_measure - fill in a queue's traits; overwrites RAM_G
 * @queue: just opened. It has an error afterwards if the bus is of no use.
 * @scratch: %EVE_MEASURE_SCRATCH bytes
 *
 * Return: why the co-processor is of no use, or NULL if it is sound.
 */
const char *eve_measure(struct eve_queue *queue, u8 *scratch)
{
	static const struct eve_trial wires;
	const char *flaw;
	unsigned int try;

	/* The chip need not have been reset, and may be in the middle of a command. */
	eve_queue_rewind(queue);
	eve_queue_forgive(queue);
	eve_time_bus(queue, scratch);

	for (try = 0; try < EVE_TRIES; try++) {
		flaw = eve_try_copro(queue, scratch);
		queue->traits.sound = !flaw;
		if (!flaw)
			return NULL;

		eve_queue_forgive(queue);
		eve_queue_restart(queue);
		eve_queue_forgive(queue);
	}

	if (!eve_trial_passes(queue, scratch, &wires, false))
		eve_queue_fail(queue, -EIO,
			       "RAM_G reads back wrong: check SCK, MOSI and MISO, or lower the speed");

	return flaw;
}
