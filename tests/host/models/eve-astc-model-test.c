// SPDX-License-Identifier: GPL-2.0-only
/*
 * The EVE model: ASTC bitmaps, turned pictures, tearing and flicker.
 */

#include "eve-model-host.h"
#include "models/eve-astc.h"

#define ASTC_4X4		0x2e0093b0
#define ASTC_8X8		0x2e0093b7
#define NOP			0x2d000000
#define SECOND			0x20000

#define SEVERAL(...)		__VA_ARGS__

/* Words that make FULL_LIST's bitmap ASTC, of this many blocks. */
#define ASTC(format, columns, rows)							\
	SEVERAL(format, 0x07f80000 | ((columns) * 16 & 0x3ff) << 9 | ((rows) & 0x1ff),	\
		0x28000000 | (columns) * 16 >> 10 << 2 | (rows) >> 9)
#define ASTC_SCREEN		ASTC(ASTC_8X8, 100, 60)
#define MATRIX(a, b, c, d, e, f)							\
	SEVERAL(0x15000000 | ((a) & 0x1ffff), 0x16000000 | ((b) & 0x1ffff), 0x17000000 | (c), \
		0x18000000 | ((d) & 0x1ffff), 0x19000000 | ((e) & 0x1ffff), 0x1a000000 | (f))

/* White to black, with a grid of 4x4 weights of 2 bits. */
static const u8 grey_block[16] = { 0x42, 0x00, 0xfe, 0x01, [12] = 0x1b, 0x1b, 0x1b, 0x1b };
static u8 blocks[200 * 120][16];
static u32 picture[800][800];

static void start(void)
{
	eve_start();
	eve_light_up();
}

static void constant(u8 *block, u32 argb)
{
	memcpy(block, BYTES(0xfc, 0xfd, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff,
			    0, argb >> 16, 0, argb >> 8, 0, argb, 0xff, argb >> 24), 16);
}

/* Block n in memory has the colour first + step * n. */
static void write_constants(u32 address, u32 count, u32 first, u32 step)
{
	for (u32 i = 0; i < count; i++)
		constant(blocks[i], 0xff000000 | (first + step * i));
	eve_write(address, blocks, 16 * count);
}

static void random_block(u8 *block, u32 width, u32 height, u32 *texels)
{
	do {
		for (u32 i = 0; i < 16; i++)
			block[i] = ktap_random();
		/* One partition of RGB, which is opaque. */
		block[1] &= 7;
		block[2] |= 1;
	} while (evem_astc_decode(block, width, height, EVEM_ASTC_UNORM8, texels));
}

/* Random blocks, written in the chip's order and decoded into "picture". */
static void write_noise(u32 width, u32 height, u32 columns, u32 rows)
{
	static const u8 tile[4][2] = { { 0, 0 }, { 0, 1 }, { 1, 1 }, { 1, 0 } };
	u32 texels[EVEM_ASTC_MAX_TEXELS], count = 0;

	/* The list that runs may take them for another footprint. */
	SHOW(0x26000007, 0);
	memset(picture, 0, sizeof(picture));
	for (u32 top = 0; top < rows; top += 2) {
		for (u32 i = 0; i < 4 * DIV_ROUND_UP(columns, 2); i++) {
			u32 x = i / 4 * 2 + tile[i % 4][0], y = top + tile[i % 4][1];

			if (x >= columns || y >= rows)
				continue;
			random_block(blocks[count++], width, height, texels);
			for (u32 n = 0; n < width * height; n++)
				picture[y * height + n / width][x * width + n % width] =
					texels[n] & 0xffffff;
		}
	}
	eve_write(0, blocks, 16 * count);
}

#define WRONG_PIXELS(want) ({							\
	u32 wrong = 0;								\
	for (u32 y = 0; y < 480; y++)						\
		for (u32 x = 0; x < 800; x++)					\
			wrong += eve_pixel(x, y) != (want);			\
	wrong;									\
})

static void every_footprint(void)
{
	static const u8 sizes[][2] = {
		{ 4, 4 }, { 5, 4 }, { 5, 5 }, { 6, 5 }, { 6, 6 }, { 8, 5 }, { 8, 6 }, { 8, 8 },
		{ 10, 5 }, { 10, 6 }, { 10, 8 }, { 10, 10 }, { 12, 10 }, { 12, 12 },
	};

	start();
	for (u32 i = 0; i < ARRAY_SIZE(sizes); i++) {
		u32 columns = 65 + i % 2, rows = 4 + i / 2 % 2;

		write_noise(sizes[i][0], sizes[i][1], columns, rows);
		SHOW_FULL(ASTC(ASTC_4X4 + i, columns, rows), 0x1c320040, AT_ORIGIN, 0);
		CHECK_EQ(WRONG_PIXELS(picture[y][x]), 0);
	}
}

static void tile_orders(void)
{
	static const u8 places[4][3][5] = {
		{ { 0, 3, 4, 7, 8 }, { 1, 2, 5, 6, 9 }, { 10, 11, 12, 13, 14 } },
		{ { 0, 1, 2, 3, 4 }, { 5, 6, 7, 8, 9 }, { 10, 11, 12, 13, 14 } },
		{ { 0, 1, 4, 5, 8 }, { 2, 3, 6, 7, 9 }, { 10, 11, 12, 13, 14 } },
		{ { 0, 2, 4, 6, 8 }, { 1, 3, 5, 7, 9 }, { 10, 11, 12, 13, 14 } },
	};

	start();
	write_constants(64, 15, 1, 1);
	for (u32 order = 0; order < 4; order++) {
		chip_set("astc_order", order);
		SHOW_FULL(0x01000040, ASTC(ASTC_8X8, 5, 3), AT_ORIGIN, 0);
		CHECK_EQ(WRONG_PIXELS(x < 40 && y < 24 ? 1 + places[order][y / 8][x / 8] : 0), 0);
	}
}

static void tall_bitmap_and_alpha(void)
{
	start();
	write_constants(0, 600, 0, 1);
	SHOW_FULL(ASTC(ASTC_4X4, 1, 600), 0x1a000000 | 4 * 590 << 8, AT_ORIGIN, 0);
	CHECK_EQ(eve_pixel(0, 4), 591);

	constant(blocks[0], 0x80ff0000);
	eve_write(0, blocks, 16);
	SHOW_FULL(0x020000ff, 0x26000007, ASTC(ASTC_4X4, 1, 1), AT_ORIGIN, 0);
	CHECK_EQ(eve_pixel(0, 0), 0x80007f);
	CHECK_EQ(eve_pixel(4, 0), 0x0000ff);
}

static void refusals(void)
{
	static const struct {
		u32 word;
		const char *rule;
	} cases[] = {
		{ 0x01000020, "dl-bitmap" }, { 0x01000040, NULL }, { 0x010fffc0, "dl-bitmap" },
		{ 0x07f83003, "dl-bitmap" }, { 0x07f86000, "dl-bitmap" }, { 0x07f80003, "dl-bitmap" },
		{ AT_ORIGIN | 1, "dl-bitmap" }, { AT_ORIGIN | 4, NULL },
		{ 0x2e0093be, "unmodelled" }, { 0x2e000007, "unmodelled" },
		{ 0x081241e0, "unmodelled" }, { 0x080a41e0, "unmodelled" },
		{ 0x2f0004e4, "unmodelled" }, { 0x2f0004e5, NULL },
	};

	start();
	write_constants(0, 64, 0, 1);
	SHOW_FULL(ASTC(NOP, 3, 3), AT_ORIGIN, 0);
	CHECK_BROKE("dl-bitmap");
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		SHOW_FULL(ASTC(ASTC_8X8, 3, 3), cases[i].word, AT_ORIGIN, 0);
		CHECK_BROKE(cases[i].rule);
		CHECK_EQ(eve_pixel(0, 0) == JUNK, !!cases[i].rule);
	}

	eve_open();
	chip_set("chip", 0x12);
	eve_boot();
	eve_light_up();
	SHOW_FULL(ASTC(ASTC_8X8, 3, 3), AT_ORIGIN, 0);
	CHECK_BROKE("dl-opcode");
	SHOW_FULL(ASTC(NOP, 3, 3), AT_ORIGIN, 0);
	CHECK_BROKE("dl-bitmap");
	CHECK(strstr(chip->detail, "FT81x"));
}

static void illegal_blocks(void)
{
	start();
	write_constants(0, 4, 0, 1);
	QUEUE(0xffffff1c, 48, 16);
	chip_wait(MS);
	SHOW_FULL(ASTC(ASTC_8X8, 2, 1), AT_ORIGIN, 0);
	CHECK_CLEAN();
	SHOW_FULL(ASTC(ASTC_8X8, 2, 2), AT_ORIGIN, 0);
	CHECK_BROKE("astc-block");
	CHECK_EQ(eve_pixel(8, 0), 0xff00ff);
	CHECK_EQ(eve_pixel(8, 8), 2);

	write_constants(0, 4, 0, 1);
	CHECK_CLEAN();
	/* An empty extent, after blocks that start alike. */
	WRITE_BYTES(48 + 4, 0, 0, 0, 0);
	CHECK_BROKE("astc-block");
	chip_set("astc_strict", 0);
	eve_put(48, 0);
	CHECK_CLEAN();
	CHECK_EQ(chip_count("astc_errors"), 3);
}

static void chips_that_draw_otherwise(void)
{
	static const u32 rounded[] = { 0xf08000, 0xef8000, 0xf18101, 0xef7f00 };

	start();
	write_constants(0, 1, 0xf08000, 0);
	eve_write(16, grey_block, 16);
	SHOW_FULL(0x02000001, 0x26000007, ASTC(ASTC_4X4, 2, 1), AT_ORIGIN, 0);
	/* Weights 0, 43, 21 and 64: the top bytes of 0xffff, 0x5400, 0xabff and 0. */
	CHECK_EQ(eve_pixel(4, 0), 0xffffff);
	CHECK_EQ(eve_pixel(5, 0), 0x545454);
	CHECK_EQ(eve_pixel(6, 0), 0xababab);
	CHECK_EQ(eve_pixel(7, 0), 0);

	for (u32 i = 0; i < ARRAY_SIZE(rounded); i++) {
		chip_set("astc_rounding", i);
		CHECK_EQ(chip_pixel(0, 0), rounded[i]);
	}
	chip_set("astc_rounding", 0);

	chip_set("astc_broken", 1);
	CHECK_EQ(chip_pixel(0, 0), 0);
	chip_set("astc_broken", 2);
	CHECK(chip_pixel(0, 0) != 0xf08000);
	CHECK(chip_pixel(0, 0) != chip_pixel(1, 0));
	chip_set("astc_broken", 3);
	CHECK_EQ(chip_pixel(0, 0), 1);
	chip_set("astc_broken", 4);
	CHECK_EQ(chip_pixel(0, 0), 0xf08000);
	CHECK(chip_pixel(4, 0) != 0xffffff);
}

static void write_rgb565(u32 width, u32 height)
{
	static u16 frame[800 * 480];

	for (u32 i = 0; i < width * height; i++) {
		u32 blue = ktap_below(32);

		frame[i] = blue;
		picture[i / width][i % width] = blue << 3 | blue >> 2;
	}
	eve_write(0, frame, sizeof(frame));
}

/* The bitmap is 480x800. Half a pixel's offset suits both ways of sampling. */
static void check_quarter_turns(u32 format, u32 layout, u32 layout_high)
{
	for (u32 centre = 0; centre < 2; centre++) {
		chip_set("sample_centre", centre);
		SHOW_FULL(format, layout, layout_high,
			  MATRIX(0, 256, 0, -256, 0, 799 * 256 + 128), AT_ORIGIN, 0);
		CHECK_EQ(WRONG_PIXELS(picture[799 - x][y]), 0);
		SHOW_FULL(format, layout, layout_high,
			  MATRIX(0, -256, 479 * 256, 256, 0, 0), AT_ORIGIN, 0);
		CHECK_EQ(WRONG_PIXELS(y + centre < 480 ? picture[x][479 - centre - y] : 0), 0);
	}

	eve_put(REG_ROTATE, 3);
	SHOW_FULL(format, layout, layout_high, 0x0803c120, 0x29000001, AT_ORIGIN, 0);
	CHECK_EQ(WRONG_PIXELS(picture[799 - x][y]), 0);
	eve_put(REG_ROTATE, 0);
}

static void turned_pictures(void)
{
	start();
	write_rgb565(480, 800);
	check_quarter_turns(NOP, 0x073f8120, 0x28000001);
	write_noise(8, 8, 60, 100);
	check_quarter_turns(ASTC(ASTC_8X8, 60, 100));

	SHOW_FULL(ASTC(ASTC_8X8, 60, 100),
		  MATRIX(-256, 0, 799 * 256 + 128, 0, -256, 479 * 256 + 128), AT_ORIGIN, 0);
	CHECK_EQ(WRONG_PIXELS(picture[479 - y][799 - x]), 0);
}

static void rotation_leaves_touch_alone(void)
{
	start();
	chip_set("touch_noise", 0);
	CHECK_EQ(chip->ops->touch(chip, 0, 799, 0), 0);
	for (u32 rotate = 0; rotate < 8; rotate++) {
		eve_put(REG_ROTATE, rotate);
		SHOW(0x26000007, 0);
		CHECK_EQ(eve_get(0x30211c), 1023 << 16);
		CHECK_EQ(eve_get(0x302124), 1023 << 16);
	}
}

/* How many draws of the whole screen fit in a line's 2,448 clocks. */
static u32 layers_that_fit(u32 format, u32 layout, u32 layout_high, u32 matrix_d)
{
	u32 list[32] = FULL_LIST(format, layout, layout_high, 0x18000000 | matrix_d), n = 0;

	do {
		list[12 + n++] = AT_ORIGIN;
		eve_write(RAM_DL, list, sizeof(list));
		eve_put(REG_DLSWAP, 2);
		chip_wait(17 * MS);
	} while (!chip->violations && n < 16);
	CHECK_BROKE("dl-budget");

	return n - 1;
}

static void line_budget(void)
{
	start();
	eve_put(REG_ADAPTIVE, 0);
	write_constants(0, 6000, 0, 0);
	CHECK_EQ(layers_that_fit(ASTC_SCREEN, 0), 4);
	CHECK_EQ(layers_that_fit(ASTC_SCREEN, 256), 1);
	CHECK_EQ(layers_that_fit(NOP, NOP, NOP, 256), 3);
	chip_set("astc_clocks", 150);
	CHECK_EQ(layers_that_fit(ASTC_SCREEN, 0), 2);
	chip_set("across_clocks", 400);
	CHECK_EQ(layers_that_fit(NOP, NOP, NOP, 256), 0);
}

/* The frames in a second, while a list is shown that takes twice the time of a line. */
static u32 frames_of_a_slow_list(u32 disp)
{
	u32 list[32] = FULL_LIST(ASTC_SCREEN, NOP), frames;

	list[12] = AT_ORIGIN;
	write_constants(0, 6000, 0, 0);
	chip_set("astc_clocks", 610);
	eve_put(REG_GPIOX, disp);
	eve_show(list, sizeof(list));
	frames = eve_get(REG_FRAMES);
	chip_wait(1000 * MS);

	return eve_get(REG_FRAMES) - frames;
}

static void late_lines_may_be_stretched(void)
{
	start();
	CHECK_RANGE(frames_of_a_slow_list(0), 29, 30);
	CHECK_EQ(chip->violations, 0);

	start();
	CHECK_RANGE(frames_of_a_slow_list(0x8000), 29, 30);
	CHECK_BROKE("dl-budget");

	start();
	chip_set("adaptive_works", 0);
	CHECK_RANGE(frames_of_a_slow_list(0), 59, 60);
	CHECK_BROKE("dl-budget");
}

static void request_buffer(u32 address)
{
	u32 list[] = FULL_LIST(0x01000000 | address, ASTC_SCREEN, AT_ORIGIN, 0);

	eve_write(RAM_DL, list, sizeof(list));
	eve_put(REG_DLSWAP, 2);
}

static void tearing(void)
{
	start();
	SHOW_FULL(AT_ORIGIN, 0);
	write_constants(0, 6000, 0, 0);
	CHECK_EQ(chip_count("scanned_writes"), 1);
	request_buffer(0);
	chip_wait(17 * MS);
	write_constants(96000, 1, 0, 0);
	write_constants(SECOND, 6000, 0, 0);
	CHECK_EQ(chip_count("astc_torn"), 0);

	write_constants(96000 - 16, 1, 0, 0);
	CHECK_EQ(chip_count("astc_torn"), 1);
	QUEUE(0xffffff1d, 0, SECOND, 64, 0xffffff18, 0, 64, 0, 0xffffff1a, 8, 8, 0, 0);
	chip_wait(MS);
	CHECK_EQ(chip_count("astc_torn"), 3);

	/* The swap comes in the middle of these. */
	request_buffer(SECOND);
	write_constants(SECOND, 6000, 0, 0);
	CHECK_EQ(chip_count("astc_torn"), 4);
	chip_set("profile", 1);
	request_buffer(0);
	QUEUE(0xffffff1d, 0, SECOND, 96000);
	chip_wait(20 * MS);
	CHECK_EQ(chip_count("astc_torn"), 5);

	eve_put(REG_PCLK, 0);
	write_constants(0, 1, 0, 0);
	CHECK_EQ(chip_count("astc_torn"), 5);
}

static void record_swap(struct model *m, void *data)
{
	u32 *seen = data;

	*seen = *seen << 8 | (chip_pixel(0, 0) & 0xff);
}

static void flicker(void)
{
	u32 seen = 0;

	start();
	write_constants(0, 6000, 0x42, 0);
	write_constants(SECOND, 6000, 0x52, 0);
	SHOW(0x02000040, 0x26000007, 0);
	chip_set("watch_swaps", 1);
	eve_model_on_swap(chip, record_swap, &seen);

	SHOW_FULL(ASTC_SCREEN, AT_ORIGIN, 0);
	SHOW_FULL(0x01000000 | SECOND, ASTC_SCREEN, AT_ORIGIN, 0);
	CHECK_EQ(chip_count("astc_shown"), 1);
	SHOW(0x02000051, 0x26000007, 0);
	CHECK_EQ(seen, 0x425251);
	eve_model_on_swap(chip, NULL, NULL);
	CHECK_EQ(chip_count("astc_shown"), 0);
	CHECK_EQ(chip_count("astc_swaps"), 2);
	CHECK_EQ(chip_count("astc_entered"), 1);
	CHECK_EQ(chip_count("astc_left"), 1);
	CHECK_EQ(chip_count("enter_step"), 2);
	CHECK_EQ(chip_count("swap_step"), 16);
	CHECK_EQ(chip_count("leave_step"), 1);

	/* A red corner is seen however the picture is turned. */
	for (u32 rotate = 0; rotate < 8; rotate++) {
		eve_put(REG_ROTATE, rotate);
		SHOW(0x26000007, 0);
		CHECK_EQ(chip_fault("zero-steps", 0), 0);
		CHECK_EQ(chip_count("swap_step") + chip_count("enter_step"), 0);
		SHOW(0x26000007, 0x1c032032, 0x02c00000, 0x26000007, 0);
		CHECK_EQ(chip_count("swap_step"), 0xc0);
	}
}

/* The sanitizers watch what the model does with them. */
static void damaged_lists_are_refused_or_drawn(void)
{
	u32 refused = 0;

	start();
	chip_set("astc_strict", 0);
	chip_set("watch_swaps", 1);
	for (u32 round = 0; round < 150; round++) {
		u32 list[] = FULL_LIST(0x010e8900, ASTC_SCREEN, 0x1c040040,
				       MATRIX(256, 0, 0, 0, 256, 440 * 256), AT_ORIGIN, 0);

		for (u32 i = 0; i < 3; i++)
			list[8 + ktap_below(ARRAY_SIZE(list) - 9)] ^= 1 << ktap_below(24);
		refused += eve_show_damaged(list, sizeof(list));
	}
	CHECK_RANGE(refused, 1, 149);
}

int main(void)
{
	RUN_CLEAN(every_footprint);
	RUN_CLEAN(tile_orders);
	RUN_CLEAN(tall_bitmap_and_alpha);
	RUN_CLEAN(refusals);
	RUN_CLEAN(illegal_blocks);
	RUN_CLEAN(chips_that_draw_otherwise);
	RUN_CLEAN(turned_pictures);
	RUN_CLEAN(rotation_leaves_touch_alone);
	RUN_CLEAN(line_budget);
	RUN_CLEAN(late_lines_may_be_stretched);
	RUN_CLEAN(tearing);
	RUN_CLEAN(flicker);
	RUN_CLEAN(damaged_lists_are_refused_or_drawn);
	return ktap_done();
}
