// SPDX-License-Identifier: GPL-2.0-only
/*
 * The display list draws the picture as strips of rows, each from anywhere in
 * RAM_G, or as one ASTC bitmap.
 *
 * A picture that lies on its side is kept upright in RAM_G and turned by the
 * list, so that it too scrolls by whole rows.
 */

#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <asm/byteorder.h>

#include "../eve-regs.h"
#include "eve-astc.h"
#include "eve-frame-dlist.h"

/* In the half-size mode, one buffer is shown, one awaits its swap and one is drawn. */
#define EVE_HALF_BUFFERS	3
/* A swap that still reads as pending this many frames late is taken to be misread. */
#define EVE_SWAP_LATE_FRAMES	3
/* No line takes longer than this. */
#define EVE_LINE_NS		(500 * NSEC_PER_USEC)
#define EVE_SWAP_POLL_US	500

static u32 eve_dlist_pending_swap(struct eve_queue *queue)
{
	u8 value;

	eve_queue_read(queue, EVE_REG_DLSWAP, &value, sizeof(value));

	return value & (EVE_DLSWAP_LINE | EVE_DLSWAP_FRAME);
}

/* Whether the swap is over. One read is believed only if the clock agrees with it. */
static bool eve_dlist_swapped(struct eve_dlist *dlist, u64 now)
{
	struct eve_queue *queue = dlist->ram->queue;
	unsigned int try;

	if (now >= dlist->swap_due)
		return queue->no_reads || !eve_dlist_pending_swap(queue);
	if (queue->no_reads || !dlist->swap_seen)
		return false;

	for (try = 0; try < EVE_READ_TRIES; try++)
		if (eve_dlist_pending_swap(queue))
			return false;

	return true;
}

/* RAM_DL must not be written until the chip has switched to the last list. */
void eve_dlist_wait_swap(struct eve_dlist *dlist)
{
	struct eve_queue *queue = dlist->ram->queue;
	struct eve_io *io = queue->io;

	while (dlist->swapping && !queue->err) {
		u64 now = io->ops->now(io);

		if (eve_dlist_swapped(dlist, now)) {
			dlist->swapping = false;
		} else if (now > dlist->swap_due + EVE_SWAP_LATE_FRAMES * dlist->frame_ns) {
			io->found[EVE_UNREADABLE]++;
			dlist->swapping = false;
		} else {
			io->ops->sleep(io, EVE_SWAP_POLL_US);
		}
	}
}

static void eve_dlist_expect_swap(struct eve_dlist *dlist, u32 when)
{
	struct eve_queue *queue = dlist->ram->queue;
	bool frame = when == EVE_DLSWAP_FRAME;

	dlist->swapping = true;
	dlist->swap_due = queue->io->ops->now(queue->io) + (frame ? dlist->frame_ns : EVE_LINE_NS);
	dlist->swap_seen = frame && !queue->no_reads && eve_dlist_pending_swap(queue) == when;
}

static void eve_dlist_swap(struct eve_dlist *dlist, __le32 *end, u32 when)
{
	struct eve_queue *queue = dlist->ram->queue;

	*end++ = cpu_to_le32(EVE_DL_DISPLAY);
	eve_dlist_wait_swap(dlist);
	eve_queue_write(queue, EVE_RAM_DL, dlist->list, (end - dlist->list) * sizeof(*end));
	eve_queue_write32(queue, EVE_REG_DLSWAP, when);
	eve_queue_send(queue);
	eve_dlist_expect_swap(dlist, when);
}

/* Forget what the chip shows, and allow for a list that is still on its way. */
void eve_dlist_take_over(struct eve_dlist *dlist)
{
	dlist->width = 0;
	dlist->active = false;
	dlist->covered = false;
	eve_dlist_expect_swap(dlist, EVE_DLSWAP_FRAME);
}

/* Show black, and so free all of RAM_G. */
void eve_dlist_blank(struct eve_dlist *dlist)
{
	eve_dlist_take_over(dlist);
	dlist->list[0] = cpu_to_le32(EVE_DL_CLEAR);
	eve_dlist_swap(dlist, dlist->list + 1, EVE_DLSWAP_FRAME);
	eve_dlist_wait_swap(dlist);
}

/* Lay RAM_G out for frames of a new size. */
void eve_dlist_resize(struct eve_dlist *dlist, unsigned int width, unsigned int height,
		      unsigned int scale)
{
	unsigned int y;

	if (dlist->active)
		eve_dlist_blank(dlist);

	dlist->width = width;
	dlist->height = height;
	dlist->scale = scale;
	dlist->cursor = 0;
	for (y = 0; y < height; y++) {
		dlist->shown[y] = y;
		dlist->next[y] = y;
	}
	memset(dlist->in_use, 0, sizeof(dlist->in_use));

	if (scale == 1)
		eve_ram_layout(dlist->ram, width, height, 2 * height);
	else
		eve_ram_layout(dlist->ram, width, EVE_HALF_BUFFERS * height,
			       EVE_HALF_BUFFERS * height);
}

/* The row after the end of the strip that starts at row @y. */
unsigned int eve_dlist_strip_end(const struct eve_dlist *dlist, unsigned int y)
{
	while (++y < dlist->height && dlist->next[y] == dlist->next[y - 1] + 1)
		;

	return y;
}

/*
 * Where a backward axis of @size pixels starts. Whether the chip maps a pixel's
 * corner or its centre is not known; this is right for both, at either scale.
 */
static u32 eve_dlist_far_edge(unsigned int size)
{
	return size * 256 - 32;
}

/* Start a list of bitmaps, which are scaled and turned. */
static __le32 *eve_dlist_emit_start(struct eve_dlist *dlist)
{
	int step = 256 / dlist->scale;
	__le32 *word = dlist->list;

	*word++ = cpu_to_le32(EVE_DL_CLEAR);
	*word++ = cpu_to_le32(EVE_DL_VERTEX_FORMAT(0));
	*word++ = cpu_to_le32(EVE_DL_TRANSFORM_A(dlist->rotation ? 0 : step));
	*word++ = cpu_to_le32(EVE_DL_TRANSFORM_E(dlist->rotation ? 0 : step));
	if (dlist->rotation == 270) {
		*word++ = cpu_to_le32(EVE_DL_TRANSFORM_C(eve_dlist_far_edge(dlist->width)));
		step = -step;
	}
	if (dlist->rotation) {
		*word++ = cpu_to_le32(EVE_DL_TRANSFORM_B(step));
		*word++ = cpu_to_le32(EVE_DL_TRANSFORM_D(-step));
	}
	*word++ = cpu_to_le32(EVE_DL_BEGIN_BITMAPS);

	return word;
}

/* Draw the bitmap at @address as the rows from @y1 to before @y2. */
static __le32 *eve_dlist_emit_strip(const struct eve_dlist *dlist, __le32 *word, u32 address,
				    unsigned int y1, unsigned int y2)
{
	unsigned int width = dlist->width * dlist->scale, height = (y2 - y1) * dlist->scale;
	u32 vertex = EVE_DL_VERTEX2F(0, y1 * dlist->scale);

	if (dlist->rotation == 90) {
		*word++ = cpu_to_le32(EVE_DL_TRANSFORM_F(eve_dlist_far_edge(y2 - y1)));
		y1 = dlist->height - y2;
	}
	if (dlist->rotation) {
		vertex = EVE_DL_VERTEX2F(y1 * dlist->scale, 0);
		swap(width, height);
	}

	*word++ = cpu_to_le32(EVE_DL_BITMAP_SOURCE(address));
	*word++ = cpu_to_le32(EVE_DL_SIZE(width, height));
	*word++ = cpu_to_le32(EVE_DL_SIZE_H(width, height));
	*word++ = cpu_to_le32(vertex);

	return word;
}

/* Whether any row of the next frame has another slot than in the last. */
bool eve_dlist_rows_moved(const struct eve_dlist *dlist)
{
	return memcmp(dlist->shown, dlist->next, dlist->height * sizeof(*dlist->next));
}

/*
 * A swap in mid-frame may show, so it is used only where it must be: at full
 * size, when rows have changed slots and visible ones are written next.
 */
static u32 eve_dlist_swap_time(const struct eve_dlist *dlist)
{
	if (dlist->scale > 1 || !dlist->active || dlist->covered || !eve_dlist_rows_moved(dlist))
		return EVE_DLSWAP_FRAME;

	return EVE_DLSWAP_LINE;
}

/* Send a list that shows @dlist->next. This also replaces a list that was corrupted. */
void eve_dlist_show(struct eve_dlist *dlist)
{
	unsigned int stride = dlist->ram->stride, y, end;
	struct eve_io *io = dlist->ram->queue->io;
	__le32 *word = eve_dlist_emit_start(dlist);

	*word++ = cpu_to_le32(EVE_DL_LAYOUT(EVE_FORMAT_RGB565, stride, dlist->height));
	*word++ = cpu_to_le32(EVE_DL_LAYOUT_H(stride, dlist->height));
	for (y = 0; y < dlist->height; y = end) {
		u32 address = eve_ram_address(dlist->ram, dlist->next[y], 0);

		end = eve_dlist_strip_end(dlist, y);
		word = eve_dlist_emit_strip(dlist, word, address, y, end);
	}
	*word++ = cpu_to_le32(EVE_DL_END);

	eve_dlist_swap(dlist, word, eve_dlist_swap_time(dlist));
	/* The backlight comes on after the first picture, and an exact one is reported done. */
	if (!dlist->active || dlist->covered)
		eve_dlist_wait_swap(dlist);

	memcpy(dlist->shown, dlist->next, dlist->height * sizeof(*dlist->next));
	memset(dlist->in_use, 0, dlist->ram->count);
	for (y = 0; y < dlist->height; y++)
		dlist->in_use[dlist->shown[y]] = true;
	dlist->active = true;
	dlist->covered = false;
	dlist->sent_at = io->ops->now(io);
}

/* Send a list that shows an ASTC bitmap of the frame's size, from the next scan on. */
void eve_dlist_show_astc(struct eve_dlist *dlist, u32 address)
{
	unsigned int stride = eve_astc_blocks(dlist->width) * EVE_ASTC_BLOCK_BYTES;
	unsigned int rows = eve_astc_blocks(dlist->height);
	__le32 *word = eve_dlist_emit_start(dlist);

	*word++ = cpu_to_le32(EVE_DL_LAYOUT(EVE_FORMAT_EXTENDED, stride, rows));
	*word++ = cpu_to_le32(EVE_DL_LAYOUT_H(stride, rows));
	*word++ = cpu_to_le32(EVE_DL_EXT_FORMAT(EVE_FORMAT_ASTC_8X8));
	word = eve_dlist_emit_strip(dlist, word, address, 0, dlist->height);
	*word++ = cpu_to_le32(EVE_DL_END);

	eve_dlist_swap(dlist, word, EVE_DLSWAP_FRAME);
	dlist->covered = true;
}
