/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Reading the device tree properties at probe.
 */

#ifndef SSD1963_PROPS_H
#define SSD1963_PROPS_H

#include <drm/drm_modes.h>

#include "ssd1963-timing.h"

struct device;

int ssd1963_read_panel(struct device *dev, struct drm_display_mode *mode,
		       struct ssd1963_panel *panel);

#endif
