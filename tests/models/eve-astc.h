/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An ASTC decoder for the LDR profile, after the Khronos Data Format Specification.
 * It needs nothing else of the model.
 */

#ifndef EVE_MODEL_ASTC_H
#define EVE_MODEL_ASTC_H

#include <linux/types.h>

#define EVEM_ASTC_BYTES		16
#define EVEM_ASTC_MAX_TEXELS	(12 * 12)
#define EVEM_ASTC_ERROR		0xffff00ff

/* How a 16-bit result becomes 8 bits. The two differ by one step at most. */
enum evem_astc_rounding {
	EVEM_ASTC_UNORM8,	/* its top byte */
	EVEM_ASTC_FLOAT16,	/* cut to a half float, which is rounded to the nearest step */
};

/* Returns NULL for a legal LDR block of this footprint, or what is wrong with it. */
const char *evem_astc_check(const u8 *block, u32 width, u32 height);

/*
 * Fills width * height texels with 0xAARRGGBB, row after row; either is 4 to 12.
 * Returns as evem_astc_check(). What cannot be decoded is EVEM_ASTC_ERROR.
 */
const char *evem_astc_decode(const u8 *block, u32 width, u32 height,
			     enum evem_astc_rounding rounding, u32 *texels);

static inline bool evem_astc_is_constant(const u8 *block)
{
	return block[0] == 0xfc && (block[1] & 1);
}

#endif
