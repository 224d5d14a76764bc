/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The steps that the planner's host tests share.
 */

#ifndef PLANNER_CHECKS_H
#define PLANNER_CHECKS_H

#include "ktap.h"
#include "planner-scene.h"

static struct scene scene;

static inline void prepare(unsigned int width, unsigned int height)
{
	scene_init(&scene, width, height, ktap_below);
}

static inline void set(const char *name, u32 value)
{
	CHECK_EQ(model_set(scene.host.model, name, value), 0);
}

static inline u64 stat_of(const char *name)
{
	return eve_host_stat(&scene.host, name);
}

/* How often the update path has met a symptom since this was last asked. */
static inline unsigned int take_symptom(enum eve_symptom symptom)
{
	unsigned int count = scene.host.io.found[symptom];

	scene.host.io.found[symptom] = 0;

	return count;
}

static inline bool no_symptoms(void)
{
	for (int symptom = 0; symptom < EVE_SYMPTOMS; symptom++)
		if (scene.host.io.found[symptom])
			return false;

	return true;
}

static inline void expect_exact(void)
{
	unsigned int wrong = scene_wrong_pixels(&scene);

	CHECK_MSG(!wrong, "%u wrong pixels", wrong);
}

/* Draw the picture and compare the glass with it. Returns the bytes that took. */
static inline u64 draw(void)
{
	u64 before = scene.host.model->bytes;
	int ret = scene_flush(&scene);

	CHECK_MSG(!ret, "%s", eve_update_error(scene.host.updater));
	expect_exact();

	return scene.host.model->bytes - before;
}

/* Start up, and show noise: no part of it can pass for another. */
static inline void boot(void)
{
	if (eve_host_boot(&scene.host))
		ktap_bail("%s", eve_update_error(scene.host.updater));
	scene_noise(&scene, scene_all(&scene));
	draw();
}

static inline void draw_random(unsigned int frames)
{
	while (frames--) {
		scene_edit(&scene);
		draw();
	}
}

static inline void finish(void)
{
	const struct model *model = scene.host.model;

	CHECK_MSG(!model->violations, "%s: %s", model->rule, model->detail);
	CHECK_EQ(scene_count(&scene, "junk_shown"), 0);
	scene_free(&scene);
}

#endif
