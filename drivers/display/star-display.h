/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A DRM device for a display that has its own memory behind a slow bus.
 *
 * A chip driver embeds &struct star_display, allocates it with
 * devm_drm_dev_alloc(), and calls star_health_init() and star_display_register().
 * From then on it is driven through &struct star_display_funcs.
 */

#ifndef STAR_DISPLAY_H
#define STAR_DISPLAY_H

#include <linux/mutex.h>
#include <linux/pm.h>
#include <linux/ratelimit.h>
#include <linux/ratelimit_types.h>
#include <linux/sysfs.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_drv.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modes.h>
#include <drm/drm_plane.h>

#include "../common/star-error.h"
#include "../common/star-health.h"
#include "../compat/compat-drm.h"
#include "../compat/compat-gem.h"
#include "star-frame.h"
#include "star-shadow.h"

struct backlight_device;
struct dma_buf;
struct seq_file;
struct star_display;

/* From the flush hook: part of the update was drawn; call again. */
#define STAR_FLUSH_PARTIAL	1
/* From the flush hook: the chip shows an approximation; see the refine hook. */
#define STAR_FLUSH_LOSSY	2

/**
 * struct star_display_funcs - what a chip driver does
 *
 * The hooks may sleep, and never run at the same time as each other. An error
 * from one means that the chip is lost: @start is tried, ever less often, until
 * it works, and then picture and light are restored. Return errors through
 * star_display_fail() and log nothing: the core keeps the log short.
 *
 * @start: Bring the chip from any state to scanning out, with the light off.
 *	Runs at probe, on resume and after an error. All rows are stale
 *	afterwards.
 * @stop: Leave the screen dark and the chip at rest, for suspend, unbind or
 *	shutdown. Also runs when the chip is lost or @start failed. Optional.
 * @flush: Send a narrowed, non-empty update. Return 0 once the chip holds
 *	@update->next. Or draw a part, record it in @update->glass and the
 *	rows' stale flags, and return %STAR_FLUSH_PARTIAL: the next call sees
 *	any newer frame. When the size of the frames changes, all rows are stale.
 * @refine: Replace an approximation by the exact picture. Runs while no new frame
 *	waits, after a @flush that returned %STAR_FLUSH_LOSSY. Return 0 when
 *	done, %STAR_FLUSH_PARTIAL to be called again at once, or
 *	%STAR_FLUSH_LOSSY to be called again in %STAR_REFINE_MS. Optional.
 * @set_active: DPMS. Called with true after the first @flush that follows
 *	@start or blanking, and before the light comes on; with false after the
 *	light has gone off. Optional.
 * @set_brightness: Set the backlight, from 0 (dark) to
 *	&star_display_config.max_brightness. Needed unless that is 0.
 * @check: Verify the chip's state; runs every &star_display.check_ms, but while
 *	blanked only after star_display_request_check(). Rows passed to
 *	star_update_invalidate() are sent again. @update->glass is valid in
 *	every row that is not stale. Optional, and never called with checks=off.
 * @show_stats: Add "key=value" lines to the stats file in debugfs. Unlike the
 *	others it runs at any time, so it must stay off the bus. Optional.
 */
struct star_display_funcs {
	int (*start)(struct star_display *display);
	void (*stop)(struct star_display *display);
	int (*flush)(struct star_display *display, struct star_update *update);
	int (*refine)(struct star_display *display, struct star_update *update);
	int (*set_active)(struct star_display *display, bool active);
	int (*set_brightness)(struct star_display *display, unsigned int level);
	int (*check)(struct star_display *display, struct star_update *update);
	void (*show_stats)(struct star_display *display, struct seq_file *m);
};

/**
 * struct star_display_config - what a chip driver knows of its panel
 * @funcs: the hooks
 * @mode: the timing and physical size of the glass, not rotated
 * @half_mode: also offer a mode of half the width and height, whose frames
 *	       the chip scales up
 * @turns: the chip turns the picture by &star_display.rotation, so the hooks get
 *	   frames the way round that clients draw them
 * @dither: gradients may be dithered; @cpp is 2
 * @source: the hooks use star_update_smooth()
 * @cpp: bytes a pixel in the frames that the hooks get; see &struct star_frame
 * @connector_type: DRM_MODE_CONNECTOR_*
 * @max_brightness: the top level of the chip's backlight control, 0 for none.
 *		    A "backlight" phandle is followed besides.
 */
struct star_display_config {
	const struct star_display_funcs *funcs;
	struct drm_display_mode mode;
	bool half_mode;
	bool turns;
	bool dither;
	bool source;
	unsigned int cpp;
	int connector_type;
	unsigned int max_brightness;
};

/* What clients have asked for. Commits write it, the worker reads it. */
struct star_request {
	struct mutex lock;	/* held for memory copies, never for the bus */
	struct star_shadow shadow;
	bool new_frame;		/* the worker has not taken the shadow yet */
	bool pending;		/* the chip has not caught up with all of this */
	bool need_restart;
	bool need_check;	/* a check is wanted even if blanked */
	bool active;
	unsigned int brightness;
};

/* What the chip has been told. Only the worker touches it while enabled. */
struct star_worker {
	struct workqueue_struct *queue;
	struct delayed_work work;
	struct star_update update;
	bool running;		/* start has worked, and nothing failed since */
	bool active;
	bool partial;		/* the last flush was partial */
	bool lossy;		/* the chip shows an approximation */
	bool backlight_on;	/* the external one, from the phandle */
	unsigned int brightness;	/* of the one that the chip controls */
	unsigned int failures;	/* since the picture was last whole */
	unsigned int backoff_ms;
	ktime_t retry_at;
	ktime_t check_at;
	ktime_t refine_at;
	u64 plan_ns;		/* this run's work on frames so far */
	struct ratelimit_state log_limit;
};

/* The flip event that waits for a vblank. DRM's event lock covers it. */
struct star_flip {
	struct drm_pending_vblank_event *event;
	ktime_t deadline;	/* until when the event may wait for the bus */
};

/* How long a piece of work has kept the CPU, with any preemption. */
struct star_cpu_time {
	u64 total_ns;
	u64 most_ns;
	unsigned long frames;
};

struct star_stats {
	struct star_cpu_time commit;
	struct star_cpu_time plan;
	unsigned long frames_in;
	unsigned long frames_sent;
	unsigned long frames_merged;
	unsigned long errors;
	unsigned long restarts;
};

/**
 * struct star_display - a display
 * @drm: the DRM device
 * @config: as given to star_display_register(). The first start may set the
 *	    mode's clock to what the chip can make, and may set @config.turns
 *	    and @config.source.
 * @rotation: degrees by which the picture is turned clockwise on the glass
 * @check_ms: the pause between checks; the chip driver sets it, at any time
 * @waited_ns: the running flush or refine hook adds its waits for the bus to this,
 *	       so that they do not count as the CPU's work
 * @error: why the running hook failed; see star_display_fail()
 * @health: what the chip driver has given up; published after the hooks have run
 */
struct star_display {
	struct drm_device drm;
	struct star_display_config config;
	unsigned int rotation;
	unsigned int check_ms;
	u64 waited_ns;
	struct star_error error;
	struct star_health health;

	/* private: */
	struct drm_plane plane;
	struct star_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct backlight_device *backlight;	/* from the phandle */
	u32 fbdev_format;
	struct star_span *clips;	/* a commit's damage, for each line */
	bool damage_lost;		/* the shadow differs outside the next damage too */

	struct star_request request;
	struct star_worker worker;
	struct star_flip flip;
	struct star_stats stats;
	struct star_error last_error;	/* under request.lock */
};

struct drm_gem_object *star_gem_create_object(struct drm_device *drm, size_t size);
struct drm_gem_object *star_prime_import(struct drm_device *drm, struct dma_buf *dma_buf);

/* For a chip driver's &struct drm_driver, beside its name and fops. */
#define STAR_DISPLAY_DRIVER_OPS						\
	.driver_features = DRIVER_GEM | DRIVER_MODESET | DRIVER_ATOMIC,	\
	.gem_create_object = STAR_GEM_CREATE_OBJECT,			\
	.dumb_create = drm_gem_dma_dumb_create,				\
	.gem_prime_import = star_prime_import,				\
	DRM_FBDEV_DMA_DRIVER_OPS

/* These three use the driver data that star_display_register() sets. */
extern const struct attribute_group star_display_group;
extern const struct attribute_group *star_display_groups[];
extern const struct dev_pm_ops star_display_pm_ops;
void star_display_shutdown(struct device *dev);

int star_display_read_mode(struct device *dev, struct drm_display_mode *mode,
			   u32 *bus_flags);
int star_display_register(struct star_display *display,
			  const struct star_display_config *config);
void star_display_request_check(struct star_display *display);
void star_display_request_restart(struct star_display *display);

/* Returns @err, and records its cause for the log. For use in a hook. */
#define star_display_fail(display, err, ...) star_error_set(&(display)->error, err, __VA_ARGS__)

#endif
