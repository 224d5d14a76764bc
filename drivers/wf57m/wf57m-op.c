// SPDX-License-Identifier: GPL-2.0-only
/*
 * Choosing an op, and keeping track of what it does to the glass.
 */

#include <linux/minmax.h>

#include "wf57m-op.h"

/* The search for the best op that starts at one pixel. */
struct wf57m_search {
	const struct wf57m_caps *caps;
	const struct wf57m_canvas *canvas;
	unsigned int x, y;
	u16 color;
	struct wf57m_op *best;
	int score;
};

/* The most pixels that a solid box may have along its shorter side. */
unsigned int wf57m_op_max_thickness(const struct wf57m_caps *caps)
{
	if (caps->fill)
		return WF57M_HEIGHT;

	/* If the ends are unknown, an outline of 2 pixels could be 3 thick, and hollow. */
	return caps->ends == WF57M_ENDS_UNKNOWN ? 1 : 2;
}

/* Return the end coordinate for a box edge, and extend *edge by any overdraw. */
static u16 wf57m_op_end(const struct wf57m_caps *caps, unsigned int start,
			unsigned int *edge, unsigned int limit)
{
	unsigned int end = *edge;

	/* The vendor's guide requires each start to be less than its end. */
	if (caps->ends == WF57M_ENDS_INCLUDED)
		end = max(end - 1, start + 1);
	if (caps->ends != WF57M_ENDS_EXCLUDED)
		*edge = min(end + 1, limit);

	return end;
}

static void wf57m_op_cover(struct wf57m_op *op, const struct wf57m_caps *caps,
			   struct wf57m_box area, u16 color)
{
	struct wf57m_shape *shape = &op->shape;
	bool wide = area.x2 - area.x1 > 1;
	bool tall = area.y2 - area.y1 > 1;

	op->area = area;
	op->bounds = area;
	*shape = (struct wf57m_shape){ WF57M_PIXEL, area.x1, area.y1, area.x1, area.y1, color };
	if (!wide && !tall)
		return;

	if (caps->lines && wide != tall)
		shape->type = WF57M_LINE;
	else
		shape->type = caps->fill ? WF57M_FILL : WF57M_OUTLINE;

	if (wide || shape->type != WF57M_LINE)
		shape->end_x = wf57m_op_end(caps, area.x1, &op->bounds.x2, WF57M_WIDTH);
	if (tall || shape->type != WF57M_LINE)
		shape->end_y = wf57m_op_end(caps, area.y1, &op->bounds.y2, WF57M_HEIGHT);
}

/**
 * wf57m_op_make - find the command that paints a box
 * @op: receives the result
 * @caps: what the firmware can do
 * @area: not empty, and no thicker than wf57m_op_max_thickness()
 * @color: RGB565
 *
 * The firmware might wrap or refuse a shape that extends beyond the glass. So in
 * the last row and column the op may cover less than @area, at worst only its
 * first pixel. Fills are exempt: the vendor's own program sends one that ends at
 * (320, 240).
 */
void wf57m_op_make(struct wf57m_op *op, const struct wf57m_caps *caps,
		   struct wf57m_box area, u16 color)
{
	wf57m_op_cover(op, caps, area, color);
	if (caps->ends == WF57M_ENDS_EXCLUDED ||
	    (caps->ends == WF57M_ENDS_UNKNOWN && caps->fill))
		return;

	area.x2 -= op->shape.end_x == WF57M_WIDTH;
	area.y2 -= op->shape.end_y == WF57M_HEIGHT;
	if (area.x1 == area.x2 || area.y1 == area.y2) {
		area.x2 = area.x1 + 1;
		area.y2 = area.y1 + 1;
	}
	wf57m_op_cover(op, caps, area, color);
}

/*
 * Estimate the commands needed to repair one column or row of overdraw. Each
 * clean pixel that it overwrites costs one. A run of one colour costs one in
 * all if that colour continues beyond it, as the repair can then overdraw
 * harmlessly.
 */
static int wf57m_overdraw_cost(const struct wf57m_search *search, unsigned int x, unsigned int y,
			       unsigned int count, bool column)
{
	const struct wf57m_canvas *canvas = search->canvas;
	int cost = 0, run = -1;

	for (; count--; x += !column, y += column) {
		u16 target = wf57m_target(canvas, x, y);
		u16 beyond = wf57m_target(canvas, min_t(unsigned int, x + column, WF57M_WIDTH - 1),
					  min_t(unsigned int, y + !column, WF57M_HEIGHT - 1));

		if (target == search->color || wf57m_is_dirty(canvas, x, y)) {
			run = -1;
			continue;
		}
		cost += target != run || target != beyond;
		run = target;
	}

	return cost;
}

/* Score an op of this size as pixels fixed minus overdraw cost, and keep the best. */
static void wf57m_search_try(struct wf57m_search *search, unsigned int width, unsigned int height)
{
	struct wf57m_box area = { search->x, search->y, search->x + width, search->y + height };
	struct wf57m_op op;
	unsigned int x, y;
	int score = 0;

	if ((int)(width * height) <= search->score)
		return;

	wf57m_op_make(&op, search->caps, area, search->color);
	area = op.area;
	for (y = area.y1; y < area.y2; y++)
		for (x = area.x1; x < area.x2; x++)
			score += wf57m_target(search->canvas, x, y) == search->color &&
				 wf57m_is_dirty(search->canvas, x, y);

	if (op.bounds.x2 > area.x2)
		score -= wf57m_overdraw_cost(search, area.x2, area.y1,
					  op.bounds.y2 - area.y1, true);
	if (op.bounds.y2 > area.y2)
		score -= wf57m_overdraw_cost(search, area.x1, area.y2, area.x2 - area.x1, false);

	if (score > search->score) {
		search->score = score;
		*search->best = op;
	}
}

/* Try a size, and the slightly smaller ones whose overdraw stays inside it. */
static void wf57m_search_around(struct wf57m_search *search, unsigned int width,
				unsigned int height)
{
	wf57m_search_try(search, width, height);
	if (search->caps->ends != WF57M_ENDS_UNKNOWN)
		return;

	wf57m_search_try(search, width - 1, height);
	wf57m_search_try(search, width, height - 1);
}

/*
 * Return how far the colour can be painted along row @y, and add the pixels
 * that this fixes to *fixed. Pixels of another target colour may be painted
 * over if they are dirty anyway and in the minority. That way a button is drawn
 * in one piece, and its label afterwards.
 */
static unsigned int wf57m_search_run(const struct wf57m_search *search, unsigned int y,
				     unsigned int limit, unsigned int *fixed)
{
	unsigned int i, len = 0;
	int lead = 0;

	for (i = 0; i < limit; i++) {
		bool dirty = wf57m_is_dirty(search->canvas, search->x + i, y);

		if (wf57m_target(search->canvas, search->x + i, y) == search->color) {
			lead++;
			len = i + 1;
			*fixed += dirty;
		} else if (!dirty || --lead <= 0) {
			break;
		}
	}

	return len;
}

/* Extend the box down row by row, and try it each time that it has to narrow. */
static void wf57m_search_boxes(struct wf57m_search *search)
{
	unsigned int thickness = wf57m_op_max_thickness(search->caps);
	const struct star_row *rows = search->canvas->update->rows;
	unsigned int width = rows[search->y].damage.x2 - search->x;
	unsigned int y, height = 0;

	for (y = search->y; width && y < WF57M_HEIGHT; y++) {
		unsigned int limit = y - search->y < thickness ? width : min(width, thickness);
		unsigned int len, fixed = 0;

		if (star_span_empty(rows[y].damage))
			break;

		len = wf57m_search_run(search, y, limit, &fixed);
		if (len < width && height)
			wf57m_search_around(search, width, height);
		width = len;
		if (fixed)
			height = y + 1 - search->y;
	}
	if (width)
		wf57m_search_around(search, width, height);
}

/**
 * wf57m_op_choose - find a good op whose top left corner is a dirty pixel
 * @op: receives the result
 * @caps: what the firmware can do
 * @canvas: the glass
 * @x: the pixel's column, inside the damage of its row
 * @y: the pixel's row
 *
 * The op fixes that pixel, and touches none that the scan has already passed.
 */
void wf57m_op_choose(struct wf57m_op *op, const struct wf57m_caps *caps,
		     const struct wf57m_canvas *canvas, unsigned int x, unsigned int y)
{
	struct wf57m_search search = {
		.caps = caps,
		.canvas = canvas,
		.x = x,
		.y = y,
		.color = wf57m_target(canvas, x, y),
		.best = op,
		.score = 1,
	};

	wf57m_op_make(op, caps, (struct wf57m_box){ x, y, x + 1, y + 1 }, search.color);
	if (!caps->pixels_only)
		wf57m_search_boxes(&search);
}

/* Count the leading columns of a box that are entirely of this colour. */
static unsigned int wf57m_solid_width(const struct star_frame *frame, struct wf57m_box box,
				      u16 color)
{
	unsigned int x, y;

	for (x = box.x1; x < box.x2; x++)
		for (y = box.y1; y < box.y2; y++)
			if (*wf57m_pixel(frame, x, y) != color)
				return x - box.x1;

	return box.x2 - box.x1;
}

/**
 * wf57m_op_repaint - find an op along a row that repaints what is there
 * @op: receives the result
 * @caps: what the firmware can do
 * @glass: what the glass should hold already
 * @x: the first pixel's column
 * @y: the pixel's row
 */
void wf57m_op_repaint(struct wf57m_op *op, const struct wf57m_caps *caps,
		      const struct star_frame *glass, unsigned int x, unsigned int y)
{
	struct wf57m_box area = { x, y, caps->pixels_only ? x + 1 : WF57M_WIDTH, y + 1 };
	u16 color = *wf57m_pixel(glass, x, y);

	for (;;) {
		unsigned int solid;

		wf57m_op_make(op, caps, area, color);
		solid = x + wf57m_solid_width(glass, op->bounds, color);
		if (solid == op->bounds.x2)
			return;
		area.x2 = max(min(solid, op->area.x2 - 1), x + 1);
	}
}

static void wf57m_set_unknown(struct wf57m_canvas *canvas, unsigned int x, unsigned int y,
			      bool unknown)
{
	if (wf57m_is_unknown(canvas, x, y) == unknown)
		return;

	canvas->unknown[y][x / BITS_PER_BYTE] ^= BIT(x % BITS_PER_BYTE);
	canvas->unknown_count[y] += unknown ? 1 : -1;
}

/**
 * wf57m_op_record - update the canvas for an op that was drawn
 * @op: the op
 * @canvas: the glass
 */
void wf57m_op_record(const struct wf57m_op *op, struct wf57m_canvas *canvas)
{
	const struct wf57m_box *bounds = &op->bounds;
	unsigned int x, y;

	for (y = bounds->y1; y < bounds->y2; y++) {
		struct star_row *row = &canvas->update->rows[y];

		for (x = bounds->x1; x < bounds->x2; x++) {
			u16 *pixel = wf57m_pixel(&canvas->update->glass, x, y);

			if (x < op->area.x2 && y < op->area.y2) {
				*pixel = op->shape.color;
				wf57m_set_unknown(canvas, x, y, false);
			} else if (*pixel != op->shape.color) {
				wf57m_set_unknown(canvas, x, y, true);
			}
		}
		star_span_extend(&row->damage, bounds->x1, bounds->x2);
		row->stale = canvas->unknown_count[y];
	}
}
