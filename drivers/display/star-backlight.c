// SPDX-License-Identifier: GPL-2.0-only
/*
 * The class device for a backlight that the display chip controls.
 */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/err.h>

#include "star-internal.h"

static int star_backlight_update_status(struct backlight_device *backlight)
{
	struct star_display *display = bl_get_data(backlight);

	guard(mutex)(&display->request.lock);
	display->request.brightness = backlight_get_brightness(backlight);
	star_worker_kick(display);

	return 0;
}

/*
 * The light follows the CRTC. Following fbdev too would darken it with another
 * screen's console, or keep it dark under a client that takes over from ours.
 */
static bool star_backlight_controls_device(struct backlight_device *backlight,
					   struct device *dev)
{
	return false;
}

static const struct backlight_ops star_backlight_ops = {
	.update_status = star_backlight_update_status,
	.controls_device = star_backlight_controls_device,
};

int star_backlight_init(struct star_display *display)
{
	struct device *dev = display->drm.dev;
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.max_brightness = display->config.max_brightness,
		.brightness = display->config.max_brightness,
	};
	struct backlight_device *backlight;

	if (!props.max_brightness)
		return 0;

	display->request.brightness = props.brightness;
	backlight = devm_backlight_device_register(dev, dev_name(dev), dev, display,
						   &star_backlight_ops, &props);

	return PTR_ERR_OR_ZERO(backlight);
}
