// SPDX-License-Identifier: GPL-2.0-only
/*
 * The EVE driver's timing and clock arithmetic, and its resistive touch filter.
 */

#include <kunit/test.h>
#include <linux/input/mt.h>
#include <linux/input/touchscreen.h>

#include "../../drivers/eve/touch/eve-pen.c"
#include "../../drivers/eve/eve-timing.c"

#define CHIP_ID(model)	(0x00010008 | (model) << 8)

static void chip_ids(struct kunit *test)
{
	KUNIT_EXPECT_STREQ(test, eve_chip_find(0x00011608)->name, "BT816");
	KUNIT_EXPECT_TRUE(test, eve_chip_find(0x00011608)->resistive);
	KUNIT_EXPECT_FALSE(test, eve_chip_find(0x00011508)->resistive);
	KUNIT_EXPECT_FALSE(test, eve_chip_find(0x00011308)->bt81x);
	KUNIT_EXPECT_NULL(test, eve_chip_find(0x00011408));
	KUNIT_EXPECT_NULL(test, eve_chip_find(0x00011609));
	KUNIT_EXPECT_NOT_NULL(test, eve_chip_find(0x80001608));
	KUNIT_EXPECT_NULL(test, eve_chip_find(0));
	KUNIT_EXPECT_NULL(test, eve_chip_find(U32_MAX));
}

static const struct clock_case {
	const char *name;
	u8 model;
	u32 khz;
	int ret;
	struct eve_clocks want;
} clock_cases[] = {
	{ "the modules", 0x16, 24000, 0, { 6, 3, 0, 24000 } },
	{ "the modules' glass on an FT81x", 0x12, 24000, 0, { 4, 2, 0, 24000 } },
	{ "30 MHz needs a slower system clock", 0x15, 30000, 0, { 5, 2, 0, 30000 } },
	{ "close keeps the fastest system clock", 0x15, 10000, 0, { 6, 7, 0, 10285 } },
	{ "the widest gap", 0x15, 27000, 0, { 6, 3, 0, 24000 } },
	{ "the second PLL", 0x17, 25500, 0, { 6, 1, 0xd14, 25500 } },
	{ "the second PLL at 51 MHz", 0x18, 51000, 0, { 6, 1, 0xd12, 51000 } },
	{ "no second PLL where the divider does", 0x17, 24000, 0, { 6, 3, 0, 24000 } },
	{ "too fast for a BT815", 0x15, 51000, -ERANGE, { 6, 2, 0, 36000 } },
	{ "too fast for an FT81x", 0x13, 36000, -ERANGE, { 5, 2, 0, 30000 } },
	{ "too slow", 0x15, 100, -ERANGE, { 4, 254, 0, 188 } },
};

KUNIT_ARRAY_PARAM_DESC(clock, clock_cases, name);

static void clocks(struct kunit *test)
{
	const struct clock_case *c = test->param_value;
	struct eve_clocks got;

	KUNIT_EXPECT_EQ(test, eve_clocks_find(eve_chip_find(CHIP_ID(c->model)), c->khz, &got),
			c->ret);
	KUNIT_EXPECT_EQ(test, got.multiplier, c->want.multiplier);
	KUNIT_EXPECT_EQ(test, got.pclk, c->want.pclk);
	KUNIT_EXPECT_EQ(test, got.pclk_freq, c->want.pclk_freq);
	KUNIT_EXPECT_EQ(test, got.pixel_khz, c->want.pixel_khz);
}

#define H800	{ 800, 808, 812, 816 }
#define V480	{ 480, 488, 492, 496 }

static void datasheet_registers(struct kunit *test)
{
	const struct eve_axis h = H800;

	KUNIT_EXPECT_EQ(test, eve_axis_offset(&h), 8);
	KUNIT_EXPECT_EQ(test, eve_axis_sync(&h), 4);
}

static const struct timing_case {
	const char *name;
	struct eve_timing timing;
	const char *why;
} timing_cases[] = {
	{ "the modules", { 24000, H800, V480 } },
	{ "all of the memory", { 36000, { 1024, 1025, 1026, 1026 }, { 512, 513, 514, 514 } } },
	{ "a row more", { 36000, { 1024, 1025, 1026, 1026 }, { 513, 514, 515, 515 } },
	  "1024x513 needs 1050624 bytes" },
	{ "no width", { 24000, { 0, 8, 12, 16 }, V480 }, "hactive is 0" },
	{ "too tall", { 24000, { 8, 9, 10, 11 }, { 2048, 2049, 2050, 2051 } }, "vactive is 2048" },
	{ "no front porch", { 24000, { 800, 800, 812, 816 }, V480 }, "hfront-porch is 0" },
	{ "no sync", { 24000, H800, { 480, 488, 488, 496 } }, "vsync-len is 0" },
	{ "long sync", { 24000, H800, { 480, 488, 1512, 1520 } }, "vsync-len is 1024" },
	{ "backwards", { 24000, { 800, 808, 812, 810 }, V480 }, "hback-porch is -2" },
	{ "long line", { 99000, { 800, 808, 812, 4096 }, V480 }, "add up to 4096" },
	{ "slow", { 2400, H800, V480 }, "gives 5 frames" },
	{ "fast", { 240000, H800, V480 }, "gives 592 frames" },
};

KUNIT_ARRAY_PARAM_DESC(timing, timing_cases, name);

static void timings(struct kunit *test)
{
	const struct timing_case *c = test->param_value;
	struct star_error error = {};

	KUNIT_EXPECT_EQ(test, eve_timing_check(&c->timing, &error), c->why ? -EINVAL : 0);
	KUNIT_EXPECT_NOT_NULL_MSG(test, strstr(error.text, c->why ?: ""), "%s", error.text);
}

static struct eve_pen new_pen(void)
{
	struct eve_pen pen = { .width = 800, .height = 480, .threshold = 1200 };

	eve_pen_default_transform(&pen);

	return pen;
}

static bool feed_words(struct eve_pen *pen, u32 threshold, u32 raw, u32 rz, u32 screen)
{
	const __le32 regs[] = {
		cpu_to_le32(threshold), cpu_to_le32(raw), cpu_to_le32(rz), cpu_to_le32(screen),
	};

	return eve_pen_feed(pen, (const u8 *)regs);
}

static void feed(struct eve_pen *pen, unsigned int count, u16 x, u16 y, u16 rz)
{
	while (count--)
		feed_words(pen, 1200, x << 16 | y, rz, x << 16 | y);
}

static void expect_at(struct kunit *test, const struct eve_pen *pen, u32 want_x, u32 want_y)
{
	struct star_touch_point raw = { pen->filtered.x, pen->filtered.y };
	struct star_touch_point point = eve_pen_position(pen, raw);

	KUNIT_ASSERT_TRUE(test, pen->down);
	KUNIT_EXPECT_EQ(test, point.x, want_x);
	KUNIT_EXPECT_EQ(test, point.y, want_y);
}

static void pen_needs_every_register_to_agree(struct kunit *test)
{
	struct eve_pen pen = new_pen();

	KUNIT_EXPECT_TRUE(test, feed_words(&pen, 1200, 0x03ff03ff, 1199, 0x03ff03ff));
	KUNIT_EXPECT_TRUE(test, feed_words(&pen, 1201, 0x03ff03ff, 5000, 0x03ff03ff));
	KUNIT_EXPECT_FALSE(test, feed_words(&pen, 1200, 0x03ff03ff, 0x7fff, 0x03ff03ff));
	KUNIT_EXPECT_FALSE(test, feed_words(&pen, 1200, 0x040003ff, 500, 0x03ff03ff));
	KUNIT_EXPECT_FALSE(test, feed_words(&pen, 1200, 0x03ff0400, 500, 0x03ff03ff));
	KUNIT_EXPECT_FALSE(test, feed_words(&pen, 1200, 0x03ff03ff, 500, 0x80008000));
	KUNIT_EXPECT_FALSE(test, feed_words(&pen, 0xffff, 0x03ff03ff, 500, 0x03ff03ff));
	KUNIT_EXPECT_FALSE(test, feed_words(&pen, 0, 0, 0, 0));
	KUNIT_EXPECT_FALSE(test, feed_words(&pen, U32_MAX, U32_MAX, U32_MAX, U32_MAX));
}

static void pen_hides_landing_and_leaving(struct kunit *test)
{
	struct eve_pen pen = new_pen();

	feed(&pen, 1, 900, 10, 1100);
	feed(&pen, 1, 512, 256, 400);
	KUNIT_EXPECT_FALSE(test, pen.down);
	feed(&pen, 1, 512, 256, 400);
	expect_at(test, &pen, 400, 120);
	feed(&pen, 2, 512, 256, 400);
	feed(&pen, 2, 20, 1000, 1100);
	expect_at(test, &pen, 400, 120);
	KUNIT_EXPECT_EQ(test, eve_pen_pressure(&pen), 170);
}

static void pen_lifts_at_the_second_gap(struct kunit *test)
{
	struct eve_pen pen = new_pen();
	int i;

	for (i = 0; i < 2; i++) {
		feed(&pen, 5, 0, 0, 400);
		eve_pen_feed(&pen, NULL);
		KUNIT_EXPECT_TRUE(test, pen.down);
	}
	eve_pen_feed(&pen, NULL);
	KUNIT_EXPECT_FALSE(test, pen.down);

	/* Nothing of one stroke shows in the next. */
	feed(&pen, 2, 1023, 1023, 400);
	KUNIT_EXPECT_FALSE(test, pen.down);
	feed(&pen, 1, 1023, 1023, 400);
	expect_at(test, &pen, 799, 479);
}

static void pen_pressure_spans_its_range(struct kunit *test)
{
	struct eve_pen pen = new_pen();

	feed(&pen, 5, 0, 0, 1199);
	KUNIT_EXPECT_EQ(test, eve_pen_pressure(&pen), 1);
	feed(&pen, 5, 0, 0, 0);
	KUNIT_EXPECT_EQ(test, eve_pen_pressure(&pen), 255);
}

static void pen_follows_rotation(struct kunit *test)
{
	static const u16 want[4][2] = { { 100, 120 }, { 120, 699 }, { 699, 359 }, { 359, 100 } };
	struct eve_pen pen = new_pen();
	int i;

	feed(&pen, 5, 128, 256, 400);
	for (i = 0; i < 4; i++) {
		pen.rotation = 90 * i;
		expect_at(test, &pen, want[i][0], want[i][1]);
	}
}

/* Stored calibrations depend on the order in which the input core does the two. */
static void pen_inverts_before_it_swaps(struct kunit *test)
{
	const struct touchscreen_properties props = {
		.max_x = 1023, .max_y = 1023, .invert_x = true, .swap_x_y = true,
	};
	struct eve_pen pen = new_pen();
	struct input_mt_pos raw;

	touchscreen_set_mt_pos(&raw, &props, 0, 128);
	feed(&pen, 5, raw.x, raw.y, 400);
	expect_at(test, &pen, 100, 479);
}

static void pen_calibration(struct kunit *test)
{
	static const s32 crossed[] = { 0, -65536, 900 << 16, 32768, 0, -(20 << 16) };
	struct eve_pen pen = new_pen();

	memcpy(pen.transform, crossed, sizeof(crossed));
	KUNIT_EXPECT_TRUE(test, eve_pen_transform_valid(&pen));
	feed(&pen, 5, 240, 600, 400);
	expect_at(test, &pen, 300, 100);
	feed(&pen, 5, 0, 0, 400);
	expect_at(test, &pen, 799, 0);

	pen.transform[2] = 0;
	KUNIT_EXPECT_FALSE(test, eve_pen_transform_valid(&pen));
	memset(pen.transform, 0, sizeof(pen.transform));
	KUNIT_EXPECT_FALSE(test, eve_pen_transform_valid(&pen));
}

static struct kunit_case eve_cases[] = {
	KUNIT_CASE(chip_ids),
	KUNIT_CASE_PARAM(clocks, clock_gen_params),
	KUNIT_CASE(datasheet_registers),
	KUNIT_CASE_PARAM(timings, timing_gen_params),
	KUNIT_CASE(pen_needs_every_register_to_agree),
	KUNIT_CASE(pen_hides_landing_and_leaving),
	KUNIT_CASE(pen_lifts_at_the_second_gap),
	KUNIT_CASE(pen_pressure_spans_its_range),
	KUNIT_CASE(pen_follows_rotation),
	KUNIT_CASE(pen_inverts_before_it_swaps),
	KUNIT_CASE(pen_calibration),
	{}
};

static struct kunit_suite eve_suite = {
	.name = "eve",
	.test_cases = eve_cases,
};

kunit_test_suite(eve_suite);

MODULE_DESCRIPTION("KUnit tests for the EVE driver");
MODULE_LICENSE("GPL");
