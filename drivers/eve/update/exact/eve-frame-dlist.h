/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The display list, which tells the chip which slot of RAM_G to show in each
 * row, and which to draw over them as the layer of a lossy frame.
 */

#ifndef EVE_FRAME_DLIST_H
#define EVE_FRAME_DLIST_H

#include <linux/align.h>
#include <linux/bits.h>
#include <linux/math.h>

#include "../../../display/star-frame.h"
#include "eve-row-ram.h"

/*
 * A strip is a run of rows in consecutive slots, drawn as one bitmap. The chip
 * runs the whole list for every line that it scans, so the list must stay short.
 */
#define EVE_MAX_STRIPS		64
#define EVE_STRIP_WORDS		5
#define EVE_PIECE_WORDS		2
/* The words that do not depend on the numbers of strips and pieces. */
#define EVE_FIXED_WORDS		24
#define EVE_EXACT_LIST_WORDS	(EVE_STRIP_WORDS * EVE_MAX_STRIPS + 16)

/* The side of a tile, which is four ASTC blocks. A row of tiles is a band. */
#define EVE_LAYER_TILE		16
#define EVE_LAYER_TILE_BYTES	64
#define EVE_ALL_BLOCKS		0xf
#define EVE_MAX_BANDS		DIV_ROUND_UP(EVE_MAX_SIZE, EVE_LAYER_TILE)
#define EVE_MAX_PIECES		256
#define EVE_LIST_WORDS		(EVE_FIXED_WORDS + EVE_PIECE_WORDS * EVE_MAX_PIECES + \
				 EVE_STRIP_WORDS * (EVE_MAX_STRIPS + EVE_MAX_BANDS / 2))

/* In &eve_dlist.held: the slot has a piece, or is getting one. */
#define EVE_HELD		BIT(0)
/* The list before the last one draws a piece from the slot, or a row that has left it. */
#define EVE_HELD_UNTIL_SWAP	BIT(1)

/**
 * struct eve_grid - how a frame is cut into tiles and pieces
 * @width: of the frame
 * @height: of the frame
 * @columns: the tiles across
 * @bands: the tiles down
 * @across: the pieces in a band
 * @piece_tiles: the tiles in a piece
 */
struct eve_grid {
	unsigned int width;
	unsigned int height;
	unsigned int columns;
	unsigned int bands;
	unsigned int across;
	unsigned int piece_tiles;
};

/**
 * struct eve_piece - as much of a band as fits into one slot, as an ASTC bitmap
 * @slot: that slot
 * @drawn: some block is not transparent; otherwise the piece has no slot
 * @opaque: no block is transparent
 */
struct eve_piece {
	u16 slot;
	bool drawn;
	bool opaque;
};

/**
 * struct eve_layer - what is drawn over the exact picture
 * @pieces: band by band
 *
 * The layer has the size of the frame, and its blocks are transparent but for
 * those that move. So areas may be of any number and shape.
 */
struct eve_layer {
	struct eve_piece pieces[EVE_MAX_PIECES];
};

/**
 * struct eve_dlist - the display list
 * @ram: the slots that the list points into
 * @frame_ns: the longest that the chip takes to scan the glass once
 * @line_clocks: the system clocks in one line of video
 * @frame_clocks: the same in a frame
 * @rotation: 0, or 90 or 270 if the chip turns frames clockwise by that much
 * @width: the frame's width; 0 until the first frame
 * @height: the frame's height
 * @scale: 1, or 2 in the half-size mode, where the chip doubles each pixel
 * @shown: the slot of each row in the list that was last sent
 * @next: the slot of each row in the frame that is being drawn
 * @active: the chip's list shows @shown; false while it shows black
 * @most_strips: the most strips for which the chip has time beside the layer
 * @grid: the frame's tiles
 * @layer: what the list draws over the rows
 * @pieces: the number of pieces drawn in the list that was last sent
 * @sent_at: when that list was sent, in ns
 * @swapping: the chip may not have switched to that list yet
 * @swap_due: the time by which it should have, in ns
 * @swap_seen: REG_DLSWAP has shown that swap as pending, so it can show its end
 * @cursor: the slot at which the search for a free one resumes
 * @in_use: for each slot, whether it is in @shown
 * @held: for each slot, %EVE_HELD and %EVE_HELD_UNTIL_SWAP
 * @list: the buffer in which a list is built
 */
struct eve_dlist {
	struct eve_ram *ram;
	u32 frame_ns;
	unsigned int line_clocks;
	u32 frame_clocks;
	unsigned int rotation;
	unsigned int width;
	unsigned int height;
	unsigned int scale;
	u16 shown[EVE_MAX_SIZE];
	u16 next[EVE_MAX_SIZE];
	bool active;
	unsigned int most_strips;
	struct eve_grid grid;
	struct eve_layer layer;
	unsigned int pieces;
	u64 sent_at;
	bool swapping;
	u64 swap_due;
	bool swap_seen;
	unsigned int cursor;
	bool in_use[EVE_MAX_SLOTS];
	u8 held[EVE_MAX_SLOTS];
	__le32 list[EVE_LIST_WORDS];
};

/* Whether a row of the next frame can be drawn without anyone seeing it. */
static inline bool eve_dlist_row_hidden(const struct eve_dlist *dlist, unsigned int y)
{
	return !dlist->in_use[dlist->next[y]];
}

static inline bool eve_dlist_has_layer(const struct eve_dlist *dlist)
{
	return dlist->pieces;
}

/* The bit of the block with pixel (@x, @y) in a mask of its tile, in the order of their bytes. */
static inline u8 eve_block_bit(unsigned int x, unsigned int y)
{
	bool right = x & EVE_LAYER_TILE / 2, lower = y & EVE_LAYER_TILE / 2;

	return BIT(right ? 3 - lower : lower);
}

static inline unsigned int eve_grid_pieces(const struct eve_grid *grid)
{
	return grid->across * grid->bands;
}

static inline u32 eve_piece_address(const struct eve_dlist *dlist, unsigned int slot)
{
	return ALIGN(eve_ram_address(dlist->ram, slot, 0), EVE_ASTC_ALIGN);
}

/* The bytes of a slot that come before a piece in it. */
static inline int eve_piece_margin(const struct eve_dlist *dlist, unsigned int slot)
{
	return eve_piece_address(dlist, slot) - eve_ram_address(dlist->ram, slot, 0);
}

struct eve_grid eve_grid_for(unsigned int width, unsigned int height);
unsigned int eve_grid_base_clocks(const struct eve_grid *grid, bool turned, unsigned int strips);
unsigned int eve_grid_band_clocks(const struct eve_grid *grid, bool turned, unsigned int pieces,
				  bool opaque);

void eve_dlist_wait_swap(struct eve_dlist *dlist);
void eve_dlist_take_over(struct eve_dlist *dlist);
void eve_dlist_blank(struct eve_dlist *dlist);
void eve_dlist_resize(struct eve_dlist *dlist, unsigned int width, unsigned int height,
		      unsigned int scale);
unsigned int eve_dlist_strips(const struct eve_dlist *dlist);
bool eve_dlist_hides(const struct eve_dlist *dlist, unsigned int band);
bool eve_dlist_rows_moved(const struct eve_dlist *dlist);
void eve_dlist_show(struct eve_dlist *dlist);

/*
 * The most bytes of a scrolled row that may be content that did not scroll. Such
 * content is out of place until it is redrawn. That is acceptable for a scroll
 * bar or a pointer; a pane beside a menu is copied instead.
 */
#define EVE_STRAY_BYTES		96

void eve_slots_flip(struct eve_dlist *dlist);
bool eve_slots_scroll(struct eve_dlist *dlist, const struct star_update *update, int dy);

#endif
