// SPDX-License-Identifier: GPL-2.0-only
/*
 * The EVE model: CMD_SNAPSHOT2.
 */

#include "eve-model-host.h"

#define CMD_SNAPSHOT2		0xffffff37
#define ARGB4			6
#define RGB565			7
#define ARGB8			0x20
#define TO			0xc1000
#define EMPTY			0xffc
#define XY(x, y)		((y) << 16 | (x))
#define COLOUR			0x1f2f3f

/* Red, in the 8x8 pixels at (16, 8), on COLOUR. */
static void start(void)
{
	eve_start();
	eve_light_up();
	WRITE_WORDS(0, 0xfffffdfc, 0xffffffff, 0x0000ffff, 0xffff0000);
	SHOW_FULL(0x02000000 | COLOUR, 0x26000007, 0x2e0093b7, 0x07f82001, 0x28000000,
		  AT_ORIGIN | 16 << 21 | 8 << 12, 0);
	WRITE_WORDS(TO, 1, 1, 1, 1, 1);
}

/* Of 2x2 pixels, of which the last is red. */
static void snapshot(u32 format)
{
	QUEUE(CMD_SNAPSHOT2, format, TO, XY(15, 7), XY(format == ARGB8 ? 4 : 2, 2));
	chip_wait(MS);
}

static void recover(void)
{
	eve_put(REG_CPURESET, 1);
	WRITE_WORDS(REG_CMD_READ, 0, 0, 0);
	eve_put(REG_CPURESET, 0);
	chip_wait(100 * MS);
	WRITE_BYTES(0x309162, 0x24, 0x5a);
}

static bool video_runs(void)
{
	u32 frames = eve_get(REG_FRAMES);

	chip_wait(17 * MS);
	return eve_get(REG_FRAMES) != frames;
}

static void formats(void)
{
	start();
	snapshot(RGB565);
	CHECK_EQ(eve_get(TO + 4), 0xf8001967);
	CHECK_EQ(eve_get(TO + 8), 1);
	snapshot(ARGB4);
	CHECK_EQ(eve_get(TO + 4), 0x5f005123);
	snapshot(ARGB8);
	CHECK_EQ(eve_get(TO + 4), 0x5a000000 | COLOUR);
	CHECK_EQ(eve_get(TO + 8), 0x5a000000 | COLOUR);
	CHECK_EQ(eve_get(TO + 12), 0x5aff0000);
	CHECK_EQ(eve_get(TO + 16), 1);
	CHECK_EQ(chip_count("snapshots"), 3);

	chip_set("snapshot_rounds", 1);
	snapshot(RGB565);
	CHECK_EQ(eve_get(TO + 4), 0xf8002188);
	chip_set("snapshot_alpha", 255);
	chip_set("astc_broken", 1);
	snapshot(ARGB8);
	CHECK_EQ(eve_get(TO + 12), 0xff000000);
}

static void video_is_suspended(void)
{
	for (u32 blinks = 0; blinks < 2; blinks++) {
		start();
		chip_set("snapshot_blinks", blinks);
		QUEUE(CMD_SNAPSHOT2, RGB565, TO, 0, XY(7, 480));
		CHECK(!video_runs());
		CHECK_EQ(chip_pixel(0, 0), 0);
		chip_wait(33 * MS);
		CHECK_EQ(eve_get(REG_CMDB_SPACE), EMPTY);
		CHECK(video_runs());
		CHECK_EQ(chip_pixel(0, 0), COLOUR);
		CHECK_EQ(chip_count("went_dark"), blinks);
	}

	eve_put(REG_PWM_DUTY, 128);
	snapshot(RGB565);
	CHECK_EQ(chip_count("went_dark"), 2);
}

static void with_the_clock_stopped(void)
{
	start();
	chip_set("snapshot_needs_stop", 1);
	snapshot(RGB565);
	CHECK(eve_get(TO + 4) != 0xf8001967);
	eve_put(REG_PCLK, 0);
	snapshot(RGB565);
	CHECK_EQ(eve_get(TO + 4), 0xf8001967);
	CHECK(!video_runs());

	/* Only the snapshot draws this block. */
	eve_put(0, 0);
	CHECK_CLEAN();
	snapshot(RGB565);
	CHECK_BROKE("astc-block");
}

static u64 duration(void)
{
	u64 before = chip_count("copro_busy_ns");

	QUEUE(CMD_SNAPSHOT2, ARGB8, TO, 0, XY(70, 10));
	chip_wait(20 * MS);
	return chip_count("copro_busy_ns") - before;
}

static void takes_time(void)
{
	start();
	CHECK_EQ(duration(), 1203000);
	chip_set("snapshot_row_us", 500);
	CHECK_EQ(duration(), 5203000);
	chip_slow("snapshot");
	CHECK_EQ(duration(), 3 * 5203000);
	CHECK_EQ(chip_harms(), 0);

	/* The first is running, and the second queued. */
	QUEUE(CMD_SNAPSHOT2, RGB565, TO, 0, XY(2, 2), CMD_SNAPSHOT2, RGB565, TO + 64, 0, XY(2, 2));
	eve_get(TO + 8);
	CHECK_CLEAN();
	eve_get(TO + 4);
	CHECK_BROKE("copro-race");
	eve_get(TO + 68);
	CHECK_BROKE("copro-race");
}

static void check_refused(const char *rule)
{
	chip_wait(MS);
	CHECK_BROKE(rule);
	CHECK_EQ(eve_get(REG_CMD_READ) == 0xfff, !!rule);
	recover();
}

static void refusals(void)
{
	static const struct {
		u32 format, to, position, size;
		const char *rule;
	} cases[] = {
		{ 0, TO, 0, XY(2, 2), "snapshot" },
		{ ARGB8, TO, 0, XY(3, 2), "snapshot" },
		{ RGB565, TO + 2, 0, XY(2, 2), "snapshot" },
		{ RGB565, TO, 0, XY(0, 2), "snapshot" },
		{ RGB565, TO, 0, XY(2, 0), "snapshot" },
		{ ARGB8, TO, XY(798, 478), XY(4, 2), NULL },
		{ ARGB8, TO, XY(799, 478), XY(4, 2), "snapshot" },
		{ ARGB8, TO, XY(798, 479), XY(4, 2), "snapshot" },
		{ RGB565, TO, XY(0xffff, 0), XY(2, 2), "snapshot" },
		{ RGB565, 12, 0, XY(2, 2), "snapshot" },
		{ RGB565, 16, 0, XY(2, 2), NULL },
		{ RGB565, 0xffffc, 0, XY(2, 2), "copro-range" },
		{ RGB565, RAM_DL, 0, XY(2, 2), "copro-range" },
		{ RGB565, TO, 0, U32_MAX, "copro-range" },
	};

	eve_start();
	snapshot(RGB565);
	check_refused("snapshot");

	start();
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		QUEUE(CMD_SNAPSHOT2, cases[i].format, cases[i].to, cases[i].position, cases[i].size);
		check_refused(cases[i].rule);
	}

	eve_put(REG_ROTATE, 1);
	snapshot(RGB565);
	check_refused("snapshot");
	eve_put(REG_ROTATE, 0);

	eve_put(REG_PCLK, 0);
	WRITE_WORDS(RAM_DL, 0x26000007, 0);
	eve_put(REG_DLSWAP, 2);
	snapshot(RGB565);
	check_refused("snapshot");
}

static void broken_snapshots(void)
{
	static const struct {
		bool finished, faulted, video;
	} outcomes[] = {
		{ }, { .faulted = true, .video = true }, { .finished = true, .video = true },
		{ .faulted = true },
	};

	for (u32 i = 0; i < ARRAY_SIZE(outcomes); i++) {
		start();
		chip_set("snapshot_broken", 1 + i);
		snapshot(RGB565);
		chip_wait(1000 * MS);
		CHECK_EQ(eve_get(REG_CMDB_SPACE) == EMPTY, outcomes[i].finished);
		CHECK_EQ(eve_get(REG_CMD_READ) == 0xfff, outcomes[i].faulted);
		CHECK_EQ(video_runs(), outcomes[i].video);
		CHECK_EQ(eve_get(TO), 1);

		recover();
		eve_put(REG_PCLK, 3);
		CHECK(video_runs());
		chip_set("snapshot_broken", 0);
		snapshot(RGB565);
		CHECK_EQ(eve_get(TO + 4), 0xf8001967);
	}
}

int main(void)
{
	RUN_CLEAN(formats);
	RUN_CLEAN(video_is_suspended);
	RUN_CLEAN(with_the_clock_stopped);
	RUN_CLEAN(takes_time);
	RUN_CLEAN(refusals);
	RUN_CLEAN(broken_snapshots);
	return ktap_done();
}
