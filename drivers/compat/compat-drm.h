/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The newest DRM interfaces, on older kernels. Each shim names the release
 * that made it needless; probe.sh defines the STAR_HAVE_ macros.
 */

#ifndef STAR_COMPAT_DRM_H
#define STAR_COMPAT_DRM_H

#include <linux/hrtimer.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_crtc.h>
#include <drm/drm_fourcc.h>

/* 7.2 renamed the structure. The function of this name is out of reach below. */
#ifndef STAR_HAVE_DRM_ATOMIC_COMMIT
#define drm_atomic_commit		drm_atomic_state
#endif

/* A CRTC, with room for the timer of compat-vblank.h before 6.19. */
struct star_crtc {
	struct drm_crtc base;
#ifndef STAR_HAVE_VBLANK_TIMER
	struct hrtimer timer;
	bool timer_enabled;
	bool (*handler)(struct drm_crtc *crtc);
#endif
};

/* 7.3 has the hook that replaces reset. */
#ifdef STAR_HAVE_DRM_CREATE_STATE
#define STAR_CRTC_FIRST_STATE \
	.atomic_create_state = drm_atomic_helper_crtc_create_state
#define STAR_CONNECTOR_FIRST_STATE \
	.atomic_create_state = drm_atomic_helper_connector_create_state
#else
#define STAR_CRTC_FIRST_STATE		.reset = drm_atomic_helper_crtc_reset
#define STAR_CONNECTOR_FIRST_STATE	.reset = drm_atomic_helper_connector_reset
#endif

#endif
