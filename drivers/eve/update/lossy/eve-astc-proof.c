// SPDX-License-Identifier: GPL-2.0-only
/*
 * Test blocks, and their pixels by the specification's own arithmetic. They do
 * not come from the search, so tuning it cannot leave a mode untested.
 */

#include <linux/types.h>

#include "eve-astc-format.h"
#include "eve-astc.h"

/* What each weight stands for, by the mode's levels. */
static const u8 eve_astc_weight_values[][16] = {
	[2] = { 0, 64 },
	[3] = { 0, 32, 64 },
	[4] = { 0, 21, 43, 64 },
	[5] = { 0, 16, 32, 48, 64 },
	[8] = { 0, 9, 18, 27, 37, 46, 55, 64 },
	[16] = { 0, 4, 8, 12, 17, 21, 25, 29, 35, 39, 43, 47, 52, 56, 60, 64 },
};

/* A linear congruential generator: any jumble of values will do. */
static unsigned int eve_astc_proof_below(u32 *seed, unsigned int limit)
{
	*seed = *seed * 1664525 + 1013904223;

	return (*seed >> 16) % limit;
}

/* The endpoints lie far apart, so that a wrong weight shows even in RGB565. */
static void eve_astc_proof_fill(struct eve_astc_block *block, unsigned int index)
{
	const struct eve_astc_mode *mode = &eve_astc_modes[index];
	unsigned int levels = eve_astc_range_levels(mode->range), i;
	u32 seed = index;

	block->mode = mode;
	for (i = 0; i < EVE_ASTC_CHANNELS; i++) {
		unsigned int dark = eve_astc_proof_below(&seed, levels / 4);
		unsigned int bright = levels - 1 - eve_astc_proof_below(&seed, levels / 4);
		/* One channel falls while the others rise, to tell them apart. */
		bool falls = i == index % EVE_ASTC_CHANNELS;

		block->ends[i][falls] = eve_astc_range_level(mode->range, dark);
		block->ends[i][!falls] = eve_astc_range_level(mode->range, bright);
		if (mode->grey) {
			block->ends[i][0] = block->ends[0][0];
			block->ends[i][1] = block->ends[0][1];
		}
	}

	for (i = 0; i < mode->width * mode->height; i++)
		block->weights[i] = eve_astc_proof_below(&seed, mode->levels);
}

static unsigned int eve_astc_proof_weight(const struct eve_astc_block *block, unsigned int x,
					  unsigned int y)
{
	const struct eve_astc_mode *mode = block->mode;
	const u8 *values = eve_astc_weight_values[mode->levels];
	unsigned int s = eve_astc_position(x, mode->width), fs = s % 16;
	unsigned int t = eve_astc_position(y, mode->height), ft = t % 16;
	unsigned int both = (fs * ft + 8) / 16, sum = 8, i;
	const unsigned int shares[] = { 16 - fs - ft + both, fs - both, ft - both, both };

	/* A corner with no share may lie outside the grid. */
	for (i = 0; i < 4; i++) {
		unsigned int corner = (t / 16 + i / 2) * mode->width + s / 16 + i % 2;

		if (shares[i])
			sum += shares[i] * values[block->weights[corner]];
	}

	return sum / 16;
}

static u32 eve_astc_proof_pixel(const struct eve_astc_block *block, unsigned int x, unsigned int y)
{
	unsigned int weight = eve_astc_proof_weight(block, x, y), i;
	u32 pixel = 0;

	/* The endpoints are widened to 16 bits and mixed; the top 8 are shown. */
	for (i = 0; i < EVE_ASTC_CHANNELS; i++) {
		u32 mix = block->ends[i][0].value * (EVE_ASTC_WEIGHT_ONE - weight) +
			  block->ends[i][1].value * weight;

		pixel = pixel << 8 | (mix * 0x101 + 32) / EVE_ASTC_WEIGHT_ONE >> 8;
	}

	return pixel;
}

/**
 * eve_astc_proof_block - make a test block
 * @index: below %EVE_ASTC_PROOF_BLOCKS
 * @out: gets %EVE_ASTC_BLOCK_BYTES
 * @pixels: gets its %EVE_ASTC_PIXELS, row by row, in XRGB8888 with X zero
 */
void eve_astc_proof_block(unsigned int index, u8 *out, u32 *pixels)
{
	static const u8 flat[EVE_ASTC_CHANNELS] = { 0xd6, 0x45, 0x94 };
	struct eve_astc_block block;
	unsigned int i;

	if (index >= EVE_ASTC_MODES) {
		for (i = 0; i < EVE_ASTC_PIXELS; i++)
			pixels[i] = flat[0] << 16 | flat[1] << 8 | flat[2];
		eve_astc_pack_flat(flat[0], flat[1], flat[2], out);
		return;
	}

	eve_astc_proof_fill(&block, index);
	for (i = 0; i < EVE_ASTC_PIXELS; i++)
		pixels[i] = eve_astc_proof_pixel(&block, i % EVE_ASTC_SIDE, i / EVE_ASTC_SIDE);
	eve_astc_pack(&block, out);
}
