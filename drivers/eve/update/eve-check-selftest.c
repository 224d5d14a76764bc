// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tests and times the bus and the co-processor. No datasheet says how fast the
 * co-processor is or what an overlapping copy does, and a Raspberry Pi's SPI
 * clock is often not the one it claims.
 */

#include <linux/errno.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <asm/byteorder.h>

#include "eve-bus-fifo.h"
#include "eve-check-selftest.h"
#include "../eve-regs.h"

/* Neither one flipped bit nor one late wake-up may decide a result. */
#define EVE_TRIES		3
#define EVE_TEST_SIZE		1024
#define EVE_TIMED_SIZE		65536
#define EVE_TIMED_COMMANDS	128
/* Keeps the planner's sums in range; so slow an operation is never picked. */
#define EVE_MAX_BYTE_TICKS	(16 * EVE_BYTE_TICKS)
#define EVE_MAX_START_TICKS	(1024 * EVE_BYTE_TICKS)

/* A command on the test area. For MEMCPY the words are: to, from, length. */
struct eve_test {
	u32 opcode;
	u32 a;
	u32 b;
	u32 c;
};

static const struct eve_test eve_basic_tests[] = {
	{ EVE_CMD_MEMSET, 6, 0xa5, 602 },
	{ EVE_CMD_MEMWRITE, 8, 4, 0x12345678 },
	{ EVE_CMD_MEMCPY, 512, 4, 500 },
	{ EVE_CMD_MEMCPY, 2, 520, 498 },
	{}
};

static const struct eve_test eve_down_tests[] = {
	{ EVE_CMD_MEMCPY, 0, 2, 1000 },
	{ EVE_CMD_MEMCPY, 4, 8, 1000 },
	{ EVE_CMD_MEMCPY, 0, 260, 760 },
	{}
};

static const struct eve_test eve_up_tests[] = {
	{ EVE_CMD_MEMCPY, 2, 0, 1000 },
	{ EVE_CMD_MEMCPY, 8, 4, 1000 },
	{ EVE_CMD_MEMCPY, 260, 0, 760 },
	{}
};

/* Do to @area what the command should. */
static void eve_test_expect(const struct eve_test *test, u8 *area, bool repeating)
{
	__le32 word = cpu_to_le32(test->c);
	unsigned int i;

	if (test->opcode == EVE_CMD_MEMSET)
		memset(area + test->a, test->b, test->c);
	else if (test->opcode == EVE_CMD_MEMWRITE)
		memcpy(area + test->a, &word, sizeof(word));
	else if (test->opcode == EVE_CMD_MEMCPY && !repeating)
		memmove(area + test->a, area + test->b, test->c);
	else if (test->opcode == EVE_CMD_MEMCPY)
		for (i = 0; i < test->c; i++)
			area[test->a + i] = area[test->b + i];
}

static void eve_test_write_pattern(struct eve_queue *queue, u8 *area)
{
	unsigned int i;

	for (i = 0; i < EVE_TEST_SIZE; i++)
		area[i] = (i + 1) * (i + 1) * 0x9e3779b1 >> 24;
	eve_queue_write(queue, EVE_RAM_G, area, EVE_TEST_SIZE);
}

static bool eve_test_holds(struct eve_queue *queue, u32 address, const u8 *want)
{
	eve_fifo_drain(queue);

	return !eve_queue_compare(queue, address, want, EVE_TEST_SIZE) && !queue->err;
}

/* Run one command on a known pattern and check the result. */
static bool eve_test_passes(struct eve_queue *queue, u8 *scratch,
			    const struct eve_test *test, bool repeating)
{
	eve_test_write_pattern(queue, scratch);
	eve_fifo_command(queue, test->opcode, test->a, test->b, test->c, 0);
	eve_test_expect(test, scratch, repeating);

	return eve_test_holds(queue, EVE_RAM_G, scratch);
}

/*
 * Work as a busy frame does. A slow copy lets the FIFO fill up, and pixels are
 * written while it empties. Each copy behind it is a word shorter than the last,
 * so every one leaves its end in the result.
 */
static bool eve_test_passes_under_load(struct eve_queue *queue, u8 *scratch)
{
	const u32 result = EVE_RAM_G + EVE_TEST_SIZE, elsewhere = EVE_RAM_G + EVE_TIMED_SIZE;
	u32 slow, i;

	eve_test_write_pattern(queue, scratch);
	slow = eve_fifo_command(queue, EVE_CMD_MEMCPY, elsewhere + EVE_TIMED_SIZE, elsewhere + 2,
				EVE_TIMED_SIZE / 4, 0);
	for (i = 0; i < EVE_COMMAND_RING - 2; i++)
		eve_fifo_command(queue, EVE_CMD_MEMCPY, result, EVE_RAM_G,
				 EVE_TEST_SIZE - 4 * i, 0);
	eve_fifo_wait(queue, slow);
	eve_queue_write(queue, elsewhere, scratch, EVE_SELFTEST_SCRATCH);

	return eve_test_holds(queue, result, scratch);
}

static bool eve_tests_pass(struct eve_queue *queue, u8 *scratch,
			   const struct eve_test *test, bool repeating)
{
	for (; test->opcode; test++)
		if (!eve_test_passes(queue, scratch, test, repeating))
			return false;

	return true;
}

/* The best time for @count writes of @len bytes each, with gaps to keep them apart. */
static u32 eve_time_writes(struct eve_queue *queue, const u8 *data, unsigned int count, size_t len)
{
	struct eve_io *io = queue->io;
	u64 best = U32_MAX, start;
	unsigned int try, i;

	for (try = 0; try < EVE_TRIES; try++) {
		for (i = 0; i < count; i++)
			eve_queue_write(queue, EVE_RAM_G + 2 * i * len, data, len);
		start = io->ops->now(io);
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

static u32 eve_ticks_each(const struct eve_queue *queue, u32 ns, u32 count, u32 most)
{
	u64 ticks = div64_u64((u64)ns * EVE_BYTE_TICKS, (u64)queue->caps.byte_ns * count);

	return clamp_t(u64, ticks, 1, most);
}

/**
 * eve_selftest_time_bus - time writes; overwrites RAM_G, and reads nothing
 * @queue: freshly reset
 * @data: %EVE_SELFTEST_SCRATCH bytes of anything
 */
void eve_selftest_time_bus(struct eve_queue *queue, const u8 *data)
{
	struct eve_caps *caps = &queue->caps;
	u32 one = eve_time_writes(queue, data, 1, 4);
	u32 len, count, ns;
	int pass;

	/* Each timed set of writes must fit one message, at the rate assumed so far. */
	for (pass = 0; pass < 2; pass++) {
		len = min_t(size_t, queue->io->max_message - EVE_ADDRESS_SIZE,
			    EVE_SELFTEST_SCRATCH);
		len = round_down(clamp_t(u32, 4 * NSEC_PER_MSEC / caps->byte_ns, 16, len), 4);
		ns = eve_time_each(eve_time_writes(queue, data, 1, len), one, len - 4);
		caps->byte_ns = clamp_t(u32, ns, 16, NSEC_PER_MSEC);
	}

	count = clamp_t(u32, len / 16, 2, 32);
	ns = eve_time_each(eve_time_writes(queue, data, count, 4), one, count - 1);
	ns = max(ns, (4 + EVE_ADDRESS_SIZE) * caps->byte_ns) - 4 * caps->byte_ns;
	caps->write_ticks = eve_ticks_each(queue, ns, 1, EVE_MAX_START_TICKS);

	queue->stats[EVE_STAT_SPI_RATE] = NSEC_PER_SEC / caps->byte_ns;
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
		eve_fifo_command(queue, opcode, EVE_RAM_G + 2 * EVE_TIMED_SIZE, b, len, 0);
		eve_queue_send(queue);
		for (i = 0; i < extra; i++)
			eve_fifo_command(queue, EVE_CMD_MEMSET, EVE_RAM_G, 0, 4, 0);
		eve_fifo_drain(queue);
		best = min(best, io->ops->now(io) - start);
	}

	return best;
}

/* Record an operation's bytes a second in @stat. Returns its ticks a byte. */
static u32 eve_record_rate(struct eve_queue *queue, enum eve_stat stat, u32 ns, u32 idle, u32 len)
{
	ns = max(eve_time_each(ns, idle, 1), 1U);
	queue->stats[stat] = div_u64((u64)len * NSEC_PER_SEC, ns);

	return eve_ticks_each(queue, ns, len, EVE_MAX_BYTE_TICKS);
}

/* The CRC is tested first and alone, as it can verify raw updates if other commands fail. */
static bool eve_selftest_crc(struct eve_queue *queue, u8 *scratch)
{
	u32 idle, crc;

	queue->stats[EVE_STAT_CRC_RATE] = 0;
	eve_test_write_pattern(queue, scratch);
	if (eve_fifo_crc_differs(queue, EVE_RAM_G + 2, scratch + 2, EVE_TEST_SIZE - 24))
		return false;

	idle = eve_time_command(queue, EVE_CMD_MEMCRC, 4, 0, 0);
	crc = eve_time_command(queue, EVE_CMD_MEMCRC, EVE_TIMED_SIZE, 0, 0);
	if (queue->err)
		return false;

	queue->caps.crc = eve_record_rate(queue, EVE_STAT_CRC_RATE, crc, idle, EVE_TIMED_SIZE);

	return true;
}

static void eve_time_copro(struct eve_queue *queue)
{
	const u32 size = EVE_TIMED_SIZE;
	struct eve_caps *caps = &queue->caps;
	u32 idle = eve_time_command(queue, EVE_CMD_MEMSET, 0, 4, 0);
	u32 set = eve_time_command(queue, EVE_CMD_MEMSET, 0, 2 * size, 0);
	u32 copy = eve_time_command(queue, EVE_CMD_MEMCPY, EVE_RAM_G, size, 0);
	u32 odd = eve_time_command(queue, EVE_CMD_MEMCPY, EVE_RAM_G + 2, size / 8, 0);
	u32 many = eve_time_command(queue, EVE_CMD_MEMCPY, EVE_RAM_G, size, EVE_TIMED_COMMANDS);
	u32 start = eve_time_each(many, copy, EVE_TIMED_COMMANDS);

	caps->set = eve_record_rate(queue, EVE_STAT_SET_RATE, set, idle, 2 * size);
	caps->copy = eve_record_rate(queue, EVE_STAT_COPY_RATE, copy, idle, size);
	caps->unaligned_copy = eve_record_rate(queue, EVE_STAT_ODD_COPY_RATE, odd, idle, size / 8);
	caps->command = eve_ticks_each(queue, start, 1, EVE_MAX_START_TICKS);
	queue->stats[EVE_STAT_COMMAND_NS] = start;
}

static bool eve_selftest_copies(struct eve_queue *queue, u8 *scratch)
{
	struct eve_caps *caps = &queue->caps;

	if (!eve_tests_pass(queue, scratch, eve_basic_tests, false) ||
	    !eve_test_passes_under_load(queue, scratch))
		return false;

	caps->overlap_down = eve_tests_pass(queue, scratch, eve_down_tests, false);
	caps->overlap_up = eve_tests_pass(queue, scratch, eve_up_tests, false);
	caps->overlap_repeats = eve_tests_pass(queue, scratch, eve_up_tests, true);
	queue->stats[EVE_STAT_OVERLAP_DOWN] = caps->overlap_down;
	queue->stats[EVE_STAT_OVERLAP_UP] = caps->overlap_up;
	eve_time_copro(queue);

	return !queue->err;
}

/**
 * eve_selftest_copro - test and time the co-processor; overwrites RAM_G
 * @queue: after eve_selftest_time_bus(). Its caps receive the results.
 * @scratch: %EVE_SELFTEST_SCRATCH bytes
 *
 * Only an error of the bus is left in @queue.
 */
void eve_selftest_copro(struct eve_queue *queue, u8 *scratch)
{
	struct eve_caps *caps = &queue->caps;
	unsigned int try;
	int stall = 0;

	eve_fifo_init(queue);
	for (try = 0; try < EVE_TRIES && !caps->copy_ok; try++) {
		if (stall)
			eve_fifo_restart(queue);

		caps->crc_ok = eve_selftest_crc(queue, scratch);
		caps->copy_ok = caps->crc_ok && eve_selftest_copies(queue, scratch);

		stall = eve_queue_clear_stall(queue);
		if (stall == -EILSEQ) {
			queue->io->found[EVE_UNREADABLE]++;
			break;
		}
	}
	queue->timed = caps->crc_ok;
}
