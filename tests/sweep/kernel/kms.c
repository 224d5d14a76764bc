// SPDX-License-Identifier: GPL-2.0-only
/*
 * In place of the display core's plane, CRTC and connector: a commit goes
 * straight into the worker's request.
 */

#include "../../../drivers/display/star-internal.h"

struct drm_action {
	void (*action)(struct drm_device *drm, void *data);
	struct drm_device *drm;
	void *data;
};

static struct star_display *display;
static struct backlight_device backlight;
static bool active_before_suspend;

static void drm_device_release(void *managed)
{
	device_unbind(managed);
}

void *drm_device_alloc(struct device *dev, size_t size, size_t offset)
{
	void *container = devm_kzalloc(dev, size, GFP_KERNEL);
	struct drm_device *drm = container + offset;

	drm->dev = dev;
	drm->debugfs_entry.dev = drm;
	devm_add_action(dev, drm_device_release, &drm->managed);

	return container;
}

static void drm_run_action(void *data)
{
	struct drm_action *action = data;

	action->action(action->drm, action->data);
}

int drmm_add_action(struct drm_device *drm, void (*action)(struct drm_device *drm, void *data),
		    void *data)
{
	struct drm_action *record = drmm_kzalloc(drm, sizeof(*record), GFP_KERNEL);

	*record = (struct drm_action){ action, drm, data };

	return devm_add_action(&drm->managed, drm_run_action, record);
}

int drm_dev_register(struct drm_device *drm, unsigned long flags)
{
	display = to_star_display(drm);

	return 0;
}

void drm_dev_unplug(struct drm_device *drm)
{
	display = NULL;
	debugfs_remove(NULL);
}

static void set_active(struct drm_device *drm, bool active)
{
	struct star_request *request = &to_star_display(drm)->request;

	guard(mutex)(&request->lock);
	request->active = active;
	star_worker_kick(to_star_display(drm));
}

void drm_atomic_helper_shutdown(struct drm_device *drm)
{
	set_active(drm, false);
}

int drm_mode_config_helper_suspend(struct drm_device *drm)
{
	active_before_suspend = to_star_display(drm)->request.active;
	set_active(drm, false);

	return 0;
}

int drm_mode_config_helper_resume(struct drm_device *drm)
{
	set_active(drm, active_before_suspend);

	return 0;
}

struct backlight_device *devm_backlight_device_register(struct device *dev, const char *name,
							struct device *parent, void *data,
							const struct backlight_ops *ops,
							const struct backlight_properties *props)
{
	backlight = (struct backlight_device){ *props, ops, data };

	return &backlight;
}

struct drm_gem_object *star_gem_create_object(struct drm_device *drm, size_t size)
{
	return NULL;
}

struct drm_gem_object *star_prime_import(struct drm_device *drm, struct dma_buf *dma_buf)
{
	return NULL;
}

int star_plane_init(struct star_display *new)
{
	new->plane.state = new;

	return 0;
}

int star_crtc_init(struct star_display *new)
{
	new->crtc.base.state = new;

	return 0;
}

void star_crtc_fini(struct star_display *old)
{
}

int star_fbdev_read_properties(struct star_display *new)
{
	return 0;
}

void star_fbdev_register(struct star_display *new)
{
}

int star_connector_init(struct star_display *new)
{
	new->connector.state = new;

	return 0;
}

/* "panel-timing" is the clock, and then size, front porch, sync and back porch of each axis. */
int star_display_read_mode(struct device *dev, struct drm_display_mode *mode, u32 *bus_flags)
{
	u32 t[9], rising;

	if (device_property_read_u32_array(dev, "panel-timing", t, ARRAY_SIZE(t)))
		return mode->clock ? 0 : dev_err_probe(dev, -EINVAL, "panel-timing is missing\n");

	*mode = (struct drm_display_mode){
		t[0] / 1000,
		t[1], t[1] + t[2], t[1] + t[2] + t[3], t[1] + t[2] + t[3] + t[4],
		t[5], t[5] + t[6], t[5] + t[6] + t[7], t[5] + t[6] + t[7] + t[8],
		0, mode->width_mm, mode->height_mm,
	};
	if (bus_flags)
		*bus_flags = device_property_read_u32(dev, "pixelclk-active", &rising) ? 0 :
			     rising ? DRM_BUS_FLAG_PIXDATA_DRIVE_POSEDGE :
				      DRM_BUS_FLAG_PIXDATA_DRIVE_NEGEDGE;

	return 0;
}

bool kms_registered(void)
{
	return display;
}

void kms_commit(const u32 *pixels, unsigned int width, unsigned int height)
{
	struct star_request *request = &display->request;

	guard(mutex)(&request->lock);

	star_shadow_set_format(&request->shadow, width, height, sizeof(*pixels));
	star_shadow_put(&request->shadow, pixels, width * sizeof(*pixels), NULL);

	display->stats.frames_in++;
	request->new_frame = true;
	request->active = true;
	star_worker_kick(display);
}

void kms_blank(void)
{
	set_active(&display->drm, false);
}

void kms_set_brightness(unsigned int percent)
{
	if (WARN_ON(!display->config.max_brightness))
		return;

	backlight.props.brightness = DIV_ROUND_UP(backlight.props.max_brightness * percent, 100);
	backlight.ops->update_status(&backlight);
}

bool kms_pending(void)
{
	return display->request.pending;
}

u32 kms_pixel_mask(void)
{
	return display->config.cpp == sizeof(u32) ? 0xffffff : 0xf8fcf8;
}
