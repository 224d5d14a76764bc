// SPDX-License-Identifier: GPL-2.0-only
/*
 * The change finder.
 */

#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "../common/star-vector.h"
#include "star-frame.h"

/* Defined here, as every program that handles frames has this file. */
bool star_vector_enabled = true;
EXPORT_SYMBOL_GPL(star_vector_enabled);

/* The first byte in [start, end) at which a and b differ, else end. */
static size_t star_first_difference(const u8 *a, const u8 *b, size_t start,
				    size_t end)
{
	while (end - start >= sizeof(long) &&
	       get_unaligned((const unsigned long *)(a + start)) ==
	       get_unaligned((const unsigned long *)(b + start)))
		start += sizeof(long);
	while (start < end && a[start] == b[start])
		start++;

	return start;
}

/* The byte after the last in [start, end) at which they differ, else start. */
static size_t star_last_difference(const u8 *a, const u8 *b, size_t start,
				   size_t end)
{
	while (end - start >= sizeof(long) &&
	       get_unaligned((const unsigned long *)(a + end - sizeof(long))) ==
	       get_unaligned((const unsigned long *)(b + end - sizeof(long))))
		end -= sizeof(long);
	while (end > start && a[end - 1] == b[end - 1])
		end--;

	return end;
}

/* Shrink a span until it starts and ends on a changed pixel. */
static struct star_span star_update_trim(const struct star_update *update,
					 unsigned int y, unsigned int x1,
					 unsigned int x2)
{
	const u8 *next = star_frame_at(&update->next, 0, y);
	const u8 *glass = star_frame_at(&update->glass, 0, y);
	unsigned int shift = update->next.cpp / 2;
	size_t start, end = x2 << shift;

	if (x1 >= x2)
		return (struct star_span){};

	/* Most rows have not changed, and memcmp() is the quickest test for that. */
	start = x1 << shift;
	if (!memcmp(next + start, glass + start, end - start))
		return (struct star_span){};

	start = star_first_difference(next, glass, start, end);
	end = star_last_difference(next, glass, start, end);

	return (struct star_span){ start >> shift, ((end - 1) >> shift) + 1 };
}

/**
 * star_span_extend - grow a span until it covers another
 * @span: the span, which may be empty
 * @x1: the first pixel to cover
 * @x2: the pixel after the last
 */
void star_span_extend(struct star_span *span, unsigned int x1, unsigned int x2)
{
	if (x1 >= x2)
		return;

	if (!star_span_empty(*span)) {
		x1 = min_t(unsigned int, x1, span->x1);
		x2 = max_t(unsigned int, x2, span->x2);
	}
	span->x1 = x1;
	span->x2 = x2;
}
EXPORT_SYMBOL_GPL(star_span_extend);

/**
 * star_update_invalidate - forget what the chip holds in some rows
 * @update: the update
 * @y1: the first row
 * @y2: the row after the last; cut to the frame
 */
void star_update_invalidate(struct star_update *update, unsigned int y1,
			    unsigned int y2)
{
	for (y2 = min(y2, update->next.height); y1 < y2; y1++)
		update->rows[y1].stale = true;
}
EXPORT_SYMBOL_GPL(star_update_invalidate);

/**
 * star_update_narrow - find out what really changed
 * @update: the update
 *
 * Afterwards the damage of a row starts and ends on a changed pixel, or covers
 * the row if that is stale.
 *
 * Return: whether anything needs sending.
 */
bool star_update_narrow(struct star_update *update)
{
	unsigned int y;

	update->y1 = 0;
	update->y2 = 0;

	for (y = 0; y < update->next.height; y++) {
		struct star_row *row = &update->rows[y];

		if (row->stale)
			row->damage = (struct star_span){ 0, update->next.width };
		else
			row->damage = star_update_trim(update, y, row->damage.x1,
						       row->damage.x2);
		if (star_span_empty(row->damage))
			continue;

		if (!update->y2)
			update->y1 = y;
		update->y2 = y + 1;
	}

	return update->y2;
}
EXPORT_SYMBOL_GPL(star_update_narrow);

/**
 * star_update_next_run - step through the changed runs of a row
 * @update: a narrowed update
 * @y: the row
 * @gap: the most unchanged pixels in a row that a run may bridge
 * @run: the previous run, or zeros to start; receives the next
 *
 * Return: false once the row has no more.
 */
bool star_update_next_run(const struct star_update *update, unsigned int y,
			  unsigned int gap, struct star_span *run)
{
	const struct star_row *row = &update->rows[y];
	const u8 *next = star_frame_at(&update->next, 0, y);
	const u8 *glass = star_frame_at(&update->glass, 0, y);
	unsigned int shift = update->next.cpp / 2;
	size_t start = (size_t)max(run->x2, row->damage.x1) << shift;
	size_t limit = (size_t)row->damage.x2 << shift;
	size_t end, reach;

	if (start >= limit)
		return false;

	if (row->stale) {
		*run = row->damage;
		return true;
	}

	start = star_first_difference(next, glass, start, limit);
	if (start == limit)
		return false;

	/* Search back from @gap pixels ahead, so a dense run is crossed in long steps. */
	for (reach = start + 1, end = start; reach > end;) {
		end = (((reach - 1) >> shift) + 1) << shift;
		reach = min(end + ((size_t)(gap + 1) << shift), limit);
		reach = star_last_difference(next, glass, end, reach);
	}
	*run = (struct star_span){ start >> shift, end >> shift };

	return true;
}
EXPORT_SYMBOL_GPL(star_update_next_run);

/**
 * star_update_mark_sent - record that the chip holds the new picture
 * @update: a narrowed update
 */
void star_update_mark_sent(struct star_update *update)
{
	unsigned int y;

	for (y = update->y1; y < update->y2; y++) {
		struct star_span damage = update->rows[y].damage;

		if (!star_span_empty(damage))
			memcpy(star_frame_at(&update->glass, damage.x1, y),
			       star_frame_at(&update->next, damage.x1, y),
			       (damage.x2 - damage.x1) * update->next.cpp);
		update->rows[y] = (struct star_row){};
	}
	update->y1 = 0;
	update->y2 = 0;
}
EXPORT_SYMBOL_GPL(star_update_mark_sent);
