/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * DRM's vblank timer, which came with 6.19. The CRTC is a &struct star_crtc.
 */

#ifndef STAR_COMPAT_VBLANK_H
#define STAR_COMPAT_VBLANK_H

#include "compat-drm.h"

#ifdef STAR_HAVE_VBLANK_TIMER

#include <drm/drm_vblank_helper.h>

#define STAR_CRTC_VBLANK_HANDLER(handler)	.handle_vblank_timeout = (handler),

static inline void star_crtc_timer_init(struct star_crtc *crtc,
					bool (*handler)(struct drm_crtc *crtc))
{
}

static inline void star_crtc_timer_sync(struct star_crtc *crtc)
{
}

#else

#include <linux/container_of.h>
#include <linux/errno.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/spinlock.h>
#include <linux/time.h>

#include <drm/drm_vblank.h>

#include "compat-hrtimer.h"

#define STAR_CRTC_VBLANK_HANDLER(...)

#define DRM_CRTC_VBLANK_TIMER_FUNCS				\
	.enable_vblank = star_crtc_timer_enable,		\
	.disable_vblank = star_crtc_timer_disable,		\
	.get_vblank_timestamp = star_crtc_timer_timestamp

/*
 * Vblanks fall on the multiples of the frame time. DRM can thus count those
 * that passed while the timer was off, from the timestamps alone.
 */
static inline ktime_t star_crtc_vblank_time(struct drm_crtc *crtc, unsigned int ahead)
{
	u32 period = drm_crtc_vblank_crtc(crtc)->framedur_ns;

	return (div_u64(ktime_get(), period) + ahead) * period;
}

static inline bool star_crtc_timer_timestamp(struct drm_crtc *crtc, int *max_error,
					     ktime_t *time, bool in_vblank_irq)
{
	if (!drm_crtc_vblank_crtc(crtc)->framedur_ns)
		return false;

	*time = star_crtc_vblank_time(crtc, 0);

	return true;
}

static inline enum hrtimer_restart star_crtc_timer_tick(struct hrtimer *timer)
{
	struct star_crtc *crtc = container_of(timer, struct star_crtc, timer);
	struct drm_device *drm = crtc->base.dev;
	unsigned long flags;
	bool again;

	crtc->handler(&crtc->base);

	/* DRM holds this lock to enable and disable, so neither can slip in. */
	spin_lock_irqsave(&drm->vblank_time_lock, flags);
	again = crtc->timer_enabled && !hrtimer_is_queued(timer);
	if (again)
		hrtimer_set_expires(timer, star_crtc_vblank_time(&crtc->base, 1));
	spin_unlock_irqrestore(&drm->vblank_time_lock, flags);

	return again ? HRTIMER_RESTART : HRTIMER_NORESTART;
}

static inline int star_crtc_timer_enable(struct drm_crtc *base)
{
	struct star_crtc *crtc = container_of(base, struct star_crtc, base);

	if (!drm_crtc_vblank_crtc(base)->framedur_ns)
		return -EINVAL;

	crtc->timer_enabled = true;
	hrtimer_start(&crtc->timer, star_crtc_vblank_time(base, 1), HRTIMER_MODE_ABS);

	return 0;
}

/* Waiting for the timer here would deadlock on DRM's locks; the timer ends itself. */
static inline void star_crtc_timer_disable(struct drm_crtc *base)
{
	container_of(base, struct star_crtc, base)->timer_enabled = false;
}

static inline void star_crtc_timer_init(struct star_crtc *crtc,
					bool (*handler)(struct drm_crtc *crtc))
{
	crtc->handler = handler;
	hrtimer_setup(&crtc->timer, star_crtc_timer_tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
}

/* Wait for the last tick, after drm_crtc_vblank_off(). */
static inline void star_crtc_timer_sync(struct star_crtc *crtc)
{
	hrtimer_cancel(&crtc->timer);
}

#endif

#endif
