/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Chooses the windows to write, so that every changed pixel is covered cheaply.
 * Pure functions: this also compiles on the host.
 */

#ifndef SSD1963_PLAN_H
#define SSD1963_PLAN_H

#include "../display/star-frame.h"
#include "ssd1963-regs.h"

/* A rectangle of the frame memory. x2 and y2 are exclusive. */
struct ssd1963_window {
	u16 x1;
	u16 x2;
	u16 y1;
	u16 y2;
};

/* A window that may still grow downwards. @waste counts its unchanged pixels. */
struct ssd1963_candidate {
	struct ssd1963_window window;
	u32 waste;
};

/* The candidates that reach a row, left to right: one per run of changed pixels. */
struct ssd1963_candidate_row {
	struct ssd1963_candidate candidates[SSD1963_MAX_WIDTH / 2];
	unsigned int count;
};

/**
 * struct ssd1963_planner - the planner's working memory
 * @cost: how many pixels could be sent in the time that opening a window takes
 * @emit: called for each finished window; an error ends the plan
 * @rows: the candidates of the current row and of the one above, in turn
 */
struct ssd1963_planner {
	unsigned int cost;
	int (*emit)(struct ssd1963_planner *planner, const struct star_update *update,
		    const struct ssd1963_window *window);
	struct ssd1963_candidate_row rows[2];
};

int ssd1963_plan(struct ssd1963_planner *planner, const struct star_update *update);

#endif
