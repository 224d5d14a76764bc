// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decodes one ASTC block. The terms are the specification's.
 */

#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "eve-astc.h"

#define MAX_SIDE		12
#define MAX_WEIGHTS		64
#define MAX_COLOUR_VALUES	18
#define SMALLEST_COLOUR_RANGE	4
#define HDR_MODES		0xc88c	/* a bit for each endpoint mode */
#define NO_PLANE		4

enum { RED, GREEN, BLUE, ALPHA };

/*
 * A value is a digit of base 1, 3 or 5 above some plain bits. For unquantizing,
 * "scale" is the specification's C, and "spread" what each plain bit but the
 * lowest adds to its B.
 */
static const struct astc_range {
	u8 base, bits;
	struct astc_unquantize {
		u16 scale, spread[5];
	} colour, weight;
} astc_ranges[] = {
	{ 1, 1 },
	{ 3, 0 },
	{ 1, 2 },
	{ 5, 0 },
	{ 3, 1, { 204 }, { 50 } },
	{ 1, 3 },
	{ 5, 1, { 113 }, { 28 } },
	{ 3, 2, { 93, { 0x116 } }, { 23, { 0x45 } } },
	{ 1, 4 },
	{ 5, 2, { 54, { 0x10c } }, { 13, { 0x42 } } },
	{ 3, 3, { 44, { 0x085, 0x10a } }, { 11, { 0x21, 0x42 } } },
	{ 1, 5 },
	{ 5, 3, { 26, { 0x082, 0x105 } } },
	{ 3, 4, { 22, { 0x041, 0x082, 0x104 } } },
	{ 1, 6 },
	{ 5, 4, { 13, { 0x040, 0x081, 0x102 } } },
	{ 3, 5, { 11, { 0x020, 0x040, 0x081, 0x102 } } },
	{ 1, 7 },
	{ 5, 5, { 6, { 0x020, 0x040, 0x080, 0x101 } } },
	{ 3, 6, { 5, { 0x010, 0x020, 0x040, 0x080, 0x101 } } },
	{ 1, 8 },
};

struct astc_bits {
	u64 low, high;
};

struct astc_block {
	struct astc_bits bits;
	u32 width, height;
	u32 grid_width, grid_height, planes;
	u32 second_plane;	/* its channel, or NO_PLANE */
	const struct astc_range *weight_range;
	u32 weights, weight_bits;
	u32 partitions;
	u8 mode[4];
	bool hdr;
	u32 colour_start, colour_bits, colour_values;
};

/* A partition's colours, two channels to a word: start + step[plane] * weight. */
struct astc_line {
	u64 start[2];
	u64 step[2][2];
};

static u32 astc_field(u32 value, u32 high, u32 low)
{
	return value >> low & ((2U << (high - low)) - 1);
}

static struct astc_bits astc_shift(struct astc_bits b, u32 n)
{
	if (n >= 64)
		return (struct astc_bits) { b.high >> (n - 64) };

	return (struct astc_bits) { b.low >> n | b.high << 1 << (63 - n), b.high >> n };
}

static u32 astc_peek(struct astc_bits b, u32 at, u32 n)
{
	return astc_shift(b, at).low & ((1U << n) - 1);
}

static __always_inline u32 astc_take(struct astc_bits *b, u32 n)
{
	u32 value = b->low & ((1U << n) - 1);

	b->low = b->low >> n | b->high << 1 << (63 - n);
	b->high >>= n;
	return value;
}

static u64 astc_reverse(u64 v)
{
	v = (v & 0x5555555555555555ULL) << 1 | (v >> 1 & 0x5555555555555555ULL);
	v = (v & 0x3333333333333333ULL) << 2 | (v >> 2 & 0x3333333333333333ULL);
	v = (v & 0x0f0f0f0f0f0f0f0fULL) << 4 | (v >> 4 & 0x0f0f0f0f0f0f0f0fULL);
	return __builtin_bswap64(v);
}

static u32 astc_sequence_bits(const struct astc_range *r, u32 count)
{
	if (r->base == 3)
		return count * r->bits + DIV_ROUND_UP(8 * count, 5);
	if (r->base == 5)
		return count * r->bits + DIV_ROUND_UP(7 * count, 3);

	return count * r->bits;
}

static void astc_trits(u32 t, u8 *digit)
{
	u32 c = t & 31;

	if (astc_field(t, 4, 2) == 7) {
		c = astc_field(t, 7, 5) << 2 | (t & 3);
		digit[4] = 2;
		digit[3] = 2;
	} else if (astc_field(t, 6, 5) == 3) {
		digit[4] = 2;
		digit[3] = t >> 7;
	} else {
		digit[4] = t >> 7;
		digit[3] = astc_field(t, 6, 5);
	}

	if ((c & 3) == 3) {
		digit[2] = 2;
		digit[1] = c >> 4;
		digit[0] = min(astc_field(c, 3, 2), 2U);
	} else if (astc_field(c, 3, 2) == 3) {
		digit[2] = 2;
		digit[1] = 2;
		digit[0] = c & 3;
	} else {
		digit[2] = c >> 4;
		digit[1] = astc_field(c, 3, 2);
		digit[0] = c & 3;
	}
}

static void astc_quints(u32 q, u8 *digit)
{
	u32 top = astc_field(q, 6, 5), c = q & 31;

	digit[2] = top;
	if (astc_field(q, 2, 1) == 3) {
		if (!top) {
			digit[2] = q & 1 ? 4 : astc_field(q, 4, 3);
			digit[1] = 4;
			digit[0] = 4;
			return;
		}
		digit[2] = 4;
		c = (q & 0x19) | (top ^ 3) << 1;
	}

	digit[1] = (c & 7) == 5 ? 4 : c >> 3;
	digit[0] = (c & 7) == 5 ? c >> 3 : c & 7;
}

/* Reads whole groups, so "values" needs room for four more than "count". */
static void astc_read_sequence(struct astc_bits b, const struct astc_range *r, u32 count,
			       u8 *values)
{
	static const u8 trit_bits[] = { 2, 2, 1, 2, 1 }, quint_bits[] = { 3, 2, 2 };
	const u8 *shared = r->base == 3 ? trit_bits : quint_bits;
	u32 group = r->base == 3 ? 5 : 3, first, i;

	if (r->base == 1) {
		for (i = 0; i < count; i++)
			values[i] = astc_take(&b, r->bits);
		return;
	}

	for (first = 0; first < count; first += group) {
		u32 packed = 0, at = 0, present = min(group, count - first);
		u8 plain[5];

		/* The bits that a short last group lacks are zeros. */
		for (i = 0; i < present; at += shared[i++]) {
			plain[i] = astc_take(&b, r->bits);
			packed |= astc_take(&b, shared[i]) << at;
		}
		if (r->base == 3)
			astc_trits(packed, values + first);
		else
			astc_quints(packed, values + first);
		for (i = 0; i < present; i++)
			values[first + i] = values[first + i] << r->bits | plain[i];
	}
}

/* To 8 bits for a colour, or 6 for a weight. */
static u32 astc_unquantize(const struct astc_range *r, const struct astc_unquantize *how,
			   u32 value, u32 bits)
{
	u32 wide, i;

	if (r->base == 1) {
		wide = value << (bits - r->bits);
		for (i = r->bits; i < bits; i *= 2)
			wide |= wide >> i;
		return wide;
	}
	if (!r->bits)
		return DIV_ROUND_CLOSEST(value * 63, r->base - 1U);

	wide = (value >> r->bits) * how->scale;
	for (i = 1; i < r->bits; i++)
		if (value >> i & 1)
			wide += how->spread[i - 1];

	return value & 1 ? (wide >> 2) ^ ((1 << bits) - 1) : wide >> 2;
}

static bool astc_grid(struct astc_block *b, u32 width, u32 height)
{
	b->grid_width = width;
	b->grid_height = height;
	return true;
}

/* False for a reserved block mode. */
static bool astc_parse_grid(struct astc_block *b, u32 mode)
{
	u32 first = astc_field(mode, 6, 5), second = astc_field(mode, 8, 7);

	if (mode & 3) {
		switch (astc_field(mode, 3, 2)) {
		case 0:
			return astc_grid(b, second + 4, first + 2);
		case 1:
			return astc_grid(b, second + 8, first + 2);
		case 2:
			return astc_grid(b, first + 2, second + 8);
		default:
			return second & 2 ? astc_grid(b, second, first + 2) :
					    astc_grid(b, first + 2, second + 6);
		}
	}
	if (!(mode & 15))
		return false;

	switch (second) {
	case 0:
		return astc_grid(b, 12, first + 2);
	case 1:
		return astc_grid(b, first + 2, 12);
	case 2:
		return astc_grid(b, first + 6, astc_field(mode, 10, 9) + 6);
	default:
		return first < 2 && astc_grid(b, first ? 10 : 6, first ? 6 : 10);
	}
}

static const char *astc_parse_weights(struct astc_block *b)
{
	u32 mode = b->bits.low & 0x7ff;
	u32 range = (mode & 3 ?: astc_field(mode, 3, 2)) << 1 | astc_field(mode, 4, 4);
	/* One layout spends the two flags on the grid's height. */
	u32 flags = (mode & 0x183) == 0x100 ? 0 : mode >> 9;

	if (!astc_parse_grid(b, mode))
		return "reserved block mode";
	if (b->grid_width > b->width || b->grid_height > b->height)
		return "weight grid larger than the block";

	b->planes = 1 + (flags >> 1);
	b->weights = b->grid_width * b->grid_height * b->planes;
	b->weight_range = &astc_ranges[range - 2 + 6 * (flags & 1)];
	b->weight_bits = astc_sequence_bits(b->weight_range, b->weights);
	if (b->weights > MAX_WEIGHTS)
		return "more than 64 weights";
	if (b->weight_bits < 24 || b->weight_bits > 96)
		return "weights not of 24 to 96 bits";

	return NULL;
}

/* Returns the lowest bit that the weights and the endpoint modes take at the top. */
static u32 astc_parse_modes(struct astc_block *b)
{
	u32 end = 128 - b->weight_bits, field = astc_peek(b->bits, 23, 6);
	u32 class = field & 3, extra = 3 * b->partitions - 4, i;

	b->colour_start = b->partitions == 1 ? 17 : 29;
	if (b->partitions == 1 || !class) {
		memset(b->mode, b->partitions == 1 ? astc_peek(b->bits, 13, 4) : field >> 2, 4);
		return end;
	}

	field = field >> 2 | astc_peek(b->bits, end - extra, extra) << 4;
	for (i = 0; i < b->partitions; i++)
		b->mode[i] = (class - 1 + (field >> i & 1)) << 2 |
			     (field >> (b->partitions + 2 * i) & 3);

	return end - extra;
}

static u32 astc_mode_values(u32 mode)
{
	return 2 * (mode / 4 + 1);
}

static const char *astc_parse_colours(struct astc_block *b)
{
	u32 end, i;

	b->partitions = 1 + astc_peek(b->bits, 11, 2);
	if (b->partitions == 4 && b->planes == 2)
		return "two planes with four partitions";

	end = astc_parse_modes(b);
	b->second_plane = NO_PLANE;
	if (b->planes == 2) {
		end -= 2;
		b->second_plane = astc_peek(b->bits, end, 2);
	}

	for (i = 0; i < b->partitions; i++) {
		b->colour_values += astc_mode_values(b->mode[i]);
		b->hdr |= HDR_MODES >> b->mode[i] & 1;
	}
	if (b->colour_values > MAX_COLOUR_VALUES)
		return "more than 18 colour values";
	if (end < b->colour_start +
		  astc_sequence_bits(&astc_ranges[SMALLEST_COLOUR_RANGE], b->colour_values))
		return "too few bits for the colours";

	b->colour_bits = end - b->colour_start;
	return NULL;
}

static const char *astc_check_void_extent(struct astc_bits b)
{
	if (astc_peek(b, 9, 1))
		return "HDR void extent";
	if (astc_peek(b, 10, 2) != 3)
		return "reserved bits of a void extent";
	if (~b.low >> 12 && (astc_peek(b, 12, 13) >= astc_peek(b, 25, 13) ||
			     astc_peek(b, 38, 13) >= astc_peek(b, 51, 13)))
		return "empty void extent";

	return NULL;
}

/* Returns what makes the whole block illegal, or NULL. */
static const char *astc_parse(struct astc_block *b, const u8 *block, u32 width, u32 height)
{
	*b = (struct astc_block) {
		.bits = { get_unaligned_le64(block), get_unaligned_le64(block + 8) },
		.width = width,
		.height = height,
	};
	if (evem_astc_is_constant(block))
		return astc_check_void_extent(b->bits);

	return astc_parse_weights(b) ?: astc_parse_colours(b);
}

static const char *astc_hdr_error(const struct astc_block *b)
{
	return b->hdr ? "HDR endpoints" : NULL;
}

const char *evem_astc_check(const u8 *block, u32 width, u32 height)
{
	struct astc_block b;

	return astc_parse(&b, block, width, height) ?: astc_hdr_error(&b);
}

/* Turn a base and an offset into the two ends of one channel. */
static void astc_add_offset(int *pair)
{
	int offset = pair[1] >> 1 & 0x3f;

	pair[0] = pair[0] >> 1 | (pair[1] & 0x80);
	pair[1] = pair[0] + (offset & 0x20 ? offset - 0x40 : offset);
}

static void astc_blue_contract(int (*ends)[2])
{
	u32 i;

	for (i = 0; i < 2; i++) {
		ends[RED][i] = (ends[RED][i] + ends[BLUE][i]) >> 1;
		ends[GREEN][i] = (ends[GREEN][i] + ends[BLUE][i]) >> 1;
	}
	for (i = RED; i <= ALPHA; i++)
		swap(ends[i][0], ends[i][1]);
}

/* For an LDR mode: both ends of each channel, not yet clamped. */
static void astc_endpoints(u32 mode, const u8 *values, int (*ends)[2])
{
	int v[4][2] = { { 255, 255 }, { 255, 255 }, { 255, 255 }, { 255, 255 } };
	int rise = 0;
	u32 i;

	for (i = 0; i < astc_mode_values(mode) / 2; i++) {
		v[i][0] = values[2 * i];
		v[i][1] = values[2 * i + 1];
		if (mode == 5 || mode == 9 || mode == 13)
			astc_add_offset(v[i]);
	}
	if (mode == 1) {
		v[0][0] = values[0] >> 2 | (values[1] & 0xc0);
		v[0][1] = v[0][0] + (values[1] & 0x3f);
	}

	if (mode <= 5) {
		for (i = RED; i <= ALPHA; i++)
			memcpy(ends[i], v[i == ALPHA], sizeof(v[0]));
	} else if (mode == 6 || mode == 10) {
		for (i = RED; i <= BLUE; i++) {
			ends[i][0] = values[i] * values[3] >> 8;
			ends[i][1] = values[i];
		}
		memcpy(ends[ALPHA], v[2], sizeof(v[2]));
	} else {
		memcpy(ends, v, sizeof(v));
		for (i = RED; i <= BLUE; i++)
			rise += v[i][1] - v[i][0];
		if (rise < 0)
			astc_blue_contract(ends);
	}
}

/* Word 0 holds red above blue, and word 1 alpha above green, each times 64 * 257. */
static void astc_make_line(const struct astc_block *b, u32 mode, const u8 *values,
			   struct astc_line *line)
{
	int ends[4][2] = { { 255, 255 }, { 0, 0 }, { 255, 255 }, { 255, 255 } };
	u32 i;

	if (!(HDR_MODES >> mode & 1))
		astc_endpoints(mode, values, ends);

	memset(line, 0, sizeof(*line));
	for (i = RED; i <= ALPHA; i++) {
		u64 from = clamp(ends[i][0], 0, 255) * 257, to = clamp(ends[i][1], 0, 255) * 257;
		u32 shift = i == RED || i == ALPHA ? 32 : 0;

		line->start[i & 1] += (from * 64 + 32) << shift;
		line->step[i == b->second_plane][i & 1] += (to - from) << shift;
	}
}

static void astc_read_colours(const struct astc_block *b, struct astc_line *lines)
{
	const struct astc_range *r = &astc_ranges[ARRAY_SIZE(astc_ranges) - 1];
	u8 values[MAX_COLOUR_VALUES + 4];
	u32 i, at = 0;

	while (astc_sequence_bits(r, b->colour_values) > b->colour_bits)
		r--;
	astc_read_sequence(astc_shift(b->bits, b->colour_start), r, b->colour_values, values);
	for (i = 0; i < b->colour_values; i++)
		values[i] = astc_unquantize(r, &r->colour, values[i], 8);

	for (i = 0; i < b->partitions; at += astc_mode_values(b->mode[i++]))
		astc_make_line(b, b->mode[i], values + at, &lines[i]);
}

/* Each entry of the grid gets plane 0 in its low half, and plane 1 in its high one. */
static void astc_read_weights(const struct astc_block *b, u32 *grid)
{
	struct astc_bits reversed = { astc_reverse(b->bits.high), astc_reverse(b->bits.low) };
	const struct astc_range *r = b->weight_range;
	u8 values[MAX_WEIGHTS + 4], level[32];
	u32 i;

	for (i = 0; i < r->base << r->bits; i++) {
		level[i] = astc_unquantize(r, &r->weight, i, 6);
		level[i] += level[i] > 32;
	}

	astc_read_sequence(reversed, r, b->weights, values);
	for (i = 0; i < b->weights; i += b->planes)
		*grid++ = level[values[i]] | (b->planes == 2 ? level[values[i + 1]] << 16 : 0);
}

/* Where a texel lies in the grid, in sixteenths. */
static u32 astc_grid_position(u32 texel, u32 size, u32 grid_size)
{
	return ((1024 + size / 2) / (size - 1) * texel * (grid_size - 1) + 32) >> 6;
}

/* Leaves both weights in each texel, packed as in the grid. */
static void astc_infill(const struct astc_block *b, u32 *texels)
{
	/* The last row and column reach beyond the grid, with a factor of zero. */
	u32 grid[MAX_WEIGHTS + MAX_SIDE + 1] = { };
	u32 x, y, width = b->width, below = b->grid_width;
	u8 across[MAX_SIDE];

	astc_read_weights(b, grid);
	for (x = 0; x < width; x++)
		across[x] = astc_grid_position(x, width, b->grid_width);

	for (y = 0; y < b->height; y++) {
		u32 down = astc_grid_position(y, b->height, b->grid_height), fy = down & 15;
		const u32 *row = grid + (down >> 4) * below;

		for (x = 0; x < width; x++) {
			const u32 *p = row + (across[x] >> 4);
			u32 fx = across[x] & 15, both = (fx * fy + 8) >> 4;

			*texels++ = (p[0] * (16 - fx - fy + both) + p[1] * (fx - both) +
				     p[below] * (fy - both) + p[below + 1] * both + 0x80008) >> 4 &
				    0x7f007f;
		}
	}
}

static u32 astc_hash(u32 p)
{
	p ^= p >> 15;
	p *= (1U - (1U << 17)) * 129 * 17;
	p ^= p >> 5;
	p *= 65537;
	p ^= p >> 7;
	p ^= p >> 3;
	p ^= p << 6;
	return p ^ p >> 17;
}

/* Each partition has a sawtooth over the block, and gets the texels where that is highest. */
static void astc_partition(const struct astc_block *b, u8 *owner)
{
	u32 seed = astc_peek(b->bits, 13, 10), hash = astc_hash(seed + (b->partitions - 1) * 1024);
	u32 shift_x = b->partitions == 3 ? 6 : 5, shift_y = seed & 2 ? 4 : 5;
	u32 small = b->width * b->height < 31, i, x, y;
	u8 highest[EVEM_ASTC_MAX_TEXELS] = { };

	if (seed & 1)
		swap(shift_x, shift_y);

	for (i = 0; i < b->partitions; i++) {
		u32 dx = hash >> (8 * i) & 15, dy = hash >> (8 * i + 4) & 15, at = 0;

		dx = dx * dx >> shift_x << small;
		dy = dy * dy >> shift_y << small;
		for (y = 0; y < b->height; y++) {
			for (x = 0; x < b->width; x++, at++) {
				u32 level = (dx * x + dy * y + (hash >> (14 - 4 * i))) & 63;

				if (level > highest[at]) {
					highest[at] = level;
					owner[at] = i;
				}
			}
		}
	}
}

static u32 astc_narrow(u32 value, enum evem_astc_rounding rounding)
{
	u32 lost;

	if (rounding == EVEM_ASTC_UNORM8 || value == 0xffff)
		return value >> 8;

	/* A half float keeps 11 significant bits. */
	lost = __fls(value | 0x400) - 10;
	return ((value >> lost << lost) * 255 + 0x8000) >> 16;
}

static u32 astc_pack(u16 r, u16 g, u16 b, u16 a, enum evem_astc_rounding rounding)
{
	return astc_narrow(a, rounding) << 24 | astc_narrow(r, rounding) << 16 |
	       astc_narrow(g, rounding) << 8 | astc_narrow(b, rounding);
}

static void astc_interpolate(const struct astc_block *b, enum evem_astc_rounding rounding,
			     u32 *texels)
{
	u32 i, count = b->width * b->height;
	u8 owner[EVEM_ASTC_MAX_TEXELS] = { };
	struct astc_line lines[4];

	astc_read_colours(b, lines);
	if (b->partitions > 1)
		astc_partition(b, owner);

	for (i = 0; i < count; i++) {
		const struct astc_line *l = &lines[owner[i]];
		u32 first = texels[i] & 0xffff, second = texels[i] >> 16;
		u64 rb = l->start[0] + l->step[0][0] * first + l->step[1][0] * second;
		u64 ag = l->start[1] + l->step[0][1] * first + l->step[1][1] * second;
		u64 bytes = (rb >> 14 & 0xff000000ffULL) | (ag >> 6 & 0xff000000ff00ULL);

		if (rounding == EVEM_ASTC_UNORM8)
			texels[i] = bytes | bytes >> 16;
		else
			texels[i] = astc_pack(rb >> 38, ag >> 6, rb >> 6, ag >> 38, rounding);
	}
}

const char *evem_astc_decode(const u8 *block, u32 width, u32 height,
			     enum evem_astc_rounding rounding, u32 *texels)
{
	struct astc_block b;
	const char *error = astc_parse(&b, block, width, height);
	u64 rgba = b.bits.high;
	u32 i, colour;

	if (!error && !evem_astc_is_constant(block)) {
		astc_infill(&b, texels);
		astc_interpolate(&b, rounding, texels);
		return astc_hdr_error(&b);
	}

	colour = error ? EVEM_ASTC_ERROR :
			 astc_pack(rgba, rgba >> 16, rgba >> 32, rgba >> 48, rounding);
	for (i = 0; i < width * height; i++)
		texels[i] = colour;

	return error;
}
