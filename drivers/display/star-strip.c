// SPDX-License-Identifier: GPL-2.0-only
/*
 * A commit copies the cells that have changed. The worker grades them, has
 * star-dither.c choose from the grades what to dither, and converts them.
 */

#include <linux/bitops.h>
#include <linux/compiler.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "../common/star-lanes.h"
#include "star-cell.h"
#include "star-pixels.h"
#include "star-strip.h"

#define STAR_WIDE_CELL		(STAR_CELL * 4)
#define STAR_SMOOTH_CELL	(STAR_CELL * STAR_SOURCE_CPP)
#define STAR_NARROW_CELL	(STAR_CELL * 2)

/**
 * struct star_line - a line of a strip on its way to RGB565
 * @from: its pixels, XRGB8888
 * @to: receives them as RGB565
 * @smooth: receives them for &star_update.source, or is NULL
 */
struct star_line {
	const u8 *from;
	u8 *to;
	u8 *smooth;
};

/* Fetch a cell into @words. Returns bits that are set if it differs from that at @old. */
static __always_inline star_bytes_t star_cell_fetch(star_bytes_t *words, const u8 *from,
						    const u8 *old, const size_t size)
{
	star_bytes_t differ = { 0 };
	size_t i;

	star_bytes_fetch(words, from, size);
#pragma GCC unroll 16
	for (i = 0; i < size / STAR_BYTES; i++)
		differ |= words[i] ^ star_bytes_load(old + i * STAR_BYTES);

	return differ;
}

/*
 * Copy two cells, and return a bit for each that has changed. @from may be
 * uncached, so it is read once, in wide loads.
 */
static __always_inline u64 star_strip_copy_pair(u8 *to, const u8 *from, const size_t size)
{
	star_bytes_t left[STAR_WIDE_CELL / STAR_BYTES], right[STAR_WIDE_CELL / STAR_BYTES];
	star_bytes_t left_differs = star_cell_fetch(left, from, to, size);
	star_bytes_t right_differs = star_cell_fetch(right, from + size, to + size, size);
	size_t i;

	if (likely(!star_bytes_any(left_differs | right_differs)))
		return 0;

#pragma GCC unroll 16
	for (i = 0; i < size / STAR_BYTES; i++)
		star_bytes_store(to + i * STAR_BYTES, left[i]);
#pragma GCC unroll 16
	for (i = 0; i < size / STAR_BYTES; i++)
		star_bytes_store(to + size + i * STAR_BYTES, right[i]);

	return star_bytes_any(left_differs) + 2 * star_bytes_any(right_differs);
}

/* Copy the pixels from @x1 to before @x2 of a line. Returns the cells that may have changed. */
static __always_inline u64 star_strip_copy_line(u8 *to, const u8 *from, size_t x1, size_t x2,
						const size_t cpp)
{
	size_t first = min(round_up(x1, 2 * STAR_CELL), x2);
	size_t last = max(round_down(x2, 2 * STAR_CELL), first), cell;
	u64 changed = 0;

	if (x1 < first) {
		memcpy(to + x1 * cpp, from + x1 * cpp, (first - x1) * cpp);
		changed |= star_cells_of(x1, first);
	}
	if (last < x2) {
		memcpy(to + last * cpp, from + last * cpp, (x2 - last) * cpp);
		changed |= star_cells_of(last, x2);
	}

	to += first * cpp;
	from += first * cpp;
	for (cell = first / STAR_CELL; cell < last / STAR_CELL; cell += 2) {
		u64 pair = star_strip_copy_pair(to, from, STAR_CELL * cpp);

		if (pair)
			changed |= pair << cell;
		to += 2 * STAR_CELL * cpp;
		from += 2 * STAR_CELL * cpp;
	}

	return changed;
}

void STAR_LANES_NAME(star_strip_copy)(const struct star_strip *strip, unsigned int y1,
				      unsigned int y2, const u8 *pixels, size_t pitch,
				      const struct star_span *clips)
{
	int width = strip->width, cpp = strip->cpp;
	unsigned int y;

	for (y = y1; y < y2; y++) {
		int x1 = clips ? max(clips[y].x1 - (int)strip->x, 0) : 0;
		int x2 = clips ? min(clips[y].x2 - (int)strip->x, width) : width;
		const u8 *from = pixels + y * pitch + strip->x * cpp;
		u8 *to = strip->pixels + y * strip->pitch;

		if (x1 >= x2)
			continue;

		strip->lines[y].damage |= cpp == 4 ? star_strip_copy_line(to, from, x1, x2, 4) :
						     star_strip_copy_line(to, from, x1, x2, 2);
		for (; x2 >= width && x2 % STAR_CELL && cpp == 4; x2++)
			memcpy(to + x2 * 4, to + (width - 1) * 4, 4);
	}
}

/* Grade @todo of line @y. Returns whether any grade has changed. */
static bool star_strip_grade_line(const struct star_strip *strip, unsigned int y, u64 todo)
{
	const u8 *line = strip->pixels + y * strip->pitch;
	struct star_cells *cells = &strip->lines[y];
	u64 edge = cells->edge & ~todo;
	u64 step_x = cells->step_x & ~todo;
	u64 step_y = cells->step_y & ~todo;
	size_t up = y ? strip->pitch : 0;
	bool changed;

	for (; todo; todo &= todo - 1) {
		const u8 *cell = line + (size_t)__ffs64(todo) * STAR_WIDE_CELL;
		unsigned int step = star_cell_step(cell, get_unaligned_le32(max(cell - 4, line)));
		u64 bit = todo & -todo;
		u32 first, above;

		if (step > STAR_GENTLE) {
			edge |= bit;
			continue;
		}

		/* Both lines are smooth here, or the other has the edge: one pixel will do. */
		first = get_unaligned_le32(cell);
		above = get_unaligned_le32(cell - up);
		if ((first ^ above) & STAR_RGB) {
			if (star_pair_steep(first, above)) {
				edge |= bit;
				continue;
			}
			step_y |= bit;
		}
		if (step)
			step_x |= bit;
	}

	changed = edge != cells->edge || step_x != cells->step_x || step_y != cells->step_y;
	cells->edge = edge;
	cells->step_x = step_x;
	cells->step_y = step_y;

	return changed;
}

void STAR_LANES_NAME(star_strip_grade)(const struct star_strip *strip, unsigned int y1,
				       unsigned int y2, bool *changed)
{
	u64 all = star_cells_of(0, strip->width);
	unsigned int y;

	for (y = y1; y < y2; y++) {
		u64 damage = strip->lines[y].damage, above = y ? strip->lines[y - 1].damage : 0;

		if (star_strip_grade_line(strip, y, (damage | damage << 1 | above) & all))
			*changed = true;
	}
}

static __always_inline struct star_line star_line_at(struct star_line line, size_t cell)
{
	return (struct star_line){ line.from + cell * STAR_WIDE_CELL,
				   line.to + cell * STAR_NARROW_CELL,
				   line.smooth ? line.smooth + cell * STAR_SMOOTH_CELL : NULL };
}

/* The colour that lies @part of @whole of the way from @left to @right. */
static u32 star_mix(const u8 *left, const u8 *right, int part, int whole)
{
	int share = part * 256 / whole, i;
	u32 colour = 0;

	for (i = 0; i < 3; i++)
		colour |= (left[i] * (256 - share) + right[i] * share + 128) >> 8 << 8 * i;

	return colour;
}

/*
 * Convert @todo, of a run of cells that lies beside or between gradients. The
 * gradient behind it is taken to go straight from one end to the other.
 */
static __always_inline void star_line_convert_beside(struct star_line line, u64 todo, u64 run,
						     u64 gradient)
{
	size_t first = __ffs64(run), end = fls64(run);
	const u8 *left = line.from + first * STAR_WIDE_CELL - 4;
	const u8 *right = line.from + end * STAR_WIDE_CELL;
	bool sloped;
	u32 colour;

	if (!(run >> 1 & gradient))
		left = right;
	else if (!(run << 1 & gradient))
		right = left;
	colour = get_unaligned_le32(left);
	sloped = star_pair_steep(colour, get_unaligned_le32(right));

	for (; todo; todo &= todo - 1) {
		size_t i = __ffs64(todo);
		struct star_line cell = star_line_at(line, i);

		if (sloped)
			colour = star_mix(left, right, 2 * (i - first) + 1, 2 * (end - first));
		star_cell_convert_like(cell.to, cell.smooth, cell.from, colour);
	}
}

/* Convert @todo, all dithered or all plain. Of @flat cells, each is like the pixel on its left. */
static __always_inline void star_line_convert_cells(struct star_line line, u64 todo, u64 flat,
						    const bool dither)
{
	/* Without a vector unit, it pays to convert only the first cell of a flat stretch. */
	u64 repeats = STAR_LANES > 1 ? 0 : todo & flat & (todo & flat) << 1;

	for (; todo; todo &= todo - 1) {
		struct star_line cell = star_line_at(line, __ffs64(todo));

		if (!(repeats & todo & -todo)) {
			star_cell_convert(cell.to, cell.smooth, cell.from, dither);
			continue;
		}
		memcpy(cell.to, cell.to - STAR_NARROW_CELL, STAR_NARROW_CELL);
		if (cell.smooth)
			memcpy(cell.smooth, cell.smooth - STAR_SMOOTH_CELL, STAR_SMOOTH_CELL);
	}
}

/* Convert a line's damage. Returns the cells that were written, which may be more. */
static __always_inline u64 star_line_convert(struct star_line line, const struct star_cells *cells,
					     bool graded)
{
	u64 flat = graded ? ~(cells->edge | cells->step_x) : 0, damage = cells->damage;
	u64 ends = damage & cells->gradient, runs, run;

	star_line_convert_cells(line, damage & ~(cells->gradient | cells->beside), flat, false);
	star_line_convert_cells(line, damage & cells->gradient, flat, true);

	for (runs = cells->beside; runs; runs &= ~run) {
		run = star_cells_first_run(runs);
		if ((run << 1 | run >> 1) & ends)
			damage |= run;
		if (run & damage)
			star_line_convert_beside(line, run & damage, run, cells->gradient);
	}

	return damage;
}

/* Store some cells of line @y, given as @line with @cpp bytes a pixel, in a frame. */
static void star_strip_put(const struct star_strip *strip, const struct star_frame *frame,
			   unsigned int rotation, unsigned int y, const u8 *line, unsigned int cpp,
			   u64 cells)
{
	u64 run;

	for (; cells; cells &= ~run) {
		unsigned int x1 = __ffs64(cells) * STAR_CELL, x2;

		run = star_cells_first_run(cells);
		x2 = min_t(unsigned int, fls64(run) * STAR_CELL, strip->width);
		star_frame_put_line(frame, rotation, strip->x + x1, y, line + x1 * cpp, cpp,
				    x2 - x1);
	}
}

void STAR_LANES_NAME(star_strip_convert)(const struct star_strip *strip, unsigned int y1,
					 unsigned int y2, const struct star_target *target)
{
	const struct star_frame *next = &target->update->next, *source = &target->update->source;
	unsigned int rotation = target->rotation, y;
	bool in_place = !rotation && !(strip->width % STAR_CELL);
	bool smooth = source->pixels && target->graded;

	for (y = y1; y < y2; y++) {
		struct star_line line = { strip->pixels + y * strip->pitch, target->line };
		struct star_cells *cells = &strip->lines[y];

		if (strip->cpp == 2 || next->cpp == 4) {
			star_strip_put(strip, next, rotation, y, line.from, strip->cpp,
				       cells->damage);
			continue;
		}

		if (in_place)
			line.to = star_frame_at(next, strip->x, y);
		if (smooth)
			line.smooth = in_place ? star_frame_at(source, strip->x, y) :
						 target->line + STAR_STRIP_WIDTH * 2;
		cells->damage = star_line_convert(line, cells, target->graded);
		if (in_place)
			continue;

		star_strip_put(strip, next, rotation, y, line.to, 2, cells->damage);
		if (smooth)
			star_strip_put(strip, source, rotation, y, line.smooth, STAR_SOURCE_CPP,
				       cells->damage);
	}
}
