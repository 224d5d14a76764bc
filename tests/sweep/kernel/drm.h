/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * As much of DRM as the chip drivers and the display core's device, worker and
 * backlight name. kms.c takes the place of the plane, the CRTC and the connector.
 */

#ifndef SWEEP_DRM_H
#define SWEEP_DRM_H

#define DRM_MODE_FLAG_PHSYNC			BIT(0)
#define DRM_MODE_FLAG_NHSYNC			BIT(1)
#define DRM_MODE_FLAG_PVSYNC			BIT(2)
#define DRM_MODE_FLAG_NVSYNC			BIT(3)
#define DRM_BUS_FLAG_DE_LOW			BIT(0)
#define DRM_BUS_FLAG_PIXDATA_DRIVE_POSEDGE	BIT(2)
#define DRM_BUS_FLAG_PIXDATA_DRIVE_NEGEDGE	BIT(3)
#define DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE	DRM_BUS_FLAG_PIXDATA_DRIVE_NEGEDGE

enum { DRM_MODE_CONNECTOR_Unknown, DRM_MODE_CONNECTOR_DPI, DRM_MODE_CONNECTOR_SPI };

struct drm_display_mode {
	int clock;
	u16 hdisplay, hsync_start, hsync_end, htotal;
	u16 vdisplay, vsync_start, vsync_end, vtotal;
	u32 flags;
	u16 width_mm, height_mm;
};

#define DRM_MODE(name, type, khz, h, h1, h2, h3, skew, v, v1, v2, v3, scan, mode_flags) \
	.clock = khz, h, h1, h2, h3, v, v1, v2, v3, mode_flags
#define DRM_MODE_INIT(hz, h, v, h_mm, v_mm) \
	.clock = (hz) * (h) * (v) / 1000, h, h, h, h, v, v, v, v, 0, h_mm, v_mm
#define drm_mode_copy(to, from)		(*(to) = *(from))

enum { DRIVER_GEM = 1, DRIVER_MODESET = 2, DRIVER_ATOMIC = 4 };

struct drm_device;

struct drm_driver {
	u32 driver_features;
	struct drm_gem_object *(*gem_create_object)(struct drm_device *drm, size_t size);
	const void *dumb_create, *gem_prime_import;
	const struct file_operations *fops;
	const char *name, *desc;
	int major, minor, patchlevel;
};

#define DEFINE_DRM_GEM_DMA_FOPS(name)	static const struct file_operations name
#define drm_gem_dma_dumb_create		NULL
#define DRM_FBDEV_DMA_DRIVER_OPS	.patchlevel = 0

struct drm_atomic_commit {
	struct drm_device *dev;
};

struct drm_mode_config_funcs {
	void *fb_create, *atomic_check, *atomic_commit;
};

struct drm_mode_config_helper_funcs {
	void (*atomic_commit_tail)(struct drm_atomic_commit *commit);
};

struct drm_device {
	struct device *dev;
	bool registered;
	struct {
		int min_width, min_height, max_width, max_height, preferred_depth, prefer_shadow;
		const void *funcs, *helper_private;
	} mode_config;

	struct device managed;		/* holds the drmm_*() resources */
	struct drm_debugfs_entry {
		struct drm_device *dev;
	} debugfs_entry;
};

struct drm_plane { void *state; };
struct drm_crtc { void *state; };
struct drm_connector { void *state; char *name; };
struct drm_encoder { };
struct hrtimer { };

void *drm_device_alloc(struct device *dev, size_t size, size_t offset);
#define devm_drm_dev_alloc(dev, driver, type, member) \
	((void)(driver), (type *)drm_device_alloc(dev, sizeof(type), offsetof(type, member)))
int drmm_add_action(struct drm_device *drm, void (*action)(struct drm_device *drm, void *data),
		    void *data);
#define drmm_add_action_or_reset		drmm_add_action
#define drmm_kzalloc(drm, size, flags)		devm_kzalloc(&(drm)->managed, size, flags)
#define drmm_kcalloc(drm, count, size, flags)	drmm_kzalloc(drm, (count) * (size), flags)
#define drmm_mutex_init(drm, lock)		mutex_init(lock)
#define drm_debugfs_add_file(drm, name, show, data) debugfs_add(name, show, &(drm)->debugfs_entry)
#define drm_err		dev_err
#define drm_warn	dev_warn
#define drm_notice	dev_notice
#define drm_info	dev_info

int drm_dev_register(struct drm_device *drm, unsigned long flags);
void drm_dev_unplug(struct drm_device *drm);
void drm_atomic_helper_shutdown(struct drm_device *drm);
int drm_mode_config_helper_suspend(struct drm_device *drm);
int drm_mode_config_helper_resume(struct drm_device *drm);

#define drm_gem_fb_create_with_dirty	NULL
#define drm_atomic_helper_check		NULL
#define drm_atomic_helper_commit	NULL
#define drmm_mode_config_init(drm)				0
#define drm_mode_config_reset(drm)				((void)(drm))
#define drm_client_setup(drm, format)				((void)(drm))
#define drm_atomic_helper_commit_modeset_disables(drm, commit)	((void)(drm))
#define drm_atomic_helper_commit_modeset_enables(drm, commit)	((void)(drm))
#define drm_atomic_helper_commit_planes(drm, commit, flags)	((void)(drm))
#define drm_atomic_helper_commit_hw_done(commit)		((void)(commit))
#define drm_atomic_helper_wait_for_flip_done(drm, commit)	((void)(drm))
#define drm_atomic_helper_cleanup_planes(drm, commit)		((void)(drm))

enum { BACKLIGHT_RAW, BACKLIGHT_SCALE_LINEAR };

struct backlight_properties {
	int type, scale, max_brightness, brightness;
};

struct backlight_device {
	struct backlight_properties props;
	const struct backlight_ops *ops;
	void *data;
};

struct backlight_ops {
	int (*update_status)(struct backlight_device *backlight);
	bool (*controls_device)(struct backlight_device *backlight, struct device *dev);
};

struct backlight_device *devm_backlight_device_register(struct device *dev, const char *name,
							struct device *parent, void *data,
							const struct backlight_ops *ops,
							const struct backlight_properties *props);
#define bl_get_data(backlight)			((backlight)->data)
#define backlight_get_brightness(backlight)	((backlight)->props.brightness)
/* There is no backlight but the chip's own. */
#define devm_of_find_backlight(dev)		NULL
#define backlight_enable(backlight)		((void)(backlight))
#define backlight_disable(backlight)		((void)(backlight))

/* The client's side. All but the first need a registered display. */
bool kms_registered(void);
/* Pixels are 0xRRGGBB, the way round that the glass scans them. All are damaged. */
void kms_commit(const u32 *pixels, unsigned int width, unsigned int height);
void kms_blank(void);
void kms_set_brightness(unsigned int percent);
/* The chip has not caught up with the commits. */
bool kms_pending(void);
/* The bits of a pixel that reach the chip. */
u32 kms_pixel_mask(void);

#endif
