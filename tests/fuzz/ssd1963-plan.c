// SPDX-License-Identifier: GPL-2.0-only
/*
 * Whatever changes, the windows cover it, stay on the glass and cost no more
 * than the changed runs would with a window each.
 */

#include <assert.h>

#include "../../drivers/ssd1963/ssd1963-plan.h"
#include "damage.h"

#define HEIGHT	12

static u32 next[SSD1963_MAX_WIDTH * HEIGHT] __aligned(8);
static u32 glass[SSD1963_MAX_WIDTH * HEIGHT] __aligned(8);
static u32 chip[SSD1963_MAX_WIDTH * HEIGHT];
static unsigned long total_cost;

static int draw(struct ssd1963_planner *planner, const struct star_update *update,
		const struct ssd1963_window *window)
{
	struct star_frame memory = update->next;
	unsigned int y, width = window->x2 - window->x1;

	assert(window->x1 < window->x2 && window->x2 <= memory.width);
	assert(window->y1 < window->y2 && window->y2 <= HEIGHT);

	memory.pixels = chip;
	for (y = window->y1; y < window->y2; y++)
		memcpy(star_frame_at(&memory, window->x1, y),
		       star_frame_at(&update->next, window->x1, y), width * memory.cpp);
	total_cost += planner->cost + width * (window->y2 - window->y1);

	return 0;
}

static unsigned long cost_of_runs(const struct star_update *update, unsigned int cost)
{
	unsigned long total = 0;
	unsigned int y;

	for (y = 0; y < HEIGHT; y++) {
		struct star_span run = {};

		while (star_update_next_run(update, y, cost, &run))
			total += cost + run.x2 - run.x1;
	}

	return total;
}

/* Five bytes make a comb of changed pixels: x, y, teeth, their pitch and height. */
static void change(struct star_update *update, const u8 *op)
{
	unsigned int width = update->next.width, i, y;

	for (y = op[1] % HEIGHT; y <= op[1] % HEIGHT + op[4] % HEIGHT && y < HEIGHT; y++) {
		for (i = 0; i <= op[2] * 2; i++) {
			unsigned int x = (op[0] * 4 + i * (1 + op[3] % 32)) % width;

			*(u8 *)star_frame_at(&update->next, x, y) = 1;
		}
		update->rows[y].stale |= op[3] == 255;
	}
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static struct ssd1963_planner planner = { .emit = draw };
	struct star_row rows[HEIGHT] = {};
	struct star_update update = { .rows = rows };
	unsigned int width, cpp;

	if (size < 4)
		return 0;
	width = 1 + get_unaligned_le16(data) % SSD1963_MAX_WIDTH;
	cpp = data[2] & 1 ? 4 : 2;
	planner.cost = data[3] % 48;
	update.next = (struct star_frame){ next, width, HEIGHT, cpp };
	update.glass = (struct star_frame){ glass, width, HEIGHT, cpp };
	memset(next, 0, sizeof(next));
	memset(chip, 0, sizeof(chip));
	total_cost = 0;

	for (data += 4, size = min_t(size_t, size - 4, 200); size >= 5; data += 5, size -= 5)
		change(&update, data);
	damage_all(&update);
	if (!star_update_narrow(&update))
		return 0;

	assert(!ssd1963_plan(&planner, &update));
	assert(!memcmp(chip, next, sizeof(next)));
	assert(total_cost <= cost_of_runs(&update, planner.cost));

	return 0;
}
