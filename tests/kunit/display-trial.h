/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A property test of the shadow frame, for KUnit and the host. A picture is
 * edited at random and taken by the vector build, with clips of all kinds. The
 * result must be what the plain build makes of the same picture in one go.
 */

#ifndef DISPLAY_TRIAL_H
#define DISPLAY_TRIAL_H

#include "../../drivers/common/star-vector.h"
#include "../../drivers/display/star-shadow.h"

#define TRIAL_SIDE	1100
#define TRIAL_PIXELS	20000
#define TRIAL_STEPS	12

struct trial_side {
	struct star_shadow shadow;
	struct star_update update;
	struct star_row rows[TRIAL_SIDE];
	u32 next[TRIAL_PIXELS], source[TRIAL_PIXELS];
	u64 memory[3 * TRIAL_PIXELS];
};

/* Start it zeroed, but for the seed. */
struct trial {
	u32 seed;
	unsigned int width, height, cpp;
	unsigned int dithered_steps;
	u32 picture[TRIAL_PIXELS], glass[TRIAL_PIXELS];
	/* One byte more, to be unaligned. */
	u8 client[4 * TRIAL_PIXELS + 1];
	struct star_span clips[TRIAL_SIDE];
	struct trial_side edited, fresh;
};

static u32 trial_below(struct trial *t, u32 limit)
{
	t->seed = t->seed * 1664525 + 1013904223;

	return (u64)(t->seed ^ t->seed >> 15) * limit >> 32;
}

static struct star_span trial_range(struct trial *t, unsigned int size)
{
	unsigned int x1 = trial_below(t, 2) * trial_below(t, size);

	return (struct star_span){ x1, trial_below(t, 2) ? size : x1 + 1 + trial_below(t, size - x1) };
}

/* A flat colour or a gradient, perhaps too steep, wrapping round, grainy or specked. */
static void trial_paint(struct trial *t, struct star_span across, struct star_span down)
{
	u32 base = trial_below(t, 1 << 24), grain = trial_below(t, 2) * trial_below(t, 4);
	u32 dx = trial_below(t, 2) * (trial_below(t, 600) >> trial_below(t, 8));
	u32 dy = trial_below(t, 2) * (trial_below(t, 600) >> trial_below(t, 8));
	u32 specks = 8 << trial_below(t, 14), x, y, c;

	for (y = down.x1; y < down.x2; y++) {
		for (x = across.x1; x < across.x2; x++) {
			u32 level = (x * dx + y * dy) / 256, pixel = trial_below(t, 256) << 24;

			for (c = 0; c < 24; c += 8)
				pixel |= (((base >> c) + level + trial_below(t, grain + 1)) & 0xff) << c;
			t->picture[y * t->width + x] = trial_below(t, specks) ? pixel :
							pixel ^ 1 << trial_below(t, 24);
		}
		star_span_extend(&t->clips[y], across.x1, across.x2);
	}
}

static void trial_start(struct trial *t, struct trial_side *side, unsigned int cpp)
{
	memset(side->memory, 0, star_shadow_size(t->width, t->height));
	star_shadow_init(&side->shadow, side->memory, t->width, t->height);
	side->update = (struct star_update){ .rows = side->rows };
	side->update.next = (struct star_frame){ .pixels = side->next, .cpp = cpp };
	side->update.glass = (struct star_frame){ .pixels = t->glass, .cpp = cpp };
	side->update.source.pixels = side->source;
}

static void trial_put(struct trial *t, struct trial_side *side, const struct star_span *clips)
{
	if (star_shadow_set_format(&side->shadow, t->width, t->height, t->cpp))
		clips = NULL;
	star_shadow_put(&side->shadow, t->client + 1, t->width * t->cpp, clips);
}

static void trial_edit(struct trial *t, bool first)
{
	unsigned int i;

	memset(t->clips, 0, sizeof(t->clips));
	if (first)
		trial_paint(t, (struct star_span){ 0, t->width }, (struct star_span){ 0, t->height });
	if (trial_below(t, 4)) {
		struct star_span across = trial_range(t, t->width);

		trial_paint(t, across, trial_range(t, t->height));
	} else {
		unsigned int x = trial_below(t, t->width), y = trial_below(t, t->height);

		t->picture[y * t->width + x] ^= 1 << trial_below(t, 24);
		star_span_extend(&t->clips[y], x, x + 1);
	}

	t->cpp = trial_below(t, 10) ? 4 : 2;
	for (i = 0; i < t->width * t->height; i++)
		memcpy(t->client + 1 + i * t->cpp, &t->picture[i], t->cpp == 4 ? 4 : 2);
	trial_put(t, &t->edited, trial_below(t, 3) ? t->clips : NULL);
}

static const char *trial_compare(struct trial *t)
{
	struct star_update *edited = &t->edited.update;
	unsigned int pixels = t->width * t->height;

	if (memcmp(t->edited.next, t->fresh.next, pixels * edited->next.cpp))
		return "the frames differ";
	if (edited->dithered && memcmp(t->edited.source, t->fresh.source, pixels * STAR_SOURCE_CPP))
		return "the smooth frames differ";

	star_update_narrow(edited);
	star_update_mark_sent(edited);
	if (memcmp(t->glass, t->edited.next, pixels * edited->next.cpp))
		return "a change lies outside the damage";

	/* Count the steps that dithered something, so that a caller can see that some did. */
	t->fresh.shadow.dither = false;
	star_shadow_take(&t->fresh.shadow, &t->fresh.update);
	t->dithered_steps += !!memcmp(t->edited.next, t->fresh.next, pixels * edited->next.cpp);

	return NULL;
}

/* Returns what went wrong, or NULL. */
static const char *trial_run(struct trial *t)
{
	static const u16 widths[] = { 1, 15, 64, 96, 131, 208, 1024, 1090 };
	unsigned int cpp = trial_below(t, 8) ? 2 : 4, step;
	unsigned int rotation = trial_below(t, 2) * trial_below(t, 4) * 90;
	const char *wrong = NULL;

	t->width = widths[trial_below(t, ARRAY_SIZE(widths))];
	t->height = min(TRIAL_PIXELS / t->width, 200U) - trial_below(t, 8);
	trial_start(t, &t->edited, cpp);
	t->edited.shadow.rotation = rotation;

	for (step = 0; step < TRIAL_STEPS && !wrong; step++) {
		star_vector_enabled = true;
		trial_edit(t, !step);
		/* The worker may miss a frame. */
		if (!trial_below(t, 4))
			trial_edit(t, false);
		t->edited.shadow.dither = trial_below(t, 10);
		star_shadow_take(&t->edited.shadow, &t->edited.update);

		star_vector_enabled = false;
		trial_start(t, &t->fresh, cpp);
		t->fresh.shadow.rotation = rotation;
		t->fresh.shadow.dither = t->edited.shadow.dither;
		trial_put(t, &t->fresh, NULL);
		star_shadow_take(&t->fresh.shadow, &t->fresh.update);
		wrong = trial_compare(t);
	}
	star_vector_enabled = true;

	return wrong;
}

#endif
