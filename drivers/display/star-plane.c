// SPDX-License-Identifier: GPL-2.0-only
/*
 * The primary plane: a commit copies its damage into the shadow frame.
 */

#include <linux/cleanup.h>
#include <linux/dma-direction.h>
#include <linux/err.h>
#include <linux/errno.h>
#include <linux/gfp.h>
#include <linux/iosys-map.h>
#include <linux/ktime.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modes.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_plane.h>
#include <drm/drm_print.h>
#include <drm/drm_rect.h>

#include "star-internal.h"
#include "star-shadow.h"

/* Merging more clips than this can take longer than reading the whole frame. */
#define STAR_MAX_CLIPS	1024

static int star_plane_atomic_check(struct drm_plane *plane,
				   struct drm_atomic_commit *commit)
{
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (state->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(commit, state->crtc);

	return drm_atomic_helper_check_plane_state(state, crtc_state,
						   DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING,
						   false, true);
}

/* One span for each line: however clips overlap, no pixel is read twice. */
static void star_plane_merge_clips(struct star_display *display,
				   const struct drm_plane_state *old,
				   const struct drm_plane_state *state)
{
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect clip;
	int y;

	if (display->damage_lost || drm_plane_get_damage_clips_count(state) > STAR_MAX_CLIPS) {
		for (y = 0; y < state->dst.y2; y++)
			display->clips[y] = (struct star_span){ 0, state->dst.x2 };
		return;
	}

	memset(display->clips, 0, state->dst.y2 * sizeof(*display->clips));

	drm_atomic_helper_damage_iter_init(&iter, old, state);
	drm_atomic_for_each_plane_damage(&iter, &clip) {
		drm_rect_translate(&clip, -(state->src.x1 >> 16), -(state->src.y1 >> 16));
		if (!drm_rect_intersect(&clip, &state->dst))
			continue;

		for (y = clip.y1; y < clip.y2; y++)
			star_span_extend(&display->clips[y], clip.x1, clip.x2);
	}
}

/* Memory-mapped I/O allows no ordinary loads, so each line is fetched first. */
static void star_plane_copy_iomem(struct star_display *display, const struct iosys_map *map,
				  size_t pitch)
{
	struct star_shadow *shadow = &display->request.shadow;
	unsigned int cpp = shadow->frame.cpp, y;

	for (y = 0; y < shadow->frame.height; y++) {
		struct star_span clip = display->clips[y];

		if (star_span_empty(clip))
			continue;

		iosys_map_memcpy_from(shadow->line + clip.x1 * cpp, map, y * pitch + clip.x1 * cpp,
				      (clip.x2 - clip.x1) * cpp);
		star_shadow_put_lines(shadow, y, y + 1, shadow->line, 0, display->clips);
	}
}

static void star_plane_copy(struct star_display *display, const struct drm_plane_state *old,
			    struct drm_plane_state *state)
{
	struct iosys_map map = to_drm_shadow_plane_state(state)->data[0];
	struct star_shadow *shadow = &display->request.shadow;
	unsigned int cpp = state->fb->format->cpp[0];
	size_t pitch = state->fb->pitches[0];
	u64 start = ktime_get_ns();

	if (star_shadow_set_format(shadow, state->dst.x2, state->dst.y2, cpp))
		display->damage_lost = true;
	star_plane_merge_clips(display, old, state);

	iosys_map_incr(&map, (state->src.y1 >> 16) * pitch + (state->src.x1 >> 16) * cpp);
	if (map.is_iomem)
		star_plane_copy_iomem(display, &map, pitch);
	else
		star_shadow_put(shadow, map.vaddr, pitch, display->clips);

	star_cpu_time_add(&display->stats.commit, ktime_get_ns() - start, true);
}

static void star_plane_submit(struct star_display *display)
{
	struct star_request *request = &display->request;

	display->stats.frames_in++;
	display->stats.frames_merged += request->new_frame;
	WRITE_ONCE(request->new_frame, true);
	/* Unblank with the new frame, not in atomic_enable, so that no old one shows. */
	request->active = true;
	star_worker_kick(display);
}

/* Show black, as a CRTC does that is active with no plane to be seen. */
void star_plane_clear(struct star_display *display, const struct drm_display_mode *mode)
{
	struct star_request *request = &display->request;

	/* Unbinding removes the console's plane, and is about to darken the screen. */
	if (drm_dev_is_unplugged(&display->drm))
		return;

	guard(mutex)(&request->lock);

	star_shadow_set_format(&request->shadow, mode->hdisplay, mode->vdisplay, sizeof(u16));
	star_shadow_clear(&request->shadow);
	star_plane_submit(display);

	display->damage_lost = true;
}

static void star_plane_atomic_update(struct drm_plane *plane,
				     struct drm_atomic_commit *commit)
{
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, plane);
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(commit, plane);
	struct star_display *display = to_star_display(plane->dev);
	const struct drm_display_mode *mode;
	int idx, ret;

	if (!state->crtc)
		return;

	mode = &drm_atomic_get_new_crtc_state(commit, state->crtc)->mode;
	if (!state->visible) {
		star_plane_clear(display, mode);
		return;
	}

	if (!drm_dev_enter(plane->dev, &idx))
		return;

	ret = drm_gem_fb_begin_cpu_access(state->fb, DMA_FROM_DEVICE);
	if (ret) {
		drm_err_ratelimited(plane->dev, "cannot read an imported buffer: %pe\n",
				    ERR_PTR(ret));
	} else {
		scoped_guard(mutex, &display->request.lock) {
			star_plane_copy(display, old, state);
			star_plane_submit(display);
		}
		drm_gem_fb_end_cpu_access(state->fb, DMA_FROM_DEVICE);
	}
	display->damage_lost = ret;

	drm_dev_exit(idx);
}

static const struct drm_plane_helper_funcs star_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = star_plane_atomic_check,
	.atomic_update = star_plane_atomic_update,
};

static const struct drm_plane_funcs star_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	DRM_GEM_SHADOW_PLANE_FUNCS,
};

int star_plane_init(struct star_display *display)
{
	/* Nothing but black lies behind this plane, so alpha can be ignored. */
	static const u32 formats[] = {
		DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_RGB565,
	};
	static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };
	const struct drm_display_mode *mode = &display->config.mode;
	unsigned int longest = max(mode->hdisplay, mode->vdisplay);
	struct drm_device *drm = &display->drm;
	int ret;

	display->clips = drmm_kcalloc(drm, longest, sizeof(*display->clips), GFP_KERNEL);
	if (!display->clips)
		return -ENOMEM;

	ret = drm_universal_plane_init(drm, &display->plane, 0, &star_plane_funcs,
				       formats, ARRAY_SIZE(formats), modifiers,
				       DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(&display->plane, &star_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&display->plane);

	return 0;
}
