// SPDX-License-Identifier: GPL-2.0-only
/*
 * Motion begins when an exact frame was too slow, the next one is already
 * waiting, and that would be too slow as well. So a lone update is always exact,
 * and so is anything that keeps up. Motion ends once no such frame has come for
 * %STAR_REST_MS. The exact picture is then drawn out of sight, and swapped in.
 *
 * A steady stream of frames cannot alternate between the two: to begin needs a
 * gap of under %EVE_FOLLOW_NS between frames, and to end needs a far longer one.
 */

#include <linux/limits.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "eve-astc.h"
#include "eve-frame-dlist.h"
#include "eve-frame-draw.h"
#include "eve-motion-cost.h"
#include "eve-motion-lossy.h"
#include "eve-motion.h"

#define EVE_MIN_FPS		30
/* If the bus has been idle for longer than this, it keeps up with the client. */
#define EVE_FOLLOW_NS		(25 * NSEC_PER_MSEC)
/* The exact picture is sent in slices of this long, so that new motion need not wait. */
#define EVE_SLICE_NS		(16 * NSEC_PER_MSEC)
/* Lossy frames that were slow this long ago may have met a busy CPU. */
#define EVE_MEMORY_NS		(60ULL * NSEC_PER_SEC)
#define EVE_CORRECTION_ONE	16

static struct eve_queue *eve_motion_queue(const struct eve_motion *motion)
{
	return motion->draw->dlist->ram->queue;
}

static u64 eve_motion_now(const struct eve_motion *motion)
{
	struct eve_io *io = eve_motion_queue(motion)->io;

	return io->ops->now(io);
}

/* An exact frame that takes longer is too slow. On a slow bus or CPU, a lossy one is slow too. */
static u64 eve_motion_limit(const struct eve_motion *motion, const struct star_update *update)
{
	u64 lossy = (u64)eve_astc_size(&update->next) * eve_motion_queue(motion)->caps.byte_ns;

	if (eve_motion_now(motion) - motion->heavy_until < EVE_MEMORY_NS)
		lossy = max(lossy, motion->fastest);

	return max_t(u64, lossy, NSEC_PER_SEC / EVE_MIN_FPS);
}

/* Whether the frame would take longer than @limit if it were exact. */
static bool eve_motion_is_heavy(struct eve_motion *motion, const struct star_update *update,
				unsigned int savings, u64 limit)
{
	motion->estimate = eve_cost_exact_ns(motion->draw, update, savings);

	return motion->estimate * motion->correction > limit * EVE_CORRECTION_ONE;
}

static bool eve_motion_should_begin(struct eve_motion *motion, const struct star_update *update,
				    unsigned int savings)
{
	const struct eve_dlist *dlist = motion->draw->dlist;
	u64 last = motion->estimate, ratio;

	motion->estimate = 0;
	if (!motion->slow_until || eve_motion_now(motion) - motion->slow_until > EVE_FOLLOW_NS ||
	    !dlist->active || dlist->scale > 1)
		return false;

	/* The estimate is rough, so learn from a frame that it took to be fast enough. */
	ratio = last ? div64_u64(motion->took * EVE_CORRECTION_ONE, last) : 0;
	motion->correction = clamp_t(u64, ratio, EVE_CORRECTION_ONE, 2 * EVE_CORRECTION_ONE);

	return eve_motion_is_heavy(motion, update, savings, eve_motion_limit(motion, update));
}

static void eve_motion_draw_exact(struct eve_motion *motion, const struct star_update *update,
				  unsigned int savings)
{
	u64 start = eve_motion_now(motion), end;

	eve_draw_frame(motion->draw, update, savings);
	end = eve_motion_now(motion);
	motion->took = end - start;
	motion->slow_until = motion->took > eve_motion_limit(motion, update) ? end : 0;
}

static void eve_motion_draw_lossy(struct eve_motion *motion, const struct star_update *update,
				  unsigned int savings, bool heavy)
{
	u64 start = eve_motion_now(motion), end;
	bool first = !motion->lossy.frames;

	eve_lossy_draw(&motion->lossy, update, savings);
	end = eve_motion_now(motion);
	motion->fastest = first ? end - start : min(motion->fastest, end - start);
	motion->slow_until = 0;
	if (heavy)
		motion->heavy_until = end;
}

/**
 * eve_motion_draw - draw a frame in the way that suits it
 * @motion: the state
 * @update: the frame and its damage
 * @savings: the EVE_SAVE_* flags of what may be used
 *
 * Afterwards &eve_dlist.covered tells whether the glass shows a lossy frame.
 */
void eve_motion_draw(struct eve_motion *motion, const struct star_update *update,
		     unsigned int savings)
{
	u64 rest = STAR_REST_MS * NSEC_PER_MSEC;
	bool heavy;

	if (!motion->draw->dlist->covered) {
		heavy = eve_motion_should_begin(motion, update, savings);
		if (!heavy || !eve_lossy_prepare(&motion->lossy, &update->next)) {
			eve_motion_draw_exact(motion, update, savings);
			return;
		}
	} else {
		/* A lower limit than to begin with keeps a borderline motion from stuttering. */
		heavy = eve_motion_is_heavy(motion, update, savings,
					    eve_motion_limit(motion, update) / 4 * 3);
		if (!heavy && eve_motion_now(motion) - motion->heavy_until >= rest) {
			eve_motion_end(motion, update, savings);
			return;
		}
	}

	eve_motion_draw_lossy(motion, update, savings, heavy);
}

/* During motion: draw a slice of the exact picture, and show it if it is then whole. */
void eve_motion_refine(struct eve_motion *motion, const struct star_update *update,
		       unsigned int savings)
{
	u32 row_ns = motion->draw->dlist->ram->stride * eve_motion_queue(motion)->caps.byte_ns;

	eve_lossy_make_way(&motion->lossy);
	eve_draw_covered(motion->draw, update, savings, EVE_SLICE_NS / row_ns + 1);
}

/* During motion: draw all of the exact picture, and show it. */
void eve_motion_end(struct eve_motion *motion, const struct star_update *update,
		    unsigned int savings)
{
	eve_lossy_make_way(&motion->lossy);
	eve_draw_covered(motion->draw, update, savings, UINT_MAX);
}
