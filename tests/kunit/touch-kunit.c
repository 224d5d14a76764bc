// SPDX-License-Identifier: GPL-2.0-only
/* The touch report parsers, and the way from a chip's coordinates to the picture's. */

#include <kunit/test.h>
#include <linux/module.h>

#include "../../drivers/common/star-geometry.h"
#include "../../drivers/touch/ft5x06-report.c"
#include "../../drivers/touch/ili2130-report.c"

/* Check the position of the lowest id that is down. */
static void expect_first_finger(struct kunit *test, const struct star_touch_frame *frame,
				struct star_touch_point want)
{
	if (!frame->down)
		return;

	KUNIT_EXPECT_EQ(test, frame->points[__ffs64(frame->down)].x, want.x);
	KUNIT_EXPECT_EQ(test, frame->points[__ffs64(frame->down)].y, want.y);
}

#define FT_DOWN		0
#define FT_UP		1
#define FT_CONTACT	2
#define FT_RECORD(event, id, x, y) \
	{ (event) << 6 | (x) >> 8, (x) & 0xff, (id) << 4 | (y) >> 8, (y) & 0xff }

struct ft5x06_registers {
	u8 mode, gesture, count;
	u8 records[5][6];
};

static const struct ft5x06_case {
	const char *name;
	struct ft5x06_registers report;
	bool polled;
	bool corrupt;
	u64 down;
	u64 unknown;
	struct star_touch_point first;
} ft5x06_cases[] = {
	{ "captured down", { 0, 0, 1, { { 0x01, 0xab, 0x01, 0xd2, 0xff, 0xff }, { 0xc1 } } },
	  .down = 1, .first = { 427, 466 } },
	{ "captured contact", { 0, 0, 1, { { 0x81, 0xab, 0x01, 0xd2, 0xff, 0xff }, { 0xc1 } } },
	  .down = 1, .first = { 427, 466 } },
	{ "captured stale up record", { 0, 0, 0, { { 0x40, 0xa3, 0x01, 0x54 }, { 0xff, 0xff } } } },
	{ "captured garbage",
	  { 0, 0, 3, { { 0x0a, 0x69, 0x4c, 0xaa }, { 0x04, 0xc4, 0xa2, 0x8a },
	    { 0x84, 0x3c, 0xa0, 0xe8 } } }, .unknown = BIT(4) | BIT(10) },
	{ "five fingers",
	  { 0, 0, 5, { FT_RECORD(FT_DOWN, 4, 1, 2), FT_RECORD(FT_CONTACT, 3, 3, 4),
	    FT_RECORD(FT_DOWN, 2, 5, 6), FT_RECORD(FT_DOWN, 1, 7, 8),
	    FT_RECORD(FT_DOWN, 0, 300, 400) } }, .down = 0x1f, .first = { 300, 400 } },
	{ "the count's high bits", { 0, 0, 0xf1, { FT_RECORD(FT_DOWN, 1, 9, 8) } },
	  .down = BIT(1), .first = { 9, 8 } },
	{ "a count of six", { 0, 0, 6 }, .corrupt = true },
	{ "zeros beyond the count", { 0, 0, 1, { FT_RECORD(FT_DOWN, 2, 9, 8) } },
	  .down = BIT(2), .first = { 9, 8 } },
	{ "an up record within the count",
	  { 0, 0, 2, { FT_RECORD(FT_UP, 0, 1, 1), FT_RECORD(FT_CONTACT, 1, 9, 8) } },
	  .down = BIT(1), .first = { 9, 8 } },
	{ "an up record that is not counted",
	  { 0, 0, 1, { FT_RECORD(FT_UP, 0, 1, 1), FT_RECORD(FT_CONTACT, 1, 9, 8),
	    FT_RECORD(FT_CONTACT, 2, 7, 6) } }, .down = BIT(1), .first = { 9, 8 } },
	{ "no event", { 0, 0, 1, { FT_RECORD(3, 0, 9, 8) } } },
	{ "id 14", { 0, 0, 1, { FT_RECORD(FT_DOWN, 14, 9, 8) } },
	  .down = BIT(14), .first = { 9, 8 } },
	{ "id 15", { 0, 0, 1, { FT_RECORD(FT_DOWN, 15, 9, 8) } } },
	{ "an id three times",
	  { 0, 0, 3, { FT_RECORD(FT_DOWN, 1, 1, 1), FT_RECORD(FT_DOWN, 1, 2, 2),
	    FT_RECORD(FT_DOWN, 1, 3, 3) } }, .unknown = BIT(1) },
	{ "the edges",
	  { 0, 0, 3, { FT_RECORD(FT_DOWN, 0, 849, 509), FT_RECORD(FT_DOWN, 1, 850, 0),
	    FT_RECORD(FT_DOWN, 2, 0, 510) } }, .down = 1, .unknown = 6, .first = { 849, 509 } },
	{ "a report with errors that was polled",
	  { 0, 0, 2, { FT_RECORD(FT_DOWN, 0, 9, 8), FT_RECORD(FT_DOWN, 15, 0, 0) } },
	  .polled = true, .unknown = 1 },
};

KUNIT_ARRAY_PARAM_DESC(ft5x06, ft5x06_cases, name);

static const struct star_touch_area ft5x06_range = { .max = { 799, 479 } };

static void ft5x06_reports(struct kunit *test)
{
	static const u8 initial[FT5X06_REPORT_SIZE] = { 0xff };
	const struct ft5x06_case *c = test->param_value;
	struct star_touch_frame frame = { };
	struct ft5x06_parser parser;

	ft5x06_parser_init(&parser, &ft5x06_range, initial);
	KUNIT_EXPECT_EQ(test, ft5x06_parse(&parser, (u8 *)&c->report, !c->polled, &frame),
			c->corrupt ? STAR_TOUCH_REPORT_CORRUPT : STAR_TOUCH_REPORT_FINGERS);
	KUNIT_EXPECT_EQ(test, frame.down, c->down);
	KUNIT_EXPECT_EQ(test, frame.unknown, c->unknown);
	expect_first_finger(test, &frame, c->first);
}

static bool ft5x06_reports_finger(struct ft5x06_parser *parser, const u8 *report, bool from_irq)
{
	struct star_touch_frame frame = { };

	return ft5x06_parse(parser, report, from_irq, &frame) == STAR_TOUCH_REPORT_FINGERS && frame.down;
}

static const u8 ft5x06_still[FT5X06_REPORT_SIZE] = { 0, 0, 1, 0x80, 9, 0, 8 };

static void ft5x06_initial_report_is_no_finger_until_one_moves(struct kunit *test)
{
	static const u8 moved[FT5X06_REPORT_SIZE] = { 0, 0, 1, 0x80, 9, 0, 9 };
	static const u8 zeros[FT5X06_REPORT_SIZE];
	struct ft5x06_parser parser;

	ft5x06_parser_init(&parser, &ft5x06_range, ft5x06_still);
	KUNIT_EXPECT_FALSE(test, ft5x06_reports_finger(&parser, ft5x06_still, false));
	KUNIT_EXPECT_FALSE(test, ft5x06_reports_finger(&parser, zeros, false));
	KUNIT_EXPECT_FALSE(test, ft5x06_reports_finger(&parser, ft5x06_still, false));
	KUNIT_EXPECT_TRUE(test, ft5x06_reports_finger(&parser, moved, false));
	KUNIT_EXPECT_TRUE(test, ft5x06_reports_finger(&parser, ft5x06_still, false));
}

static void ft5x06_initial_report_is_a_finger_at_the_second_interrupt(struct kunit *test)
{
	struct ft5x06_parser parser;

	ft5x06_parser_init(&parser, &ft5x06_range, ft5x06_still);
	KUNIT_EXPECT_FALSE(test, ft5x06_reports_finger(&parser, ft5x06_still, true));
	KUNIT_EXPECT_TRUE(test, ft5x06_reports_finger(&parser, ft5x06_still, true));
}

static const struct ili2130_parser ili2130_usual = { { { 0, 0 }, { 16383, 16383 } }, 5 };

#define ILI_RECORD(flags, x, y)	{ flags, (x) & 0xff, (x) >> 8, (y) & 0xff, (y) >> 8 }

struct ili2130_packet {
	u8 id;
	u8 records[12][5];
	u8 count, flags, checksum;
};

static void ili2130_set_checksum(u8 *packet)
{
	packet[63] = 0;
	for (unsigned int i = 0; i < 63; i++)
		packet[63] -= packet[i];
}

static const struct ili2130_case {
	const char *name;
	struct ili2130_packet packet;	/* a checksum of 0 is filled in */
	enum star_touch_report_type type;
	u64 down;
	u64 unknown;
	struct star_touch_point first;
} ili2130_cases[] = {
	{ "down", { 0x48, { { 0x40, 0x00, 0x20, 0x00, 0x10 } }, 1, 0, 0x47 },
	  STAR_TOUCH_REPORT_FINGERS, .down = 1, .first = { 8192, 4096 } },
	{ "lifted", { 0x48, { { 0x00, 0x00, 0x20, 0x00, 0x10 } }, 1, 0, 0x87 }, STAR_TOUCH_REPORT_FINGERS },
	{ "two", { 0x48, { { 0x40, 0x00, 0x20, 0x00, 0x10 }, { 0x41, 0xff, 0x3f } }, 2, 0, 0xc7 },
	  STAR_TOUCH_REPORT_FINGERS, .down = 3, .first = { 8192, 4096 } },
	{ "bad checksum", { 0x48, { { 0x40, 0x00, 0x20, 0x00, 0x10 } }, 1, 0, 0x46 },
	  STAR_TOUCH_REPORT_CORRUPT },
	{ "no records", { 0x48, { ILI_RECORD(0x40, 1, 2) }, 0 }, STAR_TOUCH_REPORT_FINGERS },
	{ "41 records", { 0x48, { }, 41 }, STAR_TOUCH_REPORT_CORRUPT },
	{ "no report", { 0x00, { ILI_RECORD(0x40, 1, 2) }, 1 }, STAR_TOUCH_REPORT_NONE },
	{ "debug text", { 0xdb, { { 'h', 'i' } }, 20 }, STAR_TOUCH_REPORT_FOREIGN },
	{ "pen", { 0x0c }, STAR_TOUCH_REPORT_FOREIGN },
	{ "ids 39, 40 and 63",
	  { 0x48, { ILI_RECORD(0x67, 1, 2), ILI_RECORD(0x68, 3, 4), ILI_RECORD(0x7f, 5, 6) }, 3 },
	  STAR_TOUCH_REPORT_FINGERS, .down = BIT_ULL(39), .first = { 1, 2 } },
	{ "an id twice", { 0x48, { ILI_RECORD(0x42, 1, 2), ILI_RECORD(0x42, 3, 4) }, 2 },
	  STAR_TOUCH_REPORT_FINGERS, .unknown = BIT(2) },
	{ "the edges",
	  { 0x48, { ILI_RECORD(0x40, 17407, 17407), ILI_RECORD(0x41, 17408, 0),
	    ILI_RECORD(0x42, 0, 17408) }, 3 },
	  STAR_TOUCH_REPORT_FINGERS, .down = 1, .unknown = 6, .first = { 17407, 17407 } },
};

KUNIT_ARRAY_PARAM_DESC(ili2130, ili2130_cases, name);

static void ili2130_reports(struct kunit *test)
{
	const struct ili2130_case *c = test->param_value;
	struct star_touch_frame frame = { };
	u8 packet[ILI2130_PACKET_SIZE];

	memcpy(packet, &c->packet, sizeof(packet));
	if (!packet[63])
		ili2130_set_checksum(packet);

	KUNIT_ASSERT_EQ(test, ili2130_packet_count(&ili2130_usual, packet), 1);
	KUNIT_EXPECT_EQ(test, ili2130_parse(&ili2130_usual, packet, &frame), c->type);
	KUNIT_EXPECT_EQ(test, frame.down, c->down);
	KUNIT_EXPECT_EQ(test, frame.unknown, c->unknown);
	expect_first_finger(test, &frame, c->first);
}

static void ili2130_forty_fingers_in_each_format(struct kunit *test)
{
	for (u8 format = 0; format < 2; format++) {
		struct ili2130_parser parser = { ili2130_usual.range, ili2130_record_size(format) };
		u8 report[4][ILI2130_PACKET_SIZE] = { { [61] = 40 } };
		struct star_touch_frame frame = { };

		for (unsigned int id = 0; id < 40; id++) {
			u8 record[] = ILI_RECORD(0x40 | id, 400 * id, id);

			memcpy(&report[id / 10][1 + id % 10 * (5 + format)], record, 5);
			report[id / 10][0] = 0x48;
			ili2130_set_checksum(report[id / 10]);
		}

		KUNIT_EXPECT_EQ(test, ili2130_packet_count(&parser, report[0]), 4);
		KUNIT_EXPECT_EQ(test, ili2130_parse(&parser, (u8 *)report, &frame),
				STAR_TOUCH_REPORT_FINGERS);
		KUNIT_EXPECT_EQ(test, frame.down, BIT_ULL(40) - 1);
		KUNIT_EXPECT_EQ(test, frame.points[39].x, 15600);

		report[3][9] ^= 1;
		memset(&frame, 0, sizeof(frame));
		ili2130_parse(&parser, (u8 *)report, &frame);
		KUNIT_EXPECT_EQ(test, frame.down, GENMASK_ULL(29, 0));
		KUNIT_EXPECT_EQ(test, frame.unknown, GENMASK_ULL(39, 30));
	}
}

#define EXPECT_POINT(test, point, want_x, want_y) do {		\
	struct star_touch_point got = (point);			\
								\
	KUNIT_EXPECT_EQ(test, got.x << 16 | got.y, (want_x) << 16 | (want_y)); \
} while (0)

#define POINT(x, y)	((struct star_touch_point) { x, y })

static void scaling_keeps_ends_and_middle(struct kunit *test)
{
	static const struct star_touch_area inset = { { 100, 200 }, { 300, 600 } };
	static const struct star_touch_area pixels = { { 0, 0 }, { 799, 479 } };
	const struct star_touch_area *chip = &ili2130_usual.range;

	EXPECT_POINT(test, star_touch_scale(POINT(0, 16383), chip, &pixels), 0, 479);
	EXPECT_POINT(test, star_touch_scale(POINT(8192, 8192), chip, &pixels), 400, 240);
	EXPECT_POINT(test, star_touch_scale(POINT(16384, 0), chip, &pixels), 799, 0);
	EXPECT_POINT(test, star_touch_scale(POINT(123, 456), chip, chip), 123, 456);
	EXPECT_POINT(test, star_touch_scale(POINT(0, 600), &inset, &pixels), 0, 479);
	EXPECT_POINT(test, star_touch_scale(POINT(799, 0), &pixels, &inset), 300, 200);
}

static void rotation_follows_the_picture(struct kunit *test)
{
	static const struct star_touch_area inset = { { 100, 200 }, { 300, 600 } };
	static const struct star_touch_area glass = { { 0, 0 }, { 799, 479 } };

	EXPECT_POINT(test, star_touch_rotate(POINT(10, 20), &glass, 0), 10, 20);
	EXPECT_POINT(test, star_touch_rotate(POINT(10, 20), &glass, 90), 20, 789);
	EXPECT_POINT(test, star_touch_rotate(POINT(10, 20), &glass, 180), 789, 459);
	EXPECT_POINT(test, star_touch_rotate(POINT(10, 20), &glass, 270), 459, 10);
	EXPECT_POINT(test, star_touch_rotate(POINT(100, 600), &inset, 180), 300, 200);
}

static struct kunit_case touch_cases[] = {
	KUNIT_CASE_PARAM(ft5x06_reports, ft5x06_gen_params),
	KUNIT_CASE(ft5x06_initial_report_is_no_finger_until_one_moves),
	KUNIT_CASE(ft5x06_initial_report_is_a_finger_at_the_second_interrupt),
	KUNIT_CASE_PARAM(ili2130_reports, ili2130_gen_params),
	KUNIT_CASE(ili2130_forty_fingers_in_each_format),
	KUNIT_CASE(scaling_keeps_ends_and_middle),
	KUNIT_CASE(rotation_follows_the_picture),
	{ }
};

static struct kunit_suite touch_suite = {
	.name = "star-tft-touch",
	.test_cases = touch_cases,
};

kunit_test_suite(touch_suite);

MODULE_DESCRIPTION("Tests of the star-tft touch parsers");
MODULE_LICENSE("GPL");
