// SPDX-License-Identifier: GPL-2.0-only
/*
 * The model's ASTC decoder against Arm's astcenc, bit for bit.
 */

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "ktap.h"
#include "models/eve-astc.h"

#define COLUMNS			64
#define MAX_BLOCKS		(COLUMNS * 96)
#define BLOCK_MODES		2048
#define PICTURE_SIDE		120
#define LDR_MODES		0x3773
/* Some versions of astcenc give this for the texels of an HDR partition. */
#define NEARLY_ERROR		0xfefe00fe

static char directory[32];
static u8 blocks[MAX_BLOCKS][EVEM_ASTC_BYTES];
static u32 reference[MAX_BLOCKS * EVEM_ASTC_MAX_TEXELS];
static u32 width, height, count;

static void remove_files(void)
{
	unlink("picture.tga");
	unlink("blocks.astc");
	unlink("texels.ktx");
	rmdir(directory);
}

#define ASTCENC(...)	run((char *[]){ "astcenc", __VA_ARGS__, "-silent", "-j", "1", NULL })

static void run(char **argv)
{
	int status;
	pid_t pid;

	if (posix_spawnp(&pid, argv[0], NULL, NULL, argv, environ) ||
	    waitpid(pid, &status, 0) != pid || status)
		ktap_bail("astcenc %s failed, or is not installed", argv[1]);
}

static void save(const char *name, const void *header, size_t skip, const void *data, size_t size)
{
	FILE *f = fopen(name, "w");

	if (!f || !fwrite(header, skip, 1, f) || !fwrite(data, size, 1, f) || fclose(f))
		ktap_bail("cannot write %s", name);
}

/* Reads the end of a file. */
static void load(const char *name, void *data, size_t size)
{
	FILE *f = fopen(name, "r");

	if (!f || fseek(f, -(long)size, SEEK_END) || !fread(data, size, 1, f))
		ktap_bail("cannot read %zu bytes of %s", size, name);
	fclose(f);
}

/* Bands of gradients, edges, grey, noise, varying alpha and one colour. */
static u32 picture_pixel(u32 x, u32 y)
{
	static const u32 inks[] = { 0xffffffff, 0xff102030, 0xffe03010, 0xff20c040 };

	switch (y * 6 / PICTURE_SIDE) {
	case 0:
		return 0xff000000 | 2 * x << 16 | 12 * y << 8 | (255 - x);
	case 1:
		return inks[(x / 5 + (x + y) / 7) % 4];
	case 2:
		return 0xff000000 | (x * y & 0xff) * 0x010101;
	case 3:
		return 0xff000000 | (0x804020 + (ktap_random() & 0x3f1f7f));
	case 4:
		return (x * 9 & 0xff) << 24 | 2 * y << 8 | x;
	default:
		return 0xff336699;
	}
}

static void encode_picture(void)
{
	static const u8 header[18] = { [2] = 2, [12] = PICTURE_SIDE, 0, PICTURE_SIDE, 0, 32, 0x28 };
	static u32 picture[PICTURE_SIDE * PICTURE_SIDE];
	char footprint[8];

	for (u32 i = 0; i < ARRAY_SIZE(picture); i++)
		picture[i] = htole32(picture_pixel(i % PICTURE_SIDE, i / PICTURE_SIDE));
	save("picture.tga", header, sizeof(header), picture, sizeof(picture));

	snprintf(footprint, sizeof(footprint), "%ux%u", width, height);
	ASTCENC("-cl", "picture.tga", "blocks.astc", footprint, "-medium");
	count = (PICTURE_SIDE / width) * (PICTURE_SIDE / height);
	load("blocks.astc", blocks, count * EVEM_ASTC_BYTES);
	for (u32 i = 0; i < count; i++)
		CHECK(!evem_astc_check(blocks[i], width, height));
}

static void randomise(u8 *block)
{
	for (u32 i = 0; i < EVEM_ASTC_BYTES; i += 4)
		put_unaligned_le32(ktap_random(), block + i);
}

static void add_every_block_mode(void)
{
	for (u32 mode = 0; mode < BLOCK_MODES; mode++, count++) {
		randomise(blocks[count]);
		/* One partition of luminance, which fits beside any legal weights. */
		put_unaligned_le16(mode, blocks[count]);
		blocks[count][2] &= ~1;
	}
}

static void add_void_extents(void)
{
	for (u32 i = 0; i < 128; i++, count++) {
		randomise(blocks[count]);
		if (i & 1)
			memset(blocks[count], 0xff, 8);
		blocks[count][0] = 0xfc;
		blocks[count][1] = (blocks[count][1] & 0xf0) | (i & 2 ? 0x0d : ktap_below(16) | 1);
	}
}

/* Few random blocks are legal, so most are drawn again until they are. */
static void add_random_blocks(void)
{
	u32 modes = 0;

	for (; count < MAX_BLOCKS; count++) {
		u8 *block = blocks[count];

		do {
			randomise(block);
			block[1] = (block[1] & ~0x18) | count % 4 << 3;
		} while (count % 3 && evem_astc_check(block, width, height));

		if (count % 3 && count % 4 == 0)
			modes |= BIT(get_unaligned_le32(block) >> 13 & 15);
	}
	CHECK_EQ(modes & LDR_MODES, LDR_MODES);
}

static void decode_with_astcenc(void)
{
	u32 across = COLUMNS * width, down = MAX_BLOCKS / COLUMNS * height;
	const u8 header[16] = { 0x13, 0xab, 0xa1, 0x5c, width, height, 1,
				across, across >> 8, 0, down, down >> 8, 0, 1 };

	save("blocks.astc", header, sizeof(header), blocks, sizeof(blocks));
	ASTCENC("-dl", "blocks.astc", "texels.ktx");
	load("texels.ktx", reference, across * down * sizeof(u32));
}

static u32 reference_texel(u32 block, u32 i)
{
	u32 x = block % COLUMNS * width + i % width, y = block / COLUMNS * height + i / width;
	const u8 *rgba = (const u8 *)&reference[y * COLUMNS * width + x];

	return (u32)rgba[3] << 24 | rgba[0] << 16 | rgba[1] << 8 | rgba[2];
}

static bool within_a_step(u32 a, u32 b)
{
	for (u32 shift = 0; shift < 32; shift += 8)
		if (abs((int)(a >> shift & 0xff) - (int)(b >> shift & 0xff)) > 1)
			return false;

	return true;
}

/* Older versions of astcenc round by way of half floats, and newer ones take the top byte. */
static void compare(void)
{
	u32 texels[2][EVEM_ASTC_MAX_TEXELS], wrong[2] = { }, first[2] = { }, apart = 0, best;

	for (u32 block = 0; block < MAX_BLOCKS; block++) {
		const u8 *data = blocks[block];
		const char *error = evem_astc_check(data, width, height);

		apart += evem_astc_decode(data, width, height, EVEM_ASTC_UNORM8, texels[0]) != error;
		evem_astc_decode(data, width, height, EVEM_ASTC_FLOAT16, texels[1]);
		for (u32 i = 0; i < width * height; i++) {
			u32 want = reference_texel(block, i);

			if (error && want == NEARLY_ERROR)
				want = EVEM_ASTC_ERROR;
			for (u32 way = 0; way < 2; way++)
				if (texels[way][i] != want && !wrong[way]++)
					first[way] = block;
			apart += !within_a_step(texels[0][i], texels[1][i]);
		}
	}

	best = wrong[1] < wrong[0];
	CHECK_MSG(!wrong[best], "%u texels differ, first in block %016llx%016llx", wrong[best],
		  (u64)get_unaligned_le64(blocks[first[best]] + 8),
		  (u64)get_unaligned_le64(blocks[first[best]]));
	CHECK_EQ(apart, 0);
}

int main(void)
{
	static const struct {
		u8 width, height;
		bool encode;
	} footprints[] = {
		{ 4, 4, true }, { 5, 4 }, { 5, 5 }, { 6, 5 }, { 6, 6, true }, { 8, 5 },
		{ 8, 6, true }, { 8, 8, true }, { 10, 5 }, { 10, 6 }, { 10, 8 }, { 10, 10, true },
		{ 12, 10 }, { 12, 12, true },
	};

	snprintf(directory, sizeof(directory), "/tmp/astcenc-XXXXXX");
	if (!mkdtemp(directory) || chdir(directory))
		ktap_bail("cannot make a directory in /tmp");
	atexit(remove_files);

	for (size_t i = 0; i < ARRAY_SIZE(footprints); i++) {
		width = footprints[i].width;
		height = footprints[i].height;
		count = 0;
		if (footprints[i].encode)
			encode_picture();
		add_every_block_mode();
		add_void_extents();
		add_random_blocks();
		decode_with_astcenc();
		compare();
		ktap_result("%ux%u", width, height);
	}

	return ktap_done();
}
