// SPDX-License-Identifier: GPL-2.0-only
/*
 * The window planner.
 *
 * The chip can neither copy nor fill, so the only choice is between sending
 * unchanged pixels and opening another window. The planner sweeps down the frame
 * once. It extends each window row by row, until the unchanged pixels that this
 * has added would cost more to send than opening a new window.
 */

#include <linux/minmax.h>

#include "ssd1963-plan.h"

/* Extend a candidate over a run in the next row, unless its waste would exceed @cost. */
static bool ssd1963_grow(struct ssd1963_candidate *candidate, struct star_span run,
			 unsigned int cost)
{
	struct ssd1963_window *window = &candidate->window;
	unsigned int x1 = min(window->x1, run.x1);
	unsigned int x2 = max(window->x2, run.x2);
	unsigned int widening = x2 - x1 - (window->x2 - window->x1);
	unsigned int waste = candidate->waste + (x2 - x1) - (run.x2 - run.x1) +
			     widening * (window->y2 - window->y1);

	if (waste > cost)
		return false;

	candidate->waste = waste;
	window->x1 = x1;
	window->x2 = x2;
	window->y2++;

	return true;
}

/* Extend the candidates of the row above into row @y, and emit those that end. */
static int ssd1963_plan_row(struct ssd1963_planner *planner,
			    const struct star_update *update, unsigned int y)
{
	struct ssd1963_candidate_row *above = &planner->rows[~y & 1];
	struct ssd1963_candidate_row *here = &planner->rows[y & 1];
	struct ssd1963_candidate *old = above->candidates, *end = old + above->count;
	struct star_span run = {};
	int ret;

	here->count = 0;
	while (y < update->y2 && star_update_next_run(update, y, planner->cost, &run)) {
		struct ssd1963_candidate *new = &here->candidates[here->count++];

		*new = (struct ssd1963_candidate){ { run.x1, run.x2, y, y + 1 } };
		for (; old < end; old++) {
			if (ssd1963_grow(old, run, planner->cost)) {
				*new = *old++;
				break;
			}
			/* Keep a candidate that lies right of this run for a later one. */
			if (old->window.x1 >= run.x2)
				break;

			ret = planner->emit(planner, update, &old->window);
			if (ret)
				return ret;
		}
	}

	for (; old < end; old++) {
		ret = planner->emit(planner, update, &old->window);
		if (ret)
			return ret;
	}

	return 0;
}

/**
 * ssd1963_plan - cover what changed with windows
 * @planner: the planner, with its cost and its emit hook set
 * @update: the result of star_update_narrow(), at most %SSD1963_MAX_WIDTH wide
 *
 * Return: 0, or the error from &ssd1963_planner.emit.
 */
int ssd1963_plan(struct ssd1963_planner *planner, const struct star_update *update)
{
	unsigned int y;
	int ret;

	planner->rows[~update->y1 & 1].count = 0;

	/* The row after the last has no runs, so it ends every candidate. */
	for (y = update->y1; y <= update->y2; y++) {
		ret = ssd1963_plan_row(planner, update, y);
		if (ret)
			return ret;
	}

	return 0;
}
