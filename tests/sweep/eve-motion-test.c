// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lossy frames through the whole EVE driver: the proof at the start, the motion
 * parameter, and the way back to the exact picture.
 */

#include "fixture.h"

#define PI_5		"spi_clock=200000000 spi_transfer_ns=25000 spi_dma_ns=0 spi_strict_dma=1 "
#define MODULE		"width=800 height=480 porches=1 " PI_5
#define GENERIC		"compatible=bridgetek,eve bridgetek,backlight-active=low " \
			"panel-timing=20000000,128,8,4,676,96,8,4,388 "
#define FT812		"chip=0x12 pclk_min_khz=19000"
#define FRAME_MS	17

static void boot(const char *properties, const char *switches)
{
	fixture_open("eve-motion", properties, switches);
	if (!CHECK_EQ(fixture_probe(), 0))
		ktap_bail("%s", kernel_log.last);
	CHECK_SHOWS(2000);
	fixture_run(100);
}

static void boot_module(const char *switches)
{
	boot("-panel-timing spi-max-frequency=30000000", switches);
}

static void film(unsigned int ms, unsigned int frame_ms)
{
	for (; ms >= frame_ms; ms -= frame_ms) {
		fixture_scribble(0, 0, fixture.width, fixture.height);
		fixture_run(frame_ms);
	}
}

/* Play a film, and see it end exact. Returns whether some of it was lossy. */
static bool film_is_lossy(void)
{
	u64 swaps = fixture_count("astc_swaps");

	film(400, FRAME_MS);
	CHECK_SHOWS(1000);
	CHECK_EQ(fixture_count("astc_torn"), 0);
	CHECK_EQ(fixture_count("went_dark"), 0);
	CHECK_CLEAN();

	return fixture_count("astc_swaps") > swaps;
}

static void the_proof_is_made_once_and_unseen(void)
{
	boot(NULL, "snapshot_needs_stop=1");
	CHECK_EQ(fixture_count("snapshots"), 1);
	CHECK_EQ(fixture_count("unclocked"), 0);
	CHECK_EQ(fixture_count("copro_resets"), 0);
	CHECK_EQ(fixture_stat("motion"), 1);
	CHECK(!strstr(debugfs_read_stats(), "degraded_"));
	CHECK(film_is_lossy());

	fixture_power(false);
	fixture_power(true);
	fixture_run(2000);
	CHECK_SHOWS(0);
	CHECK_EQ(fixture_count("snapshots"), 1);
	CHECK_EQ(fixture_stat("motion"), 1);
}

static void any_correct_decoder_passes(void)
{
	static const char *const chips[] = {
		"astc_rounding=1", "astc_rounding=2", "astc_rounding=3", "snapshot_rounds=1",
		"sample_centre=1", "profile=1",
	};

	for (int i = 0; i < ARRAY_SIZE(chips); i++) {
		boot(NULL, chips[i]);
		CHECK_MSG(fixture_stat("motion") == 1, "%s", chips[i]);
	}
}

static void any_doubt_means_exact_frames(void)
{
	static const char *const chips[] = {
		"astc_order=1", "astc_order=2", "astc_order=3",
		"astc_broken=1", "astc_broken=2", "astc_broken=3", "astc_broken=4",
		"snapshot_broken=1", "snapshot_broken=2", "snapshot_broken=3", "snapshot_broken=4",
	};

	for (int i = 0; i < ARRAY_SIZE(chips); i++) {
		boot(NULL, chips[i]);
		CHECK_MSG(!film_is_lossy(), "%s", chips[i]);
		CHECK(fixture_stat_text("degraded_motion"));
		CHECK_EQ(fixture_logged("test of lossy frames"), 1);
		CHECK_EQ(fixture_stat("planner"), 1);
		CHECK_EQ(fixture_count("unclocked"), 0);
	}
}

static void the_parameter_is_obeyed(void)
{
	boot("bridgetek,motion=off", NULL);
	CHECK(!film_is_lossy());
	CHECK_EQ(fixture_count("snapshots"), 0);

	boot("bridgetek,motion=on", "snapshot_broken=1");
	CHECK(film_is_lossy());

	boot("linux,no-checks", NULL);
	CHECK(!film_is_lossy());
	CHECK_EQ(fixture_count("snapshots"), 0);

	boot("linux,no-checks bridgetek,motion=on", NULL);
	CHECK(film_is_lossy());

	fixture_open("eve-motion", "bridgetek,motion=fast", NULL);
	CHECK_EQ(fixture_probe(), -EINVAL);
	CHECK_EQ(fixture_logged("must be auto, on or off"), 1);
}

static void an_ft81x_stays_exact(void)
{
	boot(GENERIC, FT812);
	CHECK(!film_is_lossy());
	CHECK(!fixture_stat_text("degraded_motion"));

	boot(GENERIC "bridgetek,motion=on", FT812);
	CHECK(!film_is_lossy());
	CHECK_EQ(fixture_logged("cannot show lossy frames"), 1);
}

/* The time is the model's. Noise is the picture that takes longest. */
static void a_module_moves_and_settles_in_time(void)
{
	u64 swaps;

	boot_module(MODULE);
	fixture_touch(0, 100, 100);
	film(300, 30);
	fixture_fault("zero-touch-gap", 0);
	swaps = fixture_count("astc_swaps");
	film(1020, 30);
	CHECK_RANGE(fixture_count("astc_swaps") - swaps, 30, 34);
	CHECK_RANGE(fixture_count("touch_gap_us"), 1, 20000);
	fixture_lift(0);

	/* From the moment that the last lossy frame is shown. */
	for (unsigned int still = 0; still < 400; still += 2) {
		if (swaps != fixture_count("astc_swaps"))
			still = 0;
		swaps = fixture_count("astc_swaps");
		fixture_run(2);
	}
	CHECK(!kms_pending());
	CHECK_SHOWS(0);
	CHECK_EQ(fixture_count("astc_torn"), 0);
	CHECK_CLEAN();
}

/* Two colours in a block are kept, so any step would be a glitch or a shift of colour. */
static void entering_and_leaving_do_not_flicker(void)
{
	boot(NULL, "watch_swaps=1");
	fixture_fault("zero-steps", 0);
	for (int frame = 0; frame < 30; frame++) {
		for (unsigned int i = 0; i < fixture.width * fixture.height; i++)
			fixture.frame[i] = (i + i / fixture.width + frame) % 2 ? 0xc04080 : 0x2080e0;
		for (unsigned int i = 0; i < fixture.width * fixture.height; i += 3)
			fixture.frame[i] ^= ktap_below(2) * 0x000400;
		fixture_commit();
		fixture_run(FRAME_MS);
	}
	CHECK(fixture_stat("frames_lossy"));
	CHECK_SHOWS(1000);
	CHECK_RANGE(fixture_count("enter_step"), 0, 3);
	CHECK_RANGE(fixture_count("leave_step"), 0, 3);
}

static void no_steady_rate_alternates(void)
{
	for (unsigned int frame_ms = 20; frame_ms <= 260; frame_ms += 12) {
		u64 entered;

		boot(NULL, NULL);
		entered = fixture_count("astc_entered");
		film(12 * frame_ms, frame_ms);
		CHECK_MSG(fixture_count("astc_entered") - entered <= 1, "every %u ms", frame_ms);
	}
}

static void a_cursor_does_not_keep_the_picture_lossy(void)
{
	boot(NULL, NULL);
	film(300, FRAME_MS);
	CHECK(fixture_count("astc_shown"));
	for (int i = 0; i < 10; i++) {
		fixture_scribble(8, 8, 8, 16);
		fixture_run(40);
	}
	CHECK_SHOWS(0);
}

static void blanking_and_suspend_in_motion_end_exact(void)
{
	boot(NULL, NULL);
	film(300, FRAME_MS);
	kms_blank();
	fixture_run(1000);
	CHECK(!kms_pending());
	fixture_commit();
	CHECK_SHOWS(500);

	film(300, FRAME_MS);
	CHECK_EQ(fixture_suspend(), 0);
	CHECK_EQ(fixture_resume(), 0);
	CHECK_SHOWS(2000);
	CHECK_CLEAN();
}

static void garbled_motion_is_dropped_and_tried_again(void)
{
	boot(NULL, "astc_strict=0");
	fixture_set("bad_write_hz=1 bad_every=3000");
	film(3000, FRAME_MS);
	fixture_set("bad_write_hz=0");
	CHECK_EQ(fixture_logged("exact frames only"), 1);
	CHECK(fixture_stat_text("degraded_motion"));
	CHECK_EQ(fixture_count("astc_shown"), 0);

	fixture_run(70000);
	CHECK(!fixture_stat_text("degraded_motion"));
	CHECK(film_is_lossy());
}

/* A film in a window on a module. On a Pi 5, the whole screen takes 246 ms if exact. */
struct video {
	unsigned int x, y, width, height;
	unsigned int fps;
	unsigned int halt_ms;	/* at the end of every 300 */
};

static unsigned int tick;

/* Run for a sixtieth of a second, as a client's frames come. */
static void next_tick(void)
{
	static u64 due;

	due = (tick++ ? due : virtual_ns) + NSEC_PER_SEC / 60;
	if (due > virtual_ns)
		fsleep((due - virtual_ns) / NSEC_PER_USEC);
}

static bool is_due(unsigned int fps)
{
	return tick * fps % 60 < fps;
}

static void show_video(const struct video *video)
{
	if (is_due(video->fps) && tick * 1000 / 60 % 300 < 300 - video->halt_ms)
		fixture_scribble(video->x, video->y, video->width, video->height);
}

static void boot_page(const char *properties)
{
	char all[200];

	snprintf(all, sizeof(all), "-panel-timing spi-max-frequency=30000000 %s", properties);
	boot(all, MODULE);
	tick = 0;
}

/* Returns for how many ticks the glass was lossy. */
static unsigned int play(const struct video *video, unsigned int ticks)
{
	unsigned int lossy = 0;

	for (; ticks; ticks--) {
		show_video(video);
		next_tick();
		lossy += fixture_count("astc_shown");
	}

	return lossy;
}

static void beside_a_video_all_is_exact(unsigned int rotation)
{
	const struct video video = { 200, 104, 280, 200, 30 };
	char properties[20];

	snprintf(properties, sizeof(properties), "rotation=%u", rotation);
	boot_page(properties);
	play(&video, 20);
	for (int i = 0; i < 4; i++) {
		fixture_scribble(40, 120, 100, 24);
		CHECK_EQ(play(&video, 6), 6);
		CHECK_MSG(fixture_shows_part(0, 0, 200, fixture.height) &&
			  fixture_shows_part(0, 0, fixture.width, 104) &&
			  fixture_shows_part(0, 304, fixture.width, fixture.height - 304),
			  "%s", fixture.why);
	}
	CHECK_SHOWS(400);
	CHECK_EQ(fixture_count("astc_torn"), 0);
	CHECK_CLEAN();
	ktap_result("beside a video all is exact, turned by %u", rotation);
}

static void a_video_that_exact_frames_keep_up_with_is_exact(void)
{
	static const struct video videos[] = {
		{ 480, 100, 320, 240, 15 }, { 400, 100, 400, 300, 10 }, { 520, 100, 280, 200, 24 },
		{ 600, 100, 200, 180, 60 },
	};

	for (int i = 0; i < ARRAY_SIZE(videos); i++) {
		boot_page("");
		CHECK_MSG(!play(&videos[i], 90), "%u a second", videos[i].fps);
		CHECK_SHOWS(200);
	}
}

static void a_video_that_slows_down_becomes_exact(void)
{
	struct video video = { 480, 100, 320, 240, 30 };

	boot_page("");
	CHECK(play(&video, 30));
	video.fps = 12;
	play(&video, 90);
	CHECK_EQ(play(&video, 60), 0);
}

static void gaps_in_a_video_do_not_end_motion(struct video video)
{
	unsigned int waited = 0, longest = 0;
	long long sent = 0;
	u64 entered;

	boot_page("");
	entered = fixture_count("astc_entered");
	/* The first frame could be a lone update, and so is exact. */
	play(&video, 24);
	while (tick < 150) {
		if (is_due(30))
			fixture_scribble(700, 8, 16, 16);
		CHECK_EQ(play(&video, 1), 1);
		waited = fixture_stat("frames_sent") == sent ? waited + 1 : 0;
		longest = max(longest, waited);
		sent = fixture_stat("frames_sent");
	}
	CHECK_EQ(fixture_count("astc_entered") - entered, 1);
	CHECK_RANGE(longest, 0, 4);
	CHECK_SHOWS(400);
	ktap_result("a spinner runs on beside %ux%u at %u a second, which halts for %u ms",
		    video.width, video.height, video.fps, video.halt_ms);
}

static void an_area_settles_while_another_plays_on(void)
{
	for (unsigned int width = 160; width <= 640; width += 240) {
		const struct video left = { 0, 0, width, 480, 30 };
		const struct video right = { width, 0, 800 - width, 480, 30 };

		boot_page("");
		while (tick < 41) {
			show_video(&left);
			play(&right, 1);
		}
		CHECK(!fixture_shows_part(0, 0, width, 480));
		CHECK_EQ(play(&right, 23), 23);
		CHECK_MSG(fixture_shows_part(0, 0, width, 480), "%u wide: %s", width, fixture.why);
		CHECK_CLEAN();
	}
}

static long long frames_in_a_second(unsigned int width, unsigned int height)
{
	const struct video video = { 0, 0, width, height, 60 };
	long long sent;

	boot_page("spi-max-frequency=11100000");
	play(&video, 30);
	sent = fixture_stat("frames_sent");
	play(&video, 60);

	return fixture_stat("frames_sent") - sent;
}

static void on_a_slow_bus_a_smaller_video_is_not_slower(void)
{
	long long larger = frames_in_a_second(320, 240);

	/* Both are near the glass's rate, and a count may be one off. */
	CHECK_RANGE(frames_in_a_second(240, 180), larger - 1, 61);
}

static void half_size_film(unsigned int frames)
{
	while (frames--) {
		for (unsigned int i = 0; i < fixture.width * fixture.height / 4; i++)
			fixture.frame[i] = ktap_random();
		kms_commit(fixture.frame, fixture.width / 2, fixture.height / 2);
		fixture_run(FRAME_MS);
	}
}

/* Both kinds of film wait for swaps, which do not come without the pixel clock. */
static void a_fault_that_stops_the_video_is_not_blamed_on_the_wires(void)
{
	for (int moment = 0; moment < 24; moment++) {
		bool half = moment % 2;

		boot(NULL, NULL);
		half ? half_size_film(10) : film(170, FRAME_MS);
		fixture_run(moment);
		fixture_fault("copro-fault", 1);
		half ? half_size_film(30) : film(510, FRAME_MS);
		fixture_commit();
		CHECK_SHOWS(1500);
		CHECK_EQ(fixture_stat("recovered_coprocessor"), 1);
		CHECK_MSG(!strstr(debugfs_read_stats(), "degraded_"), "%s", kernel_log.last);
	}
}

/* Scrolling frees the first slot, and the layer then takes it. */
static void a_resume_writes_nothing_under_the_old_list(void)
{
	for (unsigned int frames = 10; frames < 14; frames++) {
		boot(NULL, NULL);
		fixture_scroll(0, 16);
		fixture_run(100);
		film(frames * FRAME_MS, FRAME_MS);
		CHECK(fixture_count("astc_shown"));
		CHECK_EQ(fixture_suspend(), 0);
		CHECK_EQ(fixture_resume(), 0);
		CHECK_SHOWS(2000);
		CHECK_EQ(fixture_count("astc_torn"), 0);
		CHECK_CLEAN();
	}
}

static void a_slow_decoder_is_found_at_the_start(const char *rotation, const char *clocks)
{
	char properties[100], switches[200];

	snprintf(properties, sizeof(properties), "-panel-timing spi-max-frequency=30000000 %s",
		 rotation);
	snprintf(switches, sizeof(switches), MODULE "%s", clocks);
	boot(properties, switches);
	CHECK(!film_is_lossy());
	CHECK(fixture_stat_is("degraded_motion", "the chip draws lossy frames too slowly"));
	CHECK_EQ(fixture_logged("too slowly"), 1);
	ktap_result("%s is found at the start, with %s", clocks, rotation);
}

static void a_chip_that_cannot_tell_keeps_lossy_frames(void)
{
	boot(NULL, "adaptive_works=0");
	CHECK(film_is_lossy());
}

static void a_bt817_tells_of_late_lines(void)
{
	boot(GENERIC "bridgetek,motion=on", "chip=0x17 crystal=1 pclk_min_khz=19000");
	CHECK(film_is_lossy());
	CHECK(!fixture_stat_text("degraded_motion"));

	fixture_set("astc_clocks=4000");
	film(1000, FRAME_MS);
	CHECK_EQ(fixture_count("astc_shown"), 0);
	CHECK(fixture_stat_is("degraded_motion", "the chip draws lossy frames too slowly"));
	CHECK_SHOWS(500);
}

int main(void)
{
	RUN(the_proof_is_made_once_and_unseen);
	RUN(any_correct_decoder_passes);
	RUN(any_doubt_means_exact_frames);
	RUN(the_parameter_is_obeyed);
	RUN(an_ft81x_stays_exact);
	RUN(a_module_moves_and_settles_in_time);
	RUN(entering_and_leaving_do_not_flicker);
	RUN(no_steady_rate_alternates);
	RUN(a_cursor_does_not_keep_the_picture_lossy);
	RUN(blanking_and_suspend_in_motion_end_exact);
	RUN(garbled_motion_is_dropped_and_tried_again);
	for (unsigned int rotation = 0; rotation < 360; rotation += 90)
		beside_a_video_all_is_exact(rotation);
	RUN(a_video_that_exact_frames_keep_up_with_is_exact);
	RUN(a_video_that_slows_down_becomes_exact);
	gaps_in_a_video_do_not_end_motion((struct video){ 160, 100, 640, 360, 8 });
	gaps_in_a_video_do_not_end_motion((struct video){ 160, 100, 640, 360, 30, 150 });
	gaps_in_a_video_do_not_end_motion((struct video){ 160, 100, 360, 240, 30, 150 });
	RUN(an_area_settles_while_another_plays_on);
	RUN(on_a_slow_bus_a_smaller_video_is_not_slower);
	RUN(a_fault_that_stops_the_video_is_not_blamed_on_the_wires);
	RUN(a_resume_writes_nothing_under_the_old_list);
	a_slow_decoder_is_found_at_the_start("rotation=0", "astc_clocks=320");
	a_slow_decoder_is_found_at_the_start("rotation=90", "astc_clocks=90");
	RUN(a_chip_that_cannot_tell_keeps_lossy_frames);
	RUN(a_bt817_tells_of_late_lines);
	fixture_close();

	return ktap_done();
}
