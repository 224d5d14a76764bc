/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Drawing one frame: the order of its rows, and the pacing of commands and
 * writes.
 */

#ifndef EVE_FRAME_DRAW_H
#define EVE_FRAME_DRAW_H

#include <linux/bits.h>

#include "eve-row-plan.h"
#include "eve-row-write.h"
#include "eve-frame-dlist.h"

/* The ways to send less than the changed pixels. */
#define EVE_SAVE_SCROLL		BIT(0)	/* needs only the display list */
#define EVE_SAVE_COPIES		BIT(1)	/* and fills; needs the co-processor */

/**
 * struct eve_job - a row to draw
 * @y: the row's number in the frame
 * @span: the pixels that may differ from what the row's slot holds
 * @ticks: the estimated time of the row's pixel writes, set when it is planned
 */
struct eve_job {
	u16 y;
	struct star_span span;
	u32 ticks;
};

/**
 * struct eve_draw - the frame that is being drawn
 * @dlist: maps the frame's rows to slots of RAM_G
 * @update: the frame and its damage
 * @outdated: NULL, or for each tile the mask of the blocks that the layer hides, and
 *	that are left as they are
 * @planned: this frame may use copies and fills
 * @moves: the content that has moved since the last frame
 * @plan: the planner's state for the current row
 * @writer: sends the pixels that the planner leaves
 * @old_slots: the slot of each row in the last frame
 * @jobs: the rows of the current pass, in drawing order
 * @queued: how many of @jobs have had their commands queued
 * @written: how many of @jobs have had their pixels written too
 * @backlog: the ticks of pixel writes for jobs that are queued but not written
 * @chip_lead: the ticks of work given to the co-processor, less those given to the bus
 * @window: %EVE_WINDOW_US in ticks
 * @batch: the ticks of pixel writes that are queued together
 * @plan_row: what the row that is being planned should hold, if it has outdated blocks
 * @write_row: the same for the row that is being written
 */
struct eve_draw {
	struct eve_dlist *dlist;
	const struct star_update *update;
	const u8 *outdated;
	bool planned;
	struct eve_moves moves;
	struct eve_plan plan;
	struct eve_writer writer;
	u16 old_slots[EVE_MAX_SIZE];
	struct eve_job jobs[EVE_MAX_SIZE];
	unsigned int queued;
	unsigned int written;
	u32 backlog;
	int chip_lead;
	int window;
	int batch;
	u8 plan_row[EVE_MAX_SIZE * 2];
	u8 write_row[EVE_MAX_SIZE * 2];
};

void eve_draw_begin(struct eve_draw *draw, bool planned);
void eve_draw_find_moves(struct eve_draw *draw, const struct star_update *update,
			 unsigned int savings);
void eve_draw_frame(struct eve_draw *draw, const struct star_update *update, unsigned int savings);

#endif
