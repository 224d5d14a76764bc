/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * For tests that hand a planner whole frames, as a client without damage clips does.
 */

#ifndef TEST_DAMAGE_H
#define TEST_DAMAGE_H

#include "../drivers/display/star-frame.h"

static inline void damage_all(struct star_update *update)
{
	unsigned int y;

	for (y = 0; y < update->next.height; y++)
		update->rows[y].damage = (struct star_span){ 0, update->next.width };
}

#endif
