// SPDX-License-Identifier: GPL-2.0-only
/*
 * Whatever a frame's size and pixels, the ASTC encoder stays in its buffers,
 * fills the bitmap, gives the same bytes in both builds, and uses only modes
 * that the proof blocks cover.
 */

#include <assert.h>

#include "../../drivers/common/star-vector.h"
#include "../../drivers/eve/update/lossy/eve-astc.h"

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

static void check_block(const struct star_frame *frame, const u8 *encoded, unsigned int column,
			unsigned int row)
{
	u8 block[EVE_ASTC_BLOCK_BYTES];
	bool proved = false;
	unsigned int i;

	eve_astc_encode_block(&astc, frame, column, row, block);
	assert(!memcmp(block, encoded, sizeof(block)));

	for (i = 0; i < EVE_ASTC_PROOF_BLOCKS; i++)
		proved |= headers[i] == (get_unaligned_le32(block) & HEADER_MASK);
	assert(proved);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct star_frame frame;
	unsigned int tiles, bands, i;
	u16 *pixels, mask;
	size_t at = 0;
	u8 *bitmap;

	if (size < 6)
		return -1;

	frame.width = 1 + data[0] % MAX_SIDE;
	frame.height = 1 + data[1] % MAX_SIDE;
	frame.cpp = data[0] & 0x80 ? 3 + (data[1] >> 7) : 2;
	pixels = malloc(frame.width * frame.height * frame.cpp);
	frame.pixels = pixels;
	tiles = eve_astc_tiles(frame.width);
	bands = eve_astc_tiles(frame.height);
	bitmap = malloc(tiles * bands * EVE_ASTC_TILE_BYTES);

	/* The mask makes faint and nearly flat blocks likely. The pixels repeat. */
	mask = get_unaligned_le16(data + 2);
	for (i = 0; i < frame.width * frame.height * frame.cpp / 2; i++)
		pixels[i] = get_unaligned_le16(data + 4 + 2 * (i % (size / 2 - 2))) | mask;

	star_vector_enabled = true;
	for (i = 0; i < bands; i++)
		at += eve_astc_encode_tiles(&astc, &frame, 0, tiles, i, bitmap + at);
	assert(at == tiles * bands * EVE_ASTC_TILE_BYTES);

	star_vector_enabled = false;
	for (i = 0; i < 4 * tiles * bands; i++)
		check_block(&frame, bitmap + i * EVE_ASTC_BLOCK_BYTES, i / 2 % (2 * tiles),
			    i / (4 * tiles) * 2 + eve_astc_row(i));

	free(bitmap);
	free(pixels);

	return 0;
}
