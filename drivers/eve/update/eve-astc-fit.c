// SPDX-License-Identifier: GPL-2.0-only
/*
 * Choosing the mode, weights and endpoints for 8x8 pixels.
 *
 * 1. Find the line through colour space that the pixels lie nearest to, and
 *    each pixel's position along it.
 * 2. Estimate each mode's error: the detail that its grid loses, and the noise
 *    from rounding its weights and endpoints.
 * 3. Try the likeliest mode: fit the weights to the positions, then the
 *    endpoints to the weights. While the error is large, try the next.
 *
 * An error is a sum of squares over the block's pixels and 8-bit channels.
 */

#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/types.h>
#include <linux/unaligned.h>

#include "eve-astc-fit.h"
#include "eve-astc-format.h"
#include "eve-astc-grid.h"

/* Positions along the line run from 0 to this. */
#define EVE_ASTC_LINE_BITS	8
#define EVE_ASTC_LINE_END	((int)BIT(EVE_ASTC_LINE_BITS))
/* The precision of the line's direction, which keeps its products in 32 bits. */
#define EVE_ASTC_AXIS_BITS	9
/* The error in evenly spread positions when they are rounded to two levels. */
#define EVE_ASTC_EVEN_ERROR	(EVE_ASTC_PIXELS * EVE_ASTC_LINE_END * EVE_ASTC_LINE_END / 48)

/* The most modes that are tried, which bounds the time for a block. */
#define EVE_ASTC_TRIES		3
/* Detail this faint is mostly the rounding to RGB565, and not worth a search. */
#define EVE_ASTC_FAINT_ERROR	(8 * EVE_ASTC_CHANNELS * EVE_ASTC_PIXELS)
/* The error, of 4 in each channel of each pixel, that is worth another try. */
#define EVE_ASTC_RETRY_ERROR	(4 * 4 * EVE_ASTC_CHANNELS * EVE_ASTC_PIXELS)

/**
 * struct eve_astc_source - the pixels of a block, and what is known about them
 * @rgb: the pixels, with 8 bits for each channel
 * @sum: of each channel
 * @squares: the sum of the squares of all channels
 * @covariance: of each pair of channels, times the number of pixels
 * @position: of each pixel along the line
 * @length2: the square of the line's length in colour space
 * @variance: of @position, times the number of pixels
 * @one_bit_error: the error in @position if it is rounded to two levels
 * @off_line: the error that no mode avoids, as the pixels lie off the line
 */
struct eve_astc_source {
	u8 rgb[EVE_ASTC_PIXELS][EVE_ASTC_CHANNELS];
	s32 sum[EVE_ASTC_CHANNELS];
	s32 squares;
	s32 covariance[EVE_ASTC_CHANNELS][EVE_ASTC_CHANNELS];
	s16 position[EVE_ASTC_PIXELS];
	u32 length2;
	u32 variance;
	u32 one_bit_error;
	u32 off_line;
};

/*
 * Sums over the pixels, for the least-squares fit of one channel's endpoints.
 * w is a pixel's weight, v is %EVE_ASTC_WEIGHT_ONE less w, and c is the channel.
 */
struct eve_astc_sums {
	s32 vv, vw, ww;
	s32 vc, wc;
};

static void eve_astc_init_range(struct eve_astc_level *nearest, enum eve_astc_range range)
{
	struct eve_astc_level level = eve_astc_range_level(range, 0);
	unsigned int rank, value = 0;

	for (rank = 1; rank < eve_astc_range_levels(range); rank++) {
		struct eve_astc_level next = eve_astc_range_level(range, rank);

		while (2 * value <= level.value + next.value)
			nearest[value++] = level;
		level = next;
	}

	while (value <= U8_MAX)
		nearest[value++] = level;
}

/* Fills in the tables, which any number of callers may then share. */
void eve_astc_init(struct eve_astc *astc)
{
	unsigned int i;

	eve_astc_grids_init(&astc->grids);
	for (i = 0; i < EVE_ASTC_RANGES; i++)
		eve_astc_init_range(astc->nearest[i], i);

	/* Rounding to steps of s leaves a mean squared error of s * s / 12. */
	for (i = 0; i < EVE_ASTC_MODES; i++) {
		const struct eve_astc_mode *mode = &eve_astc_modes[i];
		/* A block seldom needs weights for the whole of its line. */
		u32 step = EVE_ASTC_LINE_END * 7 / 8 / mode->levels;
		u32 noise = EVE_ASTC_PIXELS * step * step / 12;

		/* Each direction of the stretch averages about a quarter of it away. */
		if (mode->width < EVE_ASTC_SIDE)
			noise = noise * 3 / 4;
		if (mode->height < EVE_ASTC_SIDE)
			noise = noise * 3 / 4;
		astc->weight_noise[i] = noise;

		/* Mixing two endpoints averages about half of theirs away. */
		step = 256 / eve_astc_range_levels(mode->range);
		astc->end_noise[i] = EVE_ASTC_CHANNELS * EVE_ASTC_PIXELS * step * step / 24;
	}
}

/* The top bits are repeated below, as the chip does when it draws RGB565. */
static inline void eve_astc_widen(u32 pixel, u8 *rgb)
{
	rgb[0] = (pixel >> 11) * 0x21 >> 2;
	rgb[1] = (pixel >> 5 & 0x3f) * 0x41 >> 4;
	rgb[2] = (pixel & 0x1f) * 0x21 >> 2;
}

static void eve_astc_load(struct eve_astc_source *src, const u8 *pixels, unsigned int pitch,
			  unsigned int cpp)
{
	s32 r = 0, g = 0, b = 0, rr = 0, rg = 0, rb = 0, gg = 0, gb = 0, bb = 0;
	s32 (*cov)[EVE_ASTC_CHANNELS] = src->covariance;
	unsigned int x, y, i;

	for (y = 0; y < EVE_ASTC_SIDE; y++, pixels += pitch)
		for (x = 0; x < EVE_ASTC_SIDE; x++)
			if (cpp == 2)
				eve_astc_widen(get_unaligned_le16(pixels + 2 * x),
					       src->rgb[y * EVE_ASTC_SIDE + x]);
			else
				for (i = 0; i < EVE_ASTC_CHANNELS; i++)
					src->rgb[y * EVE_ASTC_SIDE + x][i] = pixels[4 * x + 2 - i];

	for (i = 0; i < EVE_ASTC_PIXELS; i++) {
		const u8 *p = src->rgb[i];

		r += p[0];
		g += p[1];
		b += p[2];
		rr += p[0] * p[0];
		rg += p[0] * p[1];
		rb += p[0] * p[2];
		gg += p[1] * p[1];
		gb += p[1] * p[2];
		bb += p[2] * p[2];
	}

	src->sum[0] = r;
	src->sum[1] = g;
	src->sum[2] = b;
	src->squares = rr + gg + bb;
	cov[0][0] = rr - r * r / EVE_ASTC_PIXELS;
	cov[0][1] = rg - r * g / EVE_ASTC_PIXELS;
	cov[0][2] = rb - r * b / EVE_ASTC_PIXELS;
	cov[1][0] = cov[0][1];
	cov[1][1] = gg - g * g / EVE_ASTC_PIXELS;
	cov[1][2] = gb - g * b / EVE_ASTC_PIXELS;
	cov[2][0] = cov[0][2];
	cov[2][1] = cov[1][2];
	cov[2][2] = bb - b * b / EVE_ASTC_PIXELS;
}

/* Finds the line's direction by power iteration, from the channel that varies most. */
static void eve_astc_find_axis(const struct eve_astc_source *src, s32 *axis)
{
	const s32 (*cov)[EVE_ASTC_CHANNELS] = src->covariance;
	int widest = 0, pass, i;

	for (i = 0; i < EVE_ASTC_CHANNELS; i++) {
		axis[i] = 0;
		if (cov[i][i] > cov[widest][widest])
			widest = i;
	}
	axis[widest] = 1 << EVE_ASTC_AXIS_BITS;

	for (pass = 0; pass < 2; pass++) {
		s32 next[EVE_ASTC_CHANNELS];
		u32 size = 1 << (EVE_ASTC_AXIS_BITS - 1);

		for (i = 0; i < EVE_ASTC_CHANNELS; i++) {
			next[i] = cov[i][0] * axis[0] + cov[i][1] * axis[1] + cov[i][2] * axis[2];
			size |= abs(next[i]);
		}
		for (i = 0; i < EVE_ASTC_CHANNELS; i++)
			axis[i] = next[i] >> (__fls(size) + 1 - EVE_ASTC_AXIS_BITS);
	}
}

/* Turns an error in positions into one in colours. */
static u32 eve_astc_colour_error(const struct eve_astc_source *src, u32 error)
{
	return (u64)error * src->length2 >> 2 * EVE_ASTC_LINE_BITS;
}

static void eve_astc_project(struct eve_astc_source *src)
{
	s32 axis[EVE_ASTC_CHANNELS], along[EVE_ASTC_PIXELS], low = S32_MAX, high = -S32_MAX;
	u32 span, scale, norm, total, sum = 0, squares = 0;
	unsigned int i;

	eve_astc_find_axis(src, axis);
	for (i = 0; i < EVE_ASTC_PIXELS; i++) {
		const u8 *p = src->rgb[i];

		along[i] = axis[0] * p[0] + axis[1] * p[1] + axis[2] * p[2];
		low = min(low, along[i]);
		high = max(high, along[i]);
	}

	span = max(high - low, 1);
	scale = (EVE_ASTC_LINE_END << 22) / span;
	for (i = 0; i < EVE_ASTC_PIXELS; i++) {
		u32 position = ((along[i] - low) * scale + (1 << 21)) >> 22;

		src->position[i] = position;
		sum += position;
		squares += position * position;
	}

	norm = axis[0] * axis[0] + axis[1] * axis[1] + axis[2] * axis[2];
	src->length2 = (span / 16) * (span / 16) / (norm / 256 + 1);
	src->variance = squares - sum * sum / EVE_ASTC_PIXELS;
	total = src->covariance[0][0] + src->covariance[1][1] + src->covariance[2][2];
	src->off_line = total - min(total, eve_astc_colour_error(src, src->variance));
}

/* The error from showing each pixel as its nearest grey. */
static u32 eve_astc_grey_error(const struct eve_astc_source *src)
{
	s32 error = 0;
	int i, j;

	for (i = 0, j = EVE_ASTC_CHANNELS - 1; i < EVE_ASTC_CHANNELS; j = i++) {
		s32 tint = src->sum[i] - src->sum[j];

		error += src->covariance[i][i] + src->covariance[j][j] - 2 * src->covariance[i][j] +
			 tint * tint / EVE_ASTC_PIXELS;
	}

	return max(error, 0) / EVE_ASTC_CHANNELS;
}

/*
 * The error in positions with only two weights. It is measured, since sharp
 * text and lines have far less of it than an even spread of positions.
 */
static u32 eve_astc_one_bit_error(const struct eve_astc_source *src)
{
	u32 count = 0, upper = 0, all = 0, gap, explained;
	unsigned int i;

	for (i = 0; i < EVE_ASTC_PIXELS; i++) {
		u32 position = src->position[i], high = position >= EVE_ASTC_LINE_END / 2;

		count += high;
		upper += position & -high;
		all += position;
	}
	if (!count || count == EVE_ASTC_PIXELS)
		return src->variance;

	gap = upper / count - (all - upper) / (EVE_ASTC_PIXELS - count);
	explained = gap * gap * count * (EVE_ASTC_PIXELS - count) / EVE_ASTC_PIXELS;

	return src->variance - min(src->variance, explained);
}

static void eve_astc_estimate(const struct eve_astc *astc, const struct eve_astc_source *src,
			      u32 *estimates)
{
	u32 across[EVE_ASTC_SIDE + 1], down[EVE_ASTC_SIDE + 1];
	u32 grey = max(eve_astc_grey_error(src), src->off_line);
	/* Pixels that gather at the ends of the line suffer less from any rounding. */
	u32 share = 64 + 256 * src->one_bit_error / EVE_ASTC_EVEN_ERROR;
	u32 inverse = U32_MAX / (src->variance + 1);
	unsigned int i;

	eve_astc_grid_losses(&astc->grids, src->position, false, across);
	eve_astc_grid_losses(&astc->grids, src->position, true, down);

	for (i = 0; i < EVE_ASTC_MODES; i++) {
		const struct eve_astc_mode *mode = &eve_astc_modes[i];
		u32 x = across[mode->width], y = down[mode->height];
		/* Detail that both directions lose is lost only once. */
		u32 error = x + y - min_t(u64, (u64)x * y * inverse >> 32, min(x, y));

		if (i == EVE_ASTC_MODE_1BIT)
			error += src->one_bit_error;
		else
			error += astc->weight_noise[i] * share / 256;

		estimates[i] = eve_astc_colour_error(src, error) + astc->end_noise[i] +
			       (mode->grey ? grey : src->off_line);
	}
}

/* Rounds each point of @grid to one of the levels that lie evenly from @low to @high. */
static void eve_astc_round(struct eve_astc_block *block, const s16 *grid, int low, int high)
{
	int count = block->mode->width * block->mode->height, top = block->mode->levels - 1;
	int scale = (top << 16) / max(high - low, 1), i;

	for (i = 0; i < count; i++)
		block->weights[i] = clamp(((grid[i] - low) * scale + (1 << 15)) >> 16, 0, top);
}

/*
 * The best first and last levels are seldom the grid's extremes. So round
 * once, fit the levels to the points that chose them, and round again.
 */
static void eve_astc_fit_weights(struct eve_astc_block *block, const s16 *grid)
{
	int count = block->mode->width * block->mode->height, top = block->mode->levels - 1;
	int low = EVE_ASTC_LINE_END, high = 0, w = 0, g = 0, ww = 0, wg = 0, spread, i;

	for (i = 0; i < count; i++) {
		low = min_t(int, low, grid[i]);
		high = max_t(int, high, grid[i]);
	}
	eve_astc_round(block, grid, max(low, 0), min(high, EVE_ASTC_LINE_END));

	for (i = 0; i < count; i++) {
		w += block->weights[i];
		g += grid[i];
		ww += block->weights[i] * block->weights[i];
		wg += block->weights[i] * grid[i];
	}
	spread = count * ww - w * w;
	if (!spread)
		return;

	low = (g * ww - w * wg) / spread;
	high = low + top * (count * wg - w * g) / spread;
	eve_astc_round(block, grid, low, high);
}

/* The level nearest to @dividend / @divisor. */
static struct eve_astc_level eve_astc_nearest(const struct eve_astc_level *nearest, s32 dividend,
					      s32 divisor)
{
	return nearest[clamp((dividend + divisor / 2) / max(divisor, 1), 0, U8_MAX)];
}

/*
 * Fits one channel of the endpoints. Each end then makes up for the rounding
 * and clamping of the other. Returns the error, less the sum of c squared.
 */
static s32 eve_astc_fit_channel(const struct eve_astc_level *nearest, const struct eve_astc_sums *s,
				struct eve_astc_level *first, struct eve_astc_level *second)
{
	const s32 one = EVE_ASTC_WEIGHT_ONE;
	s32 w = (s->vw + s->ww) / one, c = (s->vc + s->wc) / one;
	s32 spread = EVE_ASTC_PIXELS * s->ww - w * w;
	s32 rise = (EVE_ASTC_PIXELS * s->wc - w * c) * one / max(spread, 1);
	s64 a, b;

	rise = clamp(rise, -2 * U8_MAX, 2 * U8_MAX);
	*first = eve_astc_nearest(nearest, c * one - rise * w, EVE_ASTC_PIXELS * one);
	*second = eve_astc_nearest(nearest, one * s->wc - first->value * s->vw, s->ww);
	*first = eve_astc_nearest(nearest, one * s->vc - second->value * s->vw, s->vv);

	a = first->value;
	b = second->value;

	return (a * (a * s->vv + 2 * b * s->vw - 2 * one * s->vc) +
		b * (b * s->ww - 2 * one * s->wc)) >> 12;
}

/* Fits the endpoints to the weight of each pixel, and returns the block's error. */
static u32 eve_astc_fit_ends(const struct eve_astc *astc, const struct eve_astc_source *src,
			     const s16 *weights, struct eve_astc_block *block)
{
	const s32 one = EVE_ASTC_WEIGHT_ONE;
	s32 wc[EVE_ASTC_CHANNELS], w = 0, ww = 0, wr = 0, wg = 0, wb = 0, error = src->squares;
	struct eve_astc_sums sums;
	unsigned int i;

	for (i = 0; i < EVE_ASTC_PIXELS; i++) {
		w += weights[i];
		ww += weights[i] * weights[i];
		wr += weights[i] * src->rgb[i][0];
		wg += weights[i] * src->rgb[i][1];
		wb += weights[i] * src->rgb[i][2];
	}
	wc[0] = wr;
	wc[1] = wg;
	wc[2] = wb;
	sums.ww = ww;
	sums.vw = one * w - ww;
	sums.vv = EVE_ASTC_PIXELS * one * one - 2 * one * w + ww;

	for (i = 0; i < EVE_ASTC_CHANNELS; i++) {
		sums.wc = wc[i];
		sums.vc = one * src->sum[i] - wc[i];
		if (block->mode->grey) {
			sums.wc = (wr + wg + wb) / 3;
			sums.vc = one * (src->sum[0] + src->sum[1] + src->sum[2]) / 3 - sums.wc;
		}
		error += eve_astc_fit_channel(astc->nearest[block->mode->range], &sums,
					      &block->ends[0][i], &block->ends[1][i]);
	}

	return max(error, 0);
}

/* Fills in @block for its mode, and returns its error. */
static u32 eve_astc_try(const struct eve_astc *astc, const struct eve_astc_source *src,
			struct eve_astc_block *block)
{
	const struct eve_astc_mode *mode = block->mode;
	const u8 *values = eve_astc_weight_values[mode->levels];
	unsigned int count = mode->width * mode->height, i;
	s16 grid[EVE_ASTC_PIXELS];

	eve_astc_grid_shrink(&astc->grids, mode, src->position, grid);
	eve_astc_fit_weights(block, grid);
	for (i = 0; i < count; i++)
		grid[i] = values[block->weights[i]];
	eve_astc_grid_stretch(&astc->grids, mode, grid, grid);

	return eve_astc_fit_ends(astc, src, grid, block);
}

static unsigned int eve_astc_likeliest(const u32 *estimates)
{
	unsigned int best = 0, i;
	u32 least = estimates[0];

	for (i = 1; i < EVE_ASTC_MODES; i++) {
		if (estimates[i] < least) {
			least = estimates[i];
			best = i;
		}
	}

	return best;
}

static void eve_astc_search(const struct eve_astc *astc, const struct eve_astc_source *src,
			    struct eve_astc_block *best)
{
	u32 estimates[EVE_ASTC_MODES], least = U32_MAX;
	struct eve_astc_block block;
	unsigned int tries;

	if (eve_astc_colour_error(src, src->variance) < EVE_ASTC_FAINT_ERROR) {
		best->mode = &eve_astc_modes[EVE_ASTC_MODE_SMOOTH];
		eve_astc_try(astc, src, best);
		return;
	}

	eve_astc_estimate(astc, src, estimates);

	for (tries = 0; tries < EVE_ASTC_TRIES; tries++) {
		unsigned int mode = eve_astc_likeliest(estimates);
		u32 error;

		/* An estimate is seldom a third too high. */
		if (estimates[mode] - estimates[mode] / 3 > least)
			break;
		estimates[mode] = U32_MAX;
		block.mode = &eve_astc_modes[mode];
		error = eve_astc_try(astc, src, &block);
		if (error < least) {
			least = error;
			*best = block;
		}

		/* Another mode helps little if much of the error is off the line. */
		if (least < 2 * src->off_line + EVE_ASTC_RETRY_ERROR)
			break;
	}
}

/* Every pixel lies at an end of the line, so there is nothing to search for. */
static void eve_astc_fit_two_colours(const struct eve_astc *astc, const struct eve_astc_source *src,
				     struct eve_astc_block *block)
{
	s16 weights[EVE_ASTC_PIXELS];
	unsigned int i;

	block->mode = &eve_astc_modes[EVE_ASTC_MODE_1BIT];
	for (i = 0; i < EVE_ASTC_PIXELS; i++) {
		block->weights[i] = src->position[i] >= EVE_ASTC_LINE_END / 2;
		weights[i] = block->weights[i] * EVE_ASTC_WEIGHT_ONE;
	}
	eve_astc_fit_ends(astc, src, weights, block);
}

/**
 * eve_astc_fit - encode 8x8 pixels
 * @astc: the tables
 * @pixels: the top left one
 * @pitch: bytes from one row to the next
 * @cpp: 2 for RGB565, 4 for XRGB8888
 * @out: gets %EVE_ASTC_BLOCK_BYTES
 */
void eve_astc_fit(const struct eve_astc *astc, const u8 *pixels, unsigned int pitch,
		  unsigned int cpp, u8 *out)
{
	struct eve_astc_source src;
	struct eve_astc_block block;

	eve_astc_load(&src, pixels, pitch, cpp);
	if (!(src.covariance[0][0] | src.covariance[1][1] | src.covariance[2][2])) {
		eve_astc_pack_flat(src.rgb[0], out);
		return;
	}

	eve_astc_project(&src);
	src.one_bit_error = eve_astc_one_bit_error(&src);
	if (src.one_bit_error)
		eve_astc_search(astc, &src, &block);
	else
		eve_astc_fit_two_colours(astc, &src, &block);
	eve_astc_pack(&block, out);
}
