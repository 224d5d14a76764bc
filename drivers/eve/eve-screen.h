/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Which slot of RAM_G each row of the picture is shown from.
 */

#ifndef EVE_SCREEN_H
#define EVE_SCREEN_H

#include "eve-ram.h"

/* The list runs once for every line on the glass, so it has to stay short. */
#define EVE_MAX_STRIPS		64
#define EVE_LIST_WORDS		(4 * EVE_MAX_STRIPS + 16)

/**
 * struct eve_screen - the display list
 * @ram: what it shows
 * @width: of the picture; 0 until the first frame
 * @height: of the picture
 * @scale: 1, or 2 in the half-size mode
 * @shown: the slot of each row in the chip's list
 * @next: the same for the frame that is being drawn
 * @listed: @shown is in the chip's list, rather than nothing
 * @listed_at: when that list was sent
 * @swapping: the chip may not have taken the last list yet
 * @cursor: where the search for a free slot goes on
 * @taken: work space: the slots that are not free
 * @list: work space
 */
struct eve_screen {
	struct eve_ram *ram;
	unsigned int width;
	unsigned int height;
	unsigned int scale;
	u16 shown[EVE_MAX_SIZE];
	u16 next[EVE_MAX_SIZE];
	bool listed;
	u64 listed_at;
	bool swapping;
	unsigned int cursor;
	bool taken[EVE_MAX_SLOTS];
	__le32 list[EVE_LIST_WORDS];
};

/* Whether a row of the next frame can be drawn without anyone seeing it. */
static inline bool eve_screen_hidden(const struct eve_screen *screen, unsigned int y)
{
	return !screen->taken[screen->next[y]];
}

void eve_screen_blank(struct eve_screen *screen);
void eve_screen_reset(struct eve_screen *screen, unsigned int width, unsigned int height,
		      unsigned int scale);
void eve_screen_flip(struct eve_screen *screen);
bool eve_screen_scroll(struct eve_screen *screen, const struct star_update *update, int dy);
void eve_screen_show(struct eve_screen *screen);

#endif
