// SPDX-License-Identifier: GPL-2.0-only
/*
 * The WF57M's frames, replies and planner.
 */

#include <kunit/test.h>

#include "../../drivers/display/star-frame.c"
#include "../../drivers/wf57m/wf57m-finger.c"
#include "../../drivers/wf57m/wf57m-op.c"
#include "../../drivers/wf57m/wf57m-plan.c"
#include "../../drivers/wf57m/wf57m-proto.c"
#include "../../drivers/wf57m/wf57m-reply.c"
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
	const struct wf57m_pwm_config pwm = { true, 100, 25 };
	struct wf57m_command cmd;

	wf57m_command_brightness(&cmd, 100);
	expect_frame(test, &cmd, wf57m_frame_uart, BYTES("\x01\x0a\x02\x04\x39\0\x64\x0a\xb8\x0d"));
	wf57m_command_pwm(&cmd, &pwm);
	expect_frame(test, &cmd, wf57m_frame_spi, BYTES("\x31\x04\x37\x11\0\x64\0\x19\x0a\0\x0d"));
}

static const struct pwm_case {
	const char *name;
	u64 period, duty;
	int ret;
	u8 frequency, percent;
} pwm_cases[] = {
	{ "no period", 0, 0, -ERANGE },
	{ "too short", 3333, 0, -ERANGE },
	{ "shortest", 3334, 1667, 0, 100, 50 },
	{ "period rounds down", 100000, 100000, 0, 4, 100 },
	{ "duty rounds down", 333334, 6666, 0, 1, 1 },
	{ "longest", U64_MAX, U64_MAX, 0, 1, 100 },
};

KUNIT_ARRAY_PARAM_DESC(pwm, pwm_cases, name);

static void wf57m_test_pwm(struct kunit *test)
{
	const struct pwm_case *c = test->param_value;
	struct wf57m_pwm_config pwm = {};

	KUNIT_EXPECT_EQ(test, wf57m_pwm_round(&pwm, c->period, c->duty), c->ret);
	KUNIT_EXPECT_EQ(test, pwm.frequency, c->frequency);
	KUNIT_EXPECT_EQ(test, pwm.duty, c->percent);
}

static const struct reply_case {
	const char *name;
	struct bytes bytes;
	const char *parsed;
	bool ack_due;
} reply_cases[] = {
	{ "acks", BYTES("\x06\x15"), "ack nak " },
	{ "the vendor's examples", BYTES("\x41\0\x96\0\xb4\x41\x01\x2c\0\x64"), "150,180 300,100 " },
	{ "acks as coordinates", BYTES("\x41\0\x06\0\x15"), "6,21 " },
	{ "the same with an ack due", BYTES("\x41\0\x06\0\x15\x06"), "6,21 ack ", true },
	{ "first bytes as coordinates", BYTES("\x41\0\x41\0\x40\x41\0\x20\0\0"), "65,64 32,0 " },
	{ "keys", BYTES("\x40\x41\x20\x40\x44"), "key0 up key3 " },
	{ "no fifth key", BYTES("\x40\x45\x06\x40\x42"), "junk ack key1 " },
	{ "no key inside a report", BYTES("\x41\0\x50\x40\x42\x20\x40\x42"),
	  "junk junk up key1 " },
	{ "no key after junk", BYTES("\0\x40\x41\0\x50\0\x40"), "junk junk 80,64 " },
	{ "the last pixel", BYTES("\x41\x01\x3f\0\xef"), "319,239 " },
	{ "the series' largest", BYTES("\x41\x03\x20\x01\xe0"), "800,480 " },
	{ "a large report holds no ack", BYTES("\x41\x01\x90\x01\x06"), "400,262 " },
	{ "nor with an ack due", BYTES("\x41\x01\x90\x01\x06\x06"), "400,262 ack ", true },
	{ "too large", BYTES("\x41\x04\x41\0\0\x02"), "junk junk " },
	{ "a broken report holds no ack", BYTES("\x41\0\x06\x80\x06"), "junk ack " },
	{ "ack inside a key", BYTES("\x40\x06\x43"), "ack key2 ", true },
	{ "ack before XH", BYTES("\x41\x06\0\x50\0\x60"), "ack 80,96 ", true },
	{ "ack before XL", BYTES("\x41\0\x15\x50\0\x60"), "nak 80,96 ", true },
	{ "ack before YH", BYTES("\x41\0\x50\x06\0\x60"), "ack 80,96 ", true },
	{ "ack before YL", BYTES("\x41\0\x50\0\x06\x60"), "80,96 ack ", true },
	{ "a report is no ack", BYTES("\x41\0\x50\0\x06\x41\0\x50\0\x07"), "80,6 80,7 ",
	  true },
	{ "a release is no YL", BYTES("\x41\0\x50\0\x06\x20\x06"), "up ack ", true },
	{ "unless the finger is in that row", BYTES("\x41\0\x50\0\x21\x41\0\x50\0\x06\x20"),
	  "80,33 80,32 ack ", true },
	{ "ack before an XL of 0", BYTES("\x41\x01\x06\0\0\x40"), "256,64 ack ", true },
	{ "ack before an XL of 1", BYTES("\x41\x02\x06\x01\x01\x40"), "513,320 ack ", true },
	{ "ack before a YL like a start", BYTES("\x41\0\x50\0\x40\x41\0\x50\0\x06\x41"),
	  "80,64 80,65 ack ", true },
};

KUNIT_ARRAY_PARAM_DESC(reply, reply_cases, name);

static void wf57m_test_replies(struct kunit *test)
{
	static const char * const acks[] = {
		[WF57M_ACK_NONE] = "",
		[WF57M_ACK_OK] = "ack ",
		[WF57M_ACK_REFUSED] = "nak ",
	};
	static const char * const events[] = {
		[WF57M_EVENT_NONE] = "",
		[WF57M_EVENT_JUNK] = "junk ",
		[WF57M_EVENT_TOUCH] = "%u,%u ",
		[WF57M_EVENT_KEY_DOWN] = "key%u ",
		[WF57M_EVENT_KEY_UP] = "up ",
	};
	const struct reply_case *c = test->param_value;
	struct wf57m_parser parser = {};
	char parsed[64] = "";
	size_t i, len = 0;

	for (i = 0; i < c->bytes.len; i++) {
		struct wf57m_reply reply = wf57m_parse_byte(&parser, c->bytes.data[i], c->ack_due);

		len += scnprintf(parsed + len, sizeof(parsed) - len, events[reply.event],
				 reply.x + reply.key, reply.y);
		len += scnprintf(parsed + len, sizeof(parsed) - len, "%s", acks[reply.ack]);
	}
	KUNIT_EXPECT_STREQ(test, parsed, c->parsed);
}

/* A finger rests, and the second of three reports has one bit flipped. */
static bool flip_presses_a_key(u16 x, u8 y, unsigned int bit, bool ack_due)
{
	const u8 report[WF57M_TOUCH_SIZE] = { 0x41, x >> 8, x, 0, y };
	struct wf57m_parser parser = {};
	unsigned int i;

	for (i = 0; i < 3 * sizeof(report); i++) {
		u8 byte = report[i % sizeof(report)];

		if (i == sizeof(report) + bit / 8)
			byte ^= BIT(bit % 8);
		if (wf57m_parse_byte(&parser, byte, ack_due).event == WF57M_EVENT_KEY_DOWN)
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

static const struct op_case {
	const char *name;
	struct wf57m_caps caps;
	struct wf57m_box area;
	enum wf57m_shape_type type;
	unsigned int end_x, end_y, reach_x, reach_y;
} op_cases[] = {
	{ "a pixel never overdraws", {}, { 5, 5, 6, 6 }, WF57M_PIXEL, 5, 5, 6, 6 },
	{ "a row overdraws both ways", {}, { 5, 5, 9, 6 }, WF57M_OUTLINE, 9, 6, 10, 7 },
	{ "short of the last column", {}, { 0, 5, 320, 6 }, WF57M_OUTLINE, 319, 6, 320, 7 },
	{ "the last row takes pixels", {}, { 0, 239, 320, 240 }, WF57M_PIXEL, 0, 239, 1, 240 },
	{ "a fill may end outside", { .fill = true },
	  { 0, 0, 320, 240 }, WF57M_FILL, 320, 240, 320, 240 },
	{ "a line overdraws one way", { .lines = true }, { 5, 5, 6, 9 }, WF57M_LINE, 5, 9, 6, 10 },
	{ "excluded", { .fill = true, .ends = WF57M_ENDS_EXCLUDED },
	  { 5, 5, 9, 9 }, WF57M_FILL, 9, 9, 9, 9 },
	{ "included", { .fill = true, .ends = WF57M_ENDS_INCLUDED },
	  { 5, 5, 9, 9 }, WF57M_FILL, 8, 8, 9, 9 },
	{ "an end stays past its start", { .ends = WF57M_ENDS_INCLUDED },
	  { 5, 5, 9, 6 }, WF57M_OUTLINE, 8, 6, 9, 7 },
};

KUNIT_ARRAY_PARAM_DESC(op, op_cases, name);

static void wf57m_test_ops(struct kunit *test)
{
	const struct op_case *c = test->param_value;
	struct wf57m_op op;

	wf57m_op_make(&op, &c->caps, c->area, 0);
	KUNIT_EXPECT_EQ(test, op.shape.type, c->type);
	KUNIT_EXPECT_EQ(test, op.shape.end_x, c->end_x);
	KUNIT_EXPECT_EQ(test, op.shape.end_y, c->end_y);
	KUNIT_EXPECT_EQ(test, op.bounds.x2, c->reach_x);
	KUNIT_EXPECT_EQ(test, op.bounds.y2, c->reach_y);
}

struct fixture {
	struct wf57m_plan plan;
	struct star_update update;
	struct star_row rows[WF57M_HEIGHT];
	u16 next[WF57M_HEIGHT][WF57M_WIDTH] __aligned(8);
	u16 glass[WF57M_HEIGHT][WF57M_WIDTH] __aligned(8);
};

static struct fixture *fixture_new(struct kunit *test, struct wf57m_caps caps)
{
	struct fixture *fixture = kunit_kzalloc(test, sizeof(*fixture), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, fixture);
	fixture->plan.caps = caps;
	fixture->update = (struct star_update){
		.next = { fixture->next, WF57M_WIDTH, WF57M_HEIGHT, 2 },
		.glass = { fixture->glass, WF57M_WIDTH, WF57M_HEIGHT, 2 },
		.rows = fixture->rows,
	};

	return fixture;
}

static void fixture_paint(struct fixture *fixture, struct wf57m_box box, u16 color)
{
	for (; box.y1 < box.y2; box.y1++)
		memset16(&fixture->next[box.y1][box.x1], color, box.x2 - box.x1);
	damage_all(&fixture->update);
}

/* Returns the number of shapes; the last is left in *shape. */
static unsigned int fixture_draw(struct fixture *fixture, unsigned int max_shapes, struct wf57m_shape *shape)
{
	unsigned int count = 0;

	star_update_narrow(&fixture->update);
	wf57m_plan_begin(&fixture->plan, &fixture->update);
	while (count < max_shapes && wf57m_plan_next(&fixture->plan, shape))
		count++;

	return count;
}

static void wf57m_test_unknown_glass_is_painted(struct kunit *test)
{
	struct fixture *fixture = fixture_new(test, (struct wf57m_caps){});
	struct wf57m_shape shape;

	star_update_invalidate(&fixture->update, 0, WF57M_HEIGHT);
	KUNIT_EXPECT_EQ(test, fixture_draw(fixture, UINT_MAX, &shape),
			2 * (WF57M_HEIGHT - 1) + WF57M_WIDTH);
	KUNIT_EXPECT_FALSE(test, star_update_narrow(&fixture->update));
}

static void wf57m_test_background_comes_first(struct kunit *test)
{
	struct wf57m_caps caps = { .fill = true, .ends = WF57M_ENDS_EXCLUDED };
	struct fixture *fixture = fixture_new(test, caps);
	struct wf57m_shape shape;

	fixture_paint(fixture, (struct wf57m_box){ 10, 10, 110, 50 }, 0x001f);
	fixture_paint(fixture, (struct wf57m_box){ 40, 14, 44, 22 }, 0xffff);
	KUNIT_EXPECT_EQ(test, fixture_draw(fixture, UINT_MAX, &shape), 2);
	KUNIT_EXPECT_EQ(test, shape.color, 0xffff);
}

static void wf57m_test_overdraw_outlives_its_frame(struct kunit *test)
{
	struct fixture *fixture = fixture_new(test, (struct wf57m_caps){ .lines = true });
	struct wf57m_shape shape;

	fixture_paint(fixture, (struct wf57m_box){ 10, 10, 50, 11 }, 0xffff);
	KUNIT_ASSERT_EQ(test, fixture_draw(fixture, 1, &shape), 1);
	KUNIT_ASSERT_MEMEQ(test, fixture->glass, fixture->next, sizeof(fixture->next));

	KUNIT_EXPECT_TRUE(test, star_update_narrow(&fixture->update));
	KUNIT_EXPECT_EQ(test, fixture_draw(fixture, UINT_MAX, &shape), 1);
	KUNIT_EXPECT_EQ(test, shape.x, 50);
	KUNIT_EXPECT_EQ(test, shape.color, 0);
}

static void wf57m_test_a_busy_corner_starves_nothing(struct kunit *test)
{
	struct fixture *fixture = fixture_new(test, (struct wf57m_caps){ .pixels_only = true });
	struct wf57m_shape shape;
	u16 frame;

	fixture_paint(fixture, (struct wf57m_box){ 319, 239, 320, 240 }, 0xffff);
	for (frame = 1; frame <= 3; frame++) {
		fixture_paint(fixture, (struct wf57m_box){ 0, 0, 2, 1 }, frame);
		fixture_draw(fixture, 1, &shape);
	}
	KUNIT_EXPECT_EQ(test, fixture->glass[239][319], 0xffff);
}

static struct kunit_case wf57m_cases[] = {
	KUNIT_CASE(wf57m_test_pixel_frames),
	KUNIT_CASE(wf57m_test_shape_frames),
	KUNIT_CASE(wf57m_test_setting_frames),
	KUNIT_CASE_PARAM(wf57m_test_pwm, pwm_gen_params),
	KUNIT_CASE_PARAM(wf57m_test_replies, reply_gen_params),
	KUNIT_CASE(wf57m_test_no_flipped_bit_presses_a_key),
	KUNIT_CASE_PARAM(wf57m_test_finger, finger_gen_params),
	KUNIT_CASE_PARAM(wf57m_test_ops, op_gen_params),
	KUNIT_CASE(wf57m_test_unknown_glass_is_painted),
	KUNIT_CASE(wf57m_test_background_comes_first),
	KUNIT_CASE(wf57m_test_overdraw_outlives_its_frame),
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
