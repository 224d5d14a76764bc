/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Checks of the wires and the chip.
 */

#ifndef EVE_HEALTH_H
#define EVE_HEALTH_H

struct eve_device;
struct star_update;

int eve_health_start(struct eve_device *eve);
int eve_health_check(struct eve_device *eve, struct star_update *update);
int eve_health_conclude(struct eve_device *eve, int err);

#endif
