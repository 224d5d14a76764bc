// SPDX-License-Identifier: GPL-2.0-only
/*
 * The input picks an EVE chip, a bus and a sequence of edits. After each frame
 * the glass must be right, with no rule of the chip broken.
 */

#include <assert.h>

#include "../host/planner-scene.h"

#define MAX_FRAMES	24

static const u8 *input, *input_end;

static u32 below(u32 limit)
{
	u32 value = 0, range;

	for (range = 1; range < limit && input < input_end; range <<= 8)
		value = value << 8 | *input++;

	return value % limit;
}

static void draw(struct scene *scene)
{
	int ret = scene_flush(scene);

	assert(!ret && !scene_wrong_pixels(scene) && !scene->host.model->violations);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	unsigned int width, height, frame;
	struct scene scene;
	int ret;

	input = data;
	input_end = data + size;
	width = 16 + below(200);
	height = 1 + below(80);
	scene_init(&scene, width, height, below);
	model_set(scene.host.model, "overlap", below(3));
	model_set(scene.host.model, "profile", below(2));
	scene.host.hz = 30000000 / (1 + below(16));
	scene.host.transaction_ns = below(32) * 1000;
	scene.host.io.max_message = 65536 >> below(11);
	if (height >= 32 && below(4) == 1)
		scene_turn(&scene, below(2) ? 90 : 270);
	scene.host.config.lossy = below(2);
	ret = eve_host_boot(&scene.host);
	assert(!ret);

	scene_noise(&scene, scene_all(&scene));
	draw(&scene);
	for (frame = 0; frame < MAX_FRAMES && input < input_end; frame++) {
		if (below(16) == 1 && !(width % 2) && !(height % 2))
			scene_set_scale(&scene, 1 + below(2));
		/* Only a frame that follows a slow one at once can start a motion. */
		if (below(4) == 1) {
			scene_noise(&scene, scene_all(&scene));
			ret = scene_flush(&scene);
			assert(!ret);
			scene_noise(&scene, scene_all(&scene));
		}
		scene_edit(&scene);
		draw(&scene);
		ret = below(8) == 1 ? scene_check(&scene) : 0;
		assert(!ret && !eve_host_stat(&scene.host, "recovered_pixels") &&
		       !eve_host_stat(&scene.host, "recovered_coprocessor"));
	}
	ret = eve_host_rest(&scene.host, &scene.update);
	assert(!ret && !scene_wrong_pixels(&scene) && !scene_count(&scene, "astc_torn"));
	scene_free(&scene);

	return 0;
}
