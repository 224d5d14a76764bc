/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The display list, which tells the chip which slot of RAM_G to show in each
 * row.
 */

#ifndef EVE_FRAME_DLIST_H
#define EVE_FRAME_DLIST_H

#include "eve-row-ram.h"

/*
 * A strip is a run of rows in consecutive slots, drawn as one bitmap. The chip
 * runs the whole list for every line that it scans, so the list must stay short.
 */
#define EVE_MAX_STRIPS		64
#define EVE_LIST_WORDS		(5 * EVE_MAX_STRIPS + 16)

/**
 * struct eve_dlist - the display list
 * @ram: the slots that the list points into
 * @frame_ns: the longest that the chip takes to scan the glass once
 * @rotation: 0, or 90 or 270 if the chip turns frames clockwise by that much
 * @width: the frame's width; 0 until the first frame
 * @height: the frame's height
 * @scale: 1, or 2 in the half-size mode, where the chip doubles each pixel
 * @shown: the slot of each row in the list that was last sent
 * @next: the slot of each row in the frame that is being drawn
 * @active: the chip's list shows @shown; false while it shows black
 * @covered: the list shows a lossy frame instead. The slots in @shown hold an older
 *	picture, and some may have been overwritten.
 * @sent_at: when that list was sent, in ns
 * @swapping: the chip may not have switched to that list yet
 * @swap_due: the time by which it should have, in ns
 * @swap_seen: REG_DLSWAP has shown that swap as pending, so it can show its end
 * @cursor: the slot at which the search for a free one resumes
 * @in_use: for each slot, whether it is in @shown
 * @list: the buffer in which a list is built
 */
struct eve_dlist {
	struct eve_ram *ram;
	u32 frame_ns;
	unsigned int rotation;
	unsigned int width;
	unsigned int height;
	unsigned int scale;
	u16 shown[EVE_MAX_SIZE];
	u16 next[EVE_MAX_SIZE];
	bool active;
	bool covered;
	u64 sent_at;
	bool swapping;
	u64 swap_due;
	bool swap_seen;
	unsigned int cursor;
	bool in_use[EVE_MAX_SLOTS];
	__le32 list[EVE_LIST_WORDS];
};

/* Whether a row of the next frame can be drawn without anyone seeing it. */
static inline bool eve_dlist_row_hidden(const struct eve_dlist *dlist, unsigned int y)
{
	return dlist->covered || !dlist->in_use[dlist->next[y]];
}

void eve_dlist_wait_swap(struct eve_dlist *dlist);
void eve_dlist_take_over(struct eve_dlist *dlist);
void eve_dlist_blank(struct eve_dlist *dlist);
void eve_dlist_resize(struct eve_dlist *dlist, unsigned int width, unsigned int height,
		      unsigned int scale);
unsigned int eve_dlist_strip_end(const struct eve_dlist *dlist, unsigned int y);
bool eve_dlist_rows_moved(const struct eve_dlist *dlist);
void eve_dlist_show(struct eve_dlist *dlist);
void eve_dlist_show_astc(struct eve_dlist *dlist, u32 address);

#endif
