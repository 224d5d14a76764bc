/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Which slot of RAM_G each row of the next frame gets.
 */

#ifndef EVE_FRAME_SLOTS_H
#define EVE_FRAME_SLOTS_H

#include <linux/types.h>

#include "../../../display/star-frame.h"
#include "eve-frame-dlist.h"

/*
 * The most bytes of a scrolled row that may be content that did not scroll. Such
 * content is out of place until it is redrawn. That is acceptable for a scroll
 * bar or a pointer; a pane beside a menu is copied instead.
 */
#define EVE_STRAY_BYTES		96

void eve_slots_flip(struct eve_dlist *dlist);
bool eve_slots_scroll(struct eve_dlist *dlist, const struct star_update *update, int dy);

#endif
