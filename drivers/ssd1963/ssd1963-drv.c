// SPDX-License-Identifier: GPL-2.0-only
/*
 * DRM driver for Solomon SSD1963 display controllers on an 8080 bus of GPIOs.
 *
 * ssd1963.h describes how the driver's files are layered.
 */

#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/errno.h>
#include <linux/gfp.h>
#include <linux/limits.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/seq_file.h>

#include <drm/drm_connector.h>
#include <drm/drm_drv.h>
#include <drm/drm_modes.h>

#include "../common/star-health-publish.h"
#include "../display/star-display.h"
#include "ssd1963-bus.h"
#include "ssd1963-timing.h"
#include "ssd1963.h"

/* The delay from a start to the first check. Each check then schedules the next. */
#define SSD1963_FIRST_CHECK_MS	500

/**
 * struct ssd1963_device - a display with an SSD1963
 * @display: the display core's part
 * @chip: the controller
 */
struct ssd1963_device {
	struct star_display display;
	struct ssd1963_chip chip;
};

static struct ssd1963_chip *to_chip(struct star_display *display)
{
	return &container_of(display, struct ssd1963_device, display)->chip;
}

/* Return @ret from a hook, and pass the cause of an error on to the display core. */
static int ssd1963_display_result(struct star_display *display, int ret)
{
	if (ret)
		return star_display_fail(display, ret, "%s", to_chip(display)->error.text);

	return 0;
}

static int ssd1963_display_start(struct star_display *display)
{
	display->check_ms = SSD1963_FIRST_CHECK_MS;

	return ssd1963_display_result(display, ssd1963_start(to_chip(display)));
}

static void ssd1963_display_stop(struct star_display *display)
{
	ssd1963_stop(to_chip(display));
}

static int ssd1963_display_flush(struct star_display *display, struct star_update *update)
{
	return ssd1963_display_result(display, ssd1963_draw(to_chip(display), update));
}

static int ssd1963_display_set_active(struct star_display *display, bool active)
{
	struct ssd1963_chip *chip = to_chip(display);
	int ret = active ? ssd1963_unblank(chip) : ssd1963_blank(chip);

	return ssd1963_display_result(display, ret);
}

static int ssd1963_display_set_brightness(struct star_display *display, unsigned int level)
{
	return ssd1963_display_result(display, ssd1963_set_brightness(to_chip(display), level));
}

static int ssd1963_display_check(struct star_display *display, struct star_update *update)
{
	int ret = ssd1963_check(to_chip(display), update, &display->check_ms);

	return ssd1963_display_result(display, ret);
}

static void ssd1963_display_show_stats(struct star_display *display, struct seq_file *m)
{
	const struct ssd1963_chip *chip = to_chip(display);
	const struct ssd1963_stats *stats = &chip->stats;
	const struct ssd1963_bus *bus = &chip->bus;

	seq_puts(m, "chip=SSD1963\n");
	seq_printf(m, "backend=%s\n", bus->ops->name);
	seq_printf(m, "bus_width=%u\n", bus->width);
	seq_printf(m, "readable=%d\n", ssd1963_reads_back(chip));
	seq_printf(m, "pll_hz=%u\n", chip->setup.pll_hz);
	seq_printf(m, "pixel_hz=%u\n", chip->setup.pixel_hz);
	seq_printf(m, "measured_cycle_ns=%u\n", ssd1963_mean_cycle_ns(chip));
	seq_printf(m, "cycles_written=%llu\n", bus->commands + bus->written);
	seq_printf(m, "cycles_pixels=%llu\n", stats->pixel_cycles);
	seq_printf(m, "cycles_read=%llu\n", bus->read);
	seq_printf(m, "windows=%llu\n", stats->windows);
	seq_printf(m, "rows_checked=%llu\n", stats->rows_checked);
	seq_printf(m, "rows_refreshed=%llu\n", stats->rows_refreshed);
	seq_printf(m, "relocks=%lu\n", stats->relocks);
	seq_printf(m, "recovered_start=%lu\n", stats->recovered_start);
	seq_printf(m, "recovered_reset=%lu\n", stats->recovered_reset);
	seq_printf(m, "recovered_setup=%lu\n", stats->recovered_setup);
	seq_printf(m, "recovered_pixels=%lu\n", stats->recovered_pixels);
}

static const struct star_display_funcs ssd1963_display_funcs = {
	.start = ssd1963_display_start,
	.stop = ssd1963_display_stop,
	.flush = ssd1963_display_flush,
	.set_active = ssd1963_display_set_active,
	.set_brightness = ssd1963_display_set_brightness,
	.check = ssd1963_display_check,
	.show_stats = ssd1963_display_show_stats,
};

DEFINE_DRM_GEM_DMA_FOPS(ssd1963_fops);

static const struct drm_driver ssd1963_drm_driver = {
	STAR_DISPLAY_DRIVER_OPS,
	.fops = &ssd1963_fops,
	.name = "star-tft-ssd1963",
	.desc = "Solomon SSD1963",
	.major = 1,
};

static int ssd1963_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	const struct drm_display_mode *known_mode = device_get_match_data(dev);
	struct star_display_config config = {
		.funcs = &ssd1963_display_funcs,
		.connector_type = DRM_MODE_CONNECTOR_DPI,
	};
	struct ssd1963_device *ssd;
	struct ssd1963_chip *chip;
	int ret;

	ssd = devm_drm_dev_alloc(dev, &ssd1963_drm_driver, struct ssd1963_device, display.drm);
	if (IS_ERR(ssd))
		return PTR_ERR(ssd);
	chip = &ssd->chip;
	chip->health = &ssd->display.health;

	ret = star_health_init(chip->health, dev);
	if (ret)
		return ret;

	if (known_mode)
		drm_mode_copy(&config.mode, known_mode);
	ret = ssd1963_read_panel(dev, &config.mode, &chip->panel);
	if (ret)
		return ret;

	ret = ssd1963_setup_init(&chip->setup, &chip->panel, &chip->error);
	if (ret)
		return dev_err_probe(dev, ret, "%s\n", chip->error.text);

	/* devm_kmalloc() aligns for DMA. */
	chip->buffer = devm_kmalloc_array(dev, SSD1963_BUFFER_WORDS, sizeof(u16), GFP_KERNEL);
	if (!chip->buffer)
		return -ENOMEM;

	ret = ssd1963_request_pins(chip, dev);
	if (ret)
		return ret;
	ssd1963_command_init(chip);

	config.cpp = ssd1963_cpp(chip);
	config.dither = config.cpp == sizeof(u16);
	config.max_brightness = chip->panel.pwm_hz ? U8_MAX : !!chip->backlight;

	return star_display_register(&ssd->display, &config);
}

static void ssd1963_shutdown(struct platform_device *pdev)
{
	star_display_shutdown(&pdev->dev);
}

/* Raystar publishes no timing. This is what such 800x480 glass usually takes. */
static const struct drm_display_mode ssd1963_rff500q_mode = {
	.clock = 30000,
	.hdisplay = 800,
	.hsync_start = 800 + 210,
	.hsync_end = 800 + 210 + 20,
	.htotal = 800 + 210 + 20 + 26,
	.vdisplay = 480,
	.vsync_start = 480 + 22,
	.vsync_end = 480 + 22 + 10,
	.vtotal = 480 + 22 + 10 + 13,
	.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	.width_mm = 108,
	.height_mm = 65,
};

static const struct of_device_id ssd1963_of_match[] = {
	{ .compatible = "raystar,rff500q", .data = &ssd1963_rff500q_mode },
	{ .compatible = "solomon,ssd1963" },
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1963_of_match);

static struct platform_driver ssd1963_driver = {
	.driver = {
		.name = "star-tft-ssd1963",
		.of_match_table = ssd1963_of_match,
		.dev_groups = star_display_groups,
		.pm = pm_sleep_ptr(&star_display_pm_ops),
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
	.probe = ssd1963_probe,
	.shutdown = ssd1963_shutdown,
};
module_platform_driver(ssd1963_driver);

MODULE_DESCRIPTION("DRM driver for SSD1963 displays on an 8080 bus");
MODULE_LICENSE("GPL");
