// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads the panel's timing and wiring from the device tree.
 */

#include <linux/array_size.h>
#include <linux/device.h>
#include <linux/errno.h>
#include <linux/gpio/consumer.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/property.h>

#include <drm/drm_connector.h>
#include <drm/drm_modes.h>

#include "../common/star-property.h"
#include "../display/star-display.h"
#include "ssd1963.h"

/* With RD, a relock only selects the running PLL again. Without, it stalls the picture. */
#define SSD1963_RELOCK_MS_WITH_RD	30000

static int ssd1963_read_numbers(struct device *dev, struct ssd1963_panel *panel)
{
	const struct {
		const char *name;
		u32 *value;
	} numbers[] = {
		{ "bus-width", &panel->bus_width },
		{ "solomon,reference-clock-hz", &panel->reference_hz },
		{ "solomon,cycle-ns", &panel->cycle_ns },
		{ "solomon,panel-bits", &panel->panel_bits },
		{ "solomon,gpio-outputs", &panel->gpio_outputs },
		{ "solomon,gpio-levels", &panel->gpio_levels },
		{ "solomon,backlight-pwm-hz", &panel->pwm_hz },
		{ "solomon,relock-interval-ms", &panel->relock_ms },
	};
	unsigned int i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(numbers); i++) {
		ret = star_property_read_u32(dev, numbers[i].name, 0, U32_MAX, numbers[i].value);
		if (ret)
			return ret;
	}

	return 0;
}

static void ssd1963_panel_set_mode(struct ssd1963_panel *panel,
				   const struct drm_display_mode *mode)
{
	panel->h = (struct ssd1963_axis){
		.active = mode->hdisplay,
		.front = mode->hsync_start - mode->hdisplay,
		.sync = mode->hsync_end - mode->hsync_start,
		.back = mode->htotal - mode->hsync_end,
		.sync_high = mode->flags & DRM_MODE_FLAG_PHSYNC,
	};
	panel->v = (struct ssd1963_axis){
		.active = mode->vdisplay,
		.front = mode->vsync_start - mode->vdisplay,
		.sync = mode->vsync_end - mode->vsync_start,
		.back = mode->vtotal - mode->vsync_end,
		.sync_high = mode->flags & DRM_MODE_FLAG_PVSYNC,
	};
	panel->pixel_hz = min_t(u64, mode->clock * 1000ULL, U32_MAX);
}

/**
 * ssd1963_read_panel - read the device's properties
 * @dev: the device
 * @mode: the mode of a known module, or zeros; receives the mode to use
 * @panel: receives the values, which ssd1963_setup_init() validates
 *
 * Return: 0, or a negative error code that has been logged.
 */
int ssd1963_read_panel(struct device *dev, struct drm_display_mode *mode,
		       struct ssd1963_panel *panel)
{
	u32 bus_flags = 0;
	int ret;

	ret = star_display_read_mode(dev, mode, &bus_flags);
	if (ret)
		return ret;
	if (bus_flags & DRM_BUS_FLAG_DE_LOW)
		return dev_err_probe(dev, -EINVAL,
				     "de-active is 0, but the chip's DE is active high\n");

	ret = gpiod_count(dev, "data");
	if (ret < 0)
		return dev_err_probe(dev, ret, "data-gpios is missing\n");

	*panel = (struct ssd1963_panel){ SSD1963_PANEL_DEFAULTS };
	ssd1963_panel_set_mode(panel, mode);
	panel->bus_width = ret;
	panel->latch_rising = bus_flags & DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE;
	panel->ttl = device_property_read_bool(dev, "solomon,ttl-mode");
	panel->bgr = device_property_read_bool(dev, "solomon,bgr");
	panel->flip_x = device_property_read_bool(dev, "flip-horizontal");
	panel->flip_y = device_property_read_bool(dev, "flip-vertical");
	if (gpiod_count(dev, "rd") > 0)
		panel->relock_ms = SSD1963_RELOCK_MS_WITH_RD;

	return ssd1963_read_numbers(dev, panel);
}
