// SPDX-License-Identifier: GPL-2.0-only
/*
 * The EVE update path on a Raspberry Pi's bus, where transfers cost much and the
 * clock changes, and with the picture on its side.
 */

#include "planner-checks.h"

static void boot_pi(unsigned int pi, unsigned int width, unsigned int height)
{
	prepare(width, height);
	eve_host_set_pi(&scene.host, pi);
	boot();
}

/* Draw the picture. Returns the transactions that took. */
static u64 transactions(void)
{
	u64 before = scene.host.model->transactions;

	draw();

	return scene.host.model->transactions - before;
}

/* Short pieces of the picture appear again elsewhere, as words do. */
static void quote(unsigned int count)
{
	struct rect all = scene_all(&scene);

	while (count--)
		memmove(scene_at(&scene, ktap_below(all.width - 40), ktap_below(all.height)),
			scene_at(&scene, ktap_below(all.width - 40), ktap_below(all.height)), 80);
}

static void random_frames(unsigned int pi, unsigned int profile, unsigned int width)
{
	prepare(width, 128);
	eve_host_set_pi(&scene.host, pi);
	set("profile", profile);
	boot();
	for (int i = 0; i < 60; i++) {
		scene_edit(&scene);
		quote(ktap_below(200));
		draw();
	}
	CHECK_EQ(scene_check(&scene), 0);
	CHECK_EQ(!stat_of("runs_in_bursts"), width % 2);
	CHECK_EQ(stat_of("spi_timings"), 1);
	CHECK(no_symptoms());
	finish();
	ktap_result("random frames %u wide on a Pi %u, profile %u", width, pi, profile);
}

static void times_short_and_long_transfers(void)
{
	boot_pi(4, 64, 32);
	CHECK_RANGE(stat_of("spi_bytes_per_s"), 3440000, 3500000);
	CHECK_RANGE(stat_of("spi_transaction_ns"), 3500, 4200);
	CHECK_RANGE(stat_of("spi_long_transaction_ns"), 33000, 35000);
	finish();

	boot_pi(5, 64, 32);
	CHECK_RANGE(stat_of("spi_bytes_per_s"), 3100000, 3150000);
	CHECK_RANGE(stat_of("spi_transaction_ns"), 25000, 27000);
	CHECK_RANGE(stat_of("spi_long_transaction_ns"), 25000, 27000);
	finish();
}

static void times_the_bus_again_when_it_changes(void)
{
	static const u32 clocks[] = { 11111111, 27777777 };

	boot_pi(4, 256, 128);
	for (int i = 0; i < ARRAY_SIZE(clocks); i++) {
		scene.host.hz = clocks[i];
		for (int frame = 0; frame < 25; frame++) {
			scene_noise(&scene, scene_all(&scene));
			draw();
		}
		CHECK_RANGE(stat_of("spi_bytes_per_s"), clocks[i] / 8 * 0.97, clocks[i] / 8 * 1.03);
		CHECK_EQ(stat_of("spi_timings"), 2 + i);
	}
	finish();
}

static void joins_rows(void)
{
	boot_pi(5, 256, 128);
	scene_noise(&scene, (struct rect){ 3, 0, 250, 128 });
	CHECK_RANGE(transactions(), 1, 8);
	finish();
}

static void sends_short_runs_in_bursts(void)
{
	boot_pi(5, 256, 128);
	for (int x = 0; x < 256; x += 64)
		scene_noise(&scene, (struct rect){ x, 0, 8, 128 });
	CHECK_RANGE(transactions(), 1, 40);
	finish();
}

static void copies_what_was_sent_before(void)
{
	boot_pi(5, 256, 128);
	scene_noise(&scene, (struct rect){ 20, 0, 100, 1 });
	for (int y = 2; y < 128; y += 2)
		memcpy(scene_at(&scene, 1 + y, y), scene_at(&scene, 20, 0), 200);
	CHECK_RANGE(draw(), 1, 64 * 200 / 2);
	finish();
}

static void turned_frames(unsigned int rotation, unsigned int centre)
{
	const struct rect page = { 0, 20, 120, 236 };

	prepare(256, 120);
	scene_turn(&scene, rotation);
	set("sample_centre", centre);
	boot();

	scene_scroll(&scene, page, 0, -7);
	scene_noise(&scene, (struct rect){ 0, 249, 120, 7 });
	CHECK_RANGE(draw(), 1, 7 * 240 + 400);
	CHECK_EQ(stat_of("pixels_copied"), 0);

	draw_random(30);
	scene_set_scale(&scene, 2);
	scene_noise(&scene, scene_all(&scene));
	draw_random(5);
	finish();
	ktap_result("frames turned by %u, sampled at the %s", rotation, centre ? "centre" : "corner");
}

/* Every strip crosses every line of the glass, and the model counts the line's clocks. */
static void the_longest_turned_list_fits_a_line(void)
{
	prepare(800, 48);
	scene_turn(&scene, 90);
	boot();
	for (int y = 0; y + 24 <= 800; y += 25) {
		scene_scroll(&scene, (struct rect){ 0, y, 48, 24 }, 0, -1);
		draw();
	}
	CHECK(eve_update_can_turn(800, 480, 816 * 3));
	CHECK(!eve_update_can_turn(800, 480, 816));
	finish();
}

int main(void)
{
	for (int i = 0; i < 4; i++)
		random_frames(4 + i % 2, i / 2, 256);
	random_frames(5, 0, 203);
	RUN(times_short_and_long_transfers);
	RUN(times_the_bus_again_when_it_changes);
	RUN(joins_rows);
	RUN(sends_short_runs_in_bursts);
	RUN(copies_what_was_sent_before);
	for (int i = 0; i < 4; i++)
		turned_frames(i % 2 ? 270 : 90, i / 2);
	RUN(the_longest_turned_list_fits_a_line);

	return ktap_done();
}
