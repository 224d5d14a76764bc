/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The shadow frame: a copy of the client's picture, which commits write and the
 * worker converts. Pure functions: this also compiles on the host.
 */

#ifndef STAR_SHADOW_H
#define STAR_SHADOW_H

#include "star-frame.h"

struct star_cells;

/**
 * struct star_shadow - the newest picture, as the client drew it
 * @frame: the picture, not rotated, at the client's depth and with any X byte.
 *	   Its lines are padded to whole cells; see star-strip.h.
 * @rotation: degrees by which star_shadow_take() turns it clockwise
 * @dither: star_shadow_take() dithers gentle gradients on their way to RGB565
 * @cells: the state of each line of each strip
 * @line: room for one line
 */
struct star_shadow {
	struct star_frame frame;
	unsigned int rotation;
	bool dither;
	struct star_cells *cells;
	void *line;
};

size_t star_shadow_size(unsigned int width, unsigned int height);
void star_shadow_init(struct star_shadow *shadow, void *memory, unsigned int width,
		      unsigned int height);
bool star_shadow_set_format(struct star_shadow *shadow, unsigned int width, unsigned int height,
			    unsigned int cpp);
void star_shadow_clear(struct star_shadow *shadow);
void star_shadow_put_lines(struct star_shadow *shadow, unsigned int y1, unsigned int y2,
			   const void *pixels, size_t pitch, const struct star_span *clips);
void star_shadow_put(struct star_shadow *shadow, const void *pixels, size_t pitch,
		     const struct star_span *clips);
void star_shadow_take(struct star_shadow *shadow, struct star_update *update);

#endif
