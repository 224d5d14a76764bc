// SPDX-License-Identifier: GPL-2.0-only
/*
 * The EVE planner's parts, against a bus that only takes notes.
 */

#include <kunit/test.h>
#include <linux/module.h>
#include <linux/prandom.h>

#include "../../drivers/eve/update/exact/eve-frame-moves.c"
#include "../../drivers/eve/update/exact/eve-row-plan.c"
#include "../../drivers/eve/update/bus/eve-bus-queue.c"
#include "../../drivers/eve/update/bus/eve-bus-fifo.c"
#include "../../drivers/eve/update/bus/eve-bus-burst.c"
#include "../../drivers/eve/update/exact/eve-row-ram.c"
#include "../../drivers/eve/update/exact/eve-row-write.c"

#define WIDTH		128
#define HEIGHT		64
#define STRIDE		(WIDTH * 2)
#define MAX_NOTES	32

struct note {
	u32 address;
	unsigned int len;
	u32 words[8];
};

struct fixture {
	struct eve_io io;
	struct eve_queue queue;
	struct eve_ram ram;
	struct eve_plan plan;
	struct eve_writer writer;
	struct eve_moves moves;
	struct rnd_state random;
	struct star_row rows[HEIGHT];
	u16 next[HEIGHT][WIDTH];
	u16 old[HEIGHT][WIDTH];
	u8 buffer[EVE_IO_BUFFER_SIZE];
	struct note notes[MAX_NOTES];
	unsigned int count;
	unsigned int messages;
	u16 space;
	u64 now;
};

static struct fixture *to_fixture(struct eve_io *io)
{
	return container_of(io, struct fixture, io);
}

static u16 fake_register(const struct fixture *f, u32 address)
{
	u32 write = f->queue.queued * EVE_COMMAND_SIZE;

	if (address == EVE_REG_CMDB_SPACE)
		return f->space;
	if (address == EVE_REG_CMD_READ)
		return (write - (EVE_CMDB_EMPTY - f->space)) % EVE_RAM_CMD_SIZE;

	return write % EVE_RAM_CMD_SIZE;
}

static int fake_read(struct eve_io *io, u32 address, void *data, size_t len)
{
	memset(data, 0, len);
	put_unaligned_le16(fake_register(to_fixture(io), address), data);

	return 0;
}

static int fake_read_pair(struct eve_io *io, const u32 *addresses, u16 *values)
{
	values[0] = fake_register(to_fixture(io), addresses[0]);
	values[1] = fake_register(to_fixture(io), addresses[1]);
	to_fixture(io)->now += 10 * NSEC_PER_USEC;

	return 0;
}

static int fake_write(struct eve_io *io, const u16 *lengths, unsigned int count)
{
	struct fixture *f = to_fixture(io);
	const u8 *data = io->buffer;
	unsigned int i;

	f->messages++;
	for (; count-- && f->count < MAX_NOTES; data += ALIGN(*lengths, EVE_IO_ALIGN), lengths++) {
		struct note *note = &f->notes[f->count++];

		note->address = get_unaligned_be24(data) ^ EVE_ADDRESS_WRITE;
		note->len = *lengths - EVE_ADDRESS_SIZE;
		for (i = 0; i < ARRAY_SIZE(note->words) && i < note->len / 4; i++)
			note->words[i] = get_unaligned_le32(data + EVE_ADDRESS_SIZE + 4 * i);
	}

	return 0;
}

static void fake_sleep(struct eve_io *io, unsigned int us)
{
	to_fixture(io)->now += us * NSEC_PER_USEC;
}

static u64 fake_now(struct eve_io *io)
{
	return to_fixture(io)->now;
}

static const struct eve_io_ops fake_ops = {
	.read = fake_read,
	.read_pair = fake_read_pair,
	.write = fake_write,
	.sleep = fake_sleep,
	.now = fake_now,
};

/* Both pictures start as the same noise, which the first slots hold. */
static int fixture_init(struct kunit *test)
{
	struct fixture *f = kunit_kzalloc(test, sizeof(*f), GFP_KERNEL);
	unsigned int y;

	if (!f)
		return -ENOMEM;

	f->io = (struct eve_io){ &fake_ops, f->buffer, EVE_IO_BUFFER_SIZE };
	f->space = EVE_CMDB_EMPTY;
	f->queue.io = &f->io;
	f->queue.io->caps = (struct eve_caps){
		.byte_ns = 267, .write_ticks = 8 * EVE_BYTE_TICKS, .long_ticks = 8 * EVE_BYTE_TICKS,
		.command = 11 * EVE_BYTE_TICKS, .set = 5, .copy = 19, .unaligned_copy = 137,
	};
	f->ram.queue = &f->queue;
	f->ram.mirror = (u8 *)f->old;
	eve_ram_layout(&f->ram, WIDTH, HEIGHT, HEIGHT);
	for (y = 0; y < HEIGHT; y++)
		f->ram.slots[y].valid = true;
	f->writer.ram = &f->ram;
	eve_plan_init(&f->plan, &f->ram, eve_write_run_bytes(&f->writer));

	prandom_seed_state(&f->random, 1);
	prandom_bytes_state(&f->random, f->old, sizeof(f->old));
	memcpy(f->next, f->old, sizeof(f->old));
	test->priv = f;

	return 0;
}

static void expect_command(struct kunit *test, const u32 *words, u32 opcode, u32 a, u32 b, u32 c)
{
	KUNIT_EXPECT_EQ(test, words[0], opcode);
	KUNIT_EXPECT_EQ(test, words[1], a);
	KUNIT_EXPECT_EQ(test, words[2], b);
	KUNIT_EXPECT_EQ(test, words[3], c);
}

static const struct move_case {
	const char *name;
	int dx;
	int dy;
} move_cases[] = {
	{ "up", 0, 17 }, { "down", 0, -1 }, { "left", 8, 0 }, { "right, odd", -1, 0 },
	{ "far and odd", 51, -23 },
};

KUNIT_ARRAY_PARAM_DESC(moves, move_cases, name);

static void move_is_found(struct kunit *test)
{
	const struct move_case *want = test->param_value;
	struct fixture *f = test->priv;
	struct star_update update = {
		.next = { f->next, WIDTH, HEIGHT, 2 },
		.glass = { f->old, WIDTH, HEIGHT, 2 },
		.rows = f->rows,
		.y2 = HEIGHT,
	};
	int x, y;

	prandom_bytes_state(&f->random, f->next, sizeof(f->next));
	for (y = 0; y < HEIGHT; y++)
		f->rows[y].damage.x2 = WIDTH;
	eve_moves_find(&f->moves, &update);
	KUNIT_EXPECT_EQ(test, f->moves.count, 0);

	for (y = max(-want->dy, 0); y < min(HEIGHT - want->dy, HEIGHT); y++)
		for (x = max(-want->dx, 0); x < min(WIDTH - want->dx, WIDTH); x++)
			f->next[y][x] = f->old[y + want->dy][x + want->dx];
	eve_moves_find(&f->moves, &update);
	KUNIT_ASSERT_EQ(test, f->moves.count, 1);
	KUNIT_EXPECT_EQ(test, f->moves.found[0].dx, want->dx);
	KUNIT_EXPECT_EQ(test, f->moves.found[0].dy, want->dy);
}

static void runs_bridge_cheap_gaps_only(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->next[2][10] ^= 1;
	f->next[2][15] ^= 1;
	f->next[2][21] ^= 0x8000;
	f->next[2][WIDTH - 1] ^= 1;
	eve_write_row(&f->writer, 2, (u8 *)f->next[2], (struct star_span){ 10, WIDTH });
	eve_queue_send(&f->queue);

	KUNIT_ASSERT_EQ(test, f->count, 3);
	KUNIT_EXPECT_EQ(test, f->messages, 1);
	KUNIT_EXPECT_EQ(test, f->notes[0].address, 2 * STRIDE + 20);
	KUNIT_EXPECT_EQ(test, f->notes[0].len, 12);
	KUNIT_EXPECT_EQ(test, f->notes[1].address, 2 * STRIDE + 42);
	KUNIT_EXPECT_EQ(test, f->notes[2].address, 3 * STRIDE - 2);
	KUNIT_EXPECT_MEMEQ(test, f->old[2], f->next[2], STRIDE);
}

static void plan_row(struct fixture *f, unsigned int weight, int dx)
{
	eve_plan_begin(&f->plan, 0, (u8 *)f->next[0], (struct star_span){ 0, WIDTH }, weight);
	eve_plan_offer_copy(&f->plan, 5, dx);
	eve_plan_offer_fills(&f->plan);
	eve_plan_commit(&f->plan);
	eve_queue_send(&f->queue);
}

static void row_mixes_a_copy_and_a_fill(struct kunit *test)
{
	struct fixture *f = test->priv;

	memcpy(&f->next[0][6], &f->old[5][10], 52 * 2);
	memset16(&f->next[0][70], 0xffff, 56);
	plan_row(f, EVE_WEIGHT_ONE, 4);

	KUNIT_ASSERT_EQ(test, f->count, 1);
	KUNIT_EXPECT_EQ(test, f->notes[0].address, EVE_REG_CMDB_WRITE);
	KUNIT_EXPECT_EQ(test, f->notes[0].len, 2 * EVE_COMMAND_SIZE);
	expect_command(test, f->notes[0].words, EVE_CMD_MEMCPY, 12, 5 * STRIDE + 20, 104);
	expect_command(test, f->notes[0].words + 4, EVE_CMD_MEMSET, 140, 0xff, 112);
}

static void odd_copy_needs_an_idle_chip(struct kunit *test)
{
	struct fixture *f = test->priv;

	memcpy(f->next[0], &f->old[5][1], STRIDE - 2);
	plan_row(f, 2 * EVE_WEIGHT_ONE, 1);
	KUNIT_EXPECT_EQ(test, f->count, 0);
	plan_row(f, EVE_WEIGHT_ONE / 2, 1);
	KUNIT_ASSERT_EQ(test, f->count, 1);
	expect_command(test, f->notes[0].words, EVE_CMD_MEMCPY, 0, 5 * STRIDE + 2, STRIDE - 4);
}

static void unproven_overlap_is_bounced(struct kunit *test)
{
	struct fixture *f = test->priv;
	u32 bounce = eve_ram_bounce(&f->ram);

	f->queue.io->caps.overlap_down = true;
	eve_ram_copy(&f->ram, 0, 8, 100);
	eve_queue_send(&f->queue);
	eve_ram_copy(&f->ram, 8, 0, 100);
	eve_queue_send(&f->queue);

	KUNIT_EXPECT_EQ(test, f->notes[0].len, EVE_COMMAND_SIZE);
	expect_command(test, f->notes[1].words, EVE_CMD_MEMCPY, bounce, 0, 100);
	expect_command(test, f->notes[1].words + 4, EVE_CMD_MEMCPY, 8, bounce, 100);
}

static void command_taken_from_the_fifo_may_still_run(struct kunit *test)
{
	struct fixture *f = test->priv;
	unsigned int i;

	/* Sequence numbers wrap around. */
	f->queue.queued = U32_MAX - 1;
	f->queue.done = U32_MAX - 1;
	for (i = 0; i < 4; i++)
		eve_fifo_command(&f->queue, EVE_CMD_MEMSET, 0, 0, 4, 0);
	f->space = EVE_CMDB_EMPTY - 2 * EVE_COMMAND_SIZE;
	eve_fifo_poll(&f->queue);
	KUNIT_EXPECT_TRUE(test, eve_queue_finished(&f->queue, U32_MAX));
	KUNIT_EXPECT_FALSE(test, eve_queue_finished(&f->queue, 0));

	eve_fifo_drain(&f->queue);
	KUNIT_EXPECT_EQ(test, f->queue.err, -ETIMEDOUT);
	KUNIT_EXPECT_LT(test, f->now, NSEC_PER_SEC / 2);
}

static struct kunit_case eve_planner_cases[] = {
	KUNIT_CASE_PARAM(move_is_found, moves_gen_params),
	KUNIT_CASE(runs_bridge_cheap_gaps_only),
	KUNIT_CASE(row_mixes_a_copy_and_a_fill),
	KUNIT_CASE(odd_copy_needs_an_idle_chip),
	KUNIT_CASE(unproven_overlap_is_bounced),
	KUNIT_CASE(command_taken_from_the_fifo_may_still_run),
	{}
};

static struct kunit_suite eve_planner_suite = {
	.name = "star-tft-eve-planner",
	.init = fixture_init,
	.test_cases = eve_planner_cases,
};

kunit_test_suite(eve_planner_suite);

MODULE_DESCRIPTION("KUnit tests of the EVE update planner");
MODULE_LICENSE("GPL");
