/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Conversion and rotation of a client's pixels.
 * Pure functions: this also compiles on the host.
 */

#ifndef STAR_PIXELS_H
#define STAR_PIXELS_H

#include "star-frame.h"

/* Two pixels of XRGB8888 as RGB565, without their low bits. */
static inline u32 star_pack_pair(u64 xrgb)
{
	u64 rgb = (xrgb >> 8 & 0xf8000000f800ULL) | (xrgb >> 5 & 0x07e0000007e0ULL) |
		  (xrgb >> 3 & 0x001f0000001fULL);

	return rgb | rgb >> 16;
}

void star_frame_put_line(const struct star_frame *frame, unsigned int rotation,
			 unsigned int x, unsigned int y, const void *line,
			 unsigned int cpp, unsigned int count);
void star_update_add_damage(struct star_update *update, unsigned int rotation, unsigned int x1,
			    unsigned int x2, unsigned int y);

#endif
