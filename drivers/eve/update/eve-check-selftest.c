// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tests and times the bus and the co-processor. No datasheet says how fast the
 * co-processor is or what an overlapping copy does, and a Raspberry Pi's SPI
 * clock is often not the one it claims.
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

static const struct eve_test eve_crc_test = { EVE_CMD_MEMCRC, 2, 1000 };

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

/* Run one command on a known pattern and check the result. Opcode 0 tests only the bus. */
static bool eve_test_passes(struct eve_queue *queue, u8 *scratch,
			    const struct eve_test *test, bool repeating)
{
	u8 *want = scratch, *got = scratch + EVE_TEST_SIZE;
	u32 seqno = queue->queued;
	unsigned int i;

	for (i = 0; i < EVE_TEST_SIZE; i++)
		want[i] = (i + 1) * (i + 1) * 0x9e3779b1 >> 24;
	eve_queue_write(queue, EVE_RAM_G, want, EVE_TEST_SIZE);
	if (test->opcode)
		seqno = eve_queue_command(queue, test->opcode, test->a, test->b, test->c, 0);
	eve_queue_drain(queue);

	if (test->opcode == EVE_CMD_MEMCRC)
		return eve_queue_result(queue, seqno) == ~crc32_le(~0, want + test->a, test->b);

	eve_test_expect(test, want, repeating);
	eve_queue_read(queue, EVE_RAM_G, got, EVE_TEST_SIZE);

	return !memcmp(want, got, EVE_TEST_SIZE);
}

static bool eve_tests_pass(struct eve_queue *queue, u8 *scratch,
			   const struct eve_test *test, bool repeating)
{
	for (; test->opcode; test++)
		if (!eve_test_passes(queue, scratch, test, repeating))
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

/* Each timed set of writes must fit one message, at the rate assumed so far. */
static void eve_time_bus(struct eve_queue *queue, const u8 *data)
{
	struct eve_caps *caps = &queue->caps;
	u32 one = eve_time_writes(queue, data, 1, 4);
	u32 len, count, ns;
	int pass;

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
		eve_queue_command(queue, opcode, EVE_RAM_G + 2 * EVE_TIMED_SIZE, b, len, 0);
		eve_queue_send(queue);
		for (i = 0; i < extra; i++)
			eve_queue_command(queue, EVE_CMD_MEMSET, EVE_RAM_G, 0, 4, 0);
		eve_queue_drain(queue);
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

	queue->caps.crc = 0;
	queue->stats[EVE_STAT_CRC_RATE] = 0;
	if (!eve_test_passes(queue, scratch, &eve_crc_test, false))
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

/* Returns what is wrong with the co-processor, or NULL. */
static const char *eve_selftest_copro(struct eve_queue *queue, u8 *scratch)
{
	struct eve_caps *caps = &queue->caps;

	if (!eve_selftest_crc(queue, scratch) ||
	    !eve_tests_pass(queue, scratch, eve_basic_tests, false))
		return queue->err ? queue->why : "the co-processor gives wrong results";

	caps->overlap_down = eve_tests_pass(queue, scratch, eve_down_tests, false);
	caps->overlap_up = eve_tests_pass(queue, scratch, eve_up_tests, false);
	caps->overlap_repeats = eve_tests_pass(queue, scratch, eve_up_tests, true);
	queue->stats[EVE_STAT_OVERLAP_DOWN] = caps->overlap_down;
	queue->stats[EVE_STAT_OVERLAP_UP] = caps->overlap_up;
	eve_time_copro(queue);

	return queue->err ? queue->why : NULL;
}

/**
 * eve_selftest_run - fill in &eve_queue.caps; overwrites RAM_G
 * @queue: freshly reset. It holds an error afterwards if the bus does not work.
 * @scratch: %EVE_SELFTEST_SCRATCH bytes
 *
 * Return: why the co-processor cannot be used, or NULL if it works.
 */
const char *eve_selftest_run(struct eve_queue *queue, u8 *scratch)
{
	static const struct eve_test wires;
	const char *failure;
	unsigned int try;

	/* The chip need not have been reset, and may be in the middle of a command. */
	eve_queue_rewind(queue);
	eve_queue_clear_stall(queue);
	eve_time_bus(queue, scratch);

	for (try = 0; try < EVE_TRIES; try++) {
		failure = eve_selftest_copro(queue, scratch);
		queue->caps.copro_ok = !failure;
		if (!failure)
			return NULL;

		eve_queue_clear_stall(queue);
		eve_queue_restart(queue);
		eve_queue_clear_stall(queue);
	}

	if (!eve_test_passes(queue, scratch, &wires, false))
		eve_queue_fail(queue, -EIO,
			       "RAM_G reads back wrong: check SCK, MOSI and MISO, or lower the speed");

	return failure;
}
