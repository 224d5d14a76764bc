/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef STAR_COMPAT_BACKLIGHT_H
#define STAR_COMPAT_BACKLIGHT_H

#include <linux/backlight.h>

/* Only Raspberry Pi's kernels have this. */
#ifndef STAR_HAVE_BACKLIGHT_DISPLAY_NAME
static inline int backlight_set_display_name(struct backlight_device *backlight, const char *name)
{
	return 0;
}
#endif

#endif
