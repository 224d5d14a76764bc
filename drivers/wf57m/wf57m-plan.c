// SPDX-License-Identifier: GPL-2.0-only
/*
 * The planner scans the glass from the top left, row by row, and starts an op
 * (one drawing command) at each dirty pixel. Any pixel that an op makes dirty
 * lies ahead of the scan, so after one full scan the glass is exact. A newer
 * frame does not restart the scan, so no region is starved.
 *
 * On entering a band of rows, the planner may first fill the band with its
 * background colour. That saves commands when much of the old picture has to
 * go, as in a scroll. Filling the whole screen at once would leave its lower
 * part blank for a long time.
 */

#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "wf57m-plan.h"

#define WF57M_BAND_ROWS		16

/* The first dirty column of row @y from @x on, or WF57M_WIDTH if there is none. */
static unsigned int wf57m_first_dirty(const struct wf57m_canvas *canvas, unsigned int x,
				      unsigned int y)
{
	struct star_span damage = canvas->update->rows[y].damage;

	for (x = max_t(unsigned int, x, damage.x1); x < damage.x2; x++)
		if (wf57m_is_dirty(canvas, x, y))
			return x;

	return WF57M_WIDTH;
}

/* Shrink the left, right and bottom edges of a box to its dirty pixels. */
static struct wf57m_box wf57m_box_trim(const struct wf57m_canvas *canvas, struct wf57m_box box)
{
	struct wf57m_box dirty = { box.x2, box.y1, box.x1, box.y1 };
	unsigned int x, y;

	for (y = box.y1; y < box.y2; y++) {
		unsigned int first = wf57m_first_dirty(canvas, box.x1, y);

		if (first >= box.x2)
			continue;

		x = min_t(unsigned int, box.x2, canvas->update->rows[y].damage.x2);
		while (!wf57m_is_dirty(canvas, x - 1, y))
			x--;
		dirty.x1 = min(dirty.x1, first);
		dirty.x2 = max(dirty.x2, x);
		dirty.y2 = y + 1;
	}

	return dirty;
}

/*
 * Find the colour that covers over half of the box, by the Boyer-Moore majority
 * vote. If there is none, the result is some colour of the box.
 */
static u16 wf57m_box_background(const struct wf57m_canvas *canvas, struct wf57m_box box)
{
	unsigned int x, y, lead = 0;
	u16 color = 0;

	for (y = box.y1; y < box.y2; y++) {
		for (x = box.x1; x < box.x2; x++) {
			if (!lead)
				color = wf57m_target(canvas, x, y);
			lead += wf57m_target(canvas, x, y) == color ? 1 : -1;
		}
	}

	return color;
}

static bool wf57m_is_solid(const struct wf57m_canvas *canvas, unsigned int x1, unsigned int y1,
			   unsigned int x2, unsigned int y2, u16 color)
{
	unsigned int x, y;

	for (y = y1; y < y2; y++)
		for (x = x1; x < x2; x++)
			if (wf57m_target(canvas, x, y) != color)
				return false;

	return true;
}

/*
 * The commands that filling @box with @color saves: the dirty runs of that
 * colour, minus the clean runs of other colours, which would have to be drawn
 * again.
 */
static int wf57m_bg_gain(const struct wf57m_canvas *canvas, struct wf57m_box box, u16 color)
{
	unsigned int x, y;
	int gain = 0;

	for (y = box.y1; y < box.y2; y++) {
		for (x = box.x1; x < box.x2;) {
			u16 run = wf57m_target(canvas, x, y);
			bool dirty = false;

			for (; x < box.x2 && wf57m_target(canvas, x, y) == run; x++)
				dirty |= wf57m_is_dirty(canvas, x, y);
			gain += run == color ? dirty : -!dirty;
		}
	}

	return gain;
}

/* Grow a background fill left, right and down, as far as the frame has its colour. */
static struct wf57m_box wf57m_bg_expand(const struct wf57m_canvas *canvas,
					struct wf57m_box box, u16 color)
{
	while (box.x1 && wf57m_is_solid(canvas, box.x1 - 1, box.y1, box.x1, box.y2, color))
		box.x1--;
	while (box.x2 < WF57M_WIDTH &&
	       wf57m_is_solid(canvas, box.x2, box.y1, box.x2 + 1, box.y2, color))
		box.x2++;
	while (box.y2 < WF57M_HEIGHT &&
	       wf57m_is_solid(canvas, box.x1, box.y2, box.x2, box.y2 + 1, color))
		box.y2++;

	return wf57m_box_trim(canvas, box);
}

/* Start a new band, and schedule a background fill for it if that saves commands. */
static void wf57m_plan_enter_band(struct wf57m_plan *plan)
{
	const struct wf57m_canvas *canvas = &plan->canvas;
	struct wf57m_box box = { 0, plan->y, WF57M_WIDTH };
	int cost;

	plan->band_end = min_t(unsigned int, plan->y + WF57M_BAND_ROWS, WF57M_HEIGHT);
	if (plan->caps.pixels_only)
		return;

	box.y2 = plan->band_end;
	box = wf57m_box_trim(canvas, box);
	plan->bg_color = wf57m_box_background(canvas, box);
	cost = DIV_ROUND_UP(box.y2 - box.y1, wf57m_op_max_thickness(&plan->caps));
	if (wf57m_bg_gain(canvas, box, plan->bg_color) < cost)
		return;

	plan->bg = plan->caps.fill ? wf57m_bg_expand(canvas, box, plan->bg_color) : box;
}

static bool wf57m_plan_next_bg(struct wf57m_plan *plan, struct wf57m_op *op)
{
	while (plan->bg.y1 < plan->bg.y2) {
		struct wf57m_box strip = plan->bg;

		strip.y2 = min(strip.y2, strip.y1 + wf57m_op_max_thickness(&plan->caps));
		plan->bg.y1 = strip.y2;

		/* Skip a strip that saves nothing, which a newer frame can also cause. */
		if (wf57m_bg_gain(&plan->canvas, strip, plan->bg_color) > 0) {
			wf57m_op_make(op, &plan->caps, strip, plan->bg_color);
			return true;
		}
	}

	return false;
}

/* Move the scan to the next dirty pixel. If there is none, rewind and return false. */
static bool wf57m_plan_seek(struct wf57m_plan *plan)
{
	unsigned int rows;

	for (rows = 0; rows <= WF57M_HEIGHT; rows++) {
		plan->x = wf57m_first_dirty(&plan->canvas, plan->x, plan->y);
		if (plan->x < WF57M_WIDTH)
			return true;

		plan->x = 0;
		if (++plan->y == WF57M_HEIGHT) {
			plan->y = 0;
			plan->band_end = 0;
		}
	}
	plan->y = 0;
	plan->band_end = 0;

	return false;
}

static bool wf57m_plan_next_op(struct wf57m_plan *plan, struct wf57m_op *op)
{
	if (wf57m_plan_next_bg(plan, op))
		return true;
	if (!wf57m_plan_seek(plan))
		return false;

	if (plan->y >= plan->band_end) {
		wf57m_plan_enter_band(plan);
		if (wf57m_plan_next_bg(plan, op)) {
			plan->x = 0;
			return true;
		}
	}
	wf57m_op_choose(op, &plan->caps, &plan->canvas, plan->x++, plan->y);

	return true;
}

/**
 * wf57m_plan_reset - discard all progress
 * @plan: the planner, whose capabilities are kept
 *
 * Call this whenever all rows are made stale; rows cannot be made stale singly.
 */
void wf57m_plan_reset(struct wf57m_plan *plan)
{
	struct wf57m_caps caps = plan->caps;

	memset(plan, 0, sizeof(*plan));
	plan->caps = caps;
}

/**
 * wf57m_plan_begin - start on an update, replacing any unfinished one
 * @plan: the planner
 * @update: RGB565 frames, after star_update_narrow()
 */
void wf57m_plan_begin(struct wf57m_plan *plan, struct star_update *update)
{
	struct wf57m_canvas *canvas = &plan->canvas;
	unsigned int y;

	canvas->update = update;
	for (y = 0; y < WF57M_HEIGHT; y++) {
		if (update->rows[y].stale && !canvas->unknown_count[y]) {
			memset(canvas->unknown[y], 0xff, sizeof(canvas->unknown[y]));
			canvas->unknown_count[y] = WF57M_WIDTH;
		}
	}
}

/**
 * wf57m_plan_next - get the next shape, and record it as drawn
 * @plan: the planner, after wf57m_plan_begin()
 * @shape: receives the shape
 *
 * The caller may stop after any shape, and begin again later.
 *
 * Return: false once the glass is exact.
 */
bool wf57m_plan_next(struct wf57m_plan *plan, struct wf57m_shape *shape)
{
	struct wf57m_op op;

	if (!wf57m_plan_next_op(plan, &op))
		return false;

	wf57m_op_record(&op, &plan->canvas);
	*shape = op.shape;

	return true;
}

/**
 * wf57m_plan_repaint - get a shape that draws part of the glass again
 * @plan: the planner
 * @update: what the glass should hold
 * @shape: receives the shape
 *
 * The module cannot be read back, so only a repaint removes the effect of a
 * corrupted command. If the glass is correct, these shapes change no pixel.
 *
 * Return: false, with no shape, each time that the whole glass has been covered.
 */
bool wf57m_plan_repaint(struct wf57m_plan *plan, const struct star_update *update,
			struct wf57m_shape *shape)
{
	struct wf57m_op op;

	if (plan->repaint_y == WF57M_HEIGHT) {
		plan->repaint_y = 0;
		return false;
	}

	wf57m_op_repaint(&op, &plan->caps, &update->glass, plan->repaint_x,
			 plan->repaint_y);
	*shape = op.shape;
	plan->repaint_x = op.area.x2 % WF57M_WIDTH;
	plan->repaint_y += !plan->repaint_x;

	return true;
}
