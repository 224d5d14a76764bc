// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sends the pieces of the layer that have changed. Each goes to a slot that is
 * out of sight, as if its bytes were a row of pixels, and one new list shows them
 * all. So the layer does not tear, what a slot already holds is not sent, blocks
 * that repeat are copied, and the checks find damage. The mirror is the only
 * record of a piece's bytes.
 *
 * Pieces take spare slots. A large panel has too few for two whole layers, so
 * they may also borrow the slots of rows that the layer hides.
 */

#include <linux/errno.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "../bus/eve-bus.h"
#include "eve-lossy.h"

/* About this many tiles are on the wire while as many again are encoded. */
#define EVE_GROUP_TILES		150
/* The bus is idle while the first group is encoded, so groups start this small. */
#define EVE_FIRST_GROUP_TILES	50
/* Fewer tiles than this say more about a frame's overhead than about the tiles. */
#define EVE_TELLING_TILES	32
/* Copies that save less than one byte for this many written are left out of some frames. */
#define EVE_COPY_SHARE		5
#define EVE_PLAIN_FRAMES	7

/* A block of one colour, with an alpha of 0. */
const u8 eve_transparent_block[] = { 0xfc, 0xfd, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff };

/**
 * struct eve_sending - how far a layer has been sent
 * @source: the frame; NULL to move only the pieces that are in borrowed slots
 * @number: the next piece to look at
 * @count: the length of &eve_lossy.group
 * @encoded: the tiles that were encoded so far
 */
struct eve_sending {
	const struct star_frame *source;
	unsigned int number;
	unsigned int count;
	unsigned int encoded;
};

/* The tiles of a piece: @count of them, from @column in @band. @first is the index of that one. */
struct eve_piece_tiles {
	unsigned int band;
	unsigned int column;
	unsigned int first;
	unsigned int count;
};

static struct eve_piece_tiles eve_piece_tiles(const struct eve_grid *grid, unsigned int number)
{
	unsigned int band = number / grid->across;
	unsigned int column = number % grid->across * grid->piece_tiles;

	return (struct eve_piece_tiles){ band, column, band * grid->columns + column,
					 min(grid->piece_tiles, grid->columns - column) };
}

/* The mask of a tile's blocks that lie within the frame. */
static u8 eve_lossy_blocks_in_frame(const struct eve_dlist *dlist, unsigned int column,
				    unsigned int band)
{
	bool right = column * EVE_LAYER_TILE + EVE_ASTC_SIDE < dlist->width;
	bool lower = band * EVE_LAYER_TILE + EVE_ASTC_SIDE < dlist->height;

	return eve_block_bit(0, 0) | eve_block_bit(right * EVE_ASTC_SIDE, 0) |
	       eve_block_bit(0, lower * EVE_ASTC_SIDE) |
	       eve_block_bit(right * EVE_ASTC_SIDE, lower * EVE_ASTC_SIDE);
}

/* A piece as its tiles call for it, without a slot. */
struct eve_piece eve_lossy_wanted_piece(const struct eve_lossy *lossy, unsigned int number)
{
	struct eve_piece_tiles at = eve_piece_tiles(eve_lossy_grid(lossy), number);
	const struct eve_tile *tiles = lossy->tiles + at.first;
	u8 inner = eve_lossy_blocks_in_frame(lossy->draw->dlist, 0, at.band);
	u8 last = eve_lossy_blocks_in_frame(lossy->draw->dlist, at.column + at.count - 1, at.band);
	u8 any = tiles[at.count - 1].lossy, missing = any ^ last;
	unsigned int i;

	for (i = 0; i < at.count - 1; i++) {
		any |= tiles[i].lossy;
		missing |= tiles[i].lossy ^ inner;
	}

	return (struct eve_piece){ .drawn = any, .opaque = !missing };
}

/*
 * Where entry @index of the group is built, with margins to fill its slot on either
 * side. The mirror has room for that, as it does not follow the chip's staging area.
 */
static u8 *eve_lossy_staged(struct eve_lossy *lossy, unsigned int index)
{
	const struct eve_ram *ram = lossy->draw->dlist->ram;

	return ram->mirror + EVE_STAGE + index * (ram->stride + EVE_ASTC_ALIGN) + EVE_ASTC_ALIGN;
}

static void eve_lossy_clear_blocks(u8 *out, unsigned int mask)
{
	for (; mask; mask >>= 1, out += EVE_ASTC_BLOCK_BYTES)
		if (mask & 1)
			memcpy(out, eve_transparent_block, EVE_ASTC_BLOCK_BYTES);
}

/* Start a piece with the bytes that it has in the list that was last sent. */
static void eve_lossy_stage_old(struct eve_lossy *lossy, unsigned int number, u8 *out)
{
	const struct eve_dlist *dlist = lossy->draw->dlist;
	struct eve_piece old = dlist->layer.pieces[number];
	unsigned int tiles = dlist->grid.piece_tiles, i;
	size_t size = tiles * EVE_ASTC_TILE_BYTES;

	memset(out - EVE_ASTC_ALIGN, 0, EVE_ASTC_ALIGN);
	memset(out + size, 0, dlist->ram->stride - size);
	if (old.drawn)
		memcpy(out, dlist->ram->mirror + eve_piece_address(dlist, old.slot), size);
	else
		for (i = 0; i < tiles; i++)
			eve_lossy_clear_blocks(out + i * EVE_ASTC_TILE_BYTES, EVE_ALL_BLOCKS);
}

/* Bring the changed tiles of a piece up to date. Returns how many were encoded. */
static unsigned int eve_lossy_encode(struct eve_lossy *lossy, const struct star_frame *source,
				     unsigned int number, u8 *out)
{
	struct eve_piece_tiles at = eve_piece_tiles(eve_lossy_grid(lossy), number);
	struct eve_tile *tiles = lossy->tiles + at.first;
	unsigned int encoded = 0, i, end;

	for (i = 0; i < at.count; i = end + 1) {
		for (end = i; end < at.count && tiles[end].encode; end++)
			;
		if (end > i)
			eve_astc_encode_tiles(&lossy->astc, source, at.column + i, end - i, at.band,
					      out + i * EVE_ASTC_TILE_BYTES);
		encoded += end - i;
	}

	for (i = 0; i < at.count; i++)
		if (tiles[i].encode || tiles[i].clear)
			eve_lossy_clear_blocks(out + i * EVE_ASTC_TILE_BYTES,
					       tiles[i].lossy ^ EVE_ALL_BLOCKS);

	return encoded;
}

static bool eve_lossy_needs_sending(const struct eve_lossy *lossy,
				    const struct eve_sending *sending)
{
	struct eve_piece_tiles at = eve_piece_tiles(eve_lossy_grid(lossy), sending->number);
	struct eve_piece piece = lossy->next.pieces[sending->number];
	const struct eve_dlist *dlist = lossy->draw->dlist;
	unsigned int i;

	if (!sending->source)
		return piece.drawn && dlist->in_use[piece.slot];
	if (piece.drawn && !dlist->ram->slots[piece.slot].valid)
		return true;

	for (i = at.first; i < at.first + at.count; i++)
		if (lossy->tiles[i].encode || (lossy->tiles[i].clear && piece.drawn))
			return true;

	return false;
}

/* Make the next pieces ready, until about @tiles have been encoded or the stage is full. */
static void eve_lossy_stage_group(struct eve_lossy *lossy, struct eve_sending *sending,
				  unsigned int tiles)
{
	const struct eve_dlist *dlist = lossy->draw->dlist;
	unsigned int most = (EVE_RAM_G_SIZE - EVE_STAGE) / (dlist->ram->stride + EVE_ASTC_ALIGN);
	unsigned int goal = sending->encoded + tiles;

	sending->count = 0;
	for (; sending->number < eve_grid_pieces(&dlist->grid); sending->number++) {
		u8 *out;

		if (sending->count == min(most, EVE_GROUP_PIECES) || sending->encoded >= goal)
			break;
		if (!eve_lossy_needs_sending(lossy, sending))
			continue;

		out = eve_lossy_staged(lossy, sending->count);
		eve_lossy_stage_old(lossy, sending->number, out);
		if (sending->source)
			sending->encoded += eve_lossy_encode(lossy, sending->source,
							     sending->number, out);
		lossy->group[sending->count++] = sending->number;
	}
}

/* The first free slot. A piece then mostly finds its own bytes there, from an earlier frame. */
static int eve_lossy_find_spare(const struct eve_dlist *dlist)
{
	u8 held = dlist->swapping ? EVE_HELD | EVE_HELD_UNTIL_SWAP : EVE_HELD;
	unsigned int slot;

	for (slot = 0; slot < dlist->ram->count; slot++)
		if (!dlist->in_use[slot] && !(dlist->held[slot] & held))
			return slot;

	return -ENOSPC;
}

/* The slot of a row that is out of sight, and none of whose pixels are kept up. */
static int eve_lossy_find_hidden(const struct eve_lossy *lossy)
{
	const struct eve_dlist *dlist = lossy->draw->dlist;
	unsigned int columns = dlist->grid.columns, y;

	for (y = 0; y < dlist->height; y++) {
		unsigned int band = y / EVE_LAYER_TILE;

		if (!(dlist->held[dlist->shown[y]] & EVE_HELD) && eve_dlist_hides(dlist, band) &&
		    !memchr(lossy->outdated + band * columns, 0, columns))
			return dlist->shown[y];
	}

	return -ENOSPC;
}

static void eve_lossy_show(struct eve_lossy *lossy)
{
	struct eve_dlist *dlist = lossy->draw->dlist;

	eve_write_flush(&lossy->draw->writer);
	eve_fifo_drain(dlist->ram->queue);
	if (dlist->ram->queue->err)
		return;

	dlist->layer = lossy->next;
	eve_dlist_show(dlist);
}

/* Find a slot for a piece, by the means that costs least. Fails only after an error. */
static int eve_lossy_find_slot(struct eve_lossy *lossy, bool may_borrow)
{
	struct eve_dlist *dlist = lossy->draw->dlist;
	int slot = eve_lossy_find_spare(dlist);

	if (slot >= 0)
		return slot;

	eve_dlist_wait_swap(dlist);
	slot = eve_lossy_find_spare(dlist);
	if (slot < 0 && may_borrow)
		slot = eve_lossy_find_hidden(lossy);
	if (slot >= 0)
		return slot;

	/* Showing a part of the frame tears for a scan, but frees the slots that it replaces. */
	eve_lossy_show(lossy);
	eve_dlist_wait_swap(dlist);

	return eve_lossy_find_spare(dlist);
}

/* Offer the planner the bytes of another piece. */
static void eve_lossy_offer(struct eve_draw *draw, unsigned int slot, struct eve_piece other)
{
	int distance = eve_piece_margin(draw->dlist, other.slot) -
		       eve_piece_margin(draw->dlist, slot);

	if (other.drawn)
		eve_plan_offer_copy(&draw->plan, other.slot, distance / 2);
}

/* Queue copies from the piece's last bytes, and from the last piece above it that was written. */
static void eve_lossy_plan(struct eve_lossy *lossy, unsigned int number, unsigned int slot,
			   const u8 *want)
{
	struct eve_draw *draw = lossy->draw;
	struct eve_dlist *dlist = draw->dlist;
	struct star_span all = { 0, dlist->width };
	int above = number;

	if (!dlist->ram->slots[slot].valid)
		eve_ram_invert_mirror(dlist->ram, slot, want);
	if (!draw->planned || dlist->ram->slots[slot].corrupt ||
	    !eve_plan_begin(&draw->plan, slot, want, all, EVE_WEIGHT_ONE))
		return;

	eve_lossy_offer(draw, slot, dlist->layer.pieces[number]);
	while (above >= (int)lossy->group[0])
		above -= dlist->grid.across;
	if (above >= 0)
		eve_lossy_offer(draw, slot, lossy->next.pieces[above]);
	eve_plan_commit(&draw->plan);
}

/* Write the group's entries from @first to before @end to their @slots. */
static void eve_lossy_write(struct eve_lossy *lossy, const struct eve_sending *sending,
			    const u16 *slots, unsigned int first, unsigned int end)
{
	struct eve_dlist *dlist = lossy->draw->dlist;
	unsigned int i;

	for (i = first; i < end; i++) {
		struct eve_piece *piece = &lossy->next.pieces[lossy->group[i]];

		eve_write_row(&lossy->draw->writer, slots[i],
			      eve_lossy_staged(lossy, i) - eve_piece_margin(dlist, slots[i]),
			      (struct star_span){ 0, dlist->width });
		if (sending->source)
			*piece = eve_lossy_wanted_piece(lossy, lossy->group[i]);
		piece->slot = slots[i];
	}
	eve_write_flush(&lossy->draw->writer);
}

/* Queue all copies of a group before its writes, so that those wait for the chip only once. */
static void eve_lossy_queue_group(struct eve_lossy *lossy, const struct eve_sending *sending)
{
	struct eve_dlist *dlist = lossy->draw->dlist;
	unsigned int written = 0, i;
	u16 slots[EVE_GROUP_PIECES];

	for (i = 0; i < sending->count; i++) {
		int slot = eve_lossy_find_spare(dlist);

		if (slot < 0) {
			eve_lossy_write(lossy, sending, slots, written, i);
			written = i;
			slot = eve_lossy_find_slot(lossy, sending->source);
		}
		if (slot < 0) {
			eve_queue_fail(dlist->ram->queue, slot, "no room for a lossy frame");
			return;
		}

		slots[i] = slot;
		dlist->held[slot] |= EVE_HELD;
		eve_lossy_plan(lossy, lossy->group[i], slot,
			       eve_lossy_staged(lossy, i) - eve_piece_margin(dlist, slot));
	}
	eve_lossy_write(lossy, sending, slots, written, i);
}

/* Send each group while the next is encoded and queued. */
static void eve_lossy_send_pieces(struct eve_lossy *lossy, struct eve_sending *sending,
				  unsigned int savings)
{
	struct eve_queue *queue = eve_lossy_queue(lossy);
	unsigned int tiles = EVE_FIRST_GROUP_TILES;

	eve_draw_begin(lossy->draw, savings & EVE_SAVE_COPIES);
	eve_lossy_stage_group(lossy, sending, tiles);
	while (sending->count && !queue->err) {
		eve_lossy_queue_group(lossy, sending);

		tiles = min(2 * tiles, EVE_GROUP_TILES);
		eve_queue_start_send(queue);
		eve_lossy_stage_group(lossy, sending, tiles);
	}
	eve_queue_send(queue);
}

/**
 * eve_lossy_give_back - move the pieces out of the slots that they have borrowed
 * @lossy: the state
 * @savings: the EVE_SAVE_* flags of what may be used
 *
 * Afterwards any row of the exact picture may be drawn.
 */
void eve_lossy_give_back(struct eve_lossy *lossy, unsigned int savings)
{
	struct eve_sending sending = {};

	lossy->next = lossy->draw->dlist->layer;
	eve_lossy_send_pieces(lossy, &sending, savings);
	eve_lossy_show(lossy);
	eve_dlist_wait_swap(lossy->draw->dlist);
}

/* Believe a fast frame at once. A slow one may have met a busy CPU. */
static void eve_lossy_note_time(struct eve_lossy *lossy, unsigned int tiles, u64 start, u64 end)
{
	u32 ns = min_t(u64, div_u64(end - start, tiles), NSEC_PER_SEC);

	if (lossy->tile_ns && ns > lossy->tile_ns)
		ns = lossy->tile_ns + (ns - lossy->tile_ns) / 8;
	lossy->tile_ns = ns;
	lossy->timed_at = end;
}

/*
 * Send the pieces, with copies if those have lately been worth it. They make the
 * CPU wait for the bus and the bus for the chip, so they must save a good share.
 */
static void eve_lossy_send_frame(struct eve_lossy *lossy, struct eve_sending *sending,
				 unsigned int savings)
{
	const u64 *stats = eve_lossy_queue(lossy)->io->stats;
	u64 copied = stats[EVE_STAT_COPIED], written = stats[EVE_STAT_PIXEL_BYTES];

	if (lossy->plain_frames) {
		lossy->plain_frames--;
		eve_lossy_send_pieces(lossy, sending, 0);
		return;
	}

	eve_lossy_send_pieces(lossy, sending, savings);
	copied = (stats[EVE_STAT_COPIED] - copied) * 2;
	if (copied * EVE_COPY_SHARE < stats[EVE_STAT_PIXEL_BYTES] - written)
		lossy->plain_frames = EVE_PLAIN_FRAMES;
}

/**
 * eve_lossy_send - make the layer what its tiles call for
 * @lossy: the state
 * @source: the frame
 * @savings: the EVE_SAVE_* flags of what may be used
 *
 * An error is left in &eve_queue.err.
 */
void eve_lossy_send(struct eve_lossy *lossy, const struct star_frame *source,
		    unsigned int savings)
{
	struct eve_sending sending = { .source = source };
	struct eve_dlist *dlist = lossy->draw->dlist;
	struct eve_queue *queue = dlist->ram->queue;
	u64 start = queue->io->ops->now(queue->io);
	unsigned int i;

	lossy->next = dlist->layer;
	for (i = 0; i < eve_grid_pieces(&dlist->grid); i++)
		if (lossy->next.pieces[i].drawn && !eve_lossy_wanted_piece(lossy, i).drawn)
			lossy->next.pieces[i] = (struct eve_piece){};

	eve_lossy_send_frame(lossy, &sending, savings);
	if (sending.encoded >= EVE_TELLING_TILES && !queue->err)
		eve_lossy_note_time(lossy, sending.encoded, start, queue->io->ops->now(queue->io));
	if (memcmp(&lossy->next, &dlist->layer, sizeof(lossy->next)))
		eve_lossy_show(lossy);

	queue->io->stats[EVE_STAT_LOSSY_FRAMES] += sending.encoded && !queue->err;
}
