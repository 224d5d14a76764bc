// SPDX-License-Identifier: GPL-2.0-only
/*
 * The CRTC. None of these chips signals its vertical blank, so a timer at the
 * panel's refresh rate paces the clients.
 */

#include <linux/cleanup.h>
#include <linux/container_of.h>
#include <linux/ktime.h>
#include <linux/lockdep.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/spinlock.h>
#include <linux/time.h>
#include <linux/time64.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_crtc.h>
#include <drm/drm_crtc_helper.h>
#include <drm/drm_modes.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_vblank.h>

#include "../compat/compat-hrtimer.h"
#include "star-internal.h"

/* The longest that a flip event waits for the bus. */
#define STAR_MAX_HOLD_MS	100

/* The limits of the timer's rate, whatever the panel's timing says. */
#define STAR_MIN_REFRESH_HZ	10
#define STAR_MAX_REFRESH_HZ	240

/*
 * A flip is over when the worker has taken its frame: the client then draws
 * the next while this one is on the wire, and draws none in vain.
 */
static void star_vblank_finish_flip(struct star_display *display, ktime_t now)
{
	struct star_vblank *vblank = &display->vblank;

	lockdep_assert_held(&display->drm.event_lock);

	if (!vblank->event)
		return;
	if (READ_ONCE(display->request.new_frame) &&
	    ktime_before(ktime_add(now, vblank->period), vblank->deadline))
		return;

	drm_crtc_send_vblank_event(&display->crtc, vblank->event);
	vblank->event = NULL;
	drm_crtc_vblank_put(&display->crtc);
}

static enum hrtimer_restart star_vblank_tick(struct hrtimer *timer)
{
	struct star_display *display = container_of(timer, struct star_display,
						    vblank.timer);
	struct drm_device *drm = &display->drm;
	unsigned long flags;
	bool again;

	drm_crtc_handle_vblank(&display->crtc);

	spin_lock_irqsave(&drm->event_lock, flags);
	star_vblank_finish_flip(display, ktime_get());
	spin_unlock_irqrestore(&drm->event_lock, flags);

	/* DRM holds this lock to enable and disable, so neither can slip in. */
	spin_lock_irqsave(&drm->vblank_time_lock, flags);
	again = display->vblank.enabled && !hrtimer_is_queued(timer);
	if (again)
		hrtimer_forward_now(timer, display->vblank.period);
	spin_unlock_irqrestore(&drm->vblank_time_lock, flags);

	return again ? HRTIMER_RESTART : HRTIMER_NORESTART;
}

static int star_crtc_enable_vblank(struct drm_crtc *crtc)
{
	struct star_vblank *vblank = &to_star_display(crtc->dev)->vblank;

	vblank->enabled = true;
	hrtimer_start(&vblank->timer, vblank->period, HRTIMER_MODE_REL);

	return 0;
}

/* Waiting for the timer here would deadlock on DRM's locks; it ends itself. */
static void star_crtc_disable_vblank(struct drm_crtc *crtc)
{
	to_star_display(crtc->dev)->vblank.enabled = false;
}

static enum drm_mode_status star_crtc_mode_valid(struct drm_crtc *crtc,
						 const struct drm_display_mode *mode)
{
	struct star_display *display = to_star_display(crtc->dev);
	struct drm_display_mode ours;
	int half;

	for (half = 0; half <= display->config.half_mode; half++) {
		star_mode_get(display, half, &ours);
		if (mode->hdisplay == ours.hdisplay && mode->vdisplay == ours.vdisplay)
			return MODE_OK;
	}

	return MODE_ONE_SIZE;
}

/* Whether the client paces itself by this commit. DIRTYFB is not held up. */
static bool star_crtc_is_flip(struct star_display *display,
			      struct drm_atomic_commit *commit)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(commit, &display->plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(commit, &display->plane);

	return old && old->fb != new->fb;
}

static void star_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, crtc);
	struct drm_pending_vblank_event *event = state->event;
	struct star_display *display = to_star_display(crtc->dev);
	bool awaited;

	if (!event)
		return;
	state->event = NULL;
	awaited = event->base.file_priv || event->base.fence;

	spin_lock_irq(&crtc->dev->event_lock);
	if ((awaited || star_crtc_is_flip(display, commit)) && !drm_crtc_vblank_get(crtc)) {
		display->vblank.event = event;
		display->vblank.deadline = ktime_add_ms(ktime_get(),
							awaited ? STAR_MAX_HOLD_MS : 0);
	} else {
		drm_crtc_send_vblank_event(crtc, event);
	}
	spin_unlock_irq(&crtc->dev->event_lock);
}

static void star_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	struct star_display *display = to_star_display(crtc->dev);
	const struct drm_display_mode *mode = &display->config.mode;
	u64 period = div_u64((u64)mode->htotal * mode->vtotal * USEC_PER_SEC, mode->clock);

	display->vblank.period = clamp_t(u64, period, NSEC_PER_SEC / STAR_MAX_REFRESH_HZ,
					 NSEC_PER_SEC / STAR_MIN_REFRESH_HZ);
	drm_crtc_vblank_on(crtc);
}

static void star_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, crtc);
	struct star_display *display = to_star_display(crtc->dev);

	drm_crtc_vblank_off(crtc);
	hrtimer_cancel(&display->vblank.timer);

	/* A mode set goes on to a new picture, with no need to blink. */
	if (state->active)
		return;

	scoped_guard(mutex, &display->request.lock) {
		display->request.active = false;
		star_worker_kick(display);
	}

	if (state->event) {
		spin_lock_irq(&crtc->dev->event_lock);
		drm_crtc_send_vblank_event(crtc, state->event);
		spin_unlock_irq(&crtc->dev->event_lock);
		state->event = NULL;
	}
}

static const struct drm_crtc_helper_funcs star_crtc_helper_funcs = {
	.mode_valid = star_crtc_mode_valid,
	.atomic_check = drm_crtc_helper_atomic_check,
	.atomic_flush = star_crtc_atomic_flush,
	.atomic_enable = star_crtc_atomic_enable,
	.atomic_disable = star_crtc_atomic_disable,
};

static const struct drm_crtc_funcs star_crtc_funcs = {
	STAR_CRTC_FIRST_STATE,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = star_crtc_enable_vblank,
	.disable_vblank = star_crtc_disable_vblank,
	.destroy = drm_crtc_cleanup,
};

int star_crtc_init(struct star_display *display)
{
	int ret;

	hrtimer_setup(&display->vblank.timer, star_vblank_tick, CLOCK_MONOTONIC,
		      HRTIMER_MODE_REL);

	ret = drm_crtc_init_with_planes(&display->drm, &display->crtc, &display->plane,
					NULL, &star_crtc_funcs, NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&display->crtc, &star_crtc_helper_funcs);

	return drm_vblank_init(&display->drm, 1);
}
