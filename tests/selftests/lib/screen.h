/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A KMS client, and the comparison of its picture with the glass.
 *
 * A panel's wiring script describes it in the environment:
 *
 *   RIG_DEPTH     16 (the default), 18 or 24: the bits that must arrive
 *   RIG_AREA      the most pixels that a test may repaint at once, on a slow bus
 *   RIG_PATIENCE  the seconds that a picture may take; 10 by default
 *   RIG_REFRESHES set if the driver sends a still picture again on purpose
 *
 * The rotation is that of the "rotate" parameter that the overlay was given.
 */

#ifndef SCREEN_H
#define SCREEN_H

#include <drm/drm.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_mode.h>

#include "rig.h"

struct buffer {
	uint32_t format;	/* DRM_FORMAT_XRGB8888, _ARGB8888 or _RGB565 */
	uint32_t width;
	uint32_t height;
	uint32_t pitch;
	uint32_t offset;
	uint32_t handle;
	uint32_t fb;
	size_t size;
	uint8_t *map;
};

struct screen {
	int fd;
	uint32_t connector;
	uint32_t crtc;
	uint32_t plane;
	uint32_t width_mm;
	uint32_t height_mm;
	unsigned int mode_count;
	struct drm_mode_modeinfo modes[4];
	struct drm_mode_modeinfo mode;	/* the one to set; the preferred at first */
};

struct screen_property {
	uint32_t object;
	const char *name;
	uint64_t value;
};

/* Open the selected chip's card as its master; bails out if there is none. */
void screen_open(struct screen *screen);
void screen_close(struct screen *screen);

/* These return 0 or a negative errno. */
int screen_ioctl(struct screen *screen, unsigned long request, void *arg);
int screen_show(struct screen *screen, const struct buffer *buffer, int x, int y);
int screen_dpms(struct screen *screen, bool on);
int screen_dirty(struct screen *screen, const struct buffer *buffer,
		 const struct drm_mode_rect *rects, unsigned int count);
/* A blocking atomic commit of up to eight properties, which may set a mode. */
int screen_set(struct screen *screen, const struct screen_property *list, unsigned int count);
/* A legacy page flip, and an atomic one with damage; both ask for an event. */
int screen_flip(struct screen *screen, const struct buffer *buffer);
int screen_commit(struct screen *screen, const struct buffer *buffer,
		  const struct drm_mode_rect *rects, unsigned int count);
/* Wait up to a second for that event; "event" may be NULL. */
int screen_wait_flip(struct screen *screen, struct drm_event_vblank *event);

/* A black, mapped framebuffer of the mode's size. */
void buffer_create(struct screen *screen, struct buffer *buffer, uint32_t format);
/* The same, with the format, size, pitch and offset filled in by the caller. */
void buffer_allocate(struct screen *screen, struct buffer *buffer);
int buffer_add(struct screen *screen, struct buffer *buffer);
/* As buffer_create() for XRGB8888, with memory from a file in /dev/dma_heap. */
int buffer_import(struct screen *screen, struct buffer *buffer, const char *heap);
void buffer_destroy(struct screen *screen, struct buffer *buffer);

unsigned int buffer_cpp(const struct buffer *buffer);
void buffer_put(struct buffer *buffer, int x, int y, uint32_t xrgb);
uint32_t buffer_get(const struct buffer *buffer, int x, int y);
/* A rectangle of random place and size, within RIG_AREA. */
struct drm_mode_rect buffer_random_rect(const struct buffer *buffer);
/* Paint a random rectangle with noise, stripes or one colour, and return it. */
struct drm_mode_rect buffer_scribble(struct buffer *buffer);
/* A picture that shows any shift, mirroring or turn; all noise on a fast bus. */
void buffer_paint(struct buffer *buffer);

unsigned int screen_rotation(void);
/* How many pixels of the glass differ from the buffer now; all, if it is dark. */
unsigned int glass_errors(const struct buffer *buffer);
/* Wait until there are none. If that does not happen, note the first. */
bool glass_shows(const struct buffer *buffer);
/* Wait until the light is within these limits. */
bool glass_light(unsigned int least, unsigned int most);

#endif
