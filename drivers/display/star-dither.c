// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chooses the cells to dither, from their grades alone, a line's cells at a time.
 *
 * A gentle step counts only away from edges, since the fringe of a letter has
 * them too. A gradient is two such steps in a column or a line, with what lies
 * between them, so a lone step between two flat colours stays plain.
 *
 * Dithered colours are true, and plain ones are up to 7 levels off. So that no
 * box shows around text on a gradient, the gradient's own colour is dithered
 * between the letters too.
 *
 * No rule knows a line's number, so a picture that scrolls keeps its choice.
 */

#include <linux/compiler.h>
#include <linux/minmax.h>

#include "star-dither.h"
#include "star-strip.h"

/* Cells are rough this many lines, and one cell, from an edge. */
#define STAR_ROUGH_LINES	3
/* The steps of a gradient are at most 64 lines, or 4 flat cells, apart. */
#define STAR_GAP_BITS		6
#define STAR_GAP_CELLS		4
/* A gradient goes on for 16 lines beyond its last step, which may be a rough one. */
#define STAR_MARGIN_BITS	4

/**
 * struct star_trail - the columns of cells in which a mark was seen a few lines ago
 * @cells: those columns
 * @age: for each column, the number of lines since; word n holds bit n of them all
 */
struct star_trail {
	u64 cells;
	u64 age[STAR_GAP_BITS];
};

/* Go on by a line. A trail ends at an edge, or after 2^@bits lines. Returns those that came. */
static __always_inline u64 star_trail_step(struct star_trail *trail, u64 marks, u64 edge,
					   const int bits)
{
	u64 came = trail->cells & ~edge, carry = ~0ULL;
	int i;

	trail->cells = came;
	if (!(came | marks))
		return 0;

#pragma GCC unroll 8
	for (i = 0; i < bits; i++) {
		u64 age = trail->age[i];

		trail->age[i] = (age ^ carry) & ~marks;
		carry &= age;
	}
	trail->cells = (came & ~carry) | marks;

	return came;
}

/* Returns @gradient, with the cells that the gradients of earlier lines reach. */
static __always_inline u64 star_trail_margin(struct star_trail *trail,
					     const struct star_cells *line, u64 gradient)
{
	gradient |= trail->cells & (line->step_x | line->step_y);

	return gradient | star_trail_step(trail, gradient, line->edge, STAR_MARGIN_BITS);
}

/* The @marks that have another close by in their line, and the @clear cells between them. */
static u64 star_cells_join(u64 marks, u64 clear)
{
	u64 reach = marks << 1 & clear, joined;
	int i;

	if (!(marks & (marks - 1)))
		return 0;

#pragma GCC unroll 8
	for (i = 0; i < STAR_GAP_CELLS; i++)
		reach |= reach << 1 & clear;
	joined = (reach & marks) >> 1;
#pragma GCC unroll 8
	for (i = 0; i < STAR_GAP_CELLS; i++)
		joined |= (joined & ~marks) >> 1;

	return joined | (reach & marks);
}

/* The runs of @cells whose first cell is one of @firsts, and whose last is one of @lasts. */
static u64 star_cells_between(u64 cells, u64 firsts, u64 lasts)
{
	int i;

	cells &= ~(cells + (firsts & cells));
	lasts &= cells;
#pragma GCC unroll 8
	for (i = 1; i < 64; i *= 2) {
		lasts |= lasts >> i & cells;
		cells &= cells >> i;
	}

	return lasts;
}

/*
 * The cells of line @y in which a gradient may go on behind something else: all
 * the way to the next gradient or the strip's border, or else only the first two.
 * The way must not cross a wide empty space, which is more likely a flat colour.
 */
static u64 star_dither_beside(const struct star_strip *strip, int y, u64 gradient)
{
	u64 all = star_cells_of(0, strip->width), last = all & ~(all >> 1);
	u64 rough = strip->lines[y].rough, busy = gradient | rough | last | 1, near;

	if (!gradient || gradient == all)
		return 0;

	/* The space between lines of text is not empty. */
	busy |= strip->lines[max(y - (2 * STAR_ROUGH_LINES + 1), 0)].rough |
		strip->lines[min_t(int, y + 2 * STAR_ROUGH_LINES + 1, strip->height - 1)].rough;
	busy |= star_cells_join(busy, all);

	near = (gradient << 1 | gradient >> 1) & rough;
	near |= (near << 1 | near >> 1) & rough;

	return (near & ~gradient) |
	       star_cells_between(busy & ~gradient, gradient << 1 | 1, gradient >> 1 | last);
}

static void star_dither_find_rough(const struct star_strip *strip)
{
	u64 all = star_cells_of(0, strip->width), edges[2 * STAR_ROUGH_LINES + 1] = {};
	int height = strip->height, y, i;

	for (y = -STAR_ROUGH_LINES; y < height; y++) {
		u64 edge = y + STAR_ROUGH_LINES < height ?
			   strip->lines[y + STAR_ROUGH_LINES].edge : 0;

		/* Entry i gathers the edges of the last i + 1 lines. */
#pragma GCC unroll 8
		for (i = 2 * STAR_ROUGH_LINES; i > 0; i--)
			edges[i] = edges[i - 1] | edge;
		edges[0] = edge;

		edge = edges[2 * STAR_ROUGH_LINES];
		if (y >= 0)
			strip->lines[y].rough = (edge | edge << 1 | edge >> 1) & all;
	}
}

/**
 * star_dither_choose - set &star_cells.gradient and &star_cells.beside
 * @strip: a graded strip. Cells whose choice changes are added to its damage.
 */
void star_dither_choose(const struct star_strip *strip)
{
	struct star_cells *first = strip->lines, *end = first + strip->height, *line;
	struct star_trail steps = {}, above = {}, below = {};
	u64 between = 0;

	star_dither_find_rough(strip);

	/* Downwards: find the steps that follow another. */
	for (line = first; line < end; line++) {
		u64 marks = line->step_y & ~line->rough;

		line->scratch = marks & star_trail_step(&steps, marks, line->edge, STAR_GAP_BITS);
	}

	/* Upwards: join each to that other, add the gradients along the line, and a margin. */
	while (line-- > first) {
		u64 core = between | line->scratch |
			   star_cells_join(line->step_x & ~line->rough, ~line->edge);

		between = (between & ~(line->step_y & ~line->rough)) | line->scratch;
		line->scratch = star_trail_margin(&above, line, core);
	}

	/* Downwards: add the other margin. */
	for (line = first; line < end; line++) {
		u64 gradient = star_trail_margin(&below, line, line->scratch);
		u64 beside = star_dither_beside(strip, line - first, gradient);
		u64 changed = (gradient ^ line->gradient) | (beside ^ line->beside);

		/* A run beside a gradient takes its colour from its ends, which may have moved. */
		if (changed)
			line->damage |= changed | beside;
		line->gradient = gradient;
		line->beside = beside;
	}
}
