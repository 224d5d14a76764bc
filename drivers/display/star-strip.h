/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The loops over the pixels of the shadow frame, built with and without NEON.
 *
 * A cell is 16 pixels of one line. A strip is a part of the picture of its full
 * height and at most 64 cells wide, so that a set of a line's cells is one word.
 * Most pictures are a single strip.
 */

#ifndef STAR_STRIP_H
#define STAR_STRIP_H

#include "star-frame.h"

#define STAR_CELL		16
#define STAR_STRIP_WIDTH	(64 * STAR_CELL)
/* The most lines for one call. The worst line, a rotated one, takes 20,000 instructions. */
#define STAR_STRIP_LINES	8
/* Enough for a line of a strip at both depths. */
#define STAR_LINE_ROOM		(STAR_STRIP_WIDTH * (2 + STAR_SOURCE_CPP))
/* The most levels by which neighbours in a gentle gradient differ, in any colour. */
#define STAR_GENTLE		2

/**
 * struct star_cells - sets of the cells of one line; bit 0 is the leftmost
 * @damage: those that are to be converted again
 * @edge: those with a step between neighbours that is not gentle
 * @step_x: of the others, those with a step from a pixel to the one on its left
 * @step_y: likewise, those whose first pixel differs from the one above it
 * @rough: those near an @edge
 * @scratch: for star_dither_choose()
 * @gradient: those that are dithered
 * @beside: those in which only the pixels that continue a @gradient are dithered
 */
struct star_cells {
	u64 damage;
	u64 edge;
	u64 step_x;
	u64 step_y;
	u64 rough;
	u64 scratch;
	u64 gradient;
	u64 beside;
};

/**
 * struct star_strip - a strip of the shadow frame
 * @pixels: its first pixel. A line's last pixel is repeated to the end of its cell.
 * @pitch: the bytes from one line to the next
 * @x: where it starts in the picture
 * @width: in pixels
 * @height: in pixels
 * @cpp: 2 for RGB565, 4 for XRGB8888 with any X byte
 * @lines: one for each line
 */
struct star_strip {
	u8 *pixels;
	size_t pitch;
	unsigned int x;
	unsigned int width;
	unsigned int height;
	unsigned int cpp;
	struct star_cells *lines;
};

/**
 * struct star_target - where converted pixels go
 * @update: receives them in its next frame and any source frame, and their damage
 * @rotation: degrees by which the picture is turned clockwise on the way
 * @graded: the cells have been graded, and some may be dithered
 * @line: %STAR_LINE_ROOM bytes
 */
struct star_target {
	struct star_update *update;
	unsigned int rotation;
	bool graded;
	u8 *line;
};

/* The cells that hold the pixels from @x1 to before @x2, which is greater. */
static inline u64 star_cells_of(unsigned int x1, unsigned int x2)
{
	return (2ULL << (x2 - 1) / STAR_CELL) - (1ULL << x1 / STAR_CELL);
}

/* The lowest run of neighbouring cells in @cells. */
static inline u64 star_cells_first_run(u64 cells)
{
	return cells & ~(cells + (cells & -cells));
}

/**
 * star_strip_copy - store what a client has drawn, and add what differs to the damage
 * @strip: the strip
 * @y1: the first line
 * @y2: the line after the last
 * @pixels: the client's whole picture
 * @pitch: the bytes from one of its lines to the next
 * @clips: for each of its lines, the part to read; NULL for everything
 */
void star_strip_copy(const struct star_strip *strip, unsigned int y1, unsigned int y2,
		     const u8 *pixels, size_t pitch, const struct star_span *clips);
void star_strip_copy_neon(const struct star_strip *strip, unsigned int y1, unsigned int y2,
			  const u8 *pixels, size_t pitch, const struct star_span *clips);

/**
 * star_strip_grade - find the edges and steps in and next to damaged cells
 * @strip: the strip, of XRGB8888
 * @y1: the first line
 * @y2: the line after the last
 * @changed: is set if any grade has changed
 */
void star_strip_grade(const struct star_strip *strip, unsigned int y1, unsigned int y2,
		      bool *changed);
void star_strip_grade_neon(const struct star_strip *strip, unsigned int y1, unsigned int y2,
			   bool *changed);

/**
 * star_strip_convert - convert damaged cells, and add any others that change to the damage
 * @strip: the strip
 * @y1: the first line
 * @y2: the line after the last
 * @target: where to
 */
void star_strip_convert(const struct star_strip *strip, unsigned int y1, unsigned int y2,
			const struct star_target *target);
void star_strip_convert_neon(const struct star_strip *strip, unsigned int y1, unsigned int y2,
			     const struct star_target *target);

#endif
