// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chooses the slot of each row in the next frame, &eve_dlist.next. A band of
 * whole rows scrolls without a byte being moved, and the rows that come into view
 * are drawn out of sight, in spare slots.
 */

#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "eve-frame-dlist.h"
#include "eve-row-ram.h"

/* A scroll must save this many rows of writes to be worth a new list. */
#define EVE_MIN_SCROLL_ROWS	8

/* The rows from @y1 up to, but not including, @y2. */
struct eve_band {
	u16 y1;
	u16 y2;
};

/* In the half-size mode: draw the next frame in the next buffer. */
void eve_slots_flip(struct eve_dlist *dlist)
{
	unsigned int first = (dlist->shown[0] + dlist->height) % dlist->ram->count;
	unsigned int y;

	for (y = 0; y < dlist->height; y++)
		dlist->next[y] = first + y;
}

/* The bytes that scrolling row @y saves, or as a negative number costs. */
static int eve_slots_scroll_gain(const struct eve_dlist *dlist, const struct star_update *update,
				 int y, int dy)
{
	const u8 *want = star_frame_at(&update->next, 0, y);
	const u8 *have = eve_ram_row(dlist->ram, dlist->shown[y + dy]);
	struct star_span damage = update->rows[y].damage;
	int stride = dlist->ram->stride, stray = 0, at;

	if (!dlist->ram->slots[dlist->shown[y + dy]].valid)
		return -4 * stride;

	if (memcmp(want, have, stride))
		for (at = 0; at + 8 <= stride && stray <= EVE_STRAY_BYTES; at += 8)
			stray += 8 * eve_word_differs(want + at, have + at, 0);
	if (stray > EVE_STRAY_BYTES)
		return -4 * stride;

	/* Adding 1 makes unchanged blank rows join the band, which keeps the strips long. */
	return (damage.x2 - damage.x1) * 2 - stray + 1;
}

/* The run of rows with the greatest gain, if that is worth having. */
static struct eve_band eve_slots_find_band(const struct eve_dlist *dlist,
					   const struct star_update *update, int dy)
{
	int best = EVE_MIN_SCROLL_ROWS * dlist->ram->stride, sum = 0;
	int end = min_t(int, update->y2, dlist->height - dy);
	int start = max_t(int, update->y1, -dy), y;
	struct eve_band band = {};

	for (y = start; y < end; y++) {
		sum += eve_slots_scroll_gain(dlist, update, y, dy);
		if (sum < 0) {
			sum = 0;
			start = y + 1;
		} else if (sum > best) {
			best = sum;
			band = (struct eve_band){ start, y + 1 };
		}
	}

	return band;
}

/* Give free slots to @count rows from @y on, consecutive ones where possible. */
static void eve_slots_alloc(struct eve_dlist *dlist, int y, int count, int step)
{
	unsigned int slots = dlist->ram->count;

	for (; count; count--, y += step) {
		do {
			dlist->cursor = (dlist->cursor + slots + step) % slots;
		} while (dlist->in_use[dlist->cursor] || (dlist->held[dlist->cursor] & EVE_HELD));
		dlist->next[y] = dlist->cursor;
		dlist->ram->slots[dlist->cursor].valid = false;
	}
}

/* Whether the next frame has at most @most strips. If not, its rows get their old slots back. */
static bool eve_slots_fit_list(struct eve_dlist *dlist, unsigned int most)
{
	if (eve_dlist_strips(dlist) <= min(most, dlist->most_strips))
		return true;

	memcpy(dlist->next, dlist->shown, dlist->height * sizeof(*dlist->next));

	return false;
}

/**
 * eve_slots_scroll - scroll a band of rows by pointing them at other rows' slots
 * @dlist: at full size, with no frame under way and no row's slot lent to the layer
 * @update: the frame to draw
 * @dy: row y of the new frame was row y + @dy of the old
 *
 * Rows whose slots the band takes over get free ones, which the caller must draw
 * before eve_dlist_show().
 *
 * Return: true if the scroll pays and @dlist->next was changed.
 */
bool eve_slots_scroll(struct eve_dlist *dlist, const struct star_update *update, int dy)
{
	struct eve_band band = eve_slots_find_band(dlist, update, dy);
	int rows = band.y2 - band.y1, vacated = min(rows, abs(dy));
	unsigned int y;

	if (!rows || vacated > dlist->ram->count - dlist->height - dlist->pieces)
		return false;

	for (y = band.y1; y < band.y2; y++)
		dlist->next[y] = dlist->shown[y + dy];
	if (dy > 0)
		eve_slots_alloc(dlist, band.y2 + dy - vacated, vacated, 1);
	else
		eve_slots_alloc(dlist, band.y1 + dy + vacated - 1, vacated, -1);

	/* Keep the list's last quarter for tall bands: they push old strips off the glass. */
	if (!eve_slots_fit_list(dlist, rows > dlist->height / 2 ? EVE_MAX_STRIPS :
								  EVE_MAX_STRIPS * 3 / 4))
		return false;

	/* The free slots stay visible until the last swap has completed. */
	eve_dlist_wait_swap(dlist);
	dlist->ram->queue->io->stats[EVE_STAT_SCROLLED] += rows * dlist->width;

	return true;
}
