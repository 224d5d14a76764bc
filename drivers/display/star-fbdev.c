// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/fb and the console, through DRM's fbdev emulation.
 */

#include <linux/device.h>
#include <linux/errno.h>
#include <linux/fb.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/param.h>

#include <drm/drm_fb_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_modes.h>

#include "../common/star-property.h"
#include "../compat/compat-gem.h"
#include "star-internal.h"

int star_fbdev_read_properties(struct star_display *display)
{
	static const char name[] = "linux,fbdev-depth";
	struct device *dev = display->drm.dev;
	u32 depth = 32;
	int ret;

	ret = star_property_read_u32(dev, name, 0, U32_MAX, &depth);
	if (ret)
		return ret;
	if (depth != 16 && depth != 32)
		return dev_err_probe(dev, -EINVAL, "%s is %u; it must be 16 or 32\n", name, depth);

	display->fbdev_format = depth == 16 ? DRM_FORMAT_RGB565 : DRM_FORMAT_XRGB8888;

	return 0;
}

/*
 * DRM collects the writes to a mapping of /dev/fb for 50 ms, which would hold a
 * program to 17 frames a second. Half a frame time lets each frame through,
 * even after the timer has rounded it up.
 */
static void star_fbdev_set_delay(struct star_display *display, struct drm_fb_helper *helper)
{
#ifdef CONFIG_FB_DEFERRED_IO
	struct drm_display_mode mode;

	star_mode_get(display, false, &mode);
	helper->fbdefio.delay = max(HZ / 2 / drm_mode_vrefresh(&mode), 1);
#endif
}

void star_fbdev_register(struct star_display *display)
{
	struct drm_device *drm = &display->drm;

	drm_client_setup(drm, drm_format_info(display->fbdev_format));
	if (drm->fb_helper)
		star_fbdev_set_delay(display, drm->fb_helper);
}
