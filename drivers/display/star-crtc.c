// SPDX-License-Identifier: GPL-2.0-only
/*
 * The CRTC. None of these chips signals its vertical blank, so a timer at the
 * mode's refresh rate paces the clients.
 */

#include <linux/cleanup.h>
#include <linux/ktime.h>
#include <linux/lockdep.h>
#include <linux/spinlock.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_crtc.h>
#include <drm/drm_modes.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_vblank.h>

#include "../compat/compat-vblank.h"
#include "star-internal.h"

/* The longest that a flip event waits for the bus. */
#define STAR_MAX_HOLD_MS	100

/*
 * A flip is over when the worker has taken its frame: the client then draws
 * the next while this one is on the wire, and draws none in vain.
 */
static void star_crtc_finish_flip(struct drm_crtc *crtc)
{
	struct star_display *display = to_star_display(crtc->dev);
	ktime_t next_vblank = ktime_add_ns(ktime_get(), drm_crtc_vblank_crtc(crtc)->framedur_ns);
	struct star_flip *flip = &display->flip;

	lockdep_assert_held(&crtc->dev->event_lock);

	if (!flip->event)
		return;
	if (READ_ONCE(display->request.new_frame) && ktime_before(next_vblank, flip->deadline))
		return;

	drm_crtc_send_vblank_event(crtc, flip->event);
	flip->event = NULL;
	drm_crtc_vblank_put(crtc);
}

static bool star_crtc_handle_vblank(struct drm_crtc *crtc)
{
	bool enabled = drm_crtc_handle_vblank(crtc);
	unsigned long flags;

	spin_lock_irqsave(&crtc->dev->event_lock, flags);
	star_crtc_finish_flip(crtc);
	spin_unlock_irqrestore(&crtc->dev->event_lock, flags);

	return enabled;
}

/* The glass keeps its own timing. That of a client's mode only sets the client's pace. */
static enum drm_mode_status star_crtc_mode_valid(struct drm_crtc *crtc,
						 const struct drm_display_mode *mode)
{
	struct star_display *display = to_star_display(crtc->dev);
	int clock = star_mode_limit_clock(mode);
	struct drm_display_mode ours;
	int half;

	if (mode->clock != clock)
		return mode->clock > clock ? MODE_CLOCK_HIGH : MODE_CLOCK_LOW;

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

	if (!state->plane_mask)
		star_plane_clear(display, &state->mode);

	if (!event)
		return;
	state->event = NULL;
	awaited = event->base.file_priv || event->base.fence;

	spin_lock_irq(&crtc->dev->event_lock);
	if ((awaited || star_crtc_is_flip(display, commit)) && !drm_crtc_vblank_get(crtc)) {
		display->flip.event = event;
		display->flip.deadline = ktime_add_ms(ktime_get(), awaited ? STAR_MAX_HOLD_MS : 0);
	} else {
		drm_crtc_send_vblank_event(crtc, event);
	}
	spin_unlock_irq(&crtc->dev->event_lock);
}

static void star_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	drm_crtc_vblank_on(crtc);
}

static void star_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, crtc);
	struct star_display *display = to_star_display(crtc->dev);

	drm_crtc_vblank_off(crtc);
	star_crtc_timer_sync(&display->crtc);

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
	.atomic_flush = star_crtc_atomic_flush,
	.atomic_enable = star_crtc_atomic_enable,
	.atomic_disable = star_crtc_atomic_disable,
	STAR_CRTC_VBLANK_HANDLER(star_crtc_handle_vblank)
};

static const struct drm_crtc_funcs star_crtc_funcs = {
	STAR_CRTC_FIRST_STATE,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.destroy = drm_crtc_cleanup,
	DRM_CRTC_VBLANK_TIMER_FUNCS,
};

int star_crtc_init(struct star_display *display)
{
	int ret;

	star_crtc_timer_init(&display->crtc, star_crtc_handle_vblank);

	ret = drm_crtc_init_with_planes(&display->drm, &display->crtc.base, &display->plane,
					NULL, &star_crtc_funcs, NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&display->crtc.base, &star_crtc_helper_funcs);

	return drm_vblank_init(&display->drm, 1);
}

/* The timer still runs at unbind if the commit that disables the CRTC failed. */
void star_crtc_fini(struct star_display *display)
{
	star_crtc_timer_sync(&display->crtc);
}
