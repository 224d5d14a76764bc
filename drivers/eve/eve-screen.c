// SPDX-License-Identifier: GPL-2.0-only
/*
 * The display list draws the picture as strips of rows, each from anywhere in
 * RAM_G. So a band of whole rows scrolls without a byte being moved, and the
 * rows that come into view are drawn out of sight, in spare slots.
 */

#include <linux/errno.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/unaligned.h>

#include "eve-regs.h"
#include "eve-screen.h"

/* One is shown and one waits for the end of the scan while the third is drawn. */
#define EVE_HALF_BUFFERS	3
#define EVE_SWAP_NS		(250 * NSEC_PER_MSEC)
#define EVE_SWAP_POLL_US	500
/*
 * What stands still in a scrolled row is out of place until it is redrawn. That
 * does for a scroll bar or a pointer; a pane beside a menu is copied instead.
 */
#define EVE_STRAY_BYTES		96
/* Below this many rows' worth of damage, a new list is not worth its while. */
#define EVE_MIN_SCROLL_ROWS	8

/* The list in RAM_DL is the chip's until it has swapped. */
static void eve_screen_wait(struct eve_screen *screen)
{
	struct eve_queue *queue = screen->ram->queue;
	struct eve_io *io = queue->io;
	u64 start = io->ops->now(io), waited = 0;

	while (screen->swapping && eve_queue_read32(queue, EVE_REG_DLSWAP)) {
		if (waited > EVE_SWAP_NS) {
			eve_queue_fail(queue, -ETIMEDOUT, "the display list does not swap");
			break;
		}
		io->ops->sleep(io, EVE_SWAP_POLL_US);
		waited = io->ops->now(io) - start;
	}
	screen->swapping = false;
}

static void eve_screen_swap(struct eve_screen *screen, __le32 *end, u32 when)
{
	struct eve_queue *queue = screen->ram->queue;

	*end++ = cpu_to_le32(EVE_DL_DISPLAY);
	eve_screen_wait(screen);
	eve_queue_write(queue, EVE_RAM_DL, screen->list, (end - screen->list) * sizeof(*end));
	eve_queue_write32(queue, EVE_REG_DLSWAP, when);
	eve_queue_send(queue);
	screen->swapping = true;
}

/* Show black, whatever list was shown or on its way, and so free all of RAM_G. */
void eve_screen_blank(struct eve_screen *screen)
{
	screen->width = 0;
	screen->listed = false;
	screen->swapping = true;
	screen->list[0] = cpu_to_le32(EVE_DL_CLEAR);
	eve_screen_swap(screen, screen->list + 1, EVE_DLSWAP_FRAME);
	eve_screen_wait(screen);
}

/* Lay RAM_G out for frames of a new size. */
void eve_screen_reset(struct eve_screen *screen, unsigned int width, unsigned int height,
		      unsigned int scale)
{
	unsigned int y;

	if (screen->listed)
		eve_screen_blank(screen);

	screen->width = width;
	screen->height = height;
	screen->scale = scale;
	screen->cursor = 0;
	for (y = 0; y < height; y++) {
		screen->shown[y] = y;
		screen->next[y] = y;
	}
	memset(screen->taken, 0, sizeof(screen->taken));

	if (scale == 1)
		eve_ram_layout(screen->ram, width, height, 2 * height);
	else
		eve_ram_layout(screen->ram, width, EVE_HALF_BUFFERS * height,
			       EVE_HALF_BUFFERS * height);
}

/* The row after the last that follows on from row @y in RAM_G. */
static unsigned int eve_screen_strip_end(const struct eve_screen *screen, unsigned int y)
{
	while (++y < screen->height && screen->next[y] == screen->next[y - 1] + 1)
		;

	return y;
}

static __le32 *eve_screen_strip(const struct eve_screen *screen, __le32 *word, unsigned int y1,
				unsigned int y2)
{
	unsigned int width = screen->width * screen->scale, height = (y2 - y1) * screen->scale;
	u32 address = eve_ram_address(screen->ram, screen->next[y1], 0);

	*word++ = cpu_to_le32(EVE_DL_BITMAP_SOURCE(address));
	*word++ = cpu_to_le32(EVE_DL_SIZE(width, height));
	*word++ = cpu_to_le32(EVE_DL_SIZE_H(width, height));
	*word++ = cpu_to_le32(EVE_DL_VERTEX2F(0, y1 * screen->scale));

	return word;
}

/* Make the next frame's slots the shown ones; this also mends a damaged list. */
void eve_screen_show(struct eve_screen *screen)
{
	unsigned int stride = screen->ram->stride, y, end;
	struct eve_io *io = screen->ram->queue->io;
	__le32 *word = screen->list;

	*word++ = cpu_to_le32(EVE_DL_CLEAR);
	*word++ = cpu_to_le32(EVE_DL_VERTEX_FORMAT(0));
	*word++ = cpu_to_le32(EVE_DL_LAYOUT_RGB565(stride, screen->height));
	*word++ = cpu_to_le32(EVE_DL_LAYOUT_H(stride, screen->height));
	*word++ = cpu_to_le32(EVE_DL_TRANSFORM_A(256 / screen->scale));
	*word++ = cpu_to_le32(EVE_DL_TRANSFORM_E(256 / screen->scale));
	*word++ = cpu_to_le32(EVE_DL_BEGIN_BITMAPS);
	for (y = 0; y < screen->height; y = end) {
		end = eve_screen_strip_end(screen, y);
		word = eve_screen_strip(screen, word, y, end);
	}
	*word++ = cpu_to_le32(EVE_DL_END);

	/* At full size, rows are patched in sight, which cannot wait for the scan. */
	eve_screen_swap(screen, word, screen->scale == 1 ? EVE_DLSWAP_LINE : EVE_DLSWAP_FRAME);

	memcpy(screen->shown, screen->next, screen->height * sizeof(*screen->next));
	memset(screen->taken, 0, screen->ram->count);
	for (y = 0; y < screen->height; y++)
		screen->taken[screen->shown[y]] = true;
	screen->listed = true;
	screen->listed_at = io->ops->now(io);
}

/* In the half-size mode: draw the next frame in the next buffer. */
void eve_screen_flip(struct eve_screen *screen)
{
	unsigned int first = (screen->shown[0] + screen->height) % screen->ram->count;
	unsigned int y;

	for (y = 0; y < screen->height; y++)
		screen->next[y] = first + y;
}

/* The bytes that scrolling row @y saves, or as a negative number costs. */
static int eve_screen_gain(const struct eve_screen *screen, const struct star_update *update,
			   int y, int dy)
{
	const u8 *want = star_frame_at(&update->next, 0, y);
	const u8 *have = eve_ram_row(screen->ram, screen->shown[y + dy]);
	struct star_span damage = update->rows[y].damage;
	int stride = screen->ram->stride, stray = 0, at;

	if (!screen->ram->slots[screen->shown[y + dy]].known)
		return -4 * stride;

	if (memcmp(want, have, stride))
		for (at = 0; at + 8 <= stride && stray <= EVE_STRAY_BYTES; at += 8)
			stray += 8 * (get_unaligned((const u64 *)(want + at)) !=
				      get_unaligned((const u64 *)(have + at)));
	if (stray > EVE_STRAY_BYTES)
		return -4 * stride;

	/* The 1 takes blank rows along, which keeps the strips long. */
	return (damage.x2 - damage.x1) * 2 - stray + 1;
}

/* The run of rows with the greatest gain, if that is worth having. */
static struct star_span eve_screen_find_band(const struct eve_screen *screen,
					     const struct star_update *update, int dy)
{
	int best = EVE_MIN_SCROLL_ROWS * screen->ram->stride, sum = 0;
	int end = min_t(int, update->y2, screen->height - dy);
	int start = max_t(int, update->y1, -dy), y;
	struct star_span band = {};

	for (y = start; y < end; y++) {
		sum += eve_screen_gain(screen, update, y, dy);
		if (sum < 0) {
			sum = 0;
			start = y + 1;
		} else if (sum > best) {
			best = sum;
			band = (struct star_span){ start, y + 1 };
		}
	}

	return band;
}

/* Give @count rows from @y on spare slots, which follow on from the last given out. */
static void eve_screen_allot(struct eve_screen *screen, int y, int count, int step)
{
	unsigned int slots = screen->ram->count;

	for (; count; count--, y += step) {
		do {
			screen->cursor = (screen->cursor + slots + step) % slots;
		} while (screen->taken[screen->cursor]);
		screen->next[y] = screen->cursor;
		screen->ram->slots[screen->cursor].known = false;
	}
}

/**
 * eve_screen_scroll - let a band of rows take over the slots of others
 * @screen: at full size, with no frame under way
 * @update: the frame to draw
 * @dy: from how many rows further down the band comes
 *
 * Return: whether that pays, and the next frame's slots were changed.
 */
bool eve_screen_scroll(struct eve_screen *screen, const struct star_update *update, int dy)
{
	struct star_span band = eve_screen_find_band(screen, update, dy);
	int rows = band.x2 - band.x1, robbed = min(rows, abs(dy));
	unsigned int strips = 0, y;

	if (!rows || robbed > screen->ram->count - screen->height)
		return false;

	for (y = band.x1; y < band.x2; y++)
		screen->next[y] = screen->shown[y + dy];
	if (dy > 0)
		eve_screen_allot(screen, band.x2 + dy - robbed, robbed, 1);
	else
		eve_screen_allot(screen, band.x1 + dy + robbed - 1, robbed, -1);

	/* The last quarter of the list is kept for tall bands, which scroll its cuts away. */
	for (y = 0; y < screen->height; y = eve_screen_strip_end(screen, y))
		strips++;
	if (strips > (rows > screen->height / 2 ? EVE_MAX_STRIPS : EVE_MAX_STRIPS * 3 / 4)) {
		memcpy(screen->next, screen->shown, screen->height * sizeof(*screen->next));
		return false;
	}

	/* Until the last swap is through, the spare slots are still in sight. */
	eve_screen_wait(screen);
	screen->ram->queue->stats[EVE_STAT_SCROLLED] += rows * screen->width;

	return true;
}
