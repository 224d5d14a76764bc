// SPDX-License-Identifier: GPL-2.0-only

#include <assert.h>

#include "../../drivers/eve/update/lossy/eve-astc.h"
#include "../models/eve-astc.h"
#include "planner-scene.h"
#include "damage.h"

void scene_init(struct scene *scene, unsigned int width, unsigned int height,
		u32 (*below)(u32 limit))
{
	*scene = (struct scene){ .below = below, .grain = 1 + below(256) };
	eve_host_init(&scene->host, width, height);
	scene->update.rows = calloc(max(width, height), sizeof(*scene->update.rows));
	scene->spare = calloc(width * height, sizeof(*scene->spare));
	scene->glass = malloc(MODEL_MAX_PIXELS * sizeof(*scene->glass));
	assert(scene->update.rows && scene->spare && scene->glass);
	scene_set_scale(scene, 1);
}

void scene_free(struct scene *scene)
{
	eve_host_free(&scene->host);
	free(scene->update.next.pixels);
	free(scene->update.glass.pixels);
	free(scene->update.rows);
	free(scene->spare);
	free(scene->glass);
}

/* Each frame is exactly as large as it must be, for the address sanitizer. */
static void resize(struct star_frame *frame, unsigned int width, unsigned int height)
{
	free(frame->pixels);
	*frame = (struct star_frame){ calloc(width * height, 2), width, height, 2 };
	assert(frame->pixels);
}

void scene_set_scale(struct scene *scene, unsigned int scale)
{
	const struct eve_update_config *config = &scene->host.config;

	resize(&scene->update.next, config->width / scale, config->height / scale);
	resize(&scene->update.glass, config->width / scale, config->height / scale);
	scene->update.source = scene->update.next;
	star_update_invalidate(&scene->update, 0, config->height);
}

void scene_turn(struct scene *scene, unsigned int rotation)
{
	eve_host_turn(&scene->host, rotation);
	scene_set_scale(scene, 1);
}

struct rect scene_all(const struct scene *scene)
{
	return (struct rect){ 0, 0, scene->update.next.width, scene->update.next.height };
}

u16 *scene_at(struct scene *scene, int x, int y)
{
	return star_frame_at(&scene->update.next, x, y);
}

static u32 grain(struct scene *scene)
{
	scene->grain ^= scene->grain << 13;
	scene->grain ^= scene->grain >> 17;
	scene->grain ^= scene->grain << 5;

	return scene->grain;
}

void scene_fill(struct scene *scene, struct rect rect, u16 pixel)
{
	int y;

	for (y = rect.y; y < rect.y + rect.height; y++)
		memset16(scene_at(scene, rect.x, y), pixel, rect.width);
}

void scene_noise(struct scene *scene, struct rect rect)
{
	int x, y;

	for (y = rect.y; y < rect.y + rect.height; y++)
		for (x = rect.x; x < rect.x + rect.width; x++)
			*scene_at(scene, x, y) = grain(scene);
}

void scene_text(struct scene *scene, struct rect rect, u16 paper)
{
	int x, y;

	for (y = rect.y; y < rect.y + rect.height; y++)
		for (x = rect.x; x < rect.x + rect.width; x++)
			*scene_at(scene, x, y) = grain(scene) % 16 ? paper : grain(scene);
}

void scene_scroll(struct scene *scene, struct rect pane, int dx, int dy)
{
	int width = pane.width - abs(dx), height = pane.height - abs(dy), y;

	for (y = 0; y < height && width > 0; y++)
		memcpy(scene->spare + y * width,
		       scene_at(scene, pane.x + max(-dx, 0), pane.y + max(-dy, 0) + y), width * 2);
	for (y = 0; y < height && width > 0; y++)
		memcpy(scene_at(scene, pane.x + max(dx, 0), pane.y + max(dy, 0) + y),
		       scene->spare + y * width, width * 2);
}

/* Often from edge to edge, where the mistakes are. */
static void pick_range(struct scene *scene, int size, int *start, int *length)
{
	*start = scene->below(2) ? scene->below(size) : 0;
	*length = scene->below(2) ? 1 + scene->below(size - *start) : size - *start;
}

static int pick_distance(struct scene *scene, int size)
{
	int most = scene->below(4) ? 12 : size;

	return (int)scene->below(2 * most + 1) - most;
}

static u16 pick_colour(struct scene *scene)
{
	return scene->below(2) ? 0x0101 * scene->below(256) : 0x1234 * scene->below(12);
}

static void edit_once(struct scene *scene)
{
	struct rect all = scene_all(scene), rect;
	int dx = pick_distance(scene, all.width), dy = pick_distance(scene, all.height), y;

	pick_range(scene, all.width, &rect.x, &rect.width);
	pick_range(scene, all.height, &rect.y, &rect.height);

	switch (scene->below(10)) {
	case 0:
		scene_fill(scene, rect, pick_colour(scene));
		break;
	case 1:
		scene_noise(scene, rect);
		break;
	case 2:
		scene_text(scene, rect, pick_colour(scene));
		break;
	case 3:
		for (y = rect.y + 1; y < rect.y + rect.height; y++)
			memcpy(scene_at(scene, rect.x, y), scene_at(scene, rect.x, rect.y),
			       rect.width * 2);
		break;
	case 4:
		rect.x += rect.width - 1;
		rect.width = 1;
		scene_noise(scene, rect);
		break;
	case 5:
		scene_scroll(scene, rect, dx, 0);
		break;
	case 6:
		scene_scroll(scene, rect, dx, dy);
		break;
	case 7:
		star_update_invalidate(&scene->update, rect.y, rect.y + scene->below(8));
		break;
	default:
		scene_scroll(scene, (struct rect){ 0, rect.y, all.width, rect.height }, 0, dy);
	}
}

void scene_edit(struct scene *scene)
{
	int count = 1 + scene->below(3);

	while (count--)
		edit_once(scene);
}

u64 scene_now(struct scene *scene)
{
	return scene->host.io.ops->now(&scene->host.io);
}

int scene_flush(struct scene *scene)
{
	int ret;

	damage_all(&scene->update);
	if (!star_update_narrow(&scene->update))
		return 0;

	scene->update.idle = scene_now(scene) != scene->flushed_at;
	ret = eve_update_flush(scene->host.updater, &scene->update);
	scene->flushed_at = scene_now(scene);
	if (!ret)
		star_update_mark_sent(&scene->update);

	return ret;
}

int scene_check(struct scene *scene)
{
	int ret = eve_update_check(scene->host.updater, &scene->update);

	if (ret)
		return ret;

	return scene_flush(scene);
}

bool scene_lossy(const struct scene *scene)
{
	return eve_update_is_lossy(scene->host.updater);
}

int scene_restart(struct scene *scene)
{
	int ret;

	star_update_invalidate(&scene->update, 0, scene->update.next.height);
	ret = eve_update_start(scene->host.updater);
	if (ret)
		return ret;

	return scene_flush(scene);
}

/* What the glass shows for a pixel of the frame at full size. */
static u32 glass_at(const struct scene *scene, unsigned int x, unsigned int y)
{
	const struct eve_host *host = &scene->host;

	if (host->config.rotation == 90)
		return scene->glass[x * host->width + host->width - 1 - y];
	if (host->config.rotation == 270)
		return scene->glass[(host->height - 1 - x) * host->width + y];

	return scene->glass[y * host->width + x];
}

/* The pixels of a block that differ from what encoding it afresh would give. */
static unsigned int wrong_in_block(struct scene *scene, unsigned int left, unsigned int top)
{
	const struct star_frame *frame = &scene->update.next;
	u8 block[EVE_ASTC_BLOCK_BYTES];
	unsigned int wrong = 0, x, y;
	static struct eve_astc astc;
	u32 want[EVE_ASTC_PIXELS];
	static bool ready;

	if (!ready)
		eve_astc_init(&astc);
	ready = true;

	eve_astc_encode_block(&astc, frame, left / 8, top / 8, block);
	if (evem_astc_decode(block, 8, 8, EVEM_ASTC_UNORM8, want))
		return EVE_ASTC_PIXELS;
	for (y = top; y < min(top + 8, frame->height); y++)
		for (x = left; x < min(left + 8, frame->width); x++)
			wrong += !!((want[y % 8 * 8 + x % 8] ^ glass_at(scene, x, y)) & 0xffffff);

	return wrong;
}

static unsigned int inexact_in_block(struct scene *scene, unsigned int left, unsigned int top)
{
	const struct eve_update_config *config = &scene->host.config;
	unsigned int shift = config->width != scene->update.next.width, wrong = 0, x, y;

	for (y = top; y < min(top + 8, config->height); y++) {
		const u16 *want = scene_at(scene, 0, y >> shift);

		for (x = left; x < min(left + 8, config->width); x++) {
			u32 rgb = glass_at(scene, x, y);

			wrong += want[x >> shift] !=
				 ((rgb >> 8 & 0xf800) | (rgb >> 5 & 0x07e0) | (rgb >> 3 & 0x001f));
		}
	}

	return wrong;
}

/* Blocks come row by row. */
static void note_lossy_block(struct scene *scene, int x, int y)
{
	struct rect *box = &scene->lossy;
	int right;

	if (!scene->lossy_blocks++)
		*box = (struct rect){ x, y };
	right = max(box->x + box->width, x + 8);
	box->x = min(box->x, x);
	box->width = right - box->x;
	box->height = y + 8 - box->y;
}

unsigned int scene_wrong_pixels(struct scene *scene)
{
	const struct eve_update_config *config = &scene->host.config;
	struct model_glass glass = { .pixels = scene->glass };
	unsigned int wrong = 0, x, y;

	eve_host_settle(&scene->host);
	scene->host.model->ops->glass(scene->host.model, &glass);
	if (glass.width != scene->host.width || glass.height != scene->host.height)
		return config->width * config->height;

	scene->lossy_blocks = 0;
	for (y = 0; y < config->height; y += 8) {
		for (x = 0; x < config->width; x += 8) {
			unsigned int inexact = inexact_in_block(scene, x, y);

			if (inexact && scene_lossy(scene) && !wrong_in_block(scene, x, y))
				note_lossy_block(scene, x, y);
			else
				wrong += inexact;
		}
	}

	return wrong;
}

u64 scene_count(const struct scene *scene, const char *counter)
{
	u64 value;
	int ret = model_count(scene->host.model, counter, &value);

	assert(!ret);

	return value;
}
