// SPDX-License-Identifier: GPL-2.0-only
/*
 * Choosing the mode, weights and endpoints for 8x8 pixels. This file is built
 * twice; see star-lanes.h.
 *
 * 1. Find the line through colour space that the pixels lie nearest to, and
 *    each pixel's position along it.
 * 2. Take the mode with the least estimated error: the detail that its grid
 *    loses, and the noise from rounding its weights and endpoints.
 * 3. Fit the weights to the positions, then the endpoints to the weights.
 *
 * An error is a sum of squares over the block's pixels, and of colours also
 * over their 8-bit channels.
 */

#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/types.h>
#include <linux/unaligned.h>

#include "../../../common/star-lanes.h"
#include "eve-astc-fit.h"
#include "eve-astc-format.h"
#include "eve-astc-grid.h"

/* Positions run along the line from -%EVE_ASTC_REACH to %EVE_ASTC_REACH. */
#define EVE_ASTC_LINE		(2 * EVE_ASTC_REACH)
/* The error in evenly spread positions when they are rounded to two levels. */
#define EVE_ASTC_EVEN_ERROR	(EVE_ASTC_PIXELS * EVE_ASTC_LINE * EVE_ASTC_LINE / 48)
/* Detail this faint is not worth a search. Rounding to RGB565 alone gives a third of it. */
#define EVE_ASTC_FAINT_ERROR	(12 * EVE_ASTC_CHANNELS * EVE_ASTC_PIXELS)

/**
 * struct eve_astc_source - the pixels of a block, and what is known about them
 * @rgb: the pixels, with 8 bits for each channel
 * @values: each pixel's position, then the grid, then each pixel's weight
 * @turned: @values with rows and columns exchanged
 * @sum: of each channel
 * @covariance: of each pair of channels, times the square of the number of pixels
 * @spread: the error in colours if all were their mean
 * @length2: the square of the line's length in colour space
 * @variance: the error in positions if all were their mean
 * @one_bit_error: the error in positions if they are rounded to two levels
 */
struct eve_astc_source {
	s16 rgb[EVE_ASTC_CHANNELS][EVE_ASTC_PIXELS];
	s16 values[EVE_ASTC_PIXELS];
	s16 turned[EVE_ASTC_PIXELS];
	s32 sum[EVE_ASTC_CHANNELS];
	s32 covariance[EVE_ASTC_CHANNELS][EVE_ASTC_CHANNELS];
	u32 spread;
	u32 length2;
	u32 variance;
	u32 one_bit_error;
} __aligned(8);

static __always_inline bool eve_astc_is_flat(const u8 *pixels, unsigned int pitch, unsigned int cpp)
{
	u64 mask = cpp == 4 ? 0x00ffffff00ffffffULL : U64_MAX, first = get_unaligned_le64(pixels);
	u64 differs = (first ^ first >> 8 * cpp) & U64_MAX >> 8 * cpp;
	/* Each word starts on a pixel, so words of RGB888 overlap, and its last is shifted. */
	unsigned int step = cpp == 3 ? 6 : 8, x, y;

	for (y = 0; y < EVE_ASTC_SIDE; y++, pixels += pitch) {
#pragma GCC unroll 8
		for (x = 0; x < cpp; x++)
			differs |= get_unaligned_le64(pixels + step * x) ^ first;
		if (cpp == 3)
			differs |= (get_unaligned_le64(pixels + 16) & ~0xffffULL) ^ first << 16;
		if (differs & mask)
			return false;
	}

	return true;
}

/* RGB565's top bits are repeated below, as the chip does when it draws that. */
static __always_inline void eve_astc_split(const u8 *pixels, unsigned int cpp, star_lanes_t *rgb)
{
	star_lanes_t packed;

	if (cpp == 4) {
		star_lanes_load_xrgb8888(pixels, rgb);
		return;
	}
	if (cpp == 3) {
		star_lanes_load_rgb888(pixels, rgb);
		return;
	}

	packed = star_lanes_load_le16(pixels);
	rgb[0] = (packed >> 11 & 0x1f) * 0x21 >> 2;
	rgb[1] = (packed >> 5 & 0x3f) * 0x41 >> 4;
	rgb[2] = (packed & 0x1f) * 0x21 >> 2;
}

/* Returns false, with only the first pixel loaded, if the block has one colour. */
static __always_inline bool eve_astc_load_as(struct eve_astc_source *src, const u8 *pixels,
					     unsigned int pitch, unsigned int cpp)
{
	star_sum_t rr = star_sum_zero(), rg = rr, rb = rr, gg = rr, gb = rr, bb = rr;
	star_lanes_t r = star_lanes_all(0), g = r, b = r, c[EVE_ASTC_CHANNELS];
	s32 (*cov)[EVE_ASTC_CHANNELS] = src->covariance, *sum = src->sum;
	int x, y;

	if (eve_astc_is_flat(pixels, pitch, cpp)) {
		eve_astc_split(pixels, cpp, c);
		star_lanes_store(src->rgb[0], c[0]);
		star_lanes_store(src->rgb[1], c[1]);
		star_lanes_store(src->rgb[2], c[2]);
		return false;
	}

	for (x = 0; x < EVE_ASTC_SIDE; x += STAR_LANES) {
		const u8 *from = pixels + x * cpp;

#pragma GCC unroll 8
		for (y = 0; y < EVE_ASTC_PIXELS; y += EVE_ASTC_SIDE, from += pitch) {
			eve_astc_split(from, cpp, c);
			star_lanes_store(src->rgb[0] + y + x, c[0]);
			star_lanes_store(src->rgb[1] + y + x, c[1]);
			star_lanes_store(src->rgb[2] + y + x, c[2]);
			r += c[0];
			g += c[1];
			b += c[2];
			rr = star_sum_add_product(rr, c[0], c[0]);
			rg = star_sum_add_product(rg, c[0], c[1]);
			rb = star_sum_add_product(rb, c[0], c[2]);
			gg = star_sum_add_product(gg, c[1], c[1]);
			gb = star_sum_add_product(gb, c[1], c[2]);
			bb = star_sum_add_product(bb, c[2], c[2]);
		}
	}

	sum[0] = star_lanes_total(r);
	sum[1] = star_lanes_total(g);
	sum[2] = star_lanes_total(b);
	cov[0][0] = EVE_ASTC_PIXELS * star_sum_total(rr) - sum[0] * sum[0];
	cov[0][1] = EVE_ASTC_PIXELS * star_sum_total(rg) - sum[0] * sum[1];
	cov[0][2] = EVE_ASTC_PIXELS * star_sum_total(rb) - sum[0] * sum[2];
	cov[1][0] = cov[0][1];
	cov[1][1] = EVE_ASTC_PIXELS * star_sum_total(gg) - sum[1] * sum[1];
	cov[1][2] = EVE_ASTC_PIXELS * star_sum_total(gb) - sum[1] * sum[2];
	cov[2][0] = cov[0][2];
	cov[2][1] = cov[1][2];
	cov[2][2] = EVE_ASTC_PIXELS * star_sum_total(bb) - sum[2] * sum[2];
	src->spread = (u32)(cov[0][0] + cov[1][1] + cov[2][2]) / EVE_ASTC_PIXELS;

	return true;
}

/* The larger steps are kept out of line, so that their stack frames do not add up. */
static noinline bool eve_astc_load(struct eve_astc_source *src, const u8 *pixels,
				   unsigned int pitch, unsigned int cpp)
{
	return cpp == 4 ? eve_astc_load_as(src, pixels, pitch, 4) :
	       cpp == 3 ? eve_astc_load_as(src, pixels, pitch, 3) :
			  eve_astc_load_as(src, pixels, pitch, 2);
}

/*
 * Finds the line's direction by power iteration, from the channel that varies most.
 * It points to the brighter end, and its parts add up to less than 128 in size.
 */
static void eve_astc_find_axis(const struct eve_astc_source *src, s16 *axis)
{
	const s32 (*cov)[EVE_ASTC_CHANNELS] = src->covariance;
	int shift = __fls(src->spread | 0x80) - 7, widest = cov[1][1] > cov[0][0], size = 0, i;
	s32 next[EVE_ASTC_CHANNELS];

	if (cov[2][2] > cov[widest][widest])
		widest = 2;

#pragma GCC unroll 8
	for (i = 0; i < EVE_ASTC_CHANNELS; i++) {
		next[i] = (cov[i][0] >> shift) * (cov[widest][0] >> shift) +
			  (cov[i][1] >> shift) * (cov[widest][1] >> shift) +
			  (cov[i][2] >> shift) * (cov[widest][2] >> shift);
		size += abs(next[i]);
	}

	size = (size >> 7) + 1;
	if (next[0] + next[1] + next[2] < 0)
		size = -size;

#pragma GCC unroll 8
	for (i = 0; i < EVE_ASTC_CHANNELS; i++)
		axis[i] = next[i] / size;
}

static noinline void eve_astc_project(struct eve_astc_source *src)
{
	star_lanes_t low = star_lanes_all(S16_MAX), high = -low, gain, scale;
	s16 axis[EVE_ASTC_CHANNELS];
	u32 span, shift, i;

	eve_astc_find_axis(src, axis);
#pragma GCC unroll 8
	for (i = 0; i < EVE_ASTC_PIXELS; i += STAR_LANES) {
		star_lanes_t along = star_lanes_load(src->rgb[0] + i) * axis[0] +
				     star_lanes_load(src->rgb[1] + i) * axis[1] +
				     star_lanes_load(src->rgb[2] + i) * axis[2];

		star_lanes_store(src->values + i, along);
		low = star_lanes_min(low, along);
		high = star_lanes_max(high, along);
	}

	span = max(star_lanes_most(high) - star_lanes_least(low), 1);
	src->length2 = span * span / (axis[0] * axis[0] + axis[1] * axis[1] + axis[2] * axis[2]);

	/* A gain brings the span to 10 bits, so that the scale is precise and below one. */
	shift = max(10 - (int)__fls(span), 0);
	gain = star_lanes_all(1 << shift);
	scale = star_lanes_all((EVE_ASTC_LINE << 15) / (span << shift));
	low = star_lanes_all(star_lanes_least(low));
#pragma GCC unroll 8
	for (i = 0; i < EVE_ASTC_PIXELS; i += STAR_LANES) {
		star_lanes_t along = (star_lanes_load(src->values + i) - low) * gain;

		star_lanes_store(src->values + i, star_lanes_scale(along, scale) - EVE_ASTC_REACH);
	}
}

/* Sharp text and lines lose far less by rounding than an even spread of positions. */
static void eve_astc_measure(struct eve_astc_source *src)
{
	star_lanes_t all = star_lanes_all(0), lower = all, count = all;
	star_sum_t squares = star_sum_zero();
	s32 sum, below, n, total, i;

#pragma GCC unroll 8
	for (i = 0; i < EVE_ASTC_PIXELS; i += STAR_LANES) {
		star_lanes_t position = star_lanes_load(src->values + i), negative = position >> 15;

		all += position;
		lower += position & negative;
		count -= negative;
		squares = star_sum_add_product(squares, position, position);
	}

	sum = star_lanes_total(all);
	below = star_lanes_total(lower);
	n = clamp(star_lanes_total(count), 1, EVE_ASTC_PIXELS - 1);
	total = star_sum_total(squares);
	src->variance = total - sum * sum / EVE_ASTC_PIXELS;
	src->one_bit_error = max(total - below * below / n -
				 (sum - below) * (sum - below) / (EVE_ASTC_PIXELS - n), 0);
}

/* The error in colours from showing each pixel as its nearest grey. */
static u32 eve_astc_grey_error(const struct eve_astc_source *src)
{
	const s32 (*cov)[EVE_ASTC_CHANNELS] = src->covariance;
	u32 error = 0;
	int i;

#pragma GCC unroll 8
	for (i = 0; i < EVE_ASTC_CHANNELS; i++) {
		int j = (i + 1) % EVE_ASTC_CHANNELS, tint = src->sum[i] - src->sum[j];

		error += cov[i][i] + cov[j][j] - 2 * cov[i][j] + tint * tint;
	}

	return error / (EVE_ASTC_CHANNELS * EVE_ASTC_PIXELS);
}

/* The error in evenly spread positions from rounding a mode's weights. */
static __always_inline u32 eve_astc_weight_noise(const struct eve_astc_mode *mode)
{
	/* Steps of s leave s * s / 12. A block seldom needs weights for all of its line. */
	u32 step = EVE_ASTC_LINE * 7 / 8 / mode->levels, noise = EVE_ASTC_PIXELS * step * step / 12;

	/* Each direction of the stretch averages some of it away. */
	if (mode->width < EVE_ASTC_SIDE)
		noise = noise * 7 / 8;

	return mode->height < EVE_ASTC_SIDE ? noise * 7 / 8 : noise;
}

/* The error in colours from rounding its endpoints. Mixing them averages half of it away. */
static __always_inline u32 eve_astc_end_noise(const struct eve_astc_mode *mode)
{
	u32 step = 256 / eve_astc_range_levels(mode->range);

	return EVE_ASTC_CHANNELS * EVE_ASTC_PIXELS * step * step / 24;
}

/* The errors are compared in positions. Unrolled, the table of modes turns into constants. */
static noinline unsigned int eve_astc_likeliest(const struct eve_astc_source *src)
{
	u32 across[EVE_ASTC_SIDE + 1], down[EVE_ASTC_SIDE + 1], least = U32_MAX;
	/* Pixels that gather at the ends of the line suffer less from any rounding. */
	u32 share = 64 + 256 * src->one_bit_error / EVE_ASTC_EVEN_ERROR;
	u32 per_colour = (EVE_ASTC_LINE * EVE_ASTC_LINE << 12) / max(src->length2, 64U);
	u32 inverse = U32_MAX / (src->variance + 1);
	/* No mode shows what lies off the line, so that is no loss for the grey ones. */
	s32 off_line = ((u64)src->spread * per_colour >> 12) - src->variance;
	s32 tint = min_t(u64, (u64)eve_astc_grey_error(src) * per_colour >> 12, BIT(22));
	/* A grey patch on a tinted background stands out more than its error says. */
	u32 grey = 4 * max(tint - max(off_line, 0), 0);
	unsigned int i;

	eve_astc_grid_losses(src->turned, across);
	eve_astc_grid_losses(src->values, down);

#pragma GCC unroll 32
	for (i = 0; i < EVE_ASTC_MODES; i++) {
		const struct eve_astc_mode *mode = &eve_astc_modes[i];
		u32 x = across[mode->width], y = down[mode->height], error;

		if (mode->width == EVE_ASTC_SIDE)
			error = mode->height == EVE_ASTC_SIDE ? src->one_bit_error * 7 / 8 : y;
		else if (mode->height == EVE_ASTC_SIDE)
			error = x;
		else /* Detail that both directions lose is lost only once. */
			error = x + y - ((u64)x * (min(y, src->variance) * inverse) >> 32);

		if (i != EVE_ASTC_MODE_1BIT)
			error += eve_astc_weight_noise(mode) * share / 256;
		error += (eve_astc_end_noise(mode) * per_colour >> 12) + (mode->grey ? grey : 0);
		least = min(least, error * 32 + i);
	}

	return least % 32;
}

/* Rounds @grid to weights that span it, and leaves what they stand for in its place. */
static void eve_astc_fit_weights(struct eve_astc_block *block, s16 *grid)
{
	const star_lanes_t reach = star_lanes_all(EVE_ASTC_REACH), zero = star_lanes_all(0);
	int width = block->mode->width, end = block->mode->height * EVE_ASTC_SIDE;
	star_lanes_t least = reach, most = -reach, inside = star_lanes_first(width), scale, unit;
	s16 top = block->mode->levels - 1, low, high;
	u8 *weights = block->weights;
	int x, i;

	for (i = 0; i < end; i += EVE_ASTC_SIDE) {
		for (x = 0; star_lanes_within(x, width); x += STAR_LANES) {
			least = star_lanes_min(least, star_lanes_load(grid + i + x));
			most = star_lanes_max(most, star_lanes_load(grid + i + x));
		}
	}

	/* Points beyond the ends of the line would waste levels, and may be no colours at all. */
	low = max(star_lanes_least((least & inside) | (reach & ~inside)), -EVE_ASTC_REACH);
	high = min(star_lanes_most((most & inside) | (-reach & ~inside)), EVE_ASTC_REACH);
	scale = star_lanes_all((top << 15) / max(high - low, top + 1));
	unit = star_lanes_all((EVE_ASTC_WEIGHT_ONE * 256 + top) / top);

	for (i = 0; i < end; i += EVE_ASTC_SIDE, weights += width) {
		for (x = 0; star_lanes_within(x, width); x += STAR_LANES) {
			star_lanes_t level = star_lanes_load(grid + i + x) - low;

			level = star_lanes_max(star_lanes_scale(level, scale), zero);
			level = star_lanes_min(level, star_lanes_all(top));
			star_lanes_store_u8(weights + x, level);
			star_lanes_store(grid + i + x, (level * unit + 128) >> 8);
		}
	}
}

/* The level nearest to @dividend / @divisor. */
static __always_inline struct eve_astc_level eve_astc_nearest(const struct eve_astc_level *nearest,
							      s32 dividend, s32 divisor)
{
	return nearest[clamp((dividend + divisor / 2) / divisor, 0, U8_MAX)];
}

/*
 * Fits the endpoints to each pixel's weight by least squares. The second makes
 * up for the rounding and clamping of the first. The names are of sums over the
 * pixels: w is the weight, v is %EVE_ASTC_WEIGHT_ONE less w, and c is a channel.
 */
static noinline void eve_astc_fit_ends(const struct eve_astc *astc,
				       const struct eve_astc_source *src,
				       struct eve_astc_block *block)
{
	const struct eve_astc_level *nearest = astc->nearest[block->mode->range];
	star_sum_t squares = star_sum_zero(), r = squares, g = r, b = r;
	const s32 one = EVE_ASTC_WEIGHT_ONE;
	star_lanes_t weights = star_lanes_all(0);
	s32 wc[EVE_ASTC_CHANNELS], c[EVE_ASTC_CHANNELS], w, ww, vw, spread, n, i;

#pragma GCC unroll 8
	for (i = 0; i < EVE_ASTC_PIXELS; i += STAR_LANES) {
		star_lanes_t weight = star_lanes_load(src->values + i);

		weights += weight;
		squares = star_sum_add_product(squares, weight, weight);
		r = star_sum_add_product(r, weight, star_lanes_load(src->rgb[0] + i));
		g = star_sum_add_product(g, weight, star_lanes_load(src->rgb[1] + i));
		b = star_sum_add_product(b, weight, star_lanes_load(src->rgb[2] + i));
	}
	w = star_lanes_total(weights);
	ww = star_sum_total(squares);
	wc[0] = star_sum_total(r);
	wc[1] = star_sum_total(g);
	wc[2] = star_sum_total(b);
	memcpy(c, src->sum, sizeof(c));
	vw = one * w - ww;
	spread = max(EVE_ASTC_PIXELS * ww - w * w, 1);
	ww = max(ww, 1);

	if (block->mode->grey) {
		wc[0] = (u32)(wc[0] + wc[1] + wc[2]) / 3;
		c[0] = (u32)(c[0] + c[1] + c[2]) / 3;
	}

#pragma GCC unroll 8
	for (n = 0; n < EVE_ASTC_CHANNELS; n++) {
		s32 rise = (EVE_ASTC_PIXELS * wc[n] - w * c[n]) * one / spread;
		struct eve_astc_level *ends = block->ends[n];

		rise = clamp(rise, -2 * U8_MAX, 2 * U8_MAX);
		ends[0] = eve_astc_nearest(nearest, c[n] * one - rise * w, EVE_ASTC_PIXELS * one);
		ends[1] = eve_astc_nearest(nearest, one * wc[n] - ends[0].value * vw, ww);
		if (block->mode->grey)
			break;
	}
}

static noinline void eve_astc_fit_block(const struct eve_astc *astc, struct eve_astc_source *src,
					struct eve_astc_block *block)
{
	unsigned int index = EVE_ASTC_MODE_SMOOTH;
	const struct eve_astc_mode *mode;

	eve_astc_project(src);
	eve_astc_measure(src);
	star_lanes_transpose(src->turned, src->values);

	/* Two colours need no search, unless they are one step of a gradient. */
	if (!src->one_bit_error && src->length2 > EVE_ASTC_CHANNELS)
		index = EVE_ASTC_MODE_1BIT;
	else if (src->spread >= EVE_ASTC_FAINT_ERROR)
		index = eve_astc_likeliest(src);
	mode = &eve_astc_modes[index];
	block->mode = mode;

	if (mode->width < EVE_ASTC_SIDE) {
		eve_astc_grid_shrink(src->turned, EVE_ASTC_SIDE, mode->width);
		star_lanes_transpose(src->values, src->turned);
	}
	eve_astc_grid_shrink(src->values, mode->width, mode->height);
	eve_astc_fit_weights(block, src->values);
	eve_astc_grid_stretch(src->values, mode->width, mode->height);
	if (mode->width < EVE_ASTC_SIDE) {
		star_lanes_transpose(src->turned, src->values);
		eve_astc_grid_stretch(src->turned, EVE_ASTC_SIDE, mode->width);
		star_lanes_transpose(src->values, src->turned);
	}
	eve_astc_fit_ends(astc, src, block);
}

/* Writes the blocks of @run, one after the other. */
void STAR_LANES_NAME(eve_astc_fit)(const struct eve_astc *astc, const struct eve_astc_run *run,
				   u8 *out)
{
	struct eve_astc_source src;
	struct eve_astc_block block;
	unsigned int i;

	for (i = 0; i < run->blocks; i++, out += EVE_ASTC_BLOCK_BYTES) {
		size_t at = (eve_astc_row(i) * run->pitch + i / 2 * run->cpp) * EVE_ASTC_SIDE;

		if (eve_astc_load(&src, run->pixels + at, run->pitch, run->cpp)) {
			eve_astc_fit_block(astc, &src, &block);
			eve_astc_pack(&block, out);
		} else {
			eve_astc_pack_flat(src.rgb[0][0], src.rgb[1][0], src.rgb[2][0], out);
		}
	}
}
