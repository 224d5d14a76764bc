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
	fixture_close();

	return ktap_done();
}
