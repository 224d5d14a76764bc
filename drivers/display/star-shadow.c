// SPDX-License-Identifier: GPL-2.0-only
/*
 * A frame's way from the client's buffer to &star_update.next. A commit only
 * copies, so a frame that the bus has no time for is never converted.
 */

#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "../common/star-vector.h"
#include "star-dither.h"
#include "star-pixels.h"
#include "star-shadow.h"
#include "star-strip.h"

static size_t star_shadow_pixels_size(unsigned int width, unsigned int height)
{
	return max(round_up(width, STAR_CELL) * height, round_up(height, STAR_CELL) * width) *
	       sizeof(u32);
}

static size_t star_shadow_cells_size(unsigned int width, unsigned int height)
{
	return max(DIV_ROUND_UP(width, STAR_STRIP_WIDTH) * height,
		   DIV_ROUND_UP(height, STAR_STRIP_WIDTH) * width) * sizeof(struct star_cells);
}

/**
 * star_shadow_size - how much memory star_shadow_init() needs
 * @width: of the largest picture, which may also lie on its side
 * @height: of that picture
 *
 * Return: a size in bytes.
 */
size_t star_shadow_size(unsigned int width, unsigned int height)
{
	return star_shadow_pixels_size(width, height) + star_shadow_cells_size(width, height) +
	       max_t(size_t, max(width, height) * sizeof(u32), STAR_LINE_ROOM);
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
	shadow->cells = memory + star_shadow_pixels_size(width, height);
	shadow->line = (void *)shadow->cells + star_shadow_cells_size(width, height);
}

/* Describe the strip that starts at @x. Returns false if that is beyond the picture. */
static bool star_shadow_get_strip(const struct star_shadow *shadow, unsigned int x,
				  struct star_strip *strip)
{
	const struct star_frame *frame = &shadow->frame;

	if (x >= frame->width)
		return false;

	*strip = (struct star_strip){
		.pixels = frame->pixels + x * frame->cpp,
		.pitch = round_up(frame->width, STAR_CELL) * frame->cpp,
		.x = x,
		.width = min_t(unsigned int, frame->width - x, STAR_STRIP_WIDTH),
		.height = frame->height,
		.cpp = frame->cpp,
		.lines = shadow->cells + x / STAR_STRIP_WIDTH * frame->height,
	};

	return true;
}

/* Forget every grade and choice, and have every cell converted again. */
static void star_shadow_damage_all(struct star_shadow *shadow)
{
	struct star_strip strip;
	unsigned int x, y;

	for (x = 0; star_shadow_get_strip(shadow, x, &strip); x += strip.width)
		for (y = 0; y < strip.height; y++)
			strip.lines[y] = (struct star_cells){ star_cells_of(0, strip.width) };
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

	memset(frame->pixels, 0, round_up(frame->width, STAR_CELL) * frame->height * frame->cpp);
	star_shadow_damage_all(shadow);
}

/* star_shadow_put() for the lines from @y1 to before @y2. */
void star_shadow_put_lines(struct star_shadow *shadow, unsigned int y1, unsigned int y2,
			   const void *pixels, size_t pitch, const struct star_span *clips)
{
	struct star_strip strip;
	unsigned int x, y, end;

	for (x = 0; star_shadow_get_strip(shadow, x, &strip); x += strip.width) {
		for (y = y1; y < y2; y = end) {
			end = y + 1;
			if (clips && star_span_empty(clips[y]))
				continue;

			end = min(y + STAR_STRIP_LINES, y2);
			star_vector_call(star_strip_copy, &strip, y, end, pixels, pitch, clips);
		}
	}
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
	star_shadow_put_lines(shadow, 0, shadow->frame.height, pixels, pitch, clips);
}

/* Give the update's frames the size of the picture, once that is rotated. */
static void star_shadow_resize_update(const struct star_shadow *shadow, struct star_update *update)
{
	unsigned int width = shadow->frame.width, height = shadow->frame.height;

	if (shadow->rotation % 180)
		swap(width, height);
	if (width == update->next.width && height == update->next.height)
		return;

	update->next.width = width;
	update->next.height = height;
	update->glass.width = width;
	update->glass.height = height;
	update->source.width = width;
	update->source.height = height;
	star_update_invalidate(update, 0, height);
}

/* The first damaged line from @y on, or the strip's height. */
static unsigned int star_shadow_next_damage(const struct star_strip *strip, unsigned int y)
{
	while (y < strip->height && !strip->lines[y].damage)
		y++;

	return y;
}

static void star_shadow_choose_dither(const struct star_strip *strip)
{
	unsigned int y, end;
	bool changed = false;

	/* Damage changes the grades of the line below it too. */
	for (y = 0; (y = star_shadow_next_damage(strip, y)) < strip->height; y = end) {
		end = y + STAR_STRIP_LINES;
		star_vector_call(star_strip_grade, strip, y, min(end + 1, strip->height), &changed);
	}
	if (changed)
		star_dither_choose(strip);
}

/*
 * Pass a strip's damage on. The lines of a picture on its side cross every row of
 * the frame, and only the first and the last that damage a cell widen its rows' spans.
 */
static void star_shadow_pass_damage(const struct star_strip *strip, const struct star_target *to,
				    int y, int step)
{
	u64 seen = 0, cells, run;

	for (; y >= 0 && y < (int)strip->height; y += step) {
		cells = strip->lines[y].damage & ~seen;
		if (to->rotation % 180)
			seen |= cells;

		for (; cells; cells &= ~run) {
			unsigned int x1 = __ffs64(cells) * STAR_CELL, x2;

			run = to->rotation % 180 ? star_cells_first_run(cells) : cells;
			x2 = min_t(unsigned int, fls64(run) * STAR_CELL, strip->width);
			star_update_add_damage(to->update, to->rotation, strip->x + x1,
					       strip->x + x2, y);
		}
	}
}

static void star_shadow_take_strip(const struct star_strip *strip, const struct star_target *target)
{
	unsigned int y, end;

	if (target->graded)
		star_shadow_choose_dither(strip);

	for (y = 0; (y = star_shadow_next_damage(strip, y)) < strip->height; y = end) {
		end = min(y + STAR_STRIP_LINES, strip->height);
		star_vector_call(star_strip_convert, strip, y, end, target);
	}

	star_shadow_pass_damage(strip, target, 0, 1);
	if (target->rotation % 180)
		star_shadow_pass_damage(strip, target, strip->height - 1, -1);
	for (y = 0; y < strip->height; y++)
		strip->lines[y].damage = 0;
}

/**
 * star_shadow_take - bring an update up to date with the picture
 * @shadow: the shadow frame, whose damage is cleared
 * @update: receives the picture in @update->next and any @update->source, and more damage
 *
 * The result depends on the picture alone, not on the order in which it was drawn.
 */
void star_shadow_take(struct star_shadow *shadow, struct star_update *update)
{
	const struct star_target target = {
		.update = update,
		.rotation = shadow->rotation,
		.graded = shadow->dither && shadow->frame.cpp > update->next.cpp,
		.line = shadow->line,
	};
	struct star_strip strip;
	unsigned int x;

	star_shadow_resize_update(shadow, update);
	update->source.cpp = STAR_SOURCE_CPP;
	if (target.graded != update->dithered)
		star_shadow_damage_all(shadow);
	update->dithered = target.graded;

	for (x = 0; star_shadow_get_strip(shadow, x, &strip); x += strip.width)
		star_shadow_take_strip(&strip, &target);
}
