// SPDX-License-Identifier: GPL-2.0-only
/*
 * No datasheet gives the order of ASTC blocks in RAM_G, and the chip's decoder
 * cannot be seen at work. So the chip is given a bitmap with a block of each mode
 * that the encoder uses, draws it as it would a frame, and takes a snapshot.
 */

#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "../eve-regs.h"
#include "eve-astc-proof.h"
#include "eve-astc.h"
#include "eve-bus-burst.h"
#include "eve-bus-fifo.h"
#include "eve-check-astc.h"

/* Nothing else is written here before the next list is shown. */
#define EVE_PROOF_BITMAP	EVE_STAGE
#define EVE_PROOF_SNAPSHOT	(EVE_STAGE + EVE_STAGE_HALF)
/* One flipped bit must not decide the result. */
#define EVE_PROOF_TRIES		2

/* Write the bitmap, and leave the XRGB8888 pixels that it should give in @frame. */
static void eve_proof_write(struct eve_queue *queue, const struct star_frame *frame)
{
	unsigned int columns = eve_astc_blocks(frame->width), i, y;
	u8 block[EVE_ASTC_BLOCK_BYTES];
	u32 pixels[EVE_ASTC_PIXELS];

	for (i = 0; i < columns * eve_astc_blocks(frame->height); i++) {
		unsigned int column = i % columns, row = i / columns, top = row * EVE_ASTC_SIDE;

		eve_astc_proof_block(i % EVE_ASTC_PROOF_BLOCKS, block, pixels);
		eve_queue_write(queue, EVE_PROOF_BITMAP + eve_astc_block_offset(frame, column, row),
				block, sizeof(block));
		for (y = 0; y < EVE_ASTC_SIDE; y++)
			memcpy(star_frame_at(frame, column * EVE_ASTC_SIDE, top + y),
			       pixels + y * EVE_ASTC_SIDE, EVE_ASTC_SIDE * sizeof(*pixels));
	}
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

	if (dlist->covered)
		eve_dlist_blank(dlist);
	eve_dlist_resize(dlist, frame->width, frame->height, 1);
	eve_proof_write(queue, frame);
	eve_dlist_show_astc(dlist, EVE_PROOF_BITMAP);
	eve_dlist_wait_swap(dlist);
	eve_proof_snapshot(queue, width, height);

	for (y = 0; y < height; y++)
		if (!eve_proof_row_is_right(dlist, frame, y, width))
			return false;

	return !queue->err;
}

/**
 * eve_prove_astc - find out whether the chip draws our blocks as we expect
 * @dlist: of a chip that has just been set up. The glass must be disabled, as
 *	the video stops for a moment. The test picture is left on the screen.
 * @width: of the frames. An odd number of blocks is laid out in another way.
 * @height: likewise
 *
 * Only an error of the bus is left in &eve_queue.err.
 *
 * Return: true if it does.
 */
bool eve_prove_astc(struct eve_dlist *dlist, unsigned int width, unsigned int height)
{
	const struct star_frame frame = {
		.pixels = dlist->ram->mirror,
		.width = EVE_PROOF_SIDE - eve_astc_blocks(width) % 2 * EVE_ASTC_SIDE,
		.height = EVE_PROOF_SIDE / 2 - eve_astc_blocks(height) % 2 * EVE_ASTC_SIDE,
		.cpp = sizeof(u32),
	};
	struct eve_queue *queue = dlist->ram->queue;
	bool proven = false;
	unsigned int try;

	eve_dlist_take_over(dlist);
	eve_fifo_init(queue);
	if (eve_queue_clear_stall(queue))
		return false;

	for (try = 0; try < EVE_PROOF_TRIES && !proven && !queue->err; try++)
		proven = eve_proof_passes(dlist, &frame);

	/* A snapshot that hangs keeps the video suspended, and the pixel clock is still off. */
	if (eve_queue_clear_stall(queue)) {
		eve_queue_write32(queue, EVE_REG_PCLK, queue->pclk);
		eve_fifo_restart(queue);
	}
	queue->in_step = !eve_queue_clear_stall(queue);

	return proven;
}
