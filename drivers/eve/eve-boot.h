/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The chip's power states.
 */

#ifndef EVE_BOOT_H
#define EVE_BOOT_H

struct eve_device;

int eve_boot(struct eve_device *eve);
void eve_sleep(struct eve_device *eve);

#endif
