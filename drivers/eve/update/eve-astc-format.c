// SPDX-License-Identifier: GPL-2.0-only
/*
 * The bits of an ASTC block. From bit 0 up: the block mode, the number of
 * partitions, the endpoint mode and the endpoints. From bit 127 down: the weights.
 */

#include <linux/bitops.h>
#include <linux/bitrev.h>
#include <linux/bits.h>
#include <linux/minmax.h>
#include <linux/types.h>
#include <linux/unaligned.h>

#include "eve-astc-format.h"

#define EVE_ASTC_WORDS		(EVE_ASTC_BLOCK_BYTES / 4)
#define EVE_ASTC_CEM_SHIFT	13
#define EVE_ASTC_CEM_LUMINANCE	0
#define EVE_ASTC_CEM_RGB	8
#define EVE_ASTC_HEADER_BITS	17
/* The first word of a block of one colour, which claims nothing about its neighbours. */
#define EVE_ASTC_VOID_EXTENT	0xfffffdfc

const struct eve_astc_mode eve_astc_modes[EVE_ASTC_MODES] = {
	[EVE_ASTC_MODE_1BIT] = { 8, 8, 2, EVE_ASTC_192 },
	[EVE_ASTC_MODE_SMOOTH] = { 4, 4, 16, EVE_ASTC_192 },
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

const u8 eve_astc_weight_values[EVE_ASTC_WEIGHT_LEVELS + 1][EVE_ASTC_WEIGHT_LEVELS] = {
	[2] = { 0, 64 },
	[3] = { 0, 32, 64 },
	[4] = { 0, 21, 43, 64 },
	[5] = { 0, 16, 32, 48, 64 },
	[8] = { 0, 9, 18, 27, 37, 46, 55, 64 },
	[16] = { 0, 4, 8, 12, 17, 21, 25, 29, 35, 39, 43, 47, 52, 56, 60, 64 },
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

/* Bits, written from bit 0 up. The spare word takes what spills over the last. */
struct eve_astc_stream {
	u32 words[EVE_ASTC_WORDS + 1];
	unsigned int length;
};

unsigned int eve_astc_range_levels(enum eve_astc_range range)
{
	return eve_astc_ranges[range].base << eve_astc_ranges[range].bits;
}

/* Returns the level of @range that has @rank darker ones. */
struct eve_astc_level eve_astc_range_level(enum eve_astc_range range, unsigned int rank)
{
	const struct eve_astc_coding *coding = &eve_astc_ranges[range];
	unsigned int mirror = eve_astc_range_levels(range) - 1 - rank;
	unsigned int digit, bits, value;
	bool upper = rank > mirror;

	if (coding->base == 1)
		return (struct eve_astc_level){ rank * coding->bits_step >> 4, rank };

	/* Bit 0 of the code mirrors the lower half of the levels into the upper. */
	digit = min(rank, mirror) % coding->base;
	bits = min(rank, mirror) / coding->base;
	value = (digit * coding->digit_step + (bits * coding->bits_step >> 4)) >> 2;

	return (struct eve_astc_level){
		.value = upper ? 255 - value : value,
		.code = digit << coding->bits | bits << 1 | upper,
	};
}

static void eve_astc_put(struct eve_astc_stream *stream, u32 value, unsigned int bits)
{
	u64 shifted = (u64)value << stream->length % 32;
	u32 *word = &stream->words[stream->length / 32];

	word[0] |= shifted;
	word[1] |= shifted >> 32;
	stream->length += bits;
}

/* Five digits in base 3 share 8 bits. */
static u32 eve_astc_join_trits(const u8 *t)
{
	u32 low;

	if (t[2] < 2)
		low = t[2] << 4 | t[1] << 2 | t[0];
	else if (t[1] < 2)
		low = t[1] << 4 | t[0] << 2 | 0x03;
	else
		low = 0x0c | t[0];

	if (t[4] < 2)
		return t[4] << 7 | t[3] << 5 | low;
	if (t[3] < 2)
		return t[3] << 7 | 0x60 | low;

	return (low & 0x1c) << 3 | 0x1c | (low & 0x03);
}

/* Three digits in base 5 share 7 bits. */
static u32 eve_astc_join_quints(const u8 *q)
{
	u32 low;

	if (q[0] == 4 && q[1] == 4)
		return q[2] < 4 ? q[2] << 3 | 0x06 : 0x07;

	low = q[1] < 4 ? q[1] << 3 | q[0] : q[0] << 3 | 0x05;
	if (q[2] < 4)
		return q[2] << 5 | low;

	return (~low & 0x06) << 4 | 0x06 | (low & 0x19);
}

/* Each number's plain bits are followed by its share of its group's joined digits. */
static void eve_astc_put_numbers(struct eve_astc_stream *stream, const u8 *codes,
				 unsigned int count, unsigned int base, unsigned int bits)
{
	static const u8 trit_shares[] = { 2, 2, 1, 2, 1 }, quint_shares[] = { 3, 2, 2 };
	const u8 *shares = base == 3 ? trit_shares : quint_shares;
	unsigned int group = base == 3 ? sizeof(trit_shares) : sizeof(quint_shares);
	unsigned int i;

	if (base == 1) {
		for (i = 0; i < count; i++)
			eve_astc_put(stream, codes[i], bits);
		return;
	}

	for (; count; codes += group, count -= group) {
		u8 digits[sizeof(trit_shares)] = {};
		u32 joined;

		group = min(group, count);
		for (i = 0; i < group; i++)
			digits[i] = codes[i] >> bits;
		joined = base == 3 ? eve_astc_join_trits(digits) : eve_astc_join_quints(digits);

		for (i = 0; i < group; joined >>= shares[i++]) {
			u32 plain = codes[i] & (BIT(bits) - 1);
			u32 share = joined & (BIT(shares[i]) - 1);

			eve_astc_put(stream, share << bits | plain, bits + shares[i]);
		}
	}
}

/* The block mode field has a layout for each family of grid sizes. */
static u32 eve_astc_mode_field(const struct eve_astc_mode *mode)
{
	/* The specification's H in bit 3 and R below it, by the weights' levels. */
	static const u8 precisions[] = { [2] = 2, [3] = 3, [4] = 4, [5] = 5, [8] = 7, [16] = 12 };
	u32 precision = precisions[mode->levels], w = mode->width, h = mode->height;
	u32 field = (precision & 8) << 6 | (precision & 1) << 4;
	u32 r = precision >> 1 & 3;

	if (w >= 6 && h >= 6)
		return field | (h - 6) << 9 | 0x100 | (w - 6) << 5 | r << 2;
	if (w == 8)
		return field | (h - 2) << 5 | 0x04 | r;
	if (h == 8)
		return field | (w - 2) << 5 | 0x08 | r;
	if (h >= 6)
		return field | (h - 6) << 7 | (w - 2) << 5 | 0x0c | r;

	return field | (w - 4) << 7 | (h - 2) << 5 | r;
}

/* A decoder reads RGB endpoints differently if the first is the brighter. */
static void eve_astc_order_ends(struct eve_astc_block *block)
{
	const struct eve_astc_mode *mode = block->mode;
	int rise = 0, i;

	for (i = 0; i < EVE_ASTC_CHANNELS; i++)
		rise += block->ends[1][i].value - block->ends[0][i].value;
	if (rise >= 0)
		return;

	for (i = 0; i < EVE_ASTC_CHANNELS; i++)
		swap(block->ends[0][i], block->ends[1][i]);
	for (i = 0; i < mode->width * mode->height; i++)
		block->weights[i] = mode->levels - 1 - block->weights[i];
}

/* Writes the 16 bytes of @block, whose endpoints it may exchange first. */
void eve_astc_pack(struct eve_astc_block *block, u8 *out)
{
	const struct eve_astc_mode *mode = block->mode;
	const struct eve_astc_coding *coding = &eve_astc_ranges[mode->range];
	u32 cem = mode->grey ? EVE_ASTC_CEM_LUMINANCE : EVE_ASTC_CEM_RGB;
	unsigned int weight_bits = __ffs(mode->levels), i;
	struct eve_astc_stream up = {}, down = {};
	u8 codes[2 * EVE_ASTC_CHANNELS];

	eve_astc_order_ends(block);
	for (i = 0; i < sizeof(codes); i++)
		codes[i] = block->ends[i % 2][i / 2].code;

	eve_astc_put(&up, cem << EVE_ASTC_CEM_SHIFT | eve_astc_mode_field(mode),
		     EVE_ASTC_HEADER_BITS);
	eve_astc_put_numbers(&up, codes, mode->grey ? 2 : sizeof(codes), coding->base,
			     coding->bits);
	eve_astc_put_numbers(&down, block->weights, mode->width * mode->height,
			     mode->levels >> weight_bits, weight_bits);

	for (i = 0; i < EVE_ASTC_WORDS; i++)
		put_unaligned_le32(up.words[i] | bitrev32(down.words[EVE_ASTC_WORDS - 1 - i]),
				   out + 4 * i);
}

/* Writes a block of one colour, which has 16 bits for each of R, G, B and alpha. */
void eve_astc_pack_flat(const u8 *rgb, u8 *out)
{
	put_unaligned_le32(EVE_ASTC_VOID_EXTENT, out);
	put_unaligned_le32(0xffffffff, out + 4);
	put_unaligned_le32(rgb[1] * 0x01010000U | rgb[0] * 0x0101, out + 8);
	put_unaligned_le32(0xffff0000 | rgb[2] * 0x0101, out + 12);
}
