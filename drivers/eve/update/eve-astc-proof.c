// SPDX-License-Identifier: GPL-2.0-only
/*
 * Test blocks, and their pixels by the specification's own arithmetic. They do
 * not come from the search, so tuning it cannot leave a mode untested.
 */

#include <linux/types.h>

#include "eve-astc-format.h"
#include "eve-astc-proof.h"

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

		block->ends[falls][i] = eve_astc_range_level(mode->range, dark);
		block->ends[!falls][i] = eve_astc_range_level(mode->range, bright);
		if (mode->grey) {
			block->ends[0][i] = block->ends[0][0];
			block->ends[1][i] = block->ends[1][0];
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
		u32 mix = block->ends[0][i].value * (EVE_ASTC_WEIGHT_ONE - weight) +
			  block->ends[1][i].value * weight;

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
		eve_astc_pack_flat(flat, out);
		return;
	}

	eve_astc_proof_fill(&block, index);
	for (i = 0; i < EVE_ASTC_PIXELS; i++)
		pixels[i] = eve_astc_proof_pixel(&block, i % EVE_ASTC_SIDE, i / EVE_ASTC_SIDE);
	eve_astc_pack(&block, out);
}
