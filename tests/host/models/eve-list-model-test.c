// SPDX-License-Identifier: GPL-2.0-only
/*
 * The EVE model: what display lists draw.
 */

#include "eve-model-host.h"

#define VERTEX(x, y)	(0x40000000 | ((x) & 0x7fff) << 15 | ((y) & 0x7fff))
#define WHOLE_PIXELS	0x27000000
#define NOP		0x2d000000

/* One word, a clear, a bitmap at address 0 to be drawn 16 pixels square, and the rest. */
#define SHOW_SMALL(first, format, stride, rows, ...)					\
	SHOW(first, 0x26000007, 0x01000000,						\
	     0x07000000 | (format) << 19 | (stride) << 9 | (rows), 0x28000000,		\
	     0x08002010, 0x29000000, 0x1f000001, __VA_ARGS__)

static u16 frame[480][800];

static u32 colour(u32 x, u32 y)
{
	u32 r = frame[y][x] >> 11, g = frame[y][x] >> 5 & 63, b = frame[y][x] & 31;

	return (r << 3 | r >> 2) << 16 | (g << 2 | g >> 4) << 8 | b << 3 | b >> 2;
}

/* Check every pixel against an expression of x and y. */
#define CHECK_GLASS(want) ({							\
	u32 wrong = 0;								\
	for (u32 y = 0; y < 480; y++)						\
		for (u32 x = 0; x < 800; x++)					\
			wrong += eve_pixel(x, y) != (want);			\
	CHECK_EQ(wrong, 0);							\
})

static void start_with_noise(void)
{
	for (u32 y = 0; y < 480; y++)
		for (u32 x = 0; x < 800; x++)
			frame[y][x] = ktap_random();

	eve_start();
	eve_light_up();
	eve_write(0, frame, sizeof(frame));
}

static void full_screen(void)
{
	start_with_noise();
	SHOW(0x26000007, 0x05000000, 0x01000000, 0x073c81e0, 0x28000004, 0x080241e0, 0x29000004,
	     0x1f000001, 0x80000000, 0x21000000, 0x00000000);
	CHECK_GLASS(colour(x, y));

	WRITE_BYTES(1600, 0x00, 0xf8, 0xe0, 0x07, 0x1f, 0x00);
	CHECK_EQ(chip_pixel(0, 1), 0xff0000);
	CHECK_EQ(chip_pixel(1, 1), 0x00ff00);
	CHECK_EQ(chip_pixel(2, 1), 0x0000ff);
}

static void vertices_and_scissor(void)
{
	start_with_noise();
	SHOW_FULL(VERTEX(-3 * 16, 5 * 16), 0);
	CHECK_GLASS(x < 797 && y >= 5 ? colour(x + 3, y - 5) : 0);

	SHOW_FULL(WHOLE_PIXELS, 0x2b000020, 0x2c01ffc0, VERTEX(600, 0), 0);
	CHECK_GLASS(x >= 602 && y < 476 ? colour(x - 602, y + 4) : 0);

	SHOW_FULL(0x1b000000 | 10 << 11 | 20, 0x1c000000 | 30 << 12 | 40,
		  0x80000000 | 1 << 21 | 2 << 12, 0);
	CHECK_GLASS(x >= 10 && x < 40 && y >= 20 && y < 60 ? colour(x - 1, y - 2) : 0);

	SHOW(0x02abcdef, 0x1c000000 | 1 << 12 | 1, 0x26000007, 0);
	CHECK_GLASS(x || y ? JUNK : 0xabcdef);
}

static void transforms(void)
{
	start_with_noise();
	SHOW_FULL(0x15000080, 0x19000080, AT_ORIGIN, 0);
	CHECK_GLASS(colour(x / 2, y / 2));
	SHOW_FULL(0x15024000, 0x1a000700, AT_ORIGIN, 0);
	CHECK_GLASS(y < 473 ? colour(x / 2, y + 7) : 0);
	SHOW_FULL(0x1501ff00, 0x17000000 | 799 << 8, AT_ORIGIN, 0);
	CHECK_GLASS(colour(799 - x, y));
	SHOW_FULL(0x15000000, 0x16000100, 0x18000100, 0x19000000, AT_ORIGIN, 0);
	CHECK_GLASS(x < 480 ? colour(y, x) : 0);
}

static void handles_cells_and_repeat(void)
{
	start_with_noise();
	SHOW_SMALL(0x05000003, 7, 4, 2, 0x080c2010, 0x06000002, VERTEX(0, 0), 0);
	CHECK_GLASS(x < 16 && y < 16 ? colour(8 + y % 2 * 2 + x % 2, 0) : 0);

	/* The handle outlives its list. */
	SHOW(0x26000007, 0x1f000001, 0x80000000 | 3 << 7 | 1, 0);
	CHECK_EQ(eve_pixel(2, 0), colour(4, 0));

	/* So do the _H bits: this stride is 1024 + 4. */
	SHOW_FULL(AT_ORIGIN, 0);
	SHOW(0x26000007, 0x07380802, 0x1f000001, AT_ORIGIN, 0);
	CHECK_EQ(eve_pixel(0, 1), colour(514, 0));
}

static void macros(void)
{
	start_with_noise();
	eve_put(REG_MACRO_0, NOP);
	eve_put(REG_MACRO_0 + 4, AT_ORIGIN);
	SHOW_FULL(0x25000000, 0x25000001, 0);
	CHECK_EQ(eve_pixel(0, 0), colour(0, 0));
	eve_put(REG_MACRO_0, 0x01000000 | 3200);
	CHECK_EQ(chip_pixel(0, 0), colour(0, 2));
	CHECK_EQ(chip_count("midframe_changes"), 3);
}

static void formats(void)
{
	static const struct {
		u32 format, data, second_pixel;
	} cases[] = {
		{ 0, 0xfc010000, 0xff0008 }, { 0, 0x7fff0000, 0 }, { 1, 0x40, 0xffffff },
		{ 17, 0x20, 0xaaaaaa }, { 2, 0x03, 0x333333 }, { 3, 0x1200, 0x121212 },
		{ 4, 0xa500, 0xb62455 }, { 5, 0xdb00, 0x55aaff }, { 6, 0xf1230000, 0x112233 },
		{ 6, 0x5f000000, 0x550000 }, { 14, 0x0100, 0xf70000 }, { 15, 0x0200, 0x0000ff },
	};

	eve_start();
	eve_light_up();
	WRITE_WORDS(0x100, 0xf0000000, 0xf00f);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		eve_put(0, cases[i].data);
		SHOW_SMALL(NOP, cases[i].format, 4, 1, 0x2a000100, AT_ORIGIN, 0);
		CHECK_EQ(eve_pixel(1, 0), cases[i].second_pixel);
	}
}

static void colours_and_blending(void)
{
	eve_start();
	eve_light_up();
	eve_put(0, 0xff563412);
	SHOW_SMALL(NOP, 3, 1, 1, 0x20000008, AT_ORIGIN, 0x20000004, AT_ORIGIN | 1, 0x20000002,
		   AT_ORIGIN | 2, 0);
	CHECK_EQ(eve_pixel(0, 0), 0x123456);

	SHOW_SMALL(0x020000ff, 3, 1, 1, 0x04ff0000, 0x10000040, AT_ORIGIN | 3, 0);
	CHECK_EQ(eve_pixel(0, 0), 0x4000bf);
	SHOW_SMALL(0x02800001, 3, 1, 1, 0x04900001, 0x0b000009, AT_ORIGIN, 0);
	CHECK_EQ(eve_pixel(0, 0), 0xff0002);
}

static void rotation(void)
{
	/* Where the list's (1, 2) lands. */
	static const u16 lands[8][2] = {
		{ 1, 2 }, { 798, 477 }, { 2, 478 }, { 797, 1 },
		{ 798, 2 }, { 1, 477 }, { 797, 478 }, { 2, 1 },
	};

	start_with_noise();
	for (u32 i = 0; i < 16; i++) {
		u32 value = i % 8, seen = i >= 8 && (value & 2) ? value ^ 1 : value;

		chip_set("rotate_reversed", i / 8);
		eve_put(REG_ROTATE, value);
		SHOW_FULL(AT_ORIGIN, 0);
		CHECK_EQ(eve_pixel(lands[seen][0], lands[seen][1]), colour(1, 2));
	}

	chip_set("rotate_reversed", 0);
	eve_put(REG_ROTATE, 3);
	SHOW_FULL(0x073f8120, 0x28000001, 0x0803c120, 0x29000001, AT_ORIGIN, 0);
	CHECK_GLASS(colour(((799 - x) * 480 + y) % 800, ((799 - x) * 480 + y) / 800));

	for (u32 at_once = 0; at_once < 2; at_once++) {
		chip_set("rotate_at_once", at_once);
		eve_put(REG_ROTATE, 0);
		SHOW_FULL(AT_ORIGIN, 0);
		eve_put(REG_ROTATE, 1);
		CHECK_EQ(chip_pixel(0, 0), at_once ? colour(799, 479) : colour(0, 0));
	}
}

static void refusals(void)
{
	static const struct {
		u32 word;
		const char *rule;
	} cases[] = {
		{ 0x30000000, "dl-opcode" }, { 0xc0000000, "dl-opcode" },
		{ 0x27000005, "dl-opcode" }, { 0x0e000010, "unmodelled" },
		{ 0x1f000009, "unmodelled" }, { 0x081241e0, "unmodelled" },
		{ 0x078481e0, "unmodelled" }, { 0x0b000018, "unmodelled" },
		{ 0x2b000008, "unmodelled" }, { 0x01000001, "dl-bitmap" },
		{ 0x01044802, "dl-bitmap" }, { 0x01800000, "dl-bitmap" },
		{ 0x080641e0, "dl-bitmap" }, { 0x073c8000, "dl-bitmap" },
		{ AT_ORIGIN | 1 << 7, "dl-bitmap" }, { 0x01044800, NULL },
	};

	eve_start();
	eve_light_up();
	SHOW(0x01000000, 0x073c81e0, 0x080241e0, 0x29000004, 0x1f000001, AT_ORIGIN, 0);
	CHECK_BROKE("dl-bitmap");
	SHOW_SMALL(NOP, 14, 4, 1, 0x2a0fff00, AT_ORIGIN, 0);
	CHECK_BROKE("dl-bitmap");

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		SHOW_FULL(cases[i].word, AT_ORIGIN, 0);
		CHECK_BROKE(cases[i].rule);
		CHECK_EQ(eve_pixel(0, 0) == JUNK, !!cases[i].rule);
	}
}

/* A line has 2,448 clocks; each of these draws costs 50, and each word one. */
static void line_budget(void)
{
	static u32 list[2048] = FULL_LIST(0);

	eve_start();
	eve_light_up();
	for (u32 i = 8; i < 8 + 47; i++)
		list[i] = AT_ORIGIN;
	eve_show(list, sizeof(list));
	CHECK_CLEAN();
	list[8 + 47] = AT_ORIGIN;
	eve_show(list, sizeof(list));
	CHECK_BROKE("dl-budget");

	memset(list, 0x2d, sizeof(list));
	eve_show(list, sizeof(list));
	CHECK_BROKE("dl-opcode");
}

/* Bit errors make such lists; the sanitizers watch what the model does with them. */
static void damaged_lists_are_refused_or_drawn(void)
{
	u32 refused = 0;

	eve_start();
	eve_light_up();
	for (u32 round = 0; round < 150; round++) {
		u32 list[] = FULL_LIST(0x1c040040, 0x15000100, 0x16000000, 0x17000000, 0x19000100,
				       0x1a000000, 0x2a000000, VERTEX(0, 0), 0);

		for (u32 i = 0; i < 6; i++)
			list[ktap_below(ARRAY_SIZE(list) - 1)] ^= 1 << ktap_below(24);
		refused += eve_show_damaged(list, sizeof(list));
	}
	CHECK_RANGE(refused, 1, 149);
}

int main(void)
{
	RUN_CLEAN(full_screen);
	RUN_CLEAN(vertices_and_scissor);
	RUN_CLEAN(transforms);
	RUN_CLEAN(handles_cells_and_repeat);
	RUN_CLEAN(macros);
	RUN_CLEAN(formats);
	RUN_CLEAN(colours_and_blending);
	RUN_CLEAN(rotation);
	RUN_CLEAN(refusals);
	RUN_CLEAN(line_budget);
	RUN_CLEAN(damaged_lists_are_refused_or_drawn);
	return ktap_done();
}
