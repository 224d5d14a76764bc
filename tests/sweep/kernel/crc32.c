// SPDX-License-Identifier: GPL-2.0-only
/* crc32_le() of tests/host/kernel.h, a word at a time. */

#include "kernel.h"

#undef crc32_le

#define WORD	sizeof(u64)

/* What a byte adds to the CRC of a word, for each place in it. */
static u32 table[WORD][256];

static int fill_table(void)
{
	for (unsigned int place = 0; place < WORD; place++) {
		for (unsigned int byte = 0; byte < 256; byte++) {
			u8 word[WORD] = {};

			word[place] = byte;
			table[place][byte] = crc32_le(0, word, WORD);
		}
	}

	return 0;
}
module_init(fill_table);

u32 crc32_by_table(u32 crc, const void *data, size_t len)
{
	for (; len >= WORD; len -= WORD, data += WORD) {
		u64 word = get_unaligned_le64(data) ^ crc;

		crc = 0;
#pragma GCC unroll 8
		for (unsigned int place = 0; place < WORD; place++)
			crc ^= table[place][(u8)(word >> BITS_PER_BYTE * place)];
	}

	return crc32_le(crc, data, len);
}
