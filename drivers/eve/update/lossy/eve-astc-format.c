// SPDX-License-Identifier: GPL-2.0-only
/*
 * The bits of an ASTC block. From bit 0 up: the block mode, the number of
 * partitions, the endpoint mode and the endpoints. From bit 127 down: the weights.
 */

#include <linux/bitrev.h>
#include <linux/bits.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/types.h>
#include <linux/unaligned.h>

#include "eve-astc-format.h"

#define EVE_ASTC_CEM_SHIFT	13
#define EVE_ASTC_CEM_LUMINANCE	0
#define EVE_ASTC_CEM_RGB	8
#define EVE_ASTC_HEADER_BITS	17
/* The first half of a block of one colour, which claims nothing about its neighbours. */
#define EVE_ASTC_VOID_EXTENT	0xfffffffffffffdfcULL

/* The specification's 8 bits for five digits in base 3, by the number that they form. */
static const u8 eve_astc_trits[] = {
	  0,   1,   2,   4,   5,   6,   8,   9,  10,  16,  17,  18,  20,  21,  22,  24,  25,  26,
	  3,   7,  11,  19,  23,  27,  12,  13,  14,  32,  33,  34,  36,  37,  38,  40,  41,  42,
	 48,  49,  50,  52,  53,  54,  56,  57,  58,  35,  39,  43,  51,  55,  59,  44,  45,  46,
	 64,  65,  66,  68,  69,  70,  72,  73,  74,  80,  81,  82,  84,  85,  86,  88,  89,  90,
	 67,  71,  75,  83,  87,  91,  76,  77,  78, 128, 129, 130, 132, 133, 134, 136, 137, 138,
	144, 145, 146, 148, 149, 150, 152, 153, 154, 131, 135, 139, 147, 151, 155, 140, 141, 142,
	160, 161, 162, 164, 165, 166, 168, 169, 170, 176, 177, 178, 180, 181, 182, 184, 185, 186,
	163, 167, 171, 179, 183, 187, 172, 173, 174, 192, 193, 194, 196, 197, 198, 200, 201, 202,
	208, 209, 210, 212, 213, 214, 216, 217, 218, 195, 199, 203, 211, 215, 219, 204, 205, 206,
	 96,  97,  98, 100, 101, 102, 104, 105, 106, 112, 113, 114, 116, 117, 118, 120, 121, 122,
	 99, 103, 107, 115, 119, 123, 108, 109, 110, 224, 225, 226, 228, 229, 230, 232, 233, 234,
	240, 241, 242, 244, 245, 246, 248, 249, 250, 227, 231, 235, 243, 247, 251, 236, 237, 238,
	 28,  29,  30,  60,  61,  62,  92,  93,  94, 156, 157, 158, 188, 189, 190, 220, 221, 222,
	 31,  63,  95, 159, 191, 223, 124, 125, 126,
};

/* Likewise, its 7 bits for three digits in base 5. */
static const u8 eve_astc_quints[] = {
	  0,   1,   2,   3,   4,   8,   9,  10,  11,  12,  16,  17,  18,  19,  20,
	 24,  25,  26,  27,  28,   5,  13,  21,  29,   6,  32,  33,  34,  35,  36,
	 40,  41,  42,  43,  44,  48,  49,  50,  51,  52,  56,  57,  58,  59,  60,
	 37,  45,  53,  61,  14,  64,  65,  66,  67,  68,  72,  73,  74,  75,  76,
	 80,  81,  82,  83,  84,  88,  89,  90,  91,  92,  69,  77,  85,  93,  22,
	 96,  97,  98,  99, 100, 104, 105, 106, 107, 108, 112, 113, 114, 115, 116,
	120, 121, 122, 123, 124, 101, 109, 117, 125,  30, 102, 103,  70,  71,  38,
	110, 111,  78,  79,  46, 118, 119,  86,  87,  54, 126, 127,  94,  95,  62,
	 39,  47,  55,  63,   7,
};

/**
 * struct eve_astc_packing - how weights with some number of levels are stored
 * @powers: of that number, from the top byte down. Times a weight in each byte,
 *	    it gives in the top byte the number that a group of them forms.
 * @joined: the bits for each such number, if they are not the number itself
 * @group: the weights in a group
 * @bits: that a group takes
 * @precision: the specification's H in bit 3, and R below it
 */
struct eve_astc_packing {
	u64 powers;
	const u8 *joined;
	u8 group;
	u8 bits;
	u8 precision;
};

static const struct eve_astc_packing eve_astc_packings[] = {
	[2] = { 0x0102040810204080, NULL, 8, 8, 2 },
	[3] = { 0x0103091b51000000, eve_astc_trits, 5, 8, 3 },
	[4] = { 0x0104104000000000, NULL, 4, 8, 4 },
	[5] = { 0x0105190000000000, eve_astc_quints, 3, 7, 5 },
	[8] = { 0x0108000000000000, NULL, 2, 6, 7 },
	[16] = { 0x0110000000000000, NULL, 2, 8, 12 },
};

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

/* Fills in the tables, which any number of callers may then share. */
void eve_astc_init(struct eve_astc *astc)
{
	unsigned int range, rank, value;

	for (range = 0; range < EVE_ASTC_RANGES; range++) {
		for (rank = 0, value = 0; value <= U8_MAX; value++) {
			if (rank + 1 < eve_astc_range_levels(range) &&
			    2 * value > eve_astc_range_level(range, rank).value +
					eve_astc_range_level(range, rank + 1).value)
				rank++;
			astc->nearest[range][value] = eve_astc_range_level(range, rank);
		}
	}
}

/* Each number's plain bits are followed by its share of its group's joined digits. */
static __always_inline u64 eve_astc_join_ends(const struct eve_astc_level *ends, unsigned int base,
					      unsigned int bits)
{
	static const u8 shares[][2 * EVE_ASTC_CHANNELS] = {
		[3] = { 2, 2, 1, 2, 1, 2 }, [5] = { 3, 2, 2, 3, 2, 2 },
	};
	u32 number = 0, joined = 0, length = 0;
	u64 stream = 0;
	int i;

#pragma GCC unroll 8
	for (i = 2 * EVE_ASTC_CHANNELS - 1; i >= 0; i--)
		number = number * base + (ends[i].code >> bits);
	if (base == 3)
		joined = eve_astc_trits[number % 243] | number / 243 << 8;
	else if (base == 5)
		joined = eve_astc_quints[number % 125] | eve_astc_quints[number / 125] << 7;

#pragma GCC unroll 8
	for (i = 0; i < 2 * EVE_ASTC_CHANNELS; i++) {
		u32 share = joined & (BIT(shares[base][i]) - 1);

		stream |= (u64)(share << bits | (ends[i].code & (BIT(bits) - 1))) << length;
		joined >>= shares[base][i];
		length += bits + shares[base][i];
	}

	return stream;
}

/* The block mode field has a layout for each family of grid sizes. */
static u32 eve_astc_mode_field(const struct eve_astc_mode *mode)
{
	u32 precision = eve_astc_packings[mode->levels].precision;
	u32 w = mode->width, h = mode->height;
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

#pragma GCC unroll 8
	for (i = 0; i < EVE_ASTC_CHANNELS; i++)
		rise += block->ends[i][1].value - block->ends[i][0].value;
	if (rise >= 0)
		return;

	for (i = 0; i < EVE_ASTC_CHANNELS; i++)
		swap(block->ends[i][0], block->ends[i][1]);
	for (i = 0; i < mode->width * mode->height; i++)
		block->weights[i] = mode->levels - 1 - block->weights[i];
}

static u64 eve_astc_reverse(u64 bits)
{
	return (u64)bitrev32(bits) << 32 | bitrev32(bits >> 32);
}

/* Writes the 16 bytes of @block, which it spoils. */
void eve_astc_pack(struct eve_astc_block *block, u8 *out)
{
	const struct eve_astc_mode *mode = block->mode;
	const struct eve_astc_packing *packing = &eve_astc_packings[mode->levels];
	const struct eve_astc_coding *coding = &eve_astc_ranges[mode->range];
	const struct eve_astc_level *levels = (const struct eve_astc_level *)block->ends;
	u32 cem = mode->grey ? EVE_ASTC_CEM_LUMINANCE : EVE_ASTC_CEM_RGB;
	int count = mode->width * mode->height, i;
	u64 ends, low = 0, high = 0;

	/* Numbers that are left out count as zeros, which add no bits. */
	memset(block->weights + count, 0, sizeof(u64));
	if (mode->grey)
		memset(block->ends + 1, 0, 2 * sizeof(*block->ends));
	else
		eve_astc_order_ends(block);

	if (coding->base == 3)
		ends = eve_astc_join_ends(levels, 3, coding->bits);
	else if (coding->base == 5)
		ends = eve_astc_join_ends(levels, 5, coding->bits);
	else
		ends = eve_astc_join_ends(levels, 1, coding->bits);

	for (i = count - 1 - (count - 1) % packing->group; i >= 0; i -= packing->group) {
		u8 number = get_unaligned_le64(block->weights + i) * packing->powers >> 56;

		high = high << packing->bits | low >> (64 - packing->bits);
		low = low << packing->bits | (packing->joined ? packing->joined[number] : number);
	}

	put_unaligned_le64(eve_astc_reverse(high) | ends << EVE_ASTC_HEADER_BITS |
			   cem << EVE_ASTC_CEM_SHIFT | eve_astc_mode_field(mode), out);
	put_unaligned_le64(eve_astc_reverse(low) | ends >> (64 - EVE_ASTC_HEADER_BITS), out + 8);
}

/* Writes a block of one colour, which has 16 bits for each of R, G, B and alpha. */
void eve_astc_pack_flat(u8 red, u8 green, u8 blue, u8 *out)
{
	put_unaligned_le64(EVE_ASTC_VOID_EXTENT, out);
	put_unaligned_le64((0xffULL << 48 | (u64)blue << 32 | green << 16 | red) * 0x101, out + 8);
}
