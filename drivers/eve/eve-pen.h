/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * From the resistive engine's registers to a steady position in the picture.
 * Pure functions: this also compiles on the host.
 */

#ifndef EVE_PEN_H
#define EVE_PEN_H

#include <linux/types.h>

/* The registers from REG_TOUCH_RZTHRESH to REG_TOUCH_SCREEN_XY. */
#define EVE_PEN_REGS_SIZE	16
#define EVE_PEN_WINDOW		5
#define EVE_PEN_MAX_PRESSURE	255
#define EVE_PEN_TRANSFORM_SIZE	6

/**
 * struct eve_pen_sample - a contact
 * @x: from 0 to 1023
 * @y: likewise
 * @rz: its resistance, which is lower for a harder press
 */
struct eve_pen_sample {
	u16 x;
	u16 y;
	u16 rz;
};

/**
 * struct eve_pen - a resistive panel, and the stroke on it
 * @width: of the glass
 * @height: of the glass
 * @rotation: degrees by which the picture is turned clockwise on the glass
 * @threshold: a contact counts when its resistance is below this
 * @invert_x: the plate's X runs backwards
 * @invert_y: likewise
 * @swap: the plates are exchanged; applies after the inversions
 * @transform: from the plates to the glass, as in REG_TOUCH_TRANSFORM_A to F
 * @window: the newest samples, newest first
 * @samples: how many of them belong to this stroke
 * @gap: samples without contact since the last with
 * @down: the stroke is being reported
 * @at: where, after filtering
 */
struct eve_pen {
	u16 width;
	u16 height;
	u16 rotation;
	u16 threshold;
	bool invert_x;
	bool invert_y;
	bool swap;
	s32 transform[EVE_PEN_TRANSFORM_SIZE];

	struct eve_pen_sample window[EVE_PEN_WINDOW];
	u8 samples;
	u8 gap;
	bool down;
	struct eve_pen_sample at;
};

void eve_pen_default_transform(struct eve_pen *pen);
bool eve_pen_transform_valid(const struct eve_pen *pen);
bool eve_pen_alive(const struct eve_pen *pen, const u8 *regs);
bool eve_pen_feed(struct eve_pen *pen, const u8 *regs);
void eve_pen_lift(struct eve_pen *pen);
void eve_pen_position(const struct eve_pen *pen, unsigned int *x, unsigned int *y);
unsigned int eve_pen_pressure(const struct eve_pen *pen);

#endif
