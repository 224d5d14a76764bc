// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lossy frames in the EVE update path: when they are used, that each is just
 * what the encoder made and never tears, and that the exact picture comes back.
 */

#include "planner-checks.h"

/* On this bus a small picture is as slow as a module's on a fast one. */
#define SLOW_HZ		8000000

static void prepare_motion(unsigned int width, unsigned int height)
{
	prepare(width, height);
	scene.host.config.motion = true;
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
			if (ktap_below(2))
				heavy_frame();
			draw_random(1);
			if (scene_lossy(&scene) && !ktap_below(3))
				CHECK_EQ(eve_update_refine(scene.host.updater, &scene.update), 0);
		}
		CHECK_EQ(scene_check(&scene), 0);
		rest();
	}
	CHECK(no_symptoms());
	finish_motion();
	ktap_result("random motion of %ux%u, turned by %u, %u ns a transfer", width, height,
		    rotation, transfer_ns);
}

/* Here the third buffer lies over rows of the exact picture. */
static void nothing_in_sight_is_written_on_a_module(void)
{
	prepare(800, 480);
	scene.host.config.motion = true;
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

/* With only 75 spare slots, the second buffer lies over rows too, and is sent in no time. */
static void the_exact_picture_is_kept_until_it_is_out_of_sight(void)
{
	u64 scanned;

	prepare(800, 560);
	scene.host.config.motion = true;
	boot();
	for (int i = 0; i < 3; i++) {
		heavy_frame();
		scanned = scene_count(&scene, "scanned_writes");
		heavy_frame();
		for (int frame = 0; frame < 4; frame++) {
			scene_noise(&scene, (struct rect){ 0, 0, 8, 8 });
			flush();
		}
		rest();
		CHECK_EQ(scene_count(&scene, "scanned_writes"), scanned);
	}
	finish_motion();
}

static void what_stands_still_is_in_the_first_lossy_frame(void)
{
	prepare_motion(256, 128);
	boot();
	heavy_frame();
	scene_noise(&scene, (struct rect){ 0, 0, 256, 96 });
	flush();
	CHECK(scene_lossy(&scene));
	expect_exact();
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

static void a_scroll_does_not_prolong_motion(void)
{
	prepare_motion(256, 128);
	boot();
	begin_motion();
	for (int i = 0; i < 12; i++) {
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
	const struct rect window = { 0, 0, 256, 80 };
	u64 before;

	prepare_motion(256, 320);
	boot();
	begin_motion();
	before = scene.host.model->bytes;
	for (int i = 0; i < 6; i++) {
		scene_noise(&scene, window);
		flush();
	}
	CHECK(scene_lossy(&scene));
	CHECK_RANGE((scene.host.model->bytes - before) / 6, 1, 256 * 320 / 4 * 4 / 10);
	expect_exact();
	finish_motion();
}

/* Scroll bands of a module's picture until its spare slots are scattered. */
static void scattered_slots_are_gathered(void)
{
	prepare(800, 480);
	scene.host.config.motion = true;
	boot();
	for (int y = 0; y < 480; y += 30) {
		scene_scroll(&scene, (struct rect){ 0, y, 800, 30 }, 0, -9);
		flush();
	}
	expect_exact();
	heavy_frame();
	heavy_frame();
	CHECK(!scene_lossy(&scene));
	heavy_frame();
	CHECK(scene_lossy(&scene));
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
	CHECK(take_symptom(EVE_WRONG_IN_MOTION));
	rest();
	finish_motion();
}

static void a_stall_ends_in_the_exact_picture(void)
{
	prepare_motion(256, 128);
	boot();
	begin_motion();
	CHECK_EQ(scene.host.model->ops->fault(scene.host.model, "copro-hang", 0), 0);
	scene_noise(&scene, (struct rect){ 0, 0, 256, 96 });
	flush();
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
		bool proven = false;

		prepare_motion(128 + i % 2 * 8, 96 + i / 2 % 2 * 8);
		if (i / 4)
			scene_turn(&scene, i / 4 * 180 - 90);
		boot();
		CHECK_EQ(eve_update_prove_motion(scene.host.updater, &proven), 0);
		CHECK(proven);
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
	RUN(the_exact_picture_is_kept_until_it_is_out_of_sight);
	RUN(what_stands_still_is_in_the_first_lossy_frame);
	RUN(lone_updates_are_exact);
	RUN(what_keeps_up_is_exact_even_after_a_slow_frame);
	RUN(a_scroll_does_not_prolong_motion);
	RUN(a_slow_encoder_is_left_out);
	RUN(blocks_that_repeat_are_not_sent);
	RUN(scattered_slots_are_gathered);
	RUN(damage_heals_during_motion);
	RUN(a_stall_ends_in_the_exact_picture);
	RUN(half_size_ends_motion);
	RUN(the_proof_follows_size_and_rotation);

	return ktap_done();
}
