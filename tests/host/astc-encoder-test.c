// SPDX-License-Identifier: GPL-2.0-only
/*
 * The ASTC encoder's blocks, as Arm's astcenc decodes them.
 */

#include <math.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../../drivers/common/star-vector.h"
#include "../../drivers/eve/update/lossy/eve-astc.h"
#include "ktap.h"
#include "kunit/eve-astc-blocks.h"

#define SIDE		256
#define KTX_HEADER	64
/* The block mode, the number of partitions and the endpoint mode. */
#define HEADER_MASK	0x1ffff

static struct eve_astc astc;
static u32 pixels[SIDE * SIDE] __aligned(8);
static struct star_frame frame = { .pixels = pixels };
/* The frame in XRGB8888 with X zero. */
static u32 painted[SIDE * SIDE];
/* Row after row of blocks, as a .astc file holds them. */
static u8 blocks[SIDE * SIDE / EVE_ASTC_PIXELS][EVE_ASTC_BLOCK_BYTES];
static u32 decoded[SIDE * SIDE];

static void write_astc(int fd, unsigned int width, unsigned int height)
{
	const u8 header[] = { 0x13, 0xab, 0xa1, 0x5c, 8, 8, 1, width, width >> 8, 0,
			      height, height >> 8, 0, 1, 0, 0 };
	size_t size = eve_astc_blocks(width) * eve_astc_blocks(height) * EVE_ASTC_BLOCK_BYTES;

	if (write(fd, header, sizeof(header)) != sizeof(header) || write(fd, blocks, size) != size)
		ktap_bail("cannot write a temporary file: %m");
}

static bool read_ktx(int fd, unsigned int count)
{
	static u8 file[2 * KTX_HEADER + 4 * SIDE * SIDE];
	ssize_t size = read(fd, file, sizeof(file));
	/* The image follows the header, the key-value data and its own length. */
	size_t start = KTX_HEADER + get_unaligned_le32(file + KTX_HEADER - 4) + 4;
	unsigned int cpp = get_unaligned_le32(file + start - 4) / count, i;
	const u8 *p = file + start;

	/* astcenc writes grey or RGB, and adds alpha unless every pixel is opaque. */
	if (size < (ssize_t)(start + cpp * count) || (cpp != 1 && cpp != 3))
		return false;

	for (i = 0; i < count; i++, p += cpp)
		decoded[i] = cpp == 1 ? p[0] * 0x010101 : p[0] << 16 | p[1] << 8 | p[2];

	return true;
}

/* Turns @blocks into @decoded. */
static void decode(unsigned int width, unsigned int height)
{
	char in[] = "/tmp/star-tft-XXXXXX.astc", out[] = "/tmp/star-tft-XXXXXX.ktx";
	char *const argv[] = { "astcenc", "-dl", in, out, "-silent", "-j", "1", NULL };
	int in_fd = mkstemps(in, 5), out_fd = mkstemps(out, 4), status = -1;
	pid_t pid;

	write_astc(in_fd, width, height);
	if (!posix_spawnp(&pid, argv[0], NULL, NULL, argv, environ))
		waitpid(pid, &status, 0);
	unlink(in);
	unlink(out);
	if (status)
		ktap_bail("astcenc failed, or its package is not installed");

	CHECK(read_ktx(out_fd, width * height));
	close(in_fd);
	close(out_fd);
}

static u32 rgb(int r, int g, int b)
{
	return r << 16 | g << 8 | b;
}

static u32 widen(u16 pixel)
{
	u32 r = pixel >> 11, g = pixel >> 5 & 63, b = pixel & 31;

	return (r << 3 | r >> 2) << 16 | (g << 2 | g >> 4) << 8 | b << 3 | b >> 2;
}

static void paint_frame(unsigned int width, unsigned int height, u32 (*paint)(int x, int y))
{
	unsigned int i;

	frame.width = width;
	frame.height = height;
	for (i = 0; i < width * height; i++) {
		u32 colour = paint(i % width, i / width) & 0xffffff;
		u16 narrow = (colour >> 8 & 0xf800) | (colour >> 5 & 0x7e0) | (colour >> 3 & 0x1f);

		painted[i] = frame.cpp == 2 ? widen(narrow) : colour;
		if (frame.cpp == 2)
			((u16 *)pixels)[i] = narrow;
		else if (frame.cpp == 3)
			memcpy((u8 *)pixels + 3 * i, &colour, 3);
		else
			pixels[i] = colour | ktap_below(256) << 24;
	}
}

/* Paints a frame, encodes it by bands, and decodes it in the order of the BT81x. */
static void round_trip(unsigned int width, unsigned int height, u32 (*paint)(int x, int y))
{
	static const u8 order[][2] = { { 0, 0 }, { 0, 1 }, { 1, 1 }, { 1, 0 } };
	unsigned int columns = (width + 7) / 8, rows = (height + 7) / 8, x, y, i;
	u8 band[SIDE / EVE_ASTC_TILE_SIDE * EVE_ASTC_TILE_BYTES];

	paint_frame(width, height, paint);
	for (y = 0; y < rows; y += 2) {
		size_t size = eve_astc_encode_tiles(&astc, &frame, 0, eve_astc_tiles(width), y / 2,
						    band), at = 0;

		for (x = 0; x < columns; x += 2) {
			for (i = 0; i < ARRAY_SIZE(order); i++) {
				unsigned int column = x + order[i][0], row = y + order[i][1];

				if (column < columns && row < rows)
					memcpy(blocks[row * columns + column], band + at,
					       sizeof(*blocks));
				at += sizeof(*blocks);
			}
		}
		CHECK_EQ(size, at);
	}

	decode(width, height);
}

static int channel_error(u32 a, u32 b, int channel)
{
	return abs((u8)(a >> 8 * channel) - (u8)(b >> 8 * channel));
}

static int pixel_error(u32 a, u32 b)
{
	return max(channel_error(a, b, 0), max_t(int, channel_error(a, b, 1),
						 channel_error(a, b, 2)));
}

static int worst_error(void)
{
	int worst = 0, i;

	for (i = 0; i < frame.width * frame.height; i++)
		worst = max(worst, pixel_error(decoded[i], painted[i]));

	return worst;
}

static void expect_psnr(u32 (*paint)(int x, int y), double least)
{
	double sum = 0, psnr;
	int i;

	round_trip(SIDE, SIDE, paint);
	for (i = 0; i < 3 * SIDE * SIDE; i++)
		sum += pow(channel_error(decoded[i / 3], painted[i / 3], i % 3), 2);

	psnr = 10 * log10(255.0 * 255 * 3 * SIDE * SIDE / sum);
	ktap_note("%.2f dB", psnr);
	CHECK_MSG(psnr >= least, "%.2f dB is below %.1f", psnr, least);
}

static u32 hash(u32 x, u32 y)
{
	u32 h = (x * 0x9e3779b1 ^ y) * 0x85ebca6b;

	h = (h ^ h >> 15) * 0xc2b2ae35;

	return h ^ h >> 16;
}

static u32 paint_flat(int x, int y)
{
	return hash(x / 8, y / 8);
}

static void flat_blocks_are_exact(void)
{
	round_trip(SIDE, SIDE, paint_flat);
	CHECK_EQ(worst_error(), 0);
}

static void blocks_lie_in_tiles_at_any_size(void)
{
	static const u8 sizes[][2] = { { 1, 1 }, { 32, 32 }, { 40, 32 }, { 32, 40 }, { 40, 24 },
				       { 8, 48 }, { 48, 8 }, { 33, 17 }, { 47, 31 } };
	int i;

	for (i = 0; i < ARRAY_SIZE(sizes); i++) {
		round_trip(sizes[i][0], sizes[i][1], paint_flat);
		CHECK_MSG(!worst_error(), "%ux%u is wrong", sizes[i][0], sizes[i][1]);
	}
}

static u32 paint_black_and_white(int x, int y)
{
	return ktap_below(64) <= hash(x / 8, y / 8) % 64 ? 0xffffff : 0;
}

static void black_and_white_is_exact(void)
{
	round_trip(SIDE - 3, SIDE - 5, paint_black_and_white);
	CHECK_EQ(worst_error(), 0);
}

static u32 paint_two_colours(int x, int y)
{
	u32 pair = hash(x / 8, y / 8), lowest = frame.cpp == 2 ? 0x080408 : 0x010101;
	/* In every other block, the colours differ only in their lowest bits. */
	u32 change = hash(pair, 0) & (x & 8 ? 0xffffff : lowest);

	return pair ^ (change & paint_black_and_white(x, y));
}

static void two_colours_are_within_one(void)
{
	round_trip(SIDE, SIDE, paint_two_colours);
	CHECK_RANGE(worst_error(), 0, 1);
}

static u32 paint_gradient(int x, int y)
{
	return rgb(x * 5 / 7, (x + y) / 3, 255 - y * 7 / 9);
}

static void gradients_are_smooth(void)
{
	expect_psnr(paint_gradient, 42);
}

static u32 paint_gentle(int x, int y)
{
	/* Each strip has a colour and a slope of its own. The first are grey. */
	int strip = y / 16, rise = (x + y % 16 * (strip % 3)) * (1 + strip % 8) / 24;
	u32 base = hash(strip, 0) & 0x7f7f7f;

	return strip < 8 ? (20 * strip % 150 + rise) * 0x010101 :
			   base + rgb(rise, rise * 3 / 4, 100 - rise / 2);
}

/* Bands and tints are errors that a whole block shares. */
static void gentle_gradients_have_no_bands_or_tints(void)
{
	double squares = 0, banding;
	int block, channel, i;

	round_trip(SIDE, SIDE, paint_gentle);
	CHECK_RANGE(worst_error(), 0, 2);
	for (i = 0; i < SIDE * SIDE / 2; i++)
		CHECK_EQ(decoded[i], (u8)decoded[i] * 0x010101);

	for (block = 0; block < ARRAY_SIZE(blocks); block++) {
		int corner = block / (SIDE / 8) * 8 * SIDE + block % (SIDE / 8) * 8;

		for (channel = 0; channel < 24; channel += 8) {
			int sum = 0;

			for (i = 0; i < EVE_ASTC_PIXELS; i++)
				sum += (u8)(decoded[corner + i / 8 * SIDE + i % 8] >> channel) -
				       (u8)(painted[corner + i / 8 * SIDE + i % 8] >> channel);
			squares += pow((double)sum / EVE_ASTC_PIXELS, 2);
		}
	}
	banding = sqrt(squares / (3 * ARRAY_SIZE(blocks)));
	ktap_note("banding %.2f", banding);
	CHECK(banding < 0.3);
}

static u32 paint_waves(int x, int y)
{
	double wave = sin(x * x / 400.0) * cos(y * y / 500.0);

	return rgb(128 + 100 * wave, 100 + 70 * wave, 60 + y / 2 - 40 * wave);
}

static void waves_keep_their_shape(void)
{
	expect_psnr(paint_waves, 32);
}

/* The ink, out of 16, of random glyphs of 3x5 cells whose edges fall between pixels. */
static int ink(int x, int y)
{
	int covered = 0, i;

	for (i = 0; i < 16; i++) {
		int u = (4 * x + i % 4) / 7, v = (4 * y + i / 4) / 9;

		covered += u % 4 < 3 && v % 7 < 5 && hash(u, v) % 8 < 5;
	}

	return covered;
}

static u32 paint_grey_text(int x, int y)
{
	int grey = 255 - 255 * ink(x, y) / 16;

	return rgb(grey, grey, grey);
}

static void black_text_stays_sharp(void)
{
	expect_psnr(paint_grey_text, 21);
}

static u32 paint_coloured_text(int x, int y)
{
	int a = ink(x, y), b = 16 - a;

	return rgb((255 * a + x / 4 * b) / 16, (220 * a + 40 * b) / 16, (80 + y / 2) * b / 16);
}

static void coloured_text_on_a_gradient_stays_sharp(void)
{
	expect_psnr(paint_coloured_text, 23);
}

static void proof_blocks_decode_to_their_pixels(void)
{
	static u32 want[EVE_ASTC_PROOF_BLOCKS][EVE_ASTC_PIXELS];
	int i, j;

	for (i = 0; i < EVE_ASTC_PROOF_BLOCKS; i++)
		eve_astc_proof_block(i, blocks[i], want[i]);
	decode(EVE_ASTC_SIDE, EVE_ASTC_SIDE * EVE_ASTC_PROOF_BLOCKS);

	for (i = 0; i < EVE_ASTC_PROOF_BLOCKS; i++) {
		const u32 *got = decoded + i * EVE_ASTC_PIXELS;
		int worst = 0, contrast = 0;

		for (j = 0; j < EVE_ASTC_PIXELS; j++) {
			worst = max(worst, pixel_error(got[j], want[i][j]));
			contrast = max(contrast, pixel_error(want[i][0], want[i][j]));
		}
		CHECK_MSG(worst <= EVE_ASTC_PROOF_TOLERANCE, "block %d is out by %d", i, worst);
		CHECK_MSG(i == EVE_ASTC_MODES || contrast >= 64, "block %d is too faint", i);
	}
}

/* Random blocks reach far more levels and groups of digits than the proof blocks. */
static void packed_endpoints_decode(void)
{
	static u32 want[ARRAY_SIZE(blocks)][2];
	int i, j;

	for (i = 0; i < ARRAY_SIZE(blocks); i++) {
		const struct eve_astc_mode *mode = &eve_astc_modes[i % EVE_ASTC_MODES];
		int count = mode->width * mode->height;
		struct eve_astc_block block = { .mode = mode };

		for (j = 0; j < 2 * EVE_ASTC_CHANNELS; j++) {
			struct eve_astc_level *level = &block.ends[j / 2][j % 2];

			*level = astc.nearest[mode->range][ktap_below(256)];
			if (mode->grey)
				*level = block.ends[0][j % 2];
			want[i][j % 2] = want[i][j % 2] << 8 | level->value;
		}

		/* The first pixel shows the first endpoint, and the last the second. */
		for (j = 1; j < count - 1; j++)
			block.weights[j] = ktap_below(mode->levels);
		block.weights[count - 1] = mode->levels - 1;
		eve_astc_pack(&block, blocks[i]);
	}

	decode(EVE_ASTC_SIDE, EVE_ASTC_SIDE * ARRAY_SIZE(blocks));
	for (i = 0; i < ARRAY_SIZE(blocks); i++) {
		CHECK_EQ(decoded[i * EVE_ASTC_PIXELS], want[i][0]);
		CHECK_EQ(decoded[(i + 1) * EVE_ASTC_PIXELS - 1], want[i][1]);
	}
}

/* Each group of digits, at the start of a grid whose first row is shown as it is. */
static void packed_weights_decode(void)
{
	int index, number, i;

	for (index = 0; index < EVE_ASTC_MODES; index++) {
		const struct eve_astc_mode *mode = &eve_astc_modes[index];
		int top = mode->levels - 1, groups = 256;

		if (mode->width != EVE_ASTC_SIDE)
			continue;

		for (number = 0; number < groups; number++) {
			struct eve_astc_block block = { .mode = mode };
			int rest = number;

			for (i = 0; i < EVE_ASTC_CHANNELS; i++)
				block.ends[i][1] = astc.nearest[mode->range][255];
			for (i = 0; i < EVE_ASTC_SIDE; i++, rest /= mode->levels)
				block.weights[i] = rest % mode->levels;
			eve_astc_pack(&block, blocks[number]);
		}

		decode(EVE_ASTC_SIDE, EVE_ASTC_SIDE * groups);
		for (number = 0; number < groups; number++) {
			const u32 *row = decoded + number * EVE_ASTC_PIXELS;
			int got = 0;

			for (i = EVE_ASTC_SIDE - 1; i >= 0; i--)
				got = got * mode->levels + DIV_ROUND_CLOSEST((u8)row[i] * top, 255);
			CHECK_EQ(got, number);
		}
	}
}

/* The proof block whose mode @block has, as a bit. */
static u32 mode_of(const u8 *block)
{
	static u8 proofs[EVE_ASTC_PROOF_BLOCKS][EVE_ASTC_BLOCK_BYTES];
	u32 unused[EVE_ASTC_PIXELS];
	int i;

	for (i = 0; i < EVE_ASTC_PROOF_BLOCKS; i++) {
		if (!proofs[i][0])
			eve_astc_proof_block(i, proofs[i], unused);
		if (!((get_unaligned_le32(block) ^ get_unaligned_le32(proofs[i])) & HEADER_MASK))
			return BIT(i);
	}

	return BIT(i);
}

static void both_builds_give_the_same_bytes(void)
{
	static u8 bytes[2][SIDE / EVE_ASTC_TILE_SIDE * EVE_ASTC_TILE_BYTES];
	u32 seed = ktap_below(U32_MAX), modes = 0;
	int round, build;

	for (round = 0; round < 400; round++) {
		size_t size, at;

		frame.width = 1 + ktap_below(SIDE);
		frame.height = round % 4 ? EVE_ASTC_TILE_SIDE : 1 + ktap_below(EVE_ASTC_TILE_SIDE);
		astc_paint_hard_blocks(&frame, &seed);
		for (build = 0; build < 2; build++) {
			star_vector_enabled = build;
			size = eve_astc_encode_tiles(&astc, &frame, 0, eve_astc_tiles(frame.width),
						     0, bytes[build]);
		}
		CHECK_MSG(!memcmp(bytes[0], bytes[1], size), "round %d differs", round);
		for (at = 0; at < size; at += EVE_ASTC_BLOCK_BYTES)
			modes |= mode_of(bytes[0] + at);
	}

	/* Every mode was compared, and none came up that the proof lacks. */
	CHECK_EQ(modes, BIT(EVE_ASTC_PROOF_BLOCKS) - 1);
}

int main(void)
{
	eve_astc_init(&astc);

	RUN(proof_blocks_decode_to_their_pixels);
	RUN(packed_endpoints_decode);
	RUN(packed_weights_decode);
	for (frame.cpp = 2; frame.cpp <= 4; frame.cpp++) {
		ktap_note("%u bytes a pixel", frame.cpp);
		RUN(flat_blocks_are_exact);
		RUN(blocks_lie_in_tiles_at_any_size);
		RUN(black_and_white_is_exact);
		RUN(two_colours_are_within_one);
		RUN(gradients_are_smooth);
		RUN(waves_keep_their_shape);
		RUN(black_text_stays_sharp);
		RUN(coloured_text_on_a_gradient_stays_sharp);
		RUN(both_builds_give_the_same_bytes);
	}
	frame.cpp = 3;
	RUN(gentle_gradients_have_no_bands_or_tints);

	return ktap_done();
}
