/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the device tree says about a module.
 */

#ifndef EVE_PROPS_H
#define EVE_PROPS_H

struct drm_display_mode;
struct eve_device;

int eve_props_read(struct eve_device *eve, struct drm_display_mode *mode);

#endif
