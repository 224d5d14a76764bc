// SPDX-License-Identifier: GPL-2.0-only
/*
 * EVE's RAM_G: junk after reset, which bytes are written, copies and CRCs.
 */

#include "eve-chip.h"

/* Prime, so that no two rows of a picture hold the same junk. */
#define JUNK_PERIOD		4099

enum { OVERLAP_UPWARDS, OVERLAP_SAFE, OVERLAP_DOWNWARDS };

void evem_memory_init(struct evem *e)
{
	u32 (*table)[256] = e->crc_table;
	u32 i, n;

	e->seed = 0x2545f491;
	for (i = 0; i < 256; i++) {
		u32 crc = i;

		for (n = 0; n < 8; n++)
			crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
		table[0][i] = crc;
	}
	for (n = 1; n < 8; n++)
		for (i = 0; i < 256; i++)
			table[n][i] = table[n - 1][i] >> 8 ^ table[0][table[n - 1][i] & 0xff];
}

/* Continues a finished CRC-32, as zlib's does; start with 0. */
u32 evem_crc(const struct evem *e, u32 crc, const u8 *data, u32 len)
{
	const u32 (*table)[256] = e->crc_table;

	crc = ~crc;
	for (; len >= 8; len -= 8, data += 8) {
		u32 a = get_unaligned_le32(data) ^ crc, b = get_unaligned_le32(data + 4);

		crc = table[7][a & 0xff] ^ table[6][a >> 8 & 0xff] ^
		      table[5][a >> 16 & 0xff] ^ table[4][a >> 24] ^
		      table[3][b & 0xff] ^ table[2][b >> 8 & 0xff] ^
		      table[1][b >> 16 & 0xff] ^ table[0][b >> 24];
	}
	while (len--)
		crc = crc >> 8 ^ table[0][(crc ^ *data++) & 0xff];

	return ~crc;
}

/* Repeat the first "period" bytes until there are "len". */
static void evem_repeat_up(u8 *start, u32 period, u32 len)
{
	u32 have;

	for (have = period; have < len; have *= 2)
		memcpy(start + have, start, min(have, len - have));
}

/* Likewise the last "period" bytes, downwards. */
static void evem_repeat_down(u8 *start, u32 period, u32 len)
{
	u32 have;

	for (have = period; have < len; have *= 2) {
		u32 more = min(have, len - have);

		memcpy(start + len - have - more, start + len - more, more);
	}
}

void evem_scramble(struct evem *e, void *memory, u32 len)
{
	u8 *bytes = memory;
	u32 i;

	for (i = 0; i < len && i < JUNK_PERIOD; i++) {
		e->seed = e->seed * 1664525 + 1013904223;
		bytes[i] = e->seed >> 24;
	}
	evem_repeat_up(bytes, JUNK_PERIOD, len);
}

void evem_ram_lose(struct evem *e)
{
	evem_scramble(e, e->ram, sizeof(e->ram));
	memset(e->written, 0, sizeof(e->written));
}

/* The bits of word "i" of the bitmap that lie in a range which touches it. */
static u64 evem_range_bits(u32 i, u32 address, u32 len)
{
	u32 last = address + len - 1;
	u64 bits = U64_MAX;

	if (i == address / 64)
		bits <<= address % 64;
	if (i == last / 64)
		bits &= U64_MAX >> (63 - last % 64);

	return bits;
}

void evem_ram_mark(struct evem *e, u32 address, u32 len, bool written)
{
	u32 first = address / 64, last = (address + len - 1) / 64;
	u64 head, tail;

	if (!len)
		return;

	head = evem_range_bits(first, address, len);
	tail = evem_range_bits(last, address, len);
	e->written[first] = written ? e->written[first] | head : e->written[first] & ~head;
	e->written[last] = written ? e->written[last] | tail : e->written[last] & ~tail;
	if (last > first + 1)
		memset(&e->written[first + 1], written ? 0xff : 0, (last - first - 1) * 8);
	if (!written)
		e->video.recheck = true;
	if (evem_draws_astc(e, address, len)) {
		e->scene.blocks_checked = false;
		e->video.recheck = true;
	}
}

bool evem_ram_written(const struct evem *e, u32 address, u32 len)
{
	u32 i;

	for (i = address / 64; len && i <= (address + len - 1) / 64; i++)
		if (~e->written[i] && (~e->written[i] & evem_range_bits(i, address, len)))
			return false;

	return true;
}

void evem_ram_copy(struct evem *e, u32 to, u32 from, u32 len)
{
	bool written;

	if (e->sw.overlap == OVERLAP_UPWARDS && to > from && to - from < len) {
		written = evem_ram_written(e, from, to - from);
		evem_repeat_up(e->ram + from, to - from, to - from + len);
	} else if (e->sw.overlap == OVERLAP_DOWNWARDS && to < from && from - to < len) {
		written = evem_ram_written(e, to + len, from - to);
		evem_repeat_down(e->ram + to, from - to, from - to + len);
	} else {
		written = evem_ram_written(e, from, len);
		memmove(e->ram + to, e->ram + from, len);
	}

	evem_ram_mark(e, to, len, written);
}
