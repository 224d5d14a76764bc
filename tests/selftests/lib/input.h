/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A touchscreen as an evdev client sees it, whether multitouch or not.
 *
 * Positions are pixels of the unrotated glass, as for "rig touch": events are
 * scaled and turned back by the overlay's "rotate". TOUCH_SLACK in the
 * environment is how many pixels they may be off; 2 by default.
 */

#ifndef INPUT_H
#define INPUT_H

#include <linux/input.h>
#include <stdlib.h>

#include "rig.h"

#define TOUCH_SLOTS	64
/* Long enough for any panel to tell of a change, unless TOUCH_WAIT asks for more. */
#define TOUCH_WAIT_MS	atoi(getenv("TOUCH_WAIT") ?: "500")

struct spot {
	int x, y;
};

struct finger {
	bool down;
	struct spot axes;	/* as the events gave it */
};

/* What has happened since touch_forget(). */
struct touch_history {
	unsigned int frames;
	unsigned int landings;
	unsigned int lifts;
	struct spot min, max;	/* the box around every finger in every frame */
	/* Frames that overflowed, left the axes or had BTN_TOUCH wrong. */
	unsigned int malformed;
};

struct touchscreen {
	int fd;
	char name[80];
	bool multitouch;
	unsigned int slots;
	struct input_absinfo x_axis, y_axis;
	struct spot glass;	/* its size */

	unsigned int down;
	struct finger fingers[TOUCH_SLOTS];
	struct finger pointer;	/* BTN_TOUCH, ABS_X and ABS_Y */
	struct touch_history seen;
	unsigned int slot;
};

/* rig_select() the chip that has the touch panel. The others here do so too. */
void touch_select(void);
/* Wait for that chip's input device and open it. The second bails out if none comes. */
bool touch_try_open(struct touchscreen *ts, unsigned int timeout_ms);
void touch_open(struct touchscreen *ts);
void touch_close(struct touchscreen *ts);
void touch_forget(struct touchscreen *ts);
/* Unbind and bind its driver, and open it again. False if it does not come back. */
bool touch_rebind(struct touchscreen *ts);

/* Take in events for this long. */
void touch_watch(struct touchscreen *ts, unsigned int ms);
/* The same, until so many fingers are down, or one is there. False on a time-out. */
bool touch_await_count(struct touchscreen *ts, unsigned int count, unsigned int ms);
bool touch_await_at(struct touchscreen *ts, int x, int y, unsigned int ms);

/* Put a finger down or move it, and wait until the events say so. */
bool touch_put(struct touchscreen *ts, unsigned int id, int x, int y);
/* Lift a finger, and wait until there is one fewer. */
bool touch_lift(struct touchscreen *ts, unsigned int id);
/* Whether one tap gives exactly one tap, in its place. Forgets the history. */
bool touch_tap(struct touchscreen *ts, int x, int y);
/* Tap until that holds. False on a time-out. */
bool touch_returns(struct touchscreen *ts, unsigned int ms);

struct spot touch_in_picture(const struct touchscreen *ts, const struct finger *finger);
struct spot touch_on_glass(const struct touchscreen *ts, const struct finger *finger);
bool touch_near(struct spot spot, int x, int y);
/* Whether every finger in the history was within this box. */
bool touch_stayed_in(const struct touchscreen *ts, int x1, int y1, int x2, int y2);

/* From the stats file of our I2C touch drivers; "" or -1 if there is none. */
const char *touch_stat_text(const char *key);
long long touch_stat(const char *key);

#endif
