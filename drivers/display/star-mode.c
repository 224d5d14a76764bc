// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panel's timing, the modes that clients see, and the connector.
 */

#include <linux/device.h>
#include <linux/errno.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/units.h>

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modes.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>
#include <video/videomode.h>

#include "../common/star-property.h"
#include "star-internal.h"

/* More than any chip here takes, while a sum of four still fits a mode's 16 bits. */
#define STAR_MAX_TIMING		4095

/* The rates at which clients may be paced, whatever a timing says. */
#define STAR_MIN_REFRESH_HZ	10
#define STAR_MAX_REFRESH_HZ	240

static int star_check_timing(struct device *dev, const struct videomode *vm)
{
	const struct {
		const char *name;
		u32 value, min, max;
	} fields[] = {
		{ "clock-frequency", vm->pixelclock, 1000, 1000000000 },
		{ "hactive", vm->hactive, 1, STAR_MAX_TIMING },
		{ "hfront-porch", vm->hfront_porch, 0, STAR_MAX_TIMING },
		{ "hsync-len", vm->hsync_len, 0, STAR_MAX_TIMING },
		{ "hback-porch", vm->hback_porch, 0, STAR_MAX_TIMING },
		{ "vactive", vm->vactive, 1, STAR_MAX_TIMING },
		{ "vfront-porch", vm->vfront_porch, 0, STAR_MAX_TIMING },
		{ "vsync-len", vm->vsync_len, 0, STAR_MAX_TIMING },
		{ "vback-porch", vm->vback_porch, 0, STAR_MAX_TIMING },
	};
	unsigned int i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(fields); i++) {
		ret = star_property_check_range(dev, fields[i].name, fields[i].value,
						fields[i].min, fields[i].max);
		if (ret)
			return ret;
	}

	return 0;
}

/* of_get_drm_panel_display_mode() would silently truncate a bad value to 16 bits. */
static int star_read_timing(struct device *dev, struct drm_display_mode *mode,
			    u32 *bus_flags)
{
	struct display_timing timing;
	struct videomode vm;
	int ret;

	if (!IS_ENABLED(CONFIG_OF) || !IS_ENABLED(CONFIG_VIDEOMODE_HELPERS))
		return mode->clock ? 0 :
		       dev_err_probe(dev, -EINVAL, "this kernel cannot read panel-timing\n");

	ret = of_get_display_timing(dev_of_node(dev), "panel-timing", &timing);
	if (ret == -ENOENT && mode->clock)
		return 0;
	if (ret)
		return dev_err_probe(dev, -EINVAL, "panel-timing is missing or incomplete\n");

	videomode_from_timing(&timing, &vm);
	ret = star_check_timing(dev, &vm);
	if (ret)
		return ret;

	drm_display_mode_from_videomode(&vm, mode);
	if (bus_flags)
		drm_bus_flags_from_videomode(&vm, bus_flags);

	return 0;
}

static int star_read_size(struct device *dev, const char *name, u16 *mm)
{
	u32 value = *mm;
	int ret;

	ret = star_property_read_u32(dev, name, 0, STAR_MAX_TIMING, &value);
	if (ret)
		return ret;
	*mm = value;

	return 0;
}

/**
 * star_display_read_mode - let the device tree override a panel's mode
 * @dev: the device
 * @mode: a known module's mode, or zeros; changed by "panel-timing", "width-mm"
 *	  and "height-mm"
 * @bus_flags: changed by "panel-timing"; may be NULL
 *
 * Return: 0 if there is a mode now, else an error, whose cause has been logged.
 */
int star_display_read_mode(struct device *dev, struct drm_display_mode *mode,
			   u32 *bus_flags)
{
	int ret;

	ret = star_read_timing(dev, mode, bus_flags);
	if (ret)
		return ret;

	ret = star_read_size(dev, "width-mm", &mode->width_mm);
	if (ret)
		return ret;

	return star_read_size(dev, "height-mm", &mode->height_mm);
}
EXPORT_SYMBOL_GPL(star_display_read_mode);

/* The clock nearest to the mode's that gives a refresh rate within our limits. */
int star_mode_limit_clock(const struct drm_display_mode *mode)
{
	u64 pixels = (u64)mode->htotal * mode->vtotal;
	u64 min_khz = DIV_ROUND_UP_ULL(pixels * STAR_MIN_REFRESH_HZ, HZ_PER_KHZ);
	u64 max_khz = div_u64(pixels * STAR_MAX_REFRESH_HZ, HZ_PER_KHZ);

	return max(min_t(u64, mode->clock, max_khz), min_khz);
}

/* A mode for clients: rotated, and with the refresh rate of the glass. */
void star_mode_get(const struct star_display *display, bool half,
		   struct drm_display_mode *mode)
{
	drm_mode_init(mode, &display->config.mode);
	mode->type = DRM_MODE_TYPE_DRIVER;
	mode->clock = star_mode_limit_clock(mode);

	if (half) {
		/* The rest of each line and frame becomes front porch. */
		mode->hdisplay /= 2;
		mode->vdisplay /= 2;
	} else {
		mode->type |= DRM_MODE_TYPE_PREFERRED;
	}

	if (star_display_on_side(display)) {
		swap(mode->hdisplay, mode->vdisplay);
		swap(mode->hsync_start, mode->vsync_start);
		swap(mode->hsync_end, mode->vsync_end);
		swap(mode->htotal, mode->vtotal);
		swap(mode->width_mm, mode->height_mm);
	}
	drm_mode_set_name(mode);
}

static int star_connector_get_modes(struct drm_connector *connector)
{
	struct star_display *display = to_star_display(connector->dev);
	int count;

	for (count = 0; count < 1 + display->config.half_mode; count++) {
		struct drm_display_mode *mode = drm_mode_create(connector->dev);

		if (!mode)
			break;

		star_mode_get(display, count, mode);
		connector->display_info.width_mm = mode->width_mm;
		connector->display_info.height_mm = mode->height_mm;
		drm_mode_probed_add(connector, mode);
	}

	return count;
}

static const struct drm_connector_helper_funcs star_connector_helper_funcs = {
	.get_modes = star_connector_get_modes,
};

static const struct drm_connector_funcs star_connector_funcs = {
	STAR_CONNECTOR_FIRST_STATE,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

int star_connector_init(struct star_display *display)
{
	struct drm_connector *connector = &display->connector;
	struct drm_encoder *encoder = &display->encoder;
	int ret;

	ret = drmm_encoder_init(&display->drm, encoder, NULL, DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;
	encoder->possible_crtcs = drm_crtc_mask(&display->crtc.base);

	ret = drmm_connector_init(&display->drm, connector, &star_connector_funcs,
				  display->config.connector_type, NULL);
	if (ret)
		return ret;
	drm_connector_helper_add(connector, &star_connector_helper_funcs);

	return drm_connector_attach_encoder(connector, encoder);
}
