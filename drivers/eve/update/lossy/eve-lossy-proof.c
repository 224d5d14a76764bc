// SPDX-License-Identifier: GPL-2.0-only
/*
 * No datasheet gives the order of ASTC blocks in RAM_G, and the chip's decoder
 * cannot be seen at work. So the chip is given a layer with a block of each mode
 * that the encoder uses and a transparent one, draws it as it would in a frame,
 * and takes a snapshot.
 *
 * Nor is the decoder's speed published. A chip that is allowed to stretch a line
 * that it cannot draw in time is said to do so, which the length of a frame shows.
 */

#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>
#include <asm/byteorder.h>

#include "../../eve-regs.h"
#include "../bus/eve-bus.h"
#include "eve-astc.h"
#include "eve-lossy.h"

/* Nothing else is written here before the next list is shown. */
#define EVE_PROOF_SNAPSHOT	EVE_STAGE
/* One flipped bit must not decide the result. */
#define EVE_PROOF_TRIES		2
/* Every byte of the exact picture under the layer, and the colour that this makes. */
#define EVE_PROOF_FILL		0x5a
#define EVE_PROOF_FILL_RGB	0x5a49d6
/* A frame is late if it takes one part in this many too long. */
#define EVE_LATE_SHARE		256
#define EVE_FRAME_POLL_US	50

/* Give block @index of the test picture, and its pixels. */
static void eve_proof_block(unsigned int index, u8 *block, u32 *pixels)
{
	index %= EVE_ASTC_PROOF_BLOCKS + 1;
	if (index) {
		eve_astc_proof_block(index - 1, block, pixels);
		return;
	}

	memcpy(block, eve_transparent_block, EVE_ASTC_BLOCK_BYTES);
	memset32(pixels, EVE_PROOF_FILL_RGB, EVE_ASTC_PIXELS);
}

/* Write the exact picture and the layer, and leave the pixels that they should give in @frame. */
static void eve_proof_write(struct eve_dlist *dlist, const struct star_frame *frame)
{
	unsigned int columns = frame->width / EVE_ASTC_SIDE, across = dlist->grid.across, i, y;
	unsigned int piece_width = dlist->grid.piece_tiles * EVE_LAYER_TILE;
	struct eve_queue *queue = dlist->ram->queue;
	u8 block[EVE_ASTC_BLOCK_BYTES];
	u32 pixels[EVE_ASTC_PIXELS];

	eve_fifo_command(queue, EVE_CMD_MEMSET, EVE_RAM_G, EVE_PROOF_FILL,
			 frame->height * dlist->ram->stride, 0);

	for (i = 0; i < columns * frame->height / EVE_ASTC_SIDE; i++) {
		unsigned int left = i % columns * EVE_ASTC_SIDE, top = i / columns * EVE_ASTC_SIDE;
		unsigned int number = top / EVE_LAYER_TILE * across + left / piece_width;
		struct eve_piece piece = { .slot = frame->height + number, .drawn = true };

		dlist->layer.pieces[number] = piece;
		eve_proof_block(i, block, pixels);
		eve_queue_write(queue, eve_piece_address(dlist, piece.slot) +
				left % piece_width / EVE_LAYER_TILE * EVE_LAYER_TILE_BYTES +
				__ffs(eve_block_bit(left, top)) * sizeof(block),
				block, sizeof(block));
		for (y = 0; y < EVE_ASTC_SIDE; y++)
			memcpy(star_frame_at(frame, left, top + y), pixels + y * EVE_ASTC_SIDE,
			       EVE_ASTC_SIDE * sizeof(*pixels));
	}
	eve_fifo_drain(queue);
}

/*
 * The video should be stopped for a snapshot. The command has five words, and
 * the FIFO is kept in fours, so a harmless one of three follows it.
 */
static void eve_proof_snapshot(struct eve_queue *queue, unsigned int width, unsigned int height)
{
	eve_queue_write32(queue, EVE_REG_PCLK, 0);
	eve_fifo_command(queue, EVE_CMD_SNAPSHOT2, EVE_FORMAT_RGB565, EVE_PROOF_SNAPSHOT, 0, 0);
	eve_fifo_command(queue, height << 16 | width, EVE_CMD_MEMZERO, EVE_RAM_G, 4, 0);
	eve_fifo_drain(queue);
	eve_queue_write32(queue, EVE_REG_PCLK, queue->pclk);
	eve_queue_send(queue);
}

/* The snapshot may round to 16 bits or cut, so each channel may be a step off. */
static bool eve_proof_resembles(u16 got, u32 want)
{
	return abs_diff(got >> 11, (int)(want >> 19 & 0x1f)) <= 1 &&
	       abs_diff(got >> 5 & 0x3f, (int)(want >> 10 & 0x3f)) <= 1 &&
	       abs_diff(got & 0x1f, (int)(want >> 3 & 0x1f)) <= 1;
}

static u32 eve_proof_wanted(const struct star_frame *frame, unsigned int rotation, unsigned int x,
			    unsigned int y)
{
	if (rotation == 90)
		return *(u32 *)star_frame_at(frame, y, frame->height - 1 - x);
	if (rotation == 270)
		return *(u32 *)star_frame_at(frame, frame->width - 1 - y, x);

	return *(u32 *)star_frame_at(frame, x, y);
}

/* A misread cannot make a wrong row right, so one right reading is enough. */
static bool eve_proof_row_is_right(const struct eve_dlist *dlist, const struct star_frame *frame,
				   unsigned int y, unsigned int width)
{
	u32 address = EVE_PROOF_SNAPSHOT + y * width * 2;
	u8 row[EVE_PROOF_SIDE * 2];
	unsigned int try, x;

	for (try = 0; try < EVE_READ_TRIES; try++) {
		eve_queue_read(dlist->ram->queue, address, row, width * 2);
		for (x = 0; x < width; x++)
			if (!eve_proof_resembles(get_unaligned_le16(row + x * 2),
						 eve_proof_wanted(frame, dlist->rotation, x, y)))
				break;
		if (x == width)
			return true;
	}

	return false;
}

static bool eve_proof_passes(struct eve_dlist *dlist, const struct star_frame *frame)
{
	unsigned int width = frame->width, height = frame->height, y;
	struct eve_queue *queue = dlist->ram->queue;

	if (dlist->rotation)
		swap(width, height);

	eve_dlist_resize(dlist, frame->width, frame->height, 1);
	eve_proof_write(dlist, frame);
	eve_dlist_show(dlist);
	eve_proof_snapshot(queue, width, height);

	for (y = 0; y < height; y++)
		if (!eve_proof_row_is_right(dlist, frame, y, width))
			return false;

	return !queue->err;
}

/* Show as slow a layer as a frame may have: over rows that are drawn too, as far as allowed. */
static void eve_proof_show_slowest(struct eve_dlist *dlist, unsigned int width, unsigned int height)
{
	const struct eve_grid *grid = &dlist->grid;
	struct eve_queue *queue = dlist->ram->queue;
	u8 block[EVE_ASTC_BLOCK_BYTES];
	u32 pixels[EVE_ASTC_PIXELS];
	unsigned int bands, i;

	eve_dlist_resize(dlist, width, height, 1);
	for (i = 0; i < grid->piece_tiles * EVE_LAYER_TILE_BYTES / sizeof(block); i++) {
		eve_astc_proof_block(i % EVE_ASTC_PROOF_BLOCKS, block, pixels);
		eve_queue_write(queue, eve_piece_address(dlist, height) + i * sizeof(block), block,
				sizeof(block));
	}

	bands = (dlist->line_clocks - eve_grid_base_clocks(grid, dlist->rotation, 1)) /
		eve_grid_band_clocks(grid, dlist->rotation, grid->across, false);
	for (i = 0; i < min(bands, grid->bands) * grid->across; i++)
		dlist->layer.pieces[i] = (struct eve_piece){ .slot = height, .drawn = true };
	eve_dlist_show(dlist);
}

/*
 * Watch one frame. The first and the last reading with its number are less than its
 * length apart, however late they are taken, so a busy CPU cannot make it look late.
 */
static bool eve_proof_frame_is_late(struct eve_dlist *dlist)
{
	u32 most = dlist->frame_clocks + dlist->frame_clocks / EVE_LATE_SHARE;
	struct eve_queue *queue = dlist->ram->queue;
	u64 end = queue->io->ops->now(queue->io) + 4ULL * dlist->frame_ns;
	u32 frame = eve_queue_read32(queue, EVE_REG_FRAMES);
	u32 start = eve_queue_read32(queue, EVE_REG_CLOCK);
	bool whole = false;

	while (!queue->err && queue->io->ops->now(queue->io) < end) {
		u32 clock = eve_queue_read32(queue, EVE_REG_CLOCK);
		u32 now = eve_queue_read32(queue, EVE_REG_FRAMES);

		if (now != frame) {
			if (whole)
				return false;
			whole = true;
			frame = now;
			start = eve_queue_read32(queue, EVE_REG_CLOCK);
		} else if (clock - start > most) {
			return true;
		}
		queue->io->ops->sleep(queue->io, EVE_FRAME_POLL_US);
	}

	return false;
}

static bool eve_proof_is_slow(struct eve_dlist *dlist, unsigned int width, unsigned int height)
{
	struct eve_queue *queue = dlist->ram->queue;
	bool slow = true;
	unsigned int try;

	eve_queue_write32(queue, EVE_REG_ADAPTIVE_FRAMERATE, 1);
	eve_proof_show_slowest(dlist, width, height);
	for (try = 0; try < EVE_PROOF_TRIES && slow; try++)
		slow = eve_proof_frame_is_late(dlist);

	/* If an empty frame seems late too, the layer is not the cause. */
	eve_dlist_blank(dlist);
	slow = slow && !eve_proof_frame_is_late(dlist);
	eve_queue_write32(queue, EVE_REG_ADAPTIVE_FRAMERATE, 0);
	eve_queue_send(queue);

	return slow;
}

/**
 * eve_lossy_prove - find out whether the chip draws our layers as we expect, and in time
 * @dlist: of a chip that has just been set up. The glass must be disabled, as
 *	the video stops for a moment. A test picture may be left on the screen.
 * @width: of the frames
 * @height: of the frames
 *
 * Only an error of the bus is left in &eve_queue.err.
 *
 * Return: the result.
 */
enum eve_proof eve_lossy_prove(struct eve_dlist *dlist, unsigned int width, unsigned int height)
{
	const struct star_frame frame = {
		.pixels = dlist->ram->mirror,
		.width = EVE_PROOF_SIDE,
		.height = EVE_PROOF_SIDE / 2,
		.cpp = sizeof(u32),
	};
	struct eve_queue *queue = dlist->ram->queue;
	bool right = false;
	unsigned int try;

	eve_dlist_take_over(dlist);
	eve_fifo_init(queue);
	if (eve_queue_clear_stall(queue))
		return EVE_PROOF_WRONG;

	for (try = 0; try < EVE_PROOF_TRIES && !right && !queue->err; try++)
		right = eve_proof_passes(dlist, &frame);

	/* A snapshot that hangs keeps the video suspended, and the pixel clock is still off. */
	if (eve_queue_clear_stall(queue)) {
		eve_queue_write32(queue, EVE_REG_PCLK, queue->pclk);
		eve_fifo_restart(queue);
	}
	queue->in_step = !eve_queue_clear_stall(queue);

	if (!right)
		return EVE_PROOF_WRONG;

	return eve_proof_is_slow(dlist, width, height) ? EVE_PROOF_SLOW : EVE_PROOF_PASSED;
}
