// SPDX-License-Identifier: GPL-2.0-only
/*
 * Displays built on Bridgetek's EVE chips, FT810 to BT818: the known modules,
 * probe, and the hooks of the display core.
 */

#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/errno.h>
#include <linux/gpio/consumer.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/seq_file.h>
#include <linux/spi/spi.h>
#include <linux/time64.h>
#include <linux/vmalloc.h>

#include <drm/drm_connector.h>
#include <drm/drm_drv.h>
#include <drm/drm_managed.h>
#include <drm/drm_modes.h>

#include "../common/star-gpio.h"
#include "../common/star-health-publish.h"
#include "eve-regs.h"
#include "eve.h"

/* The internal oscillator may be this much slower than its nominal rate, rounded up. */
#define EVE_OSCILLATOR_PERCENT	6

static bool raw_updates;
module_param(raw_updates, bool, 0644);
MODULE_PARM_DESC(raw_updates,
		 "Send changed pixels as they are, with no copies or fills; read at probe (default: false)");

/**
 * struct eve_module - a known module
 * @mode: its panel; the device tree may override it
 * @model: its chip, or 0 for any
 * @multiplier: the system clock to try first
 * @backlight_active_low: its backlight is on while the PWM pin is low
 */
struct eve_module {
	struct drm_display_mode mode;
	u8 model;
	u8 multiplier;
	bool backlight_active_low;
};

/* Both modules' datasheets give this timing and 23 to 27 MHz; the chip can make 24. */
#define EVE_MODULE_5_INCH(chip) {					\
	.mode = {							\
		DRM_MODE("800x480", 0, 24000, 800, 808, 812, 816, 0,	\
			 480, 488, 492, 496, 0,				\
			 DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC),	\
		.width_mm = 108,					\
		.height_mm = 65,					\
	},								\
	.model = chip,							\
	.multiplier = 6,						\
	.backlight_active_low = true,					\
}

static const struct eve_module eve_rff500f = EVE_MODULE_5_INCH(0x16);
static const struct eve_module eve_wf50f = EVE_MODULE_5_INCH(0x15);
static const struct eve_module eve_generic = { .multiplier = EVE_DEFAULT_MULTIPLIER };

static struct eve_device *to_eve_device(struct star_display *display)
{
	return container_of(display, struct eve_device, display);
}

static u32 eve_longest_frame_ns(const struct eve_device *eve)
{
	u64 pixels = eve->board.timing.h.total * eve->board.timing.v.total;

	return div_u64(pixels * (NSEC_PER_MSEC / 100) * (100 + EVE_OSCILLATOR_PERCENT),
		       eve->clocks.pixel_khz);
}

static unsigned int eve_line_clocks(const struct eve_device *eve)
{
	return eve->board.timing.h.total * eve->clocks.multiplier * (EVE_OSCILLATOR_HZ / 1000) /
	       eve->clocks.pixel_khz;
}

/* Have the chip turn a picture that lies on its side, which then scrolls by whole rows. */
static void eve_choose_turning(struct eve_device *eve, struct eve_update_config *config)
{
	if (config->raw || !(eve->display.rotation % 180) ||
	    !eve_update_can_turn(config->width, config->height, config->line_clocks))
		return;

	eve->display.config.turns = true;
	config->rotation = eve->display.rotation;
	swap(config->width, config->height);
}

static void eve_choose_motion(struct eve_device *eve, struct eve_update_config *config)
{
	/* Even with motion=off, since sysfs may switch it on. */
	eve->can_be_lossy = eve_update_can_be_lossy(config);
	eve->display.config.source = eve->can_be_lossy;
	config->lossy = eve->can_be_lossy;
	if (config->lossy)
		return;

	if (eve->motion == EVE_MOTION_ON && !IS_ENABLED(CONFIG_STAR_TFT_EVE_LOSSY))
		dev_warn(eve_dev(eve),
			 "motion=on is set, but CONFIG_STAR_TFT_EVE_LOSSY is off in this build\n");
	else if (eve->motion == EVE_MOTION_ON)
		dev_warn(eve_dev(eve),
			 "motion=on is set, but the %s cannot show lossy frames on this panel\n",
			 eve->chip->name);
	eve->motion = EVE_MOTION_OFF;
	eve->motion_wanted = EVE_MOTION_OFF;
}

/* Create the update path, once the chip has been identified. */
static int eve_init_updater(struct eve_device *eve)
{
	struct eve_update_config config = {
		.width = eve->board.timing.h.active,
		.height = eve->board.timing.v.active,
		.frame_ns = eve_longest_frame_ns(eve),
		.line_clocks = eve_line_clocks(eve),
		.frame_clocks = eve_line_clocks(eve) * eve->board.timing.v.total,
		.pclk = eve->clocks.pclk,
		.bt81x = eve->chip->bt81x,
		.raw = eve->raw,
	};

	eve->updater_memory = vzalloc(eve_update_size());
	if (!eve->updater_memory)
		return eve_fail(eve, -ENOMEM, "out of memory");

	eve_choose_turning(eve, &config);
	eve_choose_motion(eve, &config);
	eve->updater = eve_update_init(eve->updater_memory, &eve->bus.io, &config);
	eve->display.config.mode.clock = eve->clocks.pixel_khz;

	if (eve->board.model && eve->board.model != eve->chip->model)
		dev_warn(eve_dev(eve), "found a %s, but this module has a BT8%x: is it the right overlay?\n",
			 eve->chip->name, eve->board.model);
	if (eve->board.crystal == EVE_CRYSTAL_FITTED && !eve->on_crystal)
		dev_warn(eve_dev(eve),
			 "the chip only runs from its internal oscillator: set crystal=off\n");

	return 0;
}

static int eve_hw_init(struct eve_device *eve)
{
	int ret;

	ret = eve->updater ? eve_boot(eve) : eve_boot_first(eve);
	if (ret)
		return ret;

	if (!eve->updater) {
		ret = eve_init_updater(eve);
		if (ret)
			return ret;
	}

	return eve_check_start(eve);
}

static int eve_start(struct star_display *display)
{
	struct eve_device *eve = to_eve_device(display);
	bool first = !eve->updater;
	int ret;

	eve_touch_set_running(&eve->touch, false);
	eve_motion_start(eve);
	ret = eve_hw_init(eve);
	/* A failure in probe is final, so retry once in case of a glitch. */
	if (first && ret && ret != -ERANGE)
		ret = eve_hw_init(eve);
	eve_touch_set_running(&eve->touch, !ret);

	return ret;
}

static void eve_stop(struct star_display *display)
{
	struct eve_device *eve = to_eve_device(display);

	eve_touch_set_running(&eve->touch, false);
	eve_power_off(eve);
}

/* End a hook that has drawn. Returns an error, 0 if the picture is exact, or else @if_lossy. */
static int eve_conclude_drawing(struct eve_device *eve, int err, int if_lossy)
{
	u64 start = ktime_get_ns();
	int ret = eve_check_conclude(eve, err);

	/* A remedy is no work on the frame either. */
	eve->display.waited_ns += eve->bus.waited_ns + ktime_get_ns() - start;
	if (ret)
		return ret;

	return eve_update_is_lossy(eve->updater) ? if_lossy : 0;
}

static int eve_flush(struct star_display *display, struct star_update *update)
{
	struct eve_device *eve = to_eve_device(display);

	eve_motion_follow(eve);
	eve->bus.waited_ns = 0;

	return eve_conclude_drawing(eve, eve_update_flush(eve->updater, update), STAR_FLUSH_LOSSY);
}

static int eve_refine(struct star_display *display, struct star_update *update)
{
	struct eve_device *eve = to_eve_device(display);
	bool more;
	int ret;

	eve_motion_follow(eve);
	eve->bus.waited_ns = 0;
	ret = eve_update_refine(eve->updater, update, &more);

	return eve_conclude_drawing(eve, ret, more ? STAR_FLUSH_PARTIAL : STAR_FLUSH_LOSSY);
}

static int eve_set_brightness(struct star_display *display, unsigned int level)
{
	struct eve_device *eve = to_eve_device(display);
	int ret;

	ret = eve_setup_set_brightness(eve, level);
	if (ret)
		return ret;

	return eve_check_conclude(eve, 0);
}

static int eve_check(struct star_display *display, struct star_update *update)
{
	struct eve_device *eve = to_eve_device(display);

	eve_motion_follow(eve);

	return eve_check_periodic(eve, update);
}

static void eve_show_stats(struct star_display *display, struct seq_file *m)
{
	struct eve_device *eve = to_eve_device(display);
	const char *name;
	unsigned int i;
	u64 value;

	seq_printf(m, "chip=%s\n", eve->chip->name);
	seq_printf(m, "clock_source=%s\n", eve->on_crystal ? "crystal" : "internal");
	seq_printf(m, "system_clock_hz=%u\n", eve->system_hz);
	seq_printf(m, "pixel_clock_khz=%u\n", eve->clocks.pixel_khz);
	seq_printf(m, "spi_limit_hz=%u\n", eve->bus.limit_hz);
	seq_printf(m, "spi_hz=%u\n", eve->bus.write_hz);
	seq_printf(m, "spi_read_hz=%u\n", eve->bus.read_hz);
	seq_printf(m, "spi_lanes=%u\n", eve->bus.max_lanes);
	seq_printf(m, "spi_errors=%lu\n", eve->bus.errors);
	seq_printf(m, "recovered_reset=%lu\n", eve->checks.resets);
	seq_printf(m, "recovered_registers=%lu\n", eve->checks.registers);
	seq_printf(m, "chip_turns=%d\n", display->config.turns);
	eve_ladder_show_stats(eve, m);

	for (i = 0; (name = eve_update_stat(eve->updater, i, &value)); i++)
		seq_printf(m, "%s=%llu\n", name, value);

	eve_touch_show_stats(&eve->touch, m);
}

static const struct star_display_funcs eve_display_funcs = {
	.start = eve_start,
	.stop = eve_stop,
	.flush = eve_flush,
	.refine = eve_refine,
	.set_brightness = eve_set_brightness,
	.check = eve_check,
	.show_stats = eve_show_stats,
};

static void eve_release(struct drm_device *drm, void *data)
{
	struct eve_device *eve = data;

	vfree(eve->updater_memory);
}

DEFINE_DRM_GEM_DMA_FOPS(eve_fops);

static const struct drm_driver eve_drm_driver = {
	STAR_DISPLAY_DRIVER_OPS,
	.fops = &eve_fops,
	.name = "star-tft-eve",
	.desc = "Bridgetek EVE displays",
	.major = 1,
};

static int eve_probe(struct spi_device *spi)
{
	const struct eve_module *module = spi_get_device_match_data(spi);
	struct star_display_config config = {
		.funcs = &eve_display_funcs,
		.dither = true,
		.cpp = sizeof(u16),
		.connector_type = DRM_MODE_CONNECTOR_SPI,
		.max_brightness = EVE_PWM_DUTY_MAX,
	};
	struct device *dev = &spi->dev;
	struct eve_device *eve;
	int ret;

	if (!module)
		return -ENODEV;

	eve = devm_drm_dev_alloc(dev, &eve_drm_driver, struct eve_device, display.drm);
	if (IS_ERR(eve))
		return PTR_ERR(eve);

	ret = star_health_init(&eve->display.health, dev);
	if (ret)
		return ret;

	config.mode = module->mode;
	eve->board.model = module->model;
	eve->board.backlight_active_low = module->backlight_active_low;
	eve->clocks.multiplier = module->multiplier;
	eve->display.check_ms = EVE_CHECK_MS;
	eve->raw = raw_updates || eve->display.health.no_checks;

	ret = drmm_add_action(&eve->display.drm, eve_release, eve);
	if (ret)
		return ret;

	ret = eve_props_read(eve, &config.mode);
	if (ret)
		return ret;

	eve->motion_wanted = eve->motion;
	ret = eve_spi_init(&eve->bus, spi);
	if (ret)
		return ret;

	ret = eve_touch_init(&eve->touch, &eve->bus, &config.mode);
	if (ret)
		return ret;

	/* Do not assert PD_N yet: a reset turns some modules' backlight on. */
	ret = star_gpio_get_reset(dev, GPIOD_OUT_LOW, "reset-gpio", &eve->reset);
	if (ret)
		return ret;

	config.half_mode = !(config.mode.hdisplay % 2) && !(config.mode.vdisplay % 2);
	ret = star_display_register(&eve->display, &config);
	if (ret)
		return ret;

	/* Registering the display has started the chip, so its type is known now. */
	if (!eve->touch.enabled || !eve->chip->resistive)
		return 0;

	return eve_touch_register(&eve->touch, &eve->display);
}

static void eve_shutdown(struct spi_device *spi)
{
	star_display_shutdown(&spi->dev);
}

static const struct of_device_id eve_of_match[] = {
	{ .compatible = "raystar,rff500f", .data = &eve_rff500f },
	{ .compatible = "winstar,wf50f", .data = &eve_wf50f },
	{ .compatible = "bridgetek,eve", .data = &eve_generic },
	{ }
};
MODULE_DEVICE_TABLE(of, eve_of_match);

static const struct spi_device_id eve_spi_ids[] = {
	{ "rff500f", (kernel_ulong_t)&eve_rff500f },
	{ "wf50f", (kernel_ulong_t)&eve_wf50f },
	{ "eve", (kernel_ulong_t)&eve_generic },
	{ }
};
MODULE_DEVICE_TABLE(spi, eve_spi_ids);

static struct spi_driver eve_spi_driver = {
	.driver = {
		.name = "star-tft-eve",
		.of_match_table = eve_of_match,
		.dev_groups = eve_groups,
		.pm = pm_sleep_ptr(&star_display_pm_ops),
		/* The chip takes a third of a second to boot. */
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
	.id_table = eve_spi_ids,
	.probe = eve_probe,
	.shutdown = eve_shutdown,
};
module_spi_driver(eve_spi_driver);

MODULE_DESCRIPTION("DRM driver for Bridgetek EVE displays");
MODULE_LICENSE("GPL");
