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
#define EVE_ASTC_MODES		19
/* The mode with one bit for each pixel. */
#define EVE_ASTC_MODE_1BIT	0
/* The mode with exact endpoints, which leaves no bands or tints in gentle gradients. */
#define EVE_ASTC_MODE_SMOOTH	1

/* The weight that gives the second endpoint alone. */
#define EVE_ASTC_WEIGHT_ONE	64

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
 * @ends: both endpoints for red, green and blue; a grey mode uses only the first pair
 * @weights: the grid, row by row, each from 0 to the mode's levels less one;
 *	     then room for wide loads and stores
 */
struct eve_astc_block {
	const struct eve_astc_mode *mode;
	struct eve_astc_level ends[EVE_ASTC_CHANNELS][2];
	u8 weights[EVE_ASTC_PIXELS + 8];
};

/**
 * struct eve_astc - the encoder's tables, constant after eve_astc_init()
 * @nearest: for each range of endpoints, the level nearest to each value
 */
struct eve_astc {
	struct eve_astc_level nearest[EVE_ASTC_RANGES][256];
};

/**
 * struct eve_astc_coding - how a number with @base << @bits levels is stored
 * @base: 3 or 5 if the number has a top digit in that base, else 1
 * @bits: the plain bits below that digit
 * @digit_step: for an endpoint, the specification's C
 * @bits_step: for an endpoint, sixteen times the factor that spreads the bits
 *	       into the specification's B; with no digit, over all 8 bits
 */
struct eve_astc_coding {
	u8 base;
	u8 bits;
	u8 digit_step;
	u16 bits_step;
};

static const struct eve_astc_coding eve_astc_ranges[EVE_ASTC_RANGES] = {
	[EVE_ASTC_32] = { 1, 5, 0, 0x084 },
	[EVE_ASTC_48] = { 3, 4, 22, 0x410 },
	[EVE_ASTC_64] = { 1, 6, 0, 0x041 },
	[EVE_ASTC_80] = { 5, 4, 13, 0x408 },
	[EVE_ASTC_96] = { 3, 5, 11, 0x204 },
	[EVE_ASTC_160] = { 5, 5, 6, 0x202 },
	[EVE_ASTC_192] = { 3, 6, 5, 0x101 },
	[EVE_ASTC_256] = { 1, 8, 0, 0x010 },
};

/* The table is here so that the compiler can fold it into the search. */
static const struct eve_astc_mode eve_astc_modes[EVE_ASTC_MODES] __maybe_unused = {
	[EVE_ASTC_MODE_1BIT] = { 8, 8, 2, EVE_ASTC_192 },
	[EVE_ASTC_MODE_SMOOTH] = { 4, 4, 8, EVE_ASTC_256 },
	{ 4, 4, 16, EVE_ASTC_192 },
	{ 5, 5, 8, EVE_ASTC_64 },
	{ 6, 5, 5, EVE_ASTC_96 },
	{ 5, 6, 5, EVE_ASTC_96 },
	{ 6, 6, 4, EVE_ASTC_80 },
	{ 8, 6, 3, EVE_ASTC_48 },
	{ 6, 8, 3, EVE_ASTC_48 },
	{ 8, 5, 4, EVE_ASTC_32 },
	{ 5, 8, 4, EVE_ASTC_32 },
	{ 8, 4, 5, EVE_ASTC_64 },
	{ 4, 8, 5, EVE_ASTC_64 },
	{ 8, 3, 8, EVE_ASTC_80 },
	{ 3, 8, 8, EVE_ASTC_80 },
	{ 8, 6, 4, EVE_ASTC_160, true },
	{ 6, 8, 4, EVE_ASTC_160, true },
	{ 8, 7, 3, EVE_ASTC_256, true },
	{ 7, 8, 3, EVE_ASTC_256, true },
};

static inline unsigned int eve_astc_range_levels(enum eve_astc_range range)
{
	return eve_astc_ranges[range].base << eve_astc_ranges[range].bits;
}

/* Where a pixel lies along a grid of @points, in sixteenths of the grid's pitch. */
static inline unsigned int eve_astc_position(unsigned int pixel, unsigned int points)
{
	const unsigned int scale = (1024 + EVE_ASTC_SIDE / 2) / (EVE_ASTC_SIDE - 1);

	return (scale * pixel * (points - 1) + 32) >> 6;
}

void eve_astc_init(struct eve_astc *astc);
struct eve_astc_level eve_astc_range_level(enum eve_astc_range range, unsigned int rank);
void eve_astc_pack(struct eve_astc_block *block, u8 *out);
void eve_astc_pack_flat(u8 red, u8 green, u8 blue, u8 *out);

#endif
