// SPDX-License-Identifier: GPL-2.0-only
/*
 * The change finder, and pixel conversion and rotation.
 */

#include <kunit/test.h>
#include <linux/prandom.h>
#include <linux/vmalloc.h>

#include "../../drivers/display/star-dither.c"
#include "../../drivers/display/star-frame.c"
#include "../../drivers/display/star-pixels.c"
#include "../../drivers/display/star-shadow.c"
#include "../../drivers/display/star-strip.c"
#include "../damage.h"
#include "display-trial.h"

#define WIDTH	37
#define HEIGHT	3

struct fixture {
	struct star_update update;
	struct star_row rows[HEIGHT];
	u32 next[WIDTH * HEIGHT] __aligned(8);
	u32 glass[WIDTH * HEIGHT] __aligned(8);
};

static struct star_update *make_update(struct kunit *test, unsigned int cpp)
{
	struct fixture *f = kunit_kzalloc(test, sizeof(*f), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, f);
	f->update.next = (struct star_frame){ f->next, WIDTH, HEIGHT, cpp };
	f->update.glass = (struct star_frame){ f->glass, WIDTH, HEIGHT, cpp };
	f->update.rows = f->rows;

	return &f->update;
}

static void equal_frames_need_nothing(struct kunit *test)
{
	struct star_update *update = make_update(test, 2);

	damage_all(update);
	KUNIT_EXPECT_FALSE(test, star_update_narrow(update));
}

static void only_damage_is_compared(struct kunit *test)
{
	struct star_update *update = make_update(test, 2);

	memset(star_frame_at(&update->next, 0, 0), 1, WIDTH * HEIGHT * 2);
	star_span_extend(&update->rows[1].damage, 9, 12);
	star_span_extend(&update->rows[1].damage, 4, 5);
	star_span_extend(&update->rows[1].damage, 30, 30);

	KUNIT_ASSERT_TRUE(test, star_update_narrow(update));
	KUNIT_EXPECT_EQ(test, update->y1, 1);
	KUNIT_EXPECT_EQ(test, update->y2, 2);
	KUNIT_EXPECT_EQ(test, update->rows[1].damage.x1, 4);
	KUNIT_EXPECT_EQ(test, update->rows[1].damage.x2, 12);
}

static void a_stale_row_is_sent_whole(struct kunit *test)
{
	struct star_update *update = make_update(test, 4);
	struct star_span run = {};

	star_update_invalidate(update, 2, 99);
	KUNIT_ASSERT_TRUE(test, star_update_narrow(update));
	KUNIT_ASSERT_TRUE(test, star_update_next_run(update, 2, 0, &run));
	KUNIT_EXPECT_EQ(test, run.x2 - run.x1, WIDTH);
	KUNIT_EXPECT_FALSE(test, star_update_next_run(update, 2, 0, &run));

	star_update_mark_sent(update);
	KUNIT_EXPECT_FALSE(test, star_update_narrow(update));
}

static void expect_runs(struct kunit *test, struct star_update *update, u64 changed,
			unsigned int gap)
{
	struct star_span run = {};
	unsigned int x, end;

	while (changed) {
		for (x = __ffs64(changed), end = x + 1; x < WIDTH && x <= end + gap; x++)
			if (changed & BIT_ULL(x))
				end = x + 1;

		KUNIT_ASSERT_TRUE(test, star_update_next_run(update, 1, gap, &run));
		KUNIT_ASSERT_EQ(test, run.x1, __ffs64(changed));
		KUNIT_ASSERT_EQ(test, run.x2, end);
		changed &= ~(BIT_ULL(end) - 1);
	}
	KUNIT_ASSERT_FALSE(test, star_update_next_run(update, 1, gap, &run));
}

static void runs_match_a_plain_search(struct kunit *test)
{
	struct star_update *updates[] = { make_update(test, 2), make_update(test, 4) };
	struct rnd_state random;
	unsigned int round, x;

	prandom_seed_state(&random, 1);
	for (round = 0; round < 600; round++) {
		struct star_update *update = updates[round % 2];
		unsigned int cpp = update->next.cpp;
		u64 changed = 0;

		for (x = 0; x < WIDTH; x++) {
			u8 *pixel = star_frame_at(&update->next, x, 1);

			if (prandom_u32_state(&random) % (1 + round % 11))
				continue;
			pixel[prandom_u32_state(&random) % cpp]++;
			changed |= BIT_ULL(x);
		}

		damage_all(update);
		KUNIT_ASSERT_EQ(test, star_update_narrow(update), !!changed);
		expect_runs(test, update, changed, round % 7);
		star_update_mark_sent(update);
		KUNIT_ASSERT_MEMEQ(test, update->glass.pixels, update->next.pixels,
				   WIDTH * HEIGHT * cpp);
	}
}

static const struct colour_case {
	const char *name;
	u32 in, in_cpp, out, out_cpp;
} colour_cases[] = {
	{ "XRGB8888 loses its low bits", 0xff87431f, 4, 0x8203, 2 },
	{ "XRGB8888 loses its X", 0xff87431f, 4, 0x0087431f, 4 },
	{ "RGB565 is kept", 0x1234, 2, 0x1234, 2 },
	{ "white stays white", 0xffff, 2, 0x00ffffff, 4 },
	{ "RGB565 repeats its high bits", 0x8410, 2, 0x00848284, 4 },
};

KUNIT_ARRAY_PARAM_DESC(colour, colour_cases, name);

static void colours_convert(struct kunit *test)
{
	const struct colour_case *c = test->param_value;
	void *memory = kunit_kzalloc(test, star_shadow_size(1, 1), GFP_KERNEL);
	struct star_update *update = make_update(test, c->out_cpp);
	__le32 in = cpu_to_le32(c->in);
	struct star_shadow shadow;

	KUNIT_ASSERT_NOT_NULL(test, memory);
	star_shadow_init(&shadow, memory, 1, 1);
	star_shadow_set_format(&shadow, 1, 1, c->in_cpp);
	star_shadow_put(&shadow, &in, 0, NULL);
	star_shadow_take(&shadow, update);
	KUNIT_EXPECT_EQ(test, get_unaligned_le32(update->next.pixels), c->out);
}

/* Where the picture's pixels (1, 0) and (2, 0) land. */
static const struct turn_case {
	const char *name;
	unsigned int rotation;
	struct star_point at[2];
} turn_cases[] = {
	{ "0", 0, { { 1, 0 }, { 2, 0 } } },
	{ "90", 90, { { WIDTH - 1, 1 }, { WIDTH - 1, 2 } } },
	{ "180", 180, { { WIDTH - 2, HEIGHT - 1 }, { WIDTH - 3, HEIGHT - 1 } } },
	{ "270", 270, { { 0, 1 }, { 0, 0 } } },
};

KUNIT_ARRAY_PARAM_DESC(turn, turn_cases, name);

static void lines_turn_clockwise(struct kunit *test)
{
	const struct turn_case *c = test->param_value;
	const __le16 line[] = { cpu_to_le16(100), cpu_to_le16(101) };
	struct star_update *update = make_update(test, 2);
	const struct star_row *rows = update->rows;
	struct star_frame *frame = &update->next;
	unsigned int i, marked = 0;

	star_frame_put_line(frame, c->rotation, 1, 0, line, 2, 2);
	star_update_add_damage(update, c->rotation, 1, 3, 0);

	for (i = 0; i < 2; i++) {
		struct star_point at = c->at[i];

		KUNIT_EXPECT_EQ(test, get_unaligned_le16(star_frame_at(frame, at.x, at.y)), 100 + i);
		KUNIT_EXPECT_TRUE(test, rows[at.y].damage.x1 <= at.x && at.x < rows[at.y].damage.x2);
	}
	for (i = 0; i < HEIGHT; i++)
		marked += rows[i].damage.x2 - rows[i].damage.x1;
	KUNIT_EXPECT_EQ(test, marked, 2);
}

static void both_builds_agree_whatever_the_clips(struct kunit *test)
{
	struct trial *trial = vzalloc(sizeof(*trial));
	const char *wrong = NULL;
	int round;

	KUNIT_ASSERT_NOT_NULL(test, trial);
	trial->seed = 1;
	for (round = 0; round < 6 && !wrong; round++)
		wrong = trial_run(trial);

	kunit_info(test, "vector=%s\n", star_vector_usable() ? "neon" : "none");
	KUNIT_EXPECT_NULL_MSG(test, wrong, "in round %d, %s", round, wrong);
	KUNIT_EXPECT_GT(test, trial->dithered_steps, 10);
	vfree(trial);
}

static struct kunit_case display_cases[] = {
	KUNIT_CASE(equal_frames_need_nothing),
	KUNIT_CASE(only_damage_is_compared),
	KUNIT_CASE(a_stale_row_is_sent_whole),
	KUNIT_CASE(runs_match_a_plain_search),
	KUNIT_CASE_PARAM(colours_convert, colour_gen_params),
	KUNIT_CASE_PARAM(lines_turn_clockwise, turn_gen_params),
	KUNIT_CASE(both_builds_agree_whatever_the_clips),
	{}
};

static struct kunit_suite display_suite = {
	.name = "star-tft-display",
	.test_cases = display_cases,
};

kunit_test_suite(display_suite);

MODULE_DESCRIPTION("KUnit tests for the star-tft display core");
MODULE_LICENSE("GPL");
