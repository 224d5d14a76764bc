/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The registers that hold the set-up: video, backlight and touch.
 */

#ifndef EVE_SETUP_H
#define EVE_SETUP_H

#include <linux/types.h>

struct eve_device;

int eve_setup_write(struct eve_device *eve);
int eve_setup_is_intact(struct eve_device *eve, bool *intact);
int eve_setup_repair(struct eve_device *eve);
int eve_setup_set_brightness(struct eve_device *eve, unsigned int level);
int eve_setup_backlight_off(struct eve_device *eve);

#endif
