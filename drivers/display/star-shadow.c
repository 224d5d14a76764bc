// SPDX-License-Identifier: GPL-2.0-only
/*
 * A frame's way from the client's buffer to &star_update.next. A commit only
 * copies, so a frame that the bus has no time for is never converted.
 */

#include <linux/minmax.h>
#include <linux/string.h>

#include "star-pixels.h"
#include "star-shadow.h"

/**
 * star_shadow_size - how much memory star_shadow_init() needs
 * @width: of the largest picture, which may also lie on its side
 * @height: of that picture
 *
 * Return: a size in bytes.
 */
size_t star_shadow_size(unsigned int width, unsigned int height)
{
	return width * height * sizeof(u32) +
	       max(width, height) * (sizeof(u32) + sizeof(struct star_span));
}

/**
 * star_shadow_init - set a shadow frame up, with no picture
 * @shadow: the shadow frame
 * @memory: star_shadow_size() zeroed bytes, aligned to 8
 * @width: as for star_shadow_size()
 * @height: likewise
 */
void star_shadow_init(struct star_shadow *shadow, void *memory, unsigned int width,
		      unsigned int height)
{
	*shadow = (struct star_shadow){ .frame.pixels = memory };
	shadow->line = memory + width * height * sizeof(u32);
	shadow->damage = shadow->line + max(width, height) * sizeof(u32);
}

static void star_shadow_damage_all(struct star_shadow *shadow)
{
	unsigned int y;

	for (y = 0; y < shadow->frame.height; y++)
		shadow->damage[y] = (struct star_span){ 0, shadow->frame.width };
}

/**
 * star_shadow_set_format - say what the next picture is like
 * @shadow: the shadow frame
 * @width: of the picture
 * @height: of the picture
 * @cpp: 2 for RGB565, 4 for XRGB8888
 *
 * Return: true if that is a change. The caller must then put every pixel.
 */
bool star_shadow_set_format(struct star_shadow *shadow, unsigned int width, unsigned int height,
			    unsigned int cpp)
{
	struct star_frame *frame = &shadow->frame;

	if (frame->width == width && frame->height == height && frame->cpp == cpp)
		return false;

	*frame = (struct star_frame){ frame->pixels, width, height, cpp };
	star_shadow_damage_all(shadow);

	return true;
}

/* Make the picture black. */
void star_shadow_clear(struct star_shadow *shadow)
{
	const struct star_frame *frame = &shadow->frame;

	memset(frame->pixels, 0, frame->width * frame->height * frame->cpp);
	star_shadow_damage_all(shadow);
}

/* Store @clip of line @y from @pixels, which are in cached memory and start at the clip. */
void star_shadow_put_line(struct star_shadow *shadow, unsigned int y, struct star_span clip,
			  const void *pixels)
{
	memcpy(star_frame_at(&shadow->frame, clip.x1, y), pixels,
	       (clip.x2 - clip.x1) * shadow->frame.cpp);
	star_span_extend(&shadow->damage[y], clip.x1, clip.x2);
}

/**
 * star_shadow_put - store what a client has drawn
 * @shadow: the shadow frame
 * @pixels: the client's picture; each byte is read at most once
 * @pitch: the bytes from one of its lines to the next
 * @clips: for each line, the part that may have changed; NULL for everything
 */
void star_shadow_put(struct star_shadow *shadow, const void *pixels, size_t pitch,
		     const struct star_span *clips)
{
	const struct star_frame *frame = &shadow->frame;
	unsigned int y;

	for (y = 0; y < frame->height; y++) {
		struct star_span clip = clips ? clips[y] : (struct star_span){ 0, frame->width };

		if (!star_span_empty(clip))
			star_shadow_put_line(shadow, y, clip,
					     pixels + y * pitch + clip.x1 * frame->cpp);
	}
}

/* Give the update's frames the size of the picture, once that is rotated. */
static void star_shadow_resize_update(const struct star_shadow *shadow, struct star_update *update)
{
	unsigned int width = shadow->frame.width, height = shadow->frame.height;

	if (shadow->rotation % 180)
		swap(width, height);
	update->source = (struct star_frame){ update->source.pixels, width, height,
					      shadow->frame.cpp };
	if (width == update->next.width && height == update->next.height)
		return;

	update->next.width = width;
	update->next.height = height;
	update->glass.width = width;
	update->glass.height = height;
	star_update_invalidate(update, 0, height);
}

/**
 * star_shadow_take - bring an update up to date with the picture
 * @shadow: the shadow frame, whose damage is cleared
 * @update: receives the picture in @update->next and any @update->source, and more damage
 */
void star_shadow_take(struct star_shadow *shadow, struct star_update *update)
{
	const struct star_frame *frame = &shadow->frame;
	unsigned int y;

	star_shadow_resize_update(shadow, update);

	for (y = 0; y < frame->height; y++) {
		struct star_span span = shadow->damage[y];
		const void *line = star_frame_at(frame, span.x1, y);

		if (star_span_empty(span))
			continue;

		star_frame_put_line(&update->next, shadow->rotation, span.x1, y, line, frame->cpp,
				    span.x2 - span.x1);
		if (update->source.pixels)
			star_frame_put_line(&update->source, shadow->rotation, span.x1, y, line,
					    frame->cpp, span.x2 - span.x1);
	}

	star_update_add_damage(update, shadow->rotation, shadow->damage, frame->height);
	memset(shadow->damage, 0, frame->height * sizeof(*shadow->damage));
}
