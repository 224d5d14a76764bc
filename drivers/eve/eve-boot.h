/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The chip's power states.
 */

#ifndef EVE_BOOT_H
#define EVE_BOOT_H

struct eve_device;

int eve_boot(struct eve_device *eve);
int eve_boot_first(struct eve_device *eve);
void eve_power_off(struct eve_device *eve);

#endif
