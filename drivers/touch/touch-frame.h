/* SPDX-License-Identifier: GPL-2.0-only */
/* The contents of one touch report, in a form that is common to all chips. */

#ifndef TOUCH_FRAME_H
#define TOUCH_FRAME_H

#include <linux/bits.h>
#include <linux/types.h>

#include "../common/star-geometry.h"

#define STAR_TOUCH_MAX_IDS	40

enum star_touch_report_type {
	STAR_TOUCH_REPORT_NONE,		/* no report; the fingers stay as they are */
	STAR_TOUCH_REPORT_FINGERS,	/* a list of every finger that is down */
	STAR_TOUCH_REPORT_FOREIGN,	/* a valid packet that is not about fingers */
	STAR_TOUCH_REPORT_CORRUPT,	/* a bad checksum or count */
};

/**
 * struct star_touch_frame - the fingers in a report
 * @down: a bit for each id that has a position in @points
 * @unknown: a bit for each id that was listed twice, is off the panel, or may be
 *	     in a lost packet. Such a finger keeps its previous state.
 * @beyond: those of @unknown that are off the panel; @points has their positions
 * @has_errors: at least one record was invalid
 * @suspect: the report may be wrong, so a position needs another that agrees
 * @points: the positions, indexed by id
 */
struct star_touch_frame {
	u64 down;
	u64 unknown;
	u64 beyond;
	bool has_errors;
	bool suspect;
	struct star_touch_point points[STAR_TOUCH_MAX_IDS];
};

/* The ids that have a position, on the panel or off it. */
static inline u64 star_touch_frame_ids(const struct star_touch_frame *frame)
{
	return frame->down | frame->beyond;
}

/* Forget the positions of @ids, so that those fingers keep their previous state. */
static inline void star_touch_frame_discard(struct star_touch_frame *frame, u64 ids)
{
	frame->down &= ~ids;
	frame->beyond &= ~ids;
	frame->unknown |= ids;
}

/* Add a finger that is down. @id must be below STAR_TOUCH_MAX_IDS. */
static inline void star_touch_frame_add(struct star_touch_frame *frame, unsigned int id,
					struct star_touch_point point,
					const struct star_touch_area *range)
{
	u64 bit = BIT_ULL(id);

	if ((frame->down | frame->unknown) & bit) {
		star_touch_frame_discard(frame, bit);
		frame->has_errors = true;
		return;
	}

	frame->points[id] = point;
	if (star_touch_in_range(point, range)) {
		frame->down |= bit;
	} else {
		frame->beyond |= bit;
		frame->unknown |= bit;
	}
}

#endif
