// SPDX-License-Identifier: GPL-2.0-only
/* Every set-up passes its trial with an honest chip, and the fixture can tell when it does not. */

#include "fixture.h"
#include "trial.h"

static struct verdict verdict;

static void honest_chip(const struct setup *setup)
{
	fixture_open(setup->name, NULL, NULL);
	trial_run(&(struct trial){}, &verdict);
	CHECK_MSG(!verdict.failed, "%s; the log ends \"%s\"", verdict.why, verdict.log);
	CHECK(!verdict.excused);
	ktap_result("%s with an honest chip", setup->name);
}

static void fails_for(const char *setup, const char *properties, const char *switches,
		      const char *reason)
{
	fixture_open(setup, properties, switches);
	trial_run(&(struct trial){}, &verdict);
	CHECK_MSG(verdict.failed && strstr(verdict.why, reason), "%s", verdict.why);
	ktap_result("a trial fails if %s", reason);
}

static void stats_and_log_are_the_drivers(void)
{
	fixture_open("ft5x06", NULL, "irq_cut=1");
	CHECK_EQ(fixture_probe(), 0);
	CHECK_EQ(fixture_logged("FT5x06, firmware"), 1);
	CHECK_EQ(fixture_logged("no such words"), 0);
	CHECK(fixture_stat_is("state", "running"));
	CHECK(!fixture_stat_text("stat"));

	fixture_touch(0, 100, 200);
	fixture_run(1000);
	CHECK(fixture_finger_at(100, 200));
	CHECK_EQ(fixture_stat("interrupts"), 0);
	CHECK_CLEAN();
}

static void picture_follows_the_client(void)
{
	fixture_open("ssd1963-16", "solomon,backend=gpiolib", NULL);
	CHECK_EQ(fixture_probe(), 0);
	CHECK_SHOWS(1000);

	kms_blank();
	fixture_run(100);
	CHECK_EQ(fixture_light(), 0);
	fixture_scroll(0, 1);
	CHECK_SHOWS(1000);

	CHECK_EQ(fixture_suspend(), 0);
	CHECK(!fixture_shows());
	CHECK_EQ(fixture_resume(), 0);
	CHECK_SHOWS(1000);
	CHECK_CLEAN();
}

static void strict_dma_refuses_odd_transfers(void)
{
	static u8 bytes[104] __aligned(4);
	struct spi_transfer odd[] = { { bytes + 1, NULL, 96 }, { bytes, NULL, 99 } };
	struct spi_transfer fit[] = { { bytes, NULL, 96 }, { bytes + 1, NULL, 95 } };
	struct spi_device *spi;

	fixture_open("eve", NULL, "spi_strict_dma=1");
	spi = container_of(fixture.dev, struct spi_device, dev);
	CHECK_EQ(spi_sync_transfer(spi, fit, 2), 0);
	CHECK_EQ(fit[0].effective_speed_hz, 500000000 / 18);
	CHECK_EQ(spi_sync_transfer(spi, &odd[0], 1), -EINVAL);
	CHECK_EQ(spi_sync_transfer(spi, &odd[1], 1), -EINVAL);
	CHECK(!fixture_clean());
}

int main(void)
{
	for (const struct setup *setup = setups; setup->name; setup++)
		honest_chip(setup);

	fails_for("eve", "rotation=45", NULL, "the probe fails");
	fails_for("ssd1963-16", NULL, "bgr=1", "the picture is wrong");
	fails_for("eve", "bridgetek,backlight-active=high", NULL, "the glass is dark");
	fails_for("ili2130", NULL, "invert_x=1", "the finger is misplaced");
	fails_for("wf57m-uart", NULL, "reset_us=1000000", "violation");

	RUN(stats_and_log_are_the_drivers);
	RUN(picture_follows_the_client);
	RUN(strict_dma_refuses_odd_transfers);
	fixture_close();

	return ktap_done();
}
