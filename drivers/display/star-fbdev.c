// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/fb and the console, through DRM's fbdev emulation.
 */

#include <linux/device.h>
#include <linux/errno.h>
#include <linux/fb.h>
#include <linux/gfp.h>
#include <linux/jiffies.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/param.h>
#include <linux/printk.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include <asm/barrier.h>

#include <drm/drm_fb_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_managed.h>
#include <drm/drm_modes.h>
#include <drm/drm_vblank.h>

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

#if IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION) && IS_ENABLED(CONFIG_FB_DEFERRED_IO)

/* Longer than a frame at the lowest refresh rate. */
#define STAR_VSYNC_TIMEOUT_MS	200

/*
 * DRM drops the damage of writes below the first page, and flushes the rest
 * only after a delay. So bring the new page up to date before it is shown.
 */
static int star_fbdev_pan_display(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;

	if (var->yoffset != info->var.yoffset && !oops_in_progress) {
		drm_fb_helper_damage_area(info, 0, var->yoffset, info->var.xres, info->var.yres);
		flush_work(&helper->damage_work);
	}

	return drm_fb_helper_pan_display(var, info);
}

/*
 * drm_fb_helper_ioctl() waits under the lock that a flush needs, so a program
 * that paces itself by FBIO_WAITFORVSYNC would lose every other frame.
 */
static int star_fbdev_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	struct drm_fb_helper *helper = info->par;
	struct drm_crtc *crtc = &to_star_display(helper->dev)->crtc.base;
	u64 count;

	if (cmd != FBIO_WAITFORVSYNC)
		return drm_fb_helper_ioctl(info, cmd, arg);

	/* A blanked screen has no vblank to wait for. */
	if (drm_crtc_vblank_get(crtc))
		return 0;

	count = drm_crtc_vblank_count(crtc);
	wait_event_timeout(*drm_crtc_vblank_waitqueue(crtc), drm_crtc_vblank_count(crtc) != count,
			   msecs_to_jiffies(STAR_VSYNC_TIMEOUT_MS));
	drm_crtc_vblank_put(crtc);

	return 0;
}

static void star_fbdev_fill_ops(struct fb_ops *ops, const struct fb_ops *stock)
{
	*ops = *stock;
	ops->fb_pan_display = star_fbdev_pan_display;
	ops->fb_ioctl = star_fbdev_ioctl;
}

static void star_fbdev_tune(struct star_display *display, struct drm_fb_helper *helper)
{
	struct drm_display_mode mode;
	void *ops;

	/*
	 * DRM collects the writes to a mapping for 50 ms, which would hold a
	 * program to 17 frames a second. Half a frame time lets each frame
	 * through, even after the timer has rounded it up.
	 */
	star_mode_get(display, false, &mode);
	helper->fbdefio.delay = max(HZ / 2 / drm_mode_vrefresh(&mode), 1);

	/* The fbdev client holds a reference to the device, and so to this memory. */
	ops = drmm_kmalloc(&display->drm, sizeof(*helper->info->fbops), GFP_KERNEL);
	if (!ops)
		return;

	star_fbdev_fill_ops(ops, helper->info->fbops);
	smp_store_release(&helper->info->fbops, ops);	/* the device is in use already */
}

#else

static void star_fbdev_tune(struct star_display *display, struct drm_fb_helper *helper)
{
}

#endif

void star_fbdev_register(struct star_display *display)
{
	struct drm_device *drm = &display->drm;

	drm_client_setup(drm, drm_format_info(display->fbdev_format));
	if (drm->fb_helper && drm->fb_helper->info)
		star_fbdev_tune(display, drm->fb_helper);
}
