// SPDX-License-Identifier: GPL-2.0-only
/*
 * The class device for a backlight that the display chip controls.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/err.h>

#include "../compat/compat-backlight.h"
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
	struct backlight_device *backlight = display->backlight;

	if (props.max_brightness) {
		display->request.brightness = props.brightness;
		backlight = devm_backlight_device_register(dev, dev_name(dev), dev, display,
							   &star_backlight_ops, &props);
		if (IS_ERR(backlight))
			return PTR_ERR(backlight);
	}

	/* Raspberry Pi OS finds an output's brightness slider by this name. */
	if (backlight)
		backlight_set_display_name(backlight, display->connector.name);

	return 0;
}
