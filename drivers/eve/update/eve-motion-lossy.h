/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Lossy frames: ASTC bitmaps, drawn out of sight and swapped in between scans.
 */

#ifndef EVE_MOTION_LOSSY_H
#define EVE_MOTION_LOSSY_H

#include <linux/types.h>

#include "../../display/star-frame.h"
#include "../eve-regs.h"
#include "eve-astc.h"
#include "eve-frame-draw.h"

/* One buffer is shown, one awaits its swap and one is drawn. */
#define EVE_LOSSY_BUFFERS	3
/* A bitmap is an eighth of the exact picture, with which it shares RAM_G. */
#define EVE_LOSSY_MAX_BYTES	(EVE_RAM_G_SIZE / 8)

/**
 * struct eve_lossy - the buffers, and the frame that is being encoded
 * @draw: lends its planner and its writer
 * @astc: the encoder's tables
 * @slots: the slots in a buffer
 * @first: the first slot of each buffer
 * @frames: the frames that were shown since the motion began
 * @shown: the buffer that has the last of those
 * @band: the next band of the frame to encode
 * @blocks: the bitmap, kept from frame to frame so that only changes are encoded
 */
struct eve_lossy {
	struct eve_draw *draw;
	struct eve_astc astc;
	unsigned int slots;
	unsigned int first[EVE_LOSSY_BUFFERS];
	u64 frames;
	unsigned int shown;
	unsigned int band;
	u8 blocks[EVE_LOSSY_MAX_BYTES] __aligned(8);
};

bool eve_lossy_prepare(struct eve_lossy *lossy, const struct star_frame *frame);
void eve_lossy_draw(struct eve_lossy *lossy, const struct star_update *update,
		    unsigned int savings);
void eve_lossy_make_way(struct eve_lossy *lossy);

#endif
