// SPDX-License-Identifier: GPL-2.0-only
/*
 * The EVE update path on a chip that works: any frames come out exact, and each
 * kind of saving is found. Byte limits here only tell a plan from none.
 */

#include "planner-checks.h"

static u64 counted_bytes(void)
{
	return stat_of("bytes_pixels") + stat_of("bytes_addresses") + stat_of("bytes_commands") +
	       stat_of("bytes_control") + stat_of("bytes_reads");
}

static void random_frames(unsigned int overlap, unsigned int profile)
{
	u64 uncounted;

	prepare(256, 128);
	set("overlap", overlap);
	set("profile", profile);
	boot();
	uncounted = scene.host.model->bytes - counted_bytes();
	draw_random(120);

	CHECK(stat_of("pixels_copied") && stat_of("pixels_filled") && stat_of("pixels_scrolled"));
	CHECK_EQ(scene.host.model->bytes - counted_bytes(), uncounted);
	CHECK(no_symptoms());
	finish();
	ktap_result("random frames, overlap %u, profile %u", overlap, profile);
}

static void random_frames_of_size(unsigned int width, unsigned int height, unsigned int frames)
{
	prepare(width, height);
	boot();
	draw_random(frames);
	finish();
	ktap_result("random frames of %ux%u", width, height);
}

static void random_frames_on_bus(u32 hz, size_t max_message, u32 transaction_ns)
{
	prepare(320, 120);
	scene.host.hz = hz;
	scene.host.io.max_message = max_message;
	scene.host.transaction_ns = transaction_ns;
	boot();
	draw_random(25);

	CHECK_RANGE(stat_of("spi_bytes_per_s"), hz / 8 * 0.95, hz / 8 * 1.05);
	CHECK_RANGE(stat_of("spi_transaction_ns"), (transaction_ns + 24e9 / hz) * 0.95,
		    (transaction_ns + 24e9 / hz) * 1.05);
	CHECK_RANGE(scene.host.longest_ns, 1, 10 * NSEC_PER_MSEC);
	finish();
	ktap_result("%u Hz, messages of %zu, %u ns a select", hz, max_message, transaction_ns);
}

static void expect_near(const char *name, u64 want)
{
	u64 got = stat_of(name);

	CHECK_MSG(got > want * 0.85 && got < want * 1.15, "%s=%llu, not %llu", name, got, want);
}

static void measures_the_chip(void)
{
	unsigned int overlap;

	for (overlap = 0; overlap < 3; overlap++) {
		bool slow = overlap == 1;

		prepare(64, 32);
		set("overlap", overlap);
		set("profile", slow);
		boot();
		expect_near("set_bytes_per_s", slow ? 20000000 : 200000000);
		expect_near("copy_bytes_per_s", slow ? 5000000 : 50000000);
		expect_near("unaligned_copy_bytes_per_s", slow ? 2000000 : 7000000);
		expect_near("command_ns", slow ? 10000 : 3000);
		CHECK_EQ(stat_of("overlap_down"), overlap != 2);
		CHECK_EQ(stat_of("overlap_up"), overlap != 0);
		CHECK(no_symptoms());
		finish();
	}
}

static void finds_moves_in_any_direction(void)
{
	static const int moves[][2] = {
		{ 2, 0 }, { -2, 0 }, { 0, 1 }, { 0, -1 }, { 6, 9 }, { -130, 3 }, { 4, -70 },
		{ 1, 0 }, { -1, 0 }, { 7, 5 }, { -33, -41 },
	};
	const struct rect pane = { 71, 10, 300, 140 };
	unsigned int i;

	prepare(400, 160);
	boot();
	for (i = 0; i < ARRAY_SIZE(moves); i++) {
		int dx = moves[i][0], dy = moves[i][1];
		int moved = (pane.width - abs(dx)) * (pane.height - abs(dy)) * 2;
		u64 bytes;

		scene_scroll(&scene, pane, dx, dy);
		bytes = draw();
		/* Unaligned copies are slow, so some of those pixels are written instead. */
		CHECK_MSG(bytes < (dx % 2 ? moved * 6 / 10 : moved / 7),
			  "(%d, %d): %llu of %d bytes", dx, dy, bytes, moved);
		scene_noise(&scene, pane);
		draw();
	}
	finish();
}

static void finds_panes_that_move_apart(void)
{
	prepare(400, 160);
	boot();
	scene_scroll(&scene, (struct rect){ 0, 0, 200, 160 }, 0, 5);
	scene_scroll(&scene, (struct rect){ 200, 0, 200, 160 }, 0, -7);
	CHECK_RANGE(draw(), 1, 8000);
	finish();
}

static void finds_fills_and_repeats(void)
{
	const struct rect all = { 0, 0, 400, 100 };
	int y;

	prepare(all.width, all.height);
	boot();
	scene_fill(&scene, all, 0xffff);
	CHECK_RANGE(draw(), 1, 2500);
	scene_fill(&scene, all, 0x1234);
	CHECK_RANGE(draw(), 1, 2500);
	scene_text(&scene, all, 0x4321);
	CHECK_RANGE(draw(), 1, 20000);

	scene_noise(&scene, all);
	for (y = 1; y < all.height; y++)
		memcpy(scene_at(&scene, 0, y), scene_at(&scene, 0, 0), all.width * 2);
	CHECK_RANGE(draw(), 1, 3500);
	finish();
}

static void copies_nothing_from_a_stale_row(void)
{
	prepare(256, 128);
	boot();
	CHECK_EQ(scene.host.model->ops->fault(scene.host.model, "corrupt", 60 * 512 + 100), 0);
	star_update_invalidate(&scene.update, 60, 61);
	scene_scroll(&scene, (struct rect){ 0, 0, 160, 128 }, 0, -4);
	CHECK_RANGE(draw(), 1, 5000);
	finish();
}

/* Scroll under a fixed header, far enough for the spare slots to wrap around. */
static void scrolls_out_of_sight(void)
{
	const struct rect page = { 0, 20, 256, 100 };
	u64 scanned;
	int i;

	prepare(256, 128);
	boot();
	scanned = scene_count(&scene, "scanned_writes");
	for (i = 0; i < 60; i++) {
		int dy = i < 40 ? -7 : 11;

		scene_scroll(&scene, page, 0, dy);
		scene_noise(&scene, (struct rect){ 0, dy < 0 ? 120 + dy : 20, 256, abs(dy) });
		CHECK_RANGE(draw(), 1, abs(dy) * 512 + 400);
	}
	CHECK_EQ(scene_count(&scene, "scanned_writes"), scanned);
	CHECK_EQ(stat_of("pixels_copied"), 0);
	finish();
}

/* Each scrolled band adds strips, more in all than a display list may have. */
static void keeps_the_list_short(void)
{
	u64 most = 0;
	int y;

	prepare(64, 1000);
	boot();
	for (y = 0; y + 24 <= 1000; y += 25) {
		u64 before = scene_count(&scene, "list_bytes");

		scene_scroll(&scene, (struct rect){ 0, y, 64, 24 }, 0, -1);
		draw();
		most = max(most, scene_count(&scene, "list_bytes") - before);
	}
	CHECK_RANGE(most, 700, 1100);

	/* Scrolling the whole picture away makes the list short again. */
	for (y = 0; y < 12; y++) {
		most = scene_count(&scene, "list_bytes");
		scene_scroll(&scene, scene_all(&scene), 0, -100);
		scene_noise(&scene, (struct rect){ 0, 900, 64, 100 });
		draw();
	}
	CHECK_RANGE(scene_count(&scene, "list_bytes") - most, 1, 400);
	finish();
}

/* Frames follow each other faster than the panel scans. */
static void half_size_never_tears(void)
{
	u64 scanned, midframe;
	int i;

	prepare(320, 160);
	boot();
	scene_set_scale(&scene, 2);
	scene_noise(&scene, scene_all(&scene));
	draw();

	scanned = scene_count(&scene, "scanned_writes");
	midframe = scene_count(&scene, "midframe_changes");
	for (i = 0; i < 100; i++) {
		scene_edit(&scene);
		CHECK_EQ(scene_flush(&scene), 0);
		if (i % 7 == 0)
			CHECK_EQ(scene_check(&scene), 0);
		if (i % 5 == 0)
			expect_exact();
	}
	CHECK_EQ(scene_count(&scene, "scanned_writes"), scanned);
	CHECK_EQ(scene_count(&scene, "midframe_changes"), midframe);

	scene_set_scale(&scene, 1);
	draw_random(3);
	finish();
}

static void raw_uses_no_commands(void)
{
	u64 commands;

	prepare(256, 128);
	scene.host.config.raw = true;
	boot();
	commands = scene_count(&scene, "copro_commands");
	draw_random(20);
	CHECK_EQ(scene_count(&scene, "copro_commands"), commands);
	CHECK_EQ(stat_of("planner"), 0);
	CHECK(no_symptoms());
	finish();
}

int main(void)
{
	unsigned int i;

	for (i = 0; i < 6; i++)
		random_frames(i / 2, i % 2);
	random_frames_of_size(800, 480, 12);
	random_frames_of_size(1024, 512, 3);
	random_frames_of_size(203, 77, 60);
	random_frames_of_size(16, 300, 40);
	random_frames_on_bus(1000000, 65532, 0);
	random_frames_on_bus(11000000, 64, 0);
	random_frames_on_bus(30000000, 4096, 20000);
	RUN(measures_the_chip);
	RUN(finds_moves_in_any_direction);
	RUN(finds_panes_that_move_apart);
	RUN(finds_fills_and_repeats);
	RUN(copies_nothing_from_a_stale_row);
	RUN(scrolls_out_of_sight);
	RUN(keeps_the_list_short);
	RUN(half_size_never_tears);
	RUN(raw_uses_no_commands);

	return ktap_done();
}
