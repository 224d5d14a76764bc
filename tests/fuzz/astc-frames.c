// SPDX-License-Identifier: GPL-2.0-only
/*
 * Whatever a frame's size and pixels, the ASTC encoder stays in its buffers,
 * fills the bitmap, and uses only modes that the proof blocks cover.
 */

#include <assert.h>

#include "../../drivers/eve/update/eve-astc-proof.h"
#include "../../drivers/eve/update/eve-astc.h"

#define MAX_SIDE	42
/* The block mode, the number of partitions and the endpoint mode. */
#define HEADER_MASK	0x1ffff

static struct eve_astc astc;
static u32 headers[EVE_ASTC_PROOF_BLOCKS];

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
	u8 block[EVE_ASTC_BLOCK_BYTES];
	u32 pixels[EVE_ASTC_PIXELS];
	unsigned int i;

	eve_astc_init(&astc);
	for (i = 0; i < EVE_ASTC_PROOF_BLOCKS; i++) {
		eve_astc_proof_block(i, block, pixels);
		headers[i] = get_unaligned_le32(block) & HEADER_MASK;
	}

	return 0;
}

static void check_block(const struct star_frame *frame, const u8 *bitmap, unsigned int column,
			unsigned int row)
{
	u8 block[EVE_ASTC_BLOCK_BYTES];
	bool proved = false;
	unsigned int i;

	eve_astc_encode_block(&astc, frame, column, row, block);
	assert(!memcmp(block, bitmap + eve_astc_block_offset(frame, column, row), sizeof(block)));

	for (i = 0; i < EVE_ASTC_PROOF_BLOCKS; i++)
		proved |= headers[i] == (get_unaligned_le32(block) & HEADER_MASK);
	assert(proved);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct star_frame frame = { .cpp = 2 };
	unsigned int x, y, i;
	u16 *pixels, mask;
	size_t at = 0;
	u8 *bitmap;

	if (size < 6)
		return -1;

	frame.width = 1 + data[0] % MAX_SIDE;
	frame.height = 1 + data[1] % MAX_SIDE;
	pixels = malloc(frame.width * frame.height * sizeof(*pixels));
	frame.pixels = pixels;
	bitmap = malloc(eve_astc_size(&frame));

	/* The mask makes faint and nearly flat blocks likely. The pixels repeat. */
	mask = get_unaligned_le16(data + 2);
	for (i = 0; i < frame.width * frame.height; i++)
		pixels[i] = get_unaligned_le16(data + 4 + 2 * (i % (size / 2 - 2))) | mask;

	for (i = 0; i < eve_astc_tiles(frame.height); i++) {
		assert(at == eve_astc_tile_offset(&frame, 0, i));
		at += eve_astc_encode_tiles(&astc, &frame, 0, eve_astc_tiles(frame.width), i,
					    bitmap + at);
	}
	assert(at == eve_astc_size(&frame));

	for (y = 0; y < eve_astc_blocks(frame.height); y++)
		for (x = 0; x < eve_astc_blocks(frame.width); x++)
			check_block(&frame, bitmap, x, y);

	free(bitmap);
	free(pixels);

	return 0;
}
