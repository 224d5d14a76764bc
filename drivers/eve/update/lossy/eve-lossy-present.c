// SPDX-License-Identifier: GPL-2.0-only
/*
 * Puts on the glass what was decided for the tiles, within the chip's means. The
 * exact picture is drawn first, so that it is ready where the layer uncovers it.
 */

#include <linux/minmax.h>

#include "eve-lossy.h"

/*
 * Leave the bands exact for which the chip has no slots, or no time in a line.
 * Returns the most strips that the list has time for beside the others.
 */
static unsigned int eve_lossy_fit(struct eve_lossy *lossy)
{
	const struct eve_dlist *dlist = lossy->draw->dlist;
	const struct eve_grid *grid = &dlist->grid;
	unsigned int strips = eve_dlist_strips(dlist), band, i;
	int clocks = dlist->line_clocks - eve_grid_base_clocks(grid, dlist->rotation, strips);
	int slots = dlist->ram->count - dlist->height - 1;
	bool hidden_above = false;

	for (band = 0; band < grid->bands; band++) {
		bool opaque = true;
		int pieces = 0, cost;

		for (i = band * grid->across; i < (band + 1) * grid->across; i++) {
			struct eve_piece piece = eve_lossy_wanted_piece(lossy, i);

			pieces += piece.drawn;
			opaque &= piece.opaque;
		}

		/* A strip that the layer hides in part is drawn as two. */
		cost = eve_grid_band_clocks(grid, dlist->rotation, pieces, opaque) +
		       (opaque && band && !hidden_above ? EVE_STRIP_WORDS : 0);
		hidden_above = false;
		if (pieces <= slots && cost <= clocks) {
			slots -= pieces;
			clocks -= cost;
			hidden_above = opaque;
			continue;
		}
		for (i = band * grid->columns; i < (band + 1) * grid->columns; i++)
			eve_lossy_uncover(lossy, i);
	}

	return min(strips + max(clocks, 0) / EVE_STRIP_WORDS, EVE_MAX_STRIPS);
}

/* Set the damage of a band's rows to what must be drawn of the exact picture. */
static void eve_lossy_narrow_band(struct eve_lossy *lossy, const struct star_update *update,
				  unsigned int band)
{
	unsigned int columns = eve_lossy_grid(lossy)->columns, i, x, y;
	struct star_update *exact = &lossy->exact;
	struct star_span changed = {}, refine = {};

	for (i = band * columns, x = 0; x < update->next.width; i++, x += EVE_LAYER_TILE) {
		unsigned int end = min(x + EVE_LAYER_TILE, update->next.width);

		if (lossy->tiles[i].refine)
			star_span_extend(&refine, x, end);
		else if (lossy->tiles[i].changed && !lossy->outdated[i])
			star_span_extend(&changed, x, end);
	}

	for (y = band * EVE_LAYER_TILE; y < min((band + 1) * EVE_LAYER_TILE, exact->next.height);
	     y++) {
		struct star_row *row = &exact->rows[y];

		*row = update->rows[y];
		if (!row->stale) {
			struct star_span damage = row->damage;

			row->damage = refine;
			star_span_extend(&row->damage, max(damage.x1, changed.x1),
					 min(damage.x2, changed.x2));
		}
		if (star_span_empty(row->damage))
			continue;
		if (!exact->y2)
			exact->y1 = y;
		exact->y2 = y + 1;
	}
}

/* Have the rows that must be drawn get their slots back. Returns the savings that are left. */
static unsigned int eve_lossy_make_way(struct eve_lossy *lossy, unsigned int savings)
{
	struct eve_dlist *dlist = lossy->draw->dlist;
	unsigned int left = savings, y;

	for (y = 0; y < dlist->height; y++) {
		unsigned int slot = dlist->shown[y];

		if (dlist->held[slot] & EVE_HELD)
			left &= ~EVE_SAVE_SCROLL;
		if (star_span_empty(lossy->exact.rows[y].damage) && dlist->ram->slots[slot].valid)
			continue;

		if (dlist->held[slot] & EVE_HELD) {
			eve_lossy_give_back(lossy, savings);
			return savings;
		}
		if (dlist->held[slot])
			eve_dlist_wait_swap(dlist);
	}

	return left;
}

/**
 * eve_lossy_present - draw the exact picture where the tiles call for it, and then the layer
 * @lossy: the state
 * @update: the frame and its damage
 * @savings: the EVE_SAVE_* flags of what may be used
 * @all_rows: look for rows whose slots are not valid, even if none is damaged
 */
void eve_lossy_present(struct eve_lossy *lossy, const struct star_update *update,
		       unsigned int savings, bool all_rows)
{
	struct eve_dlist *dlist = lossy->draw->dlist;
	unsigned int most_strips = eve_lossy_fit(lossy), band, exact_savings;

	lossy->exact = (struct star_update){
		.next = update->next,
		.glass = update->glass,
		.rows = lossy->rows,
	};
	for (band = 0; band < dlist->grid.bands; band++)
		eve_lossy_narrow_band(lossy, update, band);

	/* A scroll is first shown with the old layer, and then with the new. */
	dlist->most_strips = min(dlist->most_strips, most_strips);
	if (lossy->exact.y2 || all_rows) {
		exact_savings = eve_lossy_make_way(lossy, savings);
		lossy->draw->outdated = lossy->outdated;
		eve_draw_frame(lossy->draw, &lossy->exact, exact_savings);
		lossy->draw->outdated = NULL;
	}

	eve_lossy_send(lossy, star_update_smooth(update), savings);
	dlist->most_strips = most_strips;
	if (!eve_dlist_has_layer(dlist)) {
		dlist->most_strips = EVE_MAX_STRIPS;
		lossy->behind = 0;
		/* An exact picture is reported as done, so it must be on the glass. */
		eve_dlist_wait_swap(dlist);
	}
}
