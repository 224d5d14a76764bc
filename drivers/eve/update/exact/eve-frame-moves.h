/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The search for content that has scrolled or moved between two frames.
 */

#ifndef EVE_FRAME_MOVES_H
#define EVE_FRAME_MOVES_H

#include "../../../display/star-frame.h"

#define EVE_MAX_MOVES		4
#define EVE_SAMPLE_BITS		13
#define EVE_CANDIDATE_BITS	8

/* The position of a sampled tile in the new frame. */
struct eve_sample {
	u16 x;
	u16 y;
};

/**
 * struct eve_move - a displacement that part of the picture has made
 * @dx: what is now at (x, y) was at (x + @dx, y + @dy)
 * @dy: the vertical part of that displacement
 * @y1: roughly the first row of the new frame that has moved so
 * @y2: roughly the row after the last
 * @votes: the number of samples found at this displacement
 * @sample: the first of those samples
 */
struct eve_move {
	s16 dx;
	s16 dy;
	s16 y1;
	s16 y2;
	u32 votes;
	struct eve_sample sample;
};

/**
 * struct eve_moves - the result of a search, and its hash tables
 * @found: the moves, those with most votes first
 * @count: the length of @found
 * @tags: for each of @samples, the low bits of its hash, or 0 if the entry is empty
 * @samples: tiles of the new frame, indexed by the top bits of their hash
 * @candidates: the moves that have votes, indexed by a hash of the displacement
 */
struct eve_moves {
	struct eve_move found[EVE_MAX_MOVES];
	unsigned int count;
	u16 tags[1 << EVE_SAMPLE_BITS];
	struct eve_sample samples[1 << EVE_SAMPLE_BITS];
	struct eve_move candidates[1 << EVE_CANDIDATE_BITS];
};

void eve_moves_find(struct eve_moves *moves, const struct star_update *update);

#endif
