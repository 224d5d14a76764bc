// SPDX-License-Identifier: GPL-2.0-only
/*
 * The display list draws the picture as strips of rows, each from anywhere in
 * RAM_G. Over them it draws the pieces of the layer, if there is one.
 *
 * A picture that lies on its side is kept upright in RAM_G and turned by the
 * list, so that it too scrolls by whole rows.
 */

#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <asm/byteorder.h>

#include "../../eve-regs.h"
#include "eve-frame-dlist.h"

/* In the half-size mode, one buffer is shown, one awaits its swap and one is drawn. */
#define EVE_HALF_BUFFERS	3
/* A swap that still reads as pending this many frames late is taken to be misread. */
#define EVE_SWAP_LATE_FRAMES	3
/* No line takes longer than this. */
#define EVE_LINE_NS		(500 * NSEC_PER_USEC)
#define EVE_SWAP_POLL_US	500

/* A slot holds as many whole tiles as fit behind an aligned address. */
struct eve_grid eve_grid_for(unsigned int width, unsigned int height)
{
	unsigned int stride = width * 2, alignment = min(stride & -stride, EVE_ASTC_ALIGN);
	unsigned int most = (stride + alignment) / EVE_LAYER_TILE_BYTES;
	struct eve_grid grid = {
		.width = width,
		.height = height,
		.columns = DIV_ROUND_UP(width, EVE_LAYER_TILE),
		.bands = DIV_ROUND_UP(height, EVE_LAYER_TILE),
	};

	grid.across = DIV_ROUND_UP(grid.columns, max(most, 2U) - 1);
	grid.piece_tiles = DIV_ROUND_UP(grid.columns, grid.across);

	return grid;
}

/*
 * The system clocks that the slowest line takes are the base, and a share for each
 * band. No rates are published but one clock a word and 16 exact pixels a clock.
 * Demos show that ASTC takes at most 2/3 of a clock a pixel. A line of a turned
 * picture crosses all bands, and is allowed a clock more for each pixel's read.
 */
unsigned int eve_grid_base_clocks(const struct eve_grid *grid, bool turned, unsigned int strips)
{
	unsigned int clocks = EVE_FIXED_WORDS + strips * EVE_STRIP_WORDS;

	if (turned)
		return clocks + grid->bands * EVE_LAYER_TILE;

	return clocks + grid->columns +
	       grid->across * DIV_ROUND_UP(grid->piece_tiles * EVE_LAYER_TILE * 2, 3);
}

/* For a band with this many pieces. The rows under an opaque one are not drawn. */
unsigned int eve_grid_band_clocks(const struct eve_grid *grid, bool turned, unsigned int pieces,
				  bool opaque)
{
	unsigned int clocks = pieces * EVE_PIECE_WORDS;

	if (turned && pieces)
		clocks += DIV_ROUND_UP(EVE_LAYER_TILE * 2, 3) + (opaque ? 0 : EVE_LAYER_TILE);

	return clocks;
}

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

/*
 * A swap is overdue. While the video runs it must have happened, and the reads are
 * wrong. Otherwise a fault of the co-processor has probably stopped the pixel clock.
 * The checks find that fault, and any other reason.
 */
static void eve_dlist_explain_late_swap(struct eve_dlist *dlist)
{
	struct eve_queue *queue = dlist->ram->queue;
	u32 frames = eve_queue_read32(queue, EVE_REG_FRAMES);
	u32 pending;

	if (!(u8)eve_queue_read32(queue, EVE_REG_PCLK)) {
		eve_queue_write32(queue, EVE_REG_PCLK, queue->pclk);
		eve_queue_send(queue);
	}
	queue->io->ops->sleep(queue->io, dlist->frame_ns / NSEC_PER_USEC);

	/* Only an idle line shows both kinds of swap at once. */
	pending = eve_dlist_pending_swap(queue);
	if (pending == (EVE_DLSWAP_LINE | EVE_DLSWAP_FRAME) ||
	    (pending && eve_queue_read32(queue, EVE_REG_FRAMES) != frames))
		queue->io->found[EVE_UNREADABLE]++;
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
			eve_dlist_explain_late_swap(dlist);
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
	dlist->most_strips = EVE_MAX_STRIPS;
	dlist->pieces = 0;
	memset(&dlist->layer, 0, sizeof(dlist->layer));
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
	memset(dlist->held, 0, sizeof(dlist->held));
	dlist->grid = eve_grid_for(width, height);

	if (scale == 1)
		eve_ram_layout(dlist->ram, width, height, 2 * height);
	else
		eve_ram_layout(dlist->ram, width, EVE_HALF_BUFFERS * height,
			       EVE_HALF_BUFFERS * height);
}

/* The row after the end of the strip that starts at row @y. */
static unsigned int eve_dlist_strip_end(const struct eve_dlist *dlist, unsigned int y)
{
	while (++y < dlist->height && dlist->next[y] == dlist->next[y - 1] + 1)
		;

	return y;
}

/* The strips of the next frame. */
unsigned int eve_dlist_strips(const struct eve_dlist *dlist)
{
	unsigned int strips = 0, y;

	for (y = 0; y < dlist->height; y = eve_dlist_strip_end(dlist, y))
		strips++;

	return strips;
}

/* Whether the layer hides all rows of a band. */
bool eve_dlist_hides(const struct eve_dlist *dlist, unsigned int band)
{
	unsigned int i;

	for (i = band * dlist->grid.across; i < (band + 1) * dlist->grid.across; i++)
		if (i >= EVE_MAX_PIECES || !dlist->layer.pieces[i].opaque)
			return false;

	return true;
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

/* Set the size of the bitmaps that follow, in pixels of the frame. */
static __le32 *eve_dlist_emit_size(const struct eve_dlist *dlist, __le32 *word, unsigned int width,
				   unsigned int height)
{
	if (dlist->rotation == 90)
		*word++ = cpu_to_le32(EVE_DL_TRANSFORM_F(eve_dlist_far_edge(height)));
	if (dlist->rotation)
		swap(width, height);

	*word++ = cpu_to_le32(EVE_DL_SIZE(width * dlist->scale, height * dlist->scale));
	*word++ = cpu_to_le32(EVE_DL_SIZE_H(width * dlist->scale, height * dlist->scale));

	return word;
}

/* Draw the bitmap at @address as this part of the frame. It may reach beyond the frame's end. */
static __le32 *eve_dlist_emit_bitmap(const struct eve_dlist *dlist, __le32 *word, u32 address,
				     int x, int y, int width, int height)
{
	int scale = dlist->scale;

	if (dlist->rotation == 90)
		y = (int)dlist->height - y - height;
	else if (dlist->rotation == 270)
		x = (int)dlist->width - x - width;
	if (dlist->rotation)
		swap(x, y);

	*word++ = cpu_to_le32(EVE_DL_BITMAP_SOURCE(address));
	*word++ = cpu_to_le32(EVE_DL_VERTEX2F(x * scale, y * scale));

	return word;
}

/* Draw the rows, but for those that the layer hides: the chip may have no time for both. */
static __le32 *eve_dlist_emit_rows(const struct eve_dlist *dlist, __le32 *word)
{
	unsigned int stride = dlist->ram->stride, y, end, band;

	*word++ = cpu_to_le32(EVE_DL_LAYOUT(EVE_FORMAT_RGB565, stride, dlist->height));
	*word++ = cpu_to_le32(EVE_DL_LAYOUT_H(stride, dlist->height));
	for (y = 0; y < dlist->height; y = end) {
		band = y / EVE_LAYER_TILE;
		if (eve_dlist_hides(dlist, band)) {
			end = (band + 1) * EVE_LAYER_TILE;
			continue;
		}

		end = eve_dlist_strip_end(dlist, y);
		while (++band * EVE_LAYER_TILE < end)
			if (eve_dlist_hides(dlist, band))
				end = band * EVE_LAYER_TILE;

		word = eve_dlist_emit_size(dlist, word, dlist->width, end - y);
		word = eve_dlist_emit_bitmap(dlist, word,
					     eve_ram_address(dlist->ram, dlist->next[y], 0), 0, y,
					     dlist->width, end - y);
	}

	return word;
}

static __le32 *eve_dlist_emit_layer(const struct eve_dlist *dlist, __le32 *word)
{
	const struct eve_grid *grid = &dlist->grid;
	unsigned int stride = grid->piece_tiles * EVE_LAYER_TILE_BYTES / 2;
	unsigned int width = grid->piece_tiles * EVE_LAYER_TILE, i;

	*word++ = cpu_to_le32(EVE_DL_LAYOUT(EVE_FORMAT_EXTENDED, stride, 2));
	*word++ = cpu_to_le32(EVE_DL_LAYOUT_H(stride, 2));
	*word++ = cpu_to_le32(EVE_DL_EXT_FORMAT(EVE_FORMAT_ASTC_8X8));
	if (dlist->rotation == 270)
		*word++ = cpu_to_le32(EVE_DL_TRANSFORM_C(eve_dlist_far_edge(width)));
	word = eve_dlist_emit_size(dlist, word, width, EVE_LAYER_TILE);

	for (i = 0; i < eve_grid_pieces(grid); i++) {
		struct eve_piece piece = dlist->layer.pieces[i];

		if (piece.drawn)
			word = eve_dlist_emit_bitmap(dlist, word,
						     eve_piece_address(dlist, piece.slot),
						     i % grid->across * width,
						     i / grid->across * EVE_LAYER_TILE, width,
						     EVE_LAYER_TILE);
	}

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
	if (dlist->scale > 1 || !dlist->active || !eve_dlist_rows_moved(dlist))
		return EVE_DLSWAP_FRAME;

	return EVE_DLSWAP_LINE;
}

/* Record which slots the list that was just sent draws, and which only the one before it. */
static void eve_dlist_note_slots(struct eve_dlist *dlist)
{
	unsigned int i;

	for (i = 0; i < dlist->ram->count; i++)
		dlist->held[i] = dlist->held[i] & EVE_HELD ? EVE_HELD_UNTIL_SWAP : 0;
	for (i = 0; i < dlist->height; i++)
		if (dlist->shown[i] != dlist->next[i])
			dlist->held[dlist->shown[i]] = EVE_HELD_UNTIL_SWAP;
	for (i = 0; i < EVE_MAX_PIECES; i++)
		if (dlist->layer.pieces[i].drawn)
			dlist->held[dlist->layer.pieces[i].slot] |= EVE_HELD;

	memcpy(dlist->shown, dlist->next, dlist->height * sizeof(*dlist->next));
	memset(dlist->in_use, 0, dlist->ram->count);
	for (i = 0; i < dlist->height; i++)
		dlist->in_use[dlist->shown[i]] = true;
}

/* Send a list that shows @dlist->next and the layer. This also replaces a corrupted list. */
void eve_dlist_show(struct eve_dlist *dlist)
{
	__le32 *word = eve_dlist_emit_rows(dlist, eve_dlist_emit_start(dlist));
	struct eve_io *io = dlist->ram->queue->io;
	unsigned int i;

	dlist->pieces = 0;
	for (i = 0; i < EVE_MAX_PIECES; i++)
		dlist->pieces += dlist->layer.pieces[i].drawn;
	if (dlist->pieces)
		word = eve_dlist_emit_layer(dlist, word);
	*word++ = cpu_to_le32(EVE_DL_END);

	eve_dlist_swap(dlist, word, eve_dlist_swap_time(dlist));
	/* The backlight comes on after the first picture. */
	if (!dlist->active)
		eve_dlist_wait_swap(dlist);

	eve_dlist_note_slots(dlist);
	dlist->active = true;
	dlist->sent_at = io->ops->now(io);
}
