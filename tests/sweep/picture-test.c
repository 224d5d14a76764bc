// SPDX-License-Identifier: GPL-2.0-only
/*
 * Dithering through the whole drivers, and the files "dither" and "motion" in sysfs.
 */

#include "fixture.h"

#define FT812		"compatible=bridgetek,eve bridgetek,backlight-active=low " \
			"panel-timing=20000000,128,8,4,676,96,8,4,388"
#define MODULE		"-panel-timing spi-max-frequency=30000000"
#define MODULE_GLASS	"width=800 height=480 porches=1"

static u32 glass[MODEL_MAX_PIXELS];

static void boot(const char *setup, const char *properties, const char *switches)
{
	fixture_open(setup, properties, switches);
	if (!CHECK_EQ(fixture_probe(), 0))
		ktap_bail("%s", kernel_log.last);
	CHECK_SHOWS(5000);
	fixture_run(100);
}

static void look(void)
{
	board.chip->ops->glass(board.chip, &(struct model_glass){ glass });
}

static void draw_gradient(u32 base, unsigned int lines_a_level)
{
	for (unsigned int i = 0; i < fixture.width * fixture.height; i++)
		fixture.frame[i] = base + i / fixture.width / lines_a_level * 0x010101;
	fixture_commit();
}

/* Whether the mean of every 8 pixels along a line is within a level of their colour. */
static bool is_true_to_colour(void)
{
	look();
	for (unsigned int i = 0; i < fixture.width * fixture.height; i += 8) {
		for (int shift = 0; shift < 24; shift += 8) {
			int error = 0;

			for (unsigned int at = i; at < i + 8; at++)
				error += (u8)(glass[at] >> shift) - (u8)(fixture.frame[at] >> shift);
			if (abs(error) > 8)
				return false;
		}
	}

	return true;
}

static void dither_can_be_switched(const char *setup, bool on)
{
	boot(setup, on ? NULL : "linux,no-dither", NULL);
	draw_gradient(0x102030, 1);
	for (int round = 0; round < 3; round++, on = !on) {
		fixture_run(500);
		CHECK(!strcmp(fixture_sysfs("dither"), on ? "on\n" : "off\n"));
		CHECK_EQ(is_true_to_colour(), on);
		CHECK_EQ(fixture_shows(), !on);
		CHECK_EQ(fixture_sysfs_write("dither", on ? "off\n" : "on"), 0);
	}

	CHECK_EQ(fixture_sysfs_write("dither", "only"), -EINVAL);
	CHECK_EQ(fixture_logged("dither must be on or off"), 1);
	CHECK_CLEAN();
	ktap_result("%s: dither starts %s, and can be switched", setup, on ? "off" : "on");
}

static void other_displays_have_no_dither(void)
{
	boot("ssd1963-8", NULL, NULL);
	CHECK_EQ(fixture_sysfs_write("dither", "on"), -ENOENT);
	draw_gradient(0x102030, 1);
	CHECK_SHOWS(500);

	boot("wf57m-spi", NULL, NULL);
	CHECK_EQ(fixture_sysfs_write("dither", "on"), -ENOENT);
}

static void a_dithered_gradient_is_filled_not_written(void)
{
	for (int overlap = 0; overlap < 3; overlap++) {
		char switches[60];
		u64 bytes;

		snprintf(switches, sizeof(switches), MODULE_GLASS " overlap=%d", overlap);
		boot("eve", MODULE, switches);
		bytes = board.chip->bytes;
		draw_gradient(0x000408, 2);
		fixture_run(400);
		CHECK_RANGE(board.chip->bytes - bytes, 1, 800 * 480 * 2 / 8);
		CHECK(is_true_to_colour());
		CHECK_CLEAN();
	}
}

static bool film_is_lossy(void)
{
	for (int i = 0; i < 20; i++) {
		fixture_scribble(0, 0, fixture.width, fixture.height);
		fixture_run(17);
	}

	return fixture_count("astc_shown");
}

static void motion_can_be_switched(void)
{
	boot("eve-motion", NULL, NULL);
	CHECK(!strcmp(fixture_sysfs("motion"), "auto\n"));
	CHECK(film_is_lossy());

	/* Sooner than the picture would come to rest. */
	CHECK_EQ(fixture_sysfs_write("motion", "off\n"), 0);
	CHECK_SHOWS(150);
	CHECK(!film_is_lossy());
	CHECK_EQ(fixture_stat("motion"), 0);
	CHECK(!strcmp(fixture_sysfs("health"), "ok\n"));

	CHECK_EQ(fixture_sysfs_write("motion", "fast"), -EINVAL);
	CHECK_EQ(fixture_logged("motion must be auto, on or off"), 1);
	CHECK(!strcmp(fixture_sysfs("motion"), "off\n"));

	CHECK_EQ(fixture_sysfs_write("motion", "auto"), 0);
	CHECK(film_is_lossy());
	CHECK_EQ(fixture_count("snapshots"), 1);
	CHECK_EQ(fixture_count("went_dark"), 0);
	CHECK_CLEAN();
}

static void motion_can_be_switched_on_later(const char *properties, bool passes)
{
	boot("eve-motion", properties, passes ? NULL : "astc_broken=1");
	CHECK_EQ(fixture_count("snapshots"), 0);
	CHECK_EQ(fixture_sysfs_write("motion", "auto"), 0);
	fixture_run(2000);
	CHECK_SHOWS(0);
	CHECK(fixture_count("snapshots"));
	CHECK_EQ(film_is_lossy(), passes);
	CHECK_EQ(!fixture_stat_text("degraded_motion"), passes);
	CHECK_EQ(fixture_stat("errors"), 0);
	CHECK_EQ(fixture_count("unclocked"), 0);
	CHECK_SHOWS(1000);
	CHECK_TAP(20, 20);
	CHECK_CLEAN();
	ktap_result("motion=auto after %s, on a chip that %s the proof", properties,
		    passes ? "passes" : "fails");
}

static void motion_that_cannot_work_is_refused(void)
{
	boot("eve-motion", FT812, "chip=0x12 pclk_min_khz=19000");
	CHECK(!strcmp(fixture_sysfs("motion"), "off\n"));
	CHECK_EQ(fixture_sysfs_write("motion", "auto"), -EOPNOTSUPP);
	CHECK_EQ(fixture_logged("cannot show lossy frames"), 1);
	CHECK_EQ(fixture_sysfs_write("motion", "off"), 0);

	boot("eve-motion", "linux,no-checks", NULL);
	CHECK_EQ(fixture_sysfs_write("motion", "auto"), -EOPNOTSUPP);
	CHECK_EQ(fixture_sysfs_write("motion", "on"), 0);
	CHECK(film_is_lossy());
}

/*
 * A film of noise, but for a calm band that gets lighter and darker in turn. The
 * band starts in the middle of a tile, so its first blocks are lossy with the noise.
 */
static void lossy_blocks_have_the_colours_of_exact_ones(bool gradient)
{
	unsigned int top = 40, bottom = 72, width, worst = 0;

	boot("eve-motion", "spi-max-frequency=2000000", NULL);
	width = fixture.width;
	for (int frame = 0; frame < 40; frame++) {
		for (unsigned int i = 0, y = 0; y < fixture.height; y = ++i / width)
			fixture.frame[i] = y < top || y >= bottom ? ktap_random() >> 8 :
					   0x171717 + frame % 2 * 0x080808 +
					   gradient * (y - top) / 2 * 0x010101;
		fixture_commit();
		fixture_run(17);
	}
	fixture_run(100);
	CHECK(fixture_count("astc_shown"));

	look();
	for (unsigned int i = (top + 3) * width; i < (top + 8) * width; i++)
		worst = max(worst, abs((u8)glass[i] - (gradient ? (u8)fixture.frame[i] : 0x18)));
	CHECK_RANGE(worst, 0, 2);
	ktap_result("a lossy %s", gradient ? "gradient has no dither in it" :
					     "flat colour is that of RGB565");
}

int main(void)
{
	dither_can_be_switched("eve", true);
	dither_can_be_switched("eve", false);
	dither_can_be_switched("ssd1963-16", true);
	dither_can_be_switched("ssd1963-16", false);
	RUN(other_displays_have_no_dither);
	RUN(a_dithered_gradient_is_filled_not_written);
	lossy_blocks_have_the_colours_of_exact_ones(false);
	lossy_blocks_have_the_colours_of_exact_ones(true);
	RUN(motion_can_be_switched);
	motion_can_be_switched_on_later("bridgetek,motion=off", true);
	motion_can_be_switched_on_later("bridgetek,motion=off", false);
	motion_can_be_switched_on_later("bridgetek,motion=on -reset-gpios", true);
	RUN(motion_that_cannot_work_is_refused);
	fixture_close();

	return ktap_done();
}
