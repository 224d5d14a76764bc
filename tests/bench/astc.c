// SPDX-License-Identifier: GPL-2.0-only
/*
 * bench-astc WIDTH HEIGHT FILE: our ASTC encoder beside astcenc's fastest setting,
 * on the middle frame of a file. It leaves astcenc's files in the working folder.
 *
 * Both get the same 8-bit colours and one thread. The chip model decodes both.
 */

#include <err.h>
#include <math.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "../../drivers/eve/update/lossy/eve-astc.h"
#include "../models/eve-astc.h"
#include "bench.h"

#define REPEATS		8
#define HEADER_BYTES	16	/* of a .astc file */

static struct star_frame frame = { .cpp = 4 };
static u8 *blocks;

static size_t band_bytes(void)
{
	return eve_astc_tiles(frame.width) * EVE_ASTC_TILE_BYTES;
}

static void load(const char *path)
{
	size_t size = frame.width * frame.height * 4;
	FILE *file = fopen(path, "r");
	struct stat status;

	frame.pixels = malloc(size);
	blocks = calloc(eve_astc_tiles(frame.height), band_bytes());
	if (!frame.pixels || !blocks || !file || stat(path, &status) ||
	    fseek(file, status.st_size / size / 2 * size, SEEK_SET) ||
	    fread(frame.pixels, size, 1, file) != 1)
		err(1, "%s", path);
	fclose(file);
}

static u32 pixel(unsigned int x, unsigned int y)
{
	return *(u32 *)star_frame_at(&frame, x, y);
}

static u64 block_squares(const u8 *block, unsigned int left, unsigned int top)
{
	u32 texels[EVE_ASTC_SIDE][EVE_ASTC_SIDE];
	unsigned int x, y, shift;
	const char *fault;
	u64 squares = 0;

	fault = evem_astc_decode(block, EVE_ASTC_SIDE, EVE_ASTC_SIDE, EVEM_ASTC_UNORM8, texels[0]);
	if (fault)
		errx(1, "the block at %u,%u: %s", left, top, fault);

	for (y = 0; y < EVE_ASTC_SIDE && top + y < frame.height; y++) {
		for (x = 0; x < EVE_ASTC_SIDE && left + x < frame.width; x++) {
			for (shift = 0; shift < 24; shift += 8) {
				int error = (u8)(texels[y][x] >> shift) -
					    (u8)(pixel(left + x, top + y) >> shift);

				squares += error * error;
			}
		}
	}

	return squares;
}

/* The blocks lie in the chip's tiles, or else row after row. */
static double psnr_db(bool tiled)
{
	unsigned int columns = eve_astc_blocks(frame.width), column, row;
	u64 squares = 0;

	for (row = 0; row < eve_astc_blocks(frame.height); row++) {
		for (column = 0; column < columns; column++) {
			size_t index = 2 * column + (column + row) % 2;
			size_t at = tiled ? row / 2 * band_bytes() + index * EVE_ASTC_BLOCK_BYTES :
					    (row * columns + column) * EVE_ASTC_BLOCK_BYTES;

			squares += block_squares(blocks + at, column * EVE_ASTC_SIDE,
						 row * EVE_ASTC_SIDE);
		}
	}

	return bench_psnr_db(squares, frame.width * frame.height);
}

static double our_ms(void)
{
	static struct eve_astc astc;
	clock_t start;

	eve_astc_init(&astc);
	start = clock();
	for (int i = 0; i < REPEATS; i++)
		for (unsigned int band = 0; band < eve_astc_tiles(frame.height); band++)
			eve_astc_encode_tiles(&astc, &frame, 0, eve_astc_tiles(frame.width), band,
					      blocks + band * band_bytes());

	return (clock() - start) * 1e3 / CLOCKS_PER_SEC / REPEATS;
}

static void save_picture(void)
{
	FILE *file = fopen("frame.ppm", "w");

	if (!file)
		err(1, "frame.ppm");
	fprintf(file, "P6 %u %u 255\n", frame.width, frame.height);
	for (unsigned int i = 0; i < frame.width * frame.height * 3; i++)
		fputc(pixel(i / 3, 0) >> (16 - i % 3 * 8), file);
	if (fclose(file))
		err(1, "frame.ppm");
}

static double run_astcenc(int repeats)
{
	char count[12];
	char *const argv[] = { "astcenc", "-cl", "frame.ppm", "frame.astc", "8x8", "-fastest",
			       "-j", "1", "-silent", "-repeats", count, NULL };
	struct rusage used;
	int status;
	pid_t pid;

	snprintf(count, sizeof(count), "%d", repeats);
	if (posix_spawnp(&pid, argv[0], NULL, NULL, argv, environ) ||
	    wait4(pid, &status, 0, &used) != pid || status)
		errx(1, "astcenc failed, or its package is not installed");

	return (used.ru_utime.tv_sec + used.ru_stime.tv_sec) * 1e3 +
	       (used.ru_utime.tv_usec + used.ru_stime.tv_usec) / 1e3;
}

/* The difference between two runs leaves out astcenc's tables and its files. */
static double astcenc_ms(void)
{
	double ms;
	FILE *file;

	save_picture();
	ms = (run_astcenc(1 + REPEATS) - run_astcenc(1)) / REPEATS;
	file = fopen("frame.astc", "r");
	if (!file || fseek(file, HEADER_BYTES, SEEK_SET) ||
	    fread(blocks, eve_astc_blocks(frame.width) * EVE_ASTC_BLOCK_BYTES,
		  eve_astc_blocks(frame.height), file) != eve_astc_blocks(frame.height))
		errx(1, "cannot read astcenc's blocks");
	fclose(file);

	return ms;
}

int main(int argc, char **argv)
{
	if (argc != 4 || atoi(argv[1]) < 1 || atoi(argv[2]) < 1)
		errx(1, "usage: bench-astc WIDTH HEIGHT FILE");
	frame.width = atoi(argv[1]);
	frame.height = atoi(argv[2]);
	load(argv[3]);

	printf("vector=%s", bench_use_vector(true));
	printf(" encode_ms=%.2f", our_ms());
	printf(" psnr_db=%.1f", psnr_db(true));
	printf(" astcenc_ms=%.2f", astcenc_ms());
	printf(" astcenc_psnr_db=%.1f\n", psnr_db(false));

	return 0;
}
