/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The pen: the point of contact on a resistive panel. This filters the touch
 * engine's readings and applies the calibration. Pure functions: this also
 * compiles on the host.
 */

#ifndef EVE_PEN_H
#define EVE_PEN_H

#include <linux/types.h>

#include "../../common/star-geometry.h"

/* The registers from REG_TOUCH_RZTHRESH to REG_TOUCH_SCREEN_XY. */
#define EVE_PEN_REGS_SIZE	16
#define EVE_PEN_WINDOW		5
#define EVE_PEN_MAX_PRESSURE	255
#define EVE_PEN_TRANSFORM_SIZE	6

/**
 * struct eve_pen_sample - one reading of a contact
 * @x: the X plate's raw value, 0 to 1023
 * @y: the Y plate's raw value, 0 to 1023
 * @rz: the contact's resistance, which is lower for a harder press
 */
struct eve_pen_sample {
	u16 x;
	u16 y;
	u16 rz;
};

/**
 * struct eve_pen - a resistive panel's calibration and filter
 * @width: the width of the glass, in pixels
 * @height: the height of the glass, in pixels
 * @rotation: degrees by which the picture is turned clockwise on the glass
 * @threshold: a contact counts when its resistance is below this
 * @transform: the calibration, in the format of REG_TOUCH_TRANSFORM_A to F
 * @window: the latest samples, newest first
 * @samples: how many of @window belong to the current touch
 * @misses: readings in a row that showed no contact
 * @down: the contact has lasted long enough to be reported
 * @filtered: the median of @window, valid while @down
 */
struct eve_pen {
	u16 width;
	u16 height;
	u16 rotation;
	u16 threshold;
	s32 transform[EVE_PEN_TRANSFORM_SIZE];

	struct eve_pen_sample window[EVE_PEN_WINDOW];
	u8 samples;
	u8 misses;
	bool down;
	struct eve_pen_sample filtered;
};

void eve_pen_default_transform(struct eve_pen *pen);
bool eve_pen_transform_valid(const struct eve_pen *pen);
bool eve_pen_regs_valid(const u8 *regs);
bool eve_pen_feed(struct eve_pen *pen, const u8 *regs);
void eve_pen_lift(struct eve_pen *pen);
struct star_touch_point eve_pen_position(const struct eve_pen *pen, struct star_touch_point raw);
unsigned int eve_pen_pressure(const struct eve_pen *pen);

#endif
