/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the device tree says about a module.
 */

#ifndef EVE_BOARD_H
#define EVE_BOARD_H

struct drm_display_mode;
struct eve_device;

int eve_board_read(struct eve_device *eve, struct drm_display_mode *mode);

#endif
