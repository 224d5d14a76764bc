/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The registers that hold the set-up: video, backlight and touch.
 */

#ifndef EVE_SETUP_H
#define EVE_SETUP_H

#include <linux/types.h>

struct eve_device;

enum eve_setup_state {
	EVE_SETUP_INTACT,
	EVE_SETUP_LOST,		/* the chip was reset, or is silent */
	EVE_SETUP_UNKNOWN,
};

int eve_setup_write(struct eve_device *eve);
int eve_setup_get_state(struct eve_device *eve, enum eve_setup_state *state);
int eve_setup_repair(struct eve_device *eve);
int eve_setup_set_brightness(struct eve_device *eve, unsigned int level);
int eve_setup_set_disp(struct eve_device *eve, bool on);

#endif
