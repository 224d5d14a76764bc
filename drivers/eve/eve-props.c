// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the device tree says about the panel, the backlight, the chip's pins and
 * lossy frames.
 */

#include <linux/device.h>
#include <linux/errno.h>
#include <linux/property.h>
#include <linux/string.h>

#include <drm/drm_connector.h>
#include <drm/drm_modes.h>

#include "../common/star-error.h"
#include "../common/star-property.h"
#include "eve-regs.h"
#include "eve.h"

/* The chip's own 250 Hz flickers visibly when dimmed. */
#define EVE_BACKLIGHT_HZ	1000

static int eve_read_panel(struct eve_device *eve, struct drm_display_mode *mode)
{
	u32 flags = DRM_BUS_FLAG_PIXDATA_DRIVE_NEGEDGE;
	struct eve_board *board = &eve->board;
	struct device *dev = eve_dev(eve);
	struct star_error error;
	int ret;

	ret = star_display_read_mode(dev, mode, &flags);
	if (ret)
		return ret;

	if ((mode->flags & (DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_PVSYNC)) ||
	    (flags & DRM_BUS_FLAG_DE_LOW))
		return dev_err_probe(dev, -EINVAL,
				     "panel-timing: the chip needs hsync-active and vsync-active 0, and de-active 1\n");

	board->falling_edge = !(flags & DRM_BUS_FLAG_PIXDATA_DRIVE_POSEDGE);
	board->timing = (struct eve_timing){
		.pixel_khz = mode->clock,
		.h = { mode->hdisplay, mode->hsync_start, mode->hsync_end, mode->htotal },
		.v = { mode->vdisplay, mode->vsync_start, mode->vsync_end, mode->vtotal },
	};
	ret = eve_timing_check(&board->timing, &error);
	if (ret)
		return dev_err_probe(dev, ret, "panel-timing: %s\n", error.text);

	board->cspread = device_property_read_bool(dev, "bridgetek,cspread");

	return star_property_read_u32(dev, "bridgetek,swizzle", 0, EVE_SWIZZLE_MAX,
				      &board->swizzle);
}

static int eve_read_backlight(struct eve_device *eve)
{
	struct eve_board *board = &eve->board;
	struct device *dev = eve_dev(eve);
	const char *active;

	if (!device_property_read_string(dev, "bridgetek,backlight-active", &active)) {
		board->backlight_active_low = !strcmp(active, "low");
		if (!board->backlight_active_low && strcmp(active, "high"))
			return dev_err_probe(dev, -EINVAL,
					     "bridgetek,backlight-active is \"%s\"; it must be low or high\n",
					     active);
	}

	board->backlight_hz = EVE_BACKLIGHT_HZ;

	return star_property_read_u32(dev, "bridgetek,backlight-hz", EVE_PWM_HZ_MIN,
				      EVE_PWM_HZ_MAX, &board->backlight_hz);
}

static int eve_read_wiring(struct eve_device *eve)
{
	struct eve_board *board = &eve->board;
	struct device *dev = eve_dev(eve);
	int ret;

	if (device_property_read_bool(dev, "bridgetek,no-crystal"))
		board->crystal = EVE_CRYSTAL_UNUSED;
	else if (device_property_read_bool(dev, "bridgetek,crystal"))
		board->crystal = EVE_CRYSTAL_FITTED;

	board->drive_ma = EVE_DRIVE_STEP_MA;
	ret = star_property_read_u32(dev, "bridgetek,spi-drive-strength", EVE_DRIVE_STEP_MA,
				     EVE_DRIVE_MAX_MA, &board->drive_ma);
	if (!ret && board->drive_ma % EVE_DRIVE_STEP_MA)
		return dev_err_probe(dev, -EINVAL,
				     "bridgetek,spi-drive-strength is %u; it must be 5, 10, 15 or 20\n",
				     board->drive_ma);

	return ret;
}

static int eve_read_motion(struct eve_device *eve)
{
	struct device *dev = eve_dev(eve);
	const char *word;

	if (device_property_read_string(dev, "bridgetek,motion", &word) || !strcmp(word, "auto"))
		eve->motion = eve->raw ? EVE_MOTION_OFF : EVE_MOTION_AUTO;
	else if (!strcmp(word, "on"))
		eve->motion = EVE_MOTION_ON;
	else if (!strcmp(word, "off"))
		eve->motion = EVE_MOTION_OFF;
	else
		return dev_err_probe(dev, -EINVAL,
				     "bridgetek,motion is \"%s\"; it must be auto, on or off\n",
				     word);

	return 0;
}

/* Override @mode and &eve_device.board, which hold the module's defaults. */
int eve_props_read(struct eve_device *eve, struct drm_display_mode *mode)
{
	int ret;

	ret = eve_read_panel(eve, mode);
	if (ret)
		return ret;

	ret = eve_read_backlight(eve);
	if (ret)
		return ret;

	ret = eve_read_motion(eve);
	if (ret)
		return ret;

	return eve_read_wiring(eve);
}
