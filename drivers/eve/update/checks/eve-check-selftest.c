// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tests the co-processor, and has what passes timed. No datasheet says what an
 * overlapping copy does.
 */

#include <linux/errno.h>
#include <linux/string.h>
#include <asm/byteorder.h>

#include "../../eve-regs.h"
#include "../bus/eve-bus.h"
#include "eve-checks.h"

/* One flipped bit must not decide a result. */
#define EVE_TRIES		3
#define EVE_TEST_SIZE		1024
#define EVE_LOAD_SIZE		65536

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
	const u32 result = EVE_RAM_G + EVE_TEST_SIZE, elsewhere = EVE_RAM_G + EVE_LOAD_SIZE;
	u32 slow, i;

	eve_test_write_pattern(queue, scratch);
	slow = eve_fifo_command(queue, EVE_CMD_MEMCPY, elsewhere + EVE_LOAD_SIZE, elsewhere + 2,
				EVE_LOAD_SIZE / 4, 0);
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

/* The CRC is tested first and alone, as it can verify raw updates if other commands fail. */
static bool eve_selftest_crc(struct eve_queue *queue, u8 *scratch)
{
	queue->io->stats[EVE_STAT_CRC_RATE] = 0;
	eve_test_write_pattern(queue, scratch);
	if (eve_fifo_crc_differs(queue, EVE_RAM_G + 2, scratch + 2, EVE_TEST_SIZE - 24))
		return false;

	eve_time_crc(queue);

	return !queue->err;
}

static bool eve_selftest_copies(struct eve_queue *queue, u8 *scratch)
{
	struct eve_caps *caps = &queue->io->caps;

	if (!eve_tests_pass(queue, scratch, eve_basic_tests, false) ||
	    !eve_test_passes_under_load(queue, scratch))
		return false;

	caps->overlap_down = eve_tests_pass(queue, scratch, eve_down_tests, false);
	caps->overlap_up = eve_tests_pass(queue, scratch, eve_up_tests, false);
	caps->overlap_repeats = eve_tests_pass(queue, scratch, eve_up_tests, true);
	queue->io->stats[EVE_STAT_OVERLAP_DOWN] = caps->overlap_down;
	queue->io->stats[EVE_STAT_OVERLAP_UP] = caps->overlap_up;
	eve_time_copies(queue);

	return !queue->err;
}

/**
 * eve_selftest_copro - test and time the co-processor; overwrites RAM_G
 * @queue: after eve_time_bus(). Its caps receive the results.
 * @scratch: %EVE_SELFTEST_SCRATCH bytes
 *
 * Only an error of the bus is left in @queue.
 */
void eve_selftest_copro(struct eve_queue *queue, u8 *scratch)
{
	struct eve_caps *caps = &queue->io->caps;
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
