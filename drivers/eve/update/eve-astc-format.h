/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The part of ASTC that the encoder uses, as the Khronos Data Format
 * Specification defines it: opaque 8x8 blocks with one partition and one plane.
 *
 * A block holds two colours, its endpoints, and a grid of weights. The decoder
 * stretches the grid over the 8x8 pixels, and mixes the endpoints by each
 * pixel's weight. The block's mode shares its 128 bits between the size of the
 * grid, the precision of the weights and the precision of the endpoints.
 */

#ifndef EVE_ASTC_FORMAT_H
#define EVE_ASTC_FORMAT_H

#include <linux/types.h>

#define EVE_ASTC_SIDE		8
#define EVE_ASTC_PIXELS		(EVE_ASTC_SIDE * EVE_ASTC_SIDE)
#define EVE_ASTC_BLOCK_BYTES	16
#define EVE_ASTC_CHANNELS	3
#define EVE_ASTC_MODES		18
/* The mode with one bit for each pixel. */
#define EVE_ASTC_MODE_1BIT	0
/* The mode with the finest weights, on a coarse grid. */
#define EVE_ASTC_MODE_SMOOTH	1

/* The weight that gives the second endpoint alone. */
#define EVE_ASTC_WEIGHT_ONE	64
#define EVE_ASTC_WEIGHT_LEVELS	16

/* The precisions of an endpoint's channel, named by their number of levels. */
enum eve_astc_range {
	EVE_ASTC_32,
	EVE_ASTC_48,
	EVE_ASTC_64,
	EVE_ASTC_80,
	EVE_ASTC_96,
	EVE_ASTC_160,
	EVE_ASTC_192,
	EVE_ASTC_256,
	EVE_ASTC_RANGES
};

/**
 * struct eve_astc_mode - one way to share out the bits of a block
 * @width: of the grid
 * @height: of the grid
 * @levels: how many values a weight can have
 * @range: an &enum eve_astc_range. The block does not state it: the decoder
 *	   takes the finest that fits in the bits that the weights leave.
 * @grey: each endpoint is one luminance, not red, green and blue
 */
struct eve_astc_mode {
	u8 width;
	u8 height;
	u8 levels;
	u8 range;
	bool grey;
};

/**
 * struct eve_astc_level - a value that an endpoint's channel can have
 * @value: from 0 to 255
 * @code: what stands for @value in a block
 */
struct eve_astc_level {
	u8 value;
	u8 code;
};

/**
 * struct eve_astc_block - a block before it is packed
 * @mode: one of eve_astc_modes
 * @ends: red, green and blue of each endpoint; all equal in a grey mode
 * @weights: the grid, row by row, each from 0 to the mode's levels less one
 */
struct eve_astc_block {
	const struct eve_astc_mode *mode;
	struct eve_astc_level ends[2][EVE_ASTC_CHANNELS];
	u8 weights[EVE_ASTC_PIXELS];
};

extern const struct eve_astc_mode eve_astc_modes[EVE_ASTC_MODES];
/* What each weight stands for, up to %EVE_ASTC_WEIGHT_ONE, by the mode's levels. */
extern const u8 eve_astc_weight_values[EVE_ASTC_WEIGHT_LEVELS + 1][EVE_ASTC_WEIGHT_LEVELS];

/* Where a pixel lies along a grid of @points, in sixteenths of the grid's pitch. */
static inline unsigned int eve_astc_position(unsigned int pixel, unsigned int points)
{
	const unsigned int scale = (1024 + EVE_ASTC_SIDE / 2) / (EVE_ASTC_SIDE - 1);

	return (scale * pixel * (points - 1) + 32) >> 6;
}

unsigned int eve_astc_range_levels(enum eve_astc_range range);
struct eve_astc_level eve_astc_range_level(enum eve_astc_range range, unsigned int rank);
void eve_astc_pack(struct eve_astc_block *block, u8 *out);
void eve_astc_pack_flat(const u8 *rgb, u8 *out);

#endif
