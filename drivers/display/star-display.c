// SPDX-License-Identifier: GPL-2.0-only
/*
 * The life of a display: registration, statistics, suspend and removal.
 */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/dma-mapping.h>
#include <linux/err.h>
#include <linux/errno.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/seq_file.h>
#include <linux/sysfs.h>
#include <linux/string.h>
#include <linux/time64.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_debugfs.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_mode_config.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "../common/star-health-publish.h"
#include "../common/star-property.h"
#include "../common/star-vector.h"
#include "star-internal.h"

module_param_named(vector, star_vector_enabled, bool, 0644);
MODULE_PARM_DESC(vector, "Use NEON where the CPU has it (default: true)");

/* A framebuffer may span several screens, of which this one shows a part. */
#define STAR_MAX_FB_SIZE	8192

/* Show the mean for a frame, and the longest run. */
static void star_cpu_time_show(const struct star_cpu_time *time, const char *name,
			       struct seq_file *m)
{
	u64 count = max(time->frames, 1UL);

	seq_printf(m, "%s_cpu_us=%llu\n", name, div64_u64(time->total_ns, count * NSEC_PER_USEC));
	seq_printf(m, "%s_cpu_max_us=%llu\n", name, div_u64(time->most_ns, NSEC_PER_USEC));
}

static int star_display_stats_show(struct seq_file *m, void *unused)
{
	struct drm_debugfs_entry *entry = m->private;
	struct star_display *display = to_star_display(entry->dev);
	const struct star_stats *stats = &display->stats;

	scoped_guard(mutex, &display->request.lock) {
		seq_printf(m, "state=%s\n",
			   READ_ONCE(display->worker.failures) ? "lost" :
			   display->request.active ? "on" : "blanked");
		seq_printf(m, "pending=%d\n", display->request.pending);
		seq_printf(m, "last_error=%s\n", display->last_error.text);
		seq_printf(m, "frames_in=%lu\n", stats->frames_in);
		seq_printf(m, "frames_sent=%lu\n", stats->frames_sent);
		seq_printf(m, "frames_merged=%lu\n", stats->frames_merged);
		seq_printf(m, "errors=%lu\n", stats->errors);
		seq_printf(m, "restarts=%lu\n", stats->restarts);
		star_cpu_time_show(&stats->commit, "commit", m);
		star_cpu_time_show(&stats->plan, "plan", m);
		seq_printf(m, "vector=%s\n", star_vector_usable() ? "neon" : "none");
	}

	if (display->config.funcs->show_stats)
		display->config.funcs->show_stats(display, m);
	star_health_show_stats(&display->health, m);

	return 0;
}

static ssize_t health_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct star_display *display = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", star_health_word(&display->health));
}
static DEVICE_ATTR_RO(health);

static ssize_t degraded_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct star_display *display = dev_get_drvdata(dev);

	return star_health_emit_degraded(&display->health, buf);
}
static DEVICE_ATTR_RO(degraded);

static const char *const star_dither_words[] = { "off", "on" };

static ssize_t dither_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct star_display *display = dev_get_drvdata(dev);

	guard(mutex)(&display->request.lock);

	return sysfs_emit(buf, "%s\n", star_dither_words[display->request.shadow.dither]);
}

static ssize_t dither_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	struct star_display *display = dev_get_drvdata(dev);
	struct star_request *request = &display->request;
	int dither = sysfs_match_string(star_dither_words, buf);

	if (dither < 0) {
		dev_warn_ratelimited(dev, "dither must be on or off\n");
		return -EINVAL;
	}

	guard(mutex)(&request->lock);
	request->shadow.dither = dither;
	/* The worker converts the picture again, if there has been one. */
	if (request->shadow.frame.width) {
		WRITE_ONCE(request->new_frame, true);
		star_worker_kick(display);
	}

	return count;
}
static DEVICE_ATTR_RW(dither);

static umode_t star_display_attr_is_visible(struct kobject *kobj, struct attribute *attr, int n)
{
	struct star_display *display = dev_get_drvdata(kobj_to_dev(kobj));

	return attr != &dev_attr_dither.attr || display->config.dither ? attr->mode : 0;
}

static struct attribute *star_display_attrs[] = {
	&dev_attr_health.attr,
	&dev_attr_degraded.attr,
	&dev_attr_dither.attr,
	NULL
};

const struct attribute_group star_display_group = {
	.attrs = star_display_attrs,
	.is_visible = star_display_attr_is_visible,
};
EXPORT_SYMBOL_GPL(star_display_group);

const struct attribute_group *star_display_groups[] = {
	&star_display_group,
	NULL
};
EXPORT_SYMBOL_GPL(star_display_groups);

/* A commit copies the pixels, so the old buffer need not be kept until a vblank. */
static void star_display_commit_tail(struct drm_atomic_commit *commit)
{
	struct drm_device *drm = commit->dev;

	drm_atomic_helper_commit_modeset_disables(drm, commit);
	drm_atomic_helper_commit_modeset_enables(drm, commit);
	drm_atomic_helper_commit_planes(drm, commit, DRM_PLANE_COMMIT_ACTIVE_ONLY);
	drm_atomic_helper_commit_hw_done(commit);
	drm_atomic_helper_wait_for_flip_done(drm, commit);
	drm_atomic_helper_cleanup_planes(drm, commit);
}

static const struct drm_mode_config_helper_funcs star_mode_config_helper_funcs = {
	.atomic_commit_tail = star_display_commit_tail,
};

static const struct drm_mode_config_funcs star_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

static int star_display_init_kms(struct star_display *display)
{
	struct drm_device *drm = &display->drm;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	drm->mode_config.min_width = 1;
	drm->mode_config.min_height = 1;
	drm->mode_config.max_width = STAR_MAX_FB_SIZE;
	drm->mode_config.max_height = STAR_MAX_FB_SIZE;
	drm->mode_config.preferred_depth = 24;
	/* Our buffers are uncached, so clients should not draw straight into them. */
	drm->mode_config.prefer_shadow = 1;
	drm->mode_config.funcs = &star_mode_config_funcs;
	drm->mode_config.helper_private = &star_mode_config_helper_funcs;

	ret = star_plane_init(display);
	if (ret)
		return ret;

	ret = star_crtc_init(display);
	if (ret)
		return ret;

	ret = star_connector_init(display);
	if (ret)
		return ret;

	/* drm_mode_config_reset() cannot report a failed allocation. */
	drm_mode_config_reset(drm);
	if (!display->plane.state || !display->crtc.base.state || !display->connector.state)
		return -ENOMEM;

	return 0;
}

static int star_display_read_properties(struct star_display *display)
{
	struct device *dev = display->drm.dev;
	int ret;

	ret = star_property_read_rotation(dev, &display->rotation);
	if (ret)
		return ret;

	ret = star_fbdev_read_properties(display);
	if (ret)
		return ret;

	display->backlight = devm_of_find_backlight(dev);
	if (IS_ERR(display->backlight))
		return dev_err_probe(dev, PTR_ERR(display->backlight),
				     "cannot get the backlight\n");

	ret = devm_regulator_get_enable_optional(dev, "power");
	if (ret && ret != -ENODEV)
		return dev_err_probe(dev, ret, "cannot enable power-supply\n");

	return 0;
}

static void star_display_stop(void *data)
{
	struct star_display *display = data;

	star_worker_park(display);
	star_crtc_fini(display);
}

static void star_display_unplug(void *data)
{
	struct star_display *display = data;

	drm_dev_unplug(&display->drm);
	drm_atomic_helper_shutdown(&display->drm);
}

/**
 * star_display_register - start the chip and make it a screen
 * @display: from devm_drm_dev_alloc()
 * @config: copied
 *
 * Reads "rotation", "linux,fbdev-depth", "linux,no-dither", "backlight" and
 * "power-supply", and takes the device's driver data. All of it is undone when
 * the device is unbound.
 *
 * Return: 0, or an error, whose cause has been logged.
 */
int star_display_register(struct star_display *display,
			  const struct star_display_config *config)
{
	struct drm_device *drm = &display->drm;
	struct device *dev = drm->dev;
	int ret;

	display->config = *config;
	dev_set_drvdata(dev, display);

	/* GEM DMA buffers need a DMA mask, which SPI and serial devices lack. */
	if (!dev->coherent_dma_mask) {
		ret = dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(32));
		if (ret)
			return dev_err_probe(dev, ret, "cannot set a DMA mask\n");
	}

	ret = star_display_read_properties(display);
	if (ret)
		return ret;

	ret = star_worker_init(display);
	if (ret)
		return ret;

	ret = star_display_init_kms(display);
	if (ret)
		return ret;

	ret = star_worker_start(display);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, star_display_stop, display);
	if (ret)
		return ret;

	ret = star_worker_init_frames(display);
	if (ret)
		return ret;

	ret = star_backlight_init(display);
	if (ret)
		return ret;

	drm_debugfs_add_file(drm, "stats", star_display_stats_show, NULL);

	ret = drm_dev_register(drm, 0);
	if (ret) {
		/*
		 * drm_dev_register() leaves this flag set if the connector
		 * fails to register, and the clean-up would then warn.
		 */
		drm->registered = false;
		return ret;
	}

	ret = devm_add_action_or_reset(dev, star_display_unplug, display);
	if (ret)
		return ret;

	star_fbdev_register(display);

	return 0;
}
EXPORT_SYMBOL_GPL(star_display_register);

/**
 * star_display_shutdown - leave the screen dark; for a driver's shutdown hook
 * @dev: the device
 */
void star_display_shutdown(struct device *dev)
{
	struct star_display *display = dev_get_drvdata(dev);

	drm_atomic_helper_shutdown(&display->drm);
	star_worker_park(display);
}
EXPORT_SYMBOL_GPL(star_display_shutdown);

static int star_display_suspend(struct device *dev)
{
	struct star_display *display = dev_get_drvdata(dev);
	int ret;

	ret = drm_mode_config_helper_suspend(&display->drm);
	if (!ret)
		star_worker_park(display);

	return ret;
}

/* The chip starts in the worker, so that resume does not wait for it. */
static int star_display_resume(struct device *dev)
{
	struct star_display *display = dev_get_drvdata(dev);
	int ret;

	ret = drm_mode_config_helper_resume(&display->drm);
	star_worker_unpark(display);

	return ret;
}

/* Defined without CONFIG_PM too, so that a driver need not test for it. */
const struct dev_pm_ops star_display_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(star_display_suspend, star_display_resume)
};
EXPORT_SYMBOL_GPL(star_display_pm_ops);

MODULE_DESCRIPTION("Core for Raystar and Winstar TFT displays");
MODULE_LICENSE("GPL");
