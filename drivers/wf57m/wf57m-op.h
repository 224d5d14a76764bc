/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An op is one drawing command, together with the pixels that it paints.
 * Pure functions: this also compiles on the host.
 */

#ifndef WF57M_OP_H
#define WF57M_OP_H

#include <linux/bits.h>

#include "../display/star-frame.h"
#include "wf57m-proto.h"

/* Whether a line or a rectangle covers its end coordinates. */
enum wf57m_ends {
	WF57M_ENDS_UNKNOWN,
	WF57M_ENDS_INCLUDED,
	WF57M_ENDS_EXCLUDED,
};

/**
 * struct wf57m_caps - what the firmware is known to draw correctly
 * @pixels_only: draw single pixels only; overrides the other fields
 * @fill: a rectangle with no line thickness is solid
 * @lines: the two ends of a line may share a row or a column
 * @ends: whether shapes include their end coordinates
 *
 * With all fields zero, areas are drawn as outlines too thin to be hollow.
 */
struct wf57m_caps {
	bool pixels_only;
	bool fill;
	bool lines;
	enum wf57m_ends ends;
};

/* @x2 and @y2 are the first column and row outside. */
struct wf57m_box {
	unsigned int x1, y1, x2, y2;
};

/**
 * struct wf57m_op - a shape and its effect
 * @shape: what to send
 * @area: the pixels that certainly take the shape's colour
 * @bounds: the pixels that may take it: @area, plus at most one column on the
 *	    right and one row below. Those extra pixels are the overdraw.
 */
struct wf57m_op {
	struct wf57m_shape shape;
	struct wf57m_box area;
	struct wf57m_box bounds;
};

/**
 * struct wf57m_canvas - the glass, as far as it is known
 * @update: RGB565 frames; a row is stale while it has an unknown pixel
 * @unknown: a bit for each pixel whose colour on the glass is unknown
 * @unknown_count: the number of such pixels in each row
 */
struct wf57m_canvas {
	struct star_update *update;
	u8 unknown[WF57M_HEIGHT][WF57M_WIDTH / BITS_PER_BYTE];
	u16 unknown_count[WF57M_HEIGHT];
};

static inline u16 *wf57m_pixel(const struct star_frame *frame, unsigned int x, unsigned int y)
{
	return (u16 *)frame->pixels + y * WF57M_WIDTH + x;
}

/* The colour that a pixel has in the frame being drawn. */
static inline u16 wf57m_target(const struct wf57m_canvas *canvas, unsigned int x, unsigned int y)
{
	return *wf57m_pixel(&canvas->update->next, x, y);
}

static inline bool wf57m_is_unknown(const struct wf57m_canvas *canvas, unsigned int x,
				    unsigned int y)
{
	return canvas->unknown[y][x / BITS_PER_BYTE] & BIT(x % BITS_PER_BYTE);
}

/* A pixel is dirty if its colour on the glass is unknown, or is not the target. */
static inline bool wf57m_is_dirty(const struct wf57m_canvas *canvas, unsigned int x, unsigned int y)
{
	return *wf57m_pixel(&canvas->update->glass, x, y) != wf57m_target(canvas, x, y) ||
	       wf57m_is_unknown(canvas, x, y);
}

unsigned int wf57m_op_max_thickness(const struct wf57m_caps *caps);
void wf57m_op_make(struct wf57m_op *op, const struct wf57m_caps *caps,
		   struct wf57m_box area, u16 color);
void wf57m_op_choose(struct wf57m_op *op, const struct wf57m_caps *caps,
		     const struct wf57m_canvas *canvas, unsigned int x, unsigned int y);
void wf57m_op_repaint(struct wf57m_op *op, const struct wf57m_caps *caps,
		      const struct star_frame *glass, unsigned int x, unsigned int y);
void wf57m_op_record(const struct wf57m_op *op, struct wf57m_canvas *canvas);

#endif
