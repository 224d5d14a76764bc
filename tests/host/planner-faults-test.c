// SPDX-License-Identifier: GPL-2.0-only
/*
 * The EVE update path on a chip or a bus that fails.
 */

#include "planner-checks.h"

#define CHECKS_A_SECOND		(1000 / EVE_CHECK_MS)

static void fault(const char *name, u32 arg)
{
	CHECK_EQ(scene.host.model->ops->fault(scene.host.model, name, arg), 0);
}

static void pass_ms(unsigned int ms)
{
	scene.host.io.ops->sleep(&scene.host.io, ms * 1000);
}

static u64 repairs(void)
{
	return stat_of("recovered_pixels") + stat_of("recovered_coprocessor");
}

/* Returns the number of corrupt bands and stalls that the checks find. */
static int run_checks(unsigned int count)
{
	u64 before = repairs();

	while (count--) {
		pass_ms(EVE_CHECK_MS);
		CHECK_MSG(!scene_check(&scene), "%s", eve_update_error(scene.host.updater));
	}

	return repairs() - before;
}

/* A frame that needs a new list, copies and fills. */
static void edit_for_commands(void)
{
	struct rect all = scene_all(&scene);

	scene_noise(&scene, (struct rect){ 0, all.height / 2 - 3, all.width, 3 });
	scene_scroll(&scene, (struct rect){ 0, 0, all.width, all.height / 2 }, 0, -3);
	scene_text(&scene, (struct rect){ 0, all.height / 2, all.width, all.height / 2 },
		   1 + ktap_below(0xfffe));
	scene_text(&scene, (struct rect){ 0, all.height / 2 - 3, all.width, 3 }, 0xffff);
}

static void failed_self_test_falls_back(void)
{
	u64 commands;

	prepare(256, 128);
	set("memcpy_broken", 1);
	boot();
	CHECK_EQ(scene_restart(&scene), 0);
	commands = scene_count(&scene, "copro_commands");
	draw_random(10);
	CHECK_EQ(scene_count(&scene, "copro_commands"), commands);
	CHECK_EQ(stat_of("planner"), 0);
	CHECK(take_symptom(EVE_COPY_UNPROVEN) && no_symptoms());

	/* The CRC has passed its own test, and is still used. A start puts row y in slot y. */
	CHECK_EQ(scene_restart(&scene), 0);
	CHECK_EQ(run_checks(2), 0);
	fault("corrupt", 100 * 512 + 511);
	CHECK_EQ(scene_wrong_pixels(&scene), 1);
	CHECK_EQ(run_checks(CHECKS_A_SECOND), 1);
	expect_exact();
	finish();
}

static void boot_with_a_dead_coprocessor(unsigned int width, unsigned int height)
{
	prepare(width, height);
	boot();
	fault("copro-hang", 1);
	CHECK_EQ(scene_restart(&scene), 0);
}

static void survives_a_stall(const char *name, u32 arg, unsigned int scale)
{
	prepare(256, 128);
	boot();
	scene_set_scale(&scene, scale);
	scene_noise(&scene, scene_all(&scene));
	draw();

	fault(name, arg);
	edit_for_commands();
	draw();
	CHECK_EQ(stat_of("recovered_coprocessor"), 1);
	CHECK_EQ(take_symptom(EVE_STALL), 1);
	CHECK_EQ(run_checks(CHECKS_A_SECOND), 0);

	fault(name, arg);
	CHECK_EQ(run_checks(CHECKS_A_SECOND), 1);
	CHECK_EQ(stat_of("recovered_coprocessor"), 2);
	draw_random(5);
	CHECK_EQ(stat_of("planner"), 1);
	finish();
	ktap_result("%s %u at scale %u", name, arg, scale);
}

/* At 55 commands a row, the FIFO fills up in the middle of one. */
static void never_overruns_the_fifo(void)
{
	u64 before;
	int x, y;

	prepare(55 * 32, 10);
	boot();
	for (y = 0; y < 10; y++)
		for (x = 0; x < 55; x++)
			scene_fill(&scene, (struct rect){ x * 32, y, 32, 1 }, (x + y) % 2 * 0xffff);
	fault("copro-hang", 0);
	before = stat_of("bytes_commands");
	draw();
	/* One more command tests the restart. */
	CHECK_RANGE(stat_of("bytes_commands") - before, 4000 + 16, 4092 + 16);
	finish();
}

static void reports_a_hang_that_outlasts_a_restart(void)
{
	prepare(256, 128);
	boot();
	for (int lasting = 0; lasting < 2; lasting++) {
		fault("copro-hang", lasting);
		edit_for_commands();
		draw();
		CHECK_EQ(take_symptom(EVE_STALL), 1);
		CHECK_EQ(take_symptom(EVE_HANG), lasting);
	}
	finish();
}

static void tells_bad_writes_from_bad_copies(void)
{
	const struct eve_update_limits limits = { .no_copies = true };

	prepare(256, 128);
	boot();
	fault("corrupt", 1000);
	run_checks(CHECKS_A_SECOND);
	CHECK(take_symptom(EVE_WRONG_CRC) == 1 && no_symptoms());

	eve_update_set_limits(scene.host.updater, &limits);
	fault("corrupt", 1000);
	run_checks(CHECKS_A_SECOND);
	CHECK(take_symptom(EVE_BAD_WRITE) == 1 && no_symptoms());
	expect_exact();
	finish();
}

static void draws_despite_a_dead_coprocessor(void)
{
	boot_with_a_dead_coprocessor(256, 128);
	expect_exact();
	draw_random(3);
	CHECK(take_symptom(EVE_CRC_UNPROVEN) && no_symptoms());
	CHECK_EQ(scene_restart(&scene), 0);

	/* Without a working CRC, the picture is read back. */
	fault("corrupt", 100 * 512 + 511);
	CHECK_EQ(scene_wrong_pixels(&scene), 1);
	CHECK_EQ(run_checks(30), 1);
	expect_exact();
	finish();
}

/* Three frames pass between two checks, so those always meet the same buffer. */
static void reads_hidden_buffers_back(void)
{
	int i, found = 0;

	boot_with_a_dead_coprocessor(256, 128);
	scene_set_scale(&scene, 2);
	for (i = 0; i < 3 * 30; i++) {
		if (i == 3)
			fault("corrupt", (64 + 30) * 256);
		scene_noise(&scene, (struct rect){ 0, 0, 8, 1 });
		CHECK_EQ(scene_flush(&scene), 0);
		if (i % 3 == 2 && !found)
			found = run_checks(1);
		if (found)
			expect_exact();
	}
	CHECK_EQ(found, 1);
	finish();
}

/* The thousandths of the bus that go to checking a picture that is right. */
static u64 share_of_checks(void)
{
	const unsigned int seconds = 4;
	u64 before;

	run_checks(CHECKS_A_SECOND);
	before = scene.host.model->bytes;
	CHECK_EQ(run_checks(seconds * CHECKS_A_SECOND), 0);

	return DIV_ROUND_UP((scene.host.model->bytes - before) * 8000,
			    seconds * min(scene.host.hz, scene.host.read_hz));
}

static void reads_back_within_its_share(void)
{
	boot_with_a_dead_coprocessor(256, 128);
	CHECK_RANGE(share_of_checks(), 6, 9);
	/* Reads have been slowed, and the update path is not told. */
	scene.host.hz = 3000000;
	CHECK_RANGE(share_of_checks(), 6, 9);
	finish();
}

static void checks_cheaply(u32 hz, u32 crc_slowdown)
{
	prepare(800, 480);
	scene.host.hz = hz;
	set("crc_slowdown", crc_slowdown);
	boot();
	CHECK_RANGE(share_of_checks(), 1, hz < 10000000 ? 2 : 1);
	finish();
	ktap_result("checks are cheap at %u Hz, with a CRC %u times as slow", hz, crc_slowdown);
}

static void repairs_any_byte_within_a_second(void)
{
	unsigned int i;
	u64 before;

	prepare(800, 480);
	boot();
	CHECK_EQ(run_checks(CHECKS_A_SECOND), 0);

	for (i = 0; i < 3; i++) {
		fault("corrupt", i == 2 ? ktap_below(768000) : i * 767999);
		CHECK_EQ(scene_wrong_pixels(&scene), 1);
		before = scene.host.model->bytes;
		CHECK_EQ(run_checks(CHECKS_A_SECOND), 1);
		CHECK_RANGE(scene.host.model->bytes - before, 1600, 32000);
		expect_exact();
	}
	CHECK_EQ(stat_of("recovered_pixels"), 3);
	finish();
}

/* A window jumps between top and bottom, in each rhythm that repeats every second. */
static void catches_damage_that_moves(void)
{
	const struct rect window = { 16, 0, 128, 24 }, pane = { 16, 0, 128, 128 };
	unsigned int rhythm, i;

	prepare(256, 128);
	boot();
	for (rhythm = 0; rhythm < 1 << CHECKS_A_SECOND; rhythm++) {
		bool low = false;

		scene_fill(&scene, pane, 0);
		scene_noise(&scene, window);
		draw();
		run_checks(CHECKS_A_SECOND);

		fault("corrupt", 10 * 512 + 150);
		for (i = 0; i < CHECKS_A_SECOND; i++) {
			if (low != (rhythm >> i & 1)) {
				low = !low;
				scene_scroll(&scene, pane, 0, low ? 104 : -104);
				scene_fill(&scene, (struct rect){ 16, low ? 0 : 104, 128, 24 }, 0);
				CHECK_EQ(scene_flush(&scene), 0);
			}
			run_checks(1);
		}
		expect_exact();
	}
	CHECK_EQ(stat_of("recovered_pixels"), rhythm);
	finish();
}

/* Whole frames on a slow bus keep the checks this far apart. */
static void late_checks_do_more(void)
{
	unsigned int y;

	prepare(256, 128);
	boot();
	for (y = 0; y < 128; y += 32) {
		fault("corrupt", y * 512);
		pass_ms(1000 - EVE_CHECK_MS);
		CHECK_EQ(run_checks(1), 1);
		expect_exact();
	}
	finish();
}

/* The FIFO is full of CRCs that were right, when a command for it goes astray. */
static void trusts_no_old_crc(void)
{
	int i;

	/* With all three buffers in use, each check starts with a command. */
	prepare(64, 32);
	boot();
	scene_set_scale(&scene, 2);
	for (i = 0; i < 3; i++) {
		scene_noise(&scene, scene_all(&scene));
		draw();
	}
	CHECK_EQ(run_checks(300), 0);
	scene.host.flip_in = 2;
	CHECK_EQ(run_checks(1), 1);
	CHECK_EQ(run_checks(CHECKS_A_SECOND), 0);
	scene_free(&scene);
}

/* A co-processor defect that the self-test did not find. */
static void repairs_without_commands(unsigned int scale)
{
	int y;

	prepare(256, 128);
	boot();
	scene_set_scale(&scene, scale);
	draw();
	set("memcpy_broken", 1);
	for (y = 0; y < 64; y++)
		scene_fill(&scene, (struct rect){ 0, y, 128 - y % 4 * 16, 1 }, 0x1234);
	CHECK_EQ(scene_flush(&scene), 0);
	CHECK(scene_wrong_pixels(&scene));
	CHECK(run_checks(CHECKS_A_SECOND));
	expect_exact();
	CHECK_EQ(run_checks(CHECKS_A_SECOND), 0);
	finish();
	ktap_result("a repair uses no commands, at scale %u", scale);
}

static void repairs_the_list_within_a_second(void)
{
	/* An empty list to RAM_DL, and 2 to REG_DLSWAP. */
	static const u8 stray[] = { 0xb0, 0, 0, 0, 0, 0, 0, 0, 0xb0, 0x20, 0x54, 2, 0, 0, 0 };
	static const u16 lengths[] = { 7, 7 };

	prepare(256, 128);
	boot();
	memcpy(scene.host.io.buffer, stray, sizeof(stray));
	CHECK_EQ(scene.host.io.ops->write(&scene.host.io, lengths, 2), 0);
	CHECK(scene_wrong_pixels(&scene));
	run_checks(CHECKS_A_SECOND);
	expect_exact();
	scene_free(&scene);
}

/* The bit may be in a pixel, an address, a command or the list. */
static void repairs_flipped_bits(void)
{
	int round, corrupt = 0;

	prepare(256, 128);
	boot();
	for (round = 0; round < 60; round++) {
		edit_for_commands();
		scene.host.flip_in = 1 + ktap_below(round % 2 ? 400 : 4000);
		if (scene_flush(&scene))
			CHECK_EQ(scene_restart(&scene), 0);
		scene.host.flip_in = 0;
		corrupt += !!scene_wrong_pixels(&scene);

		/* Stray writes to registers are for the rest of the driver to repair. */
		eve_host_set_up(&scene.host);
		run_checks(CHECKS_A_SECOND);
		expect_exact();
	}
	CHECK_RANGE(corrupt, 20, 60);
	scene_free(&scene);
}

static void reports_each_bus_error(void)
{
	unsigned long at;

	prepare(256, 128);
	boot();
	for (at = 1; !scene.host.fail_in; at += 1 + at / 4) {
		int ret;

		scene.host.fail_in = at;
		ret = scene_restart(&scene);
		edit_for_commands();
		ret = ret ?: scene_flush(&scene) ?: scene_check(&scene);
		CHECK_EQ(ret, scene.host.fail_in ? 0 : -EIO);
		if (!ret)
			break;

		CHECK(strstr(eve_update_error(scene.host.updater), "SPI"));
		CHECK_EQ(scene_restart(&scene), 0);
		expect_exact();
	}
	CHECK(no_symptoms());
	scene_free(&scene);
}

static void does_not_wait_for_a_silent_chip(void)
{
	u64 before;

	prepare(256, 128);
	boot();
	scene.host.model->ops->power(scene.host.model, false);
	before = scene.host.model->now;
	edit_for_commands();
	CHECK_EQ(scene_flush(&scene), 0);
	CHECK(take_symptom(EVE_STALL));
	CHECK_EQ(scene_restart(&scene), 0);
	CHECK(take_symptom(EVE_UNREADABLE));
	CHECK_RANGE(scene.host.model->now - before, 1, 2 * NSEC_PER_SEC);
	scene_free(&scene);
}

static void refuses_an_oversized_panel(void)
{
	prepare(2048, 16);
	CHECK_EQ(eve_host_boot(&scene.host), -EINVAL);
	scene_free(&scene);
}

int main(void)
{
	RUN(failed_self_test_falls_back);
	survives_a_stall("copro-fault", 0, 1);
	survives_a_stall("copro-fault", 1, 1);
	survives_a_stall("copro-hang", 0, 1);
	survives_a_stall("copro-fault", 1, 2);
	RUN(never_overruns_the_fifo);
	RUN(reports_a_hang_that_outlasts_a_restart);
	RUN(tells_bad_writes_from_bad_copies);
	RUN(draws_despite_a_dead_coprocessor);
	RUN(reads_hidden_buffers_back);
	RUN(reads_back_within_its_share);
	checks_cheaply(2000000, 1);
	checks_cheaply(30000000, 100);
	RUN(repairs_any_byte_within_a_second);
	RUN(catches_damage_that_moves);
	RUN(late_checks_do_more);
	RUN(trusts_no_old_crc);
	repairs_without_commands(1);
	repairs_without_commands(2);
	RUN(repairs_the_list_within_a_second);
	RUN(repairs_flipped_bits);
	RUN(reports_each_bus_error);
	RUN(does_not_wait_for_a_silent_chip);
	RUN(refuses_an_oversized_panel);

	return ktap_done();
}
