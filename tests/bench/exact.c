// SPDX-License-Identifier: GPL-2.0-only

#include "../../drivers/display/star-shadow.h"
#include "exact.h"

void exact_picture(const struct canvas *client, unsigned int rotation, bool dither, u32 *glass)
{
	unsigned int width = client->width, height = client->height;
	struct star_update update = {
		.next = { calloc(width * height, 2), .cpp = 2 },
		.rows = calloc(max(width, height), sizeof(*update.rows)),
	};
	void *memory = calloc(1, star_shadow_size(width, height));
	const u16 *rgb = update.next.pixels;
	struct star_shadow shadow;

	if (!memory || !rgb || !update.rows)
		abort();

	star_shadow_init(&shadow, memory, width, height);
	shadow.rotation = rotation;
	shadow.dither = dither;
	star_shadow_set_format(&shadow, width, height, 4);
	star_shadow_put(&shadow, client->pixels, width * 4, NULL);
	star_shadow_take(&shadow, &update);
	for (unsigned int i = 0; i < width * height; i++)
		glass[i] = (rgb[i] & 0xf800) << 8 | (rgb[i] & 0x07e0) << 5 | (rgb[i] & 0x001f) << 3;

	free(memory);
	free(update.rows);
	free(update.next.pixels);
}
