// SPDX-License-Identifier: GPL-2.0-only
/*
 * Motion begins when exact frames have been too slow, the next was already
 * waiting, and that would be too slow as well. So a lone update is exact, and so
 * is anything that keeps up with its client.
 *
 * A tile stays lossy for %EVE_HOLD_MS after it last took part in motion, which
 * bridges the gaps in a slow or halting video. Its exact pixels are drawn beneath
 * the layer just in time for the end of that.
 */

#include <linux/bitops.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "../bus/eve-bus.h"
#include "eve-lossy.h"

#define EVE_HOLD_MS		280
/* The exact pixels of a tile that changed less than this ago would be sent in vain. */
#define EVE_REST_MS		50
/* Exact frames must have lost this much time, which a client's jitter alone does not cause. */
#define EVE_BEHIND_NS		(20 * NSEC_PER_MSEC)
/* Motion ends once exact frames would have kept up for this long. */
#define EVE_KEPT_UP_NS		NSEC_PER_SEC
/* The exact picture is sent in slices of this long, so that other changes need not wait. */
#define EVE_SLICE_NS		(24 * NSEC_PER_MSEC)
/* Lossy frames that were slow this long ago may have met a busy CPU. */
#define EVE_MEMORY_NS		(60ULL * NSEC_PER_SEC)
#define EVE_ESTIMATE_MS		150
#define EVE_EXACT_TILE_BYTES	(EVE_LAYER_TILE * EVE_LAYER_TILE * 2)

static u64 eve_lossy_now(const struct eve_lossy *lossy)
{
	struct eve_io *io = eve_lossy_queue(lossy)->io;

	return io->ops->now(io);
}

/* The ms since one of the times of a tile. */
static u16 eve_lossy_age(const struct eve_lossy *lossy, u16 ms)
{
	return lossy->now_ms - ms;
}

/**
 * eve_lossy_fits - whether the chip has the memory and the time for a whole layer
 * @config: the size and rotation of the frames, and the chip
 *
 * Return: true if it has.
 */
bool eve_lossy_fits(const struct eve_update_config *config)
{
	unsigned int width = config->width, height = config->height;
	struct eve_grid grid;

	if (!config->bt81x || min(width, height) < EVE_PROOF_SIDE ||
	    max(width, height) > EVE_MAX_SIZE)
		return false;

	grid = eve_grid_for(width, height);

	return grid.columns * grid.bands <= EVE_MAX_TILES &&
	       eve_grid_pieces(&grid) <= EVE_MAX_PIECES &&
	       height + EVE_SCRATCH_SLOTS + eve_grid_pieces(&grid) < EVE_STAGE / (width * 2) &&
	       eve_grid_base_clocks(&grid, config->rotation, 1) +
	       grid.bands * eve_grid_band_clocks(&grid, config->rotation, grid.across, true) <=
	       config->line_clocks;
}

void eve_lossy_init(struct eve_lossy *lossy, struct eve_draw *draw)
{
	lossy->draw = draw;
	lossy->correction = EVE_CORRECTION_ONE;
	eve_astc_init(&lossy->astc);
}

/* The cost of the tiles that have changed in this frame. */
static u32 eve_lossy_changed_cost(const struct eve_lossy *lossy)
{
	unsigned int count = eve_lossy_tiles(lossy), i;
	u32 cost = 0;

	for (i = 0; i < count; i++)
		if (lossy->tiles[i].changed)
			cost += lossy->tiles[i].cost;

	return cost;
}

static void eve_lossy_note_recent(struct eve_lossy *lossy)
{
	unsigned int count = eve_lossy_tiles(lossy), i;

	for (i = 0; i < count; i++)
		lossy->tiles[i].recent = lossy->tiles[i].changed;
}

/* Draw a frame without a layer. If it is slow, see what changed, and how good the estimate is. */
static void eve_lossy_draw_exact(struct eve_lossy *lossy, const struct star_update *update,
				 unsigned int savings)
{
	bool stale = update->rows[update->y1].stale;
	u64 start = eve_lossy_now(lossy), took, expected;

	eve_draw_frame(lossy->draw, update, savings);
	took = eve_lossy_now(lossy) - start;
	lossy->behind = max_t(s64, lossy->behind + took - EVE_SLOW_FRAME_NS, 0);
	lossy->behind = min_t(u64, lossy->behind, EVE_BEHIND_NS);
	if (took <= EVE_SLOW_FRAME_NS)
		return;

	eve_lossy_find_changes(lossy, update);
	eve_lossy_note_recent(lossy);
	lossy->correction = EVE_CORRECTION_ONE;
	if (stale)
		return;

	eve_lossy_estimate(lossy, update, savings);
	expected = eve_lossy_exact_ns(lossy, eve_lossy_changed_cost(lossy));
	lossy->correction = clamp_t(u64, div64_u64(took * EVE_CORRECTION_ONE, expected + 1) + 1,
				    EVE_CORRECTION_ONE, 2 * EVE_CORRECTION_ONE);
}

/* Start on a frame, or on a slice between frames. With no layer shown, no tile is lossy. */
static void eve_lossy_begin(struct eve_lossy *lossy)
{
	bool shown = eve_dlist_has_layer(lossy->draw->dlist);
	unsigned int count = eve_lossy_tiles(lossy), i;
	u64 now = eve_lossy_now(lossy);

	lossy->now_ms = div_u64(now, NSEC_PER_MSEC);
	if (!shown)
		lossy->plain_frames = 0;
	if (now - lossy->timed_at > EVE_MEMORY_NS)
		lossy->tile_ns = 0;

	for (i = 0; i < count; i++) {
		struct eve_tile *tile = &lossy->tiles[i];

		tile->changed = 0;
		tile->encode = false;
		tile->clear = false;
		tile->refine = false;
		if (!shown) {
			tile->lossy = 0;
			lossy->outdated[i] = 0;
		}
	}
}

/*
 * While a layer is shown: whether exact frames would still be too slow. They would
 * merge what comes at different moments, so tiles that have just moved count too.
 * Both tests are a little easier than those that began the motion.
 */
static bool eve_lossy_still_too_slow(struct eve_lossy *lossy, u64 frame_ns)
{
	unsigned int count = eve_lossy_tiles(lossy), i;
	u64 now = eve_lossy_now(lossy);
	u32 cost = 0;

	if (frame_ns > EVE_LIGHT_NS) {
		if (now < lossy->free_at)
			lossy->late_at = now;
		lossy->free_at = clamp(lossy->free_at, now, now + EVE_SLOW_FRAME_NS) +
				 frame_ns / 8 * 9;
	}

	for (i = 0; i < count; i++) {
		const struct eve_tile *tile = &lossy->tiles[i];

		if (tile->lossy && !tile->changed &&
		    eve_lossy_age(lossy, tile->moved_at) <= EVE_SLOW_FRAME_NS / NSEC_PER_MSEC)
			cost += tile->cost;
	}

	return now - lossy->late_at < EVE_KEPT_UP_NS &&
	       frame_ns + eve_lossy_exact_ns(lossy, cost) > EVE_SLOW_FRAME_NS / 8 * 7;
}

/*
 * Lossy tiles that change without being part of the motion, as under a cursor or
 * in a scroll that follows a fade, stay lossy only until their time is up.
 */
static void eve_lossy_follow_changes(struct eve_lossy *lossy)
{
	unsigned int count = eve_lossy_tiles(lossy), i;

	for (i = 0; i < count; i++) {
		const struct eve_tile *tile = &lossy->tiles[i];

		if (!tile->lossy || !tile->changed || tile->encode)
			continue;
		if (eve_lossy_age(lossy, tile->moved_at) < EVE_HOLD_MS)
			eve_lossy_cover(lossy, i);
		else
			eve_lossy_uncover(lossy, i);
	}
}

/*
 * How long before their time is up the exact pixels of resting tiles must start on
 * their way. They have about half of the bus if others move on, which sets @moving.
 */
static u32 eve_lossy_lead_ms(const struct eve_lossy *lossy, bool *moving)
{
	unsigned int count = eve_lossy_tiles(lossy), resting = 0, i;
	u64 ns;

	*moving = false;
	for (i = 0; i < count; i++) {
		if (!lossy->tiles[i].lossy)
			continue;
		if (eve_lossy_age(lossy, lossy->tiles[i].changed_at) < EVE_REST_MS)
			*moving = true;
		else
			resting++;
	}
	ns = (u64)resting * EVE_EXACT_TILE_BYTES * eve_lossy_queue(lossy)->io->caps.byte_ns;

	return div_u64(*moving ? ns * 2 : ns / 4 * 5, NSEC_PER_MSEC);
}

/*
 * Choose a slice of resting tiles to draw exactly, and uncover those whose time is
 * up. Returns whether more are waiting.
 */
static bool eve_lossy_settle(struct eve_lossy *lossy)
{
	u32 tile_ns = EVE_EXACT_TILE_BYTES * eve_lossy_queue(lossy)->io->caps.byte_ns;
	unsigned int count = eve_lossy_tiles(lossy), slice = (u32)EVE_SLICE_NS / tile_ns + 1, i;
	bool more = false, moving;
	u32 lead_ms = eve_lossy_lead_ms(lossy, &moving);

	for (i = 0; i < count && !more; i++) {
		struct eve_tile *tile = &lossy->tiles[i];

		if (!lossy->outdated[i] || eve_lossy_age(lossy, tile->changed_at) < EVE_REST_MS ||
		    eve_lossy_age(lossy, tile->moved_at) + lead_ms < EVE_HOLD_MS)
			continue;

		more = !slice--;
		if (!more) {
			tile->refine = true;
			lossy->outdated[i] = 0;
		}
	}

	/* Sharpen all at once, so that a video with long gaps does not flicker in part. */
	if (more && !moving)
		return true;

	for (i = 0; i < count; i++)
		if (!lossy->outdated[i] &&
		    eve_lossy_age(lossy, lossy->tiles[i].moved_at) >= EVE_HOLD_MS)
			eve_lossy_uncover(lossy, i);

	return more;
}

/*
 * An estimate takes time in which the bus is idle, and a film's tiles cost much the
 * same in each frame. So they keep theirs for a while, if little else has changed.
 * That little is charged as plain writes.
 */
static bool eve_lossy_keep_estimate(struct eve_lossy *lossy)
{
	unsigned int count = eve_lossy_tiles(lossy), i;
	u32 others = 0;

	if (eve_lossy_age(lossy, lossy->estimated_ms) >= EVE_ESTIMATE_MS)
		return false;

	for (i = 0; i < count; i++) {
		struct eve_tile *tile = &lossy->tiles[i];

		if (tile->changed && !(tile->lossy && tile->recent)) {
			tile->cost = hweight8(tile->changed) * EVE_EXACT_TILE_BYTES / 4;
			others += tile->cost;
		}
	}

	return eve_lossy_exact_ns(lossy, others) <= EVE_LIGHT_NS;
}

static bool eve_lossy_any(const struct eve_lossy *lossy)
{
	return memchr_inv(lossy->outdated, 0, eve_lossy_tiles(lossy));
}

/**
 * eve_lossy_draw - draw each part of a frame in the way that suits it
 * @lossy: the state
 * @update: a frame at full size, and its damage
 * @savings: the EVE_SAVE_* flags of what may be used
 */
void eve_lossy_draw(struct eve_lossy *lossy, const struct star_update *update,
		    unsigned int savings)
{
	bool shown = eve_dlist_has_layer(lossy->draw->dlist);
	u64 frame_ns;

	if (update->idle || !lossy->draw->dlist->active)
		lossy->behind = 0;
	if (!shown && lossy->behind < EVE_BEHIND_NS) {
		eve_lossy_draw_exact(lossy, update, savings);
		return;
	}

	eve_lossy_begin(lossy);
	eve_lossy_find_changes(lossy, update);
	if (!shown || !eve_lossy_keep_estimate(lossy)) {
		eve_draw_find_moves(lossy->draw, update, savings);
		eve_lossy_estimate(lossy, update, savings);
		lossy->estimated_ms = lossy->now_ms;
	}
	frame_ns = eve_lossy_exact_ns(lossy, eve_lossy_changed_cost(lossy));
	if (!shown)
		lossy->free_at = eve_lossy_now(lossy) + EVE_SLOW_FRAME_NS;
	if (eve_lossy_still_too_slow(lossy, frame_ns))
		eve_lossy_choose_areas(lossy);
	if (!shown && !eve_lossy_any(lossy)) {
		eve_lossy_draw_exact(lossy, update, savings);
		return;
	}

	if (frame_ns > EVE_LIGHT_NS)
		eve_lossy_note_recent(lossy);
	eve_lossy_follow_changes(lossy);
	eve_lossy_settle(lossy);
	eve_lossy_present(lossy, update, savings, false);
}

/**
 * eve_lossy_refine - between frames, go on with bringing the exact picture back
 * @lossy: the state, while a layer is shown
 * @update: the last frame, without damage
 * @savings: the EVE_SAVE_* flags of what may be used
 *
 * Return: true if there is more to do at once.
 */
bool eve_lossy_refine(struct eve_lossy *lossy, const struct star_update *update,
		      unsigned int savings)
{
	bool more;

	eve_lossy_begin(lossy);
	more = eve_lossy_settle(lossy);
	eve_lossy_present(lossy, update, savings, false);

	return more;
}

/**
 * eve_lossy_end - draw all of the exact picture, and take the layer away
 * @lossy: the state, while a layer is shown
 * @update: a frame, and its damage
 * @savings: the EVE_SAVE_* flags of what may be used
 */
void eve_lossy_end(struct eve_lossy *lossy, const struct star_update *update,
		   unsigned int savings)
{
	unsigned int count = eve_lossy_tiles(lossy), i;

	eve_lossy_begin(lossy);
	eve_lossy_find_changes(lossy, update);
	for (i = 0; i < count; i++)
		eve_lossy_uncover(lossy, i);
	eve_lossy_present(lossy, update, savings, true);
}
