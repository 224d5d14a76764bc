// SPDX-License-Identifier: GPL-2.0-only
/*
 * Preloaded into labwc, so that Mesa's software renderer can stand in for a GPU.
 * Its buffers are linear but it does not say so, and wlroots passes no buffer of
 * unknown layout to a second card.
 */

#include <stdint.h>

#define DRM_FORMAT_MOD_LINEAR	0

struct gbm_bo;

uint64_t gbm_bo_get_modifier(struct gbm_bo *bo)
{
	return DRM_FORMAT_MOD_LINEAR;
}
