/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the files of the display core share with each other.
 */

#ifndef STAR_INTERNAL_H
#define STAR_INTERNAL_H

#include <linux/container_of.h>
#include <linux/minmax.h>

#include "star-display.h"

static inline struct star_display *to_star_display(struct drm_device *drm)
{
	return container_of(drm, struct star_display, drm);
}

/* Whether the picture's lines run along the columns of the glass. */
static inline bool star_display_on_side(const struct star_display *display)
{
	return display->rotation % 180;
}

/* Count a run of a piece of work, which may have gone on with an earlier frame. */
static inline void star_cpu_time_add(struct star_cpu_time *time, u64 ns, bool new_frame)
{
	time->total_ns += ns;
	time->most_ns = max(time->most_ns, ns);
	time->frames += new_frame;
}

int star_backlight_init(struct star_display *display);

int star_crtc_init(struct star_display *display);
void star_crtc_fini(struct star_display *display);

int star_fbdev_read_properties(struct star_display *display);
void star_fbdev_register(struct star_display *display);

int star_mode_limit_clock(const struct drm_display_mode *mode);
void star_mode_get(const struct star_display *display, bool half,
		   struct drm_display_mode *mode);
int star_connector_init(struct star_display *display);

int star_plane_init(struct star_display *display);
void star_plane_clear(struct star_display *display, const struct drm_display_mode *mode);

int star_worker_init(struct star_display *display);
int star_worker_start(struct star_display *display);
int star_worker_init_frames(struct star_display *display);
void star_worker_kick(struct star_display *display);
void star_worker_park(struct star_display *display);
void star_worker_unpark(struct star_display *display);

#endif
