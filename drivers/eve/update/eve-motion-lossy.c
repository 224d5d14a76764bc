// SPDX-License-Identifier: GPL-2.0-only
/*
 * A buffer is a run of slots, and a bitmap is sent to it as if its bytes were
 * rows of pixels. So the mirror covers it: what the buffer already holds is not
 * sent, blocks that repeat are copied, and the checks find damage.
 *
 * The first buffer lies in spare slots. The others may overwrite rows of the
 * exact picture, which is out of sight by then and is compared anew at the end.
 */

#include <linux/align.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "eve-astc.h"
#include "eve-bus-fifo.h"
#include "eve-frame-dlist.h"
#include "eve-frame-slots.h"
#include "eve-motion-lossy.h"
#include "eve-row-plan.h"
#include "eve-row-write.h"

/* About this much is on the wire while as much again is encoded. */
#define EVE_GROUP_BYTES		9600
/* A band of tiles takes this many slots, if the width is whole blocks. */
#define EVE_BAND_SLOTS		2

/* How many of a buffer's slots hold rows of the exact picture. */
static unsigned int eve_lossy_rows_under(const struct eve_lossy *lossy, unsigned int first)
{
	unsigned int rows = 0, i;

	for (i = 0; i < lossy->slots; i++)
		rows += lossy->draw->dlist->in_use[first + i];

	return rows;
}

/* Put a buffer clear of the earlier ones, and over the fewest rows. False if none fits. */
static bool eve_lossy_place(struct eve_lossy *lossy, unsigned int buffer)
{
	const struct eve_ram *ram = lossy->draw->dlist->ram;
	unsigned int least = UINT_MAX, first, rows, i;

	for (first = 0; first + lossy->slots <= ram->count && least; first++) {
		bool usable = IS_ALIGNED(eve_ram_address(ram, first, 0), EVE_ASTC_ALIGN);

		for (i = 0; i < buffer; i++)
			usable &= abs_diff(first, lossy->first[i]) >= lossy->slots;
		if (!usable)
			continue;

		rows = eve_lossy_rows_under(lossy, first);
		if (rows < least) {
			least = rows;
			lossy->first[buffer] = first;
		}
	}

	return least != UINT_MAX;
}

/**
 * eve_lossy_prepare - find room for the buffers, as motion is about to begin
 * @lossy: the state
 * @frame: a frame at full size
 *
 * Scrolling may have scattered the spare slots. The rows in the way are then
 * moved by the exact frame that the caller draws instead.
 *
 * Return: whether eve_lossy_draw() may be called.
 */
bool eve_lossy_prepare(struct eve_lossy *lossy, const struct star_frame *frame)
{
	struct eve_dlist *dlist = lossy->draw->dlist;
	const struct eve_ram *ram = dlist->ram;
	unsigned int i;

	lossy->slots = DIV_ROUND_UP(eve_astc_size(frame), ram->stride);
	if (dlist->height + lossy->slots > ram->count ||
	    lossy->slots * ram->stride > sizeof(lossy->blocks))
		return false;

	for (i = 0; i < EVE_LOSSY_BUFFERS; i++)
		if (!eve_lossy_place(lossy, i))
			return false;

	/* Spare slots stay visible until the last swap has completed. */
	eve_dlist_wait_swap(dlist);
	if (eve_lossy_rows_under(lossy, lossy->first[0])) {
		eve_slots_vacate(dlist, lossy->first[0], lossy->slots);
		return false;
	}

	lossy->frames = 0;
	lossy->shown = EVE_LOSSY_BUFFERS - 1;

	return true;
}

static bool eve_lossy_tile_changed(const struct star_update *update, unsigned int tile,
				   unsigned int band)
{
	unsigned int x = tile * EVE_ASTC_TILE_SIDE, y = band * EVE_ASTC_TILE_SIDE;
	unsigned int width = min(update->next.width - x, EVE_ASTC_TILE_SIDE);
	unsigned int end = min(y + EVE_ASTC_TILE_SIDE, update->next.height);

	for (; y < end; y++) {
		struct star_span damage = update->rows[y].damage;

		if (damage.x1 < x + width && damage.x2 > x &&
		    (update->rows[y].stale ||
		     memcmp(star_frame_at(&update->next, x, y), star_frame_at(&update->glass, x, y),
			    width * 2)))
			return true;
	}

	return false;
}

/* Bring at least the first @bytes of the bitmap up to date. */
static void eve_lossy_encode(struct eve_lossy *lossy, const struct star_update *update,
			     size_t bytes)
{
	const struct star_frame *frame = &update->next;
	unsigned int tile;

	for (; lossy->band < eve_astc_tiles(frame->height); lossy->band++) {
		if (eve_astc_tile_offset(frame, 0, lossy->band) >= bytes)
			break;

		for (tile = 0; tile < eve_astc_tiles(frame->width); tile++) {
			u8 *out = lossy->blocks + eve_astc_tile_offset(frame, tile, lossy->band);

			if (!lossy->frames || eve_lossy_tile_changed(update, tile, lossy->band))
				eve_astc_encode_tiles(&lossy->astc, frame, tile, 1, lossy->band,
						      out);
		}
	}
}

/* Queue the bitmap's slots from @start to before @end, for the buffer at slot @first. */
static void eve_lossy_queue_group(struct eve_lossy *lossy, unsigned int first, unsigned int start,
				  unsigned int end)
{
	struct eve_draw *draw = lossy->draw;
	struct eve_ram *ram = draw->dlist->ram;
	struct star_span all = { 0, draw->dlist->width };
	unsigned int i;

	for (i = start; i < end; i++) {
		const u8 *want = lossy->blocks + i * ram->stride;

		if (!ram->slots[first + i].valid)
			eve_ram_invert_mirror(ram, first + i, want);
		if (!draw->planned || ram->slots[first + i].corrupt ||
		    !eve_plan_begin(&draw->plan, first + i, want, all, EVE_WEIGHT_ONE))
			continue;

		/* The same place in the last frame, and in the last band that was written. */
		if (lossy->frames)
			eve_plan_offer_copy(&draw->plan, lossy->first[lossy->shown] + i, 0);
		if (start)
			eve_plan_offer_copy(&draw->plan,
					    first + start - EVE_BAND_SLOTS + i % EVE_BAND_SLOTS, 0);
		eve_plan_commit(&draw->plan);
	}

	for (i = start; i < end; i++)
		eve_write_row(&draw->writer, first + i, lossy->blocks + i * ram->stride, all);
	eve_write_flush(&draw->writer);
}

/**
 * eve_lossy_draw - encode a frame, send it to a hidden buffer, and show that
 * @lossy: after eve_lossy_prepare(), or the last frame of the same motion
 * @update: the frame and its damage
 * @savings: the EVE_SAVE_* flags of what may be used
 *
 * After an error, which is left in &eve_queue.err, the glass shows what it did.
 */
void eve_lossy_draw(struct eve_lossy *lossy, const struct star_update *update,
		    unsigned int savings)
{
	unsigned int buffer = (lossy->shown + 1) % EVE_LOSSY_BUFFERS, first = lossy->first[buffer];
	struct eve_dlist *dlist = lossy->draw->dlist;
	unsigned int stride = dlist->ram->stride, group, start, end;
	struct eve_queue *queue = dlist->ram->queue;

	/* The exact picture is visible until the first lossy frame's swap. */
	if (lossy->frames == 1 && eve_lossy_rows_under(lossy, first))
		eve_dlist_wait_swap(dlist);

	group = round_up(DIV_ROUND_UP(EVE_GROUP_BYTES, stride), EVE_BAND_SLOTS);
	eve_draw_begin(lossy->draw, update, savings & EVE_SAVE_COPIES);
	lossy->band = 0;
	eve_lossy_encode(lossy, update, group * stride);
	for (start = 0; start < lossy->slots && !queue->err; start = end) {
		end = min(start + group, lossy->slots);
		eve_lossy_queue_group(lossy, first, start, end);

		eve_queue_start_send(queue);
		eve_lossy_encode(lossy, update, (end + group) * stride);
		eve_queue_finish_send(queue);
	}
	eve_fifo_drain(queue);
	if (queue->err)
		return;

	eve_dlist_show_astc(dlist, eve_ram_address(dlist->ram, first, 0));
	lossy->shown = buffer;
	lossy->frames++;
	queue->stats[EVE_STAT_LOSSY_FRAMES]++;
}

/* Give every row of the exact picture a slot that is out of sight. */
void eve_lossy_make_way(struct eve_lossy *lossy)
{
	struct eve_dlist *dlist = lossy->draw->dlist;

	eve_dlist_wait_swap(dlist);
	if (!eve_slots_vacate(dlist, lossy->first[lossy->shown], lossy->slots))
		eve_slots_pack(dlist, lossy->first[lossy->shown], lossy->slots);
}
