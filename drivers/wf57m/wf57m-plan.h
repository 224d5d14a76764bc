/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The order in which an update is drawn.
 * Pure functions: this also compiles on the host.
 */

#ifndef WF57M_PLAN_H
#define WF57M_PLAN_H

#include "wf57m-op.h"

/**
 * struct wf57m_plan - the planner's state, which is kept from frame to frame
 * @caps: what the firmware can draw
 * @canvas: what is known of the glass
 * @x: the column that the scan has reached
 * @y: the row that the scan has reached
 * @band_end: the row at which the scan next considers a background fill
 * @bg: the part of the background fill that is still to be drawn
 * @bg_color: the colour of that fill
 * @repaint_x: the column that the periodic repaint has reached
 * @repaint_y: the row that the periodic repaint has reached
 */
struct wf57m_plan {
	struct wf57m_caps caps;
	struct wf57m_canvas canvas;
	unsigned int x, y;
	unsigned int band_end;
	struct wf57m_box bg;
	u16 bg_color;
	unsigned int repaint_x, repaint_y;
};

void wf57m_plan_reset(struct wf57m_plan *plan);
void wf57m_plan_begin(struct wf57m_plan *plan, struct star_update *update);
bool wf57m_plan_next(struct wf57m_plan *plan, struct wf57m_shape *shape);
bool wf57m_plan_repaint(struct wf57m_plan *plan, const struct star_update *update,
			struct wf57m_shape *shape);

#endif
