/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Conversion and rotation of a client's pixels.
 * Pure functions: this also compiles on the host.
 */

#ifndef STAR_PIXELS_H
#define STAR_PIXELS_H

#include "star-frame.h"

void star_frame_put_line(const struct star_frame *frame, unsigned int rotation,
			 unsigned int x, unsigned int y, const void *line,
			 unsigned int cpp, unsigned int count);
void star_update_add_damage(struct star_update *update, unsigned int rotation,
			    const struct star_span *lines, unsigned int count);

#endif
