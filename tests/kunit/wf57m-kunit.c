// SPDX-License-Identifier: GPL-2.0-only
/*
 * The WF57M's frames, replies and planner.
 */

#include <kunit/test.h>

#include "../../drivers/display/star-frame.c"
#include "../../drivers/wf57m/wf57m-plan.c"
#include "../../drivers/wf57m/wf57m-proto.c"
#include "../../drivers/wf57m/wf57m-reply.c"
#include "../../drivers/wf57m/wf57m-stroke.c"
#include "../damage.h"

struct bytes {
	const char *data;
	size_t len;
};

#define BYTES(text)	((struct bytes){ text, sizeof(text) - 1 })

static void expect_frame(struct kunit *test, const struct wf57m_command *cmd,
			 size_t (*build)(const struct wf57m_command *, u8 *),
			 struct bytes want)
{
	u8 frame[WF57M_MAX_FRAME];

	KUNIT_ASSERT_EQ(test, build(cmd, frame), want.len);
	KUNIT_EXPECT_MEMEQ(test, frame, want.data, want.len);
}

static void wf57m_test_pixel_frames(struct kunit *test)
{
	const struct wf57m_shape red = { WF57M_PIXEL, 300, 100, .color = 0xf800 };
	struct wf57m_command cmd;

	wf57m_command_shape(&cmd, &red);
	expect_frame(test, &cmd, wf57m_frame_uart,
		     BYTES("\x01\x10\x02\x04\x33\x30\x01\x2c\x00\x64\xff\x00\x00\x0a\x14\x0d"));
	expect_frame(test, &cmd, wf57m_frame_spi,
		     BYTES("\x31\x04\x33\x30\x01\x2c\x00\x64\xff\x00\x00\x0a\x00\x0d"));
}

static void wf57m_test_shape_frames(struct kunit *test)
{
	struct wf57m_shape shape = { WF57M_FILL, 0, 0, 320, 240, 0xffff };
	struct wf57m_command cmd;

	wf57m_command_shape(&cmd, &shape);
	expect_frame(test, &cmd, wf57m_frame_uart,
		     BYTES("\x01\x15\x02\x04\x35\x30\0\0\0\0\x01\x40\0\xf0\0\xff\xff\xff\x0a\xb9\x0d"));

	shape = (struct wf57m_shape){ WF57M_LINE, 1, 2, 259, 2, 0x0410 };
	wf57m_command_shape(&cmd, &shape);
	expect_frame(test, &cmd, wf57m_frame_spi,
		     BYTES("\x31\x04\x34\x30\0\x01\0\x02\x01\x03\0\x02\x01\0\x82\x84\x0a\0\x0d"));
}

static void wf57m_test_setting_frames(struct kunit *test)
{
	const struct wf57m_wave wave = { true, 100, 25 };
	struct wf57m_command cmd;

	wf57m_command_light(&cmd, 100);
	expect_frame(test, &cmd, wf57m_frame_uart, BYTES("\x01\x0a\x02\x04\x39\0\x64\x0a\xb8\x0d"));
	wf57m_command_wave(&cmd, &wave);
	expect_frame(test, &cmd, wf57m_frame_spi, BYTES("\x31\x04\x37\x11\0\x64\0\x19\x0a\0\x0d"));
}

static const struct wave_case {
	const char *name;
	u64 period, duty;
	int ret;
	u8 frequency, percent;
} wave_cases[] = {
	{ "no period", 0, 0, -ERANGE },
	{ "too short", 3333, 0, -ERANGE },
	{ "shortest", 3334, 1667, 0, 100, 50 },
	{ "period rounds down", 100000, 100000, 0, 4, 100 },
	{ "duty rounds down", 333334, 6666, 0, 1, 1 },
	{ "longest", U64_MAX, U64_MAX, 0, 1, 100 },
};

KUNIT_ARRAY_PARAM_DESC(wave, wave_cases, name);

static void wf57m_test_wave(struct kunit *test)
{
	const struct wave_case *c = test->param_value;
	struct wf57m_wave wave = {};

	KUNIT_EXPECT_EQ(test, wf57m_wave_round(&wave, c->period, c->duty), c->ret);
	KUNIT_EXPECT_EQ(test, wave.frequency, c->frequency);
	KUNIT_EXPECT_EQ(test, wave.duty, c->percent);
}

static const struct reply_case {
	const char *name;
	struct bytes bytes;
	const char *heard;
	bool awaited;
} reply_cases[] = {
	{ "verdicts", BYTES("\x06\x15"), "ack nak " },
	{ "the vendor's examples", BYTES("\x41\0\x96\0\xb4\x41\x01\x2c\0\x64"), "150,180 300,100 " },
	{ "verdicts as coordinates", BYTES("\x41\0\x06\0\x15"), "6,21 " },
	{ "likewise with a verdict due", BYTES("\x41\0\x06\0\x15\x06"), "6,21 ack ", true },
	{ "first bytes as coordinates", BYTES("\x41\0\x41\0\x40\x41\0\x20\0\0"), "65,64 32,0 " },
	{ "keys", BYTES("\x40\x41\x20\x40\x44"), "key0 up key3 " },
	{ "no fifth key", BYTES("\x40\x45\x06\x40\x42"), "junk ack key1 " },
	{ "no key inside a report", BYTES("\x41\0\x50\x40\x42\x20\x40\x42"),
	  "junk junk up key1 " },
	{ "no key after junk", BYTES("\0\x40\x41\0\x50\0\x40"), "junk junk 80,64 " },
	{ "the last pixel", BYTES("\x41\x01\x3f\0\xef"), "319,239 " },
	{ "off the glass", BYTES("\x41\x01\x40\0\0\x41\0\0\0\xf0"), "junk junk " },
	{ "a broken report holds no verdict", BYTES("\x41\0\x06\x80\x06"), "junk ack " },
	{ "verdict inside a key", BYTES("\x40\x06\x43"), "ack key2 ", true },
	{ "verdict before XH", BYTES("\x41\x06\0\x50\0\x60"), "ack 80,96 ", true },
	{ "verdict before XL", BYTES("\x41\0\x15\x50\0\x60"), "nak 80,96 ", true },
	{ "verdict before YH", BYTES("\x41\0\x50\x06\0\x60"), "ack 80,96 ", true },
	{ "verdict before YL", BYTES("\x41\0\x50\0\x06\x60"), "80,96 ack ", true },
	{ "a report is no verdict", BYTES("\x41\0\x50\0\x06\x41\0\x50\0\x07"), "80,6 80,7 ",
	  true },
	{ "a release is no YL", BYTES("\x41\0\x50\0\x06\x20\x06"), "up ack ", true },
	{ "unless the finger is in that row", BYTES("\x41\0\x50\0\x21\x41\0\x50\0\x06\x20"),
	  "80,33 80,32 ack ", true },
	{ "verdict before an XL of 0", BYTES("\x41\x01\x06\0\0\x40"), "256,64 ack ", true },
	{ "verdict before a YL like a start", BYTES("\x41\0\x50\0\x40\x41\0\x50\0\x06\x41"),
	  "80,64 80,65 ack ", true },
};

KUNIT_ARRAY_PARAM_DESC(reply, reply_cases, name);

static void wf57m_test_replies(struct kunit *test)
{
	static const char * const verdicts[] = {
		[WF57M_NO_VERDICT] = "",
		[WF57M_ACCEPTED] = "ack ",
		[WF57M_REJECTED] = "nak ",
	};
	static const char * const news[] = {
		[WF57M_NO_NEWS] = "",
		[WF57M_JUNK] = "junk ",
		[WF57M_TOUCHED] = "%u,%u ",
		[WF57M_PRESSED] = "key%u ",
		[WF57M_RELEASED] = "up ",
	};
	const struct reply_case *c = test->param_value;
	struct wf57m_parser parser = {};
	char heard[64] = "";
	size_t i, len = 0;

	for (i = 0; i < c->bytes.len; i++) {
		struct wf57m_reply reply = wf57m_parse_byte(&parser, c->bytes.data[i], c->awaited);

		len += scnprintf(heard + len, sizeof(heard) - len, news[reply.news],
				 reply.x + reply.key, reply.y);
		len += scnprintf(heard + len, sizeof(heard) - len, "%s", verdicts[reply.verdict]);
	}
	KUNIT_EXPECT_STREQ(test, heard, c->heard);
}

/* A finger rests, and the second of three reports has one bit flipped. */
static bool flip_presses_a_key(u16 x, u8 y, unsigned int bit, bool awaited)
{
	const u8 report[WF57M_TOUCH_SIZE] = { 0x41, x >> 8, x, 0, y };
	struct wf57m_parser parser = {};
	unsigned int i;

	for (i = 0; i < 3 * sizeof(report); i++) {
		u8 byte = report[i % sizeof(report)];

		if (i == sizeof(report) + bit / 8)
			byte ^= BIT(bit % 8);
		if (wf57m_parse_byte(&parser, byte, awaited).news == WF57M_PRESSED)
			return true;
	}

	return false;
}

static void wf57m_test_no_flipped_bit_presses_a_key(struct kunit *test)
{
	static const u16 places[] = { 0, 1, 0x06, 0x15, 0x20, 0x40, 0x41, 0x44, 0x100, 0x106 };
	const u16 *x, *y, *end = places + ARRAY_SIZE(places);
	unsigned int bit;

	for (x = places; x < end; x++)
		for (y = places; *y < WF57M_HEIGHT; y++)
			for (bit = 0; bit < 8 * WF57M_TOUCH_SIZE; bit++)
				KUNIT_ASSERT_FALSE_MSG(test, flip_presses_a_key(*x, *y, bit, false) ||
						       flip_presses_a_key(*x, *y, bit, true),
						       "bit %u at %u,%u", bit, *x, *y);
}

/*
 * A poll every half second gets point a or b, zeros (0), 0xff (-) or fails (x).
 * Under it stands whether the finger is then down.
 */
static const struct finger_case {
	const char *name;
	const char *polls;
	const char *down;
} finger_cases[] = {
	{ "a tap", "-a--",
		   ".#.." },
	{ "zeros are no finger", "00a00",
				 "..#.." },
	{ "but may be the corner, for a while", "-000000",
						".####.." },
	{ "an old point is no finger", "aaab",
				       "...#" },
	{ "a repeated point ends", "-aaaaaabbb",
				   ".####..#.." },
	{ "a finger may rest once lifts are known", "-a--aaaaaaa-",
						    ".#..#######." },
	{ "but not for ever", "-a--aaaaaaaaaaaaaaaaaaaaaab",
			      ".#..####################..#" },
	{ "one garbled answer is no lift", "-aaaaa-aa",
					   ".####...." },
	{ "a long first rest misleads only once", "-aaaaa--bbb",
						  ".####...###" },
	{ "a reset is no lift", "-ax00bbbbbb",
				".#...####.." },
};

KUNIT_ARRAY_PARAM_DESC(finger, finger_cases, name);

static void wf57m_test_finger(struct kunit *test)
{
	const struct finger_case *c = test->param_value;
	struct wf57m_finger finger = {};
	char down[32] = "";
	unsigned int i;

	for (i = 0; c->polls[i]; i++) {
		char poll = c->polls[i];
		u8 report[WF57M_TOUCH_SIZE] = { poll == '-' ? 0xff : 0x41, 0, poll == '0' ? 0 : poll };

		wf57m_finger_poll(&finger, poll == 'x' ? NULL : report, 500 * (i + 1), 100);
		down[i] = finger.down ? '#' : '.';
	}
	KUNIT_EXPECT_STREQ(test, down, c->down);
}

static const struct stroke_case {
	const char *name;
	struct wf57m_rules rules;
	struct wf57m_box area;
	enum wf57m_tool tool;
	unsigned int end_x, end_y, reach_x, reach_y;
} stroke_cases[] = {
	{ "a pixel never spills", {}, { 5, 5, 6, 6 }, WF57M_PIXEL, 5, 5, 6, 6 },
	{ "a row spills both ways", {}, { 5, 5, 9, 6 }, WF57M_OUTLINE, 9, 6, 10, 7 },
	{ "short of the last column", {}, { 0, 5, 320, 6 }, WF57M_OUTLINE, 319, 6, 320, 7 },
	{ "the last row takes pixels", {}, { 0, 239, 320, 240 }, WF57M_PIXEL, 0, 239, 1, 240 },
	{ "a fill may end outside", { .fill = true },
	  { 0, 0, 320, 240 }, WF57M_FILL, 320, 240, 320, 240 },
	{ "a line spills one way", { .lines = true }, { 5, 5, 6, 9 }, WF57M_LINE, 5, 9, 6, 10 },
	{ "excluded", { .fill = true, .ends = WF57M_ENDS_EXCLUDED },
	  { 5, 5, 9, 9 }, WF57M_FILL, 9, 9, 9, 9 },
	{ "included", { .fill = true, .ends = WF57M_ENDS_INCLUDED },
	  { 5, 5, 9, 9 }, WF57M_FILL, 8, 8, 9, 9 },
	{ "an end stays past its start", { .ends = WF57M_ENDS_INCLUDED },
	  { 5, 5, 9, 6 }, WF57M_OUTLINE, 8, 6, 9, 7 },
};

KUNIT_ARRAY_PARAM_DESC(stroke, stroke_cases, name);

static void wf57m_test_strokes(struct kunit *test)
{
	const struct stroke_case *c = test->param_value;
	struct wf57m_stroke stroke;

	wf57m_stroke_make(&stroke, &c->rules, c->area, 0);
	KUNIT_EXPECT_EQ(test, stroke.shape.tool, c->tool);
	KUNIT_EXPECT_EQ(test, stroke.shape.end_x, c->end_x);
	KUNIT_EXPECT_EQ(test, stroke.shape.end_y, c->end_y);
	KUNIT_EXPECT_EQ(test, stroke.reach.x2, c->reach_x);
	KUNIT_EXPECT_EQ(test, stroke.reach.y2, c->reach_y);
}

struct easel {
	struct wf57m_plan plan;
	struct star_update update;
	struct star_row rows[WF57M_HEIGHT];
	u16 next[WF57M_HEIGHT][WF57M_WIDTH] __aligned(8);
	u16 glass[WF57M_HEIGHT][WF57M_WIDTH] __aligned(8);
};

static struct easel *easel_new(struct kunit *test, struct wf57m_rules rules)
{
	struct easel *easel = kunit_kzalloc(test, sizeof(*easel), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, easel);
	easel->plan.rules = rules;
	easel->update = (struct star_update){
		.next = { easel->next, WF57M_WIDTH, WF57M_HEIGHT, 2 },
		.glass = { easel->glass, WF57M_WIDTH, WF57M_HEIGHT, 2 },
		.rows = easel->rows,
	};

	return easel;
}

static void easel_paint(struct easel *easel, struct wf57m_box box, u16 color)
{
	for (; box.y1 < box.y2; box.y1++)
		memset16(&easel->next[box.y1][box.x1], color, box.x2 - box.x1);
	damage_all(&easel->update);
}

/* Returns the number of shapes; the last is left in *shape. */
static unsigned int easel_draw(struct easel *easel, unsigned int most, struct wf57m_shape *shape)
{
	unsigned int count = 0;

	star_update_narrow(&easel->update);
	wf57m_plan_begin(&easel->plan, &easel->update);
	while (count < most && wf57m_plan_next(&easel->plan, shape))
		count++;

	return count;
}

static void wf57m_test_unknown_glass_is_painted(struct kunit *test)
{
	struct easel *easel = easel_new(test, (struct wf57m_rules){});
	struct wf57m_shape shape;

	star_update_invalidate(&easel->update, 0, WF57M_HEIGHT);
	KUNIT_EXPECT_EQ(test, easel_draw(easel, UINT_MAX, &shape),
			2 * (WF57M_HEIGHT - 1) + WF57M_WIDTH);
	KUNIT_EXPECT_FALSE(test, star_update_narrow(&easel->update));
}

static void wf57m_test_background_comes_first(struct kunit *test)
{
	struct wf57m_rules rules = { .fill = true, .ends = WF57M_ENDS_EXCLUDED };
	struct easel *easel = easel_new(test, rules);
	struct wf57m_shape shape;

	easel_paint(easel, (struct wf57m_box){ 10, 10, 110, 50 }, 0x001f);
	easel_paint(easel, (struct wf57m_box){ 40, 14, 44, 22 }, 0xffff);
	KUNIT_EXPECT_EQ(test, easel_draw(easel, UINT_MAX, &shape), 2);
	KUNIT_EXPECT_EQ(test, shape.color, 0xffff);
}

static void wf57m_test_spill_outlives_its_frame(struct kunit *test)
{
	struct easel *easel = easel_new(test, (struct wf57m_rules){ .lines = true });
	struct wf57m_shape shape;

	easel_paint(easel, (struct wf57m_box){ 10, 10, 50, 11 }, 0xffff);
	KUNIT_ASSERT_EQ(test, easel_draw(easel, 1, &shape), 1);
	KUNIT_ASSERT_MEMEQ(test, easel->glass, easel->next, sizeof(easel->next));

	KUNIT_EXPECT_TRUE(test, star_update_narrow(&easel->update));
	KUNIT_EXPECT_EQ(test, easel_draw(easel, UINT_MAX, &shape), 1);
	KUNIT_EXPECT_EQ(test, shape.x, 50);
	KUNIT_EXPECT_EQ(test, shape.color, 0);
}

static void wf57m_test_a_busy_corner_starves_nothing(struct kunit *test)
{
	struct easel *easel = easel_new(test, (struct wf57m_rules){ .pixels_only = true });
	struct wf57m_shape shape;
	u16 frame;

	easel_paint(easel, (struct wf57m_box){ 319, 239, 320, 240 }, 0xffff);
	for (frame = 1; frame <= 3; frame++) {
		easel_paint(easel, (struct wf57m_box){ 0, 0, 2, 1 }, frame);
		easel_draw(easel, 1, &shape);
	}
	KUNIT_EXPECT_EQ(test, easel->glass[239][319], 0xffff);
}

static struct kunit_case wf57m_cases[] = {
	KUNIT_CASE(wf57m_test_pixel_frames),
	KUNIT_CASE(wf57m_test_shape_frames),
	KUNIT_CASE(wf57m_test_setting_frames),
	KUNIT_CASE_PARAM(wf57m_test_wave, wave_gen_params),
	KUNIT_CASE_PARAM(wf57m_test_replies, reply_gen_params),
	KUNIT_CASE(wf57m_test_no_flipped_bit_presses_a_key),
	KUNIT_CASE_PARAM(wf57m_test_finger, finger_gen_params),
	KUNIT_CASE_PARAM(wf57m_test_strokes, stroke_gen_params),
	KUNIT_CASE(wf57m_test_unknown_glass_is_painted),
	KUNIT_CASE(wf57m_test_background_comes_first),
	KUNIT_CASE(wf57m_test_spill_outlives_its_frame),
	KUNIT_CASE(wf57m_test_a_busy_corner_starves_nothing),
	{}
};

static struct kunit_suite wf57m_suite = {
	.name = "wf57m",
	.test_cases = wf57m_cases,
};

kunit_test_suite(wf57m_suite);

MODULE_DESCRIPTION("KUnit tests for the WF57M driver");
MODULE_LICENSE("GPL");
