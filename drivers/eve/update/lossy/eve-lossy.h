/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Lossy frames: where exact ones cannot keep up, the blocks that move are sent
 * as ASTC, in a layer over the exact picture. See &struct eve_layer.
 *
 * Each file calls only files listed below it.
 *
 *  eve-lossy.c          decides when tiles become lossy, and exact again
 *  eve-lossy-present.c  draws the exact picture and the layer accordingly
 *  eve-lossy-areas.c    finds the areas that change, and chooses among them
 *  eve-lossy-cost.c     estimates what each tile would cost if it were exact
 *  eve-lossy-send.c     encodes the layer and sends it
 *  eve-lossy-proof.c    once, proves that the chip draws a layer right and in time
 *  eve-astc*.c          the encoder; start at eve-astc.h
 */

#ifndef EVE_LOSSY_H
#define EVE_LOSSY_H

#include <linux/build_bug.h>
#include <linux/time64.h>
#include <linux/types.h>

#include "../../../display/star-frame.h"
#include "../../eve-regs.h"
#include "../eve-update.h"
#include "../exact/eve-frame-draw.h"
#include "eve-astc.h"

static_assert(EVE_LAYER_TILE == EVE_ASTC_TILE_SIDE && EVE_LAYER_TILE_BYTES == EVE_ASTC_TILE_BYTES);

#define EVE_MAX_TILES		2304
/* Any further areas count as part of the last. */
#define EVE_MAX_AREAS		128
/* An exact frame that takes longer than this is too slow. */
#define EVE_SLOW_FRAME_NS	(NSEC_PER_SEC / 30)
/* Changes that take less than this are never worth a loss of quality. */
#define EVE_LIGHT_NS		(4 * NSEC_PER_MSEC)
#define EVE_CORRECTION_ONE	16
#define EVE_GROUP_PIECES	16

/**
 * struct eve_tile - the state of a tile; masks have the bits of eve_block_bit()
 * @changed_at: when it last changed, in ms
 * @moved_at: when it last changed as a part of motion, in ms
 * @cost: about what its change would take if exact, in bytes on the bus
 * @changed: the mask of the blocks that this frame changes
 * @lossy: the mask of the blocks that the layer shows; the others are transparent
 * @recent: it changed in the last frame that was not light
 * @in_area: the search for areas has reached it
 * @encode: it must be encoded again
 * @clear: it must be made transparent
 * @refine: its exact pixels must be drawn, changed or not
 */
struct eve_tile {
	u16 changed_at;
	u16 moved_at;
	u16 cost;
	u8 changed;
	u8 lossy;
	bool recent;
	bool in_area:1;
	bool encode:1;
	bool clear:1;
	bool refine:1;
};

/**
 * struct eve_area - changed tiles that touch each other
 * @first: the index in &eve_lossy.members of the first
 * @count: their number
 * @blocks: the blocks that have changed
 * @cost: the sum of their costs
 * @new_cost: the part of that for tiles that have not moved before
 * @lossy: some are lossy already
 * @moving: some are lossy, or changed in the last frame too
 */
struct eve_area {
	u16 first;
	u16 count;
	u16 blocks;
	u32 cost;
	u32 new_cost;
	bool lossy;
	bool moving;
};

/**
 * struct eve_lossy - the state of lossy frames; times are in ns
 * @draw: draws the exact picture, and lends its planner and writer
 * @astc: the encoder's tables
 * @now_ms: when this frame began, in ms; like the times of tiles, it wraps
 * @estimated_ms: when the costs of tiles were last estimated, likewise
 * @behind: by how much the exact frames since the last pause were too slow
 * @correction: in sixteenths, an exact frame's real time over its estimate
 * @free_at: until when exact frames would have kept the bus, in place of lossy ones
 * @late_at: when a frame last came before that time
 * @tile_ns: what a lossy tile takes on this CPU and bus, or 0 if that is not known
 * @timed_at: when that was last measured
 * @plain_frames: how many more layers are to be sent without copies
 * @tiles: the frame's tiles, row by row
 * @outdated: for each tile, the mask of the blocks whose exact pixels are not kept up
 * @members: the changed tiles, area by area
 * @areas: the areas of this frame
 * @exact: this frame, with damage only where the exact picture is drawn
 * @rows: the storage for the rows of @exact
 * @next: the layer that is being sent
 * @group: the numbers of the pieces that are ready to be sent
 */
struct eve_lossy {
	struct eve_draw *draw;
	struct eve_astc astc;
	u16 now_ms;
	u16 estimated_ms;
	u64 behind;
	unsigned int correction;
	u64 free_at;
	u64 late_at;
	u32 tile_ns;
	u64 timed_at;
	unsigned int plain_frames;
	struct eve_tile tiles[EVE_MAX_TILES];
	u8 outdated[EVE_MAX_TILES];
	u16 members[EVE_MAX_TILES];
	struct eve_area areas[EVE_MAX_AREAS];
	struct star_update exact;
	struct star_row rows[EVE_MAX_SIZE];
	struct eve_layer next;
	u16 group[EVE_GROUP_PIECES];
};

/* For the rest of the update path. */
#ifdef CONFIG_STAR_TFT_EVE_LOSSY
bool eve_lossy_fits(const struct eve_update_config *config);
void eve_lossy_init(struct eve_lossy *lossy, struct eve_draw *draw);
void eve_lossy_draw(struct eve_lossy *lossy, const struct star_update *update,
		    unsigned int savings);
bool eve_lossy_refine(struct eve_lossy *lossy, const struct star_update *update,
		      unsigned int savings);
void eve_lossy_end(struct eve_lossy *lossy, const struct star_update *update,
		   unsigned int savings);
enum eve_proof eve_lossy_prove(struct eve_dlist *dlist, unsigned int width, unsigned int height);
#else
static inline bool eve_lossy_fits(const struct eve_update_config *config)
{
	return false;
}

static inline void eve_lossy_init(struct eve_lossy *lossy, struct eve_draw *draw)
{
}

static inline void eve_lossy_draw(struct eve_lossy *lossy, const struct star_update *update,
				  unsigned int savings)
{
}

static inline bool eve_lossy_refine(struct eve_lossy *lossy, const struct star_update *update,
				    unsigned int savings)
{
	return false;
}

static inline void eve_lossy_end(struct eve_lossy *lossy, const struct star_update *update,
				 unsigned int savings)
{
}

static inline enum eve_proof eve_lossy_prove(struct eve_dlist *dlist, unsigned int width,
					     unsigned int height)
{
	return EVE_PROOF_WRONG;
}
#endif

/* For the files of lossy frames alone. */

/* The test picture needs glass of this many pixels each way. */
#define EVE_PROOF_SIDE		64

extern const u8 eve_transparent_block[EVE_ASTC_BLOCK_BYTES];

static inline const struct eve_grid *eve_lossy_grid(const struct eve_lossy *lossy)
{
	return &lossy->draw->dlist->grid;
}

static inline unsigned int eve_lossy_tiles(const struct eve_lossy *lossy)
{
	return eve_lossy_grid(lossy)->columns * eve_lossy_grid(lossy)->bands;
}

static inline struct eve_queue *eve_lossy_queue(const struct eve_lossy *lossy)
{
	return lossy->draw->dlist->ram->queue;
}

void eve_lossy_present(struct eve_lossy *lossy, const struct star_update *update,
		       unsigned int savings, bool all_rows);

void eve_lossy_find_changes(struct eve_lossy *lossy, const struct star_update *update);
void eve_lossy_cover(struct eve_lossy *lossy, unsigned int index);
void eve_lossy_uncover(struct eve_lossy *lossy, unsigned int index);
void eve_lossy_choose_areas(struct eve_lossy *lossy);

void eve_lossy_estimate(struct eve_lossy *lossy, const struct star_update *update,
			unsigned int savings);
u64 eve_lossy_exact_ns(const struct eve_lossy *lossy, u32 cost);

struct eve_piece eve_lossy_wanted_piece(const struct eve_lossy *lossy, unsigned int number);
void eve_lossy_give_back(struct eve_lossy *lossy, unsigned int savings);
void eve_lossy_send(struct eve_lossy *lossy, const struct star_frame *source,
		    unsigned int savings);

#endif
