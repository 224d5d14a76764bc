/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A picture that is edited at random and drawn on the EVE model.
 */

#ifndef PLANNER_SCENE_H
#define PLANNER_SCENE_H

#include "../bench/eve-host.h"

struct rect {
	int x;
	int y;
	int width;
	int height;
};

struct scene {
	struct eve_host host;
	struct star_update update;
	/* A number below the limit: every choice is made through this. */
	u32 (*below)(u32 limit);
	u32 grain;
	u64 flushed_at;
	/* The blocks that the last look found lossy, and the smallest rectangle around them. */
	unsigned int lossy_blocks;
	struct rect lossy;
	u16 *spare;
	u32 *glass;
};

void scene_init(struct scene *scene, unsigned int width, unsigned int height,
		u32 (*below)(u32 limit));
void scene_free(struct scene *scene);
/* 1 for frames of the glass's size, 2 for half of it. */
void scene_set_scale(struct scene *scene, unsigned int scale);
/* Before the boot: have the chip turn the frames by 90 or 270 degrees. */
void scene_turn(struct scene *scene, unsigned int rotation);

struct rect scene_all(const struct scene *scene);
u16 *scene_at(struct scene *scene, int x, int y);
void scene_fill(struct scene *scene, struct rect rect, u16 pixel);
void scene_noise(struct scene *scene, struct rect rect);
void scene_text(struct scene *scene, struct rect rect, u16 paper);
/* Move a pane's contents by (dx, dy); what they uncover stays. */
void scene_scroll(struct scene *scene, struct rect pane, int dx, int dy);
/* A few moves, fills and patches of noise. */
void scene_edit(struct scene *scene);

u64 scene_now(struct scene *scene);
/* These return what the update path does. */
int scene_flush(struct scene *scene);
int scene_check(struct scene *scene);
int scene_restart(struct scene *scene);

bool scene_lossy(const struct scene *scene);
/* In a lossy frame, a block is also right if it is just what the encoder makes of it. */
unsigned int scene_wrong_pixels(struct scene *scene);
u64 scene_count(const struct scene *scene, const char *counter);

#endif
