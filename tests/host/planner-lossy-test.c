// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lossy frames in the EVE update path: when they are used, that each block is exact
 * or just what the encoder made, that they never tear, and that the exact picture
 * comes back.
 */

#include "planner-checks.h"

/* On this bus a small picture is as slow as a module's on a fast one. */
#define SLOW_HZ		8000000

static void prepare_motion(unsigned int width, unsigned int height)
{
	prepare(width, height);
	scene.host.config.lossy = true;
	scene.host.hz = SLOW_HZ;
}

static void flush(void)
{
	CHECK_EQ(scene_flush(&scene), 0);
}

/* A frame in which nothing can be saved. The next follows at once. */
static void heavy_frame(void)
{
	scene_noise(&scene, scene_all(&scene));
	flush();
}

static void begin_motion(void)
{
	for (int i = 0; i < 3 && !scene_lossy(&scene); i++)
		heavy_frame();
	CHECK(scene_lossy(&scene));
}

/* An area with a film in it, for some frames that follow each other at once. */
static void film(struct rect area, int frames)
{
	while (frames--) {
		scene_noise(&scene, area);
		flush();
	}
}

/* Everything is right, and all of the area, but nothing else, is lossy. */
static void expect_lossy(struct rect area)
{
	struct rect got;

	expect_exact();
	got = scene.lossy;
	CHECK_EQ(scene.lossy_blocks, area.width / 8 * (area.height / 8));
	CHECK_MSG(!memcmp(&got, &area, sizeof(area)), "%dx%d at %d, %d is lossy", got.width,
		  got.height, got.x, got.y);
}

static void refine(void)
{
	bool more;

	CHECK_EQ(eve_update_refine(scene.host.updater, &scene.update, &more), 0);
}

static void rest(void)
{
	CHECK_EQ(eve_host_rest(&scene.host, &scene.update), 0);
	CHECK_EQ(scene_count(&scene, "astc_shown"), 0);
	expect_exact();
}

static void finish_motion(void)
{
	CHECK_EQ(scene_count(&scene, "astc_torn"), 0);
	finish();
}

static struct rect random_area(void)
{
	struct rect all = scene_all(&scene), area;

	area.width = all.width / 2 + ktap_below(all.width / 2 + 1);
	area.height = all.height / 2 + ktap_below(all.height / 2 + 1);
	area.x = ktap_below(all.width - area.width + 1);
	area.y = ktap_below(all.height - area.height + 1);

	return area;
}

static void random_motion(unsigned int width, unsigned int height, unsigned int rotation,
			  u32 transfer_ns)
{
	prepare_motion(width, height);
	scene.host.transfer_ns = transfer_ns;
	if (rotation)
		scene_turn(&scene, rotation);
	boot();
	for (int round = 0; round < 6; round++) {
		draw_random(4);
		begin_motion();
		for (int frame = ktap_below(8); frame; frame--) {
			if (!ktap_below(3))
				heavy_frame();
			else if (ktap_below(2))
				film(random_area(), 3);
			draw_random(1);
			if (!ktap_below(3))
				refine();
		}
		CHECK_EQ(scene_check(&scene), 0);
		rest();
	}
	CHECK(no_symptoms());
	finish_motion();
	ktap_result("random motion of %ux%u, turned by %u, %u ns a transfer", width, height,
		    rotation, transfer_ns);
}

static void nothing_in_sight_is_written_on_a_module(void)
{
	prepare(800, 480);
	scene.host.config.lossy = true;
	eve_host_set_pi(&scene.host, 5);
	boot();
	for (int frames = 0; frames < 3; frames++) {
		u64 scanned, midframe;

		heavy_frame();
		scanned = scene_count(&scene, "scanned_writes");
		midframe = scene_count(&scene, "midframe_changes");
		for (int i = 0; i <= frames; i++)
			heavy_frame();
		CHECK(scene_lossy(&scene));
		rest();
		CHECK_EQ(scene_count(&scene, "scanned_writes"), scanned);
		CHECK_EQ(scene_count(&scene, "midframe_changes"), midframe);
		CHECK_EQ(scene_count(&scene, "astc_left"), frames + 1);
	}
	finish_motion();
}

static void boot_large(unsigned int width, unsigned int height, unsigned int rotation)
{
	prepare(width, height);
	scene.host.config.lossy = true;
	if (rotation)
		scene_turn(&scene, rotation);
	CHECK(eve_update_can_be_lossy(&scene.host.config));
	boot();
}

/* There are 76 spare slots, and a layer takes 70. */
static void a_large_panel_borrows_hidden_rows(void)
{
	u64 scanned, swaps;

	boot_large(800, 560, 0);
	heavy_frame();
	scanned = scene_count(&scene, "scanned_writes");
	swaps = scene_count(&scene, "astc_swaps");
	film(scene_all(&scene), 4);
	expect_lossy(scene_all(&scene));
	CHECK_EQ(scene_count(&scene, "astc_swaps") - swaps, 4);
	CHECK_EQ(scene_count(&scene, "scanned_writes"), scanned);

	/* The rows that were lent are the first to rest. */
	film((struct rect){ 0, 320, 800, 240 }, 24);
	expect_lossy((struct rect){ 0, 320, 800, 240 });
	rest();

	/* No row is hidden now, so a frame has to be shown in parts. */
	film((struct rect){ 16, 0, 784, 560 }, 3);
	expect_exact();
	CHECK(scene_lossy(&scene));
	rest();
	finish_motion();
}

/* A slot that a piece has left is still drawn until the swap. */
static void a_borrowed_row_waits_for_the_swap(void)
{
	boot_large(800, 560, 0);
	for (int frames = 3; frames < 6; frames++) {
		film(scene_all(&scene), frames);
		eve_update_set_limits(scene.host.updater,
				      &(struct eve_update_limits){ .no_lossy = true });
		heavy_frame();
		expect_exact();
		eve_update_set_limits(scene.host.updater, &(struct eve_update_limits){});
	}
	finish_motion();
}

static void a_stall_gives_borrowed_rows_back(void)
{
	boot_large(800, 560, 0);
	film(scene_all(&scene), 4);
	CHECK_EQ(scene.host.model->ops->fault(scene.host.model, "copro-hang", 0), 0);
	CHECK_EQ(scene_check(&scene), 0);
	film((struct rect){ 0, 0, 800, 555 }, 1);
	CHECK_EQ(take_symptom(EVE_STALL), 1);
	expect_exact();
	rest();
	finish_motion();
}

/* Scroll bands of the picture, which scatters its slots and makes a long list. */
static void scatter(void)
{
	struct rect all = scene_all(&scene);

	for (int y = 0; y + 40 <= all.height; y += 40) {
		scene_scroll(&scene, (struct rect){ 0, y, all.width, 40 }, 0, -9);
		flush();
	}
}

/* The model counts the clocks of each line. These cross every band, and every row beneath. */
static void both_layers_fit_into_a_turned_line(void)
{
	for (int rotation = 90; rotation <= 270; rotation += 180) {
		boot_large(800, 480, rotation);
		if (rotation == 270)
			scatter();
		film((struct rect){ 32, 0, 448, 800 }, 3);
		expect_exact();
		if (rotation == 90)
			expect_lossy((struct rect){ 32, 0, 448, 800 });
		else
			CHECK_RANGE(scene.lossy.height, 600, 799);
		film(scene_all(&scene), 2);
		expect_lossy(scene_all(&scene));
		rest();
		finish_motion();
	}
}

static void only_what_moves_is_lossy(void)
{
	for (int rotation = 0; rotation < 360; rotation += rotation ? 180 : 90) {
		prepare_motion(250, 262);
		if (rotation)
			scene_turn(&scene, rotation);
		boot();
		film((struct rect){ 27, 45, 170, 150 }, 3);
		expect_lossy((struct rect){ 24, 40, 176, 160 });
		rest();
		finish_motion();
	}
}

/* The second counter touches the film, and changes less often. */
static void counters_beside_a_film_are_exact(void)
{
	const struct rect area = { 64, 0, 192, 128 };

	prepare_motion(256, 128);
	boot();
	film(area, 2);
	for (int i = 0; i < 9; i++) {
		scene_noise(&scene, (struct rect){ 4, 50, 24, 12 });
		if (i % 3 == 2)
			scene_noise(&scene, (struct rect){ 48, 90, 16, 12 });
		film(area, 1);
		expect_lossy(area);
	}
	finish_motion();
}

static void a_hole_in_a_film_is_exact(void)
{
	prepare_motion(256, 160);
	boot();
	for (int i = 0; i < 3; i++) {
		scene_noise(&scene, (struct rect){ 0, 0, 256, 56 });
		scene_noise(&scene, (struct rect){ 0, 56, 72, 48 });
		scene_noise(&scene, (struct rect){ 168, 56, 88, 48 });
		film((struct rect){ 0, 104, 256, 56 }, 1);
	}
	expect_exact();
	CHECK_EQ(scene.lossy_blocks, (256 * 160 - 96 * 48) / 64);
	finish_motion();
}

static void a_page_scrolls_beside_a_film(void)
{
	const struct rect area = { 0, 0, 256, 112 }, page = { 0, 144, 256, 176 };
	u64 scrolled;

	prepare_motion(256, 320);
	boot();
	film(area, 2);
	scrolled = stat_of("pixels_scrolled");
	for (int i = 0; i < 40; i++) {
		scene_scroll(&scene, page, 0, -2);
		scene_noise(&scene, (struct rect){ 0, 318, 256, 2 });
		film(area, 1);
	}
	expect_lossy(area);
	CHECK_RANGE(stat_of("pixels_scrolled") - scrolled, 40 * 256 * 160, 40 * 256 * 176);
	rest();
	finish_motion();
}

static void lone_updates_are_exact(void)
{
	prepare_motion(256, 128);
	boot();
	for (int i = 0; i < 4; i++) {
		heavy_frame();
		expect_exact();
	}
	CHECK_EQ(stat_of("frames_lossy"), 0);
	finish();
}

static void what_keeps_up_is_exact_even_after_a_slow_frame(void)
{
	prepare_motion(256, 128);
	boot();
	heavy_frame();
	for (int i = 0; i < 20; i++) {
		scene_scroll(&scene, scene_all(&scene), 0, -8);
		scene_noise(&scene, (struct rect){ 0, 120, 256, 8 });
		flush();
	}
	heavy_frame();
	scene_noise(&scene, (struct rect){ 40, 40, 8, 16 });
	flush();
	heavy_frame();
	scene_fill(&scene, scene_all(&scene), 0x1234);
	flush();
	CHECK_EQ(stat_of("frames_lossy"), 0);
	finish();
}

/* The last estimate of the film stands for 150 ms, and its tiles are held for 280 more. */
static void a_scroll_does_not_prolong_motion(void)
{
	prepare_motion(256, 128);
	boot();
	begin_motion();
	for (u64 start = scene_now(&scene); scene_now(&scene) - start < 450 * NSEC_PER_MSEC;) {
		scene_scroll(&scene, scene_all(&scene), 0, -3);
		flush();
	}
	CHECK(!scene_lossy(&scene));
	expect_exact();
	finish_motion();
}

/* Stands for the encoder's time on a slow CPU, which passes in each wait for a message. */
static int slow_finish_write(struct eve_io *io)
{
	io->ops->sleep(io, 100000);

	return scene.host.write_status;
}

static void a_slow_encoder_is_left_out(void)
{
	struct eve_io_ops ops;

	prepare_motion(256, 128);
	ops = *scene.host.io.ops;
	ops.finish_write = slow_finish_write;
	scene.host.io.ops = &ops;
	boot();
	for (int i = 0; i < 12; i++)
		heavy_frame();
	CHECK_RANGE(stat_of("frames_lossy"), 1, 2);
	expect_exact();
	finish_motion();
}

static void blocks_that_repeat_are_not_sent(void)
{
	const struct rect window = { 0, 0, 64, 320 };
	u64 before;

	prepare_motion(256, 320);
	boot();
	film(window, 4);
	before = scene.host.model->bytes;
	film(window, 6);
	CHECK_RANGE((scene.host.model->bytes - before) / 6, 1, 64 * 320 / 4 * 12 / 10);
	expect_lossy(window);
	finish_motion();
}

static void scattered_slots_will_do(void)
{
	boot_large(800, 480, 0);
	scatter();
	film(scene_all(&scene), 2);
	expect_lossy(scene_all(&scene));
	rest();
	finish_motion();
}

static void damage_heals_during_motion(void)
{
	prepare_motion(256, 128);
	set("astc_strict", 0);
	boot();
	begin_motion();
	for (u32 address = 0; address < 256 * 512; address += 500)
		CHECK_EQ(scene.host.model->ops->fault(scene.host.model, "corrupt", address), 0);
	CHECK(scene_wrong_pixels(&scene));

	/* The lower part stands still, so only a check can have it sent again. */
	for (int i = 0; i < 8; i++) {
		scene_noise(&scene, (struct rect){ 0, 0, 256, 96 });
		flush();
		CHECK_EQ(scene_check(&scene), 0);
	}
	CHECK(scene_lossy(&scene));
	expect_exact();
	CHECK(take_symptom(EVE_WRONG_LOSSY));
	rest();
	finish_motion();
}

static void a_stall_ends_in_the_exact_picture(void)
{
	const struct rect area = { 0, 0, 160, 128 };

	prepare_motion(256, 128);
	boot();
	film(area, 6);
	CHECK(scene_lossy(&scene));
	CHECK_EQ(scene.host.model->ops->fault(scene.host.model, "copro-hang", 0), 0);
	scene_fill(&scene, (struct rect){ 192, 0, 64, 128 }, 0);
	film(area, 1);
	CHECK_EQ(take_symptom(EVE_STALL), 1);
	CHECK(!scene_lossy(&scene));
	expect_exact();
	finish_motion();
}

static void half_size_ends_motion(void)
{
	prepare_motion(512, 256);
	boot();
	begin_motion();
	scene_set_scale(&scene, 2);
	for (int i = 0; i < 3; i++) {
		heavy_frame();
		CHECK(!scene_lossy(&scene));
	}
	expect_exact();
	finish_motion();
}

static void the_proof_follows_size_and_rotation(void)
{
	for (int i = 0; i < 12; i++) {
		enum eve_proof proof = EVE_PROOF_WRONG;

		prepare_motion(128 + i % 2 * 8, 96 + i / 2 % 2 * 8);
		if (i / 4)
			scene_turn(&scene, i / 4 * 180 - 90);
		boot();
		CHECK_EQ(eve_update_prove_lossy(scene.host.updater, &proof), 0);
		CHECK_EQ(proof, EVE_PROOF_PASSED);
		finish();
	}
}

int main(void)
{
	random_motion(256, 128, 0, 0);
	random_motion(256, 128, 0, 100000);
	random_motion(203, 149, 0, 100000);
	random_motion(264, 120, 90, 100000);
	random_motion(250, 136, 270, 0);
	RUN(nothing_in_sight_is_written_on_a_module);
	RUN(a_large_panel_borrows_hidden_rows);
	RUN(a_borrowed_row_waits_for_the_swap);
	RUN(a_stall_gives_borrowed_rows_back);
	RUN(both_layers_fit_into_a_turned_line);
	RUN(only_what_moves_is_lossy);
	RUN(counters_beside_a_film_are_exact);
	RUN(a_hole_in_a_film_is_exact);
	RUN(a_page_scrolls_beside_a_film);
	RUN(lone_updates_are_exact);
	RUN(what_keeps_up_is_exact_even_after_a_slow_frame);
	RUN(a_scroll_does_not_prolong_motion);
	RUN(a_slow_encoder_is_left_out);
	RUN(blocks_that_repeat_are_not_sent);
	RUN(scattered_slots_will_do);
	RUN(damage_heals_during_motion);
	RUN(a_stall_ends_in_the_exact_picture);
	RUN(half_size_ends_motion);
	RUN(the_proof_follows_size_and_rotation);

	return ktap_done();
}
