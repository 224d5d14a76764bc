// SPDX-License-Identifier: GPL-2.0-only
/*
 * Conversion and rotation of a client's pixels. DRM's converters do not
 * rotate, so using them would take a second pass over the frame.
 */

#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "star-pixels.h"

/* A point on the glass. */
struct star_point {
	int x;
	int y;
};

static struct star_point star_rotate(const struct star_frame *frame,
				     unsigned int rotation, int x, int y)
{
	switch (rotation) {
	case 90:
		return (struct star_point){ frame->width - 1 - y, x };
	case 180:
		return (struct star_point){ frame->width - 1 - x,
					    frame->height - 1 - y };
	case 270:
		return (struct star_point){ y, frame->height - 1 - x };
	default:
		return (struct star_point){ x, y };
	}
}

/* The top bits are repeated below, so that white stays white. */
static u32 star_unpack(u16 rgb)
{
	u32 xrgb = (rgb & 0xf800) << 8 | (rgb & 0x07e0) << 5 | (rgb & 0x001f) << 3;

	return xrgb | (xrgb >> 5 & 0x070007) | (xrgb >> 6 & 0x000300);
}

static void star_put_rgb565(__le16 *dst, long step, const __le16 *line, long count)
{
	const __le16 *end = line + count;

	if (step == 1)
		memcpy(dst, line, count * sizeof(*dst));
	else
#pragma GCC unroll 4
		for (; line < end; dst += step)
			*dst = *line++;
}

static void star_put_rgb888(u8 *dst, long step, const u8 *line, long count)
{
	const u8 *end = line + 3 * count;

#pragma GCC unroll 4
	for (; line < end; line += 3, dst += 3 * step)
		memcpy(dst, line, 3);
}

static void star_put_xrgb8888(__le32 *dst, long step, const void *line,
			      unsigned int cpp, long count)
{
	const __le32 *wide = line;
	const __le16 *narrow = line;
	long i;

	if (cpp == 4)
#pragma GCC unroll 4
		for (i = 0; i < count; i++)
			dst[i * step] = wide[i] & cpu_to_le32(0xffffff);
	else
		for (i = 0; i < count; i++)
			dst[i * step] = cpu_to_le32(star_unpack(le16_to_cpu(narrow[i])));
}

/**
 * star_frame_put_line - store part of one line of a client's picture
 * @frame: where to
 * @rotation: degrees by which the picture is turned clockwise on the glass
 * @x: where the part starts in the picture
 * @y: its line in the picture
 * @line: its pixels, aligned to their size
 * @cpp: their bytes a pixel: that of @frame, or 2 if that is 4
 * @count: how many
 */
void star_frame_put_line(const struct star_frame *frame, unsigned int rotation,
			 unsigned int x, unsigned int y, const void *line,
			 unsigned int cpp, unsigned int count)
{
	struct star_point first = star_rotate(frame, rotation, x, y);
	struct star_point second = star_rotate(frame, rotation, x + 1, y);
	long step = (second.y - first.y) * (long)frame->width + second.x - first.x;
	void *dst = star_frame_at(frame, first.x, first.y);

	if (frame->cpp == 2)
		star_put_rgb565(dst, step, line, count);
	else if (frame->cpp == 3)
		star_put_rgb888(dst, step, line, count);
	else
		star_put_xrgb8888(dst, step, line, cpp, count);
}

/**
 * star_update_add_damage - mark where part of one line of a client's picture lands
 * @update: the update
 * @rotation: degrees by which the picture is turned clockwise on the glass
 * @x1: the part's first pixel in the picture
 * @x2: the pixel after its last
 * @y: its line in the picture
 */
void star_update_add_damage(struct star_update *update, unsigned int rotation, unsigned int x1,
			    unsigned int x2, unsigned int y)
{
	struct star_point a = star_rotate(&update->next, rotation, x1, y);
	struct star_point b = star_rotate(&update->next, rotation, x2 - 1, y);
	int row;

	for (row = min(a.y, b.y); row <= max(a.y, b.y); row++)
		star_span_extend(&update->rows[row].damage, min(a.x, b.x), max(a.x, b.x) + 1);
}
