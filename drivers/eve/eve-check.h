/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Checks of the wires and the chip.
 */

#ifndef EVE_CHECK_H
#define EVE_CHECK_H

struct eve_device;
struct star_update;

int eve_check_start(struct eve_device *eve);
int eve_check_periodic(struct eve_device *eve, struct star_update *update);
int eve_check_conclude(struct eve_device *eve, int err);

#endif
